//! Times exact solves on the shapes where the choice of method matters.
//!
//! `cargo run --release -p bandex-benches --bin solves [WORD]` runs the cases whose names hold WORD.

use std::sync::{Arc, Mutex};

use bandex::{Integer, Matrix, Modulus, Monitor, Result, Scalar};
use bandex_benches::{Entries, Random, band, best_of, matrix, small_integer};
use bandex_reference::to_scalar;

#[derive(Default)]
struct LastRemark(Mutex<String>);

impl Monitor for LastRemark {
    fn explain(&self, remark: &str) {
        *self.0.lock().unwrap() = remark.into();
    }
}

type Operation = fn(&Matrix) -> Result<Vec<Vec<Scalar>>>;

fn ones(a: &Matrix) -> Vec<Scalar> {
    vec![Scalar::ONE; a.shape().0 as usize]
}

const SOLVE: (&str, Operation) = ("solve", |a| Ok(vec![a.solve(ones(a))?]));
const NUMERATORS: (&str, Operation) = ("numerators", |a| Ok(vec![a.solve_den(ones(a))?.0]));
const INVERSE: (&str, Operation) = ("inverse", Matrix::inverse);
const DIAGONAL: (&str, Operation) = ("diagonal", |a| Ok(vec![a.inverse_diagonal()?]));
const ENTRY: (&str, Operation) =
    ("entry", |a| Ok(vec![vec![a.inverse_entry(7, a.shape().0 / 2)?]]));
const NULLSPACE: (&str, Operation) = ("nullspace", Matrix::nullspace);

fn time(name: &str, build: impl Fn() -> Matrix, operations: &[(&str, Operation)]) {
    let word = std::env::args().nth(1).unwrap_or_default();
    for (operation, work) in operations {
        let name = format!("{operation}, {name}");
        if name.contains(&word) {
            let remark = Arc::new(LastRemark::default());
            let a = build();
            let (first, result) = best_of(1, || work(&a.with_monitor(remark.clone())).map(drop));
            let seconds = if first < 0.3 { best_of(5, || work(&a)).0 } else { first };
            let said = result
                .map_or_else(|error| error.to_string(), |()| remark.0.lock().unwrap().clone());
            println!("{name:<52} {:>10.3} ms  {said}", seconds * 1e3);
        }
    }
}

fn random_band(
    order: usize,
    widths: (usize, usize),
    entry: impl Fn(&mut Random) -> Scalar,
) -> Matrix {
    let mut random = Random::new(1);
    matrix(&band(order, widths, || entry(&mut random)))
}

fn widths() {
    let of = |order, widths| move || random_band(order, widths, small_integer);
    time("tridiagonal 3000", of(3000, (1, 1)), &[SOLVE, NUMERATORS, DIAGONAL, ENTRY]);
    time("tridiagonal 300", of(300, (1, 1)), &[INVERSE]);
    time("pentadiagonal 300", of(300, (2, 2)), &[INVERSE]);
    time("pentadiagonal 3000", of(3000, (2, 2)), &[SOLVE, NUMERATORS, DIAGONAL]);
    time("bidiagonal 3000", of(3000, (1, 0)), &[SOLVE, NUMERATORS]);
    time("triangular 3000", of(3000, (0, 3)), &[SOLVE, NUMERATORS]);
    for width in [4, 8, 16, 32, 64, 128, 250] {
        time(&format!("half-width {width}, 1000"), of(1000, (width, width)), &[SOLVE, NUMERATORS]);
    }
    for order in [3, 4, 10, 30, 100, 300] {
        time(&format!("dense {order}"), of(order, (order, order)), &[SOLVE]);
    }
    time("dense 100", of(100, (100, 100)), &[INVERSE]);
}

