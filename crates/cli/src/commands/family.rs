//! `sequence`, `formula` and `prove`.

use std::ffi::OsString;

use bandex::families::{Entry, InverseFormula, ProofOptions, Subject, VaryingFormula, Verdict};
use bandex::io::Output;
use clap::{Args, ValueEnum};

use crate::answer::{Answer, Prose, Values};
use crate::destination::FormatRestriction;
use crate::failure::{Failure, Result, Status};
use crate::job::Job;
use crate::options::{MethodChoice, Prime, ResultKind, values};
use crate::session::Session;

pub const SEQUENCE_EXAMPLES: &str = "\
Examples:
  bandex sequence 'tridiag(1, x, 1)' --terms 5
  bandex sequence 'band(1, 1, 1, 1, 1)' --terms 20 --of per
  bandex sequence 'tridiag(i -> i, 1, -1)' --terms 100 --digits 10";

pub const FORMULA_EXAMPLES: &str = "\
Examples:
  bandex formula 'tridiag(c, a, b)'
  bandex formula 'tridiag(i -> -i, 1, 1)'
  bandex formula 'tridiag(-1, 3, -1)' --of inv
  bandex formula 'band(1, 1, 1, 1, 1)' --of per --format json
  bandex formula 'tridiag(1, cycle(2, 3), 1, n=2*m)' --format latex";

pub const PROVE_EXAMPLES: &str = "\
A CLAIM is an expression in the index, or an equation in the values D(n), D(n-1), ...
It may hold powers, factorial, binomial, pochhammer, sum(f, k=a..b), prod(f, k=a..b),
fibonacci and its kin, orthogonal polynomials, sin, cos, floor, mod and if.

Examples:
  bandex prove 'tridiag(-1, 2, -1)' 'n + 1'
  bandex prove 'tridiag(1, 1, 1, k=3, n=3*m)' 'fibonacci(m+1)^3' --of per
  bandex prove 'tridiag(1, i -> i, 1)' 'D(n) = n*D(n-1) - D(n-2)' --from 2
  bandex prove 'tridiag(i -> 2*i, 0, 1)' 'hermite(n, x/2)' --of charpoly
  bandex prove 'tridiag(1, 1, 1)' --gf '1/(1 - x - x^2)' --of per
  bandex prove 'tridiag(1, -2, 1)' 'i*j/(n+1) - min(i, j)' --of inv
  bandex prove 'tridiag(-1, 2, -1)' 'i*(n+1-i)/2' --of solve --rhs ones
  bandex prove 'tridiag(-1, a, -1, cyclic=true)' '2*chebyshev_t(n, a/2) - 2' --from 3";

#[derive(Args)]
struct Members {
    /// A band with no order, such as 'tridiag(1, x, 1)', or with one such as n=3*m
    family: OsString,

    /// Which value of each member. Only prove takes solve
    #[arg(long, value_name = "WHAT", default_value = "det")]
    of: Of,

    /// The entry of a cofactor or an inverse, counted from 1. I and J may be formulas in n
    #[arg(long, value_name = "I,J", allow_hyphen_values = true)]
    entry: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Of {
    Det,
    Per,
    Charpoly,
    Cofactor,
    Inv,
    Solve,
}

impl Members {
    fn subject(&self, right: Option<&str>) -> Result<Subject> {
        if right.is_some() && !matches!(self.of, Of::Solve) {
            return Err(Failure::usage("--rhs is for a solution").help("add --of solve"));
        }
        match (self.of, &self.entry) {
            (Of::Inv, Some(entry)) => Ok(Subject::InverseEntry(Entry::parse(entry)?)),
            (Of::Inv, None) => Ok(Subject::Inverse),
            (Of::Solve, None) => {
                right.map(|text| Subject::Solution(text.into())).ok_or_else(|| {
                    Failure::usage("--of solve needs a right side").help("use prove with --rhs RHS")
                })
            }
            (Of::Cofactor, Some(entry)) => Ok(Subject::Cofactor(Entry::parse(entry)?)),
            (Of::Cofactor, None) => {
                Err(Failure::usage("--of cofactor needs an entry").help("add --entry I,J"))
            }
            (_, Some(_)) => Err(Failure::usage("--entry is for a cofactor or an inverse")
                .help("add --of cofactor or --of inv")),
            (Of::Det, None) => Ok(Subject::Determinant),
            (Of::Per, None) => Ok(Subject::Permanent),
            (Of::Charpoly, None) => Ok(Subject::Charpoly),
        }
    }
}

#[derive(Args)]
pub struct Sequence {
    #[command(flatten)]
    members: Members,

