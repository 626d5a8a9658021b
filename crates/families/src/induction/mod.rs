//! Proofs by recurrences whose coefficients vary. `docs/varying-proofs.md` has the argument.
//!
//! On each residue class of the index, both sides become elements of one ring of [`Sequences`].
//! The search offers a recurrence for their difference, and [`certify`] checks it.

mod contiguity;
mod factors;
mod functions;
mod recurrent;
mod ring;
mod search;
mod series;
mod telescoping;
mod text;
mod transfer;
mod translate;
mod varying;
mod zeros;

use bandex_core::formula::{Formula, Function};
use bandex_core::matrix::band::Pattern;
use bandex_core::{Quantity, Result, Scalar};

use crate::claim::{Claim, member_subscripts, shift_of};
use crate::subject::{Members, Subject};
use crate::{Job, out_of_scope};
pub use factors::inverse_by_factors;
use recurrent::{Recurrent, Term};
use ring::{Attempt, Linear, Sequences, Stop, refuse};
use transfer::{Transfer, diagonals_use_order};
use translate::{Scope, given};
pub use varying::VaryingRecurrence;

/// The most residue classes. Each has a proof of its own.
const MOST_CLASSES: u64 = 120;
/// The farthest that a member in an equation may lie from the index.
const FARTHEST_MEMBER: i64 = 64;

/// A recurrence for the difference of the two sides of a claim, on each residue class.
#[derive(Clone, Debug)]
pub struct Induction {
    /// The number of classes.
    pub stride: u64,
    /// The first index from which every class obeys its recurrence.
    pub start: u64,
    /// The highest order among them.
    pub order: u64,
    /// If the two sides agree below this index, they agree for ever.
    pub end: u64,
    /// The recurrences and what they rest on, as lines of text.
    pub certificate: Vec<String>,
}

/// What is known on one class.
struct ClassBound {
    start: u64,
    order: u64,
    lines: Vec<String>,
}

impl Induction {
    pub(crate) fn of(subject: &Subject, claim: &Claim, from: u64, job: &Job) -> Result<Self> {
        Self::of_difference(subject, from, job, |ring| difference(subject, claim, job, ring))
    }

    /// For the claim that a formula in the members of the first subject gives those of the second.
    pub(crate) fn of_product(
        [first, second]: &[Subject; 2],
        formula: Formula,
        from: u64,
        job: &Job,
    ) -> Result<Self> {
        let claim = Claim::Equation([formula, Formula::Constant(Scalar::ZERO)]);
        Self::of_difference(first, from, job, |ring| {
            let (left, right) =
                (difference(first, &claim, job, ring)?, members(second, &[0], job, ring)?);
            ring.add(&left, &-&right[0])
        })
    }

    fn of_difference(
        subject: &Subject,
        from: u64,
        job: &Job,
        difference: impl Fn(&mut Sequences) -> Attempt<Scalar>,
    ) -> Result<Self> {
        let classes = on_classes(subject, from, job, |ring| {
            let difference = difference(ring)?;
            let coefficients = search::recurrence(&difference, ring)?;
            certify(&difference, &coefficients, ring)?;
            Ok(ClassBound::new(&coefficients, ring, &subject.indexing.name))
        })?;
        let stride = classes.len() as u64;
        let most = |key: &dyn Fn(&ClassBound) -> u64| classes.iter().map(key).max().unwrap_or(from);
        // One term is compared even at order 0: that shows the first entries to be defined.
        let end = most(&|class| class.start + stride * (class.order.max(1) - 1) + 1);
        let start = most(&|class| (class.start + 1).saturating_sub(stride)).max(from);
        let order = most(&|class| class.order);
        let certificate = classes.into_iter().flat_map(|class| class.lines).collect();
        Ok(Self { stride, start, order, end, certificate })
    }
}

impl ClassBound {
    fn new(coefficients: &[Scalar], ring: &Sequences, name: &str) -> Self {
        let Linear { slope: stride, offset: residue } = ring.index;
        let start = ring.index.later(ring.start).offset.unsigned_abs();
        let class = (stride > 1).then(|| format!("where mod({name}, {stride}) == {residue}:"));
        let left = ring.combination_text("E", coefficients);
        let reason = if coefficients.len() == 1 { ", as an identity in the minors" } else { "" };
        let recurrence = format!("difference: {left} = 0 for {name} >= {start}{reason}");
        let lines = class.into_iter().chain(ring.lemmas.iter().cloned()).chain([recurrence]);
        Self { start, order: coefficients.len() as u64 - 1, lines: lines.collect() }
    }
}

/// The checker. After it, from `start` on, the sum of c_j(t) times the sequence at t + j is zero,
/// and the last c is not. So the sequence is zero from there on if its first terms are.
fn certify(sequence: &Scalar, coefficients: &[Scalar], ring: &mut Sequences) -> Attempt<()> {
    let Some((leading, others)) = coefficients.split_last() else { return refuse("no recurrence") };
    let (mut sum, mut shifted) = (Scalar::ZERO, sequence.clone());
    for coefficient in others {
        sum = ring.add(&sum, &ring.multiply(coefficient, &shifted)?)?;
        shifted = ring.shift(&shifted)?;
    }
    sum = ring.add(&sum, &ring.multiply(leading, &shifted)?)?;
    if !sum.is_zero() || !coefficients.iter().all(Scalar::is_polynomial) {
        return refuse("the recurrence that was found does not check");
    }
    ring.require_nonzero(leading)?;
    ring.check_series()
}

