//! Singular points of rational curves. See `docs/performance.md`.

use criterion::{Criterion, criterion_group, criterion_main};
use cuspid::algebra::RationalCurve;
use serde_json::Value;

fn singularities(criterion: &mut Criterion) {
    let vectors: Vec<Value> =
        serde_json::from_str(include_str!("../tests/fixtures/rational-curves.json")).unwrap();
    let example = |name: &'static str| {
        let vector = vectors.iter().find(|vector| vector["name"] == name).unwrap();
        let horner = |sum: String, c: &Value| format!("({sum})t + ({})", c.as_str().unwrap());
        let text = |key| vector[key].as_array().unwrap().iter().rev().fold("0".to_owned(), horner);
        (name, ["a", "b", "c"].map(text))
    };
    let quintic = ["2t^5 - t^3 + 3t - 1", "t^5 + 4t^4 - 2t^2 + t", "t^5 - 3t^4 + t^2 + 2"];
    let quintic = ("quintic", quintic.map(str::to_owned));
    for (name, [a, b, c]) in [quintic, example("paper-example-4"), example("paper-example-6")] {
        let curve = RationalCurve::parse(&a, &b, &c).unwrap();
        criterion.bench_function(name, |bencher| bencher.iter(|| curve.singular_points().unwrap()));
    }
}

criterion_group!(name = benches; config = Criterion::default().sample_size(10); targets = singularities);
criterion_main!(benches);
