//! MAT files of versions 5 to 7.
//!
//! A file is a list of tagged elements. A compressed one is read as a stream, so that a variable
//! which is not wanted is never unpacked past its name.

use std::io::{self, Read};

use flate2::read::ZlibDecoder;

use super::binary::{self, Decoder, Kind, Storage, damaged};
use crate::error::{Error, Result};
use crate::input::grid::Grid;
use crate::input::keys::Value;
use crate::input::limits;
use crate::input::term::Term;
use crate::input::text::Spot;

const HEADER: usize = 128;
// The types of elements.
const MATRIX: u64 = 14;
const COMPRESSED: u64 = 15;
const UTF8: u64 = 16;
// The classes of arrays.
const CELL: u64 = 1;
const STRUCTURE: u64 = 2;
const CHARACTER: u64 = 4;
const SPARSE: u64 = 5;
const NUMERIC: std::ops::RangeInclusive<u64> = 6..=15;
const OPAQUE: u64 = 17;
/// The bytes of a name, of the field names of a structure, or of a text.
const LONGEST_TEXT: usize = 1 << 20;

pub(super) fn is_mat(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB 5.0 MAT-file") || matches!(bytes.get(124..HEADER), Some(b"\0\x01IM" | b"\x01\0MI"))
}

pub(super) fn read(bytes: &[u8], decoder: &mut Decoder) -> Result<()> {
    let (header, mut rest) = bytes.split_at_checked(HEADER).ok_or_else(|| damaged("its header is incomplete"))?;
    let is_big_endian = header.ends_with(b"MI");
    while !rest.is_empty() {
        let (kind, length) = Stream { from: &mut rest, is_big_endian }.tag()?;
        let mut element = rest.split_off(..length).ok_or_else(|| damaged("it ends within a variable"))?;
        match kind {
            MATRIX => Stream { from: &mut element, is_big_endian }.variable(None, decoder)?,
            COMPRESSED => {
                let mut stream = Stream { from: &mut ZlibDecoder::new(element), is_big_endian };
                let (_, length) = stream.tag()?;
                let mut from = stream.from.take(length as u64);
                Stream { from: &mut from, is_big_endian }.variable(None, decoder)?;
                // The checksum comes last, and tells whether what was unpacked is what was packed.
                if from.limit() < 8 {
                    io::copy(&mut stream.from.take(16), &mut io::sink()).map_err(damaged)?;
                }
            }
            0 if length == 0 => {}
            _ => return Err(damaged("it holds something that is no variable")),
        }
    }
    Ok(())
}

struct Stream<'a> {
    from: &'a mut dyn Read,
    is_big_endian: bool,
}

/// The data of an element.
struct Numbers {
    kind: u64,
    storage: Storage,
    bytes: Vec<u8>,
}

/// What comes before the data of an array.
struct Head {
    class: u64,
    is_complex: bool,
    is_logical: bool,
    /// The entries for which a sparse array has room.
    room: usize,
    sizes: Vec<usize>,
    name: String,
}

impl Numbers {
    fn len(&self) -> usize {
        self.bytes.len() / self.storage.width
    }

    fn counts(&self) -> Vec<usize> {
        (0..self.len()).map(|index| self.storage.bits(&self.bytes, index) as usize).collect()
    }
}

