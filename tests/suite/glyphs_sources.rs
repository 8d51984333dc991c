//! The layers, formats and spellings of Glyphs sources.

use crate::font_sources::heights;
use crate::support::{Scratch, Table, assert_survives_damage, cuspid, scan, try_scan};

/// Masters `R` and `B` at weights 400 and 700, both of width 100.
pub fn font(header: &str, glyphs: &[String]) -> String {
    format!(
        "{{\n.formatVersion = 3; axes = ({{name = W; tag = wght;}}, {{name = D; tag = wdth;}});
        fontMaster = ({{axesValues = (400, 100); id = R; name = Regular;}},
            {{axesValues = (700, 100); id = B; name = Bold;}}); {header}
        glyphs = (\n{});\n}}",
        glyphs.join(",\n")
    )
}

pub fn glyph(name: &str, keys: &str, layers: &[String]) -> String {
    format!("{{\n{keys}\nglyphname = {name};\nlayers = (\n{});}}", layers.join(",\n"))
}

/// A layer with one cubic, whose `y1` is given.
pub fn layer(keys: &str, height: u32) -> String {
    let nodes = format!("((0,{height},o),(90,{height},o),(90,0,c),(0,0,l))");
    format!("{{{keys} shapes = ({{closed = 1; nodes = {nodes};}});}}")
}

fn attached(master: &str, attributes: &str, height: u32) -> String {
    let keys =
        format!("layerId = l{height}; associatedMasterId = {master}; attr = {{{attributes}}};");
    layer(&keys, height)
}

pub fn masters() -> [String; 2] {
    [layer("layerId = R;", 100), layer("layerId = B;", 400)]
}

fn with_masters(others: &[String]) -> String {
    font("", &[glyph("a", "", &[&masters(), others].concat())])
}

fn midway(text: &str) -> Table {
    scan(&[&Scratch::new().write("f.glyphs", text), "--location", "wght=550"])
}

#[track_caller]
fn assert_midway(text: &str, expected: &[(&str, f64)]) {
    let table = midway(text);
    let items = table.texts("item");
    let found: Vec<_> = items.iter().map(String::as_str).zip(heights(&table)).collect();
    assert_eq!(found, expected);
}

#[test]
fn colour_layers_blend_apart_from_the_plain_glyph() {
    let mut layers = vec![
        attached("R", "colorPalette = 0;", 10),
        attached("R", "colorPalette = 1;", 50),
        attached("B", "colorPalette = 0;", 40),
        attached("B", "colorPalette = 1;", 60),
        attached("R", "colorPalette = 0; coordinates = (550);", 33),
        attached("R", "colorPalette = 7; coordinates = (550);", 77),
    ];
    let colours = [("a.color0", 33.0), ("a.color1", 55.0)];
    assert_midway(&with_masters(&layers), &[("a", 250.0), colours[0], colours[1]]);
    layers.push(attached("R", "coordinates = (550);", 300));
    assert_midway(&with_masters(&layers), &[("a", 300.0), colours[0], colours[1]]);

    let painted =
        |id, height| layer(&format!("layerId = {id}; attr = {{colorPalette = 2;}};"), height);
    let layers = [
        painted("R", 1),
        painted("B", 2),
        attached("R", "colorPalette = 2; coordinates = (550);", 9),
    ];
    assert_midway(&font("", &[glyph("a", "", &layers)]), &[("a", 9.0)]);
}

#[test]
fn alternates_blend_with_the_masters_that_have_none() {
    let (late, early) = ("axisRules = ({min = 600;});", "axisRules = ({max = 450;});");
    let layers = [
        attached("B", late, 900),
        attached("R", early, 20),
        attached("B", "axisRules = ({min = 400; max = 450;});", 40),
        attached("R", &format!("{early} coordinates = (550);"), 35),
        attached("R", "axisRules = ({});", 5),
    ];
    let expected = [("a", 250.0), ("a.BRACKET.varAlt01", 500.0), ("a.BRACKET.varAlt02", 35.0)];
    assert_midway(&with_masters(&layers), &expected);
    let run = try_scan(&[&Scratch::new().write("f.glyphs", with_masters(&layers))]);
    assert_eq!((run.table().len(), run.stderr.contains("warning")), (7, false));

    let many: Vec<_> =
        (0..65).map(|i| attached("B", &format!("axisRules = ({{min = {i};}});"), i)).collect();
    let path = Scratch::new();
    let path = path.write("f.glyphs", with_masters(&many));
    try_scan(&[&path, "--instances"]).assert_fails_with("glyph a: more alternates than the limit");
    assert_eq!(scan(&[&path]).len(), 67);
}

