//! Reading the name of a ring: a base, and what is adjoined to it in brackets.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::AnyRing;
use crate::error::{Error, Result};
use crate::input::{element, symbols_in};
use crate::ring::{GaloisField, GaussianIntegers, Integers, IntegersMod, LocalizedIntegers};
use crate::ring::{Polynomials, PrimeField, RationalFunctions, Rationals, big};

const RINGS: &str = "the rings are Q, Z, GF(7), GF(2^8), Z/12, Z[i], Z[1/6], Q[x], GF(5)[x] and Q(a,b)";

/// The most bits in the order of a field. A test of primality of that size takes seconds.
const ORDER_BITS: u64 = 20_000;

/// The most characters of a name that a message repeats.
const QUOTED_LENGTH: usize = 60;

/// What one pair of brackets adjoins.
struct Extension<'a> {
    /// Round brackets adjoin fractions, and square ones polynomials.
    is_round: bool,
    items: Vec<&'a str>,
}

impl AnyRing {
    /// The ring with this name.
    pub(crate) fn named(name: &str) -> Result<Self> {
        Self::named_for(name, &[])
    }

    /// The same, for entries with these symbols. If there is just one, it names the generator of a
    /// GF(p^k) that has no modulus.
    pub(crate) fn named_for(name: &str, symbols: &[String]) -> Result<Self> {
        let unknown = || Error::input(format!("{} is not the name of a ring", quoted(name))).with_hint(RINGS);
        let (base, extensions) = split(name).ok_or_else(unknown)?;
        let generator = if let [only] = symbols { only } else { "a" };
        let Some(base) = base_named(base, generator)? else {
            let is_analytic = matches!(base, "R" | "RR" | "ℝ" | "C" | "CC" | "ℂ");
            let nearest =
                if extensions.is_empty() { "Q".into() } else { nearest(&Self::Rationals(Rationals), &extensions) };
            return Err(if is_analytic { unsupported(name, "its numbers are not exact", &nearest) } else { unknown() });
        };
        match &extensions[..] {
            [] => return Ok(base),
            [only] => {
                if let Some(ring) = extended(&base, only)? {
                    return Ok(ring);
                }
            }
            _ => {}
        }
        Err(unsupported(name, obstacle(&base, &extensions), &nearest(&base, &extensions)))
    }
}

fn quoted(text: &str) -> String {
    let start: String = text.trim().chars().take(QUOTED_LENGTH).filter(|c| !c.is_control()).collect();
    format!("`{start}{}`", if text.trim().chars().count() > QUOTED_LENGTH { "…" } else { "" })
}

fn unsupported(name: &str, why: &str, nearest: &str) -> Error {
    Error::input(format!("the ring {} is not supported: {why}", quoted(name)))
        .with_hint(format!("the nearest supported ring is {nearest}"))
}

/// Takes the extensions off the end of a name. The brackets of `GF(7)` and `Z/(12)` stay on the base.
fn split(name: &str) -> Option<(&str, Vec<Extension<'_>>)> {
    let (mut base, mut extensions) = (name.trim(), Vec::new());
    while base.ends_with([')', ']']) {
        let mut depth = 0;
        let (open, bracket) = base.char_indices().rfind(|&(_, c)| {
            depth += i32::from(matches!(c, ')' | ']')) - i32::from(matches!(c, '(' | '['));
            depth == 0
        })?;
        let (before, inside, is_round) = (base[..open].trim_end(), &base[open + 1..base.len() - 1], bracket == '(');
        match () {
            () if is_round != base.ends_with(')') => return None,
            () if is_round && before.is_empty() => return Some((inside.trim(), extensions)),
            () if is_round && (matches!(before, "GF" | "gf" | "F") || before.ends_with(['/', '^', '*', '+', '-'])) => {
                break;
            }
            () => extensions.insert(0, Extension { is_round, items: inside.split(',').map(str::trim).collect() }),
        }
        base = before;
    }
    Some((base, extensions))
}

