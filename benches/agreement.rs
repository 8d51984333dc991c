//! How often each peer's answer differs from the exact one. See `docs/performance.md`.

#[path = "support/samples.rs"]
mod samples;

use cuspid::{Curve, Shape};
use flo_curves::bezier::{CurveCategory, characterize_cubic_bezier};

type Cubic = [[f64; 2]; 4];

fn is_inside(t: f64) -> bool {
    0.0 < t && t < 1.0
}

fn kurbo_inflections(points: Cubic) -> usize {
    let [p0, p1, p2, p3] = points.map(<(f64, f64)>::from);
    kurbo::CubicBez::new(p0, p1, p2, p3).inflections().into_iter().filter(|&t| is_inside(t)).count()
}

fn lyon_inflections(points: Cubic) -> usize {
    let [from, ctrl1, ctrl2, to] = points.map(lyon_geom::Point::from);
    let mut count = 0;
    lyon_geom::CubicBezierSegment { from, ctrl1, ctrl2, to }
        .for_each_inflection_t(&mut |t| count += usize::from(is_inside(t)));
    count
}

fn flo_shape(points: Cubic) -> Shape {
    let [p0, p1, p2, p3] = points.map(|[x, y]| flo_curves::Coord2(x, y));
    match characterize_cubic_bezier(&p0, &p1, &p2, &p3) {
        CurveCategory::Point => Shape::Point,
        CurveCategory::Linear => Shape::Line,
        CurveCategory::Arch | CurveCategory::Parabolic => Shape::Arch,
        CurveCategory::SingleInflectionPoint => Shape::Inflection,
        CurveCategory::DoubleInflectionPoint => Shape::TwoInflections,
        CurveCategory::Cusp => Shape::Cusp,
        CurveCategory::Loop => Shape::Loop,
    }
}

/// Three control points in line put an inflection or a cusp at an end, where flo_curves counts it.
fn is_straight(three: &[[f64; 2]]) -> bool {
    cuspid::classify_quadratic([three[0], three[1], three[2]]).curve != Curve::Parabola
}

/// Whether kurbo, lyon_geom and flo_curves differ, unless the answer is a matter of convention.
fn differences(points: Cubic) -> Option<[bool; 3]> {
    let exact = cuspid::classify_cubic(points);
    let inflections = match exact.shape {
        _ if points.windows(3).any(is_straight) => return None,
        Shape::Arch | Shape::Loop => 0,
        Shape::Inflection => 1,
        Shape::TwoInflections => 2,
        _ => return None,
    };
    Some([
        kurbo_inflections(points) != inflections,
        lyon_inflections(points) != inflections,
        flo_shape(points) != exact.shape,
    ])
}

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    println!("| Data | Compared | kurbo | lyon_geom | flo_curves |\n|---|---|---|---|---|");
    for sample in samples::all(scratch.path()) {
        let (mut compared, mut differing) = (0_u32, [0_u32; 3]);
        for chunk in sample.load() {
            let cubic = |row: usize| [0, 2, 4, 6].map(|i| [chunk[i][row], chunk[i + 1][row]]);
            for differs in (0..chunk[0].len()).map(cubic).filter_map(differences) {
                compared += 1;
                differing = [0, 1, 2].map(|peer| differing[peer] + u32::from(differs[peer]));
            }
        }
        let percent = |part: u32, total: f64| format!("{:.3}%", 100.0 * f64::from(part) / total);
        let shares = differing.map(|count| percent(count, compared.into())).join(" | ");
        println!("| {} | {} | {shares} |", sample.name, percent(compared, samples::ROWS as f64));
    }
}
