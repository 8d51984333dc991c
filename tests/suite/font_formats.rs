//! WOFF, Type 1 and variable fonts, and fonts that are damaged or ask for too much work.

use crate::support::{Scratch, assert_survives_damage, fixture_json, scan, try_scan};

const WORK_LIMIT: &str = "past the work limit of 16 steps per byte";

fn fixture(name: &str) -> String {
    format!("tests/fixtures/{name}")
}

fn bytes_of(name: &str) -> Vec<u8> {
    std::fs::read(fixture(name)).unwrap()
}

#[test]
fn web_fonts_give_the_rows_of_what_they_pack_whatever_their_name() {
    let scratch = Scratch::new();
    for (packed, plain) in [
        ("shapes-otf.woff", "data/shapes.otf"),
        ("shapes-otf.woff2", "data/shapes.otf"),
        ("shapes-ttf.woff", "data/shapes.ttf"),
        ("shapes-ttf.woff2", "data/shapes.ttf"),
        ("three-faces.woff2", "tests/fixtures/three-faces.ttc"),
    ] {
        let (packed, plain) = (scan(&[&scratch.write("font", bytes_of(packed))]), scan(&[plain]));
        assert_eq!(packed.points(), plain.points());
        for column in ["item", "variant", "contour", "segment"] {
            assert_eq!(packed.texts(column), plain.texts(column));
        }
    }
}

#[test]
fn a_woff_that_would_unpack_past_the_limit_is_refused() {
    let mut font = bytes_of("shapes-ttf.woff");
    font[56..60].copy_from_slice(&(3u32 << 30).to_be_bytes());
    try_scan(&[&Scratch::new().write("big.woff", font)]).assert_fails_with("limit of 2048 MiB");
}

#[test]
fn type_1_gives_stored_coordinates_and_does_not_repeat_accented_glyphs() {
    let mut expected = scan(&["data/shapes.otf"]).points();
    expected.push(vec![10.75, 0.0, 11.75, 2.0, 14.75, 6.0, 19.75, 12.0]);
    let scratch = Scratch::new();
    for name in ["shapes.pfb", "shapes.pfa", "shapes.t1"] {
        let table = scan(&[&scratch.write("font", bytes_of(name))]);
        assert_eq!(table.points(), expected, "{name}");
        assert_eq!(table.texts("item")[..8], table.texts("shape")[..8]);
    }
}

#[test]
fn a_type_1_font_is_never_read_in_part() {
    let (font, scratch) = (bytes_of("shapes.t1"), Scratch::new());
    for length in 600..700 {
        scratch.write(&format!("{length}.t1"), &font[..length]);
    }
    let run = try_scan(&[scratch.root()]);
    run.assert_fails_with("cut short or damaged");
    assert_eq!(run.table().len(), 0);
}

#[test]
fn locations_agree_with_fonttools_and_keep_their_numbering() {
    for case in fixture_json("variable.json") {
        let (font, location) = (case["font"].as_str().unwrap(), case["location"].as_str().unwrap());
        let table = scan(&[&fixture(font), "--location", location]);
        let expected: Vec<Vec<f64>> = serde_json::from_value(case["rows"].clone()).unwrap();
        assert_eq!(table.texts("variant"), vec![location; expected.len()]);
        // CFF2 is blended in 16.16, and TrueType's weights are f32.
        let tolerance = if font.ends_with("otf") { 5e-3 } else { 1e-5 };
        for (ours, theirs) in table.points().concat().iter().zip(expected.concat()) {
            assert!((ours - theirs).abs() < tolerance, "{font} {location}: {ours}, {theirs}");
        }
        let stored = scan(&[&fixture(font)]);
        for column in ["item", "contour", "segment"] {
            assert_eq!(table.texts(column), stored.texts(column));
        }
    }
}

#[test]
fn every_named_instance_is_read_and_static_fonts_stay_as_they_are() {
    let font = fixture("variable.otf");
    let table = scan(&[&font, "--instances"]);
    let named = ["wght=400,wdth=100", "wght=700,wdth=100", "wght=400,wdth=50"];
    assert_eq!(table.texts("variant"), named);
    assert_eq!(table.points(), named.map(|at| scan(&[&font, "--location", at]).points()).concat());
    assert_eq!(scan(&["data/shapes.otf", "--location", "wght=650"]).texts("variant"), [""; 8]);
    try_scan(&[&font, "--location", "opsz=9"]).assert_fails_with("it has no axis opsz");
}

