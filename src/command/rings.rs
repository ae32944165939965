//! The one place where a ring's name becomes a type.

use num_bigint::BigUint;

use crate::error::{Error, Result};
use crate::ring::{Integers, PrimeField, Rationals};

/// Any ring that has a name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AnyRing {
    Rationals(Rationals),
    Integers(Integers),
    PrimeField(PrimeField),
}

/// Evaluates `body` with `ring` bound to the ring inside an [`AnyRing`].
macro_rules! with_ring {
    ($any:expr, $ring:ident => $body:expr) => {{
        use $crate::command::rings::AnyRing;
        match $any {
            AnyRing::Rationals($ring) => $body,
            AnyRing::Integers($ring) => $body,
            AnyRing::PrimeField($ring) => $body,
        }
    }};
}
pub(crate) use with_ring;

impl AnyRing {
    pub(crate) fn named(name: &str) -> Result<Self> {
        let compact: String = name.split_whitespace().collect();
        let order = compact.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')')?.parse::<BigUint>().ok());
        match (compact.as_str(), order) {
            ("Q", _) => Ok(Self::Rationals(Rationals)),
            ("Z", _) => Ok(Self::Integers(Integers)),
            (_, Some(p)) => PrimeField::new(p).map(Self::PrimeField),
            _ => Err(Error::input(format!("`{name}` is not a ring")).with_hint("write Q, Z or GF(7)")),
        }
    }
}
