//! The report of `census`.

use num_bigint::BigUint;

use super::classes::big_count;
use super::{pair, spelled};
use crate::feedback::{Indices, Module, System};
use crate::report::phrases::{count, module_math, ring_math};
use crate::report::{Document, Object, Presentation, Status, Value};
use crate::ring::PrincipalRing;
use crate::study::{Census, Counterexample, Criterion, Orbit, Sample};

/// The name of each criterion, and what it says.
pub(crate) const CRITERIA: [(&str, Criterion, &str); 3] = [
    ("free", Criterion::Free, "a reachable pair is Brunovsky exactly when every $M_i$ is free"),
    ("projective", Criterion::Projective, "a reachable pair is Brunovsky exactly when every $M_i$ is projective"),
    ("reachable", Criterion::Reachable, "every reachable pair is Brunovsky"),
];

/// What was asked.
#[derive(Clone, Copy)]
pub(crate) struct Trial {
    pub states: usize,
    pub inputs: usize,
    /// A place in [`CRITERIA`].
    pub criterion: usize,
}

/// The findings of a census or of a sample, whatever the ring.
pub(crate) struct Findings {
    ring: String,
    trial: Trial,
    pairs: u64,
    reachable: u64,
    /// With the formula's value, in a census.
    brunovsky: Vec<(Indices, u64, Option<BigUint>)>,
    counterexamples: Vec<(Pair, &'static str, u64)>,
    source: Source,
}

enum Source {
    Census { orbits: Vec<Row>, reachable_formula: BigUint },
    Sample { seed: u64 },
}

/// A and B.
type Pair = [Vec<Vec<String>>; 2];

struct Row {
    representative: Pair,
    size: u64,
    reachable: bool,
    indices: Option<Indices>,
    /// Each as a sum, and its rank and torsion.
    modules: Vec<(String, usize, Vec<String>)>,
}

fn spelled_pair<R: PrincipalRing>(system: &System<R>) -> Pair {
    [spelled(system.a()), spelled(system.b())]
}

fn counterexamples<R: PrincipalRing>(found: &[Counterexample<R>]) -> Vec<(Pair, &'static str, u64)> {
    found.iter().map(|wrong| (spelled_pair(&wrong.system), wrong.reason, wrong.count)).collect()
}

impl Findings {
    pub(crate) fn of_census<R: PrincipalRing>(ring: &R, trial: Trial, census: &Census<R>) -> Self {
        let module = |module: &Module<R>| {
            (module_math(module), module.rank(), module.torsion().iter().map(|d| ring.spell(d)).collect())
        };
        let row = |orbit: &Orbit<R>| Row {
            representative: spelled_pair(&orbit.representative),
            size: orbit.size,
            reachable: orbit.reachable,
            indices: orbit.indices.clone(),
            modules: orbit.modules.iter().map(module).collect(),
        };
        let (orbits, formulas) = (Vec::from_iter(census.orbits.iter().map(row)), &census.formulas);
        let class = |row: &Row| row.indices.as_ref().map(|k| (k.clone(), row.size, Some(formulas.with_indices(k))));
        Self {
            ring: ring_math(ring),
            trial,
            pairs: orbits.iter().map(|row| row.size).sum(),
            reachable: orbits.iter().filter(|row| row.reachable).map(|row| row.size).sum(),
            brunovsky: orbits.iter().filter_map(class).collect(),
            counterexamples: counterexamples(&census.counterexamples),
            source: Source::Census { orbits, reachable_formula: formulas.reachable() },
        }
    }

    pub(crate) fn of_sample<R: PrincipalRing>(ring: &R, trial: Trial, seed: u64, sample: &Sample<R>) -> Self {
        Self {
            ring: ring_math(ring),
            trial,
            pairs: sample.pairs,
            reachable: sample.reachable,
            brunovsky: sample.brunovsky.iter().map(|(indices, &count)| (indices.clone(), count, None)).collect(),
            counterexamples: counterexamples(&sample.counterexamples),
            source: Source::Sample { seed },
        }
    }

    fn formulas_agree(&self) -> bool {
        let Source::Census { reachable_formula, .. } = &self.source else { return true };
        *reachable_formula == self.reachable.into()
            && self.brunovsky.iter().all(|(_, count, formula)| *formula == Some((*count).into()))
    }

    fn opening(&self) -> String {
        let (states, inputs) = (count(self.trial.states, "state"), count(self.trial.inputs, "input"));
        let wrong: u64 = self.counterexamples.iter().map(|(_, _, count)| count).sum();
        let outcome = if wrong == 0 { "holds for all".into() } else { format!("fails for {wrong} of the") };
        let what = if matches!(self.source, Source::Sample { .. }) { "sampled pairs" } else { "pairs" };
        format!("Over ${}$ the criterion {outcome} {} {what} with {states} and {inputs}.", self.ring, self.pairs)
    }