#[test]
fn faces_that_share_outlines_but_not_deltas_differ_at_a_location() {
    let font = fixture("variable.ttc");
    assert_eq!(scan(&[&font]).len(), 6);
    let table = scan(&[&font, "--location", "wght=900"]);
    let faces = [["face 0 wght=900,wdth=100"; 6], ["face 1 wght=900,wdth=100"; 6]];
    assert_eq!(table.texts("variant"), faces.concat());
    assert_eq!([0, 6].map(|row| table.points()[row][0]), [3.0, -5.0]);
}

fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_be_bytes()).collect()
}

/// A table directory for tables given by tag, offset and length.
fn directory(tables: &[(&[u8; 4], usize, usize)]) -> Vec<u8> {
    let records = tables.iter().map(|&(tag, at, len)| [&tag[..], &words([0, at, len])].concat());
    [words([1 << 16, tables.len() << 16, 0]), records.flatten().collect()].concat()
}

fn opentype(tables: &[(&[u8; 4], Vec<u8>)]) -> Vec<u8> {
    let mut end = 12 + 16 * tables.len();
    let records = tables.iter().map(|(tag, data)| {
        end += data.len();
        (*tag, end - data.len(), data.len())
    });
    let data = tables.iter().flat_map(|(_, data)| data.clone());
    directory(&records.collect::<Vec<_>>()).into_iter().chain(data).collect()
}

/// Subroutines 0 to `depth`, of which each calls the next nine times and the last is `leaf`.
fn subroutine_tree(depth: u8, leaf: &[u8], call: fn(u8) -> [u8; 2]) -> Vec<Vec<u8>> {
    (1..=depth).map(|next| call(next).repeat(9)).chain([leaf.to_vec()]).collect()
}

fn exploding_cff(glyphs: usize, depth: u8, leaf: &[u8]) -> Vec<u8> {
    let index = |items: &[Vec<u8>]| {
        let ends = items.iter().scan(1, |end, item| {
            *end += item.len();
            Some(*end)
        });
        let count = (items.len() as u16).to_be_bytes();
        [&count[..], &[4], &words([1]), &words(ends), &items.concat()].concat()
    };
    let call = |subroutine| [32 + subroutine, 29];
    let start = |charstrings: usize| {
        let top = [&[29][..], &words([charstrings]), &[17]].concat();
        let subroutines = index(&subroutine_tree(depth, leaf, call));
        [vec![1, 0, 4, 4], index(&[b"A".to_vec()]), index(&[top]), vec![0, 0], subroutines].concat()
    };
    let charstrings = index(&vec![call(0).to_vec(); glyphs]);
    opentype(&[(b"CFF ", [start(start(0).len()), charstrings].concat())])
}

fn exploding_type_1(glyphs: usize, depth: u8) -> Vec<u8> {
    let entry = |key: String, code: &[u8], end: &str| {
        [format!("{key} {} RD ", code.len()).as_bytes(), code, end.as_bytes()].concat()
    };
    let call = |subroutine| [139 + subroutine, 10];
    let mut private = b"\0\0\0\0/lenIV -1 def /Subrs 9 array\n".to_vec();
    for (i, code) in subroutine_tree(depth, &[11], call).iter().enumerate() {
        private.extend(entry(format!("dup {i}"), code, " NP\n"));
    }
    private.extend(format!("ND /CharStrings {glyphs} dict dup begin\n").bytes());
    private.extend((0..glyphs).flat_map(|i| entry(format!("/g{i}"), &call(0), " ND\n")));
    private.extend(b"end end\n");
    let mut key = 55665u16;
    let cipher = private.iter().map(|plain| {
        let cipher = plain ^ (key >> 8) as u8;
        key = key.wrapping_add(cipher.into()).wrapping_mul(52845).wrapping_add(22719);
        cipher
    });
    b"%!FontType1-1.0: A\ncurrentfile eexec\n".iter().copied().chain(cipher).collect()
}

