//! Weights in tables.

use crate::support::{POINTS, Scratch, cuspid, scan, table_of, try_scan};

#[test]
fn weights_pass_through_tables_and_their_loss_is_not_silent() {
    let scratch = Scratch::new();
    let names = [&POINTS[..6], &["W0", "W1", "W2"]].concat();
    let rows = [[1.0, 0.5, 1.0], [2.0; 3], [1.0, 3.0, 1.0]]
        .map(|[a, b, c]| [0.0, 0.0, 1.0, 1.0, 2.0, 0.0, a, b, c]);
    let input = scratch.write_table("in.arrow", &table_of(&names, &rows));
    let curves = ["ellipse", "parabola", "hyperbola"];
    for name in ["out.arrow", "out.csv", "out.jsonl"] {
        let output = scratch.path(name);
        cuspid(&["scan", &input, "--columns", "source,points,weights", "-o", &output]);
        let again = scan(&[&output, "--columns", "source,class,weights"]);
        assert_eq!(again.texts("curve"), curves, "{name}");
        assert_eq!(again.texts("rational"), ["true", "false", "true"]);
        assert_eq!((again.numbers("w1")[1], again.numbers("w3")[1]), (Some(2.0), None));

        cuspid(&["scan", &input, "--columns", "source,points", "-o", &output]);
        assert_eq!(scan(&[&output]).texts("curve"), ["invalid", "parabola", "invalid"], "{name}");
    }
    let short = scratch.write_table("short.arrow", &table_of(&names, &[[1.0; 8]]));
    try_scan(&[&short]).assert_fails_with("missing column w2");
}
