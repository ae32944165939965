//! Rows of long decimal numbers times one matrix of short ones.

use num_bigint::BigInt;

#[cfg(target_arch = "x86_64")]
use super::short::ShortMatrix;
use super::{Decimal, Decimals};
use crate::modular::kernel::Path;
use crate::modular::{ExactMultiplier, Grid};
#[cfg(target_arch = "x86_64")]
use crate::thresholds::ENTRY_CYCLES;

/// An integer matrix, prepared to multiply many rows.
pub(crate) struct Operator(Method);

enum Method {
    Planes(Planes),
    #[cfg(target_arch = "x86_64")]
    Short(ShortMatrix),
}

impl Operator {
    pub(crate) fn new(matrix: &Grid<&BigInt>) -> Self {
        Self::on_path(Path::chosen(), matrix)
    }

    pub(super) fn on_path(path: Path, matrix: &Grid<&BigInt>) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(words) = matrix.entries().iter().map(|&x| i64::try_from(x).ok()).collect::<Option<Vec<_>>>()
            && let Some(short) = ShortMatrix::new(path, &words, matrix.columns())
            && short.limb_cost() <= 2 * (words.iter().filter(|&&x| x != 0).count() + ENTRY_CYCLES * matrix.columns())
        {
            return Self(Method::Short(short));
        }
        Self(Method::Planes(Planes::new(path, matrix)))
    }

    /// Roughly the cycles that each limb of a row's longest number costs.
    pub(crate) fn limb_cost(&self) -> usize {
        match &self.0 {
            Method::Planes(planes) => planes.planes.iter().map(ExactMultiplier::row_cost).sum(),
            #[cfg(target_arch = "x86_64")]
            Method::Short(short) => short.limb_cost(),
        }
    }

    /// `row` times the matrix.
    pub(crate) fn apply(&self, row: &[Decimal]) -> Decimals {
        match &self.0 {
            Method::Planes(planes) => planes.apply(row),
            #[cfg(target_arch = "x86_64")]
            Method::Short(short) => short.apply(row),
        }
    }
}

/// Any matrix, dense or sparse.
///
/// Both sides are cut into balanced limbs, of magnitude at most 10^15 / 2 < 2^49. Limb i of every
/// entry of the row makes row i of a matrix of words, so each limb of the matrix costs one exact
/// word product.
struct Planes {
    width: usize,
    /// The limbs of the matrix, least significant first.
    planes: Vec<ExactMultiplier>,
}

/// Row i holds limb i of each number.
fn limb_rows(numbers: &[Decimal]) -> Grid<i64> {
    let (length, width) = (numbers.iter().map(|x| x.balanced_length()).max().unwrap_or(0), numbers.len());
    let mut limbs = vec![0; length * width];
    for (j, number) in numbers.iter().enumerate() {
        limbs.chunks_exact_mut(width).zip(number.balanced_limbs()).for_each(|(row, limb)| row[j] = limb);
    }
    Grid::new(length, width, limbs)
}

impl Planes {
    fn new(path: Path, matrix: &Grid<&BigInt>) -> Self {
        let (depth, width) = (matrix.rows(), matrix.columns());
        let limbs = limb_rows(&Vec::from_iter(Decimals::of(matrix.entries().iter().copied()).iter()));
        assert!(depth * limbs.rows() <= 1 << 27, "a sum of products of limbs could pass 2^126");
        let plane = |i| ExactMultiplier::on_path(path, depth, width, |k, j| limbs[(i, k * width + j)]);
        Self { width, planes: (0..limbs.rows()).map(plane).collect() }
    }

    fn apply(&self, row: &[Decimal]) -> Decimals {
        let (limbs, width) = (limb_rows(row), self.width);
        let mut sums = Vec::new();
        for (shift, plane) in self.planes.iter().enumerate() {
            let terms = plane.apply(&limbs).into_entries();
            if shift == 0 {
                sums = terms;
                continue;
            }
            sums.resize((limbs.rows() + shift) * width, 0);
            sums[shift * width..].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
        let mut image = Decimals::with_capacity(width, sums.len() + width);
        (0..width).for_each(|j| image.push_sums(sums.chunks_exact(width).map(|limb| limb[j])));
        image
    }
}
