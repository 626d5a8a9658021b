//! The box of cases that decides A X = I or A x = b. docs/inverse-proofs.md argues it.

use bandex_core::formula::Formula;
use bandex_core::matrix::band::Position;
use bandex_core::{Error, Rational, Result};

use super::{Argument, LARGEST_ORDER, Statement, Unknown, divisors};
use crate::analyser::gaps::{GapAnalyser, GapForm};
use crate::end_entries::EndEntries;
use crate::member::longest_reach;
use crate::periodic::Periodic;
use crate::roots::{check_defined, copies};
use crate::{
    Bound, Induction, Job, Measure, Subject, common_multiple, first_index_reaching, order_at,
    out_of_scope,
};

/// The names of the gaps in a part of the matrix, and which of them add up to i - 1 and to j - 1.
/// All together they are n - 1.
type Region = (&'static [&'static str], [[i64; 3]; 2]);

const TRIANGLES: [Region; 2] = [
    (&["i - 1", "j - i", "n - j"], [[1, 0, 0], [1, 1, 0]]),
    (&["j - 1", "i - j", "n - i"], [[1, 1, 0], [1, 0, 0]]),
];
const COLUMN: [Region; 1] = [(&["i - 1", "n - i"], [[1, 0, 0], [0, 0, 0]])];

/// The members that decide a statement, if they agree with it.
pub(super) fn argument(statement: &Statement, job: &Job) -> Result<Argument> {
    if job.field.modulus().is_some() {
        return Err(out_of_scope("inverses and solutions are not proved modulo a prime"));
    }
    // A divisor that varies is cleared from E, and assumed not to be 0. A sum over roots would hide it.
    let (roots, names) = (statement.roots, ["n", &statement.indexing.name]);
    let is_cleared =
        |divisor: &Formula| copies(roots) == 1 && names.iter().any(|x| divisor.uses(x));
    check_defined(statement.claim, false, roots, &is_cleared)?;
    let mut found = Vec::new();
    let mut argument = match statement.unknown {
        Unknown::Inverse => by_rows(statement, &TRIANGLES, &mut found, job)?,
        Unknown::Solution(_) => by_rows(statement, &COLUMN, &mut found, job)?,
        Unknown::Entry(place) => match by_cofactor(statement, place, &mut found, job) {
            Err(Error::Limit { .. }) if roots.is_empty() => {
                found.clear();
                by_induction(statement, place, job)?
            }
            argument => argument?,
        },
    };
    if !order_at(statement.indexing, argument.last).is_ok_and(|order| order <= LARGEST_ORDER) {
        return Err(out_of_scope(format!("a proof must compare orders past {LARGEST_ORDER}")));
    }
    let later = format!("for {} > {}", statement.indexing.name, argument.last);
    let determinant = statement.own_determinant();
    let (own, others): (Vec<_>, Vec<_>) = found.into_iter().partition(|it| *it == determinant);
    let may_be_singular = !divisors::never_vanish(&own, statement, &argument, job)?;
    if !divisors::never_vanish(&others, statement, &argument, job)? {
        argument.conditions.push(format!("no divisor is 0 {later}"));
    }
    // A X = I shows that A has an inverse, if X is defined. The other identities do not.
    if may_be_singular || !matches!(statement.unknown, Unknown::Inverse) {
        argument.conditions.push(format!("the matrix is invertible {later}"));
    }
    Ok(argument)
}

fn by_rows(
    statement: &Statement,
    regions: &[Region],
    divisors: &mut Vec<Formula>,
    job: &Job,
) -> Result<Argument> {
    let band = Periodic::of(statement.pattern, None, job)?;
    if band.pattern.flip {
        return Err(out_of_scope("the rows of a flipped band do not follow the diagonal"));
    }
    let identity = if regions.len() == 1 { "A x - b" } else { "A X - I" };
    let mut certificate = vec![format!("E is an entry of {identity}, cleared of divisors")];
    let (mut largest, mut all) = (0, Bound { start: 0, stride: 1, order: 0 });
    for region in regions {
        let mut order = 1u64;
        for (axis, gap) in region.0.iter().enumerate() {
            let bound = along_gap(statement, &band, (region, axis), divisors, job)?;
            order = order.saturating_add(bound.end() - 1);
            certificate.push(described(gap, bound));
            all.stride = common_multiple(all.stride, bound.stride)?;
            (all.start, all.order) = (all.start.max(bound.start), all.order.max(bound.order));
        }
        largest = largest.max(order);
    }
    let last = first_index_reaching(statement.indexing, largest);
    Ok(argued(last.max(statement.from), all, certificate))
}

