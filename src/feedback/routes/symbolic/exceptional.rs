//! With one parameter, the exact values at which the indices are not the generic ones.

use super::Symbolic;
use crate::error::Result;
use crate::feedback::{Exception, System};
use crate::linalg::Matrix;
use crate::ring::functions::polynomial::Polynomial;
use crate::ring::{Polynomials, RationalFunction, RationalFunctions, Rationals};

/// The exceptions of a constant system in which only `variable` occurs, where it is defined.
///
/// Multiplying A or a column of B by a denominator changes no rank where that does not vanish. So
/// they are the exceptions of a system over Q[x], less the roots of the denominators.
pub(super) fn exceptions(
    system: &Symbolic,
    variable: usize,
    _indices: &crate::Indices,
    candidates: &[RationalFunction],
) -> Result<Vec<Exception<RationalFunctions>>> {
    if candidates.is_empty() {
        return Ok(Vec::new());
    }
    let (variables, ring) = (system.ring().arity(), Polynomials::over(Rationals, "x"));
    let mut poles = Polynomial::one(variables);
    let mut clear = |entries: &[RationalFunction]| {
        let (common, numerators) = RationalFunction::clear(variables, &Vec::from_iter(entries));
        poles = Polynomial::lcm_of(variables, [&poles, &common]);
        Vec::from_iter(numerators.iter().map(|p| ring.polynomial(p.rational_coefficients(variable))))
    };
    let n = system.states();
    let a = Matrix::from_entries(&ring, n, n, clear(system.a().entries()));
    let b = Matrix::from_rows(&ring, n, (0..system.inputs()).map(|j| clear(&system.b().column(j))).collect());
    let found = System::new(ring.clone(), a, b.transpose())?.classify()?.exceptions();
    let defined = |Exception { at, indices, reachable }: Exception<Polynomials<Rationals>>| {
        let mut at = Polynomial::primitive_in(variables, variable, at.coefficients());
        at = at.split(&at.derivative(variable)).rest[0].split(&poles).rest[0].clone();
        (!at.is_constant()).then(|| Exception { at: at.into(), indices, reachable })
    };
    Ok(found.into_iter().filter_map(defined).collect())
}
