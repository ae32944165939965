//! The report of `prove`: each claim as JSON, or as a step of an argument.

mod construction;
mod levels;

use super::{pair, spelled};
use crate::feedback::{Indices, Time};
use crate::linalg::Matrix;
use crate::report::phrases::{count, enumeration, ring_math};
use crate::report::{Cells, Document, Object, Presentation, Value};
use crate::ring::{PrincipalRing, Ring};
use crate::study::proof::{LARGEST, Part};
use crate::study::{Claim, Minor, Proof, Verdict};
use levels::SpelledMinor;

/// A ring with a longer name is called R in a module.
const LONGEST_NAME: usize = 8;

/// How a saved proof names each verdict.
fn verdict_name(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Brunovsky(_) => "brunovsky",
        Verdict::NotBrunovsky => "not brunovsky",
        Verdict::NotReachable => "not reachable",
    }
}

impl<R: PrincipalRing> Presentation for Proof<R> {
    fn data(&self) -> Object<'_> {
        let (system, ring) = (self.system(), self.system().ring());
        let indices =
            if let Verdict::Brunovsky(indices) = self.verdict() { Some(Value::counts(indices)) } else { None };
        Object::new()
            .with("verdict", verdict_name(self.verdict()))
            .with("indices", indices)
            .with("A", system.a())
            .with("B", system.b())
            .with("claims", Value::list(self.claims().iter().map(|claim| claim_data(ring, claim))))
    }

    fn document(&self) -> Document<'_> {
        let (mut document, writer) = (Document::new(), Writer::of(self));
        let (states, inputs) = self.system().b().shape();
        document.say(theorem(self));
        document.masthead(format!("Feedback over ${}$: a proof", writer.ring));
        document.say(format!("The system has {} and {}:", count(states, "state"), count(inputs, "input")));
        document.formula(pair(["A", "B"], self.system().a(), self.system().b()));
        document.heading("Method");
        document.append(method(&writer.ring, writer.varying.as_ref().map(|(name, time)| (name.as_str(), *time))));
        if writer.varying.is_none() && writer.ring.starts_with("ℚ(") {
            document.say(
                "The symbols are indeterminates. The proof holds as well at any values of them at which no \
                 denominator, and no determinant that it shows, is zero.",
            );
        }
        if let Some(remark) = namesakes(self.system().ring()) {
            document.say(remark);
        }
        document.append(steps(self));
        document
    }

    fn stands_alone(&self) -> bool {
        true
    }
}

fn claim_data<'a, R: PrincipalRing>(ring: &R, claim: &'a Claim<R>) -> Object<'a> {
    let from_one = |places: &[usize]| Value::list(places.iter().map(|place| place + 1));
    let minor = |Minor { rows, columns, value, coefficient }: &Minor<R::Element>| {
        let place = Object::new().with("rows", from_one(rows)).with("columns", from_one(columns));
        place.with("value", Value::element(ring, value)).with("coefficient", Value::element(ring, coefficient))
    };
    let (name, parts) = claim.parts();
    parts.into_iter().fold(Object::new().with("claim", name), |data, (key, part)| {
        let value = match part {
            Part::Count(count) => count.into(),
            Part::Element(element) => Value::element(ring, element),
            Part::Elements(elements) => Value::elements(ring, elements),
            Part::Matrix(matrix) => matrix.into(),
            Part::Minors(minors) => Value::list(minors.iter().map(minor)),
        };
        data.with(key, value)
    })
}

/// What the proof proves, in one sentence.
fn theorem<R: PrincipalRing>(proof: &Proof<R>) -> String {
    let ring = ring_math(proof.system().ring());
    let verdict = match proof.verdict() {
        Verdict::Brunovsky(indices) => format!("reachable and Brunovsky, with indices ${indices}$"),
        Verdict::NotBrunovsky => "reachable but not Brunovsky".into(),
        Verdict::NotReachable => "not reachable, and so not Brunovsky".into(),
    };
    format!("Over ${ring}$ the system is {verdict}.")
}

/// A warning, if the ring has symbols that look like the proof's own.
fn namesakes<R: Ring>(ring: &R) -> Option<String> {
    let numbered = (1..=LARGEST)
        .flat_map(|i| ["M", "N", "G", "b"].map(|letter| [format!("{letter}{i}"), format!("{letter}_{i}")]));
    let names =
        ["A", "B", "E", "K", "L", "P", "Q", "R", "S", "T", "V"].map(String::from).into_iter().chain(numbered.flatten());
    let taken = Vec::from_iter(names.filter(|name| ring.symbol(name).is_some()).map(|name| format!("${name}$")));
    let meaning = if taken.len() == 1 { "is the ring's symbol" } else { "are the ring's symbols" };
    (!taken.is_empty()).then(|| format!("Within an entry or a coefficient, {} {meaning}.", enumeration(&taken)))
}

