//! Accounts of single curves.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use cuspid::explain::ExactCurve;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::caller::Caller;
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
        // Exact algebra cannot be stopped, so Ctrl-C leaves it to finish on its own thread.
        let (sender, receiver) = channel();
        std::thread::spawn(move || sender.send(curve.explain()).ok());
        py.detach(move || {
            let mut caller = Caller::current();
            loop {
                match receiver.recv_timeout(Duration::from_millis(50)) {
                    Ok(explanation) => return explanation.map(Self).map_err(to_usage_exception),
                    Err(RecvTimeoutError::Timeout) => caller.check_interrupts()?,
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("the analysis stopped"));
                    }
                }
            }
        })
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
