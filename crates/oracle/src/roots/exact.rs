//! Exact eigenvalues, from the irreducible factors of the characteristic polynomial.

use std::collections::HashMap;
use std::iter::repeat_n;
use std::sync::Arc;

use bandex_core::polynomial::roots::quadratic_roots;
use bandex_core::polynomial::square_free::{cofactor, square_free_parts};
use bandex_core::rounding::Rounding;
use bandex_core::{Algorithm, Context, Error, Limit, Result, Scalar};

use super::algebraic::Algebraic;
use super::blocks::Block;
use super::numbering::in_sympy_order;
use super::polynomials::{norm, translated};
use super::root::Root;

/// Values are sorted by so many digits at first, and by at most so many if some of them agree.
const SORTING_DIGITS: (u32, u32) = (64, 4096);

/// Each value as it is written, as it is compared, and how often it occurs.
type Numbers = Vec<(Algebraic, Root, usize)>;

/// The roots of a product of powers of monic polynomials, with multiplicity.
///
/// Without symbols they are sorted, and `interval` keeps some as
/// [`Spectrum::within`](super::Spectrum::within) does. With symbols it must be `None`.
pub fn exact_roots(
    blocks: Vec<Block>,
    interval: Option<[Option<&Scalar>; 2]>,
    context: &Context,
) -> Result<Vec<Algebraic>> {
    context.report(Algorithm::FactoredCharpoly);
    let polynomials: Vec<_> =
        blocks.into_iter().map(|block| (block.polynomial, block.copies)).collect();
    let has_symbols = |polynomial: &[Scalar]| polynomial.iter().any(Scalar::has_symbols);
    if !polynomials.iter().any(|(polynomial, _)| has_symbols(polynomial)) {
        return of_numbers(polynomials, interval, context);
    }
    let mut values = Vec::new();
    for (polynomial, power) in polynomials {
        for (factor, multiplicity) in monic_factors(&polynomial, context)? {
            let roots = match has_symbols(&factor) {
                true => of_symbols(&factor, context)?,
                false => of_numbers(vec![(factor, 1)], None, &context.quiet())?,
            };
            values.extend(roots.into_iter().flat_map(|root| repeat_n(root, multiplicity * power)));
        }
    }
    Ok(values)
}

/// The factors over the rationals, each made monic, with their multiplicities.
fn monic_factors(polynomial: &[Scalar], context: &Context) -> Result<Vec<(Vec<Scalar>, usize)>> {
    if polynomial.len() == 2 {
        return Ok(vec![(polynomial.to_vec(), 1)]);
    }
    let longest = Scalar::symbols_of(polynomial).iter().map(String::len).max().unwrap_or(0);
    let name = "x".repeat(longest + 1);
    let whole = Scalar::from_coefficients(polynomial, &Scalar::symbol(&name)?);
    let mut factors = Vec::new();
    for (factor, multiplicity) in whole.factor_list_within(context)?.factors {
        if let Some(all @ [_, .., leading]) = factor.coefficients_in(&name).as_deref() {
            let monic = all.iter().map(|c| c.divide(leading)).collect::<Result<_>>()?;
            factors.push((monic, multiplicity as usize));
        }
    }
    Ok(factors)
}

/// The roots of a polynomial that a shift and a scaling free of its symbols. Every quadratic is one,
/// and so is each factor for a constant tridiagonal band.
fn of_symbols(polynomial: &[Scalar], context: &Context) -> Result<Vec<Algebraic>> {
    let degree = polynomial.len() - 1;
    let mean = -&polynomial[degree - 1].divide(&degree.into())?;
    let mut centred = translated(polynomial, &mean, context)?;
    centred.reverse();
    let Some(first) = (2..=degree).find(|&k| !centred[k].is_zero()) else {
        return Ok(vec![mean.into(); degree]);
    };
    let refusal = || {
        let message = format!(
            "the characteristic polynomial has a factor of degree {degree} with symbols, whose \
             roots cannot be written or numbered; give the symbols values, or ask for the \
             characteristic polynomial"
        );
        Error::limit(Limit::Scope, message)
    };
    // Up to a number, coefficient k must be the k-th power of scale sqrt(radicand).
    let (mut scale, mut radicand) = (Scalar::ONE, Scalar::ONE);
    for (factor, exponent) in centred[first].factor_list_within(&context.quiet())?.factors {
        let halves = 2 * exponent / first as i64;
        scale = scale * factor.pow(halves.div_euclid(2))?;
        radicand = radicand * factor.pow(halves.rem_euclid(2))?;
    }
    let mut numbers = Vec::new();
    for (k, coefficient) in (0i64..).zip(&centred) {
        let number = coefficient.divide(&(scale.pow(k)? * radicand.pow(k / 2)?))?;
        if number.has_symbols() || k % 2 == 1 && radicand != Scalar::ONE && !number.is_zero() {
            return Err(refusal());
        }
        numbers.push(number);
    }
    numbers.reverse();
    let roots = of_numbers(vec![(numbers, 1)], None, &context.quiet())?;
    Ok(roots.into_iter().map(|root| root.placed(&mean, &scale, &radicand)).collect())
}

