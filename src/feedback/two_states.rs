//! Reachable systems with two states over a principal ideal domain.

use super::verify::require;
use super::{Classification, Flaw, Module, System, Transform};
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::ring::PrincipalRing;
use crate::ring::residues::inverse_modulo;

/// A checked transform to `A = [0 0; f 0]`, `B = [1 0 … 0; 0 d … 0]`, with f and d coprime.
///
/// The ideal (d) is an invariant. So is f modulo d, up to units of the ring and to squares.
#[derive(Clone, Debug, PartialEq)]
pub struct TwoStateForm<R: PrincipalRing> {
    f: R::Element,
    d: R::Element,
    transform: Transform<R>,
}

impl<R: PrincipalRing> System<R> {
    /// The normal form (f, d) of a reachable system with two states over a domain, if it is not
    /// Brunovsky. Any other system has none.
    ///
    /// ```
    /// use brunovsky::{System, ring::Integers};
    ///
    /// let system = System::new(Integers, [[1, 4], [7, 3]], [[1, 0], [0, 5]])?;
    /// let form = system.two_state_form()?.expect("M_1 = Z/5 is not free");
    /// assert_eq!((form.f(), form.d()), (&2.into(), &5.into()));
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn two_state_form(&self) -> Result<Option<TwoStateForm<R>>> {
        let (ring, m) = (self.ring(), self.inputs());
        if R::IS_FIELD || !ring.is_domain() || self.states() != 2 || m < 2 {
            return Ok(None);
        }
        let smith = self.b().smith()?;
        let d = smith.diagonal[1].clone();
        if !ring.is_one(&smith.diagonal[0]) || ring.is_zero(&d) || ring.is_one(&d) {
            return Ok(None);
        }
        let a = &(&smith.u * self.a()) * &invert(&smith.u)?;
        let Some(inverse) = inverse_modulo(ring, &a[(1, 0)], &d) else { return Ok(None) };
        // With (f, g) the second row of A, the shear by g/f modulo d clears g.
        let shear = ring.div_rem(&ring.mul(&a[(1, 1)], &inverse), &d).1;
        let f = ring.div_rem(&a[(1, 0)], &d).1;
        let p = square(ring, [ring.one(), shear, ring.zero(), ring.one()]);
        let first = Transform { p: smith.u, q: smith.v, k: Matrix::zero(ring, m, 2) };
        let transform = first.then(&complete(p, &a, &f, &d, m)?)?;
        TwoStateForm::checked(self, f, d, transform).map(Some).map_err(Error::check)
    }
}

impl<R: PrincipalRing> TwoStateForm<R> {
    /// The form, if (f, d) is normal and `transform` takes `system` to its pair.
    pub(crate) fn checked(
        system: &System<R>,
        f: R::Element,
        d: R::Element,
        transform: Transform<R>,
    ) -> Result<Self, Flaw> {
        let (ring, m) = (system.ring(), system.inputs());
        require(ring.is_domain() && system.states() == 2 && m >= 2, "this system has no normal form (f, d)")?;
        require(
            !ring.is_zero(&d) && !ring.is_unit(&d) && ring.normalize(&d) == d,
            "d is 0, a unit, or not normalised",
        )?;
        require(ring.div_rem(&f, &d).1 == f, "f is not reduced modulo d")?;
        require(ring.is_one(&ring.gcd(&f, &d)), "f is not coprime to d")?;
        let (a, b) = normal_pair(ring, &f, &d, m);
        transform.verify(system, &system.with_pair(a, b))?;
        Ok(Self { f, d, transform })
    }

    /// The invariants of a system with this form: `M_1 = R/(d)` and `M_2 = 0`.
    pub(crate) fn classification(&self, system: &System<R>) -> Classification<R> {
        let ring = system.ring();
        let first = Module::cokernel(ring, 1, vec![self.d.clone()]);
        Classification::from_modules(system, vec![first, Module::free(ring, 0)])
    }

    /// f, reduced modulo d.
    pub fn f(&self) -> &R::Element {
        &self.f
    }

    /// d, normalised: `M_1 = R/(d)`.
    pub fn d(&self) -> &R::Element {
        &self.d
    }

    /// (P, Q, K).
    pub fn transform(&self) -> &Transform<R> {
        &self.transform
    }

    /// The pair to which the transform takes the system.
    pub fn pair(&self) -> (Matrix<R>, Matrix<R>) {
        normal_pair(self.transform.p.ring(), &self.f, &self.d, self.transform.q.rows())
    }

    /// The transform from this pair to that of `other`, whose f is `unit root² f` modulo the same d.
    pub(super) fn bridge(&self, other: &Self, unit: &R::Element, root: &R::Element) -> Result<Transform<R>> {
        let (ring, d) = (self.transform.p.ring(), &self.d);
        let a = inverse_modulo(ring, root, &ring.mul(d, d)).ok_or_else(|| Error::check("h is not a unit modulo d"))?;
        let corner = ring.div_rem(&ring.sub(&ring.mul(&a, root), &ring.one()), d).0;
        let p = square(ring, [a, d.clone(), ring.mul(unit, &corner), ring.mul(unit, root)]);
        complete(p, &self.pair().0, &other.f, d, self.transform.q.rows())
    }
}

/// `[0 0; f 0]` and `[diag(1, d) 0]`, with `inputs ≥ 2` columns.
fn normal_pair<R: PrincipalRing>(ring: &R, f: &R::Element, d: &R::Element, inputs: usize) -> (Matrix<R>, Matrix<R>) {
    let b = square(ring, [ring.one(), ring.zero(), ring.zero(), d.clone()]).beside(&Matrix::zero(ring, 2, inputs - 2));
    (square(ring, [ring.zero(), ring.zero(), f.clone(), ring.zero()]), b)
}

/// The Q and K with which `p` takes `(a, [D 0])` to the pair (f, d), for `D = diag(1, d)`.
fn complete<R: PrincipalRing>(
    p: Matrix<R>,
    a: &Matrix<R>,
    f: &R::Element,
    d: &R::Element,
    m: usize,
) -> Result<Transform<R>> {
    let ring = a.ring();
    let ((target, scale), inverse) = (normal_pair(ring, f, d, 2), invert(&p)?);
    // If a division is not exact, the transform fails the check that follows.
    let unscale = |x: Matrix<R>| x.select_rows([0]).above(&x.select_rows([1]).map(ring, |x| ring.div_rem(x, d).0));
    let q = unscale(&inverse * &scale).direct_sum(&Matrix::identity(ring, m - 2));
    let k = unscale(&(&(&inverse * &target) * &p) - a).above(&Matrix::zero(ring, m - 2, 2));
    Ok(Transform { p, q, k })
}

fn square<R: PrincipalRing>(ring: &R, entries: [R::Element; 4]) -> Matrix<R> {
    Matrix::from_entries(ring, 2, 2, entries.into())
}

fn invert<R: PrincipalRing>(p: &Matrix<R>) -> Result<Matrix<R>> {
    p.inverse()?.ok_or_else(|| Error::check("P is singular"))
}