/// Q, Z, Z/n or GF(q), if the name has one of those forms.
fn base_named(name: &str, generator: &str) -> Result<Option<AnyRing>> {
    let is_integers = |name: &str| matches!(name.trim(), "Z" | "ZZ" | "ℤ");
    if matches!(name, "Q" | "QQ" | "ℚ") {
        return Ok(Some(AnyRing::Rationals(Rationals)));
    }
    if is_integers(name) {
        return Ok(Some(AnyRing::Integers(Integers)));
    }
    if let Some((_, modulus)) = name.split_once('/').filter(|(integers, _)| is_integers(integers)) {
        return residues(natural(modulus.trim_end_matches(['Z', 'ℤ']))?).map(Some);
    }
    let Some(rest) = ["GF", "gf", "F_", "F"].iter().find_map(|prefix| name.strip_prefix(prefix)) else {
        return Ok(None);
    };
    match rest.trim_start().strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(inside) => finite_field(inside, generator).map(Some),
        None if rest.starts_with(|c: char| c.is_ascii_digit()) => finite_field(rest, generator).map(Some),
        None => Ok(None),
    }
}

/// The value of an expression such as `2^61 - 1`.
fn natural(text: &str) -> Result<BigUint> {
    let failure =
        |why: &str| Error::input(format!("in the name of the ring, {} is not a natural number{why}", quoted(text)));
    let value = element(&Integers, text, "").map_err(|error| failure(&format!(": {}", error.message())))?;
    value.try_into().map_err(|_| failure(""))
}

/// Z/n, which for a prime is the field GF(n).
fn residues(n: BigUint) -> Result<AnyRing> {
    match (n.bits() <= ORDER_BITS).then(|| PrimeField::new(n.clone())) {
        Some(Ok(field)) => Ok(AnyRing::PrimeField(field)),
        _ => IntegersMod::new(n).map(AnyRing::IntegersMod),
    }
}

/// From `order` or `order, modulus`.
fn finite_field(arguments: &str, generator: &str) -> Result<AnyRing> {
    let (order, modulus) = arguments.split_once(',').map_or((arguments, None), |(q, modulus)| (q, Some(modulus)));
    let (base, degree) = prime_power(&natural(order)?)?;
    let Some(modulus) = modulus else {
        return Ok(match degree {
            1 => AnyRing::PrimeField(base),
            _ => AnyRing::GaloisField(GaloisField::with_default_modulus(Polynomials::new(base, generator), degree)?),
        });
    };
    let misread =
        |error: Error| Error::input(format!("the modulus {} cannot be read: {}", quoted(modulus), error.message()));
    let [generator] = &symbols_in(modulus, "").map_err(misread)?[..] else {
        return Err(Error::input(format!("the modulus {} must be a polynomial in one variable", quoted(modulus)))
            .with_hint("write it as in GF(2^3, a^3 + a + 1)"));
    };
    let ring = Polynomials::new(base, generator);
    let polynomial = element(&ring, modulus, "").map_err(misread)?;
    if polynomial.degree() != Some(degree) {
        return Err(Error::input(format!("the modulus {} must have degree {degree}", quoted(modulus))));
    }
    GaloisField::with_modulus(ring, &polynomial).map(AnyRing::GaloisField)
}

/// GF(p) and k, for `order = p^k`.
fn prime_power(order: &BigUint) -> Result<(PrimeField, usize)> {
    if order.bits() > ORDER_BITS {
        return Err(Error::limit(format!("the order of a field may have at most {ORDER_BITS} bits")));
    }
    let (mut root, mut degree, mut exponent) = (order.clone(), 1, 2u32);
    while u64::from(exponent) < root.bits() && !(exponent == 2 && big::is_prime(&root)) {
        let candidate = root.nth_root(exponent);
        if candidate.pow(exponent) == root {
            (root, degree) = (candidate, degree * exponent as usize);
        } else {
            exponent = (exponent + 1..).find(|&next| big::is_prime(&next.into())).unwrap_or(u32::MAX);
        }
    }
    PrimeField::new(root).map(|field| (field, degree)).map_err(|_| {
        let order = order.to_u128().map_or_else(|| "n".into(), |order| order.to_string());
        let error =
            Error::input(format!("there is no field GF({order}): {order} is not prime, nor a power of a prime"));
        error.with_hint(if matches!(order.as_str(), "0" | "1") {
            RINGS.into()
        } else {
            format!("the integers modulo {order} are Z/{order}")
        })
    })
}

