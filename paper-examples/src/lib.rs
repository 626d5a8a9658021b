//! The examples and claims of the five papers, checked.
