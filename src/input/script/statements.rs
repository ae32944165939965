//! Cuts a script into statements, without judging what they mean.

use std::ops::Range;

use super::dialect::Dialect;
use crate::error::Result;
use crate::input::cursor::{Cursor, continues_name, trimmed};
use crate::input::keys::Role;
use crate::input::limits;
use crate::input::text::Text;

#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub span: Range<usize>,
    /// The last `=` that assigns.
    pub equals: Option<usize>,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Code,
    /// A setting whose text has no quotes, as in `ring = Z[i]`.
    Setting,
    /// `A =` with rows on the lines below, as MATLAB shows a matrix.
    Display,
}

/// The words that open or continue a block of Python.
pub(super) const PYTHON_BLOCKS: [&str; 11] =
    ["for", "while", "if", "elif", "else", "try", "except", "finally", "with", "def", "class"];

struct Splitter<'a> {
    text: &'a Text,
    dialect: Dialect,
    code: Vec<u8>,
    at: usize,
}

/// The script with spaces in place of its comments and prompts, so that offsets hold, and its statements.
pub(super) fn split(text: &Text, dialect: Dialect) -> Result<(String, Vec<Statement>)> {
    let mut splitter = Splitter { text, dialect, code: text.content.clone().into_bytes(), at: 0 };
    let mut statements = Vec::new();
    while splitter.reach_statement() {
        statements.push(splitter.setting().map_or_else(|| splitter.statement(), Ok)?);
    }
    Ok((String::from_utf8(splitter.code).expect("whole characters were blanked"), statements))
}

