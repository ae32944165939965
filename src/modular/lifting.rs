//! Linear systems over Q by Dixon's p-adic lifting, which stops at the size of the true answer.
//!
//! One random combination of the right-hand sides is lifted until a random combination of its
//! solution looks like a fraction. That gives the denominator d but for a small factor, and `d B`
//! is then lifted only as far as its solution, which is integral or nearly so, is long.

use std::borrow::Borrow;
use std::ops::Range;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::digits::{from_prime_digits, prime_digit_rows, prime_digits};
use super::integer_product::laid_out;
use super::{ExactMultiplier, Grid, Multiplier, Prime, inverse, ranges, share, threads_for};
use crate::budget;
use crate::error::Result;
use crate::ring::big;
use crate::thresholds::PACKED_ROWS;

/// A rational matrix, over the least positive denominator that all its entries allow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fractions {
    pub numerators: Grid<BigInt>,
    pub denominator: BigInt,
}

/// `A^-1 B`, proved, unless the square matrix A is singular modulo p, an odd prime below 2^50.
pub(crate) fn solve_rational(p: Prime, a: &Grid<BigInt>, b: &Grid<BigInt>) -> Result<Option<Fractions>> {
    Lifter::new(p, a)?.map(|lifter| lifter.solve(b)).transpose()
}

/// Numerators and a common denominator, all below the square root of half the modulus, that are
/// congruent to `values`. They are a candidate, for the caller to prove.
pub(crate) fn reconstruct(values: &[BigInt], modulus: &BigInt) -> Option<(Vec<BigInt>, BigInt)> {
    let half = modulus.bits().saturating_sub(2) / 2;
    reconstruct_within(values.to_vec(), modulus, half, half)
}

/// The same, with numerators and a denominator of at most so many bits.
fn reconstruct_within(
    mut values: Vec<BigInt>,
    modulus: &BigInt,
    numerator_bits: u64,
    denominator_bits: u64,
) -> Option<(Vec<BigInt>, BigInt)> {
    let (bound, mut denominator) = ((BigInt::one() << numerator_bits) - 1u8, BigInt::one());
    for i in 0..values.len() {
        if !denominator.is_one() {
            values[i] = big::balanced(&big::mul(&values[i], &denominator), modulus);
        }
        if values[i].bits() > numerator_bits {
            let (numerator, factor) = big::reconstruct(&values[i], modulus, &bound);
            denominator = big::mul(&denominator, &factor);
            if denominator.bits() > denominator_bits {
                return None;
            }
            values[..i].iter_mut().for_each(|earlier| *earlier = big::mul(earlier, &factor));
            values[i] = numerator;
        }
    }
    values.iter().all(|value| value.bits() <= numerator_bits).then_some((values, denominator))
}

fn most_bits(numbers: &[BigInt]) -> u64 {
    numbers.iter().map(BigInt::bits).max().unwrap_or(0)
}

/// A matrix A that is invertible modulo p, ready for any number of right-hand sides.
pub(crate) struct Lifter {
    prime: Prime,
    /// The transpose of the inverse of A modulo p.
    inverse: Multiplier,
    /// A column for each p-adic digit of each row of A.
    digits: ExactMultiplier,
    /// For each row of A, the columns that hold its digits: at least one.
    slots: Vec<Range<usize>>,
    /// No row of A has magnitudes that add up to 2 to this power.
    norm_bits: u64,
}

type Afford<'a> = &'a dyn Fn(u64) -> Result<()>;

/// The lifting of some right-hand sides. After k steps `A X + p^k R = B`, for the digits X found.
struct Lifting<'a> {
    lifter: &'a Lifter,
    /// The digits of B, a row for each right-hand side. Each joins the residual at its step.
    sides: Grid<Vec<i64>>,
    /// The rest of R, in the slots of A's digits. A slot gathers a sum of n products below 2^98
    /// for each digit of its row, so it is within ±2^126 while a row takes less than 2 GiB.
    residual: Grid<i128>,
    steps: usize,
}

impl Lifter {
    /// `None` if the square matrix `a` is singular modulo p, an odd prime below 2^50.
    pub(crate) fn new(p: Prime, a: &Grid<impl Borrow<BigInt>>) -> Result<Option<Self>> {
        Self::of(p, &a.map(Borrow::borrow))
    }

