//! What R prints and what it writes as code, with the classes of its Matrix package.

mod arguments;
pub(crate) mod call;
pub(crate) mod print;
pub(crate) mod summary;

use bandex_core::Result;

use crate::fault::{fault, span_of};
use crate::listing::Symmetry;
use crate::sparse::numbers_in;

/// A class such as `dsCMatrix`. Its letters give the type of the entries, the structure and the storage.
#[derive(Clone, Copy)]
struct RClass<'a>(&'a str);

impl RClass<'_> {
    fn symmetry(self) -> Symmetry {
        match self.0.as_bytes() {
            [b'z', b's' | b'p', ..] => Symmetry::Hermitian,
            [_, b's' | b'p', ..] => Symmetry::Symmetric,
            _ => Symmetry::General,
        }
    }

    fn is_triangular(self) -> bool {
        self.0.as_bytes().get(1) == Some(&b't')
    }
}

/// The shape and the class in `4 x 4 sparse Matrix of class "dgCMatrix"`, and the rest of the line.
fn banner<'a>(text: &str, line: &'a str) -> Result<((u64, u64), RClass<'a>, &'a str)> {
    let mut parts = line.splitn(3, '"');
    match (&numbers_in(parts.next().unwrap_or_default())[..], parts.next(), parts.next()) {
        (&[rows, columns], Some(class), Some(rest)) => Ok(((rows, columns), RClass(class), rest)),
        _ => Err(fault(text, span_of(text, line), "this line gives no size and class")),
    }
}
