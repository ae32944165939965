//! Which language a script is in.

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

impl Dialect {
    /// Judges by marks that stand outside comments and titles.
    pub fn of(script: &str) -> Self {
        let is_title = |line: &str| line.trim_start().get(..5).is_some_and(|word| word.eq_ignore_ascii_case("title"));
        let code = script.lines().filter(|line| !is_title(line)).filter_map(|line| line.split(['%', '#']).next());
        let lines: Vec<_> = code.map(str::trim).filter(|line| !line.is_empty()).collect();
        let starts_word = |line: &str, at: usize| !line[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let has = |marks: &[&str]| {
            let is_in = |mark: &&str, line: &&str| {
                line.contains(mark) && line.match_indices(mark).any(|(at, _)| starts_word(line, at))
            };
            marks.iter().any(|mark| lines.iter().any(|line| is_in(mark, line)))
        };
        let arrays =
            has(&["array(", "asarray(", "np.eye", "np.zeros", "np.ones", "np.diag", "np.block", "np.identity"]);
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
            _ if has(&["import numpy", "from numpy", "from fractions"]) => Self::NumPy,
            _ if script.lines().any(|line| line.starts_with("% ")) => Self::Matlab,
            _ if braces() || has(&["(*", "IdentityMatrix[", "DiagonalMatrix["]) => Self::Mathematica,
            _ => Self::Matlab,
        }
    }

    pub fn is_python(self) -> bool {
        matches!(self, Self::NumPy | Self::SymPy | Self::MixedPython)
    }
}
