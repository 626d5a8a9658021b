//! One value of a result.

use bandex_core::Scalar;
use bandex_core::rounding::Rounded;

/// An exact or a rounded value, ready to be written. It is made from a `Scalar` or a `Rounded`.
#[derive(Clone, Debug)]
pub struct Value(pub(super) Kind);

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Exact(Scalar),
    Rounded(Rounded),
}

impl Value {
    pub(super) const ZERO: Self = Self(Kind::Exact(Scalar::ZERO));

    /// Whether its text is one signed numeral or fraction.
    pub(super) fn is_plain(&self) -> bool {
        match &self.0 {
            Kind::Exact(value) => value.is_rational(),
            Kind::Rounded(value) => value.is_real(),
        }
    }

    pub(super) fn overflowed(&self) -> bool {
        matches!(&self.0, Kind::Rounded(value) if value.overflowed())
    }

    /// Roughly the length of its text.
    pub(super) fn bytes(&self) -> u64 {
        match &self.0 {
            Kind::Exact(value) => 2 * value.bytes(),
            Kind::Rounded(_) => 32,
        }
    }

    pub(super) fn to_latex(&self) -> String {
        match &self.0 {
            Kind::Exact(value) => value.to_latex(),
            Kind::Rounded(value) => value.to_latex(),
        }
    }
}

impl From<Scalar> for Value {
    fn from(value: Scalar) -> Self {
        Self(Kind::Exact(value))
    }
}

impl From<Rounded> for Value {
    fn from(value: Rounded) -> Self {
        Self(Kind::Rounded(value))
    }
}

impl From<&Scalar> for Value {
    fn from(value: &Scalar) -> Self {
        value.clone().into()
    }
}

impl From<&Rounded> for Value {
    fn from(value: &Rounded) -> Self {
        value.clone().into()
    }
}
