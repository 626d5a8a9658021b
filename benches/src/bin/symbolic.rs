//! Operations with symbols and roots: sets the thresholds and the costs of the symbolic code.
//!
//! `symbolic WORD` runs only the cases that contain the word; `symbolic OPERATION MATRIX` runs
//! one of your own.

use std::sync::{Arc, Mutex};

use bandex::{Matrix, Monitor, Result, Scalar};
use bandex_benches::best_of;

const CASES: [(&str, &str); 26] = [
    ("det", "band(a, b, c, d, e, n=14)"),
    ("det", "band(a, b, c, d, e, n=60)"),
    ("det", "tridiag(1, i -> x + i, 1, n=100)"),
    ("det", "tridiag(1, i -> x + mod(i^2, 97), 2, n=3000)"),
    ("det", "tridiag(y, i -> x + mod(i^2, 97), 2, n=300)"),
    ("det", "tridiag(1, i -> 1/(x + i), 1, n=300)"),
    ("det", "tridiag(I, i -> mod(i^2, 97) + I, 2, n=100000)"),
    ("det", "band(1, 2, i -> mod(i^2, 97) + sqrt(2), 3, 1, n=100000)"),
    ("det", "tridiag(i -> sqrt(i), x, i -> sqrt(i), n=500)"),
    ("det", "band(1, 2, 3, 4, 5, 6, i -> x + i, 6, 1, 4, 3, 2, 1, n=100)"),
    ("det", "band(1, 2, 3, 4, 5, 6, 7, 8, i -> sqrt(2) + i, 8, 7, 6, 1, 4, 3, 2, 1, n=300)"),
    ("charpoly", "band(a, b, c, d, e, n=20)"),
    ("solve", "tridiag(1, i -> x + i, 1, n=200)"),
    ("solve", "tridiag(1, x, 1, n=300)"),
    ("solve", "band(a, b, c, b, a, n=30)"),
    ("solve", "band(a, b, c, d, e, n=20)"),
    ("solve", "tridiag(I, i -> mod(i^2, 97) + I, 2, n=1000)"),
    ("solve", "band(1, 2, 3, 4, 5, 6, i -> x + i, 6, 1, 4, 3, 2, 1, n=40)"),
    ("inverse", "tridiag(1, x, 1, n=60)"),
    ("inverse", "tridiag(a, b, c, n=30)"),
    ("inverse", "tridiag(sqrt(2), x, I, n=30)"),
    ("diagonal", "tridiag(1, x, 1, n=300)"),
    ("diagonal", "tridiag(I, i -> mod(i^2, 97) + I, 2, n=1000)"),
    ("nullspace", "tridiag(i -> x + i, 0, y, n=101)"),
    ("products", "[(x + 3)^2000]"),
    ("products", "[(a + b + c)^100]"),
];

/// Keeps the last method that was explained.
#[derive(Default)]
struct LastMethod(Mutex<String>);

impl Monitor for LastMethod {
    fn explain(&self, remark: &str) {
        *self.0.lock().expect("no panic") = remark.to_owned();
    }
}

fn run(operation: &str, matrix: &Matrix) -> Result<Vec<Scalar>> {
    match operation {
        "charpoly" => matrix.charpoly(),
        "solve" => matrix.solve((0..matrix.shape().0).map(|_| 1)),
        "inverse" => Ok(matrix.inverse()?.concat()),
        "diagonal" => matrix.inverse_diagonal(),
        "nullspace" => Ok(matrix.nullspace()?.concat()),
        "products" => Ok(vec![matrix.entry(0, 0)?.pow(2)?]),
        _ => Ok(vec![matrix.det()?]),
    }
}

fn report(operation: &str, text: &str) -> Result<()> {
    let method = Arc::new(LastMethod::default());
    let matrix = Matrix::parse(text)?.with_monitor(method.clone());
    let (mut seconds, result) = best_of(1, || run(operation, &matrix));
    if seconds < 0.1 {
        seconds = best_of(3, || run(operation, &matrix)).0;
    }
    let outcome = result.map_or_else(
        |error| error.to_string(),
        |values| format!("{} terms", values.iter().map(Scalar::term_count).sum::<usize>()),
    );
    let method = method.0.lock().expect("no panic");
    println!("{:>10.3} ms  {operation} {text:.80}: {outcome}; {method}", 1e3 * seconds);
    Ok(())
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [operation, text] = arguments.as_slice() {
        return report(operation, text);
    }
    let word = arguments.first().map_or("", String::as_str);
    let mut chosen = CASES.iter().filter(|case| case.0.contains(word) || case.1.contains(word));
    chosen.try_for_each(|(operation, text)| report(operation, text))
}
