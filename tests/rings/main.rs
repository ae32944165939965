//! The theorem over every ring, feedback equivalence, and the verifier.

#[macro_use]
mod specimens;

mod contract;
mod equivalence;
mod examples;
mod frobenius;
mod names;
mod normal_forms;
mod planted;
#[path = "../support/mod.rs"]
mod support;
mod two_states;
mod verify;
