//! When an answer over Q(a, b, …) holds, and what is said of a system that varies in time.

use super::phrases::{count, enumeration};
use super::{Document, Object, Presentation, Value};
use crate::feedback::{Conditions, Exception, Indices, System, Time};
use crate::linalg::Matrix;
use crate::ring::{RationalFunction, RationalFunctions, Ring};
use crate::thresholds::{CONDITION_TERMS, CONDITION_WORK};

/// Conditions that take more characters than this are listed, not run into a sentence.
const LONGEST_CLAUSE: usize = 72;

/// The remark that says when a result holds. Over a ring without parameters it is empty.
#[derive(Default)]
pub(crate) struct Assuming {
    pub conditions: Option<Conditions>,
    structure: Option<Structure>,
}

/// The Kronecker structure that a command found.
pub(crate) struct Structure {
    indices: Indices,
    states: usize,
    inputs: usize,
    /// What the system is if its indices sum to its states.
    property: &'static str,
    /// The name of the time and its kind, if the system varies.
    variation: Option<(String, Time)>,
    /// Only `reduce` has them.
    flat_outputs: Option<Matrix<RationalFunctions>>,
}

impl Assuming {
    pub(crate) fn new(conditions: Conditions, structure: Option<Structure>) -> Self {
        Self { conditions: Some(conditions), structure }
    }
}

impl Presentation for Assuming {
    fn data(&self) -> Object<'_> {
        let Some(conditions) = &self.conditions else { return Object::new() };
        let elements = |polynomials: Vec<RationalFunction>| Value::elements(conditions.ring(), &polynomials);
        let (assuming, critical) = (conditions.assuming(), conditions.critical());
        let kind = if critical.is_some() { "exact" } else { "sufficient" };
        let exception = |exception: &Exception<RationalFunctions>| {
            let place = Object::new().with("at", Value::element(conditions.ring(), &exception.at));
            place.with("indices", Value::counts(&exception.indices)).with("reachable", exception.reachable)
        };
        let varying = self.structure.as_ref().filter(|structure| structure.variation.is_some());
        let has_transform = varying.is_some_and(|structure| structure.flat_outputs.is_some());
        Object::new()
            .with("conditions", if assuming.is_some() { kind } else { "omitted" })
            .with("assuming", assuming.map(elements))
            .with_some("critical", critical.map(elements))
            .with_some("exceptions", conditions.exceptions().map(|all| Value::list(all.iter().map(exception))))
            .and(varying.map(Structure::data).unwrap_or_default())
            .with_some("singular_times", has_transform.then(|| elements(conditions.singular_times())))
    }

    fn document(&self) -> Document<'_> {
        let mut document = Document::new();
        let Some(conditions) = &self.conditions else { return document };
        if let Some(structure) = &self.structure {
            structure.variation(&mut document);
        }
        document.heading("Conditions");
        let Some(assuming) = conditions.assuming() else {
            document.say(format!(
                "The answer is proved for generic values. The conditions under which it holds were left out: they \
                 take a polynomial of more than {CONDITION_TERMS} terms, or more than {} million products of terms. \
                 Give some parameters values with `--set` to see them.",
                CONDITION_WORK / 1_000_000
            ));
            return document;
        };
        let mut wording = Wording { conditions, ring: conditions.ring(), document };
        if let Some(t) = conditions.clock() {
            wording.times(&assuming, t);
        }
        if conditions.clock().is_none() || conditions.ring().arity() > 1 {
            wording.parameters(&conditions.on_parameters(assuming), self.structure.as_ref());
        }
        wording.document
    }
}

impl Structure {
    pub(crate) fn new(
        system: &System<RationalFunctions>,
        indices: Indices,
        flat_outputs: Option<Matrix<RationalFunctions>>,
    ) -> Self {
        let variation = system.varying().map(|name| (name.into(), system.time()));
        let (states, inputs) = (system.states(), system.inputs());
        Self { indices, states, inputs, property: "controllable", variation, flat_outputs }
    }

