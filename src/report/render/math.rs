//! Mathematics in the notation of plain text, turned into LaTeX.

use super::greek;

/// Words that LaTeX sets upright by a command of the same name.
const OPERATORS: [&str; 8] = ["det", "gcd", "exp", "sin", "cos", "ker", "dim", "deg"];
/// Other words that name a function.
const FUNCTIONS: [&str; 7] = ["GF", "im", "rank", "diag", "mod", "span", "adj"];

#[rustfmt::skip]
const SIGNS: [(char, &str); 29] = [
    ('ℤ', r"\mathbb{Z}"), ('ℚ', r"\mathbb{Q}"), ('…', r"\dots"), ('⋯', r"\cdots"), ('⊕', r"\oplus"), ('×', r"\times"),
    ('·', r"\cdot"), ('≠', r"\neq"), ('≤', r"\leq"), ('≥', r"\geq"), ('≈', r"\approx"), ('≅', r"\cong"),
    ('≡', r"\equiv"), ('→', r"\to"), ('↦', r"\mapsto"), ('∈', r"\in"), ('∉', r"\notin"), ('⊂', r"\subset"),
    ('∞', r"\infty"), ('∫', r"\int"), ('∑', r"\sum"), ('∏', r"\prod"), ('±', r"\pm"), ('■', r"\blacksquare"),
    ('□', r"\square"), ('ĝ', r"\hat{g}"), ('{', r"\{"), ('}', r"\}"), ('%', r"\%"),
];

/// The signs around which LaTeX sets its own space.
const SPACED: &str = "+-=,<>⊕×·≠≤≥≈≅≡→↦∈∉⊂±";

/// The LaTeX for one character that is not ASCII, if it is a known sign or letter.
pub(super) fn symbol(c: char) -> Option<String> {
    let sign = SIGNS.iter().find(|(known, _)| *known == c).map(|(_, latex)| latex.to_string());
    sign.or_else(|| greek::name_of(c).map(|name| format!("\\{name}")))
}

/// `-K/M1` as `-\frac{K}{M_{1}}` in a display, and as `-K/M_{1}` within a line.
pub(super) fn to_latex(plain: &str, display: bool) -> String {
    let nodes = parse(&mut plain.chars().peekable(), None);
    Typesetter { fractions: display && !plain.contains(['ℤ', 'ℚ']), breaks: !display, gap: THIN }.sequence(&nodes)
}

enum Node {
    Number(String),
    Name(String),
    Sign(char),
    Group(char, Vec<Node>, Option<char>),
}

type Chars<'a> = std::iter::Peekable<std::str::Chars<'a>>;

fn parse(chars: &mut Chars, closing: Option<char>) -> Vec<Node> {
    let run = |first, chars: &mut Chars, part_of: fn(&char) -> bool| -> String {
        [first].into_iter().chain(std::iter::from_fn(|| chars.next_if(part_of))).collect()
    };
    let mut nodes = Vec::new();
    while let Some(c) = chars.next_if(|&c| Some(c) != closing) {
        nodes.push(match c {
            '(' | '[' => Node::Group(c, parse(chars, Some(if c == '(' { ')' } else { ']' })), chars.next()),
            '0'..='9' => Node::Number(run(c, chars, |c| c.is_ascii_digit() || *c == '.')),
            _ if c.is_alphabetic() => {
                Node::Name(run(c, chars, |c| c.is_alphanumeric() || matches!(*c, '_' | '∞' | TILDE | HAT)))
            }
            _ => Node::Sign(c),
        });
    }
    nodes
}

/// Combining accents.
const TILDE: char = '\u{303}';
const HAT: char = '\u{302}';

/// The space between factors, and that between the blocks of `[B AB]`.
const THIN: &str = r"\,";
const WIDE: &str = r"\;\;";

/// Within a line, a long number may be broken after every so many digits.
const UNBROKEN_DIGITS: usize = 10;

#[derive(Clone, Copy)]
struct Typesetter {
    fractions: bool,
    /// Whether a long number may run over several lines.
    breaks: bool,
    /// What a space between two operands stands for.
    gap: &'static str,
}

impl Typesetter {
    /// Terms, and the signs and spaces between them.
    fn sequence(self, nodes: &[Node]) -> String {
        let (mut latex, mut start) = (String::new(), 0);
        for (i, node) in nodes.iter().enumerate() {
            let in_exponent = i > 0 && matches!(nodes[i - 1], Node::Sign('^'));
            if let Node::Sign(c) = node
                && !in_exponent
                && !matches!(*c, '*' | '/' | '^' | '\'' | '_')
            {
                latex += &self.term(&nodes[start..i]);
                let is_operand = |node: Option<&Node>| match node {
                    Some(Node::Sign(c)) => !SPACED.contains(*c),
                    other => other.is_some(),
                };
                let separates = *c == ' ' && is_operand(nodes[..i].last()) && is_operand(nodes.get(i + 1));
                latex += &if separates { self.gap.into() } else { sign(*c) };
                start = i + 1;
            }
        }
        latex + &self.term(&nodes[start..])
    }

    /// Factors, of which the one after the first `/` is a denominator.
    fn term(self, nodes: &[Node]) -> String {
        let slash = nodes.iter().position(|node| matches!(node, Node::Sign('/')));
        let Some(slash) = slash.filter(|&at| self.fractions && at > 0 && at + 1 < nodes.len()) else {
            return self.product(nodes);
        };
        let (above, after) = (&nodes[..slash], &nodes[slash + 1..]);
        let (below, rest) =
            after.split_at(after.iter().position(|node| matches!(node, Node::Sign('*' | '/'))).unwrap_or(after.len()));
        format!(r"\frac{{{}}}{{{}}}{}", self.bare(above), self.bare(below), self.product(rest))
    }

