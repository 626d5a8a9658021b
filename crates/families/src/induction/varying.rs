//! The recurrence of a family whose entries vary, and a product for its values.

use bandex_core::{Error, Result, Scalar};

use super::ring::{Kind, Sequences};
use super::{certify, members, on_classes, search};
use crate::deadline::{PATIENCE, within};
use crate::subject::Subject;
use crate::{Claim, Job, Notation, Outcome, check, out_of_scope, prove};

/// The most values before the recurrence sets in. Each is printed.
const MOST_INITIAL_VALUES: u64 = 1 << 12;
/// So many indices before the proved start are tried, for an earlier one.
const MOST_EARLIER_STARTS: usize = 64;

/// D(n) = c1 D(n - 1) + ... + cr D(n - r), with coefficients that depend on n.
#[derive(Clone, Debug)]
pub struct VaryingRecurrence {
    /// c1 to cr, in the grammar of claims.
    pub coefficients: Vec<String>,
    /// The right side.
    pub text: String,
    /// An index from which it is proved.
    start: u64,
    /// The b of each b^n in the entries.
    bases: Vec<Scalar>,
}

/// The recurrence on one residue class.
struct ClassRecurrence {
    /// From that of the term one stride back.
    coefficients: Vec<String>,
    start: u64,
    bases: Vec<Scalar>,
}

impl VaryingRecurrence {
    /// Finds one by elimination. A shorter one may exist.
    ///
    /// # Errors
    /// If there is a modulus, or none is found.
    pub fn of(subject: &Subject, job: &Job) -> Result<Self> {
        if job.field.modulus().is_some() {
            return Err(out_of_scope(
                "a recurrence with varying coefficients is not taken modulo a prime",
            ));
        }
        let classes = within(PATIENCE, job, |job| {
            on_classes(subject, 1, job, |ring| class(subject, job, ring))
        })?;
        let (name, stride) = (&subject.indexing.name, classes.len());
        let order = classes.iter().map(|class| class.coefficients.len()).max().unwrap_or(0);
        let coefficient = |back: usize| {
            let own = |class: &ClassRecurrence| class.coefficients.get(back / stride - 1).cloned();
            let all = classes
                .iter()
                .map(|class| back.is_multiple_of(stride).then(|| own(class)).flatten());
            by_cases(&all.map(|text| text.unwrap_or_else(|| "0".into())).collect::<Vec<_>>(), name)
        };
        let coefficients: Vec<String> = (1..=order * stride).map(coefficient).collect();
        let terms = (1..).map(|back| format!("D({name} - {back})"));
        Ok(Self {
            text: Notation::Text.sum_of_products(coefficients.iter().cloned().zip(terms)),
            coefficients,
            start: classes.iter().map(|class| class.start).max().unwrap_or(1),
            bases: classes.into_iter().next().map_or(Vec::new(), |class| class.bases),
        })
    }

    /// An early index from which it holds and uses no value before D(1). `equation` is its text,
    /// read back. The indices before the proved start are compared one by one.
    ///
    /// # Errors
    /// If it sets in too late, or the text does not fit the values.
    pub fn first_index(&self, subject: &Subject, equation: &Claim, job: &Job) -> Result<u64> {
        let least = self.coefficients.len() as u64 + 1;
        let start = self.start.max(least);
        if start > MOST_INITIAL_VALUES {
            return Err(out_of_scope(format!(
                "it sets in only after {MOST_INITIAL_VALUES} values"
            )));
        }
        let compare = |at: u64| check(subject, equation, [at, at], job);
        if !matches!(compare(start)?, Outcome::Checked(_)) {
            return Err(out_of_scope("the one found does not fit"));
        }
        let earlier = (least..start).rev().take(MOST_EARLIER_STARTS);
        let first = earlier.take_while(|&at| matches!(compare(at), Ok(Outcome::Checked(_)))).last();
        Ok(first.unwrap_or(start))
    }

    /// A product for the values and its first index, if a guess is proved as `read` takes its text.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn product(
        &self,
        subject: &Subject,
        read: impl Fn(&str) -> Result<Claim>,
        job: &Job,
    ) -> Result<Option<(String, u64)>> {
        let guesses =
            match within(PATIENCE / 2, job, |job| search::products(subject, &self.bases, job)) {
                Err(Error::Limit { .. }) => Vec::new(),
                guesses => guesses?,
            };
        let is_proved = |(text, from): &(String, u64)| {
            let outcome = read(text).and_then(|claim| prove(subject, &claim, *from, job));
            matches!(outcome, Ok(Outcome::Proved { .. } | Outcome::Induced(_)))
        };
        let product = guesses.into_iter().find(is_proved);
        job.context.checkpoint().map(|()| product)
    }
}

fn class(subject: &Subject, job: &Job, ring: &mut Sequences) -> super::Attempt<ClassRecurrence> {
    // The first search gives the order, so that the second can end at the index itself.
    let latest = members(subject, &[0], job, ring)?.remove(0);
    let order = search::recurrence(&latest, ring)?.len() - 1;
    let earliest = members(subject, &[-(order as i64) * ring.index.slope], job, ring)?.remove(0);
    let coefficients = search::recurrence(&earliest, ring)?;
    certify(&earliest, &coefficients, ring)?;
    if coefficients.len() != order + 1 {
        return super::refuse("the order of its recurrence is not steady");
    }
    let solved = coefficients[..order]
        .iter()
        .rev()
        .map(|c| Ok(ring.text(&(-c).divide(&coefficients[order])?)));
    let bases = ring.generators.iter().filter_map(|generator| match &generator.kind {
        Kind::Power { base, degree: 1 } if generator.is_coefficient => Some(base.clone()),
        _ => None,
    });
    let start = ring.index.later(ring.start).offset.unsigned_abs();
    Ok(ClassRecurrence {
        coefficients: solved.collect::<Result<_>>()?,
        start,
        bases: bases.collect(),
    })
}

/// One text for each residue of the index.
pub(super) fn by_cases(texts: &[String], index: &str) -> String {
    let (last, stride) = (&texts[texts.len() - 1], texts.len());
    let others = texts.iter().enumerate().filter(|(_, text)| *text != last);
    let cases: Vec<_> = others
        .map(|(residue, text)| format!("mod({index}, {stride}) == {residue}, {text}"))
        .collect();
    if cases.is_empty() { last.clone() } else { format!("if({}, {last})", cases.join(", ")) }
}
