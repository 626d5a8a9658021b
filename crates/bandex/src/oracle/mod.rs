//! Correctly rounded results, and verdicts on floating-point ones.
