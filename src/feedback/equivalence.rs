//! Whether two systems are feedback equivalent.

use std::fmt;

use super::verify::check_equivalence;
use super::{BrunovskyForm, Classification, Indices, Module, Outcome, System, Transform};
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::ring::residues::inverse_modulo;
use crate::ring::squares::{SquareClass, square_class};
use crate::ring::{Polynomial, Polynomials, PrincipalRing, Ring};

/// The answer to "are these systems feedback equivalent?".
#[derive(Clone, Debug, PartialEq)]
pub enum Equivalence<R: PrincipalRing> {
    /// This checked transform takes the first pair to the second.
    Equivalent(Transform<R>),
    /// They are not, as this invariant shows.
    Different(Difference<R>),
    /// No invariant known here tells them apart, and no transform was found. With the reason.
    Undecided(String),
}

/// An invariant with its value for each of two systems. Prints as a clause.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Difference<R: PrincipalRing> {
    /// The numbers of states and of inputs.
    Size([(usize, usize); 2]),
    /// Over a field, the Kronecker indices.
    Indices([Indices; 2]),
    /// Over a field, the invariant factors of the dynamics that no input reaches.
    InvariantFactors {
        /// The ring of the factors.
        ring: Polynomials<R>,
        /// Ascending.
        factors: [Vec<Polynomial<R::Element>>; 2],
    },
    /// The first module that differs.
    Module {
        /// The i of M_i, from 1.
        index: usize,
        /// M_i.
        modules: [Module<R>; 2],
    },
    /// The f of the [normal forms](super::TwoStateForm), whose ratio is not a unit times a square modulo d.
    SquareClass {
        /// The ring of f and d.
        ring: R,
        /// f.
        f: [R::Element; 2],
        /// The d of both.
        d: R::Element,
    },
}

impl<R: PrincipalRing> System<R> {
    /// Decides whether a feedback transform takes this pair (A, B) to that of `other`.
    ///
    /// It decides constant systems over a field, and time-varying ones if either is controllable.
    /// Over other rings it decides if either is Brunovsky or the modules differ, and reachable
    /// systems with two states where a square root modulo d can be had.
    ///
    /// ```
    /// use brunovsky::{Equivalence, System, ring::Integers};
    ///
    /// let system = |f, d| System::new(Integers, [[0, 0], [f, 0]], [[1, 0], [0, d]]);
    /// assert!(matches!(system(1, 5)?.equivalence(&system(2, 5)?)?, Equivalence::Different(_)));
    /// assert!(matches!(system(1, 7)?.equivalence(&system(2, 7)?)?, Equivalence::Equivalent(_)));
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn equivalence(&self, other: &Self) -> Result<Equivalence<R>> {
        require_comparable(self, other)?;
        if self.b().shape() != other.b().shape() {
            return Ok(Equivalence::Different(Difference::Size([self, other].map(|system| system.b().shape()))));
        }
        if (self.a(), self.b()) == (other.a(), other.b()) {
            return Ok(Equivalence::Equivalent(Transform::identity(self.ring(), self.states(), self.inputs())));
        }
        let (first, second) = (self.classify()?, other.classify()?);
        if let Some(difference) = first_difference(&first, &second) {
            return Ok(Equivalence::Different(difference));
        }
        if R::IS_FIELD || first.is_brunovsky() {
            by_forms(self, other)
        } else {
            by_two_state_forms(self, other, &first)
        }
    }
}

fn require_comparable<R: PrincipalRing>(first: &System<R>, second: &System<R>) -> Result<()> {
    if first.ring() != second.ring() {
        let [first, second] = [first, second].map(|system| system.ring().name());
        return Err(Error::input(format!("the first system is over {first}, and the second over {second}")));
    }
    let [first, second] = [first, second].map(|system| system.varying().map(|variable| (variable, system.time())));
    if first != second {
        return Err(Error::input("the two systems do not vary with time in the same way")
            .with_hint("give both the same `varying` and `time`"));
    }
    Ok(())
}

fn first_difference<R: PrincipalRing>(first: &Classification<R>, second: &Classification<R>) -> Option<Difference<R>> {
    let module = |found: &Classification<R>, i: usize| found.modules()[i.min(found.modules().len() - 1)].clone();
    let i = (0..first.modules().len().max(second.modules().len())).find(|&i| module(first, i) != module(second, i))?;
    Some(match first.indices().zip(second.indices()).filter(|_| R::IS_FIELD) {
        Some(indices) => Difference::Indices(indices.into()),
        None => Difference::Module { index: i + 1, modules: [first, second].map(|found| module(found, i)) },
    })
}

