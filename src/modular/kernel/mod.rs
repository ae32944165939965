//! The inner loops of a product of word matrices, and the choice among them.
//!
//! Each uses Winograd's identity `a0 b0 + a1 b1 = (a0 + b1)(a1 + b0) - a0 a1 - b0 b1`. The last two
//! terms depend on one factor alone, so a kernel multiplies once for every two terms of a sum.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;

use std::sync::OnceLock;

use super::prime::{Prime, WORKING_BITS};

/// The columns of a panel of the right factor.
pub(super) const WIDTH: usize = 16;

/// The most rows of the left factor that a kernel takes.
pub(super) const HEIGHT: usize = 4;

/// The most pairs that a kernel takes: a piece of 52 bits for each leaves two bits of a lane spare.
pub(super) const MAX_PAIRS: usize = 1024;

/// Two consecutive rows of a panel.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Pair(pub [[u64; WIDTH]; 2]);

/// The instructions that a kernel may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Path {
    Portable,
    /// AVX2 with fused multiply-add.
    Avx2,
    /// AVX-512 with its 52-bit multiply-add.
    Avx512,
}

impl Path {
    /// Whether this processor has the instructions.
    pub(super) fn is_available(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => is_x86_feature_detected!("avx512dq") && is_x86_feature_detected!("avx512ifma"),
            other => other == Self::Portable,
        }
    }

    /// The widest that the processor has and that the variable `BRUNOVSKY_SIMD` allows.
    pub(super) fn chosen() -> Self {
        static CHOSEN: OnceLock<Path> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let allowed: &[Self] = match std::env::var("BRUNOVSKY_SIMD").as_deref() {
                Ok("portable") => &[],
                Ok("avx2") => &[Self::Avx2],
                _ => &[Self::Avx512, Self::Avx2],
            };
            allowed.iter().copied().find(|path| path.is_available()).unwrap_or(Self::Portable)
        })
    }
}

/// A word within ±2^53, which may be negative in two's complement, as the bits of a double.
#[inline(always)]
pub(super) fn as_double(word: u64) -> u64 {
    (word as i64 as f64).to_bits()
}

/// How large `a0 + b1` and `a1 + b0` may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Size {
    /// Below 2^26. The sums are exact.
    Narrow,
    /// Below 2.5 · 2^50, so that a product is below 2^103. The sums are exact.
    Medium,
    /// Below 2^64. The sums are right modulo the prime.
    Wide(Prime),
    /// Below twice the prime, which is above 2^63. The sums are right modulo the prime.
    Full(Prime),
}

/// The operands of a kernel: at most [`MAX_PAIRS`] pairs of a panel, and of each of some rows.
#[derive(Clone, Copy)]
pub(crate) struct Tile<'a, const ROWS: usize> {
    /// Pair by pair, `[a0, a1]` for each row.
    left: &'a [[[u64; 2]; ROWS]],
    panel: &'a [Pair],
}

impl<'a, const ROWS: usize> Tile<'a, ROWS> {
    pub(super) fn new(left: &'a [[[u64; 2]; ROWS]], panel: &'a [Pair]) -> Self {
        assert!(panel.len() <= MAX_PAIRS && left.len() == panel.len(), "the tile does not fit");
        Self { left, panel }
    }

    fn terms(self) -> impl Iterator<Item = (&'a [[u64; 2]; ROWS], &'a Pair)> {
        self.left.iter().zip(self.panel)
    }
}

/// The entries to which the sums of a tile are added, with what Winograd's identity leaves over.
pub(crate) struct Target<'a, Sum, const ROWS: usize> {
    /// Only the first [`WIDTH`] entries of each are touched, and there may be fewer.
    pub rows: [&'a mut [Sum]; ROWS],
    /// For each row, minus its terms `a0 a1`.
    pub row_terms: [Sum; ROWS],
    /// For each column, minus its terms `b0 b1`.
    pub column_terms: &'a [Sum; WIDTH],
}

