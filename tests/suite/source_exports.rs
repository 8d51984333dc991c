//! Glyphs, layers and instances of font sources from which no font is built.

use crate::font_sources::{DESIGNSPACE, arch, glif, heights, write_family, write_layer, write_ufo};
use crate::glyphs_sources::{font, glyph, layer, masters};
use crate::support::{Run, Scratch, cuspid, scan, try_scan};

/// One cubic with a loop, which fails an audit.
const LOOP: &str = "100 0 line, 500 0 line, 500 300 line, -100 700, 700 700, 100 300 curve";
const LOOP_NODES: &str = "(500,0,l),(500,300,l),(-100,700,o),(700,700,o),(100,300,c),(100,0,l)";

fn audit(path: &str) -> Run {
    cuspid(&["audit", path, "--select", "loop"])
}

fn dictionary(key: &str, value: &str) -> String {
    format!("<dict><key>{key}</key>{value}</dict>")
}

fn list(name: &str) -> String {
    format!("<array><string>{name}</string></array>")
}

fn with_lib(glif: &str, key: &str, value: &str) -> String {
    glif.replace("<lib>7", &format!("<lib>{}", dictionary(key, value)))
}

fn looped(keys: &str) -> String {
    format!("{{{keys} shapes = ({{closed = 1; nodes = ({LOOP_NODES});}});}}")
}

#[test]
fn a_draft_counts_only_as_a_component_of_an_exported_glyph() {
    let scratch = Scratch::new();
    let incompatible =
        [layer("layerId = R;", 9), layer("layerId = B;", 9).replace("(0,0,l)", "(1,1,l),(0,0,l)")];
    let uses = |keys: &str, name: &str| format!("{{{keys} shapes = ({{ref = {name};}});}}");
    let corner = layer("layerId = R; hints = ({type = Corner; name = _draft;});", 9);
    let backup = uses("layerId = x; associatedMasterId = R; name = old;", "_draft");
    for (user, is_shown) in [
        (masters()[0].clone(), false),
        (uses("layerId = R;", "_draft"), true),
        (uses("layerId = R;", "middle"), true),
        (corner, true),
        (backup, false),
        ("{layerId = R; background = {shapes = ({ref = _draft;});};}".to_owned(), false),
    ] {
        let write = |draft: &[String]| {
            let middle = [uses("layerId = R;", "_draft"), uses("layerId = B;", "middle")];
            let glyphs = [
                glyph("_draft", "export = 0;", draft),
                glyph("middle", "export = 0;", &middle),
                glyph("a", "", std::slice::from_ref(&user)),
            ];
            scratch.write("f.glyphs", font("", &glyphs))
        };
        let run = cuspid(&["audit", &write(&incompatible), "--select", "default"]);
        match is_shown {
            true => assert!(
                run.text().contains("_draft, contour 0, segment 1: error[incompatible]"),
                "{}",
                run.text()
            ),
            false => assert_eq!((run.status, run.text().contains("[incompatible]")), (0, false)),
        }
        let path = write(&[looped("layerId = R;")]);
        assert_eq!(audit(&path).status, i32::from(is_shown), "{user}");
        assert_eq!(scan(&[&path]).texts("item")[0], "_draft");
    }
    let unparsed = font("", &[glyph("draft", "export = 0;\nx y;", &masters())]);
    audit(&scratch.write("f.glyphs", unparsed)).assert_warns("glyph draft, line 8: not a sound");
}

#[test]
fn a_spare_layer_of_a_glyphs_source_fails_no_audit() {
    let scratch = Scratch::new();
    let write = |extra: String| {
        let layers = [
            looped("layerId = R;").replace("-100,700", "500,700").replace("700,700", "100,700"),
            extra,
        ];
        scratch.write("f.glyphs", font("", &[glyph("a", "", &layers)]))
    };
    for (keys, is_built) in [
        ("name = old;", false),
        ("attr = {coordinates = (550);};", true),
        ("attr = {coordinates = (550);}; active = 0;", false),
        ("attr = {axisRules = ({min = 600;});};", true),
        ("attr = {axisRules = ({});};", false),
        ("attr = {colorPalette = 1;};", true),
        ("attr = {color = 1;};", true),
        ("partSelection = {Height = 2;};", true),
        ("attr = {colorPalette = 1;}; associatedMasterId = gone;", false),
    ] {
        let extra = looped(&format!("layerId = x; associatedMasterId = R; {keys}"));
        assert_eq!(audit(&write(extra.clone())).status, i32::from(is_built), "{keys}");
        let run = audit(&write(extra.replace("(500,0,l)", "(500,l)")));
        match is_built {
            true => run.assert_fails_with("node 0: not two numbers"),
            false => run.assert_warns("no font is built from this layer"),
        }
    }
}

