//! The readers and writers of bandex.
