//! The row-by-row selection from the crate of vectors `A^k b_j`, and the relations that end its chains.

use super::algebra::{images, side_by_side};
use super::ensure;
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::{Indices, System};
use crate::linalg::Matrix;
use crate::linalg::echelon::{echelon, solve};
use crate::ring::{PrincipalRing, Ring};

/// `A^power b_input`, with the input counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub power: usize,
    pub input: usize,
}

/// The cells kept for chains of these lengths, row by row: the order of the Kalman matrix.
pub(crate) fn by_rows(lengths: &[usize]) -> Vec<Cell> {
    let row = |power| (0..lengths.len()).filter(move |&j| power < lengths[j]).map(move |input| Cell { power, input });
    (0..lengths.iter().copied().max().unwrap_or(0)).flat_map(row).collect()
}

/// For the basis `A^(k-1) b, …, Ab, b` of each input in turn, where its vectors stand in [`by_rows`].
pub(super) fn by_chains(lengths: &[usize]) -> Vec<usize> {
    let cells = by_rows(lengths);
    let mut order = Vec::from_iter(0..cells.len());
    order.sort_by_key(|&i| (cells[i].input, std::cmp::Reverse(cells[i].power)));
    order
}

/// The pair in the basis of [`by_chains`]. Column j of `relations` is what follows chain j, in the
/// basis of [`by_rows`].
pub(super) fn krylov_pair<R: Ring>(lengths: &[usize], relations: &Matrix<R>) -> (Matrix<R>, Matrix<R>) {
    let (ring, n) = (relations.ring(), relations.rows());
    let relations = relations.select_rows(by_chains(lengths));
    let (mut a, mut b, mut start) = (Matrix::zero(ring, n, n), Matrix::zero(ring, n, lengths.len()), 0);
    for (j, &length) in lengths.iter().enumerate() {
        let (target, column) = if length == 0 { (&mut b, j) } else { (&mut a, start) };
        (0..n).for_each(|i| target[(i, column)] = relations[(i, j)].clone());
        (start + 1..start + length).for_each(|i| a[(i - 1, i)] = ring.one());
        start += length;
        if length > 0 {
            b[(start - 1, j)] = ring.one();
        }
    }
    (a, b)
}

/// `first`, `a first`, `a² first`, …: this many blocks, which are all or part of `what`.
pub(super) fn krylov_blocks<R: Ring>(
    a: &Matrix<R>,
    first: &Matrix<R>,
    count: usize,
    what: &str,
) -> Result<Vec<Matrix<R>>> {
    let (mut blocks, mut bytes) = (Vec::<Matrix<R>>::new(), 0);
    for k in 0..count {
        budget::step(what, k, count)?;
        let block = blocks.last().map_or_else(|| first.clone(), |last| a * last);
        let size = block.bytes() + size_of::<Matrix<R>>() as u64;
        bytes += size;
        budget::afford(what, projected(bytes, size, if k > a.rows() { count - 1 - k } else { 0 }))?;
        blocks.push(block);
    }
    Ok(blocks)
}

/// The bytes so far, and those of this many more blocks. After n powers of A what is nilpotent has died
/// out, so later blocks are about as large as the present one, or larger.
pub(super) fn projected(bytes: u64, present: u64, more: usize) -> u64 {
    bytes.saturating_add(present.saturating_mul(more as u64))
}

/// The Kronecker indices of a constant system over a field.
pub(super) fn indices<R: PrincipalRing>(system: &System<R>) -> Result<Indices> {
    system.require_unvarying()?;
    system.classify()?.indices().ok_or_else(|| Error::check("a system over a field has no indices"))
}

/// The vectors of the crate that do not depend on those before them.
pub(super) struct Chains<R: Ring> {
    /// How many are kept for each input.
    pub lengths: Vec<usize>,
    /// They, as columns in the order of [`by_rows`].
    pub basis: Matrix<R>,
    /// For each input, the first vector that is not kept.
    ends: Matrix<R>,
}

/// Given a power, the inputs whose chains are alive, the rows kept so far and their next vectors: which to keep.
type Choice<'a, R> = &'a dyn Fn(usize, &[usize], &[Matrix<R>], &Matrix<R>) -> Result<Vec<usize>>;

impl<R: PrincipalRing> Chains<R> {
    pub(super) fn of(system: &System<R>) -> Result<Self> {
        Self::with_indices(system, &indices(system)?)
    }

