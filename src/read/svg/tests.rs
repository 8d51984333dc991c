//! Where and whether items are drawn, which no column shows.

use super::read;
use crate::batch::{Item, ItemScale, Medium, Origin, Unused};

fn items(text: &str) -> Vec<Item> {
    let Origin::Outlines { items, .. } = read(text.as_bytes()).unwrap().batch.origin else {
        panic!("SVG holds outlines");
    };
    items
}

#[test]
fn items_keep_their_lines_their_transforms_and_the_size_of_the_drawing() {
    let items = items(
        r#"<svg viewBox="0 0 40 30" width="4in"><g transform="translate(5 6)">
        <path id="named" transform="scale(2)" d="M0 0Q1 1 2 0"/>
        <svg width="10" height="10" viewBox="0 0 100 50"><path d="M0 0Q1 1 2 0"/></svg></g>
        <font><font-face units-per-em="2048"/><glyph d="M0 0Q1 1 2 0"/></font>
        <symbol viewBox="0 0 24 12"><path d="M0 0Q1 1 2 0"/></symbol>
        <clipPath clipPathUnits="objectBoundingBox"><path d="M0 0Q1 1 2 0"/></clipPath>
        <pattern patternTransform="scale(3)"><path d="M0 0Q1 1 2 0"/></pattern></svg>"#,
    );
    let drawn = |transform| ItemScale {
        transform: Some(transform),
        ..ItemScale::new(Medium::Drawing, 40.0)
    };
    let expected = [
        drawn([2.0, 0.0, 0.0, 2.0, 5.0, 6.0]),
        drawn([0.1, 0.0, 0.0, 0.1, 5.0, 8.5]),
        ItemScale::new(Medium::Font, 2048.0),
        ItemScale::new(Medium::Drawing, 24.0),
        ItemScale::new(Medium::Drawing, 1.0),
        drawn([3.0, 0.0, 0.0, 3.0, 0.0, 0.0]),
    ];
    assert_eq!(items.iter().map(|item| item.scale).collect::<Vec<_>>(), expected);
    assert!(items.iter().map(|item| item.line).eq((2..8).map(Some)));
}

/// `tests/tools/make_svg_placements.py` writes the drawings, and asks Chromium where it puts them.
#[test]
fn paths_are_placed_where_a_browser_puts_them() {
    let cases: Vec<(String, [f64; 6])> =
        serde_json::from_slice(&std::fs::read("tests/fixtures/svg-placements.json").unwrap())
            .unwrap();
    assert!(cases.len() > 50);
    let mut misplaced = Vec::new();
    for (text, expected) in cases {
        let item = items(&text).into_iter().find(|item| item.name == "p").unwrap();
        let found = item.scale.transform.unwrap_or(super::geometry::IDENTITY);
        // The browser works in f32. It also takes an arc's box from cubics, which moves origins.
        let agrees = |i: usize| (found[i] - expected[i]).abs() < if i < 4 { 1e-3 } else { 2e-2 };
        if !(0..6).all(agrees) {
            misplaced.push(format!("{text}: {found:?}, not {expected:?}"));
        }
    }
    assert!(misplaced.is_empty(), "{misplaced:#?}");
}

