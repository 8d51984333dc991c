//! The rules that look at a glyph's ink, and how a default audit grades what it finds.

use cuspid::audit::{Config, Finding, GlyphOutline, Rule, audit, audit_glyphs};
use kurbo::{Affine, BezPath, PathEl};

use crate::support::Scratch;

const STEM: &str = "M100 0H260V700H100Z";

fn glyph(name: &str, path: &BezPath, em: f64) -> GlyphOutline {
    let (mut glyph, xy) =
        (GlyphOutline::new(name, em).unwrap(), |point: kurbo::Point| [point.x, point.y]);
    for element in path.iter() {
        match element {
            PathEl::MoveTo(a) => glyph.move_to(xy(a)),
            PathEl::LineTo(a) => glyph.line_to(xy(a)),
            PathEl::QuadTo(a, b) => glyph.quadratic_to(xy(a), xy(b)),
            PathEl::CurveTo(a, b, c) => glyph.cubic_to(xy(a), xy(b), xy(c)),
            PathEl::ClosePath => glyph.close(),
        };
    }
    glyph
}

fn selecting(rules: &str) -> Config {
    let mut config = Config::default();
    config.select(rules.split(',')).unwrap();
    config
}

/// Such as `error loop, warning speck`.
pub fn verdict(findings: &[Finding]) -> String {
    findings.iter().map(|it| format!("{} {}", it.severity, it.rule)).collect::<Vec<_>>().join(", ")
}

fn verdict_on(path: &BezPath, em: f64, rules: &str) -> String {
    let report = audit_glyphs("font", [glyph("a", path, em)], &selecting(rules));
    assert!(report.errors.is_empty(), "{:?}", report.errors);
    verdict(&report.findings)
}

/// The verdict must not depend on the em, on the way round that the font draws, or on a mirror.
#[track_caller]
fn assert_verdicts(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let path = BezPath::from_svg(text).unwrap();
        assert_eq!(verdict_on(&path, 1000.0, "default"), *expected, "{text}");
        let moved = Affine::new([-2.048, 0.0, 0.0, 2.048, 33.0, -500.0]) * &path;
        assert_eq!(verdict_on(&moved, 2048.0, "default"), *expected, "mirrored {text}");
    }
}

#[test]
fn each_rule_finds_the_example_on_its_page() {
    let examples: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/rule-examples.json")).unwrap();
    for rule in Rule::ALL.iter().filter(|rule| examples[rule.name()].is_string()) {
        let path = BezPath::from_svg(examples[rule.name()].as_str().unwrap()).unwrap();
        assert_eq!(verdict_on(&path, 1000.0, rule.name()), format!("{} {rule}", rule.severity()));
    }
    for rule in Rule::ALL {
        assert!(!examples[rule.name()].is_null(), "{rule} has no example");
        let picture = format!("images/rules/{rule}.svg");
        assert!(
            rule.explanation().contains(&picture)
                && std::fs::exists(format!("docs/{picture}")).unwrap()
        );
    }
}

#[test]
fn a_sound_glyph_passes_every_rule() {
    let ring = "M0 300C0 130 130 0 300 0S600 130 600 300 470 600 300 600 0 470 0 300Z\
                M100 300Q100 500 300 500T500 300 300 100 100 300Z";
    for path in [STEM, ring] {
        assert_eq!(verdict_on(&BezPath::from_svg(path).unwrap(), 1000.0, "all"), "");
    }
}

#[test]
fn a_crossing_is_graded_by_how_much_it_shows() {
    assert_verdicts(&[
        ("M100 0H260V700L340 620H100Z", "error inside-out"),
        ("M100 0H260V632L272 620H100Z", "warning inside-out"),
        ("M100 0H260V623L263 620H100Z", ""),
        ("M100 0H500V160H200L260 100V700H100Z", ""),
        // A counter pokes through the edge.
        ("M0 0H500V700H0ZM100 100V600L550 350Z", "error inside-out"),
    ]);
}

#[test]
fn a_loop_has_one_verdict_however_many_segments_draw_it() {
    let halves = |points: [(f64, f64); 4]| {
        let (first, second) = kurbo::ParamCurve::subdivide(&kurbo::CubicBez::new(
            points[0], points[1], points[2], points[3],
        ));
        let curve = |it: kurbo::CubicBez| {
            format!("C{} {} {} {} {} {}", it.p1.x, it.p1.y, it.p2.x, it.p2.y, it.p3.x, it.p3.y)
        };
        format!("M100 0H500V300{}{}Z", curve(first), curve(second))
    };
    assert_verdicts(&[
        ("M100 0H500V300C-100 700 700 700 100 300Z", "error loop"),
        (
            &halves([(500.0, 300.0), (-100.0, 700.0), (700.0, 700.0), (100.0, 300.0)]),
            "error inside-out",
        ),
        ("M100 -200H500V300C-100 -100 700 -100 100 300Z", ""),
    ]);
}

#[test]
fn a_reversed_contour_is_a_fault_only_where_it_leaves_a_hole() {
    assert_verdicts(&[
        ("M240 0H380V700H240ZM60 420V540H560V420Z", "error direction"),
        ("M240 0H380V700H240ZM60 420H560V540H60Z", ""),
        ("M240 0H380V500H240ZM240 580V700H380V580Z", ""),
        ("M0 0H300V300H0ZM300 300V500H500V300Z", ""),
        ("M0 0H500V700H0ZM100 100H400V600H100Z", "error direction"),
        // The ring's counter is not to blame for the bar that lies across it.
        ("M0 0H500V700H0ZM100 100V600H400V100ZM50 300V400H450V300Z", "error direction"),
    ]);
}

