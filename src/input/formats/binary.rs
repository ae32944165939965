//! What the formats that hold machine numbers share.

use std::fmt::Display;
use std::io::Read;

use num_rational::BigRational;

use crate::error::{Error, ErrorKind, Result};
use crate::input::cursor::Cursor;
use crate::input::grid::Grid;
use crate::input::keys::{Contents, Role, Standing, Value, Variable};
use crate::input::term::Term;
use crate::input::text::{Spot, Text};
use crate::input::{ReadOptions, expression, limits, number};

/// The state of reading one file.
#[derive(Clone)]
pub(super) struct Decoder {
    origin: String,
    exact_floats: bool,
    /// Whether a float was met that can be read in two ways.
    has_floats: bool,
    /// Whether variables are decoded whatever their names.
    wants_all: bool,
    /// The memory that the file has asked for so far.
    bytes: u64,
    variables: Vec<Variable>,
}

/// How a number is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Storage {
    pub kind: Kind,
    /// In bytes: 1, 2, 4 or 8, and 4 or 8 for a float.
    pub width: usize,
    pub is_big_endian: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Signed,
    Unsigned,
    Float,
}

impl Storage {
    /// The bits of the number at `index`.
    pub fn bits(self, bytes: &[u8], index: usize) -> u64 {
        let (bytes, append) =
            (bytes[index * self.width..][..self.width].iter(), |bits, &byte| bits << 8 | u64::from(byte));
        if self.is_big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) }
    }
}

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::input(format!("the file is damaged or cut off: {cause}"))
}

/// The number of entries in an array of these sizes, if the limits allow it.
pub(super) fn entries(sizes: &[usize]) -> Result<usize> {
    if let [rows, columns] = *sizes {
        limits::check_shape(rows, columns)?;
    }
    let count = sizes.iter().try_fold(1usize, |count, &size| count.checked_mul(size.max(1)));
    let too_large =
        || Error::limit(format!("an array of sizes {sizes:?} passes the limit of {} entries", limits::ENTRIES));
    count.filter(|&count| count <= limits::ENTRIES).map(|_| sizes.iter().product()).ok_or_else(too_large)
}

/// `real + imaginary i`.
pub(super) fn complex(real: Term, imaginary: Term) -> Result<Term> {
    if imaginary.is_zero() { Ok(real) } else { Term::sum(vec![real, imaginary.times(Term::imaginary_unit("i"))?]) }
}

impl Decoder {
    pub fn new(origin: &str, options: &ReadOptions) -> Self {
        let (origin, exact_floats) = (origin.into(), options.exact_floats);
        Self { origin, exact_floats, has_floats: false, wants_all: false, bytes: 0, variables: Vec::new() }
    }

    /// Runs a reader for the variables whose names are keys, and if there are none, for all.
    pub fn all(self, read: &dyn Fn(&mut Self) -> Result<()>) -> Result<Contents> {
        let mut decoder = self.clone();
        read(&mut decoder)?;
        let is_matrix = |x: &Variable| !matches!(x.value, Ok(Value::Other | Value::Word(_))) && x.name != "E";
        if !decoder.variables.iter().any(is_matrix) {
            decoder = Self { wants_all: true, ..self };
            read(&mut decoder)?;
        }
        Ok(decoder.finish())
    }

    pub fn finish(self) -> Contents {
        let note = match self.exact_floats {
            true => "Each binary float was read as its exact value.",
            false => {
                "Each binary float was read as the shortest decimal that gives it back, so 0.1 is 1/10; \
                 --exact-floats takes its exact value."
            }
        };
        let notes = Vec::from_iter(self.has_floats.then(|| note.into()));
        Contents { variables: self.variables, notes, ..Contents::default() }
    }

    pub fn wants(&self, name: &str) -> bool {
        self.wants_all || matches!(name, "" | "E") || name.rsplit('.').next().and_then(Role::of).is_some()
    }

