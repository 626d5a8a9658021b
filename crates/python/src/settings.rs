//! The keywords `mod` and `method`.

use bandex::{Integer, Method, Modulus, Result};
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::integer;

/// As they were given. Testing a prime may take long, so that waits for [`apply`](Self::apply).
pub struct Settings {
    prime: Option<Integer>,
    method: String,
}

impl Settings {
    pub fn new(modulus: Option<Bound<'_, PyInt>>, method: String) -> PyResult<Self> {
        Ok(Self { prime: modulus.as_ref().map(integer::from_python).transpose()?, method })
    }

    /// A matrix or a family with these settings, by its own two methods.
    pub fn apply<T>(
        self,
        subject: &T,
        with_method: impl FnOnce(&T, Method) -> T,
        with_modulus: impl FnOnce(&T, Modulus) -> T,
    ) -> Result<T> {
        let subject = with_method(subject, self.method.parse()?);
        Ok(match self.prime {
            Some(prime) => with_modulus(&subject, Modulus::new(prime)?),
            None => subject,
        })
    }
}
