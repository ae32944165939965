//! The report of `steer`.

use super::{approximately, decimals, tuple, typeset};
use crate::control::algebra::{decimal, free_name};
use crate::control::{LeastEnergy, Sequence, Witness};
use crate::report::phrases::{count, linear_form, numbered_name, ring_math};
use crate::report::{Cells, Document, Object, Presentation, Status, Value};
use crate::ring::polynomials::Over;
use crate::ring::{Polynomials, RationalFunctions, Ring};
use crate::route::as_known;

/// An input that makes a transfer, or why there is none.
pub(crate) enum Course<R: Ring> {
    Sequence { run: Sequence<R>, is_least: bool },
    Polynomials { inputs: Vec<Over<R>>, states: Vec<Over<R>> },
    LeastEnergy(Box<LeastEnergy>),
    Unreachable(Witness<R>),
}

/// A transfer that was asked for, and the answer.
pub(crate) struct Steered<R: Ring> {
    pub ring: R,
    /// The start and the target.
    pub ends: [Vec<R::Element>; 2],
    /// The duration, spelled.
    pub time: String,
    pub is_discrete: bool,
    pub course: Course<R>,
}

impl<R: Ring> Steered<R> {
    fn polynomials(&self) -> Polynomials<R> {
        Polynomials::over(self.ring.clone(), &free_name(&self.ring, &["t", "tau"]))
    }

    fn energy(&self, run: &Sequence<R>) -> String {
        self.ring.spell(&self.ring.dot(&mut run.inputs.entries().iter().map(|u| (u, u))))
    }

    fn witness_data<'a>(&self, witness: &'a Witness<R>) -> Object<'a> {
        let element = |x| Value::element(&self.ring, x);
        match witness {
            Witness::Form { row, modulus, forced, wanted } => Object::new()
                .with("row", Value::elements(&self.ring, row.entries()))
                .with("modulus", element(modulus))
                .with("forced", element(forced))
                .with("wanted", element(wanted)),
            Witness::Transcendental { rows, dynamics } => Object::new().with("W", rows).with("J", dynamics),
        }
    }

    fn witness<'a>(&self, witness: &'a Witness<R>, document: &mut Document<'a>) {
        match witness {
            Witness::Form { row, modulus, forced, wanted } => {
                let [modulus, forced, wanted] = [modulus, forced, wanted].map(|x| self.ring.spell(x));
                let end = match (modulus.as_str(), forced.as_str()) {
                    ("0", _) => format!("${forced}$"),
                    (_, "0") => format!("a multiple of ${modulus}$"),
                    _ => format!("${forced}$ plus a multiple of ${modulus}$"),
                };
                let form = linear_form(row, 0, &numbered_name(&self.ring, ("x", "states"), row.columns(), document));
                document.say(format!(
                    "The witness is ${form}$. Whatever the input, it ends at {end}, and at the target it is ${wanted}$."
                ));
            }
            Witness::Transcendental { rows, dynamics } => {
                document.say(
                    "The witness is $w = Wx$. Since $WB = 0$ and $WA = JW$, it follows $w' = Jw$ whatever the input. No \
                     power of $J$ annihilates $w(0)$, so by the theorem of Lindemann and Weierstrass $w(T) = e^(JT)*w(0)$ \
                     has a transcendental entry, and the target has none.",
                );
                if as_known::<RationalFunctions>(&self.ring).is_some() {
                    document.say("That takes the parameters to be algebraic numbers, such as fractions.");
                }
                document.matrix("W", rows);
                document.matrix("J", dynamics);
            }
        }
    }
}

fn table(document: &mut Document, inputs: &dyn Cells, states: &dyn Cells) {
    let row = |cells: &dyn Cells, k: usize| match cells.shape() {
        (rows, _) if k >= rows => String::new(),
        (_, 1) => format!("${}$", cells.spell(k, 0)),
        (_, columns) => format!("${}$", tuple((0..columns).map(|j| cells.spell(k, j)))),
    };
    let rows = (0..states.shape().0).map(|k| vec![k.to_string(), row(inputs, k), row(states, k)]);
    document.table(&["$k$", "$u(k)$", "$x(k)$"], rows);
}

/// Each input as a function of t with decimal coefficients, if there is a closed form.
fn closed_inputs(found: &LeastEnergy, time: &str, written: fn(&str) -> String) -> Option<Vec<String>> {
    let (input, left) = (found.input.as_ref()?, format!("({time} - t)"));
    let coefficient = |x: &_| written(&decimal::spell(x, found.eta.digits));
    Some((0..input.shape().0).map(|j| input.spell_with(j, 0, &left, &coefficient)).collect())
}

