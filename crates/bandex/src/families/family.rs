//! The family that users hold.

use std::str::FromStr;
use std::sync::Arc;

use bandex_core::Budget;
use bandex_core::matrix::band::{Indexing, Pattern};
use bandex_families::inverses::Unknown;
use bandex_families::{Derivation, Members, Values, order_at};

use super::{FamilyFormula, ProofOptions, Subject, Verdict};
use crate::io::{Input, ReadOptions};
use crate::matrix::Source;
use crate::operation::Operation;
use crate::oracle::round_all;
use crate::{
    Error, Limits, Matrix, Method, Modulus, Monitor, Quantity, Result, Rounded, Rounding, Scalar,
};

/// An estimate of what is kept for each term of a sequence while it is rounded.
const BYTES_BESIDE_A_TERM: f64 = 80.0;

/// A band at every order, such as `tridiag(1, x, 1)` or `band(1, 1, 1, 1, 1, k=2, n=2*m)`.
///
/// Its members are numbered by an index: the order n, unless the text gives the order as
/// `a*m + b`. The `with_` methods give the same family with other settings, as for a [`Matrix`].
#[derive(Clone, Debug)]
pub struct Family {
    pub(super) pattern: Pattern,
    pub(super) indexing: Indexing,
    /// Holds the settings that the members get.
    pub(super) settings: Matrix,
    /// How the family was read, and so how claims are.
    pub(super) options: ReadOptions,
    /// The substitutions so far, which claims undergo too.
    pub(super) substitutions: Vec<Vec<(String, Scalar)>>,
}

