//! Sequences, recurrences, generating functions and closed forms.

use bandex::families::FamilyFormula;
use bandex::{Family, Limit, Modulus, Quantity, Scalar};
use bandex_reference::strategies::{pick, vec, weighted};
use bandex_reference::{Dense, check, from_scalar};

use crate::{DET, PER, families, family, reference, refusal, scalar, value};

/// Each member by itself, from the index 1 on.
fn members(family: &Family, quantity: Quantity, count: u64) -> Vec<Scalar> {
    (1..=count).map(|index| value(&family.member(index).unwrap(), quantity).unwrap()).collect()
}

fn holds_at(formula: &FamilyFormula, values: &[Scalar], index: usize) -> bool {
    let earlier = formula.recurrence().iter().zip(values[..index - 1].iter().rev());
    earlier.fold(Scalar::ZERO, |sum, (c, value)| sum + c * value) == values[index - 1]
}

/// Compares all three forms with the values, and gives the formula.
fn checked_formula(text: &str, quantity: Quantity, beyond: u64) -> FamilyFormula {
    let family = family(text);
    let formula = family.formula(quantity).unwrap_or_else(|error| panic!("{text}: {error}"));
    let (from, order) = (formula.holds_from() as usize, formula.recurrence().len());
    let count = from as u64 + 2 * formula.order_bound() + beyond;
    let values = family.sequence(quantity, count).unwrap();
    assert_eq!(
        values[count as usize - 1],
        value(&family.member(count).unwrap(), quantity).unwrap()
    );
    assert_eq!(formula.initial_values(), &values[..from - 1], "{text}");
    assert!((from..=values.len()).all(|index| holds_at(&formula, &values, index)), "{text}");
    assert!(from == order + 1 || !holds_at(&formula, &values, from - 1), "{text} holds earlier");

    let closed = formula.closed_form();
    for index in [closed.holds_from(), count].into_iter().filter(|_| order <= 12) {
        assert_eq!(closed.evaluate(index).unwrap(), values[index as usize - 1], "{text}: {closed}");
    }

    // The series times the denominator must be the numerator, as far as the series is known.
    let (function, variable) = (scalar(&formula.generating_function()), formula.variable());
    let [above, below] = [function.numerator(), function.denominator()]
        .map(|p| p.coefficients_in(&variable).unwrap());
    let first = family.member(0).map_or(Scalar::ZERO, |member| value(&member, quantity).unwrap());
    let series = [&[first], values.as_slice()].concat();
    assert_eq!(below.len(), order + 1, "{text}: the recurrence is not the shortest");
    for power in 0..series.len() {
        let products: Vec<_> =
            below.iter().zip(series[..=power].iter().rev()).map(|(a, b)| a * b).collect();
        assert_eq!(Scalar::sum(&products), above.get(power).cloned().unwrap_or_default(), "{text}");
    }
    formula
}

#[test]
fn a_sequence_agrees_with_the_dense_reference() {
    check(80, (families(), pick(&[DET, PER])), |(text, quantity)| {
        let family = family(&text);
        for (index, value) in (1..).zip(family.sequence(quantity, 12).unwrap()) {
            let member = family.member(index).unwrap();
            if member.shape().0 <= if quantity == PER { 9 } else { 14 } {
                assert_eq!(value, reference(&member, quantity), "{text} at {index}");
            }
        }
    });
}

#[test]
fn a_sequence_takes_formulas_symbols_and_wandering_entries() {
    let texts = [
        "tridiag(i -> i, 1, i -> -1/i^2)",
        "tridiag(i -> i, x, i -> n - i)",
        "band(i -> i, 1, i -> 2^i, 1, 3, cyclic=true)",
        "tridiag(i -> i, i -> i^2, 1, k=3, at(n,n)=n, at(1,4)=2)",
        "tridiag(1, 2, 1, at(1,1)=n, at(1,n)=n^2)",
        "tridiag(1, 2, 1, at(2*n-5,1)=7, at(9-n,2)=5)",
        "tridiag(c, a, b, k=2, cyclic=true, flip=true)",
        "tridiag(1, 3, 2, k=100)",
        "band(1, 2, 3, 4, 5, 6, 7, 1, 2, 3, 4, 5, 6, 7, 9)",
    ];
    for (text, quantity) in texts.into_iter().flat_map(|text| [(text, DET), (text, PER)]) {
        let family = family(text);
        assert_eq!(family.sequence(quantity, 9).unwrap(), members(&family, quantity, 9), "{text}");
        let residues = family.with_modulus(Modulus::new(101).unwrap());
        assert_eq!(
            residues.sequence(quantity, 9).unwrap(),
            members(&residues, quantity, 9),
            "{text}"
        );
    }
    assert_eq!(family("tridiag(1, 2, 1)").sequence(DET, 0).unwrap(), []);
}