    /// The same, where the system is the dual of the one that was asked about.
    pub(crate) fn of_dual(self) -> Self {
        Self { property: "observable", ..self }
    }

    /// Each index with its multiplicity, longest first.
    fn sequence(&self) -> impl Iterator<Item = (usize, usize)> {
        self.indices.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }

    fn data(&self) -> Object<'_> {
        let term = |(index, times): (usize, usize)| Object::new().with("index", index).with("multiplicity", times);
        // As lists of elements, so that `verify` compares them.
        let rows =
            |c: &Matrix<RationalFunctions>| Value::list((0..c.rows()).map(|i| Value::elements(c.ring(), c.row(i))));
        Object::new()
            .with("sequence", Value::list(self.sequence().map(term)))
            .with("well_formed", self.indices.len() == self.inputs)
            .with_some("flat_outputs", self.flat_outputs.as_ref().map(rows))
    }

    fn variation(&self, document: &mut Document) {
        let Some((t, time)) = &self.variation else { return };
        document.heading("Time-varying dynamics");
        document.say(match time {
            Time::Continuous => {
                format!("Time ${t}$ is continuous, so in $[B AB …]$ the column after $v$ is $Av - v'$, not $Av$.")
            }
            Time::Discrete => format!(
                "Time ${t}$ is discrete, and $σ$ replaces it by ${t} + 1$. In $[B AB …]$ the first columns are \
                 $σ^-1(B)$, and the one after $v$ is $σ^-1(Av)$."
            ),
        });
        let (rank, inputs) = (self.indices.len(), count(self.inputs, "input"));
        document.say(if rank == self.inputs {
            format!("The dynamics is well formed: $B$ has rank {rank}, with {inputs}.")
        } else {
            format!(
                "The dynamics is not well formed: $B$ has rank {rank}, with {inputs}. The indices are those of the \
                 associated well formed dynamics, which drops the combinations of inputs that move nothing."
            )
        });
        if self.indices.total() < self.states {
            document.say(format!(
                "It is not controllable: its torsion part has dimension {}, and is the block $J$ of the form. The \
                 indices are those of the controllable quotient.",
                self.states - self.indices.total()
            ));
        }
        let terms = Vec::from_iter(self.sequence().map(|(index, times)| format!("{index} with multiplicity {times}")));
        document.say(match rank {
            0 => "The Brunovsky sequence is empty.".into(),
            _ => format!("The Brunovsky sequence is index {}.", terms.join(", index ")),
        });
        if self.flat_outputs.is_none() && rank > 0 {
            document.say("`reduce` gives the flat outputs, and the times at which the transform is singular.");
        }
    }
}

/// Writes sentences about polynomials.
struct Wording<'a> {
    conditions: &'a Conditions,
    ring: &'a RationalFunctions,
    document: Document<'a>,
}

