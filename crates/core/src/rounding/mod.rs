//! Correct rounding of exact values.
