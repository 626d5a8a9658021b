//! Bands whose diagonals repeat.

use bandex_core::formula::Formula;
use bandex_core::matrix::band::{Diagonal, Pattern};
use bandex_core::{Error, Result, Scalar};
use malachite::base::num::arithmetic::traits::Gcd;

use crate::analyser::Analyser;
use crate::{Job, common_multiple, out_of_scope};

/// The longest period that is looked for in a diagonal given by a formula.
const LONGEST_FORMULA_PERIOD: u64 = 1024;
/// A period is worth looking for only if the band holds it so many times.
const FEWEST_PERIODS: u64 = 16;
/// A period is tested on this many entries before a proof is attempted.
const TRIAL_ENTRIES: usize = 16;
/// The most entries that are compared to prove such a period.
const MOST_COMPARED: u64 = 1 << 14;

/// A pattern whose diagonals are cycles of least length in the job's field, with no zero diagonal
/// on the outside and the widest spacing that fits.
#[derive(Clone, Debug)]
pub(crate) struct Periodic {
    pub pattern: Pattern,
    /// The least common period of the diagonals.
    pub period: u64,
}

impl Periodic {
    /// With an `order`, a formula may use n.
    pub fn of(pattern: &Pattern, order: Option<u64>, job: &Job) -> Result<Self> {
        if pattern.replaces_lines() {
            return Err(out_of_scope("a matrix with a full row or column is no periodic band"));
        }
        let cycles = pattern.diagonals.iter().enumerate().map(|(number, diagonal)| {
            let entries = match diagonal {
                Diagonal::Constant(value) => Some(vec![value.clone()]),
                Diagonal::Cycle(values) if !values.is_empty() => Some(values.clone()),
                Diagonal::Formula(formula) => formula_cycle(formula, order, job)?,
                _ => None,
            };
            let entries = entries.ok_or_else(|| {
                out_of_scope(format!(
                    "{} is not known to be constant or periodic, so the values need not obey a \
                     recurrence with constant coefficients",
                    pattern.diagonal_name(number)
                ))
            })?;
            entries.iter().map(|entry| job.field.embed(entry)).collect()
        });
        Self::from_cycles(cycles.collect::<Result<_>>()?, pattern)
    }

    /// `like` with these diagonals, none of them empty.
    pub fn from_cycles(mut cycles: Vec<Vec<Scalar>>, like: &Pattern) -> Result<Self> {
        cycles.iter_mut().for_each(|cycle| cycle.truncate(least_period(cycle)));
        let period =
            cycles.iter().try_fold(1, |all, one| common_multiple(all, one.len() as u64))?;
        let kept = || (0..cycles.len()).filter(|&d| d == like.lower || cycles[d] != [Scalar::ZERO]);
        let (first, last) = (kept().min().unwrap_or(0), kept().max().unwrap_or(0));
        let gap = kept().fold(0, |gap, d| gap.gcd(d.abs_diff(like.lower)));
        let (gap, spacing) = match like.spacing.checked_mul(gap as u64) {
            Some(0) => (1, 1),
            Some(spacing) => (gap, spacing),
            None => (1, like.spacing),
        };
        let diagonals = cycles.drain(first..=last).step_by(gap).map(Diagonal::Cycle).collect();
        let (lower, replacements) = ((like.lower - first) / gap, like.replacements.clone());
        Ok(Self { pattern: Pattern { diagonals, lower, spacing, replacements, ..*like }, period })
    }

    /// One period of each diagonal, the lowest first.
    pub fn cycles(&self) -> impl Iterator<Item = &[Scalar]> {
        self.pattern.diagonals.iter().map(|diagonal| match diagonal {
            Diagonal::Cycle(values) => values.as_slice(),
            _ => unreachable!("every diagonal of a periodic band is a cycle"),
        })
    }
}

fn least_period(cycle: &[Scalar]) -> usize {
    let fits =
        |&period: &usize| cycle.len().is_multiple_of(period) && cycle.starts_with(&cycle[period..]);
    (1..cycle.len()).find(fits).unwrap_or(cycle.len())
}

/// One period of a formula in i, if it is proved to have one.
fn formula_cycle(formula: &Formula, order: Option<u64>, job: &Job) -> Result<Option<Vec<Scalar>>> {
    if order.is_none() && formula.uses("n") {
        return Ok(None);
    }
    let mut analyser = Analyser::along_diagonal(order.unwrap_or(0), job);
    let mut attempt = || {
        let (mut entries, mut needed) = (Vec::<Scalar>::new(), None);
        for period in
            1..=LONGEST_FORMULA_PERIOD.min(order.unwrap_or(u64::MAX) / FEWEST_PERIODS) as usize
        {
            // The analysis waits for a likely period, since most formulas have none.
            if !repeats_for(&mut entries, (period, TRIAL_ENTRIES), formula, &analyser)? {
                continue;
            }
            // On each class of i, f(i + p) follows another class of f, with a recurrence of its
            // own. So f(i + p) - f(i) has twice the bound of f, and vanishes if that many terms do.
            let count = match needed {
                Some(count) => count,
                None => {
                    let bound = analyser.bound(formula, "a diagonal")?;
                    *needed.insert(bound.plus(bound)?.end())
                }
            };
            if count > MOST_COMPARED {
                break;
            }
            if repeats_for(&mut entries, (period, count as usize), formula, &analyser)? {
                return Ok(Some(entries[..period].to_vec()));
            }
        }
        Ok(None)
    };
    match attempt() {
        Err(Error::Input(_) | Error::Limit { .. }) => Ok(None),
        other => other,
    }
}

/// Whether each of the first `count` entries comes again a period later. More are computed only as
/// they are needed, and none once they have clearly grown.
fn repeats_for(
    entries: &mut Vec<Scalar>,
    (period, count): (usize, usize),
    formula: &Formula,
    analyser: &Analyser,
) -> Result<bool> {
    const GROWN_BYTES: u64 = 4096;
    for i in 0..count {
        while entries.len() <= i + period {
            if entries.last().is_some_and(|last| last.bytes() > entries[0].bytes() + GROWN_BYTES) {
                return Ok(false);
            }
            entries.push(analyser.value(formula, entries.len() as u64 + 1)?);
        }
        if entries[i] != entries[i + period] {
            return Ok(false);
        }
    }
    Ok(true)
}
