//! The formula of a family whose entries vary.

use std::fmt;

use bandex_families::{Notation, VaryingRecurrence};

use super::formula::initial_line;
use super::{Family, Subject, refusal_of};
use crate::latex::{aligned, typewritten};
use crate::operation::Operation;
use crate::{Error, Limit, Result, Scalar};

/// A recurrence whose coefficients depend on the index, and a product if one was found.
///
/// Both are proved, and written as [`Family::decide`] reads them. It displays as lines of text,
/// with no final newline.
#[derive(Clone, Debug)]
pub struct VaryingFormula {
    recurrence: VaryingRecurrence,
    initial_values: Vec<Scalar>,
    product: Option<(String, u64)>,
    index: String,
}

impl Family {
    /// Whether the diagonals are known to be constant or periodic, with no full row or column, and no
    /// replaced entry such as 1/n. Then [`formula_of`](Self::formula_of) applies, and otherwise
    /// [`varying_formula`](Self::varying_formula) may.
    pub fn is_periodic(&self) -> bool {
        let test = |(quantity, subject): (_, bandex_families::Subject)| {
            self.settings.with_job(quantity, |job| Ok(subject.is_periodic(job)))
        };
        self.resolve(&Subject::Determinant).and_then(test).unwrap_or(false)
    }

    /// A linear recurrence for a family whose entries are formulas. It need not be the shortest.
    ///
    /// # Errors
    /// [`Error::Limit`], with the reason, if none is found. [`Error::Input`] if an entry is undefined.
    ///
    /// # Examples
    /// ```
    /// use bandex::Family;
    /// use bandex::families::Subject;
    ///
    /// let formula = Family::parse("tridiag(i -> -i, 1, 1)")?.varying_formula(&Subject::Determinant)?;
    /// assert_eq!(formula.recurrence(), ["1", "n - 1"]);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn varying_formula(&self, of: &Subject) -> Result<VaryingFormula> {
        self.settings.method.require(Operation::Formula)?;
        let ((quantity, subject), index) = (self.resolve(of)?, self.index());
        // What is printed is read back, so that a reader may rely on the very text.
        let read = |text: &str| -> Result<_> {
            let settings =
                crate::io::ReadOptions::new().with_limits(self.settings.context.limits.clone());
            let written = settings.claim(text, (&self.pattern, &self.indexing));
            let written = written.map_err(|_| {
                Error::limit(Limit::Scope, "its coefficients cannot be written out")
            })?;
            Ok(bandex_families::Claim::of_sides(written.sides, index))
        };
        let (recurrence, first, product) = self.settings.with_job(quantity, |job| {
            let no_recurrence = refusal_of("recurrence");
            let recurrence = VaryingRecurrence::of(&subject, job).map_err(&no_recurrence)?;
            let equation =
                read(&format!("D({index}) = {}", recurrence.text)).map_err(&no_recurrence)?;
            let first = recurrence.first_index(&subject, &equation, job).map_err(no_recurrence)?;
            let product = recurrence.product(&subject, read, job)?;
            Ok((recurrence, first, product))
        })?;
        let initial_values = self.sequence_of(of, first - 1)?;
        Ok(VaryingFormula { recurrence, initial_values, product, index: index.into() })
    }
}

impl VaryingFormula {
    /// c1 to cr in D(n) = c1 D(n - 1) + ... + cr D(n - r), as formulas in the index.
    pub fn recurrence(&self) -> &[String] {
        &self.recurrence.coefficients
    }

    /// An index from which the recurrence holds and uses no value before D(1).
    pub fn holds_from(&self) -> u64 {
        self.initial_values.len() as u64 + 1
    }

    /// D(1), D(2), ... up to where the recurrence takes over.
    pub fn initial_values(&self) -> &[Scalar] {
        &self.initial_values
    }

    /// The values as a product, and the index from which that holds.
    pub fn product(&self) -> Option<(&str, u64)> {
        self.product.as_ref().map(|(text, from)| (text.as_str(), *from))
    }

    /// The same lines as an `aligned` environment, for math mode.
    pub fn to_latex(&self) -> String {
        aligned(self.to_string().lines().map(|line| format!("&\\text{{{}}}", typewritten(line))))
    }

    /// The recurrence with its first index, and the values before that, if there are any.
    pub(super) fn definition(&self) -> (String, Option<String>) {
        let (index, right, from) = (&self.index, &self.recurrence.text, self.holds_from());
        (
            format!("D({index}) = {right} for {index} >= {from}"),
            initial_line(&self.initial_values, Notation::Text),
        )
    }
}

impl fmt::Display for VaryingFormula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (index, (recurrence, initial_values)) = (&self.index, self.definition());
        write!(f, "recurrence: {recurrence}")?;
        if let Some(line) = initial_values {
            write!(f, "\ninitial values: {line}")?;
        }
        match &self.product {
            Some((text, from)) => {
                write!(f, "\nclosed form: D({index}) = {text} for {index} >= {from}")
            }
            None => Ok(()),
        }
    }
}
