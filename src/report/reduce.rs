//! The report of `reduce`.

use super::phrases::{linear_form, numbered_name};
use super::{Document, Object, Presentation, Status, Value, classify};
use crate::feedback::equivalence::polynomials_over;
use crate::feedback::{BrunovskyForm, Classification, Outcome, System, Time, Transform, TwoStateForm};
use crate::ring::{PrincipalRing, Ring};

/// A system with its Brunovsky form, or with the reason that it has none.
pub(crate) struct Reduction<R: PrincipalRing> {
    pub system: System<R>,
    pub outcome: Outcome<R>,
    pub normal_form: Option<TwoStateForm<R>>,
}

impl<R: PrincipalRing> Reduction<R> {
    fn classification(&self) -> Classification<R> {
        match &self.outcome {
            Outcome::Form(form) => Classification::from_indices(&self.system, form.indices()),
            Outcome::Obstructed(why) => why.classification().clone(),
        }
    }
}

impl<R: PrincipalRing> Presentation for Reduction<R> {
    fn data(&self) -> Object<'_> {
        let data = classify::data(&self.classification()).with("A", self.system.a()).with("B", self.system.b());
        match &self.outcome {
            Outcome::Form(form) => {
                let j = form.uncontrollable();
                let factors =
                    invariant_factors(form).map(|factors| Value::list(factors.into_iter().map(Value::Element)));
                let uncontrollable =
                    (j.rows() > 0).then(|| Object::new().with("J", j).with_some("invariant_factors", factors));
                let data = data.with("transform", transform_data(form.transform()));
                data.with_some("basis", form.basis()).with_some("uncontrollable", uncontrollable)
            }
            Outcome::Obstructed(why) => {
                let normal_form = self.normal_form.as_ref().map(|form| {
                    let [f, d] = [form.f(), form.d()].map(|x| Value::element(self.system.ring(), x));
                    Object::new().with("f", f).with("d", d).with("transform", transform_data(form.transform()))
                });
                data.with("reason", why.to_string()).with_some("normal_form", normal_form)
            }
        }
    }

    fn document(&self) -> Document<'_> {
        let mut document = classify::document(&self.classification());
        if let Outcome::Form(form) = &self.outcome {
            flat_outputs(&self.system, form, &mut document);
            certificate(&self.system, form, &mut document);
        }
        if let Some(form) = &self.normal_form {
            two_states(&self.system, form, &mut document);
        }
        document
    }

    fn status(&self) -> Status {
        match self.outcome {
            Outcome::Form(_) => Status::Answered,
            Outcome::Obstructed(_) => Status::Impossible,
        }
    }
}

pub(crate) fn transform_data<R: PrincipalRing>(transform: &Transform<R>) -> Object<'_> {
    Object::new().with("P", transform.p()).with("Q", transform.q()).with("K", transform.k())
}

fn flat_outputs<R: PrincipalRing>(system: &System<R>, form: &BrunovskyForm<R>, document: &mut Document) {
    if form.indices().is_empty() {
        return;
    }
    document.heading("Flat outputs");
    let link = if system.time() == Time::Discrete { "shift" } else { "derivative" };
    document.say(format!("Each starts a chain: its {link} of the order of its index is a new input."));
    let x = numbered_name(system.ring(), ("x", "states"), system.states(), document);
    let y = numbered_name(system.ring(), ("y", "flat outputs"), form.indices().len(), document);
    let output = |(chain, j): (std::ops::Range<usize>, usize)| {
        (format!("{y}_{j}"), linear_form(form.transform().p(), chain.start, &x))
    };
    document.equations(form.indices().chains().zip(1..).map(output));
}

fn certificate<'a, R: PrincipalRing>(system: &System<R>, form: &'a BrunovskyForm<R>, document: &mut Document<'a>) {
    let j = form.uncontrollable();
    document.heading("Certificate");
    let (rest, target) = match j.rows() {
        0 => ("", ["A_c", "B_c"]),
        _ => (", and a block $J$ that no input reaches", ["diag(A_c, J)", "[B_c; 0]"]),
    };
    document.say(format!(
        "The change $z = Px$, $u = Kx + Qv$ gives the Brunovsky pair $(A_c, B_c)$ of these indices{rest}."
    ));
    show_transform(system, form.transform(), target, document);
    if j.rows() > 0 {
        document.matrix("J", j);
        if let Some(factors) = invariant_factors(form) {
            document.say("$J$ is in Frobenius form. With the indices, its invariant factors are a complete invariant:");
            document.list(factors.iter().map(|factor| format!("${factor}$")));
        }
    }
    if let Some(basis) = form.basis() {
        document.say("The Brunovsky basis is the columns of $T = P^-1$.");
        document.matrix("T", basis);
    }
}

/// The invariant factors of J, spelled.
fn invariant_factors<R: PrincipalRing>(form: &BrunovskyForm<R>) -> Option<Vec<String>> {
    let ring = polynomials_over(form.uncontrollable().ring());
    Some(form.invariant_factors()?.iter().map(|factor| ring.spell(factor)).collect())
}

fn two_states<'a, R: PrincipalRing>(system: &System<R>, form: &'a TwoStateForm<R>, document: &mut Document<'a>) {
    let ([f, d], (a, b)) = ([form.f(), form.d()].map(|x| system.ring().spell(x)), form.pair());
    document.heading("Normal form");
    document.say(format!("The change $z = Px$, $u = Kx + Qv$ gives the two-state normal form $(f, d) = ({f}, {d})$."));
    document.matrix("A_2", a);
    document.matrix("B_2", b);
    document.say("The ideal $(d)$ is an invariant, and so is $f$ modulo $d$, up to units of the ring and to squares.");
    show_transform(system, form.transform(), ["A_2", "B_2"], document);
}

/// Adds the identities by which `transform` takes `system` to the pair named `target`, and its matrices.
pub(super) fn show_transform<'a, R: PrincipalRing>(
    system: &System<R>,
    transform: &'a Transform<R>,
    [a, b]: [&str; 2],
    document: &mut Document<'a>,
) {
    let (left, right) = match (system.varying(), system.time()) {
        (None, _) => ("P(A + BK)", "PBQ"),
        (Some(_), Time::Continuous) => ("P(A + BK) + P'", "PBQ"),
        (Some(_), Time::Discrete) => ("σ(P)(A + BK)", "σ(P)BQ"),
    };
    document.say(format!("Checked exactly: ${left} = {a} P$ and ${right} = {b}$."));
    document.matrix("P", transform.p());
    document.matrix("Q", transform.q());
    document.matrix("K", transform.k());
}
