//! The command as a plug-in of fontspector, in version 1 of its protocol.
//!
//! fontspector asks for `--metadata` once, and then for `--check ID FILE` on each font. It takes an
//! answer only with status 0, so every failure to audit is a part of the answer.

use std::ffi::OsString;
use std::path::Path;

use serde_json::{Value, json};

use super::{Status, audit::nearest_config, terminal};
use crate::Options;
use crate::audit::fontspector::{Subresult, subresults};
use crate::audit::{Config, Report, audit};
use crate::error::{Error, Result, name_of};

/// All rules are in one check, since a fault that several can see is reported by one of them.
const CHECK: &str = "cuspid/outlines";
const TITLE: &str = "Are the outlines sound, in and between the masters?";
const RATIONALE: &str = "Corners that poke out, holes from reversed contours, specks and masters that \
    do not match show in print, and some show only between the masters of a variable font. Each code \
    is a rule: `cuspid audit --explain CODE` says how to mend it, and \
    `cuspid audit FONT -o report.html` draws it.";

/// `None` if the arguments, which start with the program's name, are no request of fontspector's.
pub(super) fn answer(arguments: &[OsString]) -> Option<Result<Status>> {
    let answer = match arguments.get(1..)? {
        [flag] if flag == "--metadata" => Ok(metadata()),
        [flag, check, files @ ..] if flag == "--check" && !files.is_empty() => match check == CHECK
        {
            true => Ok(check_result(files)),
            false => Err(Error::unknown_name("check", &check.to_string_lossy(), [CHECK])),
        },
        _ => return None,
    };
    Some(answer.and_then(|answer| terminal::print_last(&format!("{answer}\n"), Status::Done)))
}

fn metadata() -> Value {
    json!({
        "api_version": 1,
        "plugin_name": "cuspid",
        "profiles": {"cuspid": {"sections": {"Outlines": [CHECK]}}},
        "checks": [{
            "id": CHECK,
            "title": TITLE,
            "rationale": RATIONALE,
            "proposal": [],
            "applies_to": "TTF",
            "runs_on_collection": false,
            "metadata": {},
            "hotfix_available": false,
            "sourcefix_available": false,
        }],
        "filetypes": {},
    })
}

fn check_result(files: &[OsString]) -> Value {
    let subresults = match audit_files(files) {
        Ok(report) => subresults(&report),
        Err(error) => vec![Subresult::of_problem(&error)],
    };
    json!({
        "check_id": CHECK,
        "check_name": TITLE,
        "check_rationale": RATIONALE,
        "filename": name_of(Path::new(&files[0])),
        "section": null,
        "worst_status": subresults.iter().map(|subresult| subresult.severity).max(),
        "subresults": subresults,
        "hotfix_available": false,
        "sourcefix_available": false,
    })
}

/// fontspector passes no settings on, so they come from the nearest `cuspid.toml`.
fn audit_files(files: &[OsString]) -> Result<Report> {
    let config = nearest_config().map(Config::read).transpose()?.unwrap_or_default();
    audit(files.iter().map(Path::new), &Options::default(), &config)
}
