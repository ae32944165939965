//! Alone in its process, as it asks whether anything has started the thread pool.

use brunovsky::ring::{Integers, PrimeField, PrincipalRing, Rationals};
use brunovsky::{Outcome, System};

fn reduces<R: PrincipalRing>(ring: R) -> bool {
    let a = [[2, -1, 0, 3], [1, 4, -2, 0], [-3, 2, 1, 1], [2, -1, 5, -2]];
    let system = System::new(ring, a, [[1, 0], [0, 1], [0, 0], [0, 0]]).unwrap();
    matches!(system.brunovsky_form().unwrap(), Outcome::Form(_))
}

#[test]
fn a_small_system_starts_no_thread() {
    assert!(reduces(Rationals) && reduces(Integers) && reduces(PrimeField::new(101u8).unwrap()));
    rayon::ThreadPoolBuilder::new().build_global().expect("the pool is still to be started");
}
