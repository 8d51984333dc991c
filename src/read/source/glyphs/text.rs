//! The property lists that Glyphs writes: cut into glyphs, held to the nesting limit, and parsed.

use std::ops::Range;

use memchr::{memchr_iter, memchr2};
use openstep_plist::Plist;

use crate::error::{Error, Result};
use crate::limits;
use crate::read::source::finite;

/// A font's text, cut so that each glyph is parsed alone.
pub(super) struct Sections {
    /// All but the glyphs, with its lines where they were.
    pub header: Vec<u8>,
    /// Each glyph, and how many lines come before it.
    pub glyphs: Vec<(Range<usize>, usize)>,
}

/// Each bracket outside strings: its offset, itself, and how many others enclose it.
fn brackets(text: &[u8]) -> impl Iterator<Item = (usize, u8, usize)> {
    let (mut at, mut depth) = (0, 0usize);
    std::iter::from_fn(move || {
        loop {
            let byte = *text.get(at)?;
            at += 1;
            match byte {
                b'{' | b'(' => {
                    depth += 1;
                    return Some((at - 1, byte, depth - 1));
                }
                b'}' | b')' => {
                    depth = depth.saturating_sub(1);
                    return Some((at - 1, byte, depth));
                }
                b'"' => loop {
                    at += memchr2(b'"', b'\\', text.get(at..)?)? + 1;
                    if text[at - 1] == b'"' {
                        break;
                    }
                    at += 1;
                },
                _ => {}
            }
        }
    })
}

/// Whether `text` ends with `glyphs =`.
fn announces_glyphs(text: &[u8]) -> bool {
    let key = text.trim_ascii_end().strip_suffix(b"=").unwrap_or_default().trim_ascii_end();
    let before = key.strip_suffix(b"glyphs").or_else(|| key.strip_suffix(b"\"glyphs\""));
    before.is_some_and(|before| matches!(before.trim_ascii_end(), [.., b';' | b'{']))
}

pub(super) fn split(text: &[u8]) -> Sections {
    let mut sections = Sections { header: Vec::new(), glyphs: Vec::new() };
    let count_lines = |text| memchr_iter(b'\n', text).count();
    let (mut in_glyphs, mut start, mut copied, mut lines) = (false, 0, 0, 0);
    for (at, bracket, depth) in brackets(text) {
        match (bracket, depth) {
            (_, 1) => in_glyphs = bracket == b'(' && announces_glyphs(&text[..at]),
            (b'{' | b'(', 2) => start = at,
            (_, 2) if in_glyphs => {
                lines += count_lines(&text[copied..start]);
                sections.glyphs.push((start..at + 1, lines));
                let own_lines = count_lines(&text[start..at]);
                sections.header.extend(&text[copied..start]);
                sections.header.extend(b"()");
                sections.header.extend(std::iter::repeat_n(b'\n', own_lines));
                (copied, lines) = (at + 1, lines + own_lines);
            }
            _ => {}
        }
    }
    sections.header.extend(&text[copied..]);
    sections
}

/// Parses a dictionary that has `lines_before` lines above it in its file.
pub(super) fn parse(text: &[u8], lines_before: usize) -> Result<Plist> {
    if brackets(text).any(|(.., depth)| depth >= limits::NESTING_DEPTH) {
        let limit = limits::NESTING_DEPTH;
        return Err(Error::input(format!("its brackets nest deeper than the limit of {limit}")));
    }
    match Plist::parse(String::from_utf8_lossy(text).trim_start_matches('\u{feff}')) {
        Ok(plist @ Plist::Dictionary(_)) => Ok(plist),
        Ok(_) => Err(Error::input("not a Glyphs source: it does not start with `{`")),
        Err(error) => Err(syntax_error(&error.to_string(), lines_before)),
    }
}

fn syntax_error(message: &str, lines_before: usize) -> Error {
    let located = message.rsplit_once(" at line ").and_then(|(cause, place)| {
        let line = place.split(|c: char| !c.is_ascii_digit()).next()?;
        Some((cause, line.parse::<usize>().ok()?))
    });
    let error = |cause| Error::input(format!("not a sound property list: {cause}"));
    match located {
        Some((cause, line)) => error(cause).at(format_args!("line {}", lines_before + line)),
        None => error(message),
    }
}

/// Looks into values as leniently as Glyphs writes them: numbers may be quoted, and names not.
pub(super) trait Value {
    fn to_number(&self) -> Option<f64>;
    fn to_text(&self) -> Option<String>;
    fn number(&self, key: &str) -> Option<f64>;
    fn text(&self, key: &str) -> Option<String>;
    fn list(&self, key: &str) -> &[Plist];
    /// A custom parameter that is in force.
    fn parameter(&self, name: &str) -> Option<&Plist>;
    fn parameters(&self, name: &str) -> impl Iterator<Item = &Plist>;
}

impl Value for Plist {
    fn to_number(&self) -> Option<f64> {
        self.as_f64().filter(|value| value.is_finite()).or_else(|| finite(self.as_str()?))
    }

    fn to_text(&self) -> Option<String> {
        self.as_str().map(str::to_owned).or_else(|| Some(self.as_f64()?.to_string()))
    }

    fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.to_number()
    }

    fn text(&self, key: &str) -> Option<String> {
        self.get(key)?.to_text().filter(|text| !text.is_empty())
    }

    fn list(&self, key: &str) -> &[Plist] {
        self.get(key).and_then(Plist::as_array).unwrap_or_default()
    }

    fn parameter(&self, name: &str) -> Option<&Plist> {
        self.parameters(name).next()
    }

    fn parameters(&self, name: &str) -> impl Iterator<Item = &Plist> {
        (self.list("customParameters").iter())
            .filter(move |p| p.get("name").and_then(Plist::as_str) == Some(name))
            .filter(|p| p.number("disabled") != Some(1.0))
            .filter_map(|p| p.get("value"))
    }
}
