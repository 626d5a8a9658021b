//! Guesses at a product for a family's values, from the ratios of the first ones.

use bandex_core::{Error, Result, Scalar};

use super::{Echelon, Vector};
use crate::induction::ring::{Attempt, Linear, Sequences, Stop, T, symbol};
use crate::induction::varying::by_cases;
use crate::subject::{Members, Subject};
use crate::{Job, Notation};

/// How many ratios are fitted. Three more than the unknowns make a chance fit unlikely.
const RATIOS: i64 = 15;
/// The highest degree of the two parts of a ratio.
const HIGHEST_DEGREE: i64 = 5;
/// The ratio of two values that is larger than this is no factor of a product.
const LARGEST_RATIO_BYTES: u64 = 1 << 11;

/// Each guess has one factor to a member or to every second one, rational in k or in one base^k.
pub(in crate::induction) fn products(
    subject: &Subject,
    bases: &[Scalar],
    job: &Job,
) -> Result<Vec<(String, u64)>> {
    let (name, mut members) = (subject.indexing.name.as_str(), Members::new(subject, job));
    let mut guesses = Vec::new();
    for (stride, first) in
        [1, 2].into_iter().flat_map(|stride| (0..3).map(move |first| (stride, first)))
    {
        let class = |offset| {
            on_class(Linear { slope: stride, offset }, first, (name, bases), &mut members, job)
        };
        match (0..stride).map(class).collect::<Attempt<Option<Vec<_>>>>() {
            Ok(Some(texts)) => {
                guesses.push((by_cases(&texts, name), (stride * first).max(1) as u64))
            }
            Err(Stop::Failed(Error::Cancelled)) if guesses.is_empty() => {
                return Err(Error::Cancelled);
            }
            _ => {}
        }
    }
    Ok(guesses)
}

/// The members with these indices, as the one at k = `first` times a product.
fn on_class(
    index: Linear,
    first: i64,
    (name, bases): (&str, &[Scalar]),
    members: &mut Members,
    job: &Job,
) -> Attempt<Option<String>> {
    let mut value = |k: i64| members.named(&index.later(k).offset.into());
    let (start, mut ratios) = (value(first)?, Vec::new());
    if start.is_zero() {
        return Ok(value(first + 1)?.is_zero().then(|| "0".into()));
    }
    for k in first + 1..=first + RATIOS {
        job.context.checkpoint()?;
        let ratio = value(k)?.divide(&value(k - 1)?)?;
        if ratio.bytes() > LARGEST_RATIO_BYTES {
            return Ok(None);
        }
        ratios.push((k, ratio));
    }
    let is_taken =
        |letter: &&str| *letter == name || ratios.iter().any(|(_, x)| x.symbols().contains(letter));
    let letter =
        ["k", "j", "l", "kk"].into_iter().find(|letter| !is_taken(letter)).unwrap_or("kkk");
    let mut ring = Sequences::new(letter, Linear { slope: 1, offset: 0 }, 0, job.context);
    for base in [None].into_iter().chain(bases.iter().map(Some)) {
        let Some([top, bottom]) = fit(&ratios, base, &ring)? else { continue };
        let variable = base.map_or(Ok(symbol(T)), |base| ring.power(base, &symbol(T)))?;
        let [top, bottom] = [top, bottom].map(|part| Scalar::from_coefficients(&part, &variable));
        let last = Sequences::new(name, index, 0, job.context).expanded_text(&symbol(T));
        let product =
            format!("prod({}, {letter}={}..{last})", ring.text(&top.divide(&bottom)?), first + 1);
        return Ok(Some(
            Notation::Text.sum_of_products([(ring.text(&start), product)].into_iter()),
        ));
    }
    Ok(None)
}

/// The coefficients of the numerator and the denominator, in k or in base^k.
fn fit(
    ratios: &[(i64, Scalar)],
    base: Option<&Scalar>,
    ring: &Sequences,
) -> Attempt<Option<[Vec<Scalar>; 2]>> {
    let mut echelon = Echelon::default();
    for (degree, is_bottom) in
        (0..=HIGHEST_DEGREE).flat_map(|degree| [(degree, false), (degree, true)])
    {
        let mut column = Vector::new();
        for (k, ratio) in ratios {
            let power = base.map_or(Ok((*k).into()), |base| base.pow(*k))?.pow(degree)?;
            let entry = if is_bottom { -(ratio * &power) } else { power };
            column.extend((!entry.is_zero()).then_some((*k, entry)));
        }
        if let Some(relation) = echelon.push(column, ring)? {
            return Ok(Some(
                [0, 1].map(|part| relation.iter().skip(part).step_by(2).cloned().collect()),
            ));
        }
    }
    Ok(None)
}
