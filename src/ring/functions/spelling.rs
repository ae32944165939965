//! Rational functions as a person would write them.

use super::RationalFunction;
use super::factors::Factors;
use super::polynomial::Polynomial;
use crate::ring::big;
use crate::ring::spelling::linear_combination;
use crate::thresholds::{FACTORED_BITS, FACTORED_DEGREE, FACTORED_EXPANSION, FACTORED_TERMS};

/// Such as `a^2 - 2*b`, `-K/M1`, `1/(a - b)^2` or `K*(M1 + M2)/(M1*M2)`.
pub(super) fn fraction(names: &[String], a: &RationalFunction) -> String {
    if a.denominator().is_one() {
        return expanded(names, a.numerator());
    }
    let (top, (bottom, factors)) = (factored(names, a.numerator()).0, factored(names, a.denominator()));
    if factors > 1 { format!("{top}/({bottom})") } else { format!("{top}/{bottom}") }
}

fn expanded(names: &[String], polynomial: &Polynomial) -> String {
    let monomial = |exponents: &[u32]| {
        let mut powers = Vec::from_iter(names.iter().zip(exponents).filter(|&(_, &e)| e > 0));
        // People write a*t, whatever the order of the variables.
        powers.sort_by_key(|(name, _)| *name == "t");
        Vec::from_iter(powers.into_iter().map(|(name, &e)| if e == 1 { name.clone() } else { format!("{name}^{e}") }))
            .join("*")
    };
    linear_combination(polynomial.terms().map(|(exponents, c)| (big::to_decimal(c), monomial(exponents))))
}

/// The polynomial as its common term times brackets, and the number of factors written.
fn factored(names: &[String], polynomial: &Polynomial) -> (String, usize) {
    let term = polynomial.common_term();
    let brackets = if polynomial.len() > 1 { brackets(names, &polynomial.over(&term)) } else { Vec::new() };
    let front = expanded(names, &term);
    let factors = front.matches('*').count() + usize::from(!term.is_one()) + brackets.len();
    (linear_combination([(front, brackets.join("*"))]), factors)
}

/// A primitive sum as powers of its factors, if it is small and that is no longer, and otherwise whole.
fn brackets(names: &[String], sum: &Polynomial) -> Vec<String> {
    let whole = format!("({})", expanded(names, sum));
    let is_small = (3..=FACTORED_TERMS).contains(&sum.len()) && sum.total_degree() <= FACTORED_DEGREE;
    let mut factors = Factors::default();
    if !is_small || sum.height() > FACTORED_BITS || factors.multiply(sum, [1]).is_err() {
        return vec![whole];
    }
    let power = |(factor, [times]): &(Polynomial, [i64; 1])| match expanded(names, factor) {
        factor if *times == 1 => format!("({factor})"),
        factor => format!("({factor})^{times}"),
    };
    let mut powers = Vec::from_iter(factors.iter().map(power));
    powers.sort_by_cached_key(|power| (power.len(), power.clone()));
    let expansion = factors.iter().map(|(factor, [times])| products(factor.len(), *times)).product::<f64>();
    if powers.join("*").len() <= whole.len() && expansion <= FACTORED_EXPANSION { powers } else { vec![whole] }
}

/// The terms of a power of a sum, if no two of them merge.
fn products(terms: usize, exponent: i64) -> f64 {
    (1..=exponent).map(|k| (terms as i64 + k - 1) as f64 / k as f64).product()
}
