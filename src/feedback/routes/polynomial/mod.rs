//! Flat outputs over Q[x] and GF(p)[x], by linear algebra on their coefficients.
//!
//! Euclid's algorithm swells both the degrees and the coefficients. Here every basis has the least
//! degrees that are possible, and the time follows the size of the answer.

mod coefficients;

use coefficients::{left_kernel, solve_left};

use crate::budget;
use crate::error::Result;
use crate::feedback::basis::Frame;
use crate::feedback::{BrunovskyForm, Indices, Outcome, Scaling, System};
use crate::linalg::Matrix;
use crate::ring::{Field, Polynomials, PrimeField, PrincipalRing, Rationals};
use crate::route::{as_generic, as_known};

pub(super) fn reduce<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> Result<Option<Outcome<R>>> {
    if let Some(known) = as_known(system) {
        return outcome::<Rationals>(known, scaling).map(as_generic).map(Some);
    }
    as_known(system).map(|known| outcome::<PrimeField>(known, scaling).map(as_generic)).transpose()
}

fn outcome<F: Field>(system: &System<Polynomials<F>>, scaling: Scaling) -> Result<Outcome<Polynomials<F>>> {
    let found = system.classify()?;
    if let Some(obstruction) = found.obstruction() {
        return Ok(Outcome::Obstructed(obstruction));
    }
    let indices = found.indices().unwrap_or_default();
    let (flat_outputs, annihilator) =
        (flat_outputs(system, &indices)?, Matrix::zero(system.ring(), 0, system.states()));
    let frame = Frame { indices, flat_outputs, annihilator, leading_inputs: None };
    BrunovskyForm::from_frame(system, frame, scaling).map(Outcome::Form)
}

/// A flat output c of index k vanishes on `[B … A^(k-2)B]`. The rows `c A^(k-1) B` must complete
/// those of the longer chains to a basis of all such rows, which are a direct summand of R^m.
fn flat_outputs<F: Field>(system: &System<Polynomials<F>>, indices: &Indices) -> Result<Matrix<Polynomials<F>>> {
    let (ring, n) = (system.ring(), system.states());
    let blocks: Vec<_> = std::iter::successors(Some(system.b().clone()), |block| Some(system.a() * block))
        .take(indices.longest())
        .collect();
    let mut outputs = Matrix::zero(ring, 0, n);
    // A basis of the inputs that the chains found so far do not see.
    let mut unseen = Matrix::identity(ring, system.inputs());
    for equal in indices.chunk_by(PartialEq::eq) {
        budget::step("flat outputs", outputs.rows(), indices.len())?;
        let (depth, count) = (equal[0] - 1, equal.len());
        let krylov = blocks[..depth].iter().fold(Matrix::zero(ring, n, 0), |all, block| all.beside(block));
        let forms = left_kernel(&krylov, indices.iter().map(|k| k.saturating_sub(depth)).sum())?;
        let images = &(&forms * &blocks[depth]) * &unseen;
        let still_unseen = left_kernel(&images.transpose(), unseen.columns() - count)?.transpose();
        let wanted = left_kernel(&still_unseen, count)?;
        let fresh = &solve_left(&images, &wanted)? * &forms;
        outputs = outputs.above(&scaled(&fresh, &(&fresh * &blocks[depth])));
        unseen = &unseen * &still_unseen;
    }
    Ok(outputs)
}

/// The rows of `outputs`, each scaled so that the first unit in its row of `inputs`, if any, is 1.
/// Its chain then ends in a simple combination of the input columns.
fn scaled<R: PrincipalRing>(outputs: &Matrix<R>, inputs: &Matrix<R>) -> Matrix<R> {
    let ring = outputs.ring();
    let unit = |i| inputs.row(i).iter().find_map(|x| ring.inverse(x)).unwrap_or_else(|| ring.one());
    let units = Vec::from_iter((0..inputs.rows()).map(unit));
    Matrix::from_fn(ring, outputs.rows(), outputs.columns(), |i, j| ring.mul(&units[i], &outputs[(i, j)]))
}
