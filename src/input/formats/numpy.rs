//! NumPy's `.npy` and `.npz`.

use std::io::{self, Read};

use zip::ZipArchive;

use super::binary::{self, Decoder, Kind, Storage, damaged};
use crate::error::{Error, Result};
use crate::input::cursor::Cursor;
use crate::input::expression;
use crate::input::grid::Grid;
use crate::input::keys::{Role, Value};
use crate::input::term::Term;
use crate::input::text::{Spot, Text, quoted};

/// The bytes of a header, or the characters of one string.
const LONGEST_TEXT: usize = 1 << 20;

pub(super) fn array_file(mut bytes: &[u8], decoder: &mut Decoder) -> Result<()> {
    let spot = decoder.spot("");
    let value = array(&mut bytes, "", &spot, decoder)?;
    decoder.add("", spot, &mut |_| Ok(value.clone()))
}

pub(super) fn archive(mut archive: ZipArchive<io::Cursor<&[u8]>>, decoder: &mut Decoder) -> Result<()> {
    if ["indptr.npy", "format.npy"].iter().all(|name| archive.index_for_name(name).is_some()) {
        return Err(Error::input("SciPy's sparse .npz cannot be read").with_hint("save it with scipy.io.mmwrite"));
    }
    let mut is_numpy = false;
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).map_err(damaged)?;
        let Some(name) = file.name().map_err(damaged)?.strip_suffix(".npy").map(String::from) else { continue };
        let spot = decoder.spot(&name);
        decoder.add(&name, spot.clone(), &mut |decoder| {
            let value = array(&mut file, &name, &spot, decoder)?;
            // Reading on to the end checks the checksum.
            file.read(&mut [0]).map(|_| value).map_err(damaged)
        })?;
        is_numpy = true;
    }
    if is_numpy { Ok(()) } else { Err(Error::input("this archive holds neither NumPy arrays nor a workbook")) }
}

/// What each entry is.
#[derive(Clone, Copy)]
enum Entry {
    Real,
    Complex,
    /// So many characters.
    Text(usize),
}

struct Header {
    entry: Entry,
    storage: Storage,
    is_by_columns: bool,
    sizes: Vec<usize>,
}

impl Header {
    fn read(from: &mut dyn Read, decoder: &mut Decoder) -> Result<Self> {
        let start = decoder.bytes(from, 8)?;
        let length = decoder.bytes(from, if start[6] == 1 { 2 } else { 4 })?;
        let length = length.iter().rev().fold(0, |length, &byte| length << 8 | usize::from(byte));
        if !start.starts_with(b"\x93NUMPY") || length > LONGEST_TEXT {
            return Err(damaged("it has no header"));
        }
        let header = String::from_utf8_lossy(&decoder.bytes(from, length)?).replace('"', "'").replace(' ', "");
        let field = |key: &str, end: char| {
            let value = header.split_once(key).and_then(|(_, rest)| rest.split_once(end));
            value.map(|(value, _)| value).ok_or_else(|| damaged("its header is incomplete"))
        };
        let size = |size: &str| size.trim_end_matches('L').parse().map_err(|_| damaged("its header has a bad size"));
        let sizes = field("'shape':(", ')')?.split_terminator(',').map(size).collect::<Result<_>>()?;
        let dtype = field("'descr':", ',')?.trim_matches('\'');
        let (letter, width) = dtype.trim_start_matches(['<', '>', '|', '=']).split_at_checked(1).unwrap_or_default();
        let (entry, kind, width) = match (letter, width.parse().unwrap_or(0)) {
            ("i", width @ (1 | 2 | 4 | 8)) => (Entry::Real, Kind::Signed, width),
            ("u" | "b", width @ (1 | 2 | 4 | 8)) => (Entry::Real, Kind::Unsigned, width),
            ("f", width @ (4 | 8)) => (Entry::Real, Kind::Float, width),
            ("c", width @ (8 | 16)) => (Entry::Complex, Kind::Float, width / 2),
            ("U", length @ 1..LONGEST_TEXT) => (Entry::Text(length), Kind::Unsigned, 4),
            ("S", length @ 1..LONGEST_TEXT) => (Entry::Text(length), Kind::Unsigned, 1),
            _ => {
                let what = if letter == "O" { "pickled objects".into() } else { format!("dtype {}", quoted(dtype)) };
                return Err(Error::input(format!("an array of {what} cannot be read"))
                    .with_hint("save it with .astype(float), or with .astype(str) to keep exact entries"));
            }
        };
        let storage = Storage { kind, width, is_big_endian: dtype.starts_with('>') };
        Ok(Self { entry, storage, is_by_columns: field("'fortran_order':", ',')? == "True", sizes })
    }

    fn text(&self, bytes: &[u8], index: usize, length: usize) -> String {
        let units = (index * length..(index + 1) * length).map(|k| self.storage.bits(bytes, k) as u32);
        units.take_while(|&unit| unit != 0).map(|unit| char::from_u32(unit).unwrap_or('\u{fffd}')).collect()
    }

    fn term(&self, bytes: &[u8], index: usize, decoder: &mut Decoder) -> Result<Term> {
        let mut number = |index| decoder.number(self.storage, bytes, index);
        match self.entry {
            Entry::Real => number(index),
            Entry::Complex => binary::complex(number(2 * index)?, number(2 * index + 1)?),
            Entry::Text(length) => {
                let (nowhere, text) = (Text::new("", ""), self.text(bytes, index, length));
                expression::whole(Cursor::copied(&nowhere, 0, &text)).map_err(Error::unplaced)
            }
        }
    }
}

fn array(from: &mut dyn Read, name: &str, spot: &Spot, decoder: &mut Decoder) -> Result<Value> {
    let header = Header::read(from, decoder)?;
    let count = binary::entries(&header.sizes)?;
    let parts = match header.entry {
        Entry::Real => 1,
        Entry::Complex => 2,
        Entry::Text(length) => length,
    };
    let bytes = decoder.bytes(from, count.saturating_mul(parts * header.storage.width))?;
    let [pages, rows, columns] = match (&header.sizes[..], header.entry) {
        ([], Entry::Text(length)) if Role::of(name) != Some(Role::Matrix) => {
            return Ok(Value::Word(header.text(&bytes, 0, length)));
        }
        ([] | [_], _) => [1, count.min(1), count],
        (&[rows, columns], _) => [1, rows, columns],
        (&[pages, rows, columns], _) if count > 0 => [pages, rows, columns],
        (sizes, _) => return Err(Error::input(format!("an array of sizes {sizes:?} is no matrix"))),
    };
    let index = |k, i, j| if header.is_by_columns { (j * rows + i) * pages + k } else { (k * rows + i) * columns + j };
    let page = |k| {
        let grid =
            decoder.grid(spot, (rows, columns), &mut |decoder, i, j| header.term(&bytes, index(k, i, j), decoder))?;
        Ok(Grid { is_flat: header.sizes.len() < 2, ..grid })
    };
    let pages = (0..pages).map(page).collect::<Result<_>>()?;
    Ok(if header.sizes.len() == 3 { Value::Sequence(pages) } else { Value::of_pages(pages) })
}
