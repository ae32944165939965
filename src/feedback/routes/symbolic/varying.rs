//! Systems whose coefficients are rational functions of time.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::feedback::System;
use crate::feedback::system::Variation;
use crate::ring::{RationalFunction, RationalFunctions, Ring};

/// The variable of the field that is time.
#[derive(Debug)]
struct Clock {
    name: String,
    position: usize,
}

impl Variation<RationalFunctions> for Clock {
    fn variable(&self) -> &str {
        &self.name
    }

    fn derivative(&self, a: &RationalFunction) -> RationalFunction {
        a.derivative(self.position)
    }

    fn shift(&self, a: &RationalFunction, steps: i64) -> RationalFunction {
        a.shift(self.position, steps)
    }
}

impl System<RationalFunctions> {
    /// The same matrices, with the variable `name` taken to be time. Fails unless the field has it.
    ///
    /// A transform then satisfies `P(A + BK) + P' = A2 P` and `PBQ = B2` in continuous time, and
    /// `σ(P)(A + BK) = A2 P` and `σ(P)BQ = B2` in discrete time, where σ replaces t by t + 1.
    ///
    /// ```
    /// use brunovsky::System;
    /// use brunovsky::ring::{RationalFunctions, Ring};
    ///
    /// let field = RationalFunctions::new(["t"])?;
    /// let b = vec![vec![field.one()], vec![field.symbol("t").unwrap()]];
    /// let frozen = System::new(field, [[0, 0], [0, 0]], b)?;
    /// assert!(!frozen.classify()?.is_reachable());
    /// assert!(frozen.with_varying("t")?.classify()?.is_reachable());
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn with_varying(mut self, name: &str) -> Result<Self> {
        let Some(position) = self.ring().position(name) else {
            return Err(Error::input(format!("the time `{name}` is not a variable of {}", self.ring().name())));
        };
        self.variation = Some(Arc::new(Clock { name: name.into(), position }));
        Ok(self)
    }

    /// The position of the time among the variables, if the system varies.
    pub(crate) fn clock(&self) -> Option<usize> {
        self.ring().position(self.varying()?)
    }
}
