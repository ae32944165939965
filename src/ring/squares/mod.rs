//! Whether a residue is a unit of the ring times a square.
//!
//! The question is settled at each prime power of the modulus, while a sieve keeps the units that
//! have served at all the primes so far.

mod domains;
mod local;

use super::residues::inverse_modulo;
use super::{GaloisField, GaussianIntegers, Integers, LocalizedIntegers, Polynomials, PrimeField};
use super::{PrincipalRing, Rationals};
use crate::budget;
use crate::error::Result;
use crate::route::{as_generic, as_known};
use local::PrimePower;

/// The answer to "is `t = unit × root²` modulo d?".
pub(crate) enum SquareClass<E> {
    Square {
        unit: E,
        root: E,
    },
    NotSquare,
    /// With the reason.
    Unknown(&'static str),
}

/// A principal ideal domain in which square roots can be had modulo primes.
trait SquareRoots: PrincipalRing {
    /// Why [`primes`](Self::primes) may miss some.
    const OBSTACLE: &'static str;

    /// The primes of a normalised `d` that can be found and worked with.
    fn primes(&self, d: &Self::Element) -> Vec<Self::Element>;

    /// A square root of `a` modulo a prime that does not divide it, if there is one.
    fn residue_root(&self, a: &Self::Element, prime: &Self::Element) -> Option<Self::Element>;

    /// Units such that, up to squares, any `u` that makes `u t` a square modulo `prime` is a product
    /// of some of them. `None` if they cannot be found.
    fn units(&self, t: &Self::Element, prime: &Self::Element) -> Option<Vec<Self::Element>>;
}

/// Decides whether `t`, which is coprime to the normalised `d`, is a unit times a square modulo `d`.
pub(crate) fn square_class<R: PrincipalRing>(
    ring: &R,
    t: &R::Element,
    d: &R::Element,
) -> Result<SquareClass<R::Element>> {
    // Neither a unit nor the negative of one needs any factoring.
    let near = [ring.div_rem(t, d).1, ring.neg(&ring.div_rem(&ring.neg(t), d).1)];
    if let Some(unit) = near.into_iter().find(|x| ring.is_unit(x)) {
        return Ok(SquareClass::Square { unit, root: ring.one() });
    }
    let domains = [
        over::<Integers, R>,
        over::<LocalizedIntegers, R>,
        over::<GaussianIntegers, R>,
        over::<Polynomials<Rationals>, R>,
        over::<Polynomials<PrimeField>, R>,
        over::<Polynomials<GaloisField>, R>,
    ];
    let found = domains.into_iter().find_map(|domain| domain(ring, t, d));
    found.unwrap_or(Ok(SquareClass::Unknown("there is no method for square roots over this ring")))
}

fn over<Known: SquareRoots, R: PrincipalRing>(
    ring: &R,
    t: &R::Element,
    d: &R::Element,
) -> Option<Result<SquareClass<R::Element>>> {
    Some(decide::<Known>(as_known(ring)?, as_known(t)?, as_known(d)?).map(as_generic))
}

fn decide<R: SquareRoots>(ring: &R, t: &R::Element, d: &R::Element) -> Result<SquareClass<R::Element>> {
    let places: Vec<_> = ring.primes(d).into_iter().map(|prime| PrimePower::in_modulus(ring, prime, d)).collect();
    let Some(first) = places.first() else { return Ok(SquareClass::Unknown(R::OBSTACLE)) };
    let Some(mut freedom) = ring.units(t, &first.prime) else {
        return Ok(SquareClass::Unknown("the number that the ring inverts is too hard to factor"));
    };
    let mut scale = ring.one();
    for (done, place) in places.iter().enumerate() {
        budget::step("square roots", done, places.len())?;
        let classes = sieve(ring, place, &mut freedom);
        let mut scales = classes.iter().map(|class| ring.mul(&scale, class));
        let Some(found) = scales.find(|scale| place.root(&ring.mul(scale, t)).is_some()) else {
            return Ok(SquareClass::NotSquare);
        };
        scale = found;
    }
    let (square, mut root, mut modulus) = (ring.mul(&scale, t), ring.zero(), ring.one());
    for place in &places {
        let local = place.root(&square).expect("the sieve kept it a square at every prime");
        let inverse = inverse_modulo(ring, &modulus, &place.power).expect("the primes are distinct");
        let digit = ring.div_rem(&ring.mul(&ring.sub(&local, &root), &inverse), &place.power).1;
        ring.add_product(&mut root, &digit, &modulus);
        modulus = ring.mul(&modulus, &place.power);
    }
    let unit = ring.inverse(&scale).expect("a product of units is a unit");
    Ok(if ring.normalize(&modulus) == *d {
        SquareClass::Square { unit, root }
    } else {
        SquareClass::Unknown(R::OBSTACLE)
    })
}

/// One product of `units` for each square class that they reach at `place`. Afterwards `units`
/// generates just the products that are squares there.
fn sieve<R: SquareRoots>(ring: &R, place: &PrimePower<R>, units: &mut Vec<R::Element>) -> Vec<R::Element> {
    let mut classes = vec![ring.one()];
    for unit in std::mem::take(units) {
        let mut multiples: Vec<_> = classes.iter().map(|class| ring.mul(class, &unit)).collect();
        match multiples.iter().position(|multiple| place.root(multiple).is_some()) {
            Some(square) => units.push(multiples.swap_remove(square)),
            None => classes.extend(multiples),
        }
    }
    classes
}
