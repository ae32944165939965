//! The primes, the units and the residue fields of each domain.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::SquareRoots;
use super::local::finite_root;
use crate::ring::finite::FiniteField;
use crate::ring::polynomials::Over;
use crate::ring::{Field, GaloisField, Gaussian, GaussianIntegers, Integers, LocalizedIntegers, Polynomials};
use crate::ring::{PrimeField, PrincipalRing, Rationals, Ring, big};

const TOO_HARD: &str = "d is too hard to factor";

impl SquareRoots for Integers {
    const OBSTACLE: &'static str = TOO_HARD;

    fn primes(&self, d: &BigInt) -> Vec<BigInt> {
        match big::factor(d) {
            Some(factors) => factors.into_iter().map(|(prime, _)| prime).collect(),
            None => big::cheap_factors(d).into_iter().filter(|factor| big::is_prime(factor.magnitude())).collect(),
        }
    }

    fn residue_root(&self, a: &BigInt, prime: &BigInt) -> Option<BigInt> {
        finite_root(self, a, prime, prime.magnitude(), (2u32..).map(BigInt::from))
    }

    fn units(&self, _: &BigInt, _: &BigInt) -> Option<Vec<BigInt>> {
        Some(vec![(-1).into()])
    }
}

impl SquareRoots for LocalizedIntegers {
    const OBSTACLE: &'static str = TOO_HARD;

    fn primes(&self, d: &BigRational) -> Vec<BigRational> {
        Integers.primes(d.numer()).into_iter().map(BigRational::from).collect()
    }

    fn residue_root(&self, a: &BigRational, prime: &BigRational) -> Option<BigRational> {
        Integers.residue_root(self.div_rem(a, prime).1.numer(), prime.numer()).map(BigRational::from)
    }

    fn units(&self, _: &BigRational, _: &BigRational) -> Option<Vec<BigRational>> {
        let primes = big::factor(&self.inverted().clone().into())?.into_iter().map(|(prime, _)| prime);
        Some([(-1).into()].into_iter().chain(primes).map(BigRational::from).collect())
    }
}

impl SquareRoots for GaussianIntegers {
    const OBSTACLE: &'static str = TOO_HARD;

    fn primes(&self, d: &Gaussian) -> Vec<Gaussian> {
        let above = Integers.primes(&d.norm()).into_iter().flat_map(|p| self.primes_above(&p));
        above.filter(|prime| self.divide(d, prime).is_some()).collect()
    }

    fn residue_root(&self, a: &Gaussian, prime: &Gaussian) -> Option<Gaussian> {
        finite_root(self, a, prime, prime.norm().magnitude(), (0u32..).map(|re| Gaussian::new(re, 1)))
    }

    fn units(&self, _: &Gaussian, _: &Gaussian) -> Option<Vec<Gaussian>> {
        Some(vec![Gaussian::new(0, 1)])
    }
}

/// The fields for which [`FiniteField::of`] answers.
trait Finite: Field {
    fn describe(&self) -> FiniteField<'_, Self> {
        FiniteField::of(self).expect("the field is finite")
    }
}

impl Finite for PrimeField {}

impl Finite for GaloisField {}

impl<F: Finite> SquareRoots for Polynomials<F> {
    const OBSTACLE: &'static str = TOO_HARD;

    fn primes(&self, d: &Over<F>) -> Vec<Over<F>> {
        self.irreducible_factors(d)
    }

    fn residue_root(&self, a: &Over<F>, prime: &Over<F>) -> Option<Over<F>> {
        let (field, degree) = (self.field().describe(), prime.degree()?);
        let mut samples = field.samples();
        let trials = std::iter::repeat_with(|| self.polynomial(samples.by_ref().take(degree).collect()));
        finite_root(self, a, prime, &field.order().pow(degree as u32), trials)
    }

    /// A constant that is not a square, unless the characteristic is 2 and all are.
    fn units(&self, _: &Over<F>, _: &Over<F>) -> Option<Vec<Over<F>>> {
        let (field, x) = (self.field().describe(), self.with_integers(&[0, 1]));
        if field.characteristic == BigUint::from(2u8) {
            return Some(Vec::new());
        }
        let mut constants = field.samples().map(|c| self.constant(c));
        constants.find(|c| !self.is_zero(c) && self.residue_root(c, &x).is_none()).map(|c| vec![c])
    }
}

/// A residue modulo a prime of Q[x] of degree 2, or a rational number.
struct Quadratic {
    trace: BigRational,
    norm: BigRational,
    discriminant: BigRational,
}

impl Quadratic {
    fn new(ring: &Polynomials<Rationals>, a: &Over<Rationals>, prime: &Over<Rationals>) -> Self {
        let ([c, b], [u, v]) = ([0, 1].map(|k| ring.coefficient(prime, k)), [0, 1].map(|k| ring.coefficient(a, k)));
        let norm = &u * &u - &b * &u * &v + &c * &v * &v;
        Self { trace: &u + &u - &b * &v, norm, discriminant: &b * &b - c * BigInt::from(4) }
    }

    /// The pairs `(n, s)` with `n² = norm` and `(a + n)² = s a ≠ 0`.
    fn scales(&self) -> Vec<(BigRational, BigRational)> {
        let roots = rational_root(&self.norm).into_iter().flat_map(|n| [n.clone(), -n]);
        roots.map(|n| (n.clone(), &self.trace + &n + n)).filter(|(_, s)| !s.is_zero()).collect()
    }
}

fn rational_root(a: &BigRational) -> Option<BigRational> {
    let root = |n: &BigInt| Some(n.abs().sqrt()).filter(|root| root * root == *n);
    Some(BigRational::new_raw(root(a.numer())?, root(a.denom())?))
}

impl SquareRoots for Polynomials<Rationals> {
    const OBSTACLE: &'static str = "d has a factor of degree above 2 with no rational root";

    fn primes(&self, d: &Over<Rationals>) -> Vec<Over<Rationals>> {
        self.cheap_factors(d).into_iter().filter(|factor| factor.degree() <= Some(2)).collect()
    }

    fn residue_root(&self, a: &Over<Rationals>, prime: &Over<Rationals>) -> Option<Over<Rationals>> {
        let constant = self.coefficient(a, 0);
        if prime.degree() == Some(1) {
            return rational_root(&constant).map(|root| self.constant(root));
        }
        let number = Quadratic::new(self, a, prime);
        let shifted = |(n, s)| Some(self.scale(&self.add(a, &self.constant(n)), &rational_root(&s)?.recip()));
        // That misses the roots of trace zero. They are multiples of the prime's derivative.
        let traceless =
            || Some(self.scale(&self.derivative(prime), &rational_root(&(constant / &number.discriminant))?));
        number.scales().into_iter().find_map(shifted).or_else(|| (a.degree() == Some(0)).then(traceless)?)
    }

    fn units(&self, t: &Over<Rationals>, prime: &Over<Rationals>) -> Option<Vec<Over<Rationals>>> {
        let residue = self.div_rem(t, prime).1;
        if prime.degree() == Some(1) {
            return Some(vec![residue]);
        }
        let number = Quadratic::new(self, &residue, prime);
        let scale = number.scales().into_iter().map(|(_, s)| s).take(1);
        Some(scale.chain([number.discriminant]).map(|unit| self.constant(unit)).collect())
    }
}
