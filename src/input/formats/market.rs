//! Matrix Market, in its coordinate and its array form.

use std::sync::Arc;

use super::binary::complex;
use crate::error::Result;
use crate::input::cursor::Cursor;
use crate::input::grid::Grid;
use crate::input::keys::Contents;
use crate::input::term::Term;
use crate::input::text::{Text, quoted};
use crate::input::{limits, number};

pub(super) fn is_market(content: &str) -> bool {
    content.trim_start_matches('%').get(..12).is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn read(text: &Arc<Text>) -> Result<Contents> {
    let mut cursor = Cursor::new(text, 0..text.content.len());
    cursor.skip_space();
    let (start, banner) = (cursor, cursor.take_while(|c| c != '\n').to_lowercase());
    let [_, "matrix", form @ ("coordinate" | "array"), field, symmetry] = Vec::from_iter(banner.split_whitespace())[..]
    else {
        return Err(start.error("expected a line such as `%%MatrixMarket matrix coordinate real general`"));
    };
    // The signs that the real and the imaginary part take across the diagonal.
    let mirror = match symmetry {
        "general" => None,
        "symmetric" => Some([1, 1]),
        "skew-symmetric" => Some([-1, -1]),
        "hermitian" => Some([1, -1]),
        _ => return Err(start.error(format!("the symmetry {} is unknown", quoted(symmetry)))),
    };
    pass_comments(&mut cursor);
    let (spot, rows, columns) = (text.spot(cursor.offset()), cursor.count()?, cursor.count()?);
    spot.blame(limits::check_shape(rows, columns))?;
    if mirror.is_some() && rows != columns {
        return Err(spot.error(format!("a {symmetry} matrix must be square")));
    }
    let top = |j| if mirror.is_some() { j + usize::from(symmetry == "skew-symmetric") } else { 0 };
    let mut places = (0..columns).flat_map(|j| (top(j)..rows).map(move |i| (i, j)));
    let length = if form == "array" { (0..columns).map(|j| rows - top(j)).sum() } else { cursor.count()? };
    let mut entries = Vec::new();
    for _ in 0..length {
        pass_comments(&mut cursor);
        let offset = cursor.offset();
        let (i, j) = match places.next().filter(|_| form == "array") {
            Some(place) => place,
            None => (cursor.count()?.wrapping_sub(1), cursor.count()?.wrapping_sub(1)),
        };
        let real = if field == "pattern" { Term::ONE } else { number::signed(&mut cursor)? };
        let imaginary = if field == "complex" { number::signed(&mut cursor)? } else { Term::ZERO };
        if let Some([a, b]) = mirror.filter(|_| i != j) {
            let [real, imaginary] =
                [(&real, a), (&imaginary, b)].map(|(x, sign)| x.clone().times(Term::Small(sign, 1)));
            entries.push(((j, i), complex(real?, imaginary?)?, offset));
        }
        entries.push(((i, j), complex(real, imaginary)?, offset));
    }
    pass_comments(&mut cursor);
    if !cursor.rest.is_empty() {
        return Err(cursor.error(format!("the file goes on after the {length} entries that it promised")));
    }
    Grid::sparse(spot, (rows, columns), entries).map(Contents::bare)
}

fn pass_comments(cursor: &mut Cursor) {
    cursor.skip_space();
    while cursor.sees("%") {
        cursor.take_while(|c| c != '\n');
        cursor.skip_space();
    }
}
