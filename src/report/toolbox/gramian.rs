//! The report of `gramian`.

use num_rational::BigRational;

use super::{Rows, approximately, decimals, spelled};
use crate::control::algebra::free_name;
use crate::control::{Approximation, ClosedForm, TransferFunctions};
use crate::feedback::{System, Time};
use crate::linalg::Matrix;
use crate::report::phrases::{count, ring_math};
use crate::report::{Cells, Document, Object, Presentation, Status, Value};
use crate::ring::{Field, Rationals, Ring};
use crate::route::as_known;

/// What was asked of the Gramians of a system, or of its dual. Each pair is the exponential and the Gramian.
pub(crate) struct Gramians<F: Field> {
    field: F,
    time: Time,
    dual: bool,
    digits: Option<usize>,
    pub closed: Option<[ClosedForm<F>; 2]>,
    pub laplace: Option<[Matrix<TransferFunctions<F>>; 2]>,
    pub at_time: Option<AtTime>,
    pub steps: Option<Steps<F>>,
    pub limit: Option<Limit<F>>,
    /// Whether the limit was left out for its size.
    pub omits_limit: bool,
}

pub(crate) struct AtTime {
    pub time: BigRational,
    pub values: [Approximation; 2],
}

pub(crate) struct Steps<F: Field> {
    pub steps: usize,
    pub power: Matrix<F>,
    pub gramian: Matrix<F>,
}

pub(crate) struct Limit<F: Field> {
    pub gramian: Option<Matrix<F>>,
    /// Whether A is stable, unless that depends on parameters.
    pub stable: Option<bool>,
    /// Whether `gramian` is the limit only for some values of the parameters.
    pub is_conditional: bool,
    /// Whether nothing else was asked for.
    pub is_asked: bool,
}

/// Adds each entry on a line of its own, and of a symmetric matrix only the upper triangle.
fn entries(document: &mut Document, name: &str, rows: &Rows, is_symmetric: bool) {
    let places = (0..rows.len()).flat_map(|i| (if is_symmetric { i } else { 0 }..rows.len()).map(move |j| (i, j)));
    document.equations(places.map(|(i, j)| (format!("{name}_({},{})", i + 1, j + 1), rows[i][j].clone())));
}

impl<F: Field> Gramians<F> {
    pub(crate) fn new(system: &System<F>, dual: bool, digits: Option<usize>) -> Self {
        let (field, time) = (system.ring().clone(), system.time());
        let (closed, laplace, at_time, steps, limit) = (None, None, None, None, None);
        Self { field, time, dual, digits, closed, laplace, at_time, steps, limit, omits_limit: false }
    }

    /// Whether W is asked for as a function of continuous time.
    fn is_of_time(&self) -> bool {
        self.steps.is_none() && !self.limit.as_ref().is_some_and(|limit| limit.is_asked)
    }

    fn variable(&self) -> String {
        free_name(&self.field, &["t", "tau"])
    }

    /// The entries of a square matrix, with the dual's transposition undone.
    fn turned(&self, size: usize, entry: &dyn Fn(usize, usize) -> String) -> Rows {
        spelled((size, size), &|i, j| if self.dual { entry(j, i) } else { entry(i, j) })
    }

    fn cells(&self, cells: &dyn Cells) -> Rows {
        self.turned(cells.shape().0, &|i, j| cells.spell(i, j))
    }

    fn closed(&self) -> Option<[Rows; 2]> {
        let t = self.variable();
        Some(self.closed.as_ref()?.each_ref().map(|form| self.turned(form.shape().0, &|i, j| form.spell(i, j, &t))))
    }

    fn laplace(&self) -> Option<[Rows; 2]> {
        Some(self.laplace.as_ref()?.each_ref().map(|transform| self.cells(transform)))
    }

    fn approximate(&self, at_time: &AtTime) -> [Rows; 2] {
        at_time.values.each_ref().map(|value| self.cells(&decimals(&value.entries, value.digits)))
    }

