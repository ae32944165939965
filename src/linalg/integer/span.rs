//! The row lattice of an invertible matrix S, closed in on from above.
//!
//! If `S z` is integral then so is `v · z` for each row v of S, so every solution gives a congruence
//! that the lattice obeys. A few random ones usually define it. What they miss, when the quotient
//! needs many generators, is found by elimination modulo the order of the last. The lattice found
//! always holds the rows of S, so it is theirs once its index is `|det S|`.

use num_bigint::BigInt;
use num_traits::{One, Signed};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::insertion::WORD_MODULUS_BITS;
use super::lattice::Lattice;
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::fast::determinant_over;
use crate::modular::{Fractions, Grid, Lifter};
use crate::ring::big;
use crate::thresholds::{CONGRUENCE_BATCH, LONG_CONGRUENCES};

/// The span of the rows of `square`, for which `lifter` solves.
pub(super) fn row_lattice(square: &Grid<BigInt>, lifter: &Lifter) -> Result<Lattice> {
    let (mut lattice, mut random) = (Lattice::whole(square.rows()), ChaCha8Rng::seed_from_u64(0));
    let (mut congruences, mut determinant) = (0, None);
    loop {
        let sides = Grid::from_fn(square.rows(), CONGRUENCE_BATCH, |_, _| (random.next_u32() >> 20).into());
        let order;
        (lattice, order) = impose(lattice, &lifter.solve(&sides)?)?;
        congruences += CONGRUENCE_BATCH;
        if order.bits() > WORD_MODULUS_BITS && congruences < LONG_CONGRUENCES {
            continue;
        }
        lattice = eliminate(lattice, square, &order)?;
        let index = lattice.index();
        let whole: BigInt = match determinant.take() {
            Some(known) => known,
            None => big::mul(&index, &determinant_over(square, &index)?.abs()),
        };
        let missing = big::div_exact(&whole, &index);
        if missing.bits() <= WORD_MODULUS_BITS {
            lattice = eliminate(lattice, square, &missing)?;
            let is_complete = lattice.index() == whole;
            return is_complete.then_some(lattice).ok_or_else(|| Error::check("the index is not the determinant"));
        }
        determinant = Some(whole);
    }
}

/// The vectors of `lattice` that are integral on each solution, and the index by which the last shrank it.
fn impose(mut lattice: Lattice, Fractions { numerators, denominator }: &Fractions) -> Result<(Lattice, BigInt)> {
    let (all, mut order) = (Vec::from_iter(0..lattice.rank()), BigInt::one());
    for j in 0..numerators.columns() {
        budget::step("congruences", j, numerators.columns())?;
        let weights = lattice.times(&all, &numerators.select_columns(&[j])).map(|x| big::modulo(x, denominator));
        let inner = Lattice::of_congruence(weights.entries(), denominator);
        (lattice, order) = (lattice.sublattice(&inner), inner.index());
    }
    Ok((lattice, order))
}

/// The span of `rows`, which lie in `lattice`, and of `modulus` times that lattice.
fn eliminate(lattice: Lattice, rows: &Grid<BigInt>, modulus: &BigInt) -> Result<Lattice> {
    if modulus.is_one() {
        return Ok(lattice);
    }
    let coordinates = lattice.coordinates(rows).ok_or_else(|| Error::check("a row breaks a congruence"))?;
    Ok(lattice.sublattice(&Lattice::modular(&coordinates, modulus)?))
}
