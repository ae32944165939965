//! Canonical forms, pole placement, Gramians, steering and realization.
