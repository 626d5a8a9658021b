//! Fraction-free elimination for matrices with symbols.
