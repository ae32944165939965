//! Exact feedback classification of linear control systems over rings.
//!
//! Given `x' = Ax + Bu` over a ring, [`System::classify`] finds the modules
//! M_i = R^n / im [B AB … A^(i-1)B] and decides whether they are free, and
//! [`System::brunovsky_form`] builds the Brunovsky basis with a certificate that it has checked.
//!
//! ```
//! use brunovsky::{Outcome, System, ring::Rationals};
//!
//! let system = System::new(Rationals, [[0, 1, 0], [2, 0, 1], [1, 1, 1]], [[0, 0], [1, 0], [0, 3]])?;
//! let Outcome::Form(form) = system.brunovsky_form()? else { unreachable!("Q is a field") };
//! assert_eq!(form.indices().to_string(), "(2,1)");
//! assert_eq!(form.transform().apply(&system)?.a(), &form.pair().0);
//! # Ok::<(), brunovsky::Error>(())
//! ```

mod budget;
#[doc(hidden)]
pub mod command;
pub mod control;
mod error;
mod feedback;
#[doc(hidden)]
pub mod input;
mod linalg;
mod modular;
mod report;
pub mod ring;
mod route;
pub mod study;
mod thresholds;

pub use budget::{Budget, Observer};
pub use error::{Error, ErrorKind, Place, Result};
pub use feedback::*;
pub use linalg::{Hermite, IntoMatrix, Matrix, Smith};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
