//! Proofs to read, exercises to set, and the theorem tried on every small system.
