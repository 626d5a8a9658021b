//! The formula for the entries of the inverses of a family's members.

use std::fmt;

use bandex_families::inverses::{PIVOTS_CONDITION, require_inverses, require_pivots};
use bandex_families::{InverseEntries, Notation, inverse_by_factors, linear_place};

use super::{Entry, Family, ProofOptions, Subject, refusal_of};
use crate::latex::{aligned, typewritten};
use crate::operation::Operation;
use crate::{Error, Limit, Quantity, Result, Scalar};

/// An entry of the inverse of every member, wherever no divisor in it is 0.
///
/// It displays as lines of text, with no final newline.
#[derive(Clone, Debug)]
pub struct InverseFormula {
    /// As text and as LaTeX, like the next two.
    name: [String; 2],
    forms: [String; 2],
    determinants: Option<[String; 2]>,
    condition: Option<&'static str>,
    from: u64,
    index: Scalar,
}

impl Family {
    /// Entry (i, j) of the inverse of a tridiagonal family, where i and j count from 1. One `entry`
    /// near a corner may be of any band for which [`formula_of`](Self::formula_of) or
    /// [`varying_formula`](Self::varying_formula) finds its cofactor.
    ///
    /// # Errors
    /// [`Error::Limit`], with the reason, for any other family. [`Error::Input`] if the members are
    /// singular or lack the entry.
    ///
    /// # Examples
    /// ```
    /// use bandex::Family;
    ///
    /// let formula = Family::parse("tridiag(-1, 2, -1)")?.inverse_formula(None)?;
    /// assert_eq!(formula.closed_form(), "if(i <= j, i*(n - j + 1), j*(n - i + 1))/(n + 1)");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn inverse_formula(&self, entry: Option<&Entry>) -> Result<InverseFormula> {
        self.settings.method.require(Operation::Formula)?;
        self.require_free_lines()?;
        let found = match entry {
            _ if self.settings.modulus().is_some() => {
                Err(Error::limit(Limit::Scope, "it is not taken modulo a prime"))
            }
            None if self.is_periodic() => self.by_minors(None),
            None => self.by_factors(),
            Some(entry) => self.of_entry(entry),
        };
        found.map_err(refusal_of("formula for the inverse"))
    }

    fn of_entry(&self, entry: &Entry) -> Result<InverseFormula> {
        let place = linear_place(&self.place(entry)?, &self.indexing, &self.settings.context)?;
        match self.by_minors(Some((entry, &place))) {
            Err(Error::Limit { limit: Limit::Scope, .. }) => self.by_cofactor(entry, &place),
            found => found,
        }
    }

    fn by_minors(&self, entry: Option<(&Entry, &[Scalar; 2])>) -> Result<InverseFormula> {
        let (family, place) = ((&self.pattern, &self.indexing), entry.map(|(_, place)| place));
        let holds = |claim: &str, from: u64| {
            let subject =
                entry.map_or(Subject::Inverse, |(entry, _)| Subject::InverseEntry(entry.clone()));
            let options = ProofOptions { subject, from, up_to: Some(from), ..Default::default() };
            self.decide(claim, &options).is_ok_and(|verdict| verdict.checked_to().is_some())
        };
        let InverseEntries { forms, determinants, from } = (self.settings)
            .with_job(Quantity::Determinant, |job| {
                InverseEntries::of(family, place, &holds, job)
            })?;
        Ok(InverseFormula { determinants, ..self.named(place, forms, from)? })
    }

    fn by_factors(&self) -> Result<InverseFormula> {
        let family = (&self.pattern, &self.indexing);
        let text = inverse_by_factors(family, &self.settings.context)?;
        self.settings.with_job(Quantity::Determinant, |job| require_pivots(family, job))?;
        let formula = self.named(None, verbatim(text), 1)?;
        let (determinants, condition) = (Some(self.determinants()?), Some(PIVOTS_CONDITION));
        Ok(InverseFormula { determinants, condition, ..formula })
    }

    /// Entry (i, j) is the cofactor of (j, i) over the determinant.
    fn by_cofactor(&self, entry: &Entry, place: &[Scalar; 2]) -> Result<InverseFormula> {
        let closed = |subject: &Subject| -> Result<Option<([String; 2], u64)>> {
            if self.is_periodic() {
                return Ok(Some(self.formula_of(subject)?.simplest_form()));
            }
            let formula = self.varying_formula(subject)?;
            Ok(formula.product().map(|(text, from)| (verbatim(text.into()), from)))
        };
        let (top, from) = closed(&Subject::Cofactor(entry.transposed()))?.ok_or_else(|| {
            Error::limit(Limit::Scope, "its cofactor has a recurrence, but no product was found")
        })?;
        // No claim may divide by a sum over roots, nor hold one and divide by a square root.
        let is_plain = |[text, _]: &[String; 2]| !text.contains("RootSum");
        let found = closed(&Subject::Determinant)?.filter(|(it, _)| is_plain(it) && is_plain(&top));
        let determinants = found.is_none().then(|| self.determinants()).transpose()?;
        let own = || ([(); 2].map(|()| format!("D({})", self.index())), 1);
        let (bottom, first) = found.unwrap_or_else(own);
        let family = (&self.pattern, &self.indexing);
        self.settings
            .with_job(Quantity::Determinant, |job| require_inverses(family, first, job))?;
        let forms = [(Notation::Text, 0), (Notation::Latex, 1)]
            .map(|(notation, k)| notation.quotient(&top[k], &bottom[k]));
        Ok(InverseFormula { determinants, ..self.named(Some(place), forms, from.max(first))? })
    }

    /// The recurrence and the first values, on one line.
    fn determinants(&self) -> Result<[String; 2]> {
        let (recurrence, initial_values) = match self.is_periodic() {
            true => self.formula_of(&Subject::Determinant)?.definition(),
            false => self.varying_formula(&Subject::Determinant)?.definition(),
        };
        let empty_matrix = (self.indexing.offset == 0).then(|| "D(0) = 1".into());
        let parts = [Some(recurrence), empty_matrix, initial_values].into_iter().flatten();
        Ok(verbatim(parts.collect::<Vec<_>>().join(", ")))
    }

    fn named(
        &self,
        place: Option<&[Scalar; 2]>,
        forms: [String; 2],
        from: u64,
    ) -> Result<InverseFormula> {
        let name = [Notation::Text, Notation::Latex].map(|notation| match place {
            Some([row, column]) => {
                format!("X({}, {})", notation.scalar(row), notation.scalar(column))
            }
            None => "X(i, j)".into(),
        });
        let (index, context) = (Scalar::symbol(self.index())?, &self.settings.context);
        // One entry that is rational in the index is put in lowest terms.
        let written = place.and_then(|_| self.options.formula(&forms[0], &[self.index()]).ok());
        let value =
            written.and_then(|it| it.evaluate_in(&[(self.index(), index.clone())], context).ok());
        let product = value.and_then(|value| value.factor_list_within(context).ok());
        let forms = product.map_or(forms, |product| [product.to_string(), product.to_latex()]);
        context.checkpoint()?;
        Ok(InverseFormula { name, forms, determinants: None, condition: None, from, index })
    }
}

