//! The verdicts, and the copy of the table in the manual.

use paper_examples::{PAPERS, Verdict};

/// No corrected form fails, and the printed form fails at exactly these places.
fn assert_misprints(paper: &str, expected: &[&str]) {
    let (_, rows) = PAPERS.iter().find(|(name, _)| name.starts_with(paper)).unwrap();
    let rows = rows().unwrap();
    let places = |verdict| -> Vec<&str> {
        rows.iter().filter(|row| row.verdict == verdict).map(|row| row.place.as_str()).collect()
    };
    assert_eq!(places(Verdict::Fails), [""; 0]);
    assert_eq!(places(Verdict::Misprint), expected);
}

#[test]
fn el_mikkawy_and_atlan() {
    assert_misprints("El-Mikkawy", &["The Maple listing", "Step 3"]);
}

#[test]
fn sogabe_and_yilmaz() {
    assert_misprints("Sogabe", &["Algorithm 1, k > n/2"]);
}

#[test]
fn cinkir() {
    assert_misprints("Cinkir", &[]);
}

#[test]
fn filipiak_markiewicz_and_sawikowska() {
    let places = [
        "(2.1)",
        "(2.2)",
        "(2.3)",
        "After (2.5)",
        "3.1.2, B_k for odd n",
        "3.1.1, Step 1, L^(n-3)",
        "3.1.1, Step 2, u = n - 4",
        "3.1.1, Step 2, u = n - 2",
        "3.1.1, Step 3, u = n - 4",
        "3.1.1, Step 3, u = n - 2",
        "3.1.1, Step 3, u = n - 1",
        "3.1.1, the terms of Step 3",
        "3.1.2, the terms for n = 2k + 1, with its 36",
        "3.2, the terms for odd k",
        "4, the eigenvalues of S",
        "4, the Kronecker product with I_r",
    ];
    assert_misprints("Filipiak", &places);
}

#[test]
fn wang() {
    let places = [
        "Lemma 2.1",
        "The partition",
        "N",
        "Theorem (2)",
        "Theorem (3)",
        "Example 1, a_9 to a_12",
        "Example 2, column 1 of T^-1",
        "Example 2, a_9 to a_12",
        "Example 2, m_1, m_2, m_3",
        "Example 2, det",
    ];
    assert_misprints("Wang", &places);
}

#[test]
fn the_manual_ends_with_the_table() {
    let manual = include_str!("../../docs/papers.md");
    let copy = &manual[manual.find("| Paper | Place |").unwrap()..];
    let table = paper_examples::table().unwrap();
    for (copied, computed) in copy.lines().zip(table.lines()) {
        assert_eq!(copied, computed, "replace the table with `cargo run -p paper-examples`");
    }
    assert_eq!(copy.lines().count(), table.lines().count());
}
