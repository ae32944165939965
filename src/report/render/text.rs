//! Plain text. On a screen, what is too large to read is summarised.

use std::io;

use unicode_width::UnicodeWidthStr;

use super::Out;
use crate::report::document::{Block, Piece, Span};
use crate::report::{Cells, Document, Formula, Text};

/// A screen shows a matrix, a table or a diagram of up to this many rows in full.
const SCREEN_ROWS: usize = 40;
/// A screen shows a number of up to this many digits in full.
const SCREEN_DIGITS: usize = 60;
/// A screen shows a formula of up to this many lines in full.
const SCREEN_FORMULA_LINES: usize = 3;
/// Entries wider than this are not padded: no eye follows such columns.
const WIDEST_ALIGNED: usize = 200;

const INDENT: &str = "    ";
/// A rule to write on.
pub(super) const BLANK: &str = "____________";

pub(crate) fn write(document: &Document, screen: Option<usize>, out: Out) -> io::Result<()> {
    let mut page = Page { out, screen, summarised: false };
    if let Some(listing) = document.0.iter().find(|block| matches!(block, Block::Listing(_))) {
        return page.block(listing);
    }
    for (i, block) in document.0.iter().filter(|block| !matches!(block, Block::Masthead(_))).enumerate() {
        if i > 0 {
            writeln!(page.out)?;
        }
        page.block(block)?;
    }
    if page.summarised {
        writeln!(
            page.out,
            "\nParts too large for the screen are summarised. --full writes them in full, as does -o FILE."
        )?;
    }
    Ok(())
}

struct Page<'a> {
    out: Out<'a>,
    /// The width of the screen, if the text is for one.
    screen: Option<usize>,
    summarised: bool,
}

impl Page<'_> {
    fn block(&mut self, block: &Block) -> io::Result<()> {
        match block {
            Block::Title(text) | Block::Masthead(text) => self.underlined(text, "="),
            Block::Heading(text) => self.underlined(text, "-"),
            Block::Subheading(text) => self.underlined(text, "."),
            Block::Blanks(labels) => {
                let blanks = Vec::from_iter(labels.iter().map(|label| format!("{} {BLANK}", self.line(label))));
                writeln!(self.out, "{}", blanks.join("   "))
            }
            Block::Listing(file) => self.out.write_all(file.as_bytes()),
            Block::Paragraph(text) => {
                let paragraph = self.line(text);
                writeln!(self.out, "{paragraph}")
            }
            Block::List(items) => {
                let lines = items.iter().map(|item| format!("- {}", self.line(item))).collect();
                self.rows("  ", lines)
            }
            Block::Equations(sides) => {
                let row = |(left, right): &(String, String)| vec![self.math(left), format!("= {}", self.math(right))];
                let rows = sides.iter().map(row).collect();
                self.rows(INDENT, aligned(rows, " "))
            }
            Block::Table(rows) => {
                let rows = rows.iter().map(|row| row.iter().map(|cell| self.line(cell)).collect()).collect();
                self.rows(INDENT, aligned(rows, "   "))
            }
            Block::Young(lengths) => {
                let rows = lengths.iter().map(|&length| vec![self.boxes(length), length.to_string()]).collect();
                self.rows(INDENT, aligned(rows, "  "))
            }
            Block::Formula(formula) => self.formula(formula),
        }
    }

    fn underlined(&mut self, text: &Text, rule: &str) -> io::Result<()> {
        let heading = self.line(text);
        writeln!(self.out, "{heading}\n{}", rule.repeat(heading.width()))
    }

    /// Writes the lines, or on a screen the first and the last few of too many.
    fn rows(&mut self, indent: &str, mut lines: Vec<String>) -> io::Result<()> {
        if self.screen.is_some() && lines.len() > SCREEN_ROWS {
            let hidden = SCREEN_ROWS / 4..lines.len() - SCREEN_ROWS / 4;
            lines.splice(hidden.clone(), [format!("… {} more rows …", hidden.len())]);
            self.summarised = true;
        }
        lines.iter().try_for_each(|line| writeln!(self.out, "{indent}{line}"))
    }

    fn boxes(&mut self, length: usize) -> String {
        let room = self.screen.map_or(length, |width| width.saturating_sub(16) / 2);
        self.summarised |= length > room;
        let row = vec!["□"; length.min(room)].join(" ");
        if length > room { row + " …" } else { row }
    }

    fn line(&mut self, text: &Text) -> String {
        let span = |span: &Span| match span {
            Span::Prose(words) => words.clone(),
            Span::Math(math) => self.math(math),
            Span::Code(code) => format!("`{code}`"),
        };
        text.0.iter().map(span).collect()
    }

    fn math(&mut self, math: &str) -> String {
        let full = math.replace('ℤ', "Z").replace('ℚ', "Q");
        let Some(width) = self.screen else { return full };
        let mut short = abbreviate_numbers(&full);
        if let Some((cut, _)) = short.char_indices().nth(SCREEN_FORMULA_LINES * width) {
            short.replace_range(cut.., " …");
        }
        self.summarised |= short != full;
        short
    }

    /// The pieces side by side, each centred on the tallest. Matrices are spelled row by row.
    fn formula(&mut self, formula: &Formula) -> io::Result<()> {
        let panels: Vec<_> = formula.0.iter().map(|piece| self.panel(piece)).collect();
        let height = panels.iter().map(Panel::height).max().unwrap_or(0);
        for line in 0..height {
            let mut text = String::from(INDENT);
            for panel in &panels {
                if matches!(panel, Panel::Line(math) if math.starts_with(',')) {
                    text.pop();
                }
                let row = line.checked_sub((height - panel.height()) / 2).filter(|&row| row < panel.height());
                text += &row.map_or_else(|| " ".repeat(panel.width()), |row| panel.row(row));
                text.push(' ');
            }
            writeln!(self.out, "{}", text.trim_end())?;
        }
        Ok(())
    }

    fn panel<'a>(&mut self, piece: &'a Piece) -> Panel<'a> {
        let cells = match piece {
            Piece::Math(math) => return Panel::Line(self.math(math)),
            Piece::Matrix(cells) => cells.as_ref(),
        };
        let (rows, columns) = cells.shape();
        if rows == 0 || columns == 0 {
            return Panel::Line(format!("(an empty {rows}×{columns} matrix)"));
        }
        let widest = |j| (0..rows).map(|i| cells.spell(i, j).width()).max().unwrap_or(0);
        let (mut widths, mut total) = (Vec::new(), 0);
        for j in 0..columns {
            widths.push(widest(j));
            total += widths[j] + 2;
            if self.screen.is_some_and(|width| rows > SCREEN_ROWS || total + 16 > width) {
                self.summarised = true;
                return Panel::Line(format!("(a {rows}×{columns} matrix, too large to show)"));
            }
        }
        Panel::Matrix(cells, widths.into_iter().map(|width| if width > WIDEST_ALIGNED { 0 } else { width }).collect())
    }
}

