//! A few minors that generate a determinantal ideal, with their Bézout combination.
//!
//! If some minors of order t generate the ring, then at each prime one of them is a unit, and there
//! the minors that border it generate the ideal of order t + 1. So no others need be looked at.

use std::collections::BTreeSet;

use super::{Minor, require_legible};
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::ring::PrincipalRing;

/// The one minor of order 0.
pub(super) fn empty<R: PrincipalRing>(ring: &R) -> Vec<Minor<R::Element>> {
    vec![Minor { rows: Vec::new(), columns: Vec::new(), value: ring.one(), coefficient: ring.one() }]
}

/// Minors of the next order whose combination is `generator`, the normalised generator of that
/// order's ideal. The minors `inner` must generate the ring.
pub(super) fn bordering<R: PrincipalRing>(
    matrix: &Matrix<R>,
    inner: &[Minor<R::Element>],
    generator: &R::Element,
) -> Result<Vec<Minor<R::Element>>> {
    let ring = matrix.ring();
    let mut found = Vec::new();
    for (columns, rows) in borders(matrix.shape(), &mut inner.iter().map(|m| (&m.rows[..], &m.columns[..]))) {
        budget::step("minors", found.len(), 0)?;
        let value = matrix.submatrix(&rows, &columns).determinant()?;
        let minor = Minor { rows, columns, value, coefficient: ring.one() };
        if ring.normalize(&minor.value) == *generator {
            require_legible(ring, &mut [&minor.value].into_iter())?;
            return combination(ring, vec![minor], generator);
        }
        found.push(minor);
    }
    combination(ring, fewest(ring, found, generator), generator)
}

/// The columns and rows of each minor that borders one of `inner`, leftmost first.
fn borders(
    (height, width): (usize, usize),
    inner: &mut dyn Iterator<Item = (&[usize], &[usize])>,
) -> BTreeSet<(Vec<usize>, Vec<usize>)> {
    let extensions = |taken: &[usize], count: usize| -> Vec<Vec<usize>> {
        let with = |new| (0..count).filter(|k| *k == new || taken.contains(k)).collect();
        (0..count).filter(|new| !taken.contains(new)).map(with).collect()
    };
    let mut borders = BTreeSet::new();
    for (rows, columns) in inner {
        for columns in extensions(columns, width) {
            borders.extend(extensions(rows, height).into_iter().map(|rows| (columns.clone(), rows)));
        }
    }
    borders
}

/// Drops each minor that the others can do without, largest first.
fn fewest<R: PrincipalRing>(
    ring: &R,
    mut minors: Vec<Minor<R::Element>>,
    generator: &R::Element,
) -> Vec<Minor<R::Element>> {
    minors.sort_by_key(|minor| ring.bits(&minor.value));
    let mut ideal = ring.zero();
    minors.retain(|minor| {
        let larger = ring.gcd(&ideal, &minor.value);
        std::mem::replace(&mut ideal, larger) != ideal
    });
    for at in (0..minors.len()).rev() {
        let others = minors[..at].iter().chain(&minors[at + 1..]);
        if others.fold(ring.zero(), |ideal, minor| ring.gcd(&ideal, &minor.value)) == *generator {
            minors.remove(at);
        }
    }
    minors
}

/// Sets the coefficients so that the combination is `generator`.
fn combination<R: PrincipalRing>(
    ring: &R,
    mut minors: Vec<Minor<R::Element>>,
    generator: &R::Element,
) -> Result<Vec<Minor<R::Element>>> {
    let scale = |minors: &mut [Minor<R::Element>], factor: &R::Element| {
        minors.iter_mut().for_each(|minor| minor.coefficient = ring.mul(factor, &minor.coefficient));
    };
    let mut sum = minors.first().map_or_else(|| ring.zero(), |minor| minor.value.clone());
    for at in 1..minors.len() {
        let bezout = ring.bezout(&sum, &minors[at].value);
        scale(&mut minors[..at], &bezout.combination[0]);
        scale(&mut minors[at..=at], &bezout.combination[1]);
        sum = bezout.gcd;
    }
    if ring.normalize(&sum) != *generator {
        return Err(Error::check("the minors do not generate the ideal that the modules foretell"));
    }
    scale(&mut minors, &ring.normalizing_unit(&sum));
    Ok(minors)
}
