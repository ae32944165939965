//! Displays that no page can hold, as paragraphs that break across lines and pages.

use crate::report::document::{Block, Piece, Span};
use crate::report::{Cells, Text};

/// The characters across a display that can still be read once it is shrunk to the page.
const WIDEST: usize = 260;
/// The rows of a matrix that fit a page.
const TALLEST: usize = 40;

pub(super) fn is_too_large(block: &Block) -> bool {
    match block {
        Block::Equations(sides) => sides.iter().any(|(left, right)| left.len() + right.len() > WIDEST),
        Block::Formula(formula) => formula.0.iter().map(piece_width).fold(0, usize::saturating_add) > WIDEST,
        Block::Table(rows) => rows.iter().any(|row| row.iter().map(text_width).sum::<usize>() > WIDEST),
        Block::Young(lengths) => lengths.len() > TALLEST || lengths.iter().any(|&length| length > WIDEST / 2),
        _ => false,
    }
}

/// Past [`WIDEST`] for a matrix that is too tall.
fn piece_width(piece: &Piece) -> usize {
    match piece {
        Piece::Math(math) => math.len(),
        Piece::Matrix(cells) if cells.shape().0 > TALLEST => usize::MAX,
        Piece::Matrix(cells) => {
            let (rows, columns) = cells.shape();
            // A numerator stands above its denominator.
            let width = |i, j| cells.spell(i, j).splitn(2, '/').map(str::len).max().unwrap_or(0);
            (0..columns).map(|j| (0..rows).map(|i| width(i, j)).max().unwrap_or(0) + 2).sum()
        }
    }
}

fn text_width(text: &Text) -> usize {
    text.0.iter().map(|(Span::Prose(run) | Span::Math(run) | Span::Code(run))| run.chars().count()).sum()
}

/// All that a display holds, with a paragraph for each equation or row.
pub(super) fn paragraphs<'a>(block: &'a Block) -> Box<dyn Iterator<Item = Text> + 'a> {
    match block {
        Block::Equations(sides) => Box::new(sides.iter().map(|(left, right)| math(format!("{left} = {right}")))),
        Block::Formula(formula) => Box::new(formula.0.iter().flat_map(|piece| {
            let (opening, cells) = match piece {
                Piece::Math(side) => (Some(math(side.trim_start_matches([',', ' ']).into())), None),
                Piece::Matrix(cells) => (None, Some(cells.as_ref())),
            };
            opening.into_iter().chain(cells.into_iter().flat_map(matrix))
        })),
        Block::Table(rows) => Box::new(rows[1..].iter().map(|row| {
            let labelled = |(label, cell): (&Text, &Text)| label.clone().then(": ").then(cell.clone());
            joined(rows[0].iter().zip(row).map(labelled), "; ")
        })),
        Block::Young(lengths) => {
            let lengths = joined(lengths.iter().map(|length| length.to_string().into()), ", ");
            Box::new(
                [Text::from("The rows of the Young diagram have the lengths ").then(lengths).then(".")].into_iter(),
            )
        }
        _ => Box::new(std::iter::empty()),
    }
}

fn matrix(cells: &dyn Cells) -> impl Iterator<Item = Text> {
    let (rows, columns) = cells.shape();
    let row = move |i| {
        Text::from(format!("Row {}: ", i + 1)).then(joined((0..columns).map(|j| math(cells.spell(i, j))), ", "))
    };
    [format!("the ${rows}×{columns}$ matrix with these rows.").into()].into_iter().chain((0..rows).map(row))
}

fn math(math: String) -> Text {
    Text(vec![Span::Math(math)])
}

fn joined(texts: impl Iterator<Item = Text>, separator: &str) -> Text {
    texts.reduce(|all, next| all.then(separator).then(next)).unwrap_or_default()
}
