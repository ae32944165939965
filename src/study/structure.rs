//! Systems whose structure can be read off their entries.

use super::counting::characteristic_and_order;
use super::dice::{Dice, symbols};
use crate::error::Result;
use crate::feedback::{Indices, System};
use crate::linalg::Matrix;
use crate::ring::{PrincipalRing, big};

/// Chains of integrators, some with a weak link, beside a block that no input reaches.
#[derive(Clone, Debug)]
pub(super) struct Structure<R: PrincipalRing> {
    pub indices: Indices,
    pub inputs: usize,
    pub autonomous: Matrix<R>,
    /// The first i at which M_i has torsion, if there is any.
    pub level: usize,
    /// Its invariant factors. They are fewer than the indices that are at least `level`.
    pub torsion: Vec<R::Element>,
}

/// What stands between a system and the Brunovsky form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Defect {
    None,
    Torsion,
    Unreached,
}

impl<R: PrincipalRing> Structure<R> {
    /// A structure of this size, with this defect if the ring and the size allow it.
    pub(super) fn random(ring: &R, states: usize, inputs: usize, defect: Defect, dice: &mut Dice) -> Self {
        let unreached = usize::from(defect == Defect::Unreached);
        let autonomous = Matrix::from_fn(ring, unreached, unreached, |_, _| ring.integer(dice.within(3).into()));
        let mut heights = Vec::new();
        let mut torsion = Vec::new();
        if defect == Defect::Torsion && states.min(inputs) >= 2 {
            let candidates = nonunits(ring);
            if !candidates.is_empty() {
                torsion.push(candidates[dice.below(candidates.len())].clone());
                heights = vec![2; 1 + dice.below(states / 2)];
            }
        }
        let level = heights.len();
        heights.extend(dice.parts(states - unreached - 2 * level, inputs));
        Self { indices: Indices::new(heights).conjugate(), inputs, autonomous, level, torsion }
    }

    pub(super) fn states(&self) -> usize {
        self.indices.total() + self.autonomous.rows()
    }

    pub(super) fn is_reachable(&self) -> bool {
        self.autonomous.rows() == 0
    }

    pub(super) fn is_brunovsky(&self) -> bool {
        self.is_reachable() && self.torsion.is_empty()
    }

    /// The system in plain sight. For each torsion factor d, one chain has the link d at depth
    /// `level`, and the far end of the chain before it feeds that state, which keeps it reachable.
    pub(super) fn system(&self) -> Result<System<R>> {
        let ring = self.autonomous.ring();
        let (mut a, mut b) = self.indices.pair(ring, self.inputs);
        let chains = Vec::from_iter(self.indices.chains());
        for (d, j) in self.torsion.iter().zip(1..) {
            let weak = chains[j].end - self.level;
            *(if self.level == 1 { &mut b[(weak, j)] } else { &mut a[(weak, weak + 1)] }) = d.clone();
            a[(weak, chains[j - 1].start)] = ring.one();
        }
        let b = b.above(&Matrix::zero(ring, self.autonomous.rows(), self.inputs));
        System::new(ring.clone(), a.direct_sum(&self.autonomous), b)
    }
}

/// A few small normalised elements that are neither zero nor units.
fn nonunits<R: PrincipalRing>(ring: &R) -> Vec<R::Element> {
    let mut candidates = symbols(ring);
    candidates.extend(symbols(ring).iter().map(|x| ring.add(x, &ring.one())));
    candidates.extend([2, 3, 4, 5, 7].map(|k| ring.integer(k.into())));
    if let Some((characteristic, _)) = characteristic_and_order(ring).filter(|_| !ring.is_domain()) {
        candidates.extend(big::cheap_factors(&characteristic.into()).into_iter().map(|p| ring.integer(p)));
    }
    candidates.iter().filter(|d| !ring.is_zero(d) && !ring.is_unit(d)).map(|d| ring.normalize(d)).collect()
}
