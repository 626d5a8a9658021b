//! Equations, generating functions and other subjects, and families whose entries vary.

use bandex::families::{Entry, ProofOptions, Subject, Verdict};
use bandex::{Error, Limit, Scalar};
use bandex_reference::strategies::{Strategy, pick, prop_oneof};
use bandex_reference::{Dense, Random, check, to_scalar};

use crate::{DET, PER, families, family, reference, refusal, scalar};

const LAPLACIAN: &str = "tridiag(-1, 2, -1)";
const FACTORIALS: &str = "tridiag(i -> i, i -> 2*i - 1, i -> i)";

/// Determinants from the literature, each with its first index.
const TRUE_CLAIMS: [(&str, &str, u64); 26] = [
    (FACTORIALS, "n!", 0),
    (FACTORIALS, "D(n) = n*D(n - 1)", 1),
    (FACTORIALS, "prod(n - k, k=0..n - 1)", 1),
    ("tridiag(2, 3, 1)", "sum(2^k, k=0..n)", 1),
    ("tridiag(2, 3, 1)", "sum(binomial(n + 1, k), k=1..n + 1)", 1),
    ("tridiag(2, 5, 3)", "sum(2^k*3^(n - k), k=0..n)", 1),
    ("tridiag(-1, 1, 1)", "sum(binomial(n - k, k), k=0..floor(n/2))", 1),
    ("tridiag(-1, 1, 1)", "sum(binomial(n - k, k), k=0..n)", 1),
    ("tridiag(-1, 3, 0, at(1,j)=fibonacci(j))", "sum(fibonacci(k)*3^(n - k), k=1..n)", 1),
    ("tridiag(1, 1, 1, cyclic=true)", "if(gcd(n, 3) == 1, 3*(-1)^(n + 1), 0)", 1),
    ("tridiag(-1, 1, 1)", "D(n + 1)*D(n - 1) = D(n)^2 - (-1)^n", 1),
    ("tridiag(1, 1, 1)", "if(mod(n, 3) == 2, 0, mod(n, 6) < 2, 1, -1)", 1),
    ("tridiag(i -> 2*i, 6, 1)", "hermite(n, 3)", 1),
    ("tridiag(i -> i, i -> 3*(2*i - 1), i -> i)", "n!*legendre(n, 3)", 1),
    (
        "tridiag(i -> i, i -> 3*(2*i - 1), i -> i)",
        "n!*sum(binomial(n, k)*binomial(n + k, k), k=0..n)",
        1,
    ),
    ("tridiag(i -> -i, i -> i - 1, 1)", "n!*sum((-1)^k/k!, k=0..n)", 1),
    ("tridiag(i -> i + 1, i -> 2*i + 1, i -> i + 1)", "(n + 1)!*harmonic(n + 1)", 1),
    ("tridiag(i -> 2^(i + 1), i -> 1 + 2^i, 1)", "sum(2^(k*(k + 1)/2), k=0..n)", 1),
    ("band(i -> (4*i - 2)/(i + 1))", "catalan(n)", 1),
    ("band(i -> 1/(1 - 3^i))", "1/prod(1 - 3^k, k=1..n)", 1),
    ("band(i -> 2*i - 1)", "2^n*pochhammer(1/2, n)", 1),
    ("band(i -> 4*i - 2)", "prod(k, k=n + 1..2*n)", 1),
    ("band(2, at(1,j)=j, at(i,1)=1, at(1,1)=3)", "2^(n - 2)*(7 - n*(n + 1)/2)", 1),
    ("tridiag(i -> n - i, 1/2, i -> i)", "prod(n - 1/2 - 2*k, k=0..n - 1)", 1),
    ("tridiag(i -> i*(n - i), 0, 1, n=2*m)", "(-1)^m*prod(2*k - 1, k=1..m)^2", 1),
    ("tridiag(-1, i -> fibonacci(i), 1)", "D(n) = fibonacci(n)*D(n - 1) + D(n - 2)", 2),
];

fn about(subject: Subject) -> ProofOptions {
    let mut options = ProofOptions::default();
    options.subject = subject;
    options
}

fn decided(text: &str, claim: &str, options: &ProofOptions) -> Verdict {
    family(text)
        .decide(claim, options)
        .unwrap_or_else(|error| panic!("{text} and {claim}: {error}"))
}

fn first_failure(text: &str, claim: &str, from: u64) -> Option<u64> {
    let verdict = decided(text, claim, &{
        let mut options = ProofOptions::default();
        options.from = from;
        options
    });
    assert_eq!(verdict.is_proved(), verdict.counterexample().is_none());
    verdict.counterexample().map(|found| found.index)
}

