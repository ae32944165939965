//! A file that has been read, before its ring is chosen.

use std::collections::HashSet;

use super::evaluate::Evaluator;
use super::formats::Purpose;
use super::grid::Grid;
use super::keys::{Contents, Keys, Standing, Value, Variable};
use super::node::Node;
use super::term::{self, Operation, Term};
use super::text::{Spot, quoted};
use super::{flags, formats};
use crate::error::{Error, Place, Result};
use crate::feedback::{System, Time};
use crate::linalg::Matrix;
use crate::ring::Ring;

/// Choices in how files are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// Take a binary float at its exact value, and not as the shortest decimal that gives it back.
    pub exact_floats: bool,
}

/// The matrices and settings of an input.
///
/// The keys are `A`, `B`, `C`, `D`, `G`, `matrix`, `markov`, `ring`, `title`, `time` and
/// `varying`. A file's `F` and `G`, or `a` and `b`, are here under `A` and `B`.
#[derive(Clone, Debug)]
pub struct Source {
    origin: String,
    keys: Keys,
    /// The names of all that the file holds, for the message that a key is missing.
    names: Vec<String>,
    warnings: Vec<String>,
    notes: Vec<String>,
    json: Option<Node>,
}

/// The keys that hold entries.
const MATRICES: [&str; 7] = ["A", "B", "C", "D", "G", "matrix", "markov"];

impl Source {
    /// Reads a file in any format, which is told from its content. `origin` names it in messages.
    pub fn from_bytes(origin: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        Self::new(origin, formats::read(origin, bytes, options, Purpose::default())?)
    }

    /// Reads one matrix from each file, given as its key, its origin and its bytes. The shape of A,
    /// if it comes first, helps to tell a table's labels from its entries.
    pub fn from_matrix_files(files: Vec<(String, String, Vec<u8>)>, options: &ReadOptions) -> Result<Self> {
        let (mut all, mut origins, mut states) = (Contents::default(), Vec::new(), None);
        for (key, origin, bytes) in files {
            let (rows, columns) = (states.filter(|_| key == "B"), states.filter(|_| key == "C"));
            let (has_decimal_commas, is_unlabelled) = (all.has_decimal_commas, states.is_some() && !all.has_labels);
            let purpose = Purpose { is_square: key == "A", rows, columns, has_decimal_commas, is_unlabelled };
            let contents = formats::read(&origin, bytes, options, purpose)?;
            all.has_decimal_commas |= contents.has_decimal_commas;
            all.has_labels |= contents.has_labels;
            let remarks = contents.warnings.clone();
            let source = Self::new(&origin, contents)?;
            let variable = source.keys.get(&key).or(source.keys.get("matrix")).ok_or_else(|| source.missing(&key))?;
            states = states.or(variable.grid().ok().filter(|_| key == "A").map(|a| a.rows));
            all.variables.push(Variable { name: key, standing: Standing::Used, ..variable.clone() });
            let is_new =
                |(key, _): &&(&str, _)| !MATRICES.contains(key) && !all.variables.iter().any(|x| x.name == *key);
            let settings: Vec<_> = source.keys.0.iter().filter(is_new).map(|(_, setting)| setting.clone()).collect();
            all.variables.extend(settings);
            let notes: Vec<_> = source.notes.into_iter().filter(|note| !all.notes.contains(note)).collect();
            all.notes.extend(notes);
            all.warnings.extend(remarks);
            origins.push(origin);
        }
        Self::new(&origins.join(", "), all)
    }

    fn new(origin: &str, mut contents: Contents) -> Result<Self> {
        contents.open_structure()?;
        contents.adopt_family();
        let mut warnings = std::mem::take(&mut contents.warnings);
        let keys = Keys::choose(&contents, &mut warnings)?;
        let names = contents.variables.into_iter().map(|variable| variable.name).collect();
        let mut source =
            Self { origin: origin.into(), keys, names, warnings, notes: contents.notes, json: contents.json };
        for (key, setting) in source.keys.0.iter().filter(|(key, _)| !MATRICES.contains(key)) {
            match setting.value.as_ref().map_err(Clone::clone)? {
                Value::Word(word) if *key == "time" && source.time().is_none() => {
                    return Err(setting
                        .spot
                        .error(format!("time is continuous or discrete, and not {}", quoted(word))));
                }
                Value::Word(_) => {}
                _ => return Err(setting.spot.error(format!("`{key}` must be text"))),
            }
        }
        let (a, b) = (source.grid("A").ok(), source.grid("B").ok());
        if source.json.is_none() && a.zip(b).is_some_and(|(a, b)| b.is_flat && a.rows > 1 && b.len() == a.rows) {
            source.notes.push("B was written as one row, and is read as a column.".into());
        }
        Ok(source)
    }

    /// The name of the file, or those of the files.
    pub fn origin(&self) -> &str {
        &self.origin
    }

    fn word(&self, key: &str) -> Option<(&str, &Spot)> {
        match self.keys.get(key)? {
            Variable { value: Ok(Value::Word(word)), spot, .. } => Some((word.trim(), spot)),
            _ => None,
        }
    }

