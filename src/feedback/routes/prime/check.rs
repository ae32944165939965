//! The verifier's claims, checked exactly on grids of residues.

use super::certificate::{Certificate, Pair};
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::verify::require;
use crate::modular::{Grid, Modulus, Multiplier, echelon, product, ranges};

/// The rows of P that are checked between two reports of progress.
const BATCH: usize = 256;

/// Checks that the transform takes the pair to `diag(A_c, j)`, and that the basis is `P^-1`.
pub(super) fn check<M: Modulus>(pair: &Pair<M>, found: &Certificate<M>, j: &Grid<M::Residue>) -> Result<()> {
    let Certificate { indices, p, q, k, basis } = found;
    let claim = |holds, otherwise| require(holds, otherwise).map_err(Error::check);
    let (prime, n, reached) = (pair.prime, p.rows(), indices.total());
    let ends: Vec<_> = indices.chains().map(|chain| chain.end - 1).collect();
    let inputs = Multiplier::new(prime, &pair.b).apply(p);
    let target_b = Grid::from_fn(n, q.rows(), |i, input| (ends.get(input) == Some(&i)).into());
    claim(product(prime, &inputs, q) == target_b, "PBQ is not the target's B")?;
    claim(echelon(prime, q)?.rank() == q.rows(), "Q is not invertible")?;

    let autonomous = p.select_rows(&Vec::from_iter(reached..n));
    let (moved, zero) = (product(prime, j, &autonomous), vec![false.into(); n]);
    let target_row = |i: usize| match i.checked_sub(reached) {
        Some(i) => moved.row(i),
        None if ends.binary_search(&i).is_ok() => &zero[..],
        None => p.row(i + 1),
    };
    let gain = Multiplier::new(prime, &k.map(|x| prime.negated(x)));
    let inverse = basis.as_ref().map(|basis| Multiplier::new(prime, basis));
    for batch in ranges(n, BATCH) {
        budget::step("checking", batch.start, n)?;
        let batch = Vec::from_iter(batch);
        let rows = p.select_rows(&batch);
        let mut closed = pair.rows.apply(&rows);
        gain.subtract_from(&mut closed, &inputs.select_rows(&batch));
        let holds = batch.iter().enumerate().all(|(place, &i)| closed.row(place) == target_row(i));
        claim(holds, "P(A + BK) is not the target's A times P")?;
        let unit_rows = || Grid::from_fn(batch.len(), n, |place, j| (j == batch[place]).into());
        claim(inverse.as_ref().is_none_or(|t| t.apply(&rows) == unit_rows()), "the basis is not the inverse of P")?;
    }
    // By the identities the image of P holds all that the target can reach, which is every chain.
    claim(basis.is_some() || echelon(prime, &autonomous)?.rank() == n - reached, "P is not invertible")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::feedback::Scaling;
    use crate::modular::Prime;

    #[test]
    fn a_change_to_any_entry_of_a_certificate_is_caught() {
        let prime = Prime::new(101);
        let a = Grid::new(4, 4, vec![3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 0, 0, 0, 7]);
        let pair = Pair::new(prime, &a, Grid::new(4, 2, vec![2, 7, 1, 8, 2, 8, 0, 0]));
        let j = Grid::new(1, 1, vec![7]);
        let made = || {
            let frame = pair.frame().unwrap();
            let autonomous = frame.annihilator.clone();
            pair.certificate(frame, autonomous, Scaling::Paper).unwrap()
        };
        assert_eq!(check(&pair, &made(), &j), Ok(()));
        assert!(check(&pair, &made(), &Grid::new(1, 1, vec![8])).is_err());
        for index in 0..16 + 4 + 8 + 16 {
            let mut found = made();
            let parts = [&mut found.p, &mut found.q, &mut found.k, found.basis.as_mut().unwrap()];
            let entry = parts.into_iter().flat_map(Grid::entries_mut).nth(index).unwrap();
            *entry = prime.add(*entry, 1);
            assert!(check(&pair, &found, &j).is_err(), "entry {index}");
        }
    }
}