/// Does the work on each residue class, with classes as fine as it asks for.
fn on_classes<V>(
    subject: &Subject,
    from: u64,
    job: &Job,
    work: impl Fn(&mut Sequences) -> Attempt<V>,
) -> Result<Vec<V>> {
    if from > u64::from(u32::MAX) {
        return Err(out_of_scope("it starts too far out"));
    }
    let mut stride = 1u64;
    while stride <= MOST_CLASSES {
        let class = |residue: u64| {
            let index = Linear { slope: stride as i64, offset: residue as i64 };
            let start = from.saturating_sub(residue).div_ceil(stride) as i64;
            work(&mut Sequences::new(&subject.indexing.name, index, start, job.context))
        };
        match (0..stride).map(class).collect() {
            Ok(classes) => return Ok(classes),
            Err(Stop::Split(finer)) => stride = stride.saturating_mul(finer),
            Err(Stop::Failed(error)) => return Err(error),
        }
    }
    Err(out_of_scope(format!("it falls into more than {MOST_CLASSES} residue classes")))
}

fn difference(
    subject: &Subject,
    claim: &Claim,
    job: &Job,
    ring: &mut Sequences,
) -> Attempt<Scalar> {
    let (name, index) = (subject.indexing.name.as_str(), ring.index);
    let mut scope = Scope::default().with(name, &index.scalar());
    let [left, right] = match claim {
        Claim::Formula(formula) => {
            [members(subject, &[0], job, ring)?.remove(0), ring.translate(formula, &scope)?]
        }
        Claim::WithRoots(..) => return refuse("it holds roots, and the family is not periodic"),
        Claim::GeneratingFunction(series) => {
            let multipliers =
                series.recurrence.iter().map(|c| given(c.clone()).map(Term::Rational));
            let mut multipliers = multipliers.collect::<Attempt<Vec<_>>>()?;
            multipliers.extend(multipliers.is_empty().then_some(Term::Rational(Scalar::ZERO)));
            let (label, least) = ("coefficient(#)".into(), Some(series.holds_from() as i64));
            let sequence = Recurrent { label, multipliers, addend: None, least, series: None };
            [members(subject, &[0], job, ring)?.remove(0), ring.term_of(&sequence, index)?]
        }
        Claim::Equation(sides) => {
            let mut shifts = Vec::new();
            for subscript in sides.iter().flat_map(member_subscripts) {
                if let Formula::Constant(fixed) = subscript {
                    scope
                        .members
                        .push((fixed.clone(), given(Members::new(subject, job).named(fixed)?)?));
                }
                shifts.extend(
                    shift_of(subscript, name, job.context).filter(|shift| !shifts.contains(shift)),
                );
            }
            let indices = shifts.iter().map(|&shift| index.plus(shift).scalar());
            scope.members.extend(indices.zip(members(subject, &shifts, job, ring)?));
            [ring.translate(&sides[0], &scope)?, ring.translate(&sides[1], &scope)?]
        }
    };
    ring.add(&left, &-right)
}

/// The members at these distances from the index.
fn members(
    subject: &Subject,
    shifts: &[i64],
    job: &Job,
    ring: &mut Sequences,
) -> Attempt<Vec<Scalar>> {
    if shifts.iter().any(|shift| shift.abs() > FARTHEST_MEMBER) {
        return refuse(format!("it names a member more than {FARTHEST_MEMBER} from the index"));
    }
    let (indexing, index) = (&subject.indexing, ring.index);
    let order = |shift| {
        Linear::of(
            &(index.plus(shift).scalar() * Scalar::from(indexing.step)
                + Scalar::from(indexing.offset)),
        )
    };
    let orders = shifts.iter().copied().map(order).collect::<Attempt<Vec<_>>>()?;
    let mut values = vec![Scalar::ZERO; shifts.len()];
    for (number, band) in subject.bands()?.iter().enumerate() {
        for (sum, value) in values.iter_mut().zip(values_of(band, &orders, job.quantity, ring)?) {
            *sum = ring.add(sum, &if number == 0 { value } else { -value })?;
        }
    }
    Ok(values)
}

/// The values of a band at orders that have one slope.
fn values_of(
    band: &Pattern,
    orders: &[Linear],
    quantity: Quantity,
    ring: &mut Sequences,
) -> Attempt<Vec<Scalar>> {
    let Some(&least) = orders.iter().min_by_key(|order| order.offset) else { return Ok(vec![]) };
    let transfer = (!diagonals_use_order(band))
        .then(|| Transfer::new(band, quantity, least, ring))
        .transpose()?;
    let mut of_class = std::collections::BTreeMap::<i64, Scalar>::new();
    let value = |order: &Linear| {
        let more = order.offset - least.offset;
        let value = match &transfer {
            Some(transfer) => transfer.value(more, ring)?,
            None => {
                let class = more % least.slope;
                let first = match of_class.get(&class) {
                    Some(first) => first.clone(),
                    None => contiguity::value(band, quantity, least.plus(class), ring)?,
                };
                of_class.insert(class, first.clone());
                (0..more / least.slope).try_fold(first, |value, _| ring.shift(&value))?
            }
        };
        if !band.flip || quantity != Quantity::Determinant {
            return Ok(value);
        }
        let exchanges = ring.call(Function::Floor, &[order.scalar().divide(&2.into())?])?;
        Ok(value * ring.power(&-Scalar::ONE, &exchanges)?)
    };
    orders.iter().map(value).collect()
}
