//! Whole glyphs in an audit: components, exporters, and reports in a designer's terms.

use cuspid::audit::{Cause, Config, Report, audit};
use serde_json::{Value, json};

use crate::audit_ink::verdict;
use crate::font_sources::write_ufo;
use crate::support::{Scratch, cuspid};

const STEM: &str = "240 0 line, 380 0 line, 380 700 line, 240 700 line";
const BAR: &str = "60 420 line, 560 420 line, 560 540 line, 60 540 line";
const REVERSED_BAR: &str = "60 420 line, 60 540 line, 560 540 line, 560 420 line";
const OPEN_CORNER: &str = "100 0 line, 260 0 line, 260 700 line, 320 640 line, 100 640 line";

/// After a `+`, a glyph has the rest of its outline element as it is written.
fn write_font(scratch: &Scratch, name: &str, glyphs: &[(&str, &str)]) -> String {
    let split = |text: &'_ str| text.split_once('+').map(|(a, b)| (a.to_owned(), b.to_owned()));
    let parts: Vec<_> = glyphs
        .iter()
        .map(|(_, text)| split(text).unwrap_or((text.to_string(), String::new())))
        .collect();
    let own: Vec<_> =
        glyphs.iter().zip(&parts).map(|(glyph, part)| (glyph.0, part.0.as_str())).collect();
    let path = write_ufo(scratch, name, &own);
    for ((glyph, _), (_, rest)) in glyphs.iter().zip(&parts) {
        let file = format!("{name}/glyphs/{glyph}.glif");
        let text = std::fs::read_to_string(scratch.path(&file))
            .unwrap()
            .replace("<contour>", "\n<contour>");
        let unicode = if *glyph == "adieresis" { "<unicode hex='E4'/>" } else { "" };
        scratch.write(&file, text.replace("</outline>", &format!("{rest}</outline>{unicode}")));
    }
    let em = "<plist><dict><key>unitsPerEm</key><integer>1000</integer></dict></plist>";
    scratch.write(&format!("{name}/fontinfo.plist"), em);
    path
}

fn report(path: &str) -> Report {
    audit([path], &cuspid::Options::default(), &Config::default()).unwrap()
}

fn named(report: &Report) -> Vec<String> {
    report
        .findings
        .iter()
        .map(|it| format!("{} {}", it.item.as_deref().unwrap(), it.rule))
        .collect()
}

#[test]
fn a_fault_belongs_to_a_composite_only_if_the_composing_makes_it() {
    let scratch = Scratch::new();
    let font = write_font(
        &scratch,
        "a.ufo",
        &[
            ("stem", STEM),
            ("bar", BAR),
            ("reversed", REVERSED_BAR),
            ("corner", OPEN_CORNER),
            ("inherits", "+<component base='corner'/><component base='bar' yOffset='-300'/>"),
            ("crossed", "+<component base='stem'/><component base='reversed'/>"),
            ("nested", "+<component base='crossed'/><component base='bar' yOffset='-300'/>"),
            ("mixed", &format!("{STEM}+<component base='reversed' yOffset='20'/>")),
            // A compiler reverses the contours of a mirrored component.
            (
                "mirrored",
                "+<component base='stem'/><component base='bar' xScale='-1' xOffset='620'/>",
            ),
            ("twice", "+<component base='stem'/><component base='stem'/>"),
        ],
    );
    let expected =
        ["corner inside-out", "crossed direction", "mixed direction", "twice duplicate-contour"];
    assert_eq!(named(&report(&font)), expected);
    assert!(cuspid(&["audit", &font]).text().contains("of component reversed"));
}

