//! Every size at which one method gives way to another, with how it was measured.
//!
//! A threshold changes the time taken, never the answer.

// ---- Word kernels ----

/// Work of fewer cycles stays on one thread: waking another takes about a third of this.
pub(crate) const SHARED_CYCLES: usize = 300_000;

/// Work of fewer cycles is begun by the calling thread, which loses nothing while the others wake.
/// Longer work is left to the pool, which balances nested work better.
pub(crate) const HELPED_CYCLES: usize = 10_000_000;

/// A panel is kept as a list once fewer than one entry in this many is not zero. A listed entry
/// costs about two cycles, and a dense one from an eighth to a half of a cycle.
pub(crate) const SPARSE_RATIO: usize = 12;

/// The rows of the left factor that are packed at once: with 1000 columns they fill half of a
/// second-level cache of 512 KiB.
pub(crate) const PACKED_ROWS: usize = 32;

/// Blocks of at most this many rows are eliminated row by row: twice as many save one pass over the
/// matrix, and cost four times the scalar products.
pub(crate) const PLAIN_ELIMINATION_ROWS: usize = 16;

/// The rows that an elimination takes in between two reports of progress.
pub(crate) const ELIMINATION_BATCH: usize = 192;

/// The most weights in one table of digits, which then takes 8 MiB.
pub(crate) const TABLE_WEIGHTS: usize = 1024;

/// The cycles that an entry of a word product costs besides its inner loop.
pub(crate) const ENTRY_CYCLES: usize = 16;

/// The primes modulo which a matrix is held at once: two panels of a table of powers.
pub(crate) const PRIME_BATCH: usize = 32;

// ---- Polynomials, finite fields and the Frobenius form ----

/// Polynomials over Z with at least this many terms, and at least one coefficient in this many not
/// zero, are multiplied as two long integers. Chosen by counting allocations; it was not tuned.
pub(crate) const SUBSTITUTED_TERMS: usize = 6;

/// The largest GF(p^k) with tables of logarithms: they then take a megabyte.
pub(crate) const TABLED_FIELD_ORDER: u32 = 1 << 16;

/// How far the first orbit is followed before it is known to be longer. A matrix with many small
/// invariant factors then never has its high powers formed.
pub(crate) const FIRST_ORBIT_DEPTH: usize = 12;

/// Up to this size the generators are drawn from the unit rows, which give the plainest transform.
/// Above it they are dense, from a fixed sequence, and so seldom need to be mended.
pub(crate) const UNIT_ROWS_UP_TO: usize = 12;

/// Over a finite field, an exception is split into irreducible factors if that takes at most this many
/// operations on words: some tens of milliseconds. This changes how far `at` is split.
pub(crate) const CHEAP_FACTORING_WORK: u64 = 1 << 23;

/// The same where a square root needs the factors: about a second. Past it, `equiv` may be undecided.
pub(crate) const FACTORING_WORK: u64 = 1 << 27;

/// A longer n of Z/n is not tested for primality. The methods for zero divisors are right for it anyway.
pub(crate) const TESTED_MODULUS_BITS: u64 = 4096;

// ---- Large integers ----

/// Decimal strings longer than this are read in pieces of this length, which are joined in pairs.
/// It is about where num-bigint's product stops being quadratic.
pub(crate) const SPLIT_DIGITS: usize = 1216;

/// From this size GMP's gcd repays the copying of its operands.
#[cfg(feature = "gmp")]
pub(crate) const GMP_GCD_BITS: u64 = 256;

/// From this size GMP's product, quotient and printing repay the copying of their operands.
#[cfg(feature = "gmp")]
pub(crate) const GMP_PRODUCT_BITS: u64 = 1024;

// ---- Systems and normal forms over Z ----

/// A system over Z with no more states than this takes the generic route, which is then the faster.
/// A certificate is not unique, so this also chooses which one `reduce` gives.
pub(crate) const PLAIN_INTEGER_STATES: usize = 8;

