//! Planted eigenvalues of bands with no symmetry, on both sides of the order at which estimates
//! start the search.

use bandex::{EigenOptions, Matrix, Rounded, Rounding, Scalar};
use bandex_reference::check;
use bandex_reference::strategies::incidental;

use crate::round_all;

fn ratio(numerator: i64, denominator: i64) -> Scalar {
    Scalar::ratio(numerator, denominator).unwrap()
}

/// Blocks `[a b; -b a]` and `[a 0; 0 a + b]` on the diagonal, and their eigenvalues.
fn planted(pairs: &[(Scalar, Scalar, bool)]) -> (Vec<Vec<Scalar>>, Vec<Scalar>) {
    let n = 2 * pairs.len();
    let (mut rows, mut values) = (vec![vec![Scalar::ZERO; n]; n], Vec::new());
    for (i, (a, b, is_complex)) in (0..n).step_by(2).zip(pairs) {
        rows[i][i] = a.clone();
        if *is_complex {
            (rows[i][i + 1], rows[i + 1][i], rows[i + 1][i + 1]) = (b.clone(), -b, a.clone());
            values.extend([Scalar::complex(a, b), Scalar::complex(a, &-b)]);
        } else {
            rows[i + 1][i + 1] = a + b;
            values.extend([a.clone(), a + b]);
        }
    }
    (rows, values)
}

/// Adds a multiple of row j to row i, and takes as much of column i from column j.
fn shear(rows: &mut [Vec<Scalar>], (i, j): (usize, usize), factor: &Scalar) {
    rows[i] = rows[i].iter().zip(&rows[j]).map(|(a, b)| a + &(factor * b)).collect();
    rows.iter_mut().for_each(|row| row[j] = &row[j] - &(factor * &row[i]));
}

#[test]
fn planted_eigenvalues_of_a_band_are_found_however_good_the_estimates_are() {
    let power = |exponent| Scalar::from(2).pow(exponent).unwrap();
    check(16, incidental(), |mut random| {
        // The scale leaves the range of plain floats, and the offset hides all gaps from them.
        let (scale, offset) = (power(random.pick(&[0, 0, 200])), power(random.pick(&[0, 0, 70])));
        let mut pairs: Vec<_> = (0..random.pick(&[11, 12, 13, 13]))
            .map(|k| {
                let a = (ratio(3 * k, 7) + offset.clone()) * scale.clone();
                (a, ratio(random.integer(1..=2), 7) * scale.clone(), random.one_in(2))
            })
            .collect();
        match random.size(0..=4) {
            0 => pairs[3].1 = power(-80) * scale,
            1 => (pairs[5].0, pairs[5].2) = (Scalar::ZERO, false),
            2 => pairs[7] = pairs[2].clone(),
            _ => {}
        }
        let (mut rows, values) = planted(&pairs);
        let unit = if random.one_in(4) { Scalar::imaginary_unit() } else { Scalar::ONE };
        for i in [0, 1].into_iter().flat_map(|first| (first..values.len() - 1).step_by(2)) {
            shear(&mut rows, (i, i + 1), &(&ratio(random.integer(1..=3), 2) * &unit));
            shear(&mut rows, (i + 1, i), &Scalar::ONE);
        }
        let mut expected = round_all(&values, Rounding::F64);
        expected.sort_by(Rounded::compare);
        let found = Matrix::from_rows(rows).unwrap().eigenvalues(&EigenOptions::default());
        assert_eq!(found.unwrap(), expected);
    });
}
