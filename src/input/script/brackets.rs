//! What stands between brackets: matrices, lists and arguments.

use super::datum::{Array, Datum};
use super::dialect::Dialect;
use super::parser::Parser;
use crate::error::Result;
use crate::input::number;
use crate::input::term::Term;

/// Whether the bracket that starts `code` is a list of rows such as `[[1,2],[3,4]]`, or the same
/// as NumPy prints it. MATLAB would join those rows into one, which nobody means.
fn is_list_of_lists(code: &str) -> bool {
    let (mut depth, mut is_parted, mut has_lists) = (0, true, false);
    for c in code.chars() {
        match (c, depth) {
            (';', _) => return false,
            ('[', 1) if !is_parted => return false,
            ('[', _) => (depth, has_lists) = (depth + 1, depth > 0),
            (']', 1) => return has_lists,
            (']', _) => (depth, is_parted) = (depth - 1, false),
            (',' | '\n', 1) => is_parted = true,
            (_, 1) if !c.is_whitespace() => return false,
            _ => {}
        }
    }
    false
}

impl Parser<'_> {
    /// An expression in parentheses, or a tuple.
    pub fn parenthesis(&mut self) -> Result<Datum> {
        self.cursor.bump();
        self.within(false, |inner| {
            let (offset, first) = (inner.cursor.offset(), inner.expression()?);
            if !inner.scope.dialect.is_python() || inner.operator(&[","]).is_none() {
                return inner.expect(")").map(|()| first);
            }
            Datum::list([vec![(first, offset)], inner.items(")")?].concat())
        })
    }

    pub fn brackets(&mut self) -> Result<Datum> {
        if self.is(Dialect::Matlab) && is_list_of_lists(self.cursor.rest) {
            return self.printed_list();
        }
        self.cursor.bump();
        if !self.is(Dialect::Matlab) {
            return Datum::list(self.within(false, |inner| inner.items("]"))?);
        }
        let matrix = self.within(true, Self::rows)?;
        self.expect("]").map(|()| matrix)
    }

    /// A list of Mathematica, or a cell array.
    pub fn braces(&mut self) -> Result<Datum> {
        self.cursor.bump();
        if !self.is(Dialect::Matlab) {
            return Datum::list(self.within(false, |inner| inner.items("}"))?);
        }
        let mut items = Vec::new();
        while !self.cursor.eat("}") {
            items.extend(self.within(true, Self::row)?);
            if self.cursor.take_while(|c| c == ';' || c.is_whitespace()).is_empty() && !self.cursor.sees("}") {
                return Err(self.cursor.expected("`}`"));
            }
        }
        Datum::list(items)
    }

    /// A list whose items are parted by commas, spaces or line ends.
    fn printed_list(&mut self) -> Result<Datum> {
        self.cursor.bump();
        self.within(true, |inner| {
            let mut items = Vec::new();
            loop {
                inner.cursor.take_while(|c| c == ',' || c.is_whitespace());
                let offset = inner.cursor.offset();
                match inner.cursor.peek() {
                    Some('[') => items.push((inner.printed_list()?, offset)),
                    Some(']' | ';') | None => return inner.expect("]").and_then(|()| Datum::list(items)),
                    _ => items.extend(inner.row()?),
                }
            }
        })
    }

    /// Expressions parted by commas, up to and past `closing`. An empty `closing` is the end of the text.
    pub fn items(&mut self, closing: &str) -> Result<Vec<(Datum, usize)>> {
        let mut items = Vec::new();
        loop {
            self.gap();
            if if closing.is_empty() { self.cursor.rest.is_empty() } else { self.cursor.eat(closing) } {
                return Ok(items);
            }
            let offset = self.cursor.offset();
            if let Some(option) = ["k=", "axis="].into_iter().find(|option| closing == ")" && self.cursor.eat(option)) {
                // NumPy's choice of a diagonal or an axis goes after a mark that keeps it from being taken for a size.
                items.extend([(Datum::Word(option.into()), offset), (self.expression()?, offset)]);
            } else if !(closing == ")" && self.skip_option()?) {
                items.push((self.plain_number().map_or_else(|| self.expression(), Ok)?, offset));
            }
            if self.operator(&[","]).is_none() {
                self.gap();
                let is_closed = self.cursor.eat(closing);
                return if is_closed { Ok(items) } else { Err(self.cursor.expected(&format!("`,` or `{closing}`"))) };
            }
        }
    }

    pub fn arguments(&mut self, closing: &str) -> Result<Vec<Datum>> {
        Ok(self.within(false, |inner| inner.items(closing))?.into_iter().map(|(item, _)| item).collect())
    }

    /// Passes a keyword argument that changes no value, and tells whether there was one.
    fn skip_option(&mut self) -> Result<bool> {
        const HARMLESS: &str = "dtype copy real positive negative nonzero nonnegative constant integer complex dt name states inputs outputs";
        let mut ahead = self.cursor;
        let Some(name) = ahead.name() else { return Ok(false) };
        ahead.skip_space();
        if !ahead.eat("=") {
            return Ok(false);
        }
        if !HARMLESS.split(' ').any(|known| known == name) {
            return Err(self.cursor.error(format!("the option `{name}` is not understood")));
        }
        ahead.take_while(|c| c != ',' && c != ')');
        self.cursor = ahead;
        Ok(true)
    }

    /// A short way through a number that is plainly a whole entry.
    fn plain_number(&mut self) -> Option<Datum> {
        let bytes = self.cursor.rest.as_bytes();
        let (top, bottom, length) = number::word(bytes)?;
        let spaces = bytes[length..].iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
        let is_whole = match bytes[length + spaces..] {
            [b',' | b';' | b']' | b'}', ..] => true,
            [b'\n', ..] => self.in_row,
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => self.in_row && spaces > 0,
            _ => false,
        };
        is_whole.then(|| self.cursor.advance(length)).map(|_| Datum::Scalar(Term::fraction(top, bottom)))
    }

    /// The items up to the end of a row.
    fn row(&mut self) -> Result<Vec<(Datum, usize)>> {
        let (mut items, mut is_parted) = (Vec::new(), true);
        loop {
            is_parted |= self.gap();
            if matches!(self.cursor.peek(), None | Some(';' | '\n' | ']' | '}')) {
                return Ok(items);
            }
            if !is_parted {
                return Err(self.cursor.expected("an operator, a space or `,`"));
            }
            let offset = self.cursor.offset();
            items.push((self.plain_number().map_or_else(|| self.expression(), Ok)?, offset));
            is_parted = self.gap() | self.cursor.eat(",");
        }
    }

    /// Rows of entries or of blocks, up to a closing bracket or the end.
    pub fn rows(&mut self) -> Result<Datum> {
        let (algebra, mut rows) = (&self.scope.algebra, Vec::new());
        loop {
            self.cursor.take_while(|c| c == ';' || c.is_whitespace());
            let (start, items) = (self.cursor, self.row()?);
            if items.is_empty() {
                break;
            }
            let entry = |(item, offset): &(Datum, usize)| algebra.term(item, *offset).map(|term| (term, *offset));
            let row = if items.iter().all(|(item, _)| matches!(item, Datum::Scalar(_) | Datum::Word(_))) {
                Array::flat(items.iter().map(entry).collect::<Result<_>>()?)
            } else {
                let blocks = items.iter().map(|(item, _)| algebra.array(item)).collect::<Result<Vec<_>>>();
                start.blame(blocks.and_then(|blocks| algebra.beside(&blocks)))?
            };
            rows.push((row, start.offset()));
        }
        Ok(if rows.len() == 1 { rows.remove(0).0 } else { algebra.above(rows)? }.into())
    }
}
