//! The commands of the control toolbox.