impl Family {
    /// From `tridiag(...)` or `band(...)` with no fixed order and no list.
    ///
    /// # Errors
    /// [`Error::Input`] if the text is malformed or describes a single matrix.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(Input::Text(text), &ReadOptions::new())
    }

    /// As [`parse`](Self::parse), from any input. The family keeps the limits and the monitor of
    /// `options`, and reads claims with them.
    ///
    /// # Errors
    /// As [`parse`](Self::parse), and if the input cannot be read.
    pub fn read(input: Input, options: &ReadOptions) -> Result<Self> {
        let (pattern, indexing) = options.family(input)?;
        if pattern.symbols().contains(&indexing.name) {
            let name = &indexing.name;
            return Err(Error::input(format!(
                "{name} is both the index and a symbol of the family"
            )));
        }
        let mut settings = Matrix::new(Source::Band(pattern.clone(), 0));
        settings.context = options.context().clone();
        Ok(Self { pattern, indexing, settings, options: options.clone(), substitutions: vec![] })
    }

    /// The family modulo a prime. Results are then in `0..prime`.
    #[must_use]
    pub fn with_modulus(&self, modulus: Modulus) -> Self {
        Self { settings: self.settings.with_modulus(modulus), ..self.clone() }
    }

    /// The same family, with the method for each term of [`sequence`](Self::sequence).
    #[must_use]
    pub fn with_method(&self, method: Method) -> Self {
        Self { settings: self.settings.with_method(method), ..self.clone() }
    }

    /// The same family, with other limits on the work.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        let options = self.options.clone().with_limits(limits.clone());
        Self { settings: self.settings.with_limits(limits), options, ..self.clone() }
    }

    /// The same family, with a monitor that hears of the work and can stop it.
    #[must_use]
    pub fn with_monitor(&self, monitor: Arc<dyn Monitor>) -> Self {
        let options = self.options.clone().with_monitor(monitor.clone());
        Self { settings: self.settings.with_monitor(monitor), options, ..self.clone() }
    }

    /// The family when its symbols take these values, all at once. They take them in claims too.
    ///
    /// # Errors
    /// [`Error::Input`] if a name is given twice, a denominator becomes zero, or a value has the
    /// index as a symbol.
    pub fn substitute(&self, values: &[(&str, Scalar)]) -> Result<Self> {
        Scalar::check_names(values)?;
        let index = self.index();
        if let Some((name, _)) = values.iter().find(|(_, value)| value.symbols().contains(&index)) {
            return Err(Error::input(format!("the value of {name} cannot use the index {index}")));
        }
        let mut family = self.clone();
        family.pattern = self.pattern.substitute(values, &self.settings.context.limits)?;
        let owned = values.iter().map(|(name, value)| ((*name).to_owned(), value.clone()));
        family.substitutions.push(owned.collect());
        Ok(family)
    }

    /// The names of the symbols in the description, in order.
    pub fn symbols(&self) -> Vec<String> {
        self.pattern.symbols()
    }

    /// The name of the index.
    pub fn index(&self) -> &str {
        &self.indexing.name
    }

    /// The member with this index, with the settings of the family.
    ///
    /// # Errors
    /// If its order is negative or does not fit in 64 bits.
    pub fn member(&self, index: u64) -> Result<Matrix> {
        let order = order_at(&self.indexing, index)?;
        Ok(self.settings.with_source(Source::Band(self.pattern.clone(), order)))
    }

    /// The determinants or permanents of the members 1 to `terms`, for any family.
    ///
    /// # Errors
    /// [`Error::Input`] if an entry is undefined. [`Error::Limit`] if the values would be too large.
    pub fn sequence(&self, quantity: Quantity, terms: u64) -> Result<Vec<Scalar>> {
        self.sequence_of(&quantity.into(), terms)
    }

    /// As [`sequence`](Self::sequence), for any subject.
    ///
    /// # Errors
    /// The same, and [`Error::Input`] if a member lacks the entry that is meant.
    pub fn sequence_of(&self, subject: &Subject, terms: u64) -> Result<Vec<Scalar>> {
        let context = &self.settings.context;
        context
            .limits
            .check_result_bytes("the sequence", terms as f64 * size_of::<Scalar>() as f64)?;
        if *subject == Subject::Inverse {
            let message = "the entry is missing: only one entry of an inverse has a sequence, \
                           such as the entry 1,n";
            return Err(Error::limit(crate::Limit::Scope, message));
        }
        if let Some(entry @ Unknown::Entry(_)) = self.unknown(subject)? {
            let mut budget = Budget::for_loop("the sequence", terms as usize, context);
            let term = |index| {
                let value = self.values_of(&entry, index, context)?.swap_remove(0).swap_remove(0);
                budget.step(&self.settings.field, [&value], true).map(|()| value)
            };
            return (1..=terms).map(term).collect();
        }
        let (quantity, subject) = self.resolve(subject)?;
        self.settings.with_job(quantity, |job| {
            let mut budget = Budget::for_loop("the sequence", terms as usize, context);
            let mut values = Members::new(&subject, job);
            let term = |index| {
                let value = match self.settings.method {
                    Method::Auto => values.at(index)?,
                    _ => values.alone(index)?,
                };
                budget.step(job.field, [&value], true).map(|()| value)
            };
            (1..=terms).map(term).collect()
        })
    }

    /// As [`sequence_of`](Self::sequence_of), with each value rounded once. For determinants and
    /// permanents the time is linear in `terms`, unless the entries depend on n, or many values are
    /// ties or zeros.
    ///
    /// # Errors
    /// As for [`sequence`](Self::sequence), and an input error if there is a symbol or a modulus.
    pub fn sequence_rounded(
        &self,
        subject: &Subject,
        terms: u64,
        rounding: Rounding,
    ) -> Result<Vec<Rounded>> {
        self.settings.require_rounding(rounding)?;
        let quantity = match subject {
            Subject::Determinant => Quantity::Determinant,
            Subject::Permanent => Quantity::Permanent,
            _ => return round_all(&self.sequence_of(subject, terms)?, rounding),
        };
        let bytes = rounding.bytes(terms as f64) + terms as f64 * BYTES_BESIDE_A_TERM;
        self.settings.context.limits.check_result_bytes("the sequence", bytes)?;
        let orders: Vec<u64> =
            (1..=terms).map(|index| order_at(&self.indexing, index)).collect::<Result<_>>()?;
        let alone = |order| {
            let member = self.settings.with_source(Source::Band(self.pattern.clone(), order));
            member.quiet().value_rounded(quantity, rounding)
        };
        if self.settings.method != Method::Auto {
            return orders.into_iter().map(alone).collect();
        }
        self.settings.with_job(quantity, |job| {
            Values::new(&self.pattern, job).rounded(&orders, rounding, alone)
        })
    }

    /// The shortest linear recurrence of the determinants or permanents, their generating function
    /// and a closed form. They follow from a proved bound on the order of the recurrence.
    ///
    /// Modulo a prime, the recurrence and the generating function are those of the residues, and
    /// the closed form gives the exact values that they are the residues of.
    ///
    /// # Errors
    /// [`Error::Limit`] if a diagonal is not constant or periodic, or the bound is too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Family, Quantity};
    ///
    /// let formula = Family::parse("tridiag(c, a, b)")?.formula(Quantity::Determinant)?;
    /// assert_eq!(formula.recurrence()[1].to_string(), "-b*c");
    /// assert_eq!(formula.generating_function(), "1/(1 - a*x + b*c*x^2)");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn formula(&self, quantity: Quantity) -> Result<FamilyFormula> {
        self.formula_of(&quantity.into())
    }

    /// As [`formula`](Self::formula), for a characteristic polynomial or a cofactor too. An inverse
    /// has [`inverse_formula`](Self::inverse_formula).
    ///
    /// # Errors
    /// The same.
    pub fn formula_of(&self, subject: &Subject) -> Result<FamilyFormula> {
        self.settings.method.require(Operation::Formula)?;
        let taken = self.symbols_with(subject);
        let (quantity, subject) = self.resolve(subject)?;
        let derive =
            |settings: &Matrix| settings.with_job(quantity, |job| Derivation::of(&subject, job));
        let derivation = derive(&self.settings)?;
        let exact = match self.settings.modulus() {
            Some(_) => Some(derive(&self.settings.without_modulus())?),
            None => None,
        };
        FamilyFormula::new(derivation, exact, (&taken, self.index()), &self.settings)
    }

    /// Proves that `claim`, an expression in the index, is the determinant or permanent of every
    /// member from the index `from` on; or finds the first member for which it is not.
    ///
    /// [`decide`](Self::decide) has more options, and says what a claim may hold.
    ///
    /// # Errors
    /// [`Error::Input`] if the claim is malformed, or undefined at some index. [`Error::Limit`],
    /// with the reason, if it holds for the first members and cannot be decided for all.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Family, Quantity};
    ///
    /// let family = Family::parse("tridiag(1, 1, 1)")?;
    /// assert!(family.prove(Quantity::Permanent, "fibonacci(n + 1)", 1)?.is_proved());
    /// let verdict = family.prove(Quantity::Permanent, "n", 1)?;
    /// assert_eq!(verdict.counterexample().map(|found| found.index), Some(4));
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn prove(&self, quantity: Quantity, claim: &str, from: u64) -> Result<Verdict> {
        self.decide(
            claim,
            &ProofOptions { subject: quantity.into(), from, ..ProofOptions::default() },
        )
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}
