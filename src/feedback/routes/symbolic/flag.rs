//! The subspaces `im [B … A^(i-1)B]`, found exactly and one after another.
//!
//! A chain goes on from its last vector as reduced by the earlier ones, not from the Krylov column
//! itself. The spans are the same, and the entries stay as small as the subspaces allow.

use super::Symbolic;
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::ring::functions::gcd::Split;
use crate::ring::functions::polynomial::Polynomial;
use crate::ring::{RationalFunction, Ring};
use crate::thresholds::GCD_PASSES;

type Vector = Vec<RationalFunction>;
type Pair<'a> = (&'a RationalFunction, &'a RationalFunction);

pub(super) struct Flag<'a> {
    system: &'a Symbolic,
    /// The products of terms that may still be spent. Past that, the error is a limit.
    allowance: u64,
    /// The most terms that a numerator or a denominator may have. Past that too.
    longest: usize,
    /// A basis of the span. Each vector has a position at which it is 1 and all later ones are 0.
    span: Vec<(usize, Vector)>,
    /// The inputs whose chains go on, each with its last vector. Before the first step, `None`.
    live: Option<Vec<(usize, Vector)>>,
    /// If there is one, the first is a square-free polynomial in one variable, and the spans are those
    /// at its roots. Where its roots differ, a factor is split off and put after it.
    pub moduli: Vec<Polynomial>,
    /// For each input, what each vector of its chain was divided by.
    pub pivots: Vec<Vec<RationalFunction>>,
    /// The rank after each step.
    pub ranks: Vec<usize>,
}

impl<'a> Flag<'a> {
    pub(super) fn new(system: &'a Symbolic, allowance: u64, longest: usize) -> Self {
        let pivots = vec![Vec::new(); system.inputs()];
        Self { system, allowance, longest, span: Vec::new(), live: None, moduli: Vec::new(), pivots, ranks: Vec::new() }
    }

    /// Whether another block may add to a rank that never passes `ceiling`.
    pub(super) fn grows(&self, ceiling: usize) -> bool {
        self.span.len() < ceiling && self.live.as_ref().is_none_or(|live| !live.is_empty())
    }

    /// Takes in the next block of columns. The rank is known never to pass `ceiling`.
    pub(super) fn advance(&mut self, ceiling: usize) -> Result<()> {
        let mut live = Vec::new();
        for (input, column) in self.next_block()? {
            budget::step("eliminating", self.span.len(), ceiling)?;
            if self.span.len() < ceiling {
                live.extend(self.extend(input, column, ceiling)?.map(|vector| (input, vector)));
            }
        }
        self.live = Some(live);
        self.ranks.push(self.span.len());
        let entries = self.span.iter().flat_map(|(_, vector)| vector);
        budget::afford("the reachable subspace", entries.map(|x| self.system.ring().bits(x) / 8).sum())
    }

    /// Whether the next block leaves the rank at most `most`. It stops once too few columns are left to pass that.
    pub(super) fn stays_within(mut self, most: usize) -> Result<bool> {
        let mut block = self.next_block()?.into_iter();
        while self.span.len() + block.len() > most {
            let Some((input, column)) = block.next().filter(|_| self.span.len() <= most) else { return Ok(false) };
            self.extend(input, column, most + 1)?;
        }
        Ok(true)
    }

    fn next_block(&mut self) -> Result<Vec<(usize, Vector)>> {
        let (system, n) = (self.system, self.system.states());
        let Some(live) = self.live.take() else {
            return Ok(system.first_columns().transpose().to_rows().into_iter().enumerate().collect());
        };
        let (inputs, vectors): (Vec<_>, Vec<_>) = live.into_iter().unzip();
        for vector in &vectors {
            (0..n).try_for_each(|i| self.charge(system.a().row(i).iter().zip(vector)))?;
        }
        let block = system.next_columns(&Matrix::from_rows(system.ring(), n, vectors).transpose());
        Ok(inputs.into_iter().zip(block.transpose().to_rows()).collect())
    }

