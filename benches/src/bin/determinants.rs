//! Each determinant method across bandwidths and kinds of entry: sets the costs in the plan.
//!
//! `determinants WORD` runs only the cases whose name contains the word.

use std::time::{Duration, Instant};

use bandex::{Matrix, Method, Scalar};
use bandex_benches::{Random, band_by_place, best_of, matrix, small_integer};

/// Short work is repeated for this long.
const LEAST_TIME: Duration = Duration::from_millis(200);

type Entry = fn(&mut Random) -> Scalar;

const KINDS: [(&str, Entry); 6] = [
    ("integers", small_integer),
    ("zeros", |random| if random.one_in(10) { Scalar::ZERO } else { small_integer(random) }),
    ("few zeros", |random| if random.one_in(500) { Scalar::ZERO } else { small_integer(random) }),
    ("floats", |random| {
        let float = (random.bits() >> 11) as f64 * 2f64.powi(random.integer(-80..=-40) as i32);
        Scalar::try_from(float).expect("a finite float")
    }),
    ("decimals", |random| {
        Scalar::ratio(random.integer(-999_999..=999_999), 100_000).expect("a ratio")
    }),
    ("fractions", |random| {
        Scalar::ratio(random.integer(1..=999), random.integer(1..=9999)).expect("a ratio")
    }),
];

/// Half-bandwidths, and the orders to try with integer entries; others take a tenth.
const SHAPES: [(usize, &[usize]); 9] = [
    (1, &[1000, 100_000, 1_000_000]),
    (2, &[100, 1000, 10_000, 100_000]),
    (3, &[100, 1000, 10_000, 30_000]),
    (4, &[100, 1000, 10_000]),
    (6, &[100, 1000, 10_000]),
    (8, &[100, 1000, 10_000]),
    (16, &[100, 1000, 4000]),
    (32, &[200, 2000]),
    (64, &[300, 1000]),
];

/// Whether a band of some half-width has a zero in row i and column j.
type Holes = fn(&mut Random, usize, (usize, usize)) -> bool;

/// Patterns with many zeros on both outer diagonals. Each is also tried with corners.
const HOLES: [(&str, Holes); 3] = [
    ("outer holes", |random, half, (i, j)| i.abs_diff(j) == half && random.one_in(10)),
    ("sparse", |random, _, (i, j)| i.abs_diff(j) > 1 && !random.one_in(4)),
    ("blocks", |_, half, (i, j)| (i / half.div_ceil(2)).abs_diff(j / half.div_ceil(2)) > 1),
];
const SHAPES_WITH_HOLES: [(usize, &[usize]); 4] = [
    (2, &[100, 1000, 10_000]),
    (3, &[100, 1000, 3000, 10_000]),
    (5, &[100, 1000, 10_000, 100_000]),
    (7, &[1000, 10_000]),
];

/// The shapes for characteristic polynomials, with integer entries.
const POLYNOMIAL_SHAPES: [(usize, &[usize]); 4] =
    [(1, &[13, 50, 300, 3000]), (2, &[30, 100, 500]), (3, &[30, 100, 300]), (4, &[30, 100])];

/// And for permanents, which have no modular method.
const PERMANENT_SHAPES: [(usize, &[usize]); 5] = [
    (1, &[100, 100_000]),
    (2, &[30, 1000, 30_000]),
    (3, &[30, 1000, 10_000]),
    (4, &[30, 1000]),
    (5, &[100]),
];

fn random_matrix(order: usize, half: usize, entry: Entry) -> Matrix {
    let mut random = Random::new(1);
    matrix(&band_by_place(order, (half, half), |i, j| {
        // Zeros on the diagonal too would soon make the matrix singular.
        let mut values = std::iter::repeat_with(|| entry(&mut random));
        values.find(|value| i != j || !value.is_zero()).expect("an endless supply")
    }))
}

fn matrix_with_holes(order: usize, half: usize, holes: Holes, has_corners: bool) -> Matrix {
    let (mut random, mut entries) = (Random::new(1), Vec::new());
    // Rows are counted from the order up, so that no column is negative.
    for (i, j) in (order..2 * order).flat_map(|i| (i - half..=i + half).map(move |j| (i, j))) {
        if (has_corners || j / order == 1) && !holes(&mut random, half, (i, j)) {
            entries.push((i % order, j % order, small_integer(&mut random)));
        }
    }
    Matrix::from_entries((order, order), entries).expect("entries inside the matrix")
}

/// Prints the time of each method but those that would take minutes.
fn compare<T>(
    name: &str,
    matrix: &Matrix,
    [tree, modular]: [bool; 2],
    work: impl Fn(&Matrix) -> T,
) {
    let methods = [(Method::Auto, true), (Method::ProductTree, tree), (Method::Modular, modular)];
    let (start, mut best, mut rounds) = (Instant::now(), [f64::NAN; 3], 0);
    // The methods take turns, so that a slow spell of the machine falls on all of them.
    while rounds < 3 || start.elapsed() < LEAST_TIME {
        for (best, (method, _)) in best.iter_mut().zip(methods).filter(|(_, method)| method.1) {
            *best = best.min(1e3 * best_of(1, || work(&matrix.with_method(method))).0);
        }
        rounds += 1;
    }
    let [auto, tree, modular] = best;
    println!(
        "{name:<34} {auto:>10.3} {tree:>10.3} {modular:>10.3} {:>10.2}",
        auto / tree.min(modular)
    );
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    println!(
        "{:<34} {:>10} {:>10} {:>10} {:>10}",
        "milliseconds", "auto", "tree", "modular", "auto/best"
    );
    for (kind, entry) in KINDS {
        let shrink = if matches!(kind, "integers" | "zeros" | "few zeros") { 1 } else { 10 };
        for (half, orders) in SHAPES {
            for order in orders.iter().map(|order| order / shrink).filter(|&order| order > 2 * half)
            {
                let name = format!("{kind} half={half} n={order}.");
                if name.contains(&filter) {
                    let methods = [half <= 16, order * shrink <= 30_000];
                    compare(&name, &random_matrix(order, half, entry), methods, Matrix::det);
                }
            }
        }
    }
    for (kind, holes) in HOLES {
        for (suffix, has_corners) in [("", false), (", corners", true)] {
            for (half, order, name) in named(&[kind, suffix].concat(), &SHAPES_WITH_HOLES, &filter)
            {
                let matrix = matrix_with_holes(order, half, holes, has_corners);
                compare(&name, &matrix, [true, order <= 10_000], Matrix::det);
            }
        }
    }
    for (half, order, name) in named("charpoly", &POLYNOMIAL_SHAPES, &filter) {
        let matrix = random_matrix(order, half, small_integer);
        compare(&name, &matrix, [true, order <= 500], Matrix::charpoly);
    }
    for (half, order, name) in named("per", &PERMANENT_SHAPES, &filter) {
        compare(&name, &random_matrix(order, half, small_integer), [true, false], Matrix::per);
    }
}

/// Each half-bandwidth and order whose name contains `filter`.
fn named(kind: &str, shapes: &[(usize, &[usize])], filter: &str) -> Vec<(usize, usize, String)> {
    let cases = shapes.iter().flat_map(|&(half, orders)| {
        orders.iter().map(move |&order| (half, order, format!("{kind} half={half} n={order}.")))
    });
    cases.filter(|case| case.2.contains(filter)).collect()
}
