//! The papers' methods on the inputs that are hardest for them, each compared with `auto`.

use bandex::{Matrix, Method, Modulus, Result};
use bandex_benches::best_of;

fn main() -> Result<()> {
    let systems = [
        // Every other trailing minor is zero, and one t carries through them all.
        "tridiag(1, 0, 1, n=400)",
        "tridiag(1, 0, 1, n=40000)",
        // 200 separate breakdowns, so the solution has degree 200 in t.
        "tridiag(1, cycle(1, 0), cycle(2, 0), n=400)",
    ];
    for text in systems {
        let matrix = Matrix::parse(text)?;
        let ones = || vec![1; matrix.shape().0 as usize];
        let (seconds, x) = best_of(3, || matrix.with_method(Method::KTranstri2).solve(ones()));
        assert_eq!(x?, matrix.solve(ones())?);
        println!("{seconds:10.4} s  solve {text} by k-transtri-2");
    }
    let text = "band(1, 3, 7, 2, 1, n=10^18)";
    let matrix = Matrix::parse(text)?.with_modulus(Modulus::new(1_000_003)?);
    let (seconds, det) = best_of(3, || matrix.with_method(Method::Cinkir).det());
    assert_eq!(det?, matrix.det()?);
    println!("{seconds:10.4} s  det {text} modulo 1000003 by cinkir");
    Ok(())
}
