//! Finds the matrix in a table, which may have a title, a header, row labels and a footnote.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::{Error, Place, Result};
use crate::input::cursor::{Cursor, continues_name, plain};
use crate::input::grid::{Builder, Grid, ragged};
use crate::input::term::Term;
use crate::input::text::{Spot, Text};
use crate::input::{expression, limits, number};

/// What the other files and the flag tell of a table, to settle what it leaves open.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::input) struct Purpose {
    pub is_square: bool,
    pub rows: Option<usize>,
    pub columns: Option<usize>,
    /// Whether a file beside it has decimal commas, or the semicolons that go with them.
    pub has_decimal_commas: bool,
    /// Whether it stands beside an A that has no labels.
    pub is_unlabelled: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Cell<'a> {
    /// With no quotes or spaces around it. A spreadsheet's number is here as its exact value.
    pub text: Cow<'a, str>,
    /// Where it starts in a text, or its row and column in a sheet, as `place` understands it.
    pub offset: usize,
}

/// The text that stands for a spreadsheet's date.
pub(super) const DATE: &str = "#DATE";

pub(super) type Row<'a> = Vec<Cell<'a>>;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Empty,
    /// A number, or something meant as one, such as `NaN` or `1/0`.
    Number,
    /// A label or a symbol.
    Name,
    Formula,
    /// Words that no one means as an entry.
    Prose,
}

impl Cell<'_> {
    fn term(&self) -> Result<Term> {
        match number::word(self.text.as_bytes()) {
            Some((top, bottom, length)) if length == self.text.len() => Ok(Term::fraction(top, bottom)),
            _ if is_bracketed_number(&self.text) => Err(Error::input("brackets around a number may mean a minus")
                .with_hint("write the number with its sign, and no brackets")),
            _ if is_date(&self.text) => Err(Error::input("this cell holds a date, which a spreadsheet makes of 1/2")
                .with_hint("format the cell as text, and type it again")),
            _ if self.text.starts_with('#') => Err(Error::input("this cell has no value, or its formula has failed")),
            _ if has_two_operands(&self.text) => {
                Err(Error::input("this cell is not one entry").with_hint("use the same separator all through"))
            }
            _ => expression::whole(Cursor::copied(&Text::new("", ""), 0, &self.text)).map_err(Error::unplaced),
        }
    }

    fn kind(&self) -> Kind {
        let text = &*self.text;
        if number::word(text.as_bytes()).is_some_and(|(.., length)| length == text.len()) {
            return Kind::Number;
        }
        let is_name = text.starts_with(char::is_alphabetic) && text.chars().all(continues_name);
        let is_gap = (is_name && expression::symbol(text).is_err())
            || (text.starts_with('#') && !text.contains(' '))
            || text.eq_ignore_ascii_case("n/a")
            || is_date(text);
        let letters = text.chars().filter(|c| c.is_alphabetic()).count();
        match self.term() {
            _ if text.is_empty() => Kind::Empty,
            _ if is_gap && text.len() > 1 => Kind::Number,
            _ if is_name => Kind::Name,
            Ok(term) => {
                if term.formula().is_some() {
                    Kind::Formula
                } else {
                    Kind::Number
                }
            }
            Err(_)
                if letters <= 1
                    && text.contains(|c: char| c.is_ascii_digit())
                    && !text.starts_with(char::is_alphabetic) =>
            {
                Kind::Number
            }
            Err(_)
                if text.split('(').next().is_some_and(|call| expression::is_function(call.trim_start_matches('-'))) =>
            {
                Kind::Formula
            }
            Err(_) => Kind::Prose,
        }
    }

    /// Whether it is prose, or a long word with a capital, as titles have and entries have not.
    fn is_wordy(&self) -> bool {
        let is_word = self.text.len() >= 5
            && self.text.starts_with(char::is_uppercase)
            && self.text.chars().all(char::is_alphabetic);
        let is_greek = ["Gamma", "Delta", "Theta", "Lambda", "Sigma", "Omega"].contains(&&*self.text);
        self.kind() == Kind::Prose || (is_word && !is_greek)
    }
}

/// Accountants write -4 as `(4)`.
fn is_bracketed_number(text: &str) -> bool {
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inside.is_some_and(|inside| inside.chars().all(|c| c.is_ascii_digit() || ".,".contains(c)))
}

/// Whether it is such as `1-Feb`, `01/02/2024` or `2024-01-02`, each of which is an expression too.
fn is_date(text: &str) -> bool {
    const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec mär mrz mai okt dez";
    let is_count = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_month = |part: &str| MONTHS.split(' ').any(|month| month.eq_ignore_ascii_case(part.trim()));
    let is_parted_by = |mark| match Vec::from_iter(text.splitn(4, mark))[..] {
        [a, b] => (is_count(a) && is_month(b)) || (is_month(a) && is_count(b)),
        [a, b, c] => is_count(a) && (is_count(b) || is_month(b)) && is_count(c),
        _ => false,
    };
    text == DATE || ['-', '/', '.'].into_iter().any(is_parted_by)
}

