//! Files to systems.
