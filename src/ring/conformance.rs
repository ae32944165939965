//! The contract of the ring traits, as a test that any ring can run.

use super::{Bezout, PrincipalRing};
use crate::error::{Error, ErrorKind, Result};

/// Tries every law of [`Ring`](super::Ring) and [`PrincipalRing`] on 0, 1, -1 and the samples, alone,
/// in pairs and in triples. The error names the first law that is broken, and the elements.
///
/// A dozen samples are enough if they hold units, zero divisors and elements with common factors.
///
/// ```
/// use brunovsky::ring::{IntegersMod, Ring, check_conformance};
///
/// let ring = IntegersMod::new(12u32)?;
/// check_conformance(&ring, &Vec::from_iter((2..11).map(|k| ring.integer(k.into()))))?;
/// # Ok::<(), brunovsky::Error>(())
/// ```
pub fn check_conformance<R: PrincipalRing>(ring: &R, samples: &[R::Element]) -> Result<()> {
    let elements = [&[ring.zero(), ring.one(), ring.neg(&ring.one())], samples].concat();
    let broken = |law: &str, witnesses: &[&R::Element]| {
        let at: Vec<_> =
            ["a", "b", "c"].iter().zip(witnesses).map(|(x, e)| format!("{x} = {}", ring.spell(e))).collect();
        Error::new(ErrorKind::Check, format!("{} breaks the law \"{law}\" at {}", ring.name(), at.join(", ")))
    };
    // The later laws lean on the earlier ones: Euclid's algorithm need not end if division is wrong.
    for laws in [arithmetic, division, ideals] {
        for a in &elements {
            for b in &elements {
                for c in &elements {
                    laws(ring, a, b, c).map_err(|law| broken(law, &[a, b, c]))?;
                }
            }
        }
    }
    elements.iter().try_for_each(|a| factors(ring, &ring.normalize(a)).map_err(|law| broken(law, &[a])))
}

/// `Err` holds the law that is broken.
type Verdict = std::result::Result<(), &'static str>;

fn law(holds: bool, name: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(name) }
}

fn divides<R: PrincipalRing>(ring: &R, a: &R::Element, b: &R::Element) -> bool {
    ring.is_zero(b) || ring.divide(b, a).is_some()
}

fn arithmetic<R: PrincipalRing>(ring: &R, a: &R::Element, b: &R::Element, c: &R::Element) -> Verdict {
    let (zero, one, sum, product) = (ring.zero(), ring.one(), ring.add(a, b), ring.mul(a, b));
    law(zero != one, "0 ≠ 1")?;
    law(ring.add(a, &zero) == *a && ring.mul(a, &one) == *a, "a + 0 = a 1 = a")?;
    law(ring.is_zero(a) == (*a == zero) && ring.is_one(a) == (*a == one), "is_zero and is_one agree with ==")?;
    law(ring.add(a, &ring.neg(a)) == zero && ring.sub(&sum, b) == *a, "a + (-a) = 0 and (a + b) - b = a")?;
    law(sum == ring.add(b, a) && product == ring.mul(b, a), "a + b = b + a and a b = b a")?;
    law(ring.add(&sum, c) == ring.add(a, &ring.add(b, c)), "(a + b) + c = a + (b + c)")?;
    law(ring.mul(&product, c) == ring.mul(a, &ring.mul(b, c)), "(a b) c = a (b c)")?;
    let distributed = ring.add(&ring.mul(a, c), &ring.mul(b, c));
    law(ring.mul(&sum, c) == distributed, "(a + b) c = a c + b c")?;
    law(ring.dot(&mut [(a, c), (b, c)].into_iter()) == distributed, "dot is the sum of the products")?;
    let mut accumulated = c.clone();
    ring.add_product(&mut accumulated, a, b);
    law(accumulated == ring.add(c, &product), "add_product adds the product")?;
    law(ring.pow(a, 3) == ring.mul(a, &ring.mul(a, a)), "a^3 = a a a")?;
    law(ring.mul(&ring.integer((-3).into()), a) == ring.neg(&ring.add(a, &ring.add(a, a))), "(-3) a = -(a + a + a)")?;
    law((ring.spell(a) == ring.spell(b)) == (a == b), "distinct elements are spelled differently")?;
    law(!ring.is_domain() || product != zero || *a == zero || *b == zero, "a domain has no zero divisors")
}