#[test]
fn a_master_layer_may_be_the_alternate() {
    let rules = "axisRules = ({min = 600;});";
    let layers = [
        layer("layerId = R;", 100),
        layer(&format!("layerId = B; attr = {{{rules}}};"), 900),
        attached("B", "axisRules = ({});", 400),
        attached("R", rules, 600),
    ];
    let expected = [("a", 250.0), ("a.BRACKET.varAlt01", 750.0)];
    assert_midway(&font("", &[glyph("a", "", &layers)]), &expected);
}

#[test]
fn format_2_tells_a_layers_role_by_its_name() {
    let named = |master, name, height| {
        layer(
            &format!("layerId = l{height}; associatedMasterId = {master}; name = \"{name}\";"),
            height,
        )
    };
    let layers = [
        named("B", "Bold [600]", 900),
        named("B", "Bold ]600]", 700),
        named("R", "Color 3", 10),
        named("B", "Color 3", 30),
        named("R", "[old] {550}", 222),
        named("R", "{500}.background", 1),
    ];
    let expected = [
        ("a", 222.0),
        ("a.BRACKET.varAlt01", 500.0),
        ("a.BRACKET.varAlt02", 400.0),
        ("a.color0", 20.0),
    ];
    assert_midway(&with_masters(&layers).replace(".formatVersion = 3;", ""), &expected);
}

#[test]
fn an_audit_looks_at_an_alternate_only_where_it_is_shown() {
    // Each master is a plain arch, but halfway they fold back along a line.
    let alternate = |master: &str, min: u32, nodes: &str| {
        format!("{{layerId = x{master}; associatedMasterId = {master}; attr = {{axisRules = ({{min = {min};}});}};
            shapes = ({{closed = 0; nodes = ((0,0,l),{nodes},(400,0,q));}});}}")
    };
    for (min, status) in [(500, 1), (600, 0)] {
        let layers = [alternate("R", min, "(600,900,o)"), alternate("B", min, "(600,-900,o)")];
        let scratch = Scratch::new();
        let run = cuspid(&[
            "audit",
            &scratch.write("f.glyphs", with_masters(&layers)),
            "--select",
            "fold",
        ]);
        assert_eq!(run.status, status, "{}{}", run.text(), run.stderr);
        assert_eq!(run.text().contains("in wght=550 / BRACKET.varAlt01"), status == 1);
    }
}

#[test]
fn format_4_has_default_coordinates_and_inactive_layers_and_masters() {
    let version_4 = |text: String| text.replace("Version = 3", "Version = 4");
    let intermediate = attached("R", "coordinates = (550, \"-\");", 900);
    let text = version_4(with_masters(std::slice::from_ref(&intermediate)));
    assert_midway(&text, &[("a", 900.0)]);
    let table = scan(&[&Scratch::new().write("f.glyphs", &text)]);
    assert_eq!(table.texts("variant")[2], "Regular / {550, -}");

    assert_midway(&text.replace("layerId = l900;", "layerId = x; active = 0;"), &[("a", 250.0)]);
    assert_midway(
        &text.replace("glyphname = a;", "glyphname = a; axes = ({tag = S;});"),
        &[("a", 250.0)],
    );

    let third = version_4(with_masters(&[layer("layerId = M;", 7)]))
        .replace("fontMaster = (", "fontMaster = ({axesValues = (550, 100); id = M; active = 1;},");
    assert_midway(&third, &[("a", 7.0)]);
    assert_midway(&third.replace("active = 1", "active = 0"), &[("a", 250.0)]);

    let newer = Scratch::new();
    try_scan(&[&newer.write("f.glyphs", text.replace("Version = 4", "Version = 5"))])
        .assert_warns("its format is newer than 4");
}

