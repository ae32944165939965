//! Rows of long numbers times a dense matrix of short ones, where the processor has AVX-512.

use std::ops::Range;

use super::avx512::{Factors, GROUP, LANES, MOST_WEIGHT, short_product};
use super::{Decimal, Decimals};
use crate::modular::kernel::Path;
use crate::modular::threads::{idle_threads_for, ranges, share};

/// A matrix whose columns are so light that a product's carries are found in the lanes.
pub(super) struct ShortMatrix {
    width: usize,
    /// For each group of columns, its rows.
    groups: Vec<Vec<Factors>>,
}

impl ShortMatrix {
    /// For the matrix with these entries, row by row, if it and the path allow.
    pub(super) fn new(path: Path, entries: &[i64], width: usize) -> Option<Self> {
        let depth = entries.len().checked_div(width)?;
        let norm = |j: usize| entries.chunks(width).map(|row| u128::from(row[j].unsigned_abs())).sum::<u128>();
        if path != Path::Avx512 || !path.is_available() || (0..width).any(|j| depth as u128 * norm(j) > MOST_WEIGHT) {
            return None;
        }
        let factors = |row: &[i64], first: usize| {
            let integers = std::array::from_fn(|j| row.get(first + j).copied().unwrap_or(0));
            Factors(integers, integers.map(|x| x as f64))
        };
        let group = |first| entries.chunks(width).map(|row| factors(row, first)).collect();
        Some(Self { width, groups: (0..width).step_by(GROUP).map(group).collect() })
    }

    /// Roughly the cycles that each limb of a row's longest number costs.
    pub(super) fn limb_cost(&self) -> usize {
        self.groups.iter().map(|group| GROUP * (group.len() / 6 + 4)).sum()
    }

    /// `row` times the matrix.
    pub(super) fn apply(&self, row: &[Decimal]) -> Decimals {
        // One more place than the longest number has takes up the last quotient.
        let (depth, blocks) = (row.len(), row.iter().map(|x| x.limbs.len()).max().unwrap_or(0) / LANES + 1);
        let mut limbs = vec![[0; LANES]; blocks * depth];
        for (k, number) in row.iter().enumerate() {
            let signed = |limb: u64| if number.negative { -(limb as i64) } else { limb as i64 };
            let ((whole, rest), mut slots) = (number.limbs.as_chunks::<LANES>(), limbs[k..].iter_mut().step_by(depth));
            whole.iter().zip(&mut slots).for_each(|(some, slot)| *slot = some.map(signed));
            slots.next().into_iter().flatten().zip(rest).for_each(|(slot, &limb)| *slot = signed(limb));
        }
        let (cost, count) = (blocks * LANES * self.limb_cost(), self.groups.len());
        let parts = ranges(count, count.div_ceil(idle_threads_for(cost)));
        Decimals::joined(share(cost, parts, &|part| self.part_of_product(&limbs, blocks, part)))
    }

    /// The entries of a product in these groups of columns. `limbs` has each number's block after block.
    fn part_of_product(&self, limbs: &[[i64; LANES]], blocks: usize, part: Range<usize>) -> Decimals {
        let (depth, width) = (limbs.len() / blocks, self.width.min(GROUP * part.end) - GROUP * part.start);
        let room = self.width - GROUP * part.start;
        let mut image = Decimals::with_capacity(room, room * blocks * LANES);
        let mut digits = vec![[0; LANES]; GROUP * blocks];
        for group in &self.groups[part] {
            let mut quotients = [[0; LANES]; GROUP];
            for block in 0..blocks {
                // SAFETY: `new` saw that the processor has the instructions.
                let found = unsafe { short_product(&limbs[block * depth..][..depth], group, &mut quotients) };
                (0..GROUP).for_each(|j| digits[j * blocks + block] = found[j]);
            }
            let wanted = width - image.len();
            digits.chunks(blocks).take(wanted).for_each(|number| image.push_digits(number.as_flattened()));
        }
        image
    }
}

impl Decimals {
    /// Appends `Σ digits[i] 10^(15 i)`. Each is below the radix in magnitude, so the last that is
    /// not zero has the sign of the whole.
    fn push_digits(&mut self, digits: &[i64]) {
        let length = digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1);
        let (negative, mut borrow) = (length > 0 && digits[length - 1] < 0, 0);
        let limb = |&digit: &i64| {
            let owed = if negative { -digit } else { digit } + borrow;
            borrow = owed >> 63;
            (owed + (borrow & super::RADIX as i64)) as u64
        };
        self.push_limbs(negative, digits[..length].iter().map(limb));
    }
}
