//! What an algorithm may assume of its coefficients.

use std::fmt::Debug;

use num_bigint::BigInt;

/// A commutative ring with 1 ≠ 0. Cloning the ring must be cheap.
///
/// Each element has one representation, so `==` on elements is equality in the ring.
pub trait Ring: Clone + Debug + PartialEq + Send + Sync + 'static {
    /// An element, which need not know its ring.
    type Element: Clone + Debug + PartialEq + Send + Sync + 'static;

    /// The name that reports print, such as `GF(7)`.
    fn name(&self) -> String;

    /// The image of an integer.
    fn integer(&self, value: BigInt) -> Self::Element;

    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// `a b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// Some `q` with `q b = a`, if `b` is not zero and there is one.
    fn divide(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element>;

    /// An expression that reads back as `a`, such as `-3`, `1/2` or `2*x^2 + 1`.
    fn spell(&self, a: &Self::Element) -> String;

    /// The element that `name` stands for in an expression, such as `x` in `Q[x]`.
    fn symbol(&self, _name: &str) -> Option<Self::Element> {
        None
    }

    /// Roughly the bits that `a` takes. It guides the choice of pivots and the memory limit.
    fn bits(&self, a: &Self::Element) -> u64 {
        4 * self.spell(a).len() as u64
    }

    /// 0.
    fn zero(&self) -> Self::Element {
        self.integer(BigInt::ZERO)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.integer(1.into())
    }

    /// Whether `a = 0`.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// Whether `a = 1`.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// Adds `a b` to `sum`.
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    /// The sum of the products of corresponding elements.
    fn dot(&self, pairs: &mut dyn Iterator<Item = (&Self::Element, &Self::Element)>) -> Self::Element {
        let mut sum = self.zero();
        for (a, b) in pairs.filter(|(a, b)| !self.is_zero(a) && !self.is_zero(b)) {
            self.add_product(&mut sum, a, b);
        }
        sum
    }

    /// `1/a`, if `a` is a unit.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        self.divide(&self.one(), a)
    }

    /// Whether `a` has an inverse.
    fn is_unit(&self, a: &Self::Element) -> bool {
        self.inverse(a).is_some()
    }

    /// `a` to the power `exponent`, with 0⁰ = 1.
    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }
}

/// An invertible matrix `[s t; u v]` that takes the column `(a, b)` to `(gcd, 0)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bezout<E> {
    /// A generator of the ideal `(a, b)`, not necessarily normalised.
    pub gcd: E,
    /// `[s, t]`, with `s a + t b = gcd`.
    pub combination: [E; 2],
    /// `[u, v]`, with `u a + v b = 0` and `s v - t u` a unit.
    pub relation: [E; 2],
}

/// A ring in which every ideal has one generator. It may have zero divisors.
pub trait PrincipalRing: Ring {
    /// True for the implementors of [`Field`], which get this trait from it.
    const IS_FIELD: bool = false;

    /// `(q, r)` with `a = q b + r`, for `b` not zero. `r` depends only on `a` modulo the ideal
    /// `(b)`, and is zero for the multiples of `b`.
    fn div_rem(&self, a: &Self::Element, b: &Self::Element) -> (Self::Element, Self::Element);

    /// A unit `u` such that `u a` depends only on the ideal `(a)`, and is 1 if `a` is a unit.
    fn normalizing_unit(&self, a: &Self::Element) -> Self::Element;

    /// The matrix that takes `(a, b)` to `(gcd, 0)`. The default is Euclid's algorithm: override
    /// it if the remainders of [`div_rem`](Self::div_rem) do not descend to zero.
    fn bezout(&self, a: &Self::Element, b: &Self::Element) -> Bezout<Self::Element> {
        let mut upper = (a.clone(), [self.one(), self.zero()]);
        let mut lower = (b.clone(), [self.zero(), self.one()]);
        while !self.is_zero(&lower.0) {
            let (quotient, remainder) = self.div_rem(&upper.0, &lower.0);
            let row = [0, 1].map(|i| self.sub(&upper.1[i], &self.mul(&quotient, &lower.1[i])));
            upper = std::mem::replace(&mut lower, (remainder, row));
        }
        Bezout { gcd: upper.0, combination: upper.1, relation: lower.1 }
    }

    /// The normalised generator of the ideal `(a)`: positive, monic, a divisor of n.
    fn normalize(&self, a: &Self::Element) -> Self::Element {
        self.mul(&self.normalizing_unit(a), a)
    }

    /// The normalised generator of the ideal `(a, b)`.
    fn gcd(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.normalize(&self.bezout(a, b).gcd)
    }

    /// Whether there are no zero divisors.
    fn is_domain(&self) -> bool {
        true
    }

    /// Normalised, pairwise coprime divisors of `a` that between them have all its prime factors,
    /// split as far as is cheap. `a` is normalised, and neither zero nor a unit.
    fn cheap_factors(&self, a: &Self::Element) -> Vec<Self::Element> {
        vec![a.clone()]
    }
}

/// A ring in which [`Ring::divide`] succeeds for every divisor but zero.
pub trait Field: Ring {}

impl<F: Field> PrincipalRing for F {
    const IS_FIELD: bool = true;

    fn div_rem(&self, a: &Self::Element, b: &Self::Element) -> (Self::Element, Self::Element) {
        (self.divide(a, b).expect("the divisor is not zero"), self.zero())
    }

    fn normalizing_unit(&self, a: &Self::Element) -> Self::Element {
        self.inverse(a).unwrap_or_else(|| self.one())
    }
}
