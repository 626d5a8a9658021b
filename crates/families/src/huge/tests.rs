//! Each method at orders far below those it is chosen for, against the expansion along the rows.

use std::ops::RangeInclusive;

use bandex_core::ball::Balls;
use bandex_core::matrix::band::{Diagonal, Pattern};
use bandex_core::ring::Integers;
use bandex_core::rounding::Rounding;
use bandex_core::{Context, Modulus, Quantity, Result, Ring, Scalar, Scalars};
use bandex_recurrences::transfer::sweep;
use bandex_reference::check;
use bandex_reference::strategies::{Strategy, any, pick, sometimes, vec, weighted};

use super::doubling::Doubling;
use super::far_term::FarTerm;
use super::instance::{Instance, Replaced, replacements};
use super::split::Classes;
use super::toeplitz::Toeplitz;
use super::{recognise, transfer_powers};
use crate::Job;

/// What a random band may have.
#[derive(Clone, Copy)]
struct Kind {
    widest: usize,
    longest_period: usize,
    widest_spacing: usize,
    most_replaced: usize,
    /// How far from an end the replaced entries lie.
    depth: u64,
}

const PLAIN: Kind =
    Kind { widest: 2, longest_period: 3, widest_spacing: 1, most_replaced: 2, depth: u64::MAX };

fn bands(kind: Kind, orders: RangeInclusive<u64>) -> impl Strategy<Value = (Pattern, u64)> {
    let shape = (0..=kind.widest, 0..=kind.widest, 1..=kind.longest_period);
    let pool = vec(vec(-3..=3i64, kind.longest_period), 2 * kind.widest + 1);
    let options = (1..=kind.widest_spacing as u64, weighted(1.0 / 3.0));
    // A line lies at a depth from one of the ends. Half the columns are beside their rows.
    let line = || (0..kind.depth, any::<bool>());
    let replaced =
        vec((line(), line(), sometimes(0.5, 0..=1u64), -3..=3i64), 0..=kind.most_replaced);
    (orders, shape, options, replaced, pool).prop_map(|(order, shape, options, places, pool)| {
        let ((lower, upper, period), (spacing, cyclic)) = (shape, options);
        let cycle =
            |pool: &Vec<i64>| Diagonal::Cycle(pool[..period].iter().map(|&x| x.into()).collect());
        let pattern = Pattern::new(pool[..=lower + upper].iter().map(cycle).collect(), Some(lower));
        let line = |(depth, from_end): (u64, bool)| {
            if from_end { order - 1 - depth % order } else { depth % order }
        };
        let mut replaced = Replaced::new();
        for (row, column, beside, value) in places {
            let column = beside.map_or(line(column), |step| (line(row) + step) % order);
            replaced.insert((line(row), column), value.into());
        }
        let replacements = replacements(&replaced, order);
        (Pattern { spacing, cyclic, replacements, ..pattern.unwrap() }, order)
    })
}

/// Runs `check` on random bands, exactly and modulo a small prime, with the expected value.
/// It says whether its method fitted, which it must for a good share of them.
fn for_bands(
    cases: u32,
    (kind, orders): (Kind, RangeInclusive<u64>),
    quantities: &[Quantity],
    fits: impl Fn(&Instance, &Job, &Scalar) -> Result<bool>,
) {
    let (context, mut fitted) = (Context::default(), 0);
    let fields = [Scalars::EXACT, Scalars::EXACT, Scalars::modulo(Modulus::new(7).unwrap())];
    let count = check(cases, (bands(kind, orders), pick(quantities), pick(&fields)), |case| {
        let ((pattern, order), quantity, ref field) = case;
        let direct = |pattern: &Pattern, order| {
            let entries =
                pattern.materialize(order, &context)?.map_into(field, |x| field.embed(x))?;
            sweep(field, &entries, quantity, &context)
        };
        let job = Job { field, quantity, context: &context, direct: &direct };
        let instance = Instance::of(&pattern, order, &job).unwrap();
        fitted += usize::from(fits(&instance, &job, &direct(&pattern, order).unwrap()).unwrap());
    });
    assert!(fitted >= count / 4, "only {fitted} of {count} bands fitted");
}