/// The bound on an entry of A X - I or A x - b as one gap grows, whatever the others are.
fn along_gap(
    statement: &Statement,
    band: &Periodic,
    ((gaps, [row, column]), axis): (&Region, usize),
    divisors: &mut Vec<Formula>,
    job: &Job,
) -> Result<Bound> {
    let (pattern, indexing) = (&band.pattern, statement.indexing);
    let (ends, reach) = (EndEntries::of(pattern), longest_reach(pattern));
    // From here on, a row meets the same kind of entries throughout each class.
    let margin = reach.saturating_add(ends.head).saturating_add(ends.tail);
    if margin > LARGEST_ORDER {
        return Err(out_of_scope("the band or its replaced entries reach too far"));
    }
    let (row, order) = (GapForm::new(*row, 1), GapForm::new([1, 1, i64::from(gaps.len() > 2)], 1));
    let per_order = Rational::from(1) / Rational::from(indexing.step);
    let index = order.shifted(-i128::from(indexing.offset)).times(&per_order);
    let variables = vec![
        ("i", row.clone()),
        ("j", GapForm::new(*column, 1)),
        (indexing.name.as_str(), index),
        ("n", order.clone()),
    ];
    let mut analyser = GapAnalyser::new(variables, axis, job.context);
    analyser.members = statement.members_bound(job)?;
    analyser.start = margin.max(ends.drift_ends).max(order_at(indexing, statement.from)?).max(1);
    analyser.stride = common_multiple(band.period, indexing.step)?;

    // In the matrix and the right side, n is the order even if the index has that name.
    let in_index = |formula: &Formula| {
        let factors =
            vec![Formula::Constant(indexing.step.into()), Formula::Variable(indexing.name.clone())];
        let order = vec![Formula::Product(factors), Formula::Constant(indexing.offset.into())];
        let mut formula = formula.clone();
        if indexing.name == "n" && (indexing.step, indexing.offset) != (1, 0) {
            formula.replace_variable("n", &Formula::Sum(order));
        }
        formula
    };
    let mut residual = match statement.unknown {
        Unknown::Solution(right) => analyser.span(&in_index(right))?,
        _ => GapAnalyser::constants(),
    };
    let mut entries = GapAnalyser::constants();
    let mut columns: Vec<_> =
        (0..pattern.diagonals.len()).map(|d| row.shifted(pattern.column_offset(d))).collect();
    for replacement in &ends.lasting {
        entries = entries.plus(&analyser.span(&in_index(&replacement.value))?)?;
        columns.extend(
            replacement.column.map(|Position { per_order, offset }| {
                order.times(&per_order.into()).shifted(offset)
            }),
        );
    }
    if pattern.cyclic {
        let corners = |k: i64| [GapForm::new([0; 3], 1 + k), order.shifted(-k)];
        columns.extend((0..reach as i64).flat_map(corners));
    }
    for column in columns {
        analyser.variables[0].1 = column;
        residual = residual.plus(&entries.times(&analyser.span(statement.claim)?)?)?;
    }
    let order = analyser.cleared_dimension(&residual, &residual)?.max(1);
    let order = order.saturating_mul(copies(statement.roots));
    note_divisors(&analyser, divisors);
    Ok(Bound { start: analyser.start, stride: analyser.stride, order })
}

/// Entry (i, j) of the inverse is the cofactor of (j, i) over the determinant.
fn by_cofactor(
    statement: &Statement,
    [row, column]: &[Formula; 2],
    divisors: &mut Vec<Formula>,
    job: &Job,
) -> Result<Argument> {
    let indexing = statement.indexing;
    let bound = |measure| {
        let subject = Subject::new((statement.pattern, indexing), measure, job.context);
        subject.periodic(statement.from, job).map(|(bound, _)| bound)
    };
    let determinant = bound(Measure::Value)?;
    let cofactor = bound(Measure::Cofactor([column.clone(), row.clone()]))?;
    let index = GapForm::new([1, 0, 0], 0);
    let order = index.times(&indexing.step.into()).shifted(indexing.offset);
    let variables = vec![(indexing.name.as_str(), index), ("n", order)];
    let mut analyser = GapAnalyser::new(variables, 0, job.context);
    analyser.members = statement.members_bound(job)?;
    let claim = analyser.span(statement.claim)?;
    let above = analyser.cleared_dimension(&claim, &claim)?.saturating_mul(determinant.order);
    let below = analyser.cleared_dimension(&GapAnalyser::constants(), &claim)?;
    note_divisors(&analyser, divisors);
    let order = above.saturating_add(below.saturating_mul(cofactor.order)).max(1);
    let order = order.saturating_mul(copies(statement.roots));
    let own = Bound { start: analyser.start, stride: analyser.stride, order };
    let bound = Bound { order, ..own.plus(determinant)?.plus(cofactor)? };
    let certificate = vec![
        "E is the claim times the determinant minus the cofactor, cleared of divisors".into(),
        described(&indexing.name, bound),
    ];
    Ok(argued(bound.end() - 1, bound, certificate))
}

/// The same difference, by a recurrence whose coefficients vary. It needs no condition on divisors.
fn by_induction(
    statement: &Statement,
    [row, column]: &[Formula; 2],
    job: &Job,
) -> Result<Argument> {
    let (determinant, family) =
        (statement.own_determinant(), (statement.pattern, statement.indexing));
    let mut factors = match statement.claim {
        Formula::Product(factors) => factors.clone(),
        other => vec![other.clone()],
    };
    let reciprocal = Formula::Reciprocal(determinant.clone().into());
    match factors.iter().position(|factor| *factor == reciprocal) {
        Some(place) => factors[place] = Formula::Constant(1.into()),
        None => factors.push(determinant),
    }
    let cofactor = Measure::Cofactor([column.clone(), row.clone()]);
    let subjects = [Measure::Value, cofactor].map(|it| Subject::new(family, it, job.context));
    let Induction { stride, start, order, end, mut certificate } =
        Induction::of_product(&subjects, Formula::Product(factors), statement.from, job)?;
    certificate.insert(0, "E is the claim times the determinant minus the cofactor".into());
    Ok(argued((end - 1).max(statement.from), Bound { start, stride, order }, certificate))
}

fn note_divisors(analyser: &GapAnalyser, divisors: &mut Vec<Formula>) {
    for (divisor, _) in &analyser.divisors {
        if !divisors.contains(divisor) {
            divisors.push(divisor.clone());
        }
    }
}

fn argued(last: u64, Bound { start, stride, order }: Bound, certificate: Vec<String>) -> Argument {
    Argument { last, start, stride, order, certificate, conditions: Vec::new() }
}

fn described(gap: &str, Bound { start, stride, order }: Bound) -> String {
    let classes = if stride == 1 { String::new() } else { format!(", in steps of {stride}") };
    format!("order bound: {order} in {gap}, from {start} on{classes}")
}