#[test]
fn a_sequence_that_cannot_be_given_says_why() {
    let error = family("tridiag(1, i -> 1/(i - 3), 1)").sequence(DET, 5).unwrap_err();
    assert!(error.to_string().contains("the main diagonal, at i = 3"), "{error}");
    refusal(family("tridiag(1, 2, 1)").sequence(DET, u64::MAX), Limit::ResultBytes);
    refusal(family("tridiag(1, 10^100, 1)").sequence(DET, 1_000_000), Limit::ResultBytes);
}

#[test]
fn a_formula_holds_well_past_the_terms_that_fixed_it() {
    check(40, (families(), pick(&[DET, PER])), |(text, quantity)| {
        checked_formula(&text, quantity, 20);
    });
}

#[test]
fn a_recurrence_has_the_rank_of_the_hankel_matrix_as_its_order() {
    for text in ["band(1, 1, 3, 1, 1)", "tridiag(1, 3, 1, k=2)", "band(1, 2, 0, 1, 3, 1, lower=2)"]
    {
        let values = members(&family(text), DET, 50);
        let hankel = Dense::from_fn(12, 12, |i, j| from_scalar(&values[5 + i + j]));
        assert_eq!(checked_formula(text, DET, 10).recurrence().len(), hankel.rank(), "{text}");
    }
}

#[test]
fn known_recurrences() {
    let cases: [(&str, Quantity, &[&str], u64); 8] = [
        // OEIS A360263 and A002524.
        ("band(1, 1, 3, 1, 1)", DET, &["2", "2", "-2", "-2", "1"], 6),
        ("band(1, 1, 1, 1, 1)", PER, &["2", "0", "2", "0", "-1"], 6),
        ("tridiag(c, a, b)", DET, &["a", "-b*c"], 3),
        ("tridiag(c, cycle(a, d), b)", DET, &["0", "a*d - 2*b*c", "0", "-b^2*c^2"], 5),
        ("tridiag(1, i -> 2 + 0*i, 1)", DET, &["2", "-1"], 3),
        ("tridiag(1, 2, 1, at(20,20)=3)", DET, &["2", "-1"], 21),
        ("tridiag(0, 2, 1, at(5,5)=0)", DET, &[], 5),
        ("tridiag(-1, 2, -1, cyclic=true)", DET, &[], 1),
    ];
    for (text, quantity, recurrence, from) in cases {
        let formula = checked_formula(text, quantity, 6);
        let expected: Vec<Scalar> = recurrence.iter().map(|c| scalar(c)).collect();
        assert_eq!(
            (formula.recurrence(), formula.holds_from()),
            (expected.as_slice(), from),
            "{text}"
        );
    }
}

#[test]
fn formulas_with_symbols_and_roots() {
    for text in [
        "tridiag(1, 2*x, 1, cyclic=true)",
        "tridiag(a, a + b, b, flip=true)",
        "tridiag(1, 1/x, r, at(1,1)=z)",
        "tridiag(1, x, 1, k=2)",
        "tridiag(I, sqrt(2), 3)",
        "band(1, 0, sqrt(2), I, 1)",
        "band(1, 2*x, x^2 + 2, 2*x, 1)",
        "band(1, 1, x, 1, lower=2)",
        "tridiag(1, 2, 1, at(1,1)=n^2, at(n,n)=(-1)^n)",
    ] {
        checked_formula(text, DET, 2);
    }
}

#[test]
fn the_text_of_a_closed_form_reads_back_as_a_true_claim() {
    for (text, quantity) in [
        ("band(1, -4, 6, -4, 1)", DET),
        ("tridiag(1, 1, 1)", PER),
        ("tridiag(1, 1, 1, flip=true)", PER),
        ("tridiag(1, 1, 1)", DET),
        ("tridiag(1/2, 3, -2/3, cyclic=true)", DET),
        ("tridiag(-1, 3, -1, at(12,12)=0)", DET),
        ("band(1, 6, 11, 6, 1)", DET),
        ("tridiag(a, a + b, b, cyclic=true)", DET),
        ("tridiag(1, 2, 1, k=2, n=2*m+1)", PER),
    ] {
        let closed = family(text).formula(quantity).unwrap().closed_form().clone();
        let verdict = family(text).prove(quantity, &closed.to_string(), closed.holds_from());
        assert!(verdict.unwrap().is_proved(), "{text}: {closed}");
    }
}

