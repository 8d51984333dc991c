//! Compressed files, and the members of zip and tar archives.

use std::io::{Cursor, Write};

use flate2::Compression;
use zip::CompressionMethod;

use crate::support::{
    POINTS, Scratch, assert_survives_damage, cuspid, cuspid_fed, native, scan, try_scan,
};

type Files<'a> = [(&'a str, Vec<u8>)];

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).unwrap()
}

fn zip_with(files: &Files, method: CompressionMethod) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let options = zip::write::SimpleFileOptions::default().compression_method(method);
        archive.start_file(*name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn zip(files: &Files) -> Vec<u8> {
    zip_with(files, CompressionMethod::Deflated)
}

pub fn tar(files: &Files) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        archive.append_data(&mut header, name, &bytes[..]).unwrap();
    }
    archive.into_inner().unwrap()
}

/// A table whose rows start at x = `first` and count up.
fn rows(first: usize, count: usize) -> Vec<u8> {
    let rows: String = (first..first + count).map(|x| format!("\n{x},0,6,4,-2,4,4,0")).collect();
    (POINTS.join(",") + &rows).into_bytes()
}

/// One sample of each family of formats.
fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let names =
        ["shapes.arrow", "shapes.csv", "shapes.dxf", "shapes.otf", "shapes.step", "shapes.svg"];
    let mut samples =
        names.map(|name| (name, std::fs::read(format!("data/{name}")).unwrap())).to_vec();
    for name in ["scan.jsonl", "scan.parquet"] {
        samples.push((name, std::fs::read(format!("tests/fixtures/format-1/{name}")).unwrap()));
    }
    samples
}

#[test]
fn gzip_and_zstd_go_around_any_format() {
    let scratch = Scratch::new();
    for (name, bytes) in samples() {
        let expected = scan(&[&scratch.write(name, &bytes)]).points();
        assert!(!expected.is_empty(), "{name}");
        let (front, back) = bytes.split_at(bytes.len() / 2);
        for (extension, packed) in [
            ("gz", gzip(&bytes)),
            ("zst", zstd(&bytes)),
            ("gz.zst", zstd(&gzip(&bytes))),
            ("gz", [gzip(front), gzip(back), vec![0; 700], b"\n".to_vec()].concat()),
            ("zst", [zstd(front), zstd(back)].concat()),
        ] {
            let path = scratch.write(&format!("{name}.{extension}"), &packed);
            let table = scan(&[&path]);
            assert_eq!((table.points(), &table.texts("file")[0]), (expected.clone(), &path));
            let piped = cuspid_fed(&["scan", "-", "-o-", "--columns", "points"], &packed);
            assert_eq!(piped.table().points(), expected, "{path} on a pipe");
        }
    }
}

#[test]
fn an_archive_gives_what_its_folder_gives() {
    let scratch = Scratch::new();
    let long = format!("{}/é.csv", "deep/".repeat(30) + "down");
    let mut files = samples();
    files.extend([
        (&*long, rows(0, 3)),
        ("notes.md", b"no curves".to_vec()),
        ("packed/a.csv.gz", gzip(&rows(10, 2))),
        (".git/objects/a.csv", rows(20, 1)),
        ("_staging/a.csv", rows(30, 1)),
    ]);
    files.sort();
    files.iter().for_each(|(name, bytes)| drop(scratch.write(&format!("folder/{name}"), bytes)));
    let folder = scratch.path("folder");
    let expected = try_scan(&[&folder]);
    assert!(expected.stderr.contains("in 10 files; 1 other file passed over; 2 hidden"));
    for (name, bytes) in [
        ("a.zip", zip(&files)),
        ("stored.zip", zip_with(&files, CompressionMethod::Stored)),
        ("a.zip.gz", gzip(&zip(&files))),
        ("a.tar", tar(&files)),
        ("a.tgz", gzip(&tar(&files))),
        ("a.tar.zst", zstd(&tar(&files))),
    ] {
        let path = scratch.write(name, &bytes);
        let piped = cuspid_fed(&["scan", "-", "-o-", "--columns", "source,class,points"], &bytes);
        for (run, root) in [(try_scan(&[&path]), &*path), (piped, "-")] {
            let names = expected.table().texts("file").into_iter();
            let names: Vec<_> = names
                .map(|file| root.to_owned() + &file[folder.len()..].replace('\\', "/"))
                .collect();
            assert_eq!((run.status, &run.stderr), (0, &expected.stderr), "{name}");
            assert_eq!(run.table().texts("file"), names, "{name}");
            assert_eq!(run.table().points(), expected.table().points(), "{name}");
        }
    }
}

