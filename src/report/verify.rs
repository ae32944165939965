//! The report of `verify`.

use super::{Document, Object, Presentation, Status, Text};

/// Whether a saved result holds.
pub(crate) struct Verdict {
    /// The ring, to stand inside `$…$`.
    pub ring: String,
    /// What was checked, or else the first claim that fails.
    pub outcome: Result<String, String>,
}

impl Verdict {
    fn reason(&self) -> &str {
        let (Ok(reason) | Err(reason)) = &self.outcome;
        reason
    }
}

impl Presentation for Verdict {
    fn data(&self) -> Object<'_> {
        Object::new().with("valid", self.outcome.is_ok()).with("reason", self.reason())
    }

    fn document(&self) -> Document<'_> {
        let mut document = Document::new();
        let valid = if self.outcome.is_ok() { "valid" } else { "not valid" };
        let opening = Text::from(format!("Over ${}$ the result is {valid}: ", self.ring));
        document.say(opening.then(Text::literal(self.reason())).then("."));
        document
    }

    fn status(&self) -> Status {
        if self.outcome.is_ok() { Status::Answered } else { Status::Impossible }
    }
}
