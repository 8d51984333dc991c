//! Faults between masters, planted at seeded places in fonts of our own.

use std::collections::BTreeSet;

use cuspid::audit::{Cause, Config, Finding, Report, Rule, audit};
use fastrand::Rng;

use crate::audit_ink::verdict;
use crate::font_bytes::{edited, shorts, words};
use crate::font_sources::{glif, write_family};
use crate::support::{Scratch, cuspid};
use crate::variable_bytes::{Contours, Masters, Node, variable_font};

fn polygon(points: &[(f64, f64)]) -> Vec<Node> {
    points.iter().map(|&(x, y)| (x, y, true)).collect()
}

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Vec<Node> {
    polygon(&[(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
}

fn reversed(mut contour: Vec<Node>) -> Vec<Node> {
    contour[1..].reverse();
    contour
}

/// An E with strokes of this weight.
fn letter(weight: f64) -> Vec<Node> {
    let (w, middle) = (weight, 350.0 - weight / 2.0);
    polygon(&[
        (0.0, 0.0),
        (480.0, 0.0),
        (480.0, w),
        (w, w),
        (w, middle),
        (420.0, middle),
        (420.0, middle + w),
        (w, middle + w),
        (w, 700.0 - w),
        (460.0, 700.0 - w),
        (460.0, 700.0),
        (0.0, 700.0),
    ])
}

fn report_at(font: &[u8], location: &[(&str, f64)]) -> Report {
    let mut options = cuspid::Options::default();
    options.location = location.iter().map(|&(tag, value)| (tag.into(), value)).collect();
    let source = cuspid::Source::content("font.ttf", font.to_vec());
    let report = audit([source], &options, &Config::default()).unwrap();
    assert!(report.errors.is_empty(), "{:?}", report.errors);
    report
}

fn findings(glyph: Masters) -> Vec<Finding> {
    report_at(&variable_font(&[glyph]), &[]).findings
}

#[track_caller]
fn only(rule: Rule, glyph: Masters) -> Finding {
    let mut found = findings(glyph);
    assert!(found.len() == 1 && found[0].rule == rule, "{}", verdict(&found));
    found.remove(0)
}

fn worst_weight(finding: &Finding) -> f64 {
    finding.locations[0].split(['=', ',']).nth(1).unwrap().parse().unwrap()
}

#[test]
fn a_wrong_start_is_found_and_its_mend_works() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..40 {
        let light = letter(f64::from(rng.u8(2..60)));
        let mut bold = letter(f64::from(rng.u8(90..200)));
        assert_eq!(verdict(&findings(vec![vec![light.clone()], vec![bold.clone()]])), "");
        let is_reversed = rng.bool();
        bold.rotate_left(rng.usize(1..12));
        let mut bold = if is_reversed { reversed(bold) } else { bold };
        let found = only(Rule::StartPoint, vec![vec![light.clone()], vec![bold.clone()]]);
        assert!(found.message.ends_with("in the master wght=1000"), "{}", found.message);
        assert_eq!(found.message.contains("reverse it"), is_reversed);

        let node =
            found.message.split("its node ").nth(1).unwrap().split([' ', ',']).next().unwrap();
        bold.rotate_left(node.parse().unwrap());
        let mended = if is_reversed { reversed(bold) } else { bold };
        assert_eq!(verdict(&findings(vec![vec![light], vec![mended]])), "");
    }
}

#[test]
fn the_master_that_disagrees_with_all_others_is_blamed() {
    let mut default = letter(80.0);
    default.rotate_left(5);
    let found =
        only(Rule::StartPoint, vec![vec![default], vec![letter(160.0)], vec![letter(90.0)]]);
    assert!(found.message.ends_with("its node 7 in the default master"), "{}", found.message);
}

/// Masters spread evenly from weight 100 to 900, of which the first is the default. Each glyph has its
/// name, and the shapes of each master.
fn glyphs_source(scratch: &Scratch, glyphs: &[(&str, &[String])]) -> String {
    let count = glyphs[0].1.len();
    let master = |id| {
        format!("{{id = m{id}; name = M{id}; axesValues = ({});}}", 100 + 800 * id / (count - 1))
    };
    let layer =
        |(id, shapes): (usize, &String)| format!("{{layerId = m{id}; shapes = ({shapes});}}");
    let glyph = |(name, shapes): &(&str, &[String])| {
        format!(
            "{{glyphname = {name}; layers = ({});}}",
            shapes.iter().enumerate().map(layer).collect::<Vec<_>>().join(",")
        )
    };
    let masters = (0..count).map(master).collect::<Vec<_>>().join(",");
    let glyphs = glyphs.iter().map(glyph).collect::<Vec<_>>().join(",");
    let header = ".formatVersion = 3; unitsPerEm = 1000; axes = ({name = Weight; tag = wght;});";
    scratch
        .write("a.glyphs", format!("{{\n{header} fontMaster = ({masters}); glyphs = ({glyphs});}}"))
}

/// An E that starts at this node.
fn shape(start: usize) -> String {
    let mut nodes: Vec<_> = letter(80.0).iter().map(|(x, y, _)| format!("({x},{y},l)")).collect();
    nodes.rotate_left(start);
    format!("{{closed = 1; nodes = ({});}}", nodes.join(","))
}

fn findings_in(path: &str) -> Vec<Finding> {
    audit([path], &cuspid::Options::default(), &Config::default()).unwrap().findings
}

#[test]
fn each_faulty_master_is_named_with_all_the_range_that_it_spoils() {
    let scratch = Scratch::new();
    let path = glyphs_source(
        &scratch,
        &[("a", &[0, 4, 0, 0, 4].map(shape)), ("b", &[0, 0, 0, 4, 0].map(shape))],
    );
    let told = |it: &Finding| {
        let master = it.message.rsplit(' ').next().unwrap();
        format!(
            "{} {master} {}-{}",
            it.item.as_deref().unwrap(),
            it.ranges[0].min,
            it.ranges[0].max
        )
    };
    let found: BTreeSet<_> = findings_in(&path).iter().map(told).collect();
    assert_eq!(Vec::from_iter(found), ["a M1 100-500", "a M4 700-900", "b M3 500-900"]);
    assert!(!cuspid(&["audit", &path]).text().contains("also in"));
}

#[test]
fn a_sound_default_is_not_blamed_for_two_different_faults() {
    let turned = |by| {
        let mut contour = letter(120.0);
        contour.rotate_left(by);
        vec![contour]
    };
    let found = findings(vec![turned(0), turned(3), turned(7)]);
    assert!(
        found.len() == 2 && found.iter().all(|it| !it.message.contains("default")),
        "{}",
        verdict(&found)
    );
}

#[test]
fn a_component_collapses_if_one_master_mirrors_it_or_turns_it_round() {
    for (placing, collapses) in [
        ("scale = (-1,1);", true),
        ("angle = 180;", true),
        ("angle = 40;", false),
        ("scale = (3,0.5);", false),
    ] {
        let (scratch, uses) =
            (Scratch::new(), ["", placing].map(|it| format!("{{ref = a; {it}}}")));
        let found =
            findings_in(&glyphs_source(&scratch, &[("a", &[0, 0].map(shape)), ("b", &uses)]));
        let found: Vec<_> = found.iter().map(|it| (it.rule, worst_weight(it))).collect();
        assert_eq!(
            found,
            Vec::from_iter(collapses.then_some((Rule::Collapse, 500.0))),
            "{placing}"
        );
    }
}

#[test]
fn an_alternate_is_judged_only_where_it_is_used() {
    let scratch = Scratch::new();
    let path = glyphs_source(&scratch, &[("a", &[0, 0].map(shape))]);
    let alternate = |id, start| {
        let rules = "attr = {axisRules = ({min = 800;});};";
        format!(
            "{{layerId = x{id}; associatedMasterId = m{id}; {rules} shapes = ({});}},",
            shape(start)
        )
    };
    let layers = format!("layers = ({}{}", alternate(0, 0), alternate(1, 4));
    scratch
        .write("a.glyphs", std::fs::read_to_string(&path).unwrap().replace("layers = (", &layers));
    let found = findings_in(&path);
    assert_eq!(found.len(), 1, "{}", verdict(&found));
    let range = &found[0].ranges[0];
    assert!((800.0..805.0).contains(&range.min) && range.max == 900.0, "{range:?}");
    assert!(found[0].locations[0].starts_with("wght=80"), "{:?}", found[0].locations);
}

#[test]
fn contours_that_trade_places_are_named() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..20 {
        let dots = |side: f64| -> Contours {
            (0..4).map(|i| rectangle(250.0 * f64::from(i), 0.0, side, side)).collect()
        };
        let (first, mut bold) = (rng.usize(0..3), dots(f64::from(rng.u8(100..200))));
        let second = rng.usize(first + 1..4);
        bold.swap(first, second);
        let found = only(Rule::ContourOrder, vec![dots(f64::from(rng.u8(20..90))), bold]);
        assert!(
            found.message.contains(&format!("swap contours {first} and {second}")),
            "{}",
            found.message
        );
    }
}

#[test]
fn the_strokes_of_an_x_are_told_apart() {
    let stroke = |foot: f64, top: f64, width: f64| {
        polygon(&[(foot, 0.0), (foot + width, 0.0), (top + width, 500.0), (top, 500.0)])
    };
    let x = |width| vec![stroke(0.0, 400.0, width), stroke(400.0, 0.0, width)];
    only(Rule::ContourOrder, vec![x(40.0), x(140.0).into_iter().rev().collect()]);
}

#[test]
fn a_design_that_turns_or_morphs_on_purpose_passes() {
    let turned = |contour: &[Node], degrees: f64| -> Vec<Node> {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        contour
            .iter()
            .map(|&(x, y, is_on)| (cosine * x - sine * y, sine * x + cosine * y, is_on))
            .collect()
    };
    let square = rectangle(-200.0, -200.0, 400.0, 400.0);
    for (shape, degrees) in
        [(&square, 45.0), (&square, 60.0), (&letter(80.0), 75.0), (&letter(80.0), 90.0)]
    {
        assert_eq!(
            verdict(&findings(vec![vec![shape.clone()], vec![turned(shape, degrees)]])),
            "",
            "{degrees}"
        );
    }
    let slash =
        |run: f64| vec![polygon(&[(0.0, 0.0), (2.0, 0.0), (run + 2.0, 700.0), (run, 700.0)])];
    assert_eq!(verdict(&findings(vec![slash(100.0), slash(800.0)])), "");
    let wedge = polygon(&[(-300.0, -200.0), (300.0, -200.0), (5.0, 300.0), (-5.0, 300.0)]);
    assert_eq!(verdict(&findings(vec![vec![square], vec![wedge]])), "");
}

#[test]
fn a_contour_that_loses_its_weight_collapses() {
    // The two sides of a bent stroke each go to the other's place, but keep their ends.
    let bent = |inner: f64, outer: f64| {
        polygon(&[(0.0, 0.0), (300.0, inner), (600.0, 0.0), (300.0, outer)])
    };
    let found = only(Rule::Collapse, vec![vec![bent(0.0, 160.0)], vec![bent(500.0, 380.0)]]);
    assert!(found.message.contains("inside out"), "{}", found.message);
}

#[test]
fn a_kink_is_placed_where_sampling_finds_it_worst() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..20 {
        let [short, long] = [rng.u16(15..40), rng.u16(150..220)].map(f64::from);
        // The node's two legs lie in line in each master, with their lengths exchanged.
        let legs = [[(-short, short), (-long, long)], [(-long, 0.0), (-short, 0.0)]];
        let master = |[before, after]: [(f64, f64); 2]| {
            let top = [
                (400.0 - before.0, 500.0 - before.1, false),
                (400.0, 500.0, true),
                (400.0 + after.0, 500.0 + after.1, false),
            ];
            vec![
                [&polygon(&[(0.0, 0.0), (700.0, 0.0)])[..], &top, &polygon(&[(0.0, 500.0)])]
                    .concat(),
            ]
        };
        let found = only(Rule::Kink, legs.map(master).to_vec());
        let bend = |weight: u16| {
            let u = f64::from(weight) / 1000.0;
            let angle = |i: usize| {
                f64::atan2(
                    (1.0 - u) * legs[0][i].1 + u * legs[1][i].1,
                    (1.0 - u) * legs[0][i].0 + u * legs[1][i].0,
                )
            };
            (angle(0) - angle(1)).abs().to_degrees()
        };
        let worst = (0..=1000).max_by(|&a, &b| bend(a).total_cmp(&bend(b))).unwrap();
        assert!(
            (worst_weight(&found) - f64::from(worst)).abs() <= 1.0
                && (found.size - bend(worst)).abs() < 0.01
        );
        assert!((bend(found.ranges[0].min as u16) - 12.0).abs() < 0.5, "{:?}", found.ranges);
    }
}

