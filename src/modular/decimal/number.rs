//! Lists of integers in radix 10^15, with all their limbs in one allocation.

use super::{DIGITS, RADIX};

/// An integer, as a sign and a magnitude.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal<'a> {
    /// False for zero.
    pub(super) negative: bool,
    /// Least significant first, each below the radix, and the last not zero.
    pub(super) limbs: &'a [u64],
}

impl Decimal<'_> {
    pub(crate) fn is_zero(self) -> bool {
        self.limbs.is_empty()
    }

    pub(crate) fn is_one(self) -> bool {
        !self.negative && self.limbs == [1]
    }

    /// Limbs of magnitude at most half the radix, which sum to the number with its sign. There is
    /// one more than it has, and that one may be zero.
    pub(super) fn balanced_limbs(self) -> impl Iterator<Item = i64> {
        let (sign, mut carry) = (if self.negative { -1 } else { 1 }, 0);
        self.limbs.iter().chain(&[0]).map(move |&limb| {
            let high = i64::from(limb >= RADIX / 2);
            sign * (limb as i64 - high * RADIX as i64 + std::mem::replace(&mut carry, high))
        })
    }

    /// How many of [`balanced_limbs`](Self::balanced_limbs) are needed.
    pub(super) fn balanced_length(self) -> usize {
        self.limbs.len() + usize::from(self.limbs.last().is_some_and(|&top| top >= RADIX / 2))
    }
}

/// A list of integers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimals {
    limbs: Vec<u64>,
    /// For each number, twice the end of its limbs, plus 1 if it is negative.
    ends: Vec<usize>,
}

/// The quotient by the radix, rounded down, and the remainder.
#[inline(always)]
fn split(value: i128) -> (i128, u64) {
    // The radix is 2^15 5^15, and dividing one word by a constant is a multiplication.
    let quotient = match i64::try_from(value >> DIGITS) {
        Ok(word) => word.div_euclid((RADIX >> DIGITS) as i64).into(),
        Err(_) => value.div_euclid(RADIX.into()),
    };
    (quotient, (value as u64).wrapping_sub((quotient as u64).wrapping_mul(RADIX)))
}

impl Decimals {
    /// With room for `count` numbers that have `limbs` limbs between them.
    pub(super) fn with_capacity(count: usize, limbs: usize) -> Self {
        Self { limbs: Vec::with_capacity(limbs), ends: Vec::with_capacity(count) }
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The limbs of all the numbers.
    pub(crate) fn limb_count(&self) -> usize {
        self.limbs.len()
    }

    /// The bytes that the list takes.
    pub(crate) fn bytes(&self) -> u64 {
        (size_of_val(&self.limbs[..]) + size_of_val(&self.ends[..])) as u64
    }

    pub(crate) fn get(&self, index: usize) -> Decimal<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before] / 2);
        Decimal { negative: self.ends[index] % 2 == 1, limbs: &self.limbs[start..self.ends[index] / 2] }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Decimal<'_>> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Removes the numbers from `first` on, and returns them.
    pub(crate) fn split_off(&mut self, first: usize) -> Self {
        let mut rest = Self::default();
        self.iter().skip(first).for_each(|number| rest.push(number));
        self.ends.truncate(first);
        self.limbs.truncate(self.ends.last().map_or(0, |end| end / 2));
        rest
    }

    pub(super) fn push(&mut self, number: Decimal) {
        self.limbs.extend_from_slice(number.limbs);
        self.ends.push(2 * self.limbs.len() + usize::from(number.negative));
    }

    /// Appends `Σ sums[i] 10^(15 i)`, for sums of magnitude below 2^126.
    pub(super) fn push_sums(&mut self, sums: impl Iterator<Item = i128>) {
        let (start, mut carry) = (self.limbs.len(), 0);
        let limb = |carry: &mut i128, sum: i128| {
            let (quotient, remainder) = split(*carry + sum);
            *carry = quotient;
            remainder
        };
        self.limbs.extend(sums.map(|sum| limb(&mut carry, sum)));
        while carry != 0 && carry != -1 {
            self.limbs.push(limb(&mut carry, 0));
        }
        if carry == -1 {
            self.complement(start);
        }
        while self.limbs[start..].last() == Some(&0) {
            self.limbs.pop();
        }
        self.ends.push(2 * self.limbs.len() + usize::from(carry == -1));
    }

    /// Replaces the limbs x from `start` on by `10^(15 length) - x`.
    fn complement(&mut self, start: usize) {
        let limbs = &mut self.limbs[start..];
        let Some(lowest) = limbs.iter().position(|&limb| limb != 0) else { return self.limbs.push(1) };
        limbs[lowest..].iter_mut().for_each(|limb| *limb = RADIX - 1 - *limb);
        limbs[lowest] += 1;
    }

    /// Each number times `factor`. The cost is the product of their lengths, zero limbs of the factor aside.
    pub(crate) fn times(self, factor: Decimal) -> Self {
        if factor.is_one() {
            return self;
        }
        assert!(factor.limbs.len() <= 1 << 26, "a sum of products below 2^100 could pass 2^126");
        let mut products = Self::with_capacity(self.len(), self.limb_count() + self.len() * factor.limbs.len());
        let mut sums = Vec::new();
        for number in self.iter() {
            sums.clear();
            sums.resize(if number.is_zero() { 0 } else { number.limbs.len() + factor.limbs.len() }, 0i128);
            let sign = if number.negative == factor.negative { 1 } else { -1 };
            for (shift, &limb) in factor.limbs.iter().enumerate().filter(|(_, limb)| **limb != 0) {
                let (limb, terms) = (i128::from(sign * limb as i64), sums.iter_mut().skip(shift).zip(number.limbs));
                terms.for_each(|(sum, &other)| *sum += limb * i128::from(other as i64));
            }
            products.push_sums(sums.iter().copied());
        }
        products
    }
}
