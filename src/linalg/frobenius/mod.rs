//! The Frobenius form.
