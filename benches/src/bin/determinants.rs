//! Each determinant method across bandwidths and kinds of entry: sets the costs in the plan.
//!
//! `determinants WORD` runs only the cases whose name contains the word.

use bandex::{Matrix, Method, Scalar};
use bandex_benches::{Random, band_by_place, best_of, matrix, small_integer};

type Entry = fn(&mut Random) -> Scalar;

const KINDS: [(&str, Entry); 5] = [
    ("integers", small_integer),
    ("zeros", |random| if random.one_in(10) { Scalar::ZERO } else { small_integer(random) }),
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

fn milliseconds(matrix: &Matrix, method: Method) -> f64 {
    1e3 * best_of(3, || matrix.with_method(method).det()).0
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    println!(
        "{:<34} {:>10} {:>10} {:>10} {:>10}",
        "milliseconds", "auto", "tree", "modular", "auto/best"
    );
    for (kind, entry) in KINDS {
        for (half, orders) in SHAPES {
            for order in orders
                .iter()
                .map(|&order| if matches!(kind, "integers" | "zeros") { order } else { order / 10 })
            {
                let name = format!("{kind} half={half} n={order}.");
                if !name.contains(&filter) || order <= 2 * half {
                    continue;
                }
                let mut random = Random::new(1);
                let matrix = matrix(&band_by_place(order, (half, half), |i, j| {
                    // A zero on the diagonal too would soon make the matrix singular.
                    std::iter::repeat_with(|| entry(&mut random))
                        .find(|value| i != j || !value.is_zero())
                        .expect("endless")
                }));
                let auto = milliseconds(&matrix, Method::Auto);
                // A method that would take minutes is left out.
                let has_tree = half <= 4 || (kind != "zeros" && half <= 16);
                let tree =
                    if has_tree { milliseconds(&matrix, Method::ProductTree) } else { f64::NAN };
                let modular =
                    if order <= 10_000 { milliseconds(&matrix, Method::Modular) } else { f64::NAN };
                println!(
                    "{name:<34} {auto:>10.2} {tree:>10.2} {modular:>10.2} {:>10.2}",
                    auto / tree.min(modular)
                );
            }
        }
    }
}
