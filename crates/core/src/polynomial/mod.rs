//! Polynomials and rational functions in one variable.
