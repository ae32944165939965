//! Systems, the feedback group, the criterion and the Brunovsky basis.

pub(crate) mod basis;
mod classification;
pub(crate) mod equivalence;
mod exceptions;
mod form;
mod indices;
pub(crate) mod krylov;
mod modules;
pub(crate) mod routes;
pub(crate) mod staircase;
pub(crate) mod system;
mod transform;
pub(crate) mod two_states;
pub(crate) mod verify;

pub use classification::Classification;
pub use equivalence::{Difference, Equivalence};
pub use exceptions::Exception;
pub use form::{BrunovskyForm, Obstruction, Outcome, Scaling};
pub use indices::Indices;
pub use modules::Module;
pub use routes::symbolic::Conditions;
pub use system::{System, Time};
pub use transform::Transform;
pub use two_states::TwoStateForm;
pub use verify::Flaw;
