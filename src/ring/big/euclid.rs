//! Euclid's algorithm by Lehmer's method: the leading 126 bits decide some 36 quotients at a time.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::from_limbs;

/// The leading bits that one round looks at. A cofactor that it finds is below their square root,
/// 2^63, so two products of a cofactor and a limb, with a carry, fit 128 bits.
const LEADING_BITS: u64 = 126;

/// Two consecutive remainders of `(a, b)`, as limbs with no leading zeros.
pub(super) struct Euclid {
    remainders: [Vec<u64>; 2],
    /// For each remainder r, the `|t|` with `r ≡ t b` modulo a. Both are empty if not wanted.
    cofactors: [Vec<u64>; 2],
    /// Whether the count of steps is odd, which is when the first cofactor is the positive one.
    odd: bool,
}

/// The effect of several steps: the new remainders are `±(u r0 - v r1)` for each row `[u, v]`.
struct Steps {
    rows: [[u64; 2]; 2],
    odd: bool,
}

impl Euclid {
    /// The greatest common divisor, for `a ≥ b`.
    pub(super) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
        let mut state = Self::new(a, b, Vec::new());
        while state.remainders[1].len() > 1 {
            state.advance(&[]);
        }
        let large = from_limbs(&state.remainders[0]);
        state.remainders[1].first().map(|&word| word.gcd(&super::word_remainder(&large, word)).into()).unwrap_or(large)
    }

    /// For `a ≥ b`, the first remainder from b on that is at most `bound`, after the one before it.
    /// Each remainder r comes with the t for which `r ≡ t b` modulo a.
    pub(super) fn remainders_around(a: &BigUint, b: &BigUint, bound: &BigUint) -> [(BigInt, BigInt); 2] {
        let (mut state, bound) = (Self::new(a, b, vec![1]), bound.to_u64_digits());
        while compare(&state.remainders[1], &bound).is_gt() {
            state.advance(&bound);
        }
        [0, 1].map(|i| {
            let cofactor = BigInt::from(from_limbs(&state.cofactors[i]));
            (from_limbs(&state.remainders[i]).into(), if state.odd == (i == 0) { cofactor } else { -cofactor })
        })
    }

    fn new(a: &BigUint, b: &BigUint, cofactor: Vec<u64>) -> Self {
        Self { remainders: [a.to_u64_digits(), b.to_u64_digits()], cofactors: [Vec::new(), cofactor], odd: false }
    }

    /// Takes at least one step, and divides by no remainder that is at most `bound`.
    fn advance(&mut self, bound: &[u64]) {
        let [a, b] = &self.remainders;
        let bits = 64 * a.len() as u64 - u64::from(a[a.len() - 1].leading_zeros());
        let shift = bits.saturating_sub(LEADING_BITS);
        match Steps::certain(leading(a, shift), leading(b, shift), leading(bound, shift)) {
            Some(steps) => {
                steps.subtract(&mut self.remainders);
                steps.add(&mut self.cofactors);
                self.odd ^= steps.odd;
            }
            None => self.divide(),
        }
    }

    /// One step by long division.
    fn divide(&mut self) {
        let [a, b] = self.remainders.each_ref().map(|limbs| BigInt::from(from_limbs(limbs)));
        let (quotient, remainder) = super::div_rem(&a, &b);
        self.remainders[0] = remainder.magnitude().to_u64_digits();
        self.remainders.swap(0, 1);
        if !self.cofactors[1].is_empty() {
            let [s, t] = self.cofactors.each_ref().map(|limbs| BigInt::from(from_limbs(limbs)));
            self.cofactors[0] = (s + super::mul(&quotient, &t)).magnitude().to_u64_digits();
            self.cofactors.swap(0, 1);
        }
        self.odd = !self.odd;
    }
}

impl Steps {
    /// The steps that all numbers with the leading bits `x ≥ y` share, by Jebelean's condition,
    /// while the divisor is certainly above a number with the leading bits `floor`.
    fn certain(mut x: u128, mut y: u128, floor: u128) -> Option<Self> {
        let mut steps = Self { rows: [[1, 0], [0, 1]], odd: false };
        loop {
            let [[u0, v0], [u1, v1]] = steps.rows;
            if y <= floor + u128::from(v1) || x >> 62 >= y {
                break;
            }
            let (quotient, remainder) = small_quotient(x, y);
            let v2 = u128::from(v0) + u128::from(quotient) * u128::from(v1);
            if remainder < v2 || y - remainder < v2 + u128::from(v1) {
                break;
            }
            steps = Self { rows: [[u1, v1], [u0 + quotient * u1, v2 as u64]], odd: !steps.odd };
            (x, y) = (y, remainder);
        }
        (steps.rows[0][1] != 0).then_some(steps)
    }

    /// Applies the steps to two remainders.
    fn subtract(&self, [a, b]: &mut [Vec<u64>; 2]) {
        b.resize(a.len(), 0);
        // Exchanging both the rows and the results makes the signs those of an even count.
        let [[u0, v0], [u1, v1]] = if self.odd { [self.rows[1], self.rows[0]] } else { self.rows };
        let product = |x: u64, y: u64| (u128::from(x) * u128::from(y)) as i128;
        let (mut first, mut second) = (0i128, 0i128);
        for (x, y) in a.iter_mut().zip(b.iter_mut()) {
            first = (first >> 64) + (product(u0, *x) - product(v0, *y));
            second = (second >> 64) + (product(v1, *y) - product(u1, *x));
            (*x, *y) = (first as u64, second as u64);
        }
        if self.odd {
            std::mem::swap(a, b);
        }
        trim(a);
        trim(b);
    }

    /// Applies the steps to the magnitudes of two cofactors, whose signs differ.
    fn add(&self, [s, t]: &mut [Vec<u64>; 2]) {
        if t.is_empty() {
            return;
        }
        t.push(0);
        s.resize(t.len(), 0);
        let [[u0, v0], [u1, v1]] = self.rows.map(|row| row.map(u128::from));
        let (mut first, mut second) = (0u128, 0u128);
        for (x, y) in s.iter_mut().zip(t.iter_mut()) {
            first = (first >> 64) + u0 * u128::from(*x) + v0 * u128::from(*y);
            second = (second >> 64) + u1 * u128::from(*x) + v1 * u128::from(*y);
            (*x, *y) = (first as u64, second as u64);
        }
        trim(s);
        trim(t);
    }
}

/// The quotient and remainder, for a quotient below 2^62. A division of words nearly always does.
fn small_quotient(x: u128, y: u128) -> (u64, u128) {
    let shift = 65u32.saturating_sub(x.leading_zeros());
    let estimate = (x >> shift) as u64 / ((y >> shift) as u64 + 1);
    let rest = x - u128::from(estimate) * y;
    if rest < y { (estimate, rest) } else { (estimate + (rest / y) as u64, rest % y) }
}

/// `limbs >> shift`, which must fit.
fn leading(limbs: &[u64], shift: u64) -> u128 {
    let limb = |i: usize| u128::from(limbs.get((shift / 64) as usize + i).copied().unwrap_or(0));
    (limb(1) << 64 | limb(0)) >> (shift % 64) | limb(2) << 64 << (64 - shift % 64)
}

fn trim(limbs: &mut Vec<u64>) {
    while limbs.last() == Some(&0) {
        limbs.pop();
    }
}

fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}
