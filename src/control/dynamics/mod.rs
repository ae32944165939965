//! How a system moves: its exponential, its Gramians, and inputs that steer it.

mod balls;
mod closed_form;
mod energy;
mod gramian;
mod sequence;
mod steer;

pub use closed_form::{ClosedForm, Mode};
pub use energy::{Approximation, LeastEnergy};
pub use sequence::Sequence;
pub use steer::{PolynomialPath, Steering, Witness};

use super::algebra::is_finite;
use crate::error::{Error, Result};
use crate::feedback::{System, Time};
use crate::ring::Ring;

impl<R: Ring> System<R> {
    /// Fails unless the system is constant and in this kind of time, and can have that kind.
    fn require_time(&self, time: Time, what: &str) -> Result<()> {
        self.require_unvarying()?;
        if self.time() != time {
            let needed = if time == Time::Discrete { "discrete" } else { "continuous" };
            return Err(Error::input(format!("{what} needs a system in {needed} time")));
        }
        if time == Time::Continuous && is_finite(self.ring()) {
            return Err(Error::input(format!("{what} in continuous time has no meaning over {}", self.ring().name()))
                .with_hint("for a system in discrete time, add --discrete"));
        }
        Ok(())
    }
}
