//! Pole placement.

mod flat;
mod law;
mod poles;

use num_bigint::BigInt;
use num_rational::BigRational;

pub use poles::Poles;

use self::flat::Flat;
use super::algebra::{images, is_finite};
use super::chains::indices;
use super::ensure;
use super::subspace::Reachable;
use crate::error::{Error, Result};
use crate::feedback::{Indices, Obstruction, Outcome, Scaling, System};
use crate::linalg::Matrix;
use crate::ring::polynomials::Over;
use crate::ring::{Integers, Polynomial, Polynomials, PrincipalRing, Rationals, Ring};
use crate::route::{as_generic, as_known};

/// The answer to "which K gives `A + BK` these poles?".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Placement<R: PrincipalRing> {
    /// This one.
    Gain(Gain<R>),
    /// None: the poles leave out a root of this polynomial, which no feedback moves.
    Uncontrollable(Polynomial<R::Element>),
    /// None over the ring, for this reason.
    Impossible(String),
    /// The system is not Brunovsky over its ring. No gain was found, though there may be one.
    NotBrunovsky(Obstruction<R>),
    /// Heymann's lemma needs a field, and over this ring its construction does not go through.
    /// No gain was found, though there may be one.
    NoCyclicLoop,
}

/// A feedback `u = Kx` that places the poles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gain<R: PrincipalRing> {
    /// K, for the closed loop `A + BK`.
    pub k: Matrix<R>,
    /// `det(sI - A - BK)`.
    pub polynomial: Polynomial<R::Element>,
    /// The factor of it that no feedback moves.
    pub uncontrollable_polynomial: Polynomial<R::Element>,
    /// The lengths of the chains.
    pub indices: Indices,
    /// The sets of chains, counted from 0, that the feedback joins. Every other chain stays apart.
    pub joined: Vec<Vec<usize>>,
}

impl<R: PrincipalRing> System<R> {
    /// A gain that gives `A + BK` these poles: one for each state, or only one for each that can be moved.
    ///
    /// Over a ring that is not a field, it finds one whenever the system is Brunovsky.
    pub fn place(&self, poles: &Poles<R>) -> Result<Placement<R>> {
        self.placement(poles, None)
    }

    /// The same, and by Heymann's lemma this input, counted from 0, controls alone in the closed loop
    /// whatever all the inputs did. Fails if its column of B is zero.
    pub fn place_through(&self, poles: &Poles<R>, input: usize) -> Result<Placement<R>> {
        let (m, number) = (self.inputs(), input.saturating_add(1));
        if input >= m {
            return Err(Error::input(format!("there is no input {number}, since B is {}×{m}", self.states())));
        }
        if self.b().select_columns([input]).is_zero() {
            return Err(Error::input(format!("column {number} of B is zero, so input {number} can control nothing")));
        }
        self.placement(poles, Some(input))
    }

    fn placement(&self, poles: &Poles<R>, input: Option<usize>) -> Result<Placement<R>> {
        self.require_unvarying()?;
        let (ring, n) = (&poles.ring, self.states());
        if ring.field() != self.ring() {
            return Err(Error::input(format!(
                "the poles are over {}, not {}",
                ring.field().name(),
                self.ring().name()
            )));
        }
        if !R::IS_FIELD {
            return self.ring_placement(poles, input);
        }
        // Over a finite field nothing swells, so a whole certificate is the shortest way.
        let form = is_finite(self.ring()).then(|| self.field_form(Scaling::Compact)).transpose()?;
        let indices = form.as_ref().map_or_else(|| indices(self), |form| Ok(form.indices().clone()))?;
        require_count(poles.count(), n, indices.total())?;
        let fixed = ring.polynomial(match &form {
            Some(form) => form.uncontrollable().characteristic_polynomial()?,
            None => Reachable::with_indices(self, &indices)?.autonomous.characteristic_polynomial()?,
        });
        let movable = if poles.count() == indices.total() { Some(poles.clone()) } else { poles.without(&fixed) };
        let Some(movable) = movable else { return Ok(Placement::Uncontrollable(fixed)) };
        let flat = form.map_or_else(|| Flat::dual_to_chains(self, indices), |form| Ok(Flat::of_form(self, form)))?;
        self.close_loop(flat, &movable, fixed, input)
    }

    fn ring_placement(&self, poles: &Poles<R>, input: Option<usize>) -> Result<Placement<R>> {
        let form = match self.brunovsky_form_with(Scaling::Compact)? {
            Outcome::Form(form) => form,
            Outcome::Obstructed(why) => {
                let integral = as_known::<System<Integers>>(self).zip(as_known(poles)).filter(|_| input.is_none());
                let found = integral.map(|(system, poles)| through_rationals(system, poles)).transpose()?;
                if let Some(placement) = found.flatten() {
                    return Ok(as_generic(placement));
                }
                let movable = why.classification().indices().map_or(self.states(), |indices| indices.total());
                require_count(poles.count(), self.states(), movable)?;
                return Ok(Placement::NotBrunovsky(why));
            }
        };
        require_count(poles.count(), self.states(), self.states())?;
        let mut flat = Flat::of_form(self, form);
        if let Some(input) = input {
            flat.gather(input);
        }
        self.close_loop(flat, poles, poles.ring.one(), input)
    }