impl Wording<'_> {
    /// A sentence that `lead` starts and the clauses end.
    fn sentence(&mut self, lead: &str, clauses: Vec<String>) {
        self.run_on(lead, enumeration(&clauses), clauses);
    }

    /// The same, where any one of the clauses is meant.
    fn alternatives(&mut self, lead: &str, clauses: Vec<String>) {
        let joined = match &clauses[..] {
            [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
            _ => clauses.concat(),
        };
        self.run_on(lead, joined, clauses);
    }

    fn run_on(&mut self, lead: &str, joined: String, clauses: Vec<String>) {
        if joined.chars().count() <= LONGEST_CLAUSE {
            self.document.say(format!("{lead} {joined}."));
        } else {
            self.document.say(format!("{lead}:"));
            self.document.list(clauses);
        }
    }

    fn inequations(&self, polynomials: &[RationalFunction]) -> Vec<String> {
        let clause = |p: &RationalFunction| match self.conditions.clock().filter(|&t| p.involves(t)) {
            Some(t) => format!("${} ≠ 0$ for some ${}$", self.ring.spell(p), self.ring.variables()[t]),
            None => format!("${} ≠ 0$", self.ring.spell(p)),
        };
        polynomials.iter().map(clause).collect()
    }

    /// `p = 0`, solved for a variable where that needs no division by a symbol.
    fn equation(&self, p: &RationalFunction, variable: usize) -> String {
        match &p.coefficients_in(variable)[0][..] {
            [constant, slope] if slope.to_rational().is_some() => {
                let root = self.ring.divide(&self.ring.neg(constant), slope).expect("the slope is not zero");
                format!("${} = {}$", self.ring.variables()[variable], self.ring.spell(&root))
            }
            _ => format!("${} = 0$", self.ring.spell(p)),
        }
    }

    /// Which values of the parameters keep the answer.
    fn parameters(&mut self, assuming: &[RationalFunction], structure: Option<&Structure>) {
        if assuming.is_empty() {
            self.document.say("This holds for all values of the parameters.");
        } else {
            self.sentence("This holds assuming", self.inequations(assuming));
        }
        let critical = self.conditions.critical();
        if let Some(Structure { indices, states, inputs, property, .. }) = structure {
            let (lead, exactly) = ("Where it is defined, it is", critical.as_deref().filter(|_| *inputs == 1));
            match exactly {
                _ if indices.total() < *states => {
                    self.document.say(format!("No values of the parameters make it {property}."));
                }
                Some([]) => self.document.say(format!("{lead} always {property}.")),
                Some(critical) => self.sentence(&format!("{lead} {property} exactly when"), self.inequations(critical)),
                None => {}
            }
        }
        match self.conditions.exceptions().zip(structure) {
            Some((exceptions, structure)) => self.exceptions(exceptions, structure.property),
            None if critical.is_some() || assuming.is_empty() => {}
            None => self.document.say(
                "These conditions are sufficient, and need not all be necessary. `--set` tries values that break one.",
            ),
        }
    }

    fn exceptions(&mut self, exceptions: &[Exception<RationalFunctions>], property: &str) {
        if exceptions.is_empty() {
            return self.document.say("There is no exceptional value: it has these indices wherever it is defined.");
        }
        self.document.say("The exceptional values, at which it is defined and has other indices, are exactly these:");
        let item = |Exception { at, indices, reachable }: &Exception<RationalFunctions>| {
            let variable = (0..self.ring.arity()).find(|&k| at.involves(k)).unwrap_or_default();
            let chains = if indices.is_empty() { "no indices".into() } else { format!("indices ${indices}$") };
            let verdict = if *reachable { String::new() } else { format!(", not {property}") };
            format!("{}: {chains}{verdict}", self.equation(at, variable))
        };
        let items = Vec::from_iter(exceptions.iter().map(item));
        self.document.list(items);
    }

    /// At which times the answer fails.
    fn times(&mut self, assuming: &[RationalFunction], t: usize) {
        let singular = self.conditions.singular_times();
        let times = Vec::from_iter(assuming.iter().filter(|p| p.involves(t) && !singular.contains(p)).cloned());
        let [singular, times] = [singular, times].map(|all| Vec::from_iter(all.iter().map(|p| self.equation(p, t))));
        if !self.conditions.has_transform() {
            if times.is_empty() {
                self.document.say("The Krylov matrices have their generic ranks at every time.");
            } else {
                self.alternatives(
                    "The Krylov matrices are defined and have their generic ranks, except perhaps where",
                    times,
                );
            }
        } else {
            if singular.is_empty() {
                self.document.say("The transform is singular at no time.");
            } else {
                self.alternatives("The transform is singular where", singular);
            }
            if !times.is_empty() {
                self.alternatives("The system, or the step to a singular time, is not defined where", times);
            }
        }
    }
}
