//! Audits.

use std::path::PathBuf;

use cuspid::audit::{Audit, Config};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::options::{Input, names, options};
use crate::rows::Interrupts;
use crate::to_exception;

#[pyclass(frozen, module = "cuspid._native")]
pub struct Report(cuspid::audit::Report);

#[pymethods]
impl Report {
    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = format.parse().map_err(to_exception)?;
        Ok(py.detach(|| self.0.render(format)))
    }

    fn summary(&self) -> String {
        self.0.summary()
    }

    fn errors(&self, py: Python<'_>) -> Vec<Py<PyAny>> {
        self.0
            .errors
            .iter()
            .map(|error| to_exception(error.clone()).into_value(py).into_any())
            .collect()
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings<'py> {
    config: Option<PathBuf>,
    select: Option<Bound<'py, PyAny>>,
    ignore: Bound<'py, PyAny>,
    thresholds: Vec<(String, f64)>,
    baseline: Option<String>,
}

#[pyfunction]
pub fn audit(
    py: Python<'_>,
    inputs: Vec<Input>,
    settings: Settings<'_>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Report> {
    let options = options(keywords)?;
    let mut config =
        settings.config.map(Config::read).transpose().map_err(to_exception)?.unwrap_or_default();
    if let Some(selected) = &settings.select {
        config.select(names(selected)?).map_err(to_exception)?;
    }
    config.ignore(names(&settings.ignore)?).map_err(to_exception)?;
    for (name, value) in &settings.thresholds {
        config.set_threshold(name, *value).map_err(to_exception)?;
    }
    config.set_pictures(true);
    if let Some(json) = settings.baseline {
        config.set_baseline(json.parse().map_err(to_exception)?);
    }
    py.detach(|| {
        let (mut audit, mut interrupts) =
            (Audit::new(inputs, &options, &config).map_err(to_exception)?, Interrupts::new());
        while audit.advance() {
            interrupts.check()?;
        }
        Ok(Report(audit.finish()))
    })
}
