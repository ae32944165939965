//! The digits of a decimal number, as text.

use super::{DIGITS, Decimal};
use crate::modular::kernel::Path;

/// The three digits of each number below 1000, and a spare byte.
static TRIPLES: [[u8; 4]; 1000] = {
    let (mut table, mut i) = ([[0; 4]; 1000], 0);
    while i < 1000 {
        table[i] = [b'0' + (i / 100) as u8, b'0' + (i / 10 % 10) as u8, b'0' + (i % 10) as u8, 0];
        i += 1;
    }
    table
};

/// Writes the digits of a limb, with leading zeros, and one spare byte after them.
#[inline(always)]
fn write_limb(limb: u64, room: &mut [u8]) {
    let (high, low) = ((limb / 1_000_000_000) as u32, (limb % 1_000_000_000) as u32);
    let (room, thousands) = (&mut room[..=DIGITS], low / 1000);
    for (i, triple) in [high / 1000, high % 1000, low / 1_000_000, thousands % 1000, low % 1000].into_iter().enumerate()
    {
        room[3 * i..][..4].copy_from_slice(&TRIPLES[triple as usize]);
    }
}

/// Appends the digits of these limbs, most significant first, with their leading zeros.
fn append_limbs(limbs: &[u64], out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + DIGITS * limbs.len() + 1, 0);
    let room = &mut out[start..];
    limbs.iter().rev().enumerate().for_each(|(i, &limb)| write_limb(limb, &mut room[DIGITS * i..]));
    out.pop();
}

impl Decimal<'_> {
    /// Appends the digits, after a minus sign if it is negative.
    pub(crate) fn spell_into(self, out: &mut Vec<u8>) {
        self.spell_on(Path::chosen(), out);
    }

    pub(super) fn spell_on(self, path: Path, out: &mut Vec<u8>) {
        let Some((&top, rest)) = self.limbs.split_last() else { return out.push(b'0') };
        if self.negative {
            out.push(b'-');
        }
        out.extend_from_slice(itoa::Buffer::new().format(top).as_bytes());
        match (path, rest.as_chunks::<8>()) {
            #[cfg(target_arch = "x86_64")]
            (Path::Avx512, (vectors @ [_, ..], upper)) if path.is_available() => {
                append_limbs(upper, out);
                let (spare, kept) = (out.len() - 1, out[out.len() - 1]);
                out.resize(out.len() + DIGITS * vectors.as_flattened().len(), 0);
                // SAFETY: the guard saw that the processor has the instructions.
                unsafe { super::avx512::spell(vectors, &mut out[spare..]) };
                out[spare] = kept;
            }
            _ => append_limbs(rest, out),
        }
    }
}
