//! The paper's construction of the Brunovsky basis, from the generators ĝ to the feedback K.

use super::{Chains, Claim, require_legible};
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::{Matrix, echelon};
use crate::ring::PrincipalRing;

/// The construction, for a Brunovsky system with these indices.
pub(super) fn claims<R: PrincipalRing>(shape: &Chains<'_, R>) -> Result<Vec<Claim<R>>> {
    let Chains { system, indices } = shape;
    let lambda = combinations(shape)?;
    let hats = &system.first_columns() * &lambda;
    let (hat_chains, hat_powers) = shape.grow(&hats);
    let alpha = coefficients(shape, &hat_chains, &hat_powers)?;
    let correction = shape.correction(&alpha);
    let (chains, powers) = shape.grow(&(&hats * &correction));
    let gamma = coefficients(shape, &chains, &powers)?;
    let t = basis(shape, &shape.generators(&chains), &gamma);
    require_legible(system.ring(), &mut t.entries().iter())?;
    let p = inverse(&t)?;
    let q = input_basis(shape, &lambda, &correction, &p)?;
    let rows = shape.feedback_rows(&gamma);
    let k = shape.feedback(&q, &rows, &p);
    let (a, b) = indices.pair(system.ring(), system.inputs());
    let state = &a * &p;
    Ok(vec![
        Claim::Generators { lambda, determinant: hat_chains.determinant()?, chains: hat_chains },
        Claim::Expansions { powers: hat_powers, alpha },
        Claim::Correction { chains },
        Claim::Relations { powers, gamma },
        Claim::Basis { t, p },
        Claim::Inputs { determinant: q.determinant()?, q },
        Claim::Feedback { gamma: rows, k },
        Claim::Identities { state, a, b },
    ])
}

/// Λ, with ĝ = BΛ. Longest first, each ĝ of length k is chosen so that A^(k-1) ĝ extends a basis
/// of N_k / N_(k-1).
fn combinations<R: PrincipalRing>(Chains { system, indices }: &Chains<'_, R>) -> Result<Matrix<R>> {
    let ring = system.ring();
    let mut blocks = vec![system.first_columns()];
    for depth in 1..indices.longest() {
        blocks.push(system.next_columns(&blocks[depth - 1]));
    }
    let mut lambda = Matrix::zero(ring, system.inputs(), 0);
    for &k in indices.iter() {
        budget::step("generators", lambda.columns(), indices.len())?;
        let taken = blocks[..k - 1].iter().fold(&blocks[k - 1] * &lambda, |taken, block| taken.beside(block));
        lambda = lambda.beside(&unimodular_combination(&(&annihilator(&taken)? * &blocks[k - 1]))?);
    }
    Ok(lambda)
}

/// A basis of the linear forms that vanish on the columns, which span a free direct summand.
fn annihilator<R: PrincipalRing>(columns: &Matrix<R>) -> Result<Matrix<R>> {
    let (ring, n) = (columns.ring(), columns.rows());
    if columns.columns() == 0 {
        return Ok(Matrix::identity(ring, n));
    }
    if R::IS_FIELD {
        return Ok(echelon::echelon(&columns.transpose())?.kernel().transpose());
    }
    let smith = columns.smith()?;
    Ok(smith.u.select_rows(smith.diagonal.iter().filter(|d| ring.is_one(d)).count()..n))
}

/// A column λ such that the entries of `matrix λ` generate the ring: where one will do, a single
/// column of the matrix, or else the sum or the difference of two.
fn unimodular_combination<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Matrix<R>> {
    let (ring, m) = (matrix.ring(), matrix.columns());
    let identity = Matrix::identity(ring, m);
    let mut simple: Vec<_> = (0..m).map(|j| identity.select_columns([j])).collect();
    for j in 0..m {
        for l in j + 1..m {
            simple.extend([&simple[j] + &simple[l], &simple[j] - &simple[l]]);
        }
    }
    for lambda in simple {
        let image = matrix * &lambda;
        let entries = image.entries();
        if entries.iter().any(|x| ring.is_unit(x))
            || ring.is_one(&entries.iter().fold(ring.zero(), |ideal, x| ring.gcd(&ideal, x)))
        {
            return Ok(lambda);
        }
    }
    Ok(matrix.smith()?.v.select_columns([0]))
}

/// The c with `A^(k_j) g_j = Σ A^r (c_jrl g_l)`. An operator that varies with time spills a
/// coefficient's derivatives into the lower layers, so they are peeled off from the top.
fn coefficients<R: PrincipalRing>(shape: &Chains<'_, R>, chains: &Matrix<R>, powers: &Matrix<R>) -> Result<Matrix<R>> {
    let (system, ring, places) = (shape.system, shape.system.ring(), shape.places());
    require_legible(ring, &mut chains.entries().iter().chain(powers.entries()))?;
    let coordinates = inverse(chains)?;
    if system.varying().is_none() {
        return Ok(&coordinates * powers);
    }
    let generators = shape.generators(chains);
    let mut found = Matrix::zero(ring, places.len(), shape.indices.len());
    for r in (0..shape.indices.longest()).rev() {
        let rest = system.shifted(&coordinates * &(powers - &shape.combine(&generators, &found)), r as i64);
        found = Matrix::from_fn(ring, found.rows(), found.columns(), |at, j| {
            let source = if places[at].1 == r { &rest } else { &found };
            source[(at, j)].clone()
        });
        require_legible(ring, &mut found.entries().iter())?;
    }
    Ok(found)
}

/// T: chain j ends in g̃_j, and `e_(j,t) = A e_(j,t+1) - Σ γ_(j,t,l) g̃_l`.
fn basis<R: PrincipalRing>(shape: &Chains<'_, R>, generators: &Matrix<R>, gamma: &Matrix<R>) -> Matrix<R> {
    let mut t = Matrix::zero(shape.system.ring(), shape.system.states(), 0);
    for (j, &k) in shape.indices.iter().enumerate() {
        let mut chain = generators.select_columns([j]);
        for r in (1..k).rev() {
            let image = shape.system.next_columns(&chain.select_columns([0]));
            chain = (&image - &(generators * &shape.layer(gamma, r).select_columns([j]))).beside(&chain);
        }
        t = t.beside(&chain);
    }
    t
}

/// Q: the inputs that give the g̃, and then a basis of the kernel of B.
fn input_basis<R: PrincipalRing>(
    Chains { system, indices }: &Chains<'_, R>,
    lambda: &Matrix<R>,
    correction: &Matrix<R>,
    p: &Matrix<R>,
) -> Result<Matrix<R>> {
    let leading = lambda * correction;
    let mut completed = lambda.clone();
    while completed.columns() < system.inputs() {
        completed = completed.beside(&unimodular_combination(&annihilator(&completed)?)?);
    }
    let spare = completed.select_columns(indices.len()..system.inputs());
    let ends = p.select_rows(indices.chains().map(|chain| chain.end - 1));
    let kernel = &spare - &(&leading * &(&ends * &(&system.first_columns() * &spare)));
    Ok(system.shifted(leading.beside(&kernel), 1))
}

fn inverse<R: PrincipalRing>(basis: &Matrix<R>) -> Result<Matrix<R>> {
    basis.inverse()?.ok_or_else(|| Error::check("the chains of the generators are not a basis"))
}
