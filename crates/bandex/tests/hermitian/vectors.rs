//! Eigenvectors.

use bandex::{Error, Matrix, Rounded, Rounding, Scalar, Selection};
use bandex_reference::strategies::incidental;
use bandex_reference::{BigRational, Dense, check};

use crate::sturm::{Sturm, ratio, ties_around};
use crate::{all, cases, floats, matrix, options, parse, scalar};

fn vectors(a: &Matrix, rounding: Rounding) -> Vec<Vec<Rounded>> {
    a.eigenvectors(&options(Selection::All, rounding)).unwrap().vectors
}

fn conjugate(x: &Scalar) -> Scalar {
    x.real_and_imaginary().map(|(a, b)| Scalar::complex(&a, &-b)).unwrap()
}

/// The vector with this direction that has length 1 and a positive leading component, rounded.
fn normalized(direction: &[Scalar], rounding: Rounding) -> Vec<Rounded> {
    let leading = conjugate(direction.iter().find(|x| !x.is_zero()).unwrap());
    let turned: Vec<_> = direction.iter().map(|x| x * &leading).collect();
    let squares: Vec<_> = turned.iter().map(|x| x * &conjugate(x)).collect();
    let norm = Scalar::sum(&squares).sqrt().unwrap();
    turned.iter().map(|x| rounding.round(&x.divide(&norm).unwrap()).unwrap()).collect()
}

#[test]
fn planted_vectors_are_found_with_their_zeros_and_ties() {
    check(80, incidental(), |mut random| {
        // A = H D H for a reflection H, whose columns are the vectors.
        let (n, rounding) = (random.size(1..=5), cases::rounding(&mut random));
        let choices: &[_] =
            if random.one_in(3) { &["0", "1", "I", "1+I"] } else { &["0", "1", "1", "-1", "2"] };
        let mut w: Vec<_> = (0..n).map(|_| scalar(random.pick(choices))).collect();
        w[random.size(0..=n - 1)] = Scalar::ONE;
        let length = Scalar::sum(&w.iter().map(|x| x * &conjugate(x)).collect::<Vec<_>>());
        let h = |i: usize, j: usize| {
            Scalar::from(u8::from(i == j))
                - (&w[i] * &Scalar::from(2) * conjugate(&w[j])).divide(&length).unwrap()
        };
        let gaps = ["1", "1", "1", "sqrt(2)", "2^(-60)", "2^(-150)"];
        let mut d = vec![scalar(random.pick(&["0", "-1", "sqrt(3)"]))];
        (1..n).for_each(|k| d.push(&d[k - 1] + &scalar(random.pick(&gaps))));
        let entry =
            |i, j| Scalar::sum(&(0..n).map(|k| &h(i, k) * &d[k] * h(k, j)).collect::<Vec<_>>());
        let a = Matrix::from_rows((0..n).map(|i| (0..n).map(move |j| entry(i, j)))).unwrap();
        let column = |k| normalized(&(0..n).map(|i| h(i, k)).collect::<Vec<_>>(), rounding);
        let first = random.size(0..=n - 1);
        let found =
            a.eigenvectors(&options(Selection::Indices(first as u64..n as u64), rounding)).unwrap();
        let values: Vec<_> = d[first..].iter().map(|x| rounding.round(x).unwrap()).collect();
        assert_eq!(
            (found.values, found.vectors),
            (values, (first..n).map(column).collect()),
            "{w:?} {d:?}"
        );
    });
}

/// Inverse iteration in fractions, from a shift that exact counts confirm to 400 digits.
fn reference_vector(a: &Dense, k: usize) -> Vec<BigRational> {
    let (n, rounding) = (a.rows(), Rounding::Digits(400));
    let value = &all(&matrix(a), rounding)[k];
    assert!(Sturm::of(a).confirms(k, value, rounding));
    let shift = &ties_around(value, rounding).0[0] - ratio(10, 1).pow(-500);
    let shifted = Dense::from_fn(n, n, |i, j| &a.0[i][j] - ratio((i == j).into(), 1) * &shift);
    let start = Dense::from_fn(n, 1, |i, _| ratio(1, 7 + 10 * (i * i) as i64));
    shifted.solve(&start).unwrap().0.concat()
}

fn assert_vector(a: &Dense, k: usize) {
    let selection = Selection::Indices(k as u64..k as u64 + 1);
    let found =
        matrix(a).eigenvectors(&options(selection, Rounding::F32)).unwrap().vectors.remove(0);
    let x = reference_vector(a, k);
    let squares: Vec<_> = x.iter().map(|x| x * x).collect();
    let total: BigRational = squares.iter().sum();
    let leading =
        squares.iter().position(|square| square / &total > ratio(10, 1).pow(-480)).unwrap();
    let signed_square = |x: BigRational| if x < ratio(0, 1) { -(&x * &x) } else { &x * &x };
    for (component, value) in x.iter().zip(&found) {
        let exact = signed_square(component * &x[leading]) / &squares[leading] / &total;
        let [low, high] = ties_around(value, Rounding::F32).0.map(signed_square);
        assert!(low <= exact && exact <= high, "{a:?}: vector {k} is not {found:?}");
    }
}