    /// The title, if there is one.
    pub fn title(&self) -> Option<&str> {
        self.word("title").map(|(title, _)| title)
    }

    /// The ring as the file names it.
    pub fn ring_name(&self) -> Option<(&str, Place)> {
        self.word("ring").map(|(name, spot)| (name, spot.place()))
    }

    /// The kind of time, if the file states it.
    pub fn time(&self) -> Option<Time> {
        match self.word("time")?.0.to_ascii_lowercase().as_str() {
            "continuous" => Some(Time::Continuous),
            "discrete" => Some(Time::Discrete),
            _ => None,
        }
    }

    /// The name of the time variable, if the file states one.
    pub fn varying(&self) -> Option<(&str, Place)> {
        self.word("varying").map(|(name, spot)| (name, spot.place()))
    }

    /// Whether there is something under `key`.
    pub fn has(&self, key: &str) -> bool {
        self.keys.get(key).is_some()
    }

    /// Where the value under `key` starts, or else the file as a whole.
    pub fn place(&self, key: &str) -> Place {
        self.keys.get(key).map_or_else(|| Spot::binary(&self.origin).place(), |variable| variable.spot.place())
    }

    fn grids<'a>(&'a self, keys: &[&str]) -> impl Iterator<Item = &'a Grid> + use<'a> {
        let variables: Vec<_> = keys.iter().filter_map(|key| self.keys.get(key)).collect();
        variables.into_iter().flat_map(Variable::grids)
    }

    /// The symbols of all the matrices, in alphabetical order but with `a2` before `a10`.
    pub fn symbols(&self) -> Vec<String> {
        self.symbols_of(&MATRICES)
    }

    /// The symbols of the matrices under these keys, in the same order.
    pub fn symbols_of(&self, keys: &[&str]) -> Vec<String> {
        term::symbols(self.grids(keys).flat_map(Grid::terms))
    }

    /// Whether every entry is an integer.
    pub fn all_integers(&self) -> bool {
        self.grids(&MATRICES).all(Grid::all_integers)
    }

    /// The first key whose matrix has a complex number, such as `2-3i`.
    pub(crate) fn complex_key(&self) -> Option<&'static str> {
        MATRICES.into_iter().find(|key| {
            let (mut seen, mut found) = (HashSet::new(), false);
            let terms = self.grids(&[key]).flat_map(Grid::terms);
            terms.for_each(|term| term.visit(&mut seen, &mut |formula| found |= formula.is_imaginary));
            found
        })
    }

    /// Why a matrix could not be read, if one could not. Its symbols are then unknown.
    pub(crate) fn fault(&self) -> Option<Error> {
        MATRICES.iter().find_map(|key| self.keys.get(key)?.value.as_ref().err().cloned())
    }

    /// What was ignored, for standard error.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Sentences for the report, on how the file was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The whole of a JSON file.
    pub fn json(&self) -> Option<&Node> {
        self.json.as_ref()
    }

    /// Gives symbols the values in a list such as `K=1,M2=1/2`, all at once.
    pub fn substitute(&mut self, list: &str) -> Result<()> {
        self.substitute_among(list, &self.symbols())
    }

    /// The same, where the list may name any of `symbols`, which this input need not have.
    pub fn substitute_among(&mut self, list: &str, symbols: &[String]) -> Result<()> {
        let values = flags::assignments(list, symbols)?;
        for (_, variable) in &mut self.keys.0 {
            let grids = match &mut variable.value {
                Ok(Value::Matrix(grid)) => std::slice::from_mut(grid),
                Ok(Value::Sequence(grids)) => grids,
                _ => continue,
            };
            for grid in grids {
                *grid = grid.substituted(&values)?;
            }
        }
        Ok(())
    }

    fn missing(&self, key: &str) -> Error {
        // All that the file holds may be one thing that could not be read.
        if let Some(Variable { value: Err(error), .. }) = self.keys.get("matrix") {
            return error.clone();
        }
        let names: Vec<_> = self.names.iter().filter(|name| !name.is_empty()).take(12).map(|x| quoted(x)).collect();
        let hint = match names.is_empty() {
            true if self.has("matrix") => "it holds one matrix: name it, or give a file for each with -A and -B".into(),
            true => "write a matrix as in A = [0 1; 2 3]".into(),
            false => format!("it has {}", names.join(", ")),
        };
        Error::input(format!("the input has no `{key}`")).with_hint(hint).at(self.place(key))
    }

    fn grid(&self, key: &str) -> Result<&Grid> {
        self.keys.get(key).ok_or_else(|| self.missing(key))?.grid()
    }

    /// The matrix under `key`, shaped to fit A if it is B or C.
    fn fitted(&self, key: &str) -> Result<Grid> {
        let grid = self.grid(key)?;
        let Some(n) = self.grid("A").ok().map(|a| a.rows) else { return Ok(grid.clone()) };
        Ok(match key {
            "B" if n == 0 && grid.rows == 0 => grid.reshaped(0, self.grid("D").map_or(grid.columns, |d| d.columns)),
            "B" if grid.rows == 0 => grid.reshaped(n, 0),
            "B" if grid.is_flat && n != 1 => grid.reshaped(grid.len(), 1),
            "C" if grid.rows == 0 => grid.reshaped(0, n),
            "C" if grid.is_flat && n == 1 => grid.reshaped(grid.len(), 1),
            _ => grid.clone(),
        })
    }

    /// D, unless it is absent, empty, or the scalar 0 that stands for a zero matrix of any shape.
    fn feedthrough(&self, outputs: usize) -> Result<Option<Grid>> {
        let Some(d) = self.keys.get("D").map(Variable::grid).transpose()? else { return Ok(None) };
        Ok(match d.len() {
            0 => None,
            1 if d.get(0, 0).0.is_zero() => None,
            length if d.is_flat && length == outputs => Some(d.reshaped(length, 1)),
            _ => Some(d.clone()),
        })
    }

    /// The matrix under `key`. A file's only matrix serves as `matrix`.
    pub fn matrix<R: Ring>(&self, key: &str, ring: &R) -> Result<Matrix<R>> {
        Evaluator::new(ring).matrix(&self.fitted(key)?)
    }

    /// A and B, with C, D and the kind of time where the file has them.
    pub fn system<R: Ring>(&self, ring: &R) -> Result<System<R>> {
        self.system_with(ring, true)
    }

    /// The same, but a missing B means that there are no inputs.
    pub fn system_with_optional_inputs<R: Ring>(&self, ring: &R) -> Result<System<R>> {
        self.system_with(ring, self.has("B"))
    }

    fn system_with<R: Ring>(&self, ring: &R, has_inputs: bool) -> Result<System<R>> {
        let at = |key: &'static str| move |error: Error| error.at(self.place(key));
        let a = self.matrix("A", ring)?;
        let b = if has_inputs { self.matrix("B", ring)? } else { Matrix::zero(ring, a.rows(), 0) };
        let misfit = if a.rows() == a.columns() { "B" } else { "A" };
        let mut system = System::new(ring.clone(), a, b).map_err(at(misfit))?;
        if self.has("C") {
            system = system.with_output(self.matrix("C", ring)?).map_err(at("C"))?;
        }
        if let Some(d) = self.feedthrough(system.c().map_or(0, Matrix::rows))?.filter(|_| has_inputs) {
            system = system.with_feedthrough(Evaluator::new(ring).matrix(&d)?).map_err(at("D"))?;
        }
        Ok(system.with_time(self.time().unwrap_or_default()))
    }

    /// The matrices under `markov`, all of one shape. A list of scalars is a list of 1×1 matrices.
    pub fn markov<R: Ring>(&self, ring: &R) -> Result<Vec<Matrix<R>>> {
        let grids = self.sequence()?;
        let mut evaluator = Evaluator::new(ring);
        grids.iter().map(|grid| evaluator.matrix(grid)).collect()
    }

    fn sequence(&self) -> Result<Vec<Grid>> {
        let variable = self.keys.get("markov").ok_or_else(|| self.missing("markov"))?;
        let grids = match variable.value.as_ref().map_err(Clone::clone)? {
            Value::Sequence(grids) => grids.clone(),
            Value::Matrix(list) if list.rows.min(list.columns) <= 1 => {
                let row = list.reshaped(1, list.len());
                let scalar = |k| Grid::tabulate(row.spot.clone(), (1, 1), &mut |_, _| Ok(row.get(0, k)));
                (0..row.len()).map(scalar).collect::<Result<_>>()?
            }
            _ => return Err(variable.spot.error("`markov` must be a list of matrices, or of scalars")),
        };
        match grids.iter().find(|grid| grid.shape() != grids[0].shape()) {
            Some(odd) => {
                let ((p, m), (rows, columns)) = (grids[0].shape(), odd.shape());
                Err(odd.spot.error(format!("the first Markov parameter is {p}×{m}, and this one is {rows}×{columns}")))
            }
            None => Ok(grids),
        }
    }

    /// Each expression with a symbol that an entry under these keys divides by, as it was typed:
    /// for `(a^2 - 1)/(a - 1)`, `a - 1`. One may occur twice, and may itself be a fraction.
    pub fn divisors<R: Ring>(&self, keys: &[&str], ring: &R) -> Result<Vec<R::Element>> {
        let mut evaluator = Evaluator::new(ring);
        self.divisor_terms(keys).into_iter().map(|(term, spot)| spot.blame(evaluator.element(term))).collect()
    }

    fn divisor_terms(&self, keys: &[&str]) -> Vec<(&Term, &Spot)> {
        let (mut seen, mut divisors) = (HashSet::new(), Vec::new());
        for grid in self.grids(keys) {
            for term in grid.terms() {
                term.visit(&mut seen, &mut |formula| {
                    if let (Operation::Quotient, [_, divisor @ Term::Symbolic(_)]) =
                        (&formula.operation, &formula.operands[..])
                    {
                        divisors.push((divisor, &grid.spot));
                    }
                });
            }
        }
        divisors
    }
}
