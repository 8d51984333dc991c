//! OpenType fonts.

use crate::support::{Scratch, scan, try_scan};

#[test]
fn each_sample_glyph_has_the_shape_that_it_is_named_after() {
    let table = scan(&["data/shapes.otf"]);
    assert_eq!(table.len(), 8);
    assert_eq!(table.texts("item"), table.texts("shape"));
    assert_eq!(table.texts("segment"), ["1"; 8], "the line before it is counted");
    assert_eq!(table.texts("contour"), ["0"; 8]);
}

#[test]
fn fractions_are_kept_and_accented_glyphs_are_not_repeated() {
    for font in ["tests/fixtures/fractions.otf", "tests/fixtures/fractions-cff2.otf"] {
        let table = scan(&[font]);
        assert_eq!(table.texts("item"), ["A", "acute"]);
        assert_eq!(
            table.points()[0],
            [10.75, -0.25, 20.0 + 1.0 / 65536.0, 30.5, 40.0, 50.0, 70.0, 10.0]
        );
    }
}

#[test]
fn truetype_implies_points_and_skips_composites() {
    let table = scan(&["data/shapes.ttf"]);
    assert_eq!(table.texts("item"), ["arch", "arch", "fold", "ring", "ring", "ring", "ring"]);
    assert_eq!(table.texts("segment"), ["1", "2", "1", "0", "1", "2", "3"]);
    assert_eq!(table.points()[0], [0.0, 0.0, 0.0, 301.0, 200.5, 300.5]);
    assert_eq!(table.points()[3], [200.0, 0.0, 0.0, 0.0, 0.0, 200.0]);
    assert_eq!(table.numbers("t0")[2], Some(0.75));
}

#[test]
fn a_collection_gives_each_table_of_outlines_once_whatever_its_name() {
    let scratch = Scratch::new();
    let path =
        scratch.write("misnamed.arrow", std::fs::read("tests/fixtures/three-faces.ttc").unwrap());
    let table = scan(&[&path]);
    assert_eq!(table.points(), scan(&["data/shapes.otf", "data/shapes.ttf"]).points());
    assert_eq!(table.texts("variant"), [vec!["face 0"; 8], vec!["face 2"; 7]].concat());
}

#[test]
fn a_damaged_glyph_costs_only_itself() {
    let mut font = std::fs::read("tests/fixtures/fractions.otf").unwrap();
    // Glyph A is the first to draw a curve (8) and then a line; call a missing subroutine instead.
    let start = font.windows(4).position(|bytes| bytes == [255, 0, 10, 192]).unwrap();
    let last_line = start + font[start..].windows(2).position(|bytes| bytes == [5, 14]).unwrap();
    font[last_line] = 10;
    let scratch = Scratch::new();
    let run = try_scan(&[&scratch.write("bad.otf", font)]);
    run.assert_fails_with("bad.otf: glyph A: bad charstring");
    assert_eq!(run.table().texts("item"), ["acute"]);
}

#[test]
fn a_font_cut_short_says_so() {
    let font = std::fs::read("data/shapes.otf").unwrap();
    let scratch = Scratch::new();
    let run = try_scan(&[&scratch.write("cut.otf", &font[..font.len() - 100]), "data/shapes.ttf"]);
    run.assert_fails_with("cut.otf: table CFF: it runs past the end of the file");
    assert_eq!(run.table().len(), 7);
}
