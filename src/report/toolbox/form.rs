//! The report of `form`.

use super::{matrices, system_data, tuple};
use crate::control::StateForm;
use crate::linalg::Matrix;
use crate::report::phrases::ring_math;
use crate::report::{Document, Object, Presentation, Status, Value};
use crate::ring::Field;

/// A form, or its dual.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Kalman,
    Krylov,
    Companion,
}

impl Shape {
    fn name(self, dual: bool) -> &'static str {
        match (self, dual) {
            (Self::Kalman, _) => "kalman",
            (Self::Krylov, false) => "controllability",
            (Self::Krylov, true) => "observability",
            (Self::Companion, false) => "controller",
            (Self::Companion, true) => "observer",
        }
    }

    /// The sentence that says what the blocks are.
    fn headline(self, dual: bool, ring: &str, blocks: &[usize]) -> String {
        match (self, blocks) {
            (Self::Kalman, [part, rest]) => {
                let able = if dual { "observable" } else { "controllable" };
                format!(
                    "Kalman's form over ${ring}$ has the {able} part, of order {part}, and then the rest, of order {rest}."
                )
            }
            (Self::Kalman, _) => format!(
                "Kalman's form over ${ring}$ has blocks of orders ${}$: controllable but not observable, both, \
                 neither, and observable but not controllable.",
                tuple(blocks)
            ),
            _ => {
                let (name, port) = (self.name(dual), if dual { "output" } else { "input" });
                match blocks {
                    [order] => format!("The {name} form over ${ring}$ is one block of order {order}."),
                    _ => format!(
                        "The {name} form over ${ring}$ has a block for each {port}, of orders ${}$.",
                        tuple(blocks)
                    ),
                }
            }
        }
    }
}

/// A system in a canonical form.
pub(crate) struct Formed<F: Field> {
    pub form: StateForm<F>,
    pub shape: Shape,
    pub dual: bool,
}

impl<F: Field> Presentation for Formed<F> {
    fn data(&self) -> Object<'_> {
        let StateForm { system, t, q, blocks } = &self.form;
        let data = Object::new().with("form", self.shape.name(self.dual)).with("blocks", Value::counts(blocks));
        data.and(system_data(system)).with("T", t).with("Q", q)
    }

    fn document(&self) -> Document<'_> {
        let (StateForm { system, t, q, blocks }, mut document) = (&self.form, Document::new());
        let needs_q = *q != Matrix::identity(system.ring(), q.rows());
        document.say(self.shape.headline(self.dual, &ring_math(system.ring()), blocks));
        document.say(match (needs_q, self.dual) {
            (false, _) => "The change is $x = Tz$, and it is checked exactly.",
            (true, false) => "No change of basis alone gives it. The change is $x = Tz$, $u = Qv$, and it is checked exactly.",
            (true, true) => "No change of basis alone gives it. The change is $x = Tz$, with the outputs $Qy$, and it is checked exactly.",
        });
        let (left, right) = if self.dual { (needs_q, false) } else { (false, needs_q) };
        let [left, right] = [left, right].map(|has_q| if has_q { "Q" } else { "" });
        for (key, matrix) in matrices(system).filter(|(key, matrix)| *key != "D" || !matrix.is_zero()) {
            let name = match key {
                "A" => "T^-1*AT".into(),
                "B" => format!("T^-1*B{right}"),
                "C" => format!("{left}CT"),
                _ => format!("{left}D{right}"),
            };
            document.matrix(&name, matrix);
        }
        document.matrix("T", t);
        if needs_q {
            document.matrix("Q", q);
        }
        document
    }
}

/// Why a system has no such form.
pub(crate) struct NoForm {
    name: &'static str,
    ring: String,
    dual: bool,
    reason: String,
}

impl NoForm {
    pub(crate) fn new<F: Field>(field: &F, shape: Shape, dual: bool, rank: usize, states: usize) -> Self {
        let able = if dual { "observable" } else { "controllable" };
        let reason = format!("the system is not {able}: its Kalman matrix has rank {rank}, not {states}");
        Self { name: shape.name(dual), ring: ring_math(field), dual, reason }
    }
}

impl Presentation for NoForm {
    fn data(&self) -> Object<'_> {
        Object::new().with("form", self.name).with("reason", self.reason.as_str())
    }

    fn document(&self) -> Document<'_> {
        let (Self { name, ring, dual, reason }, mut document) = (self, Document::new());
        document.say(format!("There is no {name} form over ${ring}$, since {reason}."));
        document.say(format!("`form kalman{}` splits off the part that has one.", if *dual { " --dual" } else { "" }));
        document
    }

    fn status(&self) -> Status {
        Status::Impossible
    }
}
