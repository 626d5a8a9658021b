//! The result of an operation that takes its rounding as an option.

/// `Exact` if no rounding was asked for, and `Rounded` otherwise. There will be no third case, so
/// a `match` needs no wildcard.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome<E, R> {
    /// The exact result.
    Exact(E),
    /// The result with each value rounded once.
    Rounded(R),
}

impl<E, R> Outcome<E, R> {
    /// The result, if it is exact.
    pub fn exact(self) -> Option<E> {
        if let Self::Exact(result) = self { Some(result) } else { None }
    }

    /// The result, if it was rounded.
    pub fn rounded(self) -> Option<R> {
        if let Self::Rounded(result) = self { Some(result) } else { None }
    }
}
