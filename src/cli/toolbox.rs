//! The toolbox commands.

use brunovsky::command::Report;
use brunovsky::command::toolbox::{Controllability, Form, Gramian, Place, Realize, Steer, Transfer};

use super::diagnostic::Failure;
use super::inputs::OnFile;

#[derive(clap::Subcommand)]
pub(super) enum Question {
    Controllability(OnFile<Controllability>),
    Form(OnFile<Form>),
    Place(OnFile<Place>),
    Gramian(OnFile<Gramian>),
    Steer(OnFile<Steer>),
    Transfer(OnFile<Transfer>),
    Realize(OnFile<Realize>),
}

impl Question {
    pub(super) fn answer(&self) -> Result<Report, Failure> {
        match self {
            Self::Controllability(question) => question.answer(),
            Self::Form(question) => question.answer(),
            Self::Place(question) => question.answer(),
            Self::Gramian(question) => question.answer(),
            Self::Steer(question) => question.answer(),
            Self::Transfer(question) => question.answer(),
            Self::Realize(question) => question.answer(),
        }
    }
}
