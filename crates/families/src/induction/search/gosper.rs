//! Creative telescoping: the algorithm of Gosper (1978), with the parameters of Zeilberger (1990).

use bandex_core::Scalar;

use super::{Echelon, by_powers_of_k, cleared};
use crate::induction::ring::{Attempt, K, Sequences, has, refuse, symbol};
use crate::induction::telescoping::{Summand, Telescoper};

/// The highest order of the recurrence of a sum.
const HIGHEST_ORDER: i64 = 6;
/// The highest degree of Gosper's polynomial, and the farthest shift between two factors.
const HIGHEST_DEGREE: i64 = 40;

pub(in crate::induction) fn telescoper(summand: &Summand, ring: &Sequences) -> Attempt<Telescoper> {
    let (ratio, mut terms) = (summand.ratio([0, 1], &mut Vec::new(), ring)?, Vec::new());
    for order in 0..=HIGHEST_ORDER {
        terms.push(summand.later(order, &mut Vec::new(), ring)?);
        if let Some(found) = solve(&ratio, &terms, ring)? {
            return Ok(found);
        }
    }
    refuse(format!("a sum has no recurrence of order up to {HIGHEST_ORDER}"))
}

/// With the terms as p_j / d, and the ratio of H / d as (a / b) c(k + 1) / c(k), a polynomial x
/// with a x(k + 1) - b(k - 1) x = c Σ c_j p_j gives R = b(k - 1) x / (c d).
fn solve(ratio: &Scalar, terms: &[Scalar], ring: &Sequences) -> Attempt<Option<Telescoper>> {
    let mut tops = cleared([terms, &[Scalar::ONE]].concat(), ring)?;
    let d = tops.pop().unwrap_or_default();
    let [a, b, c] = gosper_form(&ring.multiply(ratio, &d.divide(&moved(&d, 1, ring)?)?)?, ring)?;
    let b = moved(&b, -1, ring)?;
    let highest = tops.iter().map(degree).max().unwrap_or(0) + degree(&c);
    let (sum, difference) = (&a + &b, &a - &b);
    let mut bound = highest - degree(&sum).max(degree(&difference)) + 1;
    if degree(&difference) < degree(&sum) {
        // The leading terms cancel for one degree of x.
        let top = degree(&sum);
        let special = (coefficient(&difference, top - 1) * Scalar::from(-2))
            .divide(&coefficient(&sum, top))?;
        bound = bound.max(special.to_i64().unwrap_or(0));
    }
    let powers = (0..=bound.min(HIGHEST_DEGREE)).map(|j| symbol(K).pow(j));
    let powers = powers.collect::<bandex_core::Result<Vec<_>>>()?;
    let mut echelon = Echelon::default();
    for power in &powers {
        echelon.push(by_powers_of_k([&b * power - &a * &moved(power, 1, ring)?]), ring)?;
    }
    for top in &tops {
        let Some(mut x) = echelon.push(by_powers_of_k([ring.multiply(&c, top)?]), ring)? else {
            continue;
        };
        let coefficients = cleared(x.split_off(powers.len()), ring)?;
        let x = ring.multiply(
            &Scalar::from_coefficients(&x, &symbol(K)),
            &coefficients[coefficients.len() - 1],
        )?;
        return Ok(Some(Telescoper { coefficients, certificate: (x * b).divide(&(c * d))? }));
    }
    Ok(None)
}

/// a, b and c, such that no factor of a is one of b moved forwards.
fn gosper_form(ratio: &Scalar, ring: &Sequences) -> Attempt<[Scalar; 3]> {
    let (mut a, mut b, mut c) = (ratio.numerator(), ratio.denominator(), Scalar::ONE);
    let mut factors = ratio.factor_list_within(ring.context)?.factors;
    factors.retain(|(factor, _)| has(factor, K));
    let centre = |f: &Scalar| {
        coefficient(f, degree(f) - 1).divide(&(coefficient(f, degree(f)) * Scalar::from(degree(f))))
    };
    for (upper, lower) in
        (0..factors.len()).flat_map(|i| (0..factors.len()).map(move |j| (i, j))).collect::<Vec<_>>()
    {
        let (f, g) = (factors[upper].0.clone(), factors[lower].0.clone());
        let Some(distance @ 1..=HIGHEST_DEGREE) = (centre(&f)? - centre(&g)?).to_i64() else {
            continue;
        };
        let back = moved(&f, -distance, ring)?;
        while factors[upper].1 > 0 && factors[lower].1 < 0 && !has(&back.divide(&g)?, K) {
            (a, b) = (a.divide(&f)?, b.divide(&back)?);
            c = (1..=distance).try_fold(c, |c, j| ring.multiply(&c, &moved(&f, -j, ring)?))?;
            factors[upper].1 -= 1;
            factors[lower].1 += 1;
        }
    }
    Ok([a, b, c])
}

fn moved(value: &Scalar, steps: i64, ring: &Sequences) -> Attempt<Scalar> {
    ring.put(value, &[(K, symbol(K) + steps.into())])
}

/// In k. That of zero is -1.
fn degree(polynomial: &Scalar) -> i64 {
    polynomial.coefficients_in(K).map_or(0, |all| all.len() as i64) - 1
}

fn coefficient(polynomial: &Scalar, power: i64) -> Scalar {
    let all = polynomial.coefficients_in(K).unwrap_or_default();
    usize::try_from(power).ok().and_then(|power| all.get(power).cloned()).unwrap_or_default()
}
