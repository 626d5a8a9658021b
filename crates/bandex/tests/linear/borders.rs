//! Bands with a few full lines, and Hessenberg permanents.

use std::sync::Arc;

use bandex::{Matrix, Modulus, Rounded, Rounding, Scalar, Singularity};
use bandex_reference::strategies::incidental;
use bandex_reference::{Dense, Listener, Random, check, to_scalar};

use crate::{column, matrix, singularity};

/// A narrow band, perhaps cyclic, backward or scrambled, with one to three full lines anywhere.
fn bordered(random: &mut Random, rows: usize, columns: usize) -> Dense {
    let (width, is_cyclic, is_sparse) = (random.size(0..=1), random.one_in(4), random.one_in(3));
    let lines: Vec<_> = (0..random.size(1..=3))
        .map(|_| (random.one_in(2), random.size(0..=rows.min(columns) - 1)))
        .collect();
    let own = |count: usize| Vec::from_iter(0..count);
    let (row_order, column_order) = match random.size(0..=5) {
        0 => (random.permutation(rows), random.permutation(columns)),
        1 => (own(rows), own(columns).into_iter().rev().collect()),
        _ => (own(rows), own(columns)),
    };
    let mut entry = |i: usize, j: usize| {
        let is_full = lines.iter().any(|&(is_row, line)| line == if is_row { i } else { j });
        let distance = i.abs_diff(j);
        let is_near = distance <= width || is_cyclic && rows.max(columns) - distance <= width;
        let value = match is_sparse && !is_full && random.one_in(12) {
            true => 0,
            false => random.pick(&[-2, -1, 1, 1, 2, 3]),
        };
        Scalar::from(if is_full || is_near { value } else { 0 })
    };
    let row = |&i: &usize| column_order.iter().map(|&j| entry(i, j)).collect();
    Dense::from_scalars(&row_order.iter().map(row).collect::<Vec<_>>())
}

fn uses_chains(a: &Matrix) -> bool {
    let listener = Arc::new(Listener::default());
    a.with_monitor(listener.clone()).rank().unwrap();
    listener.explanations().iter().any(|line| line.contains("partial sums"))
}

fn rounded(values: &[Scalar]) -> Vec<Rounded> {
    values.iter().map(|value| Rounding::Digits(9).round(value).unwrap()).collect()
}

#[test]
fn a_bordered_band_agrees_with_the_dense_reference() {
    let (mut chained, mut singular) = (0, 0);
    let count = check(60, (14..=32usize, incidental()), |(n, mut random)| {
        let dense = bordered(&mut random, n, n);
        let (a, to) = (matrix(&dense), Rounding::Digits(9));
        chained += usize::from(uses_chains(&a));
        let (det, rank) = (to_scalar(&dense.det()), dense.rank());
        assert_eq!((a.det().unwrap(), a.rank().unwrap()), (det.clone(), rank), "{dense:?}");
        assert_eq!(a.det_rounded(to).unwrap(), to.round(&det).unwrap());
        let prime = Modulus::new(1_000_003).unwrap();
        let residue = Matrix::from_rows([[det]]).unwrap().with_modulus(prime.clone()).det();
        assert_eq!(a.with_modulus(prime).det().unwrap(), residue.unwrap());
        let b: Vec<Scalar> = (0..n).map(|_| random.integer(-3..=3).into()).collect();
        if rank < n {
            singular += 1;
            assert_eq!(singularity(a.solve(&b)).1, rank);
            assert_eq!(singularity(a.solve_rounded(&b, to)).1, rank);
            assert_eq!(singularity(a.inverse_column(0)), (Singularity::NoInverse, rank));
            assert_eq!(singularity(a.inverse_diagonal()), (Singularity::NoInverse, rank));
            return;
        }
        let x = a.solve(&b).unwrap();
        assert_eq!(dense.times(&column(&x)), column(&b));
        assert_eq!(a.factorize().unwrap().solve(&b).unwrap(), x);
        assert_eq!(a.solve_rounded(&b, to).unwrap(), rounded(&x));
        let inverse = dense.inverse().unwrap().to_scalars();
        let (i, j) = (random.size(0..=n - 1), random.size(0..=n - 1));
        let diagonal: Vec<_> = (0..n).map(|k| inverse[k][k].clone()).collect();
        let one_column: Vec<_> = inverse.iter().map(|row| row[j].clone()).collect();
        assert_eq!(a.inverse().unwrap(), inverse);
        assert_eq!(a.inverse_diagonal().unwrap(), diagonal);
        assert_eq!(a.inverse_entry(i as u64, j as u64).unwrap(), inverse[i][j]);
        assert_eq!(a.inverse_column_rounded(j as u64, to).unwrap(), rounded(&one_column));
        assert_eq!(
            a.inverse_entry_rounded(i as u64, j as u64, to).unwrap(),
            rounded(&one_column)[i]
        );
        if random.one_in(6) {
            assert_eq!(a.inverse_diagonal_rounded(to).unwrap(), rounded(&diagonal));
            assert_eq!(a.inverse_rounded(to).unwrap()[i], rounded(&inverse[i]));
        }
    });
    assert!((count / 2..count).contains(&chained), "{chained}");
    assert!((count / 12..count * 2 / 3).contains(&singular), "{singular}");
}

