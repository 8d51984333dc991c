//! One self-contained page. It holds the findings as data, and its script draws those in view.

mod figures;

use std::collections::HashMap;

use serde::Serialize;

use self::figures::{Figure, Figures, Focus};
use super::groups::{self, Group};
use super::{Report, json, wording};
use crate::audit::{Finding, Rule};
use crate::colour;
use crate::error::Printable;

pub(in crate::audit) const PICTURES_PER_RULE: usize = 2000;

const COLOURS: [(&str, &str); 8] = [
    ("paper", colour::PAPER),
    ("grid", colour::GRID),
    ("ink", colour::INK),
    ("grey", colour::GREY),
    ("blue", colour::BLUE),
    ("sand", colour::SAND),
    ("red", colour::RED),
    ("purple", colour::PURPLE),
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Page {
    summary: String,
    failures: Vec<String>,
    warnings: Vec<String>,
    rules: Vec<About>,
    files: Vec<String>,
    findings: Vec<Entry>,
    figures: Vec<Figure>,
    pictures_per_rule: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct About {
    name: &'static str,
    explanation: &'static str,
    is_of_whole_contours: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    rule: &'static str,
    severity: &'static str,
    /// Into [`Page::files`].
    file: usize,
    place: String,
    message: String,
    at: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    site: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    placed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<String>,
    /// The file and the item of each repeat.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    repeats: Vec<(usize, String)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    locations: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    masters_clean: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    focus: Option<Focus>,
}

pub(super) fn render(report: &Report) -> String {
    let colours = COLOURS.map(|(name, value)| format!("--{name}: {value};")).join(" ");
    // JSON has `<` only in strings, and without it nothing can end the element or open a comment.
    let data = serde_json::to_string(&page(report)).expect("plain fields serialise");
    format!(
        include_str!("page.html"),
        colours = colours,
        style = include_str!("page.css"),
        data = json::harmless(&data).replace('<', "\\u003c"),
        script = concat!(
            include_str!("dom.js"),
            include_str!("curves.js"),
            include_str!("pictures.js"),
            include_str!("space.js"),
            include_str!("strip.js"),
            include_str!("page.js")
        ),
    )
}

fn page(report: &Report) -> Page {
    let (mut files, mut numbers) = (Vec::new(), HashMap::new());
    let mut figures = Figures::default();
    let mut findings = Vec::with_capacity(report.findings.len());
    for finding in &report.findings {
        numbers.entry(&finding.file).or_insert_with(|| {
            files.push(printable(&finding.file));
            files.len() - 1
        });
    }
    for Group { worst, others } in groups::worst_first(&report.findings) {
        let focus = worst.picture.as_ref().map(|picture| figures.add(picture));
        let repeat = |other: &Finding| (numbers[&other.file], printable(&wording::item(other)));
        let repeats = others.into_iter().map(repeat).collect();
        findings.push(Entry { repeats, ..entry(worst, numbers[&worst.file], focus) });
    }
    let about = |rule: &Rule| About {
        name: rule.name(),
        explanation: rule.explanation(),
        is_of_whole_contours: rule.is_of_whole_contours(),
    };
    Page {
        summary: report.summary(),
        failures: report.errors.iter().map(ToString::to_string).collect(),
        warnings: report.warnings.iter().map(ToString::to_string).collect(),
        rules: Rule::ALL.iter().map(about).collect(),
        files,
        findings,
        figures: figures.finish(),
        pictures_per_rule: PICTURES_PER_RULE,
    }
}

fn entry(finding: &Finding, file: usize, focus: Option<Focus>) -> Entry {
    Entry {
        rule: finding.rule.name(),
        severity: finding.severity.name(),
        file,
        place: printable(&wording::place(finding)),
        message: printable(&finding.message) + wording::remark(finding),
        at: printable(&wording::spot(finding)),
        site: wording::site(finding).as_deref().map(printable),
        placed: wording::placements(finding),
        source: wording::source(finding).as_deref().map(printable),
        range: wording::ranges(finding).as_deref().map(printable),
        repeats: Vec::new(),
        locations: wording::locations(finding).iter().map(|location| printable(location)).collect(),
        masters_clean: finding.masters_clean && !finding.rule.is_of_masters(),
        focus,
    }
}

fn printable(name: &str) -> String {
    Printable(name).to_string()
}
