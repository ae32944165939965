//! The reports of `prove`, `generate`, `census` and `classes`.
