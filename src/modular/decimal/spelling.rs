//! The digits of a decimal number, as text.

use super::{DIGITS, Decimal};

/// The eight digits of a number below 10^8, one a byte, with the leading one in the lowest.
#[inline]
fn eight_digits(value: u64) -> u64 {
    // x 10486 >> 20 is x / 100 below 10^4, and x 103 >> 10 is x / 10 below 100.
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

/// The digits of a limb, with leading zeros, and one spare byte after them.
#[inline]
fn limb_digits(limb: u64) -> [u8; 16] {
    let digits = u128::from(eight_digits(limb / 100_000_000)) | u128::from(eight_digits(limb % 100_000_000)) << 64;
    ((digits >> 8) | u128::from_le_bytes([b'0'; 16])).to_le_bytes()
}

impl Decimal<'_> {
    /// Appends the digits, after a minus sign if it is negative.
    pub(crate) fn spell_into(self, out: &mut Vec<u8>) {
        let Some((&top, rest)) = self.limbs.split_last() else { return out.push(b'0') };
        out.reserve(DIGITS * self.limbs.len() + 2);
        if self.negative {
            out.push(b'-');
        }
        out.extend_from_slice(&limb_digits(top)[DIGITS - 1 - top.ilog10() as usize..DIGITS]);
        let start = out.len();
        out.resize(start + DIGITS * rest.len() + 1, 0);
        let room = &mut out[start..];
        for (i, &limb) in rest.iter().rev().enumerate() {
            room[DIGITS * i..][..16].copy_from_slice(&limb_digits(limb));
        }
        out.pop();
    }
}
