//! Products and exact quotients of polynomials.
//!
//! A monomial becomes one number in a mixed radix, so that monomials multiply by addition. Machine
//! words are tried first, for monomials and for coefficients alike. Past them, a dense polynomial in one
//! variable is handed to the arithmetic of `Z[x]`.

use std::collections::{BinaryHeap, HashMap};
use std::hash::{BuildHasherDefault, Hash, Hasher};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::polynomial::Polynomial;
use crate::ring::big;
use crate::ring::polynomials::integral::{self, Integral};

/// A packed monomial.
trait Key: Integer + Clone + Hash + ToPrimitive + From<u64> {}

impl Key for u64 {}
impl Key for BigUint {}

/// A coefficient, whose arithmetic gives `None` where it would overflow.
trait Coefficient: Clone + Zero + Into<BigInt> {
    fn from_big(value: &BigInt) -> Option<Self>;
    fn add_product(&mut self, a: &Self, b: &Self) -> Option<()>;
    fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)>;
}

impl Coefficient for i128 {
    fn from_big(value: &BigInt) -> Option<Self> {
        value.to_i128()
    }

    fn add_product(&mut self, a: &Self, b: &Self) -> Option<()> {
        let product = match (i64::try_from(*a), i64::try_from(*b)) {
            (Ok(a), Ok(b)) => i128::from(a) * i128::from(b),
            _ => a.checked_mul(*b)?,
        };
        self.checked_add(product).map(|sum| *self = sum)
    }

    fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        self.checked_div(*divisor).map(|quotient| (quotient, self - quotient * divisor))
    }
}

impl Coefficient for BigInt {
    fn from_big(value: &BigInt) -> Option<Self> {
        Some(value.clone())
    }

    fn add_product(&mut self, a: &Self, b: &Self) -> Option<()> {
        *self += big::mul(a, b);
        Some(())
    }

    fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        Some(big::div_rem(self, divisor))
    }
}

/// One more than the largest exponent of each variable.
struct Radices(Vec<u64>);

impl Radices {
    /// The number of monomials, if a word holds it.
    fn volume(&self) -> Option<u64> {
        self.0.iter().try_fold(1u64, |volume, &radix| volume.checked_mul(radix))
    }

    /// The only variable that occurs, if this many terms could fill its powers.
    fn dense_variable(&self, terms: usize) -> Option<usize> {
        self.0.iter().position(|&radix| Some(radix) == self.volume() && radix <= terms as u64)
    }

    fn pack<K: Key, C: Coefficient>(&self, polynomial: &Polynomial) -> Option<Vec<(K, C)>> {
        let digit = |key: K, (&e, &radix): (&u32, &u64)| key * radix.into() + u64::from(e).into();
        let key = |exponents: &[u32]| exponents.iter().zip(&self.0).fold(K::zero(), digit);
        polynomial.terms().map(|(exponents, c)| Some((key(exponents), C::from_big(c)?))).collect()
    }

    fn unpack<K: Key>(&self, mut key: K, exponents: &mut [u32]) {
        for (exponent, &radix) in exponents.iter_mut().zip(&self.0).rev() {
            let digit;
            (key, digit) = if radix == 1 { (key, K::zero()) } else { key.div_rem(&radix.into()) };
            *exponent = digit.to_u32().expect("degrees stay below 2^32");
        }
    }
}

/// Multiplicative hashing: the keys are monomials, which need no stronger mixing.
#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A coefficient for each monomial: in an array where most will be met, and otherwise in a table.
enum Sums<K, C> {
    Dense(Vec<C>),
    Sparse(HashMap<K, C, BuildHasherDefault<Mixer>>),
}

impl<K: Key, C: Coefficient> Sums<K, C> {
    /// `work` is the number of additions to come.
    fn new(radices: &Radices, work: usize) -> Self {
        match radices.volume().filter(|&volume| volume <= (4 * work as u64).min(1 << 20)) {
            Some(volume) => Self::Dense(vec![C::zero(); volume as usize]),
            None => Self::Sparse(HashMap::with_capacity_and_hasher(work.min(1 << 10), Default::default())),
        }
    }

    fn at(&mut self, key: K) -> &mut C {
        match self {
            Self::Dense(sums) => &mut sums[key.to_usize().expect("the array holds every monomial")],
            Self::Sparse(sums) => sums.entry(key).or_insert_with(C::zero),
        }
    }

    fn into_terms(self) -> Vec<(K, C)> {
        let mut terms: Vec<_> = match self {
            Self::Dense(sums) => (0u64..).map(K::from).zip(sums).filter(|(_, c)| !c.is_zero()).collect(),
            Self::Sparse(sums) => sums.into_iter().filter(|(_, c)| !c.is_zero()).collect(),
        };
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        terms
    }
}

/// It, where no other variable occurs.
fn to_dense(polynomial: &Polynomial, variable: usize) -> Integral {
    let mut coefficients = vec![BigInt::ZERO; polynomial.exponents(0)[variable] as usize + 1];
    polynomial.terms().for_each(|(exponents, c)| coefficients[exponents[variable] as usize] = c.clone());
    integral::ring().polynomial(coefficients)
}

fn from_dense(dense: &Integral, variables: usize, variable: usize) -> Polynomial {
    let (mut sparse, mut exponents) = (Polynomial::zero(variables), vec![0; variables]);
    for (power, coefficient) in dense.coefficients().iter().enumerate().rev() {
        exponents[variable] = power as u32;
        sparse.push(&exponents, coefficient.clone());
    }
    sparse
}

