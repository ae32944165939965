//! The steps that find the modules M_i, and the two ways in which a proof can end there.

use super::Writer;
use crate::report::phrases::enumeration;
use crate::report::study::{pair, spelled};
use crate::report::{Cells, Formula};
use crate::ring::spelling::is_sum;

pub(super) struct SpelledMinor {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub value: String,
    pub coefficient: String,
}

impl SpelledMinor {
    /// `rows 1, 2 and columns 1, 3`.
    fn place(&self) -> String {
        let list = |places: &[usize]| Vec::from_iter(places.iter().map(|place| (place + 1).to_string())).join(", ");
        let plural = if self.rows.len() > 1 { "s" } else { "" };
        format!("row{plural} {} and column{plural} {}", list(&self.rows), list(&self.columns))
    }

    /// Its term of a Bézout combination, such as `(-1)·5`.
    fn term(&self) -> String {
        let factor = |x: &str| if is_sum(x) || x.contains(['-', '/', '*']) { format!("({x})") } else { x.into() };
        format!("{}·{}", factor(&self.coefficient), factor(&self.value))
    }
}

impl Writer {
    pub(super) fn krylov(&mut self, i: usize, matrix: &dyn Cells) {
        let blocks = Vec::from_iter((0..i).map(|exponent| self.power(exponent, self.first_block()))).join(" ");
        self.document.heading(format!("The module $M_{i}$"));
        if i == 1 {
            self.document.say("The first columns are those of the inputs:");
            self.matrix(&format!("G_1 = {blocks}"), matrix);
        } else {
            self.document.say(format!("Append the columns of ${}$:", self.power(i - 1, self.first_block())));
            self.matrix(&format!("G_{i} = [{blocks}]"), matrix);
        }
        self.krylov = (i, spelled(matrix));
    }

