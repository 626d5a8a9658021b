//! El-Mikkawy and Atlan (2014).

use bandex::papers::el_mikkawy_atlan::k_transtri_1;
use bandex::papers::{KTridiagonal, Trace, UlForm};
use bandex::{Error, Matrix, Method, Result, Scalar, Singularity};
use bandex_reference::{Dense, Entries, Random, to_scalar};

use crate::support::*;
use crate::{Row, all_orders};

pub fn rows() -> Result<Vec<Row>> {
    let proofs = all_orders::rows(all_orders::EL_MIKKAWY_ATLAN)?;
    Ok([example_1()?, example_2()?, identities()?, counts()?, vec![step_3()?], proofs].concat())
}

fn column(values: [i64; 10]) -> Result<Matrix> {
    Matrix::from_rows(values.map(|value| [value]))
}

fn example_1() -> Result<Vec<Row>> {
    let text = "tridiag([2, -1, 3, 2], [2, 1, -1, 3, 4, -2, 5, 3, -1, 3], [1, -1, 2, 4], k=6)";
    let (t, f) = (Matrix::parse(text)?, column([3, 0, 3, 4, 0, -6, 7, 4, 1, 3])?);
    let (x, steps) = t.with_method(Method::KTranstri1).solve_with_steps(&f)?;
    let second = t.with_method(Method::KTranstri2).solve_many(&f)?;
    let solution = "[1, 2, 1, 0, 0, 3, 1, 2, 2, 1]";
    let e = "[8/5, 2/3, 5, 1/3, 4, -2, 5, 3, -1, 3]";
    Ok(vec![
        Row::value("Example 4.1, e", e, list(&step(&steps, "e")[0])),
        Row::value("Example 4.1, det", "640", &step(&steps, "det")[0][0]),
        Row::value("Example 4.1, x by k-TRANSTRI-I", solution, list(x.concat())),
        Row::value("Example 4.1, x by k-TRANSTRI-II", solution, list(second.concat())),
    ])
}

fn example_2() -> Result<Vec<Row>> {
    let t = Matrix::parse(
        "tridiag([2, -1, 3, 2, 1, 3], [2, 1, -1, 3, 1, 3, 5, 3, -1, 3], [1, -1, 2, 4, 1, 3], k=4)",
    )?;
    let f = column([4, 2, 0, 13, 6, 5, 0, 9, 0, 6])?;
    let breakdown = match t.with_method(Method::KTranstri1).solve_many(&f) {
        Err(Error::Breakdown { place, .. }) => place,
        other => format!("{other:?}"),
    };
    let (x, steps) = t.with_method(Method::KTranstri2).solve_with_steps(&f)?;
    let (x, x_of_t) = (x.concat(), step(&steps, "x").concat());
    let after_step_5 = each(&x_of_t, |x| x.substitute(&[("t", Scalar::ZERO)]))?;
    let e = "[1, (t - 1)/t, -11/5, 1/3, 2, t, 5, 3, -1, 3]";
    Ok(vec![
        Row::value("Example 4.2, k-TRANSTRI-I", "e_6 = 0", breakdown),
        Row::value("Example 4.2, e", e, list(&step(&steps, "e")[0])),
        Row::value("Example 4.2, the product of e", "66*t - 66", &step(&steps, "det")[0][0]),
        Row::value("Example 4.2, det", "-66", t.with_method(Method::KDetgtri).det()?),
        Row::value("Example 4.2, x", "[1, 1, 0, 3, 2, -1, 0, 1, 2, 3]", list(&x)),
        Row::correction(
            "The Maple listing",
            "returns x without Step 5",
            &format!("t = 0 must be put in {}", list(&x_of_t)),
            &[(x_of_t == x, after_step_5 == x)],
        ),
    ])
}

fn identities() -> Result<Vec<Row>> {
    let mut random = Random::new(1);
    let matrices: Vec<Dense> = orders_and_spacings(8)
        .map(|(n, k)| random.band(n, (1, 1), k, false, Entries::NonZero))
        .collect();
    let multiply_back = |form| {
        each(&matrices, |t| {
            let factors = by(Method::Auto, t)?.ul(form)?;
            Ok(Dense::from_scalars(&factors.u.to_rows()?)
                .times(&Dense::from_scalars(&factors.l.to_rows()?))
                == *t)
        })
    };
    let reversed = each(&matrices, |t| {
        let f = random.matrix(t.rows(), 1, Entries::NonZero);
        let mut x = by(Method::KTranstri1, t)?.solve(f.to_scalars().concat())?;
        x.reverse();
        Ok(flipped(t).solve(&f).map(|u| u.to_scalars().concat()) == Some(x))
    })?;
    let determinants = each(&matrices, |t| {
        let (n, (_, steps)) = (t.rows(), by(Method::KDetgtri, t)?.det_with_steps()?);
        let product = step(&steps, "e").concat().into_iter().fold(Scalar::ONE, |a, b| a * b);
        let backward = sign(n * (n - 1) / 2) * flipped(t).det();
        Ok(product == to_scalar(&t.det()) && product == to_scalar(&backward))
    })?;
    let stored = each(orders_and_spacings(8).zip(&matrices), |((n, k), t)| {
        Ok(t.to_sparse().values().len() == 3 * n - 2 * k)
    })?;
    let over = "every k < n <= 8";
    Ok(vec![
        Row::claim("Section 1", "3n - 2k entries", over, &stored),
        Row::claim("(2.8)", "the Doolittle factors", over, &multiply_back(UlForm::Doolittle)?),
        Row::claim("(2.9)", "the Crout factors", over, &multiply_back(UlForm::Crout)?),
        Row::claim("Corollary 2.1", "u_i = x_(n+1-i) up to i = n/2", "for every i", &reversed),
        Row::claim(
            "Corollary 2.2",
            "det is the product of e, times (-1)^(n(n-1)/2) if backward",
            over,
            &determinants,
        ),
    ])
}

fn counts() -> Result<Vec<Row>> {
    let (products, sums): (Vec<_>, Vec<_>) = each(orders_and_spacings(20), |(n, k)| {
        let constant = |value: i64, count| vec![Scalar::from(value); count];
        let t = KTridiagonal::new(k, constant(2, n - k), constant(7, n), constant(3, n - k))?;
        let done = counted(|ring| k_transtri_1(ring, &t, &[constant(1, n)], &mut Trace::off()))?;
        let (n, k) = (n as u64, k as u64);
        Ok((
            done.multiplications + done.divisions == 5 * n - 4 * k,
            done.additions == 3 * n - 3 * k,
        ))
    })?
    .into_iter()
    .unzip();
    let over = "counted for every k < n <= 20";
    Ok(vec![
        Row::claim("Algorithm 2.1", "5n - 4k multiplications and divisions", over, &products),
        Row::claim("Algorithm 2.1", "3n - 3k additions and subtractions", over, &sums),
    ])
}

fn step_3() -> Result<Row> {
    let t = parsed("[1 1; 1 1]")?;
    let cases = each([[2, 2], [2, 3]], |f| {
        let solvable = t.beside(&Dense::from_fn(2, 1, |i, _| int(f[i]))).rank() == t.rank();
        let truth = if solvable { Singularity::InfinitelyMany } else { Singularity::NoSolution };
        let answer = by(Method::KTranstri2, &t)?.solve(f);
        Ok((!solvable, matches!(answer, Err(Error::Singular { kind, .. }) if kind == truth)))
    })?;
    let corrected = "none or infinitely many, as for [1 1; 1 1] x = [2, 2]";
    Ok(Row::correction("Step 3", "no solutions if det = 0", corrected, &cases))
}
