//! Lets generic code take a route written for one ring.
//!
//! The choice is made by type, so the ring traits need no hook for it, and a ring that merely wraps
//! Q, Z or GF(p) takes the generic route: that is how the tests compare the two.

use std::any::Any;

/// `value` as a `Known`, if that is its type.
pub(crate) fn as_known<Known: Any>(value: &impl Any) -> Option<&Known> {
    (value as &dyn Any).downcast_ref()
}

/// The result of a route, under the generic name of its type. Panics if the types differ.
pub(crate) fn as_generic<Generic: Any>(value: impl Any) -> Generic {
    let mut slot = Some(value);
    let same = (&mut slot as &mut dyn Any).downcast_mut::<Option<Generic>>();
    same.and_then(Option::take).expect("a route answers over the ring that it was chosen for")
}
