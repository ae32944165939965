//! Products of long decimal numbers, column by column.

use std::ops::Range;

use num_bigint::BigInt;

use super::{Decimal, Decimals};
use crate::modular::kernel::Path;
use crate::ring::big;
use crate::thresholds::DECIMAL_PRODUCT_LIMBS;

/// Adds up columns of products. A product of two limbs is below 2^100, so an `i128` takes 2^26.
pub(super) struct Columns {
    path: Path,
    pub sums: Vec<i128>,
    /// The factors as a vector kernel reads them: the shorter, then the longer between zeros.
    #[cfg(target_arch = "x86_64")]
    padded: Vec<u64>,
}

impl Columns {
    pub(super) fn new(path: Path) -> Self {
        assert!(path.is_available(), "the processor lacks the instructions");
        Self {
            path,
            sums: Vec::new(),
            #[cfg(target_arch = "x86_64")]
            padded: Vec::new(),
        }
    }

    /// Whether numbers of this length multiply faster here than by way of binary.
    pub(super) fn suits(&self, limbs: usize) -> bool {
        limbs <= DECIMAL_PRODUCT_LIMBS[self.path as usize]
    }

    /// Starts again, with this many sums of zero.
    pub(super) fn clear(&mut self, count: usize) {
        self.sums.clear();
        self.sums.resize(count, 0);
    }

    /// Adds `Σ x[i] y[c - i]`, with the sign given, to the sum of each column c in the range.
    pub(super) fn add(&mut self, x: &[u64], y: &[u64], negative: bool, columns: Range<usize>) {
        let (x, y) = if x.len() <= y.len() { (x, y) } else { (y, x) };
        let columns = columns.start..columns.end.min(x.len() + y.len());
        // A power of ten has one limb that is not zero.
        let zeros = x.iter().take_while(|&&limb| limb == 0).count();
        #[cfg(target_arch = "x86_64")]
        if self.path != Path::Portable && x.len() >= crate::thresholds::VECTOR_PRODUCT_LIMBS {
            return self.add_in_lanes(x, zeros, y, negative, columns);
        }
        for c in columns {
            let terms = (c + 1).saturating_sub(y.len()).max(zeros)..x.len().min(c + 1);
            let column = terms.map(|i| u128::from(x[i]) * u128::from(y[c - i])).sum::<u128>() as i128;
            self.sums[c] += if negative { -column } else { column };
        }
    }

    /// The same on a vector path, for an x whose first `zeros` limbs are zero.
    #[cfg(target_arch = "x86_64")]
    fn add_in_lanes(&mut self, x: &[u64], zeros: usize, y: &[u64], negative: bool, columns: Range<usize>) {
        use super::{avx2, avx512};
        type Kernel = unsafe fn(&[u64], &[u64], bool, &mut [i128]);
        let (block, most_terms, add_columns): (_, _, Kernel) = match self.path {
            Path::Avx512 => (avx512::BLOCK, avx512::MOST_TERMS, avx512::add_columns),
            _ => (avx2::BLOCK, avx2::MOST_TERMS, avx2::add_columns),
        };
        let margin = &[0; avx512::BLOCK][..block];
        self.padded.clear();
        [x, margin, y, margin].iter().for_each(|part| self.padded.extend_from_slice(part));
        if self.path == Path::Avx2 {
            self.padded.iter_mut().for_each(|limb| *limb = crate::modular::kernel::as_double(*limb));
        }
        let (x, padded) = self.padded.split_at(x.len());
        for first in columns.clone().step_by(block) {
            let terms = (first + 1).saturating_sub(y.len()).max(zeros)..x.len().min(first + block);
            for start in terms.clone().step_by(most_terms) {
                let end = terms.end.min(start + most_terms);
                let window = &padded[block + first + 1 - end..2 * block + first - start];
                let sums = &mut self.sums[first..columns.end.min(first + block)];
                // SAFETY: the path is not the portable one, and `new` saw that the processor has its instructions.
                unsafe { add_columns(&x[start..end], window, negative, sums) };
            }
        }
    }

    /// Appends `Σ x y` over the pairs to `list`.
    pub(super) fn push_dot(&mut self, list: &mut Decimals, pairs: &[(Decimal, Decimal)]) {
        let shorter = || pairs.iter().map(|(x, y)| x.limbs.len().min(y.limbs.len()));
        if !shorter().all(|limbs| self.suits(limbs)) || shorter().sum::<usize>() > 1 << 26 {
            let sum: BigInt = pairs.iter().map(|(x, y)| big::mul(&x.to_integer(), &y.to_integer())).sum();
            return list.push(Decimals::of([&sum]).get(0));
        }
        let terms = pairs.iter().filter(|(x, y)| !x.is_zero() && !y.is_zero());
        self.clear(terms.clone().map(|(x, y)| x.limbs.len() + y.limbs.len()).max().unwrap_or(0));
        terms.for_each(|(x, y)| self.add(x.limbs, y.limbs, x.negative != y.negative, 0..usize::MAX));
        list.push_sums(self.sums.iter().copied());
    }
}

impl Decimals {
    /// `Σ weights[l] rows[l]`, for rows of `width` numbers.
    pub(crate) fn combination(weights: &Self, rows: &[Self], width: usize) -> Self {
        let used = Vec::from_iter(weights.iter().zip(rows).filter(|(weight, _)| !weight.is_zero()));
        let limbs = used.iter().map(|(weight, row)| row.limb_count() + width * weight.limbs.len()).max();
        let (mut columns, mut list) = (Columns::new(Path::chosen()), Self::with_capacity(width, limbs.unwrap_or(0)));
        let mut pairs = Vec::new();
        for j in 0..width {
            pairs.clear();
            pairs.extend(used.iter().map(|&(weight, row)| (weight, row.get(j))));
            columns.push_dot(&mut list, &pairs);
        }
        list
    }

    /// Each number times `factor`.
    pub(crate) fn times(self, factor: &BigInt) -> Self {
        let (factor, width) = (Self::of([factor]), self.len());
        if factor.get(0).is_one() { self } else { Self::combination(&factor, &[self], width) }
    }
}
