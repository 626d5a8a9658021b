//! The bounds themselves, against the dense reference. A bound that is a little too small would
//! hardly ever show in a rounded value.

use bandex_core::Limits;
use bandex_core::ball::{Dyadic, power_of_two};
use bandex_reference::strategies::incidental;
use bandex_reference::{BigInt, BigRational, Dense, Random, check};

use super::band::zeros;
use super::error_bound::{Bound, LEAST_TRIAL, Method};
use super::*;

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

fn size(value: BigRational) -> BigRational {
    value.clone().max(-value)
}

fn rational(Dyadic { mantissa, exponent }: &Dyadic) -> BigRational {
    let mantissa: BigInt = mantissa.to_string().parse().unwrap();
    BigRational::from(mantissa) * exact(2.0).pow(*exponent as i32)
}

/// A band whose shape is fixed or not, with zeros, and with columns graded by up to `2^reach`.
fn band(random: &mut Random, reach: i64) -> Option<(FloatBand, Dense)> {
    let (order, widths) = (random.size(1..=8), (random.size(0..=5), random.size(0..=5)));
    let grades: Vec<_> =
        (0..order).map(|_| power_of_two(random.integer(-reach..=0) as i32)).collect();
    let mut entry = |i: usize, j: usize| match i <= j + widths.0 && j <= i + widths.1 {
        true if i == j || !random.one_in(4) => random.integer(-9..=9) as f64 / 7.0 * grades[j],
        _ => 0.0,
    };
    let a: Vec<Vec<f64>> = (0..order).map(|i| (0..order).map(|j| entry(i, j)).collect()).collect();
    let band = FloatBand::new(order, widths, false, &Limits::default(), |i, j| [a[i][j], 0.0])?;
    Some((band, Dense::from_fn(order, order, |i, j| exact(a[i][j]))))
}

#[test]
fn every_ball_holds_its_component() {
    let (context, enclosed) = (Context::default(), std::sync::atomic::AtomicU32::new(0));
    let cases = check(100, incidental(), |mut random| {
        let reach = random.pick(&[0, 0, 40, 500]);
        let Some((band, dense)) = band(&mut random, reach) else { return };
        let mut value = || random.integer(-2..=2) as f64 * 0.1f64.powi(random.pick(&[0, 0, 310]));
        let b: Vec<f64> = (0..band.order).map(|_| value()).collect();
        let x = dense.solve(&Dense::from_fn(b.len(), 1, |i, _| exact(b[i])));
        let seen = std::sync::atomic::AtomicBool::new(false);
        let judge = |_, found: &Enclosure| {
            for (index, x) in x.as_ref().expect("a regular matrix").0.iter().enumerate() {
                let ball = found.ball(index);
                let error = size(rational(ball.midpoint().0) - &x[0]);
                assert!(error <= rational(&ball.radius().into()), "component {index} of {dense:?}");
            }
            seen.store(true, std::sync::atomic::Ordering::Relaxed);
            Ok(None::<()>)
        };
        // With few bits wanted, the first enclosures are of a rough solution.
        let right = |_| Some(Right { high: b.clone(), low: Vec::new() });
        band.refine(1, right, random.pick(&[8, 53]), judge, &context).unwrap();
        enclosed.fetch_add(seen.into_inner().into(), std::sync::atomic::Ordering::Relaxed);
    });
    assert!(u64::from(enclosed.into_inner()) * 10 > cases as u64 * 7);
}

#[test]
fn each_method_bounds_the_effect_of_the_uncertainties() {
    let (context, bounded) = (Context::default(), std::cell::Cell::new(0));
    let cases = check(60, incidental(), |mut random| {
        let Some((band, _)) = band(&mut random, 3) else { return };
        let (order, lower) = (band.order, band.lower);
        let scaled = Dense::from_fn(order, order, |i, j| {
            let diagonal = (lower + j).checked_sub(i).and_then(|index| band.diagonals.get(index));
            exact(diagonal.and_then(|diagonal| diagonal.get(i)).copied().unwrap_or(0.0))
        });
        let Some(inverse) = scaled.inverse() else { return };
        let mut uncertainty = || power_of_two(random.pick(&[0, 0, 1, -300, 300]));
        let uncertainties: Vec<f64> = (0..order).map(|_| uncertainty()).collect();
        for pivoting in [Pivoting::Never, Pivoting::Partial] {
            let Some(factors) = Factors::new(&band, pivoting, &context).unwrap() else { continue };
            for method in [Method::Sizes, Method::RecentTerms, Method::AllTerms] {
                let trial = vec![if method == Method::Sizes { 1e80 } else { LEAST_TRIAL }; order];
                let mut bound = Bound { trial, radii: zeros(order) };
                if !factors.contract(&mut bound, &zeros(order), &uncertainties, method).unwrap() {
                    continue;
                }
                bounded.set(bounded.get() + 1);
                for (row, &radius) in inverse.0.iter().zip(&bound.radii) {
                    let terms = row.iter().zip(&uncertainties).map(|(a, &t)| size(a * exact(t)));
                    assert!(terms.sum::<BigRational>() * exact(f64::EPSILON) <= exact(radius));
                }
            }
        }
    });
    assert!(bounded.get() > 3 * cases);
}
