//! Many long integers and fractions at once, as a saved certificate has them.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::limits;
use super::term::Term;
use crate::budget;
use crate::error::Result;
use crate::modular::share;
use crate::ring::{Rationals, big};
use crate::thresholds::SHARED_GCD_NUMERATORS;

/// The value of each text that is a plain numeral, such as `-12` or `12/34`, by its key.
///
/// Those with one denominator share its reading, and most of the work of coming to lowest terms.
pub(super) fn read(texts: &[(usize, &str)]) -> Result<BTreeMap<usize, Term>> {
    let is_natural =
        |text: &str| (1..=limits::DIGITS as usize).contains(&text.len()) && big::are_digits(text.as_bytes());
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for &(key, text) in texts {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        if is_natural(top.strip_prefix('-').unwrap_or(top)) {
            groups.entry(bottom).or_default().push((key, top));
        }
    }
    groups.retain(|bottom, _| is_natural(bottom) && bottom.bytes().any(|digit| digit != b'0'));
    let tasks =
        groups.iter().flat_map(|(&bottom, tops)| tops.chunks(SHARED_GCD_NUMERATORS).map(move |some| (bottom, some)));
    let (tasks, bytes) = (Vec::from_iter(tasks.enumerate()), texts.iter().map(|(_, text)| text.len()).sum::<usize>());
    let count = tasks.len();
    let found = share(16 * bytes, tasks, &|(done, (bottom, tops))| {
        budget::step("reading", done, count)?;
        let mut numerators = Vec::from_iter(tops.iter().map(|(_, top)| integer(top)));
        let denominators = Rationals::cancel_all(&mut numerators, &integer(bottom));
        let terms = numerators.into_iter().zip(denominators).map(|(x, y)| Term::from(BigRational::new_raw(x, y)));
        Ok(Vec::from_iter(tops.iter().map(|&(key, _)| key).zip(terms)))
    });
    Ok(found.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

fn integer(text: &str) -> BigInt {
    match text.as_bytes() {
        [b'-', digits @ ..] => -big::from_decimal(digits),
        digits => big::from_decimal(digits),
    }
}