    fn orbit_tables(&self, orbits: &[Row], reachable_formula: &BigUint, document: &mut Document) {
        let modules = |row: &Row| {
            let each = row.modules.iter().zip(1..).map(|((module, ..), i)| format!("$M_{i} = {module}$"));
            Vec::from_iter(each).join(", ")
        };
        let (reachable, unreachable) = orbits.split_at(orbits.partition_point(|row| row.reachable));
        document.heading("Reachable classes");
        let line = |(at, row): (usize, &Row)| match self.brunovsky.get(at) {
            Some((indices, size, Some(formula))) => {
                vec![format!("Brunovsky ${indices}$"), size.to_string(), formula.to_string(), modules(row)]
            }
            _ => vec!["not Brunovsky".into(), row.size.to_string(), String::new(), modules(row)],
        };
        let total = vec!["all".into(), self.reachable.to_string(), reachable_formula.to_string(), String::new()];
        document
            .table(&["class", "pairs", "formula", "modules"], reachable.iter().enumerate().map(line).chain([total]));
        if !self.formulas_agree() {
            document.say("The counts and the formulas disagree.");
        }
        let mut kinds: Vec<(String, usize, u64)> = Vec::new();
        for row in unreachable {
            let modules = modules(row);
            match kinds.iter_mut().find(|(known, ..)| *known == modules) {
                Some((_, classes, pairs)) => (*classes, *pairs) = (*classes + 1, *pairs + row.size),
                None => kinds.push((modules, 1, row.size)),
            }
        }
        document.heading("Other classes, by their modules");
        let line =
            |(modules, classes, pairs): (String, usize, u64)| vec![classes.to_string(), pairs.to_string(), modules];
        document.table(&["classes", "pairs", "modules"], kinds.into_iter().map(line));
    }
}

fn with_pair<'a>(data: Object<'a>, [a, b]: &'a Pair) -> Object<'a> {
    data.with("A", Value::matrix(a)).with("B", Value::matrix(b))
}

fn orbit_data(row: &Row) -> Object<'_> {
    let module = |((_, rank, torsion), i): (&(String, usize, Vec<String>), usize)| {
        let factors = Value::list(torsion.iter().cloned().map(Value::Element));
        Object::new().with("i", i).with("rank", *rank).with("torsion", factors).with("free", torsion.is_empty())
    };
    let data = Object::new()
        .with("count", row.size)
        .with("reachable", row.reachable)
        .with("brunovsky", row.indices.is_some())
        .with("indices", row.indices.as_ref().map(|indices| Value::counts(indices)))
        .with("modules", Value::list(row.modules.iter().zip(1..).map(module)));
    with_pair(data, &row.representative)
}

impl Presentation for Findings {
    fn data(&self) -> Object<'_> {
        let class = |(indices, count, formula): &(Indices, u64, Option<BigUint>)| {
            let data = Object::new().with("indices", Value::counts(indices)).with("count", *count);
            data.with_some("formula", formula.as_ref().map(big_count))
        };
        let counterexamples = self.counterexamples.iter();
        let counterexamples = counterexamples
            .map(|(pair, reason, count)| with_pair(Object::new(), pair).with("reason", *reason).with("count", *count));
        let data = Object::new()
            .with("n", self.trial.states)
            .with("m", self.trial.inputs)
            .with("criterion", CRITERIA[self.trial.criterion].0)
            .with("pairs", self.pairs)
            .with("reachable", self.reachable)
            .with("reachable_orbits", Value::Null)
            .with("brunovsky", Value::list(self.brunovsky.iter().map(class)))
            .with("counterexamples", Value::list(counterexamples));
        match &self.source {
            Source::Sample { seed } => data.with("seed", *seed),
            Source::Census { orbits, reachable_formula } => data
                .with("reachable_orbits", orbits.iter().filter(|row| row.reachable).count())
                .with("reachable_formula", big_count(reachable_formula))
                .with("formulas_agree", self.formulas_agree())
                .with("orbits", Value::list(orbits.iter().map(orbit_data))),
        }
    }

    fn document(&self) -> Document<'_> {
        let mut document = Document::new();
        document.say(self.opening());
        document.say(format!("The criterion: {}.", CRITERIA[self.trial.criterion].2));
        match &self.source {
            Source::Census { orbits, reachable_formula } => {
                let found = orbits.len();
                document.say(format!("The generators of the feedback group sort the pairs into {found} classes."));
                self.orbit_tables(orbits, reachable_formula, &mut document);
            }
            Source::Sample { seed } => {
                document.say(format!("The pairs are random systems in random disguises, from seed {seed}."));
                let brunovsky: u64 = self.brunovsky.iter().map(|(_, count, _)| count).sum();
                let classes =
                    self.brunovsky.iter().map(|(indices, count, _)| (format!("Brunovsky ${indices}$"), *count));
                let others =
                    [("not Brunovsky", self.reachable - brunovsky), ("not reachable", self.pairs - self.reachable)];
                let rows = classes.chain(others.map(|(kind, count)| (kind.into(), count)));
                document.table(&["kind", "pairs"], rows.map(|(kind, count)| vec![kind, count.to_string()]));
            }
        }
        if !self.counterexamples.is_empty() {
            document.heading("Counterexamples");
        }
        for ([a, b], reason, count) in &self.counterexamples {
            document.say(format!("This pair is one of {count} like it: {reason}."));
            document.formula(pair(["A", "B"], a, b));
        }
        document
    }

    fn status(&self) -> Status {
        if self.counterexamples.is_empty() && self.formulas_agree() { Status::Answered } else { Status::Impossible }
    }
}
