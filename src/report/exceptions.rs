//! The wording of where the indices change, which depends on the ring.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::Document;
use super::phrases::enumeration;
use crate::feedback::{Classification, Exception, Indices};
use crate::ring::{Gaussian, PrincipalRing, big};
use crate::route::as_known;

/// More exceptions than this are listed, and not put in one sentence.
const IN_ONE_SENTENCE: usize = 3;

/// A longer number is not tested merely to call it a prime.
const TESTED_BITS: u64 = 512;

/// Adds the indices, and the places at which they are others.
pub(super) fn show<R: PrincipalRing>(found: &Classification<R>, document: &mut Document) {
    let (indices, exceptions) = (found.indices(), found.exceptions());
    if indices.as_ref().is_none_or(|indices| indices.is_empty()) && exceptions.is_empty() {
        return;
    }
    document.heading("Kronecker indices");
    let ring = found.ring();
    let clause = |exception: &Exception<R>| format!("{}: {}", place(ring, &exception.at), structure(exception));
    match (indices, found.components()) {
        (Some(indices), _) => generic(&indices, exceptions.iter().map(clause).collect(), document),
        (None, Some(components)) => {
            document.say(
                "Every $M_i$ is projective, and not all are free: they are free over each of these coprime \
                 factors of the ring, with ranks that differ.",
            );
            document.list(
                components.iter().map(|factor| format!("over $ℤ/{}$: {}", ring.spell(&factor.at), structure(factor))),
            );
        }
        (None, None) => {
            document.say("The system has no indices over the ring itself. Over its residue fields they are:");
            document.list(exceptions.iter().map(clause));
        }
    }
}

fn generic(indices: &Indices, mut exceptions: Vec<String>, document: &mut Document) {
    document.young(indices);
    match exceptions.len() {
        0 => {}
        1..=IN_ONE_SENTENCE => {
            if let [most @ .., _] = &mut exceptions[..] {
                most.last_mut().into_iter().for_each(|clause| clause.push(','));
            }
            document.say(format!("The system has indices ${indices}$, except {}.", enumeration(&exceptions)));
        }
        _ => {
            document.say(format!("The system has indices ${indices}$, except:"));
            document.list(exceptions);
        }
    }
}

fn structure<R: PrincipalRing>(exception: &Exception<R>) -> String {
    match &exception.indices {
        indices if exception.reachable => format!("${indices}$"),
        indices if indices.is_empty() => "not reachable".into(),
        indices => format!("not reachable, with indices ${indices}$"),
    }
}

/// `where x - 1 = 0` for a polynomial, `modulo 5` for a prime number.
fn place<R: PrincipalRing>(ring: &R, at: &R::Element) -> String {
    let spelled = ring.spell(at);
    let number = (as_known::<BigUint>(at).cloned())
        .or_else(|| as_known::<BigInt>(at).map(|at| at.magnitude().clone()))
        .or_else(|| as_known::<BigRational>(at).map(|at| at.numer().magnitude().clone()))
        .or_else(|| as_known::<Gaussian>(at).map(prime_below));
    match number {
        None => format!("where ${spelled} = 0$"),
        Some(number) if number.bits() <= TESTED_BITS && big::is_prime(&number) => format!("modulo ${spelled}$"),
        Some(_) => format!("modulo each prime factor of ${spelled}$"),
    }
}

/// A number that is prime exactly when this normalised Gaussian integer is.
fn prime_below(at: &Gaussian) -> BigUint {
    let is_inert = at.im == BigInt::ZERO && at.re.bit(0) && at.re.bit(1);
    if is_inert { at.re.magnitude().clone() } else { at.norm().into_parts().1 }
}
