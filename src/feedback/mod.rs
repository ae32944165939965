//! Systems, the feedback group, the criterion and the Brunovsky basis.

pub(crate) mod basis;
mod classification;
mod exceptions;
mod form;
mod indices;
pub(crate) mod krylov;
mod modules;
pub(crate) mod routes;
mod staircase;
pub(crate) mod system;
mod transform;
pub(crate) mod verify;

pub use classification::Classification;
pub use exceptions::Exception;
pub use form::{BrunovskyForm, Obstruction, Outcome, Scaling};
pub use indices::Indices;
pub use modules::Module;
pub use system::{System, Time};
pub use transform::Transform;
pub use verify::Flaw;
