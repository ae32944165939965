//! Wording that several reports share.

use num_bigint::BigUint;

use super::Document;
use super::value::Cells;
use crate::feedback::Module;
use crate::ring::spelling::linear_combination;
use crate::ring::{IntegersMod, PrincipalRing, Ring};
use crate::route::as_known;

/// The ring's name, to stand inside `$…$`. The modulus of GF(p^k) is left to a closing remark.
pub(crate) fn ring_math<R: Ring>(ring: &R) -> String {
    if let Some((base, exponent)) = as_known::<IntegersMod>(ring).and_then(|ring| long_power(ring.modulus())) {
        return format!("ℤ/{base}^{exponent}");
    }
    let name = ring.name();
    match name.split_at_checked(1) {
        Some(("Z", rest)) => format!("ℤ{rest}"),
        Some(("Q", rest)) => format!("ℚ{rest}"),
        _ => name
            .split_once(", ")
            .filter(|_| name.starts_with("GF("))
            .map_or(name.clone(), |(order, _)| format!("{order})")),
    }
}

/// The base and the exponent of a number that is too long to read and is a power of a small one.
fn long_power(number: &BigUint) -> Option<(u32, u32)> {
    let power = |base: u32| {
        let exponent = ((number.bits() as f64 - 0.5) / f64::from(base).log2() + 0.49) as u32;
        ((number % base).bits() == 0 && BigUint::from(base).pow(exponent) == *number).then_some((base, exponent))
    };
    (2..100).filter(|_| number.bits() > 24).find_map(power)
}

/// A module as a direct sum, to stand inside `$…$`.
pub(crate) fn module_math<R: PrincipalRing>(module: &Module<R>) -> String {
    module.spell(&ring_math(&module.ring))
}

/// `[B AB … A^(i-1)B]` for a given i, to stand inside `$…$`.
pub(crate) fn krylov_math(i: usize) -> String {
    match i {
        1 => "B".into(),
        2 => "[B AB]".into(),
        3 => "[B AB A^2B]".into(),
        _ => format!("[B AB … A^{}B]", i - 1),
    }
}

/// `1 state`, `2 states`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn enumeration(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// Row `i` as a linear form in `variable_1`, `variable_2`, ….
pub(crate) fn linear_form(rows: &dyn Cells, i: usize, variable: &str) -> String {
    linear_combination((0..rows.shape().1).map(|j| (rows.spell(i, j), format!("{variable}_{}", j + 1))))
}

/// The name of `count` numbered quantities: `letter`, repeated until no symbol of the ring reads as one of them.
/// If that is not the letter itself, the document is told that these are `what`.
pub(crate) fn numbered_name<R: Ring>(
    ring: &R,
    (letter, what): (&str, &str),
    count: usize,
    document: &mut Document,
) -> String {
    let is_taken =
        |name: &str| (1..=count).any(|j| ["_", ""].iter().any(|gap| ring.symbol(&format!("{name}{gap}{j}")).is_some()));
    let mut name = letter.to_string();
    while is_taken(&name) {
        name += letter;
    }
    if name != letter {
        document.say(format!("The {what} are written ${name}_i$ here, since a parameter has the name of one."));
    }
    name
}