#[test]
fn a_check_of_a_bordered_band_finds_planted_errors_and_the_condition() {
    let (mut chained, mut close) = (0, 0);
    let count = check(40, (18..=28usize, incidental()), |(n, mut random)| {
        let dense = bordered(&mut random, n, n);
        let Some(inverse) = dense.inverse() else { return };
        // A unit of the Gaussian integers changes no size, and takes the complex path.
        let unit = if random.one_in(3) { Scalar::imaginary_unit() } else { Scalar::ONE };
        let turned = |dense: &Dense| {
            let rows = dense.to_scalars().into_iter();
            Matrix::from_rows(rows.map(|row| row.into_iter().map(|x| &x * &unit))).unwrap()
        };
        let x: Vec<i64> = (0..n).map(|_| random.pick(&[0, 3, -5, 6, 7])).collect();
        let b = dense.times(&column(&x.iter().map(|&x| x.into()).collect::<Vec<_>>()));
        let is_exact = random.one_in(4);
        let errors: &[u64] = if is_exact { &[0] } else { &[0, 0, 1, 2, 1000] };
        let ulps: Vec<u64> = (0..n).map(|_| random.pick(errors)).collect();
        let moved = |(&x, ulps): (&i64, &u64)| f64::from_bits((x as f64).to_bits() + ulps);
        let computed: Vec<f64> = x.iter().zip(&ulps).map(moved).collect();

        let listener = Arc::new(Listener::default());
        let a = turned(&dense).with_monitor(listener.clone());
        let report = a.check_solution(&turned(&b), &computed.as_slice().into()).unwrap();
        assert_eq!(report.ulps(), ulps.iter().map(|&ulps| ulps as f64).collect::<Vec<_>>());
        assert_eq!(report.forward_error() == 0.0, is_exact);

        let norm = |dense: &Dense| {
            let size = |x: &Scalar| Rounding::F64.round(x).unwrap().to_f64().unwrap().abs();
            dense.to_scalars().iter().map(|row| row.iter().map(size).sum()).fold(0.0, f64::max)
        };
        let share = report.condition_estimate() / (norm(&dense) * norm(&inverse));
        assert!((0.05..1.001).contains(&share), "{share}");
        if listener.explanations().iter().any(|line| line.contains("partial sums")) {
            (chained, close) = (chained + 1, close + usize::from(share > 0.5));
        }
    });
    assert!(chained > count / 5 && close > chained / 2, "{chained} {close}");
}

#[test]
fn growth_without_pivoting_does_not_enter_the_condition() {
    // Reordering turns each block backwards, where multipliers of 7 compound.
    let (order, copies) = (40, 12);
    let block = (0..order).flat_map(|i| {
        let below = (i > 0).then(|| (i, i - 1, 1));
        [(i, i, 7), (i, order - 1, [1, -2, 2][i % 3])].into_iter().chain(below)
    });
    let shifted = |by: usize| block.clone().map(move |(i, j, a)| (by + i, by + j, a));
    let n = order * copies;
    let a = Matrix::from_entries((n, n), (0..n).step_by(order).flat_map(shifted)).unwrap();
    let b = Matrix::from_rows(vec![[1]; n]).unwrap();
    let report = a.check_solution(&b, &vec![0.1; n].as_slice().into()).unwrap();
    // The rows are dominant by 4 and add up to 10 at most (Varah 1975).
    assert!((1.0..=2.5).contains(&report.condition_estimate()), "{report}");
}