#[test]
fn format_4_has_more_kinds_of_node() {
    let scratch = Scratch::new();
    let write = |closed: u8, nodes: &str| {
        let shapes = format!("{{groupId = g;}}, {{closed = {closed}; nodes = ({nodes});}}");
        let layers = ["R", "B"].map(|id| format!("{{layerId = {id}; shapes = ({shapes});}}"));
        scratch.write("f.glyphs", font("", &[glyph("a", "", &layers)]))
    };
    for (closed, nodes) in [
        (1, "(0,9,o),(8,9,o),(8,0,ct),(0,0,lR)"),
        (1, "(0,9,o),(8,9,o),(8,0,csX),(0,0,m)"),
        (0, "(0,0,m),(0,9,o),(8,9,o),(8,0,c)"),
    ] {
        let cubic = [0.0, 0.0, 0.0, 9.0, 8.0, 9.0, 8.0, 0.0];
        assert_eq!(scan(&[&write(closed, nodes)]).points(), [cubic; 2], "{nodes}");
    }
    let quartic = write(0, "(0,0,m),(0,9,o),(4,1,o),(8,9,o),(8,0,u)");
    assert_eq!(scan(&[&quartic]).texts("degree"), ["4"; 2]);
    assert!(cuspid(&["audit", &quartic]).status < 2);
    for (nodes, cause) in [
        ("(0,0,m),(0,9,o),(8,0,u)", "a quartic curve does not have three"),
        ("(0,0,m),(8,0,hs)", "node 1: it ends a Hobby curve"),
        ("(0,0,m),(8,0,r)", "node 1: it ends a spiral"),
    ] {
        try_scan(&[&write(0, nodes)]).assert_fails_with(cause);
    }
    let path = write(0, "(0,0,m),(0,9,o),(8,0,q,{hoi = {wght = {ip = (5,5);};};})");
    assert_eq!(scan(&[&path]).len(), 2);
    try_scan(&[&path, "--location", "wght=550"]).assert_fails_with("higher-order interpolation");
}

#[test]
fn only_active_static_instances_are_read_or_bend_an_axis() {
    let instances = "instances = ({axesValues = (400, 100); type = single;},
        {axesValues = (690, 100); weightClass = 500; active = 0;},
        {axesValues = (680, 100); weightClass = 600; exports = 0;}, {type = icon;},
        {axesValues = (700, 100); weightClass = 700; type = static;});";
    let text = font(instances, &[glyph("a", "", &masters())]);
    assert_midway(&text, &[("a", 250.0)]);
    let table = scan(&[&Scratch::new().write("f.glyphs", text), "--instances"]);
    assert_eq!(heights(&table), [100.0, 400.0]);
}

#[test]
fn an_axis_spans_the_user_values_that_map_between_its_masters() {
    let instance =
        |design, user| format!("{{axesValues = ({design}, 100); weightClass = {user};}}");
    let instances = [instance(400, 200), instance(400, 300), instance(1300, 400)].join(",");
    let scratch = Scratch::new();
    let text = font(&format!("instances = ({instances});"), &[glyph("a", "", &masters())]);
    let path = scratch.write("f.glyphs", text);
    assert_eq!(scan(&[&path, "--location", "wght=1"]).texts("variant"), ["wght=200,wdth=100"]);
    // The axis ends a third of the way to 400, as a 16.16 number.
    let end = format!("wght={}", 21_845_333.0 / 65536.0);
    assert_eq!(heights(&scan(&[&path, "--location", &end])), [400.0]);
}

#[test]
fn a_blank_master_is_blank_there_and_left_out_elsewhere() {
    let text = font("", &[glyph("a", "", &[layer("layerId = R;", 100), "{layerId = B;}".into()])]);
    let scratch = Scratch::new();
    let path = scratch.write("f.glyphs", text);
    assert_eq!(scan(&[&path, "--location", "wght=700"]).len(), 0);
    let run = try_scan(&[&path, "--location", "wght=550"]);
    run.assert_warns("glyph a, Bold: it is blank, and is left out between the masters");
    assert_eq!(heights(&run.table()), [100.0]);
}

