//! When a generic answer holds.

use std::collections::HashSet;

use super::flag::Flag;
use super::{Symbolic, exceptional, ranks};
use crate::error::{Error, ErrorKind, Result};
use crate::feedback::basis::basis;
use crate::feedback::{BrunovskyForm, Exception, Indices, Time, Transform};
use crate::linalg::Matrix;
use crate::ring::functions::factors::Factors;
use crate::ring::functions::polynomial::Polynomial;
use crate::ring::{RationalFunction, RationalFunctions, Ring};
use crate::thresholds::{CONDITION_TERMS, CONDITION_WORK};

/// Why a polynomial must not vanish. Each reason has its own product of factors.
#[derive(Clone, Copy)]
enum Reason {
    /// It is a denominator of the input.
    Input,
    /// It divides the minor of the Krylov columns that proves the ranks.
    Rank,
    /// The answer or its inverse divides by it.
    Answer,
    /// Its roots are exceptional values of the only parameter.
    Exception,
    /// Any other.
    Other,
}

/// A factor's exponent for each [`Reason`].
type Powers = [i64; 5];

/// Where an answer over Q(a, b, …) stays true when numbers are put for the symbols.
///
/// ```
/// use brunovsky::System;
/// use brunovsky::ring::{RationalFunctions, Ring};
///
/// let field = RationalFunctions::new(["a", "b"])?;
/// let [a, b] = ["a", "b"].map(|name| field.symbol(name).unwrap());
/// let modes = vec![vec![a, field.zero()], vec![field.zero(), b]];
/// let conditions = System::new(field.clone(), modes, [[1], [1]])?.conditions()?;
/// assert_eq!(field.spell(&conditions.assuming().unwrap()[0]), "a - b");
/// assert_eq!(conditions.critical(), conditions.assuming());
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Conditions {
    ring: RationalFunctions,
    /// The position of the time variable.
    clock: Option<usize>,
    factors: Factors<5>,
    /// Whether the factors are all there.
    complete: bool,
    /// Whether they keep a transform defined and invertible.
    has_transform: bool,
    /// Whether the indices change wherever a factor of the ranks vanishes and the input is defined.
    exact: bool,
    exceptions: Option<Vec<Exception<RationalFunctions>>>,
}

impl Symbolic {
    /// The conditions under which [`classify`](Self::classify) holds.
    ///
    /// For a system that varies in time they involve the time too: wherever none vanishes, the
    /// Krylov matrices have their generic ranks.
    pub fn conditions(&self) -> Result<Conditions> {
        self.conditions_for(&ranks::indices(self)?)
    }

    /// The same, from the generic indices.
    pub(crate) fn conditions_for(&self, indices: &Indices) -> Result<Conditions> {
        let mut conditions = Conditions::of_input(self)?;
        if !self.symbols().is_empty() {
            conditions.require_ranks(self, indices)?;
        }
        let candidates = conditions.listed(is_critical);
        let Some(exceptions) = conditions.sharpen(self, indices, &candidates)? else { return Ok(conditions) };
        if self.varying().is_none() {
            // The exceptional values say all that the minor does, and no more than is needed.
            conditions = Conditions::of_input(self)?;
        }
        conditions.set_exceptions(exceptions)?;
        Ok(conditions)
    }

