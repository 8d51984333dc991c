//! The script of the GitHub Action, run as a runner would run it.

use std::fs::read_to_string;
use std::process::Command;

use crate::support::{Scratch, cuspid};

const LOOP: &str = "M0 0c600 400 -200 400 400 0";
const SPIKE: &str = "M0 0H300V700V500H0Z";

struct Step {
    log: String,
    summary: String,
    outputs: String,
}

impl Step {
    fn run(workspace: &Scratch, inputs: &[(&str, &str)]) -> Self {
        let runner = Scratch::new();
        let [summary, outputs] = ["summary", "outputs"].map(|name| runner.write(name, ""));
        let output = Command::new("bash")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/action/audit.sh"))
            .current_dir(workspace.root())
            .env("CUSPID", env!("CARGO_BIN_EXE_cuspid"))
            .envs([("GITHUB_STEP_SUMMARY", &summary), ("GITHUB_OUTPUT", &outputs)])
            .env("RUNNER_TEMP", workspace.write(".temp/.keep", "").trim_end_matches(".keep"))
            .envs(inputs.iter().map(|(name, value)| (format!("INPUT_{name}"), value)))
            .output()
            .unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        let [summary, outputs] = [summary, outputs].map(|path| read_to_string(path).unwrap());
        Self { log: String::from_utf8(output.stdout).unwrap(), summary, outputs }
    }

    fn output(&self, name: &str) -> Option<&str> {
        self.outputs.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix('='))
    }

    fn annotations(&self, severity: &str) -> Vec<&str> {
        self.log.lines().filter(|line| line.starts_with(&format!("::{severity} "))).collect()
    }
}

/// Each path has its own line, from line 2 on.
fn drawing(paths: &[&str]) -> String {
    let lines: String = paths.iter().map(|path| format!("<path d='{path}'/>\n")).collect();
    format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 999 999'>\n{lines}</svg>")
}

#[test]
fn a_fault_is_annotated_on_its_line_summed_up_and_drawn() {
    let workspace = Scratch::new();
    workspace.write("icons/a.svg", drawing(&["M0 0H9V9Z", LOOP]));
    let step = Step::run(&workspace, &[]);
    let [error] = step.annotations("error")[..] else { panic!("{}", step.log) };
    assert!(error.starts_with("::error file=icons/a.svg,line=3,title=cuspid loop::"), "{error}");
    assert!(step.summary.starts_with("## cuspid audit") && step.summary.contains("`loop`"));
    assert!(read_to_string(step.output("page").unwrap()).unwrap().contains(r#""focus":"#));
    assert_eq!(step.output("status"), Some("1"));
}

#[test]
fn annotations_keep_within_the_caps_and_the_rest_is_counted() {
    let workspace = Scratch::new();
    workspace.write("a.svg", drawing(&[[LOOP; 12], [SPIKE; 12]].concat()));
    let step = Step::run(&workspace, &[("PATHS", "a.svg")]);
    assert_eq!((step.annotations("error").len(), step.annotations("warning").len()), (10, 10));
    assert!(step.log.contains("Findings without an annotation: 4."), "{}", step.log);

    // A failure to read takes one of the ten.
    let step = Step::run(&workspace, &[("PATHS", "a.svg\nmissing.svg")]);
    assert_eq!((step.annotations("error").len(), step.output("status")), (10, Some("2")));
    assert!(step.annotations("error")[0].contains("could not be read"));
    assert!(step.log.contains("missing.svg") && step.summary.contains("missing.svg"));
}

#[test]
fn paths_may_have_spaces_brackets_and_patterns() {
    let workspace = Scratch::new();
    for name in ["my icons/a.svg", "my icons/b.svg", "F[wght].svg", "Fw.svg", "-c.svg"] {
        workspace.write(name, drawing(&[LOOP]));
    }
    let step = Step::run(&workspace, &[("PATHS", "  my icons/*.svg \r\n\nF[wght].svg\n-c.svg\n")]);
    let file = |line: &str| line.split(['=', ',']).nth(1).unwrap().to_owned();
    let files: Vec<_> = step.annotations("error").into_iter().map(file).collect();
    assert_eq!(files, ["my icons/a.svg", "my icons/b.svg", "F[wght].svg", "-c.svg"]);
}

#[test]
fn a_baseline_and_the_settings_decide_the_status() {
    let workspace = Scratch::new();
    let icon = workspace.write("a.svg", drawing(&[LOOP]));
    cuspid(&["audit", &icon, "-o", &workspace.path("known.json")]);
    workspace.write("a.svg", drawing(&[LOOP, SPIKE]));
    workspace.write("lax.toml", "fail-on = 'never'");
    for (inputs, status, errors, warnings) in [
        (&[("BASELINE", "known.json")][..], "0", 0, 1),
        (&[("BASELINE", "known.json"), ("FAIL_ON", "warning")], "1", 0, 1),
        (&[("SELECT", "cusp, spike\nfold\n")], "0", 0, 1),
        (&[("IGNORE", "spike")], "1", 1, 0),
        (&[("CONFIG", "lax.toml")], "0", 1, 1),
    ] {
        let step = Step::run(&workspace, &[inputs, &[("PATHS", &icon)]].concat());
        let counts = ["error", "warning"].map(|severity| step.annotations(severity).len());
        assert_eq!(
            (step.output("status"), counts),
            (Some(status), [errors, warnings]),
            "{inputs:?}"
        );
    }
}

#[test]
fn a_wrong_input_fails_and_is_never_run() {
    let workspace = Scratch::new();
    let inputs = [("PATHS", "$(touch ran)"), ("FAIL_ON", "x\n::warning ::y")];
    let step = Step::run(&workspace, &inputs);
    assert_eq!((step.output("status"), step.output("page")), (Some("2"), None));
    let token = step.log.lines().next().unwrap().strip_prefix("::stop-commands::").unwrap();
    let (_, obeyed) = step.log.split_once(&format!("\n::{token}::\n")).unwrap();
    assert!(obeyed.starts_with("::error title=cuspid::") && !obeyed.contains("::warning"));
    assert!(!std::fs::exists(workspace.path("ran")).unwrap());
}
