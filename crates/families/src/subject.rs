//! What a claim is about: a value for each member of a family.

use std::collections::BTreeMap;

use bandex_core::formula::{Formula, Relation, Series};
use bandex_core::matrix::band::{Diagonal, Indexing, Pattern, Position, Replacement};
use bandex_core::{Context, InputError, Result, Scalar, Scalars};

use crate::bound::Bound;
use crate::claim::linear_form;
use crate::periodic::Periodic;
use crate::values::Values;
use crate::{Job, order_at, out_of_scope};

/// The most memory of the members that are kept for an equation to name again.
const MOST_KEPT_BYTES: u64 = 1 << 26;

/// Which value of a member is meant.
#[derive(Clone, Debug)]
pub enum Measure {
    /// The job's quantity.
    Value,
    /// det(x I - A), for this x.
    Charpoly(Scalar),
    /// The signed cofactor of an entry, whose row and column are formulas in the index, from 1.
    Cofactor([Formula; 2]),
}

/// A family and a measure.
#[derive(Clone, Debug)]
pub struct Subject {
    pattern: Pattern,
    pub(crate) indexing: Indexing,
    measure: Measure,
    /// The measure is the value of the first, minus that of any second. Empty if no bands do that.
    bands: Vec<Pattern>,
}

impl Subject {
    /// Finds the bands whose values give the measure.
    pub fn new(
        (pattern, indexing): (&Pattern, &Indexing),
        measure: Measure,
        context: &Context,
    ) -> Self {
        let position = |line: &Formula| {
            let [offset, slope] = linear_form(line, &indexing.name, context)?;
            let per_order = i64::from(u64::try_from(slope) == Ok(indexing.step));
            let offset = offset.checked_sub(per_order * indexing.offset)?;
            (slope == 0 || per_order == 1).then_some(Position { per_order, offset })
        };
        let bands = match &measure {
            Measure::Value => vec![pattern.clone()],
            Measure::Charpoly(_) if pattern.flip => vec![],
            Measure::Charpoly(x) => vec![subtracted_from(x, pattern)],
            Measure::Cofactor([row, column]) => position(row)
                .zip(position(column))
                .map_or(vec![], |place| with_one_and_zero(pattern, place)),
        };
        Self { pattern: pattern.clone(), indexing: indexing.clone(), measure, bands }
    }

    pub(crate) fn bands(&self) -> Result<&[Pattern]> {
        match self.measure {
            _ if !self.bands.is_empty() => Ok(&self.bands),
            Measure::Charpoly(_) => Err(out_of_scope("x I - A is no band when A is flipped")),
            _ => Err(out_of_scope("the entry is not a fixed distance from a corner")),
        }
    }

    /// The bound on the values from the index `first` on, and the same subject with plain cycles.
    pub(crate) fn periodic(&self, first: u64, job: &Job) -> Result<(Bound, Self)> {
        let (mut bound, mut bands) = (Bound { start: first, stride: 1, order: 0 }, Vec::new());
        // The two bands of a cofactor differ in the value of one replaced entry. They have one
        // transfer matrix, so the bound of either holds for their difference.
        for band in self.bands()? {
            let band = Periodic::of(band, None, job)?;
            bound = Bound::of_band(&band, job)?.indexed(&self.indexing, first);
            bands.push(band.pattern);
        }
        Ok((bound, Self { bands, ..self.clone() }))
    }

    /// Whether the values are known to obey a recurrence with constant coefficients.
    pub fn is_periodic(&self, job: &Job) -> bool {
        self.periodic(1, job).is_ok()
    }

    pub(crate) fn has_member_zero(&self) -> bool {
        self.indexing.offset >= 0 && !matches!(self.measure, Measure::Cofactor(_))
    }

