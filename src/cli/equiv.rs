//! The one command that reads two inputs.

use std::path::PathBuf;

use brunovsky::command::{Equiv, Report};

use super::diagnostic::Failure;
use super::inputs::Reading;

// A doc comment here would replace the command's own in `--help`.
#[derive(clap::Args)]
pub(super) struct OnTwoFiles {
    #[command(flatten)]
    command: Equiv,
    /// The first system, or - for standard input
    #[arg(value_name = "FILE1")]
    first: PathBuf,
    /// The second system, to which the transform takes the first
    #[arg(value_name = "FILE2")]
    second: PathBuf,
    #[command(flatten, next_help_heading = "Input")]
    reading: Reading,
}

impl OnTwoFiles {
    pub(super) fn answer(&self) -> Result<Report, Failure> {
        if [&self.first, &self.second].iter().all(|path| path.as_os_str() == "-") {
            return Err(Failure::System("only one of the two systems can come from standard input".into()));
        }
        let [first, second] = self.reading.load_pair(&self.first, &self.second)?;
        Ok(self.command.run(&first, &second)?)
    }
}
