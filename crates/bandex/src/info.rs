//! What bandex finds in a matrix.