/// A slot in a bar travels 900 units, and its top pokes into a notch while it passes under that.
fn poke(notch: f64, slot: f64) -> Contours {
    let top = [(notch + 16.0, 400.0), (notch + 16.0, 330.0), (notch, 330.0), (notch, 400.0)];
    let bar = [&[(0.0, 0.0), (1000.0, 0.0), (1000.0, 400.0)][..], &top, &[(0.0, 400.0)]].concat();
    vec![polygon(&bar), reversed(rectangle(slot, 40.0, 14.0, 320.0))]
}

#[test]
fn a_poke_over_three_hundredths_of_an_axis_is_found_with_its_range() {
    let rng = &mut Rng::with_seed(4);
    for round in 0..60 {
        let notch = f64::from(rng.u16(70..900));
        let mut masters = vec![poke(notch, 40.0), poke(notch, 940.0)];
        masters.extend((0..round % 3).map(|_| poke(notch, 40.0)));
        let found = only(Rule::InsideOut, masters);
        let (centre, range) = ((notch + 1.0 - 40.0) / 0.9, &found.ranges[0]);
        assert!(
            found.masters_clean && (worst_weight(&found) - centre).abs() < 5.0,
            "{notch}: {:?}",
            found.locations
        );
        assert!(
            (range.min - (centre - 15.5)).abs() < 4.0 && (range.max - (centre + 15.5)).abs() < 4.0,
            "{notch}: {range:?}"
        );
    }
}

