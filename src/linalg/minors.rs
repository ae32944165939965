//! The Smith diagonal over a domain, from a few minors and without a transform.
//!
//! Elimination without fractions ends with the leading minor Δ of order r - 1 and all the minors of
//! order r that border it. Let g be their gcd. At a prime that does not divide Δ, the diagonal is
//! 1, …, 1, g; at one that does not divide g, it is 1, …, 1. Only the primes of both are left, and
//! they are settled by working modulo their part of g.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::Matrix;
use super::smith::diagonal_by_hermite;
use crate::budget;
use crate::error::{Error, Result};
use crate::ring::PrincipalRing;
use crate::ring::residues::{coprime_part, inverse_modulo};

/// A matrix over a domain that grows by blocks of columns.
pub(crate) struct Columns<R: PrincipalRing> {
    blocks: Vec<Matrix<R>>,
    plain: Elimination<R>,
    /// The same after a change of rows and of columns. It has other minors, so a prime is seldom
    /// left open by both unless it must be. It is brought up to date only when it is wanted.
    mixed: Elimination<R>,
}

impl<R: PrincipalRing> Columns<R> {
    pub(crate) fn new(ring: &R, rows: usize) -> Self {
        Self { blocks: Vec::new(), plain: Elimination::new(ring, rows), mixed: Elimination::new(ring, rows) }
    }

    /// Appends `block`, and returns the entries of the Smith diagonal that are not zero.
    pub(crate) fn push(&mut self, block: Matrix<R>) -> Result<Vec<R::Element>> {
        let (ring, rows) = (&block.ring().clone(), block.rows());
        self.plain.push(&block)?;
        self.blocks.push(block);
        let (mut cyclic, mut open) = self.plain.settle(&self.plain.bordering);
        if !ring.is_unit(&open) {
            let left = mixer(ring, rows);
            for block in &self.blocks[self.mixed.blocks..] {
                self.mixed.push(&(&(&left * block) * &mixer(ring, block.columns())))?;
            }
            let (more, still_open) = self.mixed.settle(&ring.gcd(&open, &self.mixed.bordering));
            (cyclic, open) = (ring.mul(&cyclic, &more), still_open);
        }
        let mut diagonal = vec![ring.one(); self.plain.rank];
        if !ring.is_unit(&open) {
            let all = self.blocks.iter().fold(Matrix::zero(ring, rows, 0), |all, block| all.beside(block));
            diagonal = diagonal_modulo(&all, &open)?;
            diagonal.truncate(self.plain.rank);
        }
        if let Some(last) = diagonal.last_mut() {
            *last = ring.normalize(&ring.mul(last, &cyclic));
        }
        Ok(diagonal)
    }
}

/// A dense matrix of small integers with determinant 1, the same at every call.
fn mixer<R: PrincipalRing>(ring: &R, size: usize) -> Matrix<R> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut entry = |i, j| ring.integer(if i > j { 1 + rng.next_u32() % 7 } else { u32::from(i == j) }.into());
    &Matrix::from_fn(ring, size, size, &mut entry) * &Matrix::from_fn(ring, size, size, &mut entry).transpose()
}

/// Bareiss's elimination, on columns as they come.
struct Elimination<R: PrincipalRing> {
    blocks: usize,
    rank: usize,
    /// The leading minor of order r, and rows whose products with a column are the minors that border it.
    last: (R::Element, Matrix<R>),
    /// The same for order r - 1.
    previous: (R::Element, Matrix<R>),
    /// The gcd of the minors of order r that border the previous one.
    bordering: R::Element,
}

impl<R: PrincipalRing> Elimination<R> {
    fn new(ring: &R, rows: usize) -> Self {
        let (last, previous) = (Matrix::identity(ring, rows), Matrix::zero(ring, 0, rows));
        Self { blocks: 0, rank: 0, last: (ring.one(), last), previous: (ring.one(), previous), bordering: ring.one() }
    }

