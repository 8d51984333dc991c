//! These tests hold every stage in lanes against the exact one, on and beside the boundaries between
//! classes. `CUSPID_BOUNDARY_ROWS` sets how many rows the first tries.

use fastrand::Rng;

use super::evidence::Evidence;
use super::{Cubic, decide, exact};
use crate::exact::dyadic::power_of_two;
use crate::kernel::classify_columns;
use crate::kernel::stages::{ClosedForm, Verdict, classify_one};
use crate::kernel::tile::{Marks, Tile};
use crate::segment::{Classes, Coordinate, Curve, Segments};
use crate::simd::{Lanes, Simd};

const BATCH_ROWS: usize = 2048;
const KINDS: u8 = 8;

/// One sieve, which never gives way. What it leaves comes out as invalid.
struct Only<const WHICH: usize>;

impl<const WHICH: usize> ClosedForm<8> for Only<WHICH> {
    const SIEVES: &[u32] = &[u32::MAX];

    #[inline(always)]
    fn sieve<L: Lanes, T: Coordinate, const SIEVE: usize>(
        token: L::Token,
        tile: &mut Tile<'_, T, 8>,
    ) {
        Cubic::sieve::<L, T, WHICH>(token, tile);
    }

    fn curve(marks: Marks<bool>) -> Curve {
        Cubic::curve(marks)
    }

    fn resolve<L: Lanes>(points: &[L; 8]) -> Verdict<L> {
        Verdict::arch(points[0], Curve::Invalid)
    }
}

/// Returns how many rows each sieve settles by itself.
fn assert_exact<T: Coordinate>(rows: &[[T; 8]], simd: Simd) -> [usize; 3] {
    let columns: [Vec<T>; 8] = std::array::from_fn(|i| rows.iter().map(|row| row[i]).collect());
    let columns = &columns.each_ref().map(Vec::as_slice);
    let (mut classes, mut sieved) = (Classes::default(), [(); 3].map(|()| Classes::default()));
    Segments::new(columns).unwrap().classify_into(simd, &mut classes);
    classify_columns::<Only<0>, T, 8>(columns, simd, &mut sieved[0]);
    classify_columns::<Only<1>, T, 8>(columns, simd, &mut sieved[1]);
    classify_columns::<Only<2>, T, 8>(columns, simd, &mut sieved[2]);
    let mut settled = [0; 3];
    for (i, (row, found)) in rows.iter().map(|row| row.map(Into::into)).zip(&classes).enumerate() {
        assert_eq!(found, classify_one::<Cubic, 8>(row), "{row:?} at {simd}");
        for sieve in (0..3).filter(|&sieve| sieved[sieve].curve[i] != Curve::Invalid) {
            assert_eq!(sieved[sieve].at(i), found, "{row:?} in sieve {sieve} at {simd}");
            settled[sieve] += 1;
        }
        let Verdict { curve, shape, t0, t1 } = decide(Evidence::from_array(exact::evidence(row)));
        let is_near = |found: Option<f64>, exact: f64| {
            found.map_or(exact.is_nan(), |t| (t - exact).abs() < 1e-9)
        };
        let agrees = [found.curve as u8, found.shape as u8] == [curve as u8, shape as u8];
        assert!(
            agrees && is_near(found.t0, t0) && is_near(found.t1, t1),
            "{row:?} at {simd}: {found:?}"
        );
    }
    settled
}

/// Whole numbers, exactly on a boundary of this kind.
fn boundary(rng: &mut Rng, kind: u8, reach: i32) -> [[f64; 2]; 4] {
    let [p, q, r] = [(); 3].map(|()| [(); 2].map(|()| f64::from(rng.i32(-reach..=reach))));
    let [a, b] = [(); 2].map(|()| f64::from(rng.i8(-4..=6)));
    let sum =
        |shares: [f64; 3]| [0, 1].map(|i| shares[0] * p[i] + shares[1] * q[i] + shares[2] * r[i]);
    let on_grid = |shares: [[f64; 2]; 4]| shares.map(|[s, t]| sum([1.0, s, t]));
    match kind {
        0 => {
            [sum([3.0, 0.0, 0.0]), sum([1.0, 2.0, 0.0]), sum([0.0, 2.0, 1.0]), sum([0.0, 0.0, 3.0])]
        }
        1 => [p, sum([1.0 / 3.0, 2.0 / 3.0, 0.0]), sum([0.0, 2.0 / 3.0, 1.0 / 3.0]), r],
        2 => [p, sum([-1.0, 1.0, 1.0]), q, r],
        3 => on_grid([[0.0; 2], [a, 0.0], [b, 0.0], [4.0, 0.0]]),
        // A loop whose crossing is its start.
        4 => on_grid([[0.0; 2], [-2.0, 2.0], [2.0, 2.0], [0.0, -12.0 * f64::from(rng.u8(0..2))]]),
        5 => on_grid([[0.0; 2], [1.0, a], [2.0, b], [3.0, 0.0]]),
        // A retracted handle at either end, a closed loop, and an S whose handles are equal.
        6 => [[p, p, q, r], [p, q, r, r], [p, q, r, p], [p, q, sum([1.0, -1.0, 1.0]), r]]
            [rng.usize(..4)],
        _ => on_grid([(); 4].map(|()| [(); 2].map(|()| f64::from(rng.i8(-2..=2))))),
    }
}

