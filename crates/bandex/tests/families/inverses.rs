//! Claims about inverses and solutions: known formulas, and the same with a planted fault.

use bandex::families::{Entry, ProofOptions, Subject, Verdict};
use bandex::{Error, Limit, Result};

use crate::{family, refusal, scalar};

const LAPLACIAN: &str = "tridiag(-1, 2, -1)";
const GREEN: &str = "min(i, j)*(n + 1 - max(i, j))/(n + 1)";

fn decide(band: &str, subject: &Subject, claim: &str, from: u64) -> Result<Verdict> {
    let mut options = ProofOptions::default();
    (options.subject, options.from) = (subject.clone(), from);
    family(band).decide(claim, &options)
}

fn solution(right: &str) -> Subject {
    Subject::Solution(right.into())
}

fn entry(place: &str) -> Subject {
    Subject::InverseEntry(Entry::parse(place).unwrap())
}

/// A family, a subject, a true claim and its first index.
fn known() -> Vec<(&'static str, Subject, &'static str, u64)> {
    let fibonacci = "fibonacci(2*min(i,j))*fibonacci(2*(n+1-max(i,j)))/fibonacci(2*n+2)";
    let kms = "tridiag(-p, 1+p^2, -p, at(1,1)=1, at(n,n)=1)";
    let cyclic = "tridiag(-2, 5, -2, cyclic=true)";
    let hollow = "if(mod(min(i,j), 2) == 1 and mod(max(i,j), 2) == 0, (-1)^((abs(i-j)-1)/2), 0)";
    let periodic = "if(i > j, 0, 1/2^(floor((j+1)/2) - floor(i/2)))";
    let by_members = "if(i <= j, (-1)^(j-i)*D(i-1)*D(n-j), (-2)^(i-j)*D(j-1)*D(n-i))/D(n)";
    let binet = "2*sqrt(a^2-1)/((a + sqrt(a^2-1))^(n+1) - (a - sqrt(a^2-1))^(n+1))";
    vec![
        (LAPLACIAN, Subject::Inverse, GREEN, 1),
        ("tridiag(-1, 3, -1)", Subject::Inverse, fibonacci, 1),
        (kms, Subject::Inverse, "p^abs(i-j)/(1-p^2)", 2),
        (cyclic, Subject::Inverse, "(2^abs(i-j) + 2^(n-abs(i-j)))/(3*(2^n - 1))", 3),
        ("tridiag(1, 0, 1, n=2*m)", Subject::Inverse, hollow, 1),
        ("tridiag(0, cycle(2, 1), -1)", Subject::Inverse, periodic, 1),
        (LAPLACIAN, solution("ones"), "i*(n+1-i)/2", 1),
        (LAPLACIAN, solution("i -> i"), "i*((n+1)^2 - i^2)/6", 1),
        (LAPLACIAN, solution("i -> if(i == n, 1, 0)"), "i/(n+1)", 1),
        (LAPLACIAN, entry("1,n"), "1/(n+1)", 1),
        ("tridiag(0, 1, -2)", entry("1,n"), "2^(j-i)", 1),
        (
            "tridiag(-1, 2*cos(t), -1)",
            solution("i -> if(i == n, 1, 0)"),
            "sin(i*t)/sin((n+1)*t)",
            1,
        ),
        ("tridiag(2, 5, 1)", Subject::Inverse, by_members, 1),
        ("tridiag(-1, cycle(2, 3), -1)", entry("n,n"), "D(n-1)/D(n)", 1),
        ("tridiag(-1, 2*a, -1)", entry("1,n"), binet, 1),
        ("tridiag(-1, 2, -c)", entry("n,1"), "1/(c^(n/2)*chebyshev_u(n, 1/sqrt(c)))", 1),
        ("tridiag(i -> i, i -> 2*i - 1, i -> i)", entry("1,n"), "(-1)^(n+1)/n", 1),
    ]
}