    /// Without the parentheses, if they enclose it all.
    fn bare(self, nodes: &[Node]) -> String {
        match nodes {
            [Node::Group('(', inside, _)] => self.sequence(inside),
            _ => self.product(nodes),
        }
    }

    fn product(self, mut nodes: &[Node]) -> String {
        let small = Self { fractions: false, ..self };
        let (mut latex, mut is_divided) = (String::new(), false);
        while let [node, rest @ ..] = nodes {
            nodes = rest;
            is_divided |= matches!(node, Node::Sign('/'));
            latex += &match (node, rest) {
                (Node::Sign(mark @ ('^' | '_')), [first, ..]) => {
                    let length = if matches!(first, Node::Sign('-')) { rest.len().min(2) } else { 1 };
                    nodes = &rest[length..];
                    format!("{mark}{{{}}}", small.bare(&rest[..length]))
                }
                (Node::Name(name), [Node::Group('(', inside, _), after @ ..]) if name.ends_with('_') => {
                    nodes = after;
                    format!("{}_{{{}}}", word(name.trim_end_matches('_')), small.sequence(inside))
                }
                // Without its dot, 1/2 x would read as 1/(2x).
                (Node::Sign('*'), _) if is_divided || matches!(rest, [Node::Number(_), ..]) => r" \cdot ".into(),
                (Node::Sign('*'), _) => THIN.into(),
                (Node::Sign(c), _) => sign(*c),
                (Node::Number(digits), [Node::Sign('*'), Node::Name(_), ..]) if !is_divided => {
                    nodes = &rest[1..];
                    self.number(digits)
                }
                (Node::Number(digits), _) => self.number(digits),
                (Node::Name(name), _) => subscripted(name),
                (Node::Group(open, inside, close), _) => match (self.within(*open).sequence(inside), close) {
                    (inside, Some(close)) if inside.contains(r"\frac") => format!(r"\left{open}{inside}\right{close}"),
                    (inside, _) => format!("{open}{inside}{}", String::from_iter(close)),
                },
            };
        }
        latex
    }

    fn within(self, bracket: char) -> Self {
        Self { gap: if bracket == '[' { WIDE } else { THIN }, ..self }
    }

    fn number(self, digits: &str) -> String {
        if !self.breaks || digits.len() <= 4 * UNBROKEN_DIGITS {
            return digits.into();
        }
        Vec::from_iter(digits.as_bytes().chunks(UNBROKEN_DIGITS).map(String::from_utf8_lossy)).join(r"\allowbreak ")
    }
}

fn sign(c: char) -> String {
    match (symbol(c), c) {
        (Some(command), _) => command + " ",
        (None, '_' | '#' | '&' | '$') => format!("\\{c}"),
        (None, '\\') => r"\backslash ".into(),
        (None, '^') => r"\wedge ".into(),
        (None, _) => c.into(),
    }
}

/// `M1` and `M_1` as `M_{1}`, and `k_spring` with an upright subscript.
fn subscripted(name: &str) -> String {
    let digits = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (base, subscript) = name.split_once('_').unwrap_or(name.split_at(digits));
    let parts: Vec<_> = subscript.split('_').filter(|part| !part.is_empty()).map(word).collect();
    let base = word(base);
    if parts.is_empty() {
        return base;
    }
    // No letter follows, so a lone command needs no braces.
    let lone = base.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|inside| !inside.contains('{'));
    format!("{}_{{{}}}", lone.unwrap_or(&base), parts.join(","))
}

fn word(word: &str) -> String {
    for (accent, command) in [(TILDE, "tilde"), (HAT, "hat")] {
        if let Some((at, letter)) = word.strip_suffix(accent).and_then(|letters| letters.char_indices().last()) {
            return format!("{}\\{command}{{{}}}", self::word(&word[..at]), self::word(&letter.to_string()));
        }
    }
    if greek::is_name(word) || OPERATORS.contains(&word) {
        format!("{{\\{word}}}")
    } else if FUNCTIONS.contains(&word) || word.chars().filter(char::is_ascii_lowercase).count() > 2 && word.is_ascii()
    {
        format!(r"\mathrm{{{word}}}")
    } else {
        let letter = |c: char| match symbol(c) {
            Some(command) => format!("{{{command}}}"),
            None if c.is_ascii() => c.into(),
            None => format!(r"\text{{{c}}}"),
        };
        word.chars().map(letter).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::to_latex;

    #[test]
    fn displays() {
        for (plain, latex) in [
            ("-K/M1", r"-\frac{K}{M_{1}}"),
            ("(a + b)/(M1*M2^2)", r"\frac{a + b}{M_{1}\,M_{2}^{2}}"),
            ("1/2*x^12 - alpha3", r"\frac{1}{2}\,x^{12} - \alpha_{3}"),
            ("e^(-t/2)*β_1", r"e^{-t/2}\,\beta_{1}"),
            ("a ≠ 0", r"a \neq  0"),
            ("P^-1", "P^{-1}"),
            ("Ag̃_1", r"A\tilde{g}_{1}"),
            ("M_(i+1) = ℤ/5", r"M_{i+1} = {\mathbb{Z}}/5"),
            ("k_spring_2*2", r"k_{\mathrm{spring},2} \cdot 2"),
            ("[B A^2B]", r"[B\;\;A^{2}B]"),
            ("2*x + A_c P", r"2x + A_{c}\,P"),
            ("e^(1/2*t)", r"e^{1/2 \cdot t}"),
            ("W_∞", r"W_{{\infty}}"),
        ] {
            assert_eq!(to_latex(plain, true), latex);
        }
    }
}
