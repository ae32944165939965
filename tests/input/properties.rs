//! Random matrices in every text format, and mutated files. BRUNOVSKY_TEST_EFFORT makes a fuzzer of these.

use brunovsky::ring::{Integers, RationalFunctions, Rationals};
use brunovsky::{BigInt, BigRational, ErrorKind, Result};

use crate::support::{ROOT, Rng, seeds};
use crate::{read, source};

/// A decimal in one of several spellings, and its value.
fn decimal(rng: &mut Rng) -> (String, BigRational) {
    let (digits, shift) = (rng.within(i64::MAX >> 1) >> rng.below(62), rng.within(25) >> rng.below(5));
    let value = BigRational::from(BigInt::from(digits)) * BigRational::from(BigInt::from(10)).pow(shift as i32);
    let places = shift.unsigned_abs() as usize;
    let padded = format!("{:0>width$}", digits.unsigned_abs(), width = places + 1);
    let (whole, decimals) = padded.split_at(padded.len() - places);
    let spelling = match rng.below(3) {
        0 => value.to_string(),
        1 if shift < 0 => format!("{}{whole}.{decimals}", if digits < 0 { "-" } else { "" }),
        _ => format!("{digits}{}{shift}", ["e", "E", ".D", ".e"][rng.below(4)]),
    };
    (spelling, value)
}