    fn of(p: Prime, a: &Grid<&BigInt>) -> Result<Option<Self>> {
        let (n, bits) = (a.rows(), a.entries().iter().map(|x| x.bits()).max().unwrap_or(0));
        assert_eq!(n, a.columns(), "lifting needs a square matrix");
        let inverse = inverse(p, &Grid::from_fn(n, n, |k, i| p.of_integer(a[(i, k)])))?;
        let Some(inverse) = inverse.map(|inverse| Multiplier::new(p, &inverse)) else { return Ok(None) };
        let cost = n * n * (8 + bits as usize / 32).pow(2);
        let rows = share(cost, Vec::from_iter(0..n), &|i| prime_digit_rows(p, a.row(i)));
        let slots = laid_out(rows.iter().map(Vec::len));
        assert!(slots.iter().all(|row| row.len() * n <= 1 << 27), "a residual could overflow");
        let digits = ExactMultiplier::of_columns(n, rows.into_iter().flatten().collect());
        let norm_bits = bits + u64::from(usize::BITS - n.leading_zeros());
        Ok(Some(Self { prime: p, inverse, digits, slots, norm_bits }))
    }

    /// `A^-1 B`, proved.
    pub(crate) fn solve(&self, b: &Grid<BigInt>) -> Result<Fractions> {
        self.solve_within(b, &|_| Ok(()))
    }

    /// The same, unless `afford` refuses the bytes that one entry is so far known to take.
    pub(crate) fn solve_within(&self, b: &Grid<BigInt>, afford: Afford) -> Result<Fractions> {
        assert_eq!(b.rows(), self.slots.len(), "the heights differ");
        let (mut random, mut margin) = (ChaCha8Rng::seed_from_u64(0), 32);
        loop {
            let (numerator_bits, denominator) = self.probe(b, &mut random, margin, afford)?;
            afford(numerator_bits / 8)?;
            if let Some(found) = self.complete(b, numerator_bits, denominator, margin)? {
                return Ok(found.in_lowest_terms());
            }
            // A margin past Hadamard's bound cannot fail.
            margin *= 4;
        }
    }

    /// The bits of the numerator, and the denominator, of a random combination of the solution's
    /// entries: the first fraction that fits it with `margin` bits to spare. It is only a guess.
    fn probe(&self, b: &Grid<BigInt>, random: &mut ChaCha8Rng, margin: u64, afford: Afford) -> Result<(u64, BigInt)> {
        let mut weights = |count| Vec::from_iter((0..count).map(|_| i64::from(random.next_u32() >> 12) + 1));
        let (across, down) = (weights(b.columns()), weights(b.rows()));
        let mixed = |_, i| prime_digits(self.prime, &b.row(i).iter().zip(&across).map(|(x, weight)| x * weight).sum());
        let mut lifting = Lifting::new(self, Grid::from_fn(1, b.rows(), mixed));
        let (mut value, mut modulus, mut trial) = (BigInt::ZERO, BigInt::one(), 2 * margin + 32);
        loop {
            budget::step("lifting", lifting.steps, 0)?;
            let digits = lifting.step();
            value += &modulus * digits.row(0).iter().zip(&down).map(|(&x, &y)| x as i128 * y as i128).sum::<i128>();
            modulus *= self.prime.value();
            if modulus.bits() >= trial {
                let half = (modulus.bits() - margin) / 2;
                if let Some((numerator, denominator)) = reconstruct_within(vec![value.clone()], &modulus, half, half) {
                    return Ok((numerator[0].bits(), denominator));
                }
                budget::afford("the solution", b.entries().len() as u64 * half / 8)?;
                afford(half / 8)?;
                trial = modulus.bits() * 7 / 5;
            }
        }
    }

