//! Sizes at which the word kernels change method. None affects an answer.

/// Work of fewer cycles stays on one thread: waking another takes about a third of this.
pub(super) const SHARED_CYCLES: usize = 300_000;

/// A panel is kept as a list once fewer than one entry in this many is not zero. A listed entry
/// costs about two cycles, and a dense one from an eighth to a half of a cycle.
pub(super) const SPARSE_RATIO: usize = 12;

/// The rows of the left factor that are packed at once: with 1000 columns they fill half of a
/// second-level cache of 512 KiB.
pub(super) const PACKED_ROWS: usize = 32;

/// Blocks of at most this many rows are eliminated row by row.
pub(super) const PLAIN_ELIMINATION_ROWS: usize = 6;

/// The rows that an elimination takes in between two reports of progress.
pub(super) const ELIMINATION_BATCH: usize = 192;

/// The most weights in one table of digits, which then takes 8 MiB.
pub(super) const TABLE_WEIGHTS: usize = 1024;

/// The cycles that an entry of a word product costs besides its inner loop.
pub(super) const ENTRY_CYCLES: usize = 16;

/// The primes modulo which a matrix is held at once: two panels of a table of powers.
pub(super) const PRIME_BATCH: usize = 32;