#[test]
fn ink_that_cannot_be_built_is_not_called_clean() {
    let scratch = Scratch::new();
    let uses = |base: &str| format!("{STEM}+<component base='{base}'/>");
    let font = write_font(
        &scratch,
        "a.ufo",
        &[("lost", &uses("nothing")), ("circular", &uses("circular"))],
    );
    assert_eq!(report(&font).skipped.get(&Cause::Ink), Some(&2));

    // Each level has four of the next, so the first would have a million stems.
    let level = |i| {
        (
            format!("g{i}"),
            format!("+{}", format!("<component base='g{}' xOffset='1'/>", i + 1).repeat(4)),
        )
    };
    let levels: Vec<_> = (0..10).map(level).chain([("g10".into(), STEM.into())]).collect();
    let glyphs: Vec<_> = levels.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    cuspid(&["audit", &write_font(&scratch, "b.ufo", &glyphs), "--select", "stray-point"])
        .assert_fails_with("glyph g0: its components have more points than the limit");
}

#[test]
fn an_open_corner_passes_if_the_exporter_erases_it() {
    let scratch = Scratch::new();
    let font = write_font(&scratch, "a.ufo", &[("a", OPEN_CORNER)]);
    assert_eq!(verdict(&report(&font).findings), "error inside-out");
    let filter = "<key>com.github.googlei18n.ufo2ft.filters</key>\
                  <array><dict><key>name</key><string>eraseOpenCorners</string></dict></array>";
    scratch.write("a.ufo/lib.plist", format!("<plist><dict>{filter}</dict></plist>"));
    assert_eq!(verdict(&report(&font).findings), "");

    let of_glyphs = |shape: &str| {
        let header = ".formatVersion = 3; unitsPerEm = 1000; fontMaster = ({id = m;});";
        let text = format!(
            "{{\n{header} glyphs = ({{glyphname = a; layers = ({{layerId = m; shapes = ({{{shape}}});}});}});}}"
        );
        report(&scratch.write("a.glyphs", text))
    };
    let corner = |reach: u32| {
        format!(
            "closed = 1; nodes = ((260,0,l),(260,{},l),({},100,l),(100,100,l),(100,0,l));",
            100 + reach,
            260 + reach
        )
    };
    assert_eq!(verdict(&of_glyphs(&corner(40)).findings), "");
    // The exporter leaves a corner that takes up most of its two segments.
    assert_eq!(verdict(&of_glyphs(&corner(170)).findings), "error inside-out");
    let line = "closed = 0; nodes = ((0,0,l),(0,500,l));";
    assert_eq!(verdict(&of_glyphs(line).findings), "warning open-contour");
    let stroked = of_glyphs(&format!("attr = {{strokeWidth = 40;}}; {line}"));
    assert_eq!((stroked.findings.len(), stroked.skipped.get(&Cause::Ink)), (0, Some(&1)));
}

#[test]
fn a_finding_names_the_character_the_nodes_and_the_line_to_edit() {
    let scratch = Scratch::new();
    let font = write_font(
        &scratch,
        "a.ufo",
        &[(
            "adieresis",
            &format!("{BAR}|600 0 line, 700 0 line, 700 800 line, 700 700 line, 600 700 line"),
        )],
    );
    let glif = scratch.path("a.ufo/glyphs/adieresis.glif");
    assert_eq!(
        cuspid(&["audit", &font]).text(),
        format!(
            "{glif}:3: ä, U+00E4, adieresis, contour 1, segment 2: warning[spike]: the outline reverses at a node \
             and runs back over itself for 100 units, at (700, 800), node 2\n\
             0 errors and 1 warning in 1 glyph of 1 file\n"
        )
    );
    let report: Value =
        serde_json::from_slice(&cuspid(&["audit", &font, "--format", "json"]).stdout).unwrap();
    let values = ["unit", "codepoints", "source_file", "line", "nodes"]
        .map(|key| report["findings"][0][key].clone());
    assert_eq!(values, [json!("font units"), json!([0xe4]), json!(glif), json!(3), json!([2, 3])]);
    assert!(
        cuspid(&["audit", &font, "--format", "github"]).text().contains("adieresis.glif,line=3,")
    );
}

