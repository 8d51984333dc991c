//! Holds the fill to kurbo's winding numbers, and to the areas that Skia gives.

use fastrand::Rng;
use kurbo::{BezPath, ParamCurve, PathEl, Shape, Vec2};

use super::{Fill, Tone};
use crate::audit::outline::Outline;
use crate::batch::{Item, ItemScale, Medium, Paint};
use crate::glyph::{Drawing, Glyph};
use crate::simd::Simd;

fn outline_of(path: &BezPath, em: f64, paint: Paint) -> Outline {
    let (mut drawing, xy) = (Drawing::compiled(), |point: kurbo::Point| [point.x, point.y]);
    for element in path.iter() {
        match element {
            PathEl::MoveTo(a) => drawing.move_to(xy(a)),
            PathEl::LineTo(a) => drawing.segment_to([a].map(xy)),
            PathEl::QuadTo(a, b) => drawing.segment_to([a, b].map(xy)),
            PathEl::CurveTo(a, b, c) => drawing.segment_to([a, b, c].map(xy)),
            PathEl::ClosePath => drawing.close(),
        }
    }
    let item = Item { scale: ItemScale::new(Medium::Font, em), paint, ..Item::default() };
    let (glyph, mut outline) = (Glyph::of_one_layer(item, drawing), Outline::default());
    outline.draw(&glyph.views().next().unwrap());
    outline
}

fn fill_of(path: &BezPath, em: f64, paint: Paint) -> Option<Fill> {
    let outline = outline_of(path, em, paint);
    let fill = Fill::of(&outline, &outline.filled_contours(), Simd::default());
    fill.unwrap_or_else(|_| panic!("too tangled: {}", path.to_svg()))
}

fn ink_area(path: &BezPath, em: f64, paint: Paint) -> f64 {
    let patches = fill_of(path, em, paint).map_or(Vec::new(), |fill| fill.patches().to_vec());
    patches.iter().filter(|patch| patch.tone != Tone::White).map(|patch| patch.area).sum()
}

/// On a coarse lattice, nodes lie on edges and on each other, and edges are shared.
fn random_glyph(rng: &mut Rng, lattice: u32, highest_degree: u8) -> BezPath {
    let mut path = BezPath::new();
    let point = |rng: &mut Rng| {
        let [x, y] = [0; 2].map(|_| f64::from(rng.u32(0..=lattice) * (960 / lattice)));
        kurbo::Point::new(x, y)
    };
    for _ in 0..rng.u8(1..5) {
        let mut contour = BezPath::new();
        contour.move_to(point(rng));
        for _ in 0..rng.u8(2..6) {
            match rng.u8(1..=highest_degree) {
                1 => contour.line_to(point(rng)),
                2 => contour.quad_to(point(rng), point(rng)),
                _ => contour.curve_to(point(rng), point(rng), point(rng)),
            }
        }
        if highest_degree == 3 && rng.u8(0..4) == 0 {
            // A loop too small to see, out and back along one line.
            let node = contour.current_position().unwrap();
            let handle = node + Vec2::new(rng.f64(), rng.f64()) * 0.3;
            contour.curve_to(handle, handle, node);
        }
        contour.close_path();
        path.extend(&contour);
        match rng.u8(0..10) {
            0 => path.extend(&contour),
            1 => path.extend(&contour.reverse_subpaths()),
            _ => {}
        }
    }
    path
}

#[test]
fn both_sides_of_every_straight_edge_have_kurbos_winding() {
    let (rng, mut sides) = (&mut Rng::with_seed(3), 0);
    for round in 0..1500 {
        let path = random_glyph(rng, [2, 3, 4, 8][round % 4], 1);
        let Some(fill) = fill_of(&path, 1000.0, Paint::NonZero) else { continue };
        for edge in fill.edges().filter(|edge| edge.length() > 1.0) {
            let cubic = edge.strands()[0].cubic;
            let ([x, y], [u, v]) = (fill.grid.to_outline(cubic.at(0.437)), cubic.chord());
            let left = 1e-3 * Vec2::new(-v, u).normalize();
            let expected = [left, -left].map(|step| path.winding(kurbo::Point::new(x, y) + step));
            assert_eq!(edge.windings(), expected, "at ({x}, {y}) in {}", path.to_svg());
            sides += 2;
        }
    }
    assert!(sides > 50_000, "{sides}");
}

