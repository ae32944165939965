//! The report of `generate`: a system file, or a worksheet and its key.

use super::{pair, proof, spelled};
use crate::report::phrases::{count, module_math, ring_math};
use crate::report::reduce::transform_data;
use crate::report::{Cells, Document, Object, Presentation, Status, Text, Value, classify};
use crate::ring::spelling::linear_combination;
use crate::ring::{PrincipalRing, Ring};
use crate::study::{Exercise, Proof};

/// An exercise with what its key needs.
pub(crate) struct Solved<R: PrincipalRing> {
    pub exercise: Exercise<R>,
    /// The worked solution, if it is asked for and is not too long.
    pub proof: Option<Proof<R>>,
    /// The coefficients of the characteristic polynomial of J, where the key is asked for.
    pub modes: Vec<R::Element>,
}

/// Generated systems, and which of their parts are to be written.
pub(crate) struct Exercises<R: PrincipalRing> {
    pub ring: R,
    pub seed: u64,
    pub all: Vec<Solved<R>>,
    /// Whether they are a worksheet, and not one system.
    pub is_sheet: bool,
    pub has_questions: bool,
    pub has_key: bool,
}

impl<R: PrincipalRing> Presentation for Exercises<R> {
    fn data(&self) -> Object<'_> {
        let data = Object::new().with("seed", self.seed);
        let mut each = self.all.iter().map(|solved| exercise_data(&solved.exercise, self.has_key));
        if self.is_sheet {
            data.with("exercises", Value::list(each))
        } else {
            data.and(each.next().unwrap_or_default())
        }
    }

    fn document(&self) -> Document<'_> {
        let (mut document, ring, seed) = (Document::new(), ring_math(&self.ring), self.seed);
        let systems = self.all.iter().map(|solved| solved.exercise.system());
        if let Some(system) = systems.clone().next().filter(|_| !self.is_sheet && !self.has_key) {
            document.say(format!("A system over ${ring}$, from seed {seed}:"));
            document.formula(pair(["A", "B"], system.a(), system.b()));
            document.listing(system_file(&self.ring.name(), seed, system.a(), system.b()));
            return document;
        }
        if self.has_questions {
            instructions(&mut document, &ring, seed, R::IS_FIELD);
            for (system, number) in systems.zip(1..) {
                question(&mut document, number, system.a(), system.b());
            }
        }
        if self.has_key {
            self.key(&mut document, &ring);
        }
        document
    }

    fn stands_alone(&self) -> bool {
        self.is_sheet || self.has_key
    }
}

impl<R: PrincipalRing> Exercises<R> {
    fn key<'a>(&'a self, document: &mut Document<'a>, ring: &str) {
        document.title(format!("Key: feedback over ${ring}$ (seed {})", self.seed));
        let answers = Vec::from_iter(self.all.iter().map(answer));
        document
            .table(&["Exercise", "Answer"], answers.iter().zip(1..).map(|(text, i)| vec![i.to_string(), text.clone()]));
        document.append(proof::method(ring, None));
        document.say("A basis and a transform are not unique: any that satisfy the closing identities are right.");
        for ((Solved { exercise, proof, .. }, answer), number) in self.all.iter().zip(answers).zip(1..) {
            document.heading(format!("Solution {number}"));
            document.say(format!("{answer}."));
            document.formula(pair(["A", "B"], exercise.system().a(), exercise.system().b()));
            if let Some(proof) = proof {
                document.nest(proof::steps(proof));
                continue;
            }
            let (transform, plain) = (exercise.transform(), exercise.plain());
            document.say("A full proof would be too long. The transform $z = Px$, $u = Kx + Qv$ with");
            document.matrix("P", transform.p());
            document.formula(pair(["Q", "K"], transform.q(), transform.k()));
            document.say("takes the system to a pair whose structure is plain:");
            document.formula(pair(["A_2", "B_2"], plain.a(), plain.b()));
        }
    }
}

fn exercise_data<R: PrincipalRing>(exercise: &Exercise<R>, has_key: bool) -> Object<'_> {
    let (system, plain) = (exercise.system(), exercise.plain());
    let answer = has_key.then(|| {
        let found = classify::data(exercise.classification()).with("transform", transform_data(exercise.transform()));
        found.with("A2", plain.a()).with("B2", plain.b())
    });
    Object::new().with("A", system.a()).with("B", system.b()).with_some("answer", answer)
}

