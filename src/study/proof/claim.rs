//! The steps of a proof, as data.

use crate::feedback::Module;
use crate::linalg::Matrix;
use crate::ring::Ring;

/// One minor of a Bézout combination.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minor<E> {
    /// Its rows, ascending, from 0.
    pub rows: Vec<usize>,
    /// Its columns, ascending, from 0.
    pub columns: Vec<usize>,
    /// The determinant.
    pub value: E,
    /// What the combination multiplies it by.
    pub coefficient: E,
}

/// One step of a proof, with all that it takes to check it by ring arithmetic.
///
/// G_i is `[B AB … A^(i-1)B]`, and k_j is index j. A matrix of *chains* has the columns
/// g_1, A g_1, …, A^(k_1 - 1) g_1, g_2, …; a matrix of *powers* has the columns A^(k_j) g_j. For a
/// time-varying system its operator stands for A, and acts on a vector with its coefficient.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Claim<R: Ring> {
    /// This is G_i.
    Krylov {
        /// From 1.
        i: usize,
        /// G_i.
        matrix: Matrix<R>,
    },
    /// An element lies in a determinantal ideal of G_i.
    Ideal {
        /// From 1.
        i: usize,
        /// The size of the minors.
        order: usize,
        /// 1, or the first torsion factor of M_i.
        generator: R::Element,
        /// Their combination is the generator.
        minors: Vec<Minor<R::Element>>,
    },
    /// G_i is a product through R^r, so its minors of order r + 1 vanish.
    Factorization {
        /// From 1.
        i: usize,
        /// Of r columns.
        left: Matrix<R>,
        /// Of r rows.
        right: Matrix<R>,
    },
    /// Each row of `S G_i` is a multiple of its invariant factor, and `S G_i V` is their diagonal matrix.
    Presentation {
        /// From 1.
        i: usize,
        /// The row operations.
        s: Matrix<R>,
        /// Their determinant, a unit.
        determinant: R::Element,
        /// `S G_i`.
        reduced: Matrix<R>,
        /// One column for each invariant factor that is not zero.
        v: Matrix<R>,
    },
    /// What the claims since G_i show M_i to be.
    Module {
        /// From 1.
        i: usize,
        /// M_i.
        module: Module<R>,
    },
    /// `A^i B = G_i X`, so no later column is new.
    Stall {
        /// From 1.
        i: usize,
        /// `A^i B`.
        next: Matrix<R>,
        /// X.
        combination: Matrix<R>,
    },
    /// The chains of the generators ĝ are a basis.
    Generators {
        /// The ĝ are the columns of B times this.
        lambda: Matrix<R>,
        /// The chains of the ĝ.
        chains: Matrix<R>,
        /// Their determinant, a unit.
        determinant: R::Element,
    },
    /// The powers of the ĝ in that basis.
    Expansions {
        /// The powers of the ĝ.
        powers: Matrix<R>,
        /// Column j holds the coefficients of power j.
        alpha: Matrix<R>,
    },
    /// The corrected generators g̃.
    Correction {
        /// The chains of the g̃.
        chains: Matrix<R>,
    },
    /// Each power of the g̃ is a combination of lower ones.
    Relations {
        /// The powers of the g̃.
        powers: Matrix<R>,
        /// Column j holds the coefficients of power j.
        gamma: Matrix<R>,
    },
    /// The Brunovsky basis.
    Basis {
        /// Its vectors e, as columns.
        t: Matrix<R>,
        /// The inverse of T.
        p: Matrix<R>,
    },
    /// The columns of BQ are the g̃, and then zero.
    Inputs {
        /// Q.
        q: Matrix<R>,
        /// Its determinant, a unit.
        determinant: R::Element,
    },
    /// The feedback that cancels the γ.
    Feedback {
        /// Γ: entry l of the column of e_(j,t) is γ_(j,t-1,l).
        gamma: Matrix<R>,
        /// `K = -QΓP`.
        k: Matrix<R>,
    },
    /// The transform takes the system to the Brunovsky pair.
    Identities {
        /// `P(A + BK)`, which is also `A_c P`.
        state: Matrix<R>,
        /// A_c.
        a: Matrix<R>,
        /// B_c, which is also PBQ.
        b: Matrix<R>,
    },
}

/// A part of a claim.
pub(crate) enum Part<'a, R: Ring> {
    Count(usize),
    Element(&'a R::Element),
    Elements(&'a [R::Element]),
    Matrix(&'a Matrix<R>),
    Minors(&'a [Minor<R::Element>]),
}

impl<R: Ring> Claim<R> {
    /// The name of the claim and of each of its parts, as a saved proof has them.
    pub(crate) fn parts(&self) -> (&'static str, Vec<(&'static str, Part<'_, R>)>) {
        let level = |i: &usize| ("i", Part::Count(*i));
        let matrix = |name, matrix| (name, Part::Matrix(matrix));
        let element = |name, element| (name, Part::Element(element));
        match self {
            Self::Krylov { i, matrix: krylov } => ("krylov", vec![level(i), matrix("matrix", krylov)]),
            Self::Ideal { i, order, generator, minors } => {
                let (order, minors) = (("order", Part::Count(*order)), ("minors", Part::Minors(minors)));
                ("ideal", vec![level(i), order, element("generator", generator), minors])
            }
            Self::Factorization { i, left, right } => {
                ("factorization", vec![level(i), matrix("left", left), matrix("right", right)])
            }
            Self::Presentation { i, s, determinant, reduced, v } => {
                let determinant = element("determinant", determinant);
                (
                    "presentation",
                    vec![level(i), matrix("S", s), determinant, matrix("reduced", reduced), matrix("V", v)],
                )
            }
            Self::Module { i, module } => {
                let torsion = ("torsion", Part::Elements(&module.torsion));
                ("module", vec![level(i), ("rank", Part::Count(module.rank)), torsion])
            }
            Self::Stall { i, next, combination } => {
                ("stall", vec![level(i), matrix("next", next), matrix("combination", combination)])
            }
            Self::Generators { lambda, chains, determinant } => {
                let determinant = element("determinant", determinant);
                ("generators", vec![matrix("lambda", lambda), matrix("chains", chains), determinant])
            }
            Self::Expansions { powers, alpha } => {
                ("expansions", vec![matrix("powers", powers), matrix("alpha", alpha)])
            }
            Self::Correction { chains } => ("correction", vec![matrix("chains", chains)]),
            Self::Relations { powers, gamma } => ("relations", vec![matrix("powers", powers), matrix("gamma", gamma)]),
            Self::Basis { t, p } => ("basis", vec![matrix("T", t), matrix("P", p)]),
            Self::Inputs { q, determinant } => ("inputs", vec![matrix("Q", q), element("determinant", determinant)]),
            Self::Feedback { gamma, k } => ("feedback", vec![matrix("Gamma", gamma), matrix("K", k)]),
            Self::Identities { state, a, b } => {
                ("identities", vec![matrix("state", state), matrix("A_c", a), matrix("B_c", b)])
            }
        }
    }

    /// Every ring element that the claim states.
    pub(crate) fn elements(&self) -> Vec<&R::Element> {
        let mut elements = Vec::new();
        for (_, part) in self.parts().1 {
            match part {
                Part::Count(_) => {}
                Part::Element(element) => elements.push(element),
                Part::Elements(list) => elements.extend(list),
                Part::Matrix(matrix) => elements.extend(matrix.entries()),
                Part::Minors(minors) => elements.extend(minors.iter().flat_map(|m| [&m.value, &m.coefficient])),
            }
        }
        elements
    }
}
