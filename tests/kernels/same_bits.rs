//! A row's columns depend on that row alone: not on the instruction set, nor on its neighbours.

use cuspid::arrow::array::{RecordBatch, UInt32Array};
use cuspid::arrow::compute::take_record_batch;
use cuspid::{Group, Options, Simd};
use fastrand::Rng;

use crate::common::hard_rows::{self, lattice, mapped};
use crate::common::tables::{POINTS, WEIGHTS, table_of};

const TWO_52: f64 = (1u64 << 52) as f64;

/// Every group but those that only repeat the input, or say where it is.
pub fn classified(table: &RecordBatch, simd: Simd) -> RecordBatch {
    let mut options = Options::default();
    let is_derived =
        |group: &Group| !matches!(group, Group::Source | Group::Points | Group::Weights);
    options.columns = Group::ALL.iter().copied().filter(is_derived).collect();
    options.implicit = table.column_by_name("c30").is_some();
    options.simd = simd;
    cuspid::classify_batch(table, &options).unwrap()
}

/// Arrow compares floats by their bytes.
#[track_caller]
pub fn assert_same(found: &RecordBatch, expected: &RecordBatch, input: &RecordBatch, simd: Simd) {
    for field in expected.schema().fields() {
        let (found, expected) = (&found[field.name()], &expected[field.name()]);
        if found != expected {
            let row = (0..input.num_rows()).find(|&i| *found.slice(i, 1) != *expected.slice(i, 1));
            panic!("{} at {simd}: {:?}", field.name(), row.map(|row| input.slice(row, 1)));
        }
    }
}

fn assert_any_level_and_order(table: &RecordBatch, rng: &mut Rng) {
    let reference = classified(table, "scalar".parse().unwrap());
    let mut order: Vec<u32> = (0..table.num_rows() as u32).collect();
    // The rows come in runs of a kind, which fill whole vectors. Shuffled, they share them.
    for _ in 0..2 {
        let indices = UInt32Array::from(order.clone());
        let [input, expected] =
            [table, &reference].map(|t| take_record_batch(t, &indices).unwrap());
        for simd in Simd::available() {
            assert_same(&classified(&input, simd), &expected, &input, simd);
        }
        rng.shuffle(&mut order);
    }
}

/// Runs of integer rows at each size where a kernel changes its way, and then `hard` ones.
pub fn rows<const N: usize>(run: usize, hard: Vec<[f64; N]>, rng: &mut Rng) -> Vec<[f64; N]> {
    let mut rows = Vec::new();
    for reach in [2, 400, 2100, 1 << 26] {
        for offset in [0.0, TWO_52, -1.5 * TWO_52, 2.0 * TWO_52] {
            rows.extend(
                (0..run).map(|_| mapped(lattice(rng, reach), [1.0, 0.0, 0.0, 1.0, offset, 0.0])),
            );
        }
    }
    let signed_zeros = |_| [(); N].map(|()| [0.0, -0.0, 1.0, -1.0][rng.usize(0..4)]);
    rows.extend((0..run).map(signed_zeros));
    [rows, hard].concat()
}

pub fn weighted<const N: usize, const M: usize>(rows: &[[f64; N]], rng: &mut Rng) -> RecordBatch {
    let mut weigh = |row: &[f64; N]| -> [f64; M] {
        let weights = match rng.u8(0..8) {
            0 => [3.0; 4],
            1 => lattice(rng, 2),
            2 => [(); 4].map(|()| rng.f64() + 0.1),
            _ => [(); 4].map(|()| f64::from(rng.u8(1..4))),
        };
        [&row[..], &weights[..M - N]].concat().try_into().unwrap()
    };
    table_of(&[&POINTS[..N], &WEIGHTS].concat(), &rows.iter().map(&mut weigh).collect::<Vec<_>>())
}

#[test]
fn polynomial_rows_have_the_same_bits_at_any_level_and_in_any_order() {
    let rng = &mut Rng::with_seed(1);
    let mut cubics = rows(120, hard_rows::cubics(1500, 2), rng);
    // Its discriminant cancels, so it stays in the lanes only if it is known to be in integers.
    let cancelling = [0.0, 0.0, -36.0, 36.0, 90.0, -9.0, -351.0, -135.0];
    cubics.push(mapped(cancelling, [1.0, 0.0, 0.0, 1.0, TWO_52 + 5000.0, 0.0]));
    assert_any_level_and_order(&table_of(&POINTS, &cubics), rng);
    let quadratics = rows(40, hard_rows::quadratics(500, 3), rng);
    assert_any_level_and_order(&table_of(&POINTS, &quadratics), rng);
}

#[test]
fn rational_rows_have_the_same_bits_at_any_level_and_in_any_order() {
    let rng = &mut Rng::with_seed(4);
    let cubics = rows(30, hard_rows::cubics(200, 5), rng);
    assert_any_level_and_order(&weighted::<8, 12>(&cubics, rng), rng);
    let mut quadratics = rows(40, hard_rows::quadratics(300, 6), rng);
    // With weights 1, 1, 2 these are circles, which only integers settle in the lanes.
    quadratics.extend((0..600).map(|_| {
        let [cos, sin, x] = lattice(rng, 40);
        mapped([1.0, 0.0, 1.0, 1.0, 0.0, 1.0], [cos, -sin, sin, cos, 1.5 * TWO_52 + x, 0.0])
    }));
    assert_any_level_and_order(&weighted::<6, 9>(&quadratics, rng), rng);
}

/// One row with weights gives a table the columns for all of them.
#[test]
fn equal_weights_change_no_bit() {
    let rng = &mut Rng::with_seed(7);
    let mut cubics = hard_rows::cubics(1000, 8);
    // Raised parabolas.
    cubics.extend((0..200).map(|_| {
        let [a, b, c, d, e, f] = lattice(rng, 1000);
        mapped([0.0, 0.0, 2.0, 0.0, 3.0, 1.0, 3.0, 3.0], [a, b, c, d, e, f])
    }));
    let add_weights = |row: &[f64; 8]| [&row[..], &[0.3; 4]].concat().try_into().unwrap();
    let with_weights: Vec<[f64; 12]> = cubics.iter().map(add_weights).collect();
    let input = table_of(&[&POINTS[..], &WEIGHTS].concat(), &with_weights);
    let simd = Simd::default();
    let expected = classified(&table_of(&POINTS, &cubics), simd);
    assert_same(&classified(&input, simd), &expected, &input, simd);
}