    /// How many values to give
    #[arg(long, value_name = "N", value_parser = values::count, allow_negative_numbers = true)]
    terms: u64,

    #[command(flatten)]
    result_kind: ResultKind,
    #[command(flatten)]
    choice: MethodChoice,
}

impl Job for Sequence {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let family = session
            .family(&self.members.family, &self.result_kind.prime)?
            .with_method(self.choice.method);
        session.start_computing()?;
        let (of, terms) = (self.members.subject(None)?, self.terms);
        match self.result_kind.rounding() {
            Some(to) => Ok(Answer::rounded(Values::List(family.sequence_rounded(&of, terms, to)?))),
            None => Answer::exact(Values::List(family.sequence_of(&of, terms)?), None),
        }
    }

    fn smaller_result(&self) -> Option<&'static str> {
        Some(match self.result_kind.prime.text {
            Some(_) => "ask for fewer --terms",
            None => "ask for fewer --terms, or for the values modulo a prime with --mod P",
        })
    }
}

#[derive(Args)]
pub struct Formula {
    #[command(flatten)]
    members: Members,
    #[command(flatten)]
    prime: Prime,
}

impl Job for Formula {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let family = session.family(&self.members.family, &self.prime)?;
        session.start_computing()?;
        let subject = self.members.subject(None)?;
        if let Subject::Inverse | Subject::InverseEntry(_) = &subject {
            let entry =
                if let Subject::InverseEntry(entry) = &subject { Some(entry) } else { None };
            return Ok(inverse_answer(&family.inverse_formula(entry)?, family.index()));
        }
        if !family.is_periodic() {
            return Ok(varying_answer(&family.varying_formula(&subject)?, family.index()));
        }
        let formula = family.formula_of(&subject)?;
        let mut fields = vec![
            ("recurrence", Output::vector(formula.recurrence())),
            ("from", Output::integer(formula.holds_from())),
            ("initial_values", Output::vector(formula.initial_values())),
            ("generating_function", Output::text(formula.generating_function())),
            ("variable", Output::text(formula.variable())),
            ("closed_form", Output::text(formula.closed_form().to_string())),
            ("closed_form_from", Output::integer(formula.closed_form().holds_from())),
            ("index", Output::text(family.index())),
            ("order_bound", Output::integer(formula.order_bound())),
        ];
        fields.extend(formula.named_form().map(|text| ("named_form", Output::text(text))));
        fields.extend(formula.cases().map(|values| ("cases", Output::vector(values))));
        let prose = Prose { text: formula.to_string(), latex: Some(formula.to_latex()) };
        Ok(Answer::report(fields, prose))
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        Some(FormatRestriction::document("a formula"))
    }
}

fn inverse_answer(formula: &InverseFormula, index: &str) -> Answer {
    let mut fields = vec![
        ("closed_form", Output::text(formula.closed_form())),
        ("closed_form_from", Output::integer(formula.holds_from())),
        ("index", Output::text(index)),
    ];
    fields.extend(formula.determinants().map(|text| ("determinants", Output::text(text))));
    fields.extend(formula.condition().map(|text| ("condition", Output::text(text))));
    Answer::report(fields, Prose { text: formula.to_string(), latex: Some(formula.to_latex()) })
}

