//! CAD formats that are not read. They are named, lest their curves pass for clean.

use memchr::memmem;

use super::encoding::{narrow, narrow_head};
use crate::error::{Error, Result};
use crate::read::{Format, Input, Parts, ReadOptions, xml};

pub(super) const FORMAT: Format =
    Format { recognises: |head| Unread::of(head).is_some(), open, ..Format::PLAIN };

/// The name of ACIS's record for a spline curve, in both its text and its binary form.
pub(super) const ACIS_SPLINE: &str = "intcurve";

struct Unread {
    name: &'static str,
    /// The nearest format that is read.
    save_as: &'static str,
    /// If the file has a spline, it has one of these words. Empty if no word tells.
    spline_words: &'static [&'static str],
}

impl Unread {
    fn of(head: &[u8]) -> Option<Self> {
        const IFC_SPLINES: &[&str] = &["BSplineCurve", "BezierCurve"];
        const STEP_SPLINES: &[&str] =
            &["pline_curve", "ezier_curve", "niform_curve", "PLINE_CURVE", "BSplineCurve"];
        let text = narrow_head(head);
        let has = |words: &str| memmem::find(&text, words.as_bytes()).is_some();
        let starts = |words: &str| text.trim_ascii_start().starts_with(words.as_bytes());
        let root = xml::root_name(head).unwrap_or_default().to_ascii_lowercase();
        let is_step_xml = root.starts_with("iso_10303") || root == "uos";
        let (name, save_as, spline_words): (_, _, &[&str]) = if is_dwg(head) {
            ("a DWG drawing", "DXF", &[])
        } else if root == "ifcxml" || (is_step_xml && (has("ifcXML") || has("IFC"))) {
            ("ifcXML", "an .ifc file", IFC_SPLINES)
        } else if starts("{") && (has("\"ifcJSON\"") || has("\"IFC.JSON\"")) {
            ("ifcJSON", "an .ifc file", IFC_SPLINES)
        } else if is_step_xml {
            ("STEP in XML", "a .step file", STEP_SPLINES)
        } else if starts("ACIS BinaryFile") || starts("ASM BinaryFile") || is_acis_text(&text) {
            ("an ACIS model", "STEP", &[ACIS_SPLINE])
        } else if starts("**ABCDEFGHIJKLMNOPQRSTUVWXYZ") && has("**PARASOLID") {
            ("a Parasolid model", "STEP", &[])
        } else if starts("3D Geometry File Format ") {
            ("a Rhino model", "STEP", &[])
        } else if starts("DBRep_DrawableShape")
            || starts("CASCADE Topology V")
            || starts("Open CASCADE Topology V")
        {
            ("an Open CASCADE shape", "STEP", &[])
        } else {
            return None;
        };
        Some(Self { name, save_as, spline_words })
    }
}

/// A DWG starts with its version, such as `AC1032` or `AC2.10`, and then a zero byte.
fn is_dwg(head: &[u8]) -> bool {
    matches!(head, [b'A', b'C', b'1' | b'2', b'0' | b'.', b'0'..=b'9', b'0'..=b'9', 0, ..])
}

/// The first line has four whole numbers, and the second names the kernel.
fn is_acis_text(text: &[u8]) -> bool {
    let mut lines = text.split(|&byte| byte == b'\n').map(String::from_utf8_lossy);
    let is_counts =
        |line: &str| line.split_whitespace().map(|n| n.parse::<u32>().is_ok()).eq([true; 4]);
    text.first().is_some_and(u8::is_ascii_digit)
        && lines.next().is_some_and(|line| is_counts(&line))
        && lines.next().is_some_and(|line| line.contains(" ACIS ") || line.contains(" ASM "))
}

fn open(input: Input, _: &ReadOptions) -> Result<Parts> {
    let Some(Unread { name, save_as, spline_words }) = Unread::of(input.head()) else {
        return Err(Error::input("it changed while it was read"));
    };
    if !spline_words.is_empty() {
        let bytes = narrow(input.into_bytes()?)?;
        if spline_words.iter().all(|word| memmem::find(&bytes, word.as_bytes()).is_none()) {
            return Err(Error::foreign(format!("it is {name}, with no spline curve")));
        }
    }
    Err(Error::input(format!("it is {name}, whose curves are not read; save it as {save_as}")))
}
