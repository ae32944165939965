//! The report of `controllability`.

use num_rational::BigRational;

use super::{time_name, tuple};
use crate::control::algebra::{frequency_ring, is_finite};
use crate::control::{Controllability, UncontrollableMode};
use crate::feedback::{System, Time};
use crate::linalg::Matrix;
use crate::report::phrases::{krylov_math, ring_math};
use crate::report::{Document, Object, Presentation, Value};
use crate::ring::spelling::linear_combination;
use crate::ring::{Field, Polynomials, Rationals, Ring};

/// The words and keys that differ between a question and its dual.
struct Words {
    able: &'static str,
    unable: &'static str,
    stabilizable: &'static str,
    port: &'static str,
    polynomial_key: &'static str,
    vector_key: &'static str,
}

const PRIMAL: Words = Words {
    able: "controllable",
    unable: "uncontrollable",
    stabilizable: "stabilizable",
    port: "input",
    polynomial_key: "uncontrollable_polynomial",
    vector_key: "left_null_vector",
};

const DUAL: Words = Words {
    able: "observable",
    unable: "unobservable",
    stabilizable: "detectable",
    port: "output",
    polynomial_key: "unobservable_polynomial",
    vector_key: "right_null_vector",
};

/// The tests of a system, or of its dual with the matrices turned back.
pub(crate) struct Test<F: Field> {
    found: Controllability<F>,
    kalman: Option<Matrix<F>>,
    gram: Option<BigRational>,
    polynomials: Polynomials<F>,
    time: Time,
    dual: bool,
}

impl<F: Field> Test<F> {
    pub(crate) fn new(
        system: &System<F>,
        found: Controllability<F>,
        kalman: Option<Matrix<F>>,
        gram: Option<BigRational>,
        dual: bool,
    ) -> Self {
        let kalman = kalman.map(|matrix| if dual { matrix.transpose() } else { matrix });
        Self {
            found,
            kalman,
            gram,
            polynomials: frequency_ring(system.ring(), system.time()),
            time: system.time(),
            dual,
        }
    }

    fn words(&self) -> &'static Words {
        if self.dual { &DUAL } else { &PRIMAL }
    }

    /// The basis of the subspace: columns, or for the dual rows.
    fn subspace(&self) -> Matrix<F> {
        if self.dual { self.found.subspace.transpose() } else { self.found.subspace.clone() }
    }

    /// The terms of the relation that ends chain j: the power, the input and the coefficient.
    fn relation(&self, j: usize) -> impl Iterator<Item = (usize, usize, String)> {
        let field = self.polynomials.field();
        let terms = self.found.kept().into_iter().zip(self.found.relations.column(j));
        terms.filter(|(_, x)| !field.is_zero(x)).map(|((power, input), x)| (power, input, field.spell(&x)))
    }

    fn root(&self, mode: &UncontrollableMode<F>) -> Option<String> {
        let field = self.polynomials.field();
        (mode.factor.degree() == Some(1)).then(|| field.spell(&field.neg(&mode.factor.coefficients()[0])))
    }

    fn pbh<'a>(&'a self, document: &mut Document<'a>) {
        let (ring, Words { able, unable, .. }) = (&self.polynomials, self.words());
        let s = ring.variable();
        let pencil = if self.dual { format!("[A - {s}*I; C]") } else { format!("[A - {s}*I, B]") };
        document.heading("PBH test");
        if self.found.is_controllable() {
            return document.say(format!("${pencil}$ has full rank at every ${s}$, so each mode is {able}."));
        }
        let polynomial = ring.spell(&self.found.uncontrollable_polynomial);
        let identity = if self.dual { format!("{pencil} w = 0") } else { format!("w {pencil} = 0") };
        document.say(format!(
            "The {unable} polynomial is ${polynomial}$. At each of its roots there is a $w ≠ 0$ with ${identity}$:"
        ));
        let item = |mode: &UncontrollableMode<F>| {
            let place =
                self.root(mode).map_or_else(|| format!("{} = 0", ring.spell(&mode.factor)), |x| format!("{s} = {x}"));
            let stability = mode.stable.map_or("", |stable| if stable { ", stable" } else { ", not stable" });
            let vector = tuple(mode.left_null_vector.iter().map(|entry| ring.spell(entry)));
            format!("${place}$, with multiplicity {}{stability}: $w = {vector}$", mode.multiplicity)
        };
        document.list(self.found.modes.iter().map(item));
    }
}

/// `A^k b_j`, or for the dual `c_j A^k`.
fn vector(power: usize, input: usize, dual: bool) -> String {
    let (j, matrix) = (input + 1, if power == 1 { "A".into() } else { format!("A^{power}") });
    match (power, dual) {
        (0, _) => format!("{}_{j}", if dual { "c" } else { "b" }),
        (_, false) => format!("{matrix}*b_{j}"),
        (_, true) => format!("c_{j}*{matrix}"),
    }
}

