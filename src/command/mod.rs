//! The entry points that the command line and Python share: a file a command.
//!
//! A command is a struct of options. Its doc comments are its `--help`, and its fields are
//! Python's keyword arguments.

mod classify;
mod conditions;
mod equiv;
mod normal_forms;
mod problem;
mod reduce;
pub(crate) mod rings;
pub mod study;
pub mod toolbox;
mod verify;

pub use classify::Classify;
pub use equiv::Equiv;
pub use normal_forms::{Hermite, Ideals, Smith};
pub use problem::{Problem, Settings};
pub use reduce::Reduce;
pub use verify::Verify;

pub use crate::report::{Format, Report, Status, matrix_latex};

/// A command that answers a question about one input.
pub trait Command {
    /// The checked answer.
    fn run(&self, problem: &Problem) -> crate::Result<Report>;

    /// The symbols in its own options, to which [`Settings::set`] may give values.
    fn symbols(&self) -> crate::Result<Vec<String>> {
        Ok(Vec::new())
    }
}
