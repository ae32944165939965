//! The syntax of JSON, scanned in place so that a number never passes through a float and a
//! matrix never becomes a tree.
//!
//! What a person adds by hand is allowed: comments, a last comma, single quotes, a bare `1/2`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::cursor::{Cursor, plain, trimmed};
use super::grid::{Builder, Grid};
use super::term::Term;
use super::text::Text;
use super::{expression, limits, number, numerals};
use crate::budget;
use crate::error::{Error, Result};
use crate::thresholds::LONG_NUMERAL_BYTES;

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

    /// Passes the items of a list for as long as `take`, given where one starts, says where it ends,
    /// and only a comma and a space part them. False if it took none.
    #[inline(always)]
    fn plain_items(&mut self, mut take: impl FnMut(usize) -> Option<usize>) -> bool {
        let (start, mut last, mut next) = (self.at, self.at, self.at);
        while let Some(end) = take(next) {
            last = end;
            match self.bytes[end..] {
                [b',', b' ', ..] => next = end + 2,
                [b',', ..] => next = end + 1,
                _ => break,
            }
        }
        self.at = last;
        last > start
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
        let bytes = self.bytes;
        match self.peek() {
            _ if depth > limits::NESTING => Err(limits::too_nested().at(self.text.place(self.at))),
            Some(b'[') => self.each(|item| match item.peek() {
                Some(b'[' | b'{') => item.skip(depth + 1),
                _ if item.plain_items(|start| plain_end(bytes, start)) => Ok(()),
                _ => item.raw().map(drop),
            }),
            Some(b'{') => self.each(|member| member.key().and_then(|_| member.skip(depth + 1))),
            _ => self.raw().map(drop),
        }
    }

    /// Passes a string or a bare word, and gives the span within any quotes.
    #[inline]
    fn raw(&mut self) -> Result<Range<usize>> {
        let start = self.at;
        let Some(&quote @ (b'"' | b'\'')) = self.bytes.get(start) else {
            let stops = |byte: &u8| matches!(byte, b',' | b']' | b'}' | b'[' | b'{' | b'\n' | b'"' | b':' | b'#');
            self.at = self.bytes[start..].iter().position(stops).map_or(self.bytes.len(), |length| start + length);
            if let Some(comment) = self.bytes[start..self.at].windows(2).position(|two| two == b"//" || two == b"/*") {
                self.at = start + comment;
            }
            return if self.at > start { Ok(start..self.at) } else { Err(self.expected("a value")) };
        };
        let mut end = start + 1;
        loop {
            end = string_stop(self.bytes, end, quote);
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

    /// Adds the long entries of the list that comes next, each with its offset, to `found`.
    fn long_entries(&mut self, found: &mut Vec<(usize, &'a str)>) -> Result<()> {
        match self.peek() {
            Some(b'[') => self.each(|item| item.long_entries(found)),
            Some(b'{') => self.skip(0),
            _ => {
                let (text, span) = (self.text, self.raw()?);
                found.extend((span.len() >= LONG_NUMERAL_BYTES).then(|| (span.start, &text.content[span])));
                Ok(())
            }
        }
    }

    /// Reads one or more entries of a list.
    fn entries(&mut self, reader: &mut GridReader<'a>) -> Result<()> {
        let bytes = self.bytes;
        if self.plain_items(|start| push_word(bytes, start, &mut reader.builder)) {
            return Ok(());
        }
        let (start, mut after) = (self.entry_offset(), *self);
        if let Ok(span) = after.raw()
            && span.len() >= LONG_NUMERAL_BYTES
            && let Some(term) = reader.long_numerals()?.remove(&span.start)
        {
            *self = after;
            return reader.builder.push(term, start);
        }
        reader.builder.push(self.term()?, start)
    }

    fn entry_offset(&mut self) -> usize {
        usize::from(self.peek() == Some(b'"')) + self.at
    }

    /// Reads a list of rows, a flat list, or a single entry.
    pub fn grid(&mut self) -> Result<Grid> {
        let first = self.peek();
        let mut reader = GridReader { builder: Builder::new(self.text.spot(self.at)), start: *self, long: None };
        if first != Some(b'[') {
            let start = self.entry_offset();
            reader.builder.push(self.term()?, start)?;
            return Ok(reader.builder.flat());
        }
        if (Self { at: self.at + 1, ..*self }).peek() != Some(b'[') {
            self.each(|entry| entry.entries(&mut reader))?;
            return Ok(reader.builder.flat());
        }
        self.each(|row| {
            let start = row.at;
            if row.peek() != Some(b'[') {
                return Err(row.expected("a row in brackets"));
            }
            row.each(|entry| entry.entries(&mut reader))?;
            budget::step("reading", row.at, row.bytes.len())?;
            reader.builder.end_row(start)
        })?;
        Ok(reader.builder.finish())
    }
}

/// A matrix that is being read.
struct GridReader<'a> {
    builder: Builder,
    start: Scanner<'a>,
    long: Option<BTreeMap<usize, Term>>,
}

impl GridReader<'_> {
    /// Its long numerals by their offsets. All are read when the first is asked for.
    fn long_numerals(&mut self) -> Result<&mut BTreeMap<usize, Term>> {
        if self.long.is_none() {
            let mut texts = Vec::new();
            self.start.long_entries(&mut texts)?;
            self.long = Some(numerals::read(&texts)?);
        }
        Ok(self.long.get_or_insert_default())
    }
}

/// Adds the entry at `start`, if it is a numeral that machine words hold, and says where it ends.
#[inline(always)]
fn push_word(bytes: &[u8], start: usize, builder: &mut Builder) -> Option<usize> {
    let quotes = usize::from(*bytes.get(start)? == b'"');
    let (top, bottom, length) = number::word(&bytes[start + quotes..])?;
    let end = start + quotes + length;
    matches!((quotes, bytes.get(end)?), (1, b'"') | (0, b',' | b']' | b'\n')).then(|| {
        builder.push_word(top, bottom, start + quotes);
        end + quotes
    })
}

/// The end of the item at `start`, if it is a string with no escapes or a bare decimal.
#[inline(always)]
fn plain_end(bytes: &[u8], start: usize) -> Option<usize> {
    if *bytes.get(start)? == b'"' {
        let end = string_stop(bytes, start + 1, b'"');
        return (*bytes.get(end)? == b'"').then_some(end + 1);
    }
    let length = bytes[start..].iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'-' | b'.' | b'e'))?;
    (length > 0 && matches!(bytes[start + length], b',' | b']')).then_some(start + length)
}

/// The first quote, backslash or end of a line from `at` on, or else the end of the text.
#[inline(always)]
fn string_stop(bytes: &[u8], mut at: usize, quote: u8) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let stops = [quote, b'\\', b'\n'];
    while let Some(&eight) = bytes[at..].first_chunk() {
        // The lowest bit that is set marks the first byte that equals the stop.
        let marks = |stop: u8| {
            let differences = u64::from_le_bytes(eight) ^ (ONES * u64::from(stop));
            differences.wrapping_sub(ONES) & !differences & (ONES << 7)
        };
        match marks(stops[0]) | marks(stops[1]) | marks(stops[2]) {
            0 => at += 8,
            found => return at + found.trailing_zeros() as usize / 8,
        }
    }
    bytes[at..].iter().position(|byte| stops.contains(byte)).map_or(bytes.len(), |length| at + length)
}