fn entries() {
    for width in [1, 2, 8] {
        let kinds = [(Entries::Floats, 300), (Entries::Fractions, 2000), (Entries::Holes, 2000)];
        for (kind, order) in kinds {
            let build =
                || random_band(order, (width, width), |random| to_scalar(&random.entry(kind)));
            time(&format!("{kind:?}, half-width {width}, {order}"), build, &[SOLVE]);
        }
        let tenth = |random: &mut Random| {
            if random.one_in(10) { Scalar::ZERO } else { small_integer(random) }
        };
        let build = || {
            let mut random = Random::new(1);
            let entries = band(3000, (width, width), || tenth(&mut random));
            let identity = (0..3000).map(|i| (i, i, &Scalar::ONE));
            Matrix::from_entries((3000, 3000), entries.entries().chain(identity)).unwrap()
        };
        time(&format!("a tenth zeros, half-width {width}, 3000"), build, &[SOLVE]);
    }
    let huge = || {
        let small = band(100, (2, 2), {
            let mut random = Random::new(1);
            move || small_integer(&mut random)
        });
        let large = Scalar::from((Integer::from(3) << 200_000u32) / Integer::from(1_000_003));
        Matrix::from_entries((100, 100), small.entries().chain([(50, 50, &large)])).unwrap()
    };
    time("one entry of 200000 bits", huge, &[SOLVE, NUMERATORS]);
    let modulus = Modulus::new((1u64 << 61) - 1).unwrap();
    for (order, width) in [(1_000_000, 1), (10_000, 32)] {
        let build =
            || random_band(order, (width, width), small_integer).with_modulus(modulus.clone());
        time(&format!("modulo a prime, half-width {width}, {order}"), build, &[SOLVE]);
    }
}

fn descriptions() {
    let cases: [(&str, &[(&str, Operation)]); 10] = [
        ("tridiag(-1, 2, -1, n=100000)", &[SOLVE, DIAGONAL, ENTRY]),
        ("tridiag(-1, 2, -1, n=1000)", &[INVERSE]),
        ("tridiag(-1, 2, -1, n=100000, cyclic=true)", &[SOLVE, NULLSPACE]),
        ("tridiag(-1, 3, -1, n=100000)", &[SOLVE]),
        ("band(1, -4, 6, -4, 1, n=100000)", &[SOLVE]),
        ("tridiag(1, i -> i, 2, n=3000, cyclic=true)", &[SOLVE]),
        ("tridiag(1, i -> i, 2, n=3000, k=7)", &[SOLVE]),
        ("tridiag(1, i -> i, 2, n=100000, k=10000)", &[SOLVE]),
        ("tridiag(1, i -> i, 2, n=100000, k=50000)", &[SOLVE]),
        ("tridiag(1, i -> 1/i, 2, n=1000)", &[SOLVE]),
    ];
    for (text, operations) in cases {
        time(text, || Matrix::parse(text).unwrap(), operations);
    }
}

/// Where the proof of a rank chooses between lifting and elimination on fractions.
fn nullities() {
    // A cyclic band of w ones has nullity w - 1 if w divides its order.
    for nullity in [8, 12] {
        let text = format!("band({}n=1170, cyclic=true)", "1, ".repeat(nullity + 1));
        time(&format!("nullity {nullity}"), || Matrix::parse(&text).unwrap(), &[NULLSPACE]);
    }
}

/// The nine-point Laplacian on a square grid, with the entries of the SuiteSparse matrix gr_30_30.
fn grid(side: usize) -> Matrix {
    let near =
        |i: usize, j: usize| (i / side).abs_diff(j / side).max((i % side).abs_diff(j % side)) <= 1;
    let order = side * side;
    let places =
        (0..order).flat_map(|i| (0..order).filter(move |&j| near(i, j)).map(move |j| (i, j)));
    let entries = places.map(|(i, j)| (i, j, if i == j { 8 } else { -1 }));
    Matrix::from_entries((order, order), entries).unwrap()
}

fn main() {
    widths();
    time("grid of 30 x 30", || grid(30), &[SOLVE, DIAGONAL]);
    entries();
    descriptions();
    nullities();
}
