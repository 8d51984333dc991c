//! `scan --by file` and `--by item`.

use crate::common::tables::{POINTS, table_of};
use crate::dxf::{drawing, text};
use crate::hard_rows;
use crate::space::spline;
use crate::support::{Run, Scratch, cuspid, scan};

fn totals(arguments: &[&str]) -> Run {
    cuspid(&[&["scan", "-o", "-"], arguments].concat())
}

fn svg(paths: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg'>{paths}</svg>")
}

#[test]
fn every_input_has_a_row_whatever_became_of_it() {
    let scratch = Scratch::new();
    scratch.write(
        "in/a.svg",
        svg("<path id='box' d='M0 0H3V4Z'/><path id='cusp' d='M0 0C1 1 0 1 1 0'/>"),
    );
    scratch.write("in/b.svg", svg(""));
    scratch.write("in/c.dxf", text(&drawing("0=SPLINE 5=A 71=3 10=0 20=0")));
    scratch.write("in/d.otf", "OTTO, and then nothing");
    scratch.write("in/e.csv", "name,age\nAda,36\n");
    let inputs = [scratch.path("in"), scratch.path("missing.step")];
    let run = |by| totals(&[&inputs[0], &inputs[1], "--by", by]);
    let (files, items) = (run("file").table(), run("item").table());
    assert_eq!(run("file").status, 2);
    let names: Vec<_> = files
        .texts("file")
        .iter()
        .map(|it| it.rsplit(['/', '\\']).next().unwrap().to_owned())
        .collect();
    assert_eq!(names, ["a.svg", "b.svg", "c.dxf", "d.otf", "missing.step"]);
    assert_eq!(files.texts("errors"), ["0", "0", "1", "1", "1"]);
    assert!(files.texts("first_error")[2].contains("entity A"));
    let first = ["items", "segments", "cusp", "stored_lines", "max_degree"]
        .map(|it| files.texts(it).remove(0));
    assert_eq!(first, ["2", "1", "1", "3", "3"]);
    assert!((files.numbers("length")[0].unwrap() - (11.0 + 8f64.sqrt())).abs() < 1e-9);
    assert_eq!(files.numbers("min_radius")[..2], [Some(0.0), None]);

    assert_eq!(items.texts("item")[..2], ["box", "cusp"]);
    assert_eq!(items.texts("errors"), ["0", "0", "0", "1", "1", "1"]);
    let breaks = items.numbers("max_tangent_break");
    assert!(
        (breaks[0].unwrap() - (-0.8f64).acos().to_degrees()).abs() < 1e-12 && breaks[1].is_none()
    );
}

#[test]
fn a_break_is_measured_in_space_and_past_equal_points() {
    let scratch = Scratch::new();
    let start = [[0, 5, 1], [1, 3, 0], [2, 0, 0], [4, 0, 0]];
    let ends = [
        [[9, 0, 0], [9, 5, 0], [9, 9, 4]],
        [[5, 0, 1], [9, 5, 0], [9, 9, 4]],
        [[4, 0, 0], [4, 0, 3], [9, 9, 4]],
    ];
    let splines = ends.map(|end| spline("A", &[&start[..], &end].concat()));
    let rows =
        totals(&[&scratch.write("a.dxf", text(&drawing(&splines.concat()))), "--by", "item"])
            .table();
    assert_eq!(rows.numbers("max_tangent_break"), [0.0, 45.0, 90.0].map(Some));
}

#[test]
fn totals_are_the_sums_of_the_segments_rows_on_any_number_of_threads() {
    let scratch = Scratch::new();
    let plain = |row: [f64; 8]| row.iter().all(|value| value.abs() < 1e9).then_some(row);
    let some: Vec<_> = hard_rows::cubics(50, 1).into_iter().filter_map(plain).collect();
    let arches = (0..70_000).map(|i| [0.0, 0.0, 0.0, 5.0, 5.0, 9.0, f64::from(9 + i % 3), 9.0]);
    let table =
        scratch.write_table("a.arrow", &table_of(&POINTS, &arches.chain(some).collect::<Vec<_>>()));
    for path in [&table, "data/shapes.step", "data/shapes.otf"] {
        let rows = scan(&[path, "--columns", "class,curvature"]);
        let total = totals(&[path, "--by", "file", "--threads", "1"]).table();
        assert_eq!(total.0, totals(&[path, "--by", "file", "--threads", "3"]).table().0);
        let shapes = rows.texts("shape");
        for shape in cuspid::Shape::ALL.iter().map(|shape| shape.name()) {
            assert_eq!(
                total.texts(shape),
                [shapes.iter().filter(|it| *it == shape).count().to_string()]
            );
        }
        assert_eq!(
            total.numbers("min_radius"),
            [rows.numbers("min_radius").into_iter().flatten().reduce(f64::min)]
        );
        let beyond_curves = total.numbers("length")[0].unwrap()
            / rows.numbers("length").iter().flatten().sum::<f64>()
            - 1.0;
        assert_eq!(beyond_curves.abs() > 1e-9, path.ends_with("otf"), "{path}");
    }
}

#[test]
fn totals_take_no_filter() {
    let mut options = cuspid::Options::default();
    (options.by, options.shapes) = (Some(cuspid::By::File), vec![cuspid::Shape::Loop]);
    assert!(cuspid::scan(["data"], &options).unwrap_err().to_string().contains("every segment"));
}
