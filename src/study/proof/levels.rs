//! The claims that settle each module M_i.

use super::{Claim, minors, require_legible};
use crate::error::{Error, Result};
use crate::feedback::{Module, System};
use crate::linalg::{Matrix, Smith, echelon};
use crate::ring::PrincipalRing;

/// Witnesses that the system has these modules, and that the last is final.
pub(super) fn claims<R: PrincipalRing>(system: &System<R>, modules: &[Module<R>]) -> Result<Vec<Claim<R>>> {
    let ring = system.ring();
    let (mut krylov, mut block) = (Matrix::zero(ring, system.states(), 0), system.first_columns());
    let mut claims = Vec::new();
    for (module, i) in modules.iter().zip(1..) {
        require_legible(ring, &mut block.entries().iter())?;
        krylov = krylov.beside(&block);
        claims.push(Claim::Krylov { i, matrix: krylov.clone() });
        claims.extend(witnesses(i, &krylov, module)?);
        claims.push(Claim::Module { i, module: module.clone() });
        if module.is_zero() {
            return Ok(claims);
        }
        block = system.next_columns(&block);
    }
    claims.push(Claim::Stall { i: modules.len(), combination: solve(&krylov, &block)?, next: block });
    Ok(claims)
}

fn witnesses<R: PrincipalRing>(i: usize, krylov: &Matrix<R>, module: &Module<R>) -> Result<Vec<Claim<R>>> {
    let (ring, n) = (krylov.ring(), krylov.rows());
    let (order, rank) = (module.unit_ideals(n), n - module.rank());
    let mut units = minors::empty(ring);
    for _ in 0..order {
        units = minors::bordering(krylov, &units, &ring.one())?;
    }
    let mut claims = Vec::new();
    if order > 0 {
        claims.push(Claim::Ideal { i, order, generator: ring.one(), minors: units.clone() });
    }
    if let Some(generator) = module.torsion().first() {
        let minors = minors::bordering(krylov, &units, generator)?;
        claims.push(Claim::Ideal { i, order: order + 1, generator: generator.clone(), minors });
        // With the columns reduced first, few row operations are left, and S stays small.
        let columns = krylov.transpose().hermite()?.u.transpose();
        let Smith { u: s, v, .. } = (krylov * &columns).smith()?;
        let (reduced, v) = (&s * krylov, &columns * &v.select_columns(0..rank));
        claims.push(Claim::Presentation { i, determinant: s.determinant()?, s, reduced, v });
    } else if 0 < rank && rank < n.min(krylov.columns()) {
        let left = match &units[..] {
            [minor] => krylov.select_columns(minor.columns.iter().copied()),
            _ => krylov.transpose().hermite_form()?.select_rows(0..n.min(krylov.columns())).transpose(),
        };
        // With zero divisors an echelon form can have more rows than the rank.
        let left = if left.select_columns(rank..left.columns()).is_zero() { left } else { krylov * &krylov.smith()?.v };
        let left = left.select_columns(0..rank);
        claims.push(Claim::Factorization { i, right: solve(&left, krylov)?, left });
    }
    Ok(claims)
}

/// Some X with `a X = b`, where the modules say that there is one.
fn solve<R: PrincipalRing>(a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>> {
    let ring = a.ring();
    if R::IS_FIELD {
        return echelon::solve(a, b)?.ok_or_else(|| Error::check("a column lies outside the span that should hold it"));
    }
    let smith = a.smith()?;
    let image = &smith.u * b;
    let quotient = |i: usize, j| smith.diagonal.get(i).and_then(|d| ring.divide(&image[(i, j)], d));
    Ok(&smith.v * &Matrix::from_fn(ring, a.columns(), b.columns(), |i, j| quotient(i, j).unwrap_or(ring.zero())))
}