#[test]
fn a_random_matrix_comes_back_from_every_text_format() {
    let layouts = [
        [r#"{"matrix": [[""#, r#"", ""#, r#""], [""#, r#""]]}"#],
        [r#"{"matrix": [["#, ",", "],\n[", "]]}"],
        ["M = [", " ", "; ", "];"],
        ["M = [", ", ...\n", "\n", "]"],
        ["M = np.array([[", ", ", "], [", "]])"],
        ["[[", "  ", "]\n [", "]]"],
        ["{{", ", ", "}, {", "}}"],
        [r"\begin{pmatrix}", " & ", r" \\ ", r"\end{pmatrix}"],
        ["", ",", "\n", "\n"],
        ["", "\t", "\r\n", ""],
        ["", ";", "\n", ""],
        ["Title of it\n ", "  ", "\n ", ""],
    ];
    for mut rng in seeds(100) {
        let (rows, columns) = (1 + rng.below(4), 1 + rng.below(4));
        let entries = Vec::from_iter((0..rows * columns).map(|_| decimal(&mut rng)));
        let join = |cell: &dyn Fn(&(String, BigRational)) -> String, across: &str, down: &str| {
            Vec::from_iter(entries.chunks(columns).map(|row| Vec::from_iter(row.iter().map(cell)).join(across)))
                .join(down)
        };
        let expected = join(&|(_, value)| value.to_string(), " ", "; ");
        for [head, across, down, tail] in layouts {
            let text = format!("{head}{}{tail}", join(&|(spelling, _)| spelling.clone(), across, down));
            assert_eq!(read(&text), Ok(expected.clone()), "{text}");
        }
    }
}

/// Texts that between them reach the parts of the parsers that the example files do not.
const TEXTS: [&str; 11] = [
    r#"{"ring": "Q(k)", "title": "\u00e9", "A": [["-k/2", 1e-3], ["(k+1)^2", "3/4"]], "B": [0, 1], "markov": [[[1]]]}"#,
    "ring = Z % c\nn = 3; A = zeros(n); for i = 1:n-1, if i ~= 2, A(i, i+1) = i; else A(end, :) = 1:3; end, end\n\
     [p, q] = size(A); B = reshape(A(:), [], 3)'; s.C = kron(eye(2), [1i k]); D = inv([a 1; 1 b]) * diag(B, 1);",
    "A =\n 1 2\n 3 4\n\nB = blkdiag(repmat(1, 1, 2), fliplr(A(2)))^1; G = tf([1 2], [1 2 3]); markov = {A, A};",
    "import numpy as np\nA = np.eye(3, k=1)[:, 0:]\nfor i in range(2):\n  A[i][-1] += 2**i\nM = A.T\nB = np.block([[A @ M]])",
    "k, m = symbols('k m')\nA = Matrix(2, 2, [k, Rational(1, 2), 0, m]).inv()\nB = diag(1, A[0])",
    r"\dot x = \frac1m\left[\begin{array}{cc} \omega_n^2 & 1{,}5 \\[1ex] \sqrt{4} & k_{1} \end{array}\right]^T x",
    r"Let $\begin{pmatrix}\dot x \\[2pt] \ddot x\end{pmatrix} = \underbrace{\begin{matrix} 0 & \bar a \\ 1 & 2\end{matrix}}_A
      \begin{matrix} x & \dot x\end{matrix}^\top + 2\cdot\begin{matrix} 0 \\ 1\end{matrix} u(t), \text{ and } y_k = [0] u$",
    "import control\ndef f(M, x=1):\n  M[0] = x\nclass P:\n  def g(self):\n    self.A = np.matrix('1 2; 3 4')\n    for r in v:\n      f(r)",
    "syms k\ns = ss([k 1; 0 cos(pi)], [0; 1], [1 0], 0, 1); s.a(1) = det(s.A); [A, B] = ssdata(s); if k, return, end\nA = subs(A, k, 2)",
    "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
    "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n# name: A\n# type: cell\n# rows: 1\n# columns: 1\n\
     # name: <cell-element>\n# type: float complex matrix\n# ndims: 3\n 1 1 1\n (1,2)\n",
];

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>, other: &[u8]) {
    const PIECES: &str =
        "[ ] ( ) { } ' \" \\ ; , : = ^ - / . ... % # & _ 0 1 -1 [] é − ² \n \t \r end 4294967296 1e400 (* \\\\";
    let at = rng.below(bytes.len() + 1);
    let span = at..bytes.len().min(at + rng.below(12));
    match rng.below(8) {
        0 => bytes.truncate(at),
        1 => drop(bytes.drain(span)),
        2 => drop(bytes.splice(span, other.iter().copied().skip(rng.below(other.len())).take(rng.below(40)))),
        3 | 4 if at < bytes.len() => bytes[at] = [0, 1, 2, 0x7f, 0xff, rng.word() as u8][rng.below(6)],
        _ => {
            let pieces = Vec::from_iter(PIECES.split(' '));
            drop(bytes.splice(at..span.end.min(at + rng.below(2)), pieces[rng.below(pieces.len())].bytes()));
        }
    }
}

/// All that a command might ask of a file.
fn exercise(bytes: &[u8]) -> Vec<Result<()>> {
    let source = match source(bytes) {
        Ok(source) => source,
        Err(error) => return vec![Err(error)],
    };
    let mut outcomes = vec![source.system(&Integers).map(drop), source.markov(&Rationals).map(drop)];
    outcomes.push(source.matrix("matrix", &Rationals).map(drop));
    if let Ok(field) = RationalFunctions::new(source.symbols()) {
        outcomes.extend([source.system(&field).map(drop), source.divisors(&["A", "G"], &field).map(drop)]);
    }
    outcomes
}

#[test]
fn a_mutated_file_is_read_or_refused_with_a_place() {
    let mut paths =
        Vec::from_iter(std::fs::read_dir(format!("{ROOT}/examples/files")).unwrap().map(|x| x.unwrap().path()));
    paths.sort();
    let files = Vec::from_iter(paths.iter().map(|path| std::fs::read(path).unwrap()).chain(TEXTS.map(Vec::from)));
    for mut rng in seeds(150) {
        for file in &files {
            let mut bytes = file.clone();
            for _ in 0..=rng.below(3) {
                let other = &files[rng.below(files.len())];
                mutate(&mut rng, &mut bytes, other);
            }
            let shown = || bytes.escape_ascii().to_string();
            let outcomes = std::panic::catch_unwind(|| exercise(&bytes)).unwrap_or_else(|_| panic!("on {}", shown()));
            for error in outcomes.into_iter().filter_map(Result::err) {
                let is_clear = matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit) && error.place().is_some();
                assert!(is_clear, "{error} on {}", shown());
            }
        }
    }
}
