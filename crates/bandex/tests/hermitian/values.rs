//! Eigenvalues, singular values and inertia.

use std::sync::Arc;

use bandex::{Error, Matrix, Rounding, Scalar, Selection};
use bandex_reference::strategies::incidental;
use bandex_reference::{BigRational, Dense, Entries, Random, Stop, check, to_scalar};

use crate::sturm::{Sturm, ratio, ties_around};
use crate::{all, cases, floats, matrix, options, parse, scalar};

fn assert_spectrum(a: &Matrix, similar: &Dense, rounding: Rounding) {
    let (values, sturm) = (all(a, rounding), Sturm::of(similar));
    assert_eq!(values.len(), similar.rows());
    for (k, value) in values.iter().enumerate() {
        assert!(
            sturm.confirms(k, value, rounding),
            "{similar:?}: {k} is not {value} in {rounding}"
        );
    }
}

#[test]
fn hard_spectra_round_as_exact_counts_say() {
    check(400, incidental(), |mut random| {
        let a = cases::symmetric(&mut random, 8);
        assert_spectrum(&matrix(&a), &a, cases::rounding(&mut random));
    });
}

#[test]
fn full_rows_may_stand_anywhere() {
    check(4, incidental(), |mut random| {
        // A chain with a full row, and among its rows a second block, of two.
        let (n, full) = (24, random.pick(&[0, 1, 22, 23]));
        let mut a = Dense::from_fn(n, n, |i, j| ratio(if i == j { i as i64 % 3 } else { 0 }, 1));
        let chain: Vec<_> = (0..n).filter(|i| ![full, 5, 9].contains(i)).collect();
        let links = chain.windows(2).map(|pair| (pair[0], pair[1])).chain([(5, 9)]);
        for (i, j) in links.chain(chain.iter().map(|&i| (i, full))) {
            a.0[i][j] = ratio(random.pick(&[-1, 1, 2]), 1);
            a.0[j][i] = a.0[i][j].clone();
        }
        assert_spectrum(&matrix(&a), &a, Rounding::F32);
    });
}

#[test]
fn a_long_star_has_its_three_eigenvalues() {
    // As a full band, this would be past the limit on memory.
    let n = 2501;
    let star = Matrix::from_entries((n, n), (1..n).flat_map(|i| [(0, i, 1), (i, 0, 1)])).unwrap();
    let mut expected = vec![0.0; n];
    (expected[0], expected[n - 1]) = (-50.0, 50.0);
    assert_eq!(floats(&all(&star, Rounding::F64)), expected);
}

#[test]
fn the_whole_range_of_floats_is_reached() {
    check(60, incidental(), |mut random| {
        let (a, scale) =
            (cases::symmetric(&mut random, 5), random.pick(&[-1070, -1020, -568, 970]));
        let a = Dense::from_fn(a.rows(), a.rows(), |i, j| &a.0[i][j] * ratio(2, 1).pow(scale));
        assert_spectrum(&matrix(&a), &a, Rounding::F64);
    });
    let values = all(&parse("[1e308 1e308; 1e308 1e308]"), Rounding::F64);
    assert_eq!(floats(&values), [0.0, f64::INFINITY]);
}

/// `D A D^-1` for a diagonal D with entries from `scales`.
fn similar(a: &Dense, scales: &[&str], random: &mut Random) -> Matrix {
    let d: Vec<_> = a.0.iter().map(|_| scalar(random.pick(scales))).collect();
    let entry = |i: usize, j: usize| (&d[i] * &to_scalar(&a.0[i][j])).divide(&d[j]).unwrap();
    Matrix::from_rows((0..a.rows()).map(|i| (0..a.rows()).map(move |j| entry(i, j)))).unwrap()
}

#[test]
fn similar_hermitian_and_tridiagonal_matrices_have_the_same_values() {
    check(120, incidental(), |mut random| {
        let a = cases::symmetric(&mut random, 6);
        let (lower, _) = a.to_sparse().bandwidths();
        let scales: &[_] = match lower <= 1 && random.one_in(2) {
            true => &["1", "-3", "1e200", "sqrt(2)", "1+I"],
            false => &["1", "I", "(3+4*I)/5", "(1+I)/sqrt(2)"],
        };
        assert_spectrum(&similar(&a, scales, &mut random), &a, cases::rounding(&mut random));
    });
}