#[test]
fn a_ufo_skips_glyphs_by_its_lib_or_their_own() {
    let scratch = Scratch::new();
    let path = write_ufo(&scratch, "f.ufo", &[("a", &arch(9.0)), ("draft", LOOP)]);
    assert_eq!(audit(&path).status, 1);
    for (key, name) in [
        ("com.schriftgestaltung.Remove Glyphs", "draft"),
        ("com.schriftgestaltung.customParameter.InstanceDescriptorAsGSInstance.Keep Glyphs", "a"),
        ("public.skipExportGlyphs", "draft"),
    ] {
        scratch
            .write("f.ufo/lib.plist", format!("<plist>{}</plist>", dictionary(key, &list(name))));
        assert_eq!(audit(&path).status, 0, "{key}");
        assert_eq!(scan(&[&path]).texts("item"), ["a", "draft"]);
    }
    scratch.write("f.ufo/glyphs/draft.glif", "<glyph");
    audit(&path).assert_warns("the glyph is not exported");

    scratch.write("f.ufo/lib.plist", "<plist>public.skipExportGlyphs");
    let marked = with_lib(&glif(LOOP), "com.schriftgestaltung.Glyphs.Export", "<false/>");
    let alone = scratch.write("f.ufo/glyphs/draft.glif", marked);
    audit(&path).assert_warns("every glyph is taken to be exported");
    assert_eq!(audit(&alone).status, 0);

    scratch.write(
        "f.ufo/glyphs/a.glif",
        glif("").replace("<outline>", "<outline><component base='draft'/>"),
    );
    assert_eq!(audit(&path).status, 1);
}

#[test]
fn a_ufos_other_layers_are_built_only_as_colours() {
    let scratch = Scratch::new();
    let path = write_ufo(&scratch, "f.ufo", &[("a", &arch(9.0))]);
    let layers = "<plist><array><array><string>red</string><string>glyphs.red</string></array></array></plist>";
    scratch.write("f.ufo/layercontents.plist", layers);
    audit(&path).assert_warns("no font is built from this layer");
    write_layer(&scratch, "f.ufo/glyphs.red", &[("a", LOOP)]);
    assert_eq!(audit(&path).status, 0);

    let key = "com.github.googlei18n.ufo2ft.colorLayerMapping";
    let mapping = "<array><array><string>red</string><integer>0</integer></array></array>";
    scratch.write("f.ufo/lib.plist", format!("<plist>{}</plist>", dictionary(key, mapping)));
    assert_eq!(audit(&path).status, 1);
    scratch.write("f.ufo/glyphs/a.glif", with_lib(&glif(""), key, "<array/>"));
    assert_eq!(audit(&path).status, 0);
    scratch.write("f.ufo/lib.plist", "<plist><dict/></plist>");
    scratch.write("f.ufo/glyphs/a.glif", with_lib(&glif(""), key, mapping));
    assert_eq!(audit(&path).status, 1);
}

#[test]
fn a_designspaces_list_of_skipped_glyphs_overrides_its_ufos() {
    let scratch = Scratch::new();
    let path = write_family(&scratch);
    let skip = dictionary("public.skipExportGlyphs", &list("a"));
    scratch.write("b.ufo/glyphs/a.glif", glif(LOOP));
    scratch.write("r.ufo/lib.plist", format!("<plist>{skip}</plist>"));
    assert!(cuspid(&["audit", &path]).text().contains("error[incompatible]"));
    scratch.write(
        "f.designspace",
        DESIGNSPACE.replace("</instances>", &format!("</instances><lib>{skip}</lib>")),
    );
    let skipped = cuspid(&["audit", &path]);
    assert!(!skipped.text().contains("[incompatible]") && skipped.text().contains("not exported"));
}