    /// The conditions under which `form`, a Brunovsky form of this system, holds. They are never left out.
    ///
    /// They keep the certificate defined and invertible, and so it proves the indices there too.
    pub fn conditions_of(&self, form: &BrunovskyForm<RationalFunctions>) -> Result<Conditions> {
        let (indices, transform) = (form.indices(), form.transform());
        if transform.p().ring() != self.ring() || transform.k().shape() != (self.inputs(), self.states()) {
            return Err(Error::input("the form is not one of this system"));
        }
        let mut conditions = Conditions::of_input(self)?;
        let inverse = match form.basis() {
            // Wherever they are defined, the identities of a constant, reachable target make P invertible.
            None if self.varying().is_none() && indices.total() == self.states() => None,
            None => Some(basis(self, indices, transform)?),
            Some(basis) => Some(basis.clone()),
        };
        let state_changes = [transform.p()].into_iter().chain(&inverse).flat_map(Matrix::entries);
        conditions.require_steps(self, &Vec::from_iter(state_changes))?;
        conditions.require_defined(transform.k().entries().iter().chain(form.uncontrollable().entries()))?;
        conditions.require_invertible(transform.q())?;
        let candidates = conditions.listed(|[input, ..]| input == 0);
        if self.inputs() == 1 && indices.total() == self.states() {
            // This is the last row of the inverse of the Kalman matrix, whose poles are the zeros of its determinant.
            let row = &self.shifted(transform.q().clone(), -(self.states() as i64)) * &form.flat_outputs();
            conditions.denominators(&mut row.entries().iter(), Reason::Rank)?;
        }
        if let Some(exceptions) = conditions.sharpen(self, indices, &candidates)? {
            conditions.set_exceptions(exceptions)?;
        }
        Ok(conditions)
    }

    /// The conditions under which `transform` takes this system to `other`.
    pub(crate) fn conditions_between(
        &self,
        other: &Self,
        transform: &Transform<RationalFunctions>,
    ) -> Result<Conditions> {
        let mut conditions = Conditions::of_input(self)?;
        conditions.require(&Conditions::of_input(other)?)?;
        let volume = self.ring().inverse(&transform.p().determinant()?);
        conditions.require_steps(self, &Vec::from_iter(transform.p().entries().iter().chain(&volume)))?;
        conditions.require_defined(transform.k().entries())?;
        conditions.require_invertible(transform.q())?;
        Ok(conditions)
    }

    /// The positions of the variables that occur in A or B.
    fn symbols(&self) -> Vec<usize> {
        let entries = || self.a().entries().iter().chain(self.b().entries());
        Vec::from_iter((0..self.ring().arity()).filter(|&k| entries().any(|x| x.involves(k))))
    }
}

fn is_critical([input, rank, ..]: Powers) -> bool {
    input == 0 && rank > 0
}

impl Conditions {
    /// Square-free polynomials, coprime in pairs: the answer holds wherever none of them vanishes.
    ///
    /// It is `None` if they were left out for their size: to find them takes a polynomial of more
    /// than 2,000 terms, or more than 20 million products of terms.
    pub fn assuming(&self) -> Option<Vec<RationalFunction>> {
        self.complete.then(|| self.listed(|powers| powers.iter().any(|&power| power > 0)))
    }

    /// Those of [`assuming`](Self::assuming) that decide the indices, if that is known exactly:
    /// where the input is defined, the indices are the generic ones if and only if none of these vanishes.
    /// For a system that varies, that means to vanish at all times.
    ///
    /// It is known for a system that has one parameter, or is reachable from one input.
    pub fn critical(&self) -> Option<Vec<RationalFunction>> {
        if self.exceptions.is_some() {
            return Some(self.listed(|powers| powers[Reason::Exception as usize] > 0));
        }
        (self.exact && self.complete).then(|| self.on_parameters(self.listed(is_critical)))
    }

    /// For a system with one parameter: every value at which it is defined and has other indices,
    /// as the roots of polynomials, with the indices there.
    pub fn exceptions(&self) -> Option<&[Exception<RationalFunctions>]> {
        self.exceptions.as_deref()
    }

    /// For the form of a system that varies in time: the polynomials at whose roots P, Q, K, J or
    /// the inverse of P or Q has a pole. For any other answer there are none.
    pub fn singular_times(&self) -> Vec<RationalFunction> {
        let mut poles = self.listed(|[_, _, answer, ..]| answer > 0);
        poles.retain(|pole| self.clock.is_some_and(|t| pole.involves(t)));
        poles
    }

    /// No condition yet.
    pub(crate) fn new(ring: &RationalFunctions) -> Self {
        let (ring, factors) = (ring.clone(), Factors::default());
        Self { ring, clock: None, factors, complete: true, has_transform: false, exact: false, exceptions: None }
    }

