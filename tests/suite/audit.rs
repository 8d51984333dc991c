//! `cuspid audit` as a whole: statuses, settings, baselines, formats and variable fonts.

use serde_json::{Value, json};

use crate::font_sources::write_ufo;
use crate::support::{Scratch, command, cuspid, native};

const FONT: &str = "data/shapes.otf";

fn findings(arguments: &[&str]) -> Vec<Value> {
    let run = cuspid(&[&["audit", "--format", "json"], arguments].concat());
    assert!(run.status < 2, "{}", run.stderr);
    serde_json::from_str::<Value>(run.text()).unwrap()["findings"].as_array().unwrap().clone()
}

fn rules(arguments: &[&str]) -> Vec<String> {
    let rules =
        findings(arguments).into_iter().map(|finding| finding["rule"].as_str().unwrap().to_owned());
    rules.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn drawing(paths: &[(&str, f64)]) -> String {
    let path = |&(id, x): &(&str, f64)| format!(r#"<path id="{id}" d="M{x} 0c60 40-20 40 40 0"/>"#);
    format!(r#"<svg viewBox="0 0 500 500">{}</svg>"#, paths.iter().map(path).collect::<String>())
}

#[test]
fn the_status_follows_severity_and_unreadable_input() {
    let status = |flags: &[&str]| cuspid(&[&["audit", FONT], flags].concat()).status;
    assert_eq!((status(&[]), status(&["--fail-on", "never"])), (1, 0));
    assert_eq!(status(&["--select", "inflection"]), 0);
    assert_eq!(status(&["--select", "inflection", "--fail-on", "warning"]), 1);
    let partial = cuspid(&["audit", "nowhere.otf", FONT]);
    partial.assert_fails_with("nowhere.otf: No such file");
    assert!(
        partial.text().contains("loop, contour 0, segment 1: error[loop]"),
        "{}",
        partial.text()
    );
    cuspid(&["audit", FONT, "--select", "loops"]).assert_fails_with("choose from loop, cusp");
}

#[test]
fn a_finding_has_the_place_that_scan_gives() {
    let [found] = &findings(&[FONT, "--select", "loop"])[..] else { panic!("one loop") };
    assert_eq!([&found["severity"], &found["file"], &found["item"]], ["error", FONT, "loop"]);
    assert_eq!([&found["contour"], &found["segment"]], [0, 1]);
    assert!(
        (found["x"].as_f64().unwrap() - 200.0).abs() < 1e-9
            && (found["y"].as_f64().unwrap() - 1200.0 / 7.0).abs() < 1e-9
    );
    let [row] = &findings(&["data/shapes.csv", "--select", "loop"])[..] else { panic!("one loop") };
    assert_eq!([&row["item"], &row["segment"], &row["t"]], [&Value::Null, &json!(4), &found["t"]]);
}

#[test]
fn settings_come_from_the_nearest_file_and_then_the_flags() {
    let scratch = Scratch::new();
    scratch.write("icons/a.svg", drawing(&[("keep", 0.0), ("knot.1", 100.0)]));
    scratch.write("old/b.svg", drawing(&[("keep", 0.0)]));
    let settings = "fail-on = 'never'\n[[exceptions]]\nfiles = ['old/*']\n[[exceptions]]\nitems = ['knot.*']\nrules = ['loop']";
    let config = scratch.write("cuspid.toml", settings);
    let output = command(&["audit", ".", &scratch.path("old")])
        .current_dir(scratch.path("icons"))
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(
        output.status.success()
            && text.starts_with(&native("./a.svg: keep,"))
            && text.lines().count() == 2,
        "{text}"
    );

    scratch.write("cuspid.toml", "select = ['loop', 'fold']\nignore = ['fold']");
    assert_eq!(rules(&[FONT, "--config", &config]), ["loop"]);
    assert_eq!(rules(&[FONT, "--config", &config, "--select", "fold"]), ["fold"]);
    scratch.write("cuspid.toml", "select = ['fold']\n[thresholds]\nfold.size = 900");
    assert!(rules(&[FONT, "--config", &config]).is_empty());
    assert_eq!(rules(&[FONT, "--config", &config, "--threshold", "fold.size=1"]), ["fold"]);

    for (text, message) in [
        ("\nselekt = []", "line 2: unknown field `selekt`"),
        ("thresholds.fold.sise = 1", "no threshold is called `fold.sise`"),
    ] {
        scratch.write("cuspid.toml", text);
        cuspid(&["audit", FONT, "--config", &config]).assert_fails_with(message);
    }
}

#[test]
fn a_baseline_hides_only_what_it_has() {
    let scratch = Scratch::new();
    let (input, baseline) =
        (scratch.write("a.svg", drawing(&[("old", 0.0)])), scratch.path("known.json"));
    assert_eq!(cuspid(&["audit", &input, "-o", &baseline]).status, 1);
    assert_eq!(cuspid(&["audit", &input, "--baseline", &baseline]).status, 0);
    // The old path has moved, and a new one has the same fault.
    scratch.write("a.svg", drawing(&[("new", 0.0), ("old", 50.0)]));
    let new = findings(&[&input, "--baseline", &baseline]);
    assert!(new.len() == 1 && new[0]["item"] == "new", "{new:?}");
    cuspid(&["audit", &input, "--baseline", &baseline, "-o", &baseline])
        .assert_fails_with("it is the baseline");
    cuspid(&["audit", &input, "--baseline", &input])
        .assert_fails_with("not an audit's JSON report");
}

#[test]
fn a_baseline_survives_edits_that_move_an_unnamed_element() {
    let scratch = Scratch::new();
    let text = "<svg viewBox='0 0 500 500'>\n<path d='M0 0c60 40-20 40 40 0'/></svg>";
    let (input, baseline) = (scratch.write("a.svg", text), scratch.path("known.json"));
    assert_eq!(cuspid(&["audit", &input, "-o", &baseline]).status, 1);
    scratch.write("a.svg", text.replace('\n', "\n<path d='M90 0c60 40-20 40 40 0'/>\n"));
    let new = findings(&[&input, "--baseline", &baseline]);
    assert!(new.len() == 1 && new[0]["x"].as_f64() > Some(90.0), "{new:?}");
}

#[test]
fn a_baseline_or_exception_that_names_an_archive_covers_its_member() {
    let scratch = Scratch::new();
    let part = [("part.step", std::fs::read("data/shapes.step").unwrap())];
    let input = scratch.write("a.zip", crate::archives::zip(&part));
    let report = cuspid(&["audit", &input, "--format", "json"]);
    let baseline = scratch.write("known.json", report.text().replace("a.zip/part.step", "a.zip"));
    assert_eq!((report.status, cuspid(&["audit", &input, "--baseline", &baseline]).status), (1, 0));
    let config = scratch.write("cuspid.toml", "[[exceptions]]\nfiles = ['a.zip']");
    assert_eq!(cuspid(&["audit", &input, "--config", &config]).status, 0);
}

#[test]
fn settings_in_a_legacy_code_page_are_read_with_a_warning() {
    let scratch = Scratch::new();
    let input = scratch.write("a.svg", drawing(&[("café", 0.0)]));
    let config = scratch.write("cuspid.toml", b"[[exceptions]]\nitems = ['caf\xe9']");
    cuspid(&["audit", &input, "--config", &config]).assert_warns("save it as UTF-8");
}

#[test]
fn an_exception_applies_however_the_path_is_spelled() {
    let scratch = Scratch::new();
    scratch.write("old/a.svg", drawing(&[("knot", 0.0)]));
    scratch.write("new/b.svg", drawing(&[]));
    scratch.write("cuspid.toml", "[[exceptions]]\nfiles = ['old/*']");
    for arguments in [&["audit", "../old"][..], &["audit", "..", "--config", "../cuspid.toml"]] {
        let output = command(arguments).current_dir(scratch.path("new")).output().unwrap();
        assert!(output.status.success(), "{arguments:?}");
    }
}

#[test]
fn names_cannot_start_a_command_of_a_ci_runner() {
    let scratch = Scratch::new();
    let text =
        drawing(&[("##[warning]a ##vso[task.complete]", 0.0)]).replace(r#" 0"/>"#, r#" 0X"/>"#);
    scratch.write(if cfg!(windows) { "a.svg" } else { " ::error::a.svg" }, text);
    let name = std::fs::read_dir(scratch.root()).unwrap().next().unwrap().unwrap().file_name();
    for format in ["github", "text", "json", "html"] {
        let mut audit = command(&["audit", "--format", format]);
        let output = audit.arg(&name).current_dir(scratch.root()).output().unwrap();
        let log = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(log.matches("warning]a").count() >= 2, "{log}");
        assert!(!log.contains("##[") && !log.contains("##vso["), "{format}");
        assert!(!log.lines().any(|line| line.trim_start().starts_with("::error::")), "{format}");
    }
}

#[test]
fn names_cannot_start_an_annotation_or_steer_a_terminal() {
    let scratch = Scratch::new();
    let input = scratch.write("a,b.svg", drawing(&[("x&#10;::error::100%\u{9b}", 0.0)]));
    let github = cuspid(&["audit", &input, "--format", "github"]);
    let line = github.text().lines().next().unwrap();
    assert!(
        line.starts_with("::error file=")
            && line.contains("a%2Cb.svg,line=1,title=cuspid loop::x%0A::error::100%25"),
        "{line}"
    );
    for format in ["github", "text", "json"] {
        let run = cuspid(&["audit", &input, "--format", format]);
        assert!(!run.text().contains('\u{9b}') && !run.text().contains("\n::"), "{format}");
    }
}

#[test]
fn thresholds_scale_with_the_drawing_after_transforms() {
    let scratch = Scratch::new();
    let folded = |scale: f64| {
        let text = format!(
            r#"<svg viewBox="0 0 1000 1000"><path transform="scale({scale})" d="M0 0Q600 0 400 0"/></svg>"#
        );
        findings(&[&scratch.write("a.svg", text), "--select", "fold"])
    };
    let half = &folded(0.5)[0];
    assert_eq!([half["x"].as_f64(), half["size"].as_f64()], [Some(450.0), Some(25.0)]);
    assert!(folded(1e-4).is_empty());
}

#[test]
fn a_variable_fault_is_reported_once_with_its_locations() {
    for font in ["tests/fixtures/between.ttf", "tests/fixtures/between.otf"] {
        let [always, between] = &findings(&[font, "--select", "fold"])[..] else {
            panic!("{font}")
        };
        assert_eq!(
            always["locations"],
            json!(["wght=100", "wght=900", "wght=500", "wght=300", "wght=700"])
        );
        assert_eq!(
            (&between["locations"], &between["masters_clean"]),
            (&json!(["wght=500"]), &json!(true))
        );
        assert_eq!(always["masters_clean"], false);
        let chosen = findings(&[font, "--select", "fold", "--location", "wght=500"]);
        assert!(
            chosen.len() == 2 && chosen.iter().all(|finding| finding["masters_clean"] == false)
        );
    }
}

#[test]
fn a_designspace_is_checked_between_its_masters_and_its_sources_only_once() {
    let scratch = Scratch::new();
    for (name, lift) in [("light.ufo", 200), ("bold.ufo", -200)] {
        let between = format!("0 0 move, 600 {lift}, 400 0 qcurve");
        write_ufo(
            &scratch,
            name,
            &[("always", "0 0 move, 600 0, 400 0 qcurve"), ("between", &between)],
        );
    }
    let source = |name: &str, at: u32| {
        format!(
            "<source filename='{name}.ufo' name='{name}'><location><dimension name='w' xvalue='{at}'/></location></source>"
        )
    };
    let axes = "<axes><axis name='w' tag='wght' minimum='100' default='100' maximum='900'/></axes>";
    scratch.write(
        "a.designspace",
        format!(
            "<designspace format='5.0'>{axes}<sources>{}{}</sources></designspace>",
            source("light", 100),
            source("bold", 900)
        ),
    );
    let run = cuspid(&["audit", scratch.root(), "--select", "fold"]);
    let [always, between, _] = run.text().lines().collect::<Vec<_>>()[..] else {
        panic!("{}", run.text())
    };
    assert!(always.ends_with("wght=500 and 2 more"), "{always}");
    assert!(between.ends_with("in wght=500 (every master is clean)"), "{between}");
}

#[test]
fn explain_prints_each_rules_page() {
    for rule in cuspid::audit::Rule::ALL {
        let page = std::fs::read_to_string(format!("docs/rules/{rule}.md")).unwrap();
        let units = std::fs::read_to_string("docs/rules/units.md").unwrap();
        let names_its_units = rule.name() == "crossing" || page.contains("VDA 4955");
        let expected = if names_its_units { page } else { format!("{page}\n{units}") };
        assert_eq!(cuspid(&["audit", "--explain", rule.name()]).text(), expected);
    }
}

#[test]
fn one_audit_writes_several_reports() {
    let scratch = Scratch::new();
    let [page, summary] = ["a.html", "a.md"].map(|name| scratch.path(name));
    let run = cuspid(&["audit", "data/letters.ttf", "--also", &page, "--also", &summary]);
    let alone = |format| cuspid(&["audit", "data/letters.ttf", "--format", format]).stdout;
    assert_eq!((run.status, run.stdout), (1, alone("text")));
    assert!(std::fs::read(page).unwrap() == alone("html"));
    assert_eq!(std::fs::read(summary).unwrap(), alone("markdown"));

    let known = scratch.write("known.json", alone("json"));
    cuspid(&["audit", "data/letters.ttf", "--baseline", &known, "--also", &known])
        .assert_fails_with("it is the baseline, so it cannot be the output");
    cuspid(&["audit", "data/letters.ttf", "--also", "a.pdf"]).assert_fails_with("name the report");
}
