//! Claims that are true, false and undecidable.

use bandex::families::{ProofOptions, Subject};
use bandex::{Error, Limit, Modulus, Quantity};
use bandex_reference::strategies::pick;
use bandex_reference::{Random, check};

use crate::{DET, PER, families, family, refusal, scalar, value};

const LAPLACIAN: &str = "tridiag(-1, 2, -1)";

const TRUE_CLAIMS: [(&str, Quantity, &str, u64); 22] = [
    (LAPLACIAN, DET, "n + 1", 0),
    (LAPLACIAN, DET, "floor((n + 1)/2) + floor(n/2) + 1", 1),
    (LAPLACIAN, DET, "7*floor((n + 1)/7) + mod(n + 1, 7)", 1),
    (LAPLACIAN, DET, "n + 1", 1_000_000_000_000),
    ("tridiag(1, 2*x, 1)", DET, "chebyshev_u(n, x)", 1),
    ("tridiag(1, 2*x, 1, at(1,1)=x)", DET, "chebyshev_t(n, x)", 1),
    ("tridiag(1, 1, 1, k=3, n=3*m)", PER, "fibonacci(m + 1)^3", 1),
    ("tridiag(1, 1, 1, cyclic=true)", PER, "lucas(n) + 2", 3),
    ("tridiag(1, 3, 1)", DET, "fibonacci(2*n + 2)", 1),
    ("tridiag(1, 1, 1)", PER, "(-1)^n*fibonacci(-n - 1)", 1),
    (
        "tridiag(1, 1, 1)",
        PER,
        "((1 + sqrt(5))^(n + 1) - (1 - sqrt(5))^(n + 1))/(2^(n + 1)*sqrt(5))",
        1,
    ),
    ("tridiag(1, 1, 2)", PER, "floor((2^(n + 1) + 1)/3)", 1),
    ("tridiag(a, a + b, b)", DET, "(a^(n + 1) - b^(n + 1))/(a - b)", 1),
    ("tridiag(0, 8, 1, at(1,1)=16)", DET, "2^(3*n + 1)", 1),
    ("tridiag(-1/2, 1, -1/2)", DET, "(n + 1)/2^n", 1),
    ("tridiag(-1, 2, -1, flip=true)", DET, "(-1)^(n*(n - 1)/2)*(n + 1)", 1),
    ("tridiag(1, 0, 1)", DET, "(-1)^floor(n/2)*(1 - mod(n, 2))", 1),
    (
        "tridiag(-1, 2, -1, k=3)",
        DET,
        "(floor(n/3) + 2)^mod(n, 3)*(floor(n/3) + 1)^(3 - mod(n, 3))",
        1,
    ),
    ("tridiag(0, i -> 2 + (-1)^i, 0)", DET, "3^floor(n/2)", 1),
    ("tridiag(-1, 2, -1, at(1,n)=-1, at(n,1)=-1)", DET, "0", 3),
    ("tridiag(-1, 2, -1, at(1,1)=n)", DET, "n^2 - n + 1", 1),
    ("band(1, -4, 6, -4, 1)", DET, "(n + 1)*(n + 2)^2*(n + 3)/12", 1),
];

fn first_failure(text: &str, quantity: Quantity, claim: &str, from: u64) -> Option<u64> {
    let verdict = family(text).prove(quantity, claim, from);
    let verdict = verdict.unwrap_or_else(|error| panic!("{text} and {claim}: {error}"));
    assert_eq!(verdict.is_proved(), verdict.counterexample().is_none());
    verdict.counterexample().map(|found| found.index)
}

#[test]
fn true_claims_are_proved() {
    for (text, quantity, claim, from) in TRUE_CLAIMS {
        assert_eq!(first_failure(text, quantity, claim, from), None, "{text} and {claim}");
    }
}

#[test]
fn a_claim_altered_at_one_index_fails_there() {
    let mut random = Random::new(3);
    for (text, quantity, claim, from) in TRUE_CLAIMS {
        let (index, place) = (family(text).index().to_owned(), from + random.size(1..=25) as u64);
        let roots: Vec<String> = (from..place).map(|root| format!("({index} - {root})")).collect();
        let period = place - from + 1;
        for alteration in
            [roots.join("*"), format!("floor(mod({index} - {from}, {period})/{})", period - 1)]
        {
            let altered = format!("{claim} + {alteration}");
            assert_eq!(first_failure(text, quantity, &altered, from), Some(place), "{altered}");
        }
    }
}

