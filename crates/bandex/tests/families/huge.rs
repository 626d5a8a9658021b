//! Determinants, permanents and inverse entries at huge orders.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bandex::{Error, Limit, Matrix, Method, Modulus, Monitor, Rounding, Scalar};
use bandex_core::{Context, Scalars, Sparse};
use bandex_recurrences::transfer::sweep;
use bandex_reference::check;
use bandex_reference::strategies::{Index, any, pick};

use crate::{DET, PER, band_arguments, matrix, refusal, scalar, value};

const MERSENNE: u64 = (1 << 61) - 1;

fn modulo(matrix: &Matrix, prime: u64) -> Matrix {
    matrix.with_modulus(Modulus::new(prime).unwrap())
}

fn stored(band: &Matrix) -> Matrix {
    let order = band.shape().0 as usize;
    Matrix::from_entries((order, order), band.entries().unwrap()).unwrap()
}

#[test]
fn every_route_agrees_with_the_expansion_along_the_rows() {
    let far = pick(&["", "", ", at(500,501)=2", ", at(300,800)=-1"]);
    let cases = (band_arguments(), far, 1020..=1100, pick(&[DET, PER]), pick(&[3, MERSENNE]));
    check(16, cases, |(arguments, far, order, quantity, prime)| {
        let text = format!("band({arguments}{far}, n={order})");
        let band = matrix(&text);
        let order = band.shape().0 as usize;
        let entries = Sparse::from_entries(
            &Scalars::EXACT,
            (order, order),
            band.entries().unwrap().map(|(i, j, x)| (i, j, x.clone())).collect(),
        );
        let expected =
            sweep(&Scalars::EXACT, &entries.unwrap(), quantity, &Context::default()).unwrap();
        assert_eq!(value(&band, quantity).unwrap(), expected, "{text}");
        assert_eq!(value(&stored(&band), quantity).unwrap(), expected, "{text}");
        let residue = Modulus::new(prime).unwrap().reduce(&expected).unwrap();
        assert_eq!(value(&modulo(&band, prime), quantity).unwrap(), residue, "{text}");
        let digits = Rounding::Digits(20);
        let rounded =
            if quantity == PER { band.per_rounded(digits) } else { band.det_rounded(digits) };
        assert_eq!(rounded.unwrap(), digits.round(&expected).unwrap(), "{text}");
    });
}

#[test]
fn wide_bands_agree_with_elimination_modulo_a_prime() {
    for (band, is_quick_exactly) in [
        ("1, -2, 3, 1, 5, 2, -1, 1, 2, 3, lower=5, n=1100", true),
        ("1, 0, 1, 1, 2, 1, -1, 1, 1, n=1031", true),
        ("1, -2, 3, 1, 5, 2, -1, 1, 2, 3, lower=4, cyclic=true, n=1100", false),
        ("1, 2, 0, 1, 1, cycle(3, 4), 1, 0, 2, 1, 1, at(700,2)=1, n=5700", false),
    ] {
        let band = matrix(&format!("band({band})"));
        let residues = modulo(&band, MERSENNE);
        let expected = residues.with_method(Method::Modular).det().unwrap();
        assert_eq!(residues.det().unwrap(), expected);
        if is_quick_exactly {
            let exact = band.det().unwrap();
            assert_eq!(residues.modulus().unwrap().reduce(&exact).unwrap(), expected);
            assert_eq!(band.det_rounded(Rounding::Digits(9)), Rounding::Digits(9).round(&exact));
        }
    }
}