impl<Sum: Copy, const ROWS: usize> Target<'_, Sum, ROWS> {
    /// Replaces each entry by `total` of itself, its row's and column's terms, and its sum.
    #[inline(always)]
    fn gather(self, sums: &[[u128; WIDTH]; ROWS], total: impl Fn([Sum; 3], u128) -> Sum) {
        for ((row, own), sums) in self.rows.into_iter().zip(self.row_terms).zip(sums) {
            for ((entry, &column), &sum) in row.iter_mut().zip(self.column_terms).zip(sums) {
                *entry = total([*entry, own, column], sum);
            }
        }
    }
}

/// An inner loop that this processor can run.
#[derive(Clone, Copy)]
pub(crate) struct Kernel {
    path: Path,
    size: Size,
    /// Set where the path can reduce its sums in its own lanes.
    #[cfg(target_arch = "x86_64")]
    reducer: Option<avx512::Reducer>,
}

impl Kernel {
    /// For factors below 2.5 · 2^50.
    pub(super) fn exact(path: Path) -> Self {
        assert!(path.is_available(), "the processor lacks the instructions");
        Self {
            path,
            size: Size::Medium,
            #[cfg(target_arch = "x86_64")]
            reducer: None,
        }
    }

    /// For factors that are the sums of two residues.
    pub(super) fn modular(path: Path, p: Prime) -> Self {
        // Without a 52-bit multiplier, vectors are no faster than the scalar 64-bit one.
        let wide = if path == Path::Avx2 { Path::Portable } else { path };
        let (path, size) = match p.value().ilog2() {
            ..25 => (path, Size::Narrow),
            25..WORKING_BITS => (path, Size::Medium),
            WORKING_BITS..63 => (wide, Size::Wide(p)),
            _ => (wide, Size::Full(p)),
        };
        Self {
            size,
            #[cfg(target_arch = "x86_64")]
            reducer: avx512::Reducer::new(p).filter(|_| path == Path::Avx512),
            ..Self::exact(path)
        }
    }

    /// Roughly the cycles that one row takes for one pair of a panel.
    pub(super) fn pair_cycles(&self) -> usize {
        match (self.path, self.size) {
            (Path::Avx512, Size::Narrow | Size::Medium) => 4,
            (Path::Avx512 | Path::Avx2, _) => 12,
            (Path::Portable, _) => 30,
        }
    }

    /// Turns words, which may be negative in two's complement, into what this kernel reads.
    pub(super) fn encode(&self, words: &mut [u64]) {
        if (self.path, self.size) == (Path::Avx2, Size::Medium) {
            words.iter_mut().for_each(|word| *word = as_double(*word));
        }
    }

    /// Adds the sums of an [`exact`](Self::exact) kernel, modulo 2^128.
    pub(super) fn add_integers<const ROWS: usize>(&self, tile: Tile<ROWS>, target: Target<i128, ROWS>) {
        target.gather(&self.sums(tile), |[x, y, z], sum| x.wrapping_add(y).wrapping_add(z).wrapping_add_unsigned(sum));
    }

    /// Adds the sums of a [`modular`](Self::modular) kernel for p.
    pub(super) fn add_residues<const ROWS: usize>(&self, p: Prime, tile: Tile<ROWS>, target: Target<u64, ROWS>) {
        #[cfg(target_arch = "x86_64")]
        if let Some(reducer) = &self.reducer {
            // SAFETY: only the AVX-512 path has a reducer, and `exact` saw that the processor has that path.
            return unsafe { avx512::add_residues(self.size, reducer, tile, target) };
        }
        target.gather(&self.sums(tile), |[x, y, z], sum| p.of_u128(sum + x as u128 + y as u128 + z as u128));
    }

    /// The sums of `(a0 + b1)(a1 + b0)`, each below 2^117.
    fn sums<const ROWS: usize>(&self, tile: Tile<ROWS>) -> [[u128; WIDTH]; ROWS] {
        match self.path {
            // SAFETY: `exact` saw that the processor has the instructions of the path.
            #[cfg(target_arch = "x86_64")]
            Path::Avx512 => unsafe { avx512::sums(self.size, tile) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Path::Avx2 => unsafe { avx2::sums(self.size, tile) },
            _ => portable::sums(self.size, tile),
        }
    }
}
