//! The command line: arguments, files, progress and the exit status.

mod diagnostic;
mod equiv;
mod inputs;
mod output;
mod progress;
mod study;
mod toolbox;

use std::io::Write;
use std::process::ExitCode;

use brunovsky::Budget;
use brunovsky::command::{Classify, Hermite, Ideals, Reduce, Report, Smith, Status, Verify};
use clap::{CommandFactory, Parser, Subcommand};

use diagnostic::Failure;
use inputs::OnFile;
use output::Output;
use progress::Progress;

const AFTER_HELP: &str = "\
Example:
  echo 'A = [0 0; 2 0]; B = [1 0; 0 5]' | brunovsky reduce - --ring Z

Exit status:
  0 answered, 1 what was asked for does not exist, 2 bad input or a limit passed, 3 undecided";

/// Exact feedback classification of linear control systems over rings
#[derive(Parser)]
#[command(name = "brunovsky", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    request: Request,
    #[command(flatten, next_help_heading = "Output")]
    output: Output,
    /// Stop an answer that would take more than this, such as 500M or 16G [default: 2G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size, help_heading = "Resources")]
    max_memory: Option<u64>,
    /// How many threads to use [default: one a core]
    #[arg(long, global = true, value_name = "N", help_heading = "Resources")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Request {
    #[command(flatten)]
    Question(Box<Question>),
    /// Print a script that completes brunovsky's commands and flags in a shell
    #[command(after_help = "Example:\n  source <(brunovsky completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Subcommand)]
enum Question {
    Classify(OnFile<Classify>),
    Reduce(OnFile<Reduce>),
    Verify(OnFile<Verify>),
    Equiv(equiv::OnTwoFiles),
    Ideals(OnFile<Ideals>),
    Smith(OnFile<Smith>),
    Hermite(OnFile<Hermite>),
    #[command(flatten)]
    Toolbox(toolbox::Question),
    #[command(flatten)]
    Study(study::Question),
}

impl Question {
    fn answer(&self) -> Result<Report, Failure> {
        match self {
            Self::Classify(question) => question.answer(),
            Self::Reduce(question) => question.answer(),
            Self::Verify(question) => question.answer(),
            Self::Equiv(question) => question.answer(),
            Self::Ideals(question) => question.answer(),
            Self::Smith(question) => question.answer(),
            Self::Hermite(question) => question.answer(),
            Self::Toolbox(question) => question.answer(),
            Self::Study(question) => question.answer(),
        }
    }
}

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    ExitCode::from(match run(&arguments) {
        Ok(Status::Answered) => 0,
        Ok(Status::Impossible) => 1,
        Ok(Status::Undecided) => 3,
        Err(failure) => {
            diagnostic::print(&failure);
            2
        }
    })
}

fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let destination = arguments.output.open()?;
    let question = match &arguments.request {
        Request::Question(question) => question,
        Request::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "brunovsky", &mut script);
            return destination.write(&|out| out.write_all(&script)).map(|()| Status::Answered);
        }
    };
    if let Some(threads) = arguments.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        pool.map_err(|error| Failure::System(format!("cannot start {threads} threads: {error}")))?;
    }
    let progress = Progress::on_terminal();
    let budget = arguments.max_memory.map_or_else(Budget::new, |bytes| Budget::new().with_memory(bytes));
    let report = progress.watch(budget).run(|| question.answer())?;
    let _still_shown = arguments.output.is_file().then(|| progress.writing());
    destination.write(&|out| report.write(arguments.output.format(), out))?;
    let status = report.status();
    // Freeing millions of numbers one by one would only delay the exit.
    std::mem::forget(report);
    Ok(status)
}

/// Bytes, from a number with an optional K, M, G or T, each 1024 times the one before.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].trim_end_matches('B').trim_end_matches('I');
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * (1u64 << (10 * power)) as f64) as u64),
        _ => Err("write a size such as 500M or 16G"),
    }
}

/// Writes a line to standard error, which may be closed.
fn tell(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
