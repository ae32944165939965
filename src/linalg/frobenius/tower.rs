//! A tower of invariant subspaces, each spanned by the last and the orbit of one more row.
//!
//! The generators stay as small as they were drawn until the very end, so that over Q every number
//! is a minor of one Krylov matrix.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::linalg::echelon::echelon;
use crate::ring::polynomials::Over;
use crate::ring::residues::coprime_part;
use crate::ring::{Polynomials, PrincipalRing, Ring};
use crate::thresholds::{FIRST_ORBIT_DEPTH, UNIT_ROWS_UP_TO};

type Row<R> = Vec<<R as Ring>::Element>;

/// A generator w, with `w order = Σ w_j relation[j]` over the generators w_j before it.
struct Level<R: Ring> {
    /// w, wM, …: one row for each degree below that of `order`.
    orbit: Vec<Row<R>>,
    order: Over<R>,
    relation: Vec<Over<R>>,
}

/// The order of each level divides the orders before it, and every term of its own relation.
struct Tower<'a, R: Ring> {
    matrix: &'a Matrix<R>,
    ring: Polynomials<R>,
    levels: Vec<Level<R>>,
}

/// The invariant factors, ascending, and the orbits of rows of those orders, which form a basis.
pub(super) fn cyclic_decomposition<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<(Vec<Over<R>>, Matrix<R>)> {
    let (field, n) = (matrix.ring(), matrix.rows());
    let mut tower = Tower { matrix, ring: Polynomials::over(field.clone(), "s"), levels: Vec::new() };
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut draws = (0..n).cycle().map(|unit| {
        let entry = |j| if n <= UNIT_ROWS_UP_TO { i32::from(j == unit) } else { (rng.next_u32() % 8) as i32 - 3 };
        (0..n).map(entry).map(|x| field.integer(x.into())).collect::<Row<R>>()
    });
    let mut mended = None;
    while tower.dimension() < n {
        budget::step("Frobenius form", tower.dimension(), n)?;
        let left = n - tower.dimension();
        let depth = tower.levels.last().map_or(FIRST_ORBIT_DEPTH, |level| level.orbit.len()).min(left);
        let count = if tower.levels.is_empty() { 1 } else { left / depth };
        let rows = mended.map_or_else(|| draws.by_ref().take(count).collect(), |row| vec![row]);
        mended = tower.extend(rows, depth)?;
    }
    Ok(tower.decomposition())
}