#[test]
fn a_claim_altered_in_one_digit_is_never_proved() {
    let (mut refuted, mut refused) = (0, Vec::new());
    for (text, quantity, claim, from) in TRUE_CLAIMS {
        for (at, digit) in claim.char_indices().filter_map(|(at, c)| Some((at, c.to_digit(10)?))) {
            let altered = format!("{}{}{}", &claim[..at], digit + 1, &claim[at + 1..]);
            match family(text).prove(quantity, &altered, from) {
                Ok(verdict) => {
                    assert!(
                        !verdict.is_proved() && verdict.counterexample().is_some(),
                        "{altered}"
                    );
                    refuted += 1;
                }
                Err(error) => refused.push(format!("{altered}: {error}")),
            }
        }
    }
    // Only one alteration gives a claim with no meaning: a third of an integer as an exponent.
    let is_meaningless = |reason: &String| reason.contains("an exponent must be an integer");
    assert!(refused.len() == 1 && is_meaningless(&refused[0]), "{refused:#?}");
    assert!(refuted > 60, "{refuted}");
}

/// Such a claim agrees on as many terms as its own order, which is the hardest case for a bound.
#[test]
fn a_polynomial_through_the_first_values_is_refuted_unless_it_goes_on() {
    check(25, (families(), pick(&[DET, PER]), 1..=12usize), |(text, quantity, count)| {
        let family = family(&text);
        let values = family.sequence(quantity, 60).unwrap();
        let (mut differences, mut claim) = (values.clone(), String::new());
        for j in 1..=count {
            claim += &format!("({}) + ({} - {j})/{j}*(", differences[0], family.index());
            differences = differences.windows(2).map(|two| &two[1] - &two[0]).collect();
        }
        let claim = format!("{claim}0{}", ")".repeat(count));
        let expected =
            differences.iter().position(|d| !d.is_zero()).map(|at| (at + count + 1) as u64);
        assert_eq!(first_failure(&text, quantity, &claim, 1), expected, "{text}");
    });
}

#[test]
fn late_changes_in_the_family_or_the_claim_are_found() {
    for (text, claim, first) in [
        ("tridiag(-1, 2, -1, at(500,500)=3)", "n + 1", 500),
        ("tridiag(-1, 2, -1, at(1,90)=1)", "n + 1", 90),
        ("tridiag(-1, 2, -1, at(n-70,n-70)=1)", "n + 1", 71),
        ("tridiag(-1, 2, -1, at(n,60)=5)", "n + 1", 60),
        ("tridiag(-1, 2, -1, at(2*n-300,1)=5)", "n + 1", 151),
        ("tridiag(-1, 2, -1, k=40)", "2^n", 41),
        ("tridiag(-1, i -> 2 + floor(i/300), -1)", "n + 1", 300),
        ("tridiag(0, i -> (1 + floor(mod(i, 32)/31))^floor(i/32), 0)", "1", 63),
        (LAPLACIAN, "n + 1 + floor(n/5000)", 5000),
        (LAPLACIAN, "n + 1 + floor(n^2/1000)", 32),
        (LAPLACIAN, "n + 1 + floor(2^n/2^80)", 80),
        (LAPLACIAN, "n + 1 + floor(3^n/2^n/10^6)", 35),
        (LAPLACIAN, "mod(n + 1, 3001)", 3000),
        (LAPLACIAN, "n + 1 + 0^(50 - n)", 50),
        ("tridiag(1, 1, 1, cyclic=true, k=6)", "3^n", 4),
    ] {
        assert_eq!(first_failure(text, DET, claim, 1), Some(first), "{text} and {claim}");
    }
}

#[test]
fn a_counterexample_has_both_values() {
    let cyclic = family("tridiag(1, 1, 1, cyclic=true, at(1,2)=x)");
    let verdict = cyclic.prove(PER, "3", 1).unwrap();
    let found = verdict.counterexample().unwrap();
    assert_eq!(found.actual, value(&cyclic.member(2).unwrap(), PER).unwrap());
    assert_eq!(verdict.to_string(), "false at n = 2\npermanent: 2*x + 1\nclaim: 3");
    assert!(verdict.to_latex().contains("false at $n = 2$"));
}

#[test]
fn a_proof_states_its_bound_and_its_terms() {
    let text = "proved for all n >= 1\n\
                order bound: 4 (2 for the determinant, 2 for the claim), for n >= 1\n\
                terms checked: n = 1..4";
    assert_eq!(family(LAPLACIAN).prove(DET, "n + 1", 1).unwrap().to_string(), text);
}

