//! CSV and JSON Lines.

use std::io::Write;

use arrow::array::RecordBatch;
use arrow::datatypes::Schema;

use super::cells::{self, Cell, Style};
use super::{Destination, Encoder};
use crate::error::{Printable, Result};

/// Text is handed to the destination in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

pub(super) struct Lines {
    destination: Destination,
    /// `None` for JSON Lines.
    csv: Option<Style>,
}

impl Lines {
    pub fn json(destination: Destination) -> Self {
        Self { destination, csv: None }
    }

    pub fn csv(mut destination: Destination, schema: &Schema) -> Result<Self> {
        let text = match destination.is_terminal() {
            true => |text: &str, out: &mut String| csv_text(&Printable(text).to_string(), out),
            false => csv_text,
        };
        let mut header = String::new();
        for field in schema.fields() {
            text(field.name(), &mut header);
            header.push(',');
        }
        header.pop();
        writeln!(destination, "{header}")?;
        Ok(Self { destination, csv: Some(Style { null: "", text, non_finite: true }) })
    }
}

impl Encoder for Lines {
    fn write(&mut self, batch: &RecordBatch) -> Result<()> {
        let cells: Vec<Cell<'_>> = match self.csv {
            Some(style) => batch
                .columns()
                .iter()
                .map(|column| cells::cell(column, style))
                .collect::<Result<_>>()?,
            None => vec![cells::object(batch.schema_ref().fields(), batch.columns())?],
        };
        let mut text = String::new();
        for row in 0..batch.num_rows() {
            for cell in &cells {
                cell(row, &mut text);
                text.push(',');
            }
            text.pop();
            text.push('\n');
            if text.len() >= PIECE_BYTES || row + 1 == batch.num_rows() {
                self.destination.write_all(text.as_bytes())?;
                text.clear();
            }
        }
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<Destination> {
        Ok(self.destination)
    }
}

/// Quotes as RFC 4180 asks. What a spreadsheet would run as a formula gets an apostrophe first.
fn csv_text(text: &str, out: &mut String) {
    let is_negative_number =
        |rest: &str| rest.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let is_formula = (text.trim_start().starts_with(['=', '+', '-', '@'])
        || text.starts_with(['\t', '\r']))
        && !text.strip_prefix('-').is_some_and(is_negative_number);
    // Semicolons and tabs too, since some spreadsheets split cells there.
    let needs_quotes =
        text.is_empty() || text.bytes().any(|byte| matches!(byte, b',' | b';' | b'"' | ..b' '));
    if !is_formula && !needs_quotes {
        return out.push_str(text);
    }
    out.push_str(if is_formula { "\"'" } else { "\"" });
    out.push_str(&text.replace('"', "\"\""));
    out.push('"');
}
