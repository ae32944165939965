//! Integer matrices in decimal, for printing. Many numbers convert together far faster than singly.

use num_bigint::BigInt;

use crate::linalg::Matrix;
use crate::linalg::packed::Packed;
use crate::modular::decimal::Decimals;
use crate::modular::{Grid, ranges};
use crate::ring::{Integers, Ring};
use crate::route::{as_generic, as_known};
use crate::thresholds::{DECIMAL_ENTRY_BITS, PACKED_ROWS};

struct DecimalRows(Vec<Decimals>);

impl DecimalRows {
    fn place(&self, index: usize) -> (&Decimals, usize) {
        let width = self.0[0].len();
        (&self.0[index / width], index % width)
    }
}

impl Packed<Integers> for DecimalRows {
    fn entry(&self, _: &Integers, index: usize) -> BigInt {
        let (row, column) = self.place(index);
        row.get(column).to_integer()
    }

    fn spell_into(&self, _: &Integers, index: usize, out: &mut Vec<u8>) {
        let (row, column) = self.place(index);
        row.get(column).spell_into(out);
    }
}

/// The same matrix. Over Z, if its entries are long, it is held in the form that prints fastest.
pub(crate) fn for_printing<R: Ring>(matrix: Matrix<R>) -> Matrix<R> {
    let is_long = |matrix: &Matrix<Integers>| {
        matrix.entries().iter().map(BigInt::bits).sum::<u64>() > DECIMAL_ENTRY_BITS * matrix.entries().len() as u64
    };
    if !as_known(&matrix).is_some_and(is_long) {
        return matrix;
    }
    let mut matrix: Matrix<Integers> = as_generic(matrix);
    let ((rows, columns), entries) = (matrix.shape(), matrix.entries_mut());
    let convert = |batch: std::ops::Range<usize>| {
        let taken = entries[batch.start * columns..batch.end * columns].iter_mut().map(std::mem::take);
        Decimals::of_rows(&Grid::new(batch.len(), columns, taken.collect()))
    };
    let converted = ranges(rows, PACKED_ROWS).into_iter().flat_map(convert).collect();
    as_generic(Matrix::from_packed(&Integers, rows, columns, DecimalRows(converted)))
}
