//! The formula for the entries of the inverses of a family's members.

use std::fmt;

use bandex_core::formula::Formula;
use bandex_families::inverses::{PIVOTS_CONDITION, require_pivots};
use bandex_families::{InverseEntries, Notation, inverse_by_factors, order_at};

use super::{Entry, Family, ProofOptions, Subject, refusal_of};
use crate::latex::{aligned, typewritten};
use crate::operation::Operation;
use crate::{Error, Limit, Quantity, Result, Scalar};

/// The members among which the first that has an entry is looked for.
const FARTHEST_FIRST_MEMBER: u64 = 1 << 12;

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
        let [row, column] = self.place(entry)?;
        let place = [self.linear_line(&row)?, self.linear_line(&column)?];
        match self.by_minors(Some((entry, &place))) {
            Err(Error::Limit { limit: Limit::Scope, .. }) => self.by_cofactor(entry, &place),
            found => found,
        }
    }

    /// A row or column as a polynomial in the index, if it stays inside once it is inside.
    fn linear_line(&self, line: &Formula) -> Result<Scalar> {
        let (name, index) = (self.index(), Scalar::symbol(self.index())?);
        let form = line.evaluate_in(&[(name, index)], &self.settings.context).ok();
        let is_linear = |form: &Scalar| {
            let coefficients = form.coefficients_in(name).unwrap_or_default();
            match coefficients.iter().map(Scalar::to_i64).collect::<Vec<_>>()[..] {
                [Some(_)] => true,
                [Some(_), Some(slope)] => {
                    u64::try_from(slope).is_ok_and(|s| s <= self.indexing.step)
                }
                _ => false,
            }
        };
        form.filter(is_linear).ok_or_else(|| {
            let message = format!("a row or column is not linear in {name}, or leaves the matrix");
            Error::limit(Limit::Scope, message)
        })
    }

    fn by_minors(&self, entry: Option<(&Entry, &[Scalar; 2])>) -> Result<InverseFormula> {
        let (family, place) = ((&self.pattern, &self.indexing), entry.map(|(_, place)| place));
        let first = self.first_member(1, place)?;
        let InverseEntries { forms, determinants, least_order } = (self.settings)
            .with_job(Quantity::Determinant, |job| {
                InverseEntries::of(family, (place, first), job)
            })?;
        let proved = self.first_member(least_order, place)?;
        self.require_inverses(proved)?;
        // The two ends of a small member overlap, so it is compared.
        let subject =
            entry.map_or(Subject::Inverse, |(entry, _)| Subject::InverseEntry(entry.clone()));
        let holds = |&from: &u64| {
            let subject = subject.clone();
            let options = ProofOptions { subject, from, up_to: Some(from), ..Default::default() };
            self.decide(&forms[0], &options).is_ok_and(|verdict| verdict.checked_to().is_some())
        };
        let from = (first..proved).rev().take_while(holds).last();
        self.settings.context.checkpoint()?;
        Ok(InverseFormula { determinants, ..self.named(place, forms, from.unwrap_or(proved))? })
    }

    /// Refuses a periodic family whose determinant is 0 from some index on.
    fn require_inverses(&self, from: u64) -> Result<()> {
        // The closed form can take long, and a few members nearly always make it needless.
        for index in from + 2..from + 4 {
            if !self.member(index)?.quiet().det()?.is_zero() {
                return Ok(());
            }
        }
        let ([determinant, _], _) = self.formula_of(&Subject::Determinant)?.simplest_form();
        if determinant == "0" { Err(all_singular()) } else { Ok(()) }
    }

    /// The first index whose member has this order and this entry.
    fn first_member(&self, least_order: u64, place: Option<&[Scalar; 2]>) -> Result<u64> {
        let fits = |&index: &u64| {
            let order = order_at(&self.indexing, index).unwrap_or(0);
            let is_inside = |line: &Scalar| {
                let at = line.substitute(&[(self.index(), index.into())]).ok();
                at.and_then(|at| at.to_i64()).is_some_and(|at| at >= 1 && at as u64 <= order)
            };
            order >= least_order && place.into_iter().flatten().all(is_inside)
        };
        (1..=FARTHEST_FIRST_MEMBER).find(fits).ok_or_else(|| {
            Error::input(format!("none of the first {FARTHEST_FIRST_MEMBER} members has the entry"))
        })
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
        if bottom[0] == "0" {
            return Err(all_singular());
        }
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

fn all_singular() -> Error {
    Error::input("all but the first few members are singular")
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
