//! A file an output format.

mod greek;
pub(super) mod json;
pub(super) mod latex;
pub(super) mod markdown;
mod math;
pub(super) mod matlab;
mod overflow;
mod stream;
pub(super) mod text;

/// Where a report goes. Large matrices are written from several threads.
type Out<'a> = &'a mut (dyn std::io::Write + Send);
