//! Section 2, and the Schur complement of section 3.1.2.

use bandex::{Method, Result};
use bandex_reference::{BigRational, Dense, Entries, Random, to_scalar};

use crate::Row;
use crate::support::*;

pub fn rows() -> Result<Vec<Row>> {
    Ok([transfer_matrices()?, schur_complements()?].concat())
}

/// A band of k blocks of order m, with the library's T_i and the product of the det B_i.
struct Case {
    m: usize,
    k: usize,
    det: BigRational,
    t: Vec<Dense>,
    det_b: BigRational,
}

impl Case {
    fn all(corners: bool) -> Result<Vec<Self>> {
        let mut random = Random::new(5);
        each((1..=3).flat_map(|m| (4..=5).map(move |k| (m, k))), |(m, k)| {
            let a = random.band(m * k, (m, m), 1, corners, Entries::NonZero);
            let (_, steps) = by(Method::Molinari, &a)?.det_with_steps()?;
            let t =
                (1..=k).map(|i| Dense::from_scalars(&step(&steps, &format!("T_{i}")))).collect();
            let det_b = Dense::from_scalars(&step(&steps, "det B_i")).0[0].iter().product();
            Ok(Self { m, k, det: a.det(), t, det_b })
        })
    }

    fn descending(&self) -> Dense {
        self.t.iter().fold(Dense::identity(2 * self.m), |product, t| t.times(&product))
    }

    fn ascending(&self) -> Dense {
        self.t.iter().fold(Dense::identity(2 * self.m), |product, t| product.times(t))
    }

    /// Whether (2.1) holds when 1 is taken from the first `ones` diagonal entries of `t`.
    fn with_corners(&self, mut t: Dense, ones: usize) -> bool {
        (0..ones).for_each(|i| t.0[i][i] -= int(1));
        self.det == sign(self.m * (self.k - 1)) * t.det() * &self.det_b
    }

    fn without_corners(&self, exponent: usize) -> bool {
        let t_11 = part(&self.descending(), 0..self.m, 0..self.m);
        self.det == sign(exponent) * t_11.det() * &self.det_b
    }
}

fn transfer_matrices() -> Result<Vec<Row>> {
    let (cyclic, open) = (Case::all(true)?, Case::all(false)?);
    let corrected = |case: &Case| case.with_corners(case.descending(), 2 * case.m);
    let size =
        each(&cyclic, |case| Ok((case.with_corners(case.descending(), case.m), corrected(case))))?;
    let order = each(&cyclic, |case| {
        Ok((case.with_corners(case.ascending(), 2 * case.m), corrected(case)))
    })?;
    let signs = each(&open, |case @ &Case { m, k, .. }| {
        Ok((case.without_corners(m * (k - 1)), case.without_corners(m * k)))
    })?;
    Ok(vec![
        Row::correction("(2.1)", "T - I_m", "T - I_2m", &size),
        Row::correction("(2.2)", "the product of T_i for i = 1..k", "T_k ... T_1", &order),
        Row::correction(
            "(2.3)",
            "the sign (-1)^(m(k-1))",
            "(-1)^(mk), which differs for odd m",
            &signs,
        ),
    ])
}

/// U - X Z^-1 Y, for U of this order.
fn complement(a: &Dense, order: usize) -> Dense {
    let (u, z) = (0..order, order..a.rows());
    let z_inverse = part(a, z.clone(), z.clone()).inverse().expect("an invertible example");
    let correction = part(a, u.clone(), z.clone()).times(&z_inverse).times(&part(a, z, u.clone()));
    minus(&part(a, u.clone(), u), &correction)
}

fn schur_complements() -> Result<Vec<Row>> {
    let mut random = Random::new(6);
    let (mut determinants, mut shapes) = (Vec::new(), Vec::new());
    for (m, n, corners) in
        [(2, 11), (3, 13), (3, 14)].into_iter().flat_map(|(m, n)| [(m, n, false), (m, n, true)])
    {
        let (a, order) = (random.band(n, (m, m), 1, corners, Entries::NonZero), n - n % m);
        let s = complement(&a, order);
        let det = part(&a, order..n, order..n).det() * s.det();
        determinants.push(det == a.det() && by(Method::Molinari, &a)?.det()? == to_scalar(&det));
        let within = |size: usize, reach: usize| {
            let distance = |i: usize, j: usize| (i / size).abs_diff(j / size);
            s.to_sparse().entries().all(|(i, j, _)| {
                distance(i, j) <= reach || corners && order / size - distance(i, j) <= reach
            })
        };
        shapes.push((within(1, m), within(m, 1)));
    }
    let corner = each([7, 9, 11], |n| {
        let a = random.band(n, (2, 2), 1, true, Entries::NonZero);
        let with_e = |u: usize| -&a.0[n - 1][0] * &a.0[u - 1][n - 1] / &a.0[n - 1][n - 1];
        let exact = &complement(&a, n - 1).0[n - 3][0];
        Ok((*exact == with_e(n - 1), *exact == with_e(n - 2)))
    })?;
    Ok(vec![
        Row::claim("(2.4), (2.5)", "det Z det(U - X Z^-1 Y)", "m = 2 and 3", &determinants),
        Row::correction(
            "After (2.5)",
            "the Schur complement is p-diagonal",
            "block tridiagonal, since its corner blocks fill",
            &shapes,
        ),
        Row::correction(
            "3.1.2, B_k for odd n",
            "its first entry is -a_(n,1) e_(n-1)",
            "e_(n-2)",
            &corner,
        ),
    ])
}
