//! Solves, inverses, ranks and factors.
