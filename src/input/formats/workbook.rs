//! Excel's `.xlsx`: a matrix a sheet.

use std::io::{self, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::binary::{Decoder, damaged};
use super::table::{Cell, Purpose, Row, Table};
use crate::error::{Error, Place, Result};
use crate::input::cursor::trimmed;
use crate::input::keys::{Contents, Role, Value, Variable};
use crate::input::limits;
use crate::input::text::{Spot, normalized};

type Bytes<'a> = io::Cursor<&'a [u8]>;

/// The columns of a sheet. A cell's offset is its row times this, plus its column.
const COLUMNS: usize = 1 << 14;

pub(super) fn read(
    bytes: &[u8],
    archive: ZipArchive<Bytes>,
    mut decoder: Decoder,
    purpose: Purpose,
) -> Result<Contents> {
    check_sizes(archive, &mut decoder)?;
    let mut workbook = Xlsx::new(io::Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|x| x.typ == SheetType::WorkSheet && x.visible == SheetVisible::Visible);
    let names = Vec::from_iter(sheets.map(|sheet| sheet.name.clone()).take(limits::VARIABLES));
    let (mut variables, mut notes) = (Vec::new(), Vec::new());
    for name in &names {
        let spot = decoder.spot(&format!("sheet {name}"));
        let rows = spot.blame(rows(&mut workbook, name, &spot, &mut decoder))?;
        let Ok(table) = Table::new(rows) else { continue };
        // A sheet of remarks is no candidate for the matrix.
        let value = if names.len() > 1 && Role::of(name).is_none() && !table.has_numbers() {
            Ok(Value::Other)
        } else {
            let body = table.body(Purpose { is_square: purpose.is_square || name == "A", ..purpose });
            notes.extend(table.note(&body, &spot.text.origin));
            spot.blame(table.grid(&body, spot.clone(), &|offset| place(&spot, offset))).map(Value::Matrix)
        };
        variables.push(Variable::new(name, spot, value));
    }
    let has_labels = !notes.is_empty();
    Ok(Contents { variables, has_labels, notes: [decoder.finish().notes, notes].concat(), ..Contents::default() })
}

/// Holds the sizes that the archive claims to the limit, and its parts to those sizes.
fn check_sizes(mut archive: ZipArchive<Bytes>, decoder: &mut Decoder) -> Result<()> {
    let mut total = 0u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = part.size();
        total = total.saturating_add(size);
        if total > limits::WORKBOOK_BYTES {
            return Err(Error::limit(format!(
                "the workbook unpacks to more than the limit of {} MiB",
                limits::WORKBOOK_BYTES >> 20
            )));
        }
        decoder.claim(size)?;
        if io::copy(&mut part.take(size + 1), &mut io::sink()).map_err(damaged)? != size {
            return Err(damaged("a part is not of the size that it claims"));
        }
    }
    Ok(())
}

/// A cell by its name, such as `AB12`.
fn place(sheet: &Spot, offset: usize) -> Place {
    let numbers = std::iter::successors(Some(offset % COLUMNS), |column| (column / 26).checked_sub(1));
    let letters = numbers.fold(String::new(), |letters, k| format!("{}{letters}", char::from(b'A' + (k % 26) as u8)));
    Spot::binary(&format!("{}, cell {letters}{}", sheet.text.origin, offset / COLUMNS + 1)).place()
}

fn rows(workbook: &mut Xlsx<Bytes>, name: &str, spot: &Spot, decoder: &mut Decoder) -> Result<Vec<Row<'static>>> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut rows, mut last) = (Vec::<Row>::new(), None);
    while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        let (i, j) = (cell.pos.0 as usize, cell.pos.1 as usize);
        let offset = i.saturating_mul(COLUMNS).saturating_add(j);
        let text = match cell.value {
            DataRef::Empty if cell.formula.is_some() => "#N/A".into(),
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) => {
                let term = decoder.float(value, false).map_err(|error| error.at(place(spot, offset)))?;
                term.number().expect("a float has no symbol").to_string()
            }
            DataRef::String(text) => normalized(trimmed(&text).into()),
            DataRef::SharedString(text) => normalized(trimmed(text).into()),
            DataRef::Bool(truth) => truth.to_string(),
            DataRef::Error(error) => error.to_string(),
            // Excel makes a date of a typed 1/2. Among entries this is refused, and in a title it is not.
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => super::table::DATE.into(),
        };
        if j >= COLUMNS || last.is_some_and(|last| offset <= last) {
            return Err(damaged("its cells are out of order"));
        }
        if last.replace(offset).is_none_or(|last| last / COLUMNS != i) {
            crate::budget::step("reading", 0, 0)?;
            rows.push(Vec::new());
        }
        let row = rows.last_mut().expect("a row was begun");
        decoder.claim((64 * (j + 1 - row.len()) + text.len()) as u64)?;
        row.extend((row.len()..j).map(|k| Cell { text: "".into(), offset: offset - j + k }));
        row.push(Cell { text: text.into(), offset });
    }
    Ok(rows)
}