#[test]
fn a_hole_is_found_though_its_sides_line_up_with_the_stem_halfway() {
    let passing =
        |x| vec![rectangle(300.0, 0.0, 100.0, 700.0), reversed(rectangle(x, 300.0, 100.0, 100.0))];
    let found = findings(vec![passing(0.0), passing(600.0)]);
    assert!(verdict(&found).starts_with("error") && found[0].masters_clean, "{}", verdict(&found));
}

#[test]
fn a_fault_that_takes_two_axes_together_is_found() {
    for notch in [600.0, 930.0] {
        let found =
            only(Rule::InsideOut, vec![poke(notch, 40.0), poke(notch, 490.0), poke(notch, 490.0)]);
        assert!(found.masters_clean && !found.locations[0].contains("=0"), "{:?}", found.locations);
    }
}

#[test]
fn the_search_finds_every_glyph_in_which_sampling_finds_an_error() {
    let rng = &mut Rng::with_seed(5);
    let mut glyph = || -> Masters {
        let count = rng.usize(5..9);
        let is_on: Vec<bool> = (0..count).map(|i| i == 0 || rng.bool()).collect();
        let mut ring = |radius: f64, turn: f64| -> Vec<Node> {
            let node = |i: usize| {
                let (sine, cosine) = (turn * (i as f64 + rng.f64() * 1.3) * std::f64::consts::TAU
                    / count as f64)
                    .sin_cos();
                let reach = radius * (0.4 + rng.f64());
                (reach * cosine, reach * sine, is_on[i])
            };
            (0..count).map(node).collect()
        };
        (0..2).map(|_| vec![ring(400.0, 1.0), ring(150.0, -1.0)]).collect()
    };
    let font = variable_font(&(0..300).map(|_| glyph()).collect::<Vec<_>>());
    let named = |report: Report, only_errors: bool| -> BTreeSet<_> {
        let counted = report
            .findings
            .into_iter()
            .filter(|it| !only_errors || it.severity == cuspid::audit::Severity::Error);
        counted.map(|it| it.item.unwrap()).collect()
    };
    let sampled: BTreeSet<_> = (0..=50)
        .flat_map(|i| named(report_at(&font, &[("wght", 20.0 * f64::from(i))]), true))
        .collect();
    let searched = named(report_at(&font, &[]), false);
    assert!(sampled.len() > 30 && searched.len() < 280, "{} and {}", sampled.len(), searched.len());
    assert_eq!(Vec::from_iter(sampled.difference(&searched)), [] as [&String; 0]);
}

