//! The conditions on an answer over Q(a, b, …). Over any other ring, all of this adds nothing.

use std::any::Any;

use super::Problem;
use crate::error::{Error, Result};
use crate::feedback::{BrunovskyForm, Classification, Conditions, Difference, Equivalence, Outcome, System};
use crate::input::Node;
use crate::linalg::Matrix;
use crate::report::conditions::{Assuming, Structure};
use crate::ring::{PrincipalRing, RationalFunction, RationalFunctions, Ring};
use crate::route::as_known;

type Symbolic = System<RationalFunctions>;

impl Problem {
    /// The conditions that keep the input defined, to which a command adds its own.
    pub(crate) fn assuming<R: Ring>(&self, ring: &R) -> Result<Assuming> {
        let Some(field) = as_known::<RationalFunctions>(ring) else { return Ok(Assuming::default()) };
        // A matrix that has other symbols, such as the s of a transfer function, is left to its command.
        let is_over_field = |key: &&str| self.source().symbols_of(&[key]).iter().all(|x| field.position(x).is_some());
        let keys = Vec::from_iter(["A", "B", "C", "D", "G", "matrix", "markov"].into_iter().filter(is_over_field));
        Ok(Assuming::new(self.with_divisors(Conditions::new(field), &keys)?, None))
    }

    /// What must be added to the classification of `system`.
    pub(crate) fn assuming_for_indices<R: PrincipalRing>(
        &self,
        system: &System<R>,
        found: &Classification<R>,
    ) -> Result<Assuming> {
        let Some((system, indices)) = as_known::<Symbolic>(system).zip(found.indices()) else {
            return Ok(Assuming::default());
        };
        let conditions = self.with_divisors(system.conditions_for(&indices)?, &["A", "B"])?;
        Ok(Assuming::new(conditions, Some(Structure::new(system, indices, None))))
    }

    /// What must be added to the Brunovsky form of `system`.
    pub(crate) fn assuming_for_form<R: PrincipalRing>(
        &self,
        system: &System<R>,
        outcome: &Outcome<R>,
    ) -> Result<Assuming> {
        match (as_known(system), as_known(outcome)) {
            (Some(system), Some(Outcome::Form(form))) => self.assuming_for_symbolic_form(system, form),
            _ => Ok(Assuming::default()),
        }
    }

    fn assuming_for_symbolic_form(
        &self,
        system: &Symbolic,
        form: &BrunovskyForm<RationalFunctions>,
    ) -> Result<Assuming> {
        let conditions = self.with_divisors(system.conditions_of(form)?, &["A", "B"])?;
        Ok(Assuming::new(conditions, Some(Structure::new(system, form.indices().clone(), Some(form.flat_outputs())))))
    }

    /// What must be added to the verdict on this problem's system and that of `other`.
    pub(crate) fn assuming_for_equivalence<R: PrincipalRing>(
        &self,
        other: &Self,
        [first, second]: [&System<R>; 2],
        verdict: &Equivalence<R>,
    ) -> Result<Assuming> {
        let (Some(first), Some(second), Some(verdict)) = (as_known(first), as_known(second), as_known(verdict)) else {
            return Ok(Assuming::default());
        };
        let Some(conditions) = of_verdict(first, second, verdict)? else { return Ok(Assuming::default()) };
        Ok(Assuming::new(other.with_divisors(self.with_divisors(conditions, &["A", "B"])?, &["A", "B"])?, None))
    }

    /// Adds all that the entries divide by as they were typed, even where it cancels.
    fn with_divisors(&self, mut conditions: Conditions, keys: &[&str]) -> Result<Conditions> {
        let mut seen = std::collections::HashSet::new();
        let divisors = self.source().divisors(keys, conditions.ring())?;
        divisors.iter().filter(|&x| seen.insert(x)).try_for_each(|divisor| conditions.require_nonzero(divisor))?;
        Ok(conditions)
    }
}

