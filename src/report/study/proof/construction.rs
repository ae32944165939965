//! The steps that build the Brunovsky basis and the transform.

use super::Writer;
use crate::feedback::Time;
use crate::report::phrases::enumeration;
use crate::report::study::{pair, spelled};
use crate::report::{Cells, Formula};
use crate::ring::spelling::linear_combination;

const HAT: &str = "ĝ";
const TILDE: &str = "g̃";

/// A term of a sum: its coefficient, and the vector that it multiplies.
type Term = (String, String);

impl Writer {
    /// `A^r ĝ_l`, for l from 0.
    fn vector(&self, letter: &str, (l, r): (usize, usize)) -> String {
        self.power(r, &format!("{letter}_{}", l + 1))
    }

    /// The chain and the exponent of each vector of a basis of chains.
    fn places(&self) -> Vec<(usize, usize)> {
        self.indices.iter().enumerate().flat_map(|(l, &k)| (0..k).map(move |r| (l, r))).collect()
    }

    /// The place of the vector that would follow each chain.
    fn next_places(&self) -> Vec<(usize, usize)> {
        self.indices.iter().copied().enumerate().collect()
    }

    fn columns(&self, letter: &str, places: Vec<(usize, usize)>) -> String {
        match &Vec::from_iter(places.into_iter().map(|place| self.vector(letter, place)))[..] {
            [only] => only.clone(),
            all => format!("[{}]", all.join(", ")),
        }
    }

    /// `A^k g_j = …` for each j, highest powers first.
    fn expand(&mut self, letter: &str, coefficients: &dyn Cells) {
        let mut places = Vec::from_iter(self.places().into_iter().enumerate());
        places.sort_by_key(|&(_, (l, r))| (std::cmp::Reverse(r), l));
        let term = |c: String, (l, r): (usize, usize)| {
            if r == 0 || self.varying.is_none() || !c.contains(char::is_alphabetic) {
                return (c, self.vector(letter, (l, r)));
            }
            ("1".into(), self.power(r, &format!("({})", linear_combination([(c, self.vector(letter, (l, 0)))]))))
        };
        let equation = |(j, k)| {
            let terms = places.iter().map(|&(at, place)| term(coefficients.spell(at, j), place));
            (self.vector(letter, (j, k)), linear_combination(terms))
        };
        self.document.equations(Vec::from_iter(self.next_places().into_iter().map(equation)));
    }

    /// Minus the terms with exponent r of the latest expansion of power j, without the operator.
    fn negated_layer(&self, letter: &str, j: usize, r: usize) -> Vec<Term> {
        let layer = self.places().into_iter().zip(&self.negated).filter(|((_, exponent), _)| *exponent == r);
        layer.map(|((l, _), row)| (row[j].clone(), self.vector(letter, (l, 0)))).collect()
    }

    fn needs_correction(&self) -> bool {
        self.next_places().into_iter().any(|(j, k)| self.negated_layer(HAT, j, k).iter().any(|(c, _)| c != "0"))
    }

    pub(super) fn generators(&mut self, lambda: &dyn Cells, chains: &dyn Cells, determinant: &str) {
        let counts = |counts: &[usize]| enumeration(&Vec::from_iter(counts.iter().map(usize::to_string)));
        let growth = match &self.ranks[..] {
            [rank] => format!("$N_1$ has the full rank {rank}"),
            ranks => format!(
                "the $N_i$ have the ranks {}. From $N_0 = 0$ these grow by {}, and the growth at step $i$ counts the \
                 indices that are at least $i$",
                counts(ranks),
                counts(&self.indices.conjugate()),
            ),
        };
        let (indices, block) = (&self.indices, self.first_block());
        self.document.heading(format!("The generators ${HAT}$"));
        self.document.say(format!(
            "Every module is free, and {growth}. The indices are therefore ${indices}$. For each index $k$, longest \
             first, take a combination ${HAT}$ of the columns $b_j$ of ${block}$ such that ${}$ extends a basis of \
             $N_k/N_(k-1)$:",
            self.power(1, &format!("^(k-1){HAT}")),
        ));
        let (inputs, count) = lambda.shape();
        let combination = |j| linear_combination((0..inputs).map(|l| (lambda.spell(l, j), format!("b_{}", l + 1))));
        self.document.equations(Vec::from_iter((0..count).map(|j| (self.vector(HAT, (j, 0)), combination(j)))));
        self.document.say(format!("Their chains are a basis, since the determinant ${determinant}$ is a unit:"));
        self.matrix(&self.columns(HAT, self.places()), chains);
    }

    pub(super) fn expansions(&mut self, powers: &dyn Cells, alpha: &dyn Cells, negated: &dyn Cells) {
        self.negated = spelled(negated);
        self.document.heading(format!("The corrected generators ${TILDE}$"));
        self.document.say("Take each chain one step further,");
        self.matrix(&self.columns(HAT, self.next_places()), powers);
        self.document.say("and write those vectors in the basis:");
        self.expand(HAT, alpha);
    }

