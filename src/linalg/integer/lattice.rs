//! A sublattice of finite index in Z^r, held by its Hermite basis.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::insertion::inserted;
use crate::error::Result;
use crate::modular::{Grid, borrowed_product, integer_product, share};
use crate::ring::big;

/// The row span of a square matrix H in Hermite form.
///
/// A column whose pivot is 1 is a unit vector, so only the others are stored. They are called
/// essential, and most lattices have very few.
pub(super) struct Lattice {
    /// Ascending.
    essential: Vec<usize>,
    /// Those columns of H.
    entries: Grid<BigInt>,
}

impl Lattice {
    /// Z^r itself.
    pub(super) fn whole(rank: usize) -> Self {
        Self { essential: Vec::new(), entries: Grid::zero(rank, 0) }
    }

    /// The span of an upper triangular matrix with a positive diagonal that has these columns, and
    /// unit vectors for the others.
    fn triangular(columns: Vec<usize>, mut entries: Grid<BigInt>) -> Self {
        let mut core = entries.select_rows(&columns);
        for c in (0..columns.len()).rev() {
            let mut row = core.row(c).to_vec();
            reduce(&mut row, &core, c + 1);
            core.row_mut(c).clone_from_slice(&row);
            entries.row_mut(columns[c]).swap_with_slice(&mut row);
        }
        let (cost, width) = (entries.rows() * core.entries().len() * 100, columns.len().max(1));
        let rows = entries.entries_mut().chunks_mut(width).enumerate().collect();
        share(cost, rows, &|(i, row)| reduce(row, &core, columns.partition_point(|&j| j <= i)));
        let kept = Vec::from_iter((0..columns.len()).filter(|&c| !core[(c, c)].is_one()));
        Self { essential: kept.iter().map(|&c| columns[c]).collect(), entries: entries.select_columns(&kept) }
    }

    /// The span of `rows` and of `modulus` times Z^r.
    pub(super) fn modular(rows: &Grid<BigInt>, modulus: &BigInt) -> Result<Self> {
        let rank = rows.columns();
        let multiples = Grid::from_fn(rank, rank, |i, j| if i == j { modulus.clone() } else { BigInt::ZERO });
        Ok(Self::triangular((0..rank).collect(), inserted(&multiples, rows, modulus)?))
    }

    /// The vectors y with `y · weights ≡ 0` modulo a positive number.
    ///
    /// With g_i the gcd of the modulus and the weights from i on, pivot i is `g_(i+1) / g_i`. The rest
    /// of its row makes the sum a multiple of each later g in turn.
    pub(super) fn of_congruence(weights: &[BigInt], modulus: &BigInt) -> Self {
        struct Digit {
            column: usize,
            gcd: BigInt,
            pivot: BigInt,
            /// Of `weight / gcd` modulo the pivot.
            inverse: BigInt,
        }
        let mut digits: Vec<Digit> = Vec::new();
        for (column, weight) in weights.iter().enumerate().rev() {
            let later = digits.last().map_or(modulus, |digit| &digit.gcd);
            let gcd = big::gcd(later, weight);
            if gcd != *later {
                let pivot = big::div_exact(later, &gcd);
                let inverse = big::inverse_mod(&big::div_exact(weight, &gcd), &pivot).expect("the gcd is divided out");
                digits.push(Digit { column, gcd, pivot, inverse });
            }
        }
        digits.reverse();
        let row = |i: usize| {
            let (mut row, mut sum) = (vec![BigInt::ZERO; digits.len()], weights[i].clone());
            for (entry, digit) in row.iter_mut().zip(&digits).filter(|(_, digit)| digit.column >= i) {
                if digit.column == i {
                    (*entry, sum) = (digit.pivot.clone(), big::mul(&digit.pivot, &sum));
                } else {
                    let excess = big::modulo(&-big::div_exact(&sum, &digit.gcd), &digit.pivot);
                    *entry = big::modulo(&big::mul(&excess, &digit.inverse), &digit.pivot);
                    sum += big::mul(entry, &weights[digit.column]);
                }
            }
            row
        };
        let cost = weights.len() * digits.len() * (500 + (modulus.bits() as usize / 32).pow(2));
        let entries = share(cost, (0..weights.len()).collect(), &row).into_iter().flatten().collect();
        let essential = digits.iter().map(|digit| digit.column).collect();
        Self { essential, entries: Grid::new(weights.len(), digits.len(), entries) }
    }

