//! Entries given on the command line.

use std::sync::Arc;

use super::cursor::Cursor;
use super::term::Term;
use super::text::{Spot, Text, quoted};
use super::{Values, expression};
use crate::error::Result;
use crate::ring::Ring;

/// The one entry in `text`. `origin` names the flag in errors.
pub fn element<R: Ring>(ring: &R, text: &str, origin: &str) -> Result<R::Element> {
    Values::default().element(ring, text, origin)
}

/// The entries of a list such as `-1,-2+3i`, `[1;2]` or `[1 -2]`.
pub fn elements<R: Ring>(ring: &R, text: &str, origin: &str) -> Result<Vec<R::Element>> {
    Values::default().elements(ring, text, origin)
}

/// The symbols in an entry or a list of entries, in the order of [`Source::symbols`](super::Source::symbols).
pub fn symbols_in(text: &str, origin: &str) -> Result<Vec<String>> {
    Values::default().symbols_in(text, origin)
}

pub(super) fn list(text: &Arc<Text>) -> Result<Vec<(Term, Spot)>> {
    let (mut cursor, mut entries) = (Cursor::new(text, 0..text.content.len()), Vec::new());
    cursor.skip_space();
    let is_bracketed = cursor.eat("[");
    cursor.skip_space();
    let in_row = is_bracketed || !cursor.rest.contains([',', ';']);
    while !cursor.rest.is_empty() && !cursor.sees("]") {
        let start = cursor;
        entries.push((expression::item(&mut cursor, in_row)?, text.spot(start.offset())));
        let is_apart = in_row && cursor.since(&start).ends_with(char::is_whitespace);
        if !cursor.eat(",") && !cursor.eat(";") && !is_apart {
            break;
        }
        cursor.skip_space();
    }
    if is_bracketed && !cursor.eat("]") {
        return Err(cursor.expected("`,` or `]`"));
    }
    cursor.skip_space();
    if cursor.rest.is_empty() { Ok(entries) } else { Err(cursor.expected("`,` or the end of the list")) }
}

/// The names and values in `K=1,M2=1/2`. Each name must be among `symbols`.
pub(super) fn assignments(list: &str, symbols: &[String]) -> Result<Vec<(String, Term)>> {
    let text = Text::new("--set", list);
    let (mut cursor, mut values) = (Cursor::new(&text, 0..list.len()), Vec::<(String, Term)>::new());
    loop {
        cursor.skip_space();
        let start = cursor;
        let name = cursor.name().ok_or_else(|| cursor.expected("a name, as in K=1,M2=1/2,"))?;
        if values.iter().any(|(set, _)| set == name) {
            return Err(start.error(format!("{} is set twice", quoted(name))));
        }
        if !symbols.iter().any(|symbol| symbol == name) {
            let known =
                if symbols.is_empty() { "it has none".into() } else { format!("it has {}", symbols.join(", ")) };
            return Err(start.error(format!("the input has no symbol {}", quoted(name))).with_hint(known));
        }
        cursor.skip_space();
        if !cursor.eat("=") {
            return Err(cursor.expected("`=`"));
        }
        values.push((name.into(), expression::sum(&mut cursor)?));
        if cursor.rest.is_empty() {
            return Ok(values);
        }
        if !cursor.eat(",") && !cursor.eat(";") {
            return Err(cursor.expected("`,`"));
        }
    }
}
