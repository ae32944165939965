//! Word-prime kernels, lifting, Chinese remainders and reconstruction.

#![allow(unsafe_code)]
