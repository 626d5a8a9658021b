//! Which value of each member a sequence, a formula or a claim is about.

use bandex_core::formula::Formula;
use bandex_families::Measure;

use super::Family;
use crate::{Error, InputError, Limit, Quantity, Result, Scalar};

/// The variable of a characteristic polynomial.
pub(super) const CHARPOLY_VARIABLE: &str = "x";

/// A value that each member of a family has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// The determinant.
    #[default]
    Determinant,
    /// The permanent.
    Permanent,
    /// det(x I - A), in the symbol `x`.
    Charpoly,
    /// The cofactor of an entry, with its sign.
    Cofactor(Entry),
    /// The inverse. A claim gives its entry in row `i` and column `j`, which count from 1.
    Inverse,
    /// One entry of the inverse.
    InverseEntry(Entry),
    /// The solution for a right side, which is `ones` or `i -> formula`. A claim gives its
    /// component `i`, which counts from 1.
    Solution(String),
}

impl From<Quantity> for Subject {
    fn from(quantity: Quantity) -> Self {
        if quantity == Quantity::Permanent { Self::Permanent } else { Self::Determinant }
    }
}

impl Subject {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Determinant => "determinant",
            Self::Permanent => "permanent",
            Self::Charpoly => "characteristic polynomial",
            Self::Cofactor(_) => "cofactor",
            Self::Inverse | Self::InverseEntry(_) => "inverse",
            Self::Solution(_) => "solution",
        }
    }
}

/// A row and a column in each member of a family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry([Coordinate; 2]);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Coordinate {
    Index(i64),
    Text(String),
}

impl Entry {
    /// Counted from 0. A negative number counts from the end, where -1 is the last.
    pub fn new(row: i64, column: i64) -> Self {
        Self([row, column].map(Coordinate::Index))
    }

    pub(super) fn transposed(&self) -> Self {
        Self([self.0[1].clone(), self.0[0].clone()])
    }

    /// From text such as `1,n`: two formulas in the family's index, counted from 1.
    ///
    /// # Errors
    /// [`Error::Input`] unless a comma parts it in two. The formulas are read when they are used.
    pub fn parse(text: &str) -> Result<Self> {
        let mut depth = 0;
        let is_outer_comma = |c: char| {
            depth += i64::from(c == '(') - i64::from(c == ')');
            c == ',' && depth == 0
        };
        match text.split(is_outer_comma).collect::<Vec<_>>()[..] {
            [row, column] => Ok(Self([row, column].map(|line| Coordinate::Text(line.into())))),
            _ => Err(InputError::new("an entry is a row and a column")
                .help("write 1,n or the like")
                .into()),
        }
    }
}

impl Family {
    /// The quantity to compute, and the subject as the prover takes it.
    pub(super) fn resolve(
        &self,
        subject: &Subject,
    ) -> Result<(Quantity, bandex_families::Subject)> {
        let measure = match subject {
            Subject::Determinant | Subject::Permanent => Measure::Value,
            Subject::Charpoly => {
                let x = CHARPOLY_VARIABLE;
                if self.index() == x || self.symbols().iter().any(|name| name == x) {
                    return Err(Error::input(format!(
                        "the family uses {x}, which is the variable of the characteristic polynomial"
                    )));
                }
                Measure::Charpoly(Scalar::symbol(x)?)
            }
            Subject::Cofactor(entry) => Measure::Cofactor(self.place(entry)?),
            Subject::Inverse | Subject::InverseEntry(_) | Subject::Solution(_) => {
                let message = "an inverse or a solution has no recurrence, and only one entry of an \
                               inverse has a sequence; a claim about either can be proved";
                return Err(Error::limit(Limit::Scope, message));
            }
        };
        let quantity = if *subject == Subject::Permanent {
            Quantity::Permanent
        } else {
            Quantity::Determinant
        };
        let family = (&self.pattern, &self.indexing);
        Ok((quantity, bandex_families::Subject::new(family, measure, &self.settings.context)))
    }

    /// The symbols that the values of the subject may hold.
    pub(super) fn symbols_with(&self, subject: &Subject) -> Vec<String> {
        let variable = (*subject == Subject::Charpoly).then(|| CHARPOLY_VARIABLE.into());
        self.symbols().into_iter().chain(variable).collect()
    }

    /// The row and the column as formulas in the index, from 1.
    pub(super) fn place(&self, Entry([row, column]): &Entry) -> Result<[Formula; 2]> {
        Ok([self.line(row)?, self.line(column)?])
    }

    /// A row or column as a formula in the index, from 1.
    fn line(&self, line: &Coordinate) -> Result<Formula> {
        let (index, step, offset) = (self.index(), self.indexing.step, self.indexing.offset);
        let order = format!("({step}*{index} + ({offset}))");
        let text = match line {
            Coordinate::Index(place @ 0..) => format!("{place} + 1"),
            Coordinate::Index(place) => format!("{order} + 1 + ({place})"),
            Coordinate::Text(text) => text.clone(),
        };
        let mut formula = self.options.formula(&text, &[index, "n"])?;
        if index != "n" {
            formula.replace_variable("n", &self.options.formula(&order, &[index])?);
        }
        Ok(formula)
    }
}
