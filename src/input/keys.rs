//! Which of a file's named values make up the system.

use std::collections::HashSet;

use super::grid::Grid;
use super::limits;
use super::node::Node;
use super::text::{Spot, quoted};
use crate::error::Result;

/// The most warnings that one file draws.
pub(super) const WARNINGS: usize = 20;

/// What a reader found in a file.
#[derive(Debug, Default)]
pub(super) struct Contents {
    pub variables: Vec<Variable>,
    /// Whether a name that means nothing deserves a warning.
    pub warns: bool,
    /// Whether the file is the product's own output, to which no limit on shapes applies.
    pub is_result: bool,
    /// Whether the file is a table with decimal commas, or with the semicolons that go with them.
    pub has_decimal_commas: bool,
    /// Whether it is a table with a title, a header or row labels.
    pub has_labels: bool,
    pub warnings: Vec<String>,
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
    pub standing: Standing,
}

/// What a variable is there for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Standing {
    /// For its own sake: nothing else in the file mentions it.
    Stated,
    /// Something else uses it, such as `ss(A, B, C, D)`.
    Used,
    /// The system is made from it, as from a capacitance `C`.
    Ingredient,
    /// It comes after the system, as `C = ctrb(A, B)` does.
    Derived,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Matrix(Grid),
    Sequence(Vec<Grid>),
    Word(String),
    Other,
}

impl Value {
    /// A matrix if there is one page, and else a sequence.
    pub fn of_pages(mut pages: Vec<Grid>) -> Self {
        if pages.len() == 1 { Self::Matrix(pages.remove(0)) } else { Self::Sequence(pages) }
    }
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
        Self { name: name.into(), spot, value, standing: Standing::Stated }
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

    /// Whether it is a scalar that something else is made from, whatever its name.
    fn is_constant(&self) -> bool {
        self.standing == Standing::Ingredient && self.shape() == Some((1, 1))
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
            // A simulation's vector `time` is no setting.
            let is_meant = |found: &&Variable| {
                Role::of(key) != Some(Role::Word)
                    || contents.json.is_some()
                    || matches!(found.value, Ok(Value::Word(_)))
            };
            keys.add(key, contents.find(key).filter(is_meant));
        }
        keys.add("matrix", contents.only_matrix()?.filter(|_| keys.get("matrix").is_none()));
        let left = contents.variables.iter().filter(|x| !keys.0.iter().any(|(_, chosen)| chosen.name == x.name));
        let remarks = left.filter_map(|variable| Some((variable, keys.remark(variable, contents.warns)?)));
        warnings
            .extend(remarks.take(WARNINGS).map(|(variable, remark)| format!("{}: {remark}", variable.spot.place())));
        for grid in keys.0.iter().flat_map(|(_, variable)| variable.grids()).filter(|_| !contents.is_result) {
            grid.spot.blame(limits::check_shape(grid.rows, grid.columns))?;
        }
        Ok(keys)
    }

    /// What to say of a variable that was not chosen.
    fn remark(&self, variable: &Variable, warns: bool) -> Option<String> {
        let (name, square) = (variable.name.as_str(), self.get("A").and_then(Variable::shape));
        match (variable.standing, name) {
            (Standing::Ingredient, _) => None,
            (Standing::Stated, _) if warns => {
                let cause = if Role::of(name).is_some() { "unused" } else { "unknown" };
                Some(format!("the {cause} key {} is ignored", quoted(name)))
            }
            (_, "E") if square.is_some() && variable.shape() == square => {
                Some("`E` is ignored: the system is read as x' = Ax + Bu, and not as E x' = Ax + Bu".into())
            }
            (_, "C" | "D") if name == "C" || self.get("C").is_some() => {
                Some(format!("`{name}` is not taken as a matrix of the system"))
            }
            _ => None,
        }
    }

    fn add(&mut self, key: &'static str, variable: Option<&Variable>) {
        self.0.extend(variable.map(|variable| (key, variable.clone())));
    }

    fn choose_system(&mut self, contents: &Contents) {
        let pairs = [("A", "B"), ("F", "G"), ("A", "b"), ("a", "B"), ("a", "b"), ("F", "B"), ("f", "g")];
        let mut whole = pairs.iter().filter_map(|(a, b)| contents.named(a).zip(contents.named(b)));
        let pair = whole.clone().find(|(a, b)| !a.is_constant() && !b.is_constant());
        let pair = pair.or_else(|| whole.find(|(a, b)| a.name == "A" && b.name == "B"));
        let lone = |name| contents.named(name).filter(|a| name == "A" || !a.is_constant());
        let a = pair.map(|(a, _)| a).or_else(|| ["A", "F", "a"].into_iter().find_map(lone));
        let b = pair.map(|(_, b)| b).or_else(|| contents.named("B"));
        self.add("A", a);
        self.add("B", b);
        self.add("G", contents.named("G").filter(|_| a.is_none_or(|a| a.name != "F")));

        // C and D may be there for another purpose, and then count only where they fit.
        let is_sure = |x: &Variable| {
            let is_in_style = x.name.starts_with(char::is_uppercase) || a.is_some_and(|a| a.name == "a");
            is_in_style && matches!(x.standing, Standing::Stated | Standing::Used)
        };
        let states = a.and_then(Variable::shape).map(|(n, _)| n);
        let fits = |c: &Variable| c.shape().is_some_and(|(_, n)| Some(n) == states) && !c.is_constant();
        let c = contents.find("C").filter(|c| fits(c) || (is_sure(c) && (c.name == "C" || c.shape() != Some((1, 1)))));
        self.add("C", c);
        let fit = c.and_then(Variable::shape).zip(b.and_then(Variable::shape)).map(|((p, _), (_, m))| (p, m));
        let is_paired = |d: &Variable| d.name == "D" || c.is_some_and(|c| c.name == "c");
        let fits = |d: &Variable| fit.is_some() && d.shape() == fit && !d.is_constant();
        self.add("D", contents.find("D").filter(|d| is_paired(d) && (fits(d) || is_sure(d))));
    }
}

