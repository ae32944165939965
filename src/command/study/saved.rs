//! The part of `verify` that rechecks a saved proof.

use crate::command::Problem;
use crate::command::verify::claims::{compare, field, flawed};
use crate::error::{Error, Result};
use crate::feedback::Module;
use crate::input::Node;
use crate::report::Presentation;
use crate::ring::{PrincipalRing, Ring};
use crate::study::{Claim, Minor, Proof};

/// Says what was checked, or fails with the first claim that does not hold.
pub(crate) fn check<R: PrincipalRing>(ring: &R, problem: &Problem, saved: &Node) -> Result<&'static str> {
    let mut claims = Vec::new();
    for (node, number) in field(saved, "claims")?.items()?.iter().zip(1..) {
        let numbered = |error: Error| Error::new(error.kind(), format!("claim {number}: {}", error.message()));
        claims.push(claim(ring, node).map_err(numbered)?);
    }
    let proof = Proof::checked(problem.system(ring)?, claims)?.map_err(flawed)?;
    compare(&proof.data(), saved, ring)?;
    Ok("each claim of the proof holds, and together they prove its verdict")
}

fn claim<R: Ring>(ring: &R, node: &Node) -> Result<Claim<R>> {
    let count = |key| field(node, key)?.as_count();
    let element = |key| field(node, key)?.element(ring);
    let matrix = |key| field(node, key)?.matrix(ring);
    Ok(match field(node, "claim")?.as_str()?.as_str() {
        "krylov" => Claim::Krylov { i: count("i")?, matrix: matrix("matrix")? },
        "ideal" => {
            let minors = field(node, "minors")?.items()?.iter().map(|node| minor(ring, node)).collect::<Result<_>>()?;
            Claim::Ideal { i: count("i")?, order: count("order")?, generator: element("generator")?, minors }
        }
        "factorization" => Claim::Factorization { i: count("i")?, left: matrix("left")?, right: matrix("right")? },
        "presentation" => Claim::Presentation {
            i: count("i")?,
            s: matrix("S")?,
            determinant: element("determinant")?,
            reduced: matrix("reduced")?,
            v: matrix("V")?,
        },
        "module" => {
            let torsion = field(node, "torsion")?.items()?.iter().map(|d| d.element(ring)).collect::<Result<_>>()?;
            Claim::Module { i: count("i")?, module: Module { ring: ring.clone(), rank: count("rank")?, torsion } }
        }
        "stall" => Claim::Stall { i: count("i")?, next: matrix("next")?, combination: matrix("combination")? },
        "generators" => Claim::Generators {
            lambda: matrix("lambda")?,
            chains: matrix("chains")?,
            determinant: element("determinant")?,
        },
        "expansions" => Claim::Expansions { powers: matrix("powers")?, alpha: matrix("alpha")? },
        "correction" => Claim::Correction { chains: matrix("chains")? },
        "relations" => Claim::Relations { powers: matrix("powers")?, gamma: matrix("gamma")? },
        "basis" => Claim::Basis { t: matrix("T")?, p: matrix("P")? },
        "inputs" => Claim::Inputs { q: matrix("Q")?, determinant: element("determinant")? },
        "feedback" => Claim::Feedback { gamma: matrix("Gamma")?, k: matrix("K")? },
        "identities" => Claim::Identities { state: matrix("state")?, a: matrix("A_c")?, b: matrix("B_c")? },
        other => return Err(Error::input(format!("no claim is called `{}`", other.escape_debug()))),
    })
}

fn minor<R: Ring>(ring: &R, node: &Node) -> Result<Minor<R::Element>> {
    Ok(Minor {
        rows: places(field(node, "rows")?)?,
        columns: places(field(node, "columns")?)?,
        value: field(node, "value")?.element(ring)?,
        coefficient: field(node, "coefficient")?.element(ring)?,
    })
}

/// Rows or columns from 0, which a saved proof numbers from 1.
fn places(list: &Node) -> Result<Vec<usize>> {
    let place =
        |node: &Node| node.as_count()?.checked_sub(1).ok_or_else(|| Error::input("there is no row or column 0"));
    list.items()?.iter().map(place).collect()
}
