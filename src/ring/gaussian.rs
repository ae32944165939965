//! Z[i].

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::spelling::linear_combination;
use super::{PrincipalRing, Ring, big};

/// The number `re + im i`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gaussian {
    /// The real part.
    pub re: BigInt,
    /// The imaginary part.
    pub im: BigInt,
}

impl Gaussian {
    /// `re + im i`.
    pub fn new(re: impl Into<BigInt>, im: impl Into<BigInt>) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    /// `re² + im²`.
    pub(crate) fn norm(&self) -> BigInt {
        big::mul(&self.re, &self.re) + big::mul(&self.im, &self.im)
    }

    fn conjugate(&self) -> Self {
        Self::new(self.re.clone(), -&self.im)
    }
}

/// The ring `Z[i]`. Ideals are normalised to their generators with `re > 0` and `im ≥ 0`.
///
/// ```
/// use brunovsky::ring::{Gaussian, GaussianIntegers, PrincipalRing, Ring};
///
/// let gcd = GaussianIntegers.gcd(&Gaussian::new(5, 0), &Gaussian::new(1, 3));
/// assert_eq!(GaussianIntegers.spell(&gcd), "2 + i");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GaussianIntegers;

impl GaussianIntegers {
    /// The normalised primes above the rational prime `p`.
    pub(crate) fn primes_above(&self, p: &BigInt) -> Vec<Gaussian> {
        if !p.bit(0) {
            return vec![Gaussian::new(1, 1)];
        }
        let whole = self.integer(p.clone());
        if p.bit(1) {
            return vec![whole];
        }
        // The power (p - 1)/4 of any non-residue is a square root of -1.
        let mut powers = (2u32..).map(|base| BigInt::from(base).modpow(&(p >> 2), p));
        let root = powers.find(|r| big::modulo(&(r * r + 1), p).is_zero()).expect("half of the residues serve");
        [1, -1].map(|im| self.gcd(&whole, &Gaussian::new(root.clone(), im))).into()
    }
}

impl Ring for GaussianIntegers {
    type Element = Gaussian;

    fn name(&self) -> String {
        "Z[i]".into()
    }

    fn integer(&self, value: BigInt) -> Gaussian {
        Gaussian::new(value, 0)
    }

    fn add(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        Gaussian::new(&a.re + &b.re, &a.im + &b.im)
    }

    fn neg(&self, a: &Gaussian) -> Gaussian {
        Gaussian::new(-&a.re, -&a.im)
    }

    fn mul(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        Gaussian::new(big::mul(&a.re, &b.re) - big::mul(&a.im, &b.im), big::mul(&a.re, &b.im) + big::mul(&a.im, &b.re))
    }

    fn divide(&self, a: &Gaussian, b: &Gaussian) -> Option<Gaussian> {
        let norm = Some(b.norm()).filter(|norm| !norm.is_zero())?;
        let exact = |x: &BigInt| Some(big::div_rem(x, &norm)).filter(|(_, remainder)| remainder.is_zero());
        let product = self.mul(a, &b.conjugate());
        Some(Gaussian::new(exact(&product.re)?.0, exact(&product.im)?.0))
    }

    fn is_zero(&self, a: &Gaussian) -> bool {
        a.re.is_zero() && a.im.is_zero()
    }

    fn is_unit(&self, a: &Gaussian) -> bool {
        a.re.bits() + a.im.bits() == 1
    }

    fn spell(&self, a: &Gaussian) -> String {
        linear_combination([(big::to_decimal(&a.re), String::new()), (big::to_decimal(&a.im), "i".into())])
    }

    fn symbol(&self, name: &str) -> Option<Gaussian> {
        (name == "i").then(|| Gaussian::new(0, 1))
    }

    fn bits(&self, a: &Gaussian) -> u64 {
        a.re.bits() + a.im.bits()
    }
}

impl PrincipalRing for GaussianIntegers {
    /// The quotient is nearest to `a / b`. Ties are broken as for the normalised `b`.
    fn div_rem(&self, a: &Gaussian, b: &Gaussian) -> (Gaussian, Gaussian) {
        let (unit, norm) = (self.normalizing_unit(b), b.norm());
        let product = self.mul(a, &self.mul(&unit, b).conjugate());
        let nearest = |x: &BigInt| big::div_rem(&(x + ((&norm - 1) >> 1)), &norm).0;
        let quotient = self.mul(&unit, &Gaussian::new(nearest(&product.re), nearest(&product.im)));
        let remainder = self.sub(a, &self.mul(&quotient, b));
        (quotient, remainder)
    }

    fn normalizing_unit(&self, a: &Gaussian) -> Gaussian {
        match a {
            Gaussian { re, im } if im.is_positive() && !re.is_positive() => Gaussian::new(0, -1),
            Gaussian { re, im } if re.is_negative() && !im.is_positive() => Gaussian::new(-1, 0),
            Gaussian { im, .. } if im.is_negative() => Gaussian::new(0, 1),
            _ => Gaussian::new(BigInt::one(), 0),
        }
    }

    fn gcd(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        let (mut a, mut b) = (a.clone(), b.clone());
        while !self.is_zero(&b) {
            (b, a) = (self.div_rem(&a, &b).1, b);
        }
        self.normalize(&a)
    }

    fn cheap_factors(&self, a: &Gaussian) -> Vec<Gaussian> {
        let above =
            |n: BigInt| if big::is_prime(n.magnitude()) { self.primes_above(&n) } else { vec![self.integer(n)] };
        let candidates = big::cheap_factors(&a.norm()).into_iter().flat_map(above);
        candidates.map(|candidate| self.gcd(a, &candidate)).filter(|factor| !self.is_unit(factor)).collect()
    }
}
