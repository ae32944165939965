//! Tells a file's format from its content, and hands it to the reader.

use super::keys::Contents;
use super::text::Text;
use super::{ReadOptions, node, script};
use crate::error::Result;

pub(super) fn read(origin: &str, bytes: Vec<u8>, _: &ReadOptions) -> Result<Contents> {
    let text = Text::decode(origin, bytes)?;
    if node::is_object(&text) { node::read(&text) } else { script::read(&text) }
}