#[test]
fn a_periodic_exponent_is_bounded_class_by_class() {
    let claim = "fibonacci(floor(n/6) + 2)^mod(n, 6)*fibonacci(floor(n/6) + 1)^(6 - mod(n, 6))";
    let verdict = family("tridiag(1, 1, 1, k=6)").prove(PER, claim, 1).unwrap();
    assert_eq!(verdict.proof().unwrap().claim_bound, (3 + 1) * (3 + 1));
}

#[test]
fn what_cannot_be_decided_is_refused_with_the_reason() {
    for (text, claim, reason) in [
        ("tridiag(0, n, 0, cyclic=true)", "n^n", "depend on n"),
        (LAPLACIAN, "(n + 1)*fibonacci(n)/fibonacci(n)", "zeros that cannot be bounded"),
        (LAPLACIAN, "n + 1 + floor(n/10^9)", "residue classes"),
        (LAPLACIAN, "n + 1 + floor(1/2^n)", "not rational in the index"),
        (LAPLACIAN, "n + 1 + 0^(10^6 - n)", "vanishes"),
        (LAPLACIAN, "sqrt((n + 1)^2)", "grows"),
        ("tridiag(-1, 2, -1, at(10^9,10^9)=3)", "n + 1", "past the limit"),
    ] {
        let message = refusal(family(text).prove(DET, claim, 1), Limit::Scope);
        assert!(message.contains(reason) && message.contains("it holds for n = 1.."), "{message}");
    }
}

#[test]
fn a_claim_that_is_undefined_is_bad_input() {
    let error = family(LAPLACIAN).prove(DET, "(n + 1)*(n - 9)/(n - 9)", 1).unwrap_err();
    assert!(matches!(error, Error::Input(_)) && error.to_string().contains("at n = 9"), "{error}");
}

#[test]
fn a_divisor_that_vanishes_at_a_root_is_seen_though_it_cancels() {
    let (mut options, powers) = (ProofOptions::default(), family("tridiag(0, x, 0)"));
    for (divisor, index) in
        [("sqrt(x)^n - x", 2), ("(sqrt(x)*sqrt(y))^2 - x*y + n - 3", 3), ("sqrt(x)^2 - x", 1)]
    {
        for one in [
            "(@)/(@)",
            "((@)/(@))",
            "(@)*(@)^(-1)",
            "(1 + 0/(@))",
            "sum((@)/(@), k=n..n)",
            "(1 + mod(0, @))",
            "(1 + mod(@, @))",
            "(1 + 0*pochhammer(@ + 1, -1))",
            "if((@)/(@) == 1, 1, 0)",
            "if(n > 0 and (n < 0 or (@)/(@) == 1), 1, 0)",
            "a[(@)/(@)]/a[1]",
            "1^((@)/(@))",
            "sum(1, k=1..(@)/(@))",
            "gcd(1, floor(abs(max(0, binomial(1, (@)/(@))))))",
        ] {
            // At n = 1 the first divisor is sqrt(x) - x, which is no argument for mod.
            options.from = if one.contains("mod") { index } else { 1 };
            let one = one.replace('@', divisor);
            for (subject, claim) in [
                (Subject::Determinant, format!("x^n*{one}")),
                (Subject::Inverse, format!("if(i == j, 1/x, 0)*{one}")),
            ] {
                for up_to in [None, Some(4)] {
                    (options.subject, options.up_to) = (subject.clone(), up_to);
                    let error = powers.decide(&claim, &options).expect_err(&claim).to_string();
                    let expected = format!("division by zero in the claim, at n = {index}");
                    assert!(error.contains(&expected), "{claim}: {error}");
                }
            }
        }
    }
    (options.subject, options.from) = (Subject::Determinant, 1);
    for one in
        ["if(n == 2, 1, (f)/(f))", "(sqrt(x)/sqrt(x))", "(n + sqrt(y) + f)/(n + sqrt(y) + f)"]
    {
        let claim = format!("x^n*{}", one.replace("f)", "sqrt(x)^n - x)"));
        assert_eq!(powers.decide(&claim, &options).unwrap().checked_to(), Some(4), "{claim}");
    }
}

