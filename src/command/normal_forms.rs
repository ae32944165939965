//! `ideals`, `smith` and `hermite`.

use super::rings::with_ring;
use super::{Command, Problem, Report};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::integer::for_printing;
use crate::report::normal_forms::{HermiteForm, MatrixIdeals, SmithForm, SystemIdeals};
use crate::ring::PrincipalRing;

/// List every determinantal ideal of a matrix, or of each [B AB … A^(i-1)B] of a system
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky ideals plant.json --ring Z"))]
pub struct Ideals {}

impl Command for Ideals {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_ring!(problem.ring()?, ring => Self::over(&ring, problem))
    }
}

impl Ideals {
    fn over<R: PrincipalRing>(ring: &R, problem: &Problem) -> Result<Report> {
        let source = problem.source();
        if (source.has("A") || source.has("F")) && (source.has("B") || source.has("G")) {
            return Ok(problem.report_mentioning_z(ring, SystemIdeals(problem.system(ring)?.classify()?)));
        }
        let generators = source.matrix("matrix", ring)?.determinantal_ideals()?;
        Ok(problem.report_mentioning_z(ring, MatrixIdeals { ring: ring.clone(), generators }))
    }
}

/// Find the Smith form U M V of a matrix
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky smith matrix.json --ring Z"))]
pub struct Smith {
    /// Find the diagonal alone, without U and V
    #[cfg_attr(feature = "cli", arg(long))]
    pub no_transforms: bool,
}

impl Command for Smith {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_ring!(problem.ring()?, ring => {
            Ok(problem.report_mentioning_z(&ring, self.form(&problem.source().matrix("matrix", &ring)?)?))
        })
    }
}

impl Smith {
    fn form<R: PrincipalRing>(&self, matrix: &Matrix<R>) -> Result<SmithForm<R>> {
        let ring = matrix.ring().clone();
        if self.no_transforms {
            return Ok(SmithForm { ring, diagonal: matrix.smith_diagonal()?, transforms: None });
        }
        let found = matrix.smith()?;
        Ok(SmithForm {
            ring,
            diagonal: found.diagonal,
            transforms: Some((for_printing(found.u), for_printing(found.v))),
        })
    }
}

/// Find the Hermite form U M = H of a matrix
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky hermite matrix.json --ring Z --columns"))]
pub struct Hermite {
    /// Use column operations: M U = H
    #[cfg_attr(feature = "cli", arg(long))]
    pub columns: bool,
    /// Find H alone, without U
    #[cfg_attr(feature = "cli", arg(long))]
    pub no_transforms: bool,
}

impl Command for Hermite {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_ring!(problem.ring()?, ring => {
            Ok(problem.report_mentioning_z(&ring, self.form(problem.source().matrix("matrix", &ring)?)?))
        })
    }
}

impl Hermite {
    fn form<R: PrincipalRing>(&self, matrix: Matrix<R>) -> Result<HermiteForm<R>> {
        let turn = |matrix: Matrix<R>| if self.columns { matrix.transpose() } else { matrix };
        let (h, u) = if self.no_transforms {
            (turn(matrix).hermite_form()?, None)
        } else {
            turn(matrix).hermite().map(|found| (found.h, Some(found.u)))?
        };
        let (pivots, is_unique) = (pivots(&h), is_unique(&h)?);
        let shown = |matrix| for_printing(turn(matrix));
        Ok(HermiteForm { h: shown(h), u: u.map(shown), by_columns: self.columns, pivots, is_unique })
    }
}

fn pivots<R: PrincipalRing>(form: &Matrix<R>) -> usize {
    (0..form.rows()).filter(|&i| form.row(i).iter().any(|x| !form.ring().is_zero(x))).count()
}

/// With zero divisors the unique form is Howell's, and it may need more rows than the matrix has.
fn is_unique<R: PrincipalRing>(form: &Matrix<R>) -> Result<bool> {
    if form.ring().is_domain() || pivots(form) < form.rows() {
        return Ok(true);
    }
    let taller = form.above(&Matrix::zero(form.ring(), 1, form.columns()));
    Ok(pivots(&taller.hermite_form()?) == form.rows())
}
