//! The command as fontspector calls it.

use serde_json::{Value, json};

use crate::support::{Scratch, command, cuspid};

const CHECK: &str = "cuspid/outlines";

/// fontspector takes an answer only with status 0.
fn answer_in(folder: &str, arguments: &[&str]) -> Value {
    let output = command(arguments).current_dir(folder).output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn check(font: &str) -> Value {
    answer_in(".", &["--check", CHECK, font])
}

fn outcomes(result: &Value) -> Vec<String> {
    let outcome = |it: &Value| format!("{} {}", it["severity"], it["code"]).replace('"', "");
    result["subresults"].as_array().unwrap().iter().map(outcome).collect()
}

/// A folder with the sample font, and these settings.
fn project(settings: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("letters.ttf", std::fs::read("data/letters.ttf").unwrap());
    scratch.write("cuspid.toml", settings);
    scratch
}

#[test]
fn the_profile_names_the_check() {
    let metadata = answer_in(".", &["--metadata"]);
    assert_eq!(metadata["api_version"], 1);
    assert_eq!(metadata["checks"][0]["id"], CHECK);
    assert_eq!(metadata["profiles"]["cuspid"]["sections"]["Outlines"], json!([CHECK]));
    cuspid(&["--check", "other", "data/letters.ttf"]).assert_fails_with("no check is called");
}

#[test]
fn a_fault_has_its_glyph_position_and_location() {
    let result = check("data/letters.ttf");
    assert_eq!(result["worst_status"], "FAIL");
    assert_eq!(
        outcomes(&result),
        ["FAIL contour-order", "FAIL start-point", "FAIL direction", "FAIL inside-out"]
    );
    // The bold stem ends at x = 250, and the top of its crossbar is at y = 398.
    let hole = &result["subresults"][2]["metadata"][0]["GlyphProblem"];
    assert_eq!((&hole["glyph_name"], &hole["glyph_id"]), (&json!("Eth"), &json!(6)));
    let [x, y] = [0, 1].map(|axis| hole["position"][axis].as_f64().unwrap());
    assert!((x - 250.0).hypot(y - 398.0) < 1e-9, "{hole}");
    assert_eq!(hole["userspace_location"], json!({"wght": 800.0}));
}

#[test]
fn a_static_font_has_no_location() {
    let result = check("data/shapes.otf");
    let problem = &result["subresults"][0]["metadata"][0]["GlyphProblem"];
    assert_eq!(problem["glyph_name"], "loop");
    assert!(problem["userspace_location"].is_null());
}

#[test]
fn the_nearest_settings_apply() {
    let scratch = project("[[exceptions]]\nitems = ['N', 'O', 'Eth', 'exclam']");
    let result = answer_in(scratch.root(), &["--check", CHECK, "letters.ttf"]);
    assert_eq!(
        (outcomes(&result), &result["worst_status"]),
        (vec!["PASS clean".into()], &json!("PASS"))
    );
}

#[test]
fn what_was_not_read_never_passes() {
    let scratch = project("select = ['no-such-rule']");
    let cut = scratch.write("cut.ttf", &std::fs::read("data/letters.ttf").unwrap()[..90]);
    let with_bad_settings = answer_in(scratch.root(), &["--check", CHECK, "letters.ttf"]);
    for result in [check(&cut), check("missing.ttf"), with_bad_settings] {
        assert_eq!(result["worst_status"], "ERROR");
        assert_eq!(outcomes(&result)[0], "ERROR unreadable");
    }
}

#[test]
fn markdown_in_a_name_stays_text() {
    let message = check("[a](b)_c_.ttf")["subresults"][0]["message"].clone();
    assert!(message.as_str().unwrap().starts_with(r"\[a\](b)\_c\_.ttf"), "{message}");
}
