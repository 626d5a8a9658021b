//! Certified, correctly rounded solves and error reports for bandex.
