//! The report of `equiv`.

use super::phrases::{module_math, ring_math};
use super::reduce::{show_transform, transform_data};
use super::{Document, Object, Presentation, Status, Text};
use crate::feedback::{Difference, Equivalence, System};
use crate::ring::PrincipalRing;

/// Two systems, and whether they are feedback equivalent.
pub(crate) struct Comparison<R: PrincipalRing> {
    pub systems: [System<R>; 2],
    pub answer: Equivalence<R>,
}

impl<R: PrincipalRing> Presentation for Comparison<R> {
    fn data(&self) -> Object<'_> {
        let [first, second] = &self.systems;
        let answer = match &self.answer {
            Equivalence::Equivalent(transform) => {
                Object::new().with("equivalent", true).with("transform", transform_data(transform))
            }
            Equivalence::Different(difference) => {
                let answer = Object::new().with("equivalent", false).with("invariant", invariant(difference));
                answer.with("reason", difference.to_string())
            }
            Equivalence::Undecided(why) => Object::new().with("equivalent", None::<bool>).with("reason", why.as_str()),
        };
        answer.with("A", first.a()).with("B", first.b()).with("A2", second.a()).with("B2", second.b())
    }

    fn document(&self) -> Document<'_> {
        let (mut document, ring) = (Document::new(), ring_math(self.systems[0].ring()));
        match &self.answer {
            Equivalence::Equivalent(transform) => {
                document.say(format!("Over ${ring}$ the systems are feedback equivalent."));
                document.heading("Certificate");
                document.say(
                    "The change $z = Px$, $u = Kx + Qv$ takes the first pair $(A, B)$ to the second, $(A_2, B_2)$.",
                );
                show_transform(&self.systems[0], transform, ["A_2", "B_2"], &mut document);
            }
            Equivalence::Different(difference) => {
                document.say(format!("Over ${ring}$ the systems are not feedback equivalent: {}.", clause(difference)));
                if let Difference::SquareClass { ring, d, .. } = difference {
                    let d = ring.spell(d);
                    document.say(format!(
                        "Their modules agree. But a transform would give a unit $u$ of the ring and an $h$ with \
                         $f_2 ≡ u h^2 f_1$ modulo ${d}$, and there are none."
                    ));
                }
            }
            Equivalence::Undecided(why) => {
                let opening =
                    Text::from(format!("Over ${ring}$ it is undecided whether the systems are feedback equivalent: "));
                document.say(opening.then(Text::literal(why)).then("."));
            }
        }
        document
    }

    fn status(&self) -> Status {
        match self.answer {
            Equivalence::Equivalent(_) => Status::Answered,
            Equivalence::Different(_) => Status::Impossible,
            Equivalence::Undecided(_) => Status::Undecided,
        }
    }
}

/// The name by which programs know the invariant.
fn invariant<R: PrincipalRing>(difference: &Difference<R>) -> &'static str {
    match difference {
        Difference::Size(_) => "size",
        Difference::Indices(_) => "indices",
        Difference::InvariantFactors { .. } => "invariant_factors",
        Difference::Module { .. } => "modules",
        Difference::SquareClass { .. } => "normal_form",
    }
}

fn clause<R: PrincipalRing>(difference: &Difference<R>) -> String {
    let (name, [first, second]) = match difference {
        Difference::Module { index, modules } => (format!("modules $M_{index}$"), modules.each_ref().map(module_math)),
        _ => difference.spell(),
    };
    format!("the {name} are ${first}$ and ${second}$")
}
