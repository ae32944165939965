//! The control toolbox: controllability, canonical forms, pole placement, Gramians, steering,
//! transfer matrices and realization.
//!
//! Each question is a method of [`System`], and this module holds the answers. All are for constant
//! systems, and each is checked before it is returned.
//!
//! ```
//! use brunovsky::control::{Placement, Poles};
//! use brunovsky::{System, ring::Integers};
//!
//! let system = System::new(Integers, [[0, 1], [7, 0]], [[0], [1]])?;
//! let poles = Poles::new(Integers).pair(&(-2).into(), &3.into());
//! let Placement::Gain(gain) = system.place(&poles)? else { unreachable!("the system is Brunovsky") };
//! assert_eq!(gain.k.to_string(), "[-20, -4]");
//! # Ok::<(), brunovsky::Error>(())
//! ```

pub(crate) mod algebra;
mod chains;
mod controllability;
mod dynamics;
mod forms;
mod place;
mod realize;
mod subspace;
mod transfer;

pub use algebra::{TransferFunction, TransferFunctions};
pub use controllability::{Controllability, UncontrollableMode};
pub use dynamics::{Approximation, ClosedForm, LeastEnergy, Mode, PolynomialPath, Sequence, Steering, Witness};
pub use forms::StateForm;
pub use place::{Gain, Placement, Poles};
pub use realize::PartialRealization;
pub use transfer::Hankel;

use crate::error::{Error, Result};
use crate::feedback::{BrunovskyForm, Outcome, Scaling, System};
use crate::linalg::Matrix;
use crate::ring::{PrincipalRing, Ring};

impl<R: Ring> System<R> {
    /// `(Aᵀ, Cᵀ, Bᵀ, Dᵀ)`, whose controllability is this system's observability. Fails without C.
    pub fn dual(&self) -> Result<Self> {
        let (c, d) = self.output_matrices("observability")?;
        self.with_matrices(self.a().transpose(), c.transpose(), Some((self.b().transpose(), d.transpose())))
    }

    /// C and D, which `what` needs.
    fn output_matrices(&self, what: &str) -> Result<(&Matrix<R>, &Matrix<R>)> {
        self.require_unvarying()?;
        let missing = || Error::input(format!("{what} needs an output y = Cx + Du, and the system has no C"));
        self.c().zip(self.d()).ok_or_else(missing)
    }

    /// Another system in the same kind of time.
    fn with_matrices(&self, a: Matrix<R>, b: Matrix<R>, output: Option<(Matrix<R>, Matrix<R>)>) -> Result<Self> {
        let pair = self.with_pair(a, b);
        match output {
            Some((c, d)) => pair.with_output(c)?.with_feedthrough(d),
            None => Ok(pair),
        }
    }

    fn require_unvarying(&self) -> Result<()> {
        match self.varying() {
            Some(t) => Err(Error::input(format!("the toolbox is for constant systems, and this one varies with {t}"))),
            None => Ok(()),
        }
    }
}

impl<R: PrincipalRing> System<R> {
    /// The Brunovsky form over a field, where there always is one.
    fn field_form(&self, scaling: Scaling) -> Result<BrunovskyForm<R>> {
        self.require_unvarying()?;
        match self.brunovsky_form_with(scaling)? {
            Outcome::Form(form) => Ok(form),
            Outcome::Obstructed(_) => Err(Error::check("a system over a field has no form")),
        }
    }
}

/// Fails with `otherwise`, a claim that should have held, unless it `holds`.
fn ensure(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::check(otherwise)) }
}
