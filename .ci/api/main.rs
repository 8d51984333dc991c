//! Holds the crate in the current folder to the released API.
//!
//! `check` fails if the crate has lost a line of `released.txt`, and `record` rewrites that file.
//! A line is a feature and one fact that code using that feature may rely on.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::{env, fs};

use serde_json::Value;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/released.txt");
const AMENDMENTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/amendments.txt");
const RUSTDOC: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/rustdoc");

/// Each feature, after those that it turns on. A fact is listed under the first that has it.
const FEATURES: [(&str, &[&str]); 6] = [
    ("none", &[]),
    ("arrow", &["none"]),
    ("explain", &["none"]),
    ("scan", &["none", "arrow"]),
    ("audit", &["none", "arrow", "scan"]),
    ("cli", &["none", "arrow", "explain", "scan", "audit"]),
];

/// Stable code cannot name these, and they come and go with the toolchain.
const UNSTABLE_TRAITS: [&str; 2] = ["core::marker::Freeze", "core::marker::UnsafeUnpin"];

fn main() -> Result<ExitCode> {
    match env::args().nth(1).as_deref() {
        Some("check") => check(),
        Some("record") => record().map(|()| ExitCode::SUCCESS),
        _ => Err("expected `check` or `record`".into()),
    }
}

fn check() -> Result<ExitCode> {
    let released = amended_release()?;
    let mut lost = BTreeSet::new();
    for (feature, implied) in FEATURES {
        let facts = facts(feature)?;
        for line in &released {
            let (listed_under, fact) = line.split_once(": ").ok_or("a line names no feature")?;
            let is_promised = listed_under == feature || implied.contains(&listed_under);
            if is_promised && !facts.contains(fact) && lost.insert(line) {
                println!("removed or changed with the feature `{feature}`: {fact}");
            }
        }
    }
    println!("{} of {} released facts are lost", lost.len(), released.len());
    Ok(if lost.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn amended_release() -> Result<BTreeSet<String>> {
    let mut lines: BTreeSet<_> = fs::read_to_string(RELEASED)?.lines().map(String::from).collect();
    for amendment in fs::read_to_string(AMENDMENTS)?.lines() {
        let applies = match amendment.split_at_checked(2) {
            Some(("- ", line)) => lines.remove(line),
            Some(("+ ", line)) => lines.insert(line.to_owned()),
            _ => amendment.is_empty() || amendment.starts_with('#'),
        };
        if !applies {
            return Err(format!("this amendment does not fit the release: {amendment}").into());
        }
    }
    Ok(lines)
}

fn record() -> Result<()> {
    let mut by_feature = BTreeMap::<&str, BTreeSet<String>>::new();
    let mut text = String::new();
    for (feature, implied) in FEATURES {
        let facts = facts(feature)?;
        let is_new = |fact: &&String| implied.iter().all(|&it| !by_feature[it].contains(*fact));
        text.extend(facts.iter().filter(is_new).map(|fact| format!("{feature}: {fact}\n")));
        by_feature.insert(feature, facts);
    }
    Ok(fs::write(RELEASED, text)?)
}

/// Every public item by its public path, without the names of parameters. Blanket impls are left
/// out, because they come and go with dependencies.
fn facts(feature: &str) -> Result<BTreeSet<String>> {
    let path = rustdoc_json(feature)?;
    let json: Value = serde_json::from_slice(&fs::read(&path)?)?;
    let api = public_api::Builder::from_rustdoc_json(path).omit_blanket_impls(true).build()?;
    let public_ids: BTreeSet<_> = api.items().map(|item| item.id().0.to_string()).collect();
    let private_paths = private_paths(&json["paths"], &public_ids);
    let mut facts = BTreeSet::new();
    for item in api.items() {
        // A method may move to an impl block that elides the lifetime, or to one that names it.
        let mut fact = item.to_string().replace("<'_>::", "<'a>::");
        // Users cannot tell a private field of a tuple from a named one.
        fact.truncate(fact.trim_end_matches("(_)").len());
        for (path, name) in &private_paths {
            fact = fact.replace(path, name);
        }
        if let Some(members) = closed_members(&json["index"], &item.id().0.to_string()) {
            facts.insert(format!("{fact} has only {{{}}}", members.join(", ")));
        }
        if is_promise(&fact) {
            facts.insert(fact);
        }
    }
    Ok(facts)
}

/// Nobody relies on how methods are grouped into impl blocks, or on a type lacking a trait.
fn is_promise(fact: &str) -> bool {
    let is_idle_impl = fact.starts_with("impl") && (!fact.contains(" for ") || fact.contains(" !"));
    !is_idle_impl && !UNSTABLE_TRAITS.iter().any(|name| fact.contains(name))
}

/// The paths and names of the traits that users cannot name, such as one that seals another.
fn private_paths(paths: &Value, public_ids: &BTreeSet<String>) -> Vec<(String, String)> {
    let is_private_trait = |(id, summary): &(&String, &Value)| {
        summary["crate_id"] == 0 && summary["kind"] == "trait" && !public_ids.contains(*id)
    };
    let path_and_name = |(_, summary): (&String, &Value)| {
        let parts: Vec<String> = serde_json::from_value(summary["path"].clone()).ok()?;
        Some((parts.join("::"), parts.last()?.clone()))
    };
    let summaries = paths.as_object().into_iter().flatten();
    summaries.filter(is_private_trait).filter_map(path_and_name).collect()
}

/// The members of an item that cannot gain any: users may match on, build or implement all of it.
/// `public-api` lists members one by one, so to it a new one is a harmless addition.
fn closed_members<'a>(index: &'a Value, id: &str) -> Option<Vec<&'a str>> {
    let item = &index[id];
    if item["attrs"].as_array()?.iter().any(|attribute| attribute == "non_exhaustive") {
        return None;
    }
    let (kind, inner) = item["inner"].as_object()?.iter().next()?;
    let members = match kind.as_str() {
        "enum" => &inner["variants"],
        "trait" => &inner["items"],
        "struct" | "variant" => fields(&inner["kind"])?,
        _ => return None,
    };
    let members = members.as_array()?.iter().map(|id| &index[id.to_string()]);
    let required = members.filter(|member| member["inner"]["function"]["has_body"] != true);
    // A private field of a tuple has no name here, and leaves the struct free to grow.
    let mut names: Vec<_> =
        required.map(|member| member["name"].as_str()).collect::<Option<_>>()?;
    names.sort_unstable();
    Some(names)
}

/// The ids of the fields, unless a named one is private.
fn fields(kind: &Value) -> Option<&Value> {
    let (form, fields) = kind.as_object()?.iter().next()?;
    match form.as_str() {
        "tuple" => Some(fields),
        _ => (fields["has_stripped_fields"] == false).then(|| &fields["fields"]),
    }
}

fn rustdoc_json(feature: &str) -> Result<PathBuf> {
    let target = PathBuf::from(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()));
    let path = target.join("doc/cuspid.json");
    // Cargo may skip a run that it has made before, and another feature's file must not stand in.
    if path.exists() {
        fs::remove_file(&path)?;
    }
    let status = Command::new("cargo")
        .args(["rustdoc", "--quiet", "--locked", "--lib", "--no-default-features"])
        .args(["--features", if feature == "none" { "" } else { feature }])
        .args(["--", "-Zunstable-options", "--output-format=json", "--cap-lints=allow"])
        .env("RUSTDOC", RUSTDOC)
        .status()?;
    if status.success() { Ok(path) } else { Err(format!("rustdoc failed on `{feature}`").into()) }
}
