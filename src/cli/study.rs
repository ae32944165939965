//! The study commands.

use brunovsky::command::Report;

use super::diagnostic::Failure;

#[derive(clap::Subcommand)]
pub(super) enum Question {}

impl Question {
    pub(super) fn answer(&self) -> Result<Report, Failure> {
        match *self {}
    }
}
