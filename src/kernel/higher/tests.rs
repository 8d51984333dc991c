//! These tests hold the certified route against the exact algebra. `CUSPID_HIGHER_ROUNDS` sets how
//! many spans of each kind they try.

use std::mem::discriminant;

use fastrand::Rng;

use super::{Point, certified, exact};

/// Compares spans of degree 4 to 9, half of them rational, and wants a share of them decided.
fn compare(kind: &str, share: f64, polygon: impl Fn(&mut Rng, usize) -> Vec<Point>) {
    let rounds = std::env::var("CUSPID_HIGHER_ROUNDS").map_or(24, |text| text.parse().unwrap());
    let (rng, mut decided) = (&mut Rng::with_seed(6), 0);
    for round in 0..rounds {
        let points = polygon(rng, 4 + round / 2 % 6);
        let weight = |rng: &mut Rng| match kind {
            "lattice" => f64::from(rng.u8(1..4)),
            "near cusp" => 1.0 + rng.f64() * 1e-9,
            _ => 0.5 + rng.f64(),
        };
        let mut weights: Vec<_> = points.iter().map(|_| weight(rng)).collect();
        if kind == "zero weight" {
            weights[rng.usize(..points.len())] = 0.0;
        }
        if kind == "idle ends" {
            let first = rng.usize(..=points.len() - 4);
            weights[..first].fill(0.0);
            weights[first + 4..].fill(0.0);
        }
        let weights = (round % 2 == 1).then_some(&weights[..]);
        let Some((class, features)) = certified(&points, weights) else { continue };
        decided += 1;
        let (wanted, all) = exact(&points, weights).unwrap();
        let near =
            |a: Option<f64>, b: Option<f64>| (a.unwrap_or(-1.0) - b.unwrap_or(-1.0)).abs() < 1e-9;
        let agrees = (class.curve, class.shape) == (wanted.curve, wanted.shape)
            && near(class.t0, wanted.t0)
            && near(class.t1, wanted.t1)
            && features.len() == all.len()
            && features.iter().zip(&all).all(|(a, b)| {
                let [(s, t), (u, v)] = [a.parameters(), b.parameters()];
                discriminant(a) == discriminant(b) && near(Some(s), Some(u)) && near(t, v)
            });
        assert!(agrees, "{points:?} {weights:?}: {class:?} {features:?}, not {wanted:?} {all:?}");
    }
    println!("{kind}: {decided} of {rounds} decided");
    assert!(f64::from(decided) >= share * rounds as f64, "{kind}: {decided} of {rounds}");
}

fn random(rng: &mut Rng, degree: usize) -> Vec<Point> {
    (0..=degree).map(|_| [rng.f64() - 0.5, rng.f64() - 0.5]).collect()
}

#[test]
fn random_spans() {
    compare("random", 0.95, random);
}

#[test]
fn gently_turning_spans() {
    compare("gentle", 0.95, |rng, degree| {
        let (mut point, mut angle) = ([100.0, -30.0], 6.0 * rng.f64());
        let step = |i| {
            angle += 0.4 * rng.f64() - 0.15;
            // Some begin with a repeated point.
            if i != 1 || rng.bool() {
                point = [point[0] + angle.cos(), point[1] + angle.sin()];
            }
            point
        };
        (0..=degree).map(step).collect()
    });
}

#[test]
fn closed_spans_and_retracted_handles() {
    compare("closed", 0.9, |rng, degree| {
        let mut points = random(rng, degree);
        for (to, from) in [(degree, 0), (1, 0), (degree - 1, degree)] {
            if rng.bool() && degree > 5 || to == degree {
                points[to] = points[from];
            }
        }
        points
    });
    compare("retracted", 0.9, |rng, degree| {
        let (mut points, [to, from]) =
            (random(rng, degree), [[1, 0], [degree - 1, degree]][rng.usize(..2)]);
        points[to] = points[from];
        points
    });
}

#[test]
fn spans_with_a_weight_of_zero() {
    compare("zero weight", 0.85, random);
    compare("zero weight", 0.3, |rng, degree| {
        (0..=degree).map(|_| [rng.i8(-2..=2), rng.i8(-2..=2)].map(f64::from)).collect()
    });
}

#[test]
fn spans_whose_idle_ends_leave_a_cubic() {
    compare("idle ends", 0.9, random);
    compare("idle ends", 0.3, |rng, degree| {
        (0..=degree).map(|_| [rng.i8(-2..=2), rng.i8(-2..=2)].map(f64::from)).collect()
    });
}

#[test]
fn lattice_spans() {
    compare("lattice", 0.5, |rng, degree| {
        (0..=degree).map(|_| [rng.i8(-2..=2), rng.i8(-2..=2)].map(f64::from)).collect()
    });
}

#[test]
fn spans_near_a_cusp() {
    compare("near cusp", 0.25, |rng, degree| {
        // The tangent at ½ is the sum of the legs times binomials; the last point nearly cancels it.
        let (mut points, gap) = (random(rng, degree), 0.1f64.powi(rng.i32(2..18)));
        points[degree] = [0, 1].map(|axis| {
            let legs = points[..degree].windows(2).map(|pair| pair[1][axis] - pair[0][axis]);
            let terms = legs.zip(super::bernstein::binomials(degree - 1));
            let sum: f64 = terms.map(|(leg, binomial)| leg * f64::from(binomial)).sum();
            points[degree - 1][axis] - sum + gap * (rng.f64() - 0.5)
        });
        points
    });
}

#[test]
fn spans_straight_up_to_rounding() {
    compare("straight", 0.9, |rng, degree| {
        let (ends, shift) = (random(rng, 1), [0.0, 1000.0][rng.usize(..2)]);
        let at = |t: f64| [0, 1].map(|axis| shift + ends[0][axis] + t * ends[1][axis]);
        (0..=degree).map(|i| at(i as f64 / degree as f64)).collect()
    });
}

#[test]
fn a_raised_cubic_and_a_fold_are_left_to_the_algebra() {
    let cubic = [[0.0, 0.0], [3.0, 6.0], [8.0, 2.0], [13.0, -1.0], [16.0, 8.0]];
    let fold = [[0.0, 0.0], [9.0, 3.0], [9.0, 3.0], [6.0, 2.0], [3.0, 1.0]];
    assert!(certified(&cubic, None).is_none() && certified(&fold, None).is_none());
}

#[test]
fn the_highest_degree_is_decided() {
    let wave: Vec<_> = (0..=25).map(|i| f64::from(i) - 12.5).map(|x| [x, x.powi(5)]).collect();
    let (class, _) = certified(&wave, None).unwrap();
    assert!((class.t0.unwrap() - 0.5).abs() < 1e-9 && class.t1.is_none(), "{class:?}");
}