/// Sums the lengths of ink along level lines, across kurbo's polygon for the path.
fn scanned_area(path: &BezPath, is_ink: fn(i32) -> bool) -> f64 {
    let mut polygon = BezPath::new();
    kurbo::flatten(path, 0.02, |element| polygon.push(element));
    let ink_along = |y: f64| {
        let cut = |side: kurbo::PathSeg| {
            let (p, q) = (side.start(), side.end());
            let turn = i32::from(q.y > y) - i32::from(p.y > y);
            (turn != 0).then(|| (p.x + (q.x - p.x) * (y - p.y) / (q.y - p.y), turn))
        };
        let (mut cuts, mut winding) = (polygon.segments().filter_map(cut).collect::<Vec<_>>(), 0);
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let inked = cuts.windows(2).filter(|pair| {
            winding += pair[0].1;
            is_ink(winding)
        });
        inked.map(|pair| pair[1].0 - pair[0].0).sum::<f64>()
    };
    let rows =
        (path.bounding_box().y0 / 2.0).floor() as i32..=(path.bounding_box().y1 / 2.0) as i32;
    rows.map(|row| 2.0 * ink_along(2.0 * f64::from(row) + 1.0)).sum()
}

#[test]
fn curved_ink_has_the_area_that_scan_lines_give() {
    let rng = &mut Rng::with_seed(4);
    for round in 0..150 {
        let path = random_glyph(rng, [2, 4, 960][round % 3], 3);
        let rules: [fn(i32) -> bool; 2] = [|winding| winding != 0, |winding| winding % 2 != 0];
        for (paint, is_ink) in [Paint::NonZero, Paint::EvenOdd].into_iter().zip(rules) {
            let (ours, theirs) = (ink_area(&path, 1000.0, paint), scanned_area(&path, is_ink));
            assert!((ours - theirs).abs() < 300.0, "{ours} and {theirs} in {}", path.to_svg());
        }
    }
}

#[test]
fn turning_and_reversing_a_glyph_keeps_its_ink() {
    let rng = &mut Rng::with_seed(5);
    for round in 0..400 {
        let path = random_glyph(rng, [2, 3, 6][round % 3], 3);
        let turned = kurbo::Affine::rotate(rng.f64()).then_translate((7e3, -0.1).into())
            * path.reverse_subpaths();
        let [before, after] = [&path, &turned].map(|path| ink_area(path, 1000.0, Paint::NonZero));
        assert!((before - after).abs() < 200.0, "{before} and {after} in {}", path.to_svg());
    }
}

#[test]
fn many_rings_are_nested_rightly() {
    let square = |x: f64, y: f64, half: f64| {
        kurbo::Rect::new(x - half, y - half, x + half, y + half).to_path(0.1)
    };
    let mut path = square(500.0, 500.0, 500.0);
    for (x, y) in
        (0..900).map(|i| (f64::from(i % 30) * 30.0 + 50.0, f64::from(i / 30) * 30.0 + 50.0))
    {
        path.extend(square(x, y, 10.0).reverse_subpaths());
        path.extend(square(x, y, 5.0));
    }
    assert_eq!(ink_area(&path, 1000.0, Paint::NonZero).round(), 1e6 - 900.0 * 300.0);
}

#[test]
#[ignore = "it needs the file that tests/tools/skia_areas.py writes"]
fn ink_has_the_area_that_skia_gives() {
    let text = std::fs::read_to_string(std::env::var("CUSPID_AREAS").unwrap()).unwrap();
    let (mut differing, all) = (0, text.lines().count());
    for line in text.lines() {
        let (name, em, skia, path): (String, f64, f64, String) =
            serde_json::from_str(line).unwrap();
        let path = BezPath::from_svg(&path).unwrap();
        let ours = ink_area(&path, em, Paint::NonZero);
        // The least speck that an audit reports is five times as large.
        if (ours - skia).abs() > 5e-6 * em * em + 1e-4 * skia {
            // Skia loses regions of some tangled curves, so scan lines decide.
            let scanned = scanned_area(&path, |winding| winding != 0);
            assert!((ours - scanned).abs() < 300.0, "{name}: {ours}, {skia} and {scanned}");
            differing += 1;
        }
    }
    println!("Skia differs on {differing} of {all} glyphs");
    assert!(20 * differing < all);
}
