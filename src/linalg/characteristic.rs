//! Determinants and characteristic polynomials.
