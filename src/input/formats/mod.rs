//! Tells a file's format from its content, and hands it to the reader.

use super::keys::Contents;
use super::text::Text;
use super::{ReadOptions, node};
use crate::error::Result;

pub(super) fn read(origin: &str, bytes: Vec<u8>, _: &ReadOptions) -> Result<Contents> {
    node::read(&Text::decode(origin, bytes)?)
}
