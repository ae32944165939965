//! Matrices over a ring, and their normal forms.

mod arithmetic;
pub(crate) mod characteristic;
pub(crate) mod echelon;
pub(crate) mod fast;
pub(crate) mod frobenius;
pub(crate) mod hermite;
mod howell;
pub(crate) mod integer;
mod inverse;
mod matrix;
pub(crate) mod minors;
pub(crate) mod packed;
pub(crate) mod smith;
pub(crate) mod symbolic;

pub use hermite::Hermite;
pub use matrix::{IntoMatrix, Matrix};
pub use smith::Smith;
