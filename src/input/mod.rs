//! Files to systems.
//!
//! A reader turns the bytes of one format into named values, which know nothing of any ring:
//! numbers are exact rationals, and anything with a symbol is an expression. A [`Source`] picks
//! the system from among those values, and evaluates it once the ring is chosen.

mod cursor;
mod evaluate;
mod expression;
mod flags;
mod formats;
mod grid;
mod json;
mod keys;
mod limits;
mod node;
mod number;
mod numerals;
mod script;
mod size;
mod source;
mod term;
mod text;
mod values;

pub use flags::{element, elements, symbols_in};
pub use node::Node;
pub use source::{ReadOptions, Source};
pub(crate) use values::Values;
