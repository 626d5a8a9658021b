//! Formulas for inverses against the dense reference, and proofs of random true and altered claims.

use bandex::families::{Entry, ProofOptions, Subject, Verdict};
use bandex::io::ReadOptions;
use bandex::{Error, Family, Limit, Result};
use bandex_reference::{Dense, Random};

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

/// A tridiagonal family with these kinds of entries on and beside the diagonal.
fn random_tridiagonal(random: &mut Random, [main, beside]: [&[&str]; 2], longest: usize) -> String {
    let options = random.pick(&["", "", "", "", "", ", cyclic=true", ", k=2"]);
    let period = if options.is_empty() { random.size(1..=longest) } else { 1 };
    let mut parts = Vec::new();
    for values in [beside, main, beside] {
        let length = random.pick(&[1, period]);
        let cycle: Vec<_> = (0..length).map(|_| random.pick(values)).collect();
        parts.push(format!("cycle({})", cycle.join(", ")));
    }
    for (place, values) in [
        ("1,1", main),
        ("n,n", main),
        ("1,2", beside),
        ("2,1", beside),
        ("n,n-1", beside),
        ("n-1,n", beside),
    ] {
        if options.is_empty() && random.one_in(6) {
            parts.push(format!("at({place})={}", random.pick(values)));
        }
    }
    format!("tridiag({}{options}", parts.join(", "))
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
    let (mut random, mut answered) = (Random::new(17), 0);
    let values: &[&str] = &["0", "1", "1", "-1", "2", "-2", "3", "1/2"];
    for _ in 0..80 {
        let indexing = random.pick(&["", "", "", ", n=2*m", ", n=2*m-1"]);
        let text = random_tridiagonal(&mut random, [values; 2], 3) + indexing + ")";
        let family = family(&text);
        let Ok(formula) = family.inverse_formula(None) else { continue };
        answered += 1;
        for index in formula.holds_from()..=if indexing.is_empty() { 10 } else { 5 } {
            let member = Dense::from_scalars(&family.member(index).unwrap().to_rows().unwrap());
            let Some(inverse) = member.inverse().map(|it| it.to_scalars()) else { continue };
            let order = inverse.len() as u64;
            for _ in 0..6 {
                let [i, j] = [(); 2].map(|()| random.size(1..=order as usize) as u64);
                let at = [("i", i), ("j", j), (family.index(), index)];
                let value = ReadOptions::new().scalar(&with_values(formula.closed_form(), &at));
                let expected = inverse[i as usize - 1][j as usize - 1].clone();
                assert_eq!(value.ok(), Some(expected), "{text} at {at:?}: {formula}");
            }
        }
    }
    assert!(answered >= 60, "{answered}");
}

#[test]
fn prove_reads_the_printed_line_and_proves_it() {
    for (band, entry, expected) in [
        ("tridiag(-1, 2, -1)", None, "if(i <= j, i*(n - j + 1), j*(n - i + 1))/(n + 1)"),
        ("tridiag(-1, 3, -1)", Some("1,n"), "1/fibonacci(2*n + 2)"),
        ("tridiag(c, a, b)", Some("n,1"), "(-c)^(n - 1)/D(n)"),
        ("tridiag(c, 1, 2)", None, "D(i - 1)*D(n - j)"),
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
    ] {
        let message = refusal(family(band).inverse_formula(None), Limit::Scope);
        assert!(message.contains(reason), "{band}: {message}");
    }
    let singular = family("tridiag(-1, 2, -1, at(1,1)=1, at(n,n)=1)").inverse_formula(None);
    assert!(matches!(singular, Err(Error::Input(_))));
}

/// A dominant band, and a right side that is made from the solution.
fn planted_solution(random: &mut Random) -> (Family, Subject, String) {
    let solution = random.pick(&[
        "3*@^2 - n",
        "2^@ + 3",
        "@*(n + 1 - @)",
        "fibonacci(@ + 2)",
        "(-1)^@*2/(n + 1)",
    ]);
    let reach = random.size(1..=2) as i64;
    let entries: Vec<i64> = (-reach..=reach)
        .map(|d| if d == 0 { 9 } else { random.pick(&[-2, -1, 0, 1, 2]) })
        .collect();
    let term = |(d, entry): (i64, &i64)| {
        let column = format!("(i + {d})");
        format!(
            "if({column} >= 1 and {column} <= n, {entry}*({}), 0)",
            solution.replace('@', &column)
        )
    };
    let right: Vec<_> = (-reach..).zip(&entries).map(term).collect();
    let band = family(&format!("band({})", format!("{entries:?}").trim_matches(['[', ']'])));
    (band, Subject::Solution(format!("i -> {}", right.join(" + "))), solution.replace('@', "i"))
}

/// A dominant tridiagonal band, and the formula that the dense reference confirms above.
fn known_inverse(random: &mut Random) -> (Family, Subject, String) {
    let band = family(&(random_tridiagonal(random, [&["3", "4"], &["1", "-1"]], 1) + ")"));
    let entry =
        random.one_in(3).then(|| Entry::parse(random.pick(&["1,1", "1,n", "n,1"])).unwrap());
    let claim = band.inverse_formula(entry.as_ref()).unwrap().closed_form().to_owned();
    (band, entry.map_or(Subject::Inverse, Subject::InverseEntry), claim)
}

/// The text with 1 added to one of its numbers.
fn altered(claim: &str, random: &mut Random) -> String {
    let digits: Vec<_> = claim.match_indices(|c| ('0'..='8').contains(&c)).collect();
    let (place, digit) = random.pick(&digits);
    format!("{}{}{}", &claim[..place], digit.parse::<u8>().unwrap() + 1, &claim[place + 1..])
}

fn check_true_and_altered(
    seed: u64,
    cases: usize,
    draw: fn(&mut Random) -> (Family, Subject, String),
) {
    const FROM: u64 = 3;
    let (mut random, mut refuted) = (Random::new(seed), 0);
    for _ in 0..cases {
        let (band, subject, claim) = draw(&mut random);
        let about = format!("{:?} {subject:?} {claim}", band.member(4).unwrap().to_rows().unwrap());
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
    }
    assert!(2 * refuted > cases, "{refuted}");
}

#[test]
fn true_inverses_are_proved_and_altered_ones_never() {
    check_true_and_altered(3, 12, known_inverse);
}

#[test]
fn true_solutions_are_proved_and_altered_ones_never() {
    check_true_and_altered(4, 20, planted_solution);
}
