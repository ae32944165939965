//! Products of integer matrices: entry by entry, by slices of digits, or modulo many primes.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Zero;

use super::digits::{DIGIT_BITS, binary_digits, carried, digit_count, digit_rows};
use super::remainders::residues_of_digits;
use super::{ExactMultiplier, Grid, Prime, chinese_remainders, product, ranges, share, working_primes};
use crate::ring::big;
use crate::thresholds::{ENTRY_CYCLES, PACKED_ROWS, PRIME_BATCH};

/// The ways to multiply. All give the same product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Entries,
    Slices,
    Primes,
}

/// `a b`, by the method that should be fastest for these sizes.
pub(crate) fn integer_product(a: &Grid<BigInt>, b: &Grid<BigInt>) -> Grid<BigInt> {
    borrowed_product(&a.map(|x| x), &b.map(|x| x))
}

/// The same, for entries that lie elsewhere.
pub(crate) fn borrowed_product(a: &Grid<&BigInt>, b: &Grid<&BigInt>) -> Grid<BigInt> {
    assert_eq!(a.columns(), b.rows(), "the shapes do not fit a product");
    if let Some((a, b)) = single_digits(b).and_then(|b| Some((single_digits(a)?, b))) {
        return ExactMultiplier::new(&b).apply(&a).into_map(BigInt::from);
    }
    let costs = [Method::Entries, Method::Slices, Method::Primes].map(|method| (cycles(method, a, b), method));
    let (cost, method) = costs.into_iter().min_by(|x, y| x.0.total_cmp(&y.0)).expect("there are three methods");
    product_by(method, cost as usize, a, b)
}

/// The entries as words, if none has more than one digit.
fn single_digits(matrix: &Grid<&BigInt>) -> Option<Grid<i64>> {
    let digit = |x: &&BigInt| i64::try_from(*x).ok().filter(|word| word.unsigned_abs() >> DIGIT_BITS == 0);
    Some(Grid::new(matrix.rows(), matrix.columns(), matrix.entries().iter().map(digit).collect::<Option<_>>()?))
}

pub(super) fn product_by(method: Method, cost: usize, a: &Grid<&BigInt>, b: &Grid<&BigInt>) -> Grid<BigInt> {
    match method {
        Method::Entries => by_entries(cost, a, b),
        Method::Primes => by_primes(a, b),
        Method::Slices if longest(a) >= longest(b) => IntegerMultiplier::of(b).times(a),
        // The factor that is prepared is the one with small entries: it is then small, and often sparse.
        Method::Slices => IntegerMultiplier::of(&a.transpose()).times(&b.transpose()).into_transpose(),
    }
}

fn longest(matrix: &Grid<&BigInt>) -> usize {
    digit_count(matrix.entries().iter().copied())
}

/// Roughly what a method costs, where a word product of depth d costs d/8 cycles an entry and more.
fn cycles(method: Method, a: &Grid<&BigInt>, b: &Grid<&BigInt>) -> f64 {
    let (rows, depth, columns) = (a.rows(), a.columns(), b.columns());
    let entry = |depth: usize| depth as f64 / 7.0 + ENTRY_CYCLES as f64;
    let column = |matrix: &Grid<&BigInt>, j: usize| digit_count((0..matrix.rows()).map(|i| matrix[(i, j)]));
    let row = |matrix: &Grid<&BigInt>, i: usize| digit_count(matrix.row(i).iter().copied());
    match method {
        Method::Entries => {
            // Karatsuba's product of numbers with x and y digits costs about (x y)^0.85 and a call.
            let weight = |(count, digits): (f64, f64), x: &BigInt| match digit_count([x]) {
                0 => (count, digits),
                length => (count + 1.0, digits + length as f64),
            };
            let term = |k| {
                let (left, x) = (0..rows).map(|i| a[(i, k)]).fold((0.0, 0.0), weight);
                let (right, y) = b.row(k).iter().copied().fold((0.0, 0.0), weight);
                left * right * (60.0 + 2.5 * (x * y / (left * right).max(1.0)).powf(0.85))
            };
            (0..depth).map(term).sum()
        }
        Method::Slices => {
            let (left, right) = ((0..rows).map(|i| row(a, i)).sum::<usize>(), (0..columns).map(|j| column(b, j)).sum());
            2000.0 + left as f64 * usize::max(right, 16) as f64 * entry(depth) + 8.0 * (depth * (left + right)) as f64
        }
        Method::Primes => {
            let (x, y) = (longest(a), longest(b));
            let there = (rows * depth) as f64 * (entry(x) + 16.0) + (depth * columns) as f64 * (entry(y) + 16.0);
            let back = (rows * columns) as f64 * (entry(depth) + entry(x + y) + 32.0);
            (x + y + 1) as f64 * (there + back + 2000.0 + 40.0 * (x + y) as f64)
        }
    }
}

fn by_entries(cost: usize, a: &Grid<&BigInt>, b: &Grid<&BigInt>) -> Grid<BigInt> {
    let rows = share(cost, Vec::from_iter(0..a.rows()), &|i| {
        let mut sums = vec![BigInt::ZERO; b.columns()];
        for (k, x) in a.row(i).iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            sums.iter_mut().zip(b.row(k)).filter(|(_, y)| !y.is_zero()).for_each(|(sum, y)| *sum += big::mul(x, y));
        }
        sums
    });
    Grid::new(a.rows(), b.columns(), rows.into_iter().flatten().collect())
}