    pub(super) fn correction(&mut self, chains: &dyn Cells) {
        self.is_corrected = self.needs_correction();
        if !self.is_corrected {
            self.document.say(format!(
                "Only lower powers stand on the right, so no correction is needed: ${TILDE}_j = {HAT}_j$."
            ));
            return;
        }
        self.document.say("Move to the left each term whose power is that of the left side. This defines");
        let equation = |(j, k)| {
            let own = ("1".into(), self.vector(HAT, (j, 0)));
            (self.vector(TILDE, (j, 0)), linear_combination([own].into_iter().chain(self.negated_layer(HAT, j, k))))
        };
        self.document.equations(Vec::from_iter(self.next_places().into_iter().map(equation)));
        self.document.say("The change is triangular with ones on its diagonal, so their chains are a basis too:");
        self.matrix(&self.columns(TILDE, self.places()), chains);
    }

    pub(super) fn relations(&mut self, powers: &dyn Cells, gamma: &dyn Cells, negated: &dyn Cells) {
        self.negated = spelled(negated);
        self.document.heading("The coefficients $γ$");
        if self.is_corrected {
            self.document.say("The next vector of each chain,");
            self.matrix(&self.columns(TILDE, self.next_places()), powers);
            self.document.say("is now a combination of lower powers alone:");
        } else {
            self.document.say("So the same relations read");
        }
        self.expand(TILDE, gamma);
        let vector = self.power(1, &format!("^r {TILDE}_l"));
        let inside = if self.varying.is_some() { ", written inside the operator" } else { "" };
        self.document.say(format!("Let $γ_(j,r,l)$ be the coefficient of ${vector}$ in equation $j${inside}."));
    }

    pub(super) fn basis(&mut self, t: &dyn Cells, p: &dyn Cells) {
        self.document.heading("The Brunovsky basis $e$");
        self.document.say(format!(
            "Chain $j$ ends in ${TILDE}_j$, and each earlier vector is $e_(j,r) = {} - ∑_l γ_(j,r,l) {TILDE}_l$:",
            self.power(1, "e_(j,r+1)"),
        ));
        let name = |j: usize, r: usize| format!("e_({},{r})", j + 1);
        let mut equations = Vec::new();
        for (j, k) in self.next_places() {
            equations.push((name(j, k), self.vector(TILDE, (j, 0))));
            for r in (1..k).rev() {
                let image = ("1".into(), self.power(1, &name(j, r + 1)));
                equations
                    .push((name(j, r), linear_combination([image].into_iter().chain(self.negated_layer(TILDE, j, r)))));
            }
        }
        self.document.equations(equations);
        let order = Vec::from_iter(self.places().into_iter().map(|(j, r)| name(j, r + 1))).join(", ");
        self.document.say(format!("They are the columns of $T = [{order}]$, which has an inverse $P$:"));
        self.document.formula(pair(["T", "P"], spelled(t), spelled(p)));
    }

    pub(super) fn inputs(&mut self, q: &dyn Cells, determinant: &str) {
        let end = |j| if j < self.indices.len() { self.vector(TILDE, (j, 0)) } else { "0".into() };
        let ends = Vec::from_iter((0..q.shape().1).map(end)).join(", ");
        let product = if self.time() == Some(Time::Discrete) { "σ^-1(BQ)" } else { "BQ" };
        self.document.heading("The inputs $Q$ and the feedback $K$");
        self.document.say(format!("Change the inputs so that ${product} = [{ends}]$. The determinant is a unit:"));
        self.document.formula(Formula::new().math("Q =").matrix(spelled(q)).math(format!(", det Q = {determinant}")));
    }

    pub(super) fn feedback(&mut self, gamma: &dyn Cells, k: &dyn Cells) {
        let (image, rows) = (self.power(1, "e_(j,r)"), if self.time() == Some(Time::Discrete) { "σ(Γ)" } else { "Γ" });
        self.document.say(format!(
            "By construction ${image} = e_(j,r-1) + ∑_l γ_(j,r-1,l) {TILDE}_l$, with $e_(j,0) = 0$. Put that \
             coefficient in row $l$ and the column of $e_(j,r)$ of a matrix $Γ$. The feedback $K$ cancels it:"
        ));
        self.document.formula(pair(["Γ", &format!("K = -Q{rows}P")], spelled(gamma), spelled(k)));
    }

    pub(super) fn identities(&mut self, state: &dyn Cells, a: &dyn Cells, b: &dyn Cells) {
        let (loop_side, input_side) = match self.time() {
            None => ("P(A + BK)", "PBQ"),
            Some(Time::Continuous) => ("P(A + BK) + P'", "PBQ"),
            Some(Time::Discrete) => ("σ(P)(A + BK)", "σ(P)BQ"),
        };
        self.document.heading("Conclusion");
        self.document.say(format!("The Brunovsky pair with indices ${}$ is", self.indices));
        self.document.formula(pair(["A_c", "B_c"], spelled(a), spelled(b)));
        self.document.say("Multiplying out gives");
        let formula = Formula::new().math(format!("{loop_side} =")).matrix(spelled(state));
        self.document.formula(formula.math("= A_c P").math(format!(", {input_side} = B_c")));
        self.document.say("So the change of states $P$, the change of inputs $Q$ and the feedback $K$ take the system to that pair. $■$");
    }
}