/// The verdict of one exercise, without a full stop.
fn answer<R: PrincipalRing>(Solved { exercise, modes, .. }: &Solved<R>) -> String {
    let found = exercise.classification();
    let indices = found.indices().unwrap_or_default();
    let Some(why) = found.obstruction() else { return format!("Brunovsky, with indices ${indices}$") };
    let torsion = format!("$M_{} = {}$ is not free", why.index(), module_math(why.module()));
    if found.is_reachable() {
        return format!("Reachable but not Brunovsky: {torsion}");
    }
    let s = variable(found.ring());
    let polynomial = polynomial(Vec::from_iter(modes.iter().map(|c| found.ring().spell(c))), s);
    let rest = if why.module().is_free() { format!("the reachable part has indices ${indices}$") } else { torsion };
    format!("Not reachable: the uncontrollable polynomial is ${polynomial}$, and {rest}")
}

/// The variable of a polynomial over `ring`.
pub(crate) fn variable<R: Ring>(ring: &R) -> &'static str {
    ["s", "z", "w"].into_iter().find(|name| ring.symbol(name).is_none()).unwrap_or("λ")
}

fn polynomial(coefficients: Vec<String>, variable: &str) -> String {
    let monomial = |degree| match degree {
        0 => String::new(),
        1 => variable.into(),
        _ => format!("{variable}^{degree}"),
    };
    linear_combination(coefficients.into_iter().enumerate().rev().map(|(degree, c)| (c, monomial(degree))))
}

fn instructions(document: &mut Document, ring: &str, seed: u64, is_field: bool) {
    document.title(format!("Worksheet: feedback over ${ring}$ (seed {seed})"));
    document.blanks(&["Name", "Date"]);
    document
        .say(format!("Each exercise gives a linear system $(A, B)$ over $R = {ring}$, with $n$ states. For each one:"));
    let modules = match is_field {
        true => "Find the rank of $G_i = [B AB … A^(i-1)B]$ for $i = 1, 2, …$, until it stops growing.",
        false => "Find the modules $M_i = R^n/N_i$, where the columns of $G_i = [B AB … A^(i-1)B]$ span $N_i$.",
    };
    document.list([
        modules,
        "Decide whether the system is reachable, and whether it is feedback equivalent to a Brunovsky pair $(A_c, B_c)$.",
        "If it is, find its indices, and $P$, $Q$ and $K$ over $R$, with $P$ and $Q$ invertible, such that \
         $P(A + BK) = A_c P$ and $PBQ = B_c$. If it is not, prove that.",
    ]);
    document.say(
        "In a Brunovsky pair, $A_c$ has one block for each index, longest first, with ones just above its diagonal. \
         Column $j$ of $B_c$ has a one in the last row of block $j$. All other entries are zero.",
    );
}

fn question<'a>(document: &mut Document<'a>, number: usize, a: &'a dyn Cells, b: &'a dyn Cells) {
    document.heading(format!("Exercise {number}"));
    let (states, inputs) = b.shape();
    document.say(format!("With {} and {}:", count(states, "state"), count(inputs, "input")));
    document.formula(pair(["A", "B"], a, b));
    document.blanks(&["Reachable?", "Brunovsky?", "Indices, or why not:"]);
}

/// The system as a file that every command reads.
fn system_file(ring: &str, seed: u64, a: &dyn Cells, b: &dyn Cells) -> String {
    let assignment = |name: &str, cells: &dyn Cells| {
        // A space separates entries, so none may stand inside one.
        let mut rows = spelled(cells);
        rows.iter_mut().flatten().for_each(|entry| entry.retain(|c| c != ' '));
        let width = |j: usize| rows.iter().map(|row| row[j].chars().count()).max().unwrap_or(0);
        let widths = Vec::from_iter((0..cells.shape().1).map(width));
        let line = |row: &Vec<String>| {
            Vec::from_iter(row.iter().zip(&widths).map(|(entry, &width)| format!("{entry:>width$}"))).join("  ")
        };
        format!("{name} = [ {} ];\n", Vec::from_iter(rows.iter().map(line)).join("\n      "))
    };
    format!("% A system from seed {seed}.\nring = {ring}\n{}{}", assignment("A", a), assignment("B", b))
}

/// A request that no system meets.
pub(crate) struct Refusal {
    /// The ring, to stand inside `$…$`.
    pub ring: String,
    pub reason: String,
}

impl Presentation for Refusal {
    fn data(&self) -> Object<'_> {
        Object::new().with("possible", false).with("reason", self.reason.as_str())
    }

    fn document(&self) -> Document<'_> {
        let (mut document, opening) = (Document::new(), format!("Over ${}$ there is no such system: ", self.ring));
        document.say(Text::from(opening).then(Text::literal(&self.reason)).then("."));
        document
    }

    fn status(&self) -> Status {
        Status::Impossible
    }
}