fn of_verdict(
    first: &Symbolic,
    second: &Symbolic,
    verdict: &Equivalence<RationalFunctions>,
) -> Result<Option<Conditions>> {
    let mut conditions = Conditions::new(first.ring());
    match verdict {
        Equivalence::Equivalent(transform) => return first.conditions_between(second, transform).map(Some),
        Equivalence::Undecided(_) => return Ok(None),
        Equivalence::Different(Difference::Size(_)) => {}
        Equivalence::Different(Difference::InvariantFactors { .. }) => {
            let (Outcome::Form(own), Outcome::Form(other)) = (first.brunovsky_form()?, second.brunovsky_form()?) else {
                return Ok(None);
            };
            conditions.require(&first.conditions_of(&own)?)?;
            conditions.require(&second.conditions_of(&other)?)?;
            // Frobenius forms stay so when values are put in, and one entry is enough to keep them apart.
            let gap = own.uncontrollable() - other.uncontrollable();
            let simplest = gap.entries().iter().filter(|x| !x.is_zero()).min_by_key(|x| first.ring().bits(x));
            simplest.map_or(Ok(()), |entry| conditions.require_nonzero(entry))?;
        }
        Equivalence::Different(_) => {
            [first, second].into_iter().try_for_each(|x| conditions.require(&x.conditions()?))?
        }
    }
    Ok(Some(conditions))
}

impl Assuming {
    /// Adds the denominators of these elements of the answer.
    pub(crate) fn defined<E: Any>(self, elements: &[E]) -> Result<Self> {
        self.adding(&|conditions| conditions.require_defined(elements.iter().filter_map(as_known)))
    }

    /// Adds what keeps these elements defined and, unless they are zero, away from zero.
    pub(crate) fn nonzero<E: Any>(self, elements: &[E]) -> Result<Self> {
        let pivots = || elements.iter().filter_map(as_known::<RationalFunction>).filter(|x| !x.is_zero());
        self.adding(&|conditions| pivots().try_for_each(|pivot| conditions.require_nonzero(pivot)))
    }

    /// Adds what keeps a matrix and its inverse defined.
    pub(crate) fn invertible<R: Ring>(self, matrix: &Matrix<R>) -> Result<Self> {
        self.adding(&|conditions| as_known(matrix).map_or(Ok(()), |matrix| conditions.require_invertible(matrix)))
    }

    /// Adds what keeps the Kronecker indices of `system` the generic ones.
    pub(crate) fn ranks<R: Ring>(self, system: &System<R>) -> Result<Self> {
        let system = as_known::<Symbolic>(system);
        self.adding(&|conditions| system.map_or(Ok(()), |system| conditions.require(&system.conditions()?)))
    }

    /// The same where the question is whether `system` is controllable, or its dual observable: the
    /// exact condition and the exceptional values are kept.
    pub(crate) fn deciding<R: Ring>(self, system: &System<R>, dual: bool) -> Result<Self> {
        let (Some(system), Some(earlier)) = (as_known::<Symbolic>(system), &self.conditions) else { return Ok(self) };
        let indices = system.classify()?.indices().unwrap_or_default();
        let mut conditions = system.conditions_for(&indices)?;
        conditions.require(earlier)?;
        let structure = Structure::new(system, indices, None);
        Ok(Self::new(conditions, Some(if dual { structure.of_dual() } else { structure })))
    }

    /// Fails unless the `assuming` of a saved result implies these conditions, and takes it over.
    /// It may rightly say more: a divisor that cancelled is no longer in the saved entries.
    pub(crate) fn adopting_claim(self, saved: &Node) -> Result<Self> {
        self.adding(&|conditions| {
            let (ring, Some(needed)) = (conditions.ring().clone(), conditions.assuming()) else { return Ok(()) };
            let Some(list) = saved.get("assuming").and_then(|list| list.items().ok()) else {
                return Err(Error::input("`assuming` should be a list of polynomials"));
            };
            let claimed = list.iter().map(|item| item.element(&ring)).collect::<Result<Vec<_>>>()?;
            if let Some(odd) = claimed.iter().find(|x| x.numerator().is_constant() || !x.denominator().is_one()) {
                return Err(Error::input(format!("`assuming` has {}, which is no condition", ring.spell(odd))));
            }
            for factor in needed {
                let rest = claimed.iter().fold(factor.numerator().clone(), |rest, x| rest.without(x.numerator()));
                if !rest.is_constant() {
                    return Err(Error::input(format!("`assuming` leaves out {}", ring.spell(&rest.into()))));
                }
            }
            claimed.iter().try_for_each(|polynomial| conditions.require_nonzero(polynomial))
        })
    }

    fn adding(mut self, add: &dyn Fn(&mut Conditions) -> Result<()>) -> Result<Self> {
        self.conditions.as_mut().map_or(Ok(()), add)?;
        Ok(self)
    }
}
