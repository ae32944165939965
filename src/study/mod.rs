//! Proofs to read, exercises to set, and the theorem tried on every small system.
//!
//! [`System::prove`](crate::System::prove) writes a [`Proof`], a [`Request`] makes [`Exercise`]s, a
//! [`Census`] or a [`Sample`] tries the criterion, and [`classes`] and [`Counts`] list what there is.

mod census;
mod classes;
mod counting;
mod dice;
mod generate;
pub(crate) mod proof;
mod structure;

pub use census::{Census, Counterexample, Criterion, Orbit, Sample};
pub use classes::{Class, classes};
pub use counting::Counts;
pub use generate::{Exercise, Impossible, Request};
pub use proof::{Claim, Minor, Proof, Verdict};

use std::sync::Arc;

use crate::budget::{self, Budget, Observer};
use crate::error::{Error, Result};

/// This thread's budget, with all progress under it reported as this one step of a longer task.
pub(crate) fn as_step(stage: &'static str, done: usize, total: usize) -> Budget {
    struct Relay(Budget, &'static str, usize, usize);
    impl Observer for Relay {
        fn progress(&self, _: &str, _: u64, _: u64) -> bool {
            self.0.clone().run(|| budget::step(self.1, self.2, self.3).is_ok())
        }
    }
    Budget::current().with_observer(Arc::new(Relay(Budget::current(), stage, done, total)))
}

/// Fails unless there are from 1 to `most` states, and likewise inputs.
fn require_size(states: usize, inputs: usize, most: usize) -> Result<()> {
    for (count, noun) in [(states, "state"), (inputs, "input")] {
        if count == 0 {
            return Err(Error::input(format!("there must be at least one {noun}")));
        }
        if count > most {
            return Err(Error::limit(format!("{count} {noun}s are too many: the limit is {most}")));
        }
    }
    Ok(())
}