#[test]
fn the_worst_comes_first_and_a_repeat_is_shown_once() {
    let scratch = Scratch::new();
    let spike = "100 0 line, 260 0 line, 260 700 line, 260 600 line, 100 600 line";
    write_font(&scratch, "Light.ufo", &[("a", spike), ("b", spike), ("c", OPEN_CORNER)]);
    write_font(&scratch, "Regular.ufo", &[("c", &OPEN_CORNER.replace("320", "330"))]);
    let run = cuspid(&["audit", scratch.root()]);
    let [corner, in_family, spike, in_font, summary] = run.text().lines().collect::<Vec<_>>()[..]
    else {
        panic!("{}", run.text())
    };
    assert!(corner.contains("Regular.ufo") && corner.contains("error[inside-out]"), "{corner}");
    assert!(in_family.ends_with("Light.ufo: c") && spike.contains("[spike]"), "{in_family}");
    assert_eq!(
        (in_font, summary),
        ("  also in b", "2 errors and 2 warnings in 4 glyphs of 2 files")
    );
    assert_eq!(
        cuspid(&["audit", scratch.root(), "--format", "markdown"])
            .text()
            .matches("Also in")
            .count(),
        2
    );
}

#[test]
fn a_baseline_that_is_older_than_a_rule_does_not_fail_on_it() {
    let scratch = Scratch::new();
    let font = write_font(&scratch, "a.ufo", &[("a", OPEN_CORNER)]);
    let old = cuspid(&["audit", &font, "--baseline", "tests/fixtures/format-1/audit.json"]);
    old.assert_warns("older than the rules that found some faults (inside-out)");
    assert!(old.text().contains("[inside-out]") && old.stderr.lines().count() == 1);
    let renewed = scratch.path("known.json");
    cuspid(&["audit", &write_font(&scratch, "b.ufo", &[("a", STEM)]), "-o", &renewed]);
    let new = cuspid(&["audit", &font, "--baseline", &renewed]);
    assert_eq!((new.status, new.stderr.as_str()), (1, ""));
}

#[test]
fn names_stay_text_in_markdown() {
    let scratch = Scratch::new();
    let name = "a|&lt;img&gt;[x](http://y)@team #1&#10;# `b`";
    let text =
        format!("<svg viewBox='0 0 500 500'><path id='{name}' d='M0 0c60 40-20 40 40 0'/></svg>");
    let run = cuspid(&["audit", &scratch.write("a.svg", text), "--format", "markdown"]);
    let row = run.text().lines().last().unwrap();
    assert!(
        row.starts_with("| error | `loop` |") && row.replace("\\|", "").matches('|').count() == 5,
        "{row}"
    );
    for markup in ["<img>", "[x]", "http://", "@team", "#1", "`b`"] {
        assert!(!row.contains(markup), "{markup} in {row}");
    }
}

#[test]
fn a_component_that_is_scaled_far_is_judged_at_its_new_size() {
    let scaled = |by: f64| format!("+<component base='stem' xScale='{by}' yScale='{by}'/>");
    let (scratch, beside) = (Scratch::new(), format!("{BAR}{}", scaled(0.03)));
    let glyphs = [("stem", STEM), ("smaller", &scaled(0.6)), ("beside", &beside)];
    assert_eq!(named(&report(&write_font(&scratch, "a.ufo", &glyphs))), ["beside speck"]);
}

#[test]
fn entities_and_lines_can_be_copied_from_markdown() {
    let model = cuspid(&["audit", "data/drawer.step", "--format", "markdown"]);
    assert!(
        model.text().contains("| **`#100`, segment 1**<br>data/drawer.step |"),
        "{}",
        model.text()
    );
    let scratch = Scratch::new();
    let font = write_font(&scratch, "a.ufo", &[("a", OPEN_CORNER)]);
    assert!(cuspid(&["audit", &font, "--format", "markdown"]).text().contains(".glif:2 |"));
}
