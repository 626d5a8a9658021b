//! The recurrence of a family whose entries vary, and guesses at a product for its values.

use bandex_core::{Result, Scalar};

use super::ring::{Kind, Sequences};
use super::{certify, members, on_classes, search};
use crate::deadline::{PATIENCE, within};
use crate::subject::Subject;
use crate::{Job, Notation, out_of_scope};

/// D(n) = c1 D(n - 1) + ... + cr D(n - r), with coefficients that depend on n.
#[derive(Clone, Debug)]
pub struct VaryingRecurrence {
    /// c1 to cr, in the grammar of claims.
    pub coefficients: Vec<String>,
    /// The right side.
    pub text: String,
    /// An index from which it is proved.
    pub start: u64,
    /// The b of each b^n in the entries.
    bases: Vec<Scalar>,
}

/// The recurrence on one residue class.
struct Class {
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
            let own = |class: &Class| class.coefficients.get(back / stride - 1).cloned();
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

    /// Products that fit the first values, each with its first index. They are not proved.
    pub fn guess_products(&self, subject: &Subject, job: &Job) -> Result<Vec<(String, u64)>> {
        match within(PATIENCE / 2, job, |job| search::products(subject, &self.bases, job)) {
            Err(bandex_core::Error::Limit { .. }) => Ok(Vec::new()),
            guesses => guesses,
        }
    }
}

fn class(subject: &Subject, job: &Job, ring: &mut Sequences) -> super::Attempt<Class> {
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
    Ok(Class { coefficients: solved.collect::<Result<_>>()?, start, bases: bases.collect() })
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