#[test]
fn font_sources_in_an_archive_are_read_whole() {
    let scratch = Scratch::new();
    crate::font_sources::write_family(&scratch);
    let walk = walkdir::WalkDir::new(scratch.root()).sort_by_file_name().into_iter().flatten();
    let paths: Vec<_> = walk.filter(|e| e.path().is_file()).map(|e| e.into_path()).collect();
    let inner = |path: &std::path::Path| {
        format!("fonts/{}", path.strip_prefix(scratch.root()).unwrap().to_str().unwrap())
    };
    let names: Vec<_> = paths.iter().map(|path| inner(path)).collect();
    let files: Vec<_> =
        names.iter().zip(&paths).map(|(n, p)| (&**n, std::fs::read(p).unwrap())).collect();
    let other = Scratch::new();
    for archive in [other.write("a.zip", zip(&files)), other.write("a.tgz", gzip(&tar(&files)))] {
        for arguments in [
            &["scan", "-o-", "--format=csv", "--columns=source,points"][..],
            &["scan", "-o-", "--format=csv", "--columns=source,points", "--instances"],
            &["audit", "--select=retracted-handle", "--threshold=retracted-handle.length=1e9"],
        ] {
            let [expected, found] =
                [scratch.root(), &archive].map(|input| cuspid(&[arguments, &[input]].concat()));
            assert!(expected.text().lines().count() > 3, "{}", expected.stderr);
            let expected_text =
                expected.text().replace(scratch.root(), &format!("{archive}/fonts"));
            assert_eq!(
                (found.status, native(found.text())),
                (expected.status, native(&expected_text))
            );
        }
    }
}

#[test]
fn members_keep_their_order_through_nesting_and_threads() {
    let scratch = Scratch::new();
    // The large member is streamed, and the small ones after it must wait.
    let sizes = [1, 200_000, 2].into_iter().chain([3; 150]);
    let starts = sizes.scan(0, |next, size| Some((std::mem::replace(next, *next + size), size)));
    let tables: Vec<_> = starts.map(|(at, size)| (format!("{at}.csv"), rows(at, size))).collect();
    let files: Vec<_> = tables.iter().map(|(name, bytes)| (&**name, bytes.clone())).collect();
    let inner = [("a.tar.gz", gzip(&tar(&files[..50]))), ("b.zip", zip(&files[50..]))];
    let path = scratch.write("all.tar.zst", zstd(&tar(&inner)));
    for threads in ["1", "3"] {
        let table = scan(&[&path, "--threads", threads]);
        assert!(table.numbers("x0").into_iter().eq((0..200_453).map(|x| Some(f64::from(x)))));
        assert_eq!(table.texts("file")[200_452], format!("{path}/b.zip/200450.csv"));
    }
}

#[test]
fn a_bad_member_costs_only_itself() {
    let scratch = Scratch::new();
    let files = [("a.csv", rows(1, 1)), ("b.csv", rows(7777, 1)), ("c.csv", rows(3, 1))];
    let mut changed = zip_with(&files, CompressionMethod::Stored);
    let at = changed.windows(4).position(|bytes| bytes == b"7777").unwrap();
    changed[at] = b'1';
    let run = try_scan(&[&scratch.write("a.zip", changed)]);
    run.assert_fails_with("a.zip/b.csv: it is damaged: its checksum");
    assert_eq!(run.table().numbers("x0"), [Some(1.0), Some(3.0)]);

    let run = try_scan(&[&scratch.write("a.tar", &tar(&files)[..2048 + 100])]);
    run.assert_fails_with("a.tar: the tar archive is damaged at byte 2048");
    assert_eq!(run.table().numbers("x0"), [Some(1.0), Some(7777.0)]);
    try_scan(&[&scratch.write("a.tar", &tar(&files)[..2048])]).assert_fails_with("cut short");

    let mut packed = gzip(&tar(&files));
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    try_scan(&[&scratch.write("a.tgz", packed)]).assert_fails_with("its gzip data is damaged");

    let run = try_scan(&[&scratch.write("a.tar", tar(&[files[0].clone(), ("a.csv", rows(5, 1))]))]);
    run.assert_warns("a.tar/a.csv: a later member of the same name");
    assert_eq!(run.table().numbers("x0"), [Some(5.0)]);
}

