//! The manual's commands print what it shows, and its links lead somewhere.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

use crate::support::{Scratch, command};

fn pages() -> Vec<PathBuf> {
    let files = ["docs", "docs/rules"].into_iter().flat_map(|it| std::fs::read_dir(it).unwrap());
    let paths = files.map(|file| file.unwrap().path()).chain(["README.md".into()]);
    paths.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

/// As GitHub makes them of the headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let kept = heading.chars().filter(|&c| c.is_alphanumeric() || "-_ ".contains(c));
        kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
    };
    let text = read_to_string(page).unwrap();
    let prose = text.split("```").step_by(2).flat_map(str::lines);
    prose.filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_to_one_heading() {
    let mut count = 0;
    for page in pages() {
        for rest in read_to_string(&page).unwrap().split("](").skip(1) {
            let link = &rest[..rest.find(')').unwrap()];
            if link.contains("://") {
                continue;
            }
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{page:?} links to {link}");
            let headings = || anchors(&target).iter().filter(|it| *it == anchor).count();
            assert!(anchor.is_empty() || headings() == 1, "{page:?} links to {link}");
            count += 1;
        }
    }
    assert!(count > 100);
}

#[test]
fn the_transcripts_are_current() {
    let scratch = Scratch::new();
    for sample in std::fs::read_dir("data").unwrap().map(Result::unwrap) {
        let name = format!("data/{}", sample.file_name().display());
        scratch.write(&name, std::fs::read(sample.path()).unwrap());
    }
    let mut count = 0;
    for page in pages() {
        for rest in read_to_string(&page).unwrap().split("```console\n$ cuspid ").skip(1) {
            let (line, shown) = rest[..rest.find("```").unwrap()].split_once('\n').unwrap();
            let arguments: Vec<_> = line.split(' ').collect();
            let printed = command(&arguments).current_dir(scratch.root()).output().unwrap().stdout;
            assert_eq!(String::from_utf8(printed).unwrap(), shown, "{page:?}: {line}");
            count += 1;
        }
    }
    assert!(count >= 2);
}
