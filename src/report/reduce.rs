//! The report of `reduce`.

use super::phrases::linear_form;
use super::{Document, Object, Presentation, Status, classify};
use crate::feedback::{BrunovskyForm, Classification, Outcome, System, Time, Transform};
use crate::ring::PrincipalRing;

/// A system with its Brunovsky form, or with the reason that it has none.
pub(crate) struct Reduction<R: PrincipalRing> {
    pub system: System<R>,
    pub outcome: Outcome<R>,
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
                let uncontrollable = (j.rows() > 0).then(|| Object::new().with("J", j));
                let data = data.with("transform", transform_data(form.transform()));
                data.with_some("basis", form.basis()).with_some("uncontrollable", uncontrollable)
            }
            Outcome::Obstructed(why) => data.with("reason", why.to_string()),
        }
    }

    fn document(&self) -> Document<'_> {
        let mut document = classify::document(&self.classification());
        if let Outcome::Form(form) = &self.outcome {
            flat_outputs(&self.system, form, &mut document);
            certificate(&self.system, form, &mut document);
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
    let output = |(chain, j): (std::ops::Range<usize>, usize)| {
        (format!("y_{j}"), linear_form(form.transform().p(), chain.start, "x"))
    };
    document.equations(form.indices().chains().zip(1..).map(output));
}

fn certificate<'a, R: PrincipalRing>(system: &System<R>, form: &'a BrunovskyForm<R>, document: &mut Document<'a>) {
    let (transform, j) = (form.transform(), form.uncontrollable());
    document.heading("Certificate");
    let (target, inputs) = if j.rows() == 0 { ("A_c", "B_c") } else { ("diag(A_c, J)", "[B_c; 0]") };
    let (left, right) = match (system.varying(), system.time()) {
        (None, _) => ("P(A + BK)", "PBQ"),
        (Some(_), Time::Continuous) => ("P(A + BK) + P'", "PBQ"),
        (Some(_), Time::Discrete) => ("σ(P)(A + BK)", "σ(P)BQ"),
    };
    document.say(format!(
        "The change $z = Px$, $u = Kx + Qv$ gives the Brunovsky pair $(A_c, B_c)$ of these indices{}.",
        if j.rows() == 0 { "" } else { ", and a block $J$ that no input reaches" }
    ));
    document.say(format!("Checked exactly: ${left} = {target}*P$ and ${right} = {inputs}$.").replace('*', " "));
    document.matrix("P", transform.p());
    document.matrix("Q", transform.q());
    document.matrix("K", transform.k());
    if j.rows() > 0 {
        document.matrix("J", j);
    }
    if let Some(basis) = form.basis() {
        document.say("The Brunovsky basis is the columns of $T = P^-1$.");
        document.matrix("T", basis);
    }
}