/// Whether a space parts two entries, as in `1 2`, `a b` and `5 -2`.
pub(super) fn has_two_operands(text: &str) -> bool {
    let words = Vec::from_iter(text.split(|c| plain(c).is_whitespace()).filter(|word| !word.is_empty()));
    words.windows(2).any(|pair| {
        let is_signed = pair[1].strip_prefix(|c| "+-".contains(plain(c))).is_some_and(|rest| !rest.is_empty());
        let is_product = pair[0].ends_with(|c: char| c.is_ascii_digit())
            && pair[1].starts_with(char::is_alphabetic)
            && pair[1].chars().count() < 3;
        pair[0].ends_with(|c| continues_name(c) || c == '.')
            && !is_product
            && (is_signed || pair[1].starts_with(continues_name))
    })
}

/// Whether the cells count up from 0 or 1.
fn is_counting<'a>(cells: impl Iterator<Item = &'a Cell<'a>> + Clone) -> bool {
    [0, 1].iter().any(|&first| cells.clone().zip(first..).all(|(cell, k): (_, usize)| cell.text.parse() == Ok(k)))
}

fn has_kind(row: &[Cell], kinds: &[Kind]) -> bool {
    row.iter().any(|cell| kinds.contains(&cell.kind()))
}

/// Rows with no blank one among them, and no blank cells at their ends or down their left side.
pub(super) struct Table<'a> {
    rows: Vec<Row<'a>>,
    /// The length of most rows.
    width: usize,
}

/// The part of a table that is the matrix.
#[derive(Clone)]
pub(super) struct Body {
    pub rows: Range<usize>,
    /// 1 where the rows have labels, and else 0.
    pub left: usize,
}

impl<'a> Table<'a> {
    pub fn new(mut rows: Vec<Row<'a>>) -> Result<Self> {
        rows.iter_mut().for_each(|row| while row.pop_if(|cell| cell.text.is_empty()).is_some() {});
        rows.retain(|row| !row.is_empty());
        let margin = |row: &Row| row.iter().take_while(|cell| cell.text.is_empty()).count();
        let margin = rows.iter().filter(|row| has_kind(row, &[Kind::Number])).map(margin).min().unwrap_or(0);
        for row in rows.iter_mut().filter(|_| margin > 0) {
            row.drain(..row.iter().take(margin).take_while(|cell| cell.text.is_empty()).count());
        }
        let numeric =
            Vec::from_iter(rows.iter().filter(|row| row.last().is_some_and(|last| last.kind() == Kind::Number)));
        let mut lengths = Vec::from_iter(numeric.iter().map(|row| row.len()));
        lengths.extend(rows.iter().filter(|_| numeric.is_empty()).map(Vec::len));
        lengths.sort_unstable();
        let width = lengths.chunk_by(usize::eq).max_by_key(|run| run.len()).map(|run| run[0]);
        Ok(Self { width: width.ok_or_else(|| Error::input("the file holds no entries"))?, rows })
    }

    pub fn has_numbers(&self) -> bool {
        self.rows.iter().any(|row| has_kind(row, &[Kind::Number]))
    }