    /// The chains with their relations. Those of an image are tried first: they are independent, and
    /// relations that hold prove them all, at far less than the cost of proving the indices.
    pub(super) fn with_relations(system: &System<R>) -> Result<(Self, Matrix<R>)> {
        if let Some([a, b]) = images([system.a(), system.b()]) {
            let lengths = Chains::of(&System::new(a.ring().clone(), a, b)?)?.lengths;
            let kept = |power, live: &[usize], _: &[Matrix<R>], _: &Matrix<R>| {
                Ok((0..live.len()).filter(|&j| lengths[live[j]] > power).collect())
            };
            let chains = Self::select(system, lengths.iter().copied().max().unwrap_or(0), &kept)?;
            if let Some(relations) = chains.relations_if_any()? {
                return Ok((chains, relations));
            }
        }
        let chains = Self::of(system)?;
        chains.relations().map(|relations| (chains, relations))
    }

    /// The indices say how many vectors each row keeps, so only a row at which a chain ends is eliminated.
    pub(super) fn with_indices(system: &System<R>, indices: &Indices) -> Result<Self> {
        Self::select(system, indices.longest(), &|power, live, rows, row| match indices.longer_than(power) {
            count if count == 0 || count == live.len() => Ok(Vec::from_iter(0..count)),
            count => independent(&side_by_side(system.ring(), system.states(), rows), row, count),
        })
    }

    fn select(system: &System<R>, longest: usize, choose: Choice<R>) -> Result<Self> {
        let (ring, n, m) = (system.ring(), system.states(), system.inputs());
        let (mut lengths, mut ends) = (vec![0; m], Matrix::zero(ring, n, m));
        let (mut live, mut row, mut rows) = (Vec::from_iter(0..m), system.b().clone(), Vec::new());
        for power in 0..=longest {
            budget::step("Krylov columns", power, longest)?;
            let kept = choose(power, &live, &rows, &row)?;
            for (j, &input) in live.iter().enumerate().filter(|(j, _)| !kept.contains(j)) {
                lengths[input] = power;
                (0..n).for_each(|i| ends[(i, input)] = row[(i, j)].clone());
            }
            live = kept.iter().map(|&j| live[j]).collect();
            rows.push(row.select_columns(kept));
            row = system.a() * &rows[power];
        }
        Ok(Self { lengths, basis: side_by_side(ring, n, &rows), ends })
    }

    /// Column j expresses the vector that ends chain j by the vectors kept before it.
    pub(super) fn relations(&self) -> Result<Matrix<R>> {
        self.relations_if_any()?.ok_or_else(|| Error::check("a relation does not end its chain"))
    }

    fn relations_if_any(&self) -> Result<Option<Matrix<R>>> {
        let Some(relations) = solve(&self.basis, &self.ends)? else { return Ok(None) };
        let is_later = |cell: &Cell, j: usize| (cell.power, cell.input) > (self.lengths[j], j);
        let looks_back = by_rows(&self.lengths).iter().enumerate().all(|(i, cell)| {
            (0..self.lengths.len()).all(|j| !is_later(cell, j) || relations.ring().is_zero(&relations[(i, j)]))
        });
        Ok((looks_back && self.ends.is_product(&self.basis, &relations)).then_some(relations))
    }

    /// For each of these inputs, a row that is 1 on the last vector of its chain and 0 on the others kept.
    pub(super) fn flat_outputs(&self, inputs: &[usize]) -> Result<Matrix<R>> {
        let (ring, cells) = (self.basis.ring(), by_rows(&self.lengths));
        let is_last = |cell: Cell, input: usize| cell.input == input && cell.power + 1 == self.lengths[input];
        let values = Matrix::from_fn(ring, cells.len(), inputs.len(), |i, j| {
            ring.integer(u8::from(is_last(cells[i], inputs[j])).into())
        });
        let outputs = solve(&self.basis.transpose(), &values)?;
        Ok(outputs.ok_or_else(|| Error::check("the vectors kept are dependent"))?.transpose())
    }

    /// The inputs that start a chain.
    pub(super) fn leading_inputs(&self) -> Vec<usize> {
        (0..self.lengths.len()).filter(|&j| self.lengths[j] > 0).collect()
    }
}

/// The `count` columns of `row` that depend neither on `earlier` nor on those before them.
fn independent<R: PrincipalRing>(earlier: &Matrix<R>, row: &Matrix<R>, count: usize) -> Result<Vec<usize>> {
    // They are usually the first ones, and a full rank is the cheapest to prove.
    let known = earlier.columns();
    if earlier.beside(&row.select_columns(0..count)).rank()? == known + count {
        return Ok(Vec::from_iter(0..count));
    }
    let kept = Vec::from_iter(echelon(&earlier.beside(row))?.pivots.iter().filter_map(|j| j.checked_sub(known)));
    ensure(kept.len() == count, "the selection disagrees with the indices")?;
    Ok(kept)
}
