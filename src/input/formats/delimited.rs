//! CSV, TSV and plain columns.

use std::borrow::Cow;
use std::sync::Arc;

use super::table::{Cell, Purpose, Row, Table, has_two_operands};
use crate::error::Result;
use crate::input::cursor::{Cursor, plain, trimmed};
use crate::input::keys::Contents;
use crate::input::text::{Text, quoted};

/// In order of preference. A space stands for any run of spaces and tabs.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
/// The rows by which the separator is judged.
const SAMPLE: usize = 100;

/// The rows of cells from the cursor on, less comments. Two quotes within quotes stand for one.
fn rows<'a>(mut cursor: Cursor<'a>, separator: char) -> impl Iterator<Item = Row<'a>> {
    let is_blank = move |c: char| c != '\n' && c.is_whitespace() && (c != separator || c == ' ');
    let ends_cell = move |c: char| c == '\n' || c == separator || (separator == ' ' && c == '\t');
    std::iter::from_fn(move || {
        let mut row = Vec::new();
        cursor.peek()?;
        loop {
            cursor.take_while(is_blank);
            let (offset, mut ahead) = (cursor.offset(), cursor);
            let is_comment = matches!(ahead.bump(), Some('#' | '%'))
                && if row.is_empty() {
                    !is_error_value(cursor.rest)
                } else {
                    separator == ' ' && !is_error_value(cursor.rest)
                };
            let text = match quoted_length(cursor.rest) {
                _ if is_comment => &cursor.take_while(|c| c != '\n')[..0],
                Some(length)
                    if cursor.rest[length..]
                        .trim_start_matches(' ')
                        .chars()
                        .next()
                        .is_none_or(|c| separator == ' ' || ends_cell(c)) =>
                {
                    let text = &cursor.advance(length)[1..length - 1];
                    cursor.take_while(|c| is_blank(c) && separator != ' ');
                    text
                }
                _ => cursor.take_while(|c| !ends_cell(c)),
            };
            row.push(Cell { text: trimmed(text).trim_end_matches(';').into(), offset });
            if cursor.peek().is_none() || cursor.eat("\n") {
                return Some(row);
            }
            if separator != ' ' {
                cursor.bump();
            }
        }
    })
}

/// Whether a spreadsheet's mark of a failed formula comes next.
fn is_error_value(rest: &str) -> bool {
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"].iter().any(|mark| rest.starts_with(mark))
}

/// The length of the quoted text with which `rest` starts, if it does.
fn quoted_length(rest: &str) -> Option<usize> {
    let mut after = rest;
    while let Some(inside) = after.strip_prefix('"') {
        after = inside.split_once('"')?.1;
    }
    Some(rest.len() - after.len()).filter(|&length| length > 0)
}

/// The digits before and after the comma of a number such as `-1,25` or `1,5e-3`.
fn around_comma(text: &str) -> Option<(&str, &str)> {
    let (whole, decimals) = text.split_once(',')?;
    let whole = whole.trim_start_matches(|c| "+-".contains(plain(c)));
    let is_numeral = decimals.starts_with(|c: char| c.is_ascii_digit())
        && decimals.chars().all(|c| "0123456789eEdD+-".contains(plain(c)));
    (whole.bytes().all(|byte| byte.is_ascii_digit()) && is_numeral).then_some((whole, decimals))
}

/// The separator that cuts the most rows into what look like entries, after a label.
fn separator(cursor: Cursor) -> Option<char> {
    let is_entry = |cell: &Cell| {
        let has_commas = cell.text.contains(',') && around_comma(&cell.text).is_none();
        let is_cut = cell.text.ends_with(['+', '-', '*', '/']) && cell.text.len() == 1;
        !has_commas && !is_cut && !cell.text.contains([';', '\t', '|']) && !has_two_operands(&cell.text)
    };
    let is_good = |row: &Row| {
        let is_label = row[0].text.starts_with(char::is_alphabetic) && !row[0].text.contains([';', '\t']);
        (is_label || is_entry(&row[0]))
            && row[1..].iter().all(is_entry)
            && row[1..].iter().any(|cell| !cell.text.is_empty())
    };
    let scores = SEPARATORS.map(|separator| (rows(cursor, separator).take(SAMPLE).filter(is_good).count(), separator));
    scores.into_iter().rev().max_by_key(|&(score, _)| score).filter(|&(score, _)| score > 0).map(|(_, best)| best)
}

pub(super) fn read(text: &Arc<Text>, purpose: Purpose) -> Result<Contents> {
    let mut cursor = Cursor::new(text, 0..text.content.len());
    let stated =
        (cursor.eat("sep=") || cursor.eat("\"sep=")).then(|| cursor.take_while(|c| c != '\n').chars().next()).flatten();
    let lines = || cursor.rest.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit() || plain(c) == '-'));
    let is_semicolon_ended = lines().next().is_some() && lines().all(|line| line.trim_end().ends_with(';'));
    let mut separator = stated.or_else(|| separator(cursor)).unwrap_or(',');

    // Beside a file with decimal commas, or before a semicolon, `0,5` on a line of its own may be one number.
    let may_be_one = |line: &str| {
        !line.contains(['.', ' ']) && (!line.contains(',') || around_comma(line.trim_end_matches(';')).is_some())
    };
    if separator == ','
        && stated.is_none()
        && (purpose.has_decimal_commas || is_semicolon_ended)
        && lines().all(may_be_one)
    {
        separator = ';';
        if lines().next().is_some() && lines().all(|line| line.contains(',')) && purpose.columns.is_none() {
            return Err(cursor
                .error("these commas may be decimal, or may part two columns")
                .with_hint("put sep=; on the first line for one column, or sep=, for two"));
        }
        separator = if purpose.columns == Some(2) { ',' } else { separator };
    }

    let mut cells = Vec::from_iter(rows(cursor, separator));
    let commas = cells.iter_mut().flatten().filter(|cell| around_comma(&cell.text).is_some());
    let commas = Vec::from_iter(commas.map(|cell| {
        let spelled = std::mem::replace(&mut cell.text, Cow::Borrowed(""));
        cell.text = spelled.replace(',', ".").into();
        Cell { text: spelled, offset: cell.offset }
    }));
    let mut table = Table::new(cells)?;
    let body = table.body(purpose);
    let has_comma =
        |cell: &Cell| commas.binary_search_by_key(&cell.offset, |comma| comma.offset).ok().map(|k| &commas[k]);
    let (mut first_comma, mut first_point, mut may_be_thousands) = (None, None, true);
    for cell in table.cells(&body) {
        if let Some(comma) = has_comma(cell) {
            let (whole, decimals) = around_comma(&comma.text).expect("it was chosen so");
            may_be_thousands &= decimals.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
            first_comma.get_or_insert(comma);
        } else if cell.text.contains('.') {
            first_point.get_or_insert(cell.offset);
        }
    }
    if let Some(comma) = first_comma.filter(|_| first_point.is_some() || (may_be_thousands && separator != ';')) {
        let error = text
            .error(comma.offset, format!("the comma in {} may be decimal, or may mark thousands", quoted(&comma.text)));
        return Err(error.with_hint("write every number with a decimal point, and with no separators"));
    }
    let grid = table.grid(&body, text.spot(0), &|offset| text.place(offset))?;
    let notes = Vec::from_iter(table.note(&body, &text.origin));
    let has_decimal_commas = first_comma.is_some() || (separator == ';' && first_point.is_none());
    Ok(Contents { has_labels: !notes.is_empty(), notes, has_decimal_commas, ..Contents::bare(grid) })
}