    /// The solution, if with `margin` more bits for each the guessed sizes hold it.
    ///
    /// The N and d returned have `A N ≡ d B` modulo a number more than twice as large as either
    /// side can be, so `A N = d B`.
    fn complete(&self, b: &Grid<BigInt>, guessed_bits: u64, guess: BigInt, margin: u64) -> Result<Option<Fractions>> {
        let (p, n, numerator_bits) = (self.prime, b.rows(), guessed_bits + margin);
        let sides_bits = guess.bits() + margin + most_bits(b.entries());
        let needed = sides_bits.max(numerator_bits + self.norm_bits.max(2 * margin)) + 2;
        let steps = (needed as f64 / (p.value() as f64).log2()) as usize + 1;
        let modulus = BigInt::from(p.value()).pow(steps as u32);
        assert!(modulus.bits() >= needed, "the modulus is too small for a proof");
        budget::afford("the solution", b.entries().len() as u64 * guessed_bits / 8)?;

        let (scale, cost) = (prime_digits(p, &guess), b.columns() * steps * self.digits.row_cost());
        let groups = ranges(b.columns(), b.columns().div_ceil(threads_for(cost)).min(PACKED_ROWS));
        let columns = share(cost, groups, &|group| -> Result<Vec<BigInt>> {
            let side = |j, i| scaled_digits(p, &scale, &guess, &b[(i, group.start + j)]);
            let mut lifting = Lifting::new(self, Grid::from_fn(group.len(), n, side));
            let mut digits = Grid::zero(0, group.len() * n);
            for step in 0..steps {
                budget::step("lifting", step, steps)?;
                digits.push_row(lifting.step().entries());
            }
            digits = digits.transpose();
            Ok(from_prime_digits(p, &digits))
        });
        let values = columns.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        Ok(reconstruct_within(values, &modulus, numerator_bits, margin).map(|(mut values, factor)| Fractions {
            numerators: Grid::from_fn(n, b.columns(), |i, j| std::mem::take(&mut values[j * n + i])),
            denominator: guess * factor,
        }))
    }
}

/// The balanced p-adic digits of `d x`, given those of d.
fn scaled_digits(p: Prime, digits: &[i64], d: &BigInt, x: &BigInt) -> Vec<i64> {
    let short = prime_digits(p, x);
    if short.len() > digits.len() {
        return prime_digits(p, &big::mul(d, x));
    }
    // A sum has fewer than 2^28 terms below 2^98, since d takes less than 2 GiB.
    let mut sums = vec![0i128; if short.is_empty() { 0 } else { digits.len() + short.len() }];
    for (shift, &factor) in short.iter().enumerate() {
        sums[shift..].iter_mut().zip(digits).for_each(|(sum, &digit)| *sum += factor as i128 * digit as i128);
    }
    let (mut carry, inverse) = (0, inverse_modulo_2_128(p));
    let digit = |sum: &i128| {
        let digit = p.balanced(p.of_i128(carry + sum));
        carry = (carry + sum - digit as i128).wrapping_mul(inverse);
        digit
    };
    sums.iter().map(digit).collect()
}

/// What divides a multiple of the odd prime p by p. Each of Newton's steps doubles the bits.
fn inverse_modulo_2_128(p: Prime) -> i128 {
    let p = i128::from(p.value());
    (0..6).fold(p, |x, _| x.wrapping_mul(2i128.wrapping_sub(p.wrapping_mul(x))))
}

impl<'a> Lifting<'a> {
    fn new(lifter: &'a Lifter, sides: Grid<Vec<i64>>) -> Self {
        let residual = Grid::zero(sides.rows(), lifter.slots.last().map_or(0, |last| last.end));
        Self { lifter, sides, residual, steps: 0 }
    }

    /// The next balanced digit of each entry of the solution, a row for each right-hand side.
    fn step(&mut self) -> Grid<i64> {
        let Lifter { prime: p, inverse, digits, slots, .. } = self.lifter;
        let lowest = Grid::from_fn(self.sides.rows(), slots.len(), |j, i| {
            let slot = &mut self.residual[(j, slots[i].start)];
            *slot += self.sides[(j, i)].get(self.steps).map_or(0, |&digit| i128::from(digit));
            p.of_i128(*slot)
        });
        let found = inverse.apply(&lowest).map(|&residue| p.balanced(residue));
        let (images, divider) = (digits.apply(&found), inverse_modulo_2_128(*p));
        for j in 0..found.rows() {
            let (residual, image) = (self.residual.row_mut(j), images.row(j));
            for &Range { start, end } in slots {
                let carry = (residual[start] - image[start]).wrapping_mul(divider);
                (start + 1..end).for_each(|slot| residual[slot - 1] = residual[slot] - image[slot]);
                residual[end - 1] = 0;
                residual[start] += carry;
            }
        }
        self.steps += 1;
        found
    }
}

impl Fractions {
    /// Cancels what the denominator shares with all the numerators.
    fn in_lowest_terms(self) -> Self {
        let mut common = self.denominator.clone();
        for x in self.numerators.entries().iter().filter(|x| !x.is_zero()) {
            if common.is_one() {
                return self;
            }
            common = big::gcd(&common, x);
        }
        let numerators = self.numerators.map(|x| big::div_exact(x, &common));
        Self { numerators, denominator: big::div_exact(&self.denominator, &common) }
    }
}