/// The crate, with a mark on each vector that is kept.
fn diagram(document: &mut Document, lengths: &[usize], dual: bool) {
    let header = Vec::from_iter((0..lengths.len()).map(|j| format!("${}$", vector(0, j, dual))));
    let mark = |power, &length: &usize| match power {
        _ if power < length => "$■$".into(),
        _ if power == length => "$□$".into(),
        _ => String::new(),
    };
    let row =
        |power| [format!("$A^{power}$")].into_iter().chain(lengths.iter().map(|length| mark(power, length))).collect();
    let rows = (0..=lengths.iter().copied().max().unwrap_or(0)).map(row);
    let totals = ["length".into()].into_iter().chain(lengths.iter().map(usize::to_string)).collect();
    document.table(&Vec::from_iter([""].into_iter().chain(header.iter().map(String::as_str))), rows.chain([totals]));
}

impl<F: Field> Presentation for Test<F> {
    fn data(&self) -> Object<'_> {
        let (found, ring, words) = (&self.found, &self.polynomials, self.words());
        let term = |(power, input, coefficient): (usize, usize, String)| {
            Object::new()
                .with("power", power)
                .with(words.port, input + 1)
                .with("coefficient", Value::Element(coefficient))
        };
        let chain = |(j, &length): (usize, &usize)| {
            let relation = Value::list(self.relation(j).map(term));
            Object::new().with(words.port, j + 1).with("length", length).with("relation", relation)
        };
        let mode = |mode: &UncontrollableMode<F>| {
            Object::new()
                .with("factor", Value::element(ring, &mode.factor))
                .with("multiplicity", mode.multiplicity)
                .with("root", self.root(mode).map(Value::Element))
                .with("stable", mode.stable)
                .with(words.vector_key, Value::elements(ring, &mode.left_null_vector))
        };
        Object::new()
            .with("n", found.subspace.rows())
            .with(words.able, found.is_controllable())
            .with("rank", found.rank())
            .with(words.stabilizable, found.stabilizable)
            .with_some("kalman_matrix", self.kalman.as_ref())
            .with("chains", Value::list(found.chain_lengths.iter().enumerate().map(chain)))
            .with("subspace", Value::matrix(self.subspace()))
            .with_some("gram_determinant", self.gram.as_ref().map(|gram| Value::element(&Rationals, gram)))
            .with(words.polynomial_key, Value::element(ring, &found.uncontrollable_polynomial))
            .with("modes", Value::list(found.modes.iter().map(mode)))
    }

    fn document(&self) -> Document<'_> {
        let (found, field, Words { able, stabilizable, port, .. }) =
            (&self.found, self.polynomials.field(), self.words());
        let (n, rank, ring, mut document) = (found.subspace.rows(), found.rank(), ring_math(field), Document::new());
        let (time, name) = (time_name(self.time), if self.dual { "Q_o" } else { "Q_c" });
        document.say(match (found.is_controllable(), found.stabilizable) {
            (true, _) => format!("The system is {able} over ${ring}$: its Kalman matrix has the full rank {n}."),
            (false, verdict) => {
                let stability = match verdict {
                    Some(true) => format!(" It is {stabilizable} in {time} time."),
                    Some(false) => format!(" It is not {stabilizable} in {time} time."),
                    None if is_finite(field) => String::new(),
                    None => {
                        format!(" Whether it is {stabilizable} is left open, as its modes depend on the parameters.")
                    }
                };
                format!(
                    "The system is not {able} over ${ring}$: its Kalman matrix has rank {rank}, not {n}.{stability}"
                )
            }
        });
        if let Some(kalman) = self.kalman.as_ref().filter(|_| n > 0) {
            document.heading("Kalman matrix");
            let blocks = if self.dual {
                "$C$, $CA$, $CA^2$, … one above another".into()
            } else {
                format!("${}$", krylov_math(n))
            };
            document.say(format!("${name}$ is {blocks}."));
            document.matrix(name, kalman);
        }
        if let Some(gram) = &self.gram {
            let product = if self.dual { "Q_o^T*Q_o" } else { "Q_c*Q_c^T" };
            document.say(format!("The Gram determinant is $det({product}) = {}$.", Rationals.spell(gram)));
        }
        document.heading("Crate");
        document.say(format!(
            "Row by row, a vector is kept ($■$) unless it depends on those before it. The first that does ($□$) ends \
             the chain of its {port}."
        ));
        diagram(&mut document, &found.chain_lengths, self.dual);
        let relation = |(j, &length): (usize, &usize)| {
            let terms = self.relation(j).map(|(power, input, x)| (x, vector(power, input, self.dual)));
            (vector(length, j, self.dual), linear_combination(terms))
        };
        document.equations(found.chain_lengths.iter().enumerate().map(relation));
        document.heading(if self.dual { "Observable forms" } else { "Controllable subspace" });
        match (found.is_controllable(), self.dual) {
            (true, false) => document.say("It is the whole state space."),
            (true, true) => document.say("The outputs determine every linear form in the state."),
            (false, false) => document.say("The columns of $V$ are a basis."),
            (false, true) => {
                document.say("The outputs determine $Vx$, and the kernel of $V$ is the unobservable subspace.")
            }
        }
        if !found.is_controllable() {
            document.matrix("V", self.subspace());
        }
        self.pbh(&mut document);
        document
    }
}
