//! Indices and inputs that fit a request, or the reason that none do.

use crate::feedback::Indices;
use crate::study::dice::Dice;

/// The number of states where nothing in a request implies another.
pub(super) const USUAL_STATES: usize = 4;

/// The counts in a request.
#[derive(Clone, Debug, Default)]
pub(super) struct Wish {
    pub indices: Option<Indices>,
    pub states: Option<usize>,
    pub inputs: Option<usize>,
}

/// The counts of the first module that is not free.
#[derive(Clone, Copy)]
pub(super) struct Weakness {
    pub level: usize,
    /// That of its free part, if it matters.
    pub rank: Option<usize>,
    pub factors: usize,
}

/// The counts of a system.
pub(super) struct Shape {
    pub indices: Indices,
    pub inputs: usize,
    pub unreached: usize,
}

pub(super) fn usual_inputs(states: usize) -> usize {
    match states {
        0..=2 => states.max(1),
        3 | 4 => 2,
        _ => 3,
    }
}

impl Wish {
    /// A shape with `modes` states out of reach, and more only where the indices leave some over.
    pub(super) fn shape(&self, modes: usize, weakness: Option<Weakness>, dice: &mut Dice) -> Result<Shape, String> {
        let Some(indices) = self.indices.clone() else { return self.free_shape(modes, weakness, dice) };
        let (chains, needed) = (indices.len(), indices.total() + modes);
        let (states, inputs) = (self.states.unwrap_or(needed), self.inputs.unwrap_or(chains.max(1)));
        if inputs < chains {
            return Err(format!("each index needs an input of its own, so {indices} needs {chains}, not {inputs}"));
        }
        if states < needed {
            let and_modes = if modes > 0 { " and the uncontrollable modes" } else { "" };
            return Err(format!("the indices {indices}{and_modes} take {needed} states, not {states}"));
        }
        if let Some(Weakness { level, rank, factors }) = weakness {
            let (long, needed) = (indices.longer_than(level - 1), factors + 1);
            if long < needed {
                return Err(format!(
                    "this torsion in M_{level} needs {needed} indices of at least {level}, and {indices} has {long}: \
                     {ONE_MORE}"
                ));
            }
            let forced = states - indices.iter().map(|&k| k.min(level)).sum::<usize>();
            if let Some(rank) = rank.filter(|&rank| rank != forced) {
                return Err(format!(
                    "with the indices {indices} the free part of M_{level} has rank {forced}, not {rank}"
                ));
            }
        }
        Ok(Shape { unreached: states - indices.total(), indices, inputs })
    }

    /// The same, where the indices are ours to choose.
    fn free_shape(&self, modes: usize, weakness: Option<Weakness>, dice: &mut Dice) -> Result<Shape, String> {
        if let Some(states) = self.states.filter(|&states| states < modes) {
            return Err(format!("{modes} uncontrollable modes take {modes} states, not {states}"));
        }
        let (heights, inputs) = match weakness {
            Some(weakness) => self.weak_heights(modes, weakness, dice)?,
            None => {
                let usual = USUAL_STATES.max(modes + 2).max(self.inputs.unwrap_or(0));
                let reached = self.states.unwrap_or(usual) - modes;
                let inputs = self.inputs.unwrap_or(usual_inputs(reached));
                (dice.parts(reached, inputs), inputs)
            }
        };
        Ok(Shape { indices: Indices::new(heights).conjugate(), inputs, unreached: modes })
    }

    /// The columns of a Young diagram that allows the weakness, and the number of inputs.
    fn weak_heights(&self, modes: usize, weakness: Weakness, dice: &mut Dice) -> Result<(Vec<usize>, usize), String> {
        let Weakness { level, rank, factors } = weakness;
        let chains = factors + 1;
        let left_over =
            self.states.map_or(0, |states| states.saturating_sub(level * chains.max(self.inputs.unwrap_or(0))));
        let rank = rank.unwrap_or(left_over.max(modes));
        if rank < modes {
            return Err(format!("the uncontrollable modes give the free part of M_{level} a rank of at least {modes}"));
        }
        if let Some(inputs) = self.inputs.filter(|&inputs| inputs < chains) {
            return Err(format!("this torsion needs {chains} inputs, not {inputs}: {ONE_MORE}"));
        }
        let fewest = level * chains + rank;
        let states = self.states.unwrap_or(fewest + self.inputs.map_or(0, |inputs| inputs - chains));
        if states < fewest {
            return Err(format!("this M_{level} needs at least {fewest} states, not {states}: {ONE_MORE}"));
        }
        let early = states - rank;
        let inputs = self.inputs.unwrap_or(early.div_ceil(level));
        if early > level * inputs {
            let least = states - level * inputs;
            return Err(format!(
                "with {states} states and {inputs} inputs the free part of M_{level} has a rank of at least {least}"
            ));
        }
        let mut heights = Vec::from_iter((0..level).map(|depth| (early + depth) / level));
        heights.extend(dice.parts(rank - modes, early / level));
        Ok((heights, inputs))
    }
}

const ONE_MORE: &str = "each invariant factor weakens one chain, and one more chain must reach what they miss";
