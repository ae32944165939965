//! Linear and quadratic factors over Q and Q(a, b, …): the poles that can be written down.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::sturm::primitive;
use super::{TransferFunctions, free_name};
use crate::ring::polynomials::Over;
use crate::ring::{Polynomial, Polynomials, PrincipalRing, RationalFunction, RationalFunctions, Rationals, Ring, big};
use crate::route::{as_generic, as_known};
use crate::thresholds::{LARGEST_IMAGE_BITS, QUADRATIC_FACTOR_PRIMES};

/// Monic, coprime and square-free factors of a monic polynomial over a field, with their multiplicities.
///
/// Over Q, and short of a size limit over Q(a, b, …), each root in the field and each pair a ± bi
/// with a and b in the field has a factor of its own.
pub(crate) fn split<F: PrincipalRing>(ring: &Polynomials<F>, a: &Over<F>) -> Vec<(Over<F>, usize)> {
    if let Some((ring, a)) = as_known::<Polynomials<Rationals>>(ring).zip(as_known(a)) {
        return as_generic(split_rational(ring, a));
    }
    if let Some((ring, a)) = as_known::<Polynomials<RationalFunctions>>(ring).zip(as_known(a)) {
        return as_generic(split_symbolic(ring, a));
    }
    ring.cheap_factorization(a)
}

/// `(a, b)` for a monic linear or quadratic `factor` whose roots are a ± bi, in characteristic 0.
pub(crate) fn complex_root<F: PrincipalRing>(ring: &Polynomials<F>, factor: &Over<F>) -> Option<[F::Element; 2]> {
    let field = ring.field();
    match factor.coefficients() {
        [constant, _] => Some([field.neg(constant), field.zero()]),
        [constant, linear, _] => {
            let real = field.divide(linear, &field.integer((-2).into()))?;
            let square =
                ring.polynomial(vec![field.sub(&field.mul(&real, &real), constant), field.zero(), field.one()]);
            let (root, _) = split(ring, &square).into_iter().find(|(root, _)| root.degree() == Some(1))?;
            Some([real, positive(field, root.coefficients()[0].clone())])
        }
        _ => None,
    }
}

/// Of x and -x, the one that is written with the later minus sign, or with none.
pub(crate) fn positive<R: Ring>(ring: &R, x: R::Element) -> R::Element {
    let rank = |x: &R::Element| {
        let spelled = ring.spell(x);
        (spelled.find('-').unwrap_or(usize::MAX), spelled)
    };
    let negated = ring.neg(&x);
    if rank(&negated) > rank(&x) { negated } else { x }
}

fn split_rational(ring: &Polynomials<Rationals>, a: &Over<Rationals>) -> Vec<(Over<Rationals>, usize)> {
    let mut factors = Vec::new();
    for (mut rest, multiplicity) in ring.cheap_factorization(a) {
        let degree = rest.degree().unwrap_or(0) as u64;
        let mut primes = (1000 + degree * degree..).filter(|&p| p % 4 == 1 && num_prime::nt_funcs::is_prime64(p));
        for _ in 0..QUADRATIC_FACTOR_PRIMES {
            if rest.degree() < Some(4) {
                break;
            }
            let integers = primitive(&rest);
            let (p, roots) = primes.find_map(|p| Some((p, simple_roots(&integers, p)?))).expect("it is square-free");
            for candidate in quadratics(ring, &integers, p, &roots) {
                if let Some(quotient) = ring.divide(&rest, &candidate) {
                    factors.push((candidate, multiplicity));
                    rest = quotient;
                }
            }
        }
        factors.extend((!ring.is_unit(&rest)).then_some((rest, multiplicity)));
    }
    factors.sort_by_key(|(factor, _)| factor.degree());
    factors
}

