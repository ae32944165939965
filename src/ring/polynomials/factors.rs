//! Square-free parts and cheap factors.

use super::{Over, Polynomials, finite, rational};
use crate::ring::{PrincipalRing, Ring};

impl<F: PrincipalRing> Polynomials<F> {
    /// Monic, square-free and pairwise coprime parts with their multiplicities, ascending. The
    /// product of the powers is `a`, which is not zero, made monic.
    ///
    /// Over an infinite field of characteristic p, a part that is a polynomial in x^p stays whole.
    pub(crate) fn square_free_parts(&self, a: &Over<F>) -> Vec<(Over<F>, usize)> {
        let a = self.normalize(a);
        let mut repeated = self.gcd(&a, &self.derivative(&a));
        let mut distinct = self.quotient(&a, &repeated);
        let (mut parts, mut multiplicity) = (Vec::new(), 0);
        while !self.is_unit(&distinct) {
            multiplicity += 1;
            let higher = self.gcd(&distinct, &repeated);
            parts.push((self.quotient(&distinct, &higher), multiplicity));
            repeated = self.quotient(&repeated, &higher);
            distinct = higher;
        }
        if !self.is_unit(&repeated) {
            match finite::characteristic_root(self, &repeated) {
                Some((root, p)) => parts.extend(self.square_free_parts(&root).into_iter().map(|(f, k)| (f, k * p))),
                None => parts.push((repeated, 1)),
            }
        }
        parts.retain(|(part, _)| !self.is_unit(part));
        parts.sort_by_key(|(_, multiplicity)| *multiplicity);
        parts
    }

    /// The square-free parts split as far as is cheap, each factor with its multiplicity, by
    /// ascending degree. Over Q and the finite fields every root gives a linear factor.
    pub(crate) fn cheap_factorization(&self, a: &Over<F>) -> Vec<(Over<F>, usize)> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.square_free_parts(a) {
            let split = rational::split_roots::<F>(&part).or_else(|| finite::split(self, &part));
            factors.extend(split.unwrap_or_else(|| vec![part]).into_iter().map(|factor| (factor, multiplicity)));
        }
        factors.sort_by_cached_key(|(factor, _)| {
            let spelled = self.spell(factor);
            (factor.degree(), spelled.len(), spelled)
        });
        factors
    }

    /// `a / b`, where `b` is known to divide `a`.
    pub(crate) fn quotient(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        self.divide(a, b).expect("the division is exact")
    }
}