fn least_energy(document: &mut Document, found: &LeastEnergy, time: &str) {
    let digits = found.eta.digits;
    let [energy, miss] =
        [(&found.energy, digits), (&found.miss, 2)].map(|(x, digits)| typeset(&decimal::spell(x, digits)));
    document.say(format!("The one of least energy is this, with $T = {time}$ and the Gramian $W$:"));
    document.equations([
        ("u(t)".into(), "B^T*e^(A^T*(T - t))*η".into()),
        ("η".into(), "W(T)^-1*(x(T) - e^(AT)*x(0))".into()),
    ]);
    document.say(format!("Its constants are approximate, to {}.", count(digits, "significant digit")));
    approximately(document, "η", &decimals(&found.eta.entries, digits));
    if let Some(inputs) = closed_inputs(found, time, typeset) {
        document.list(inputs.iter().zip(1..).map(|(input, j)| format!("$u_{j}(t) ≈ {input}$")));
    }
    document.say(format!(
        "Its energy, the integral of $u^T*u$, is about ${energy}$. With $η$ as it is printed, no state misses its target \
         by more than ${miss}$."
    ));
}

impl<R: Ring> Presentation for Steered<R> {
    fn data(&self) -> Object<'_> {
        let data = Object::new()
            .with("from", Value::elements(&self.ring, &self.ends[0]))
            .with("to", Value::elements(&self.ring, &self.ends[1]))
            .with(
                "horizon",
                if self.is_discrete { Value::Count(self.time.clone()) } else { Value::Element(self.time.clone()) },
            )
            .with("reachable", self.status() == Status::Answered);
        match &self.course {
            Course::Sequence { run, is_least } => {
                let energy = is_least.then(|| Value::Element(self.energy(run)));
                data.with("approximate", false)
                    .with("u", &run.inputs)
                    .with("x", &run.states)
                    .with_some("energy", energy)
            }
            Course::Polynomials { inputs, states } => {
                let ring = self.polynomials();
                let data = data.with("approximate", false).with("variable", ring.variable().to_string());
                data.with("u", Value::elements(&ring, inputs)).with("x", Value::elements(&ring, states))
            }
            Course::LeastEnergy(found) => {
                let (digits, inputs) = (found.eta.digits, closed_inputs(found, &self.time, str::to_string));
                let eta = found.eta.entries.entries().iter().map(|x| Value::Element(decimal::spell(x, digits)));
                data.with("approximate", true)
                    .with("digits", digits)
                    .with("eta", Value::list(eta))
                    .with("variable", "t")
                    .with("u", inputs.map(|inputs| Value::list(inputs.into_iter().map(Value::Element))))
                    .with("energy", Value::Element(decimal::spell(&found.energy, digits)))
                    .with("miss", Value::Element(decimal::spell(&found.miss, 2)))
            }
            Course::Unreachable(witness) => data.with("witness", self.witness_data(witness)),
        }
    }

    fn document(&self) -> Document<'_> {
        let [from, to] = self.ends.each_ref().map(|state| tuple(state.iter().map(|x| self.ring.spell(x))));
        let (ring, time, mut document) = (ring_math(&self.ring), &self.time, Document::new());
        let when = match time.parse() {
            Ok(steps) if self.is_discrete => format!("in {}", count(steps, "step")),
            _ => format!("in time ${time}$"),
        };
        let which = if self.status() == Status::Answered { "an" } else { "no" };
        document.say(format!("Over ${ring}$, {which} input takes ${from}$ to ${to}$ {when}."));
        match &self.course {
            Course::Sequence { run, is_least } => {
                table(&mut document, &run.inputs, &run.states);
                if *is_least {
                    document.say(format!(
                        "No other has so little energy: the sum of its squares is ${}$.",
                        self.energy(run)
                    ));
                }
            }
            Course::Polynomials { inputs, states } => {
                let ring = self.polynomials();
                let t = ring.variable();
                let named = |name: &str, functions: &[Over<R>]| {
                    Vec::from_iter(functions.iter().zip(1..).map(|(f, j)| (format!("{name}_{j}({t})"), ring.spell(f))))
                };
                let u = numbered_name(&self.ring, ("u", "inputs"), inputs.len(), &mut document);
                let x = numbered_name(&self.ring, ("x", "states"), states.len(), &mut document);
                document.equations(named(&u, inputs));
                document.say("The state follows this path. Checked exactly: $x' = Ax + Bu$, and both ends.");
                document.equations(named(&x, states));
            }
            Course::LeastEnergy(found) => least_energy(&mut document, found, time),
            Course::Unreachable(witness) => self.witness(witness, &mut document),
        }
        document
    }

    fn status(&self) -> Status {
        if matches!(self.course, Course::Unreachable(_)) { Status::Impossible } else { Status::Answered }
    }
}