fn varying_answer(formula: &VaryingFormula, index: &str) -> Answer {
    let mut fields = vec![
        ("recurrence", Output::list(formula.recurrence().iter().map(Output::text))),
        ("from", Output::integer(formula.holds_from())),
        ("initial_values", Output::vector(formula.initial_values())),
        ("index", Output::text(index)),
    ];
    if let Some((text, from)) = formula.product() {
        fields.extend([
            ("closed_form", Output::text(text)),
            ("closed_form_from", Output::integer(from)),
        ]);
    }
    Answer::report(fields, Prose { text: formula.to_string(), latex: Some(formula.to_latex()) })
}

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    members: Members,

    /// An expression in the family's index and symbols, or an equation in its values D(...)
    #[arg(allow_hyphen_values = true, value_parser = values::expression)]
    #[arg(required_unless_present = "gf")]
    claim: Option<String>,

    /// In place of CLAIM: the coefficient of x^n in this rational function
    #[arg(long, value_name = "F", conflicts_with = "claim")]
    #[arg(allow_hyphen_values = true, value_parser = values::expression)]
    gf: Option<String>,

    /// The right side for --of solve: ones, or 'i -> formula'
    #[arg(long, value_name = "RHS")]
    rhs: Option<String>,

    /// Only compare the members up to N, for any family and claim
    #[arg(long, value_name = "N", value_parser = values::count, allow_negative_numbers = true)]
    up_to: Option<u64>,

    /// The first index at which the claim is made
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = values::count)]
    #[arg(allow_negative_numbers = true)]
    from: u64,

    #[command(flatten)]
    prime: Prime,
}

impl Job for Prove {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let family = session.family(&self.members.family, &self.prime)?;
        let mut options = ProofOptions::default();
        (options.subject, options.from) = (self.members.subject(self.rhs.as_deref())?, self.from);
        (options.up_to, options.generating_function) = (self.up_to, self.gf.is_some());
        let claim = self.gf.as_deref().or(self.claim.as_deref()).unwrap_or_default();
        let verdict = session.compute_and_read(|| family.decide(claim, &options))?;
        let prose = Prose { text: verdict.to_string(), latex: Some(verdict.to_latex()) };
        let status = if verdict.counterexample().is_none() { Status::Done } else { Status::No };
        Ok(Answer { status, ..Answer::report(verdict_fields(&verdict), prose) })
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        Some(FormatRestriction::document("a proof"))
    }
}

fn verdict_fields(verdict: &Verdict) -> Vec<(&'static str, Output)> {
    let mut fields = vec![("proved", Output::boolean(verdict.is_proved()))];
    if let Some(proof) = verdict.proof() {
        let checked = [*proof.checked.start(), *proof.checked.end()];
        fields.extend([
            ("from", Output::integer(checked[0])),
            ("terms_checked", Output::list(checked.map(Output::integer))),
            ("order_bound", Output::integer(proof.order_bound)),
        ]);
        match &proof.certificate[..] {
            [] => fields.extend([
                ("family_bound", Output::integer(proof.family_bound)),
                ("claim_bound", Output::integer(proof.claim_bound)),
            ]),
            lines => fields.push(("certificate", Output::list(lines.iter().map(Output::text)))),
        }
        fields.extend([
            ("recurrence_from", Output::integer(proof.recurrence_from)),
            ("stride", Output::integer(proof.stride)),
        ]);
        if let lines @ [_, ..] = &proof.conditions[..] {
            fields.push(("conditions", Output::list(lines.iter().map(Output::text))));
        }
    }
    if let Some(found) = verdict.counterexample() {
        fields.extend([
            ("counterexample", Output::integer(found.index)),
            ("actual", Output::scalar(&found.actual)),
            ("claimed", Output::scalar(&found.claimed)),
        ]);
        if let lines @ [_, ..] = &found.position[..] {
            fields.push(("position", Output::list(lines.iter().copied().map(Output::integer))));
        }
        if let names @ [_, ..] = verdict.stray_symbols() {
            fields.push(("stray_symbols", Output::list(names.iter().map(Output::text))));
        }
    }
    fields.extend(verdict.checked_to().map(|last| ("checked_to", Output::integer(last))));
    fields
}
