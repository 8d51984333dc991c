//! The phrases that the formats for people share.

use super::Report;
use crate::audit::{AxisRange, Finding, Severity};
use crate::batch::Unused;
use crate::words::{counted, decimal, grouped};

/// Locations named in a line; the rest are counted.
const NAMED_LOCATIONS: usize = 3;
const NAMED_PLACEMENTS: usize = 2;

/// `ä, U+00E4, adieresis, contour 0, segment 3`, `#12, segment 3` or `row 17`.
pub(in crate::audit) fn place(finding: &Finding) -> String {
    match (&finding.item, finding.contour) {
        (Some(name), Some(0)) if is_of_spline(finding) => {
            format!("{name}, segment {}", finding.segment)
        }
        (Some(_), Some(contour)) if finding.rule.is_of_whole_contours() => {
            format!("{}, contour {contour}", item(finding))
        }
        (Some(_), Some(contour)) => {
            format!("{}, contour {contour}, segment {}", item(finding), finding.segment)
        }
        _ => format!("row {}", finding.segment),
    }
}

pub(super) fn is_of_spline(finding: &Finding) -> bool {
    finding.position.is_some() && finding.item.is_some()
}

/// The character, its code point and the glyph's name, as far as they tell more.
pub(super) fn item(finding: &Finding) -> String {
    let name = finding.item.as_deref().unwrap_or_default();
    let Some(&codepoint) = finding.codepoints.iter().flatten().next() else { return name.into() };
    let is_symbol = matches!(codepoint, 0xa1..=0xac | 0xae..0x100 | 0x2010..0x2028 | 0x20a0..0x20d0 | 0x2190..0x2c00);
    // A mark, or a letter that runs from right to left, would disturb the rest of the line.
    let is_plain = |c: &char| {
        (c.is_alphanumeric() || c.is_ascii_graphic() || is_symbol)
            && !matches!(codepoint, 0x300..0x370 | 0x590..0x900 | 0xfb1d..0xfe00 | 0xfe70..0xff00)
    };
    let character = char::from_u32(codepoint).filter(is_plain).map(String::from);
    let name = Some(name.to_owned()).filter(|name| Some(name) != character.as_ref());
    [character, Some(format!("U+{codepoint:04X}")), name]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(", ")
}

/// The message, with the coordinates and locations.
pub(super) fn account(finding: &Finding) -> String {
    let mut text = match finding.rule.is_of_whole_contours() && !finding.locations.is_empty() {
        // A point between the masters would be taken for one in the master that the message names.
        true => format!("{}; it is worst", finding.message),
        false => format!("{}, at {}", finding.message, spot(finding)),
    };
    let locations = locations(finding);
    let (named, others) = locations.split_at(locations.len().min(NAMED_LOCATIONS));
    if !named.is_empty() {
        text += &format!(" in {}", named.join("; "));
    }
    if !others.is_empty() {
        text += &format!(" and {} more", others.len());
    }
    text.extend(site(finding).map(|site| format!("; {site}")));
    text.extend(placements(finding).map(|placed| format!("; placed {placed}")));
    if let Some(ranges) = ranges(finding) {
        text += &format!("; it shows {ranges}");
    }
    if finding.masters_clean && !finding.rule.is_of_masters() {
        text += " (every master is clean)";
    }
    text + remark(finding)
}

/// `in part bracket, edge #16, on line 17`, for a CAD curve.
pub(super) fn site(finding: &Finding) -> Option<String> {
    let Finding { part, block, layer, edge, line, .. } = finding;
    let names = [("part", part), ("block", block), ("layer", layer), ("edge", edge)];
    let named =
        names.into_iter().filter_map(|(kind, name)| Some(format!("{kind} {}", name.as_ref()?)));
    let named = named.collect::<Vec<_>>().join(", ");
    let site = match line {
        None => format!("in {named}"),
        Some(line) if named.is_empty() => format!("on line {line}"),
        Some(line) => format!("in {named}, on line {line}"),
    };
    (is_of_spline(finding) && (line.is_some() || !named.is_empty())).then_some(site)
}

/// `12 times, first at (1, 2, 3) and (4, 5, 6)`, unless the model shows the curve just where it is stored.
pub(super) fn placements(finding: &Finding) -> Option<String> {
    let named: Vec<_> =
        finding.placements.iter().take(NAMED_PLACEMENTS).map(|&it| in_space(it)).collect();
    let first = match finding.copies {
        _ if named.is_empty() || named == [in_space(finding.position?)] => return None,
        Some(copies) if copies == named.len() as u64 => String::new(),
        Some(copies) => format!("{} times, first ", grouped(copies)),
        None => "first ".into(),
    };
    Some(format!("{first}at {}", named.join(" and ")))
}

/// A turn leaves rounding where a coordinate should be 0.
fn in_space(point: [f64; 3]) -> String {
    let noise = 1e-10 * point.iter().fold(0.0, |most, part| part.abs().max(most));
    let parts = point.map(|part| decimal(if part.abs() < noise { 0.0 } else { part }, 6));
    format!("({})", parts.join(", "))
}