fn division<R: PrincipalRing>(ring: &R, a: &R::Element, b: &R::Element, c: &R::Element) -> Verdict {
    let inverse = ring.inverse(a);
    law(inverse.as_ref().is_none_or(|x| ring.is_one(&ring.mul(x, a))), "a unit times its inverse is 1")?;
    law(inverse.is_some() == divides(ring, a, &ring.one()), "the divisors of 1 have inverses")?;
    law(inverse.is_some() == ring.is_unit(a), "the units are the elements with inverses")?;
    if ring.is_zero(b) {
        return law(ring.divide(a, b).is_none(), "divide refuses the divisor 0");
    }
    law(!R::IS_FIELD || ring.is_unit(b), "in a field all but 0 are units")?;
    law(ring.divide(a, b).is_none_or(|q| ring.mul(&q, b) == *a), "(a / b) b = a")?;
    law(ring.divide(&ring.mul(a, b), b).is_some(), "b divides a b")?;
    let (quotient, remainder) = ring.div_rem(a, b);
    law(ring.add(&ring.mul(&quotient, b), &remainder) == *a, "a = q b + r")?;
    law(ring.is_zero(&remainder) == divides(ring, b, a), "the remainder is 0 just for the multiples of b")?;
    law(ring.div_rem(&ring.add(a, &ring.mul(b, c)), b).1 == remainder, "a and a + b c have one remainder modulo b")?;
    law(!ring.is_unit(c) || ring.div_rem(a, &ring.mul(b, c)).1 == remainder, "b and a unit times b leave one remainder")
}

fn ideals<R: PrincipalRing>(ring: &R, a: &R::Element, b: &R::Element, c: &R::Element) -> Verdict {
    let (unit, normal) = (ring.normalizing_unit(a), ring.normalize(a));
    law(ring.is_unit(&unit) && ring.mul(&unit, a) == normal, "normalize multiplies by normalizing_unit, a unit")?;
    law(!ring.is_unit(a) || ring.is_one(&normal), "a unit is normalised to 1")?;
    let multiple = ring.mul(a, c);
    law(!divides(ring, &multiple, a) || ring.normalize(&multiple) == normal, "an ideal has one normalised generator")?;
    let other = ring.mul(b, c);
    let Bezout { gcd, combination: [s, t], relation: [u, v] } = ring.bezout(&multiple, &other);
    let combine = |x, y| ring.add(&ring.mul(x, &multiple), &ring.mul(y, &other));
    law(combine(&s, &t) == gcd && ring.is_zero(&combine(&u, &v)), "bezout takes (a c, b c) to (gcd, 0)")?;
    law(ring.is_unit(&ring.sub(&ring.mul(&s, &v), &ring.mul(&t, &u))), "the matrix of bezout is invertible")?;
    law(ring.gcd(&multiple, &other) == ring.normalize(&gcd), "gcd is the normalised gcd of bezout")
}

fn factors<R: PrincipalRing>(ring: &R, a: &R::Element) -> Verdict {
    if ring.is_zero(a) || ring.is_unit(a) {
        return Ok(());
    }
    let mut product = ring.one();
    for factor in ring.cheap_factors(a) {
        law(divides(ring, &factor, a) && !ring.is_unit(&factor), "cheap_factors gives divisors that are not units")?;
        law(factor == ring.normalize(&factor), "cheap_factors gives normalised elements")?;
        law(ring.is_one(&ring.gcd(&factor, &product)), "cheap_factors gives coprime elements")?;
        product = ring.mul(&product, &factor);
    }
    // The powers of the product gain on a until they hold all of it, or never will.
    loop {
        let more = ring.gcd(&ring.mul(&product, &product), a);
        if more == std::mem::replace(&mut product, more.clone()) {
            return law(more == *a, "cheap_factors misses no prime");
        }
    }
}
