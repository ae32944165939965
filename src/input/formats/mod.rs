//! Tells a file's format from its content, and hands it to the reader.

mod binary;
mod delimited;
mod latex;
mod market;
mod mat;
mod numpy;
mod octave;
mod table;
mod workbook;

use std::io::Cursor;

use zip::ZipArchive;

use self::binary::Decoder;
pub(super) use self::table::Purpose;
use super::keys::Contents;
use super::text::{Spot, Text};
use super::{ReadOptions, node, script};
use crate::error::{Error, Result};

const MAT_HINT: &str = "save it again with save('plant.mat', 'A', 'B', '-v7')";

/// The first bytes of formats that are not read, what they are, and what to do.
const OTHERS: [(&[u8], &str, &str); 6] = [
    (b"MATLAB 7.3", "a MAT file of version 7.3", MAT_HINT),
    (b"\x89HDF", "an HDF5 file", MAT_HINT),
    (b"Octave-1-", "Octave's binary format", MAT_HINT),
    (b"\x1f\x8b", "a file compressed by gzip", "unpack it first"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Office file", "save it as .xlsx or .csv"),
    (b"%PDF", "a PDF file", "paste the matrices into a text file"),
];

pub(super) fn read(origin: &str, bytes: Vec<u8>, options: &ReadOptions, purpose: Purpose) -> Result<Contents> {
    let spot = Spot::binary(origin);
    if let Some((_, what, hint)) = OTHERS.iter().find(|(magic, ..)| bytes.starts_with(magic)) {
        return spot.blame(Err(Error::input(format!("{what} cannot be read")).with_hint(*hint)));
    }
    let decoder = Decoder::new(origin, options);
    spot.blame(match &bytes[..] {
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => decoder.all(&|decoder| numpy::array_file(&bytes, decoder)),
        [b'P', b'K', 3 | 5, 4 | 6, ..] => archive(&bytes, decoder, purpose),
        _ if mat::is_mat(&bytes) => decoder.all(&|decoder| mat::read(&bytes, decoder)),
        _ => text(origin, bytes, decoder, purpose),
    })
}

fn archive(bytes: &[u8], decoder: Decoder, purpose: Purpose) -> Result<Contents> {
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(binary::damaged)?;
    if archive.index_for_name("[Content_Types].xml").is_some() {
        return workbook::read(bytes, archive, decoder, purpose);
    }
    if archive.index_for_name("mimetype").is_some() {
        return Err(Error::input("an OpenDocument file cannot be read").with_hint("save it as .xlsx or .csv"));
    }
    decoder.all(&|decoder| numpy::archive(archive.clone(), decoder))
}

fn text(origin: &str, bytes: Vec<u8>, decoder: Decoder, purpose: Purpose) -> Result<Contents> {
    let text = Text::decode(origin, bytes)?;
    match text.content.trim_start() {
        "" => Err(Error::input("the file is empty")),
        _ if node::is_object(&text) => node::read(&text),
        content if is_report(content) => {
            Err(Error::input("this is a report for people, which cannot be read back").with_hint("save it with --json"))
        }
        content if market::is_market(content) => market::read(&text),
        content if octave::is_octave(content) => decoder.all(&|decoder| octave::read(&text, decoder)),
        content if latex::is_latex(content) => latex::read(&text),
        content if script::is_script(content) => script::read(&text),
        _ => delimited::read(&text, purpose),
    }
}

/// Whether it is the product's own report, which opens with its verdict and has underlined headings.
fn is_report(content: &str) -> bool {
    let is_verdict = |line: &str| line.starts_with("Over ") && line.contains(" the ");
    content.lines().take(4).any(is_verdict) && content.contains("\n-----")
}