fn is_variable(item: &str) -> bool {
    RationalFunctions::new([item]).is_ok()
}

/// The supported ring that one extension gives, if it does.
fn extended(base: &AnyRing, Extension { is_round, items }: &Extension) -> Result<Option<AnyRing>> {
    let inverted =
        || items.iter().map(|item| item.strip_prefix('1')?.trim_start().strip_prefix('/')).collect::<Option<Vec<_>>>();
    Ok(Some(match (base, is_round, &items[..]) {
        (_, _, [""]) => return Err(Error::input("the brackets in the name of the ring are empty").with_hint(RINGS)),
        (AnyRing::Rationals(_), true, _) if items.iter().all(|item| is_variable(item)) => {
            AnyRing::RationalFunctions(RationalFunctions::new(items.iter().copied())?)
        }
        (AnyRing::Rationals(_), false, [x]) if is_variable(x) => {
            AnyRing::RationalPolynomials(Polynomials::new(Rationals, x))
        }
        (AnyRing::PrimeField(field), false, [x]) if is_variable(x) => {
            AnyRing::PrimePolynomials(Polynomials::new(field.clone(), x))
        }
        (AnyRing::Integers(_), false, ["i"]) => AnyRing::GaussianIntegers(GaussianIntegers),
        (AnyRing::Integers(_), false, _) => {
            let Some(numbers) = inverted() else { return Ok(None) };
            let product = numbers.into_iter().try_fold(BigUint::one(), |product, n| natural(n).map(|n| product * n))?;
            AnyRing::LocalizedIntegers(LocalizedIntegers::new(product)?)
        }
        _ => return Ok(None),
    }))
}

fn variables<'a>(extensions: &[Extension<'a>]) -> Vec<&'a str> {
    extensions.iter().flat_map(|extension| &extension.items).copied().filter(|item| is_variable(item)).collect()
}

/// Why these extensions of `base` are not supported.
fn obstacle(base: &AnyRing, extensions: &[Extension]) -> &'static str {
    let is_polynomial = |extension: &Extension| !extension.is_round && extension.items.iter().all(|x| is_variable(x));
    let is_not_principal = variables(extensions).len() > 1 || matches!(base, AnyRing::Integers(_));
    if extensions.iter().all(is_polynomial) && is_not_principal {
        "not all of its ideals have one generator"
    } else {
        "this program has no arithmetic for it"
    }
}

/// The supported ring that keeps the most of one that is not.
fn nearest(base: &AnyRing, extensions: &[Extension]) -> String {
    let prime = match base {
        AnyRing::PrimeField(field) => Some(field.characteristic().to_string()),
        AnyRing::GaloisField(field) => Some(field.characteristic().to_string()),
        AnyRing::IntegersMod(ring) => {
            Some((2u32..1000).find(|p| (ring.modulus() % p).bits() == 0).map_or_else(|| "p".into(), |p| p.to_string()))
        }
        _ => None,
    };
    let is_integral = matches!(base, AnyRing::Integers(_));
    match (prime, &variables(extensions)[..]) {
        (None, ["i" | "I" | "j"]) if is_integral => "Z[i]".into(),
        (_, []) => base.name(),
        (Some(p), [x, ..]) => format!("GF({p})[{x}]"),
        (None, [x]) if extensions.iter().all(|extension| !extension.is_round) => format!("Q[{x}]"),
        (None, all) => format!("Q({})", all.join(",")),
    }
}