#[test]
fn every_spelling_of_a_property_list_is_read() {
    let scratch = Scratch::new();
    let oddments = r#"k = (<30313233 34353637>, < >, "\v\a\f\7\'\Ud800 \
        }", 'a ) " b', /* ) " */ +1, http://a//b, {c;}, // ( '
        );"#;
    let spelled = |name: &str| font(oddments, &[glyph(name, oddments, &masters())]);
    for (name, meaning) in [
        (r#""\U00e9\Ud83d\Ude00\101\341\t\"\\""#, "é😀AÆ\t\"\\"),
        ("'a b'", "a b"),
        ("1e3", "1e3"),
        ("0.50", "0.50"),
    ] {
        let run = try_scan(&[&scratch.write("f.glyphs", spelled(name) + ";\n")]);
        assert!(run.status == 0 && !run.stderr.contains("warning"), "{}", run.stderr);
        assert_eq!(run.table().texts("item"), [meaning; 2]);
    }
    let text = spelled("\"é\"");
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, format!("\u{feff}{text}").into(), text.replace('\n', "\r").into()] {
        assert_eq!(scan(&[&scratch.write("f.glyphs", bytes)]).texts("item"), ["é"; 2]);
    }
    try_scan(&[&scratch.write("f.glyphs", text.repeat(2))])
        .assert_warns("what follows its closing");
    try_scan(&[&scratch.write("f.glyphs", "bplist00\u{d0}\u{8}")])
        .assert_fails_with("binary property list");
    assert_survives_damage(&scratch, "f.glyphs", spelled(r#""\U00e9\101""#).as_bytes(), "f.glyphs");
}

#[test]
fn a_source_may_be_in_xml() {
    let master = |id, weight| {
        format!(
            "<dict><key>id</key><string>{id}</string><key>weightValue</key><real>{weight}</real></dict>"
        )
    };
    let layer = |id, height| {
        format!(
            "<dict><key>layerId</key><string>{id}</string><key>paths</key><array><dict>
            <key>closed</key><true/><key>nodes</key><array><string>0 {height} OFFCURVE</string>
            <string>9 9 OFFCURVE</string><string>9 0 CURVE</string><string>0 0 LINE</string>
            </array></dict></array></dict>"
        )
    };
    let text = format!(
        "<?xml version='1.0'?><plist><dict><key>fontMaster</key><array>{}{}</array><key>glyphs</key>
        <array><dict><key>glyphname</key><string>a</string><key>layers</key><array>{}{}</array>
        </dict></array></dict></plist>",
        master("R", 400), master("B", 700), layer("R", 100), layer("B", 400),
    );
    assert_midway(&text, &[("a", 250.0)]);
    assert_survives_damage(&Scratch::new(), "f.glyphs", text.as_bytes(), "f.glyphs");
}

#[test]
fn each_kind_of_oddity_is_told_once_with_its_first_place_and_count() {
    let unsure = masters().map(|layer| layer.replace("closed = 1;", ""));
    let glyphs: Vec<_> = (0..3000).map(|index| glyph(&format!("g{index}"), "", &unsure)).collect();
    let scratch = Scratch::new();
    let path = scratch.write("f.glyphs", font("", &glyphs));
    for threads in ["1", "3"] {
        let run = try_scan(&[&path, "--threads", threads]);
        run.assert_warns(
            "glyph g0, Regular, contour 0: it does not say whether it is closed, and is read as \
             closed (and 5,999 more like it)",
        );
        assert_eq!((run.stderr.matches("warning").count(), run.table().len()), (1, 6000));
    }
}

#[test]
fn repeats_and_stray_points_are_read_with_a_warning() {
    let scratch = Scratch::new();
    let run =
        |text: String| try_scan(&[&scratch.write("f.glyphs", text), "--location", "wght=550"]);

    let twice = run(font("", &[glyph("a", "", &masters()), glyph("a", "", &masters())]));
    twice.assert_warns("glyph a: an earlier glyph has its name");
    assert_eq!(twice.table().texts("item"), ["a", "a #2"]);

    run(font("", &[]).replace("glyphs = (", "other = (")).assert_warns("it has no glyphs");

    let twins = [300, 7].map(|height| attached("R", "coordinates = (550);", height));
    let twins = run(with_masters(&twins));
    twins.assert_warns("glyph a, Regular / {550} #2: another layer has its role");
    assert_eq!(heights(&twins.table()), [300.0]);

    let stray = run(with_masters(&[]).replacen("(0,0,l)", "(5,5,o),(0,0,l)", 1));
    stray.assert_warns("glyph a, Regular, contour 0: a line follows off-curve points");
    assert_eq!(heights(&stray.table()), [250.0]);

    run(with_masters(&[attached("R", "coordinates = (x);", 1)]))
        .assert_fails_with("its coordinates are not numbers");
    run(font("", &["{glyphname = a; layers = {};}".into()]))
        .assert_fails_with("glyph a: its layers are not a list");
}