impl<R: PrincipalRing> Tower<'_, R> {
    fn dimension(&self) -> usize {
        self.levels.iter().map(|level| level.orbit.len()).sum()
    }

    fn basis(&self) -> Matrix<R> {
        self.stack(self.levels.iter().flat_map(|level| level.orbit.clone()).collect())
    }

    fn stack(&self, rows: Vec<Row<R>>) -> Matrix<R> {
        Matrix::from_rows(self.matrix.ring(), self.matrix.columns(), rows)
    }

    /// For each row, its first `length` images, starting with itself.
    fn orbits(&self, rows: Vec<Row<R>>, length: usize) -> Result<Vec<Vec<Row<R>>>> {
        let (mut orbits, mut bytes) = (vec![Vec::new(); rows.len()], 0);
        let mut block = self.stack(rows);
        for depth in 0..length {
            budget::step("Frobenius form", depth, length)?;
            if depth > 0 {
                block = &block * self.matrix;
            }
            bytes += block.bytes();
            budget::afford("the Frobenius form", bytes)?;
            orbits.iter_mut().zip(block.to_rows()).for_each(|(orbit, row)| orbit.push(row));
        }
        Ok(orbits)
    }

    /// Adds a level for each row, as far as their orders have degree at most `depth`. If a row shows
    /// that a level is not of the greatest order, drops that level and returns a better generator.
    fn extend(&mut self, rows: Vec<Row<R>>, depth: usize) -> Result<Option<Row<R>>> {
        let known = self.dimension();
        let orbits = self.orbits(rows, depth + 1)?;
        let solved = echelon(&self.basis().above(&self.stack(orbits.concat())).transpose())?;
        for (i, mut orbit) in orbits.into_iter().enumerate() {
            let start = known + i * (depth + 1);
            let Some(degree) = (0..=depth).find(|k| solved.pivots.binary_search(&(start + k)).is_err()) else {
                let longest = self.matrix.rows() - self.dimension();
                return self.extend(vec![orbit.swap_remove(0)], longest.min(6 * depth));
            };
            if degree > 0 {
                orbit.truncate(degree);
                let level = self.level(orbit, solved.reduced.column(start + degree));
                if !self.admits(&level) {
                    return self.mend(&level).map(Some);
                }
                self.levels.push(level);
            }
        }
        Ok(None)
    }

    /// The level whose orbit goes on with this combination of the basis and of itself.
    fn level(&self, orbit: Vec<Row<R>>, combination: Row<R>) -> Level<R> {
        let (ring, mut coefficients) = (&self.ring, combination.into_iter());
        let mut next = |length| ring.polynomial(coefficients.by_ref().take(length).collect());
        let relation = self.levels.iter().map(|level| next(level.orbit.len())).collect();
        let order = ring.sub(&ring.monomial(ring.field().one(), orbit.len()), &next(orbit.len()));
        Level { orbit, order, relation }
    }

    fn admits(&self, level: &Level<R>) -> bool {
        let last_order = self.levels.last().map(|last| &last.order);
        last_order.into_iter().chain(&level.relation).all(|f| self.ring.divide(f, &level.order).is_some())
    }

    /// Goes down the tower to a level whose order does not annihilate the newcomer, modulo the
    /// levels below. There the two combine to a row whose order is the lcm of theirs.
    fn mend(&mut self, newcomer: &Level<R>) -> Result<Row<R>> {
        let ring = self.ring.clone();
        let (mut order, mut relation) = (newcomer.order.clone(), newcomer.relation.clone());
        while let Some((level, term)) = self.levels.pop().zip(relation.pop()) {
            let common = ring.gcd(&level.order, &term);
            let (scale, carry) = (ring.quotient(&level.order, &common), ring.quotient(&term, &common));
            order = ring.mul(&order, &scale);
            let excess = ring.quotient(&order, &ring.gcd(&order, &level.order));
            if !ring.is_unit(&excess) {
                // Each keeps the primes that it has to the higher power.
                let dropped = ring.quotient(&level.order, &coprime_part(&ring, &level.order, &excess));
                let own = self.image(&level.orbit[0], &dropped)?;
                let other = self.image(&newcomer.orbit[0], &coprime_part(&ring, &order, &excess))?;
                return Ok((&own + &other).row(0).to_vec());
            }
            for (term, lower) in relation.iter_mut().zip(&level.relation) {
                *term = ring.add(&ring.mul(&scale, term), &ring.mul(&carry, lower));
            }
        }
        Err(Error::check("a cyclic subspace of the greatest order has no complement"))
    }

    /// `row polynomial(M)`.
    fn image(&self, row: &Row<R>, polynomial: &Over<R>) -> Result<Matrix<R>> {
        let coefficients = polynomial.coefficients().to_vec();
        let orbit = self.stack(self.orbits(vec![row.clone()], coefficients.len())?.concat());
        Ok(&Matrix::from_entries(self.matrix.ring(), 1, coefficients.len(), coefficients) * &orbit)
    }

    /// `w - Σ w_j relation[j] / order` is annihilated by `order`, so its orbit is a direct summand.
    fn decomposition(&self) -> (Vec<Over<R>>, Matrix<R>) {
        let (ring, field, n) = (&self.ring, self.matrix.ring(), self.matrix.rows());
        let mut combinations = Vec::new();
        for level in self.levels.iter().rev() {
            let mut generator = Vec::new();
            for (term, lower) in level.relation.iter().zip(&self.levels) {
                let correction = ring.neg(&ring.quotient(term, &level.order));
                generator.extend((0..lower.orbit.len()).map(|k| ring.coefficient(&correction, k)));
            }
            generator.push(field.one());
            generator.resize(n, field.zero());
            // No correction is so long that multiplying it by s carries it out of its level.
            for _ in 0..level.orbit.len() {
                combinations.push(generator.clone());
                generator.rotate_right(1);
            }
        }
        let factors = self.levels.iter().rev().map(|level| level.order.clone()).collect();
        (factors, &self.stack(combinations) * &self.basis())
    }
}
