//! Running the binary, and snapshots of what it prints.

use std::io::Write;
use std::process::{Command, Stdio};

use brunovsky::ring::Ring;
use brunovsky::{Matrix, System};
use serde_json::{Value, json};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const BINARY: &str = env!("CARGO_BIN_EXE_brunovsky");

/// What one run of the binary did.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `brunovsky` from the repository's root, with arguments that hold no spaces.
pub fn run(arguments: &str) -> Run {
    run_on(arguments, "")
}

/// The same, with `input` as standard input.
pub fn run_on(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    run_with(&Vec::from_iter(arguments.split_whitespace()), input.as_ref())
}

pub fn run_with(arguments: &[&str], input: &[u8]) -> Run {
    let mut command = Command::new(BINARY);
    command.args(arguments).current_dir(ROOT).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The program may rightly stop before it has read everything.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {stderr}")), stdout, stderr }
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Asserts exit status 2, no output, and a message that holds each of `words`.
    #[track_caller]
    pub fn assert_refused(&self, words: &[&str]) {
        let names_the_cause = words.iter().all(|word| self.stderr.contains(word));
        assert!(self.code == 2 && self.stdout.is_empty() && names_the_cause, "expected {words:?}: {self:?}");
    }

    /// Compares the output, any errors and any exit status but 0 with `snapshots/NAME.snap`.
    #[track_caller]
    pub fn assert_snapshot(&self, name: &str) {
        let status = if self.code == 0 { String::new() } else { format!("[exit status {}]\n", self.code) };
        assert_snapshot(name, &format!("{}{}{status}", self.stdout, self.stderr));
    }
}

/// Compares `text` with `snapshots/NAME.snap`. `INSTA_UPDATE=always` writes it.
#[track_caller]
pub fn assert_snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("{ROOT}/snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

pub fn matrix_json<R: Ring>(matrix: &Matrix<R>) -> Value {
    (0..matrix.rows()).map(|i| Value::from_iter(matrix.row(i).iter().map(|x| matrix.ring().spell(x)))).collect()
}

/// A system file.
pub fn system_json<R: Ring>(system: &System<R>) -> String {
    json!({"ring": system.ring().name(), "A": matrix_json(system.a()), "B": matrix_json(system.b())}).to_string()
}
