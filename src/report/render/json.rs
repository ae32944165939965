//! JSON, with a line for each key, each row of a matrix and each object in a list.

use std::io;

use super::{Out, stream};
use crate::report::{Cells, Object, Value};

pub(crate) fn write(data: &Object, tagged: bool, out: Out) -> io::Result<()> {
    let mut writer = Writer { out, tagged };
    writer.object(data, 0, true)?;
    writer.out.write_all(b"\n")
}

struct Writer<'a> {
    out: Out<'a>,
    tagged: bool,
}

/// Whether `value` takes several lines.
fn is_tall(value: &Value) -> bool {
    match value {
        Value::Matrix(cells) => cells.shape().0 > 1,
        Value::List(items) => {
            items.iter().any(|item| matches!(item, Value::Object(_) | Value::List(_) | Value::Matrix(_)))
        }
        Value::Object(object) => object.0.iter().any(|(_, value)| is_tall(value)),
        _ => false,
    }
}

impl Writer<'_> {
    fn value(&mut self, value: &Value, depth: usize) -> io::Result<()> {
        match value {
            Value::Null => self.out.write_all(b"null"),
            Value::Bool(truth) => write!(self.out, "{truth}"),
            Value::Count(digits) => self.out.write_all(digits.as_bytes()),
            Value::Text(text) => self.string(text),
            Value::Element(text) => self.tag("$element", &mut |writer| writer.string(text)),
            Value::Matrix(cells) => self.tag("$matrix", &mut |writer| writer.matrix(cells.as_ref(), depth)),
            Value::Object(object) => self.object(object, depth, is_tall(value)),
            Value::List(items) => self.sequence(*b"[]", items.len(), depth, is_tall(value), &mut |writer, i| {
                writer.value(&items[i], depth + 1)
            }),
        }
    }

    fn string(&mut self, text: &str) -> io::Result<()> {
        Ok(serde_json::to_writer(&mut self.out, text)?)
    }

    fn tag(&mut self, tag: &str, inside: &mut dyn FnMut(&mut Self) -> io::Result<()>) -> io::Result<()> {
        if !self.tagged {
            return inside(self);
        }
        write!(self.out, "{{\"{tag}\": ")?;
        inside(self)?;
        self.out.write_all(b"}")
    }

    fn object(&mut self, object: &Object, depth: usize, tall: bool) -> io::Result<()> {
        self.sequence(*b"{}", object.0.len(), depth, tall, &mut |writer, i| {
            let (key, value) = &object.0[i];
            writer.string(key)?;
            writer.out.write_all(b": ")?;
            writer.value(value, depth + 1)
        })
    }

    fn sequence(
        &mut self,
        [open, close]: [u8; 2],
        length: usize,
        depth: usize,
        tall: bool,
        item: &mut dyn FnMut(&mut Self, usize) -> io::Result<()>,
    ) -> io::Result<()> {
        let line = |depth| if tall { new_line(depth) } else { String::new() };
        self.out.write_all(&[open])?;
        for i in 0..length {
            let separator = if i == 0 {
                ""
            } else if tall {
                ","
            } else {
                ", "
            };
            write!(self.out, "{separator}{}", line(depth + 1))?;
            item(self, i)?;
        }
        write!(self.out, "{}{}", line(depth), char::from(close))
    }

    /// Spellings hold names, digits and operators alone, so they need no escapes.
    fn matrix(&mut self, cells: &dyn Cells, depth: usize) -> io::Result<()> {
        let (rows, columns) = cells.shape();
        if rows == 0 || columns == 0 {
            return write!(self.out, "[{}]", vec!["[]"; rows].join(", "));
        }
        let [inner, outer] = [depth + 1, depth].map(|depth| if rows > 1 { new_line(depth) } else { String::new() });
        let (first, next_row) = (format!("[{inner}[\""), format!("\"],{inner}[\""));
        let entry = |index: usize, out: &mut Vec<u8>| {
            let (i, j) = (index / columns, index % columns);
            match (i, j) {
                (0, 0) => out.extend_from_slice(first.as_bytes()),
                (_, 0) => out.extend_from_slice(next_row.as_bytes()),
                _ => out.extend_from_slice(b"\", \""),
            }
            cells.spell_into(i, j, out);
        };
        stream::write(rows * columns, &entry, self.out)?;
        write!(self.out, "\"]{outer}]")
    }
}

fn new_line(depth: usize) -> String {
    format!("\n{}", "  ".repeat(depth))
}
