//! These tests hold every back end against plain f64, on the values at which instruction sets tend
//! to differ.

use super::{LaneWork, Lanes, MAX_WIDTH, Mask, Simd};

const TWO_52: f64 = (1u64 << 52) as f64;
const SIZES: [f64; 14] = [
    0.0,
    5e-324,
    f64::MIN_POSITIVE,
    0.5,
    1.0,
    2.5,
    TWO_52 - 0.5,
    TWO_52,
    TWO_52 + 1.0,
    2.0 * TWO_52 - 1.0,
    2.0 * TWO_52 + 2.0,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

struct Compare<const IS_ONE_CHAIN: bool>;

impl<const IS_ONE_CHAIN: bool> LaneWork for Compare<IS_ONE_CHAIN> {
    const IS_ONE_CHAIN: bool = IS_ONE_CHAIN;

    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let values: Vec<f64> = SIZES.iter().flat_map(|&size| [size, -size]).collect();
        for (a, b) in values.iter().flat_map(|&a| values.iter().map(move |&b| (a, b))) {
            let (x, y) = (L::load(token, &[a; MAX_WIDTH]), L::splat(token, b));
            let numbers = [
                ("+", x + y, a + b),
                ("-", x - y, a - b),
                ("*", x * y, a * b),
                ("/", x / y, a / b),
                ("neg", -x, -a),
                ("abs", x.abs(), a.abs()),
                ("sqrt", x.sqrt(), a.sqrt()),
                ("min", x.min(y), if a < b { a } else { b }),
                ("max", x.max(y), if a > b { a } else { b }),
            ];
            for (name, found, expected) in numbers {
                let same = |value: &f64| {
                    value.to_bits() == expected.to_bits() || (value.is_nan() && expected.is_nan())
                };
                assert!(found.to_array()[..L::WIDTH].iter().all(same), "{name} of {a:?}, {b:?}");
            }
            let truths = [
                ("<", x.lt(y), a < b),
                ("<=", x.le(y), a <= b),
                ("==", x.eq(y), a == b),
                ("is_integer", x.is_integer(), a.trunc() == a),
            ];
            for (name, found, expected) in truths {
                let lanes = if expected { (1 << L::WIDTH) - 1 } else { 0 };
                assert_eq!(found.bits(), lanes, "{name} of {a:?}, {b:?}");
            }
        }
    }
}

#[test]
fn every_operation_gives_the_bits_of_plain_f64() {
    for simd in Simd::available() {
        simd.run(Compare::<false>);
        simd.run(Compare::<true>);
    }
}