/// The roots modulo p, if the degree stays and each is simple.
fn simple_roots(a: &[BigInt], p: u64) -> Option<Vec<u64>> {
    let residues: Vec<u64> = a.iter().map(|c| c.mod_floor(&p.into()).to_u64()).collect::<Option<_>>()?;
    // p is about the square of the degree, so below 2^32, and no step overflows.
    let mut values = vec![0; p as usize];
    for c in residues.iter().rev() {
        values.iter_mut().zip(0..).for_each(|(value, x)| *value = (*value * x + c) % p);
    }
    let roots = Vec::from_iter((0..p).filter(|&x| values[x as usize] == 0));
    let slope =
        |x: u64| residues.iter().enumerate().skip(1).rev().fold(0, |high, (k, c)| (high * x + c * k as u64 % p) % p);
    (residues.last() != Some(&0) && roots.iter().all(|&x| slope(x) != 0)).then_some(roots)
}

/// Monic quadratics, among which is every factor of `a` whose roots are among `roots` modulo p.
///
/// By Mignotte's bound the leading coefficient of `a` times such a factor has small integer
/// coefficients, so they can be read off the roots once Newton's method has lifted them.
fn quadratics(ring: &Polynomials<Rationals>, a: &[BigInt], p: u64, roots: &[u64]) -> Vec<Over<Rationals>> {
    let bound = a.iter().map(BigInt::bits).max().unwrap_or(0) + u64::from(a.len().ilog2()) + 2;
    let (mut roots, mut modulus) = (Vec::from_iter(roots.iter().map(|&x| BigInt::from(x))), BigInt::from(p));
    while roots.len() > 1 && modulus.bits() < bound + 32 {
        modulus = big::mul(&modulus, &modulus);
        for root in &mut roots {
            let step = |high: &BigInt, low: &BigInt| big::modulo(&(big::mul(high, root) + low), &modulus);
            let start = (BigInt::ZERO, BigInt::ZERO);
            let (value, slope) =
                a.iter().rev().fold(start, |(value, slope), c| (step(&value, c), step(&slope, &value)));
            let inverse = big::inverse_mod(&slope, &modulus).expect("the root is simple");
            *root = big::modulo(&(&*root - big::mul(&value, &inverse)), &modulus);
        }
    }
    let leading = &a[a.len() - 1];
    let small = |x: BigInt| {
        let scaled = big::balanced(&big::mul(&x, leading), &modulus);
        (scaled.bits() <= bound).then(|| Rationals::fraction(&scaled, leading))
    };
    let pairs = roots.iter().enumerate().flat_map(|(i, x)| roots[..i].iter().map(move |y| (x, y)));
    let quadratic = |(x, y): (&BigInt, &BigInt)| {
        let linear = small(-(x + y))?;
        Some(ring.polynomial(vec![small(big::mul(x, y))?, linear, BigRational::one()]))
    };
    pairs.filter_map(quadratic).collect()
}

type Symbolic = Polynomial<RationalFunction>;

fn split_symbolic(ring: &Polynomials<RationalFunctions>, a: &Symbolic) -> Vec<(Symbolic, usize)> {
    let (mut factors, mut rest) = (Vec::new(), a.clone());
    for candidate in kronecker_candidates(ring, a).unwrap_or_default() {
        let mut multiplicity = 0;
        while let Some(quotient) = ring.divide(&rest, &candidate) {
            (rest, multiplicity) = (quotient, multiplicity + 1);
        }
        factors.extend((multiplicity > 0).then_some((candidate, multiplicity)));
    }
    factors.extend(square_free_parts(ring, rest));
    factors
}

/// The denominator of `a'/a` has each root of `a` once. Finding it so avoids Euclid's remainders, which swell.
fn square_free_parts(ring: &Polynomials<RationalFunctions>, mut a: Symbolic) -> Vec<(Symbolic, usize)> {
    let functions = TransferFunctions::new(ring.field().clone(), &free_name(ring.field(), &[ring.variable()]));
    let radical = |a: &Symbolic| functions.quotient(&ring.derivative(a), a).expect("a is monic").denominator().clone();
    let (mut parts, mut distinct, mut multiplicity) = (Vec::new(), radical(&a), 0);
    while !ring.is_unit(&distinct) {
        (a, multiplicity) = (ring.quotient(&a, &distinct), multiplicity + 1);
        let higher = radical(&a);
        let part = ring.quotient(&distinct, &higher);
        parts.extend((!ring.is_unit(&part)).then_some((part, multiplicity)));
        distinct = higher;
    }
    parts
}

