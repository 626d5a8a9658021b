//! Claims about the inverse of every member, or about the solution of a system with it.
//!
//! The first members are compared whole. Once they cover a box of cases, all others follow.

mod divisors;
mod rows;

use std::time::Duration;

use bandex_core::formula::{Formula, MEMBER};
use bandex_core::matrix::band::{Indexing, Pattern};
use bandex_core::{Context, Error, Result, Scalar};

pub use divisors::{PIVOTS_CONDITION, require_inverses, require_pivots};

use crate::deadline::{PATIENCE, within};
use crate::prove::{require_indices, undecided};
use crate::roots::{Root, reduced};
use crate::{Bound, Job, Measure, Members, Subject, order_at, out_of_scope};

/// The largest member that a proof or a search compares. Time mostly runs out before.
const LARGEST_ORDER: u64 = 2000;
/// The members that are compared with a formula that is true by its derivation.
const REPEATED_MEMBERS: u64 = 4;
/// Where no proof is possible, the search for a counterexample compares values of so many bytes,
/// and so the same members on any machine, unless it runs out of the time below.
const SEARCH_BYTES: u64 = 1 << 21;
const SEARCH: Duration = Duration::from_secs(2);

/// What a claim gives.
pub enum Unknown {
    /// Entry (i, j) of the inverse.
    Inverse,
    /// One entry of the inverse. Its row and column are formulas in the index, from 1.
    Entry([Formula; 2]),
    /// Component i of the solution, for a right side in `i` and the order `n`.
    Solution(Formula),
}

/// The true values of the unknown for one member, as rows.
pub type Truth<'a> = &'a dyn Fn(u64, &Context) -> Result<Vec<Vec<Scalar>>>;

/// A claim about each member from the index `from` on.
pub struct Statement<'a> {
    /// The family.
    pub pattern: &'a Pattern,
    /// Its index.
    pub indexing: &'a Indexing,
    /// What is claimed.
    pub unknown: &'a Unknown,
    /// A formula in the index and `n`, and in those of `i` and `j` that the unknown has. It may name
    /// the determinants of members.
    pub claim: &'a Formula,
    /// What some of its symbols stand for.
    pub roots: &'a [Root],
    /// Whether the claim is the very formula of [`inverse_by_factors`](crate::inverse_by_factors).
    pub is_by_factors: bool,
    /// The first index.
    pub from: u64,
}

/// Why the members up to `last` decide a claim.
pub struct Argument {
    /// The last index to compare.
    pub last: u64,
    /// The latest start of a recurrence.
    pub start: u64,
    /// A common stride of the recurrences.
    pub stride: u64,
    /// The largest bound on their order.
    pub order: u64,
    /// The bounds, as lines of text.
    pub certificate: Vec<String>,
    /// What is assumed of the members after `last`.
    pub conditions: Vec<String>,
}

/// The verdict on a statement.
pub enum Decision {
    /// It holds for ever.
    Proved(Argument),
    /// It holds up to this index.
    Checked(u64),
    /// It fails first in this member.
    Refuted {
        /// The index of the member.
        index: u64,
        /// The values of those of i and j that the claim ranges over.
        position: Vec<u64>,
        /// The true value and the claimed one.
        values: [Scalar; 2],
    },
}

