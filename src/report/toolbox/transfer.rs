//! The report of `transfer`.

use super::realize::Origin;
use super::{time_name, tuple};
use crate::control::{Hankel, TransferFunctions};
use crate::feedback::Time;
use crate::linalg::Matrix;
use crate::report::phrases::ring_math;
use crate::report::{Cells, Document, Object, Presentation, Status, Value};
use crate::ring::{Field, Ring};

/// A transfer matrix, and what its Markov parameters show.
pub(crate) struct Transferred<F: Field> {
    pub g: Matrix<TransferFunctions<F>>,
    pub hankel: Option<Hankel<F>>,
    /// Whether the Hankel matrix was left out for its size.
    pub is_long: bool,
    pub time: Time,
    pub origin: Origin,
}

/// The Hankel matrix of parameters that are each spelled once.
struct Blocks {
    shape: (usize, usize),
    parameters: Vec<Vec<String>>,
}

impl Blocks {
    fn new<F: Field>(shape: (usize, usize), markov: &[Matrix<F>]) -> Self {
        let spell = |h: &Matrix<F>| h.entries().iter().map(|entry| h.ring().spell(entry)).collect();
        Self { shape, parameters: markov.iter().map(spell).collect() }
    }
}

impl Cells for Blocks {
    fn shape(&self) -> (usize, usize) {
        (self.shape.0 * (self.parameters.len() / 2), self.shape.1 * (self.parameters.len() / 2))
    }

    fn spell_into(&self, i: usize, j: usize, out: &mut Vec<u8>) {
        let (p, m) = self.shape;
        out.extend_from_slice(self.parameters[i / p + j / m][i % p * m + j % m].as_bytes());
    }
}

impl<F: Field> Transferred<F> {
    fn field(&self) -> &F {
        self.g.ring().polynomials().field()
    }

    fn markov<'a>(&self, hankel: &'a Hankel<F>, document: &mut Document<'a>) {
        let (field, s, terms) = (self.field(), self.g.ring().polynomials().variable(), hankel.markov.len());
        document.heading("Markov parameters");
        document.say(format!("$H_k = C*A^(k-1)*B$ is the coefficient of $1/{s}^k$. The first {terms} are:"));
        if self.g.shape() == (1, 1) {
            document.equations([("(H_k)".into(), tuple(hankel.markov.iter().map(|h| field.spell(&h[(0, 0)]))))]);
        } else {
            hankel.markov.iter().zip(1..).for_each(|(h, k)| document.matrix(&format!("H_{k}"), h));
        }
        document.heading("Hankel matrix");
        document.matrix("H", Blocks::new(self.g.shape(), &hankel.markov));
        let is_whole = hankel.rank == hankel.order;
        let meaning =
            if is_whole { ", which is".into() } else { format!(". With more blocks it is {},", hankel.order) };
        document.say(format!("Its rank is {}{meaning} the order of a minimal realization.", hankel.rank));
    }
}

impl<F: Field> Presentation for Transferred<F> {
    fn data(&self) -> Object<'_> {
        let data =
            Object::new().with("time", time_name(self.time)).with("variable", self.g.ring().polynomials().variable());
        let data = data.with("G", &self.g).and(self.origin.data());
        let Some(hankel) = &self.hankel else { return data };
        data.with("markov", Value::list(&hankel.markov))
            .with("hankel", Value::matrix(Blocks::new(self.g.shape(), &hankel.markov)))
            .with("hankel_rank", hankel.rank)
            .with("order", hankel.order)
            .with_some("resultant", hankel.resultant.as_ref().map(|x| Value::element(self.field(), x)))
            .with_some("signature", hankel.signature.map(|signature| Value::Count(signature.to_string())))
    }

    fn document(&self) -> Document<'_> {
        let (functions, mut document) = (self.g.ring(), Document::new());
        let (s, ring) = (functions.polynomials().variable(), ring_math(self.field()));
        document.say(format!("Over ${ring}$, $G({s}) = C*({s}*I - A)^-1*B + D$ is, in lowest terms:"));
        let (p, m) = self.g.shape();
        let name =
            |i: usize, j: usize| if (p, m) == (1, 1) { format!("G({s})") } else { format!("G_({},{})", i + 1, j + 1) };
        document.equations((0..p * m).map(|k| (name(k / m, k % m), functions.spell(&self.g.entries()[k]))));
        if let Some(remark) = self.origin.remark() {
            document.say(format!("This is that of a realization of the least order. {remark}"));
        }
        if self.is_long {
            document.say("The Markov parameters are long. `--blocks N` asks for 2N of them, and for what they show.");
        }
        let Some(hankel) = &self.hankel else { return document };
        if !hankel.markov.is_empty() {
            self.markov(hankel, &mut document);
        }
        if let Some(resultant) = &hankel.resultant {
            let verdict = if self.field().is_zero(resultant) { "a factor cancels" } else { "nothing cancels" };
            let resultant = self.field().spell(resultant);
            document.say(format!(
                "The resultant of $det({s}*I - A)$ and $C*adj({s}*I - A)*B$ is ${resultant}$, so {verdict}."
            ));
        }
        if let Some(signature) = hankel.signature {
            document
                .say(format!("The signature of the Hankel form, which is the Cauchy index of $G$, is ${signature}$."));
        }
        document
    }

    fn status(&self) -> Status {
        self.origin.status()
    }
}