    /// The right side of the equation for W' or for the next W.
    fn equation(&self) -> &'static str {
        match (self.time, self.dual) {
            (Time::Continuous, false) => "AW + WA^T + BB^T",
            (Time::Continuous, true) => "A^T*W + WA + C^T*C",
            (Time::Discrete, false) => "AWA^T + BB^T",
            (Time::Discrete, true) => "A^T*WA + C^T*C",
        }
    }

    fn able(&self) -> &'static str {
        if self.dual { "observable" } else { "controllable" }
    }

    fn headline(&self) -> String {
        let kind = if self.dual { "observability" } else { "controllability" };
        let what = match (&self.steps, &self.limit) {
            (Some(Steps { steps, .. }), _) => format!("is given for {}", count(*steps, "step")),
            (_, Some(Limit { is_asked: true, is_conditional: true, .. })) => {
                format!("has a limit only where the parameters make the {} part stable", self.able())
            }
            (_, Some(Limit { is_asked: true, gramian: Some(_), .. })) => "has a limit".into(),
            (_, Some(Limit { is_asked: true, .. })) => "has no limit".into(),
            _ if self.closed.is_some() => "has a closed form".into(),
            _ if as_known::<Rationals>(&self.field).is_some() => {
                "has no closed form: not every eigenvalue has rational real and imaginary parts".into()
            }
            _ => "is given in no closed form: the eigenvalues were not all found as $a ± b*i$ in that field".into(),
        };
        format!("Over ${}$ the {kind} Gramian {what}.", ring_math(&self.field))
    }

    fn functions_of_time(&self, document: &mut Document) {
        let (t, equation) = (self.variable(), self.equation());
        if let Some([exponential, gramian]) = self.closed() {
            document.heading(format!("The exponential $E = e^(A*{t})$"));
            entries(document, "E", &exponential, false);
            document.heading(format!("The Gramian $W({t})$"));
            document.say(format!("It is symmetric. Checked exactly: $W(0) = 0$ and $W' = {equation}$."));
            entries(document, "W", &gramian, true);
        }
        if let Some([exponential, gramian]) = self.laplace() {
            document.heading("Laplace transforms");
            document
                .say(format!("$R$ is that of $e^(A*{t})$, and $V$, which is symmetric, that of the Gramian $W({t})$."));
            entries(document, "R", &exponential, false);
            entries(document, "V", &gramian, true);
        }
        if let Some(at_time) = &self.at_time {
            let (time, [exponential, gramian]) = (Rationals.spell(&at_time.time), self.approximate(at_time));
            document.heading(format!("At time $T = {time}$"));
            document
                .say(format!("These are approximate, to {}.", count(at_time.values[0].digits, "significant digit")));
            approximately(document, "e^(AT)", &exponential);
            approximately(document, "W(T)", &gramian);
        } else if self.closed.is_none() && self.laplace.is_none() {
            document.say(
                "The Laplace transforms are long, and `--laplace` asks for them. Over $ℚ$, `--time T` gives decimals.",
            );
        }
    }

    fn infinite_horizon<'a>(&self, limit: &'a Limit<F>, document: &mut Document<'a>) {
        let able = self.able();
        document.heading("Infinite horizon");
        let Some(gramian) = &limit.gramian else {
            return document.say(format!("The system is not stable in its {able} part, so $W$ grows without bound."));
        };
        let stability = match limit.stable {
            _ if limit.is_conditional => {
                format!("For those values of the parameters at which the {able} part is stable, $W$ tends to")
            }
            Some(true) => "The system is stable, and $W$ tends to".into(),
            Some(false) => format!("The system is not stable, but its {able} part is, and $W$ tends to"),
            None => format!("The {able} part of the system is stable, and $W$ tends to"),
        };
        let (side, equation) = (if self.time == Time::Discrete { "W" } else { "0" }, self.equation());
        document.say(format!("{stability} this solution of ${equation} = {side}$, which is checked exactly."));
        document.matrix("W_∞", gramian);
        if let Some(digits) = self.digits {
            approximately(document, "W_∞", &decimals(gramian, digits));
        }
    }
}

fn pair([exponential, gramian]: [Rows; 2]) -> Object<'static> {
    Object::new().with("exponential", Value::matrix(exponential)).with("gramian", Value::matrix(gramian))
}

impl<F: Field> Presentation for Gramians<F> {
    fn data(&self) -> Object<'_> {
        let mut data = Object::new().with_some("closed_form", self.is_of_time().then_some(self.closed.is_some()));
        if let Some(closed) = self.closed() {
            data = data.with("variable", self.variable()).and(pair(closed));
        }
        if let Some((rows, [transform, _])) = self.laplace().zip(self.laplace.as_ref()) {
            data = data.with(
                "laplace",
                Object::new().with("variable", transform.ring().polynomials().variable()).and(pair(rows)),
            );
        }
        if let Some(at_time) = &self.at_time {
            let horizon = Object::new().with("horizon", Value::element(&Rationals, &at_time.time));
            data = data.with(
                "approximate",
                horizon.with("digits", at_time.values[0].digits).and(pair(self.approximate(at_time))),
            );
        }
        if let Some(Steps { steps, power, gramian }) = &self.steps {
            data = data.with("steps", *steps).with("power", Value::matrix(self.cells(power))).with("gramian", gramian);
        }
        let Some(Limit { gramian, stable, .. }) = &self.limit else { return data };
        let rounded =
            gramian.as_ref().zip(self.digits).map(|(gramian, digits)| Value::matrix(decimals(gramian, digits)));
        data.with("stable", *stable).with("infinite", gramian.as_ref()).with_some("infinite_decimal", rounded)
    }

    fn document(&self) -> Document<'_> {
        let mut document = Document::new();
        document.say(self.headline());
        if let Some(Steps { steps, power, gramian }) = &self.steps {
            document.say(format!("It starts from $W = 0$, and each step takes $W$ to ${}$.", self.equation()));
            document.matrix(&format!("A^{steps}"), self.cells(power));
            document.matrix(&format!("W_{steps}"), gramian);
        } else if self.is_of_time() {
            self.functions_of_time(&mut document);
        }
        if let Some(limit) = &self.limit {
            self.infinite_horizon(limit, &mut document);
        } else if self.omits_limit {
            document.say("The limit of $W$ is long if there is one, and `--time inf` asks for it.");
        }
        document
    }

    fn status(&self) -> Status {
        match self.limit {
            Some(Limit { is_asked: true, gramian: None, .. }) => Status::Impossible,
            _ => Status::Answered,
        }
    }
}