fn of_numbers(
    polynomials: Vec<(Vec<Scalar>, usize)>,
    interval: Option<[Option<&Scalar>; 2]>,
    context: &Context,
) -> Result<Vec<Algebraic>> {
    let (mut numbers, mut places) = (Numbers::new(), HashMap::new());
    for (polynomial, power) in polynomials {
        for (part, multiplicity) in square_free_parts(&polynomial, context)? {
            for (value, mut root) in simple_roots(&part, context)? {
                if interval.map_or(Ok(true), |ends| root.lies_in(ends, context))? {
                    let place = *places.entry(value.clone()).or_insert_with(|| {
                        numbers.push((value, root, 0));
                        numbers.len() - 1
                    });
                    numbers[place].2 += multiplicity * power;
                }
            }
        }
    }
    sorted(numbers, context)
}

/// The roots of a square-free polynomial without symbols.
fn simple_roots(polynomial: &[Scalar], context: &Context) -> Result<Vec<(Algebraic, Root)>> {
    let as_scalars = |monic: &[Scalar]| {
        let values = match monic {
            [constant, _] => vec![-constant],
            [product, middle, _] => quadratic_roots(&-middle, product),
            _ => Vec::new(),
        };
        let both = |value: Scalar| (value.clone().into(), Root::Known(value));
        Some(values.into_iter().map(both).collect::<Vec<_>>()).filter(|roots| !roots.is_empty())
    };
    if let Some(roots) = as_scalars(polynomial) {
        return Ok(roots);
    }
    let (is_rational, mut found) = (polynomial.iter().all(Scalar::is_rational), Vec::new());
    for (factor, _) in monic_factors(&norm(polynomial, context)?, context)? {
        let foreign = if is_rational { vec![Scalar::ONE] } else { cofactor(&factor, polynomial)? };
        let own = cofactor(&factor, &foreign)?;
        if let Some(roots) = as_scalars(&own) {
            found.extend(roots);
            continue;
        }
        let whole = Scalar::from_coefficients(&factor, &Scalar::symbol("x")?).numerator();
        let integers: Arc<[Scalar]> = whole.coefficients_in("x").expect("a polynomial").into();
        let roots = in_sympy_order(&integers, Root::all_of(factor, None, context)?, context)?;
        for (index, mut root) in roots.into_iter().enumerate() {
            if root.is_root_of_first([&own, &foreign], context)? {
                found.push((Algebraic::root_of(integers.clone(), index), root));
            }
        }
    }
    Ok(found)
}

/// By real part and then imaginary part, to as many digits as tell the values apart.
fn sorted(mut numbers: Numbers, context: &Context) -> Result<Vec<Algebraic>> {
    let mut digits = SORTING_DIGITS.0;
    loop {
        let mut keyed = Vec::with_capacity(numbers.len());
        for mut number in numbers {
            context.checkpoint()?;
            keyed.push((number.1.round(Rounding::Digits(digits), context)?, number));
        }
        keyed.sort_by(|a, b| a.0.compare(&b.0));
        let are_distinct = keyed.windows(2).all(|pair| pair[0].0 != pair[1].0);
        numbers = keyed.into_iter().map(|(_, number)| number).collect();
        if are_distinct || digits >= SORTING_DIGITS.1 {
            let repeated = numbers.into_iter().flat_map(|(value, _, count)| repeat_n(value, count));
            return Ok(repeated.collect());
        }
        digits *= 2;
    }
}
