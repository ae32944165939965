//! The part that no input reaches comes to its Frobenius form.

use brunovsky::Matrix;
use brunovsky::ring::{Field, Polynomial, Polynomials, Ring};

use crate::specimens::{Specimen, field, form};
use crate::support::{Rng, canonical_with, seeds};

/// Monic polynomials, each a divisor of the next, whose degrees sum to at least `size`.
pub fn divisor_chain<F: Field>(specimen: &Specimen<F>, rng: &mut Rng, size: usize) -> Vec<Polynomial<F::Element>> {
    let ring = Polynomials::new(specimen.ring.clone(), "s");
    let (mut chain, mut last) = (Vec::<Polynomial<_>>::new(), ring.one());
    while chain.iter().filter_map(Polynomial::degree).sum::<usize>() < size {
        let degree = rng.below(3).max(usize::from(chain.is_empty()));
        let lower = Vec::from_iter((0..degree).map(|_| specimen.draw(rng)));
        last = ring.mul(&last, &ring.polynomial([lower, vec![specimen.ring.one()]].concat()));
        chain.push(last.clone());
    }
    chain
}

pub fn companion_blocks<F: Field>(field: &F, factors: &[Polynomial<F::Element>]) -> Matrix<F> {
    let n = factors.iter().filter_map(Polynomial::degree).sum();
    let (mut matrix, mut start) = (Matrix::zero(field, n, n), 0);
    for factor in factors {
        let degree = factor.degree().unwrap();
        for k in 0..degree {
            matrix[(start + degree - 1, start + k)] = field.neg(&factor.coefficients()[k]);
            if k > 0 {
                matrix[(start + k - 1, start + k)] = field.one();
            }
        }
        start += degree;
    }
    matrix
}

fn recovers<F: Field>(specimen: &Specimen<F>, rng: &mut Rng, size: usize) {
    let (factors, reached) = (divisor_chain(specimen, rng, size), rng.below(3));
    let target = canonical_with(&rng.partition(reached, 2), 2, &companion_blocks(&specimen.ring, &factors));
    let system = rng.disguise(&target);
    let form = form(&system);
    assert_eq!(form.invariant_factors(), Some(&factors[..]));
    assert_eq!(form.transform().apply(&system).unwrap(), target);
}

#[test]
fn planted_invariant_factors_come_back() {
    fn test<F: Field>(specimen: &Specimen<F>) {
        seeds(8).for_each(|mut rng| recovers(specimen, &mut rng, 4));
    }
    over_fields!(test);
}

/// Over GF(2) a row is often not of the greatest order, and must be mended.
#[test]
fn large_blocks_come_back_over_the_smallest_field() {
    let specimen = Specimen::new(field(2), "1", &[]);
    seeds(60).zip((6..26).cycle()).for_each(|(mut rng, size)| recovers(&specimen, &mut rng, size));
}
