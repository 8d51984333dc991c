//! DXF files, written here pair by pair.

use crate::support::{Run, Scratch, Table, assert_survives_damage, cuspid_fed, scan, try_scan};

const ARCH: &str = "10=0 20=0 10=1 20=2 10=3 20=0";
const KNOTS: &str = "40=0 40=0 40=0 40=1 40=1 40=1";

/// Pairs are spelt `code=value`.
fn pairs(spelt: &str) -> impl Iterator<Item = (u16, &str)> {
    let split = spelt.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    split.map(|(code, value)| (code.parse().unwrap(), value))
}

pub fn text(spelt: &str) -> String {
    pairs(spelt).map(|(code, value)| format!("{code:3}\n{value}\n")).collect()
}

fn binary(spelt: &str, narrow: bool) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for (code, value) in pairs(spelt) {
        match code.to_le_bytes() {
            [low @ 0..=254, 0] if narrow => bytes.push(low),
            [low, high] if narrow => bytes.extend([255, low, high]),
            both => bytes.extend(both),
        }
        let integer = |width| value.parse::<i64>().unwrap().to_le_bytes()[..width].to_vec();
        bytes.extend(match code {
            10..60 | 210..240 | 1040 => value.parse::<f64>().unwrap().to_le_bytes().to_vec(),
            290 => integer(1),
            60..80 | 1070 => integer(2),
            90..100 | 1071 => integer(4),
            160 => integer(8),
            310 | 1004 => vec![3, 0, 0, 0],
            _ => [value.as_bytes(), b"\0"].concat(),
        });
    }
    bytes
}

pub fn drawing(entities: &str) -> String {
    format!("0=SECTION 2=ENTITIES {entities} 0=ENDSEC 0=EOF")
}

fn arch(handle: &str) -> String {
    format!("0=SPLINE 5={handle} 8=0 71=2 72=6 73=3 {KNOTS} {ARCH} ")
}

fn hatch(head: &str) -> String {
    let edge = format!("72=4 94=2 73=1 74=0 95=6 96=3 {KNOTS} {ARCH} 42=1 42=2 42=1");
    format!(
        "0=HATCH 5=B 10=0 20=0 {head} 91=3 92=2 72=1 73=1 93=1 10=7 20=7 42=1 97=0 \
         92=1 93=2 72=1 10=3 20=0 11=0 21=0 {edge} 97=1 330=A \
         92=0 93=1 {edge} 97=0 97=0 75=0 76=1 41=1 98=1 10=9 20=9 "
    )
}

fn run(content: impl AsRef<[u8]>) -> Run {
    cuspid_fed(&["scan", "-", "-o", "-", "--columns", "source,points,cad"], content.as_ref())
}

fn rows(content: impl AsRef<[u8]>) -> Table {
    let run = run(content);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.table()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
}

#[test]
fn the_sample_shows_a_loop_an_inflection_and_an_arc() {
    let table = scan(&["data/shapes.dxf", "--columns", "source,class,cad"]);
    assert_eq!(table.texts("shape"), ["loop", "inflection", "arch"]);
    assert_eq!(table.texts("curve")[2], "ellipse");
    assert_eq!(table.texts("unit"), ["mm"; 3]);
}

fn varied() -> String {
    format!(
        "0=SECTION 2=HEADER 0=ENDSEC 9=$INSUNITS 70=1 0=SECTION 2=BLOCKS 0=BLOCK 2=SPLINE {} \
         290=0 160=0 310=00 1001=APP 1004=00 1040=0 1070=0 1071=0 0=ENDBLK 0=ENDSEC {}",
        arch("A"),
        drawing(&format!("0=INSERT 2=SPLINE 0=INSERT 2=SPLINE {}", hatch("")))
    )
}

