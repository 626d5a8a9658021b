//! The readers and writers of bandex.
//!
//! This crate is an internal part of `bandex`, which re-exports what users need.
//!
//! Bytes are unpacked and decoded in one place, and their form is told from their content, never
//! from a file's name. Each reader gives a grid of entries; what the caller wants of it (a matrix,
//! a right-hand side, a candidate solution) is decided afterwards, in the same way for all.

#[macro_use]
mod choices;
mod archive;
mod decode;
mod exponents;
mod fault;
mod form;
mod grammar;
mod grid;
mod json;
mod listing;
mod market;
mod mat;
mod maxima;
mod npy;
mod number;
mod octave;
mod padding;
mod placeholder;
mod prompts;
mod r;
mod read;
mod settings;
mod source;
mod sparse;
mod storage;
mod table;
mod variables;
mod write;

pub use grammar::{WrittenClaim, WrittenRoot};
pub use read::Floats;
pub use settings::{DecimalMark, LongDouble, Reading, Settings};
pub use source::Input;
pub use storage::{BandStorage, conjugate};
pub use write::{
    Format, Output, StagedFile, Value, WriteError, band_text, block_family_text, entries_text,
    family_text, replace_file,
};
