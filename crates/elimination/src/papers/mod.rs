//! The papers' algorithms that divide by pivots.
