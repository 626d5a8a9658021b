//! The bandex command: exact linear algebra for banded matrices.