#[test]
fn true_claims_are_proved() {
    for (text, claim, from) in TRUE_CLAIMS {
        assert_eq!(first_failure(text, claim, from), None, "{text} and {claim}");
    }
}

/// Each place is past the terms that are compared before a certificate is sought, so the
/// certificate itself has to reach it.
#[test]
fn a_claim_altered_at_one_far_index_or_from_there_on_fails_there() {
    let mut random = Random::new(5);
    for (text, claim, from) in TRUE_CLAIMS {
        let (n, place) = (family(text).index().to_owned(), random.size(18..=30) as u64);
        let alterations = [
            format!("if({n} == {place}, 1, 0)"),
            format!("max(0, {n} + 1 - {place})"),
            format!("binomial({n}, {place})"),
            format!("pochhammer({n} + 1 - {place}, {place})"),
            format!("sum(1/k, k={place}..{n})"),
            format!("prod(k, k={place}..{n}) - 1"),
            format!("sum(binomial(k, {place} - 1), k=0..{n} - 1)"),
        ];
        for _ in 0..2 {
            let altered =
                format!("{claim} + {}", alterations[random.size(0..=alterations.len() - 1)]);
            assert_eq!(first_failure(text, &altered, from), Some(place), "{text} and {altered}");
        }
    }
}

#[test]
fn a_claim_altered_in_one_digit_is_refuted() {
    let (mut refuted, mut refused, mut harmless) = (0, 0, 0);
    for (text, claim, from) in TRUE_CLAIMS {
        for (at, digit) in claim.char_indices().filter_map(|(at, c)| Some((at, c.to_digit(10)?))) {
            let altered = format!("{}{}{}", &claim[..at], digit + 1, &claim[at + 1..]);
            match family(text).prove(DET, &altered, from) {
                Ok(verdict) if !verdict.is_proved() => refuted += 1,
                // An alteration may do no more than add a term 0, or drop a factor 1.
                Ok(_) => {
                    let mut options = ProofOptions::default();
                    (options.from, options.up_to) = (from, Some(50));
                    assert_eq!(decided(text, &altered, &options).checked_to(), Some(50));
                    harmless += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refuted > 50 && refused < 10 && harmless < 5, "{refuted}, {refused}, {harmless}");
}

/// The search for a counterexample would not get this far, so a refusal shows that no proof passed.
#[test]
fn a_claim_that_fails_only_very_far_out_is_refused() {
    for alteration in [
        "if(n == 10^7, 1, 0)",
        "if(n^2 > 10^15, 1, 0)",
        "0/(n - 10^7)",
        "0/(2^n - 2^9000)",
        "0*sum(1/(k - 10^7), k=1..n)",
        "0^(10^7 - n)",
        "sum(1, k=10^7..n)",
    ] {
        let claim = format!("1 + {alteration}");
        refusal(family("band(1)").prove(DET, &claim, 1), Limit::Scope);
    }
}

#[test]
fn zeros_of_a_leading_coefficient_and_late_entries_are_passed() {
    for (text, claim, first) in [
        ("band(i -> i - 40)", "prod(k - 40, k=1..n) + binomial(n, 41)", 41),
        ("band(i -> i - 40)", "(-1)^n*39!/max(39 - n, 0)!", 40),
        ("band(i -> 2^i - 2^30)", "prod(2^k - 2^30, k=1..n) + binomial(n, 33)", 33),
        ("tridiag(i -> i, i -> 2*i - 1 + if(i == 50, 1, 0), i -> i)", "n!", 50),
        ("tridiag(i -> i, i -> 2*i - 1, i -> i, at(40,40)=0)", "n!", 40),
        ("tridiag(i -> i, i -> 2*i - 1, i -> i, at(n,30)=0)", "n!", 30),
        ("tridiag(i -> i, i -> 2*i - 1, i -> i, at(2*n-40,1)=2)", "n!", 21),
        ("band(i -> i, at(35,j)=1)", "n!", 35),
        ("tridiag(i -> n - i, i -> if(n > 25, 1, 0), i -> i)", "prod(n - 1 - 2*k, k=0..n - 1)", 26),
        ("band(2)", "sum(binomial(n, k), k=0..min(n, 30))", 31),
        ("band(0)", "sum((-1)^k*binomial(n, k)*binomial(k, 20), k=0..n)", 20),
    ] {
        assert_eq!(first_failure(text, claim, 1), Some(first), "{text} and {claim}");
    }
}

#[test]
fn a_pole_far_out_is_bad_input() {
    for (text, claim) in [
        ("band(i -> 1/(i - 40))", "1/prod(k - 40, k=1..n)"),
        ("tridiag(i -> 1/(i - 39), 2, i -> i - 39)", "n + 1"),
        (FACTORIALS, "n!*(3^n - 3^40)/(3^n - 3^40)"),
        ("band(2)", "sum(binomial(n, k)*(k - 40)/(k - 40), k=0..n)"),
    ] {
        let outcome = family(text).prove(DET, claim, 1);
        let is_pole =
            matches!(&outcome, Err(error @ Error::Input(_)) if error.to_string().contains("= 40"));
        assert!(is_pole || matches!(outcome, Err(Error::Limit { .. })), "{claim}: {outcome:?}");
    }
}

/// A band of formulas with any of the options, and perhaps a full line.
fn varying_families() -> impl Strategy<Value = String> {
    let entry = || pick(&["1", "-1", "2", "0", "i -> i", "i -> 3 - i"]);
    let option = pick(&[
        "k=1",
        "flip=true",
        "cyclic=true",
        "at(1,j)=j",
        "at(n,j)=1",
        "at(i,n)=i",
        "at(i,2)=1",
        "at(1,n)=2",
        "at(n,2)=n",
        "at(2,1)=n",
        "at(n-2,n)=3",
        "at(3,1)=2",
        "1, lower=1",
        "n=2*m+1",
    ]);
    [entry(), pick(&["i -> i", "i -> i - 4"]), entry(), option]
        .prop_map(|parts| format!("band({})", parts.join(", ")))
}

#[test]
fn the_recurrence_of_a_varying_family_fits_its_members() {
    check(30, (varying_families(), pick(&[DET, PER])), |(text, quantity)| {
        let formula = family(&text).varying_formula(&quantity.into());
        let formula = formula.unwrap_or_else(|error| panic!("{text}: {error}"));
        for (index, value) in (1..4).zip(formula.initial_values()) {
            assert_eq!(
                *value,
                reference(&family(&text).member(index).unwrap(), quantity),
                "{text}"
            );
        }
        let mut options = about(quantity.into());
        options.up_to = Some(formula.holds_from() + 15);
        for line in formula.to_string().lines().filter(|line| !line.starts_with("initial")) {
            let claim = line.split_once(": ").unwrap().1;
            assert_eq!(
                decided(&text, claim, &options).checked_to(),
                options.up_to,
                "{text}: {claim}"
            );
        }
    });
}

/// A sum in a corner is the determinant, so its recurrence can be compared with the sum itself.
#[test]
fn the_recurrence_of_a_definite_sum_fits_its_values() {
    let binomial = pick(&["n, k", "n - k, k", "n + k, 2*k", "k, n - k", "n - 9, k", "-n, k"]);
    let factor = pick(&["1", "(-2)^k", "k - 5", "1/(k + 3)", "1/(2*k - 7)", "1/(k + 2)!"]);
    let range = pick(&["0..n", "-2..n + 3", "2..n - 4", "0..2*n", "n..2*n", "0..floor(n/2)"]);
    let mut found = 0;
    let count = check(20, (binomial, factor, range), |(binomial, factor, range)| {
        let text = format!("band(1, at(1,1)=sum(binomial({binomial})*({factor}), k={range}))");
        let formula = match family(&text).varying_formula(&Subject::Determinant) {
            Ok(formula) => formula.to_string(),
            Err(error) => {
                assert!(!error.to_string().contains("does not"), "{text}: {error}");
                return;
            }
        };
        let mut options = ProofOptions::default();
        options.up_to = Some(60);
        let claim = formula.lines().next().unwrap().split_once(": ").unwrap().1;
        assert_eq!(decided(&text, claim, &options).checked_to(), Some(60), "{text}");
        found += 1;
    });
    assert!(found >= count * 2 / 3, "{found}");
}

#[test]
fn a_varying_family_gets_a_product_if_it_has_one() {
    let formula = |text: &str| family(text).varying_formula(&Subject::Determinant).unwrap();
    assert_eq!(formula(FACTORIALS).product(), Some(("prod(k, k=1..n)", 1)));
    let involutions = formula("tridiag(i -> -i, 1, 1)");
    assert_eq!(involutions.recurrence(), ["1", "n - 1"]);
    assert_eq!((involutions.holds_from(), involutions.product()), (3, None));
}

#[test]
fn whatever_formula_prints_is_proved() {
    let is_proved = |text: String| {
        let formula = family(&text).formula(DET).unwrap();
        for line in formula.to_string().lines().filter(|line| line.contains(" for ")) {
            let claim = line.split_once(": ").unwrap().1;
            assert_eq!(first_failure(&text, claim, 1), None, "{text}: {claim}");
        }
        let mut options = ProofOptions::default();
        options.generating_function = true;
        let series = formula.generating_function();
        assert!(decided(&text, &series, &options).is_proved(), "{text}");
        let altered = decided(&text, &format!("{series} + x^70/(1 - x)"), &options);
        assert_eq!(altered.counterexample().map(|found| found.index), Some(70), "{text}");
    };
    let given = ["tridiag(c, a, b)", "band(1, 1, 1, 1, 1)", "band(1, 2, 1, 1, lower=1)"];
    given.map(String::from).into_iter().for_each(is_proved);
    check(6, families(), is_proved);
}

#[test]
fn a_generating_function_may_name_its_variable() {
    let mut options = ProofOptions::default();
    options.generating_function = true;
    assert!(decided("tridiag(1, x, 1)", "1/(1 - x*t + t^2)", &options).is_proved());
    assert!(decided("tridiag(i -> 1/i, 2, i -> i)", "1/(1 - x)^2", &options).is_proved());
}

#[test]
fn a_claim_that_depends_on_the_sign_of_a_root_is_not_decided() {
    refusal(family("band(x)").prove(DET, "sqrt(x^2)^n", 1), Limit::Scope);
    assert_eq!(
        first_failure("tridiag(1, 3, 1)", "RootSum(r^2 - 3*r + 1, Lambda(r, r^n))", 1),
        Some(2)
    );
}

#[test]
fn cofactors_and_characteristic_polynomials_match_the_reference() {
    let place = [(); 2].map(|()| pick(&[0, -1]));
    check(40, (prop_oneof![varying_families(), families()], place), |(text, place)| {
        let band = family(&text);
        let Ok(cofactors) = band.sequence_of(&Subject::Cofactor(Entry::new(place[0], place[1])), 3)
        else {
            assert!(band.member(1).unwrap().to_rows().unwrap().is_empty(), "{text}");
            return;
        };
        let polynomials = band.sequence_of(&Subject::Charpoly, 3).unwrap();
        for (index, (cofactor, polynomial)) in (1..).zip(cofactors.iter().zip(polynomials)) {
            let mut rows = band.member(index).unwrap().to_rows().unwrap();
            let det = |rows: &[Vec<Scalar>]| to_scalar(&Dense::from_scalars(rows).det());
            let mut shifted: Vec<Vec<Scalar>> =
                rows.iter().map(|row| row.iter().map(|x| -x).collect()).collect();
            (0..rows.len()).for_each(|i| shifted[i][i] = &shifted[i][i] + &scalar("7"));
            assert_eq!(
                polynomial.substitute(&[("x", scalar("7"))]).unwrap(),
                det(&shifted),
                "{text}"
            );
            let [row, column] = place.map(|at| at.rem_euclid(rows.len() as i64) as usize);
            rows[row] = (0..rows.len()).map(|j| u8::from(j == column).into()).collect();
            assert_eq!(*cofactor, det(&rows), "{text} at {place:?}");
        }
    });
}

#[test]
fn other_subjects_are_proved() {
    let cofactor = |entry| about(Subject::Cofactor(Entry::parse(entry).unwrap()));
    for (text, claim, options) in [
        ("tridiag(i -> 2*i, 0, 1)", "hermite(n, x/2)", about(Subject::Charpoly)),
        ("band(0, at(1,j)=1, at(i,1)=1)", "x^(n - 2)*(x^2 - x - n + 1)", about(Subject::Charpoly)),
        (LAPLACIAN, "n", cofactor("n,n")),
        (FACTORIALS, "(-1)^(n - 1)*(n - 1)!", cofactor("1,n")),
    ] {
        assert!(decided(text, claim, &options).is_proved(), "{text} and {claim}");
    }
    let mut options = cofactor("ceil(n/2), ceil(n/2)");
    refusal(family("band(1)").decide("1", &options), Limit::Scope);
    options.up_to = Some(9);
    let verdict = decided(LAPLACIAN, "ceil(n/2)*(floor(n/2) + 1)", &options);
    assert_eq!(
        (verdict.is_proved(), verdict.to_string().as_str()),
        (false, "checked: it holds for n = 1..9")
    );
}

#[test]
fn a_stray_symbol_and_a_missing_member_are_named() {
    assert_eq!(family(LAPLACIAN).prove(DET, "N + 1", 1).unwrap().stray_symbols(), ["N"]);
    let error = family(LAPLACIAN).prove(DET, "D(n) = 2*D(n-1) - D(n-2)", 1).unwrap_err();
    assert!(error.to_string().contains("no member -1"), "{error}");
}