/// The notation, and the facts that every proof rests on. `varying` is the time of a system that varies.
pub(super) fn method(ring: &str, varying: Option<(&str, Time)>) -> Document<'static> {
    let mut document = Document::new();
    let krylov = match varying {
        None => "[B AB … A^(i-1)B]",
        Some((t, Time::Continuous)) => {
            document.say(format!(
                "The coefficients vary with ${t}$, so the operator $L v = A v - v'$ takes the place of $A$. It acts \
                 on a vector together with its coefficient."
            ));
            "[B LB … L^(i-1)B]"
        }
        Some((t, Time::Discrete)) => {
            document.say(format!(
                "The coefficients vary with ${t}$. With $σ$ the shift from ${t}$ to ${t} + 1$, the operator \
                 $L v = σ^-1(A v)$ takes the place of $A$, and $E = σ^-1(B)$ that of $B$. The operator acts on a \
                 vector together with its coefficient."
            ));
            "[E LE … L^(i-1)E]"
        }
    };
    document.say(format!(
        "Write $R$ for ${ring}$, and $n$ for the number of states. Let $N_i$ be the span of the columns of $G_i = {krylov}$, and $M_i = R^n/N_i$. \
         Let $U_k(G_i)$ be the ideal generated by the minors of order $k$ of $G_i$. Each of these ideals \
         contains the next, so those before an $R$ are $R$, and those after a $0$ are $0$. We use three facts, from \
         Hermida-Alonso, Pérez and Sánchez-Giralda{}:",
        if varying.is_some() { ", which hold for this operator too" } else { "" },
    ));
    document.list([
        "The system is reachable exactly when some $M_i$ is $0$.",
        "$M_i$ is free of rank $n - r$ exactly when $U_r(G_i) = R$ and $U_(r+1)(G_i) = 0$.",
        "Feedback does not change the $M_i$, and those of a Brunovsky pair are free.",
    ]);
    document
}

/// The argument itself, with a heading for each step.
pub(super) fn steps<R: PrincipalRing>(proof: &Proof<R>) -> Document<'static> {
    let (ring, mut writer) = (proof.system().ring(), Writer::of(proof));
    let minor = |minor: &Minor<R::Element>| SpelledMinor {
        rows: minor.rows.clone(),
        columns: minor.columns.clone(),
        value: ring.spell(&minor.value),
        coefficient: ring.spell(&minor.coefficient),
    };
    for claim in proof.claims() {
        match claim {
            Claim::Krylov { i, matrix } => writer.krylov(*i, matrix),
            Claim::Ideal { order, generator, minors, .. } => {
                writer.ideal(*order, &ring.spell(generator), &Vec::from_iter(minors.iter().map(minor)));
            }
            Claim::Factorization { left, right, .. } => writer.factorization(left, right),
            Claim::Presentation { s, determinant, reduced, v, .. } => {
                let is_needed = *s != Matrix::identity(ring, s.rows());
                writer.presentation(is_needed.then(|| (s as _, ring.spell(determinant))), reduced, v);
            }
            Claim::Module { module, .. } => {
                let torsion = Vec::from_iter(module.torsion().iter().map(|d| ring.spell(d)));
                let name = if writer.ring.chars().count() > LONGEST_NAME { "R" } else { &writer.ring };
                writer.module(module.spell(name), module.rank(), &torsion);
            }
            Claim::Stall { next, combination, .. } => writer.stall(next, combination),
            Claim::Generators { lambda, chains, determinant } => {
                writer.generators(lambda, chains, &ring.spell(determinant));
            }
            Claim::Expansions { powers, alpha } => writer.expansions(powers, alpha, &-alpha),
            Claim::Correction { chains } => writer.correction(chains),
            Claim::Relations { powers, gamma } => writer.relations(powers, gamma, &-gamma),
            Claim::Basis { t, p } => writer.basis(t, p),
            Claim::Inputs { q, determinant } => writer.inputs(q, &ring.spell(determinant)),
            Claim::Feedback { gamma, k } => writer.feedback(gamma, k),
            Claim::Identities { state, a, b } => writer.identities(state, a, b),
        }
    }
    if *proof.verdict() == Verdict::NotBrunovsky {
        writer.not_brunovsky();
    }
    writer.document
}

type Grid = Vec<Vec<String>>;

/// Puts claims into words, whatever their ring. It remembers what later steps refer to.
#[derive(Default)]
struct Writer {
    document: Document<'static>,
    ring: String,
    is_field: bool,
    varying: Option<(String, Time)>,
    indices: Indices,
    /// The latest G_i, and its i.
    krylov: (usize, Grid),
    /// The V of the latest presentation, and the name of the matrix that it multiplies.
    combinations: (Grid, String),
    /// The modules so far.
    modules: Vec<String>,
    /// The ranks of the N_i so far.
    ranks: Vec<usize>,
    /// The first i for which M_i is not free, and the ideal that shows it.
    obstruction: Option<(usize, String)>,
    /// The negatives of the latest coefficients, α or γ.
    negated: Grid,
    /// Whether some g̃ is not its ĝ.
    is_corrected: bool,
}

impl Writer {
    fn of<R: PrincipalRing>(proof: &Proof<R>) -> Self {
        let system = proof.system();
        let indices =
            if let Verdict::Brunovsky(indices) = proof.verdict() { indices.clone() } else { Indices::default() };
        let varying = system.varying().map(|name| (name.into(), system.time()));
        Self { ring: ring_math(system.ring()), is_field: R::IS_FIELD, varying, indices, ..Self::default() }
    }

    fn time(&self) -> Option<Time> {
        self.varying.as_ref().map(|(_, time)| *time)
    }

    /// What stands for B in the first block of columns.
    fn first_block(&self) -> &'static str {
        if self.time() == Some(Time::Discrete) { "E" } else { "B" }
    }

    /// `x`, `Ax`, `A^2x`, with the system's own operator.
    fn power(&self, exponent: usize, operand: &str) -> String {
        let operator = if self.varying.is_some() { "L" } else { "A" };
        match exponent {
            0 => operand.into(),
            1 => format!("{operator}{operand}"),
            _ => format!("{operator}^{exponent}{operand}"),
        }
    }

    fn matrix(&mut self, name: &str, cells: &dyn Cells) {
        self.document.matrix(name, spelled(cells));
    }
}