impl Stream<'_> {
    fn word(&mut self) -> Result<u64> {
        let mut bytes = [0; 4];
        self.from.read_exact(&mut bytes).map_err(damaged)?;
        Ok(if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) }.into())
    }

    fn tag(&mut self) -> Result<(u64, usize)> {
        Ok((self.word()?, self.word()? as usize))
    }

    /// An element of at most `most` numbers. One of up to four bytes shares its tag's space.
    fn numbers(&mut self, most: usize, decoder: &mut Decoder) -> Result<Numbers> {
        let first = self.word()?;
        let (kind, is_small) = (first & 0xffff, first >> 16 != 0);
        let length = if is_small { first >> 16 } else { self.word()? } as usize;
        let (class, width) = match kind {
            1 | 3 | 5 => (Kind::Signed, 1 << (kind / 2)),
            2 | 4 | 6 => (Kind::Unsigned, 1 << (kind / 2 - 1)),
            UTF8..=18 => (Kind::Unsigned, 1 << (kind - UTF8)),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => return Err(damaged(format!("it has data of the unknown type {kind}"))),
        };
        if length / width > most || (is_small && length > 4) {
            return Err(damaged("it claims more data than its sizes allow"));
        }
        let bytes = decoder.bytes(self.from, length)?;
        self.skip(if is_small { 4 - length } else { length.wrapping_neg() % 8 })?;
        Ok(Numbers { kind, storage: Storage { kind: class, width, is_big_endian: self.is_big_endian }, bytes })
    }

    fn skip(&mut self, length: usize) -> Result<()> {
        io::copy(&mut self.from.take(length as u64), &mut io::sink()).map(drop).map_err(damaged)
    }

    fn head(&mut self, decoder: &mut Decoder) -> Result<Head> {
        let [flags, room] = self.numbers(2, decoder)?.counts()[..] else {
            return Err(damaged("an array has no class"));
        };
        let class = flags as u64 & 0xff;
        let sizes = if class == OPAQUE { vec![1, 1] } else { self.numbers(limits::NESTING, decoder)?.counts() };
        let name = String::from_utf8_lossy(&self.numbers(LONGEST_TEXT, decoder)?.bytes).into();
        Ok(Head { class, is_complex: flags & 0x800 != 0, is_logical: flags & 0x200 != 0, room, sizes, name })
    }

    /// Runs `read` on the array that comes next within a cell array or a structure, unless it is void.
    fn inner<T>(
        &mut self,
        decoder: &mut Decoder,
        read: impl FnOnce(&mut Stream, &mut Decoder) -> Result<T>,
    ) -> Result<Option<T>> {
        let (_, length) = self.tag()?;
        decoder.claim(length as u64)?;
        let mut from = self.from.take(length as u64);
        let mut stream = Stream { from: &mut from, is_big_endian: self.is_big_endian };
        let value = (length > 0).then(|| read(&mut stream, decoder)).transpose()?;
        stream.skip(length).map(|()| value)
    }

    /// Reads a variable, or the field of this name.
    fn variable(&mut self, field: Option<&str>, decoder: &mut Decoder) -> Result<()> {
        let head = self.head(decoder)?;
        let name = field.unwrap_or(&head.name);
        // An array with no name holds MATLAB's own data on objects.
        if name.is_empty() {
            return Ok(());
        }
        if head.class == STRUCTURE && head.sizes == [1, 1] && field.is_none() {
            let width = self.numbers(1, decoder)?.counts().pop().unwrap_or(0).max(1);
            let names = self.numbers(LONGEST_TEXT, decoder)?.bytes;
            let own =
                |padded: &[u8]| String::from_utf8_lossy(padded).split('\0').next().map(|own| format!("{name}.{own}"));
            let fields = Vec::from_iter(names.chunks(width).take(limits::VARIABLES).filter_map(own));
            let wanted = fields.iter().rposition(|field| decoder.wants(field)).map_or(0, |last| last + 1);
            let read =
                |field: &String| self.inner(decoder, |stream, decoder| stream.variable(Some(field), decoder)).map(drop);
            return fields[..wanted].iter().try_for_each(read);
        }
        let spot = decoder.spot(name);
        decoder.add(name, spot.clone(), &mut |decoder| self.value(&head, &spot, decoder))
    }

    fn value(&mut self, head: &Head, spot: &Spot, decoder: &mut Decoder) -> Result<Value> {
        let count = binary::entries(&head.sizes)?;
        match head.class {
            CHARACTER => {
                let text = self.numbers(LONGEST_TEXT, decoder)?;
                let units = Vec::from_iter(text.counts().into_iter().map(|unit| unit as u16));
                let is_utf8 = text.kind == UTF8;
                Ok(Value::Word(if is_utf8 {
                    String::from_utf8_lossy(&text.bytes).into()
                } else {
                    String::from_utf16_lossy(&units)
                }))
            }
            CELL => {
                let item = |_| {
                    let pages = self.inner(decoder, |stream, decoder| {
                        stream.head(decoder).and_then(|head| stream.pages(&head, spot, decoder))
                    })?;
                    pages.filter(|pages| pages.len() == 1).and_then(|mut pages| pages.pop()).ok_or_else(no_matrix)
                };
                (0..count).map(item).collect::<Result<_>>().map(Value::Sequence)
            }
            _ => self.pages(head, spot, decoder).map(Value::of_pages),
        }
    }

    /// The matrices along the third dimension of a numeric array.
    fn pages(&mut self, head: &Head, spot: &Spot, decoder: &mut Decoder) -> Result<Vec<Grid>> {
        let count = binary::entries(&head.sizes)?;
        let (rows, columns, pages) = match head.sizes[..] {
            [rows, columns] if head.class == SPARSE => {
                return Ok(vec![self.sparse(head, (rows, columns), spot, decoder)?]);
            }
            _ if !NUMERIC.contains(&head.class) => return Err(no_matrix()),
            [rows, columns] => (rows, columns, 1),
            [rows, columns, pages] if count > 0 => (rows, columns, pages),
            _ => return Err(no_matrix()),
        };
        let parts = self.parts(head, count..=count, decoder)?;
        let page = |k| {
            decoder
                .grid(spot, (rows, columns), &mut |decoder, i, j| entry(&parts, (k * columns + j) * rows + i, decoder))
        };
        (0..pages).map(page).collect()
    }

    /// The real parts, and the imaginary parts if there are any.
    fn parts(
        &mut self,
        head: &Head,
        count: std::ops::RangeInclusive<usize>,
        decoder: &mut Decoder,
    ) -> Result<Vec<Numbers>> {
        let part = |_| {
            let mut part = self.numbers(*count.end(), decoder)?;
            // MATLAB tags the bytes of a sparse logical array as doubles.
            if head.is_logical && part.len() < *count.start() {
                part.storage = Storage { kind: Kind::Unsigned, width: 1, ..part.storage };
            }
            if part.len() < *count.start() { Err(damaged("it holds less than its header says")) } else { Ok(part) }
        };
        (0..=usize::from(head.is_complex)).map(part).collect()
    }

    fn sparse(&mut self, head: &Head, shape: (usize, usize), spot: &Spot, decoder: &mut Decoder) -> Result<Grid> {
        let room = head.room.clamp(1, limits::ENTRIES);
        let rows = self.numbers(room, decoder)?.counts();
        let starts = self.numbers(shape.1 + 1, decoder)?.counts();
        let count = starts.last().copied().unwrap_or(0);
        if starts.len() != shape.1 + 1 || !starts.is_sorted() || count > rows.len() {
            return Err(damaged("the columns of a sparse matrix are out of order"));
        }
        let (parts, mut entries) = (self.parts(head, count..=room, decoder)?, Vec::new());
        decoder.claim(64 * count as u64)?;
        for (j, column) in starts.windows(2).enumerate() {
            for (k, &i) in rows.iter().enumerate().take(column[1]).skip(column[0]) {
                let term = entry(&parts, k, decoder).map_err(|error| error.at(spot.entry_place(0, i, j)))?;
                entries.push(((i, j), term, 0));
            }
        }
        decoder.claim(8 * (shape.0 * shape.1) as u64)?;
        Grid::sparse(spot.clone(), shape, entries)
    }
}

fn entry(parts: &[Numbers], index: usize, decoder: &mut Decoder) -> Result<Term> {
    let mut part = |part: &Numbers| decoder.number(part.storage, &part.bytes, index);
    binary::complex(part(&parts[0])?, parts.get(1).map_or(Ok(Term::ZERO), part)?)
}

fn no_matrix() -> Error {
    Error::input("this is not a matrix of numbers")
        .with_hint("for a model, take [A, B, C, D] = ssdata(sys) and save those; for symbols, paste the text")
}
