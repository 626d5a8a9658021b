//! Sogabe and Yılmaz (2014).

use bandex::papers::sogabe_yilmaz::{algorithm_1, algorithm_2};
use bandex::papers::{KTridiagonal, Trace};
use bandex::rings::Scalars;
use bandex::{Quantity, Result, Scalar};
use bandex_reference::{BigRational, Dense, Entries, Random, to_scalar};

use crate::support::*;
use crate::{Row, all_orders};

const FIELD: Scalars = Scalars::EXACT;

pub fn rows() -> Result<Vec<Row>> {
    Ok([algorithms()?, vec![count()?], powers()?, all_orders::rows(all_orders::SOGABE_YILMAZ)?]
        .concat())
}

/// Algorithm 1 as printed, with indices from 1. `None` if it reads outside the matrix.
fn as_printed(t: &Dense, k: usize, p: i64) -> Option<BigRational> {
    let (n, entry) = (t.rows(), |i: usize, j: usize| t.0.get(i - 1)?.get(j - 1));
    let mut c = vec![int(0); n + k + 1];
    for j in 1..=k {
        c[j] = entry(j, j)?.clone();
        c[k + j] = entry(k + j, k + j)? * &c[j] + int(p) * entry(k + j, j)? * entry(j, k + j)?;
        for i in (2 * k + j..=n).step_by(k) {
            let coupling = int(p) * entry(i, i - k)? * entry(i - k, i)?;
            c[i] = entry(i, i)? * &c[i - k] + coupling * &c[i - 2 * k];
        }
    }
    Some(c[n - k + 1..=n].iter().product())
}

fn algorithms() -> Result<Vec<Row>> {
    let mut random = Random::new(2);
    let (mut narrow, mut wide) = (Vec::new(), Vec::new());
    for (n, k) in orders_and_spacings(8) {
        let t = random.band(n, (1, 1), k, false, Entries::Holes);
        let matrix = KTridiagonal::from_sparse(&FIELD, &t.to_sparse())?;
        for (quantity, p, exact) in
            [(Quantity::Determinant, -1, t.det()), (Quantity::Permanent, 1, t.per())]
        {
            let corrected =
                algorithm_1(&FIELD, &matrix, quantity, &mut Trace::off())? == to_scalar(&exact);
            let printed = as_printed(&t, k, p) == Some(exact);
            if 2 * k <= n {
                narrow.push(printed && corrected)
            } else {
                wide.push((printed, corrected))
            }
        }
    }
    let second = each([(1, 1), (2, 3), (3, 3), (4, 2), (7, 1)], |(m, k)| {
        let h = parsed(&format!("tridiag(3, -2, 3, n={}, k={k})", m * k))?;
        let run = |quantity| {
            algorithm_2(&FIELD, (&(-2).into(), &3.into()), (m, k), quantity, &mut Trace::off())
        };
        Ok(run(Quantity::Determinant)? == to_scalar(&h.det())
            && run(Quantity::Permanent)? == to_scalar(&h.per()))
    })?;
    Ok(vec![
        Row::claim("Algorithm 1, k <= n/2", "det and per are (2)", "n <= 8, with zeros", &narrow),
        Row::correction(
            "Algorithm 1, k > n/2",
            "line 4 for every j",
            "skip it where k + j > n, outside the matrix",
            &wide,
        ),
        Row::claim("Algorithm 2", "(its result is missing)", "det and per are u_m^k", &second),
    ])
}

fn count() -> Result<Row> {
    let mut divisions = 0;
    let points = each([10, 11, 100, 1000], |n| {
        let ones = |count| vec![Scalar::ONE; count];
        let t = KTridiagonal::new(3, ones(n - 3), ones(n), ones(n - 3))?;
        let done = counted(|ring| algorithm_1(ring, &t, Quantity::Determinant, &mut Trace::off()))?;
        divisions += done.divisions;
        Ok((n as i64, done.total() as i64))
    })?;
    let line = line_through(&points);
    let agrees = divisions == 0 && !line.starts_with('[');
    let computed = format!("{line} for k = 3, with {divisions} divisions");
    Ok(Row::measured("Algorithm 1", "O(n) operations, and no division", computed, agrees))
}

fn powers() -> Result<Vec<Row>> {
    let sequences = [
        ("Fibonacci", 1, 1, [1, 1, 2, 3, 5, 8, 13, 21]),
        ("Pell", 2, 1, [1, 2, 5, 12, 29, 70, 169, 408]),
        ("Jacobsthal", 1, 2, [1, 1, 3, 5, 11, 21, 43, 85]),
    ];
    each(sequences, |(name, a, b_squared, terms): (_, i64, i64, [i64; 8])| {
        let (a, b) = (Scalar::from(a), Scalar::from(b_squared).sqrt()?);
        let cases = each((1..8).flat_map(|m| (1..=4).map(move |k| (m, k))), |(m, k)| {
            let run =
                |b, quantity| algorithm_2(&FIELD, (&a, &b), (m, k), quantity, &mut Trace::off());
            let power = Scalar::from(terms[m].pow(k as u32));
            let imaginary = &b * &Scalar::imaginary_unit();
            Ok(run(b.clone(), Quantity::Permanent)? == power
                && run(imaginary, Quantity::Determinant)? == power)
        })?;
        let over =
            format!("per H({a}, b) and det H({a}, I b) for b = {b} are term m + 1 to the power k");
        Ok(Row::claim("Abstract", &format!("the k-th powers of {name} numbers"), &over, &cases))
    })
}
