//! A saved result of `equiv`.

use super::claims::{self, field, flawed, matrix};
use crate::command::Problem;
use crate::error::{Error, Result};
use crate::feedback::{Equivalence, System};
use crate::input::Node;
use crate::report::Presentation;
use crate::report::equiv::Comparison;
use crate::ring::PrincipalRing;

/// Says what was checked, or fails with the first claim that does not hold.
pub(super) fn check<R: PrincipalRing>(ring: &R, problem: &Problem, saved: &Node) -> Result<&'static str> {
    let first = problem.system(ring)?;
    let (a, b) = (matrix(saved, "A2", ring, 0)?, matrix(saved, "B2", ring, first.inputs())?);
    System::new(ring.clone(), a.clone(), b.clone()).map_err(|_| Error::input("`A2` and `B2` do not make a system"))?;
    let second = first.with_pair(a, b);
    let answer = if field(saved, "equivalent")?.as_bool() == Ok(true) {
        let transform = claims::transform(saved, ring, first.states())?;
        transform.verify(&first, &second).map_err(flawed)?;
        Equivalence::Equivalent(transform)
    } else {
        first.equivalence(&second)?
    };
    let assuming = problem.assuming_for_equivalence(problem, [&first, &second], &answer)?.adopting_claim(saved)?;
    let comparison = Comparison { systems: [first, second], answer };
    claims::compare(&comparison.data().and(assuming.data()), saved, ring)?;
    Ok(match comparison.answer {
        Equivalence::Equivalent(_) => "the transform is invertible, and takes the first system to the second",
        Equivalence::Different(_) => "the invariants, found again, differ as claimed",
        Equivalence::Undecided(_) => "it leaves the question open, for the reason that it gives",
    })
}
