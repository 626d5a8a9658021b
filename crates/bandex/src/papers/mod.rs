//! The algorithms of the five papers, by name.