impl Contents {
    /// One matrix with no name.
    pub fn bare(grid: Grid) -> Self {
        Self { variables: vec![Variable::new("", grid.spot.clone(), Ok(Value::Matrix(grid)))], ..Self::default() }
    }

    fn named(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    /// The variable with this name, or failing that with this name in another case.
    fn find(&self, name: &str) -> Option<&Variable> {
        self.named(name).or_else(|| self.variables.iter().find(|variable| variable.name.eq_ignore_ascii_case(name)))
    }

    /// Whether something has a name under which a system or a matrix is sought.
    fn has_key(&self) -> bool {
        let is_plain = |name| self.named(name).is_some_and(|x| x.standing != Standing::Ingredient);
        self.named("A").is_some() || ["F", "a", "matrix", "markov"].into_iter().any(is_plain)
    }

    /// Where there is no A, and just one pair such as `Ac` and `Bc`, takes that with its `Cc` and `Dc`.
    pub fn adopt_family(&mut self) {
        let names = HashSet::<&str>::from_iter(self.variables.iter().map(|x| x.name.as_str()));
        let is_matrix = |x: &&Variable| x.shape() != Some((1, 1));
        let suffixes = self.variables.iter().filter(is_matrix).filter_map(|x| x.name.strip_prefix('A'));
        let suffixes = Vec::from_iter(suffixes.filter(|suffix| names.contains(format!("B{suffix}").as_str())));
        let ([suffix], false) = (&suffixes[..], self.has_key() || self.json.is_some()) else { return };
        let suffix = suffix.to_string();
        self.variables.retain(|x| !matches!(x.name.as_str(), "B" | "C" | "D"));
        for variable in &mut self.variables {
            if let Some(key @ ("A" | "B" | "C" | "D")) = variable.name.strip_suffix(&suffix) {
                (variable.name, variable.standing) = (key.into(), Standing::Derived);
            }
        }
        self.notes.push(format!("The matrices A{suffix} and B{suffix} were read as A and B."));
    }

    /// Where the only A is a field such as `sys.A`, puts the fields of that structure first, under their own names.
    pub fn open_structure(&mut self) -> Result<()> {
        if self.has_key() {
            return Ok(());
        }
        let holder =
            |x: &Variable| Some(x.name.strip_suffix(['A', 'a'])?.to_owned()).filter(|rest| rest.ends_with('.'));
        let mut holders =
            self.variables.iter().filter_map(|x| Some((holder(x)?, x)).filter(|_| x.shape() != Some((1, 1))));
        let Some((prefix, first)) = holders.next() else { return Ok(()) };
        if let Some((_, second)) = holders.next() {
            let (a, b) = (quoted(&first.name), quoted(&second.name));
            return Err(second.spot.error(format!("either {a} or {b} could be A")).with_hint("keep one system a file"));
        }
        let own = |x: &Variable| {
            Some(Variable { name: x.name.strip_prefix(&prefix)?.into(), standing: Standing::Used, ..x.clone() })
        };
        let fields = Vec::from_iter(self.variables.iter().filter_map(own));
        self.variables.retain(|x| Role::of(&x.name) == Some(Role::Word));
        self.variables.splice(..0, fields);
        Ok(())
    }

    /// The one variable that may be a matrix, or else the one that is no scalar or mere part.
    fn only_matrix(&self) -> Result<Option<&Variable>> {
        if let Some(second) = self.variables.iter().filter(|x| x.name.is_empty()).nth(1) {
            return Err(second.spot.error("this is a second matrix with no name").with_hint("write A = … and B = …"));
        }
        let may_be = |x: &&Variable| matches!(x.value, Ok(Value::Matrix(_)) | Err(_));
        let candidates: Vec<_> = self.variables.iter().filter(may_be).collect();
        let larger: Vec<_> = candidates.iter().copied().filter(|x| x.shape() != Some((1, 1))).collect();
        let last: Vec<_> = candidates.iter().copied().filter(|x| x.standing != Standing::Ingredient).collect();
        let bare = Vec::from_iter(self.named(""));
        let is_system = self.named("A").or(self.named("F")).and(self.named("B").or(self.named("G"))).is_some();
        Ok([bare, candidates, last, larger]
            .into_iter()
            .find(|found| found.len() == 1 && !is_system)
            .map(|found| found[0]))
    }
}
