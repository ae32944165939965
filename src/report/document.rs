//! A report for people, before it is rendered as text, Markdown or LaTeX.
//!
//! Mathematics is written once, in the notation of plain text: `M_1 = ℤ/5`, `A^(i-1)B`,
//! `-K/M1`, `e^(-2*t)`. The letters ℤ and ℚ print as Z and Q, and tell those rings from matrices.

use super::value::Cells;

/// A run of one kind within a line.
#[derive(Clone, Debug)]
pub(super) enum Span {
    Prose(String),
    Math(String),
    Code(String),
}

/// A line of prose. Made from a string, `$…$` is mathematics and `` `…` `` is code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text(pub(super) Vec<Span>);

impl Text {
    /// Words in which no character is markup. A user's text must come through here.
    pub(crate) fn literal(words: &str) -> Self {
        Self(vec![Span::Prose(words.chars().map(|c| if c.is_control() { ' ' } else { c }).collect())])
    }

    /// This text and then `more`.
    pub(crate) fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

impl From<&str> for Text {
    fn from(mut rest: &str) -> Self {
        let mut spans = Vec::new();
        while let Some(start) = rest.find(['$', '`']) {
            let mark = &rest[start..=start];
            let Some((inside, after)) = rest[start + 1..].split_once(mark) else { break };
            spans.push(Span::Prose(rest[..start].into()));
            spans.push(if mark == "$" { Span::Math(inside.into()) } else { Span::Code(inside.into()) });
            rest = after;
        }
        spans.push(Span::Prose(rest.into()));
        Self(spans)
    }
}

impl From<String> for Text {
    fn from(markup: String) -> Self {
        markup.as_str().into()
    }
}

/// A part of a displayed formula.
pub(super) enum Piece<'a> {
    Math(String),
    Matrix(Box<dyn Cells + 'a>),
}

/// Mathematics and matrices side by side.
#[derive(Default)]
pub(crate) struct Formula<'a>(pub(super) Vec<Piece<'a>>);

impl<'a> Formula<'a> {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn math(mut self, math: impl Into<String>) -> Self {
        self.0.push(Piece::Math(math.into()));
        self
    }

    pub(crate) fn matrix(mut self, cells: impl Cells + 'a) -> Self {
        self.0.push(Piece::Matrix(Box::new(cells)));
        self
    }
}

pub(super) enum Block<'a> {
    /// It opens a part that can be handed out alone, and so a page.
    Title(Text),
    /// The top line of a LaTeX document, wherever the block stands. Other formats leave it out.
    Masthead(Text),
    Heading(Text),
    Subheading(Text),
    Paragraph(Text),
    List(Vec<Text>),
    /// Left and right sides, aligned at `=`.
    Equations(Vec<(String, String)>),
    Formula(Formula<'a>),
    /// The first row is the header.
    Table(Vec<Vec<Text>>),
    /// The lengths of the rows of a Young diagram.
    Young(Vec<usize>),
    /// Labels, each with a rule to write on.
    Blanks(Vec<Text>),
    /// A file that plain text shows in place of the whole document, and other formats leave out.
    Listing(String),
}

/// Blocks in reading order. The first says the answer in one sentence, and names the ring.
#[derive(Default)]
pub(crate) struct Document<'a>(pub(super) Vec<Block<'a>>);

impl<'a> Document<'a> {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn title(&mut self, text: impl Into<Text>) {
        self.0.push(Block::Title(text.into()));
    }

    pub(crate) fn masthead(&mut self, text: impl Into<Text>) {
        self.0.push(Block::Masthead(text.into()));
    }

    pub(crate) fn heading(&mut self, text: impl Into<Text>) {
        self.0.push(Block::Heading(text.into()));
    }

    /// Adds a paragraph.
    pub(crate) fn say(&mut self, text: impl Into<Text>) {
        self.0.push(Block::Paragraph(text.into()));
    }

    /// Adds a sentence to the paragraph at the end, or starts one.
    pub(crate) fn go_on(&mut self, text: impl Into<Text>) {
        match self.0.last_mut() {
            Some(Block::Paragraph(last)) => *last = std::mem::take(last).then(" ").then(text),
            _ => self.say(text),
        }
    }

    pub(crate) fn list<T: Into<Text>>(&mut self, items: impl IntoIterator<Item = T>) {
        self.0.push(Block::List(items.into_iter().map(Into::into).collect()));
    }

    /// Adds `left = right` for each pair, one below the other.
    pub(crate) fn equations(&mut self, sides: impl IntoIterator<Item = (String, String)>) {
        self.0.push(Block::Equations(sides.into_iter().collect()));
    }

    pub(crate) fn formula(&mut self, formula: Formula<'a>) {
        self.0.push(Block::Formula(formula));
    }

    /// Adds `name = matrix`.
    pub(crate) fn matrix(&mut self, name: &str, cells: impl Cells + 'a) {
        self.formula(Formula::new().math(format!("{name} =")).matrix(cells));
    }

    /// Adds a table. Its cells are markup, so a user's text must not be among them.
    pub(crate) fn table(&mut self, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        let header = header.iter().map(|&cell| cell.into()).collect();
        let rows = rows.into_iter().map(|row| row.into_iter().map(Text::from).collect());
        self.0.push(Block::Table([header].into_iter().chain(rows).collect()));
    }

    /// Adds the Young diagram with rows of these lengths.
    pub(crate) fn young(&mut self, lengths: &[usize]) {
        self.0.push(Block::Young(lengths.to_vec()));
    }

    /// Adds a line of labels, each with a rule to write on.
    pub(crate) fn blanks(&mut self, labels: &[&str]) {
        self.0.push(Block::Blanks(labels.iter().map(|&label| label.into()).collect()));
    }

    /// Makes `file` the whole of the plain text, so that it can be read back.
    pub(crate) fn listing(&mut self, file: String) {
        self.0.push(Block::Listing(file));
    }

    pub(crate) fn append(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    /// Appends `more` as part of the last section: its headings become subheadings.
    pub(crate) fn nest(&mut self, more: Self) {
        let demoted = |block| if let Block::Heading(text) = block { Block::Subheading(text) } else { block };
        self.0.extend(more.0.into_iter().map(demoted));
    }
}
