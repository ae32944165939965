//! What the test binaries share: seeded randomness, planted answers, oracles and the command line.

#![allow(unused, reason = "each test binary uses a part")]

mod command;
mod plain;
mod random;

pub use command::*;
pub use plain::*;
pub use random::*;
