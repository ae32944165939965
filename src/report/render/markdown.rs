//! Markdown, with mathematics in LaTeX between dollar signs.

use std::io;

use super::math::to_latex;
use super::text::BLANK;
use super::{Out, latex};
use crate::report::document::{Block, Span};
use crate::report::{Document, Text};

pub(crate) fn write(document: &Document, out: Out) -> io::Result<()> {
    for (i, block) in document.0.iter().enumerate() {
        let lines = match block {
            Block::Title(text) => vec![format!("# {}", line(text))],
            Block::Heading(text) => vec![format!("## {}", line(text))],
            Block::Subheading(text) => vec![format!("### {}", line(text))],
            Block::Blanks(labels) => {
                labels.iter().map(|label| format!("{} {}", line(label), line(&Text::literal(BLANK)))).collect()
            }
            Block::Listing(_) | Block::Masthead(_) => continue,
            Block::Paragraph(text) => vec![line(text)],
            Block::List(items) => items.iter().map(|item| format!("- {}", line(item))).collect(),
            Block::Table(rows) => {
                let row = |row: &Vec<Text>| format!("| {} |", Vec::from_iter(row.iter().map(line)).join(" | "));
                let mut lines = Vec::from_iter(rows.iter().map(row));
                lines.insert(1, format!("|{}", "---|".repeat(rows[0].len())));
                lines
            }
            Block::Equations(_) | Block::Formula(_) | Block::Young(_) => {
                latex::displayed(block).into_iter().map(|math| format!("$$\n{math}\n$$")).collect()
            }
        };
        writeln!(out, "{}{}", if i == 0 { "" } else { "\n" }, lines.join("\n"))?;
    }
    Ok(())
}

fn line(text: &Text) -> String {
    let escaped = |c: char| r"\`*_[]<>#|$&~!".contains(c).then_some('\\').into_iter().chain([c]);
    let span = |span: &Span| match span {
        Span::Prose(words) => words.chars().flat_map(escaped).collect(),
        Span::Math(math) => format!("${}$", to_latex(math, false).replace('|', r"\vert ").trim()),
        Span::Code(code) => format!("`{code}`"),
    };
    text.0.iter().map(span).collect()
}
