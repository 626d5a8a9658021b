//! The certified path gives the exact answer, rounded.

use bandex::{Error, Matrix, Method, Modulus, Rounding, Scalar};
use bandex_reference::{BigInt, BigRational, Dense, Entries, Random, to_scalar};

use crate::{parse, round_all};

const TARGETS: [Rounding; 6] = {
    use Rounding::*;
    [F64, F64, F32, Digits(1), Digits(15), Digits(45)]
};

fn power_of_two(exponent: i64) -> BigRational {
    BigRational::from(BigInt::from(2)).pow(exponent as i32)
}

fn matrix(dense: &Dense) -> Matrix {
    Matrix::from_rows(dense.to_scalars()).unwrap()
}

/// Indefinite always; often graded, nearly singular or singular.
fn hard_matrix(random: &mut Random) -> Dense {
    let mut a = random.any_band(8);
    let order = a.rows();
    if order > 1 && random.one_in(3) {
        let row = random.size(1..=order - 1);
        a.0[row] = a.0[row - 1].iter().map(|entry| entry * BigInt::from(-3)).collect();
        a.0[row][row] += power_of_two(-random.integer(20..=300));
    }
    if random.one_in(4) {
        let reach = random.pick(&[30, 30, 550]);
        let scales: Vec<_> =
            (0..order).map(|_| power_of_two(random.integer(-reach..=reach))).collect();
        a = Dense::from_fn(order, order, |i, j| {
            &a.0[i][j] * &scales[j] * power_of_two(10 * i as i64)
        });
    }
    a
}

/// A zero, a tie of some target, a number very near one, or an ordinary number.
fn tie_prone(random: &mut Random) -> BigRational {
    let odd = BigRational::from(BigInt::from(2 * random.integer(-4..=4) + 1));
    let tie = match random.size(0..=5) {
        0 => BigRational::default(),
        1 => power_of_two(random.pick(&[53, 24])) + odd,
        2 => odd * power_of_two(random.pick(&[-1075, -150])),
        3 => odd / BigInt::from(20),
        4 => (odd + BigInt::from(2_000_000_000_000_000u64)) / BigInt::from(2000),
        _ => random.entry(Entries::Floats) / BigInt::from(7),
    };
    if random.one_in(4) { &tie + &tie * power_of_two(-random.integer(60..=600)) } else { tie }
}

#[test]
fn solutions_are_the_exact_ones_rounded() {
    let mut random = Random::new(1);
    for _ in 0..250 {
        let (a, rounding) = (hard_matrix(&mut random), random.pick(&TARGETS));
        let (order, columns, kind) = (a.rows(), random.size(1..=2), random.pick(&Entries::ALL));
        let right = match random.one_in(2) {
            true => a.times(&Dense::from_fn(order, columns, |_, _| tie_prone(&mut random))),
            false => random.matrix(order, columns, kind),
        };
        match (matrix(&a).solve_many_rounded(&matrix(&right), rounding), a.solve(&right)) {
            (Ok(found), Some(exact)) => {
                assert_eq!(
                    found.concat(),
                    round_all(&exact.to_scalars().concat(), rounding),
                    "{a:?}"
                );
            }
            (Err(Error::Singular { rank: Some(rank), .. }), None) => assert_eq!(rank, a.rank()),
            (found, exact) => panic!("{found:?} for {exact:?}"),
        }
    }
}

#[test]
fn determinants_permanents_and_inverses_are_the_exact_ones_rounded() {
    let mut random = Random::new(2);
    for _ in 0..120 {
        let (dense, rounding) = (hard_matrix(&mut random), random.pick(&TARGETS));
        let (a, order) = (matrix(&dense), dense.rows());
        let round = |value: BigRational| rounding.round(&to_scalar(&value));
        assert_eq!(a.det_rounded(rounding), round(dense.det()), "{dense:?}");
        if order < 7 {
            assert_eq!(a.per_rounded(rounding), round(dense.per()), "{dense:?}");
        }
        let Some(inverse) = dense.inverse() else {
            assert!(matches!(a.inverse_rounded(rounding), Err(Error::Singular { .. })));
            assert!(matches!(a.inverse_diagonal_rounded(rounding), Err(Error::Singular { .. })));
            assert!(matches!(a.inverse_entry_rounded(0, 0, rounding), Err(Error::Singular { .. })));
            continue;
        };
        let rows: Vec<_> =
            inverse.to_scalars().iter().map(|row| round_all(row, rounding)).collect();
        assert_eq!(a.inverse_rounded(rounding).unwrap(), rows, "{dense:?}");
        let diagonal: Vec<_> = (0..order).map(|i| rows[i][i].clone()).collect();
        assert_eq!(a.inverse_diagonal_rounded(rounding).unwrap(), diagonal, "{dense:?}");
        if order > 0 {
            let (i, j) = (random.size(0..=order - 1), random.size(0..=order - 1));
            assert_eq!(a.inverse_entry_rounded(i as u64, j as u64, rounding).unwrap(), rows[i][j]);
            assert_eq!(a.inverse_column_rounded(j as u64, rounding).unwrap()[i], rows[i][j]);
        }
    }
}

