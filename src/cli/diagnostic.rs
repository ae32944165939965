//! Errors as a person reads them.

use unicode_width::UnicodeWidthStr;

use super::tell;

/// Why there is no report.
pub(super) enum Failure {
    Engine(brunovsky::Error),
    /// A file or a thread that the operating system refused.
    System(String),
}

impl From<brunovsky::Error> for Failure {
    fn from(error: brunovsky::Error) -> Self {
        Self::Engine(error)
    }
}

/// The cause, then the place with its line and a caret, then the hint.
pub(super) fn print(failure: &Failure) {
    let error = match failure {
        Failure::System(message) => return tell(&format!("error: {}", printable(message))),
        Failure::Engine(error) => error,
    };
    tell(&format!("error: {}", printable(error.message())));
    if let Some(place) = error.place() {
        tell(&format!("  --> {}", printable(&place.to_string())));
        if let Some((line, before)) = &place.excerpt {
            let line = printable(line);
            let indent = line.chars().take(*before).collect::<String>().width();
            tell(&format!("   | {line}\n   | {:indent$}^", ""));
        }
    }
    if let Some(hint) = error.hint() {
        tell(&format!("hint: {}", printable(hint)));
    }
}

/// Text from a file must not steer the terminal.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
