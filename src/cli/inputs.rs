//! The arguments that name the input, and the reading of its files.

use std::io::Read;
use std::path::{Path, PathBuf};

use brunovsky::command::{Command, Problem, Report, Settings};
use brunovsky::input::{ReadOptions, Source};
use clap::Args;

use super::diagnostic::{Failure, printable};
use super::tell;

/// The longest file that is read. It stops an endless stream before the memory runs out.
const LONGEST_FILE: u64 = 4 << 30;

// A command with its one input. A doc comment here would replace the command's own in `--help`.
#[derive(Args)]
pub(super) struct OnFile<C: Args> {
    #[command(flatten)]
    command: C,
    #[command(flatten)]
    files: Files,
    #[command(flatten, next_help_heading = "Input")]
    reading: Reading,
}

impl<C: Args + Command> OnFile<C> {
    pub(super) fn answer(&self) -> Result<Report, Failure> {
        let source = self.files.source(&self.reading)?;
        warn(&source);
        Ok(self.command.run(&Problem::for_command(source, &self.reading.settings, &self.command)?)?)
    }
}

// One file, or a file a matrix.
#[derive(Args)]
struct Files {
    /// The input file, or - for standard input
    #[arg(required_unless_present = "a", conflicts_with_all = ["a", "b", "c", "d"])]
    file: Option<PathBuf>,
    /// In place of FILE: a file that holds the matrix A alone
    #[arg(short = 'A', value_name = "FILE", help_heading = "Input")]
    a: Option<PathBuf>,
    /// Likewise B
    #[arg(short = 'B', value_name = "FILE", help_heading = "Input")]
    b: Option<PathBuf>,
    /// Likewise C
    #[arg(short = 'C', value_name = "FILE", help_heading = "Input")]
    c: Option<PathBuf>,
    /// Likewise D
    #[arg(short = 'D', value_name = "FILE", help_heading = "Input")]
    d: Option<PathBuf>,
}

impl Files {
    fn source(&self, reading: &Reading) -> Result<Source, Failure> {
        if let Some(path) = &self.file {
            return reading.source(path);
        }
        let named = [("A", &self.a), ("B", &self.b), ("C", &self.c), ("D", &self.d)];
        let files = named
            .into_iter()
            .filter_map(|(key, path)| Some(read(path.as_ref()?).map(|(origin, bytes)| (key.into(), origin, bytes))));
        Ok(Source::from_matrix_files(files.collect::<Result<_, _>>()?, &reading.options())?)
    }
}

// How to read a file.
#[derive(Args)]
pub(super) struct Reading {
    #[command(flatten)]
    settings: Settings,
    /// Read a binary float as its exact value, not as the shortest decimal that gives it back
    #[arg(long)]
    exact_floats: bool,
}

impl Reading {
    pub(super) fn load_pair(&self, first: &Path, second: &Path) -> Result<[Problem; 2], Failure> {
        let sources = [self.source(first)?, self.source(second)?];
        sources.iter().for_each(warn);
        Ok(Problem::pair(sources, &self.settings)?)
    }

    fn source(&self, path: &Path) -> Result<Source, Failure> {
        let (origin, bytes) = read(path)?;
        Ok(Source::from_bytes(&origin, bytes, &self.options())?)
    }

    fn options(&self) -> ReadOptions {
        ReadOptions { exact_floats: self.exact_floats }
    }
}

fn warn(source: &Source) {
    source.warnings().iter().for_each(|warning| tell(&format!("warning: {}", printable(warning))));
}

/// The name by which errors call the file, and its bytes.
fn read(path: &Path) -> Result<(String, Vec<u8>), Failure> {
    let is_standard = path.as_os_str() == "-";
    let origin = if is_standard { "<stdin>".into() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    let length = if is_standard {
        std::io::stdin().take(LONGEST_FILE).read_to_end(&mut bytes).map(|length| length as u64)
    } else {
        std::fs::File::open(path).and_then(|file| match file.metadata()?.len() {
            length @ LONGEST_FILE.. => Ok(length),
            length => {
                bytes.reserve_exact(length as usize);
                file.take(LONGEST_FILE).read_to_end(&mut bytes).map(|length| length as u64)
            }
        })
    };
    match length {
        Ok(LONGEST_FILE..) => Err(Failure::System(format!("{origin} passes the limit of {} GiB", LONGEST_FILE >> 30))),
        Ok(_) => Ok((origin, bytes)),
        Err(error) => Err(Failure::System(format!("cannot read {origin}: {error}"))),
    }
}
