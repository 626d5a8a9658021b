//! Products of matrices of large integers.