#[test]
fn hard_vectors_agree_with_inverse_iteration_in_fractions() {
    let mut answered = 0;
    let cases = check(60, incidental(), |mut random| {
        let a = cases::symmetric(&mut random, 5);
        let values = all(&matrix(&a), Rounding::Digits(150));
        let k = random.size(0..=a.rows().max(1) - 1);
        if values.iter().filter(|value| **value == values[k]).count() != 1 {
            return;
        }
        assert_vector(&a, k);
        answered += 1;
    });
    assert!(answered > cases / 2);
}

#[test]
fn a_long_vector_has_its_exact_zeros_and_its_tiny_components() {
    for rounding in [Rounding::F64, Rounding::Digits(20)] {
        let found = vectors(&parse("tridiag(-1, 2, -1, n=11)"), rounding);
        for (k, i) in (0..11).flat_map(|k| (0..11).map(move |i| (k, i))) {
            assert_eq!(found[k][i].is_zero(), (k + 1) * (i + 1) % 12 == 0);
        }
    }
    // The vector of 0 is (1, 0, -2^-40, 0, 2^-80, ...), and its norm rounds to 1.
    let a = parse("tridiag(i -> 2^(20 + 20*(-1)^i), 0, i -> 2^(20 + 20*(-1)^i), n=41)");
    let found = a.eigenvectors(&options(Selection::Indices(20..21), Rounding::F64)).unwrap();
    let expected = (0..41).map(|i| if i % 2 == 0 { (-2f64.powi(-40)).powi(i / 2) } else { 0.0 });
    assert_eq!(floats(&found.vectors[0]), expected.collect::<Vec<_>>());
}

fn tridiagonal(diagonal: &[BigRational], beside: &[BigRational]) -> Dense {
    Dense::from_fn(diagonal.len(), diagonal.len(), |i, j| match i.abs_diff(j) {
        0 => diagonal[i].clone(),
        1 => beside[i.min(j)].clone(),
        _ => ratio(0, 1),
    })
}

#[test]
fn nodes_are_told_from_components_that_are_nearly_zero() {
    let integers = |values: &[i64]| values.iter().map(|&x| ratio(x, 1)).collect::<Vec<_>>();
    // Copies, mirror images, single rows, and segments that share only some eigenvalues.
    let cases: [(&[i64], &[i64]); 4] = [
        (&[1, 2, 7, 1, 2], &[1, 3, 5, -1]),
        (&[1, 2, 7, 2, 1], &[1, 3, 5, 1]),
        (&[0, 0, 0], &[1, 2]),
        (&[1, 2, 2, 2, 2, 1], &[-1; 5]),
    ];
    // These changes leave a node far smaller than the first balls, and far larger than the least `f32`.
    let change = ratio(2, 1).pow(-120);
    for (diagonal, beside) in cases {
        for changed in [None, Some(0), Some(1)] {
            let mut entries = [integers(diagonal), integers(beside)];
            changed.into_iter().for_each(|side| *entries[side].last_mut().unwrap() += &change);
            let a = tridiagonal(&entries[0], &entries[1]);
            (0..a.rows()).for_each(|k| assert_vector(&a, k));
        }
    }
}

#[test]
fn the_nodes_of_sines_and_cosines_are_exact() {
    for rounding in [Rounding::F64, Rounding::Digits(40)] {
        let sines = vectors(&parse("tridiag(I, 2, -I, n=11)"), rounding);
        for (k, i) in (0..11).flat_map(|k| (0..11).map(move |i| (k, i))) {
            assert_eq!(sines[k][i].is_zero(), (k + 1) * (i + 1) % 12 == 0);
        }
        // Component i of vector k is cos((2 i + 1) k pi / 60).
        let cosines = vectors(&parse("tridiag(-1, 2, -1, n=30, at(1,1)=1, at(30,30)=1)"), rounding);
        for (k, i) in (0..30).flat_map(|k| (0..30).map(move |i| (k, i))) {
            assert_eq!(cosines[k][i].is_zero(), (2 * i + 1) * k % 60 == 30);
        }
    }
    // The first row as given is a node, so the second has the positive component.
    let found = vectors(&parse("[5 1 2; 1 1 0; 2 0 1]"), Rounding::F64);
    assert_eq!(found[1], normalized(&[0, 2, -1].map(Scalar::from), Rounding::F64));
}

#[test]
fn a_repeated_eigenvalue_is_refused_only_within_a_block() {
    let cycle = parse("tridiag(-1, 2, -1, n=12, cyclic=true)");
    let error = cycle.eigenvectors(&Default::default()).unwrap_err();
    assert!(
        matches!(error, Error::RepeatedEigenvalue { index: 1, multiplicity: 2, .. }),
        "{error}"
    );
    // Here 0 is double too.
    let outcome = parse("tridiag(1, 0, 1, n=8, cyclic=true)").eigenvectors(&Default::default());
    assert!(matches!(outcome, Err(Error::RepeatedEigenvalue { index: 1, multiplicity: 2, .. })));
    let simple = cycle.eigenvectors(&options(Selection::Indices(0..1), Rounding::F64)).unwrap();
    assert_eq!(simple.vectors, [normalized(&vec![Scalar::ONE; 12], Rounding::F64)]);

    let found = vectors(&parse("[1+2^(-70), 0, 0; 0, 1, 0; 0, 0, 1]"), Rounding::F64);
    assert_eq!(floats(&found.concat()), [0., 1., 0., 0., 0., 1., 1., 0., 0.]);
    assert!(vectors(&parse("[]"), Rounding::F64).is_empty());
}
