//! The route over Q beside the generic one, planted answers and the definitions.

#[path = "../support/mod.rs"]
mod support;

mod agreement;
mod limits;
mod reading;
mod systems;
mod unlucky;
