//! LaTeX that needs `amsmath` and `amssymb` alone.

use std::io;

use super::math::{symbol, to_latex};
use super::{Out, overflow};
use crate::report::document::{Block, Piece, Span};
use crate::report::{Cells, Document, Formula, Text};

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{amsmath,amssymb,array,graphicx,iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\usepackage{lmodern}\fi
% A letter that pdfLaTeX does not know prints as a boxed question mark.
\makeatletter\def\UTFviii@undefined@err#1{\fbox{?}}\makeatother
\AddToHook{env/tabular/begin}{\setlength{\extrarowheight}{3pt}}
\setlength{\jot}{5pt}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\emergencystretch}{5em}
% Shrinks what is wider than the page.
\newcommand{\fit}[1]{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}
\begin{document}
\setlength{\abovedisplayshortskip}{\abovedisplayskip}

";

/// A table or a system of equations is cut into parts of this many rows, between which a page may end.
const ROWS_A_PART: usize = 30;
/// A longer paragraph is written on several lines.
const LONGEST_LINE: usize = 10_000;

pub(crate) fn write(document: &Document, whole: bool, out: Out) -> io::Result<()> {
    if whole {
        out.write_all(PREAMBLE.as_bytes())?;
        if let Some(Block::Masthead(text)) = document.0.iter().find(|block| matches!(block, Block::Masthead(_))) {
            writeln!(out, "{}", heading("section", text))?;
        }
    }
    let display = |math: String| match whole {
        true => format!("\\[\\fit{{$\\displaystyle\n{math}\n$}}\\]"),
        false => format!("\\[\n{math}\n\\]"),
    };
    let mut after_heading = true;
    for block in &document.0 {
        if whole && overflow::is_too_large(block) {
            for paragraph in overflow::paragraphs(block) {
                writeln!(out, "\n{{\\raggedright {}\\par}}", line(&paragraph))?;
            }
            continue;
        }
        let displays = Vec::from_iter(displayed(block).into_iter().map(display)).join("\n");
        // A blank line before a display would start a paragraph of its own.
        let gap = if after_heading || !displays.is_empty() { "" } else { "\n" };
        let latex = match block {
            Block::Title(text) => format!("\\clearpage\\setcounter{{page}}{{1}}\n{}", heading("section", text)),
            Block::Heading(text) => heading("subsection", text),
            Block::Subheading(text) => heading("subsubsection", text),
            Block::Blanks(labels) => {
                let blanks = Vec::from_iter(labels.iter().map(|label| format!(r"{}~\hrulefill", line(label))));
                // A page ends here unless all up to the next blanks fits on it.
                format!("\\medskip {}\\null\\par\\filbreak", blanks.join(r"\qquad "))
            }
            Block::Listing(_) | Block::Masthead(_) => continue,
            Block::Paragraph(text) => line(text),
            Block::List(items) if items.is_empty() => continue,
            Block::List(items) => {
                let items: String = items.iter().map(|item| format!("\\item{{}} {}\n", line(item))).collect();
                format!("\\begin{{itemize}}\n{items}\\end{{itemize}}")
            }
            Block::Table(rows) => table(rows, whole),
            Block::Equations(_) | Block::Formula(_) | Block::Young(_) => displays,
        };
        writeln!(out, "{gap}{latex}")?;
        after_heading = matches!(block, Block::Title(_) | Block::Heading(_) | Block::Subheading(_));
    }
    if whole {
        out.write_all(b"\n\\end{document}\n")?;
    }
    Ok(())
}

fn heading(command: &str, text: &Text) -> String {
    let bold = if text.0.iter().any(|span| matches!(span, Span::Math(_))) { r"\boldmath " } else { "" };
    format!("\\{command}*{{{bold}{}}}", line(text))
}

/// The displayed mathematics of a block, if it is of that kind.
pub(super) fn displayed(block: &Block) -> Vec<String> {
    let rows = |rows: Vec<String>| rows.join(" \\\\\n");
    match block {
        Block::Equations(sides) => {
            let equation =
                |(left, right): &(String, String)| format!("{} &= {}", to_latex(left, true), to_latex(right, true));
            let part = |part: &[_]| {
                format!("\\begin{{aligned}}{{}}\n{}\n\\end{{aligned}}", rows(part.iter().map(equation).collect()))
            };
            sides.chunks(ROWS_A_PART).map(part).collect()
        }
        Block::Formula(formula) => vec![self::formula(formula)],
        Block::Young(lengths) => {
            let row = |&length: &usize| format!(r"{} & {length}", r"\square".repeat(length));
            vec![format!("\\begin{{array}}{{ll}}\n{}\n\\end{{array}}", rows(lengths.iter().map(row).collect()))]
        }
        _ => Vec::new(),
    }
}

fn formula(formula: &Formula) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Math(math) => match math.strip_prefix(',') {
            Some(rest) => format!(r",\qquad {}", to_latex(rest.trim_start(), true)),
            None => to_latex(math, true),
        },
        Piece::Matrix(cells) => matrix(cells.as_ref()),
    };
    Vec::from_iter(formula.0.iter().map(piece)).join(" ")
}

/// An `array`, since `bmatrix` stops at ten columns.
fn matrix(cells: &dyn Cells) -> String {
    let (rows, columns) = cells.shape();
    let row = |i| Vec::from_iter((0..columns).map(|j| to_latex(&cells.spell(i, j), true))).join(" & ");
    let rows = Vec::from_iter((0..rows).map(row));
    let end_of_row = if rows.iter().any(|row| row.contains(r"\frac")) { " \\\\[0.8ex]\n" } else { " \\\\\n" };
    format!(
        "\\left[\\begin{{array}}{{{}}}\n{}\n\\end{{array}}\\right]",
        "c".repeat(columns.max(1)),
        rows.join(end_of_row)
    )
}

fn table(rows: &[Vec<Text>], fit: bool) -> String {
    let row = |row: &Vec<Text>| format!("{{}}{} \\\\\n", Vec::from_iter(row.iter().map(line)).join(" & "));
    let part = |body: &[Vec<Text>]| {
        let (columns, header, body) =
            ("l".repeat(rows[0].len()), row(&rows[0]), String::from_iter(body.iter().map(row)));
        let tabular = format!("\\begin{{tabular}}{{{columns}}}\n{header}\\hline\n{body}\\end{{tabular}}");
        let tabular = if fit { format!(r"\fit{{{tabular}}}") } else { tabular };
        format!("\\begin{{center}}\n{tabular}\n\\end{{center}}")
    };
    Vec::from_iter(rows[1..].chunks(ROWS_A_PART).map(part)).join("\n")
}

fn line(text: &Text) -> String {
    let span = |span: &Span| match span {
        Span::Prose(words) => escape(words),
        Span::Math(math) => format!("${}$", to_latex(math, false)),
        Span::Code(code) => format!(r"\texttt{{{}}}", escape(code)),
    };
    let mut latex = String::new();
    for word in String::from_iter(text.0.iter().map(span)).split_inclusive(' ') {
        // TeX reads its input by lines, and has room for only so long a one.
        if latex.len() % LONGEST_LINE + word.len() >= LONGEST_LINE && word.ends_with(' ') {
            latex.extend([word, "\n"]);
        } else {
            latex += word;
        }
    }
    latex
}

fn escape(words: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '`' => r"\textasciigrave{}".into(),
        _ => symbol(c).map_or_else(|| c.into(), |command| format!(r"\ensuremath{{{command}}}")),
    };
    words.chars().map(escaped).collect::<String>().replace("--", "-{}-")
}
