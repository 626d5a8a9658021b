//! `tridiag`, `band` and band storage.

use bandex_core::matrix::band::{Description, Indexing};
use bandex_formats::{Input, Settings};
use bandex_reference::strategies::{any, vec};

use crate::{check, check_with, read, read_with, settings};

#[test]
fn every_form_of_diagonal_and_every_option() {
    check(&[
        ("tridiag(1, 2, 3, n=3)", "2, 3, 0; 1, 2, 3; 0, 1, 2"),
        ("tridiag([1, 2], 0, [3 -4])", "0, 3, 0; 1, 0, -4; 0, 2, 0"),
        ("tridiag(i -> n - i, cycle(a, b), i -> i, n=3)", "a, 1, 0; 2, b, 2; 0, 1, a"),
        ("tridiag([7], n, 8, k=2)", "3, 0, 8; 0, 3, 0; 7, 0, 3"),
        ("band(1, 2, n=2, lower=0)", "1, 2; 0, 1"),
        ("band([1, 2, 3], flip=true)", "0, 0, 1; 0, 2, 0; 3, 0, 0"),
        ("tridiag(1, 2, 3, n=2, at(1,1)=9, at(n,n-1)=0, at(1,1)=n^2)", "4, 3; 0, 2"),
        ("band(i -> 1/(i - 1), n=2, at(1,1)=5)", "5, 0; 0, 1"),
        ("band(1, n=2, at(1,2)=5, flip=true)", "5, 1; 1, 0"),
        ("tridiag([], [5], [])", "5"),
        ("tridiag(1, 2, 3, n=0)", ""),
        ("tridiag(1, 2, 3, n=2, k=10^19)", "2, 0; 0, 2"),
        // The matrix in GSL's manual, with f, d and e as 1x, 2x and 3x.
        (
            "tridiag([10, 11, 12, 13], [20, 21, 22, 23], [30, 31, 32, 33], cyclic=true)",
            "20, 30, 0, 13; 10, 21, 31, 0; 0, 11, 22, 32; 33, 0, 12, 23",
        ),
        ("tridiag(1, 2, 4, n=2, cyclic=true)", "2, 5; 5, 2"),
        ("tridiag(1, 2, 4, n=1, cyclic=true)", "7"),
    ]);
}

#[test]
fn a_band_has_each_entry_where_its_diagonal_puts_it() {
    let (shape, options) = ((0..=7i64, 1..=4i64, 0..=4i64), any::<(bool, bool)>());
    let diagonals = vec(vec(-2..=2i64, 7), 1..=5);
    bandex_reference::check(
        400,
        (shape, options, diagonals),
        |((n, k, lower), (cyclic, flip), diagonals)| {
            let lower = lower % diagonals.len() as i64;
            let mut expected = vec![vec![0; n as usize]; n as usize];
            let mut lists = String::new();
            for (offset, mut list) in (-lower..).map(|diagonal| diagonal * k).zip(diagonals) {
                list.truncate(if cyclic { n } else { (n - offset.abs()).max(0) } as usize);
                for (i, value) in (0..).zip(&list) {
                    let (row, column) = ((i + (-offset).max(0)) % n, (i + offset.max(0)) % n);
                    expected[row as usize][if flip { n - 1 - column } else { column } as usize] +=
                        value;
                }
                lists += &format!("{list:?}, ");
            }
            let text = format!("band({lists}k={k}, lower={lower}, cyclic={cyclic}, flip={flip})");
            assert_eq!(read(&text), read(format!("{expected:?}")), "{text}");
        },
    );
}

