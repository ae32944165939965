//! The one place where a ring's name becomes a type.

mod names;

use crate::error::Error;
use crate::report::Text;
use crate::ring::{GaloisField, GaussianIntegers, Integers, IntegersMod, LocalizedIntegers};
use crate::ring::{Polynomials, PrimeField, RationalFunctions, Rationals, Ring};
use crate::route::as_known;

/// Any ring that has a name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AnyRing {
    Rationals(Rationals),
    Integers(Integers),
    PrimeField(PrimeField),
    GaloisField(GaloisField),
    IntegersMod(IntegersMod),
    GaussianIntegers(GaussianIntegers),
    LocalizedIntegers(LocalizedIntegers),
    RationalPolynomials(Polynomials<Rationals>),
    PrimePolynomials(Polynomials<PrimeField>),
    RationalFunctions(RationalFunctions),
}

/// Evaluates `body` with `ring` bound to the ring inside an [`AnyRing`].
macro_rules! with_ring {
    ($any:expr, $ring:ident => $body:expr) => {{
        use $crate::command::rings::AnyRing;
        match $any {
            AnyRing::Rationals($ring) => $body,
            AnyRing::Integers($ring) => $body,
            AnyRing::PrimeField($ring) => $body,
            AnyRing::GaloisField($ring) => $body,
            AnyRing::IntegersMod($ring) => $body,
            AnyRing::GaussianIntegers($ring) => $body,
            AnyRing::LocalizedIntegers($ring) => $body,
            AnyRing::RationalPolynomials($ring) => $body,
            AnyRing::PrimePolynomials($ring) => $body,
            AnyRing::RationalFunctions($ring) => $body,
        }
    }};
}
pub(crate) use with_ring;

/// The same for a field. `body` is a `Result`, and over any other ring the value is an error.
macro_rules! with_field {
    ($any:expr, $field:ident => $body:expr) => {{
        use $crate::command::rings::AnyRing;
        match $any {
            AnyRing::Rationals($field) => $body,
            AnyRing::PrimeField($field) => $body,
            AnyRing::GaloisField($field) => $body,
            AnyRing::RationalFunctions($field) => $body,
            other => Err(other.not_a_field()),
        }
    }};
}
pub(crate) use with_field;

impl AnyRing {
    /// The name that reports print, and that reads back as this ring.
    pub(crate) fn name(&self) -> String {
        with_ring!(self, ring => ring.name())
    }

    /// The refusal of a command that needs a field.
    pub(crate) fn not_a_field(&self) -> Error {
        let hint = match self {
            Self::RationalPolynomials(ring) => format!("its field of fractions is --ring 'Q({})'", ring.variable()),
            Self::PrimePolynomials(ring) => {
                format!("give {} a value with --set, and use --ring '{}'", ring.variable(), ring.field().name())
            }
            Self::IntegersMod(ring) => format!("use --ring 'GF(p)' for a prime p that divides {}", ring.modulus()),
            Self::GaussianIntegers(_) => "the fields are Q, GF(p), GF(p^k) and Q(a,b,…)".into(),
            _ => "its field of fractions is --ring Q".into(),
        };
        Error::input(format!("this command needs a field, and {} is not one", self.name())).with_hint(hint)
    }
}

/// What the reader of a report must know of the ring, beyond its name.
pub(crate) fn remark<R: Ring>(ring: &R) -> Option<Text> {
    let field = as_known::<GaloisField>(ring)?;
    let (p, polynomials) = (field.characteristic(), field.polynomials());
    let (generator, modulus) = (polynomials.variable(), polynomials.spell(field.modulus()));
    Some(Text::from(format!(
        "The field has the generator ${generator}$, a root of the modulus ${modulus}$. \
         An integer stands for its residue modulo {p}."
    )))
}
