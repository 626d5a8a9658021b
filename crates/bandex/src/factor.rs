//! Triangular factors.

use bandex_core::{Algorithm, Sparse};
use bandex_elimination::Lu;
use bandex_oracle::eigen::why_not_hermitian;
use bandex_oracle::{Triangles, require_numbers, rounded_factors};

use crate::classify::Class;
use crate::operation::Operation;
use crate::oracle::round_all;
use crate::papers::UlForm;
use crate::{InputError, Matrix, Outcome, Result, Rounded, Rounding, Scalar};

/// The factors of `A = P L U`. [`Matrix::plu`] gives them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plu {
    /// A permutation matrix. It is the identity unless a pivot was zero.
    pub p: Matrix,
    /// Square and lower triangular, with ones on its diagonal.
    pub l: Matrix,
    /// In row echelon form, with the shape of `A`.
    pub u: Matrix,
}

/// Which factors [`Matrix::factor`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// `A = P L U`, as [`Matrix::plu`].
    Plu,
    /// `A = L D L*` for a Hermitian matrix, without pivoting. `L` has ones on its diagonal.
    Ldl,
    /// `A = L L*` for a positive definite matrix. `L` has a positive diagonal.
    Cholesky,
    /// `A = U L` for a k-tridiagonal matrix, as [`Matrix::ul`].
    Ul(UlForm),
}

impl Form {
    /// The names of the factors, in the order in which they are given.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Plu => &["P", "L", "U"],
            Self::Ldl => &["L", "D"],
            Self::Cholesky => &["L"],
            Self::Ul(_) => &["U", "L"],
        }
    }
}

impl Matrix {
    /// The factors that [`Form::names`] lists: exact, or with each entry correctly rounded.
    ///
    /// Rounded factors of a fixed band take time linear in its order, unless the form is `Ul`.
    /// They store the entries that do not round to zero.
    ///
    /// # Errors
    /// [`Error::NoFactors`](crate::Error::NoFactors) if the matrix has none of this form. An input error if `Ldl` or
    /// `Cholesky` meets a matrix that is not Hermitian, or if `Cholesky` or rounding meets a
    /// symbol or a modulus. [`Error::Limit`](crate::Error::Limit) if the factors would be too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Form, Matrix, Rounding};
    ///
    /// let a = Matrix::from_rows([[4, 2], [2, 3]])?;
    /// let exact = a.factor(Form::Cholesky, None)?.exact().unwrap();
    /// assert_eq!(exact[0].entry(1, 1)?.to_string(), "sqrt(2)");
    /// let rounded = a.factor(Form::Cholesky, Some(Rounding::F64))?.rounded().unwrap();
    /// assert_eq!(rounded[0].get(1, 1).unwrap().to_f64(), Some(2f64.sqrt()));
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn factor(
        &self,
        form: Form,
        rounding: Option<Rounding>,
    ) -> Result<Outcome<Vec<Self>, Vec<Sparse<Rounded>>>> {
        let Some(rounding) = rounding else { return self.exact_factors(form).map(Outcome::Exact) };
        self.require_rounding(rounding)?;
        let triangles = match form {
            Form::Plu => self.method.require(Operation::Plu).map(|_| Triangles::Plu)?,
            Form::Ldl => self.require_hermitian().map(|()| Triangles::Ldl)?,
            Form::Cholesky => self.require_hermitian().map(|()| Triangles::Cholesky)?,
            Form::Ul(_) => {
                let round = |factor: &Self| {
                    let entries = factor.sparse()?;
                    Ok(entries.with_values(round_all(entries.values(), rounding)?))
                };
                let factors = self.exact_factors(form)?;
                return factors.iter().map(round).collect::<Result<_>>().map(Outcome::Rounded);
            }
        };
        let entries = self.sparse()?;
        require_numbers(entries.values())?;
        rounded_factors(entries, triangles, rounding, &self.context).map(Outcome::Rounded)
    }

    /// The factors of `A = P L U`, for a matrix of any shape and rank. The pivot of each column is
    /// its topmost candidate. The factors store their non-zeros alone.
    ///
    /// # Errors
    /// If the factors would be too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let factors = Matrix::from_rows([[2, 1], [1, 3]])?.plu()?;
    /// assert_eq!(factors.u.entry(1, 1)?, Scalar::ratio(5, 2)?);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn plu(&self) -> Result<Plu> {
        self.method.require(Operation::Plu)?;
        let [p, l, u] = self.lu()?.plu(&self.field).map(|factor| self.with_entries(factor));
        Ok(Plu { p, l, u })
    }

    /// The exact elimination, in the order given.
    pub(crate) fn lu(&self) -> Result<Lu<Scalar>> {
        self.context.report(Algorithm::LuInGivenOrder);
        match self.classify_as_given()? {
            Class::Small(entries) | Class::Rational(entries) | Class::Residues(entries) => {
                Lu::new(&self.field, entries, &self.context)
            }
            Class::Symbolic(entries) => self.symbolic(entries).lu(),
            Class::SymbolicResidues(entries) => self.residue_solver(entries).lu(),
        }
    }

    fn exact_factors(&self, form: Form) -> Result<Vec<Self>> {
        match form {
            Form::Plu => self.plu().map(|Plu { p, l, u }| vec![p, l, u]),
            Form::Ul(form) => self.ul(form).map(|factors| vec![factors.u, factors.l]),
            Form::Ldl => {
                self.require_hermitian()?;
                Ok(self.lu()?.ldl(&self.field)?.map(|factor| self.with_entries(factor)).into())
            }
            Form::Cholesky => self.cholesky().map(|lower| vec![lower]),
        }
    }

    fn cholesky(&self) -> Result<Self> {
        self.require_hermitian()?;
        if self.modulus().is_some() || !self.symbols().is_empty() {
            let what = if self.modulus().is_some() { "modulo a prime" } else { "with symbols" };
            let error =
                InputError::new(format!("a matrix {what} cannot be shown positive definite"));
            return Err(error.help("the form ldl takes symbols and a modulus").into());
        }
        // This finds the first pivot that is not positive, long before the exact ones are known.
        rounded_factors(self.sparse()?, Triangles::Cholesky, Rounding::F32, &self.context.quiet())?;
        Ok(self.with_entries(self.lu()?.cholesky(&self.context)?))
    }

    fn require_hermitian(&self) -> Result<()> {
        self.method.require(Operation::Ldl)?;
        let Some(fault) = why_not_hermitian(self.square()?) else { return Ok(()) };
        let message = format!("the matrix is not symmetric or Hermitian: {fault}");
        Err(InputError::new(message).help("the form plu takes any matrix").into())
    }
}