/// The primes multiply to more than twice `depth · max|a| · max|b|`, so they determine each entry.
fn by_primes(a: &Grid<&BigInt>, b: &Grid<&BigInt>) -> Grid<BigInt> {
    let (rows, depth, columns) = (a.rows(), a.columns(), b.columns());
    let bits = |matrix: &Grid<&BigInt>| matrix.entries().iter().map(|x| x.bits() as usize).max().unwrap_or(0);
    let needed = bits(a) + bits(b) + depth.max(1).ilog2() as usize + 2;
    let primes: Vec<Prime> = working_primes().take(needed.div_ceil(DIGIT_BITS)).collect();
    let (left, right) = (digit_rows(a.entries()), digit_rows(b.entries()));
    let mut residues = Grid::zero(rows * columns, primes.len());
    for batch in ranges(primes.len(), PRIME_BATCH) {
        let some = &primes[batch.clone()];
        let factors = residues_of_digits(&left, some).into_iter().zip(residues_of_digits(&right, some));
        let cost = some.len() * rows * columns * (depth / 8 + ENTRY_CYCLES);
        let images = share(cost, some.iter().zip(factors).collect(), &|(&p, (a, b))| {
            product(p, &Grid::new(rows, depth, a), &Grid::new(depth, columns, b)).into_entries()
        });
        for index in 0..rows * columns {
            residues.row_mut(index)[batch.clone()].iter_mut().zip(&images).for_each(|(x, image)| *x = image[index]);
        }
    }
    drop((left, right));
    Grid::new(rows, columns, chinese_remainders(&primes, &residues))
}

/// An integer matrix, cut into slices of digits once to be the right factor of many products. Each
/// costs the product of the lengths of the entries, so one of the two factors should be short.
pub(crate) struct IntegerMultiplier {
    slices: ExactMultiplier,
    /// For each column, the slices that hold its digits.
    columns: Vec<Range<usize>>,
}

/// Consecutive ranges of these lengths.
pub(super) fn laid_out(lengths: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length)..*end)).collect()
}

impl IntegerMultiplier {
    pub(crate) fn new(right: &Grid<BigInt>) -> Self {
        Self::of(&right.map(|x| x))
    }

    fn of(right: &Grid<&BigInt>) -> Self {
        let depth = right.rows();
        let columns = laid_out((0..right.columns()).map(|j| digit_count((0..depth).map(|k| right[(k, j)]))));
        let mut slices = Grid::zero(depth, columns.last().map_or(0, |last| last.end));
        for k in 0..depth {
            for (x, slots) in right.row(k).iter().zip(&columns) {
                slices.row_mut(k)[slots.clone()]
                    .iter_mut()
                    .zip(binary_digits(x))
                    .for_each(|(slot, digit)| *slot = digit);
            }
        }
        Self { slices: ExactMultiplier::new(&slices), columns }
    }

    /// `rows` times this matrix.
    pub(crate) fn apply(&self, rows: &Grid<BigInt>) -> Grid<BigInt> {
        self.times(&rows.map(|x| x))
    }

    fn times(&self, left: &Grid<&BigInt>) -> Grid<BigInt> {
        let length = longest(left).max(1);
        let cost = left.rows() * length * (self.slices.row_cost() + ENTRY_CYCLES * left.columns());
        let groups = ranges(left.rows(), PACKED_ROWS / length);
        let entries = share(cost, groups, &|group| self.some_rows(left, group));
        Grid::new(left.rows(), self.columns.len(), entries.into_iter().flatten().collect())
    }

    /// A digit of an entry gathers `depth` products below 2^98 for each digit of the shorter factor.
    /// They stay within ±2^126 while the slices of one column or row take less than 2 GiB.
    fn some_rows(&self, left: &Grid<&BigInt>, group: Range<usize>) -> Vec<BigInt> {
        let rows = laid_out(group.clone().map(|i| digit_count(left.row(i).iter().copied())));
        let mut slices = Grid::zero(rows.last().map_or(0, |last| last.end), left.columns());
        for (i, slots) in group.zip(&rows) {
            for (k, x) in left.row(i).iter().enumerate() {
                slots.clone().zip(binary_digits(x)).for_each(|(slot, digit)| slices[(slot, k)] = digit);
            }
        }
        let (products, mut sums) = (self.slices.apply(&slices), Vec::new());
        let mut entry = |row: &Range<usize>, column: &Range<usize>| {
            assert!(row.len().min(column.len()) * left.columns() <= 1 << 28, "a sum of digits could overflow");
            sums.clear();
            sums.resize((row.len() + column.len()).saturating_sub(1), 0);
            for (shift, slot) in row.clone().enumerate() {
                sums[shift..].iter_mut().zip(&products.row(slot)[column.clone()]).for_each(|(sum, term)| *sum += term);
            }
            carried(&sums)
        };
        Grid::from_fn(rows.len(), self.columns.len(), |i, j| entry(&rows[i], &self.columns[j])).into_entries()
    }
}