#[test]
fn a_speck_is_what_the_design_does_not_call_for() {
    let with = |more: &str| format!("{STEM}{more}");
    assert_verdicts(&[
        (&with("M400 100h8v8h-8Z"), "warning speck"),
        (&with("M170 100v8h8v-8Z"), "warning speck"),
        (&with("M170 100v200h2v-200Z"), "warning speck"),
        (&with("M260 700h60l-60 60Z"), "warning speck"),
        (&with("M400 100h2v2h-2Z"), ""),
        (&with("M400 100h50v50h-50Z"), ""),
        // A dot beside a hairline, and a row of dots.
        ("M100 0H108V500H100ZM99 560h10v10h-10Z", ""),
        (&with(&(0..8).map(|i| format!("M400 {}h8v8h-8Z", 40 * i)).collect::<String>()), ""),
        // The tip of a V, cut off by a bar.
        ("M200 0H300L500 700H400L250 175 100 700H0ZM0 193H500V260H0Z", ""),
    ]);
}

#[test]
fn specks_in_most_glyphs_are_the_design() {
    let [pitted, plain] =
        [format!("{STEM}M170 100v8h8v-8Z"), STEM.into()].map(|it| BezPath::from_svg(&it).unwrap());
    let count = |with_specks: usize, rules| {
        let glyphs = (0..100).map(|i| {
            glyph(&format!("g{i}"), if i < with_specks { &pitted } else { &plain }, 1000.0)
        });
        audit_glyphs("font", glyphs, &selecting(rules)).findings.len()
    };
    assert_eq!([count(3, "default"), count(60, "default"), count(60, "speck")], [3, 0, 60]);
}

#[test]
fn whiskers_and_points_are_reported_where_they_stick_out() {
    let tiny_fold = "M100 0H300V300C300 307 300 297 300 301V700H100Z";
    assert_verdicts(&[
        ("M100 0H260V700V560H100Z", "warning spike"),
        ("M100 0H260V566V560H100Z", ""),
        ("M100 0H260V300H150H260V700H100Z", ""),
        (tiny_fold, ""),
        (&format!("{STEM}M500 350Z"), "warning stray-point"),
        (&format!("{STEM}M180 740Z"), ""),
    ]);
    assert_eq!(verdict_on(&BezPath::from_svg(tiny_fold).unwrap(), 1000.0, "fold"), "error fold");
}

#[test]
fn a_copy_is_a_duplicate_and_no_shared_edge_too() {
    let twice = format!("{STEM}M260 700H100V0H260V300Z");
    assert_verdicts(&[
        (&twice, "warning duplicate-contour"),
        (&format!("{STEM}M100 0V700H260V0Z"), "warning duplicate-contour"),
        (&format!("{STEM}M260 0H420V700H260Z"), ""),
    ]);
    let rules = "duplicate-contour,shared-edge,overlap";
    assert_eq!(
        verdict_on(&BezPath::from_svg(&twice).unwrap(), 1000.0, rules),
        "warning duplicate-contour"
    );
}

#[test]
fn a_drawing_is_judged_under_its_own_fill_rule() {
    let scratch = Scratch::new();
    let verdict_on = |body: &str| {
        let body = body.replace("CROSS", "d='M240 0H380V700H240ZM60 420V540H560V420Z'");
        let file = scratch.write("a.svg", format!("<svg viewBox='0 0 1000 1000'>{body}</svg>"));
        verdict(&audit([file], &cuspid::Options::default(), &Config::default()).unwrap().findings)
    };
    for filled in ["<path CROSS/>", "<g fill='none'><path style='fill:red' CROSS/></g>"] {
        assert_eq!(verdict_on(filled), "warning direction", "{filled}");
    }
    for other in [
        "<g fill-rule='evenodd'><path CROSS/></g>",
        "<style>.a { fill: none }</style><path class='a' fill='red' CROSS/>",
        "<defs><path id='a' CROSS/></defs><use href='#a' stroke='red'/>",
        "<clipPath><path fill='red' CROSS/></clipPath>",
    ] {
        assert_eq!(verdict_on(other), "", "{other}");
    }
    assert_eq!(
        verdict_on(&format!("<path fill-rule='evenodd' d='{STEM}{STEM}'/>")),
        "warning duplicate-contour"
    );
}

#[test]
fn a_glyph_with_too_many_crossings_is_refused_and_costs_only_itself() {
    let mut star = BezPath::new();
    let tip = |i: u32| (500.0 * kurbo::Vec2::from_angle(f64::from(i) * 3.1)).to_point();
    star.move_to(tip(0));
    (1..6000).for_each(|i| star.line_to(tip(i)));
    star.close_path();
    let twisted = BezPath::from_svg("M100 0H260V700L340 620H100Z").unwrap();
    let glyphs = [glyph("star", &star, 1000.0), glyph("a", &twisted, 1000.0)];
    let report = audit_glyphs("font", glyphs, &selecting("inside-out"));
    assert_eq!(
        report.errors[0].to_string(),
        "font: glyph star: its contours are too tangled to fill"
    );
    assert_eq!(verdict(&report.findings), "error inside-out");
}

#[test]
fn a_hole_under_the_even_odd_rule_is_no_overlap() {
    let scratch = Scratch::new();
    let count = |rule: &str| {
        let text = format!("<svg><path fill-rule='{rule}' d='M0 0H9V9H0ZM2 2H7V7H2Z'/></svg>");
        audit([scratch.write("a.svg", text)], &cuspid::Options::default(), &selecting("overlap"))
            .unwrap()
            .findings
            .len()
    };
    assert_eq!([count("nonzero"), count("evenodd")], [1, 0]);
}