#[test]
fn inertia_and_selections_agree_with_exact_counts() {
    check(200, incidental(), |mut random| {
        let a = cases::symmetric(&mut random, 8);
        let (n, sturm, matrix) = (a.rows(), Sturm::of(&a), matrix(&a));
        let mut shifts = vec![ratio(0, 1), ratio(1, 1), ratio(-1, 1), ratio(1, 3), ratio(100, 1)];
        shifts.extend((0..n).map(|i| a.0[i][i].clone()));
        let mut ends = [random.pick(&shifts), random.pick(&shifts)];
        ends.sort();
        let (below, up_to) = sturm.count(&ends[0]);
        let inertia = matrix.inertia(to_scalar(&ends[0])).unwrap();
        let expected = [below, up_to - below, n - up_to].map(|count| count as u64);
        assert_eq!(
            [inertia.negative, inertia.zero, inertia.positive],
            expected,
            "{a:?} at {}",
            ends[0]
        );

        let wanted = &all(&matrix, Rounding::F64)[up_to..sturm.count(&ends[1]).1];
        let [low, high] = ends.map(|end| Some(to_scalar(&end)));
        let indices = up_to as u64..(up_to + wanted.len()) as u64;
        for selection in [Selection::Interval(low, high), Selection::Indices(indices)] {
            assert_eq!(matrix.eigenvalues(&options(selection, Rounding::F64)).unwrap(), wanted);
        }
    });
}

#[test]
fn singular_values_are_the_roots_of_the_exact_gram_matrix() {
    check(100, incidental(), |mut random| {
        let (rows, columns) = (random.size(1..=5), random.size(1..=5));
        let kind =
            random.pick(&[Entries::Signs, Entries::Holes, Entries::Fractions, Entries::Floats]);
        let (a, rounding) = (
            random.matrix(rows, columns, kind),
            random.pick(&[Rounding::F64, Rounding::Digits(20)]),
        );
        let sturm = Sturm::of(&a.times(&Dense::from_fn(columns, rows, |i, j| a.0[j][i].clone())));
        let values = matrix(&a).singular_values(&options(Selection::All, rounding)).unwrap();
        assert_eq!(values.len(), rows.min(columns));
        let signed_square = |x: &BigRational| if *x < ratio(0, 1) { -(x * x) } else { x * x };
        for (k, value) in values.iter().enumerate() {
            let [low, high] =
                ties_around(value, rounding).0.map(|end| sturm.count(&signed_square(&end)));
            assert!((low.0..high.1).contains(&(rows - 1 - k)), "{a:?}: {k} is not {value}");
        }
        let positive = options(Selection::Interval(Some(Scalar::ZERO), None), rounding);
        assert_eq!(matrix(&a).singular_values(&positive).unwrap(), values[..a.rank()]);
        let last = options(Selection::Indices(1..values.len() as u64), rounding);
        assert_eq!(matrix(&a).singular_values(&last).unwrap(), values[1..]);
    });
}

#[test]
fn the_closed_form_agrees_with_counts_on_the_stored_band() {
    // The order is one below a multiple of 12, so that rational eigenvalues occur.
    for (band, rounding) in [
        ("-1, 2, -1", Rounding::F64),
        ("1/2, 1+2^(-53), 1/2", Rounding::F64),
        ("3, -3, 1", Rounding::Digits(30)),
        ("1, 1/3, -2", Rounding::F32),
        ("0, 7, 1", Rounding::F64),
    ] {
        let described = parse(&format!("tridiag({band}, n=1007)"));
        let stored = parse(&format!("tridiag({band}, n=1007, at(1,3)=0)"));
        for start in [0, 167, 335, 502, 671, 839] {
            let options = options(Selection::Indices(start..start + 2), rounding);
            assert_eq!(described.eigenvalues(&options), stored.eigenvalues(&options), "{band}");
        }
        for shift in [1, 2, 7] {
            assert_eq!(described.inertia(shift), stored.inertia(shift), "{band}");
        }
    }
    let inertia = parse("tridiag(-1, 2, -1, n=10^12+1)").inertia(2).unwrap();
    assert_eq!((inertia.negative, inertia.zero), (500_000_000_000, 1));
}

#[test]
fn planted_spectra_are_found_across_several_tasks() {
    // Clement's matrix has the eigenvalues -600, -598, ..., 600.
    let values = all(&parse("tridiag(i -> n - i, 0, i -> i, n=601)"), Rounding::F64);
    assert_eq!(floats(&values), (-300..=300).map(|k| f64::from(2 * k)).collect::<Vec<_>>());
    let turned = all(&parse("tridiag(i -> i - n, 1/2, i -> i, n=3)"), Rounding::F64);
    assert_eq!(format!("{turned:?}"), "[0.5 - 2.0*I, 0.5, 0.5 + 2.0*I]");
}

