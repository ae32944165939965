//! The report of `place`.

use super::{approximately, decimals};
use crate::control::algebra::factors::{complex_root, split};
use crate::control::algebra::is_finite;
use crate::control::{Gain, Placement};
use crate::report::phrases::{enumeration, ring_math};
use crate::report::{Document, Object, Presentation, Status, Value};
use crate::ring::polynomials::Over;
use crate::ring::spelling::linear_combination;
use crate::ring::{Polynomials, PrincipalRing, Ring};

/// A gain, or the reason that none is given.
pub(crate) struct Placed<R: PrincipalRing> {
    pub polynomials: Polynomials<R>,
    pub placement: Placement<R>,
    /// The input that must control alone, from 1.
    pub input: Option<usize>,
    pub digits: Option<usize>,
}

impl<R: PrincipalRing> Placed<R> {
    /// The roots of the uncontrollable polynomial, each by its value where it has a simple one.
    fn modes(&self, fixed: &Over<R>) -> String {
        let (ring, field) = (&self.polynomials, self.polynomials.field());
        let factors = if R::IS_FIELD { split(ring, fixed) } else { vec![(fixed.clone(), 1)] };
        let name = |(factor, multiplicity): (Over<R>, usize)| {
            let is_plain = factor.degree() == Some(1) || R::IS_FIELD && !is_finite(field);
            let roots = match is_plain.then(|| complex_root(ring, &factor)).flatten() {
                Some([real, imaginary]) if field.is_zero(&imaginary) => format!("${}$", field.spell(&real)),
                Some([real, imaginary]) => {
                    format!(
                        "${} ± {}$",
                        field.spell(&real),
                        linear_combination([(field.spell(&imaginary), "i".into())])
                    )
                }
                None => format!("the roots of ${}$", ring.spell(&factor)),
            };
            if multiplicity == 1 { roots } else { format!("{roots} ({multiplicity} times)") }
        };
        enumeration(&Vec::from_iter(factors.into_iter().map(name)))
    }

    fn reason(&self) -> Option<String> {
        Some(match &self.placement {
            Placement::Gain(_) => return None,
            Placement::Uncontrollable(fixed) => {
                format!(
                    "they do not include all the uncontrollable modes, which no feedback moves: {}",
                    self.modes(fixed)
                )
            }
            Placement::Impossible(reason) => reason.clone(),
            Placement::NotBrunovsky(why) if why.module().is_free() => why.to_string(),
            Placement::NotBrunovsky(why) => format!("the system is not Brunovsky there: {why}"),
            Placement::NoCyclicLoop => "Heymann's lemma needs a field, and that input enters no chain by a unit".into(),
        })
    }

    fn gain<'a>(&self, gain: &'a Gain<R>, document: &mut Document<'a>) {
        let ring = &self.polynomials;
        document.say(format!("The feedback $u = Kx$ places the poles over ${}$.", ring_math(ring.field())));
        document.matrix("K", &gain.k);
        if let Some(digits) = self.digits {
            approximately(document, "K", &decimals(&gain.k, digits));
        }
        document.say("$K$ is for the closed loop $A + BK$, so the gain of MATLAB's `place` and `acker` is $-K$. Checked exactly:");
        document.equations([(format!("det({}*I - A - BK)", ring.variable()), ring.spell(&gain.polynomial))]);
        let is_controllable = ring.is_one(&gain.uncontrollable_polynomial);
        if !is_controllable {
            document.say(format!(
                "The uncontrollable modes stay where they are: {}.",
                self.modes(&gain.uncontrollable_polynomial)
            ));
        }
        let indices = &gain.indices;
        let chains = |group: &Vec<usize>| enumeration(&Vec::from_iter(group.iter().map(|j| (j + 1).to_string())));
        match (self.input, &gain.joined[..]) {
            (Some(j), _) if is_controllable => document.say(format!("The closed loop is controllable from input {j} alone.")),
            (Some(j), _) => document.say(format!(
                "The closed loop is not controllable, but input {j} alone reaches all of its controllable subspace."
            )),
            (None, _) if indices.len() < 2 => {}
            (None, []) => document.say(format!("The chains, of lengths ${indices}$, are kept apart: each has poles of its own.")),
            (None, joined) => document.say(format!(
                "The chains have lengths ${indices}$. To share a factor that fits in none, the feedback joins chains {}.",
                Vec::from_iter(joined.iter().map(chains)).join("; and chains ")
            )),
        }
    }
}

impl<R: PrincipalRing> Presentation for Placed<R> {
    fn data(&self) -> Object<'_> {
        let ring = &self.polynomials;
        let data = Object::new().with_some("reason", self.reason().map(|reason| reason.replace('$', "")));
        match &self.placement {
            Placement::Gain(gain) => {
                let coefficients = gain.polynomial.coefficients().iter().rev();
                let group = |chains: &Vec<usize>| Value::list(chains.iter().map(|j| j + 1));
                data.with("K", &gain.k)
                    .with_some("K_decimal", self.digits.map(|digits| Value::matrix(decimals(&gain.k, digits))))
                    .with("polynomial", Value::element(ring, &gain.polynomial))
                    .with(
                        "closed_loop_coefficients",
                        Value::list(coefficients.map(|c| Value::element(ring.field(), c))),
                    )
                    .with("uncontrollable_polynomial", Value::element(ring, &gain.uncontrollable_polynomial))
                    .with("indices", Value::counts(&gain.indices))
                    .with("joined", Value::list(gain.joined.iter().map(group)))
                    .with_some("input", self.input)
            }
            Placement::Uncontrollable(fixed) => data.with("uncontrollable_polynomial", Value::element(ring, fixed)),
            _ => data,
        }
    }

    fn document(&self) -> Document<'_> {
        let (ring, reason, mut document) =
            (ring_math(self.polynomials.field()), self.reason().unwrap_or_default(), Document::new());
        match &self.placement {
            Placement::Gain(gain) => self.gain(gain, &mut document),
            Placement::Uncontrollable(_) => {
                document.say(format!("These poles cannot be assigned over ${ring}$, since {reason}."));
                document.say("List those among the poles, or give only the poles that can be moved.");
            }
            Placement::Impossible(_) => document.say(format!("There is no such gain over ${ring}$, since {reason}.")),
            _ => {
                document.say(format!("Whether there is such a gain over ${ring}$ is undecided, since {reason}."));
                document.say("Over a field, such as `--ring Q`, the question is always decided.");
            }
        }
        document
    }

    fn status(&self) -> Status {
        match self.placement {
            Placement::Gain(_) => Status::Answered,
            Placement::Uncontrollable(_) | Placement::Impossible(_) => Status::Impossible,
            Placement::NotBrunovsky(_) | Placement::NoCyclicLoop => Status::Undecided,
        }
    }
}