#[test]
fn every_form_gives_the_same_rows() {
    let plain = text(&varied());
    let bare = plain.replace(' ', "").replace('\n', "\r\n");
    let marked = [b"\xef\xbb\xbf999\nCaf\xe9\n", bare.trim_end().as_bytes()].concat();
    for content in [plain.into(), marked, binary(&varied(), false), binary(&varied(), true)] {
        let table = rows(content);
        assert_eq!(table.texts("item"), ["A", "B", "B"]);
        assert_eq!(table.texts("contour"), ["0", "0", "1"]);
        assert_eq!(table.texts("rational"), ["false", "true", "true"]);
        assert_eq!(table.texts("unit"), ["in"; 3]);
        assert_eq!(table.points(), [[0.0, 0.0, 1.0, 2.0, 3.0, 0.0]; 3]);
    }
}

#[test]
fn weights_come_in_one_run_or_with_their_points() {
    for body in [
        format!("41=1 41=0.5 41=2 {ARCH}"),
        "10=0 20=0 41=1 10=1 20=2 41=0.5 10=3 20=0 41=2".to_owned(),
    ] {
        let content = text(&drawing(&format!("0=SPLINE 71=2 {KNOTS} {body}")));
        let table = scan(&[&Scratch::new().write("a.dxf", content), "--columns", "weights"]);
        assert_eq!(["w0", "w1", "w2"].map(|w| table.numbers(w)[0].unwrap()), [1.0, 0.5, 2.0]);
    }
}

#[test]
fn flags_and_normals_do_not_move_control_points() {
    let spline = format!("0=SPLINE 230=-1 70=3115 71=2 40=1 40=2 40=3 40=4 40=5 40=6 {ARCH}");
    let table = rows(text(&drawing(&spline)));
    assert_eq!(table.points(), [[0.5, 1.0, 1.0, 2.0, 2.0, 1.0]]);
    assert_eq!(table.texts("item"), ["line 5"]);
    assert_eq!(rows(binary(&drawing(&spline), false)).texts("item"), ["byte 43"]);
}

#[test]
fn hatch_edges_are_in_world_coordinates() {
    // This edge has one inflection, at (1.5, 2).
    let edge = "91=1 92=1 93=1 72=4 94=3 40=0 40=0 40=0 40=0 40=1 40=1 40=1 40=1 \
                10=0 20=1 10=1 20=3 10=2 20=1 10=3 20=3";
    for (extrusion, expected) in [
        ("230=1", [1.5, 2.0, 5.0]),
        ("230=-1", [-1.5, 2.0, -5.0]),
        ("210=2 220=0 230=0", [5.0, 1.5, 2.0]),
        ("210=0 220=0.6 230=0.8", [-1.5, 1.4, 5.2]),
    ] {
        let table = rows(text(&drawing(&format!("0=HATCH 10=0 20=0 30=5 {extrusion} {edge}"))));
        assert_near(&["x3d", "y3d", "z3d"].map(|axis| table.numbers(axis)[0].unwrap()), &expected);
    }
}

/// Checks what defines the interpolant, and returns the first and second derivatives at its ends.
fn rebuilt_ends(extra: &str, spans: usize) -> [[[f64; 2]; 2]; 2] {
    let through = [[0.0, 0.0], [3.0, 4.0], [4.0, 4.0], [6.0, -1.0], [0.0, 0.0]];
    let fit = "11=0 21=0 11=3 21=4 11=3 21=4 11=4 21=4 11=6 21=-1";
    let table = rows(text(&drawing(&format!("0=SPLINE 71=3 72=0 73=0 74=5 {extra} {fit}"))));
    assert_eq!(table.texts("variant"), vec!["rebuilt from fit points"; spans]);
    let ends_of = |(i, p): (usize, &Vec<f64>)| {
        assert_eq!([[p[0], p[1]], [p[6], p[7]]], through[i..i + 2]);
        let h = (p[6] - p[0]).hypot(p[7] - p[1]);
        let first = |at: usize| [at, at + 1].map(|k| 3.0 * (p[k + 2] - p[k]) / h);
        let second =
            |at: usize| [at, at + 1].map(|k| 6.0 * (p[k + 4] - 2.0 * p[k + 2] + p[k]) / (h * h));
        [[first(0), second(0)], [first(4), second(2)]]
    };
    let ends: Vec<_> = table.points().iter().enumerate().map(ends_of).collect();
    for pair in ends.windows(2) {
        assert_near(pair[0][1].as_flattened(), pair[1][0].as_flattened());
    }
    [ends[0][0], ends[spans - 1][1]]
}

