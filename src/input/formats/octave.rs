//! The text that Octave's `save` writes.

use std::sync::Arc;

use super::binary::{self, Decoder};
use crate::error::{Error, Result};
use crate::input::cursor::{Cursor, plain, trimmed};
use crate::input::grid::Grid;
use crate::input::keys::Value;
use crate::input::limits;
use crate::input::term::Term;
use crate::input::text::{Spot, Text, quoted};

/// The key and the value of a line such as `# rows: 3`.
fn header(line: &str) -> Option<(&str, &str)> {
    let (key, value) = trimmed(line).strip_prefix(['#', '%'])?.split_once(':')?;
    Some((trimmed(key), trimmed(value)))
}

pub(super) fn is_octave(content: &str) -> bool {
    let is_comment = |line: &&str| trimmed(line).is_empty() || trimmed(line).starts_with(['#', '%']);
    let keys = Vec::from_iter(content.lines().take_while(is_comment).filter_map(header).map(|(key, _)| key));
    keys.windows(2).any(|pair| pair == ["name", "type"])
}

/// A variable, a field or a cell: its headers, and then its data.
struct Section<'a> {
    spot: Spot,
    headers: Vec<(&'a str, &'a str)>,
    data: Cursor<'a>,
}

pub(super) fn read(text: &Arc<Text>, decoder: &mut Decoder) -> Result<()> {
    let (mut sections, mut offset) = (Vec::<Section>::new(), 0);
    for line in text.content.split_inclusive('\n') {
        let (start, end) = (offset, offset + line.len());
        match (header(line), sections.last_mut()) {
            (Some(name @ ("name", _)), _) => {
                sections.push(Section {
                    spot: text.spot(start),
                    headers: vec![name],
                    data: Cursor::new(text, end..end),
                });
            }
            (Some(pair), Some(section)) => {
                section.headers.push(pair);
                section.data =
                    if trimmed(section.data.rest).is_empty() { Cursor::new(text, end..end) } else { section.data };
            }
            (None, Some(section)) => section.data = Cursor::new(text, section.data.offset()..end),
            _ => {}
        }
        offset = end;
    }
    variables(&sections, "", decoder)
}

fn variables(mut sections: &[Section], prefix: &str, decoder: &mut Decoder) -> Result<()> {
    while let Some(first) = sections.first() {
        // Whatever a section holds comes right after it.
        let (mut length, mut awaited) = (0, 1usize);
        while awaited > 0 {
            let next = sections.get(length).ok_or_else(|| first.spot.error("the file ends within this variable"))?;
            (length, awaited) = (length + 1, (awaited - 1).saturating_add(next.children()?));
        }
        let (name, children) = (format!("{prefix}{}", first.headers[0].1), &sections[1..length]);
        if first.is_structure() && prefix.is_empty() {
            variables(children, &format!("{name}."), decoder)?;
        } else {
            decoder.add(&name, first.spot.clone(), &mut |decoder| first.value(children, decoder))?;
        }
        sections = &sections[length..];
    }
    Ok(())
}

