//! What an input may ask for. Each limit is far above real use, and is checked before the work.

use crate::budget;
use crate::error::{Error, Result};

/// The rows, or the columns, of one matrix.
pub(super) const SIDE: usize = 10_000;
/// The entries of one matrix.
pub(super) const ENTRIES: usize = 25_000_000;
/// The variables in one file of saved data.
pub(super) const VARIABLES: usize = 10_000;
/// The bytes to which a workbook may unpack.
pub(super) const WORKBOOK_BYTES: u64 = 256 << 20;
/// Brackets within brackets.
pub(super) const NESTING: usize = 100;
/// Operations upon operations in one symbolic entry, counted through a script's variables.
pub(super) const DEPTH: u32 = 500;
/// The digits of a number made by an exponent, a power or a product. Digits that are written out
/// have no limit.
pub(super) const DIGITS: u64 = 100_000;
/// [`DIGITS`] in bits.
pub(super) const BITS: u64 = DIGITS * 3322 / 1000;
/// The degree of a symbolic entry.
pub(super) const DEGREE: f64 = 100_000.0;
/// The terms to which a product or a power of sums may expand.
pub(super) const TERMS: f64 = 20_000.0;
/// The bits that all those terms may take, and those of a sum of symbolic fractions.
pub(super) const EXPANSION_BITS: u64 = 1 << 22;
/// The steps of work that a script may ask for beyond its own length. Copying an entry is one.
pub(super) const SCRIPT_STEPS: usize = 20_000_000;

/// Fails unless a matrix may have this shape.
pub(super) fn check_shape(rows: usize, columns: usize) -> Result<()> {
    if rows.max(columns) <= SIDE && rows * columns <= ENTRIES {
        return Ok(());
    }
    Err(Error::limit(format!(
        "a {rows}×{columns} matrix is too large: the limits are {SIDE} rows or columns, and {ENTRIES} entries"
    )))
}

/// Fails if what has been read, which takes `bytes`, passes the memory limit.
pub(super) fn afford(bytes: u64) -> Result<()> {
    budget::afford("the input", bytes).map_err(|error| error.with_hint("--max-memory raises the limit"))
}

pub(super) fn too_nested() -> Error {
    Error::limit(format!("the nesting is deeper than the limit of {NESTING}"))
}

pub(super) fn too_many_digits() -> Error {
    Error::limit(format!("this number would expand to more than the limit of {DIGITS} digits"))
}