    /// The bands of the member with this index, after a check that it has the entry that is meant.
    fn bands_at(&self, index: u64, order: u64, context: &Context) -> Result<Option<Vec<Pattern>>> {
        match &self.measure {
            Measure::Cofactor(place) => {
                let name = self.indexing.name.as_str();
                let variables = [(name, index.into()), ("n", order.into())];
                let [row, column] =
                    place.each_ref().map(|line| line.evaluate_in(&variables, context));
                let (row, column) = (row?, column?);
                let inside = |line: &Scalar| {
                    Some(Position { per_order: 0, offset: line.to_i64()? })
                        .filter(|at| at.index(order).is_some())
                };
                let place = inside(&row).zip(inside(&column)).ok_or_else(|| {
                    let (row, column) = (row.abridged(), column.abridged());
                    InputError::new(format!(
                        "the member {name} = {index} has no entry ({row}, {column})"
                    ))
                    .help(
                        "leave such members out, by an order such as n=m+1, or in a proof by a \
                         later first index",
                    )
                })?;
                Ok(self.bands.is_empty().then(|| with_one_and_zero(&self.pattern, place)))
            }
            Measure::Charpoly(x) if self.bands.is_empty() => {
                let line = |at: usize| Some(Position { per_order: 0, offset: at as i64 + 1 });
                let mut listed = Pattern::new(vec![Diagonal::Constant(Scalar::ZERO)], None)?;
                for (row, column, value) in self.pattern.materialize(order, context)?.entries() {
                    let value = Formula::Constant(value.clone());
                    listed.replacements.push(Replacement {
                        row: line(row),
                        column: line(column),
                        value,
                    });
                }
                Ok(Some(vec![subtracted_from(x, &listed)]))
            }
            _ => Ok(None),
        }
    }
}

/// A determinant is linear in each entry, and the slope is the cofactor.
fn with_one_and_zero(pattern: &Pattern, (row, mut column): (Position, Position)) -> Vec<Pattern> {
    if pattern.flip {
        column = Position {
            per_order: 1 - column.per_order,
            offset: 1i64.saturating_sub(column.offset),
        };
    }
    let with = |entry: Scalar| {
        let (mut band, value) = (pattern.clone(), Formula::Constant(entry));
        band.replacements.push(Replacement { row: Some(row), column: Some(column), value });
        band
    };
    vec![with(Scalar::ONE), with(Scalar::ZERO)]
}

/// x I - A, for a pattern with no flip.
fn subtracted_from(x: &Scalar, pattern: &Pattern) -> Pattern {
    let minus = |x: Formula, value: &Formula| {
        Formula::Sum(vec![x, Formula::Negative(value.clone().into())])
    };
    let (own, zero) = (Formula::Constant(x.clone()), Formula::Constant(Scalar::ZERO));
    let if_equal = |sides: [Formula; 2]| {
        Formula::If(vec![
            Formula::Compare(Relation::Equal, sides.into()),
            own.clone(),
            zero.clone(),
        ])
    };
    let number = |at: Position| match (at.per_order, Formula::Constant(at.offset.into())) {
        (0, offset) => offset,
        (slope, offset) => {
            let multiple = vec![Formula::Constant(slope.into()), Formula::Variable("n".into())];
            Formula::Sum(vec![Formula::Product(multiple), offset])
        }
    };
    let mut result = Pattern { replacements: Vec::new(), ..pattern.clone() };
    for (place, diagonal) in result.diagonals.iter_mut().enumerate() {
        let x = if place == pattern.lower { x } else { &Scalar::ZERO };
        match diagonal {
            Diagonal::Constant(value) => *value = x - &*value,
            Diagonal::List(values) | Diagonal::Cycle(values) => {
                values.iter_mut().for_each(|value| *value = x - &*value)
            }
            Diagonal::Formula(formula) => *formula = minus(Formula::Constant(x.clone()), formula),
            _ => unreachable!("every kind of diagonal is listed"),
        }
    }
    for Replacement { row, column, value } in &pattern.replacements {
        let x = match (*row, *column) {
            (Some(row), Some(column)) if row == column => own.clone(),
            (Some(row), Some(column)) if row.per_order != column.per_order => {
                if_equal([row, column].map(number))
            }
            (None, None) => if_equal(["i", "j"].map(|name| Formula::Variable(name.into()))),
            _ => zero.clone(),
        };
        result.replacements.push(Replacement {
            row: *row,
            column: *column,
            value: minus(x, value),
        });
        if let Some(line) = row.xor(*column) {
            // The entry of the line on the diagonal. A sum of one term gives its index a value.
            let bound = |value, name: &str| {
                Formula::Series(
                    Series::Sum,
                    name.into(),
                    [value, number(line), number(line)].into(),
                )
            };
            let value = minus(own.clone(), &["i", "j"].into_iter().fold(value.clone(), bound));
            result.replacements.push(Replacement { row: Some(line), column: Some(line), value });
        }
    }
    result
}

