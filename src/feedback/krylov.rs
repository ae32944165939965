//! The row-by-row selection of Krylov columns over a field, and the flat outputs dual to it.

use super::basis::Frame;
use super::{Indices, System};
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::linalg::echelon::{add_multiple, echelon, scale_row};
use crate::ring::PrincipalRing;

/// For each input b, those of b, Ab, A²b, … that do not depend on the columns before them in
/// `[B AB A²B …]`.
pub(crate) struct Selection<R: PrincipalRing> {
    /// The vectors kept, input by input.
    pub chains: Vec<Vec<Vec<R::Element>>>,
}

/// Selects the chains of a system over a field.
pub(crate) fn select<R: PrincipalRing>(system: &System<R>) -> Result<Selection<R>> {
    let (ring, n) = (system.ring(), system.states());
    let mut chains = vec![Vec::new(); system.inputs()];
    let mut span: Vec<(usize, Vec<R::Element>)> = Vec::new();
    let (mut live, mut block) = (Vec::from_iter(0..system.inputs()), system.first_columns());
    loop {
        budget::step("Krylov columns", span.len(), n)?;
        let mut kept = Vec::new();
        for (j, &input) in live.iter().enumerate() {
            if span.len() < n && extend_span(ring, &mut span, block.column(j)) {
                chains[input].push(block.column(j));
                kept.push(j);
            }
        }
        if kept.is_empty() || span.len() == n {
            return Ok(Selection { chains });
        }
        live = kept.iter().map(|&j| live[j]).collect();
        block = system.next_columns(&block.select_columns(kept));
    }
}

/// Adds `vector` to the span unless it lies there. Each vector of `span` comes with a position at
/// which it is 1 and all later ones are 0.
fn extend_span<R: PrincipalRing>(
    ring: &R,
    span: &mut Vec<(usize, Vec<R::Element>)>,
    mut vector: Vec<R::Element>,
) -> bool {
    for (pivot, earlier) in span.iter() {
        let factor = ring.neg(&vector[*pivot]);
        add_multiple(ring, &mut vector, &factor, earlier);
    }
    let Some(pivot) = vector.iter().position(|x| !ring.is_zero(x)) else { return false };
    let inverse = ring.normalizing_unit(&vector[pivot]);
    scale_row(ring, &mut vector, &inverse);
    span.push((pivot, vector));
    true
}

impl<R: PrincipalRing> Selection<R> {
    pub(crate) fn indices(&self) -> Indices {
        Indices::new(self.chains.iter().map(Vec::len))
    }

    /// The inputs that start a chain: longest first, and among equals in their own order.
    pub(crate) fn leading_inputs(&self) -> Vec<usize> {
        let mut inputs: Vec<_> = (0..self.chains.len()).filter(|&j| !self.chains[j].is_empty()).collect();
        inputs.sort_by_key(|&j| std::cmp::Reverse(self.chains[j].len()));
        inputs
    }

    /// Flat output j is 1 on the last vector of chain j and 0 on every other vector selected.
    /// Where that leaves a choice, it involves only the first states that it can.
    pub(crate) fn frame(&self, system: &System<R>) -> Result<Frame<R>> {
        let (ring, n) = (system.ring(), system.states());
        let (indices, leading) = (self.indices(), self.leading_inputs());
        let vectors = Matrix::from_rows(ring, n, leading.iter().flat_map(|&j| self.chains[j].clone()).collect());
        let (_, chain_ends) = indices.pair(ring, indices.len());
        let solved = echelon(&vectors.beside(&chain_ends))?;
        if solved.pivots.last().is_some_and(|&pivot| pivot >= n) {
            return Err(Error::check("the selected Krylov columns are dependent"));
        }
        // A kernel vector (c, y) of [vectors chain_ends] has vectors c = -chain_ends y.
        let kernel = solved.kernel().select_rows(0..n).transpose();
        let unreached = n - indices.total();
        let flat_outputs = -&kernel.select_rows(unreached..kernel.rows());
        let annihilator = kernel.select_rows(0..unreached);
        Ok(Frame { indices, flat_outputs, annihilator, leading_inputs: Some(leading) })
    }
}
