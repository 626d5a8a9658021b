//! Operations on matrices with symbols.