/// No polynomial is zero.
pub(super) fn sum_of_products(variables: usize, pairs: &[(&Polynomial, &Polynomial)]) -> Polynomial {
    let mut radices = Radices(vec![1; variables]);
    for (a, b) in pairs {
        for ((radix, d), e) in radices.0.iter_mut().zip(a.degrees()).zip(b.degrees()) {
            *radix = (u64::from(d) + u64::from(e) + 1).max(*radix);
        }
    }
    let small = pairs.iter().all(|(a, b)| a.height() + b.height() < 127);
    let terms: usize = pairs.iter().map(|(a, b)| a.len() + b.len()).sum();
    if let Some(variable) = radices.dense_variable(2 * terms).filter(|_| !small) {
        let dense = Vec::from_iter(pairs.iter().map(|&(a, b)| [a, b].map(|p| to_dense(p, variable))));
        return from_dense(&integral::dot(&Vec::from_iter(dense.iter().map(|[a, b]| (a, b)))), variables, variable);
    }
    let found = match radices.volume() {
        Some(_) => small
            .then(|| accumulate::<u64, i128>(&radices, pairs))
            .flatten()
            .or_else(|| accumulate::<u64, BigInt>(&radices, pairs)),
        None => accumulate::<BigUint, BigInt>(&radices, pairs),
    };
    found.expect("big integers do not overflow")
}

fn accumulate<K: Key, C: Coefficient>(radices: &Radices, pairs: &[(&Polynomial, &Polynomial)]) -> Option<Polynomial> {
    let mut sums = Sums::<K, C>::new(radices, pairs.iter().map(|(a, b)| a.len() * b.len()).sum());
    for (a, b) in pairs {
        let (a, b) = (radices.pack::<K, C>(a)?, radices.pack::<K, C>(b)?);
        for (key, coefficient) in &a {
            for (other, factor) in &b {
                sums.at(key.clone() + other.clone()).add_product(coefficient, factor)?;
            }
        }
    }
    let (mut sum, mut exponents) = (Polynomial::zero(radices.0.len()), vec![0; radices.0.len()]);
    for (key, coefficient) in sums.into_terms() {
        radices.unpack(key, &mut exponents);
        sum.push(&exponents, coefficient.into());
    }
    Some(sum)
}

/// `a / b`, if it is a polynomial over Z. Neither is zero.
pub(super) fn quotient(a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    let degrees = a.degrees();
    let room: Vec<_> = degrees.iter().zip(b.degrees()).map(|(d, e)| d.checked_sub(e)).collect::<Option<_>>()?;
    if !big::div_rem(a.coefficients().last()?, b.coefficients().last()?).1.is_zero() {
        return None;
    }
    let radices = Radices(degrees.iter().map(|&d| u64::from(d) + 1).collect());
    if let Some(variable) = radices.dense_variable(2 * a.len()).filter(|_| a.height() >= 127) {
        let quotient = integral::divide(&to_dense(a, variable), &to_dense(b, variable))?;
        return Some(from_dense(&quotient, degrees.len(), variable));
    }
    let found = match radices.volume() {
        Some(_) => long_division::<u64, i128>(&radices, &room, a, b)
            .or_else(|| long_division::<u64, BigInt>(&radices, &room, a, b)),
        None => long_division::<BigUint, BigInt>(&radices, &room, a, b),
    };
    found.expect("big integers do not overflow")
}

/// The outer `None` is an overflow, and the inner one a remainder. `room` bounds the quotient's degrees.
fn long_division<K: Key, C: Coefficient>(
    radices: &Radices,
    room: &[u32],
    a: &Polynomial,
    b: &Polynomial,
) -> Option<Option<Polynomial>> {
    let (dividend, divisor) = (radices.pack::<K, C>(a)?, radices.pack::<K, C>(&b.neg())?);
    let leading = C::from_big(&b.coefficients()[0])?;
    let mut remainder = Sums::<K, C>::new(radices, 2 * a.len());
    let mut pending: BinaryHeap<K> = dividend.iter().map(|(key, _)| key.clone()).collect();
    dividend.into_iter().for_each(|(key, coefficient)| *remainder.at(key) = coefficient);
    let (mut quotient, mut exponents) = (Polynomial::zero(room.len()), vec![0; room.len()]);
    while let Some(key) = pending.pop() {
        let top = std::mem::replace(remainder.at(key.clone()), C::zero());
        if top.is_zero() {
            continue;
        }
        radices.unpack(key.clone(), &mut exponents);
        let (factor, rest) = top.div_rem(&leading)?;
        let fits = exponents.iter().zip(b.exponents(0)).zip(room).all(|((e, f), room)| e >= f && e - f <= *room);
        if !fits || !rest.is_zero() {
            return Some(None);
        }
        let shift = key - divisor[0].0.clone();
        for (other, coefficient) in &divisor[1..] {
            let key = shift.clone() + other.clone();
            let sum = remainder.at(key.clone());
            if sum.is_zero() {
                pending.push(key);
            }
            sum.add_product(&factor, coefficient)?;
        }
        exponents.iter_mut().zip(b.exponents(0)).for_each(|(e, f)| *e -= f);
        quotient.push(&exponents, factor.into());
    }
    Some(Some(quotient))
}