#[test]
fn exact_doubling_gives_way_to_the_stored_band_once_its_values_grow() {
    for (diagonals, doubles) in
        [("1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1", true), ("1, 2, 1, 1, 1, 9, 1, 1, 1, 1, 1", false)]
    {
        // The second stops as soon as it turns to the stored band.
        let listener = Arc::new(StopAtStructure::default());
        let band = matrix(&format!("band({diagonals}, at(5000,5000)=2, n=2^17)"));
        let found = band.with_monitor(listener).det();
        let residue = found.and_then(|value| Modulus::new(MERSENNE)?.reduce(&value));
        let by_lu = || modulo(&band, MERSENNE).with_method(Method::Modular).det();
        assert_eq!(residue, if doubles { by_lu() } else { Err(Error::Cancelled) });
    }
}

/// Cancels once the structure of a stored band is explained.
#[derive(Default)]
struct StopAtStructure(AtomicBool);

impl Monitor for StopAtStructure {
    fn explain(&self, remark: &str) {
        self.0.fetch_or(remark.contains("below and"), Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[test]
fn small_answers_are_exact_at_any_order() {
    for (text, expected) in [
        ("tridiag(-1, 2, -1, n=10^18)", "10^18 + 1"),
        ("tridiag(-1, 2, -1, n=2^64 - 1)", "2^64"),
        ("tridiag(-1, 2, -1, n=10^18 + 2, flip=true)", "-10^18 - 3"),
        ("tridiag(2, 2, 1/2, n=10^18)", "10^18 + 1"),
        ("tridiag(1, 1, 1, n=10^18)", "-1"),
        ("tridiag(I, 2, -I, n=10^18)", "10^18 + 1"),
        ("tridiag(x, 2, 1/x, n=10^18)", "10^18 + 1"),
        ("tridiag(-1, 2, -1, n=10^18, at(1,1)=a)", "(a - 1)*10^18 + 1"),
        ("tridiag(0, x, 1, n=10^18, at(7,7)=0)", "0"),
        ("tridiag(-1, 2, -1, n=10^18, k=2)", "(10^18/2 + 1)^2"),
        ("tridiag(1, 1, 0, n=10^18, k=10^9)", "1"),
        ("tridiag(0, cycle(2, 1/2), 1, n=10^18, k=2)", "1"),
        // Raising one diagonal entry adds the product of the two minors beside it.
        ("tridiag(-1, 2, -1, n=10^18, at(10^9,10^9)=3)", "10^18 + 1 + 10^9*(10^18 - 10^9 + 1)"),
        ("tridiag(2, 2, 1/2, n=10^18, at(10^9,10^9)=3)", "10^18 + 1 + 10^9*(10^18 - 10^9 + 1)"),
        ("tridiag(0, 2, 1, n=10^18, at(10^9,10^9)=0)", "0"),
        // The boundary removes the growing solution.
        ("tridiag(1, 3, 2, n=10^18, at(1,1)=1)", "1"),
        ("tridiag(1, -3, 2, n=10^18, cyclic=true)", "0"),
        ("tridiag(3, 0, 5, n=10^18 + 1)", "0"),
        // (x^2 + x + 1)(x - 3) and a multiple of x^4 + x^3 + x^2 + x + 1.
        ("band(-3, -2, -2, 1, lower=1, n=3*10^17, cyclic=true)", "0"),
        ("band(2, 2, 2, 2, 2, 7, 7, 7, 7, 7, lower=4, n=10^18, cyclic=true)", "0"),
        ("band(1, -4, 6, -4, 1, n=10^18)", "(10^18 + 1)*(10^18 + 2)^2*(10^18 + 3)/12"),
        ("band(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, n=11*10^17)", "1"),
        ("tridiag(-1, i -> 2 + mod(2*i, 2), -1, n=10^18)", "10^18 + 1"),
    ] {
        assert_eq!(matrix(text).det(), Ok(scalar(expected)), "{text}");
    }
    let powers = matrix("tridiag(0, x, y, n=10^18, cyclic=true)").det().unwrap();
    assert_eq!(powers.to_string(), "x^1000000000000000000 - y^1000000000000000000");
}

#[test]
fn a_large_answer_is_refused_with_its_size() {
    // 2 + sqrt(3) has 1.9 bits, and 10^12 times that is 221.2 GiB.
    let message = refusal(matrix("tridiag(1, 4, 1, n=10^12)").det(), Limit::ResultBytes);
    assert!(
        ["221.2 GiB", "Rounding::Digits", "with_modulus"].iter().all(|part| message.contains(part)),
        "{message}"
    );
    for text in [
        "band(1, 3, 7, 2, 1, n=10^18)",
        "tridiag(-1/2, 1, -1/2, n=10^18)",
        "tridiag(1, 4, 1, n=10^18, k=10^17)",
        "tridiag(1, 4, 1, n=10^18, at(10^9,5)=1)",
        "tridiag(1, 4, 1, n=10^18, at(10^8,10^8)=1)",
        "tridiag(1, 3, I, n=10^18)",
        "tridiag(1, x, 1, n=10^18)",
        "band(1/2, 2, 3, 4, 5, 4, 3, 2, 7, 1, lower=5, n=10^18)",
    ] {
        let message = refusal(matrix(text).det(), Limit::ResultBytes);
        assert!(message.contains("with_modulus"), "{text}: {message}");
    }
}

#[test]
fn residues_at_huge_orders() {
    // From PARI's Mod(x, P)^n.
    let band = modulo(&matrix("band(1, 3, 7, 2, 1, n=10^18)"), MERSENNE);
    assert_eq!(band.det().unwrap(), 550_196_223_071_386_083u64.into());
    // A transposed band has the same value, by other blocks and other transfer powers.
    for (text, transposed) in [
        ("1, 2, 3, k=1000, at(1,2)=5, at(n,7)=2", "3, 2, 1, k=1000, at(2,1)=5, at(7,n)=2"),
        ("1, cycle(2, 5, 1), 3, cyclic=true", "3, cycle(2, 5, 1), 1, cyclic=true"),
        (
            "1, 2, 3, k=10^9 + 7, cyclic=true, at(5,9)=4",
            "3, 2, 1, k=10^9 + 7, cyclic=true, at(9,5)=4",
        ),
    ] {
        let [a, b] = [text, transposed]
            .map(|band| modulo(&matrix(&format!("band({band}, n=10^18)")), MERSENNE));
        assert_eq!(
            (a.det().unwrap(), a.per().unwrap()),
            (b.det().unwrap(), b.per().unwrap()),
            "{text}"
        );
    }
}

#[test]
fn digits_at_huge_orders() {
    let digits =
        |text, count| matrix(text).det_rounded(Rounding::Digits(count)).map(|x| x.to_string());
    assert_eq!(digits("tridiag(1, 4, 1, n=10^12)", 15).unwrap(), "2.46463580769811e571947547533");
    assert_eq!(digits("tridiag(0, 10, 1, n=10^18)", 3).unwrap(), "1.00e1000000000000000000");
    // The value 10^18 + 5 is a tie, which goes to the even digit.
    assert_eq!(digits("tridiag(-1/3, 2, -3, n=10^18 + 4)", 18).unwrap(), "1.00000000000000000e18");
    for zero in ["tridiag(1, -3, 2, n=10^18, cyclic=true)", "tridiag(3, 0, 5, n=10^18 + 1)"] {
        assert_eq!(matrix(zero).det_rounded(Rounding::F64).unwrap().to_f64(), Some(0.0));
    }
    let long = digits("tridiag(0, 10, 1, n=10^18)", 9000).unwrap();
    assert_eq!(long, format!("1.{}e1000000000000000000", "0".repeat(8999)));
    let tie = digits("tridiag(0, 10, 1, n=10^12, at(1,1)=15)", 1);
    assert!(refusal(tie, Limit::Scope).contains("tie"));
}

#[test]
fn inverse_entries_agree_with_a_solve() {
    let cases = (band_arguments(), 1024..=1060usize, 0..4usize, any::<Index>());
    check(8, cases, |(arguments, order, row, column)| {
        let text = format!("band({arguments}, n={order})");
        let (band, column) = (matrix(&text), column.index(order));
        let row = [0, column, order - 1, order / 3][row];
        let (place, residues) = ((row as u64, column as u64), modulo(&band, MERSENNE));
        match residues.inverse_column(place.1) {
            Ok(expected) => {
                assert_eq!(
                    residues.inverse_entry(place.0, place.1).unwrap(),
                    expected[row],
                    "{text}"
                );
                let exact = band.inverse_entry(place.0, place.1).unwrap();
                assert_eq!(
                    residues.modulus().unwrap().reduce(&exact).unwrap(),
                    expected[row],
                    "{text}"
                );
                let rounded = band.inverse_entry_rounded(place.0, place.1, Rounding::Digits(12));
                assert_eq!(rounded, Rounding::Digits(12).round(&exact), "{text}");
            }
            Err(error) => {
                assert_eq!(residues.inverse_entry(place.0, place.1), Err(error), "{text}")
            }
        }
    });
}

#[test]
fn inverse_entries_at_huge_orders() {
    // The Laplacian's inverse has i (n + 1 - j) / (n + 1) for i <= j, counted from 1.
    let (i, j) = (10u64.pow(9), 10u64.pow(15));
    let expected = scalar("10^9*(10^18 + 1 - 10^15)/(10^18 + 1)");
    assert_eq!(
        matrix("tridiag(-1, 2, -1, n=10^18)").inverse_entry(i - 1, j - 1),
        Ok(expected.clone())
    );
    assert_eq!(
        matrix("tridiag(-5, 10, -5, n=10^18)").inverse_entry(j - 1, i - 1).unwrap() * 5.into(),
        expected
    );
    assert_eq!(matrix("tridiag(-1, 2, -1, n=10^18, k=10^9)").inverse_entry(0, 1), Ok(Scalar::ZERO));
    assert_eq!(
        matrix("tridiag(0, cycle(2, 5), 3, n=10^18)").inverse_entry(j + 1, j + 3),
        Ok(scalar("9/50"))
    );
    // Far from the ends, the diagonal of the inverse tends to 1/sqrt(4^2 - 4).
    let middle =
        matrix("tridiag(1, 4, 1, n=10^18)").inverse_entry_rounded(j, j, Rounding::Digits(15));
    assert_eq!(middle.unwrap().to_string(), "2.88675134594813e-1");
    let singular = matrix("tridiag(1, 0, 1, n=10^18 + 1)").inverse_entry(0, 0);
    assert!(matches!(singular, Err(Error::Singular { .. })), "{singular:?}");
}

#[test]
fn an_entry_of_a_huge_inverse_says_where_it_stops_holding() {
    let cases = [
        // The determinant is n x - (n - 1), and the cofactor is n.
        (
            "tridiag(-1, 2, -1, n=10^6, at(1,1)=x)",
            "1000000/(1000000*x - 999999)",
            "1000000*x - 999999 = 0",
        ),
        // The entry is without y, but the inverse needs it.
        ("band(1, cycle(x, y), 0, n=10^6)", "1/x", "x = 0 or y = 0"),
        ("band(1, x, 0, n=2^14)", "1/x", "x = 0"),
        ("tridiag(-1, 2, -1, n=10^6)", "1000000/1000001", ""),
    ];
    for (text, entry, zeros) in cases {
        let listener = std::sync::Arc::new(bandex_reference::Listener::default());
        let found = matrix(text).with_monitor(listener.clone()).inverse_entry(0, 0);
        assert_eq!(found, Ok(scalar(entry)), "{text}");
        let notice = format!("the answer holds except where the determinant is zero: {zeros}");
        assert_eq!(
            listener.notices(),
            Vec::from_iter((!zeros.is_empty()).then_some(notice)),
            "{text}"
        );
    }
}
