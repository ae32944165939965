//! A ring of your own: Z_(p), the fractions whose denominators the prime p does not divide.
//!
//! Run it with `cargo run --example own_ring`.

use brunovsky::ring::{PrincipalRing, Ring, check_conformance};
use brunovsky::{BigInt, BigRational, Outcome, System};
use num_integer::Integer;
use num_traits::{One, Zero};

#[derive(Clone, Debug, PartialEq)]
struct Local {
    prime: BigInt,
}

impl Local {
    /// The highest power of p that divides `a ≠ 0`. It generates the same ideal.
    fn power_in(&self, a: &BigRational) -> BigInt {
        let mut power = BigInt::one();
        while a.numer().is_multiple_of(&(&power * &self.prime)) {
            power *= &self.prime;
        }
        power
    }
}

impl Ring for Local {
    type Element = BigRational;

    fn name(&self) -> String {
        format!("Z_({})", self.prime)
    }

    fn integer(&self, value: BigInt) -> BigRational {
        value.into()
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a + b
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a * b
    }

    fn divide(&self, a: &BigRational, b: &BigRational) -> Option<BigRational> {
        (!b.is_zero()).then(|| a / b).filter(|quotient| !quotient.denom().is_multiple_of(&self.prime))
    }

    fn spell(&self, a: &BigRational) -> String {
        a.to_string()
    }
}

impl PrincipalRing for Local {
    /// The remainder is the residue of `a` modulo the power of p in `b`.
    fn div_rem(&self, a: &BigRational, b: &BigRational) -> (BigRational, BigRational) {
        let modulus = self.power_in(b);
        let inverse = a.denom().extended_gcd(&modulus).x;
        let remainder = BigRational::from((a.numer() * inverse).mod_floor(&modulus));
        ((a - &remainder) / b, remainder)
    }

    fn normalizing_unit(&self, a: &BigRational) -> BigRational {
        if a.is_zero() { self.one() } else { a.recip() * self.power_in(a) }
    }
}

/// What one system is over Z_(p).
fn verdict(prime: u32) -> brunovsky::Result<String> {
    let ring = Local { prime: prime.into() };
    let samples = [2, 5, 9, 15, -50].map(|top| BigRational::new(top.into(), 7.into()));
    check_conformance(&ring, &samples)?;

    let system = System::new(ring.clone(), [[0, 0], [3, 0]], [[1, 0], [0, 10]])?;
    Ok(match system.brunovsky_form()? {
        Outcome::Form(form) => {
            format!("over {}: indices {}, P = {}", ring.name(), form.indices(), form.transform().p())
        }
        Outcome::Obstructed(why) => format!("over {}: {why}", ring.name()),
    })
}

fn main() -> brunovsky::Result<()> {
    println!("{}\n{}", verdict(3)?, verdict(5)?);
    Ok(())
}

#[test]
fn ten_is_a_unit_at_three_and_not_at_five() {
    assert!(verdict(3).unwrap().starts_with("over Z_(3): indices (1,1)"));
    assert_eq!(verdict(5).unwrap(), "over Z_(5): M_1 = Z_(5)/(5) is not free");
}