/// Every other glyph is the same 16,384 points.
fn rereading_truetype() -> Vec<u8> {
    let glyph = [&[0, 1][..], &[0; 8], &[63, 255, 0, 0], &[0x39, 255].repeat(64)].concat();
    let mut head = vec![0; 54];
    head[51] = 1;
    let loca = words((0..65536).map(|i| i % 2 * glyph.len()));
    let maxp = vec![0, 0, 0x50, 0, 255, 255];
    opentype(&[(b"glyf", glyph), (b"head", head), (b"loca", loca), (b"maxp", maxp)])
}

/// Each face's table of outlines is nearly the whole file.
fn rereading_collection() -> Vec<u8> {
    let faces = 5000;
    let offsets = words((0..faces).map(|face| 12 + 4 * faces + 28 * face));
    let directories = (0..faces).flat_map(|face| directory(&[(b"CFF ", face, 30 * faces)]));
    [b"ttcf".to_vec(), words([1 << 16, faces]), offsets, directories.collect()].concat()
}

#[test]
fn fonts_that_reuse_their_bytes_without_end_are_refused_alike_on_any_threads() {
    let curve = [140, 141, 142, 143, 144, 145, 8];
    let scratch = Scratch::new();
    for (name, font) in [
        ("draws.otf", exploding_cff(100, 5, &curve)),
        ("idles-below-the-cap.otf", exploding_cff(30_000, 5, &[11])),
        ("hits-the-cap.otf", exploding_cff(65_535, 9, &[11])),
        ("idles.t1", exploding_type_1(5000, 5)),
        ("loca.ttf", rereading_truetype()),
        ("faces.ttc", rereading_collection()),
    ] {
        let path = scratch.write(name, font);
        let [one, three] = ["1", "3"].map(|threads| try_scan(&[&path, "--threads", threads]));
        one.assert_fails_with(WORK_LIMIT);
        let refusals = |text: &str| -> Vec<String> {
            text.lines().filter(|line| line.contains(name)).map(String::from).collect()
        };
        assert_eq!(refusals(&one.stderr), refusals(&three.stderr));
        assert_eq!((one.table().len(), three.table().len()), (0, 0), "{name}");
    }
    let modest = scratch.write("modest.otf", exploding_cff(10, 3, &curve));
    assert_eq!(scan(&[&modest]).len(), 10 * 9 * 9 * 9);
}

#[test]
fn damaged_fonts_never_stop_a_decoder() {
    let scratch = Scratch::new();
    let fixtures = [
        "three-faces.ttc",
        "fractions-cff2.otf",
        "shapes-ttf.woff",
        "shapes-ttf.woff2",
        "three-faces.woff2",
        "shapes.pfa",
        "shapes.pfb",
    ];
    let samples = ["data/shapes.otf", "data/shapes.ttf"].map(String::from);
    for path in samples.into_iter().chain(fixtures.map(fixture)) {
        let name = path.rsplit('/').next().unwrap();
        assert_survives_damage(&scratch, name, &std::fs::read(&path).unwrap(), name);
    }
}

/// The helper for damage reads fonts only as stored, which leaves their variations alone.
#[test]
fn damaged_variations_never_stop_a_decoder() {
    let mut options = cuspid::Options::default();
    options.instances = true;
    options.location = vec![("wght".into(), 650.0), ("wdth".into(), 75.0)];
    for name in ["variable.ttf", "variable.otf"] {
        let (font, scratch) = (bytes_of(name), Scratch::new());
        assert_survives_damage(&Scratch::new(), name, &font, name);
        for (at, flip) in (0..font.len()).flat_map(|at| [(at, 0x01), (at, 0xff)]) {
            let mut damaged = font.clone();
            damaged[at] ^= flip;
            scratch.write(&format!("{at}-{flip}-{name}"), damaged);
        }
        let scan = cuspid::scan([scratch.root()], &options).unwrap();
        let errors: Vec<String> = scan.filter_map(Result::err).map(|e| e.to_string()).collect();
        assert!(errors.iter().any(|error| error.contains("table fvar")));
        assert_eq!(errors.iter().find(|error| error.contains("stopped its decoder")), None);
    }
}
