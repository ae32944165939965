//! Results to text, JSON and LaTeX.

pub(crate) mod classify;
pub(crate) mod conditions;
mod document;
pub(crate) mod equiv;
mod exceptions;
pub(crate) mod normal_forms;
pub(crate) mod phrases;
pub(crate) mod reduce;
mod render;
pub(crate) mod study;
pub(crate) mod toolbox;
mod value;
pub(crate) mod verify;

use std::io::{self, Write};

pub(crate) use document::{Document, Formula, Text};
pub(crate) use value::{Cells, Object, Value};

use crate::feedback::Time;

/// The version of the JSON that results are saved in.
pub(crate) const FORMAT: usize = 1;

/// How a question was answered. It decides the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There is an answer, be it yes or no.
    Answered,
    /// What was asked for does not exist.
    Impossible,
    /// The question was left open.
    Undecided,
}

/// The ways to write a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Plain text, in full.
    Text,
    /// Plain text in which whatever would not fit this many columns is summarised.
    Screen(usize),
    /// Markdown, with mathematics in LaTeX between dollar signs.
    Markdown,
    /// LaTeX to paste into a paper, or a whole document where the command makes one.
    Latex,
    /// A whole LaTeX document.
    LatexDocument,
    /// The documented JSON.
    Json,
    /// The same, with each element as `{"$element": …}` and each matrix as `{"$matrix": …}`.
    TaggedJson,
    /// Assignments for MATLAB or Octave.
    Matlab,
}

/// A result, or a part of one, that can show itself. Only the view that is asked for is built.
pub(crate) trait Presentation: Send + Sync {
    /// The JSON keys.
    fn data(&self) -> Object<'_>;

    /// The report for people.
    fn document(&self) -> Document<'_>;

    fn status(&self) -> Status {
        Status::Answered
    }

    /// Whether its LaTeX is always a whole document.
    fn stands_alone(&self) -> bool {
        false
    }
}

/// What a report says of its input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub ring: String,
    pub title: Option<String>,
    pub time: Option<Time>,
    pub varying: Option<String>,
    /// Readings of the input that may surprise, which follow the verdict.
    pub caveats: Vec<Text>,
    /// Closing remarks on how the input was read.
    pub notes: Vec<Text>,
}

/// The answer of one command, ready to be written in any [`Format`].
pub struct Report {
    header: Header,
    parts: Vec<Box<dyn Presentation>>,
}

impl Report {
    pub(crate) fn new(header: Header, result: impl Presentation + 'static) -> Self {
        Self { header, parts: vec![Box::new(result)] }
    }

    /// Adds the keys and the paragraphs of a remark on the result.
    pub(crate) fn with(mut self, remark: impl Presentation + 'static) -> Self {
        self.parts.push(Box::new(remark));
        self
    }

    /// Replaces the title of the input.
    pub(crate) fn titled(mut self, title: Option<String>) -> Self {
        self.header.title = title;
        self
    }

    /// How the question was answered.
    pub fn status(&self) -> Status {
        self.parts[0].status()
    }

    /// Writes the report piece by piece, so `out` should be buffered.
    pub fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        match format {
            Format::Text => render::text::write(&self.document(), None, out),
            Format::Screen(width) => render::text::write(&self.document(), Some(width), out),
            Format::Markdown => render::markdown::write(&self.document(), out),
            Format::Latex => render::latex::write(&self.document(), self.parts[0].stands_alone(), out),
            Format::LatexDocument => render::latex::write(&self.document(), true, out),
            Format::Json => render::json::write(&self.data(), false, out),
            Format::TaggedJson => render::json::write(&self.data(), true, out),
            Format::Matlab => render::matlab::write(&self.data(), out),
        }
    }

    fn data(&self) -> Object<'_> {
        let Header { ring, time, varying, .. } = &self.header;
        let time = time.map(|time| if time == Time::Discrete { "discrete" } else { "continuous" });
        let header = Object::new().with("format", FORMAT).with("ring", ring.as_str());
        let header = header.with_some("time", time).with_some("varying", varying.as_deref());
        self.parts.iter().fold(header, |data, part| data.and(part.data()))
    }

    fn document(&self) -> Document<'_> {
        let mut document = Document::new();
        self.parts.iter().for_each(|part| document.append(part.document()));
        let verdict = document.0.len().min(1);
        document.0.splice(verdict..verdict, self.header.caveats.iter().cloned().map(document::Block::Paragraph));
        if let Some(title) = &self.header.title {
            let line = document::Block::Paragraph(Text::from("Title: ").then(Text::literal(title)));
            document.0.insert(verdict, line);
        }
        self.header.notes.iter().for_each(|note| document.say(note.clone()));
        document
    }
}

/// A matrix of spelled entries as displayed LaTeX, between double dollar signs.
pub fn matrix_latex(rows: Vec<Vec<String>>) -> String {
    let (mut document, mut out) = (Document::new(), Vec::new());
    document.formula(Formula::new().matrix(rows));
    render::markdown::write(&document, &mut out).expect("memory takes every write");
    String::from_utf8_lossy(&out).into_owned()
}