    /// Adds `column` to the span unless it lies there, and returns it reduced.
    fn extend(&mut self, input: usize, column: Vector, ceiling: usize) -> Result<Option<Vector>> {
        let ring = self.system.ring();
        let mut vector = self.reduce(column)?;
        if let Some(modulus) = self.moduli.first() {
            vector.iter_mut().filter(|x| x.numerator().divide(modulus).is_some()).for_each(|x| *x = ring.zero());
        }
        let nonzero = (0..vector.len()).filter(|&i| !vector[i].is_zero());
        // A pivot with a short numerator makes few conditions and small quotients.
        let cost =
            |&i: &usize| (vector[i].numerator().len(), vector[i].numerator().total_degree(), ring.bits(&vector[i]));
        let Some(position) = nonzero.min_by_key(cost) else { return Ok(None) };
        let pivot = vector[position].clone();
        if let Some(modulus) = self.moduli.first_mut() {
            let Split { common, rest: [rest, _] } = modulus.split(pivot.numerator());
            *modulus = rest;
            self.moduli.extend(Some(common).filter(|common| !common.is_constant()));
        }
        if self.span.len() + 1 < ceiling {
            let inverse = ring.inverse(&pivot).expect("the pivot is not zero");
            self.charge(vector.iter().map(|x| (x, &inverse)))?;
            vector.iter_mut().for_each(|x| *x = ring.mul(x, &inverse));
        }
        self.span.push((position, vector.clone()));
        self.pivots[input].push(pivot);
        Ok(Some(vector))
    }

    /// `vector`, less the combination of the span that makes it zero at their positions.
    fn reduce(&mut self, mut vector: Vector) -> Result<Vector> {
        let (ring, span) = (self.system.ring(), std::mem::take(&mut self.span));
        for (position, earlier) in &span {
            let factor = ring.neg(&std::mem::replace(&mut vector[*position], ring.zero()));
            for i in (0..vector.len()).filter(|&i| i != *position && !factor.is_zero() && !earlier[i].is_zero()) {
                budget::step("eliminating", span.len(), vector.len())?;
                vector[i] = self.dot([(&factor, &earlier[i]), (&ring.one(), &vector[i])].into_iter())?;
            }
        }
        self.span = span;
        Ok(vector)
    }

    /// The sum of the products, charged as it is formed: over a common denominator.
    fn dot<'b>(&mut self, pairs: impl Iterator<Item = Pair<'b>>) -> Result<RationalFunction> {
        let (left, right): (Vec<_>, Vec<_>) = pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).unzip();
        let variables = self.system.ring().arity();
        let [(d, left), (e, right)] = [left, right].map(|side| RationalFunction::clear(variables, &side));
        let cleared = || left.iter().zip(&right).map(|(a, b)| (&**a, &**b));
        cleared().chain([(&d, &e)]).try_for_each(|(a, b)| self.spend(size(a) * size(b), a.len().max(b.len())))?;
        let sum = Polynomial::dot(variables, cleared());
        self.spend(size(&sum) * GCD_PASSES * variables as u64, 0)?;
        Ok(RationalFunction::new(sum, &[&d, &e]))
    }

    fn charge<'b>(&mut self, mut pairs: impl Iterator<Item = Pair<'b>>) -> Result<()> {
        pairs.try_for_each(|(a, b)| {
            let longest = [a, b].map(|x| x.numerator().len().max(x.denominator().len()));
            self.spend(size(a.numerator()) * size(b.numerator()), longest[0].max(longest[1]))
        })
    }

    /// Pays for `work` on polynomials of at most this many terms.
    fn spend(&mut self, work: u64, terms: usize) -> Result<()> {
        let left = self.allowance.checked_sub(work).filter(|_| terms <= self.longest);
        self.allowance = left.ok_or_else(|| Error::limit("the elimination swells"))?;
        Ok(())
    }
}

/// The number of terms, a term counting once for each word of its coefficient.
fn size(polynomial: &Polynomial) -> u64 {
    polynomial.len() as u64 * polynomial.height().div_ceil(64)
}
