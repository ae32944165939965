//! The reports of the control toolbox.
