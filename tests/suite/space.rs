//! The group `space`, and the curvature of spans that leave the xy plane.

use crate::dxf::{drawing, text};
use crate::support::{Scratch, cuspid, scan};

/// A spline of one or more cubic Bézier spans.
pub fn spline(handle: &str, points: &[[i32; 3]]) -> String {
    let spans = points.len() / 3;
    let knots = (0..=spans).flat_map(|knot| [knot; 3]).chain([spans]);
    let knots: String = [0].into_iter().chain(knots).map(|knot| format!(" 40={knot}")).collect();
    let points: String = points.iter().map(|[x, y, z]| format!(" 10={x} 20={y} 30={z}")).collect();
    format!("0=SPLINE 5={handle} 71=3{knots}{points} ")
}

const TWISTED: [[i32; 3]; 4] = [[-3, 3, -3], [-1, -1, 3], [1, -1, -3], [3, 3, 3]];
const LEVEL: [[i32; 3]; 4] = [[0, 0, 7], [10, 10, 7], [0, 10, 7], [10, 0, 7]];
const TILTED: [[i32; 3]; 4] = [[0, 0, 0], [10, 6, 8], [-5, 6, 8], [10, 0, 0]];

fn three_splines(scratch: &Scratch) -> String {
    let splines = [spline("A", &TWISTED), spline("B", &LEVEL), spline("C", &TILTED)];
    scratch.write("a.dxf", text(&drawing(&splines.concat())))
}

#[test]
fn every_span_has_its_points_in_the_file_and_the_plain_points_stay_as_they_were() {
    let scratch = Scratch::new();
    let path = three_splines(&scratch);
    let (plain, rows) =
        (scan(&[&path, "--columns", "points"]), scan(&[&path, "--columns", "space"]));
    for point in 0..4 {
        for (index, axis) in ["x", "y", "z"].into_iter().enumerate() {
            let stored = [TWISTED, LEVEL, TILTED].map(|net| Some(f64::from(net[point][index])));
            assert_eq!(rows.numbers(&format!("{axis}3d{point}")), stored);
            let name = format!("{axis}{point}");
            let in_plane = if axis == "z" { None } else { plain.numbers(&name)[2] };
            assert_eq!(rows.numbers(&name), [stored[0], stored[1], in_plane]);
        }
    }
    assert_eq!(plain.numbers("x0")[0], None);
}

#[test]
fn spans_are_read_again_with_their_classes_and_curvature() {
    let scratch = Scratch::new();
    let path = three_splines(&scratch);
    let first = scan(&[&path, "--columns", "class,curvature"]);
    assert_eq!(first.texts("shape"), ["spatial", "cusp", "loop"]);
    assert!((first.numbers("min_radius")[0].unwrap() - 1.5).abs() < 1e-13);
    for extension in ["arrow", "parquet", "csv", "jsonl"] {
        let stored = scratch.path(&format!("spans.{extension}"));
        assert_eq!(cuspid(&["scan", &path, "--columns", "space", "-o", &stored]).status, 0);
        let again = scan(&[&stored, "--columns", "class,space,curvature"]);
        assert_eq!(again.texts("shape"), first.texts("shape"));
        assert_eq!(again.numbers("z3"), [Some(3.0), Some(7.0), None]);
        for name in ["length", "min_radius"] {
            let mut pairs = first.numbers(name).into_iter().zip(again.numbers(name));
            assert!(
                pairs.all(|(a, b)| (a.unwrap() - b.unwrap()).abs() < 1e-10),
                "{name} of {extension}"
            );
        }
    }
}