#[test]
fn fit_points_are_interpolated_with_natural_given_or_periodic_ends() {
    let [start, end] = rebuilt_ends("70=8", 3);
    assert_near([start[1], end[1]].as_flattened(), &[0.0; 4]);
    let [start, end] = rebuilt_ends("12=0 22=2 13=3 23=-4", 3);
    assert_near([start[0], end[0]].as_flattened(), &[0.0, 1.0, 0.6, -0.8]);
    let [start, end] = rebuilt_ends("12=0 22=0 13=1 23=0", 3);
    assert_near([start[1], end[0]].as_flattened(), &[0.0, 0.0, 1.0, 0.0]);
    let [start, end] = rebuilt_ends("70=11", 4);
    assert_near(start.as_flattened(), end.as_flattened());
}

#[test]
fn a_bad_spline_is_named_and_the_others_are_kept() {
    for (sound, bad, message) in [
        (" 40\n1\n 10", " 10", "states 6 knots, but has 5"),
        (" 10\n3\n 20\n0\n", "", "states 3 control points, but has 2"),
        (" 40\n1\n 10", " 40\n0.99\n 10", "its knots fall"),
        (" 71\n2", " 71\n-2", "group 71 is `-2`"),
        (" 71\n2", " 71\n2.5", "group 71 is `2.5`"),
        (" 20\n2", " 20\n1.002,5", "group 20 is `1.002,5`"),
        (" 20\n2", " 20\nnan", "not a finite number"),
        (" 20\n2\n", "", "lacks a coordinate"),
        (" 20\n2", "oops\n2", "a group code should be here"),
        (" 10\n3\n 20\n0\n", " 10\n3\n 20\n", "a group code should be here"),
    ] {
        let before = text(&format!("0=SECTION 2=ENTITIES {}", arch("A")));
        let after = text(&format!("{} 0=ENDSEC 0=EOF", arch("C")));
        let run = run(before + &text(&arch("B")).replace(sound, bad) + &after);
        run.assert_fails_with(message);
        run.assert_fails_with("entity B");
        assert_eq!(run.table().texts("item"), ["A", "C"], "{message}");
    }
}

#[test]
fn a_slip_with_one_meaning_is_read_with_a_warning() {
    let sound = drawing(&arch("A"));
    let no_knots = format!("72=6 73=3 {KNOTS}");
    for (from, to, warning) in [
        ("72=6", "72=7", "a stated count disagrees"),
        ("72=6 73=3", "72=0 73=0", "a stated count disagrees"),
        ("73=3", "73=99999999999", "a stated count disagrees"),
        ("71=2", "", "it states no degree"),
        ("71=2", "71=0", "it states no degree"),
        (&no_knots, "72=0 73=3", "it has no knots"),
        ("71=2 72=6 73=3", "71=2.0 72=6. 73=3e0", "a whole number is written as a real"),
        ("20=2", "20=0,2E1", "a number has a comma"),
        ("40=1 10=0", "40=0.9999999999999999 10=0", "a knot falls by a rounding error"),
        ("40=1 10=0", "40=0.9999 42=0.001 10=0", "a knot falls by a rounding error"),
        ("10=0", "41=0 41=0 41=0 10=0", "its weights are all 0"),
    ] {
        let run = run(text(&sound.replace(from, to)));
        run.assert_warns(&format!("entity A: {warning}"));
        assert_eq!(run.table().0, rows(text(&sound)).0, "{to}");
    }
    for (content, warning) in [
        (text(&sound).replace(" 71\n", "\n \n 71\n"), "line 11: a blank line"),
        (format!("\n{}", text(&sound)), "line 1: a blank line"),
        (text(&sound.replace("0=EOF", "")), "it has no EOF record"),
        (
            text(&format!("{sound} {}", drawing("0=CLASS 1=HELIX 0=LINE 8=SPLINE"))),
            "the sections after the EOF record are not read",
        ),
    ] {
        let run = run(content);
        run.assert_warns(warning);
        assert_eq!(run.table().0, rows(text(&sound)).0, "{warning}");
    }
}