/// Paths are named `shown` or `hidden`, with any ending.
#[test]
fn what_is_not_displayed_is_hidden_unless_it_may_be_seen() {
    let drawings = [
        "<svg><g display='none'><hidden1/><g display='inline'><hidden2/></g></g><shown/></svg>",
        "<svg><g style='fill:red; DISPLAY : None'><hidden/></g><shown display='none' style='display:inline'/></svg>",
        "<svg><style>.a{display:none} .b{display:none!important}</style><hidden1 class='x a'/>
            <shown class='a' style='display:block'/><hidden2 class='b' style='display:block'/></svg>",
        "<svg><g visibility='hidden'><hidden/><shown visibility='visible'/></g></svg>",
        "<svg><hidden1 transform='scale(0 1)'/><hidden2 style='d:none'/></svg>",
        "<svg><g display='none'><shown/><hidden/></g><use href='#shown'/></svg>",
        "<svg><defs><hidden1/><hidden2 display='none'/><shown/></defs>
            <use href='#hidden1' display='none'/><use href='#hidden2'/></svg>",
        "<svg><defs><g id='g'><hidden/><shown visibility='visible'/></g></defs><use href='#g' visibility='hidden'/></svg>",
        "<svg><g visibility='hidden'><shown/></g><use href='#shown'/></svg>",
        "<svg style='display:none'><symbol><shown1/><hidden display='none'/></symbol><g><shown2/></g></svg>",
        "<svg><g display='none'><symbol><shown1/></symbol><defs><shown2/></defs><marker><shown3/></marker></g></svg>",
        "<svg><style>g{display:none} g:target{display:inline}</style><g><shown/></g></svg>",
        "<svg><style>@media (prefers-color-scheme:dark){#shown1{display:none} #shown2{display:inline}}</style>
            <shown1/><shown2 display='none'/></svg>",
        "<svg><switch><title/><shown1 systemLanguage='fr'/><shown2/><hidden/></switch></svg>",
        "<svg><shown display='none'/><set href='#shown' attributeName='display' to='inline'/></svg>",
        "<svg><style>path{scale:0} #shown{animation:a 1s} @keyframes a{to{scale:1}}</style><shown/><hidden/></svg>",
        "<svg><style>path{visibility:hidden} @keyframes a{to{visibility:visible}}</style>
            <shown style='animation-name:a'/><hidden1/><hidden2 display='none' style='animation:a 1s'/></svg>",
        "<svg><style>path{transform:scale(0)} svg:hover #shown{transform:scale(1)}</style><shown/><hidden/></svg>",
        "<svg><style>path{display:none} #shown{display:var(--d,inline)}</style><shown/><hidden/></svg>",
        "<svg><g visibility='hidden'><shown1 style='visibility:var(--v)'/><shown2 visibility='var(--v)'/></g>
            <shown3 transform='scale(0)' style='transform:var(--t)'/><shown display='none' style='all:unset'/></svg>",
        "<svg><style>svg{&amp;:hover path{display:inline}}</style><shown display='none'/><hidden visibility='hidden'/></svg>",
        "<svg><style>svg{g{animation:a 1s}} @keyframes a{to{scale:1}}</style><g style='scale:0'><shown/></g></svg>",
        "<svg><style>@import 'more.css';</style><shown display='none'/></svg>",
        "<svg><style>path{visibility:hidden} path:hover{visibility:inherit}</style><shown/><g visibility='hidden'><hidden/></g></svg>",
        "<svg><style>@media print{path{display:inline}} path{display:none}</style><hidden/></svg>",
        "<svg><style>.off, .off2 path{display:none} .on{display:inline}</style>
            <shown1 class='off'/><set href='#shown1' attributeName='class' to=''/>
            <shown2 display='none'/><set href='#shown2' attributeName='class' to='on'/>
            <g class='off2'><set attributeName='class' to='x'/><shown3/></g>
            <hidden class='off'/><set href='#hidden' attributeName='class' to='off x'/></svg>",
        "<svg><shown visibility='hidden'/><set href='#shown' attributeName='visibility' to='inherit'/></svg>",
        "<svg><g transform='scale(0)'><animateTransform attributeName='transform' to='1'/><shown/></g></svg>",
        "<svg><g display='none'><shown1/><shown2/><hidden/></g><filter><feImage href='#shown1'/></filter>
            <use><set attributeName='href' to='#shown2'/></use></svg>",
        "<svg><g transform='scale(0)'><marker><shown/></marker><hidden/></g></svg>",
        "<svg><style>path{display:none} a{background:url(//x/*/a.png)} #shown1{display:inline}
            a{background:URL( it's\\).png )} #shown2{display:inline} /* #hidden{display:inline} */</style>
            <shown1/><shown2/><hidden style='mask:url(a;display:inline;b)'/></svg>",
    ];
    for drawing in drawings {
        let mut text = drawing.to_owned();
        for name in ["shown", "hidden"] {
            for ending in ["1", "2", "3", ""] {
                let path = format!("<path d='M0 0Q1 1 2 0' id='{name}{ending}'");
                text = text.replace(&format!("<{name}{ending}"), &path);
            }
        }
        let items = items(&text);
        assert_eq!(items.len(), text.matches("<path").count(), "{drawing}");
        for item in items {
            let expected = item.name.starts_with("hidden").then_some(Unused::Hidden);
            assert_eq!(item.unused, expected, "{} in {drawing}", item.name);
        }
    }
}

fn scale_of(text: &str) -> f64 {
    let [item] = &items(text)[..] else { panic!("one path") };
    assert_eq!(item.unused, None);
    item.scale.transform.map_or(1.0, |matrix| matrix[0])
}

#[test]
fn what_grows_out_of_nothing_keeps_its_other_transforms() {
    let text = "<svg><style>path{scale:0} path:hover{scale:1}</style>
        <g transform='scale(3)'><path transform='scale(5)' d='M0 0Q1 1 2 0'/></g></svg>";
    assert_eq!(scale_of(text), 15.0);
}

#[test]
fn each_of_many_siblings_is_matched_by_those_before_it() {
    let paths = "<path d='M0 0Q1 1 2 0'/>".repeat(3000);
    let items = items(&format!(
        "<svg><style>#a ~ #b ~ path{{display:none}} #none ~ * ~ path{{display:none}}</style>
        <g>{paths}<g id='a'/>{paths}<g id='b'/>{paths}</g><g><g id='b'/>{paths}</g></svg>"
    ));
    let hidden = (0..12_000).map(|i| (6000..9000).contains(&i));
    assert!(items.iter().map(|item| item.unused.is_some()).eq(hidden));
}

/// Following every instance would take 2 to the power of 20,000 steps.
#[test]
fn the_largest_of_countless_nested_uses_is_found() {
    let level = |i: usize| {
        let scale = if i.is_multiple_of(1000) { 2 } else { 1 };
        let inner = format!("<use href='#g{}' transform='scale", i + 1);
        format!("<g id='g{i}'>{inner}(0.5)'/>{inner}({scale})'/></g>")
    };
    let levels: String = (0..20_000).rev().map(level).collect();
    let text = format!(
        "<svg><defs><path id='g20000' d='M0 0Q1 1 2 0'/>{levels}</defs><use href='#g0'/></svg>"
    );
    assert_eq!(scale_of(&text), 2f64.powi(20));
}

#[test]
fn only_the_uses_on_a_cycle_are_cut() {
    let text = "<svg><defs><path id='p' d='M0 0Q1 1 2 0'/>
        <g id='a'><use href='#p' transform='scale(3)'/><g id='b'><use href='#c' transform='scale(7)'/></g></g>
        <g id='c'><use href='#a' transform='scale(11)'/></g></defs>
        <use href='#b'/><use href='#a' transform='scale(5)'/><use id='self' href='#self'/></svg>";
    assert_eq!(scale_of(text), 15.0);
    let problems = read(text.as_bytes()).unwrap().problems;
    let expected = "line 2: a use that leads back to itself draws nothing: `#c`, and 2 more";
    assert!(problems.len() == 1 && problems[0].is_warning(), "{problems:?}");
    assert_eq!(problems[0].to_string(), expected);
}

#[test]
fn a_use_that_is_drawn_outranks_a_larger_one_that_is_not() {
    let path =
        "<defs><path id='p' d='M0 0Q1 1 2 0'/></defs><use href='#p' transform='scale(0.25)'/>";
    for larger in
        ["<g display='none'>@</g>", "<g visibility='hidden'>@</g>", "<symbol>@</symbol>", ""]
    {
        let larger = larger.replace('@', "<use href='#p' transform='scale(9)'/>");
        assert_eq!(scale_of(&format!("<svg>{larger}{path}</svg>")), 0.25, "{larger}");
    }
}
