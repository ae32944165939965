//! Small work starts no thread. The pool belongs to the whole process, so this test is alone in its own.

use brunovsky::ring::{Integers, PrimeField, PrincipalRing, Rationals};
use brunovsky::{Outcome, System};

fn assert_reduces<R: PrincipalRing>(ring: R) {
    let a = [[3, 1, 4, 1], [5, 9, 2, 6], [1, 0, 5, 8], [9, 1, 9, 3]];
    let system = System::new(ring, a, [[1, 0], [0, 1], [0, 0], [0, 0]]).unwrap();
    let is_form = matches!(system.brunovsky_form().unwrap(), Outcome::Form(_));
    assert!(is_form && system.classify().unwrap().is_reachable());
}

#[test]
fn four_states_are_reduced_without_the_pool() {
    assert_reduces(Rationals);
    assert_reduces(Integers);
    assert_reduces(PrimeField::new((1u64 << 61) - 1).unwrap());
    assert!(rayon::ThreadPoolBuilder::new().build_global().is_ok(), "the pool was started");
}