/// Kronecker's substitution. With the denominator D cleared, the roots times D are integral, and
/// Fujiwara's bound limits their degrees and coefficients. Powers of 2 that are far enough apart then
/// stand for the parameters, and the digits of the factors over Q spell the factors sought.
fn kronecker_candidates(ring: &Polynomials<RationalFunctions>, a: &Symbolic) -> Option<Vec<Symbolic>> {
    let (field, n) = (ring.field(), a.degree().filter(|&n| n > 1)?);
    let scale = RationalFunction::from(RationalFunction::clear(field.arity(), &Vec::from_iter(a.coefficients())).0);
    let (mut degrees, mut height) = (vec![0; field.arity()], 0);
    for (c, i) in a.coefficients()[..n].iter().zip((1..=n as u64).rev()) {
        let cleared = field.mul(c, &scale);
        // The coefficient of the integral polynomial is `cleared` times `scale^(i-1)`.
        let [own, shared] = [cleared.numerator(), scale.numerator()];
        let bits = [own, shared].map(|p| p.height() + u64::from((p.len() + 1).ilog2()) + 1);
        height = height.max((bits[0] + (i - 1) * bits[1]).div_ceil(i) + 1);
        for ((degree, x), y) in degrees.iter_mut().zip(own.degrees()).zip(shared.degrees()) {
            *degree = (u64::from(x) + (i - 1) * u64::from(y)).div_ceil(i).max(*degree);
        }
    }
    let (width, radices) = (2 * height + 2, Vec::from_iter(degrees.iter().map(|degree| 2 * degree + 1)));
    let (mut point, mut shift) = (Vec::new(), width);
    for radix in &radices {
        point.push(BigRational::from_integer(BigInt::one() << shift));
        shift = shift.checked_mul(*radix).filter(|bits| bits.saturating_mul(n as u64) <= 2 * LARGEST_IMAGE_BITS)?;
    }
    let (rationals, value) = (Polynomials::new(Rationals, "s"), field.evaluate(&scale, &point)?);
    let integral =
        |(i, c): (usize, _)| Some(Rationals.mul(&field.evaluate(c, &point)?, &Rationals.pow(&value, (n - i) as u64)));
    let image = rationals.polynomial(a.coefficients().iter().enumerate().map(integral).collect::<Option<_>>()?);
    let factors = split_rational(&rationals, &image).into_iter().map(|(factor, _)| factor);
    let restored = |factor: Over<Rationals>| {
        let degree = factor.degree().filter(|&degree| degree <= 2)?;
        let coefficient = |(i, c): (usize, &BigRational)| {
            field.divide(&from_digits(field, c.to_integer(), width, &radices), &field.pow(&scale, (degree - i) as u64))
        };
        Some(ring.polynomial(factor.coefficients().iter().enumerate().map(coefficient).collect::<Option<_>>()?))
    };
    Some(factors.filter_map(restored).collect())
}

/// The polynomial whose coefficients are the balanced digits of `value` to the base `2^width`. The
/// place of a digit, in the mixed `radices`, gives the exponents.
fn from_digits(field: &RationalFunctions, mut value: BigInt, width: u64, radices: &[u64]) -> RationalFunction {
    let (half, mut sum, mut place) = (BigInt::one() << (width - 1), field.zero(), 0);
    while !value.is_zero() {
        let high = (&value + &half) >> width;
        let (mut term, mut rest) = (field.integer(value - (&high << width)), place);
        for (name, radix) in field.variables().iter().zip(radices) {
            if let Some(variable) = field.symbol(name).filter(|_| !field.is_zero(&term)) {
                term = field.mul(&term, &field.pow(&variable, rest % radix));
            }
            rest /= radix;
        }
        (sum, value, place) = (field.add(&sum, &term), high, place + 1);
    }
    sum
}