const BOTH: &[Quantity] = &[Quantity::Determinant, Quantity::Permanent];
const DETERMINANT: &[Quantity] = &[Quantity::Determinant];

#[test]
fn the_minor_gives_the_determinant_at_every_order() {
    let kind = Kind { widest: 3, longest_period: 1, most_replaced: 0, ..PLAIN };
    for_bands(200, (kind, 1..=12), DETERMINANT, |instance, job, expected| {
        let Some(toeplitz) = Toeplitz::of(instance) else { return Ok(false) };
        let value = match job.field.modulus() {
            Some(_) => toeplitz.determinant(job.field, instance.order, job)?,
            None => toeplitz.determinant(&Integers, instance.order, job)?.into(),
        };
        assert_eq!(&value, expected, "{instance:?}");
        Ok(true)
    });
}

#[test]
fn the_parts_multiply_to_the_value() {
    let kind = Kind { widest: 1, widest_spacing: 6, most_replaced: 3, ..PLAIN };
    for_bands(300, (kind, 1..=13), BOTH, |instance, job, expected| {
        let Some(classes) = Classes::of(instance) else { return Ok(false) };
        let mut product = Scalar::ONE;
        for (part, count) in classes.parts()? {
            let value = (job.direct)(part.pattern(), part.order)?;
            product = job.field.mul(&product, &job.field.pow(&value, count));
        }
        assert_eq!(&product, expected, "{instance:?}");
        Ok(true)
    });
}

#[test]
fn a_far_term_is_the_value() {
    let kind = Kind { depth: 4, ..PLAIN };
    for_bands(40, (kind, 130..=200), BOTH, |instance, job, expected| {
        let Some(term) = FarTerm::of(instance, u64::MAX, job)? else { return Ok(false) };
        assert_eq!(&term.value(job)?, expected, "{instance:?}");
        Ok(true)
    });
}

#[test]
fn transfer_powers_give_the_value() {
    let kind = Kind { longest_period: 2, ..PLAIN };
    for_bands(40, (kind, 60..=140), BOTH, |instance, job, expected| {
        assert_eq!(&transfer_powers::value(job.field, instance, job)?, expected, "{instance:?}");
        Ok(true)
    });
}

#[test]
fn doubling_gives_the_determinant_and_a_ball_around_it() {
    for_bands(60, (PLAIN, 1..=70), DETERMINANT, |instance, job, expected| {
        let doubling = Doubling::of(instance).unwrap();
        assert_eq!(doubling.determinant(job.field, job)?.as_ref(), Some(expected), "{instance:?}");
        if job.field.modulus().is_some() || expected.is_zero() {
            return Ok(false);
        }
        let ball = doubling.determinant(&Balls::new(1000), job)?.unwrap();
        let digits = Rounding::Digits(90);
        assert_eq!(digits.round_ball(&ball), Some(digits.round(expected)?), "{instance:?}");
        Ok(true)
    });
}

#[test]
fn a_recognised_band_has_the_same_entries() {
    let (context, mut found) = (Context::default(), 0);
    let bands = bands(Kind { widest_spacing: 4, ..PLAIN }, 1024..=1100);
    let count = check(30, (bands, weighted(1.0 / 3.0)), |((pattern, order), flip)| {
        let pattern = Pattern { flip, ..pattern };
        let entries = pattern.materialize(order, &context).unwrap();
        if let Some(recognised) = recognise(&entries) {
            assert_eq!(recognised.materialize(order, &context).unwrap(), entries);
            assert!(recognised.replacements.len() <= pattern.replacements.len());
            found += 1;
        }
    });
    assert!(found >= count * 4 / 5, "only {found} were recognised");
}

#[test]
fn a_band_that_repeats_only_in_the_middle_is_not_recognised() {
    let main = (0..2000).map(|i| if i < 1500 { 2 } else { i }.into()).collect();
    let ones = || Diagonal::Constant(Scalar::ONE);
    let pattern = Pattern::new(vec![ones(), Diagonal::List(main), ones()], None).unwrap();
    assert_eq!(recognise(&pattern.materialize(2000, &Context::default()).unwrap()), None);
}
