//! Keeps a command's output from destroying what the command reads.

use std::path::Path;

use same_file::Handle;

use crate::error::{Error, Result};
use crate::read::InputLocation;
use crate::scan::entry::Entry;
use crate::scan::plan::Plan;
use crate::write::is_standard_output;

/// The regular file at `path`. Opening a pipe to compare it could wait for ever.
fn handle(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

/// Refuses an output that is an input, or one of `settings`: their paths, each with what it is.
pub(super) fn protect(plan: &mut Plan, output: &Path, settings: &[(&Path, &str)]) -> Result<()> {
    let is_printed = is_standard_output(output);
    let found = if is_printed { Handle::stdout().ok() } else { handle(output) };
    let Some(file) = found else { return Ok(()) };
    let Some(size) = file.as_file().metadata().ok().filter(|m| m.is_file()).map(|m| m.len()) else {
        return Ok(());
    };
    let is_output = |place: &InputLocation| match place {
        InputLocation::Path(path) => handle(path).as_ref() == Some(&file),
        InputLocation::StandardInput => Handle::stdin().is_ok_and(|input| input == file),
        _ => false,
    };
    // Sizes are compared first, which spares opening every input.
    let is_entry =
        |entry: &Entry| (entry.bytes == size || entry.format.is_none()) && is_output(&entry.place);
    if is_printed && size == 0 {
        // The shell has just made it, in a folder that is walked.
        plan.entries.retain(|entry| !entry.as_ref().is_ok_and(|e| e.walked && is_entry(e)));
    }
    let refusal = |what: &str| {
        Err(Error::usage(format!("it is {what}, so it cannot be the output")).in_path(output))
    };
    if plan.inputs().any(|entry| is_entry(entry) && !entry.is_passed_over(&plan.reading))
        || plan.other_places.iter().any(is_output)
        || is_in_a_font_source(plan, output)
    {
        return refusal("an input");
    }
    let setting = settings.iter().find(|(path, _)| handle(path).as_ref() == Some(&file));
    setting.map_or(Ok(()), |(_, what)| refusal(what))
}

/// Whether it is one of the files of an input that is a folder, or that such an input names.
fn is_in_a_font_source(plan: &Plan, output: &Path) -> bool {
    let extension = output.extension().unwrap_or_default();
    let Ok(output) = output.canonicalize() else { return false };
    ["glif", "glyph", "plist", "ufoz"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        && plan
            .inputs()
            .flat_map(|entry| entry.identity().into_iter().chain(entry.included()))
            .any(|source| output.starts_with(source))
}
