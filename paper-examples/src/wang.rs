//! Wang (2018).

use bandex::{Matrix, Method, Result};
use bandex_reference::{BigRational, Dense, Entries, Random, from_scalar};

use crate::support::*;
use crate::{Row, all_orders};

pub fn rows() -> Result<Vec<Row>> {
    Ok([lemmas(), theorem()?, examples()?, all_orders::rows(all_orders::WANG)?].concat())
}

fn inverse(matrix: &Dense) -> Dense {
    matrix.inverse().expect("an invertible example")
}

/// The first column of the inverse of the unit lower triangular Toeplitz matrix with column `t`.
fn inverse_column(t: &[BigRational], n: usize) -> Vec<BigRational> {
    let entry =
        |i: usize, j| i.checked_sub(j).and_then(|at| t.get(at)).cloned().unwrap_or_default();
    transposed(&inverse(&Dense::from_fn(n, n, entry))).0.swap_remove(0)
}

fn lemmas() -> Vec<Row> {
    let t = [1, 3, -2, 5, 7, 4].map(int);
    let a = inverse_column(&t, t.len());
    let first: Vec<_> = (2..t.len())
        .map(|j| {
            let printed: BigRational = (1..=j).map(|k| &a[k - 1] * &t[j - k]).sum();
            let corrected: BigRational = (1..j).map(|k| &a[k] * &t[j - k]).sum();
            (a[j] == -(&t[j] + printed), a[j] == -(&t[j] + corrected))
        })
        .collect();
    let mut random = Random::new(4);
    let second = [(1, 1), (2, 3), (3, 2)].map(|(m, n)| {
        let [a, b, c, d] =
            [(m, n), (m, m), (n, n), (n, m)].map(|(i, j)| random.matrix(i, j, Entries::NonZero));
        let (ba, db) = (inverse(&b).times(&a), d.times(&inverse(&b)));
        let s = inverse(&minus(&c, &db.times(&a)));
        let top_left = negated(&s.times(&db));
        let bottom_left = minus(&inverse(&b), &ba.times(&top_left));
        assembled([&top_left, &s, &bottom_left, &negated(&ba.times(&s))])
            == inverse(&assembled([&a, &b, &c, &d]))
    });
    vec![
        Row::correction(
            "Lemma 2.1",
            "the sum of a_(k-1) t_(j-k) for k = 1..j",
            "the sum of a_k t_(j-k) for k = 1..j-1",
            &first,
        ),
        Row::claim("Lemma 2.2", "the block inverse", "random blocks", &second),
    ]
}

/// A matrix of the paper's form, its blocks, and the library's m_1, m_2, m_3.
struct Case {
    a: Dense,
    b: Dense,
    c: Dense,
    t_inverse: Dense,
    m: [BigRational; 3],
    a_j: Vec<BigRational>,
}

impl Case {
    fn new([a, b, c, d]: [i64; 4], n: usize) -> Result<Self> {
        let text = format!("band({d}, {c}, {b}, {a}, 1, n={n})");
        let (_, steps) = Matrix::parse(&text)?.with_method(Method::Wang).det_with_steps()?;
        let a = parsed(&text)?;
        Ok(Self {
            b: part(&a, 0..n - 2, 0..2),
            c: part(&a, n - 2..n, 2..n),
            t_inverse: inverse(&part(&a, 0..n - 2, 2..n)),
            m: ["m_1", "m_2", "m_3"].map(|name| from_scalar(&step(&steps, name)[0][0])),
            a_j: Dense::from_scalars(&step(&steps, "a_j")).0.concat(),
            a,
        })
    }

    fn det_n(&self) -> BigRational {
        &self.m[0] * &self.m[0] - &self.m[1] * &self.m[2]
    }

    fn n(&self) -> Dense {
        Dense([[0, 1], [2, 0]].map(|row| row.map(|i| self.m[i].clone()).to_vec()).to_vec())
    }

    /// B^T J or W^T J as printed, and with its two rows swapped.
    fn printed_and_swapped(block: &Dense) -> [Dense; 2] {
        let printed = flipped(&transposed(block));
        [printed.clone(), Dense(printed.0.into_iter().rev().collect())]
    }