    fn close_loop(
        &self,
        flat: Flat<R>,
        poles: &Poles<R>,
        fixed: Over<R>,
        input: Option<usize>,
    ) -> Result<Placement<R>> {
        let chains = flat.indices.len();
        let (law, joined) = match input {
            None => law::apart(&flat.indices, poles)?,
            Some(input) => match law::through(&flat.indices, poles, &flat.decoupling.column(input))? {
                Some(law) => (law, Vec::from_iter((chains > 1).then(|| Vec::from_iter(0..chains)))),
                None => return Ok(self.without_cyclic_loop(input)),
            },
        };
        let (k, polynomial) = (flat.gain(self, &law)?, poles.ring.mul(&poles.polynomial(), &fixed));
        self.check_closed_loop(&k, &polynomial)?;
        Ok(Placement::Gain(Gain { k, polynomial, uncontrollable_polynomial: fixed, indices: flat.indices, joined }))
    }

    /// The checks of the flat outputs and of the law prove the poles. This one looks at K itself: at the
    /// trace exactly, and at the whole polynomial modulo a prime, since exactly it would cost far more than K.
    fn check_closed_loop(&self, k: &Matrix<R>, polynomial: &Over<R>) -> Result<()> {
        let (ring, coefficients) = (self.ring(), polynomial.coefficients());
        let trace = |a: &Matrix<R>| (0..a.rows()).fold(ring.zero(), |sum, i| ring.add(&sum, &a[(i, i)]));
        let sum = coefficients.iter().nth_back(1).map_or_else(|| ring.zero(), |c| ring.neg(c));
        ensure(ring.add(&trace(self.a()), &trace(&(k * self.b()))) == sum, "the closed loop has another trace")?;
        let wanted = Matrix::from_entries(ring, 1, coefficients.len(), coefficients.to_vec());
        let Some([a, b, k, wanted]) = images([self.a(), self.b(), k, &wanted]) else { return Ok(()) };
        ensure((&a + &(&b * &k)).characteristic_polynomial()? == wanted.entries(), "the closed loop has other poles")
    }

    fn without_cyclic_loop(&self, input: usize) -> Placement<R> {
        let ring = self.ring();
        let content = self.b().column(input).iter().fold(ring.zero(), |content, x| ring.gcd(&content, x));
        if ring.is_unit(&content) {
            return Placement::NoCyclicLoop;
        }
        let (content, number) = (ring.spell(&content), input + 1);
        Placement::Impossible(format!("{content} divides column {number} of B, and so all that input {number} reaches"))
    }
}

/// What the answer over Q proves of an integer system that is not Brunovsky, if anything.
fn through_rationals(system: &System<Integers>, poles: &Poles<Integers>) -> Result<Option<Placement<Integers>>> {
    let (fraction, rationals) = (|x: &BigInt| BigRational::from(x.clone()), Polynomials::new(Rationals, "s"));
    let lift = |a: &Over<Integers>| rationals.polynomial(a.coefficients().iter().map(fraction).collect());
    let lower = |a: &Over<Rationals>| poles.ring.polynomial(a.coefficients().iter().map(|c| c.to_integer()).collect());
    let wide = System::new(Rationals, system.a().map(&Rationals, fraction), system.b().map(&Rationals, fraction))?;
    let factors = poles.factors.iter().map(lift).collect();
    Ok(match wide.place(&Poles { ring: rationals.clone(), factors })? {
        Placement::Uncontrollable(fixed) => Some(Placement::Uncontrollable(lower(&fixed))),
        Placement::Gain(gain) if gain.k.entries().iter().all(BigRational::is_integer) => Some(Placement::Gain(Gain {
            k: gain.k.map(&Integers, BigRational::to_integer),
            polynomial: lower(&gain.polynomial),
            uncontrollable_polynomial: lower(&gain.uncontrollable_polynomial),
            indices: gain.indices,
            joined: gain.joined,
        })),
        Placement::Gain(gain) if system.inputs() == 1 && gain.indices.total() == system.states() => {
            Some(Placement::Impossible("with one input the gain is unique, and it is not integral".into()))
        }
        _ => None,
    })
}

fn require_count(given: usize, states: usize, movable: usize) -> Result<()> {
    if given == states || given == movable {
        return Ok(());
    }
    let poles = if given == 1 { "1 pole was".into() } else { format!("{given} poles were") };
    let needed = match movable == states {
        true => format!("{states}, one for each state"),
        false => format!("{movable} for the modes that can be moved, or {states} with the uncontrollable ones"),
    };
    Err(Error::input(format!("{poles} given, and the system needs {needed}")))
}