    /// The place of a variable in a file that has no lines.
    pub fn spot(&self, name: &str) -> Spot {
        let name: String = name.chars().filter(|c| !c.is_control()).take(64).collect();
        Spot::binary(&if name.is_empty() { self.origin.clone() } else { format!("{}, {name}", self.origin) })
    }

    /// Records a variable, which `decode` reads only if it is wanted.
    pub fn add(&mut self, name: &str, spot: Spot, decode: &mut dyn FnMut(&mut Self) -> Result<Value>) -> Result<()> {
        if self.variables.len() == limits::VARIABLES {
            return Err(Error::limit(format!("the file has more than {} variables", limits::VARIABLES)));
        }
        crate::budget::step("reading", 0, 0)?;
        let value = if self.wants(name) { spot.blame(decode(self)) } else { Ok(Value::Other) };
        if let Some(error) = value.as_ref().err().filter(|error| error.kind() == ErrorKind::Cancelled) {
            return Err(error.clone());
        }
        // A workspace may hold anything under a name such as `C` or `D`, but a misfit is then told.
        let standing = if value.is_ok() { Standing::Derived } else { Standing::Used };
        self.variables.push(Variable { standing, ..Variable::new(name, spot, value) });
        Ok(())
    }

    /// Counts memory against the limit before it is taken.
    pub fn claim(&mut self, bytes: u64) -> Result<()> {
        let total = self.bytes.saturating_add(bytes);
        limits::afford(total).map(|()| self.bytes = total)
    }

    /// The next `length` bytes. Memory is taken only as they come.
    pub fn bytes(&mut self, from: &mut dyn Read, length: usize) -> Result<Vec<u8>> {
        self.claim(length as u64)?;
        let mut bytes = Vec::new();
        from.take(length as u64).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() == length { Ok(bytes) } else { Err(damaged("it holds less than its header says")) }
    }

    /// The matrix with these entries.
    pub fn grid(
        &mut self,
        spot: &Spot,
        shape: (usize, usize),
        entry: &mut dyn FnMut(&mut Self, usize, usize) -> Result<Term>,
    ) -> Result<Grid> {
        self.claim(8 * entries(&[shape.0, shape.1])? as u64 + 256)?;
        Grid::tabulate(spot.clone(), shape, &mut |i, j| {
            entry(self, i, j)
                .map(|term| (term, spot.offset))
                .map_err(|error| error.at(spot.entry_place(spot.offset, i, j)))
        })
    }

    pub fn number(&mut self, storage: Storage, bytes: &[u8], index: usize) -> Result<Term> {
        let (bits, spare) = (storage.bits(bytes, index), 64 - 8 * storage.width);
        match storage.kind {
            Kind::Signed => Ok(Term::Small((bits << spare) as i64 >> spare, 1)),
            Kind::Unsigned => {
                Ok(i64::try_from(bits).map_or_else(|_| Term::integer(bits.into()), |x| Term::Small(x, 1)))
            }
            Kind::Float if storage.width == 4 => self.float(f32::from_bits(bits as u32).into(), true),
            Kind::Float => self.float(f64::from_bits(bits), false),
        }
    }

    /// A float of double or of single precision, as the shortest decimal or exactly.
    pub fn float(&mut self, value: f64, is_single: bool) -> Result<Term> {
        if !value.is_finite() {
            return expression::symbol(if value.is_nan() { "NaN" } else { "Inf" });
        }
        let digits = if is_single { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
        if value.fract() == 0.0 && value.abs() <= (1u64 << digits) as f64 {
            return Ok(Term::Small(value as i64, 1));
        }
        self.has_floats = true;
        if self.exact_floats {
            return Ok(BigRational::from_float(value).expect("it is finite").into());
        }
        let decimal = if is_single { format!("{:e}", value as f32) } else { format!("{value:e}") };
        match number::word(decimal.as_bytes()) {
            Some((top, bottom, _)) => Ok(Term::fraction(top, bottom)),
            None => expression::whole(Cursor::new(&Text::new("", &decimal), 0..decimal.len())),
        }
    }
}