#[test]
fn growth_under_partial_pivoting_does_not_enter_the_condition() {
    // As in Wilkinson's matrix, the last column nearly doubles at each step.
    let (n, lower) = (150usize, 31);
    let entry = |i: usize, j: usize| match i.checked_sub(j) {
        _ if j == n - 1 => 11 + i as i64 * 7 % 5,
        Some(0) => 16,
        Some(below) if below <= lower => -15,
        _ => 0,
    };
    let a = Matrix::from_rows((0..n).map(|i| (0..n).map(move |j| entry(i, j)))).unwrap();
    let size = |x: &Scalar| Rounding::F64.round(x).unwrap().to_f64().unwrap().abs();
    let norm = |rows: Vec<Vec<Scalar>>| {
        rows.iter().map(|row| row.iter().map(size).sum()).fold(0.0, f64::max)
    };
    let condition = norm(a.to_rows().unwrap()) * norm(a.inverse().unwrap());
    let b = Matrix::from_rows(vec![[1]; n]).unwrap();
    // A NaN keeps the work out of hardware floats.
    for value in [0.1, f64::NAN] {
        let report = a.check_solution(&b, &vec![value; n].as_slice().into()).unwrap();
        assert!((0.1..1.001).contains(&(report.condition_estimate() / condition)), "{report}");
    }
}

#[test]
fn a_bordered_rectangle_has_the_rank_and_nullspace_of_the_reference() {
    let mut chained = 0;
    let count =
        check(30, (24..=30usize, 24..=30usize, incidental()), |(rows, columns, mut random)| {
            let dense = bordered(&mut random, rows, columns);
            let a = matrix(&dense);
            chained += usize::from(uses_chains(&a));
            let basis = a.nullspace().unwrap();
            assert_eq!((a.rank().unwrap(), basis.len()), (dense.rank(), columns - dense.rank()));
            assert_eq!(basis, a.with_method(bandex::Method::Modular).nullspace().unwrap());
            let b = dense.times(&column(&vec![Scalar::ONE; columns]));
            assert_eq!(dense.times(&column(&a.solve_any(b.to_scalars().concat()).unwrap())), b);
        });
    assert!(chained >= count / 2, "{chained}");
}

#[test]
fn the_permanent_of_an_arrow_is_a_sum_over_its_tip() {
    // The tip is either on the diagonal, or exchanged with one other index.
    let a = Matrix::parse("band(3, n=40, at(n,j)=j, at(i,n)=2, at(n,n)=5)").unwrap();
    let expected = Scalar::from(3).pow(38).unwrap() * Scalar::from(3 * 5 + 39 * 40);
    assert_eq!(a.per().unwrap(), expected);
    assert_eq!(a.per_rounded(Rounding::F64).unwrap(), Rounding::F64.round(&expected).unwrap());
}

#[test]
fn a_hessenberg_permanent_agrees_with_the_dense_reference() {
    let mut random = Random::new(3);
    for case in 0..8 {
        let (n, is_upper) = (8 + case / 4, case % 2 == 0);
        let mut entry = |i: usize, j: usize| {
            let is_inside = if is_upper { i <= j + 1 } else { j <= i + 1 };
            Scalar::from(if is_inside { random.pick(&[-2, -1, 1, 3]) } else { 0 })
        };
        let rows: Vec<Vec<_>> = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
        let dense = Dense::from_scalars(&rows);
        assert_eq!(matrix(&dense).per().unwrap(), to_scalar(&dense.per()));
    }
    let ones = Matrix::parse("matrix((i, j) -> if(i <= j + 1, 1, 0), n=60)").unwrap();
    assert_eq!(ones.per().unwrap(), Scalar::from(1i64 << 59));
}

#[test]
fn a_zero_in_the_border_is_decided_once_and_not_for_each_copy() {
    // The last row is the sum of the others but for its corner, so the last unknown is 0.
    let n = 400;
    let band = (0..n).flat_map(|i| [(i, i, 3 + i as i64 % 17), (i, (i + 1).min(n - 1), 1)]);
    let entries = band.flat_map(|(i, j, value)| [(i, j, value), (n, j, value)]);
    let a =
        Matrix::from_entries((n + 1, n + 1), entries.chain((0..=n).map(|i| (i, n, 1)))).unwrap();
    let b: Vec<_> = (0..=n).map(|i| if i == n { n } else { 1 }).collect();
    let listener = Arc::new(Listener::default());
    let x = a.with_monitor(listener.clone()).solve_rounded(b.clone(), Rounding::Digits(9)).unwrap();
    assert!(x[n].is_zero() && x == rounded(&a.solve(b).unwrap()));
    assert!(listener.explanations().iter().any(|line| line.contains("Cramer")));
}
