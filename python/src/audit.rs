//! Audits.

use std::collections::BTreeMap;
use std::path::PathBuf;

use cuspid::audit::{Audit, Baseline, Config, GlyphOutline, ReportFormat, audit_glyphs};
use cuspid::bindings::{self, PenGlyph};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::caller::{Caller, interruptibly};
use crate::options::{Input, options};
use crate::problems::{to_exception, to_objects};

#[pyclass(frozen, module = "cuspid._native")]
pub struct Report(cuspid::audit::Report);

#[pymethods]
impl Report {
    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = format.parse::<ReportFormat>().map_err(to_exception)?;
        Ok(py.detach(|| self.0.render(format)))
    }

    fn summary(&self) -> String {
        self.0.summary()
    }

    fn formats(&self) -> Vec<&'static str> {
        ReportFormat::ALL.iter().map(|format| format.name()).collect()
    }

    fn errors(&self, py: Python<'_>) -> Vec<Py<PyAny>> {
        to_objects(py, &self.0.errors)
    }

    fn warnings(&self, py: Python<'_>) -> Vec<Py<PyAny>> {
        to_objects(py, &self.0.warnings)
    }

    fn skipped(&self) -> BTreeMap<String, u64> {
        self.0.skipped.iter().map(|(cause, &count)| (cause.to_string(), count)).collect()
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    config: Option<PathBuf>,
    select: Option<Vec<String>>,
    ignore: Vec<String>,
    thresholds: Vec<(String, f64)>,
    baseline_path: Option<PathBuf>,
    baseline_json: Option<String>,
    pictures: bool,
}

impl Settings {
    fn into_config(self) -> Result<Config, cuspid::Error> {
        let mut config = self.config.map(Config::read).transpose()?.unwrap_or_default();
        if let Some(selected) = &self.select {
            config.select(selected)?;
        }
        config.ignore(&self.ignore)?;
        for (name, value) in &self.thresholds {
            config.set_threshold(name, *value)?;
        }
        config.set_pictures(self.pictures);
        if let Some(path) = self.baseline_path {
            config.set_baseline(Baseline::read(path)?);
        }
        if let Some(json) = self.baseline_json {
            config.set_baseline(json.parse::<Baseline>()?);
        }
        Ok(config)
    }
}

#[pyfunction]
pub fn audit(
    py: Python<'_>,
    inputs: Vec<Input>,
    settings: Settings,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Report> {
    let options = options(keywords)?;
    let config = settings.into_config().map_err(to_exception)?;
    py.detach(|| {
        let (mut audit, mut caller) =
            (Audit::new(inputs, &options, &config).map_err(to_exception)?, Caller::current());
        while audit.advance() {
            caller.check_interrupts()?;
        }
        Ok(Report(audit.finish()))
    })
}

/// Its start, each segment's other control points, and whether it is closed.
type Contour = ([f64; 2], Vec<Vec<[f64; 2]>>, bool);

#[pyfunction]
pub fn audit_glyph(
    py: Python<'_>,
    name: String,
    units_per_em: f64,
    contours: Vec<Contour>,
    settings: Settings,
) -> PyResult<Report> {
    let config = settings.into_config().map_err(to_exception)?;
    let mut glyph = GlyphOutline::new(name, units_per_em).map_err(to_exception)?;
    for (start, segments, is_closed) in contours {
        glyph.move_to(start);
        for points in segments {
            match points[..] {
                [end] => glyph.line_to(end),
                [handle, end] => glyph.quadratic_to(handle, end),
                [first, second, end] => glyph.cubic_to(first, second, end),
                _ => return Err(PyValueError::new_err("a segment takes one to three points")),
            };
        }
        if is_closed {
            glyph.close();
        }
    }
    Ok(Report(py.detach(|| audit_glyphs("pen", [glyph], &config))))
}

/// A glyph as `_glyph_sets.py` records it.
#[derive(FromPyObject)]
struct RecordedGlyph {
    name: String,
    codepoints: Vec<u32>,
    contours: Vec<Vec<([f64; 2], u8)>>,
    components: Vec<(String, [f64; 6])>,
    failure: Option<String>,
}

#[pyfunction]
pub fn audit_glyph_set(
    py: Python<'_>,
    glyphs: &Bound<'_, PyAny>,
    units_per_em: f64,
    is_compiled: bool,
    settings: Settings,
) -> PyResult<Report> {
    let config = settings.into_config().map_err(to_exception)?;
    let convert = |glyph: PyResult<Bound<'_, PyAny>>| {
        let RecordedGlyph { name, codepoints, contours, components, failure } = glyph?.extract()?;
        Ok(PenGlyph { name, codepoints, contours, components, failure })
    };
    let glyphs = glyphs.try_iter()?.map(convert).collect::<PyResult<Vec<_>>>()?;
    interruptibly(py, move || {
        Report(bindings::audit_glyph_set(&glyphs, units_per_em, is_compiled, &config))
    })
}