enum Panel<'a> {
    Line(String),
    /// With the width of each column.
    Matrix(&'a dyn Cells, Vec<usize>),
}

impl Panel<'_> {
    fn height(&self) -> usize {
        match self {
            Self::Line(_) => 1,
            Self::Matrix(cells, _) => cells.shape().0,
        }
    }

    fn width(&self) -> usize {
        match self {
            Self::Line(line) => line.width(),
            Self::Matrix(_, widths) => widths.iter().map(|width| width + 2).sum::<usize>() + 2,
        }
    }

    fn row(&self, i: usize) -> String {
        match self {
            Self::Line(line) => line.clone(),
            Self::Matrix(cells, widths) => {
                let entry = |(j, &width): (usize, &usize)| {
                    let entry = cells.spell(i, j);
                    " ".repeat(width.saturating_sub(entry.width())) + &entry
                };
                format!("[ {} ]", Vec::from_iter(widths.iter().enumerate().map(entry)).join("  "))
            }
        }
    }
}

/// Each row as a line, its cells flush left in their columns.
fn aligned(rows: Vec<Vec<String>>, gap: &str) -> Vec<String> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widths = |j| rows.iter().filter_map(move |row| row.get(j).map(|cell: &String| cell.width()));
    let widths: Vec<_> =
        (0..columns).map(|j| widths(j).filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0)).collect();
    let padded = |(cell, width): (&String, &usize)| format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width())));
    rows.iter().map(|row| Vec::from_iter(row.iter().zip(&widths).map(padded)).join(gap).trim_end().into()).collect()
}

/// Each long run of digits as its two ends and its length.
fn abbreviate_numbers(text: &str) -> String {
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_utf8_lossy);
    runs.map(|run| match run.len() {
        length if length > SCREEN_DIGITS && run.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("{}…{}<{length} digits>", &run[..6], &run[length - 6..])
        }
        _ => run.into_owned(),
    })
    .collect()
}
