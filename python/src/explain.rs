//! Accounts of single curves.

use cuspid::explain::ExactCurve;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::caller::interruptibly;
use crate::problems::to_usage_exception;

#[pyclass(frozen, module = "cuspid._native")]
pub struct Explanation(cuspid::explain::Explanation);

#[pymethods]
impl Explanation {
    /// `kind` names the command's flag, and `texts` are its values and then any companion's.
    #[new]
    fn new(py: Python<'_>, kind: &str, texts: Vec<String>) -> PyResult<Self> {
        let second = texts.get(1).map(String::as_str);
        let curve = match (kind, &texts[..]) {
            ("bezier", [points, ..]) => ExactCurve::bezier(points, second),
            ("homogeneous", [points]) => ExactCurve::homogeneous(points),
            ("parametric", [a, b, c]) => ExactCurve::parametric(a, b, c),
            ("implicit", [equation, ..]) => ExactCurve::implicit(equation, second),
            _ => {
                return Err(PyValueError::new_err(format!(
                    "{} values do not make a {kind} curve",
                    texts.len()
                )));
            }
        };
        let curve = curve.map_err(to_usage_exception)?;
        interruptibly(py, move || curve.explain())?.map(Self).map_err(to_usage_exception)
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn json(&self) -> String {
        self.0.to_json()
    }

    fn svg(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_svg())
    }
}
