//! Seeded segments on and beside every boundary between classes, at every magnitude.

use fastrand::Rng;

pub fn cubics(count: usize, seed: u64) -> Vec<[f64; 8]> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| disturb(base_cubic(&mut rng), &mut rng)).collect()
}

pub fn quadratics(count: usize, seed: u64) -> Vec<[f64; 6]> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| disturb(lattice(&mut rng, 2), &mut rng)).collect()
}

pub fn lattice<const N: usize>(rng: &mut Rng, reach: i64) -> [f64; N] {
    [(); N].map(|()| rng.i64(-reach..=reach) as f64)
}

pub fn mapped<const N: usize>(row: [f64; N], [a, b, c, d, e, f]: [f64; 6]) -> [f64; N] {
    std::array::from_fn(|i| match i % 2 {
        0 => a * row[i] + b * row[i + 1] + e,
        _ => c * row[i - 1] + d * row[i] + f,
    })
}

fn base_cubic(rng: &mut Rng) -> [f64; 8] {
    match rng.u8(0..6) {
        0 => lattice(rng, 2),
        1 => lattice(rng, 2500),
        2 => [(); 8].map(|()| rng.f64()),
        3 => {
            let [x0, y0, x1, y1, x2, y2] = lattice(rng, 1000);
            let third = |end: f64, control: f64| (end + 2.0 * control) / 3.0;
            [x0, y0, third(x0, x1), third(y0, y1), third(x2, x1), third(y2, y1), x2, y2]
        }
        // Part of (3u², 3u³ + 9ku) with its ends on whole numbers, as the special parameters are.
        _ => {
            let ([from, to], k) = (lattice(rng, 5), [-3.0, 0.0, 9.0][rng.usize(0..3)]);
            std::array::from_fn(|i| {
                let [u, v, w] = [0, 1, 2].map(|j| if j < i / 2 { to } else { from });
                if i % 2 == 0 { u * v + v * w + w * u } else { 3.0 * u * v * w + k * (u + v + w) }
            })
        }
    }
}

fn disturb<const N: usize>(mut row: [f64; N], rng: &mut Rng) -> [f64; N] {
    let scale =
        |value: f64, exponent: i32| value * 2f64.powi(exponent / 2) * 2f64.powi(exponent / 2);
    for _ in 0..rng.u8(0..3) {
        match rng.u8(0..41) {
            0..12 => {
                let reach = 1 << rng.u8(1..32);
                row = mapped(row, lattice(rng, reach));
            }
            12..22 => {
                let size = 10f64.powi(rng.i32(0..10));
                row = mapped(row, [1.0, 1.0, 1.0, 1.0, size, size].map(|s| s * (rng.f64() - 0.5)));
            }
            22..30 => {
                let value = &mut row[rng.usize(0..N)];
                *value = if rng.bool() { value.next_up() } else { value.next_down() };
            }
            30..36 => {
                let exponents = [rng.i32(-1080..1010), rng.i32(-300..300)];
                row = std::array::from_fn(|i| scale(row[i], exponents[i % 2]));
            }
            36..38 => row = row.map(|value| scale(value, rng.i32(-1080..1000))),
            38..40 => {
                let exponent = [-280, -256, -200, 200, 250, 256][rng.usize(0..6)] - rng.i32(0..12);
                row = row.map(|value| scale(value, exponent));
            }
            _ => row[rng.usize(0..N)] = [f64::NAN, f64::INFINITY, -f64::MAX][rng.usize(0..3)],
        }
    }
    row
}
