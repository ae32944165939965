//! Products of polynomials, kept as powers of square-free factors that are coprime in pairs.

use num_rational::BigRational;

use super::polynomial::Polynomial;
use super::{RationalFunction, gcd::Split};
use crate::budget;
use crate::error::Result;
use crate::ring::{Polynomials, Rationals};

/// `N` products over one set of factors, each up to a rational number.
///
/// A factor is primitive, square-free and not constant, and starts with a positive term. Factors
/// are split as far as is cheap, so they need not be irreducible.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Factors<const N: usize>(Vec<(Polynomial, [i64; N])>);

impl<const N: usize> Factors<N> {
    /// Each factor, with its exponent in each product.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &(Polynomial, [i64; N])> {
        self.0.iter()
    }

    /// Multiplies each product by its own power of `polynomial`, which is not zero.
    pub(crate) fn multiply(&mut self, polynomial: &Polynomial, powers: [i64; N]) -> Result<()> {
        let term = polynomial.common_term();
        let mut pending = vec![(polynomial.over(&term), powers)];
        for (k, degree) in term.degrees().into_iter().enumerate().filter(|&(_, degree)| degree > 0) {
            pending.push((Polynomial::variable(term.variables(), k), powers.map(|power| power * i64::from(degree))));
        }
        while let Some((polynomial, powers)) = pending.pop() {
            budget::step("conditions", self.0.len(), 0)?;
            let rest = self.absorb(polynomial, powers, &mut pending);
            if !rest.is_constant() {
                match crack(&rest) {
                    Some(pieces) => pending.extend(pieces.into_iter().map(|piece| (piece, powers))),
                    None => self.0.push((rest, powers)),
                }
            }
        }
        Ok(())
    }

    /// What is left of `polynomial` without the known factors. A factor that shares only a part
    /// with it goes back to `pending` in two pieces.
    fn absorb(
        &mut self,
        mut polynomial: Polynomial,
        powers: [i64; N],
        pending: &mut Vec<(Polynomial, [i64; N])>,
    ) -> Polynomial {
        self.0.retain_mut(|(factor, own)| {
            while let Some(quotient) = polynomial.divide(factor) {
                polynomial = quotient;
                own.iter_mut().zip(powers).for_each(|(own, power)| *own += power);
            }
            let Split { common, rest: [rest, _] } = factor.split(&polynomial);
            let coprime = common.is_constant();
            if !coprime {
                pending.extend([(common, *own), (rest, *own)]);
            }
            coprime
        });
        polynomial
    }
}

/// Proper factors whose product is the polynomial: its content in some variable, a repeated factor,
/// or for one variable those that are cheap to find. With `None` it is square-free.
fn crack(polynomial: &Polynomial) -> Option<Vec<Polynomial>> {
    let degrees = polynomial.degrees();
    let present = Vec::from_iter((0..degrees.len()).filter(|&k| degrees[k] > 0));
    let lowest = *present.iter().min_by_key(|&&k| degrees[k])?;
    let repeated = std::iter::once_with(|| polynomial.split(&polynomial.derivative(lowest)).common);
    let mut divisors = present.iter().map(|&k| polynomial.content_in(k)).chain(repeated);
    if let Some(divisor) = divisors.find(|divisor| !divisor.is_constant()) {
        return Some(vec![polynomial.over(&divisor), divisor]);
    }
    if present.len() > 1 || degrees[lowest] == 1 {
        return None;
    }
    let ring = Polynomials::over(Rationals, "x");
    let factors = ring.cheap_factorization(&ring.polynomial(polynomial.rational_coefficients(lowest)));
    let piece = |coefficients: &[BigRational]| Polynomial::primitive_in(degrees.len(), lowest, coefficients);
    (factors.len() > 1).then(|| factors.iter().map(|(factor, _)| piece(factor.coefficients())).collect())
}

impl Polynomial {
    /// Its coefficients from the constant term, where no other variable occurs.
    pub(crate) fn rational_coefficients(&self, variable: usize) -> Vec<BigRational> {
        let constant = |p| RationalFunction::from(p).to_rational().expect("no other variable occurs");
        self.coefficients_in(variable).into_iter().map(constant).collect()
    }

    /// The primitive multiple over Z of the monic polynomial in `variable` with these coefficients.
    pub(crate) fn primitive_in(variables: usize, variable: usize, monic: &[BigRational]) -> Self {
        let common = monic.iter().fold(1.into(), |common, c| crate::ring::big::lcm(&common, c.denom()));
        let exponents = |power| (0..variables).map(|k| if k == variable { power } else { 0 }).collect();
        let terms = monic.iter().zip(0..).map(|(c, power)| (exponents(power), c.numer() * (&common / c.denom())));
        Self::from_terms(variables, terms)
    }
}
