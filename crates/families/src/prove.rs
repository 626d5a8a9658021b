//! Proofs that a claim holds for every member of a family: a recurrence for the difference of its
//! two sides, and enough first terms on which they agree.

use std::time::Duration;

use bandex_core::formula::Formula;
use bandex_core::{Context, Error, Result, Scalar};

use crate::analyser::Analyser;
use crate::bound::Bound;
use crate::claim::{Claim, Sides};
use crate::deadline::{PATIENCE, context_for, within};
use crate::induction::Induction;
use crate::roots::{check_defined, copies};
use crate::subject::{Members, Subject};
use crate::{Job, MOST_PRODUCTS, out_of_scope};

/// The most terms that a proof compares.
const MOST_TERMS: u64 = 1 << 22;
/// Most false claims fail at once, so a few terms are compared before a certificate is sought.
const FIRST_SEARCH: SearchSize =
    SearchSize { terms: 10, products: 1e5, bytes: 1 << 16, seconds: 1 };
/// Where no proof is possible, the search for a counterexample goes so far.
const LAST_SEARCH: SearchSize =
    SearchSize { terms: 2000, products: 2e6, bytes: 1 << 21, seconds: 2 };

/// Terms, the products that they take, their memory together, and time.
#[derive(Default)]
struct SearchSize {
    terms: u64,
    products: f64,
    bytes: u64,
    seconds: u64,
}

/// The verdict on a claim.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// The two sides agree on every index below `difference.end()`, and so for ever.
    Proved {
        /// The bound on the family's values.
        family: Bound,
        /// The bound on the claim.
        claim: Bound,
        /// The bound on their difference.
        difference: Bound,
    },
    /// The two sides agree on every index below its end, and so for ever.
    Induced(Induction),
    /// The two sides agree up to this index. Nothing is known of later ones.
    Checked(u64),
    /// The first index at which they differ.
    Refuted {
        /// That index.
        index: u64,
        /// The value of the member, or the left side of an equation.
        actual: Scalar,
        /// The value of the claim, or the right side.
        claimed: Scalar,
    },
}

/// Compares the two sides of a claim at each index from `from` to `last`.
///
/// # Errors
/// If there is no such index, or a side is undefined or too large before they differ.
pub fn check(
    subject: &Subject,
    claim: &Claim,
    [from, last]: [u64; 2],
    job: &Job,
) -> Result<Outcome> {
    require_indices(from, last)?;
    let mut comparison = Comparison::new(subject, claim, from, job);
    let progress = job.context.stage("comparing terms", (last - from).saturating_add(1));
    for _ in from..=last {
        if let Some(refuted) = comparison.step(job.context)? {
            return Ok(refuted);
        }
        progress.advance(1)?;
    }
    Ok(Outcome::Checked(last))
}

/// Decides whether the claim holds for each member from the index `from` on.
///
/// # Errors
/// If either side is undefined before they differ, or there is neither a usable recurrence nor a
/// counterexample among the first terms.
pub fn prove(subject: &Subject, claim: &Claim, from: u64, job: &Job) -> Result<Outcome> {
    prove_or(subject, claim, from, job, &|reason, agreeing| {
        undecided(reason, &subject.indexing.name, from, agreeing)
    })
}

/// As [`prove`], with a `refusal` made of the limit that was met and the number of terms that agree.
pub(crate) fn prove_or(
    subject: &Subject,
    claim: &Claim,
    from: u64,
    job: &Job,
    refusal: &dyn Fn(Error, u64) -> Error,
) -> Result<Outcome> {
    let periodic = within(PATIENCE, job, |job| subject.periodic(from, job));
    // Plain cycles with no zero diagonals outside give the same values sooner.
    let plain = periodic.as_ref().map_or(subject, |(_, plain)| plain).clone();
    let mut comparison = Comparison::new(&plain, claim, from, job);
    let bounds = periodic.and_then(|(family, _)| {
        within(PATIENCE, job, |job| bounds(family, &subject.indexing.name, claim, from, job))
    });
    let attempt = match bounds {
        Ok([family, claim, difference]) => {
            job.context.explain(|| {
                "a recurrence with constant coefficients, by bounds on its order".into()
            });
            comparison.complete(
                difference.end(),
                Outcome::Proved { family, claim, difference },
                job.context,
            )
        }
        Err(error) if job.field.modulus().is_some() || matches!(claim, Claim::WithRoots(..)) => {
            Err(error)
        }
        Err(_) => {
            if let Some(refuted) = comparison.search(&FIRST_SEARCH, job)? {
                return Ok(refuted);
            }
            job.context.explain(|| "a recurrence with varying coefficients, by elimination".into());
            let induction = within(PATIENCE, job, |job| Induction::of(subject, claim, from, job));
            // A part that is undefined far out is no error before the comparison gets there.
            let induction = induction.map_err(|error| match error {
                Error::Input(input) => out_of_scope(format!("it is not always defined: {input}")),
                other => other,
            });
            induction.and_then(|induction| {
                within(PATIENCE, job, |timed| {
                    let context =
                        Context { limits: job.context.limits.clone(), ..timed.context.clone() };
                    comparison.complete(induction.end, Outcome::Induced(induction), &context)
                })
            })
        }
    };
    match attempt {
        Err(error @ Error::Limit { .. }) => match comparison.search(&LAST_SEARCH, job)? {
            Some(refuted) => Ok(refuted),
            None => Err(refusal(error, comparison.spent.terms)),
        },
        decided => decided,
    }
}