    pub(crate) fn ring(&self) -> &RationalFunctions {
        &self.ring
    }

    /// The position of the time variable, if the system varies.
    pub(crate) fn clock(&self) -> Option<usize> {
        self.clock
    }

    pub(crate) fn has_transform(&self) -> bool {
        self.has_transform
    }

    /// Those of `factors` that values of the parameters may make zero at all times.
    pub(crate) fn on_parameters(&self, mut factors: Vec<RationalFunction>) -> Vec<RationalFunction> {
        let Some(t) = self.clock else { return factors };
        // The coefficients of a factor are coprime, so in one parameter they have no common root.
        factors.retain(|factor| {
            let [coefficients, _] = factor.coefficients_in(t);
            let parameters = (0..self.ring.arity()).filter(|&k| k != t && factor.involves(k)).count();
            let is_unit = |c: &RationalFunction| !c.is_zero() && c.numerator().is_constant();
            coefficients.len() == 1 || parameters > 1 && !coefficients.iter().any(is_unit)
        });
        factors
    }

    /// Those that keep A and B defined.
    pub(crate) fn of_input(system: &Symbolic) -> Result<Self> {
        let mut conditions = Self { clock: system.clock(), ..Self::new(system.ring()) };
        conditions.denominators(&mut system.a().entries().iter().chain(system.b().entries()), Reason::Input)?;
        Ok(conditions)
    }

