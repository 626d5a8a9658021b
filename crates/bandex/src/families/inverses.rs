//! Claims about the inverses of a family's members, and about the solutions of systems with them.

use bandex_core::Context;
use bandex_core::formula::Formula;
use bandex_families::inverses::{Statement, Unknown};
use bandex_families::{fold_constants, inverse_by_factors, order_at};

use super::{Entry, Family, ProofOptions, Subject, Verdict};
use crate::{Error, InputError, Quantity, Result, Scalar};

impl Family {
    /// What a subject asks for, if it is an inverse or a solution.
    pub(super) fn unknown(&self, subject: &Subject) -> Result<Option<Unknown>> {
        Ok(Some(match subject {
            Subject::Inverse => Unknown::Inverse,
            Subject::InverseEntry(entry) => Unknown::Entry(self.place(entry)?),
            Subject::Solution(right) => Unknown::Solution(self.right_side(right)?),
            _ => return Ok(None),
        }))
    }

    fn right_side(&self, text: &str) -> Result<Formula> {
        let arrow = ["->", "→", "↦"].iter().find_map(|arrow| text.split_once(arrow));
        match arrow {
            None if text.trim() == "ones" => Ok(Formula::Constant(Scalar::ONE)),
            Some((variable, body)) if variable.trim() == "i" => {
                let formula = self.options.formula(body, &["i", "n", self.index()])?;
                self.substituted(&formula, &[])
            }
            _ => Err(InputError::new("the right side must be given for every order")
                .help("write `ones`, or a formula such as `i -> i^2` or `i -> if(i == n, 1, 0)`")
                .into()),
        }
    }

    pub(super) fn require_free_lines(&self) -> Result<()> {
        let is_line = |name: &String| ["i", "j"].contains(&name.as_str());
        match self.symbols().into_iter().chain([self.index().into()]).find(is_line) {
            Some(name) => {
                Err(Error::input(format!("the family uses {name}, which is a row or column here")))
            }
            None => Ok(()),
        }
    }

    /// A claim about one entry, after any `X(row, column) =` that names that entry.
    fn without_own_name<'a>(&self, claim: &'a str, unknown: &Unknown) -> &'a str {
        let Unknown::Entry(place) = unknown else { return claim };
        let value = |line: &Formula| {
            let index = Scalar::symbol(self.index()).ok()?;
            line.evaluate_in(&[(self.index(), index)], &self.settings.context).ok()
        };
        let rest = claim.trim_start().strip_prefix("X(").and_then(|rest| rest.split_once(") ="));
        let is_same = |(named, _): &(&str, &str)| {
            let named = Entry::parse(named).and_then(|entry| self.place(&entry));
            named.is_ok_and(|named| {
                named.iter().zip(place).all(|(a, b)| value(a).is_some_and(|a| Some(a) == value(b)))
            })
        };
        rest.filter(is_same).map_or(claim, |(_, rest)| rest)
    }

    pub(super) fn decide_unknown(
        &self,
        unknown: &Unknown,
        claim: &str,
        options: &ProofOptions,
    ) -> Result<Verdict> {
        let (index, name) = (self.index(), options.subject.name());
        if options.generating_function {
            return Err(Error::input(format!(
                "a claim about the {name} is no generating function"
            )));
        }
        self.require_free_lines()?;
        let lines: &[&str] = if let Unknown::Solution(_) = unknown { &["i"] } else { &["i", "j"] };
        let family = (&self.pattern, &self.indexing);
        let written =
            self.options.entry_claim(self.without_own_name(claim, unknown), family, lines)?;
        let mut claim = self.substituted(&written.sides[0], &[])?;
        let is_by_factors = matches!(unknown, Unknown::Inverse)
            && self.settings.modulus().is_none()
            && inverse_by_factors(family, &self.settings.context)
                .and_then(|text| self.options.entry_claim(&text, family, lines))
                .is_ok_and(|own| own.sides[0] == claim);
        let mut known = self.symbols();
        let roots = &self.roots(written.roots, &[], &mut known)?;
        fold_constants(&mut claim, roots, &self.settings.context)?;
        match unknown {
            Unknown::Entry(place) => {
                let binds_index =
                    |part: &Formula| matches!(part, Formula::Series(_, bound, _) if bound == index);
                if claim.parts().any(binds_index) {
                    return Err(Error::input(format!("a sum or product cannot run over {index}")));
                }
                lines.iter().zip(place).for_each(|(line, at)| claim.replace_variable(line, at));
            }
            Unknown::Solution(right) => {
                known.extend(self.stray_symbols(std::slice::from_ref(right), &[]));
            }
            Unknown::Inverse => {}
        }
        let ((pattern, indexing), from) = (family, options.from.max(written.from.unwrap_or(0)));
        let statement =
            Statement { pattern, indexing, unknown, claim: &claim, roots, is_by_factors, from };
        let truth = |index: u64, context: &Context| self.values_of(unknown, index, context);
        let decision = self
            .settings
            .with_job(Quantity::Determinant, |job| statement.decide(&truth, options.up_to, job))?;
        let stray = self.stray_symbols(&[claim], &known);
        Ok(self.noticed(Verdict::of_decision(decision, index, from, name, stray)))
    }

    /// The inverse, one entry of it or the solution, as rows.
    pub(super) fn values_of(
        &self,
        unknown: &Unknown,
        index: u64,
        context: &Context,
    ) -> Result<Vec<Vec<Scalar>>> {
        let (name, order) = (self.index(), order_at(&self.indexing, index)?);
        let mut member = self.member(index)?;
        member.context = context.quiet();
        let bytes = order as f64 * size_of::<Scalar>() as f64;
        context.limits.check_result_bytes("a column of a member", bytes)?;
        let values = match unknown {
            Unknown::Inverse => member.inverse(),
            Unknown::Solution(right) => {
                let at = |i: u64| {
                    let variables = [("i", i.into()), ("n", order.into()), (name, index.into())];
                    right.evaluate_in(&variables, context)
                };
                let right = (1..=order).map(at).collect::<Result<Vec<_>>>()?;
                member.solve(right).map(|x| x.into_iter().map(|x| vec![x]).collect())
            }
            Unknown::Entry(place) => {
                let line = |formula: &Formula| {
                    let at = formula.evaluate_in(&[(name, index.into())], context)?;
                    let inside = at.to_i64().filter(|&at| at >= 1 && at as u64 <= order);
                    inside.map(|at| at as usize - 1).ok_or_else(|| {
                        let at = at.abridged();
                        Error::input(format!(
                            "the member {name} = {index} has no row or column {at}"
                        ))
                    })
                };
                let (row, column) = (line(&place[0])?, line(&place[1])?);
                member.inverse_column(column as u64).map(|mut x| vec![vec![x.swap_remove(row)]])
            }
        };
        values.map_err(|error| match error {
            Error::Singular { .. } => {
                InputError::new(format!("the member {name} = {index} is singular"))
                    .help(
                        "leave such members out, by an order such as n=2*m, or in a proof by a \
                         later first index",
                    )
                    .into()
            }
            other => other,
        })
    }
}
