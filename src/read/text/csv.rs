//! CSV and its kin with other delimiters.

use std::cell::LazyCell;

use arrow::array::StringBuilder;

use super::cells::{Cell, Cells};
use super::columns::{NumericColumns, Values, finish_kept, layout_of};
use super::encoding::{self, Text};
use super::header::{Header, can_delimit, starts_a_table};
use super::numbers::{Fault, Notation, is_number};
use super::problems::{Problems, bad_number, guessed_encoding, shown};
use super::records::{Chunk, Chunks, FEWEST_NUMBERS, Records, Syntax};
use super::spaces::trim;
use crate::batch::Batch;
use crate::batch::table::lacking_column;
use crate::error::{Error, Result};
use crate::read::lines::line_ends;
use crate::read::{Format, Input, ParsedPart, Parts, ReadOptions};

const EXTENSIONS: &[&str] = &["csv", "tsv", "tab"];

pub(super) const FORMAT: Format = Format {
    extensions: EXTENSIONS,
    recognises: starts_a_table,
    open,
    is_table: true,
    ..Format::PLAIN
};

/// Rows that are searched for more uses of point and comma, once one has been found.
const NOTATION_ROWS: usize = 1000;

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let wrong_option = |name, rule| {
        Error::naming_options(|option| Error::usage(format!("{} {rule}", option(name))))
    };
    if options.delimiter.is_some_and(|delimiter| !can_delimit(delimiter)) {
        return Err(wrong_option("delimiter", "cannot be a letter, a quote or part of a number"));
    }
    if options.decimal.is_some_and(|mark| mark != b'.' && mark != b',') {
        return Err(wrong_option("decimal", "must be point or comma"));
    }
    let may_lack_names = !input.walked;
    let mut chunks = Chunks::new(Text::open(input, options.encoding.as_deref())?)?;
    chunks.read_first_line()?;
    let (text, is_whole) = chunks.peek();
    let header = Header::find(text, is_whole, options, may_lack_names)
        .map_err(|error| chunks.failure().unwrap_or(error))?;
    let ignored = layout_of(&header.names, &[])?.warning();
    let syntax = Syntax::Delimited { delimiter: header.delimiter, width: header.names.len() };
    let (mut start, mut line) = header.rows_from;
    let mut table = Table::new(header, options)?;
    let first = Records::new(&text[start..], is_whole, syntax).next();
    let units = first.filter(|first| table.holds_units(&text[start..][first.bytes.clone()]));
    let warning = units.map(|units| {
        let place = line + units.line - 1;
        line += line_ends(&text[start..][..units.bytes.end]).count() as u64;
        start += units.bytes.end;
        Error::warning("a row without numbers under the header is taken for units, and skipped")
            .at(format_args!("line {place}"))
    });
    table.learn_notation(&text[start..], is_whole, syntax);
    chunks.start_at(start, line, syntax);
    let parts = super::parts(chunks, move |chunk, is_last| table.read(chunk, is_last));
    // The first part must have rows, since it tells the types of the kept columns.
    Ok(Box::new(parts.chain(ignored.into_iter().chain(warning).map(Err))))
}

struct Table {
    header: Header,
    /// The columns up to the last that has a name.
    named: usize,
    numeric: NumericColumns,
    /// `None` for a column that the table lacks.
    kept: Vec<Option<usize>>,
    /// For each column, what is done with its cells.
    uses: Vec<Use>,
    notation: Notation,
}

#[derive(Clone, Copy, Default)]
struct Use {
    /// Its place among the numeric columns.
    slot: Option<usize>,
    is_kept: bool,
}