impl Statement<'_> {
    /// Proves or refutes it, or only compares the members `up_to` an index.
    ///
    /// # Errors
    /// If a side is undefined before they differ, or there is neither a proof nor a counterexample.
    pub fn decide(&self, truth: Truth, up_to: Option<u64>, job: &Job) -> Result<Decision> {
        let (from, mut next) = (self.from, self.from);
        if !self.roots.is_empty() && job.field.modulus().is_some() {
            return Err(out_of_scope("roots are not taken modulo a prime"));
        }
        if let Some(last) = up_to {
            require_indices(from, last)?;
            let refuted = self.compare(truth, &mut next, (last, u64::MAX), job)?;
            return Ok(refuted.unwrap_or(Decision::Checked(last)));
        }
        job.context.explain(|| "an identity for each row, by bounds on its order".into());
        let argument = match self.is_by_factors {
            true => require_pivots((self.pattern, self.indexing), job).map(|()| self.by_factors()),
            false => within(PATIENCE, job, |job| rows::argument(self, job)),
        };
        let (time, most) = match &argument {
            Ok(argument) => (PATIENCE, (argument.last, u64::MAX)),
            Err(_) => (SEARCH, (LARGEST_ORDER, SEARCH_BYTES)),
        };
        let compared = within(time, job, |job| self.compare(truth, &mut next, most, job));
        let reason = match (compared, argument) {
            (Ok(Some(refuted)), _) => return Ok(refuted),
            (Ok(None), Ok(argument)) => return Ok(Decision::Proved(argument)),
            // A part that is undefined far out is no error before the comparison gets there.
            (Ok(None) | Err(Error::Limit { .. }), Err(Error::Input(input))) => {
                out_of_scope(format!("it is not always defined: {input}"))
            }
            (Ok(None) | Err(Error::Limit { .. }), Err(error)) | (Err(error), _) => error,
        };
        Err(undecided(reason, &self.indexing.name, from, next - from))
    }

    /// The factors are the whole proof. The members that are compared only repeat it.
    fn by_factors(&self) -> Argument {
        let certificate =
            "the claim is entry (i, j) of U^-1 L^-1, where A = L U has the pivots D(k)/D(k - 1)";
        let (certificate, conditions) = (vec![certificate.into()], vec![PIVOTS_CONDITION.into()]);
        let last = self.from.max(REPEATED_MEMBERS);
        Argument { last, start: self.from, stride: 1, order: 0, certificate, conditions }
    }

    fn determinants(&self, job: &Job) -> Subject {
        Subject::new((self.pattern, self.indexing), Measure::Value, job.context)
    }

    /// `D(n)`.
    fn own_determinant(&self) -> Formula {
        Formula::Indexed(MEMBER.into(), vec![Formula::Variable(self.indexing.name.clone())])
    }

    /// The bound on the determinants, if the claim names any.
    fn members_bound(&self, job: &Job) -> Result<Option<Bound>> {
        let bound = || self.determinants(job).periodic(0, job).map(|(bound, _)| bound);
        self.claim.names_member().then(bound).transpose()
    }

    /// Compares the members from `next` to `last`, and leaves `next` at the first that is not done.
    /// It stops early once they have taken so many bytes. Each costs at least a column.
    fn compare(
        &self,
        truth: Truth,
        next: &mut u64,
        (last, mut bytes): (u64, u64),
        job: &Job,
    ) -> Result<Option<Decision>> {
        let (name, context) = (self.indexing.name.as_str(), job.context);
        let progress =
            context.stage("comparing terms", last.saturating_sub(*next).saturating_add(1));
        let subject = self.determinants(job);
        let mut members = Members::new(&subject, job);
        for index in *next..=last {
            let order = order_at(self.indexing, index)?;
            for (i, row) in (1u64..).zip(truth(index, context)?) {
                for (j, actual) in (1u64..).zip(row) {
                    context.checkpoint()?;
                    let position = match self.unknown {
                        Unknown::Inverse => vec![i, j],
                        Unknown::Solution(_) => vec![i],
                        Unknown::Entry(_) => vec![],
                    };
                    let mut variables = vec![(name, index.into()), ("n", order.into())];
                    variables
                        .extend(["i", "j"].into_iter().zip(position.iter().map(|&k| k.into())));
                    let claimed = members.value(self.claim, &variables, self.roots, context);
                    let claimed = claimed.and_then(|x| reduced(x, self.roots, context));
                    let claimed =
                        claimed.and_then(|x| job.field.embed(&x)).map_err(|mut error| {
                            if let Error::Input(input) = &mut error {
                                input.message += &format!(" in the claim, at {name} = {index}");
                                for (line, value) in &variables[2..] {
                                    input.message += &format!(", {line} = {value}");
                                }
                            }
                            error
                        })?;
                    bytes = bytes.saturating_sub(actual.bytes());
                    if actual != claimed {
                        let values = [actual, claimed];
                        return Ok(Some(Decision::Refuted { index, position, values }));
                    }
                }
            }
            *next = index.saturating_add(1);
            progress.advance(1)?;
            bytes = bytes.saturating_sub(order.saturating_mul(size_of::<Scalar>() as u64));
            if bytes == 0 {
                break;
            }
        }
        Ok(None)
    }
}