    /// Adds the denominators of entries of the answer.
    pub(crate) fn require_defined<'a>(
        &mut self,
        entries: impl IntoIterator<Item = &'a RationalFunction>,
    ) -> Result<()> {
        self.denominators(&mut entries.into_iter(), Reason::Answer)
    }

    /// Adds what keeps an element, which is not zero, defined and away from zero.
    pub(crate) fn require_nonzero(&mut self, x: &RationalFunction) -> Result<()> {
        if x.is_zero() {
            return Err(Error::check("a pivot is zero"));
        }
        self.multiply(x.denominator(), Reason::Other, 1)?;
        self.multiply(x.numerator(), Reason::Other, 1)
    }

    /// Adds what keeps a matrix and its inverse defined.
    pub(crate) fn require_invertible(&mut self, matrix: &Matrix<RationalFunctions>) -> Result<()> {
        let volume =
            self.ring.inverse(&matrix.determinant()?).ok_or_else(|| Error::check("a transform is singular"))?;
        self.require_defined(matrix.entries().iter().chain([&volume]))
    }

    /// Adds all the conditions of `other`.
    pub(crate) fn require(&mut self, other: &Self) -> Result<()> {
        (self.complete, self.clock) = (self.complete && other.complete, self.clock.or(other.clock));
        other.assuming().iter().flatten().try_for_each(|factor| self.require_nonzero(factor))
    }

    /// Adds the denominators of a change of state. A step in discrete time uses it at both its ends.
    fn require_steps(&mut self, system: &Symbolic, entries: &[&RationalFunction]) -> Result<()> {
        self.has_transform = true;
        self.require_defined(entries.iter().copied())?;
        let Some(t) = self.clock.filter(|_| system.time() == Time::Discrete) else { return Ok(()) };
        let poles = distinct_denominators(&mut entries.iter().copied());
        poles.into_iter().try_for_each(|pole| self.multiply(&pole.shift(t, 1), Reason::Other, 1))
    }

    fn denominators(&mut self, entries: &mut dyn Iterator<Item = &RationalFunction>, reason: Reason) -> Result<()> {
        distinct_denominators(entries).into_iter().try_for_each(|denominator| self.multiply(denominator, reason, 1))
    }

    fn multiply(&mut self, polynomial: &Polynomial, reason: Reason, power: i64) -> Result<()> {
        self.factors.multiply(polynomial, std::array::from_fn(|i| if i == reason as usize { power } else { 0 }))
    }

    /// Adds a minor of the selected Krylov columns. Where it does not vanish no rank can fall, and
    /// no rank ever rises.
    fn require_ranks(&mut self, system: &Symbolic, indices: &Indices) -> Result<()> {
        let mut flag = Flag::new(system, CONDITION_WORK, CONDITION_TERMS);
        match (0..indices.longest()).try_for_each(|_| flag.advance(indices.total())) {
            Err(error) if error.kind() == ErrorKind::Limit => self.complete = false,
            Err(error) => return Err(error),
            Ok(()) => self.multiply_pivots(system, &flag.pivots)?,
        }
        let swells = |(factor, powers): &(Polynomial, Powers)| is_critical(*powers) && factor.len() > CONDITION_TERMS;
        self.complete &= !self.factors.iter().any(swells);
        Ok(())
    }

    /// Up to earlier columns, a Krylov column is its reduced vector times the pivots of its chain so
    /// far. The minor is the product of all these, in which the pivots' denominators cancel.
    fn multiply_pivots(&mut self, system: &Symbolic, chains: &[Vec<RationalFunction>]) -> Result<()> {
        let clock = self.clock.filter(|_| system.time() == Time::Discrete);
        for chain in chains {
            for (pivot, uses) in chain.iter().zip((1..=chain.len() as i64).rev()) {
                let powers = match clock {
                    None => vec![(pivot.clone(), uses)],
                    Some(t) => (0..uses).map(|steps| (pivot.shift(t, -steps), 1)).collect(),
                };
                for (pivot, power) in powers {
                    self.multiply(pivot.denominator(), Reason::Rank, -power)?;
                    self.multiply(pivot.numerator(), Reason::Rank, power)?;
                }
            }
        }
        // In discrete time the columns are made of the coefficients at the steps before.
        for steps in 1..=clock.map_or(0, |_| chains.iter().map(Vec::len).max().unwrap_or(0) + 1) {
            let earlier = system.shifted(system.a().beside(system.b()), -(steps as i64));
            self.denominators(&mut earlier.entries().iter(), Reason::Input)?;
        }
        Ok(())
    }

    /// Notes whether the factors of the ranks are exact, and with one parameter finds the exceptional
    /// values. The indices can change only where one of `candidates` vanishes.
    fn sharpen(
        &mut self,
        system: &Symbolic,
        indices: &Indices,
        candidates: &[RationalFunction],
    ) -> Result<Option<Vec<Exception<RationalFunctions>>>> {
        let parameters = Vec::from_iter(system.symbols().into_iter().filter(|&k| Some(k) != self.clock));
        if !self.complete || self.clock.is_some() && parameters.is_empty() {
            return Ok(None);
        }
        self.exact = system.inputs() == 1 && indices.total() == system.states();
        let [variable] = parameters[..] else { return Ok(None) };
        exceptional::exceptions(system, variable, indices, candidates).map(Some)
    }

    fn set_exceptions(&mut self, exceptions: Vec<Exception<RationalFunctions>>) -> Result<()> {
        exceptions.iter().try_for_each(|exception| self.multiply(exception.at.numerator(), Reason::Exception, 1))?;
        self.exceptions = Some(exceptions);
        Ok(())
    }

    /// The factors whose powers pass `test`, simplest first.
    fn listed(&self, test: impl Fn(Powers) -> bool) -> Vec<RationalFunction> {
        let chosen = self.factors.iter().filter(|(_, powers)| test(*powers));
        let mut listed = Vec::from_iter(chosen.map(|(factor, _)| RationalFunction::from(factor.clone())));
        listed.sort_by_cached_key(|x| (x.numerator().total_degree(), x.numerator().len(), self.ring.spell(x)));
        listed
    }
}

/// Those that are not constant, shortest first.
fn distinct_denominators<'a>(entries: &mut dyn Iterator<Item = &'a RationalFunction>) -> Vec<&'a Polynomial> {
    let mut seen = HashSet::new();
    let mut distinct = Vec::from_iter(entries.map(|x| x.denominator()).filter(|p| !p.is_constant() && seen.insert(*p)));
    distinct.sort_by_key(|p| (p.len(), p.total_degree()));
    distinct
}