#[test]
fn a_glyph_is_not_judged_where_an_alternate_takes_its_place() {
    let faulty = vec![poke(760.0, 40.0), poke(760.0, 940.0)];
    let font = variable_font(&[faulty.clone(), faulty]);
    // From half of the axis on, one feature gains a lookup that swaps glyph 0 for glyph 1.
    let (features, lookups) = (
        [&shorts([1])[..], b"rvrn", &shorts([8, 0, 0])].concat(),
        shorts([1, 4, 1, 0, 1, 8, 1, 6, 1, 1, 1, 0]),
    );
    let variations = [
        shorts([1, 0]),
        words([1, 16, 30]),
        shorts([1]),
        words([6]),
        shorts([1, 0, 0x2000, 0x4000]),
        shorts([1, 0, 1, 0]),
        words([12]),
        shorts([0, 1, 0]),
    ];
    let header =
        [shorts([1, 1, 0, 14, 14 + features.len()]), words([14 + features.len() + lookups.len()])];
    let swapped = edited(&font, b"GSUB", |table| {
        *table = [header.concat(), features, lookups, variations.concat()].concat()
    });
    let named = |font: &[u8]| {
        report_at(font, &[]).findings.into_iter().map(|it| it.item.unwrap()).collect::<Vec<_>>()
    };
    assert_eq!((named(&font).len(), named(&swapped)), (2, vec!["gid1".to_owned()]));
}