#[test]
fn a_divisor_is_seen_after_substitutions_and_in_a_sum_over_roots() {
    let mut options = ProofOptions::default();
    for (values, claim) in [
        (&[("y", 0)][..], "x^n*(1 + y/(sqrt(x)^2 - x))"),
        (&[("x", 4), ("y", 2)], "x^n*((sqrt(x) - 2)/(sqrt(x) - y))"),
        (&[("x", 0), ("y", 0)], "y/sqrt(x)"),
        (&[], "x^n*RootSum(r, Lambda(r, 1 + 0/r), r)"),
        (&[], "x^n*RootSum(r^2 - r, Lambda(r, r/r))/2"),
    ] {
        let values: Vec<_> = values.iter().map(|&(name, x)| (name, x.into())).collect();
        let powers = family("tridiag(0, x, y)").substitute(&values).unwrap();
        for up_to in [None, Some(4)] {
            options.up_to = up_to;
            let error = powers.decide(claim, &options).expect_err(claim).to_string();
            assert!(error.contains("division by zero"), "{claim}: {error}");
        }
    }
    let late = "x^n*if(n == 5000, 1 + mod(0, sqrt(x)^2 - x), 1)";
    refusal(family("band(x)").prove(DET, late, 1), Limit::Scope);
}

#[test]
fn constant_parts_with_roots_are_proved() {
    let binet = "A^n/(1 - B/A) + B^n/(1 - (B/A)^(-1))"
        .replace('A', "((x + sqrt(x^2 - 4))/2)")
        .replace('B', "((x - sqrt(x^2 - 4))/2)");
    assert!(family("tridiag(1, x, 1)").prove(DET, &binet, 1).unwrap().is_proved());
    for one in [
        "sum(sqrt(x)^(2*k), k=0..1)/(1 + x)",
        "(sqrt(x)*sqrt(y)/(sqrt(x)*sqrt(y)))",
        "(sqrt(x) + sqrt(y))/(sqrt(x) + sqrt(y))",
        "if(sqrt(x)^2 - x == 0, 1, 2)",
        "a[sqrt(x)^2/x]/a[1]",
        "RootSum(r^2 - 2, Lambda(r, r/r))/2",
    ] {
        let claim = format!("x^n*{one}");
        assert!(family("band(x)").prove(DET, &claim, 1).expect(one).is_proved(), "{one}");
    }
}

#[test]
fn refusals_name_their_cause() {
    let laplacian = family(LAPLACIAN);
    for claim in ["D(n) > 0", "D(n) <= n + 1 for n >= 2"] {
        let error = laplacian.prove(DET, claim, 1).unwrap_err().to_string();
        assert!(error.contains("inequalities are not proved"), "{error}");
    }
    assert!(laplacian.prove(DET, "n + 1 # as n > 0", 1).is_ok());
    let error = laplacian.sequence_of(&Subject::Inverse, 3).unwrap_err().to_string();
    assert!(error.contains("the entry is missing"), "{error}");
}

#[test]
fn the_notation_of_papers_is_refused_with_what_to_write() {
    let help = |claim: &str| match family(LAPLACIAN).prove(DET, claim, 1) {
        Err(Error::Input(input)) => input.help.unwrap(),
        other => panic!("{other:?}"),
    };
    assert!(help("3n + 1").ends_with("as in 3*n"));
    for (diagonal, claim) in [("2*i - 1", "prod(2*k - 1, k=1..n)"), ("2*i", "2^n*n!")] {
        assert!(help("n!!").contains(claim));
        assert!(
            family(&format!("band(i -> {diagonal})")).prove(DET, claim, 1).unwrap().is_proved()
        );
    }
    let general = "prod(2*k - mod(n, 2), k=1..ceil(n/2))";
    assert!(help("n!!").contains(general));
    let values = ["6", "7"].map(|n| scalar(&general.replace('n', n)));
    assert_eq!(values, [48.into(), 105.into()]);
}

#[test]
fn claims_take_the_modulus_and_the_substitutions() {
    let residues = |prime: u32| family(LAPLACIAN).with_modulus(Modulus::new(prime).unwrap());
    assert!(residues(5).prove(DET, "n^5 + 1", 1).unwrap().is_proved());
    assert!(!residues(7).prove(DET, "n^5 + 1", 1).unwrap().is_proved());
    assert!(!residues(5).prove(DET, "n + 1 + 5^(30 - n)", 1).unwrap().is_proved());
    let chebyshev = family("tridiag(1, 2*x, 1)").substitute(&[("x", scalar("y + 1"))]).unwrap();
    assert!(chebyshev.prove(DET, "chebyshev_u(n, x)", 1).unwrap().is_proved());
    assert!(chebyshev.substitute(&[("y", scalar("n"))]).is_err());
}

#[test]
fn the_search_for_a_counterexample_ends_at_the_last_index() {
    let error = family(LAPLACIAN).prove(DET, "n + 1", u64::MAX - 1).unwrap_err().to_string();
    assert!(error.ends_with(&format!("n = {}..{}", u64::MAX - 1, u64::MAX)), "{error}");
}
