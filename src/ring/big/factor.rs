//! Factoring with a bounded effort. The effort is counted in steps, so the result is always the same.

use std::sync::LazyLock;

use num_bigint::{BigInt, BigUint};
use num_prime::PrimalityTestConfig;
use num_prime::nt_funcs::{factorize64, is_prime64};
use num_traits::{One, ToPrimitive, Zero};

use super::{div_exact, div_rem, gcd, modulo, mul, word_remainder};

/// Trial division removes every prime of at most this many bits.
const TRIAL_BITS: u64 = 16;

/// What may be spent on a number that has no small factor and is no power.
#[derive(Clone, Copy)]
struct Effort {
    /// A longer number is left as it is.
    bits: u64,
    /// The steps of Pollard's rho for a number of two limbs. A longer one gets fewer.
    steps: u64,
}

/// A few milliseconds, which find the factors up to about 2^28.
const CHEAP: Effort = Effort { bits: 512, steps: 1 << 15 };

/// About a second, which finds the factors up to about 2^42.
const PATIENT: Effort = Effort { bits: 1 << 14, steps: 1 << 22 };

static SMALL_PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| {
    let mut composite = vec![false; 1 << TRIAL_BITS];
    for p in 2..1 << (TRIAL_BITS / 2) {
        if !composite[p] {
            composite[p * p..].iter_mut().step_by(p).for_each(|multiple| *multiple = true);
        }
    }
    (2..1 << TRIAL_BITS).filter(|&p| !composite[p as usize]).collect()
});

/// The Baillie-PSW test: a proof below 2^64, and with no known failure above.
pub(crate) fn is_prime(n: &BigUint) -> bool {
    num_prime::nt_funcs::is_prime(n, Some(PrimalityTestConfig::bpsw())).probably()
}

/// Pairwise coprime divisors of `n > 0`, ascending, that between them have all its prime factors.
/// They are primes, except where splitting them would take more than a few milliseconds.
pub(crate) fn cheap_factors(n: &BigInt) -> Vec<BigInt> {
    let (mut factors, unsplit) = split(n, CHEAP);
    factors.extend(unsplit);
    factors.sort();
    factors
}

/// The primes of `n > 0`, ascending, with their exponents, or `None` if about a second does not
/// find them all. A prime is one by [`is_prime`].
pub(crate) fn factor(n: &BigInt) -> Option<Vec<(BigInt, u32)>> {
    let (mut primes, unsplit) = split(n, PATIENT);
    primes.sort();
    let with_exponent = |prime: BigInt| {
        let quotient = |rest: &BigInt| Some(div_rem(rest, &prime)).filter(|(_, r)| r.is_zero()).map(|(q, _)| q);
        let exponent = std::iter::successors(quotient(n), quotient).count() as u32;
        (prime, exponent)
    };
    unsplit.is_empty().then(|| primes.into_iter().map(with_exponent).collect())
}

/// The largest divisor of `n > 0` that is coprime to `other`.
pub(crate) fn coprime_part(n: &BigInt, other: &BigInt) -> BigInt {
    let (mut rest, mut common) = (n.clone(), gcd(n, other));
    while !common.is_one() {
        rest = div_exact(&rest, &common);
        common = gcd(&rest, &mul(&common, &common));
    }
    rest
}

/// The primes found, and pairwise coprime divisors that hold the others.
fn split(n: &BigInt, effort: Effort) -> (Vec<BigInt>, Vec<BigInt>) {
    let mut primes = if n.bits() > 64 { small_prime_factors(n.magnitude()) } else { Vec::new() };
    let (mut pending, mut unsplit) = (vec![coprime_part(n, &primes.iter().product())], Vec::new());
    while let Some(part) = pending.pop() {
        if let Some(word) = part.to_u64() {
            primes.extend((word > 1).then(|| factorize64(word)).into_iter().flatten().map(|(p, _)| BigInt::from(p)));
        } else if let Some(root) = root(&part) {
            pending.push(root);
        } else if part.bits() > effort.bits {
            unsplit.push(part);
        } else if is_prime(part.magnitude()) {
            primes.push(part);
        } else if let Some(divisor) = rho(&part, effort.steps / (part.bits() / 128).max(1).pow(2)) {
            pending.extend([coprime_part(&part, &divisor), divisor]);
        } else {
            unsplit.push(part);
        }
    }
    (primes, unsplit)
}

fn small_prime_factors(n: &BigUint) -> Vec<BigInt> {
    let dividing = SMALL_PRIMES.chunks((64 / TRIAL_BITS) as usize).flat_map(|primes| {
        let residue = word_remainder(n, primes.iter().product());
        primes.iter().filter(move |&&p| residue.is_multiple_of(p))
    });
    dividing.map(|&p| p.into()).collect()
}

/// A proper root of `n`, which has no small prime factor.
fn root(n: &BigInt) -> Option<BigInt> {
    let exponents = SMALL_PRIMES.iter().take_while(|&&k| k * TRIAL_BITS <= n.bits());
    exponents.filter(|&&k| looks_like_power(n.magnitude(), k)).find_map(|&k| {
        let root = n.nth_root(k as u32);
        (root.pow(k as u32) == *n).then_some(root)
    })
}

/// Whether `n` is a k-th power modulo a few primes.
fn looks_like_power(n: &BigUint, k: u64) -> bool {
    (1..).map(|i| 2 * i * k + 1).filter(|&p| is_prime64(p)).take(8).all(|p| {
        let (residue, exponent) = (word_remainder(n, p), (p - 1) / k);
        let times = |power: u64, bit: u32| power * power % p * if exponent >> bit & 1 == 1 { residue } else { 1 } % p;
        (0..=exponent.ilog2()).rev().fold(1, times) <= 1
    })
}

/// A proper divisor by Brent's form of Pollard's rho, if that many steps find one.
fn rho(n: &BigInt, steps: u64) -> Option<BigInt> {
    const BATCH: u64 = 128;
    let (mut x, mut anchor) = (BigInt::from(2), BigInt::from(2));
    for batch in 1..=steps / BATCH {
        let advance = |_| {
            x = modulo(&(mul(&x, &x) + 1), n);
            &x - &anchor
        };
        let gaps: Vec<_> = (0..BATCH).map(advance).collect();
        let product = gaps.iter().fold(BigInt::one(), |product, gap| modulo(&mul(&product, gap), n));
        if !gcd(&product, n).is_one() {
            return gaps.iter().map(|gap| gcd(gap, n)).find(|divisor| !divisor.is_one() && divisor != n);
        }
        if batch.is_power_of_two() {
            anchor = x.clone();
        }
    }
    None
}
