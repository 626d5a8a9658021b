//! Formulas for inverses against the dense reference, and proofs of random true and altered claims.

use bandex::families::{Entry, ProofOptions, Subject, Verdict};
use bandex::io::ReadOptions;
use bandex::{Error, Family, Limit, Result};
use bandex_reference::strategies::{Strategy, incidental, pick, vec, weighted};
use bandex_reference::{Dense, Random, check};

use crate::{family, refusal};

fn decide(
    family: &Family,
    subject: &Subject,
    claim: &str,
    range: (u64, Option<u64>),
) -> Result<Verdict> {
    let mut options = ProofOptions::default();
    options.subject = subject.clone();
    (options.from, options.up_to) = range;
    family.decide(claim, &options)
}

/// The arguments of a tridiagonal family with these entries on and beside the diagonal.
fn tridiagonals(
    [main, beside]: [&[&'static str]; 2],
    longest: usize,
) -> impl Strategy<Value = String> + use<> {
    let line = |values| (weighted(0.5), vec(pick(values), longest));
    let places = pick(&["1,1", "n,n", "1,2", "2,1", "n,n-1", "n-1,n"]);
    let options = pick(&["", "", "", "", "", ", cyclic=true", ", k=2"]);
    let lines = [line(beside), line(main), line(beside)];
    (options, 1..=longest, lines, vec((places, pick(main), pick(beside)), 0..3)).prop_map(
        |(options, period, lines, replaced)| {
            let is_plain = options.is_empty();
            let cycles = lines.map(|(cycles, values)| {
                format!(
                    "cycle({})",
                    values[..if cycles && is_plain { period } else { 1 }].join(", ")
                )
            });
            let ends = replaced.into_iter().filter(|_| is_plain).map(|(place, main, beside)| {
                format!(
                    ", at({place})={}",
                    if ["1,1", "n,n"].contains(&place) { main } else { beside }
                )
            });
            cycles.join(", ") + &ends.collect::<String>() + options
        },
    )
}

/// The text with a number for each name.
fn with_values(text: &str, values: &[(&str, u64)]) -> String {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let pieces = text.split_inclusive(|c| !is_name(c)).map(|piece| {
        let name = piece.trim_end_matches(|c| !is_name(c));
        let value = values.iter().find(|value| value.0 == name);
        value.map_or(piece.into(), |value| format!("{}{}", value.1, &piece[name.len()..]))
    });
    pieces.collect()
}

#[test]
fn formulas_give_the_inverses_of_the_dense_reference() {
    let bands = tridiagonals([&["0", "1", "1", "-1", "2", "-2", "3", "1/2"]; 2], 3);
    let (indexing, mut answered) = (pick(&["", "", "", ", n=2*m", ", n=2*m-1"]), 0);
    let cases = check(70, (bands, indexing, incidental()), |(band, indexing, mut random)| {
        let family = family(&format!("tridiag({band}{indexing})"));
        let Ok(formula) = family.inverse_formula(None) else { return };
        answered += 1;
        for index in formula.holds_from()..=if indexing.is_empty() { 9 } else { 5 } {
            let member = Dense::from_scalars(&family.member(index).unwrap().to_rows().unwrap());
            let Some(inverse) = member.inverse().map(|it| it.to_scalars()) else { continue };
            for _ in 0..6 {
                let [i, j] = [(); 2].map(|()| random.size(1..=inverse.len()));
                let at = [("i", i as u64), ("j", j as u64), (family.index(), index)];
                let value = ReadOptions::new().scalar(&with_values(formula.closed_form(), &at));
                assert_eq!(value.ok().as_ref(), Some(&inverse[i - 1][j - 1]), "{at:?}: {formula}");
            }
        }
    });
    assert!(3 * answered > 2 * cases, "{answered} of {cases}");
}

#[test]
fn prove_reads_the_printed_line_and_proves_it() {
    for (band, entry, expected) in [
        ("tridiag(-1, 2, -1)", None, "if(i <= j, i*(n - j + 1), j*(n - i + 1))/(n + 1)"),
        ("tridiag(-1, 3, -1)", Some("1,n"), "1/fibonacci(2*n + 2)"),
        ("tridiag(c, a, b)", Some("n,1"), "(-c)^(n - 1)/D(n)"),
        ("tridiag(c, 1, 2)", None, "D(i - 1)*D(n - j)"),
        ("tridiag(c, 1, 1, at(1,1)=2)", None, "sqrt(c)^(i - 1)*chebyshev_u(i - 1, 1/(2*sqrt(c)))"),
        ("tridiag(1, 2*x, 1)", None, "/chebyshev_u(n, x)"),
        ("tridiag(1, 0, 1, n=2*m)", None, "mod(i - 1, 2)"),
        ("tridiag(-1, 2, -1, n=2*m-1)", Some("2,n"), "X(2, 2*m - 1) = 1/m for m >= 2"),
        ("tridiag(-p, 1+p^2, -p, at(1,1)=1, at(n,n)=1)", None, "p^(j - i)"),
        ("band(1, 1, 5, 1, 1)", Some("1,1"), "RootSum"),
        ("band(1, -4, 6, -4, 1)", Some("1,n"), "X(1, n)"),
        ("tridiag(i -> i, i -> 2*i - 1, i -> i)", Some("1,n"), "prod("),
        ("tridiag(1, i -> i + 1, 1)", Some("1,n"), "/D(n)"),
        ("tridiag(i -> i, i -> 3*i, cycle(1, 2))", None, "sum("),
        ("tridiag(i -> c[i], i -> a[i], i -> b[i])", None, "prod(-b[l], l=i..k - 1)"),
    ] {
        let (family, entry) = (family(band), entry.map(|text| Entry::parse(text).unwrap()));
        let text = family.inverse_formula(entry.as_ref()).expect(band).to_string();
        let line = text.lines().next().and_then(|line| line.strip_prefix("inverse: ")).unwrap();
        assert!(line.contains(expected), "{band}: {line}");
        let subject = entry.map_or(Subject::Inverse, Subject::InverseEntry);
        let verdict = decide(&family, &subject, line, (1, None));
        assert!(verdict.as_ref().is_ok_and(Verdict::is_proved), "{band}: {line}: {verdict:?}");
    }
}

#[test]
fn families_without_a_formula_are_told_why() {
    for (band, reason) in [
        ("band(1, 1, 5, 1, 1)", "not tridiagonal"),
        ("tridiag(1, 4, 1, at(3,3)=1)", "replaced entry"),
        ("tridiag(1, n, 1)", "depends on n"),
        ("tridiag(1, i -> i - 1, 1)", "D(1) is 0"),
        ("band(1, -1, i -> i - 3)", "D(5) is 0"),
    ] {
        let message = refusal(family(band).inverse_formula(None), Limit::Scope);
        assert!(message.contains(reason), "{band}: {message}");
    }
    for band in [
        "tridiag(-1, 2, -1, at(1,1)=1, at(n,n)=1)",
        "tridiag(-1, 2, -1, cyclic=true)",
        "tridiag(-1, 3, -2, cyclic=true)",
        "tridiag(1, 0, 1, n=2*m+1)",
        "tridiag(0, cycle(1, 1, 0), 1)",
        "tridiag(1, 0, 0, k=3)",
    ] {
        assert!(matches!(family(band).inverse_formula(None), Err(Error::Input(_))), "{band}");
    }
    for band in ["band(0, 0, 0, 1, 1)", "tridiag(0, i -> i - 1, 1)"] {
        let error = family(band).inverse_formula(Some(&Entry::new(0, 0))).unwrap_err();
        assert!(error.to_string().contains("members are singular"), "{band}: {error}");
    }
}

#[test]
fn a_formula_that_is_seen_to_divide_by_zero_is_not_proved() {
    let formula = family("tridiag(1, i -> i + 1, 1)").inverse_formula(None).unwrap();
    assert!(formula.to_string().ends_with("provided that no D(k) with k <= n is 0"));
    let by_factors = "D(i - 1)*D(j - 1)*sum(prod(-3, l=i..k - 1)*(-1)^(k - j)/(D(k - 1)*D(k)), \
                      k=max(i, j)..n)";
    let hidden = "if(i == j, 1/a, 0)*(sqrt(a)^2 - a + n - 1)/(sqrt(a)^2 - a + n - 1)";
    for (band, regular, claim, from) in [
        ("tridiag(1, 3, 3)", "tridiag(1, 4, 3)", by_factors, 1),
        ("tridiag(0, a, 0)", "tridiag(0, a, 0)", hidden, 2),
    ] {
        let proves = |band, from| {
            decide(&family(band), &Subject::Inverse, claim, (from, None))
                .is_ok_and(|verdict| verdict.is_proved())
        };
        assert!(!proves(band, 1) && proves(regular, from), "{band}");
    }
}

/// A family, a subject and a true claim.
type Known = (String, Subject, String);

/// A dominant band, and a right side that is made from the solution.
fn planted_solutions() -> impl Strategy<Value = Known> {
    let solutions =
        ["3*@^2 - n", "2^@ + 3", "@*(n + 1 - @)", "fibonacci(@ + 2)", "(-1)^@*2/(n + 1)"];
    (pick(&solutions), 1..=2i64, vec(-2..=2i64, 5)).prop_map(|(solution, reach, mut entries)| {
        entries.truncate(2 * reach as usize + 1);
        entries[reach as usize] = 9;
        let term = |(d, entry): (i64, &i64)| {
            let (column, value) =
                (format!("i + {d}"), solution.replace('@', &format!("(i + {d})")));
            format!("if({column} >= 1 and {column} <= n, {entry}*({value}), 0)")
        };
        let right: Vec<_> = (-reach..).zip(&entries).map(term).collect();
        let band = format!("band({})", format!("{entries:?}").trim_matches(['[', ']']));
        (band, Subject::Solution(format!("i -> {}", right.join(" + "))), solution.replace('@', "i"))
    })
}

/// A dominant tridiagonal band, and the formula that the dense reference confirms above.
fn known_inverses() -> impl Strategy<Value = Known> {
    let places = pick(&[None, None, None, None, Some("1,1"), Some("1,n"), Some("n,1")]);
    (tridiagonals([&["3", "4"], &["1", "-1"]], 1), places).prop_map(|(band, place)| {
        let (band, entry) = (format!("tridiag({band})"), place.map(|it| Entry::parse(it).unwrap()));
        let claim = family(&band).inverse_formula(entry.as_ref()).unwrap().closed_form().to_owned();
        (band, entry.map_or(Subject::Inverse, Subject::InverseEntry), claim)
    })
}

/// The text with 1 added to one of its numbers.
fn altered(claim: &str, random: &mut Random) -> String {
    let digits: Vec<_> = claim.match_indices(|c| ('0'..='8').contains(&c)).collect();
    let (place, digit) = random.pick(&digits);
    format!("{}{}{}", &claim[..place], digit.parse::<u8>().unwrap() + 1, &claim[place + 1..])
}

fn check_true_and_altered(cases: u32, claims: impl Strategy<Value = Known>) {
    const FROM: u64 = 3;
    let mut refuted = 0;
    let cases = check(cases, (claims, incidental()), |((about, subject, claim), mut random)| {
        let band = family(&about);
        let verdict = decide(&band, &subject, &claim, (FROM, None)).expect(&about);
        let last = *verdict.proof().expect(&about).checked.end();

        // An altered number may leave the claim true, if its case never occurs.
        let other = altered(&claim, &mut random);
        match decide(&band, &subject, &other, (FROM, None)) {
            Ok(verdict) if verdict.is_proved() => {
                let checked = decide(&band, &subject, &other, (FROM, Some(2 * last)));
                assert_eq!(checked.unwrap().checked_to(), Some(2 * last), "{about} as {other}");
            }
            verdict => refuted += usize::from(verdict.is_ok()),
        }

        // Each fault first shows in a member that the proof of the true claim did not compare.
        let far = last + 1 + random.size(0..=3) as u64;
        let line = match subject {
            Subject::Inverse => random.pick(&["i", "j", "n - i + 1", "abs(i - j) + 1"]),
            Subject::Solution(_) => random.pick(&["i", "n - i + 1"]),
            _ => "n",
        };
        let fault = random.pick(&[
            "if(@ == #, 1, 0)",
            "if(@ < #, 0, 1)",
            "max(@ - # + 1, 0)",
            "binomial(@, #)",
        ]);
        let with = |far: u64| {
            format!("{claim} + {}", fault.replace('@', line).replace('#', &far.to_string()))
        };
        let found = decide(&band, &subject, &with(far), (FROM, None)).expect(&about);
        assert_eq!(found.counterexample().map(|it| it.index), Some(far), "{about}: {}", with(far));
        if random.one_in(4) {
            refusal(decide(&band, &subject, &with(1_000_000), (FROM, None)), Limit::Scope);
        }
    });
    assert!(3 * refuted > cases, "{refuted} of {cases}");
}

#[test]
fn true_inverses_are_proved_and_altered_ones_never() {
    check_true_and_altered(12, known_inverses());
}

#[test]
fn true_solutions_are_proved_and_altered_ones_never() {
    check_true_and_altered(20, planted_solutions());
}
