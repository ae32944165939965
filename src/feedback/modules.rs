//! The modules M_i = R^n / im [B AB … A^(i-1)B].

use std::fmt;

use super::System;
use crate::budget;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::minors::Columns;
use crate::linalg::smith::{diagonalize, running_products};
use crate::ring::spelling::is_sum;
use crate::ring::{PrincipalRing, Ring};

/// R^rank plus R/(d) for each d in the torsion. Prints as `Z^2 ⊕ Z/5`.
#[derive(Clone, Debug, PartialEq)]
pub struct Module<R: Ring> {
    pub(crate) ring: R,
    pub(crate) rank: usize,
    pub(crate) torsion: Vec<R::Element>,
}

impl<R: PrincipalRing> Module<R> {
    pub(crate) fn free(ring: &R, rank: usize) -> Self {
        Self { ring: ring.clone(), rank, torsion: Vec::new() }
    }

    /// The quotient of R^n by the columns of a matrix with this Smith diagonal.
    pub(crate) fn cokernel(ring: &R, n: usize, mut diagonal: Vec<R::Element>) -> Self {
        diagonal.retain(|d| !ring.is_zero(d));
        let rank = n - diagonal.len();
        diagonal.retain(|d| !ring.is_one(d));
        Self { ring: ring.clone(), rank, torsion: diagonal }
    }

    /// The number of free summands.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The invariant factors that are neither zero nor units. Each divides the next.
    pub fn torsion(&self) -> &[R::Element] {
        &self.torsion
    }

    /// Whether there is no torsion.
    pub fn is_free(&self) -> bool {
        self.torsion.is_empty()
    }

    /// Whether this is a direct summand of a free module. Over a domain that is to be free, but
    /// Z/2 is projective over Z/6.
    pub fn is_projective(&self) -> bool {
        self.torsion.iter().all(|d| self.ring.divide(d, &self.ring.mul(d, d)).is_some())
    }

    /// Whether this is the zero module.
    pub fn is_zero(&self) -> bool {
        self.rank == 0 && self.is_free()
    }

    /// How many determinantal ideals of a presentation on `n` generators are the whole ring.
    pub(crate) fn unit_ideals(&self, n: usize) -> usize {
        n - self.rank - self.torsion.len()
    }

    /// The determinantal ideals of any presentation by `n` generators and `relations` relations.
    pub(crate) fn ideals(&self, n: usize, relations: usize) -> Vec<R::Element> {
        let mut ideals = vec![self.ring.one(); self.unit_ideals(n)];
        ideals.extend(running_products(&self.ring, &self.torsion));
        ideals.resize(n.min(relations), self.ring.zero());
        ideals
    }

    /// The direct sum, with the ring called `name`.
    pub(crate) fn spell(&self, name: &str) -> String {
        let base = if name.contains('/') && !name.ends_with(']') { format!("({name})") } else { name.into() };
        let power = |summand: &str, count| if count == 1 { summand.into() } else { format!("({summand})^{count}") };
        let mut summands = match self.rank {
            0 => Vec::new(),
            1 => vec![name.to_string()],
            rank => vec![format!("{base}^{rank}")],
        };
        for equal in self.torsion.chunk_by(PartialEq::eq) {
            let d = self.ring.spell(&equal[0]);
            let plain = !is_sum(&d) && d.bytes().all(|byte| byte.is_ascii_digit());
            let quotient = match name.split_once('/') {
                Some((integers, _)) if !self.ring.is_domain() && plain => format!("{integers}/{d}"),
                _ if plain && self.ring.name() == "Z" => format!("{name}/{d}"),
                _ => format!("{base}/({d})"),
            };
            summands.push(power(&quotient, equal.len()));
        }
        if summands.is_empty() { "0".into() } else { summands.join(" ⊕ ") }
    }
}

impl<R: PrincipalRing> fmt::Display for Module<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(&self.ring.name()))
    }
}

/// M_1, M_2, … until the chain stops growing.
pub(super) fn by_spans<R: PrincipalRing>(system: &System<R>) -> Result<Vec<Module<R>>> {
    let (ring, n) = (system.ring(), system.states());
    if ring.is_domain() {
        let mut columns = Columns::new(ring, n);
        return chain(system, &mut |block| Ok(Module::cokernel(ring, n, columns.push(block.clone())?)));
    }
    let mut last = Presentation { generators: Matrix::identity(ring, n), torsion: Vec::new() };
    chain(system, &mut |block| last.divide_by(block))
}

/// The modules that `quotient` gives as it is handed B, AB, ….
fn chain<R: PrincipalRing>(
    system: &System<R>,
    quotient: &mut dyn FnMut(&Matrix<R>) -> Result<Module<R>>,
) -> Result<Vec<Module<R>>> {
    let (mut block, mut modules) = (system.b().clone(), Vec::new());
    loop {
        let module = quotient(&block)?;
        budget::step("modules", system.states() - module.rank, system.states())?;
        // M_i maps onto M_(i+1), so if they are isomorphic then the spans are equal.
        if modules.last() == Some(&module) {
            return Ok(modules);
        }
        modules.push(module);
        if modules.last().is_some_and(Module::is_zero) {
            return Ok(modules);
        }
        block = system.a() * &block;
    }
}

/// A quotient of R^n as a sum of cyclic modules, which loses generators as it shrinks.
struct Presentation<R: PrincipalRing> {
    /// The map from R^n onto the sum, with the torsion first.
    generators: Matrix<R>,
    torsion: Vec<R::Element>,
}

impl<R: PrincipalRing> Presentation<R> {
    /// Passes to the quotient by the columns of `block`.
    fn divide_by(&mut self, block: &Matrix<R>) -> Result<Module<R>> {
        let (ring, count) = (block.ring(), self.generators.rows());
        let order = |i: usize, j: usize| if i == j { self.torsion[j].clone() } else { ring.zero() };
        let relations = Matrix::from_fn(ring, count, self.torsion.len(), order).beside(&(&self.generators * block));
        let smith = diagonalize(&relations, self.generators.clone(), Matrix::zero(ring, relations.columns(), 0))?;
        let module = Module::cokernel(ring, count, smith.diagonal);
        self.generators = smith.u.select_rows(module.unit_ideals(count)..count);
        self.torsion.clone_from(&module.torsion);
        Ok(module)
    }
}
