//! Every size at which one method gives way to another, with how it was measured.
//!
//! A threshold changes the time taken, never the answer.