#[test]
fn planted_ties_go_to_even_in_every_binary_format() {
    for (rounding, bits) in
        [(Rounding::F16, 11), (Rounding::Bf16, 8), (Rounding::F32, 24), (Rounding::F64, 53)]
    {
        for nudge in ["0", "2^(-110)", "-2^(-400)"] {
            // Three times c on the diagonal and 1/8 elsewhere: c - 1/8 twice, and c + 1/4.
            let c = format!("3/2 + 2^(-{bits}) + ({nudge})");
            let a = parse(&format!("band(1/8, 1/8, {c}, 1/8, 1/8, n=3)"));
            let planted =
                ["- 1/8", "- 1/8", "+ 1/4"].map(|offset| scalar(&format!("{c} {offset}")));
            assert_eq!(all(&a, rounding), planted.map(|value| rounding.round(&value).unwrap()));
        }
    }
}

#[test]
fn grading_past_the_range_of_hardware_is_resolved() {
    check(12, incidental(), |mut random| {
        let (width, grade) = (random.size(1..=2), random.pick(&[110, 120, 200]));
        let entries = random.matrix(4, 4, Entries::NonZero);
        let a = Dense::from_fn(4, 4, |i, j| {
            let scale = ratio(2, 1).pow(400 - grade * (i + j) as i32);
            &entries.0[i.min(j)][i.max(j)] * scale * ratio((i.abs_diff(j) <= width).into(), 1)
        });
        assert_spectrum(&matrix(&a), &a, random.pick(&[Rounding::F64, Rounding::Digits(28)]));
    });
}

#[test]
fn bad_requests_name_their_cause() {
    let refusal = |text: &str, selection| {
        parse(text).eigenvalues(&options(selection, Rounding::F64)).unwrap_err().to_string()
    };
    assert!(refusal("[1 2 3; 4 5 6]", Selection::All).contains("square"));
    assert!(refusal("[1 0; 0 2]", Selection::Indices(2..3)).contains("only 2"));
    assert!(refusal("[0 1; -1 0]", Selection::Interval(None, None)).contains("real spectrum"));
    assert!(
        refusal("[1]", Selection::Interval(Some(2.into()), Some(1.into())))
            .contains("past its end")
    );
    assert!(refusal("tridiag(-1, 2, -1, n=10^12)", Selection::All).contains("past the limit"));
    let error = parse("[0 1; -1 0]").inertia(0).unwrap_err().to_string();
    assert!(error.contains("entry (1, 2) is 1 and entry (2, 1) is -1"), "{error}");
    let stopped = parse("tridiag(1, i -> i, 1, n=50)").with_monitor(Arc::new(Stop));
    assert_eq!(stopped.eigenvalues(&Default::default()), Err(Error::Cancelled));
}

#[test]
fn the_double_eigenvalues_of_a_ring_are_those_of_its_half() {
    // They are 2 - 2 cos(2 pi k / n), each an eigenvalue of a leading block too.
    for (n, rounding) in [(64, Rounding::F64), (120, Rounding::F64), (20, Rounding::Digits(40))] {
        let ring = parse(&format!("tridiag(-1, 2, -1, n={n}, at(1,{n})=-1, at({n},1)=-1)"));
        let half = all(&parse(&format!("tridiag(-1, 2, -1, n={})", n / 2 - 1)), rounding);
        let [least, greatest] = [0, 4].map(|end| rounding.round(&end.into()).unwrap());
        let doubled = half.into_iter().flat_map(|value| [value.clone(), value]);
        let expected: Vec<_> = [least].into_iter().chain(doubled).chain([greatest]).collect();
        assert_eq!(all(&ring, rounding), expected);
    }
}

#[test]
fn clusters_a_few_floats_wide_are_parted() {
    // The double eigenvalues of a ring split by about as much as one entry moves.
    check(24, incidental(), |mut random| {
        let (n, exponent) = (random.size(4..=9), random.integer(42..=56));
        let mut a = Dense::from_fn(n, n, |i, j| {
            ratio(if i == j { 3 } else { i64::from([1, n - 1].contains(&i.abs_diff(j))) }, 1)
        });
        a.0[0][0] += ratio(1, 1 << exponent);
        assert_spectrum(&matrix(&a), &a, Rounding::F64);
    });
    // Five copies of a block, weakly joined, give clusters of five.
    let glued = Dense::from_fn(15, 15, |i, j| match (i.abs_diff(j), i / 3 == j / 3) {
        (0, _) => ratio(i as i64 % 3 - 1, 1),
        (_, true) => ratio(1, 1),
        (1 | 2, false) => ratio(1, 1 << 49),
        _ => ratio(0, 1),
    });
    assert_spectrum(&matrix(&glued), &glued, Rounding::F64);
}
