//! Greatest common divisors of polynomials over Z.
//!
//! Two facts prove every answer. A common divisor is accepted only once it has divided both
//! polynomials. And the cofactors are coprime when, for each variable, their images in that variable
//! modulo a prime are coprime and one of the images has kept its degree.

use super::interpolation;
use super::polynomial::Polynomial;
use super::residues::Draws;
use crate::ring::big;

/// A greatest common divisor, which starts with a positive term, and what it leaves of each polynomial.
pub(crate) struct Split {
    pub common: Polynomial,
    pub rest: [Polynomial; 2],
}

impl Polynomial {
    /// The greatest common divisor over Z, with its cofactors. Neither polynomial is zero.
    pub(crate) fn split(&self, other: &Self) -> Split {
        if self.is_one() || other.is_one() {
            return Split { common: Self::one(self.variables()), rest: [self.clone(), other.clone()] };
        }
        let terms = [self.common_term(), other.common_term()];
        let lowest = Vec::from_iter(terms[0].exponents(0).iter().zip(terms[1].exponents(0)).map(|(e, f)| *e.min(f)));
        let term = Self::term(&lowest, big::gcd(&terms[0].coefficients()[0], &terms[1].coefficients()[0]));
        if self.len() == 1 || other.len() == 1 {
            return Split { rest: [self.over(&term), other.over(&term)], common: term };
        }
        let Split { common, rest } = split_primitive([self.over(&terms[0]), other.over(&terms[1])]);
        Split { common: common.mul(&term), rest: [0, 1].map(|i| rest[i].mul(&terms[i].over(&term))) }
    }

    /// It, divided by its greatest common divisor with `other`. Neither is zero.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let [rest, _] = self.split(other).rest;
        rest
    }

    /// The greatest common divisor of them all, or zero if all are zero.
    pub(crate) fn gcd_of<'a>(variables: usize, polynomials: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut polynomials = Vec::from_iter(polynomials.into_iter().filter(|p| !p.is_zero()));
        polynomials.sort_by_key(|p| p.len());
        let Some((&first, others)) = polynomials.split_first() else { return Self::zero(variables) };
        let mut common = first.clone().positive();
        for other in others {
            if common.is_one() {
                break;
            }
            common = common.split(other).common;
        }
        common
    }

    /// The least common multiple of nonzero polynomials.
    pub(crate) fn lcm_of<'a>(variables: usize, polynomials: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut polynomials = Vec::from_iter(polynomials.into_iter().filter(|p| !p.is_one()));
        polynomials.sort_by_key(|p| std::cmp::Reverse(p.len()));
        polynomials.dedup();
        polynomials.into_iter().fold(Self::one(variables), |multiple, p| multiple.mul(&p.without(&multiple)))
    }

    /// The greatest common divisor of its coefficients as a polynomial in `variable`.
    pub(crate) fn content_in(&self, variable: usize) -> Self {
        Self::gcd_of(self.variables(), self.collect(&[variable]).values())
    }
}

/// For polynomials that start with a positive term, and that no single term but 1 divides.
fn split_primitive(mut rest: [Polynomial; 2]) -> Split {
    let (mut common, mut draws) = (Polynomial::one(rest[0].variables()), Draws::default());
    while !rest.iter().any(Polynomial::is_constant) {
        let degrees = [rest[0].degrees(), rest[1].degrees()];
        let found = if rest[0] == rest[1] {
            divide_both(&rest, rest[0].clone())
        } else {
            let Some(bounds) = degree_bounds(&rest, &degrees, &mut draws) else { continue };
            if bounds.iter().all(|&bound| bound == 0) {
                break;
            }
            let found = common_divisor(&rest, &degrees, &bounds, &mut draws);
            // A common divisor that meets the bounds is the greatest.
            match found {
                Some(last) if last.common.degrees() == bounds => {
                    return Split { common: common.mul(&last.common), rest: last.rest };
                }
                other => other,
            }
        };
        if let Some(found) = found {
            (common, rest) = (common.mul(&found.common), found.rest);
        }
    }
    Split { common, rest }
}

/// Upper bounds on the degrees of the gcd, nearly always exact. `None` after an unlucky draw.
fn degree_bounds(pair: &[Polynomial; 2], degrees: &[Vec<u32>; 2], draws: &mut Draws) -> Option<Vec<u32>> {
    let (field, point) = (draws.prime(), draws.point(degrees[0].len()));
    let values = [0, 1].map(|i| field.terms_at(&pair[i], &point));
    let bound = |k: usize| {
        if degrees[0][k] == 0 || degrees[1][k] == 0 {
            return Some(0);
        }
        let [a, b] = [0, 1].map(|i| field.gather(&pair[i], &values[i], k));
        (a.len() > degrees[0][k] as usize && b.len() > degrees[1][k] as usize).then(|| field.gcd(a, b).len() as u32 - 1)
    };
    (0..point.len()).map(bound).collect()
}

/// Some common divisor, and nearly always the greatest.
fn common_divisor(pair: &[Polynomial; 2], degrees: &[Vec<u32>; 2], bounds: &[u32], draws: &mut Draws) -> Option<Split> {
    if let Some(i) = (0..2).find(|&i| degrees[i] == bounds) {
        return divide_both(pair, pair[i].clone());
    }
    let absent = Vec::from_iter((0..bounds.len()).filter(|&k| bounds[k] == 0 && degrees[0][k] + degrees[1][k] > 0));
    if absent.is_empty() {
        return divide_both(pair, interpolation::candidate(pair, degrees, bounds, draws)?);
    }
    // The gcd is free of these variables, so it is the gcd of the coefficients with respect to them.
    let mut parts = Vec::from_iter(pair.iter().flat_map(|p| p.collect(&absent).into_values()));
    parts.sort_by_key(Polynomial::len);
    let mut common = parts[0].clone().positive();
    for part in &parts[1..] {
        if common.degrees() == bounds
            && let Some(found) = divide_both(pair, common.over(&common.common_term()))
        {
            return Some(found);
        }
        common = common.split(part).common;
    }
    divide_both(pair, common)
}

fn divide_both([a, b]: &[Polynomial; 2], common: Polynomial) -> Option<Split> {
    Some(Split { rest: [a.divide(&common)?, b.divide(&common)?], common })
}
