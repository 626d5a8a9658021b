//! Determinants and permanents: the choice of method.
