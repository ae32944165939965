//! A position in a text, which sees typographic signs and spaces as plain ones.

use super::limits;
use super::text::{Text, quoted};
use crate::error::{Error, Result};

/// What is left of a piece of text.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub rest: &'a str,
    text: &'a Text,
    /// The offset in `text` at which `rest` ends, or that of the whole piece if it is a copy.
    anchor: usize,
    is_copy: bool,
    depth: usize,
}

/// The ASCII character that `c` stands for, or `c`.
pub(super) fn plain(c: char) -> char {
    match c {
        _ if c.is_ascii() => c,
        '\u{2212}' | '\u{2010}'..='\u{2014}' | '\u{fe63}' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' => '*',
        '÷' | '⁄' | '∕' => '/',
        '‘' | '’' | '′' => '\'',
        '“' | '”' => '"',
        '\u{ff01}'..='\u{ff0f}' | '\u{ff1a}'..='\u{ff20}' => char::from((c as u32 - 0xfee0) as u8),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => ' ',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// `text` without the spaces around it, invisible ones too.
pub(super) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c| plain(c).is_whitespace())
}

/// The digit or sign that a raised character stands for.
pub(super) fn lowered(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|&(raised, _)| raised == c).map(|(_, low)| low)
}

pub(super) fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(super) fn continues_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || (c.is_alphanumeric() && lowered(c).is_none())
}

impl<'a> Cursor<'a> {
    /// At the start of the part of `text` in `span`.
    pub fn new(text: &'a Text, span: std::ops::Range<usize>) -> Self {
        Self { anchor: span.end, rest: &text.content[span], text, is_copy: false, depth: 0 }
    }

    /// The same in `code`, a copy of the text in which every offset still holds.
    pub fn aligned(text: &'a Text, code: &'a str, span: std::ops::Range<usize>) -> Self {
        Self { rest: &code[span.clone()], ..Self::new(text, span) }
    }

    /// At the start of `copy`, an altered copy of what stands at `offset` in `text`.
    pub fn copied(text: &'a Text, offset: usize, copy: &'a str) -> Self {
        Self { rest: copy, text, anchor: offset, is_copy: true, depth: 0 }
    }

    pub fn offset(&self) -> usize {
        if self.is_copy { self.anchor } else { self.anchor - self.rest.len() }
    }

    /// What has been passed since `start`.
    pub fn since(&self, start: &Self) -> &'a str {
        &start.rest[..start.rest.len() - self.rest.len()]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next().map(plain)
    }

    pub fn bump(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let c = chars.next()?;
        self.rest = chars.as_str();
        Some(plain(c))
    }

    /// Passes `bytes` bytes, and returns them.
    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let passed;
        (passed, self.rest) = self.rest.split_at(bytes);
        passed
    }

    /// Passes `word` if it comes next.
    pub fn eat(&mut self, word: &str) -> bool {
        let mut ahead = *self;
        let found = word.chars().all(|c| ahead.bump() == Some(c));
        if found {
            *self = ahead;
        }
        found
    }

    pub fn sees(&self, word: &str) -> bool {
        { *self }.eat(word)
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|c| !wanted(plain(c))).unwrap_or(self.rest.len()))
    }

    /// Passes spaces and line ends, and tells whether there were any.
    pub fn skip_space(&mut self) -> bool {
        !self.take_while(char::is_whitespace).is_empty()
    }

    pub fn name(&mut self) -> Option<&'a str> {
        self.peek().is_some_and(starts_name).then(|| self.take_while(continues_name))
    }

    /// Reads a count, after any space.
    pub fn count(&mut self) -> Result<usize> {
        self.skip_space();
        let start = *self;
        self.take_while(|c| !c.is_whitespace()).parse().map_err(|_| start.expected("a count"))
    }

    /// Goes one level deeper, if the limit allows.
    pub fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        self.blame(if self.depth > limits::NESTING { Err(limits::too_nested()) } else { Ok(()) })
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.text.error(self.offset(), message)
    }

    /// Says that `wanted` should come here, and what does.
    pub fn expected(&self, wanted: &str) -> Error {
        self.error(match self.rest.chars().next() {
            None if self.offset() == self.text.content.len() => format!("the text ends where {wanted} should come"),
            None => format!("the entry ends where {wanted} should come"),
            Some('\n') => format!("the line ends where {wanted} should come"),
            Some(c) if c.is_control() => format!("expected {wanted}, and found the character U+{:04X}", c as u32),
            Some(c) => format!("expected {wanted}, and found {}", quoted({ *self }.name().unwrap_or(&c.to_string()))),
        })
    }

    /// `result`, with this place on an error that has none.
    pub fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(self.text.place(self.offset())))
    }
}
