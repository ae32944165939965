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

/// The most pairs that a kernel takes: three pieces of 52 bits for each still fit a lane of 64.
pub(super) const MAX_PAIRS: usize = 1024;

/// Two consecutive rows of a panel.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Pair(pub [[u64; WIDTH]; 2]);

/// The instructions that a kernel may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Path {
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
            Self::Avx512 => is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"),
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

/// How large `a0 + b1` and `a1 + b0` may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    /// Below 2^26. The sums are exact.
    Narrow,
    /// Below 2.5 · 2^50, so that a product is below 2^103. The sums are exact.
    Medium,
    /// Below 2^64. The sums are right modulo the prime.
    Wide(Prime),
    /// Below twice the prime, which is above 2^63. The sums are right modulo the prime.
    Full(Prime),
}

impl Size {
    /// The least that holds the sum of two residues.
    pub(super) fn of(p: Prime) -> Self {
        match p.value().ilog2() {
            ..25 => Self::Narrow,
            25..WORKING_BITS => Self::Medium,
            WORKING_BITS..63 => Self::Wide(p),
            _ => Self::Full(p),
        }
    }
}

/// An inner loop that this processor can run.
#[derive(Clone, Copy)]
pub(super) struct Kernel {
    path: Path,
    size: Size,
    /// 2^104 modulo the prime, where the sums are not exact.
    fold: u64,
}

impl Kernel {
    pub(super) fn new(path: Path, size: Size) -> Self {
        assert!(path.is_available(), "the processor lacks the instructions");
        match size {
            Size::Narrow | Size::Medium => Self { path, size, fold: 0 },
            // Without a 52-bit multiplier, vectors are no faster than the scalar 64-bit one.
            Size::Wide(p) | Size::Full(p) => {
                Self { path: if path == Path::Avx2 { Path::Portable } else { path }, size, fold: p.of_u128(1 << 104) }
            }
        }
    }

    /// Turns words, which may be negative in two's complement, into what this kernel reads.
    pub(super) fn encode(&self, words: &mut [u64]) {
        if (self.path, self.size) == (Path::Avx2, Size::Medium) {
            words.iter_mut().for_each(|word| *word = (*word as i64 as f64).to_bits());
        }
    }

    /// Adds the sums of `(a0 + b1)(a1 + b0)`, each below 2^117, to `sums`, modulo 2^128. `left` has,
    /// pair by pair, `[a0, a1]` for each row of `sums`.
    pub(super) fn accumulate(&self, left: &[[u64; 2]], panel: &[Pair], sums: &mut [[u128; WIDTH]]) {
        assert!(panel.len() <= MAX_PAIRS && left.len() == panel.len() * sums.len(), "the tile does not fit");
        match sums {
            [_] => self.tile::<1>(left, panel, sums),
            [_, _] => self.tile::<2>(left, panel, sums),
            [_, _, _] => self.tile::<3>(left, panel, sums),
            _ => self.tile::<HEIGHT>(left, panel, sums),
        }
    }

    fn tile<const ROWS: usize>(&self, left: &[[u64; 2]], panel: &[Pair], sums: &mut [[u128; WIDTH]]) {
        let left = left.as_chunks::<ROWS>().0;
        let sums = sums.try_into().expect("a tile has from 1 to HEIGHT rows");
        match self.path {
            // SAFETY: `new` saw that the processor has the instructions of the path.
            #[cfg(target_arch = "x86_64")]
            Path::Avx512 => unsafe { avx512::tile(self.size, self.fold, left, panel, sums) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Path::Avx2 => unsafe { avx2::tile(self.size, left, panel, sums) },
            _ => portable::tile(self.size, left, panel, sums),
        }
    }
}