#[test]
fn a_fault_in_a_description_is_named() {
    check(&[
        (
            "tridiag([1, 2, 3], [1, 2, 3], [1, 2])",
            "error: column 9: the subdiagonal has 3 entries, but n = 3 needs 2",
        ),
        ("tridiag([1], 2, 3, n=10, k=6)", "error: n = 10 and k = 6 need 4"),
        ("tridiag(1, 2, 3, 4)", "error: 3 diagonals"),
        ("band(1, 2, n=3)", "error: lower"),
        ("band(n=3)", "error: at least one"),
        ("band(1, lower=1, n=2)", "error: no main diagonal"),
        ("band(1, n=-1)", "error: at least 0"),
        ("band(1, n=2.5)", "error: integer"),
        ("band(1, n=2, k=0)", "error: at least 1"),
        ("band(1, n=2, n=3)", "error: twice"),
        ("band(1, size=2)", "error: no option"),
        ("band(1, n=2, cyclic=1)", "error: true or false"),
        ("band(1, n=2, at(0,1)=1)", "error: outside"),
        ("band(1, n=2, at(n/2,1)=1)", "error: a*n + b"),
        ("band(i -> 2i, n=2)", "error: ambiguous"),
        ("band(i -> i//2, n=2)", "error: floor"),
        ("band(i -> i % 2, n=2)", "error: mod(a, b)"),
        ("band(j -> j, n=2)", "error: i -> formula"),
        ("band(cycle(n), n=2)", "error: order of the band"),
        ("band(nan, n=2)", "error: nan"),
        ("band([1 2; 3 4])", "error: one list"),
        ("band([1 2\n3 4])", "error: one list"),
        ("band([1], n=2*m)", "error: no family"),
        ("band(m, n=2*m)", "error: index"),
        ("band(1, n=m^2)", "error: a*m + b"),
        ("band(1, n=2*n)", "error: a*m + b"),
        ("ones", "error: right-hand side"),
        ("band(1, n=10^18)", "limit: order"),
        ("band(1, n=10^30)", "limit: 2^64"),
        ("tridiag(1, 1, 1, n=10^8)", "limit: would take"),
        ("band(i -> 2^i, n=10^6)", "limit: would take"),
    ]);
}

#[test]
fn a_band_without_an_order_is_a_family() {
    for (text, name, step, offset) in [
        ("band(1)", "n", 1, 0),
        ("band(1, n=3*m)", "m", 3, 0),
        ("band(1, n=2*(s+1)-3, k=2)", "s", 2, -1),
    ] {
        let Ok(Description::Family(_, indexing)) =
            Settings::default().description(Input::Text(text))
        else {
            panic!("{text} is a family");
        };
        assert_eq!(indexing, Indexing { name: name.into(), step, offset });
    }
}

#[test]
fn band_storage_ignores_its_corners() {
    const BAND: &str = "11, 12, 0, 0; 21, 22, 23, 0; 31, 32, 33, 34; 0, 42, 43, 44";
    check_with(
        |case| {
            let (storage, text) = case.split_once(' ').unwrap();
            read_with(&settings(|s| s.band_storage = Some(storage.parse().unwrap())), text)
        },
        &[
            ("scipy:2,1 [9 12 23 34; 11 22 33 44; 21 32 43 nan; 31 42 inf x]", BAND),
            ("scipy:2,1 ,12,23,34\n11,22,33,44\n21,32,43,\n31,42,,", BAND),
            ("lapack:2,1 * 12 23 34\n11 22 33 44\n21 32 43 *\n31 42 * *", BAND),
            ("lapack:2,1 [1 1 1 1; 1 1 1 1; * 12 23 34; 11 22 33 44; 21 32 43 *; 31 42 * *]", BAND),
            ("row-aligned:2,1 [12 23 34 9; 11 22 33 44; 9 21 32 43; 9 9 31 42]", BAND),
            ("compact:2,1 [9 9 11 12; 9 21 22 23; 31 32 33 34; 42 43 44 9]", BAND),
            ("hermitian-upper:1 [9 2i; 1 3]", "1, 2*I; -2*I, 3"),
            ("hermitian-lower:1 [1 3; 2 9]", "1, 2; 2, 3"),
            ("scipy:0,0 1\n2", "1, 0; 0, 2"),
            ("scipy:1,1 [0 1; 2 3]", "error: has 3 rows, but this has 2"),
            ("scipy:1,1 [0 1; 2 nan; 4 0]", "error: nan"),
            ("hermitian-lower:0 [1i]", "error: not real"),
        ],
    );
}