/// Two systems with the same indices meet in their Brunovsky form, if their blocks J agree.
fn by_forms<R: PrincipalRing>(first: &System<R>, second: &System<R>) -> Result<Equivalence<R>> {
    let form = |system: &System<R>| match system.brunovsky_form()? {
        Outcome::Form(form) => Ok(form),
        Outcome::Obstructed(why) => Err(Error::check(format!("the modules are free, yet {why}"))),
    };
    let (there, back) = (form(first)?, form(second)?);
    if there.uncontrollable() != back.uncontrollable() {
        return Ok(match there.invariant_factors().zip(back.invariant_factors()) {
            Some((own, other)) => Equivalence::Different(Difference::InvariantFactors {
                ring: polynomials_over(first.ring()),
                factors: [own.to_vec(), other.to_vec()],
            }),
            None => Equivalence::Undecided(
                "the indices agree, but the systems vary in time, and their uncontrollable parts have no normal form"
                    .into(),
            ),
        });
    }
    let (own, other) = (there.transform(), back.transform());
    let p = basis_of(&back)? * &own.p;
    let q = &own.q * &other.q.inverse()?.ok_or_else(|| Error::check("Q is singular"))?;
    let transform = Transform { k: &own.k - &(&(&q * &other.k) * &p), p, q };
    // P is invertible as a product of matrices whose inverses have been checked.
    check_equivalence(first, second, &transform).map_err(Error::check)?;
    Ok(Equivalence::Equivalent(transform))
}

fn basis_of<R: PrincipalRing>(form: &BrunovskyForm<R>) -> Result<&Matrix<R>> {
    form.basis().ok_or_else(|| Error::check("the form has no basis"))
}

/// The polynomials over `field`, in `s` or else in a variable that names none of its elements.
pub(crate) fn polynomials_over<R: Ring>(field: &R) -> Polynomials<R> {
    let mut names = ["s", "z", "w"].map(String::from).into_iter().chain((1..).map(|k| format!("s{k}")));
    Polynomials::over(field.clone(), &names.find(|name| field.symbol(name).is_none()).unwrap_or_default())
}

fn by_two_state_forms<R: PrincipalRing>(
    first: &System<R>,
    second: &System<R>,
    found: &Classification<R>,
) -> Result<Equivalence<R>> {
    let ring = first.ring();
    let Some((there, back)) = first.two_state_form()?.zip(second.two_state_form()?) else {
        let limit = match () {
            () if !found.is_reachable() => "are not reachable, over a ring that is not a field",
            () if !ring.is_domain() => "are not Brunovsky, over a ring with zero divisors",
            () => "are not Brunovsky and have more than two states",
        };
        return Ok(Equivalence::Undecided(format!("the modules agree, and they do not settle systems that {limit}")));
    };
    let d = there.d();
    let inverse = inverse_modulo(ring, there.f(), d).ok_or_else(|| Error::check("f and d are not coprime"))?;
    Ok(match square_class(ring, &ring.div_rem(&ring.mul(back.f(), &inverse), d).1, d)? {
        SquareClass::Square { unit, root } => {
            let transform =
                there.transform().then(&there.bridge(&back, &unit, &root)?)?.then(&back.transform().inverse()?)?;
            transform.verify(first, second).map_err(Error::check)?;
            Equivalence::Equivalent(transform)
        }
        SquareClass::NotSquare => Equivalence::Different(Difference::SquareClass {
            ring: ring.clone(),
            f: [there.f().clone(), back.f().clone()],
            d: d.clone(),
        }),
        SquareClass::Unknown(why) => Equivalence::Undecided(format!(
            "the modules agree, and the rest needs a square root modulo d = {}, but {why}",
            ring.spell(d)
        )),
    })
}

impl<R: PrincipalRing> Difference<R> {
    /// What the invariant is called, and its two values.
    pub(crate) fn spell(&self) -> (String, [String; 2]) {
        match self {
            Self::Size(shapes) => ("sizes".into(), shapes.map(|(n, m)| format!("n = {n}, m = {m}"))),
            Self::Indices(indices) => ("indices".into(), indices.each_ref().map(Indices::to_string)),
            Self::InvariantFactors { ring, factors } => {
                let list = |factors: &Vec<_>| {
                    format!("[{}]", Vec::from_iter(factors.iter().map(|f| ring.spell(f))).join(", "))
                };
                ("invariant factors of the uncontrollable parts".into(), factors.each_ref().map(list))
            }
            Self::Module { index, modules } => {
                (format!("modules M_{index}"), modules.each_ref().map(Module::to_string))
            }
            Self::SquareClass { ring, f, d } => {
                ("normal forms (f, d)".into(), f.each_ref().map(|f| format!("({}, {})", ring.spell(f), ring.spell(d))))
            }
        }
    }
}

impl<R: PrincipalRing> fmt::Display for Difference<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, [first, second]) = self.spell();
        write!(f, "the {name} are {first} and {second}")?;
        match self {
            Self::SquareClass { .. } => {
                f.write_str(", and one f is not a unit times a square times the other, modulo d")
            }
            _ => Ok(()),
        }
    }
}
