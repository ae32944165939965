//! The study commands.

use brunovsky::command::Report;
use brunovsky::command::study::{Census, Classes, Generate, Prove};

use super::diagnostic::Failure;
use super::inputs::OnFile;

#[derive(clap::Subcommand)]
pub(super) enum Question {
    Prove(OnFile<Prove>),
    Generate(Generate),
    Census(Census),
    Classes(Classes),
}

impl Question {
    pub(super) fn answer(&self) -> Result<Report, Failure> {
        match self {
            Self::Prove(question) => question.answer(),
            Self::Generate(command) => Ok(command.run()?),
            Self::Census(command) => Ok(command.run()?),
            Self::Classes(command) => Ok(command.run()?),
        }
    }
}