/// The same for the normal forms of a matrix with no more rows, or no more columns, than this.
pub(crate) const PLAIN_NORMAL_FORM_ORDER: usize = 8;

/// A result whose entries have more bits than this on average is converted to decimal as a whole.
/// Shorter numbers print about as fast one by one.
pub(crate) const DECIMAL_ENTRY_BITS: u64 = 128;

/// The random congruences found by one lifting. Four cost little more than one, and define the row
/// lattice of nine random matrices in ten.
pub(crate) const CONGRUENCE_BATCH: usize = 4;

/// The congruences tried before elimination modulo a number longer than a word, which costs more.
pub(crate) const LONG_CONGRUENCES: usize = 12;

// ---- Fast primitives over Q, Z and GF(p) ----

/// A product over Z or GF(p) with no more terms than this is done as it is defined.
pub(crate) const PLAIN_PRODUCT_TERMS: usize = 64;

/// Up to this order, elimination without fractions beats lifting and Chinese remainders, whatever
/// the length of the entries.
pub(crate) const FRACTION_FREE_ORDER: usize = 8;

/// From this order, lifting finds most of a determinant sooner than Chinese remainders do, provided
/// that the entries have at most [`LIFTED_BITS_PER_ROW`] bits for each row.
pub(crate) const LIFTED_DETERMINANT_ORDER: usize = 32;

/// See [`LIFTED_DETERMINANT_ORDER`].
pub(crate) const LIFTED_BITS_PER_ROW: u64 = 12;

/// From this many bits in a denominator, a product modulo it costs less than a gcd with it.
pub(crate) const SHARED_GCD_BITS: u64 = 128;

/// Output is spelled and written in chunks of this size, which stay in a core's second-level cache.
pub(crate) const OUTPUT_CHUNK_BYTES: usize = 128 << 10;

/// Threads share the writing of a matrix once this many chunks remain, so that they outlast their start-up.
pub(crate) const PARALLEL_OUTPUT_CHUNKS: usize = 8;
// ---- Parameters and time-varying systems ----

/// The conditions of `classify` are left out past a polynomial with this many terms: a few pages of print.
/// This and [`CONDITION_WORK`] are stated limits, and so do change what is printed.
pub(crate) const CONDITION_TERMS: usize = 2_000;

/// They are also left out if finding them takes more products of terms than this. On dense systems
/// with 1 to 10 parameters, that is about a second's work.
pub(crate) const CONDITION_WORK: u64 = 20_000_000;

/// The most products of terms in the proof of a rank, or in one entry of an elimination: some tens
/// of seconds. A certificate has hundreds of such entries. This too is a stated limit.
pub(crate) const SYMBOLIC_WORK: u64 = 1_000_000_000;

/// A gcd is charged as this many products for each term and variable. In profiles of sparse systems
/// with 10 parameters, gcds take two thirds of an elimination.
pub(crate) const GCD_PASSES: u64 = 16;

/// The products of terms that elimination may spend on a rank before an annihilator is sought.
pub(crate) const FIRST_ATTEMPT_WORK: u64 = 200_000;

/// The most unknown coefficients of an annihilator: enough for degree 2 in 10 parameters on 30 states.
pub(crate) const ANNIHILATOR_UNKNOWNS: usize = 2_000;

/// The most primes spent on the coefficients of an annihilator, which may then have 240 bits.
pub(crate) const ANNIHILATOR_PRIMES: usize = 8;

/// In a fraction that is printed, a sum is searched for factors up to this many terms, this degree and
/// this many bits in a coefficient. Nobody reads more than that by eye. These do change the spelling.
pub(crate) const FACTORED_TERMS: usize = 500;
pub(crate) const FACTORED_DEGREE: u64 = 32;
pub(crate) const FACTORED_BITS: u64 = 20;

/// It is left whole if its factors multiply out to more products than this, which is half of what an
/// entry of the input may. So what is printed reads back.
pub(crate) const FACTORED_EXPANSION: f64 = 10_000.0;