/// A text, and the same letter for letter in LaTeX's math mode.
fn verbatim(text: String) -> [String; 2] {
    let latex = format!("\\text{{{}}}", typewritten(&text));
    [text, latex]
}

impl InverseFormula {
    /// The entry, as a claim that [`Family::decide`] reads.
    pub fn closed_form(&self) -> &str {
        &self.forms[0]
    }

    /// An index from which it holds.
    pub fn holds_from(&self) -> u64 {
        self.from
    }

    /// The recurrence and the first values of the determinants `D(k)`, if the entry names them.
    pub fn determinants(&self) -> Option<&str> {
        self.determinants.as_ref().map(|[text, _]| text.as_str())
    }

    /// What it assumes, beyond that the member has an inverse.
    pub fn condition(&self) -> Option<&str> {
        self.condition
    }

    /// All of it as an `aligned` environment, for math mode.
    pub fn to_latex(&self) -> String {
        let (name, form, index) = (&self.name[1], &self.forms[1], self.index.to_latex());
        let entry = format!("&{name} = {form} \\quad ({index} \\ge {})", self.from);
        let determinants = self.determinants.iter().map(|[_, latex]| format!("&{latex}"));
        let condition =
            self.condition.map(|text| format!("&\\text{{provided that {}}}", typewritten(text)));
        aligned([entry].into_iter().chain(determinants).chain(condition))
    }
}

impl fmt::Display for InverseFormula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, form) = (&self.name[0], &self.forms[0]);
        write!(f, "inverse: {name} = {form} for {} >= {}", self.index, self.from)?;
        self.determinants().map_or(Ok(()), |text| write!(f, "\ndeterminants: {text}"))?;
        self.condition.map_or(Ok(()), |text| write!(f, "\nprovided that {text}"))
    }
}