#[test]
fn what_is_left_out_is_not_guessed_if_it_has_two_meanings() {
    for (spline, message) in [
        (ARCH.to_owned(), "it states no degree, and its knots imply none"),
        (format!("70=1 71=2 {ARCH}"), "it is flagged closed, but has no knots"),
        (format!("73=4 40=0 {KNOTS} {ARCH}"), "it states 4 control points, but has 3"),
        (format!("71=2 {KNOTS} {ARCH} 41=2 41=3"), "it has 2 weights for 3 control points"),
        (format!("71=2 {KNOTS} {ARCH} 41=1"), "it has 1 weights for 3 control points"),
        ("74=3 11=0 21=0 11=1 21=1".to_owned(), "it states 3 fit points, but has 2"),
    ] {
        run(text(&drawing(&format!("0=SPLINE {spline}")))).assert_fails_with(message);
    }
    run(text("0=SECTION 2=HEADER 0=ENDSEC")).assert_fails_with("cut short");
}

#[test]
fn missing_knots_are_clamped_and_uniform() {
    let table = rows(text(&drawing(&format!("0=SPLINE 71=2 {ARCH} 10=5 20=4"))));
    assert_eq!(table.points(), [[0., 0., 1., 2., 2., 1.], [2., 1., 3., 0., 5., 4.]]);
}

#[test]
fn a_point_without_a_weight_has_weight_one() {
    let edge =
        format!("91=1 92=1 93=1 72=4 94=2 73=1 {KNOTS} 10=0 20=0 10=1 20=2 42=0.5 10=3 20=0");
    let spline = format!("0=SPLINE 71=2 {KNOTS} 10=0 20=0 10=1 20=2 41=0.5 10=3 20=0");
    for (entity, warns) in [(format!("0=HATCH {edge}"), false), (spline, true)] {
        let path = Scratch::new();
        let run =
            try_scan(&[&path.write("a.dxf", text(&drawing(&entity))), "--columns", "weights"]);
        assert_eq!(["w0", "w1", "w2"].map(|w| run.table().numbers(w)[0].unwrap()), [1.0, 0.5, 1.0]);
        assert_eq!((run.status, run.stderr.contains("have no weight")), (0, warns));
    }
}

#[test]
fn a_kind_of_oddity_is_counted_over_all_parts_of_a_file() {
    let odd = |i| format!("0=SPLINE 5={i} 1={} {KNOTS} {ARCH} ", "x".repeat(10_000));
    let whole = drawing(&(arch("A") + &(1..=330).map(odd).collect::<String>()));
    let scratch = Scratch::new();
    for threads in ["1", "4"] {
        let run = try_scan(&[&scratch.write("a.dxf", text(&whole)), "--threads", threads]);
        run.assert_warns(
            "entity 1: it states no degree, so its knots and points give it (the first of 330)",
        );
        assert_eq!(run.stderr.matches("warning").count(), 1);
    }
}

#[test]
fn line_ends_case_and_padding_change_nothing() {
    let plain = text(&varied());
    for content in [
        plain.replace('\n', "\r"),
        plain.replace('\n', "\r\r\n"),
        plain.replace('\n', "\n\r"),
        plain.replace("SPLINE", "Spline").replace("HATCH", "hatch").replace("EOF", "eof"),
        plain.replace("EOF\n", "EOF\x1a"),
    ] {
        assert_eq!(rows(content).0, rows(&plain).0);
    }
}

#[test]
fn helices_and_filled_polygons_have_splines_too() {
    let helix =
        arch("A").replace("SPLINE", "HELIX") + "100=AcDbHelix 10=9 20=9 11=1 21=0 40=7 41=3 42=2 ";
    let table = rows(text(&drawing(&(helix + &hatch("").replace("HATCH", "MPOLYGON")))));
    assert_eq!(table.points(), [[0.0, 0.0, 1.0, 2.0, 3.0, 0.0]; 3]);
}

