//! Between matrices over GF(p) or Z and the plain grids that the kernels work on.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::from_grid;
use crate::linalg::Matrix;
use crate::linalg::packed::{Packed, Words};
use crate::modular::{self, Grid, Prime};
use crate::ring::{Integers, PrimeField, Ring};

/// GF(p) for a prime that fits a word.
#[derive(Clone, Copy)]
pub(crate) struct WordField<'a> {
    ring: &'a PrimeField,
    pub prime: Prime,
}

/// A matrix over a [`WordField`], a word an entry.
struct Residues(Grid<u64>);

impl<'a> WordField<'a> {
    pub(crate) fn new(ring: &'a PrimeField) -> Option<Self> {
        Some(Self { ring, prime: Prime::new(ring.characteristic().to_u64()?) })
    }

    /// The residues of a matrix over this field. A packed one is not unpacked.
    pub(crate) fn grid(self, matrix: &Matrix<PrimeField>) -> Cow<'_, Grid<u64>> {
        if let Some(Residues(grid)) = matrix.packed() {
            return Cow::Borrowed(grid);
        }
        let p = self.prime;
        let residues = match matrix.packed() {
            Some(Words { numerators, denominator: 1 }) => numerators.iter().map(|&x| p.of_i64(x)).collect(),
            Some(Words { numerators, denominator }) => {
                let factor = p.inverse(p.of_u128((*denominator).into()));
                numerators.iter().map(|&x| p.mul(p.of_i64(x), factor)).collect()
            }
            None => matrix.entries().iter().map(|x| x.iter_u64_digits().next().unwrap_or(0)).collect(),
        };
        Cow::Owned(Grid::new(matrix.rows(), matrix.columns(), residues))
    }

    /// The matrix with these residues, packed.
    pub(crate) fn matrix(self, grid: Grid<u64>) -> Matrix<PrimeField> {
        Matrix::from_packed(self.ring, grid.rows(), grid.columns(), Residues(grid))
    }
}

impl Packed<PrimeField> for Residues {
    fn entry(&self, _: &PrimeField, index: usize) -> BigUint {
        self.0.entries()[index].into()
    }

    fn spell_into(&self, _: &PrimeField, index: usize, out: &mut Vec<u8>) {
        let word = self.0.entries()[index];
        let groups = [word / 10u64.pow(16), word / 10u64.pow(8) % 10u64.pow(8), word % 10u64.pow(8)].map(eight_digits);
        let length = word.checked_ilog10().unwrap_or(0) as usize + 1;
        out.extend_from_slice(&groups.as_flattened()[24 - length..]);
    }
}

/// The digits of a number below 10^8, by halving all the fields of one word at once. The products
/// are quotients: by 100 below 10^4, and by 10 below 100.
fn eight_digits(number: u64) -> [u8; 8] {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = high | ((fours - 100 * high) << 16);
    let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (high | ((twos - 10 * high) << 8) | 0x3030_3030_3030_3030).to_le_bytes()
}

/// The entries of a matrix over Z. Machine integers are not unpacked.
pub(super) fn integers(matrix: &Matrix<Integers>) -> Grid<Cow<'_, BigInt>> {
    let entries = match matrix.packed::<Words>() {
        Some(words) => words.numerators.iter().map(|&x| Cow::Owned(x.into())).collect(),
        None => matrix.entries().iter().map(Cow::Borrowed).collect(),
    };
    Grid::new(matrix.rows(), matrix.columns(), entries)
}

/// The residues as integers.
pub(super) fn lifted(matrix: &Matrix<PrimeField>) -> Grid<BigInt> {
    Grid::from_fn(matrix.rows(), matrix.columns(), |i, j| matrix[(i, j)].clone().into())
}

/// `a b` for a prime of any size: over Z, and then one reduction an entry.
pub(super) fn long_product(a: &Matrix<PrimeField>, b: &Matrix<PrimeField>) -> Matrix<PrimeField> {
    let product = modular::integer_product(&lifted(a), &lifted(b));
    from_grid(a.ring(), product.map(|x| a.ring().integer(x.clone())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_are_spelled_as_numbers_are() {
        let edges = (0..20).flat_map(|k| [10u64.pow(k) - 1, 10u64.pow(k)]).chain([u64::MAX - 59]);
        let words: Vec<_> = (0..10_000).map(|x| x * 10_001).chain(edges).collect();
        let (field, packed) =
            (PrimeField::new(u64::MAX - 58).unwrap(), Residues(Grid::new(1, words.len(), words.clone())));
        for (index, word) in words.iter().enumerate() {
            let mut out = Vec::new();
            packed.spell_into(&field, index, &mut out);
            assert_eq!(out, word.to_string().as_bytes());
        }
    }
}
