//! The rings that the generic algorithms run over.