#[test]
fn a_walk_enters_only_what_is_named_as_an_archive() {
    let scratch = Scratch::new();
    let archive = zip(&[("a.csv", rows(0, 1))]);
    let document = scratch.write("letter.docx", &archive);
    scratch.write("data.zip", &archive);
    scratch.write("server.log.gz", &gzip(b"a log that is cut short")[..15]);
    assert_eq!(scan(&[scratch.root()]).texts("file"), [scratch.path("data.zip") + "/a.csv"]);
    assert_eq!(scan(&[&document]).texts("file"), [format!("{document}/a.csv")]);
    let xz = b"\xfd7zXZ\0\0\x04".to_vec();
    for (name, bytes, cause) in [
        ("part.step.xz", xz.clone(), "it is packed with xz"),
        ("fonts.tar.xz", xz, "it is packed with xz"),
        ("part-0.gz", gzip(&rows(0, 9))[..20].to_vec(), "its gzip data is damaged"),
    ] {
        scratch.write(name, bytes);
        cuspid(&["audit", scratch.root()]).assert_fails_with(&format!("{name}: {cause}"));
    }
}

#[test]
fn a_named_archive_must_hold_something_to_read() {
    let scratch = Scratch::new();
    let book = scratch.write("book.xlsx", zip(&[("sheet.xml", b"<sheet/>".to_vec())]));
    cuspid(&["audit", &book]).assert_fails_with("book.xlsx: it holds no kind of file");
    let arrays = scratch.write("a.npz", zip(&[("weights.npy", b"\x93NUMPY".to_vec())]));
    cuspid(&["audit", &arrays]).assert_fails_with("weights in an array of their own");
}

#[test]
fn a_hard_link_is_read_or_named() {
    let mut archive = tar::Builder::new(Vec::new());
    let (table, mut header) = (rows(4, 1), tar::Header::new_gnu());
    header.set_size(table.len() as u64);
    archive.append_data(&mut header, ".copy.csv", &table[..]).unwrap();
    header.set_size(0);
    header.set_entry_type(tar::EntryType::Link);
    archive.append_link(&mut header, "a.csv", ".copy.csv").unwrap();
    let (archive, scratch) = (archive.into_inner().unwrap(), Scratch::new());
    assert_eq!(scan(&[&scratch.write("a.tar", &archive)]).numbers("x0"), [Some(4.0)]);
    try_scan(&[&scratch.write("a.tgz", gzip(&archive))])
        .assert_fails_with("a.csv: it is a hard link");
}

#[test]
fn what_unpacks_past_the_limits_is_refused() {
    let scratch = Scratch::new();
    let too_large = "it unpacks to more than the limit of 2048 MiB";
    let filler = zstd(&[b' '; 32 << 20]).repeat(80);
    let drawing = [zstd(b"<svg xmlns='http://www.w3.org/2000/svg'>"), filler].concat();
    try_scan(&[&scratch.write("a.svg.zst", &drawing)]).assert_fails_with(too_large);
    let holder = scratch.write("a.zip", zip(&[("a.svg.zst", drawing)]));
    try_scan(&[&holder]).assert_fails_with(&format!("a.zip: {too_large}"));

    let mut header = tar::Header::new_gnu();
    header.set_path("a.csv").unwrap();
    header.set_size(3 << 30);
    header.set_cksum();
    try_scan(&[&scratch.write("a.tgz", gzip(header.as_bytes()))]).assert_fails_with(too_large);

    let wrappers: [fn(Vec<u8>) -> Vec<u8>; 3] =
        [|inner| gzip(&inner), |inner| zip(&[("a.zip", inner)]), |inner| tar(&[("a", inner)])];
    for wrap in wrappers {
        let nested = |depth| (0..depth).fold(rows(0, 1), |inner, _| wrap(inner));
        assert_eq!(scan(&[&scratch.write("nested", nested(4))]).len(), 1);
        try_scan(&[&scratch.write("nested", nested(5))]).assert_fails_with("limit of 4 deep");
    }
}

#[test]
fn damaged_archives_are_survived() {
    let scratch = Scratch::new();
    let files = [("a.csv", rows(0, 3)), ("b/c.csv.gz", gzip(&rows(3, 3)))];
    for (name, bytes) in
        [("a.zip", zip(&files)), ("a.tar", tar(&files)), ("a.tar.zst", zstd(&tar(&files)))]
    {
        assert_survives_damage(&scratch, name, &bytes, name);
    }
}