    /// Whether part (3) gives the inverse, as printed and as corrected.
    fn block_inverse(&self) -> Result<(bool, bool)> {
        let (w, n_inverse, exact) =
            (self.t_inverse.times(&self.b), inverse(&self.n()), inverse(&self.a));
        let [printed, corrected] = Self::printed_and_swapped(&w).map(|x| {
            let (top_left, bottom_right) = (n_inverse.times(&x), w.times(&n_inverse));
            let bottom_left = minus(&self.t_inverse, &w.times(&top_left));
            assembled([&top_left, &negated(&n_inverse), &bottom_left, &bottom_right]) == exact
        });
        Ok((
            printed,
            corrected && Dense::from_scalars(&by(Method::Wang, &self.a)?.inverse()?) == exact,
        ))
    }
}

fn theorem() -> Result<Vec<Row>> {
    let bands = [[2, 3, 5, 7], [0, 1, 2, 1], [0, 0, 1, 0], [1, 1, 1, 1]];
    let cases =
        each(bands.iter().flat_map(|&band| (11..=14).map(move |n| (band, n))), |(band, n)| {
            Case::new(band, n)
        })?;
    let invertible: Vec<&Case> = cases.iter().filter(|case| case.a.det() != int(0)).collect();
    let partition =
        each(&cases, |case| Ok(Case::printed_and_swapped(&case.b).map(|c| c == case.c).into()))?;
    let n = each(&cases, |case| {
        let product = |c: Dense| c.times(&case.t_inverse).times(&case.b) == case.n();
        Ok(Case::printed_and_swapped(&case.b).map(product).into())
    })?;
    let test = each(&cases, |case| Ok(case.a.inverse().is_some() == (case.det_n() != int(0))))?;
    let det = each(&invertible, |case| {
        Ok((case.a.det() == sign(case.a.rows() - 2) * case.det_n(), case.a.det() == case.det_n()))
    })?;
    let inverses = each(&invertible, |case| case.block_inverse())?;
    let over = format!("{} are singular", cases.len() - invertible.len());
    Ok(vec![
        Row::correction("The partition", "C = B^T J", "C = J_2 B^T J", &partition),
        Row::correction("N", "B^T J T^-1 B = [m_1 m_2; m_3 m_1]", "that is C T^-1 B", &n),
        Row::claim("Theorem (1)", "invertible exactly if m_1^2 - m_2 m_3 is not 0", &over, &test),
        Row::correction("Theorem (2)", "det = (-1)^(n-2) (m_1^2 - m_2 m_3)", "no sign", &det),
        Row::correction("Theorem (3)", "W^T J in the inverse and in V", "J_2 W^T J", &inverses),
    ])
}

fn examples() -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let examples = [
        (1, [0, 0, 1, 0], ["[1, 0, 0, 1]", "[0, 0, 1]", "0"], "[1, 0, 0, -1, 0, 0, 1, 0, 0]"),
        (
            2,
            [0, 1, 2, 1],
            ["[2, -3, -3, 3]", "[1, -5, -5]", "30"],
            "[1, 0, -1, -1, 1, 1, -2, -2, 2]",
        ),
    ];
    for (number, band, [a_j, m, det], t_inverse) in examples {
        let case = Case::new(band, 11)?;
        let place = |what| format!("Example {number}, {what}");
        let exact = inverse_column(&[1, band[0], band[1], band[2], band[3]].map(int), 13);
        let n = case.c.times(&case.t_inverse).times(&case.b).0.concat();
        let column = list([int(1)].iter().chain(&case.a_j[..8]));
        rows.extend([
            Row::disputed(&place("column 1 of T^-1"), t_inverse, column, &list(&exact[..9])),
            Row::disputed(&place("a_9 to a_12"), a_j, list(&case.a_j[8..]), &list(&exact[9..])),
            Row::disputed(&place("m_1, m_2, m_3"), m, list(&case.m), &list(&n[..3])),
            Row::disputed(&place("det"), det, case.det_n().to_string(), &case.a.det().to_string()),
        ]);
    }
    Ok(rows)
}
