//! Turns JSON records into rows. Each is read by its own keys, whatever the others have.

use arrow::array::StringBuilder;

use super::columns::{finish_kept, is_true};
use super::json_keys::{Finder, Found, folded, folded_names};
use super::json_value::{Json, as_text};
use super::objects::{Lines, Objects};
use super::problems::{Problems, bad_number, guessed_encoding};
use super::records::Chunk;
use crate::batch::table::ignored::{self, OneWarning};
use crate::batch::table::value::{self, are_nested};
use crate::batch::table::{
    Axis, Claims, EQUATION_POWERS, Role, Row, coefficient_names, degree_called,
};
use crate::batch::{Batch, BlockBuilder, Origin};
use crate::error::Error;
use crate::read::ParsedPart;

pub(super) struct Table {
    pub keep: Vec<String>,
    pub holds_equations: bool,
    /// Whether a record may be a list of points, and not an object.
    pub takes_lists: bool,
    /// Whether a line does not tell which record is meant.
    pub shares_lines: bool,
    /// About a lone z, and about lists that do not fit.
    pub warnings: [OneWarning; 2],
}

/// What a key is read for.
#[derive(Clone, Copy)]
enum Use {
    Points(Role),
    Degree,
    Rational,
    Coefficient(usize),
}

/// What the records of a chunk have shown.
#[derive(Default)]
pub(super) struct Seen {
    pub whole_row: bool,
    pub nested_row: bool,
    /// A list or object where one coordinate belongs.
    pub whole_column: bool,
    /// The first key that was its record's only z.
    lone_height: Option<String>,
    unfit_list: bool,
}

impl Table {
    fn use_of(&self, name: &str) -> Option<Use> {
        match name {
            _ if self.holds_equations => {
                coefficient_names().position(|other| other == name).map(Use::Coefficient)
            }
            "degree" => Some(Use::Degree),
            "rational" => Some(Use::Rational),
            _ => Role::of(name).map(Use::Points),
        }
    }

    /// Those that no other chunk has given.
    pub fn warnings_about(&self, seen: &Seen) -> impl Iterator<Item = Error> + use<> {
        let [height, list] = &self.warnings;
        let name = seen.lone_height.as_deref();
        let height = name.and_then(|name| height.give(|| ignored::lone_height(name)));
        height.into_iter().chain(seen.unfit_list.then(|| list.give(ignored::unfit_list)).flatten())
    }

    pub fn read(&self, chunk: &Chunk, is_last: bool) -> (ParsedPart, Seen) {
        let lines = Lines::of(chunk);
        let objects = Objects::parse(&lines, self.takes_lists);
        let names = folded_names(&objects.keys);
        let uses: Vec<_> = names.iter().filter_map(|n| Some((n, self.use_of(n)?))).collect();
        let wanted = uses.iter().map(|&(name, _)| name).chain(&self.keep);
        let mut finder = Finder::new(wanted.collect(), &objects.keys);

        let terms = if self.holds_equations { EQUATION_POWERS.len() } else { 0 };
        let mut rows = Rows { equations: vec![Vec::new(); terms], ..Rows::default() };
        let mut kept: Vec<_> = self.keep.iter().map(|_| StringBuilder::new()).collect();
        let mut problems = Problems::of(chunk);
        for (index, record) in chunk.records.iter().enumerate() {
            let mut report = |error: Error| {
                problems.report(record.line, || match self.shares_lines {
                    true => error.at(format_args!("row {}", chunk.first_row + index as u64)),
                    false => error,
                });
            };
            let object = objects.members(index);
            finder.find(object.unwrap_or_default());
            let (found, to_keep) = finder.found.split_at(uses.len());
            if let Some(flaw) = rows.push(&uses, found, object.err().map(Error::input)) {
                report(flaw);
            }
            for ((column, name), found) in kept.iter_mut().zip(&self.keep).zip(to_keep) {
                let json = found.json.filter(|&json| json != "null" && !found.is_repeated);
                if found.is_repeated {
                    report(repeated_key(name));
                }
                if let Some(guess) = lines.guessed[index]
                    && let Some(json) = json.filter(|json| !json.is_ascii())
                {
                    report(guessed_encoding(name, &as_text(json), guess));
                }
                column.append_option(json.map(as_text));
            }
        }

        let is_whole_table = chunk.first_row == 0 && is_last;
        let kept = kept.iter_mut().zip(&self.keep).map(|(column, name)| {
            let is_there = names.contains(&folded(name));
            Some(finish_kept(column, is_whole_table || !is_there))
        });
        let batch = Batch {
            len: chunk.records.len(),
            blocks: rows.blocks.finish(),
            equations: rows.equations.into_iter().map(Into::into).collect(),
            origin: Origin::Table { first_row: chunk.first_row },
            kept: kept.collect(),
            line_runs: chunk.line_runs(),
            ..Batch::default()
        };
        (ParsedPart { batch, problems: problems.finish(), glyphs: Vec::new() }, rows.seen)
    }
}

