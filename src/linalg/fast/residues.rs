//! Between matrices over GF(p) and the plain grids that the kernels work on.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint};

use super::from_grid;
use crate::linalg::Matrix;
use crate::linalg::packed::{Packed, Words};
use crate::modular::{Grid, LongPrime, Modulus, Prime};
use crate::ring::PrimeField;

/// Evaluates `body` with `p` bound to the characteristic of a prime field: as a [`Prime`] if it
/// fits a word, and otherwise as a [`LongPrime`].
macro_rules! with_characteristic {
    ($field:expr, $p:ident => $body:expr) => {
        match u64::try_from($field.characteristic()) {
            Ok(word) => {
                let $p = $crate::modular::Prime::new(word);
                $body
            }
            Err(_) => {
                let long = num_bigint::BigInt::from($field.characteristic().clone());
                let $p = $crate::modular::LongPrime(&long);
                $body
            }
        }
    };
}
pub(crate) use with_characteristic;

/// The characteristic of a prime field, as the kernels take it.
pub(crate) trait Characteristic: Modulus<Residue: 'static> {
    /// The residues of a matrix over the field.
    fn grid(self, matrix: &Matrix<PrimeField>) -> Cow<'_, Grid<Self::Residue>>;

    fn matrix(self, field: &PrimeField, grid: Grid<Self::Residue>) -> Matrix<PrimeField>;

    fn element(self, residue: Self::Residue) -> BigUint;
}

/// A matrix over GF(p), a word an entry.
struct Residues(Grid<u64>);

impl Characteristic for Prime {
    fn grid(self, matrix: &Matrix<PrimeField>) -> Cow<'_, Grid<u64>> {
        if let Some(Residues(grid)) = matrix.packed() {
            return Cow::Borrowed(grid);
        }
        let residues = match matrix.packed() {
            Some(Words { numerators, denominator: 1 }) => numerators.iter().map(|&x| self.of_i64(x)).collect(),
            Some(Words { numerators, denominator }) => {
                let factor = self.inverse(self.of_u128((*denominator).into()));
                numerators.iter().map(|&x| self.mul(self.of_i64(x), factor)).collect()
            }
            None => matrix.entries().iter().map(|x| x.iter_u64_digits().next().unwrap_or(0)).collect(),
        };
        Cow::Owned(Grid::new(matrix.rows(), matrix.columns(), residues))
    }

    fn matrix(self, field: &PrimeField, grid: Grid<u64>) -> Matrix<PrimeField> {
        Matrix::from_packed(field, grid.rows(), grid.columns(), Residues(grid))
    }

    fn element(self, residue: u64) -> BigUint {
        residue.into()
    }
}

impl Characteristic for LongPrime<'_> {
    fn grid(self, matrix: &Matrix<PrimeField>) -> Cow<'_, Grid<BigInt>> {
        Cow::Owned(Grid::from_fn(matrix.rows(), matrix.columns(), |i, j| matrix[(i, j)].clone().into()))
    }

    fn matrix(self, field: &PrimeField, grid: Grid<BigInt>) -> Matrix<PrimeField> {
        from_grid(field, grid.into_map(|x| self.element(x)))
    }

    fn element(self, residue: BigInt) -> BigUint {
        residue.into_parts().1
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
