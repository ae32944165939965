//! Division by a long number that is coprime to 10, from the lowest limb up, as Hensel does it.

use super::montgomery::{carried, negated_inverse};
use super::number::carry_on;
use super::products::Columns;
use super::{Decimal, Decimals, RADIX};
use crate::modular::kernel::Path;
use crate::modular::ranges;
use crate::thresholds::QUOTIENT_BLOCK_LIMBS;

/// A positive number N that is coprime to 10, prepared for many divisions.
pub(super) struct LongDivisor {
    limbs: Vec<u64>,
    /// `1/N` to as many limbs as a block of the quotient has.
    inverse: Vec<u64>,
    columns: Columns,
}

impl LongDivisor {
    /// `None` if the number is so long that it divides faster in binary.
    pub(super) fn new(path: Path, divisor: Decimal) -> Option<Self> {
        let mut columns = Columns::new(path);
        columns.suits(divisor.limbs.len()).then(|| {
            let mut inverse = negated_inverse(&mut columns, divisor.limbs, QUOTIENT_BLOCK_LIMBS);
            // The lowest limb is not zero, so the complement borrows nothing.
            inverse.iter_mut().for_each(|limb| *limb = RADIX - 1 - *limb);
            inverse[0] += 1;
            Self { limbs: divisor.limbs.to_vec(), inverse, columns }
        })
    }

    /// The limbs of q, and the r alone in its list, with `x = q N + r R^k` for the radix R and some k.
    /// So r is about as long as N and has the same gcd with it as x, and it is zero if N divides x.
    ///
    /// A sum takes one product below 2^100 for each limb of N, of which there are far fewer than 2^26.
    pub(super) fn divide(&mut self, x: &[u64]) -> (Vec<u64>, Decimals) {
        let (count, columns) = ((x.len() + 1).saturating_sub(self.limbs.len()), &mut self.columns);
        let mut sums = Vec::from_iter(x.iter().map(|&limb| i128::from(limb)));
        sums.resize(count + self.limbs.len(), 0);
        let mut quotient = Vec::with_capacity(count);
        for block in ranges(count, self.inverse.len()) {
            columns.clear(block.len());
            columns.add(&carried(&sums[block.clone()]), &self.inverse, false, 0..block.len());
            quotient.extend(carried(&columns.sums));
            columns.clear(block.len() + self.limbs.len());
            columns.add(&quotient[block.clone()], &self.limbs, false, 0..usize::MAX);
            sums[block.start..].iter_mut().zip(&columns.sums).for_each(|(sum, product)| *sum -= product);
            let mut carry = 0;
            sums[block.clone()].iter().for_each(|&sum| _ = carry_on(&mut carry, sum));
            sums[block.end] += carry;
        }
        while quotient.last() == Some(&0) {
            quotient.pop();
        }
        let mut rest = Decimals::default();
        rest.push_sums(sums[count..].iter().copied());
        (quotient, rest)
    }
}