    pub(super) fn rank(&self) -> usize {
        self.entries.rows()
    }

    /// The rows whose pivots are not 1, ascending.
    pub(super) fn essential(&self) -> &[usize] {
        &self.essential
    }

    /// The index in Z^r.
    pub(super) fn index(&self) -> BigInt {
        self.essential.iter().enumerate().fold(BigInt::one(), |index, (c, &i)| big::mul(&index, &self.entries[(i, c)]))
    }

    /// An entry of H.
    pub(super) fn entry(&self, i: usize, j: usize) -> BigInt {
        self.essential.binary_search(&j).map_or_else(|_| u8::from(i == j).into(), |c| self.entries[(i, c)].clone())
    }

    fn is_essential(&self, i: usize) -> bool {
        self.essential.binary_search(&i).is_ok()
    }

    /// These rows of `H right`.
    pub(super) fn times(&self, rows: &[usize], right: &Grid<BigInt>) -> Grid<BigInt> {
        let mut product = integer_product(&self.entries.select_rows(rows), &right.select_rows(&self.essential));
        for (k, &i) in rows.iter().enumerate().filter(|&(_, &i)| !self.is_essential(i)) {
            product.row_mut(k).iter_mut().zip(right.row(i)).for_each(|(sum, x)| *sum += x);
        }
        product
    }

    /// The sublattice of the vectors whose coordinates in this basis lie in `inner`.
    pub(super) fn sublattice(self, inner: &Self) -> Self {
        if inner.essential.is_empty() {
            return self;
        }
        let all = Vec::from_iter(0..self.rank());
        let columns = Vec::from_iter(all.iter().copied().filter(|&j| self.is_essential(j) || inner.is_essential(j)));
        let entries = inner.times(&all, &Grid::from_fn(all.len(), columns.len(), |i, c| self.entry(i, columns[c])));
        Self::triangular(columns, entries)
    }

    /// The lattice that this one and `rows` span together.
    pub(super) fn with_rows(mut self, rows: &Grid<BigInt>) -> Result<Self> {
        let core = inserted(&self.entries.select_rows(&self.essential), &self.remainders(rows), &self.index())?;
        for (c, &i) in self.essential.iter().enumerate() {
            self.entries.row_mut(i).clone_from_slice(core.row(c));
        }
        Ok(Self::triangular(self.essential, self.entries))
    }

    /// What is left of `rows`, at the essential columns, once the unit pivots have cleared the others.
    fn remainders(&self, rows: &Grid<BigInt>) -> Grid<BigInt> {
        let units = Vec::from_iter((0..self.rank()).filter(|&i| !self.is_essential(i)));
        let cleared =
            borrowed_product(&rows.map(|x| x).select_columns(&units), &self.entries.map(|x| x).select_rows(&units));
        Grid::from_fn(rows.rows(), self.essential.len(), |i, c| &rows[(i, self.essential[c])] - &cleared[(i, c)])
    }

    /// The Y with `Y H = rows`, if they lie in the lattice.
    pub(super) fn coordinates(&self, rows: &Grid<BigInt>) -> Option<Grid<BigInt>> {
        let (mut remainders, mut coordinates) = (self.remainders(rows), rows.clone());
        for i in 0..rows.rows() {
            let row = remainders.row_mut(i);
            for (c, &j) in self.essential.iter().enumerate() {
                coordinates[(i, j)] = divide(&mut row[c..], &self.entries.row(j)[c..]);
            }
        }
        remainders.entries().iter().all(Zero::is_zero).then_some(coordinates)
    }
}

/// Reduces the entries of `row` from `first` on modulo the pivots of the triangular matrix `core`.
fn reduce(row: &mut [BigInt], core: &Grid<BigInt>, first: usize) {
    for c in first..row.len() {
        if row[c].is_negative() || row[c] >= core[(c, c)] {
            divide(&mut row[c..], &core.row(c)[c..]);
        }
    }
}

/// Takes from `row` the multiple of `by` that leaves its first entry in `0..by[0]`, and returns the factor.
fn divide(row: &mut [BigInt], by: &[BigInt]) -> BigInt {
    let quotient;
    (quotient, row[0]) = big::div_rem(&row[0], &by[0]);
    if !quotient.is_zero() {
        row.iter_mut().zip(by).skip(1).filter(|(_, y)| !y.is_zero()).for_each(|(x, y)| *x -= big::mul(&quotient, y));
    }
    quotient
}