/// `from wght=380 to 460`, on the axes along which the fault ends somewhere.
pub(super) fn ranges(finding: &Finding) -> Option<String> {
    let partial =
        finding.ranges.iter().filter(|range| !range.is_whole_axis || finding.rule.is_of_masters());
    // The masters at the ends of such a range are sound.
    let (from, to) =
        if finding.rule.is_of_whole_contours() { ("between", "and") } else { ("from", "to") };
    let phrases: Vec<_> = partial
        .map(|AxisRange { tag, min, max, .. }| format!("{from} {tag}={min} {to} {max}"))
        .collect();
    (!phrases.is_empty()).then(|| phrases.join(", "))
}

/// Why it fails nothing, if that is so.
pub(super) fn remark(finding: &Finding) -> &'static str {
    match finding.unused {
        Some(Unused::NotExported) => " (not exported)",
        Some(Unused::SpareLayer) => " (a spare layer)",
        Some(Unused::Hidden) => " (not displayed)",
        Some(Unused::NotInModel) => " (not in the model)",
        None => "",
    }
}

/// `(300, 800), node 2`.
pub(super) fn spot(finding: &Finding) -> String {
    if let Some(position) = finding.position {
        return in_space(position);
    }
    // A tenth of a font's unit is as near as a designer needs.
    let is_coarse = finding.codepoints.is_some() && finding.scale >= 0.5;
    let number =
        |value: f64| decimal(if is_coarse { (10.0 * value).round() / 10.0 } else { value }, 6);
    let mut text = format!("({}, {})", number(finding.x), number(finding.y));
    match (finding.nodes, finding.t) {
        (None, _) => {}
        (Some([node, _]), 0.0) | (Some([_, node]), 1.0) => text += &format!(", node {node}"),
        (Some([from, to]), _) => text += &format!(", between nodes {from} and {to}"),
    }
    text + &finding
        .component
        .as_ref()
        .map(|base| format!(" of component {base}"))
        .unwrap_or_default()
}

/// Each with only the axes that differ from the default.
pub(super) fn locations(finding: &Finding) -> Vec<String> {
    let default = finding.default_location.as_deref().unwrap_or_default();
    finding.locations.iter().map(|label| shortened(label, default)).collect()
}

/// A label may have a face's name before its axes, and an alternate's after them.
pub(in crate::audit) fn shortened(label: &str, default: &str) -> String {
    let defaults: Vec<&str> = default.split(',').collect();
    let word = |word: &str| {
        let axes: Vec<&str> = word.split(',').collect();
        if defaults.len() < 2
            || axes.len() != defaults.len()
            || !axes.iter().all(|axis| axis.contains('='))
        {
            return word.to_owned();
        }
        let moved: Vec<_> =
            axes.iter().zip(&defaults).filter(|(a, b)| a != b).map(|(axis, _)| *axis).collect();
        if moved.is_empty() { "the default".into() } else { moved.join(",") }
    };
    label.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// `glyphs/a.glif:12`, where that tells more than the input's name.
pub(super) fn source(finding: &Finding) -> Option<String> {
    let file = finding.source_file.as_ref().filter(|_| finding.codepoints.is_some())?;
    Some(finding.line.map_or_else(|| file.to_string(), |line| format!("{file}:{line}")))
}

/// The other places of a repeated fault, by file, as in `b, c; Bold.otf: a, b`.
pub(super) fn repeats(first: &Finding, others: &[&Finding], most: usize) -> String {
    let (named, rest) = others.split_at(others.len().min(most));
    let of_file = |run: &[&Finding]| {
        let names = run.chunk_by(|a, b| a.item == b.item).map(|same| {
            let name = same[0].item.as_deref().unwrap_or_default();
            if same.len() > 1 { format!("{name} ({} times)", same.len()) } else { name.into() }
        });
        let names = names.collect::<Vec<_>>().join(", ");
        if run[0].file == first.file { names } else { format!("{}: {names}", run[0].file) }
    };
    let text = named.chunk_by(|a, b| a.file == b.file).map(of_file).collect::<Vec<_>>().join("; ");
    if rest.is_empty() { text } else { format!("{text} and {} more", grouped(rest.len() as u64)) }
}

pub(super) fn summary(report: &Report) -> String {
    let [errors, warnings] = [Severity::Error, Severity::Warning]
        .map(|severity| counted(report.count(severity), severity.name()));
    let examined = match (report.glyphs, report.segments) {
        (0, curves) => counted(curves, "curve"),
        (glyphs, 0) => counted(glyphs, "glyph"),
        (glyphs, curves) => {
            format!("{} and {}", counted(glyphs, "glyph"), counted(curves, "curve"))
        }
    };
    let mut text =
        format!("{errors} and {warnings} in {examined} of {}", counted(report.files, "file"));
    if report.known > 0 {
        text += &format!("; {} more in the baseline", grouped(report.known));
    }
    if !report.errors.is_empty() {
        text += &format!("; {} to read input", counted(report.errors.len() as u64, "failure"));
    }
    if !report.skipped.is_empty() {
        let causes = report.skipped.iter().map(|(cause, &count)| cause.describe(count));
        text += &format!("; not examined: {}", causes.collect::<Vec<_>>().join(", "));
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_location_names_only_the_axes_that_have_moved() {
        let short = |label| super::shortened(label, "wght=400,wdth=100");
        assert_eq!(short("wght=400,wdth=75"), "wdth=75");
        assert_eq!(short("Face wght=400,wdth=100 / alt"), "Face the default / alt");
        assert_eq!(short("Bold / {1,2}"), "Bold / {1,2}");
    }
}
