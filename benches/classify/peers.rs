//! The loops that cuspid is measured against. Each reads the same columns and fills columns of the
//! same size, though no peer computes all that cuspid does.

use crate::samples::Chunk;

/// 18 bytes per row, like `cuspid::Classes`.
pub struct Answers {
    curve: Vec<u8>,
    shape: Vec<u8>,
    t0: Vec<f64>,
    t1: Vec<f64>,
}

pub type Peer = fn(&Chunk<f64>, &mut Answers);

pub const ALL: [(&str, Peer); 4] =
    [("floor", floor), ("kurbo", kurbo), ("lyon_geom", lyon_geom), ("flo_curves", flo_curves)];

impl Answers {
    pub fn new(rows: usize) -> Self {
        Self {
            curve: vec![0; rows],
            shape: vec![0; rows],
            t0: vec![0.0; rows],
            t1: vec![0.0; rows],
        }
    }

    #[inline(always)]
    fn fill(&mut self, chunk: &Chunk<f64>, answer: impl Fn([f64; 8]) -> (u8, [f64; 2])) {
        let rows = self.curve.len();
        let columns: [&[f64]; 8] = std::array::from_fn(|i| &chunk[i][..rows]);
        let outputs =
            self.curve.iter_mut().zip(&mut self.shape).zip(self.t0.iter_mut().zip(&mut self.t1));
        for (row, ((curve, shape), (t0, t1))) in outputs.enumerate() {
            let (class, parameters) = answer(std::array::from_fn(|i| columns[i][row]));
            (*curve, *shape, [*t0, *t1]) = (class, class, parameters);
        }
    }
}

/// Moves the same bytes and computes next to nothing.
fn floor(chunk: &Chunk<f64>, answers: &mut Answers) {
    let rows = answers.t0.len();
    let [a, b, c, d, e, f, g, h]: [&[f64]; 8] = std::array::from_fn(|i| &chunk[i][..rows]);
    for (row, (t0, t1)) in answers.t0.iter_mut().zip(&mut answers.t1).enumerate() {
        *t0 = (a[row] + b[row]) + (c[row] + d[row]);
        *t1 = (e[row] + f[row]) + (g[row] + h[row]);
    }
    answers.curve.fill(1);
    answers.shape.fill(1);
}

fn kurbo(chunk: &Chunk<f64>, answers: &mut Answers) {
    answers.fill(chunk, |[x0, y0, x1, y1, x2, y2, x3, y3]| {
        let found = kurbo::CubicBez::new((x0, y0), (x1, y1), (x2, y2), (x3, y3)).inflections();
        (found.len() as u8, [0, 1].map(|i| found.get(i).copied().unwrap_or(f64::NAN)))
    });
}

fn lyon_geom(chunk: &Chunk<f64>, answers: &mut Answers) {
    use lyon_geom::{CubicBezierSegment, point};
    answers.fill(chunk, |[x0, y0, x1, y1, x2, y2, x3, y3]| {
        let (from, ctrl1, ctrl2, to) = (point(x0, y0), point(x1, y1), point(x2, y2), point(x3, y3));
        let (mut count, mut found) = (0, [f64::NAN; 2]);
        CubicBezierSegment { from, ctrl1, ctrl2, to }.for_each_inflection_t(&mut |t| {
            found[count & 1] = t;
            count += 1;
        });
        (count as u8, found)
    });
}

fn flo_curves(chunk: &Chunk<f64>, answers: &mut Answers) {
    use flo_curves::{Coord2, bezier::characterize_cubic_bezier};
    answers.fill(chunk, |[x0, y0, x1, y1, x2, y2, x3, y3]| {
        let [p0, p1, p2, p3] = [Coord2(x0, y0), Coord2(x1, y1), Coord2(x2, y2), Coord2(x3, y3)];
        (characterize_cubic_bezier(&p0, &p1, &p2, &p3) as u8, [f64::NAN; 2])
    });
}