    pub fn cells(&mut self, body: &Body) -> impl Iterator<Item = &mut Cell<'a>> {
        self.rows[body.rows.clone()].iter_mut().flat_map(|row| &mut row[body.left..])
    }

    /// Whether a row at the top or the bottom cannot be a row of entries.
    fn is_caption(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let is_odd = row.len() != self.width;
        if !has_kind(row, &[Kind::Number]) {
            let past_label = &row[usize::from(!is_odd && row.len() > 1)..];
            let is_short_title = is_odd && !has_kind(row, &[Kind::Formula]);
            return row[0].text.is_empty() || is_short_title || past_label.iter().any(Cell::is_wordy);
        }
        // `Plant 7` is a title, unless the rows beside it have labels too.
        let neighbour = self.rows.get(index + 1).or(index.checked_sub(1).map(|before| &self.rows[before]));
        let is_alone = neighbour.is_some_and(|next| next[0].kind() == Kind::Number);
        let words = row.iter().filter(|cell| matches!(cell.kind(), Kind::Name | Kind::Prose)).count();
        row.iter().any(Cell::is_wordy)
            && row[0].kind() != Kind::Number
            && (is_alone || (is_odd && (words > 1 || row.len() < 3)))
    }

    /// The likeliest reading among those that fit the purpose, or else the likeliest.
    pub fn body(&self, purpose: Purpose) -> Body {
        let (rows, width) = (&self.rows, self.width);
        let mut top = (0..rows.len() - 1).take_while(|&i| self.is_caption(i)).count();
        let is_footnote =
            |&i: &usize| rows[i].len() != width && rows[i].iter().any(Cell::is_wordy) && self.is_caption(i);
        let end = rows.len() - (top + 1..rows.len()).rev().take_while(is_footnote).count();
        let labels = |top: usize| rows[top..end].iter().map(|row| &row[0]);
        let is_named = |top| labels(top).all(|cell| matches!(cell.kind(), Kind::Name | Kind::Prose));

        // pandas heads the columns with numbers, and leaves the corner blank.
        let (first, mut has_corner) =
            (&rows[top], top > 0 && rows[top - 1].len() >= width && rows[top - 1][0].text.is_empty());
        let heads = if first[0].text.is_empty() { &first[1..] } else { &first[..] };
        if heads.len() + 1 == width
            && top + 1 < end
            && is_counting(heads.iter())
            && (is_named(top + 1) || is_counting(labels(top + 1)))
            && (first.len() == width || first[0].text == "0" && end - top > 2)
        {
            (top, has_corner) = (top + 1, true);
        }

        let below = top + (top..end - 1).take_while(|&i| !has_kind(&rows[i], &[Kind::Number])).count();
        let is_numeric = rows[below..end]
            .iter()
            .all(|row| row.iter().skip(usize::from(width > 1)).all(|cell| cell.kind() == Kind::Number));
        let is_header = is_numeric
            && (top > 0
                || !has_kind(&rows[top], &[Kind::Formula])
                || rows[top].iter().any(|cell| cell.text.contains(" (")));
        let tops = if is_header { [below, top] } else { [top, (top + 1).min(below)] };
        let mut readings = Vec::new();
        for top in tops {
            let must = has_corner || (is_named(top) && labels(top).any(|cell| cell.kind() == Kind::Prose));
            let is_expected = top > 0 || !purpose.is_unlabelled || labels(top).all(|cell| cell.text.starts_with('x'));
            let is_likely = is_named(top) && ((is_numeric && is_expected) || labels(top).all(Cell::is_wordy));
            let may = is_named(top) || (top > 0 && end - top > 1 && is_counting(labels(top)));
            let lefts: &[usize] = match () {
                () if width == 1 => &[0],
                () if must => &[1],
                () if is_likely => &[1, 0],
                () if may => &[0, 1],
                () => &[0],
            };
            readings.extend(lefts.iter().map(|&left| Body { rows: top..end, left }));
        }
        let fits = |body: &&Body| {
            let (rows, columns) = (body.rows.len(), width - body.left);
            let is_flat_column = rows == 1 && purpose.rows == Some(columns);
            (!purpose.is_square || rows == columns)
                && (purpose.rows.is_none_or(|n| n == rows) || is_flat_column)
                && purpose.columns.is_none_or(|n| n == columns)
        };
        readings.iter().find(fits).unwrap_or(&readings[0]).clone()
    }

    /// What was left out, as a sentence for the report.
    pub fn note(&self, body: &Body, origin: &str) -> Option<String> {
        let rows =
            |which: &str, count| if count == 1 { format!("{which} row") } else { format!("{which} {count} rows") };
        let parts = [
            (body.rows.start > 0).then(|| rows("first", body.rows.start)),
            (body.rows.end < self.rows.len()).then(|| rows("last", self.rows.len() - body.rows.end)),
            (body.left > 0).then(|| "first column".into()),
        ];
        let parts = Vec::from_iter(parts.into_iter().flatten());
        (!parts.is_empty()).then(|| format!("Read as labels in {origin}: the {}.", parts.join(" and the ")))
    }

    /// The entries of the body. `place` tells where a cell is from its offset.
    pub fn grid(&self, body: &Body, spot: Spot, place: &dyn Fn(usize) -> Place) -> Result<Grid> {
        let rows = &self.rows[body.rows.clone()];
        let (mut builder, width) = (Builder::new(Spot { offset: rows[0][0].offset, ..spot }), rows[0].len());
        limits::check_shape(rows.len(), width - body.left)?;
        for (index, row) in rows.iter().enumerate() {
            if row.len() != width {
                return Err(ragged(index + 1, row.len() - body.left, width - body.left).at(place(row[0].offset)));
            }
            for cell in &row[body.left..] {
                builder.push(cell.term().map_err(|error| error.at(place(cell.offset)))?, cell.offset)?;
            }
            crate::budget::step("reading", index, rows.len())?;
        }
        Ok(Grid { is_flat: rows.len() == 1, ..builder.shaped(rows.len(), width - body.left) })
    }
}