impl Section<'_> {
    fn get(&self, key: &str) -> Option<&str> {
        self.headers.iter().find(|(name, _)| *name == key).map(|(_, value)| *value)
    }

    fn count(&self, key: &str) -> Result<usize> {
        let count = self.get(key).and_then(|value| value.parse().ok());
        count.ok_or_else(|| self.spot.error(format!("this variable has no count `# {key}:`")))
    }

    fn kind(&self) -> &str {
        self.get("type").unwrap_or_default().trim_start_matches("global ")
    }

    fn is_structure(&self) -> bool {
        matches!(self.kind(), "scalar struct" | "struct" | "class")
    }

    fn children(&self) -> Result<usize> {
        match self.kind() {
            "cell" => Ok(self.sizes(&mut { self.data })?.iter().fold(1, |count, &size| size.saturating_mul(count))),
            "function handle" => Ok(self.count("length").unwrap_or(0)),
            _ if self.is_structure() => self.count("length"),
            _ => Ok(0),
        }
    }

    fn sizes(&self, data: &mut Cursor) -> Result<Vec<usize>> {
        match self.get("ndims") {
            Some(_) => (0..self.count("ndims")?.min(limits::NESTING)).map(|_| data.count()).collect(),
            None if self.get("rows").is_none() && !self.kind().contains("matrix") => Ok(vec![1, 1]),
            None => Ok(vec![self.count("rows")?, self.count("columns")?]),
        }
    }

    fn value(&self, children: &[Section], decoder: &mut Decoder) -> Result<Value> {
        if self.kind().ends_with("string") {
            return Ok(Value::Word(trimmed(self.data.rest).into()));
        }
        let sections = if self.kind() == "cell" { children } else { std::slice::from_ref(self) };
        let pages = sections.iter().map(|section| section.spot.blame(section.pages(decoder)));
        Ok(Value::of_pages(pages.collect::<Result<Vec<_>>>()?.concat()))
    }

    fn pages(&self, decoder: &mut Decoder) -> Result<Vec<Grid>> {
        let (kind, mut data) = (self.kind(), self.data);
        if !(kind.ends_with("matrix") || kind.ends_with("scalar") || kind == "bool") {
            return Err(Error::input(format!("Octave's type {} is not read as a matrix", quoted(kind)))
                .with_hint("save full(double(x)) in its place, or save with -v7"));
        }
        let sizes = if kind == "permutation matrix" { vec![self.count("size")?; 2] } else { self.sizes(&mut data)? };
        let count = binary::entries(&sizes)?;
        let (rows, columns, pages) = match sizes[..] {
            [rows, columns] => (rows, columns, 1),
            [rows, columns, pages] if count > 0 => (rows, columns, pages),
            _ => return Err(Error::input(format!("an array of sizes {sizes:?} is no matrix"))),
        };
        decoder.claim(8 * count as u64)?;
        let length = match kind {
            _ if kind.contains("sparse") => self.count("nnz")?,
            _ if kind.contains("diagonal") || kind.contains("permutation") => rows.min(columns),
            _ => rows * columns,
        };
        let page = |_| {
            let entries = (0..length).map(|k| {
                data.skip_space();
                let (offset, mut term) = (data.offset(), None);
                let mut position = || data.count().map(|k| k.wrapping_sub(1));
                let place = match kind {
                    _ if kind.contains("sparse") => (position()?, position()?),
                    _ if kind.contains("diagonal") => (k, k),
                    "permutation matrix" => {
                        term = Some(Term::ONE);
                        if self.get("orient") == Some("c") { (position()?, k) } else { (k, position()?) }
                    }
                    _ if self.get("ndims").is_some() => (k % rows, k / rows),
                    _ => (k / columns, k % columns),
                };
                Ok((place, term.map_or_else(|| entry(&mut data, kind, decoder), Ok)?, offset))
            });
            Grid::sparse(self.spot.clone(), (rows, columns), entries.collect::<Result<_>>()?)
        };
        let pages = (0..pages).map(page).collect::<Result<_>>()?;
        data.skip_space();
        if data.rest.is_empty() || data.sees("#") {
            Ok(pages)
        } else {
            Err(data.error("there are more entries than the header says"))
        }
    }
}

/// A number, or a pair `(real,imaginary)`. Octave prints a float with 17 digits, so it is one again.
fn entry(data: &mut Cursor, kind: &str, decoder: &mut Decoder) -> Result<Term> {
    let mut part = || {
        data.take_while(|c| c.is_whitespace() || c == '(' || c == ',');
        let (start, word) = (*data, data.take_while(|c| !c.is_whitespace() && c != ',' && c != ')'));
        let word: String = word.chars().map(plain).map(|c| if matches!(c, 'd' | 'D') { 'e' } else { c }).collect();
        data.eat(")");
        let term = match kind {
            _ if kind.contains("int") => word.parse::<i128>().ok().map(|x| Ok(Term::integer(x.into()))),
            _ if kind.contains("float") => word.parse::<f32>().ok().map(|x| decoder.float(x.into(), true)),
            _ => word.parse().ok().map(|x| decoder.float(x, false)),
        };
        start.blame(term.ok_or_else(|| start.expected("a number"))?)
    };
    let real = part()?;
    binary::complex(real, if kind.contains("complex") { part()? } else { Term::ZERO })
}
