//! Symbols, square roots and the imaginary unit.