/// The bounds on the family, the claim and their difference, for constant coefficients.
fn bounds(family: Bound, index: &str, claim: &Claim, from: u64, job: &Job) -> Result<[Bound; 3]> {
    let mut analyser = Analyser::new(index, from, job);
    let claim = match claim {
        Claim::Formula(formula) => analyser.bound(formula, "the claim")?,
        Claim::WithRoots(..) if job.field.modulus().is_some() => {
            return Err(out_of_scope("roots are not taken modulo a prime"));
        }
        Claim::WithRoots(formula, roots) => {
            check_defined(formula, false, roots, &|_| false)?;
            let bound = analyser.bound(formula, "the claim")?;
            Bound { order: bound.order.saturating_mul(copies(roots)), ..bound }
        }
        Claim::GeneratingFunction(series) => {
            series.recurrence.iter().try_for_each(|c| job.field.embed(c).map(drop))?;
            let order = series.recurrence.len().max(1) as u64;
            Bound { start: (series.holds_from() - order).max(from), stride: 1, order }
        }
        Claim::Equation(sides) => {
            analyser.members = Some(family);
            let difference = analyser.bound(&Formula::Sum(sides.to_vec()), "the claim")?;
            let rest = Bound { order: difference.order.saturating_sub(family.order), ..difference };
            let difference = Bound { order: family.order.saturating_add(rest.order), ..difference };
            return Ok([family, rest, difference]);
        }
    };
    Ok([family, claim, family.plus(claim)?])
}

/// The two sides, which agree on `spent.terms` indices from `from` on.
struct Comparison<'a> {
    sides: Sides<'a>,
    from: u64,
    spent: SearchSize,
    /// The memory of the last term.
    bytes: u64,
}

impl<'a> Comparison<'a> {
    fn new(subject: &'a Subject, claim: &'a Claim, from: u64, job: &'a Job<'a>) -> Self {
        let sides = Sides::new(claim, Members::new(subject, job));
        Self { sides, from, spent: SearchSize::default(), bytes: 0 }
    }

    fn next_index(&self) -> u64 {
        self.from.saturating_add(self.spent.terms)
    }

    /// Compares at one more index, and gives the counterexample if it is one.
    fn step(&mut self, context: &Context) -> Result<Option<Outcome>> {
        context.checkpoint()?;
        let index = self.next_index();
        let [actual, claimed] = self.sides.at(index, context)?;
        if actual != claimed {
            return Ok(Some(Outcome::Refuted { index, actual, claimed }));
        }
        self.bytes = actual.bytes();
        self.spent.products += self.sides.members.cost(index)?;
        self.spent.bytes += self.bytes;
        self.spent.terms += 1;
        Ok(None)
    }

    /// Gives `proof` if the sides agree below `end`, and otherwise the counterexample.
    fn complete(&mut self, end: u64, proof: Outcome, context: &Context) -> Result<Outcome> {
        let terms = end - self.from;
        if end == u64::MAX || terms > MOST_TERMS {
            let count = if end == u64::MAX { "too many".into() } else { terms.to_string() };
            return Err(out_of_scope(format!(
                "a proof must compare {count} terms, past the limit of {MOST_TERMS}"
            )));
        }
        if terms as f64 * self.sides.members.cost(end)? > MOST_PRODUCTS {
            return Err(out_of_scope(format!(
                "the {terms} terms that a proof must compare take over {MOST_PRODUCTS:e} products"
            )));
        }
        let progress = context.stage("comparing terms", terms);
        while self.next_index() < end {
            if let Some(refuted) = self.step(context)? {
                return Ok(refuted);
            }
            let bytes =
                self.spent.bytes as f64 + self.bytes as f64 * (end - self.next_index()) as f64;
            context.limits.check_result_bytes("the terms that a proof must compare", bytes)?;
            progress.advance(1)?;
        }
        Ok(proof)
    }

    /// Looks for a counterexample until any part of the effort is spent.
    fn search(&mut self, most: &SearchSize, job: &Job) -> Result<Option<Outcome>> {
        let context = context_for(Duration::from_secs(most.seconds), job.context);
        let progress = job.context.stage("comparing terms", most.terms);
        while self.spent.terms < most.terms
            && self.spent.products < most.products
            && self.spent.bytes < most.bytes
            && self.from.checked_add(self.spent.terms).is_some()
        {
            match self.step(&context) {
                Ok(None) => progress.advance(1)?,
                Err(Error::Limit { .. } | Error::Cancelled) => break,
                found => return found,
            }
        }
        job.context.checkpoint().map(|()| None)
    }
}

pub(crate) fn require_indices(from: u64, last: u64) -> Result<()> {
    if last < from {
        let message = format!("the claim starts at {from}, so nothing up to {last} can be checked");
        return Err(Error::input(message));
    }
    Ok(())
}

pub(crate) fn undecided(mut error: Error, name: &str, from: u64, agreeing: u64) -> Error {
    let Error::Limit { message, .. } = &mut error else { return error };
    let seen = match agreeing {
        0 => String::new(),
        _ => format!("; it holds for {name} = {from}..{}", from + (agreeing - 1)),
    };
    *message = format!("the claim cannot be decided: {message}{seen}");
    error
}
