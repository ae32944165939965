//! Which of a file's named values make up the system.

use super::grid::Grid;
use super::limits;
use super::node::Node;
use super::text::{Spot, quoted};
use crate::error::Result;

/// What a reader found in a file.
#[derive(Debug, Default)]
pub(super) struct Contents {
    pub variables: Vec<Variable>,
    /// Whether a name that means nothing deserves a warning.
    pub warns: bool,
    /// Whether the file is the product's own output, to which no limit on shapes applies.
    pub is_result: bool,
    pub notes: Vec<String>,
    pub json: Option<Node>,
}

/// A named value. One that could not be read is an error only if it is needed.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    /// Empty for a bare matrix.
    pub name: String,
    pub spot: Spot,
    pub value: Result<Value>,
    /// Whether it may be there for another purpose, as a capacitance `C` that A is made from.
    pub is_incidental: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Matrix(Grid),
    Sequence(Vec<Grid>),
    Word(String),
    Other,
}

/// What a key holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Matrix,
    Sequence,
    Word,
}

impl Role {
    pub fn of(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "a" | "b" | "c" | "d" | "f" | "g" | "matrix" => Some(Self::Matrix),
            "markov" => Some(Self::Sequence),
            "ring" | "title" | "time" | "varying" => Some(Self::Word),
            _ => None,
        }
    }
}

impl Variable {
    pub fn new(name: &str, spot: Spot, value: Result<Value>) -> Self {
        Self { name: name.into(), spot, value, is_incidental: false }
    }

    pub fn grid(&self) -> Result<&Grid> {
        match self.value.as_ref().map_err(Clone::clone)? {
            Value::Matrix(grid) => Ok(grid),
            _ => Err(self.spot.error(format!("{} is not a matrix", quoted(&self.name)))),
        }
    }

    pub fn grids(&self) -> &[Grid] {
        match &self.value {
            Ok(Value::Matrix(grid)) => std::slice::from_ref(grid),
            Ok(Value::Sequence(grids)) => grids,
            _ => &[],
        }
    }

    fn shape(&self) -> Option<(usize, usize)> {
        self.grid().ok().map(Grid::shape)
    }
}

/// The variables that were chosen, each under the key that it serves as.
#[derive(Clone, Debug, Default)]
pub(super) struct Keys(pub Vec<(&'static str, Variable)>);

impl Keys {
    pub fn get(&self, key: &str) -> Option<&Variable> {
        self.0.iter().find(|(name, _)| *name == key).map(|(_, variable)| variable)
    }

    /// Chooses among the variables, and warns of those left over.
    pub fn choose(contents: &Contents, warnings: &mut Vec<String>) -> Result<Self> {
        let mut keys = Self::default();
        keys.choose_system(contents);
        for key in ["matrix", "markov", "ring", "title", "time", "varying"] {
            let is_meant = |found: &&Variable| {
                Role::of(key) != Some(Role::Word) || !found.is_incidental || matches!(found.value, Ok(Value::Word(_)))
            };
            keys.add(key, contents.find(key).filter(is_meant));
        }
        keys.add("matrix", contents.only_matrix().filter(|_| keys.get("matrix").is_none()));
        for variable in contents.variables.iter().filter(|_| contents.warns) {
            if !keys.0.iter().any(|(_, chosen)| chosen.name == variable.name) && !variable.is_incidental {
                let cause = if Role::of(&variable.name).is_some() { "unused" } else { "unknown" };
                warnings.push(format!(
                    "{}: the {cause} key {} is ignored",
                    variable.spot.place(),
                    quoted(&variable.name)
                ));
            }
        }
        for grid in keys.0.iter().flat_map(|(_, variable)| variable.grids()).filter(|_| !contents.is_result) {
            grid.spot.blame(limits::check_shape(grid.rows, grid.columns))?;
        }
        Ok(keys)
    }

    fn add(&mut self, key: &'static str, variable: Option<&Variable>) {
        self.0.extend(variable.map(|variable| (key, variable.clone())));
    }

    fn choose_system(&mut self, contents: &Contents) {
        let pairs = [("A", "B"), ("F", "G"), ("A", "b"), ("a", "B"), ("a", "b"), ("F", "B"), ("f", "g")];
        let mut whole = pairs.iter().filter_map(|(a, b)| contents.named(a).zip(contents.named(b)));
        // Scalars that something else is made from are constants, whatever their names.
        let is_constant = |x: &Variable| x.is_incidental && x.shape() == Some((1, 1));
        let pair = whole.clone().find(|(a, b)| !is_constant(a) && !is_constant(b));
        let pair = pair.or_else(|| whole.find(|(a, b)| a.name == "A" && b.name == "B"));
        let lone = |name| contents.named(name).filter(|a| name == "A" || !is_constant(a));
        let a = pair.map(|(a, _)| a).or_else(|| ["A", "F", "a"].into_iter().find_map(lone));
        let b = pair.map(|(_, b)| b).or_else(|| contents.named("B"));
        self.add("A", a);
        self.add("B", b);
        self.add("G", contents.named("G").filter(|_| a.is_none_or(|a| a.name != "F")));
        let states = a.and_then(Variable::shape).map(|(n, _)| n);
        let c = contents.find("C").filter(|c| !c.is_incidental || c.shape().is_some_and(|(_, n)| Some(n) == states));
        let c = c.filter(|c| {
            c.name == "C" || (a.is_some() && c.shape().is_none_or(|shape| shape != (1, 1) || states == Some(1)))
        });
        self.add("C", c);
        let fit = c.and_then(Variable::shape).zip(b.and_then(Variable::shape)).map(|((p, _), (_, m))| (p, m));
        let is_output = |d: &&Variable| {
            let is_doubtful = d.is_incidental || (d.name == "d" && c.is_none_or(|c| c.name == "C"));
            !is_doubtful || (fit.is_some() && d.shape() == fit && !is_constant(d))
        };
        self.add("D", contents.find("D").filter(is_output));
    }
}

impl Contents {
    fn named(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    /// The variable with this name, or failing that with this name in another case.
    fn find(&self, name: &str) -> Option<&Variable> {
        self.named(name).or_else(|| self.variables.iter().find(|variable| variable.name.eq_ignore_ascii_case(name)))
    }

    /// The one variable that may be a matrix, or else the one that is no scalar or mere part.
    fn only_matrix(&self) -> Option<&Variable> {
        let may_be = |x: &&Variable| matches!(x.value, Ok(Value::Matrix(_)) | Err(_));
        let candidates: Vec<_> = self.variables.iter().filter(may_be).collect();
        let larger: Vec<_> = candidates.iter().copied().filter(|x| x.shape().is_some_and(|(m, n)| m * n > 1)).collect();
        let last: Vec<_> = candidates.iter().copied().filter(|x| !x.is_incidental).collect();
        let is_system = self.named("A").or(self.named("F")).and(self.named("B").or(self.named("G"))).is_some();
        [candidates, last, larger].into_iter().find(|found| found.len() == 1 && !is_system).map(|found| found[0])
    }
}