    fn push(&mut self, block: &Matrix<R>) -> Result<()> {
        let ring = block.ring();
        let (mut minors, mut before_last_pivot) = (&self.last.1 * block, None);
        while let Some((i, j)) = smallest_entry(&minors, &|x| !ring.is_zero(x)) {
            budget::step("minors", self.rank, block.rows())?;
            let forms = condense(&self.last.1, &minors.column(j), i, &self.last.0)?;
            budget::afford("the minors", forms.bytes())?;
            let next = condense(&minors, &minors.column(j), i, &self.last.0)?;
            self.previous = std::mem::replace(&mut self.last, (minors[(i, j)].clone(), forms));
            before_last_pivot = Some(std::mem::replace(&mut minors, next));
            self.rank += 1;
        }
        self.bordering = match before_last_pivot {
            Some(minors) => content(self.last.0.clone(), &minors),
            None => content(self.bordering.clone(), &(&self.previous.1 * block)),
        };
        self.blocks += 1;
        Ok(())
    }

    /// The part of `bound` at which the last invariant factor is the only one, and the other part.
    fn settle(&self, bound: &R::Element) -> (R::Element, R::Element) {
        let ring = self.last.1.ring();
        let settled = coprime_part(ring, bound, &self.previous.0);
        let open = ring.divide(bound, &settled).expect("a part divides the whole");
        (settled, ring.normalize(&open))
    }
}

/// The place of the smallest entry that is `eligible`.
fn smallest_entry<R: PrincipalRing>(
    matrix: &Matrix<R>,
    eligible: &dyn Fn(&R::Element) -> bool,
) -> Option<(usize, usize)> {
    let entries = matrix.entries();
    let mut places = Vec::from_iter(0..entries.len());
    places.sort_by_cached_key(|&at| matrix.ring().bits(&entries[at]));
    places.into_iter().find(|&at| eligible(&entries[at])).map(|at| (at / matrix.columns(), at % matrix.columns()))
}

/// The rows but row `pivot`, each combined with it so as to clear `column`, over the last minor.
fn condense<R: PrincipalRing>(
    matrix: &Matrix<R>,
    column: &[R::Element],
    pivot: usize,
    minor: &R::Element,
) -> Result<Matrix<R>> {
    let (ring, mut entries) = (matrix.ring(), Vec::new());
    for i in (0..matrix.rows()).filter(|&i| i != pivot) {
        let factor = ring.neg(&column[i]);
        for (own, above) in matrix.row(i).iter().zip(matrix.row(pivot)) {
            let cross = ring.dot(&mut [(&column[pivot], own), (&factor, above)].into_iter());
            let exact = if ring.is_zero(&cross) { Some(cross) } else { ring.divide(&cross, minor) };
            entries.push(exact.ok_or_else(|| Error::check("a minor does not divide"))?);
        }
    }
    Ok(Matrix::from_entries(ring, matrix.rows() - 1, matrix.columns(), entries))
}

/// The gcd of `start` and all the entries.
fn content<R: PrincipalRing>(start: R::Element, matrix: &Matrix<R>) -> R::Element {
    let ring = matrix.ring();
    matrix.entries().iter().fold(start, |gcd, entry| if ring.is_unit(&gcd) { gcd } else { ring.gcd(&gcd, entry) })
}

/// The Smith diagonal of `[matrix, modulus I]`. Entries that are units modulo it go first.
fn diagonal_modulo<R: PrincipalRing>(matrix: &Matrix<R>, modulus: &R::Element) -> Result<Vec<R::Element>> {
    let ring = matrix.ring();
    let reduce = |x: &R::Element| ring.div_rem(x, modulus).1;
    let (mut rest, mut diagonal) = (matrix.map(ring, reduce), Vec::new());
    while let Some((i, j)) = smallest_entry(&rest, &|x| !ring.is_zero(x) && ring.is_one(&ring.gcd(x, modulus))) {
        budget::step("torsion", diagonal.len(), matrix.rows())?;
        let inverse =
            inverse_modulo(ring, &rest[(i, j)], modulus).ok_or_else(|| Error::check("a unit has no inverse"))?;
        let (rows, columns) = (without(i, rest.rows()), without(j, rest.columns()));
        let pivot_row = rest.submatrix(&[i], &columns).scale(&inverse).map(ring, reduce);
        rest = (&rest.submatrix(&rows, &columns) - &(&rest.submatrix(&rows, &[j]) * &pivot_row)).map(ring, reduce);
        diagonal.push(ring.one());
    }
    diagonal.extend(diagonal_by_hermite(&Matrix::identity(ring, rest.rows()).scale(modulus).above(&rest.transpose()))?);
    Ok(diagonal)
}

fn without(index: usize, count: usize) -> Vec<usize> {
    (0..count).filter(|&other| other != index).collect()
}
