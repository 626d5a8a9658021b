//! Section 4, with alpha as a symbol.

use bandex::papers::filipiak::{kronecker_determinant, w3_determinant, w5_determinant};
use bandex::papers::{Record, Trace};
use bandex::rings::Scalars;
use bandex::{Matrix, Method, Result, Scalar};
use bandex_reference::{Dense, to_scalar};

use crate::Row;
use crate::support::*;

const FIELD: Scalars = Scalars::EXACT;
const S: &str = "[[alpha, -1, -1, -1], [-alpha - 1, alpha + 1, 1, 0], [1, 0, 0, 0], [0, 1, 0, 0]]";

pub fn rows() -> Result<Vec<Row>> {
    Ok([w_3()?, w_5()?, vec![eigenvalues()?], kronecker()?].concat())
}

fn cyclic(diagonals: &str, n: u64) -> Result<Matrix> {
    Matrix::parse(&format!("band({diagonals}, n={n}, cyclic=true)"))
}

fn value(text: &str) -> Result<Scalar> {
    bandex::io::ReadOptions::new().scalar(text)
}

fn w_3() -> Result<Vec<Row>> {
    let traces = each(3..=8, |n| {
        let det = w3_determinant(&FIELD, &value("alpha")?, n, &mut Trace::off())?;
        Ok(det == cyclic("-1, alpha, -1", n)?.det()?)
    })?;
    // x is an eigenvalue exactly when alpha = x + 1/x.
    let powers = each(3..=8, |n| {
        Ok(cyclic("-1, x + 1/x, -1", n)?.det()? == value(&format!("-2 + x^{n} + 1/x^{n}"))?)
    })?;
    Ok(vec![
        Row::claim("4, det W_3", "-2 + tr [alpha -1; 1 0]^n", "symbolic alpha, n = 3..8", &traces),
        Row::claim("4, det W_3", "-2 + x^n + x^-n", "symbolic x, n = 3..8", &powers),
    ])
}

fn w_5() -> Result<Vec<Row>> {
    let (alpha, w_5) = (value("alpha")?, |k: u64| cyclic("-1, -1, alpha, -1, -1", 2 * k));
    let determinants = each(3..=6, |k| {
        Ok(w5_determinant(&FIELD, &alpha, k, &mut Trace::off())? == w_5(k)?.det()?)
    })?;
    let (s, mut trace) = (Matrix::parse(S)?, Trace::recording());
    w5_determinant(&FIELD, &alpha, 4, &mut trace)?;
    let (_, steps) = w_5(4)?.with_method(Method::Molinari).det_with_steps()?;
    let transfer = each(1..=4, |i| {
        let t_i = step(&steps, &format!("T_{i}"));
        Ok(t_i == s.to_rows()? && trace.get("S") == Some(&Record::Matrix(t_i)))
    })?;
    // With r for sqrt(4 alpha + 9), alpha is (r^2 - 9)/4.
    let at_r = [("alpha", value("(r^2 - 9)/4")?)];
    let printed = value("(1 - (2*alpha + 1 - r)/2*x + x^2) * (1 - (2*alpha + 1 + r)/2*x + x^2)")?;
    let coefficients = each(s.charpoly()?, |coefficient| coefficient.substitute(&at_r))?;
    let factors = printed.substitute(&at_r)?.coefficients_in("x") == Some(coefficients);
    Ok(vec![
        Row::claim("4, S", "every T_i of W_5 is S", "symbolic alpha, k = 4", &transfer),
        Row::claim("4, det W_5", "det(S^k - I_4)", "symbolic alpha, k = 3..6", &determinants),
        Row::claim(
            "4, the characteristic polynomial of S",
            "two quadratic factors",
            "symbolic alpha",
            &[factors],
        ),
    ])
}

/// At alpha = -2 both inner roots are rational: sqrt(4 alpha + 9) = 1 and sqrt(4 alpha^2 + 9) = 5.
/// The outer root is taken to reach the end of the bracket.
fn eigenvalues() -> Result<Row> {
    let cases = each([(-1, -1), (-1, 1), (1, -1), (1, 1)], |(inner, outer): (i64, i64)| {
        let is_eigenvalue = |root: i64| -> Result<bool> {
            let alpha = -2;
            let radicand = 2 * alpha * alpha - 3 + inner + 2 * alpha * (inner * root + 2);
            let lambda = value(&format!(
                "({} + ({outer})*sqrt(2)*sqrt({radicand}))/4",
                1 + 2 * alpha + inner
            ))?;
            let at_alpha =
                each(Matrix::parse(S)?.charpoly()?, |c| c.substitute(&[("alpha", alpha.into())]))?;
            Ok(at_alpha.into_iter().rev().fold(Scalar::ZERO, |sum, c| &sum * &lambda + c).is_zero())
        };
        Ok((is_eigenvalue(5)?, is_eigenvalue(1)?))
    })?;
    Ok(Row::correction(
        "4, the eigenvalues of S",
        "sqrt(4 alpha^2 + 9)",
        "sqrt(4 alpha + 9)",
        &cases,
    ))
}

fn kronecker() -> Result<Vec<Row>> {
    let w = |n: u64, r: u64| parsed(&format!("tridiag(1, 1, 1, n={}, k={r}, cyclic=true)", n * r));
    let formula = |n, r| kronecker_determinant(&FIELD, (n, r), &mut Trace::off());
    let values = each(3..=14, |n| {
        let printed = Scalar::from([0, 3, -3, 0, -3, 3][n as usize % 6]);
        Ok(to_scalar(&w(n, 1)?.det()) == printed && formula(n, 1)? == printed)
    })?;
    let products = each((3..=6).flat_map(|n| (2..=3).map(move |r| (n, r))), |(n, r)| {
        let det = w(n, r)?.det();
        Ok((det == w(n, 1)?.det(), to_scalar(&det) == formula(n, r)?))
    })?;
    let step = parsed("[[1, -1], [1, 0]]")?;
    let cube = step.times(&step).times(&step);
    let powers = [cube == negated(&Dense::identity(2)), cube.times(&cube) == Dense::identity(2)];
    Ok(vec![
        Row::correction(
            "4, the Kronecker product with I_r",
            "det W = det(I + H + H^T)",
            "its r-th power, so 9 and not -3 for n = 4 and r = 2",
            &products,
        ),
        Row::claim(
            "4, [1 -1; 1 0]",
            "its cube is -I and its sixth power I",
            "both powers",
            &powers,
        ),
        Row::claim(
            "4, det(I + H + H^T)",
            "0 if 3 divides n, else -3 for even n and 3 for odd",
            "n = 3..14",
            &values,
        ),
    ])
}