    pub(super) fn ideal(&mut self, order: usize, generator: &str, minors: &[SpelledMinor]) {
        let (i, krylov) = &self.krylov;
        let ideal = format!("U_{order}(G_{i})");
        let consequence =
            if generator == "1" { format!("${ideal} = R$") } else { format!("${generator} ∈ {ideal}$") };
        let sum = Vec::from_iter(minors.iter().map(SpelledMinor::term)).join(" + ");
        let determinant = |minor: &SpelledMinor, formula: Formula<'static>, lead: &str| {
            let row = |&row: &usize| Vec::from_iter(minor.columns.iter().map(|&j| krylov[row][j].clone()));
            let entries = Vec::from_iter(minor.rows.iter().map(row));
            formula.math(format!("{lead}det")).matrix(entries).math(format!("= {}", minor.value))
        };
        match minors {
            [minor] if order == 1 => self.document.say(format!("The entry in {} is ${}$.", minor.place(), minor.value)),
            [minor] => {
                self.document.go_on(format!("The minor on {} is", minor.place()));
                self.document.formula(determinant(minor, Formula::new(), ""));
            }
            _ if order == 1 => {
                let entries = minors.iter().map(|minor| format!("${}$ ({})", minor.value, minor.place()));
                self.document.say(format!("Among the entries are {}.", enumeration(&Vec::from_iter(entries))));
            }
            _ => {
                for two in minors.chunks(2) {
                    let places = Vec::from_iter(two.iter().map(SpelledMinor::place)).join(", and on ");
                    let (noun, verb) = if two.len() == 1 { ("minor", "is") } else { ("minors", "are") };
                    self.document
                        .go_on(format!("The {noun} on {places}{} {verb}", if two.len() == 1 { "" } else { "," }));
                    let formula = |formula, (minor, lead)| determinant(minor, formula, lead);
                    self.document.formula(two.iter().zip(["", ", "]).fold(Formula::new(), formula));
                }
            }
        }
        match minors {
            [minor] if minor.coefficient == "1" => self.document.go_on(format!("So {consequence}.")),
            [_] if self.is_field => self.document.go_on(format!("That is not zero, so {consequence}.")),
            [minor] if minor.coefficient == "-1" && generator == "1" => {
                self.document.go_on(format!("That is a unit, so {consequence}."));
            }
            [minor] if minor.coefficient == "-1" => self.document.go_on(format!("So {consequence}.")),
            _ if sum.len() < 60 => self.document.go_on(format!("Since ${sum} = {generator}$, we have {consequence}.")),
            _ => {
                self.document.go_on(format!("We have {consequence}, since"));
                self.document.formula(Formula::new().math(format!("{sum} = {generator}")));
            }
        }
    }

    pub(super) fn factorization(&mut self, left: &dyn Cells, right: &dyn Cells) {
        let (i, rank) = (self.krylov.0, left.shape().1);
        let order = rank + 1;
        let span = if rank == 1 { "multiples of one column".into() } else { format!("combinations of {rank} columns") };
        self.document.go_on(format!("All the columns are {span}, so $U_{order}(G_{i}) = 0$:"));
        self.document.formula(Formula::new().math(format!("G_{i} =")).matrix(spelled(left)).matrix(spelled(right)));
    }

    /// `operations` are S and its determinant, unless S is the identity.
    pub(super) fn presentation(
        &mut self,
        operations: Option<(&dyn Cells, String)>,
        reduced: &dyn Cells,
        v: &dyn Cells,
    ) {
        let name = format!("{}G_{}", if operations.is_some() { "S" } else { "" }, self.krylov.0);
        if let Some((s, determinant)) = operations {
            self.document.say(format!(
                "Invertible row operations change neither the module nor the ideals. Take $S$, with \
                 $det S = {determinant}$:"
            ));
            self.document.formula(pair(["S", &name], spelled(s), spelled(reduced)));
        }
        self.document.say(format!("Combinations $V$ of the columns of ${name}$ give a diagonal matrix:"));
        self.combinations = (spelled(v), name);
    }

    pub(super) fn module(&mut self, module: String, free_rank: usize, torsion: &[String]) {
        let (i, (n, width)) = (self.krylov.0, self.krylov.1.shape());
        let rank = n - free_rank;
        let has_rank = if self.is_field { format!("$G_{i}$ has rank {rank}, and ") } else { String::new() };
        if let Some(generator) = torsion.first() {
            let units = rank - torsion.len();
            let factors = [&vec!["1".into(); units], torsion].concat();
            let entry = |row, j: usize| if row == j { factors[j].clone() } else { "0".into() };
            let diagonal = Vec::from_iter((0..n).map(|row| Vec::from_iter((0..rank).map(|j| entry(row, j)))));
            let (v, name) = std::mem::take(&mut self.combinations);
            self.document.formula(pair(["V", &format!("{name} V")], v, diagonal));
            let ideal = format!("U_{}(G_{i}) = ({generator})", units + 1);
            let rest = if free_rank > 0 { " (or is zero, where there is none)" } else { "" };
            self.document.say(format!(
                "Each row of ${name}$ is a multiple of the diagonal entry in that row{rest}, so the two matrices have the same \
                 span. Hence ${ideal}$ and $M_{i} = {module}$, which is not free."
            ));
            self.obstruction.get_or_insert((i, ideal));
        } else if free_rank == 0 {
            self.document.go_on(format!("Hence {has_rank}$M_{i} = 0$: the system is reachable."));
        } else {
            let reason = match rank {
                0 => "All entries are zero, so",
                _ if rank == width => "There is no larger minor, so",
                _ => "Hence",
            };
            self.document.go_on(format!("{reason} {has_rank}$M_{i} = {module}$ is free of rank {free_rank}."));
        }
        self.modules.push(module);
        self.ranks.push(rank);
    }

    pub(super) fn stall(&mut self, next: &dyn Cells, combination: &dyn Cells) {
        let (i, block) = (self.krylov.0, self.power(self.krylov.0, self.first_block()));
        self.document.heading("Conclusion");
        self.document.say("The next columns are combinations of those that we have:");
        let formula = Formula::new().math(format!("{block} =")).matrix(spelled(next));
        self.document.formula(formula.math(format!("= G_{i}")).matrix(spelled(combination)));
        self.document.say(format!(
            "So $N_{} = N_{i}$, and no later column is new either. Every later module is $M_{i} = {}$, which is not \
             zero. The system is not reachable. $■$",
            i + 1,
            self.modules[i - 1],
        ));
    }

    pub(super) fn not_brunovsky(&mut self) {
        let Some((i, ideal)) = &self.obstruction else { return };
        self.document.heading("Conclusion");
        self.document.say(format!(
            "The ideal ${ideal}$ is neither $0$ nor $R$, so $M_{i} = {}$ is not free. A system that is feedback \
             equivalent to a Brunovsky pair has free modules only, so this one is reachable but not Brunovsky. $■$",
            self.modules[i - 1],
        ));
    }
}