#[test]
fn what_three_axes_leave_unsearched_is_counted() {
    let skipped = |axes: usize| {
        let masters = (0..=axes).map(|axis| vec![letter(80.0 + 10.0 * axis as f64)]).collect();
        report_at(&variable_font(&[masters]), &[]).skipped.get(&Cause::DesignSpace).copied()
    };
    assert_eq!([skipped(2), skipped(3)], [None, Some(1)]);
}

#[test]
fn masters_that_differ_are_a_finding_in_the_file_to_mend() {
    let scratch = Scratch::new();
    let path = write_family(&scratch);
    let plain = "0.1 0 line, 0.1 200, 30 40, 50 0 curve";
    for (bold, words) in [
        (glif("0 0 line, 1 1, 2 0 curve"), "the contour has 3 nodes, and in the default master 4"),
        (
            glif(&format!("{plain}|{plain}")),
            "the glyph has 2 contours, and in the default master 1",
        ),
        (
            glif(&plain.replace("curve", "qcurve")),
            "node 3 ends a quadratic, and in the default master ends a cubic",
        ),
        (
            glif(plain).replace("</outline>", "<component base='b'/></outline>"),
            "the glyph has 1 component, and in the default master 0",
        ),
    ] {
        let file = scratch.write("b.ufo/glyphs/a.glif", bold);
        let run = cuspid(&["audit", &path, "--select", "incompatible"]);
        assert_eq!((run.status, run.stderr.as_str()), (1, ""));
        assert!(run.text().starts_with(&file) && run.text().contains(words), "{}", run.text());
    }
    scratch.write("b.ufo/glyphs/a.glif", glif("0 0 line, 1 1, 2 0 curve"));
    assert!(
        cuspid(&["audit", &path, "--select", "fold"])
            .text()
            .contains("1 glyph between masters that do not match")
    );
}

#[test]
fn each_rule_of_masters_finds_the_example_on_its_page() {
    let examples: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/rule-examples.json")).unwrap();
    for (rule, masters) in examples.as_object().unwrap().iter().filter(|(_, it)| it.is_array()) {
        let scratch = Scratch::new();
        let layer = |(id, path): (&str, &serde_json::Value)| {
            let contour = |text: &str| {
                let node = |segment: kurbo::PathSeg| match segment {
                    kurbo::PathSeg::Cubic(it) => format!(
                        "({},{},o),({},{},o),({},{},c)",
                        it.p1.x, it.p1.y, it.p2.x, it.p2.y, it.p3.x, it.p3.y
                    ),
                    other => format!(
                        "({},{},l)",
                        kurbo::ParamCurve::end(&other).x,
                        kurbo::ParamCurve::end(&other).y
                    ),
                };
                let nodes: Vec<_> =
                    kurbo::BezPath::from_svg(text).unwrap().segments().map(node).collect();
                format!("{{closed = 1; nodes = ({});}}", nodes.join(","))
            };
            let shapes: Vec<_> = path.as_str().unwrap().split_inclusive('Z').map(contour).collect();
            format!("{{layerId = {id}; shapes = ({});}}", shapes.join(","))
        };
        let layers = [("a", &masters[0]), ("b", &masters[1])].map(layer).join(",");
        let header = ".formatVersion = 3; unitsPerEm = 1000; axes = ({name = Weight; tag = wght;});\
                      fontMaster = ({id = a; axesValues = (400);}, {id = b; name = Bold; axesValues = (700);});";
        let file = scratch.write(
            "a.glyphs",
            format!("{{\n{header} glyphs = ({{glyphname = a; layers = ({layers});}});}}"),
        );
        let found =
            audit([file], &cuspid::Options::default(), &Config::default()).unwrap().findings;
        assert_eq!(Vec::from_iter(found.iter().map(|it| it.rule.name())), [rule]);
    }
}
