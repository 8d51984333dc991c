//! The HTML report's data. `tests/browser/` tests what a browser makes of it.

use serde_json::{Value, json};

use crate::support::{Scratch, cuspid};

/// Relative, so that it can be repeated.
const LOOP: &str = "c600 400 -200 400 400 0";

fn page(path: &str) -> String {
    cuspid(&["audit", "--format", "html", "--select", "loop", path]).text().to_owned()
}

/// The data up to its first `<`, where a browser might stop reading it.
fn data(page: &str) -> Value {
    let (_, rest) = page.split_once("type=\"application/json\">").unwrap();
    serde_json::from_str(rest.split_once('<').unwrap().0).unwrap()
}

fn page_of_path(id: &str, steps: &str) -> String {
    let drawing = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 999 999'>\
         <path id='{id}' d='M0 0{steps}'/></svg>"
    );
    page(&Scratch::new().write("a.svg", drawing))
}

#[test]
fn markup_in_a_name_stays_text() {
    for name in ["</script><img src=x onerror=f()>", "<!--<script>", "{data}{script}\"\\u003c"] {
        let page = page_of_path(&name.replace('<', "&lt;"), LOOP);
        assert!(!page.contains(name));
        assert!(data(&page)["findings"][0]["place"].as_str().unwrap().contains(name));
    }
}

#[test]
fn an_outline_is_stored_once() {
    let data = data(&page_of_path("a", &LOOP.repeat(3)));
    assert_eq!(data["figures"].as_array().unwrap().len(), 1);
    assert_eq!(data["findings"][2]["focus"]["segments"], json!([2]));
    assert_eq!(data["figures"][0]["segments"]["2"][1][3], json!([1200.0, 0.0]));
    assert_eq!(data["figures"][0]["yDown"], true);
}

#[test]
fn a_huge_outline_keeps_only_what_is_near_its_faults() {
    let page = page_of_path("a", &("l1 1l1-1".repeat(10_000) + LOOP));
    let figure = &data(&page)["figures"][0];
    assert_eq!(figure["count"], 20_001);
    assert!(figure["segments"].as_object().unwrap().keys().eq(["19998", "19999", "20000"]));
    assert!(page.len() < 120_000, "{}", page.len());
}

#[test]
fn the_same_input_gives_the_same_page() {
    let first = page("data");
    assert!(data(&first)["figures"].as_array().unwrap().len() > 1);
    assert!(first == page("data"));
}
