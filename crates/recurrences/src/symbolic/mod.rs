//! Division-free methods for matrices with symbols.