/// The measure of each member, and fastest at increasing indices.
pub struct Members<'a> {
    subject: &'a Subject,
    job: &'a Job<'a>,
    values: Vec<Values<'a>>,
    kept: BTreeMap<u64, Scalar>,
    kept_bytes: u64,
}

impl<'a> Members<'a> {
    /// Starts before the first member.
    pub fn new(subject: &'a Subject, job: &'a Job<'a>) -> Self {
        let values = subject.bands.iter().map(|band| Values::new(band, job)).collect();
        Self { subject, job, values, kept: BTreeMap::new(), kept_bytes: 0 }
    }

    pub(crate) fn index_name(&self) -> &'a str {
        &self.subject.indexing.name
    }

    pub(crate) fn field(&self) -> &'a Scalars {
        self.job.field
    }

    /// Roughly the products that one more value takes, near this index.
    pub(crate) fn cost(&self, index: u64) -> Result<f64> {
        let order = order_at(&self.subject.indexing, index)?;
        let shared: f64 = self.values.iter().map(|values| values.cost(order)).sum();
        Ok(if self.values.is_empty() { (order as f64).powi(2) } else { shared })
    }

    /// The value at one index.
    ///
    /// # Errors
    /// If an entry is undefined or missing, or the work is past the limits.
    pub fn at(&mut self, index: u64) -> Result<Scalar> {
        let order = order_at(&self.subject.indexing, index)?;
        let parts: Result<_> = match self.subject.bands_at(index, order, self.job.context)? {
            Some(bands) => bands.iter().map(|band| (self.job.direct)(band, order)).collect(),
            None => self.values.iter_mut().map(|values| values.at(order)).collect(),
        };
        self.difference(parts?)
    }

    /// As [`at`](Self::at), with no work shared between members.
    ///
    /// # Errors
    /// The same.
    pub fn alone(&self, index: u64) -> Result<Scalar> {
        let order = order_at(&self.subject.indexing, index)?;
        let own = self.subject.bands_at(index, order, self.job.context)?;
        let bands = own.as_ref().unwrap_or(&self.subject.bands);
        self.difference(
            bands.iter().map(|band| (self.job.direct)(band, order)).collect::<Result<_>>()?,
        )
    }

    fn difference(&self, mut parts: Vec<Scalar>) -> Result<Scalar> {
        match &parts[..] {
            [first, second] => self.job.field.embed(&first.checked_sub(second)?),
            _ => Ok(parts.swap_remove(0)),
        }
    }

    /// `D(index)` in an equation.
    pub(crate) fn named(&mut self, index: &Scalar) -> Result<Scalar> {
        let Some(Ok(index)) = index.to_i64().map(u64::try_from) else {
            let error = InputError::new(format!("the family has no member {}", index.abridged()));
            let name = self.index_name();
            return Err(error
                .help(format!(
                    "say where the claim starts: end it with `for {name} >= 3` or the like"
                ))
                .into());
        };
        if let Some(value) = self.kept.get(&index) {
            return Ok(value.clone());
        }
        let value = self.at(index)?;
        while self.kept_bytes > MOST_KEPT_BYTES
            && let Some((_, oldest)) = self.kept.pop_first()
        {
            self.kept_bytes -= oldest.bytes();
        }
        self.kept_bytes += value.bytes();
        self.kept.insert(index, value.clone());
        Ok(value)
    }
}
