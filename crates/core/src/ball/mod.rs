//! Arithmetic with a rigorous error bound.
