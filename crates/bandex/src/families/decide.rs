//! Claims about a family, and how they are read.

use bandex_core::formula::{Formula, MEMBER, subscripts_of};
use bandex_families::{Claim, GeneratingFunction, Notation, Root, fold_constants};
use bandex_formats::WrittenRoot;

use super::subject::CHARPOLY_VARIABLE;
use super::{Family, Subject, Verdict};
use crate::operation::Operation;
use crate::{Error, Result, Scalar};

/// What a claim is about, and for which members. Start from the default and change the fields you
/// need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProofOptions {
    /// By default the determinant.
    pub subject: Subject,
    /// The first index at which the claim is made, by default 1. A claim that ends in
    /// `for n >= k` starts at k, if that is later.
    pub from: u64,
    /// Only compare the members up to this index, which works for any family and claim.
    pub up_to: Option<u64>,
    /// The claim is a rational function, whose coefficient of x^n is the value. The one symbol in
    /// it that the family lacks may stand for x.
    pub generating_function: bool,
}

impl Default for ProofOptions {
    fn default() -> Self {
        Self { subject: Subject::default(), from: 1, up_to: None, generating_function: false }
    }
}

impl Family {
    /// Proves a claim for every member, or finds the first for which it is false.
    ///
    /// A claim is an expression in the index, or an equation in the members' values `D(...)`. It
    /// may hold the family's symbols, powers, factorials, binomials, `sum`, `prod`, the named
    /// sequences and orthogonal polynomials, `sin`, `cos`, `floor`, `mod` and `if`.
    ///
    /// # Errors
    /// [`Error::Input`] if the claim is malformed, or undefined at some index.
    /// [`Error::Limit`], with the reason, if it holds for the first members
    /// and cannot be decided for all.
    ///
    /// # Examples
    /// ```
    /// use bandex::Family;
    /// use bandex::families::{ProofOptions, Subject};
    ///
    /// let family = Family::parse("tridiag(i -> 2*i, 0, 1)")?;
    /// let mut options = ProofOptions::default();
    /// options.subject = Subject::Charpoly;
    /// assert!(family.decide("hermite(n, x/2)", &options)?.is_proved());
    /// options.up_to = Some(20);
    /// assert_eq!(family.decide("hermite(n, x/2)", &options)?.checked_to(), Some(20));
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn decide(&self, claim: &str, options: &ProofOptions) -> Result<Verdict> {
        self.settings.method.require(Operation::Proof)?;
        if let Some(unknown) = self.unknown(&options.subject)? {
            return self.decide_unknown(&unknown, claim, options);
        }
        let (quantity, subject) = self.resolve(&options.subject)?;
        let mut known = self.symbols_with(&options.subject);
        let mut own = Vec::from_iter(
            (options.subject == Subject::Charpoly).then(|| CHARPOLY_VARIABLE.to_owned()),
        );
        let (mut from, index) = (options.from, self.index());
        let (sides, claim) = if options.generating_function {
            let written = self.options.formula(claim, &[])?;
            let variable = self.series_variable(&written, &known);
            own.push(variable.clone());
            let written = self.substituted(&written, &own)?;
            let value = written.evaluate_in(&[], &self.settings.context)?;
            (vec![written], Claim::GeneratingFunction(GeneratingFunction::new(&value, &variable)?))
        } else {
            let written = self.options.claim(claim, (&self.pattern, &self.indexing))?;
            from = from.max(written.from.unwrap_or(0));
            let sides = written.sides.iter().map(|side| self.substituted(side, &own));
            let mut sides = sides.collect::<Result<Vec<_>>>()?;
            let roots = self.roots(written.roots, &own, &mut known)?;
            for side in &mut sides {
                fold_constants(side, &roots, &self.settings.context)?;
            }
            let claim = match Claim::of_sides(sides.clone(), index) {
                claim if roots.is_empty() => claim,
                Claim::Formula(formula) => Claim::WithRoots(formula, roots),
                _ => {
                    return Err(Error::input(
                        "an equation cannot hold RootSum or the square root of a symbol",
                    ));
                }
            };
            (sides, claim)
        };
        let outcome = self.settings.with_job(quantity, |job| match options.up_to {
            Some(last) => bandex_families::check(&subject, &claim, [from, last], job),
            None => bandex_families::prove(&subject, &claim, from, job),
        })?;
        known.append(&mut own);
        let names = match claim {
            Claim::Equation(_) => ["left side", "right side"],
            _ => [options.subject.name(), "claim"],
        };
        let stray = self.stray_symbols(&sides, &known);
        Ok(self.noticed(Verdict::new(outcome, index, from, names, stray)))
    }

    /// The roots in a claim after the family's substitutions. Their symbols join the `known` ones.
    pub(super) fn roots(
        &self,
        written: Vec<WrittenRoot>,
        own: &[String],
        known: &mut Vec<String>,
    ) -> Result<Vec<Root>> {
        let root = |WrittenRoot { name, polynomial, sum }| {
            known.extend([&name].into_iter().chain(&sum).cloned());
            let polynomial = self.substituted(&Formula::Constant(polynomial), own)?;
            Root::new(name, &polynomial.evaluate_in(&[], &self.settings.context)?, sum)
        };
        written.into_iter().map(root).collect()
    }

    /// Tells of the symbols that may be why a claim is false.
    pub(super) fn noticed(&self, verdict: Verdict) -> Verdict {
        let index = self.index();
        if verdict.counterexample().is_some() && !verdict.stray_symbols().is_empty() {
            let names = verdict.stray_symbols().join(", ");
            let remark =
                || format!("the claim has {names}, which the matrix lacks; its index is {index}");
            self.settings.context.notice(remark);
        }
        verdict
    }

    /// The variable that `formula` would print, unless the function has one other new symbol only.
    fn series_variable(&self, function: &Formula, known: &[String]) -> String {
        let mut new = self.stray_symbols(std::slice::from_ref(function), known);
        new.retain(|name| self.substitutions.iter().flatten().all(|(given, _)| given != name));
        match &new[..] {
            [only] if only != self.index() => only.clone(),
            _ => Notation::series_variable(
                &known.iter().map(String::as_str).chain([self.index()]).collect(),
            ),
        }
    }

    /// A part of a claim after the family's substitutions, which leave the claim's `own` symbols.
    pub(super) fn substituted(&self, formula: &Formula, own: &[String]) -> Result<Formula> {
        self.substitutions.iter().try_fold(formula.clone(), |formula, values| {
            let values = values.iter().filter(|(name, _)| !own.contains(name));
            let values: Vec<_> = values.map(|(name, x)| (name.as_str(), x.clone())).collect();
            formula.substitute(&values, &self.settings.context.limits)
        })
    }

    pub(super) fn stray_symbols(&self, sides: &[Formula], known: &[String]) -> Vec<String> {
        let (parts, stems) =
            (|| sides.iter().flat_map(Formula::parts), self.pattern.indexed_stems());
        let mut names = Scalar::symbols_of(parts().filter_map(|part| match part {
            Formula::Constant(value) => Some(value),
            _ => None,
        }));
        let is_indexed = |name: &str| {
            stems.iter().any(|stem| (1..=2).any(|count| subscripts_of(name, stem, count).is_some()))
        };
        names.retain(|name| !known.contains(name) && !is_indexed(name));
        for part in parts() {
            if let Formula::Indexed(stem, _) = part
                && stem != MEMBER
                && !stems.contains(stem)
                && !names.contains(&format!("{stem}[]"))
            {
                names.push(format!("{stem}[]"));
            }
        }
        names
    }
}
