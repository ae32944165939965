//! The primitives over GF(p), for a prime of any size.

use num_bigint::BigUint;

use super::residues::{Characteristic, with_characteristic};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::echelon::Echelon;
use crate::modular;
use crate::ring::PrimeField;

pub(super) fn product(a: &Matrix<PrimeField>, b: &Matrix<PrimeField>) -> Matrix<PrimeField> {
    with_characteristic!(a.ring(), p => p.matrix(a.ring(), modular::product(p, &p.grid(a), &p.grid(b))))
}

pub(super) fn is_product(c: &Matrix<PrimeField>, a: &Matrix<PrimeField>, b: &Matrix<PrimeField>) -> bool {
    with_characteristic!(a.ring(), p => modular::product(p, &p.grid(a), &p.grid(b)) == *p.grid(c))
}

pub(super) fn echelon(a: &Matrix<PrimeField>) -> Result<Echelon<PrimeField>> {
    with_characteristic!(a.ring(), p => {
        let form = modular::echelon(p, &p.grid(a))?;
        Ok(Echelon { reduced: p.matrix(a.ring(), form.to_grid()), pivots: form.pivots() })
    })
}

pub(super) fn rank(a: &Matrix<PrimeField>) -> Result<usize> {
    with_characteristic!(a.ring(), p => Ok(modular::echelon(p, &p.grid(a))?.rank()))
}

pub(super) fn solve(a: &Matrix<PrimeField>, b: &Matrix<PrimeField>) -> Result<Option<Matrix<PrimeField>>> {
    with_characteristic!(a.ring(), p => Ok(modular::solve(p, &p.grid(a), &p.grid(b))?.map(|x| p.matrix(a.ring(), x))))
}

pub(super) fn determinant(a: &Matrix<PrimeField>) -> Result<BigUint> {
    with_characteristic!(a.ring(), p => Ok(p.element(modular::determinant(p, &p.grid(a))?)))
}

pub(super) fn characteristic_polynomial(a: &Matrix<PrimeField>) -> Result<Vec<BigUint>> {
    with_characteristic!(a.ring(), p => {
        Ok(modular::characteristic_polynomial(p, &p.grid(a))?.into_iter().map(|x| p.element(x)).collect())
    })
}
