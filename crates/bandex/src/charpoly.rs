//! The characteristic polynomial.