/// The name with which `code` starts, if any.
pub(super) fn first_word(code: &str) -> &str {
    &code[..code.find(|c| !continues_name(c)).unwrap_or(code.len())]
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

/// The length of a prompt such as `>>` or `Out[3]=` at the start of `rest`.
fn prompt(rest: &str) -> Option<usize> {
    if rest.starts_with(">>") {
        return Some(rest.len() - rest.trim_start_matches('>').len());
    }
    let number = ["In[", "In [", "Out["].iter().find_map(|word| rest.strip_prefix(word))?;
    let sign = number.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(']')?;
    Some(rest.len() - sign.trim_start_matches([':', '=']).len())
}

impl<'a> Splitter<'a> {
    fn rest(&self) -> &'a str {
        &self.text.content[self.at..]
    }

    fn blank(&mut self, length: usize) {
        let end = self.code.len().min(self.at + length);
        self.code[self.at..end].fill(b' ');
        self.at = end;
    }

    /// Passes all that lies between statements, and tells whether another comes.
    fn reach_statement(&mut self) -> bool {
        loop {
            let mut cursor = Cursor::new(self.text, self.at..self.code.len());
            cursor.take_while(|c| c.is_whitespace() || c == ';' || c == ',');
            self.at = cursor.offset();
            match self.comment().or_else(|| prompt(self.rest())) {
                Some(length) => self.blank(length),
                None => return self.at < self.code.len(),
            }
        }
    }

    /// The length of the comment or the line continuation that comes next.
    fn comment(&self) -> Option<usize> {
        let (rest, is_matlab) = (self.rest(), self.dialect == Dialect::Matlab);
        match rest.as_bytes() {
            [b'(', b'*', ..] if self.dialect == Dialect::Mathematica => {
                let mut depth = 0;
                let closes = |pair: &[u8]| {
                    depth += i64::from(pair == b"(*") - i64::from(pair == b"*)");
                    depth == 0
                };
                return Some(rest.as_bytes().windows(2).position(closes).map_or(rest.len(), |end| end + 2));
            }
            [b'\\', b'\n', ..] => return Some(2),
            [b'.', b'.', b'.', b' ' | b':', ..] if self.is_after_prompt() => {
                return Some(3 + usize::from(rest.starts_with("...:")));
            }
            [b'.', b'.', b'.', ..] if is_matlab => return Some(first_line(rest).len() + 1),
            [b'#', ..] if self.dialect != Dialect::Mathematica => {}
            [b'%', ..] | [b'/', b'/', ..] if is_matlab => {}
            _ => return None,
        }
        let before = self.text.content[..self.at].trim_end_matches([' ', '\t']);
        if !is_matlab || !(before.is_empty() || before.ends_with('\n')) {
            return Some(first_line(rest).len());
        }
        // A comment that has its line to itself ends no row. It may open a block of comment.
        let (mut depth, mut length) = (0, 0);
        for line in rest.split_inclusive('\n') {
            depth += i64::from(matches!(line.trim(), "%{" | "#{")) - i64::from(matches!(line.trim(), "%}" | "#}"));
            length += line.len();
            if depth <= 0 {
                break;
            }
        }
        Some(length)
    }

    /// Whether this is where Python's prompt for a further line stands. In a printed array a comma follows the dots.
    fn is_after_prompt(&self) -> bool {
        self.dialect.is_python() && self.text.content[..self.at].trim_end_matches(' ').ends_with('\n')
    }

    /// Reads a setting without quotes, if one comes next.
    fn setting(&mut self) -> Option<Statement> {
        let (start, key) = (self.at, first_word(self.rest()));
        let mut cursor = Cursor::new(self.text, start + key.len()..self.code.len());
        cursor.take_while(|c| c == ' ' || c == '\t');
        let equals = cursor.offset();
        if Role::of(key) != Some(Role::Word) || !cursor.rest.starts_with(['=', ':']) || cursor.sees("==") {
            return None;
        }
        let (value, is_title, mut depth) = (&cursor.rest[1..], key.eq_ignore_ascii_case("title"), 0);
        let ends = |&(at, c): &(usize, char)| {
            depth += i64::from("([".contains(c)) - i64::from(")]".contains(c));
            let is_comment = "%#".contains(c) && (!is_title || (c == '%' && value[..at].ends_with([' ', '\t'])));
            c == '\n' || c == ';' || is_comment || (c == ',' && depth == 0 && !is_title)
        };
        let value = &value[..value.char_indices().find(ends).map_or(value.len(), |(at, _)| at)];
        let word = trimmed(value);
        // `time = 0:0.1:10` is no setting.
        let is_plain = first_word(word) == word && word.starts_with(char::is_alphabetic);
        if word.starts_with(['"', '\'', '“', '‘']) || (key.eq_ignore_ascii_case("time") && !is_plain) {
            return None;
        }
        self.at = equals + 1 + value.len();
        Some(Statement { span: start..self.at, equals: Some(equals), form: Form::Setting })
    }

    fn statement(&mut self) -> Result<Statement> {
        let (start, word) = (self.at, first_word(self.rest()));
        let is_matlab = self.dialect == Dialect::Matlab;
        let (mut equals, mut form, mut open) = (None, Form::Code, Vec::new());
        if is_matlab && matches!(word, "else" | "try" | "otherwise") {
            self.at += word.len();
            return Ok(Statement { span: start..self.at, equals, form });
        }
        // Where the last thing that is no space or comment ends.
        let mut last = start;
        while let Some(&byte) = self.code.get(self.at) {
            if matches!(byte, b'%' | b'#' | b'/' | b'.' | b'(' | b'\\') {
                self.refuse_abbreviation(&open)?;
                if let Some(length) = self.comment() {
                    self.blank(length);
                    continue;
                }
            }
            match byte {
                b'"' | b'\'' => self.pass_string(start, !open.is_empty()),
                b'(' | b'[' | b'{' if open.len() == limits::NESTING => {
                    return Err(limits::too_nested().at(self.text.place(self.at)));
                }
                b'(' | b'[' | b'{' => open.push(self.at),
                b')' | b']' | b'}' => self.close(open.pop())?,
                b'=' if (open.is_empty() || self.dialect == Dialect::Mathematica) && self.assigns() => {
                    equals = Some(self.at);
                }
                _ if !open.is_empty() => {}
                b'\n' if form == Form::Display && self.row_follows(true) => {}
                b'\n' if equals == Some(last) => {
                    form = if is_matlab && self.row_follows(false) { Form::Display } else { form };
                }
                b'\n' if self.dialect == Dialect::Mathematica && b"+-*/".contains(&self.code[last]) => {}
                b'\n' | b';' => break,
                b',' if is_matlab && form == Form::Code => break,
                b':' if self.dialect.is_python() && PYTHON_BLOCKS.contains(&word) => {
                    self.code[self.at] = b' ';
                    self.at += 1;
                    break;
                }
                _ => {}
            }
            last = if byte.is_ascii_whitespace() { last } else { self.at };
            self.at += 1;
        }
        match open.last() {
            Some(&at) => Err(self.text.error(at, "this bracket is never closed: the file may be cut off")),
            None => Ok(Statement { span: start..self.at, equals, form }),
        }
    }

    /// Whether the `=` that comes next is no part of a comparison.
    fn assigns(&self) -> bool {
        let before = self.code[..self.at].last();
        !matches!(before, Some(b'=' | b'<' | b'>' | b'~' | b'!')) && self.code.get(self.at + 1) != Some(&b'=')
    }

    /// Whether the next line that is not blank is a row of a displayed matrix. Blank lines are passed,
    /// unless they end a display.
    fn row_follows(&mut self, is_display: bool) -> bool {
        let line = first_line(self.rest().trim_start());
        let starts_row = line.starts_with(|c: char| c.is_ascii_digit() || "+-−.[".contains(c));
        let follows = (starts_row || line.starts_with("Column")) && !line.contains('=');
        if follows || !is_display {
            self.at += self.rest().bytes().take_while(u8::is_ascii_whitespace).count() - 1;
        }
        follows
    }

    /// NumPy prints a large array with `...` in place of most of it.
    fn refuse_abbreviation(&self, open: &[usize]) -> Result<()> {
        let is_nested = open.iter().filter(|&&at| self.code[at] == b'[').count() > 1;
        let is_gap = |after: &str| self.dialect.is_python() || first_line(after).trim_end().ends_with(']');
        let is_prompt = |after: &str| self.is_after_prompt() && !first_line(after).trim_matches([' ', ',']).is_empty();
        let is_gap = |after: &str| is_gap(after) && !is_prompt(after);
        let lacks_rows = !open.is_empty() && self.is_after_prompt() && first_line(self.rest()).trim_end() == "...,";
        if (is_nested || lacks_rows) && self.rest().strip_prefix("...").is_some_and(is_gap) {
            let error = self.text.error(self.at, "entries were left out when this array was printed");
            return Err(error.with_hint("save it with numpy.save or numpy.savez"));
        }
        Ok(())
    }

    fn close(&self, opening: Option<usize>) -> Result<()> {
        let found = char::from(self.code[self.at]);
        let wanted = match opening.map(|at| self.code[at]) {
            None => return Err(self.text.error(self.at, format!("this `{found}` closes nothing"))),
            Some(b'(') => ')',
            Some(b'[') => ']',
            Some(_) => '}',
        };
        if found == wanted {
            return Ok(());
        }
        Err(self.text.error(self.at, format!("expected `{wanted}`, and found `{found}`")))
    }

    /// Moves to the closing quote of a string. A transpose, or a quote with no partner, opens none.
    fn pass_string(&mut self, start: usize, is_bracketed: bool) {
        let (rest, before) = (self.rest(), &self.code[start..self.at]);
        let quote = rest.as_bytes()[0];
        let before = if is_bracketed { before } else { before.trim_ascii_end() };
        let follows_value =
            before.last().is_some_and(|&c| c.is_ascii_alphanumeric() || c > 127 || b"_)]}.'".contains(&c));
        if quote == b'\'' && !self.dialect.is_python() && follows_value {
            return;
        }
        if self.dialect.is_python() && rest.as_bytes().starts_with(&[quote; 3]) {
            self.at += rest[3..].find(&rest[..3]).map_or(2, |length| length + 5);
            return;
        }
        let (bytes, mut end) = (rest.as_bytes(), 1);
        while let Some(&byte) = bytes.get(end).filter(|&&byte| byte != b'\n') {
            let is_doubled = byte == quote && bytes.get(end + 1) == Some(&quote);
            if byte == quote && !is_doubled {
                self.at += end;
                return;
            }
            end += 1 + usize::from(is_doubled || (byte == b'\\' && self.dialect != Dialect::Matlab));
        }
    }
}
