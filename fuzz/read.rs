//! Fuzzes the reader that the extension in `CUSPID_FUZZ` names, or with `typed` the parsers of
//! typed curves. See `docs/development.md`.

#![no_main]

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use cuspid::explain::ExactCurve;
use cuspid::{Group, Options, Source};

static KIND: LazyLock<String> =
    LazyLock::new(|| std::env::var("CUSPID_FUZZ").expect("CUSPID_FUZZ names an extension"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if *KIND == "typed" {
        let text = String::from_utf8_lossy(bytes);
        let _ = (ExactCurve::implicit(&text, None), ExactCurve::parametric(&text, "t", "1"));
        let _ = ExactCurve::bezier(&text, None);
        return;
    }
    let mut options = Options::default();
    // Without classes, the time goes to the readers.
    options.columns = vec![Group::Source, Group::Points];
    options.threads = Some(NonZeroUsize::MIN);
    options.parameter_space = true;
    options.instances = bytes.len().is_multiple_of(2);
    let source = Source::content(format!("input.{}", *KIND), bytes.to_vec());
    cuspid::scan([source], &options).expect("the options are valid").for_each(drop);
});
