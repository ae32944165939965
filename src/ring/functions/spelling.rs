//! Rational functions as a person would write them.

use super::RationalFunction;
use super::polynomial::Polynomial;
use crate::ring::big;
use crate::ring::spelling::linear_combination;

/// Such as `a^2 - 2*b`, `-K/M1` or `K*(M1 + M2)/(M1*M2)`.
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

/// The polynomial as its common term times a bracket, and the number of factors written.
fn factored(names: &[String], polynomial: &Polynomial) -> (String, usize) {
    let term = polynomial.common_term();
    let bracket =
        if polynomial.len() > 1 { format!("({})", expanded(names, &polynomial.over(&term))) } else { "".into() };
    let front = expanded(names, &term);
    let factors = front.matches('*').count() + usize::from(!term.is_one()) + usize::from(!bracket.is_empty());
    (linear_combination([(front, bracket)]), factors)
}
