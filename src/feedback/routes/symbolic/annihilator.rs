//! A bound on the reachable subspace, from forms of low degree that vanish on it.
//!
//! A symmetry or a conserved quantity gives such forms even where the Krylov columns are too large
//! to write out. They are guessed from samples, and then checked exactly.

use num_bigint::BigInt;

use super::Symbolic;
use super::sample::{self, Span};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::echelon::echelon;
use crate::modular::{self, Grid, Prime};
use crate::ring::RationalFunctions;
use crate::ring::functions::polynomial::Polynomial;
use crate::ring::functions::residues::{Draws, Residues};
use crate::thresholds::{ANNIHILATOR_PRIMES, ANNIHILATOR_UNKNOWNS};

/// Whether forms of low degree prove that the reachable subspace has dimension at most `rank`.
pub(super) fn exists(system: &Symbolic, rank: usize, draws: &mut Draws) -> Result<bool> {
    let variables = system.ring().arity();
    let mut monomials = vec![vec![0; variables]];
    while system.states() * monomials.len() <= ANNIHILATOR_UNKNOWNS {
        if (Search { system, rank, monomials: &monomials }).succeeds(draws)? {
            return Ok(true);
        }
        let raised = |low: &Vec<u32>, k| Vec::from_iter(low.iter().enumerate().map(|(i, &e)| e + u32::from(i == k)));
        let higher = Vec::from_iter(monomials.iter().flat_map(|low| (0..variables).map(move |k| raised(low, k))));
        monomials.extend(higher);
        monomials.sort_by_cached_key(|exponents| (exponents.iter().sum::<u32>(), exponents.clone()));
        monomials.dedup();
    }
    Ok(false)
}

/// Forms whose entries are combinations of `monomials`. A form lists its n coefficients for one
/// monomial after another.
struct Search<'a> {
    system: &'a Symbolic,
    rank: usize,
    monomials: &'a [Vec<u32>],
}

impl Search<'_> {
    fn succeeds(&self, draws: &mut Draws) -> Result<bool> {
        let (mut primes, mut images, mut modulus) = (Vec::new(), Vec::new(), BigInt::from(1));
        while primes.len() < ANNIHILATOR_PRIMES {
            let field = draws.prime();
            let Some(forms) = self.forms_modulo(field, draws)? else { break };
            primes.push(Prime::new(field.modulus()));
            modulus *= field.modulus();
            images.push(forms);
            let residues = Grid::from_fn(images[0].len(), primes.len(), |i, j| images[j][i]);
            let lifted = modular::chinese_remainders(&primes, &residues);
            let rows = lifted.chunks(self.system.states() * self.monomials.len());
            let rows: Option<Vec<_>> = rows.map(|row| Some(modular::reconstruct(row, &modulus)?.0)).collect();
            if rows.map_or(Ok(false), |rows| self.annihilates(&self.matrix(&rows)))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// n - rank independent forms that vanish on the samples, one after another, if there are so many.
    fn forms_modulo(&self, field: Residues, draws: &mut Draws) -> Result<Option<Vec<u64>>> {
        let (n, variables) = (self.system.states(), self.system.ring().arity());
        let unknowns = n * self.monomials.len();
        let weights = |point: &[u64]| Vec::from_iter(self.monomials.iter().map(|e| field.monomial(e, point)));
        let mut equations = Grid::zero(0, unknowns);
        for _ in 0..unknowns.div_ceil(self.rank.max(1)) + self.monomials.len() {
            let point = draws.point(variables);
            let Some(sample) = sample::at(self.system, field, &point)? else { return Ok(None) };
            let weights = weights(&point);
            for vector in sample.span.vectors() {
                let products = weights.iter().flat_map(|&w| vector.iter().map(move |&x| field.mul(w, x)));
                equations.push_row(&Vec::from_iter(products));
            }
        }
        let reduced = modular::echelon(Prime::new(field.modulus()), &equations)?;
        let (rows, weights) = (reduced.to_grid(), weights(&draws.point(variables)));
        let (mut values, mut forms) = (Span::new(field), Vec::new());
        for free in (0..unknowns).filter(|j| !reduced.pivots().contains(j)) {
            let mut form = vec![0; unknowns];
            form[free] = 1;
            reduced.pivots().iter().enumerate().for_each(|(i, &j)| form[j] = field.sub(0, rows[(i, free)]));
            let value = |i| weights.iter().enumerate().fold(0, |sum, (k, &w)| field.mul_add(w, form[k * n + i], sum));
            if values.extend((0..n).map(value).collect()) {
                forms.extend(form);
            }
        }
        Ok((values.rank() + self.rank == n).then_some(forms))
    }

    fn matrix(&self, forms: &[Vec<BigInt>]) -> Matrix<RationalFunctions> {
        let (ring, n) = (self.system.ring(), self.system.states());
        Matrix::from_fn(ring, forms.len(), n, |row, i| {
            let coefficients = forms[row].iter().skip(i).step_by(n).cloned();
            Polynomial::from_terms(ring.arity(), self.monomials.iter().cloned().zip(coefficients)).into()
        })
    }

    /// Whether the forms are independent, no input acts on them, and their derivatives are
    /// combinations of them. Then they vanish on every Krylov column.
    fn annihilates(&self, forms: &Matrix<RationalFunctions>) -> Result<bool> {
        if !self.system.input_rows(forms).is_zero() {
            return Ok(false);
        }
        let reduced = echelon(forms)?;
        Ok(reduced.rank() == forms.rows() && (&self.system.next_rows(forms) * &reduced.kernel()).is_zero())
    }
}