#[test]
fn closed_forms_are_written_by_the_degree_of_each_factor() {
    let closed = |text, quantity| family(text).formula(quantity).unwrap().closed_form().to_string();
    assert_eq!(closed("tridiag(1, 3, 2)", DET), "2*2^n - 1");
    assert_eq!(
        closed("tridiag(-1, 2*x, -1, cyclic=true)", DET),
        "-2 + (x + sqrt(x^2 - 1))^n + (x - sqrt(x^2 - 1))^n"
    );
    // The tribonacci numbers have the generating function 1/(1 - x - x^2 - x^3).
    assert_eq!(
        closed("band(1, 1, 1, 1, lower=1)", PER),
        "RootSum(r^3 - r^2 - r - 1, Lambda(r, (2*r^2 + r + 5)*r^n/22), r)"
    );
}

#[test]
fn polynomials_are_factored() {
    let formula = checked_formula("band(1, -4, 6, -4, 1)", DET, 2);
    assert_eq!(formula.closed_form().to_string(), "(n + 1)*(n + 2)^2*(n + 3)/12");
    assert_eq!(formula.generating_function(), "(1 + x)/(1 - x)^5");
    let series = |text| checked_formula(text, DET, 2).generating_function();
    assert_eq!(series("band(1, 1, 1, 1, 1)"), "(1 + x)/(1 - x^5)");
    assert_eq!(series("tridiag(2, 1, 0, at(1,1)=5)"), "(1 + 4*x)/(1 - x)");
}

/// Proves each line that names a sequence or lists cases, and counts them.
fn proved_lines(text: &str, quantity: Quantity) -> usize {
    let lines = family(text).formula(quantity).unwrap().to_string();
    let claims = lines.lines().filter_map(|line| {
        line.strip_prefix("named form: ").or_else(|| line.strip_prefix("cases: "))
    });
    let prove = |claim: &&str| {
        let verdict = family(text).prove(quantity, claim, 1);
        assert!(verdict.as_ref().is_ok_and(|it| it.is_proved()), "{text}: {claim}: {verdict:?}");
    };
    claims.inspect(prove).count()
}

#[test]
fn a_sequence_is_named_where_one_fits() {
    for (text, named) in [
        ("tridiag(1, 3, 1)", Some("fibonacci(2*n + 2)")),
        ("tridiag(1, 2*x, 1)", Some("chebyshev_u(n, x)")),
        ("tridiag(1, 2*x, 1, at(1,1)=x)", Some("chebyshev_t(n, x)")),
        ("tridiag(-1, 2, 1)", Some("pell(n + 1)")),
        ("tridiag(-1, x, 1)", Some("fibonacci(n + 1, x)")),
        ("tridiag(-1, 3, -1, cyclic=true)", Some("lucas(2*n) - 2")),
        ("tridiag(1, 2*x, 1, at(1,1)=2*x+y)", Some("chebyshev_u(n, x) + y*chebyshev_u(n - 1, x)")),
        ("tridiag(1, 3, 2)", None),
        ("tridiag(c, a, b)", None),
    ] {
        assert_eq!(family(text).formula(DET).unwrap().named_form(), named, "{text}");
        assert_eq!(proved_lines(text, DET), usize::from(named.is_some()), "{text}");
    }
}

#[test]
fn values_that_repeat_are_listed() {
    let formula = family("band(1, 1, 1, 1, 1)").formula(DET).unwrap();
    assert_eq!(formula.cases().unwrap(), [1, 1, 0, 0, 0].map(Scalar::from));
    assert!(formula.to_latex().contains(r"1 & n \equiv 0, 1 \pmod{5}"));
    assert_eq!(proved_lines("tridiag(1, 1, 1, at(4,4)=y)", DET), 1);
    assert_eq!(family("tridiag(1, 2, 1)").formula(DET).unwrap().cases(), None);
}

