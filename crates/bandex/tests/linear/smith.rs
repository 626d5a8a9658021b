//! The Smith form, against its definition by minors and against planted factors.

use bandex::{Matrix, Scalar};
use bandex_reference::strategies::{incidental, pick, sometimes, vec};
use bandex_reference::{Dense, check, to_scalar};

use crate::matrix;

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// Each factor is the gcd of the minors of its size, over that of the size before.
fn by_minors(a: &Dense) -> Vec<Scalar> {
    let subsets = |count: usize, size: usize| {
        let masks = (0..1u32 << count).filter(move |mask| mask.count_ones() as usize == size);
        masks.map(move |mask| (0..count).filter(|at| mask >> at & 1 == 1).collect::<Vec<_>>())
    };
    let divisor = |size| {
        let minor = |rows: &[usize], columns: Vec<usize>| {
            let row = |&i: &usize| columns.iter().map(|&j| a.0[i][j].clone()).collect();
            to_scalar(&Dense(rows.iter().map(row).collect()).det()).to_i64().unwrap()
        };
        let of_rows =
            |rows: Vec<usize>| subsets(a.columns(), size).map(|it| minor(&rows, it)).fold(0, gcd);
        subsets(a.rows(), size).map(of_rows).fold(0, gcd)
    };
    let divisors: Vec<i64> = (0..=a.rows().min(a.columns())).map(divisor).collect();
    divisors.windows(2).map(|pair| pair[1].checked_div(pair[0]).unwrap_or(0).into()).collect()
}

#[test]
fn invariant_factors_are_ratios_of_gcds_of_minors() {
    let pool = vec(pick(&[0, 0, 0, 1, 2, -2, 3, 4, 6, -6, 9, 12]), 16);
    check(400, (0..=4usize, sometimes(0.5, 1..=4usize), pool), |(rows, columns, pool)| {
        let row = |i: usize| (0..columns.unwrap_or(rows)).map(|j| pool[4 * i + j].into()).collect();
        let entries: Vec<Vec<Scalar>> = (0..rows).map(row).collect();
        let dense = Dense::from_scalars(&entries);
        assert_eq!(matrix(&dense).smith().unwrap(), by_minors(&dense), "{dense:?}");
    });
}

#[test]
fn planted_factors_survive_unimodular_steps() {
    let ratios = vec(pick(&[1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 3, 5, 6, 1, 1, 0]), 2..=24);
    check(40, (ratios, incidental()), |(ratios, mut random)| {
        let (n, mut last) = (ratios.len(), Scalar::ONE);
        let next = |ratio: i32| {
            last = &last * &Scalar::from(ratio);
            last.clone()
        };
        let planted: Vec<_> = ratios.into_iter().map(next).collect();
        let mut rows = vec![vec![Scalar::ZERO; n]; n];
        for (i, at) in random.permutation(n).into_iter().enumerate() {
            rows[i][i] = planted[at].clone();
        }
        for _ in 0..4 * n {
            let (at, multiple) = (random.size(1..=n - 1), Scalar::from(random.integer(-2..=2)));
            let ((to, from), of_rows) =
                (random.pick(&[(at, at - 1), (at - 1, at)]), random.one_in(2));
            for k in 0..n {
                let [(i, j), (p, q)] =
                    [to, from].map(|line| if of_rows { (line, k) } else { (k, line) });
                rows[i][j] = &rows[i][j] + &(&multiple * &rows[p][q]);
            }
        }
        assert_eq!(Matrix::from_rows(&rows).unwrap().smith().unwrap(), planted);
    });
}

#[test]
fn the_sandpile_group_of_a_wheel_is_found_through_its_border() {
    // Biggs (1999): with an odd number n of spokes, it is Z/L(n) twice. L(31) is 3010349.
    let text =
        "tridiag(-1, 3, -1, n=32, at(n,j)=-1, at(i,n)=-1, at(n,n)=31, at(1,31)=-1, at(31,1)=-1)";
    let factors = Matrix::parse(text).unwrap().smith().unwrap();
    assert_eq!(factors[28..], [1, 3_010_349, 3_010_349, 0].map(Scalar::from));
}
