//! Periodic bands at huge orders, and families: sets the thresholds in `families`.
//!
//! `families WORD` runs only the groups whose name contains the word.

use bandex::{Family, Matrix, Method, Modulus, Quantity, Rounding};
use bandex_benches::best_of;

const WIDE: &str = "1, 2, -3, 4, 5, 9, 2, -1, 3, 2, 1";

fn band(arguments: &str) -> Matrix {
    Matrix::parse(&format!("band({arguments})")).expect("a band")
}

fn family(arguments: &str) -> Family {
    Family::parse(&format!("band({arguments})")).expect("a family")
}

fn milliseconds<T>(runs: usize, mut work: impl FnMut() -> bandex::Result<T>) -> String {
    format!("{:>10.3}", 1e3 * best_of(runs, || work().expect("an answer")).0)
}

fn exact() {
    for arguments in [
        "1, 3, 7, 2, 1, n=10^6",
        "1, 3, 7, 2, 1, n=10^7",
        "2, 3, 7, 2, 3, n=10^6",
        "1, 4, 1, n=10^7",
        "1, cycle(4, 5), 1, n=10^6, cyclic=true",
        "1, 3, 7, 2, 1, n=10^6, at(300000,300000)=0",
        &format!("{WIDE}, n=10^5"),
    ] {
        let matrix = band(arguments);
        println!("{} {arguments}", milliseconds(3, || matrix.det()));
    }
}

fn at_any_order() {
    let modulus = Modulus::new((1u64 << 61) - 1).expect("a prime");
    println!("{:>10} {:>10} at n = 10^18", "residue", "20 digits");
    for arguments in [
        "1, 3, 7, 2, 1",
        "1, 3, 7, 2, 1, cyclic=true",
        "1, 3, cycle(7, 5), 2, 1",
        "1, 3, 7, 2, 1, k=1000, at(1,1)=2",
        "1, 3, 7, 2, 1, at(10^9,10^12)=2",
        WIDE,
        &format!("{WIDE}, at(10^9,10^9)=2"),
    ] {
        let matrix = band(&format!("{arguments}, n=10^18"));
        let residues = matrix.with_modulus(modulus.clone());
        let digits = milliseconds(3, || matrix.det_rounded(Rounding::Digits(20)));
        println!("{} {digits} {arguments}", milliseconds(9, || residues.det()));
    }
}

/// Where the logarithmic methods overtake those that store the band.
fn crossover() {
    println!("{:>10} {:>10}", "auto", "stored");
    for (diagonals, method) in [
        ("1, 4, 1", Method::ProductTree),
        ("2, 3, 7, 2, 3", Method::ProductTree),
        ("2, 3, cycle(7, 1), 2, 3, cyclic=true", Method::ProductTree),
        (WIDE, Method::Modular),
        ("2, 1, 1, 3, 1, 1, 2, -3, 4, 5, 9, 2, -1, 3, 2, 1, 1, 4, 1, 2, 3", Method::Modular),
    ] {
        for order in [1024, 4096, 16384] {
            let arguments = format!("{diagonals}, n={order}");
            let stored = milliseconds(2, || band(&arguments).with_method(method).det());
            println!("{} {stored} {arguments}", milliseconds(2, || band(&arguments).det()));
        }
    }
}

fn formulas() {
    println!("{:>10} {:>10} {:>10}", "200 terms", "one by one", "formula");
    for arguments in [
        "1, 3, 7, 2, 1",
        "1, 2, 3, 7, 2, 1, 3",
        "1, 1, 2, 3, 7, 2, 1, 3, 2",
        "1, 3, 7, 2, 1, cyclic=true",
        "1, 3, 7, 2, 1, k=2",
        WIDE,
    ] {
        let family = family(arguments);
        let pass = milliseconds(1, || family.sequence(Quantity::Determinant, 200));
        let each =
            milliseconds(1, || (1..=200).try_for_each(|n| family.member(n)?.det().map(drop)));
        let formula = milliseconds(1, || family.formula(Quantity::Determinant));
        println!("{pass} {each} {formula} {arguments}");
    }
    for arguments in ["c, a, b, k=3", "c, b, a, b, c", "a, b, c, d, e"] {
        let formula = milliseconds(1, || family(arguments).formula(Quantity::Determinant));
        println!("{:>21} {formula} {arguments}", "");
    }
}

fn main() {
    let word = std::env::args().nth(1).unwrap_or_default();
    let groups: [(&str, fn()); 4] = [
        ("exact", exact),
        ("any order", at_any_order),
        ("crossover", crossover),
        ("formulas", formulas),
    ];
    for (name, run) in groups.into_iter().filter(|(name, _)| name.contains(&word)) {
        println!("{name}, in milliseconds");
        run();
    }
}