#[test]
fn named_forms_and_cases_are_true_claims() {
    let entry = || pick(&["1", "-1", "2", "3", "-4", "1/2", "0", "y"]);
    let sides = pick(&[["1", "1"], ["-1", "1"], ["2", "2"], ["-2", "2"], ["t", "t"]]);
    let (option, mut proved) = (pick(&["", ", cyclic=true", ", n=2*m+1"]), 0);
    let cases = (entry(), entry(), sides, option, pick(&[DET, PER]));
    let count = check(80, cases, |(a, b, [c, d], option, quantity)| {
        let text = format!("tridiag({c}, {a}, {d}, at(1,1)={b}{option})");
        proved += proved_lines(&text, quantity);
    });
    assert!(proved > count / 2, "{proved}");
}

#[test]
fn a_long_recurrence_in_symbols_is_interpolated() {
    // Sweet (1969): a symmetric pentadiagonal determinant has a recurrence of order 5.
    let formula = checked_formula("band(c, b, a, b, c)", DET, 1);
    let expected = ["a - c", "a*c - b^2", "c*(b^2 - a*c)", "c^3*(c - a)", "c^5"];
    assert_eq!(formula.recurrence(), expected.map(scalar));
    // These coefficients are fractions, and too long for one prime.
    checked_formula("band(1, y/3, 10^12, 2, 1)", DET, 1);
}

#[test]
fn a_formula_is_written_as_text_and_latex() {
    let formula = family("tridiag(-1, 2, -1)").formula(DET).unwrap();
    let text = "recurrence: D(n) = 2*D(n - 1) - D(n - 2) for n >= 3\n\
                initial values: D(1) = 2, D(2) = 3\n\
                generating function: 1/(1 - x)^2\n\
                closed form: D(n) = n + 1 for n >= 1";
    assert_eq!(formula.to_string(), text);
    assert!(formula.to_latex().contains(r"D(n) x^{n} &= \frac{1}{\left(1 - x\right)^{2}}"));
    assert_eq!(family("tridiag(1, x, 1)").formula(DET).unwrap().variable(), "z");
}

#[test]
fn modulo_a_prime_the_recurrence_is_that_of_the_residues() {
    let formula =
        family("tridiag(1, 3, 5)").with_modulus(Modulus::new(5).unwrap()).formula(DET).unwrap();
    assert_eq!(formula.recurrence(), [3.into()]);
    assert_eq!(formula.closed_form().evaluate(2).unwrap(), 4.into());
}

#[test]
fn a_family_without_a_usable_bound_is_refused() {
    for (text, reason) in [
        ("tridiag(i -> i, 1, 1)", "the subdiagonal is not known to be constant or periodic"),
        ("tridiag(1, n, 1)", "the main diagonal"),
        ("tridiag(1, i -> floor(i/1000), 1)", "the main diagonal"),
        ("tridiag(1, 2, 1, at(1,1)=1/n)", "a replaced entry"),
        ("tridiag(1, 2, 1, k=1000)", "past the limit"),
        ("tridiag(1, 2, 1, at(10^9,10^9)=3)", "from its corner"),
    ] {
        let message = refusal(family(text).formula(DET), Limit::Scope);
        assert!(message.contains(reason), "{text}: {message}");
    }
}

/// Bands with over 300 minors, whose top diagonal may have a zero or a fraction put in it.
#[test]
fn wide_sequences_match_the_reference() {
    let widths = pick(&[(6, 6), (5, 6), (6, 5), (4, 7), (30, 2), (9, 3)]);
    let diagonals = vec(pick(&["0", "1", "-1", "3", "cycle(0, 2)"]), 32);
    let top = pick(&["1", "-1", "2", "cycle(-3, 1)"]);
    let replaced = vec((0..6usize, pick(&["0", "5", "-2", "1/2"])), 0..3);
    check(24, (widths, diagonals, top, weighted(0.25), replaced), |case| {
        let ((lower, upper), diagonals, top, flip, replaced) = case;
        let at_top = [format!("2,{}", upper + 2), format!("n-{upper},n")];
        let places = ["1,1", "n,n-1", "3,2", &at_top[0], &at_top[1], "1,n"];
        let mut text =
            format!("{}, {top}, lower={lower}, flip={flip}", diagonals[..lower + upper].join(", "));
        text.extend(
            replaced.iter().map(|(place, value)| format!(", at({})={value}", places[*place])),
        );
        let band = family(&format!("band({text})"));
        let values = band.sequence(DET, 19).unwrap();
        for order in [5, 8, 13, 18, 19] {
            let expected = reference(&band.member(order).unwrap(), DET);
            assert_eq!(values[order as usize - 1], expected, "{text} at {order}");
        }
    });
}
