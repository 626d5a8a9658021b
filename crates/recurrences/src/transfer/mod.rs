//! Determinants and permanents as products of transfer matrices.
