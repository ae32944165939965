//! The Brunovsky form with its certificate, or the reason that there is none.

use std::fmt;

use super::basis::{Autonomous, Frame, basis};
use super::verify::check_form;
use super::{Classification, Indices, Module, System, Transform, krylov, routes, staircase};
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::linalg::frobenius::invariant_factors;
use crate::ring::{Polynomial, PrincipalRing};

/// How the chains of a certificate are scaled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scaling {
    /// As the papers do: each chain of the basis ends in an input column or a simple combination.
    #[default]
    Paper,
    /// For large systems: no basis, and over Q each chain scaled so that P is integral.
    Compact,
}

/// The answer to "what is this system's Brunovsky form?".
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "an outcome is matched at once, never stored in bulk")]
pub enum Outcome<R: PrincipalRing> {
    /// The form. Over a field there always is one, with a block J if the system is not reachable.
    Form(BrunovskyForm<R>),
    /// There is none over this ring.
    Obstructed(Obstruction<R>),
}

/// A checked transform that takes a system to `diag(A_c, J)`.
#[derive(Clone, Debug, PartialEq)]
pub struct BrunovskyForm<R: PrincipalRing> {
    pub(crate) indices: Indices,
    pub(crate) transform: Transform<R>,
    pub(crate) basis: Option<Matrix<R>>,
    pub(crate) autonomous: Matrix<R>,
    invariant_factors: Option<Vec<Polynomial<R::Element>>>,
}

impl<R: PrincipalRing> System<R> {
    /// The Brunovsky form, its basis and the transform to it, checked before it is returned.
    ///
    /// ```
    /// use brunovsky::{Outcome, System, ring::Integers};
    ///
    /// let system = System::new(Integers, [[0, 0], [2, 0]], [[1, 0], [0, 5]])?;
    /// let answer = match system.brunovsky_form()? {
    ///     Outcome::Form(form) => form.indices().to_string(),
    ///     Outcome::Obstructed(why) => why.to_string(),
    /// };
    /// assert_eq!(answer, "M_1 = Z/5 is not free");
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn brunovsky_form(&self) -> Result<Outcome<R>> {
        self.brunovsky_form_with(Scaling::Paper)
    }

    /// The same, with a choice of scaling.
    pub fn brunovsky_form_with(&self, scaling: Scaling) -> Result<Outcome<R>> {
        if let Some(outcome) = routes::reduce(self, scaling)? {
            return Ok(outcome);
        }
        let frame = if R::IS_FIELD { Some(krylov::select(self)?.frame(self)?) } else { staircase::frame(self)? };
        match frame {
            Some(frame) => BrunovskyForm::from_frame(self, frame, scaling).map(Outcome::Form),
            None => match self.classify()?.obstruction() {
                Some(obstruction) => Ok(Outcome::Obstructed(obstruction)),
                None => Err(Error::check("the modules are free, yet no basis was found")),
            },
        }
    }
}

impl<R: PrincipalRing> BrunovskyForm<R> {
    /// A certificate that its route has checked, with J as [`Autonomous`] gives it.
    pub(crate) fn new(
        system: &System<R>,
        indices: Indices,
        transform: Transform<R>,
        basis: Option<Matrix<R>>,
        autonomous: Matrix<R>,
    ) -> Result<Self> {
        let read = || invariant_factors(&autonomous).ok_or_else(|| Error::check("J is not in Frobenius form"));
        let invariant_factors = system.varying().is_none().then(read).transpose()?;
        Ok(Self { indices, transform, basis, autonomous, invariant_factors })
    }

    /// Completes flat outputs to a certificate, and checks it.
    pub(crate) fn from_frame(system: &System<R>, frame: Frame<R>, scaling: Scaling) -> Result<Self> {
        let Autonomous { rows, j: autonomous } = Autonomous::new(system, frame.annihilator)?;
        let frame = Frame { annihilator: rows, ..frame };
        let transform = frame.transform(system)?;
        let basis = (scaling == Scaling::Paper).then(|| basis(system, &frame.indices, &transform)).transpose()?;
        check_form(system, &frame.indices, &autonomous, &transform, basis.as_ref()).map_err(Error::check)?;
        Self::new(system, frame.indices, transform, basis, autonomous)
    }

    /// The Kronecker indices.
    pub fn indices(&self) -> &Indices {
        &self.indices
    }

    /// (P, Q, K).
    pub fn transform(&self) -> &Transform<R> {
        &self.transform
    }

    /// `T = P^-1`, whose columns are the Brunovsky basis. [`Scaling::Compact`] leaves it out.
    pub fn basis(&self) -> Option<&Matrix<R>> {
        self.basis.as_ref()
    }

    /// J, the dynamics that no input reaches. It has no rows if the system is reachable.
    ///
    /// For a constant system it is in Frobenius form: one companion block for each invariant
    /// factor, with ones above the diagonal and the negated coefficients in the last row.
    pub fn uncontrollable(&self) -> &Matrix<R> {
        &self.autonomous
    }

    /// The invariant factors of J: monic, and each a divisor of the next. With the indices they
    /// are a complete invariant. A system that varies in time has none.
    pub fn invariant_factors(&self) -> Option<&[Polynomial<R::Element>]> {
        self.invariant_factors.as_deref()
    }

    /// One row c for each chain: the state and the input are functions of the `c x` and their derivatives.
    pub fn flat_outputs(&self) -> Matrix<R> {
        self.transform.p.select_rows(self.indices.chains().map(|chain| chain.start))
    }

    /// The pair `(diag(A_c, J), B_c)` to which the transform takes the system.
    pub fn pair(&self) -> (Matrix<R>, Matrix<R>) {
        let (ring, m) = (self.autonomous.ring(), self.transform.q.rows());
        let (a, b) = self.indices.pair(ring, m);
        (a.direct_sum(&self.autonomous), b.above(&Matrix::zero(ring, self.autonomous.rows(), m)))
    }
}

/// Why a system is not Brunovsky. Prints as `M_1 = Z/5 is not free`.
#[derive(Clone, Debug, PartialEq)]
pub struct Obstruction<R: PrincipalRing> {
    classification: Classification<R>,
    index: usize,
}

impl<R: PrincipalRing> Obstruction<R> {
    pub(super) fn new(classification: Classification<R>, index: usize) -> Self {
        Self { classification, index }
    }

    /// The first i, from 1, for which M_i is not free. If all are free, the i of the last one,
    /// which is not zero.
    pub fn index(&self) -> usize {
        self.index
    }

    /// That M_i.
    pub fn module(&self) -> &Module<R> {
        &self.classification.modules()[self.index - 1]
    }

    /// The order and the generator of the first determinantal ideal of `[B … A^(i-1)B]` that is
    /// neither 0 nor the ring, unless M_i is free.
    pub fn ideal(&self) -> Option<(usize, &R::Element)> {
        let module = self.module();
        Some((module.unit_ideals(self.classification.states()) + 1, module.torsion().first()?))
    }

    /// All the invariants of the system.
    pub fn classification(&self) -> &Classification<R> {
        &self.classification
    }
}

impl<R: PrincipalRing> fmt::Display for Obstruction<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (i, module) = (self.index, self.module());
        if module.is_free() {
            write!(f, "the system is not reachable: the modules stop at M_{i} = {module}")
        } else if module.is_projective() {
            write!(f, "M_{i} = {module} is projective and not free")
        } else {
            write!(f, "M_{i} = {module} is not free")
        }
    }
}