/// A batch is mostly of one kind, so that it takes each way through the kernel.
fn disturbed(rng: &mut Rng) -> Vec<[f64; 8]> {
    let (kinds, reach) = (rng.u8(0..=KINDS), 1 << rng.u8(2..24));
    let exponent =
        if rng.u8(..16) == 0 { [-260, -215, -165, -150, 130, 180, 240][rng.usize(..7)] } else { 0 };
    let row = |_| {
        let kind = if kinds == KINDS { rng.u8(0..KINDS) } else { kinds };
        let mut points = boundary(rng, kind, reach);
        if rng.bool() {
            let (cos, sin) = (rng.f64(), rng.f64());
            points = points.map(|[x, y]| [cos * x - sin * y, sin * x + cos * y]);
        }
        // Drawings have decimals far from the origin, whose differences do not round.
        if rng.u8(..4) == 0 {
            let origin = [(); 2].map(|()| f64::from(reach) * rng.f64() * 8.0);
            points = points.map(|[x, y]| [origin[0] + x * 0.1, origin[1] + y * 0.1]);
        }
        // Moves of every size put rows on both sides of each bound.
        if rng.bool() {
            points[rng.usize(..4)][rng.usize(..2)] +=
                f64::from(reach) * (rng.f64() - 0.5) * power_of_two(-rng.i32(0..56));
        }
        bytemuck::cast::<_, [f64; 8]>(points).map(|value| value * power_of_two(exponent))
    };
    (0..BATCH_ROWS).map(row).collect()
}

#[test]
fn rows_at_and_beside_a_boundary_get_the_exact_class() {
    let rows = std::env::var("CUSPID_BOUNDARY_ROWS").map_or(200_000, |text| text.parse().unwrap());
    let (batches, levels) = (usize::div_ceil(rows, BATCH_ROWS), &Vec::from_iter(Simd::available()));
    std::thread::scope(|scope| {
        for half in 0..2 {
            scope.spawn(move || {
                let mut settled = [0; 3];
                for batch in (half..batches).step_by(2) {
                    // The widest level takes most, since all levels are held to the same bits elsewhere.
                    let level =
                        if batch % 7 == 0 { batch / 7 % levels.len() } else { levels.len() - 1 };
                    let counts =
                        assert_exact(&disturbed(&mut Rng::with_seed(batch as u64)), levels[level]);
                    settled = std::array::from_fn(|sieve| settled[sieve] + counts[sieve]);
                }
                assert!(settled.iter().all(|&count| count > rows / 200), "{settled:?}");
            });
        }
    });
}

#[test]
fn integers_get_the_exact_class_on_both_sides_of_what_the_lanes_hold() {
    let rng = &mut Rng::with_seed(24);
    for (reach, simd) in [8, 300, 900, 2000, 2600]
        .into_iter()
        .flat_map(|reach| Simd::available().map(move |simd| (reach, simd)))
    {
        // One row in twenty is hard, which is too few for the first sieve to give way.
        let mut row = |i: usize| -> [f64; 8] {
            let (kind, size) = (rng.u8(0..KINDS), f64::from(rng.i32(1..=reach)));
            let mut points = match i % 20 {
                0 => boundary(rng, kind, reach),
                1 => [[0.0; 2], [0.0, size], [size, -size], [size, 0.0]],
                // An arch of (t², t³), whose b² and 4ac are equal, or all but once a point has moved.
                2 => [[3.0, 1.0], [5.0, 2.0], [8.0, 4.0], [12.0, 8.0]]
                    .map(|point| point.map(|value| value * (size / 4.0).ceil())),
                _ => [[0.0; 2], [0.0, size], [size, 2.0 * size], [2.0 * size, 2.0 * size]],
            };
            points[rng.usize(..4)][rng.usize(..2)] += f64::from(rng.i8(-1..=1));
            bytemuck::cast(points)
        };
        let rows: Vec<_> = (0..BATCH_ROWS).map(&mut row).collect();
        assert_exact(&Vec::from_iter(rows.iter().map(|row| row.map(|value| value as i16))), simd);
        for shift in [0.0, 0.5, power_of_two(51) - 9.5, -power_of_two(52), power_of_two(53) - 99.0]
        {
            assert_exact(
                &Vec::from_iter(rows.iter().map(|row| row.map(|value| value + shift))),
                simd,
            );
        }
        for shift in [0.0, 8e6, 1.6e7] {
            assert_exact(
                &Vec::from_iter(rows.iter().map(|row| row.map(|value| (value + shift) as f32))),
                simd,
            );
        }
    }
}