/// The segments of one chunk, or else its equations.
#[derive(Default)]
struct Rows {
    blocks: BlockBuilder,
    equations: Vec<Vec<f64>>,
    seen: Seen,
    /// These two serve one record after another.
    row: Row,
    members: Vec<(Role, Json)>,
}

impl Rows {
    /// Adds a record's row. If it has a flaw, the row is `invalid`, and the first flaw is returned.
    fn push(
        &mut self,
        uses: &[(&String, Use)],
        found: &[Found],
        mut flaw: Option<Error>,
    ) -> Option<Error> {
        let (mut claims, mut coefficients) = (Claims::default(), [f64::NAN; EQUATION_POWERS.len()]);
        self.members.clear();
        let is_height = |using| matches!(using, Use::Points(Role::Number(Axis::Z, _)));
        // Counting stops at two, since it matters only whether a z is alone.
        let heights = || {
            let keys = uses.iter().zip(found);
            keys.filter(|(key, found)| is_height(key.1) && found.json.is_some()).take(2).count()
        };
        for (&(name, using), found) in uses.iter().zip(found) {
            let Some(json) = found.json else { continue };
            if is_height(using) && heights() == 1 {
                if json != "null" {
                    self.seen.lone_height.get_or_insert_with(|| name.clone());
                }
                continue;
            }
            let is_nested = matches!(json.as_bytes(), [b'[' | b'{', ..]);
            // Other keys may be someone else's, so they count only if they hold lists or objects.
            let counts =
                is_nested || matches!(using, Use::Points(Role::Number(..)) | Use::Coefficient(_));
            if found.is_repeated && counts {
                flaw.get_or_insert_with(|| repeated_key(name));
            }
            let mut number = || {
                Json::number(json).unwrap_or_else(|fault| {
                    flaw.get_or_insert_with(|| bad_number(name, json.as_bytes(), fault));
                    Json::Other
                })
            };
            match using {
                Use::Points(role @ Role::Number(axis, _)) => {
                    self.seen.whole_column |= is_nested && axis == Axis::X;
                    self.members.push((role, number()));
                }
                Use::Points(role) => self.members.push((role, Json::parse(json, value::DEPTH))),
                Use::Coefficient(term) => {
                    if let Json::Number(value) = number() {
                        coefficients[term] = value;
                    }
                }
                Use::Degree => claims.degree = degree_called(&as_text(json)),
                Use::Rational => claims.is_rational = is_true(as_text(json).as_bytes()),
            }
        }
        if !self.equations.is_empty() {
            for (column, value) in self.equations.iter_mut().zip(coefficients) {
                column.push(if flaw.is_some() { f64::NAN } else { value });
            }
            return flaw;
        }

        let members = self.members.iter().map(|(role, value)| (*role, value));
        let filled = value::fill(&mut self.row, members.clone());
        self.seen.unfit_list |= filled.as_ref().is_ok_and(|filled| filled.has_unfit_list);
        let flaw = flaw.or_else(|| filled.err().map(Error::input));
        if flaw.is_some() {
            self.row.spoil();
        }
        if !self.seen.whole_row {
            self.seen.whole_row = self.row.is_whole();
            self.seen.nested_row |= are_nested(members);
        }
        self.row.move_to(&mut self.blocks, claims);
        flaw
    }
}

fn repeated_key(name: &str) -> Error {
    Error::input(format!("several keys are called {name}"))
}