// ---- The route over Q ----

/// From this many states, `classify` tries a prime of 25 bits first: its products take half the
/// time, which below this size is less than a second prime would cost a system that is not reachable.
pub(crate) const SHORT_PRIME_STATES: usize = 256;

/// From this many states, P and then the basis are found. Side by side they would hold two tables of
/// digits at once, which here outweigh a structured system's certificate, and each alone fills two cores.
pub(crate) const SEQUENTIAL_STATES: usize = 200;

/// Up to this many decimal limbs, Horner's rule converts to binary faster than divide and conquer.
pub(crate) const HORNER_LIMBS: usize = 1500;

/// A table of powers of two costs about as much as writing this many numbers in decimal one by one.
pub(crate) const RADIX_TABLE_NUMBERS: usize = 24;

/// The longest decimal factors that are multiplied column by column: portable, in AVX2 and in AVX-512.
/// There the quadratic cost reaches that of converting them to binary for a faster product.
pub(crate) const DECIMAL_PRODUCT_LIMBS: [usize; 3] = [1000, 5000, 8000];

/// A decimal factor with fewer limbs does not repay the copying of the other for the vector kernel.
#[cfg(target_arch = "x86_64")]
pub(crate) const VECTOR_PRODUCT_LIMBS: usize = 4;

/// The limbs of a decimal quotient that are found at once: the columns that the vector kernel takes.
pub(crate) const QUOTIENT_BLOCK_LIMBS: usize = 32;

/// In a JSON matrix, integers and fractions of this many characters are read together, on all threads.
/// Shorter ones nearly always fit words.
pub(crate) const LONG_NUMERAL_BYTES: usize = 32;

/// The numerators that come to lowest terms with one long gcd, which costs about four of their products.
pub(crate) const SHARED_GCD_NUMERATORS: usize = 64;

/// Primes below this are tried on each numerator. A larger one seldom divides both a denominator
/// and one of the thousand or so numerators over it.
pub(crate) const SMALL_PRIME_BOUND: u64 = 4000;

// ---- The control toolbox ----

/// The Laplace transform of a Gramian has about n⁴/4 long coefficients. Above this many states, without
/// and with parameters, it takes seconds and fills megabytes, and so it must be asked for.
pub(crate) const UNASKED_TRANSFORM_STATES: [usize; 2] = [12, 4];

/// The same for the limit of a Gramian, whose n² entries each have about n² times the digits of the input.
pub(crate) const UNASKED_LIMIT_STATES: [usize; 2] = [32, 4];

/// The longest entry of a Gramian in discrete time. Each gcd of that length takes many seconds.
pub(crate) const GRAMIAN_ENTRY_BITS: u64 = 1 << 26;

/// An entry that gains this many bits when the steps double is taken to grow in proportion to them.
pub(crate) const STEADY_GROWTH_BITS: u64 = 1 << 12;

/// Markov parameters with symbols gain terms like a power of their index. Past this many bytes, which is
/// some pages of print, they and their Hankel matrix must be asked for.
pub(crate) const UNASKED_MARKOV_BYTES: u64 = 32 << 10;

/// The primes modulo which quadratic factors are sought. One with the roots a ± bi splits at each that
/// is tried, and any other at half of them.
pub(crate) const QUADRATIC_FACTOR_PRIMES: usize = 8;

/// A polynomial with parameters is not split if its image over Z would have coefficients of more bits.
pub(crate) const LARGEST_IMAGE_BITS: u64 = 1 << 18;

// ---- The census ----

/// The pairs that a thread takes at a time: some tens of milliseconds, beside which its copy of the
/// ring's tables and its look at the first pair of each orbit cost little.
pub(crate) const CENSUS_CHUNK: usize = 1 << 13;

/// The chunks, or sampled systems, for each thread between two reports of progress.
pub(crate) const CENSUS_CHUNKS_A_THREAD: usize = 8;