#[test]
fn an_acis_body_is_named_only_if_it_has_splines() {
    // `intcurve` and `straight`, scrambled or in hexadecimal, and split over two groups.
    for (record, spline, line) in [
        ("0=3DSOLID 5=D", "1=61+< 3=*-):", "1=,+-> 3=687+"),
        ("0=LOFTEDSURFACE 5=D", "1=61+<*-):", "1=,+->687+"),
        ("0=ACDSRECORD 320=D", "310=0E08696E74 310=6375727665", "310=0E08737472 310=6169676874"),
    ] {
        let with = |data| text(&drawing(&format!("{record} {data} {}", arch("A"))));
        let run = run(with(spline));
        run.assert_fails_with("entity D: the splines of an ACIS body are not read");
        assert_eq!(run.table().0, rows(with(line)).0);
    }
    let mut bytes = binary(&drawing("0=ACDSRECORD 320=D"), false);
    let at = bytes.len() - b"\0\0ENDSEC\0\0\0EOF\0".len();
    bytes.splice(at..at, *b"\x36\x01\x03int\x36\x01\x05curve");
    run(bytes).assert_fails_with("entity D: the splines of an ACIS body");
}

#[test]
fn a_spline_after_the_end_is_an_error() {
    let forms = |spelt: &str| {
        let crlf = text(spelt).replace('\n', "\r\n");
        [text(spelt).into(), crlf.into(), binary(spelt, false), binary(spelt, true)]
    };
    let first = drawing(&arch("A"));
    let mut files = Vec::from(forms(&format!("{first} {}", arch("B"))));
    for tail in [arch("B"), hatch("")].iter().flat_map(|entity| forms(&drawing(entity))) {
        files.extend(forms(&first).map(|head| [head, tail.clone()].concat()));
    }
    for content in files {
        let run = run(content);
        run.assert_fails_with("what follows the EOF record may hold splines");
        assert_eq!(run.table().texts("item"), ["A"]);
    }
}

#[test]
fn a_file_cut_short_keeps_what_came_before() {
    let whole = drawing(&(arch("A") + &arch("B")));
    for content in [text(&whole).into(), binary(&whole, false)] {
        let run = run(&content[..content.len() - 30]);
        run.assert_fails_with("cut short");
        assert_eq!(run.table().texts("item"), ["A"]);
    }
}

#[test]
fn a_large_file_is_read_in_parts_up_to_its_end() {
    let entity = format!("0=SPLINE 8=0 1={} 71=2 {KNOTS} {ARCH} ", "x".repeat(10_000));
    let whole = drawing(&entity.repeat(220));
    let lines: Vec<String> = (0..220).map(|i| format!("line {}", 5 + 32 * i)).collect();
    let first_of_two = |content: &[u8]| {
        let run = run(content.repeat(2));
        run.assert_fails_with("what follows the EOF record may hold splines");
        run.table()
    };
    assert_eq!(first_of_two(text(&whole).as_bytes()).texts("item"), lines);
    assert_eq!(first_of_two(&binary(&whole, false)).len(), 220);
}

#[test]
fn other_files_are_not_taken_for_dxf() {
    run("0\n1\n2\n3\n").assert_fails_with("not a kind of file");
    run(b"AC1032\0\0\0\0\0").assert_fails_with("DWG");
    try_scan(&[&Scratch::new().write("a.dxf", "words\n")]).assert_fails_with("DXF group code");
}

#[test]
fn damage_is_survived() {
    let fit = "0=SPLINE 70=1 74=3 11=0 21=0 11=3 21=4 11=5 21=0 0=INSERT";
    let spelt = varied().replacen("0=INSERT", fit, 1);
    for sample in [text(&spelt).into(), binary(&spelt, false), binary(&spelt, true)] {
        assert_survives_damage(&Scratch::new(), "a.dxf", &sample, "a.dxf");
    }
}
