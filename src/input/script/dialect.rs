//! Which language a script is in.

use super::statements::first_word;

/// The languages differ where they look alike: in `[1 -2]`, `A*B`, `2^3^2` and `zeros(3)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// MATLAB, Octave, and plain text as a person writes it.
    Matlab,
    NumPy,
    SymPy,
    /// Python with both arrays and matrices, where `*` between two of them has no one meaning.
    MixedPython,
    Mathematica,
}

/// The parts of a line that are in no string or comment. A quote after a value is a transpose.
fn outside_strings(mut line: &str) -> Vec<&str> {
    let (mut parts, mut from) = (Vec::new(), 0);
    while let Some(at) = line[from..].find(['%', '#', '\'', '"']).map(|at| from + at) {
        let (before, mark, after) = (&line[..at], &line[at..=at], &line[at + 1..]);
        from = at + 1;
        if mark == "%" || mark == "#" {
            line = before;
            break;
        }
        if mark == "\"" || !before.ends_with(|c: char| c.is_alphanumeric() || ")]}.'".contains(c)) {
            parts.push(before);
            (line, from) = (after.split_once(mark).map_or("", |(_, rest)| rest), 0);
        }
    }
    parts.push(line);
    parts
}

/// Whether lines with no import repeat or join lists, as `[0]*n` does, or divide with `//`, and have nothing of MATLAB's.
fn is_bare_python(lines: &[&str]) -> bool {
    let is_operand = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let is_count = |word: &str| word.parse::<usize>().is_ok();
    let (mut open, mut is_python) = (0, false);
    for line in lines {
        // Whether all since the last bracket opened is one entry.
        let mut is_single = false;
        for (at, mark) in line.match_indices(['[', ']', ';', ',', ':', ' ', '/']) {
            let (before, after) = (&line[..at], &line[at + 1..]);
            match mark {
                ";" if open > 0 || after.is_empty() => return false,
                " " if open > 0 && after.starts_with(is_operand) && before.trim_end().ends_with(is_operand) => {
                    return false;
                }
                "/" => {
                    is_python |= before.ends_with(is_operand)
                        && after.strip_prefix('/').is_some_and(|x| x.starts_with(is_operand))
                }
                "[" => {
                    let factor =
                        before.trim_end().strip_suffix('*').and_then(|x| x.rsplit(['=', '[', ',', '+']).next());
                    is_python |= factor.is_some_and(|factor| is_count(factor.trim()));
                    (open, is_single) = (open + 1, true);
                }
                "]" => {
                    let next = |sign| after.trim_start().strip_prefix(sign).map(str::trim_start);
                    let factor = next('*').and_then(|rest| rest.split(|c| !is_operand(c) && c != '/').next());
                    is_python |= factor.is_some_and(|factor| is_count(factor) || is_single);
                    is_python |= next('+').is_some_and(|rest| rest.starts_with('['));
                    (open, is_single) = (open - 1, false);
                }
                "," | ":" => is_single = false,
                _ => {}
            }
        }
    }
    is_python
}

impl Dialect {
    /// Judges by marks that stand outside comments, strings and titles.
    pub fn of(script: &str) -> Self {
        let is_title = |line: &str| line.trim_start().get(..5).is_some_and(|word| word.eq_ignore_ascii_case("title"));
        let pieces = script.lines().filter(|line| !is_title(line)).flat_map(outside_strings);
        let lines: Vec<_> = pieces.map(str::trim).filter(|line| !line.is_empty()).collect();
        let starts_word = |line: &str, at: usize| !line[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let has = |marks: &[&str]| {
            let is_in = |mark: &&str, line: &&str| {
                line.contains(mark) && line.match_indices(mark).any(|(at, _)| starts_word(line, at))
            };
            marks.iter().any(|mark| lines.iter().any(|line| is_in(mark, line)))
        };
        let arrays = has(&["array([", "array((", "np.array(", "numpy.array(", "jnp.array(", "asarray("])
            || has(&["np.eye", "np.zeros", "np.ones", "np.diag", "np.block", "np.identity"])
            || lines.iter().any(|line| line.ends_with("array("));
        let is_python = |line: &&str| match first_word(line) {
            "from" => line.contains(" import "),
            "import" => line.contains(" as ") || !line.contains('.'),
            "def" | "for" | "if" | "while" => line.ends_with(':'),
            _ => false,
        };
        let has_brackets = |line: &&str| line.split('=').skip(1).any(|value| value.trim_start().starts_with('['));
        let matrices = has(&["Matrix(", "ImmutableMatrix(", "np.matrix(", "np.mat(", "matrix([", "numpy.matrix("]);
        let braces = || {
            let mut marks = lines.iter().flat_map(|line| line.bytes()).filter(|byte| !byte.is_ascii_whitespace());
            marks
                .try_fold([0; 2], |[a, b], c| (!matches!([a, b, c], [0 | b'=', b'{', b'{'])).then_some([b, c]))
                .is_none()
        };
        match (arrays, matrices) {
            (true, true) => Self::MixedPython,
            (false, true) => Self::SymPy,
            (true, false) => Self::NumPy,
            _ if has(&["import sympy", "from sympy"]) => Self::SymPy,
            _ if has(&["import numpy"]) || lines.iter().any(is_python) => Self::NumPy,
            _ if script.lines().any(|line| line.starts_with("% ")) => Self::Matlab,
            _ if lines.iter().any(has_brackets) && is_bare_python(&lines) => Self::NumPy,
            _ if lines.iter().any(has_brackets) => Self::Matlab,
            _ if braces() || has(&["(*", "IdentityMatrix[", "DiagonalMatrix["]) => Self::Mathematica,
            _ => Self::Matlab,
        }
    }

    pub fn is_python(self) -> bool {
        matches!(self, Self::NumPy | Self::SymPy | Self::MixedPython)
    }
}
