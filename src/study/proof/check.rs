//! The checker of proofs. It uses sums, products and determinants, and nothing of the prover's search.
//!
//! The system dictates which claim must come next, so one that is dropped, moved or added is a flaw
//! just as a false one is.

use super::{Chains, Claim, Minor, Verdict};
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::{Flaw, Indices, Module, System};
use crate::linalg::Matrix;
use crate::ring::PrincipalRing;

/// What `claims` prove of `system`, or their first flaw.
pub(super) fn check<R: PrincipalRing>(system: &System<R>, claims: &[Claim<R>]) -> Result<Result<Verdict, Flaw>> {
    let mut checker = Checker { system, claims, read: 0 };
    match checker.verdict() {
        Ok(_) if checker.read < claims.len() => {
            Ok(Err(Flaw(format!("claim {} comes after the end of the proof", checker.read + 1))))
        }
        Ok(verdict) => Ok(Ok(verdict)),
        Err(Stop::Missing(what)) if checker.read > claims.len() => {
            Ok(Err(Flaw(format!("the proof ends where it needs {what}"))))
        }
        Err(Stop::Missing(what)) => Ok(Err(Flaw(format!("claim {} is not {what}, which is due", checker.read)))),
        Err(Stop::False(why)) => Ok(Err(Flaw(format!("claim {} fails: {why}", checker.read)))),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// Why the checker stopped at the claim that it read last.
enum Stop {
    Missing(&'static str),
    False(&'static str),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

type Checked<T = ()> = Result<T, Stop>;

fn require(holds: bool, otherwise: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(Stop::False(otherwise)) }
}

/// `left right`, if the shapes fit.
fn product<R: PrincipalRing>(left: &Matrix<R>, right: &Matrix<R>) -> Checked<Matrix<R>> {
    require(left.columns() == right.rows(), "the shapes do not fit a product")?;
    Ok(left * right)
}

/// The determinant, if it is that of an invertible matrix of this size.
fn unit_determinant<R: PrincipalRing>(matrix: &Matrix<R>, size: usize) -> Checked<R::Element> {
    require(matrix.shape() == (size, size), "a matrix has the wrong shape")?;
    let determinant = matrix.determinant()?;
    require(matrix.ring().is_unit(&determinant), "the determinant is not a unit")?;
    Ok(determinant)
}

struct Checker<'a, R: PrincipalRing> {
    system: &'a System<R>,
    claims: &'a [Claim<R>],
    read: usize,
}

/// Reads the next claim, which must match the pattern.
macro_rules! expect {
    ($checker:ident, $pattern:pat, $what:literal) => {
        let Some($pattern) = $checker.next()? else { return Err(Stop::Missing($what)) };
    };
}

impl<'a, R: PrincipalRing> Checker<'a, R> {
    fn next(&mut self) -> Result<Option<&'a Claim<R>>> {
        budget::step("checking the proof", self.read, self.claims.len())?;
        self.read += 1;
        Ok(self.claims.get(self.read - 1))
    }

    /// The verdict that the claims prove.
    fn verdict(&mut self) -> Checked<Verdict> {
        let (system, n) = (self.system, self.system.states());
        let (mut krylov, mut block) = (Matrix::zero(system.ring(), n, 0), system.first_columns());
        let mut modules: Vec<&Module<R>> = Vec::new();
        loop {
            krylov = krylov.beside(&block);
            let module = self.level(modules.len() + 1, &krylov)?;
            require(modules.last() != Some(&module), "the modules had already stopped")?;
            modules.push(module);
            if module.is_zero() {
                break;
            }
            block = system.next_columns(&block);
            if let Some(Claim::Stall { i, next, combination }) = self.claims.get(self.read) {
                self.read += 1;
                require(*i == modules.len() && *next == block, "these are not the next columns")?;
                require(product(&krylov, combination)? == block, "the next columns are not this combination")?;
                return Ok(Verdict::NotReachable);
            }
        }
        if !modules.iter().all(|module| module.is_free()) {
            return Ok(Verdict::NotBrunovsky);
        }
        let indices = Indices::from_ranks(modules.iter().map(|module| n - module.rank()));
        self.construction(&Chains { system, indices: &indices })?;
        Ok(Verdict::Brunovsky(indices))
    }

    /// M_i, from the claims about G_i.
    fn level(&mut self, level: usize, krylov: &Matrix<R>) -> Checked<&'a Module<R>> {
        let (ring, n) = (krylov.ring(), krylov.rows());
        expect!(self, Claim::Krylov { i, matrix }, "the next matrix [B AB …]");
        require(*i == level && matrix == krylov, "this is not the system's next matrix [B AB …]")?;
        let module = self.module_ahead()?;
        let (order, rank) = (module.unit_ideals(n), n - module.rank());
        if order > 0 {
            self.ideal(level, krylov, order, &ring.one())?;
        }
        if let Some(generator) = module.torsion().first() {
            self.ideal(level, krylov, order + 1, generator)?;
            self.presentation(level, krylov, module)?;
        } else if 0 < rank && rank < n.min(krylov.columns()) {
            expect!(self, Claim::Factorization { i, left, right }, "a factorization");
            require(*i == level && left.columns() == rank, "it does not bound the rank that the module needs")?;
            require(product(left, right)? == *krylov, "the product is not the matrix")?;
        }
        expect!(self, Claim::Module { i, .. }, "the module");
        require(*i == level && (rank > 0 || krylov.is_zero()), "this is not the module of the matrix")?;
        Ok(module)
    }

    /// The module that the coming claims must establish, if it is in normal form.
    fn module_ahead(&mut self) -> Checked<&'a Module<R>> {
        let (ring, n) = (self.system.ring(), self.system.states());
        for (claim, number) in self.claims.iter().zip(1..).skip(self.read) {
            match claim {
                Claim::Ideal { .. } | Claim::Factorization { .. } | Claim::Presentation { .. } => {}
                Claim::Module { module, .. } => {
                    let torsion = module.torsion();
                    let normal = module.rank().saturating_add(torsion.len()) <= n
                        && torsion.iter().all(|d| !ring.is_zero(d) && !ring.is_unit(d) && ring.normalize(d) == *d)
                        && torsion.windows(2).all(|pair| ring.divide(&pair[1], &pair[0]).is_some());
                    if normal {
                        return Ok(module);
                    }
                    self.read = number;
                    return Err(Stop::False("the module is not in normal form"));
                }
                _ => {
                    self.read = number;
                    return Err(Stop::Missing("the module"));
                }
            }
        }
        self.read = self.claims.len() + 1;
        Err(Stop::Missing("the module"))
    }

    fn ideal(&mut self, level: usize, krylov: &Matrix<R>, due: usize, element: &R::Element) -> Checked {
        let ring = krylov.ring();
        expect!(self, Claim::Ideal { i, order, generator, minors }, "a determinantal ideal");
        require((*i, *order, generator) == (level, due, element), "it is not the ideal that the module needs")?;
        let picks = |list: &[usize], count: usize| {
            list.len() == due && list.is_sorted_by(|a, b| a < b) && list.iter().all(|&at| at < count)
        };
        let mut sum = ring.zero();
        for Minor { rows, columns, value, coefficient } in minors {
            require(picks(rows, krylov.rows()) && picks(columns, krylov.columns()), "there is no such minor")?;
            require(krylov.submatrix(rows, columns).determinant()? == *value, "a minor has another value")?;
            let term = ring.mul(coefficient, value);
            require(!ring.is_zero(&term), "a minor adds nothing to the combination")?;
            sum = ring.add(&sum, &term);
        }
        require(sum == *generator, "the combination of the minors is not the generator")
    }

    fn presentation(&mut self, level: usize, krylov: &Matrix<R>, module: &Module<R>) -> Checked {
        let (ring, n) = (krylov.ring(), krylov.rows());
        expect!(self, Claim::Presentation { i, s, determinant, reduced, v }, "a presentation");
        require(unit_determinant(s, n)? == *determinant, "the determinant is another")?;
        require(*i == level && s * krylov == *reduced, "this is not S times the matrix")?;
        let factors = [&vec![ring.one(); module.unit_ideals(n)], module.torsion()].concat();
        let fits = |row: usize, x| ring.is_zero(x) || factors.get(row).is_some_and(|d| ring.divide(x, d).is_some());
        let multiples = (0..n).all(|row| reduced.row(row).iter().all(|x| fits(row, x)));
        require(multiples, "a row is not a multiple of its invariant factor")?;
        let entry = |row, j: usize| if row == j { factors[j].clone() } else { ring.zero() };
        let diagonal = Matrix::from_fn(ring, n, factors.len(), entry);
        require(product(reduced, v)? == diagonal, "V does not give the invariant factors")
    }

    fn construction(&mut self, shape: &Chains<'_, R>) -> Checked {
        let (system, s) = (self.system, shape.indices.len());
        expect!(self, Claim::Generators { lambda, chains, determinant }, "the generators");
        require(lambda.columns() == s, "there is not one generator for each index")?;
        let hats = product(&system.first_columns(), lambda)?;
        let (hat_chains, hat_powers) = shape.grow(&hats);
        require(*chains == hat_chains, "these are not the chains of the generators")?;
        require(unit_determinant(chains, system.states())? == *determinant, "the determinant is another")?;

        expect!(self, Claim::Expansions { powers, alpha }, "the expansions");
        require(*powers == hat_powers, "these are not the powers of the generators")?;
        expansion(shape, &hats, powers, alpha, 1)?;

        expect!(self, Claim::Correction { chains }, "the correction");
        let corrected = &hats * &shape.correction(alpha);
        let (corrected_chains, corrected_powers) = shape.grow(&corrected);
        require(*chains == corrected_chains, "these are not the chains of the corrected generators")?;

        expect!(self, Claim::Relations { powers, gamma }, "the relations");
        require(*powers == corrected_powers, "these are not the powers of the corrected generators")?;
        expansion(shape, &corrected, powers, gamma, 0)?;
        self.transform(shape, &corrected, &shape.feedback_rows(gamma))
    }

    /// The basis, Q, K and the closing identities, for these g̃ and this Γ.
    fn transform(&mut self, shape: &Chains<'_, R>, generators: &Matrix<R>, rows: &Matrix<R>) -> Checked {
        let (system, ring) = (self.system, self.system.ring());
        let (n, m) = system.b().shape();
        let (a_c, b_c) = shape.indices.pair(ring, m);
        let ends = generators.beside(&Matrix::zero(ring, n, m - generators.columns()));

        expect!(self, Claim::Basis { t, p }, "the basis");
        require(t.shape() == (n, n) && t * &b_c == ends, "the chains do not end in the corrected generators")?;
        require(system.next_columns(t) == &(t * &a_c) + &(&ends * rows), "the vectors do not follow the recursion")?;
        require(product(p, t)? == Matrix::identity(ring, n), "P is not the inverse of T")?;

        expect!(self, Claim::Inputs { q, determinant }, "the change of inputs");
        require(unit_determinant(q, m)? == *determinant, "the determinant is another")?;
        require(system.shifted(system.b() * q, -1) == ends, "BQ is not the corrected generators")?;

        expect!(self, Claim::Feedback { gamma, k }, "the feedback");
        require(gamma == rows && *k == shape.feedback(q, rows, p), "K is not -QΓP")?;

        expect!(self, Claim::Identities { state, a, b }, "the closing identities");
        require((a, b) == (&a_c, &b_c), "this is not the Brunovsky pair of the indices")?;
        let inputs = system.input_rows(p);
        require(&system.next_rows(p) + &(&inputs * k) == *state && a * p == *state, "P(A + BK) is not A_c P")?;
        require(&inputs * q == *b, "PBQ is not B_c")
    }
}

/// Checks that power j is the combination in column j, with exponents below `k_j + excess`.
fn expansion<R: PrincipalRing>(
    shape: &Chains<'_, R>,
    generators: &Matrix<R>,
    powers: &Matrix<R>,
    coefficients: &Matrix<R>,
    excess: usize,
) -> Checked {
    require(coefficients.shape() == powers.shape(), "the coefficients have the wrong shape")?;
    for (at, (_, r)) in shape.places().into_iter().enumerate() {
        let allowed = |(c, k): (_, &usize)| r < k + excess || powers.ring().is_zero(c);
        require(coefficients.row(at).iter().zip(shape.indices.iter()).all(allowed), "an exponent is too high")?;
    }
    require(shape.combine(generators, coefficients) == *powers, "a power is not its combination")
}
