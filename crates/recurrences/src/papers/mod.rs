//! The papers' algorithms that never divide by a pivot.
