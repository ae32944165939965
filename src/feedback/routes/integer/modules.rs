//! Every M_i from one Hermite form.
//!
//! Row operations on `[B AB …]` change the basis of Z^n, so the first i blocks of its Hermite form
//! present M_i. A pivot 1 cancels a generator and a relation. The few rows with other pivots present
//! the torsion.

use num_bigint::BigInt;

use super::krylov::Krylov;
use super::torsion::Torsion;
use crate::budget;
use crate::error::Result;
use crate::feedback::Module;
use crate::linalg::integer::RowSpan;
use crate::modular::Grid;
use crate::ring::Integers;

/// M_1, M_2, … until the chain stops growing.
pub(super) fn modules(mut krylov: Krylov) -> Result<Vec<Module<Integers>>> {
    let (n, m) = (krylov.states(), krylov.lengths.len());
    // The working prime foresees where the ranks stop growing, unless it is a prime of torsion.
    let mut levels = krylov.indices().longest() + 1;
    let span = loop {
        let span = RowSpan::new(&krylov.columns(0..levels)?)?;
        if span.pivots().len() == n || span.pivots().iter().all(|&j| j < (levels - 1) * m) {
            break span;
        }
        levels *= 2;
    };
    let (mut rows, mut more) = (span.hermite_rows(span.essential())?, 2);
    loop {
        if let Some(modules) = presented(&span, &rows, n, m)? {
            return Ok(modules);
        }
        rows = rows.beside(&span.continued(span.essential(), &krylov.columns(levels..levels + more)?)?);
        (levels, more) = (levels + more, 4 * more);
    }
}

/// The modules, from the essential rows of the form, if the chain stops within their blocks.
fn presented(span: &RowSpan, rows: &Grid<BigInt>, n: usize, m: usize) -> Result<Option<Vec<Module<Integers>>>> {
    let (mut torsion, mut modules) = (Torsion::default(), Vec::new());
    let mut pending = span.essential().iter().map(|&i| span.pivots()[i]).enumerate().peekable();
    for start in (0..rows.columns()).step_by(m) {
        budget::step("modules", start, rows.columns())?;
        while let Some((i, pivot)) = pending.next_if(|&(_, pivot)| pivot < start + m) {
            torsion.add_generator(rows.row(i)[start..].to_vec(), &rows[(i, pivot)]);
        }
        torsion.impose(m)?;
        let rank = n - span.pivots().partition_point(|&j| j < start + m);
        let module = Module { ring: Integers, rank, torsion: torsion.invariant_factors() };
        // M_i maps onto M_(i+1), so if they are isomorphic then the spans are equal.
        if modules.last() == Some(&module) {
            return Ok(Some(modules));
        }
        modules.push(module);
        if modules.last().is_some_and(Module::is_zero) {
            return Ok(Some(modules));
        }
    }
    Ok(None)
}
