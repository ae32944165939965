//! A second look at a finished certificate: the very digits that will be printed, modulo a prime.
//!
//! The proof is the exact checks made as the parts were built. This one shares no arithmetic with
//! them, and so guards against a fault in the steps that they take as exact.

use super::claim;
use super::pair::residues;
use crate::error::Result;
use crate::feedback::{BrunovskyForm, System, Transform};
use crate::modular::{Grid, Multiplier, Prime, product, working_primes};
use crate::ring::Rationals;

/// Checks every identity modulo a prime other than `used`.
pub(super) fn audit(system: &System<Rationals>, form: &BrunovskyForm<Rationals>, used: Prime) -> Result<()> {
    let outcome = working_primes().filter(|&prime| prime != used).find_map(|prime| modulo(prime, system, form));
    outcome.expect("only the primes of the denominators fail")
}

/// `None` if the prime divides a denominator.
fn modulo(prime: Prime, system: &System<Rationals>, form: &BrunovskyForm<Rationals>) -> Option<Result<()>> {
    let (Transform { p, q, k }, image) = (form.transform(), |matrix| residues(prime, matrix));
    let (a, b, j) = (image(system.a())?, image(system.b())?, image(form.uncontrollable())?);
    let (p, q, k) = (image(p)?, image(q)?, image(k)?);
    let (n, reached) = (system.states(), form.indices().total());
    let ends = Vec::from_iter(form.indices().chains().map(|chain| chain.end - 1));

    let inputs = product(prime, &p, &b);
    let ends_in = |i, input| u64::from(ends.get(input) == Some(&i));
    let inputs_hold = product(prime, &inputs, &q) == Grid::from_fn(n, system.inputs(), ends_in);
    let mut target = Grid::from_fn(reached, n, |i, l| if ends.binary_search(&i).is_ok() { 0 } else { p[(i + 1, l)] });
    target.append(product(prime, &j, &p.select_rows(&Vec::from_iter(reached..n))));
    Multiplier::new(prime, &k).subtract_from(&mut target, &inputs);
    let states_hold = product(prime, &p, &a) == target;
    let basis_holds = match form.basis() {
        Some(basis) => product(prime, &p, &image(basis)?) == Grid::from_fn(n, n, |i, l| u64::from(i == l)),
        None => true,
    };
    Some(claim(inputs_hold && states_hold && basis_holds, "the certificate does not hold modulo a prime"))
}