#[test]
fn known_formulas_are_proved_and_altered_ones_are_refuted_first_where_they_fail() {
    for (band, subject, claim, from) in known() {
        let verdict =
            decide(band, &subject, claim, from).unwrap_or_else(|e| panic!("{claim}: {e}"));
        assert!(verdict.is_proved(), "{claim}: {verdict}");
        // The fault lies past all that the proof of the true claim compared.
        let far = verdict.proof().unwrap().checked.end() + 1;
        let index = family(band).index().to_owned();
        for fault in [format!("if({index} == {far}, 1, 0)"), format!("floor({index}/{far})")] {
            let verdict = decide(band, &subject, &format!("{claim} + {fault}"), from).unwrap();
            assert_eq!(verdict.counterexample().map(|x| x.index), Some(far), "{claim} + {fault}");
        }
    }
}

#[test]
fn a_fault_far_along_any_gap_is_found() {
    for (fault, index, position) in [
        ("if(i == 25, 1, 0)", 25, [25, 1]),
        ("max(j - 24, 0)", 25, [1, 25]),
        ("if(i - j > 23, 1, 0)", 25, [25, 1]),
        ("binomial(n - max(i, j), 24)", 25, [1, 1]),
        ("if(mod(j, 25) == 0, 1, 0)", 25, [1, 25]),
        ("if(i == 9 and j - i == 9 and n - j == 9, 1, 0)", 27, [9, 18]),
        ("binomial(min(i,j) - 1, 8)*binomial(abs(i-j), 8)*binomial(n - max(i,j), 8)", 25, [9, 17]),
        ("if(i + j == n + 25, 1, 0)", 25, [25, 25]),
    ] {
        let verdict =
            decide(LAPLACIAN, &Subject::Inverse, &format!("{GREEN} + {fault}"), 1).unwrap();
        let found = verdict.counterexample().expect(fault);
        assert_eq!((found.index, &found.position[..]), (index, &position[..]), "{fault}");
    }
}

#[test]
fn a_fault_in_the_matrix_or_the_right_side_is_found() {
    for band in ["tridiag(-1, 2, -1, at(25,25)=3)", "tridiag(-1, 2, -1, at(n,n-24)=1)"] {
        let verdict = decide(band, &Subject::Inverse, GREEN, 1).unwrap();
        assert_eq!(verdict.counterexample().unwrap().index, 25, "{band}");
    }
    let verdict = decide(LAPLACIAN, &solution("i -> 1 + floor(i/40)"), "i*(n+1-i)/2", 1).unwrap();
    assert_eq!(verdict.counterexample().unwrap().index, 40);
}

#[test]
fn what_fails_out_of_reach_is_refused() {
    for fault in ["+ if(j > 10^9, 1, 0)", "*(n - 10^9)/(n - 10^9)"] {
        refusal(decide(LAPLACIAN, &Subject::Inverse, &format!("{GREEN} {fault}"), 1), Limit::Scope);
    }
}

#[test]
fn what_is_assumed_is_stated() {
    let conditions = |(band, subject, claim, from): &(&str, Subject, &str, u64)| {
        decide(band, subject, claim, *from).unwrap().proof().unwrap().conditions.join("; ")
    };
    let known = known();
    assert_eq!(conditions(&known[0]) + &conditions(&known[1]), "");
    assert!(conditions(&known[3]).starts_with("no divisor is 0"));
    assert!(conditions(&known[6]).starts_with("the matrix is invertible"));
    let singular = decide("tridiag(1, 1, 1)", &solution("i -> 0"), "0", 1).unwrap_err();
    assert!(matches!(singular, Error::Input(_)) && singular.to_string().contains("n = 2"));
}

#[test]
fn any_family_is_compared_and_has_a_sequence() {
    let varying = family("tridiag(0, i -> i, 0)");
    let mut options = ProofOptions::default();
    (options.subject, options.up_to) = (Subject::Inverse, Some(6));
    assert_eq!(varying.decide("if(i == j, 1/i, 0)", &options).unwrap().checked_to(), Some(6));
    assert_eq!(varying.sequence_of(&entry("n,n"), 3).unwrap(), ["1", "1/2", "1/3"].map(scalar));
}
