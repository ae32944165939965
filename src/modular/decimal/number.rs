//! Lists of integers in radix 10^15, with all their limbs in one allocation.

use super::RADIX;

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

/// Adds a sum of magnitude below 2^126 to the carry, and takes the lowest limb off the total.
#[inline(always)]
pub(super) fn carry_on(carry: &mut i128, sum: i128) -> u64 {
    const WORD: i64 = RADIX as i64;
    const RECIPROCAL: i128 = (1 << 112) / RADIX as i128;
    // Below 2^112, the top word of a sum gives its quotient to within 4, and the rest fits a word.
    if let (Ok(top), Ok(carried)) = (i64::try_from(sum >> 49), i64::try_from(*carry)) {
        let quotient = ((i128::from(top) * RECIPROCAL) >> 63) as i64;
        if let Some(rest) = (sum as i64).wrapping_sub(quotient.wrapping_mul(WORD)).checked_add(carried) {
            *carry = (quotient + rest.div_euclid(WORD)).into();
            return rest.rem_euclid(WORD) as u64;
        }
    }
    let total = *carry + sum;
    *carry = total.div_euclid(RADIX.into());
    total.rem_euclid(RADIX.into()) as u64
}

impl Decimals {
    /// With room for `count` numbers that have `limbs` limbs between them.
    pub(super) fn with_capacity(count: usize, limbs: usize) -> Self {
        Self { limbs: Vec::with_capacity(limbs), ends: Vec::with_capacity(count) }
    }

    /// The lists one after another, with no room to spare.
    #[cfg(target_arch = "x86_64")]
    pub(super) fn joined(lists: Vec<Self>) -> Self {
        let join = |mut first: Self, next: Self| {
            first.ends.extend(next.ends.iter().map(|end| end + 2 * first.limbs.len()));
            first.limbs.extend(next.limbs);
            first
        };
        let mut whole = lists.into_iter().reduce(join).unwrap_or_default();
        whole.limbs.shrink_to_fit();
        whole
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The limbs of all the numbers.
    pub(crate) fn limb_count(&self) -> usize {
        self.limbs.len()
    }

    /// The limbs of the longest number.
    pub(crate) fn longest(&self) -> usize {
        self.iter().map(|number| number.limbs.len()).max().unwrap_or(0)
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
        let rest = self.iter().skip(first).collect();
        self.ends.truncate(first);
        self.limbs.truncate(self.ends.last().map_or(0, |end| end / 2));
        rest
    }

    pub(super) fn push(&mut self, number: Decimal) {
        self.push_limbs(number.negative, number.limbs.iter().copied());
    }

    /// Appends a number from its limbs, of which the last may be zero.
    pub(super) fn push_limbs(&mut self, negative: bool, limbs: impl Iterator<Item = u64>) {
        let start = self.limbs.len();
        self.limbs.extend(limbs);
        self.close(start, negative);
    }

    /// Appends `Σ sums[i] 10^(15 i)`, for sums of magnitude below 2^126.
    pub(super) fn push_sums(&mut self, sums: impl Iterator<Item = i128>) {
        let (start, mut carry) = (self.limbs.len(), 0);
        self.limbs.extend(sums.map(|sum| carry_on(&mut carry, sum)));
        while carry != 0 && carry != -1 {
            self.limbs.push(carry_on(&mut carry, 0));
        }
        if carry == -1 {
            self.complement(start);
        }
        self.close(start, carry == -1);
    }

    /// Makes a number of the limbs from `start` on.
    fn close(&mut self, start: usize, negative: bool) {
        while self.limbs[start..].last() == Some(&0) {
            self.limbs.pop();
        }
        self.ends.push(2 * self.limbs.len() + usize::from(negative));
    }

    /// Replaces the limbs x from `start` on by `10^(15 length) - x`.
    fn complement(&mut self, start: usize) {
        let limbs = &mut self.limbs[start..];
        let Some(lowest) = limbs.iter().position(|&limb| limb != 0) else { return self.limbs.push(1) };
        limbs[lowest..].iter_mut().for_each(|limb| *limb = RADIX - 1 - *limb);
        limbs[lowest] += 1;
    }
}

impl<'a> FromIterator<Decimal<'a>> for Decimals {
    fn from_iter<I: IntoIterator<Item = Decimal<'a>>>(numbers: I) -> Self {
        let mut list = Self::default();
        numbers.into_iter().for_each(|number| list.push(number));
        list
    }
}
