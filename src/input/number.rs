//! Numerals, each read as the rational that it spells.

use num_bigint::BigInt;
use num_traits::Pow;

use super::cursor::Cursor;
use super::limits;
use super::term::Term;
use super::text::quoted;
use crate::error::Result;
use crate::ring::{Rationals, big};

/// Appends the digits at `*at` to `value`, and counts them. `value` is right up to 19 digits.
#[inline]
fn digits(bytes: &[u8], at: &mut usize, value: &mut u64) -> usize {
    let start = *at;
    while let Some(eight) = bytes[*at..].first_chunk().copied().and_then(big::from_eight_digits) {
        *value = value.wrapping_mul(100_000_000).wrapping_add(eight);
        *at += 8;
    }
    while let Some(digit @ 0..=9) = bytes.get(*at).map(|byte| byte.wrapping_sub(b'0')) {
        *value = value.wrapping_mul(10).wrapping_add(digit.into());
        *at += 1;
    }
    *at - start
}

/// The numerator, the denominator and the length of the signed integer, decimal or fraction that
/// `bytes` start with, if machine words hold it. The caller must check what follows.
#[inline]
pub(super) fn word(bytes: &[u8]) -> Option<(i64, u64, usize)> {
    let negative = bytes.first() == Some(&b'-');
    let (mut at, mut top, mut bottom) = (usize::from(negative), 0, 1);
    let mut count = digits(bytes, &mut at, &mut top);
    match bytes.get(at) {
        Some(b'/') => {
            (at, bottom) = (at + 1, 0);
            (digits(bytes, &mut at, &mut bottom) <= 19 && bottom > 0).then_some(())?;
        }
        Some(&mark @ (b'.' | b'e' | b'E')) => {
            at += usize::from(mark == b'.');
            let decimals = digits(bytes, &mut at, &mut top);
            count += decimals;
            let shift = word_exponent(bytes, &mut at)? - decimals as i64;
            let power = 10u64.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
            if shift < 0 { bottom = power } else { top = top.checked_mul(power)? }
        }
        _ => {}
    }
    let top = i64::try_from(top).ok().filter(|_| (1..=19).contains(&count))?;
    Some((if negative { -top } else { top }, bottom, at))
}

fn word_exponent(bytes: &[u8], at: &mut usize) -> Option<i64> {
    if !matches!(bytes.get(*at), Some(b'e' | b'E')) {
        return Some(0);
    }
    let sign = *bytes.get(*at + 1)?;
    *at += 1 + usize::from(matches!(sign, b'+' | b'-'));
    let mut size = 0;
    (1..=4).contains(&digits(bytes, at, &mut size)).then(|| if sign == b'-' { -(size as i64) } else { size as i64 })
}

/// Whether an unsigned numeral comes next.
pub(super) fn is_next(cursor: &Cursor) -> bool {
    matches!(cursor.rest.as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
}

/// Reads an unsigned numeral such as `65.`, `.45e1` or `1.5D-3`, where [`is_next`] holds.
pub(super) fn read(cursor: &mut Cursor) -> Result<Term> {
    let start = *cursor;
    if matches!(cursor.rest.as_bytes(), [b'0', b'x' | b'X' | b'b', digit, ..] if digit.is_ascii_hexdigit()) {
        return Err(cursor.error("numbers must be written in decimal"));
    }
    let whole = cursor.take_while(|c| c.is_ascii_digit());
    let has_point = !cursor.sees("...") && cursor.eat(".");
    let decimals = if has_point { cursor.take_while(|c| c.is_ascii_digit()).trim_end_matches('0') } else { "" };
    let before = *cursor;
    let exponent = exponent(cursor);
    // Fortran prints a point or a leading zero, and polynomials in a delay d have neither.
    let tail = cursor.since(&before).strip_prefix(['d', 'D']).filter(|_| !has_point && !matches!(whole, "0" | "1"));
    if tail.is_some_and(|tail| !tail.trim_start_matches(|c: char| !c.is_ascii_digit()).starts_with('0')) {
        let error =
            start.error(format!("{} may be a number of Fortran, or have a symbol", quoted(cursor.since(&start))));
        return Err(error.with_hint("write e for a power of ten, or put * before the symbol"));
    }
    let mantissa = big::from_decimal([whole, decimals].concat().as_bytes());
    if mantissa == BigInt::ZERO {
        return Ok(Term::ZERO);
    }
    if exponent.unsigned_abs() > limits::DIGITS {
        return start.blame(Err(limits::too_many_digits()));
    }
    let shift = exponent - decimals.len() as i64;
    let power = BigInt::from(10).pow(shift.unsigned_abs());
    Ok(if shift < 0 { Rationals::fraction(&mantissa, &power).into() } else { Term::integer(mantissa * power) })
}

/// Reads a numeral with its sign, which has space or nothing on either side.
pub(super) fn signed(cursor: &mut Cursor) -> Result<Term> {
    cursor.skip_space();
    let negative = !cursor.eat("+") && cursor.eat("-");
    if !is_next(cursor) {
        return Err(cursor.expected("a number"));
    }
    let term = read(cursor)?;
    if cursor.peek().is_some_and(|c| !c.is_whitespace()) {
        return Err(cursor.expected("a space"));
    }
    if negative { term.negated() } else { Ok(term) }
}

/// The exponent that comes next, or 0. One too large for a word is the largest word.
fn exponent(cursor: &mut Cursor) -> i64 {
    let mut ahead = *cursor;
    let Some(mark @ ('e' | 'E' | 'd' | 'D')) = ahead.bump() else { return 0 };
    let negative = !ahead.eat("+") && ahead.eat("-");
    let digits = ahead.take_while(|c| c.is_ascii_digit());
    // In `2D+3D^2` and `2d+0.5` the letter is a symbol.
    let after = ahead.rest.strip_prefix('*').unwrap_or(ahead.rest);
    let is_polynomial = matches!(mark, 'd' | 'D') && (after.starts_with(mark) || is_next(&ahead));
    if digits.is_empty() || is_polynomial {
        return 0;
    }
    *cursor = ahead;
    digits.parse().unwrap_or(i64::MAX) * if negative { -1 } else { 1 }
}