#[test]
fn the_diagonal_of_a_tridiagonal_inverse_passes_zero_pivots() {
    let mut random = Random::new(3);
    for _ in 0..150 {
        let (order, spacing) = (random.size(1..=10), random.size(1..=2));
        let (kind, rounding) =
            (random.pick(&[Entries::Signs, Entries::Fractions]), random.pick(&TARGETS));
        let dense = random.band(order, (1, 1), spacing, false, kind);
        let exact = dense
            .inverse()
            .map(|inverse| (0..order).map(|i| to_scalar(&inverse.0[i][i])).collect::<Vec<_>>());
        let found = matrix(&dense).inverse_diagonal_rounded(rounding).ok();
        assert_eq!(found, exact.map(|exact| round_all(&exact, rounding)), "{dense:?}");
    }
}

#[test]
fn complex_entries_and_roots_agree_with_the_exact_engine() {
    let mut random = Random::new(4);
    let units = [
        Scalar::imaginary_unit(),
        Scalar::imaginary_unit(),
        Scalar::from(2).sqrt().unwrap(),
        Scalar::from(-3).sqrt().unwrap(),
    ];
    for _ in 0..60 {
        let (order, unit, rounding) =
            (random.size(1..=6), random.pick(&units), random.pick(&TARGETS));
        let (widths, cyclic) = ((random.size(0..=2), random.size(0..=2)), random.one_in(4));
        let mut band = |kind| random.band(order, widths, 1, cyclic, kind).to_scalars();
        let (first, second) = (band(Entries::Fractions), band(Entries::Signs));
        let row = |i: usize| {
            (0..order).map(|j| &first[i][j] + &(&second[i][j] * &unit)).collect::<Vec<_>>()
        };
        let a = Matrix::from_rows((0..order).map(row)).unwrap();
        let right: Vec<_> = (0..order)
            .map(|_| Scalar::complex(&random.integer(-1..=1).into(), &random.integer(0..=1).into()))
            .collect();
        assert_eq!(a.det_rounded(rounding), rounding.round(&a.det().unwrap()));
        assert_eq!(a.per_rounded(rounding), rounding.round(&a.per().unwrap()));
        assert_eq!(
            a.solve_rounded(&right, rounding),
            a.solve(&right).map(|x| round_all(&x, rounding))
        );
        assert_eq!(
            a.inverse_diagonal_rounded(rounding),
            a.inverse_diagonal().map(|x| round_all(&x, rounding))
        );
    }
}

#[test]
fn what_cannot_be_rounded_is_refused_with_its_cause() {
    let a = parse("tridiag(1, 3, 1, n=3)");
    let cause = |error: Error| error.to_string();
    assert!(
        cause(parse("[x 1; 1 2]").det_rounded(Rounding::F64).unwrap_err()).contains("symbol x")
    );
    let symbols = vec![Scalar::symbol("y").unwrap(); 3];
    assert!(cause(a.solve_rounded(symbols, Rounding::F64).unwrap_err()).contains("symbol y"));
    let residues = a.with_modulus(Modulus::new(7).unwrap());
    assert!(cause(residues.det_rounded(Rounding::F64).unwrap_err()).contains("modulo 7"));
    assert!(cause(a.solve_rounded([1, 2], Rounding::F64).unwrap_err()).contains("2 rows"));
    assert!(cause(a.inverse_column_rounded(3, Rounding::F32).unwrap_err()).contains("no column 4"));
    assert!(cause(parse("[1 2]").det_rounded(Rounding::F64).unwrap_err()).contains("not square"));
    assert!(cause(a.det_rounded(Rounding::Digits(0)).unwrap_err()).contains("at least 1"));
    let too_much = parse("tridiag(1, 3, 1, n=20000)").inverse_rounded(Rounding::F64);
    assert!(matches!(too_much, Err(Error::Limit { .. })));
    let by_name = a.with_method(Method::Modular).det_rounded(Rounding::F32).unwrap();
    assert_eq!(by_name.to_f32(), Some(21.0));
}