/// Why a row is invalid.
enum Flaw<'a> {
    Number { slot: usize, cell: &'a [u8], fault: Fault },
    StrayQuote { column: usize, cell: &'a [u8] },
    CellCount(usize),
    Totals(&'a [u8]),
}

impl Table {
    fn new(header: Header, options: &ReadOptions) -> Result<Self> {
        let numeric = NumericColumns::among(&header.names)?;
        let kept = layout_of(&header.names, &options.keep)?.kept;
        let mut uses = vec![Use::default(); header.names.len()];
        for (slot, column) in numeric.columns.iter().enumerate() {
            uses[column.index].slot = Some(slot);
        }
        for &index in kept.iter().flatten() {
            uses[index].is_kept = true;
        }
        let named = header.names.iter().rposition(|name| !name.is_empty()).map_or(0, |i| i + 1);
        Ok(Self { header, named, numeric, kept, uses, notation: Notation::new(options.decimal) })
    }

    /// Whether a row has a word such as `mm` for six numbers or more, and not one digit.
    fn holds_units(&self, text: &[u8]) -> bool {
        let cells = Cells::new(text, self.header.delimiter).zip(&self.uses);
        let cells: Vec<Cell> = cells.filter_map(|(cell, using)| using.slot.map(|_| cell)).collect();
        // A spreadsheet's errors, such as `#REF!`, stand for a row that is lost.
        let is_word = |cell: &&Cell| {
            !cell.is_blank() && !is_number(cell.text) && !trim(cell.text).starts_with(b"#")
        };
        cells.iter().filter(is_word).count() >= FEWEST_NUMBERS
            && !cells.iter().any(|cell| cell.text.iter().any(u8::is_ascii_digit))
    }

    fn learn_notation(&mut self, text: &[u8], is_whole: bool, syntax: Syntax) {
        let delimiter = self.header.delimiter;
        // What writes these delimiters is a program, or a spreadsheet that has decimal points.
        let point_is_usual = matches!(delimiter, b',' | b' ');
        for (row, record) in Records::new(text, is_whole, syntax).enumerate() {
            if row >= NOTATION_ROWS && (point_is_usual || self.notation.has_evidence()) {
                break;
            }
            for (cell, using) in Cells::new(&text[record.bytes], delimiter).zip(&self.uses) {
                if using.slot.is_some() {
                    self.notation.observe(cell.text);
                }
            }
        }
        if point_is_usual {
            self.notation.presume_point();
        }
    }

    fn read(&self, chunk: &Chunk, is_last: bool) -> Result<ParsedPart> {
        let rows = chunk.records.len();
        let mut values = Values::new(&self.numeric, rows);
        let mut kept: Vec<_> = self
            .kept
            .iter()
            .map(|index| index.map(|index| (index, StringBuilder::new())))
            .collect();
        let mut problems = Problems::of(chunk);
        let mut notation = self.notation.clone();
        let code_page = LazyCell::new(|| encoding::guess(&chunk.text));
        let mut kept_cells = vec![None; self.uses.len()];
        for (row, record) in chunk.records.iter().enumerate() {
            let text = &chunk.text[record.bytes.clone()];
            let mut flaw = self.read_row(text, row, &mut values, &mut notation, &mut kept_cells);
            if is_last && row + 1 == rows {
                flaw = self.totals_label(text).map(Flaw::Totals).or(flaw);
            }
            if let Some(flaw) = flaw {
                values.spoiled[row] = true;
                problems.report(record.line, || self.describe(&flaw));
            }
            for &mut (index, ref mut kept) in kept.iter_mut().flatten() {
                let cell = kept_cells[index].filter(|cell| cell.is_quoted || !cell.text.is_empty());
                match cell.map(Cell::unescaped).as_deref().map(|b| str::from_utf8(b).or(Err(b))) {
                    None => kept.append_null(),
                    Some(Ok(text)) => kept.append_value(text),
                    Some(Err(bytes)) => {
                        let (text, _) = code_page.decode_without_bom_handling(bytes);
                        let name = &self.header.names[index];
                        problems.report(record.line, || guessed_encoding(name, &text, *code_page));
                        kept.append_value(text);
                    }
                }
            }
            for &index in self.kept.iter().flatten() {
                kept_cells[index] = None;
            }
        }
        // Kept text bypasses the layout, since a column may be both read as numbers and kept.
        let is_whole_table = chunk.first_row == 0 && is_last;
        let kept = kept.into_iter().map(|kept| match kept {
            Some((_, mut texts)) => Some(finish_kept(&mut texts, is_whole_table)),
            None => lacking_column(chunk.first_row, rows),
        });
        let batch = Batch { kept: kept.collect(), ..values.finish(&self.numeric, chunk)? };
        Ok(ParsedPart { batch, problems: problems.finish(), glyphs: Vec::new() })
    }

    fn read_row<'a>(
        &self,
        text: &'a [u8],
        row: usize,
        values: &mut Values,
        notation: &mut Notation,
        kept_cells: &mut [Option<Cell<'a>>],
    ) -> Option<Flaw<'a>> {
        let mut cells = Cells::new(text, self.header.delimiter);
        let decimal_mark = notation.decimal_mark();
        let (mut count, mut has_unnamed_value, mut flaw) = (0, false, None);
        loop {
            let using = self.uses.get(count).copied().unwrap_or_default();
            if let Use { slot: Some(slot), is_kept: false } = using
                && let Some(value) = cells.plain_number(decimal_mark)
            {
                values.numbers[slot][row] = value;
                count += 1;
                continue;
            }
            let Some(cell) = cells.next() else { break };
            if cells.has_stray_quote {
                return Some(Flaw::StrayQuote { column: count, cell: cell.text });
            }
            if using.is_kept {
                kept_cells[count] = Some(cell);
            }
            if let Some(slot) = using.slot {
                match self.numeric.columns[slot].parse(cell.text, notation) {
                    Ok(value) => values.numbers[slot][row] = value,
                    Err(fault) => {
                        flaw = flaw.or(Some(Flaw::Number { slot, cell: cell.text, fault }))
                    }
                }
            }
            count += 1;
            has_unnamed_value |= count > self.named && !cell.is_blank();
        }
        if self.fits(count, has_unnamed_value) { flaw } else { Some(Flaw::CellCount(count)) }
    }

    /// Trailing delimiters do no harm, unless a stray one further left could have pushed an empty
    /// last cell out of its column.
    fn fits(&self, count: usize, has_unnamed_value: bool) -> bool {
        count == self.uses.len()
            || (count >= self.named
                && !has_unnamed_value
                && (count == self.header.usual_cells || self.uses[self.named - 1].slot.is_some()))
    }

    fn totals_label<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        let label = trim(Cells::new(text, self.header.delimiter).next()?.text);
        let words = ["total", "totals", "grand total"];
        words.iter().any(|word| label.eq_ignore_ascii_case(word.as_bytes())).then_some(label)
    }

    fn describe(&self, flaw: &Flaw) -> Error {
        match *flaw {
            Flaw::Number { slot, cell, fault } => {
                bad_number(&self.numeric.columns[slot].name, cell, fault)
            }
            Flaw::StrayQuote { column, cell } => {
                let name = self.header.names.get(column).filter(|name| !name.is_empty());
                let name = name.map_or_else(|| (column + 1).to_string(), |n| shown(n.as_bytes()));
                Error::input(format!("the quote in `{}` is not closed in its row", shown(cell)))
                    .at(format_args!("column {name}"))
            }
            Flaw::CellCount(count) => {
                let cells = if count == 1 { "cell" } else { "cells" };
                let cause = format!("{count} {cells} for {} columns", self.named);
                let error = match count == self.header.usual_cells {
                    true => Error::naming_options(|option| {
                        let [names, delimiter] = ["names", "delimiter"].map(option);
                        Error::input(format!("{cause}; give {names} or {delimiter}"))
                    }),
                    false => Error::input(cause),
                };
                error.at(format_args!("column {}", count.min(self.named) + 1))
            }
            Flaw::Totals(label) => Error::input(format!(
                "a last row called `{}` seems to hold sums; remove or rename it",
                shown(label)
            )),
        }
    }
}
