//! The extension module `brunovsky._engine`: the library's commands by name, and their reports.

mod request;
mod worker;

use std::sync::Arc;

use brunovsky::command::{self, Format, Status};
use brunovsky::{Budget, ErrorKind};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use request::{Failure, Request};
use worker::{Collector, interruptible};

pyo3::import_exception!(brunovsky._errors, Error);
pyo3::import_exception!(brunovsky._errors, InputError);
pyo3::import_exception!(brunovsky._errors, LimitError);

/// The columns for which a summary is laid out.
const SUMMARY_WIDTH: usize = 120;

/// The answer of one command.
#[pyclass(frozen)]
struct Report {
    report: Arc<command::Report>,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Report {
    #[getter]
    fn status(&self) -> &'static str {
        match self.report.status() {
            Status::Answered => "answered",
            Status::Impossible => "impossible",
            Status::Undecided => "undecided",
        }
    }

    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = match format {
            "text" => Format::Text,
            "summary" => Format::Screen(SUMMARY_WIDTH),
            "markdown" => Format::Markdown,
            "latex" => Format::Latex,
            "document" => Format::LatexDocument,
            "json" => Format::Json,
            "tagged" => Format::TaggedJson,
            "matlab" => Format::Matlab,
            _ => return Err(PyValueError::new_err(format!("{format} is not a format"))),
        };
        let report = Arc::clone(&self.report);
        let bytes = interruptible(py, move |interrupt| {
            let mut out = Collector(Vec::new(), interrupt);
            report.write(format, &mut out).map(|()| out.0)
        })??;
        Ok(String::from_utf8(bytes)?)
    }
}

/// Answers a `brunovsky._request.Request`.
#[pyfunction]
fn run(py: Python<'_>, request: Request) -> PyResult<Report> {
    let budget = request.max_memory.map_or_else(Budget::new, |bytes| Budget::new().with_memory(bytes));
    let answer = interruptible(py, move |interrupt| budget.with_observer(interrupt).run(|| request.answer()))?;
    let (report, warnings) = answer.map_err(|failure| match failure {
        Failure::Usage(message) => InputError::new_err(message),
        Failure::Engine(error) if error.kind() == ErrorKind::Input => InputError::new_err(error.to_string()),
        Failure::Engine(error) if error.kind() == ErrorKind::Limit => LimitError::new_err(error.to_string()),
        Failure::Engine(error) => Error::new_err(error.to_string()),
    })?;
    Ok(Report { report: Arc::new(report), warnings })
}

/// The LaTeX for a matrix of spelled entries.
#[pyfunction]
fn matrix_latex(rows: Vec<Vec<String>>) -> String {
    command::matrix_latex(rows)
}

#[pymodule]
fn _engine(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Report>()?;
    module.add_function(wrap_pyfunction!(run, module)?)?;
    module.add_function(wrap_pyfunction!(matrix_latex, module)?)
}
