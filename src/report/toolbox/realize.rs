//! The report of `realize`.

use super::{matrices, system_data, time_name};
use crate::feedback::{System, Time};
use crate::report::phrases::{count, ring_math};
use crate::report::{Document, Object, Presentation, Status};
use crate::ring::Field;

/// What a realization was made from.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    System { states: usize },
    Transfer { variable: &'static str },
    Markov { given: usize, needed: usize },
}

impl Origin {
    /// Undecided, if there are too few Markov parameters.
    pub(super) fn status(self) -> Status {
        match self {
            Self::Markov { given, needed } if given < needed => Status::Undecided,
            _ => Status::Answered,
        }
    }

    pub(super) fn data(self) -> Object<'static> {
        let Self::Markov { given, needed } = self else { return Object::new() };
        Object::new()
            .with("determined", given >= needed)
            .with("parameters_given", given)
            .with("parameters_needed", needed)
    }

    /// What the Markov parameters fix, if it was made from them.
    pub(super) fn remark(self) -> Option<String> {
        let Self::Markov { given, needed } = self else { return None };
        Some(match given.checked_sub(needed) {
            None => format!(
                "There are too few Markov parameters to fix the order: this realization would need {needed}, and has \
                 only {given}. None of lower order fits them, but others do, and go on differently."
            ),
            Some(_) if needed == 0 => "The Markov parameters given are all zero.".into(),
            Some(0) => "No other realization of this order fits the Markov parameters, up to a change of basis. \
                        None of them is left over to confirm the order, so more of them could raise it."
                .into(),
            Some(spare) => format!(
                "The first {needed} Markov parameters fix it up to a change of basis, and {spare} more {} with it.",
                if spare == 1 { "agrees" } else { "agree" }
            ),
        })
    }
}

/// A minimal realization.
pub(crate) struct Realized<F: Field> {
    pub system: System<F>,
    pub origin: Origin,
}

impl<F: Field> Presentation for Realized<F> {
    fn data(&self) -> Object<'_> {
        let time = (self.system.time() == Time::Discrete).then(|| time_name(Time::Discrete));
        let data = Object::new().with_some("time", time).with("order", self.system.states());
        data.and(self.origin.data()).and(system_data(&self.system))
    }

    fn document(&self) -> Document<'_> {
        let (ring, order, mut document) = (ring_math(self.system.ring()), self.system.states(), Document::new());
        let bound = if self.status() == Status::Undecided { "at least " } else { "" };
        document.say(format!("A minimal realization over ${ring}$ has order {bound}{order}."));
        document.say(match self.origin {
            Origin::System { states } if states == order => {
                "The system is controllable and observable, so it is one.".into()
            }
            Origin::System { states } => {
                format!(
                    "It drops {}, which the inputs do not reach or the outputs do not see.",
                    count(states - order, "state")
                )
            }
            Origin::Transfer { variable } if order == 0 => {
                format!("$G$ does not depend on ${variable}$, so it is a constant gain.")
            }
            Origin::Transfer { .. } => {
                format!("This one is in controllability form, in {} time.", time_name(self.system.time()))
            }
            Origin::Markov { .. } => self.origin.remark().unwrap_or_default(),
        });
        matrices(&self.system).filter(|(key, _)| order > 0 || *key == "D").for_each(|(key, x)| document.matrix(key, x));
        document
    }

    fn status(&self) -> Status {
        self.origin.status()
    }
}