#[test]
fn a_glyph_that_the_default_master_lacks_is_not_built() {
    let scratch = Scratch::new();
    let path = write_family(&scratch);
    write_ufo(&scratch, "b.ufo", &[("a", &arch(200.0)), ("new", &arch(5.0))]);
    let run = try_scan(&[&path, "--location", "wght=900"]);
    run.assert_warns("glyph new, b.ufo: it is not interpolated, since the default master lacks it");
    assert_eq!(run.table().texts("item"), ["a", "b"]);
}

#[test]
fn a_stray_instance_or_source_costs_only_itself() {
    let scratch = Scratch::new();
    let path = write_family(&scratch);
    let run = |before: &str, element: &str| {
        scratch.write("f.designspace", DESIGNSPACE.replace(before, &format!("{element}{before}")));
        let run = try_scan(&[&path, "--instances"]);
        assert_eq!(heights(&run.table()), [175.0, 200.0, 190.0, 200.0], "{element}");
        run
    };
    let at = |axis: &str, value: &str| {
        format!("<location><dimension name='{axis}' xvalue='{value}'/></location>")
    };
    let instance =
        |inside: &str| run("</instances>", &format!("<instance name='odd'>{inside}</instance>"));
    let source = |file: &str, inside: &str| {
        run("</sources>", &format!("<source filename='{file}'>{inside}</source>"))
    };

    instance(&at("Italic", "0.5"))
        .assert_warns("instance odd: it is at no value of a discrete axis");
    assert_eq!(audit(&path).status, 0);
    instance(&at("Weight", "bold")).assert_fails_with("instance odd: xvalue of <dimension> is not");
    run("</instances>", "<instance location='Lost'/>")
        .assert_fails_with("instance 2: it is at `Lost`");
    let unexported =
        format!("<lib>{}</lib>", dictionary("com.schriftgestaltung.export", "<false/>"));
    assert_eq!(instance(&unexported).status, 0);

    for outside in [at("Italic", "0.5"), at("Weight", "500")] {
        source("i.ufo", &outside).assert_warns("source i.ufo: it lies outside the axes");
    }
    source("lost.ufo", &at("Italic", "1")).assert_fails_with("source lost.ufo: ");
    source("r.ufo", &at("Slant", "1")).assert_warns("axis Slant: it is not declared");
}

#[test]
fn the_masters_are_audited_even_if_they_cannot_be_interpolated() {
    let scratch = Scratch::new();
    let path = write_family(&scratch);
    scratch.write("i.ufo/glyphs/a.glif", glif(LOOP));
    for (sound, damaged, cause) in [
        ("'b.ufo'", "'lost.ufo'", "source lost.ufo: "),
        ("default='400'", "default='500000'", "axis Weight: its default is outside its range"),
        (
            "<source filename='r.ufo' stylename='Regular'/>",
            "",
            "no source is at the default location",
        ),
    ] {
        scratch.write("f.designspace", DESIGNSPACE.replace(sound, damaged));
        let run = audit(&path);
        run.assert_fails_with(cause);
        assert!(run.text().contains("Italic"), "{}", run.text());
    }
}

#[test]
fn a_source_that_is_no_ufo_is_called_so() {
    let scratch = Scratch::new();
    let write = |file: &str| {
        scratch.write(
            "f.designspace",
            format!("<designspace><sources><source filename='{file}'/></sources></designspace>"),
        )
    };
    scratch.write("a.otf", std::fs::read("data/shapes.otf").unwrap());
    try_scan(&[&write("a.otf")])
        .assert_fails_with("source a.otf: it is not a UFO but a compiled font");
    assert_eq!(audit(scratch.root()).status, 1);

    scratch.write("folder/a.txt", "a");
    try_scan(&[&write("folder")]).assert_fails_with("source folder: it is not a UFO");
    try_scan(&[&write("folder/a.txt")]).assert_fails_with("source folder/a.txt: it is not a UFO");
}
