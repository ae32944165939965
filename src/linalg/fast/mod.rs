//! The primitives that Q, Z and GF(p) do by modular routes.
