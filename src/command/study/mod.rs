//! `prove`, `generate`, `census` and `classes`.
