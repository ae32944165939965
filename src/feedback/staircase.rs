//! Flat outputs over a principal ideal ring, where selecting columns is not enough.
//!
//! While M_k is free, let the rows of V_k be a basis of the linear forms that vanish on
//! `[B … A^(k-1)B]`. They identify M_k with a free module, in which M_(k+1) is the cokernel of
//! `V_k A^k B`. Row operations on that matrix split V_k into V_(k+1) and one row for each chain
//! longer than k; the flat outputs of index k + 1 are combinations of those rows.

use super::basis::Frame;
use super::{Indices, System};
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::linalg::hermite::eliminate;
use crate::ring::PrincipalRing;

/// The rows that one step splits off V_k.
struct Step<R: PrincipalRing> {
    rows: Matrix<R>,
    /// `rows A^k B`, whose rows are part of a basis of R^m.
    inputs: Matrix<R>,
    /// A right inverse of `inputs`.
    section: Matrix<R>,
}

/// The flat outputs of a Brunovsky system, and `None` for any other.
pub(super) fn frame<R: PrincipalRing>(system: &System<R>) -> Result<Option<Frame<R>>> {
    let Some(steps) = steps(system)? else { return Ok(None) };
    let ring = system.ring();
    let mut flat_outputs = Matrix::zero(ring, 0, system.states());
    let mut inputs = Matrix::zero(ring, 0, system.inputs());
    for step in steps.iter().rev() {
        if step.rows.rows() > inputs.rows() {
            let fresh = complement(&(&inputs * &step.section))?;
            flat_outputs = flat_outputs.above(&(&fresh * &step.rows));
            inputs = inputs.above(&(&fresh * &step.inputs));
        }
    }
    let indices = Indices::new(steps.iter().map(|step| step.rows.rows())).conjugate();
    let annihilator = Matrix::zero(ring, 0, system.states());
    Ok(Some(Frame { indices, flat_outputs, annihilator, leading_inputs: None }))
}

fn steps<R: PrincipalRing>(system: &System<R>) -> Result<Option<Vec<Step<R>>>> {
    let (ring, n) = (system.ring(), system.states());
    let (mut forms, mut block) = (Matrix::identity(ring, n), system.b().clone());
    let mut steps = Vec::new();
    while forms.rows() > 0 {
        budget::step("flat outputs", n - forms.rows(), n)?;
        let (images, reduced) = eliminate(&(&forms * &block), &forms)?;
        let top = (0..images.rows()).take_while(|&i| images.row(i).iter().any(|x| !ring.is_zero(x))).count();
        // With zero divisors an echelon form can have more rows than the rank, so Smith decides.
        let smith = images.select_rows(0..top).smith()?;
        let rank = smith.diagonal.iter().take_while(|d| ring.is_one(d)).count();
        if rank == 0 || smith.diagonal[rank..].iter().any(|d| !ring.is_zero(d)) {
            return Ok(None);
        }
        let rows = &smith.u * &reduced.select_rows(0..top);
        forms = rows.select_rows(rank..top).above(&reduced.select_rows(top..reduced.rows()));
        budget::afford("the certificate", forms.bytes())?;
        let inputs = &smith.u.select_rows(0..rank) * &images.select_rows(0..top);
        steps.push(Step { rows: rows.select_rows(0..rank), inputs, section: smith.v.select_columns(0..rank) });
        block = system.a() * &block;
    }
    Ok(Some(steps))
}

/// Rows that complete those of `part` to a basis.
pub(crate) fn complement<R: PrincipalRing>(part: &Matrix<R>) -> Result<Matrix<R>> {
    let basis = completing_columns(part)?.inverse()?.ok_or_else(|| Error::check("a transform is singular"))?;
    Ok(basis.select_rows(part.rows()..part.columns()))
}

/// An invertible Q with `part Q = [I 0]`, where the rows of `part` are part of a basis.
pub(super) fn completing_columns<R: PrincipalRing>(part: &Matrix<R>) -> Result<Matrix<R>> {
    Ok(part.transpose().hermite()?.u.transpose())
}
