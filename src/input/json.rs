//! The syntax of JSON, scanned in place so that a number never passes through a float and a
//! matrix never becomes a tree.
//!
//! What a person adds by hand is allowed: comments, a last comma, single quotes, a bare `1/2`.

use std::borrow::Cow;
use std::sync::Arc;

use super::cursor::{Cursor, plain, trimmed};
use super::grid::{Builder, Grid};
use super::term::Term;
use super::text::Text;
use super::{expression, limits, number};
use crate::budget;
use crate::error::{Error, Result};

/// A position in a JSON text.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    text: &'a Arc<Text>,
    bytes: &'a [u8],
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a Arc<Text>, at: usize) -> Self {
        Self { text, bytes: text.content.as_bytes(), at }
    }

    /// Passes space and comments, and gives the next byte.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                b' ' | b'\n' | b'\t' => self.at += 1,
                b'/' | b'#' | 0x80.. if self.skip_unusual() => {}
                byte => return Some(byte),
            }
        }
    }

    #[cold]
    fn skip_unusual(&mut self) -> bool {
        let rest = &self.text.content[self.at..];
        let length = if rest.starts_with("//") || rest.starts_with('#') {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").map_or(rest.len(), |end| end + 4)
        } else {
            rest.chars().next().filter(|&c| plain(c) == ' ').map_or(0, char::len_utf8)
        };
        self.at += length;
        length > 0
    }

    #[cold]
    pub fn expected(&self, wanted: &str) -> Error {
        if self.at == self.bytes.len() {
            let end = self.text.content.trim_end().len();
            return self.text.error(end, format!("the file ends where {wanted} should come: it may be cut off"));
        }
        Cursor::new(self.text, self.at..self.bytes.len()).expected(wanted)
    }

    /// Calls `item` at each item of the list or object whose opening bracket comes next.
    #[inline]
    pub fn each(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let (close, wanted) = if self.bytes[self.at] == b'[' { (b']', "`,` or `]`") } else { (b'}', "`,` or `}`") };
        self.at += 1;
        while self.peek() != Some(close) {
            item(self)?;
            match self.peek() {
                Some(b',') => self.at += 1,
                Some(byte) if byte == close => {}
                _ => return Err(self.expected(wanted)),
            }
        }
        self.at += 1;
        Ok(())
    }

    /// Reads a key and its colon.
    pub fn key(&mut self) -> Result<Cow<'a, str>> {
        if !matches!(self.peek(), Some(b'"' | b'\'')) {
            return Err(self.expected("a key in straight quotes"));
        }
        let key = self.scalar()?;
        if self.peek() != Some(b':') {
            return Err(self.expected("`:`"));
        }
        self.at += 1;
        Ok(key)
    }

    /// Passes one value, and checks its syntax.
    pub fn skip(&mut self, depth: usize) -> Result<()> {
        match self.peek() {
            _ if depth > limits::NESTING => Err(limits::too_nested().at(self.text.place(self.at))),
            Some(b'[') => self.each(|item| match item.peek() {
                Some(b'[' | b'{') => item.skip(depth + 1),
                _ => item.raw().map(drop),
            }),
            Some(b'{') => self.each(|member| member.key().and_then(|_| member.skip(depth + 1))),
            _ => self.raw().map(drop),
        }
    }

    /// Passes a string or a bare word, and gives the span within any quotes.
    #[inline]
    fn raw(&mut self) -> Result<std::ops::Range<usize>> {
        let start = self.at;
        let find = |from: usize, stop: &dyn Fn(u8) -> bool| {
            self.bytes[from..].iter().position(|&byte| stop(byte)).map_or(self.bytes.len(), |length| from + length)
        };
        let Some(&quote @ (b'"' | b'\'')) = self.bytes.get(start) else {
            let stops = |byte| matches!(byte, b',' | b']' | b'}' | b'[' | b'{' | b'\n' | b'"' | b':' | b'#');
            self.at = find(start, &stops);
            if let Some(comment) = self.bytes[start..self.at].windows(2).position(|two| two == b"//" || two == b"/*") {
                self.at = start + comment;
            }
            return if self.at > start { Ok(start..self.at) } else { Err(self.expected("a value")) };
        };
        let mut end = start + 1;
        loop {
            end = find(end, &|byte| byte == quote || byte == b'\\' || byte == b'\n');
            match self.bytes.get(end) {
                Some(b'\\') => end = self.bytes.len().min(end + 2),
                Some(b'\n') => return Err(self.text.error(start, "this string has no closing quote on its line")),
                Some(_) => break,
                None => return Err(Self { at: end, ..*self }.expected("a closing quote")),
            }
        }
        self.at = end + 1;
        Ok(start + 1..end)
    }

    /// Reads a string, with its escapes undone, or a bare word.
    pub fn scalar(&mut self) -> Result<Cow<'a, str>> {
        let (start, span) = (self.at, self.raw()?);
        let raw = &self.text.content[span.clone()];
        if span.start == start || !raw.contains('\\') {
            return Ok(if span.start == start { trimmed(raw) } else { raw }.into());
        }
        let unescaped = serde_json::from_str::<String>(&format!("\"{}\"", raw.replace('\t', "\\t")));
        unescaped.map(Cow::Owned).map_err(|_| self.text.error(start, "this string has a bad escape after a backslash"))
    }

    /// Reads one entry.
    pub fn term(&mut self) -> Result<Term> {
        if matches!(self.peek(), Some(b'[' | b'{')) {
            return Err(self.expected("an entry"));
        }
        let (mut start, span) = (*self, self.raw()?);
        if self.text.content[span.clone()].contains('\\') {
            return expression::whole(Cursor::copied(self.text, span.start, &start.scalar()?));
        }
        expression::whole(Cursor::new(self.text, span))
    }

    #[inline]
    fn entry(&mut self, builder: &mut Builder) -> Result<()> {
        let is_quoted = self.peek() == Some(b'"');
        let start = self.at + usize::from(is_quoted);
        if let Some((top, bottom, length)) = number::word(&self.bytes[start..]) {
            let next = self.bytes.get(start + length);
            if if is_quoted { next == Some(&b'"') } else { matches!(next, Some(b',' | b']' | b'\n')) } {
                self.at = start + length + usize::from(is_quoted);
                builder.push_word(top, bottom, start);
                return Ok(());
            }
        }
        builder.push(self.term()?, start)
    }

    /// Reads a list of rows, a flat list, or a single entry.
    pub fn grid(&mut self) -> Result<Grid> {
        let first = self.peek();
        let mut builder = Builder::new(self.text.spot(self.at));
        if first != Some(b'[') {
            self.entry(&mut builder)?;
            return Ok(builder.flat());
        }
        if (Self { at: self.at + 1, ..*self }).peek() != Some(b'[') {
            self.each(|entry| entry.entry(&mut builder))?;
            return Ok(builder.flat());
        }
        self.each(|row| {
            let start = row.at;
            if row.peek() != Some(b'[') {
                return Err(row.expected("a row in brackets"));
            }
            row.each(|entry| entry.entry(&mut builder))?;
            budget::step("reading", row.at, row.bytes.len())?;
            builder.end_row(start)
        })?;
        Ok(builder.finish())
    }
}
