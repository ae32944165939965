//! Howell's refinement of the echelon form over Z/n.
//!
//! A multiple of a row can lose its pivot, as 2 (2, 1) = (0, 2) does modulo 4, so an echelon form
//! need not show all that its rows span. In Howell's form every such multiple is a combination of
//! the rows below, and that makes the form unique.

use num_bigint::BigUint;
use num_traits::Zero;

use super::Matrix;
use super::echelon::add_multiple;
use super::hermite::{normalize_row, reduce_above_pivots};
use crate::budget;
use crate::error::Result;
use crate::ring::{IntegersMod, PrincipalRing, Ring};
use crate::route::{as_generic, as_known};

/// Refines a matrix whose first `width` columns are in Hermite form, by invertible row operations,
/// as far as its rows have room. A matrix over any ring but Z/n is left as it is.
pub(super) fn refine<R: PrincipalRing>(echelon: Matrix<R>, width: usize) -> Result<Matrix<R>> {
    match as_known(&echelon) {
        Some(known) => howell(known, width).map(as_generic),
        None => Ok(echelon),
    }
}

fn howell(echelon: &Matrix<IntegersMod>, width: usize) -> Result<Matrix<IntegersMod>> {
    let ring = echelon.ring();
    let mut form = Form { ring, width, rows: Vec::new(), spare: Vec::new() };
    for row in echelon.to_rows() {
        match row[..width].iter().position(|x| !x.is_zero()) {
            Some(pivot) => form.rows.push((pivot, row)),
            None => form.spare.push(row),
        }
    }
    let mut done = 0;
    while let Some((pivot, row)) = form.rows.get(done) {
        budget::step("Howell form", done, echelon.rows())?;
        let annihilator = (ring.modulus() / &row[*pivot]) % ring.modulus();
        form.absorb(row.iter().map(|x| ring.mul(&annihilator, x)).collect());
        done += 1;
    }
    reduce_above_pivots(ring, &mut form.rows);
    let rows = form.rows.into_iter().map(|(_, row)| row).chain(form.spare).collect();
    Ok(Matrix::from_rows(ring, echelon.columns(), rows))
}

struct Form<'a> {
    ring: &'a IntegersMod,
    width: usize,
    /// Each with the column of its pivot.
    rows: Vec<(usize, Vec<BigUint>)>,
    /// The rows that are zero in the first `width` columns.
    spare: Vec<Vec<BigUint>>,
}

impl Form<'_> {
    /// Brings `excess` into the span of the rows that start no earlier than it does. It is a
    /// combination of earlier rows, so adding a multiple of it to one of these is invertible.
    fn absorb(&mut self, mut excess: Vec<BigUint>) {
        let ring = self.ring;
        while let Some(j) = excess[..self.width].iter().position(|x| !x.is_zero()) {
            let at = match self.rows.binary_search_by_key(&j, |(pivot, _)| *pivot) {
                Ok(at) => at,
                Err(at) => {
                    let Some(row) = self.spare.pop() else { return };
                    self.rows.insert(at, (j, row));
                    at
                }
            };
            let row = &mut self.rows[at].1;
            // Modulo n, some a + t b generates the ideal (a, b), and a small t does.
            let gcd = ring.gcd(&row[j], &excess[j]);
            while ring.normalize(&row[j]) != gcd {
                add_multiple(ring, row, &ring.one(), &excess);
            }
            normalize_row(ring, &mut row[j..]);
            let quotient = &excess[j] / gcd;
            add_multiple(ring, &mut excess, &ring.neg(&quotient), row);
        }
    }
}
