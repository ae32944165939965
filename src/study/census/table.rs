//! A finite ring as tables of bytes, over which the engine runs without big numbers.

use std::collections::HashMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::ring::{Bezout, PrincipalRing, Ring};
use crate::study::dice::symbols;

/// The most elements of a ring that is tabulated.
pub(super) const LARGEST_RING: usize = 256;

/// The operations of a ring on the numbers of its elements. The integer k has number k.
#[derive(Clone, Debug)]
pub(super) struct Tables {
    name: String,
    pub order: usize,
    pub characteristic: usize,
    pub is_field: bool,
    spellings: Vec<String>,
    negatives: Vec<u8>,
    normalizing_units: Vec<u8>,
    /// For the pair (a, b) at `a * order + b`.
    pairs: Vec<Operations>,
}

#[derive(Clone, Debug)]
struct Operations {
    sum: u8,
    product: u8,
    /// Zeros where b is zero.
    division: (u8, u8),
    bezout: Bezout<u8>,
}

/// The elements of GF(q) or Z/n: the digits of an element's number are its coefficients.
pub(super) fn elements<R: Ring>(ring: &R, characteristic: usize, order: usize) -> Vec<R::Element> {
    let mut elements = Vec::from_iter((0..characteristic).map(|k| ring.integer(k.into())));
    for generator in symbols(ring) {
        for number in elements.len()..order {
            let higher = ring.mul(&elements[number / characteristic], &generator);
            elements.push(ring.add(&higher, &elements[number % characteristic]));
        }
    }
    elements
}

impl Tables {
    /// Asks `ring` for every sum, product, division and Bézout matrix of its `elements`.
    pub(super) fn new<R: PrincipalRing>(ring: &R, characteristic: usize, elements: &[R::Element]) -> Self {
        let spellings = Vec::from_iter(elements.iter().map(|x| ring.spell(x)));
        let numbers: HashMap<&str, u8> = spellings.iter().map(String::as_str).zip(0..=u8::MAX).collect();
        let number = |x: R::Element| numbers[ring.spell(&x).as_str()];
        let mut pairs = Vec::new();
        for a in elements {
            for b in elements {
                let (quotient, remainder) = if ring.is_zero(b) { (b.clone(), b.clone()) } else { ring.div_rem(a, b) };
                let Bezout { gcd, combination, relation } = ring.bezout(a, b);
                let (combination, relation) = (combination.map(number), relation.map(number));
                pairs.push(Operations {
                    sum: number(ring.add(a, b)),
                    product: number(ring.mul(a, b)),
                    division: (number(quotient), number(remainder)),
                    bezout: Bezout { gcd: number(gcd), combination, relation },
                });
            }
        }
        let negatives = elements.iter().map(|x| number(ring.neg(x))).collect();
        let normalizing_units = elements.iter().map(|x| number(ring.normalizing_unit(x))).collect();
        let (name, order, is_field) = (ring.name(), elements.len(), ring.is_domain());
        Self { name, order, characteristic, is_field, spellings, negatives, normalizing_units, pairs }
    }

    fn of(&self, a: u8, b: u8) -> &Operations {
        &self.pairs[usize::from(a) * self.order + usize::from(b)]
    }

    pub(super) fn neg(&self, a: u8) -> u8 {
        self.negatives[usize::from(a)]
    }

    pub(super) fn mul(&self, a: u8, b: u8) -> u8 {
        self.of(a, b).product
    }

    /// `sum + a b`.
    pub(super) fn add_product(&self, sum: u8, a: u8, b: u8) -> u8 {
        self.of(sum, self.mul(a, b)).sum
    }

    /// The number whose digits in base `order` these are, lowest first.
    pub(super) fn encode(&self, digits: &[u8]) -> usize {
        digits.iter().rev().fold(0, |number, &digit| number * self.order + usize::from(digit))
    }

    /// Writes the digits of `number`, which is below 2^32.
    pub(super) fn decode(&self, number: usize, digits: &mut [u8]) {
        let (mut number, order) = (number as u32, self.order as u32);
        for digit in digits {
            (number, *digit) = (number / order, (number % order) as u8);
        }
    }
}

/// The tables as a ring, which the engine treats as a field or as a ring with zero divisors.
#[derive(Clone, Debug)]
pub(super) struct Tabulated<const FIELD: bool>(Arc<Tables>);

impl<const FIELD: bool> Tabulated<FIELD> {
    /// A copy of its own, so that threads do not share a reference count.
    pub(super) fn new(tables: &Tables) -> Self {
        Self(Arc::new(tables.clone()))
    }
}

impl<const FIELD: bool> PartialEq for Tabulated<FIELD> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.name == other.0.name
    }
}

impl<const FIELD: bool> Ring for Tabulated<FIELD> {
    type Element = u8;

    fn name(&self) -> String {
        self.0.name.clone()
    }

    fn integer(&self, value: BigInt) -> u8 {
        value.mod_floor(&self.0.characteristic.into()).try_into().expect("a residue fits a byte")
    }

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        1
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        self.0.of(*a, *b).sum
    }

    fn neg(&self, a: &u8) -> u8 {
        self.0.neg(*a)
    }

    fn mul(&self, a: &u8, b: &u8) -> u8 {
        self.0.mul(*a, *b)
    }

    fn divide(&self, a: &u8, b: &u8) -> Option<u8> {
        let (quotient, remainder) = self.div_rem(a, b);
        (*b != 0 && remainder == 0).then_some(quotient)
    }

    fn spell(&self, a: &u8) -> String {
        self.0.spellings[usize::from(*a)].clone()
    }

    fn bits(&self, a: &u8) -> u64 {
        (u8::BITS - a.leading_zeros()).into()
    }
}

impl<const FIELD: bool> PrincipalRing for Tabulated<FIELD> {
    const IS_FIELD: bool = FIELD;

    fn div_rem(&self, a: &u8, b: &u8) -> (u8, u8) {
        self.0.of(*a, *b).division
    }

    fn normalizing_unit(&self, a: &u8) -> u8 {
        self.0.normalizing_units[usize::from(*a)]
    }

    fn bezout(&self, a: &u8, b: &u8) -> Bezout<u8> {
        self.0.of(*a, *b).bezout.clone()
    }

    fn is_domain(&self) -> bool {
        FIELD
    }
}
