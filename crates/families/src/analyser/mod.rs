//! Bounds on the order of the recurrence that a formula in an index obeys.
//!
//! On each residue class of the index, a formula is placed in a space of sequences that the shift
//! maps into itself. Every member of such a space obeys a recurrence whose order is at most its
//! dimension. Where a rule needs more of an operand, such as an exponent being linear, that too is
//! an identity within the operand's space, and is proved by as many terms as its dimension.

mod cycle;
pub(crate) mod gaps;
mod span;

use std::collections::BTreeSet;

use bandex_core::formula::{Formula, Function, MEMBER};
use bandex_core::{Context, Error, Result, Ring, Scalar, Scalars};

use crate::bound::{Bound, symmetric_power};
use crate::claim::shift_of;
use crate::recurrence::Recurrence;
use crate::{Job, common_multiple, out_of_scope};
use cycle::cycle_of_fractional_parts;
use span::{Monomial, Span};

/// The most terms of an operand that are computed to learn its form.
const MOST_SAMPLES: u64 = 1 << 16;
/// The most steps, in all classes together, of the search for the period of a fractional part.
const MOST_CYCLE_STEPS: u64 = 1 << 20;
/// Up to this stride, each class gets a bound of its own.
const MOST_SEPARATE_CLASSES: u64 = 64;
/// Every root of unity that square roots and I can express has an order that divides this.
const ROOTS_OF_UNITY: u64 = 24;

/// Finds the bounds of formulas, from one index on.
pub(super) struct Analyser<'a> {
    index: &'a str,
    first: u64,
    /// The value of n, unless that is the index.
    order: u64,
    /// Where the bound must hold. Formulas are evaluated exactly all the same.
    field: &'a Scalars,
    context: &'a Context,
    /// Geometric terms (dimension 1), terms of a named sequence (dimension 2) and members.
    atoms: Vec<(Formula, u64)>,
    /// The bound on the members that an equation names.
    pub members: Option<Bound>,
}

impl<'a> Analyser<'a> {
    pub fn new(index: &'a str, first: u64, job: &Job<'a>) -> Self {
        let (field, context) = (job.field, job.context);
        Self { index, first, order: 0, field, context, atoms: Vec::new(), members: None }
    }

    /// For the exact entries along a diagonal, at one order.
    pub fn along_diagonal(order: u64, job: &Job<'a>) -> Self {
        Self { order, field: &Scalars::EXACT, ..Self::new("i", 1, job) }
    }

    /// The exact value at an index.
    pub fn value(&self, formula: &Formula, index: u64) -> Result<Scalar> {
        self.context.checkpoint()?;
        let variables = [(self.index, index.into()), ("n", self.order.into())];
        formula.evaluate_in(&variables, self.context)
    }

    /// A formula with this bound that is defined below the bound's end is defined for ever.
    /// A refusal calls the formula `what`.
    pub fn bound(&mut self, formula: &Formula, what: &str) -> Result<Bound> {
        let span = self.span(formula).map_err(|error| match error {
            Error::Limit { limit, message, .. } => {
                Error::limit(limit, format!("no recurrence is known for {what}, as {message}"))
            }
            Error::Input(input) => out_of_scope(format!("{what} is not always defined: {input}")),
            other => other,
        })?;
        let mut order = self.dimension(&span);
        if (2..=MOST_SEPARATE_CLASSES).contains(&span.stride) {
            order = (0..span.stride).try_fold(0, |most, class| {
                let own = self.span_on_class(formula, span.start.saturating_add(class))?;
                Ok::<_, Error>(self.dimension(&own).max(most))
            })?;
        }
        Ok(Bound { start: span.start, stride: span.stride, order })
    }

    /// A span for the class of one index, in which a periodic exponent has only its value there.
    /// That keeps the bound of `f^mod(n, k) g^(k - mod(n, k))` small.
    fn span_on_class(&mut self, formula: &Formula, index: u64) -> Result<Span> {
        match formula {
            Formula::Negative(operand) => self.span_on_class(operand, index),
            Formula::Sum(parts) | Formula::Product(parts) if !parts.is_empty() => {
                let join =
                    if matches!(formula, Formula::Sum(_)) { Span::plus } else { Span::times };
                let first = self.span_on_class(&parts[0], index)?;
                parts[1..]
                    .iter()
                    .try_fold(first, |all, part| join(&all, &self.span_on_class(part, index)?))
            }
            Formula::Power(base, exponent) => {
                let span = self.span(exponent)?;
                let is_fixed =
                    self.samples(exponent, &span, 1)?.iter().all(|terms| is_constant(terms));
                match self.value(exponent, index)?.to_i64().map(u64::try_from) {
                    Some(Ok(power)) if is_fixed => self.span(base)?.power(power),
                    _ => self.span(formula),
                }
            }
            _ => self.span(formula),
        }
    }

    /// The k-th powers of a space of dimension d span one of dimension C(d + k - 1, k).
    fn dimension(&self, span: &Span) -> u64 {
        let of_term = |(product, degree): (&Monomial, &u64)| {
            let powers = product.iter().map(|(atom, k)| symmetric_power(self.atoms[*atom].1, *k));
            powers.fold(degree.saturating_add(1), u64::saturating_mul)
        };
        span.degrees.iter().map(of_term).fold(0, u64::saturating_add)
    }

    fn span(&mut self, formula: &Formula) -> Result<Span> {
        let constant = Span::periodic(self.first, 1);
        match formula {
            Formula::Variable(name) if name == self.index => {
                constant.with_terms([(Monomial::new(), 1)].into_iter())
            }
            Formula::Constant(_) | Formula::Variable(_) => Ok(constant),
            Formula::Negative(operand) => self.span(operand),
            Formula::Sum(terms) => {
                let Some((head, rest)) = terms.split_first() else { return Ok(constant) };
                rest.iter().try_fold(self.span(head)?, |sum, term| sum.plus(&self.span(term)?))
            }
            Formula::Product(factors) => {
                factors.iter().try_fold(constant, |all, factor| all.times(&self.span(factor)?))
            }
            Formula::Reciprocal(divisor) => {
                let span = self.span(divisor)?;
                self.quotient(formula, divisor, &span, span.clone())
            }
            Formula::Power(base, exponent) => self.power(formula, base, exponent),
            Formula::Call(function, arguments) => self.call(formula, *function, arguments),
            Formula::Indexed(stem, subscripts) if stem == MEMBER => self.member(&subscripts[0]),
            Formula::Indexed(stem, subscripts) => self.all_fixed(subscripts, &format!("{stem}[]")),
            Formula::Compare(relation, sides) => self.comparison(sides, relation.sign()),
            Formula::All(conditions) | Formula::Any(conditions) => self.all_fixed(conditions, "if"),
            // A condition is constant on each class, so there the value is one of the branches.
            Formula::If(parts) => {
                parts.iter().try_fold(constant, |all, x| all.plus(&self.span(x)?))
            }
            Formula::Series(..) if !formula.uses(self.index) => Ok(constant),
            Formula::Series(series, ..) => {
                Err(out_of_scope(format!("a {} varies with the index", series.name())))
            }
        }
    }

    /// `whole` is an integer power of `divisor`, the same power throughout each of the `classes`.
    fn quotient(
        &mut self,
        whole: &Formula,
        divisor: &Formula,
        span: &Span,
        classes: Span,
    ) -> Result<Span> {
        let samples = self.samples(divisor, span, 1)?;
        if samples.iter().all(|terms| is_constant(terms)) {
            return span.classes_with(&classes);
        }
        if !samples.iter().all(|terms| is_geometric(terms)) {
            return Err(out_of_scope(
                "it divides by a term that is not constant, periodic or a power such as 2^n",
            ));
        }
        self.atom(whole, 1, span.classes_with(&classes)?)
    }

    fn power(&mut self, whole: &Formula, base: &Formula, exponent: &Formula) -> Result<Span> {
        let (of_base, of_exponent) = (self.span(base)?, self.span(exponent)?);
        let classes = of_base.classes_with(&of_exponent)?;
        let exponents = self.samples(exponent, &of_exponent, 2)?;
        let is_fixed = exponents.iter().all(|terms| is_constant(terms));
        if is_fixed && exponents.iter().all(|terms| terms[0].is_integer()) {
            let powers = exponents.iter().map(|terms| u64::try_from(terms[0].to_i64()?).ok());
            let Some(powers) = powers.collect::<Option<BTreeSet<u64>>>() else {
                return self.quotient(whole, base, &of_base, classes);
            };
            let nothing = classes.with_terms(std::iter::empty())?;
            return powers.into_iter().try_fold(nothing, |all, k| all.plus(&of_base.power(k)?));
        }
        let bases = self.samples(base, &of_base, 1)?;
        if !bases.iter().all(|terms| is_constant(terms)) {
            return Err(out_of_scope("a power has a base that grows and no fixed whole exponent"));
        }
        if is_fixed {
            return Ok(classes);
        }
        if let Some(order) = order_of_roots(bases.iter().map(|terms| &terms[0])) {
            let turns = ratio(exponent, &Formula::Constant(order.into()));
            return classes.classes_with(&self.fractional_part(&turns, &of_exponent)?);
        }
        if !exponents.iter().all(|terms| is_linear(terms)) {
            return Err(out_of_scope("an exponent is not linear in the index"));
        }
        let falls = |terms: &Vec<Scalar>| {
            (&terms[1] - &terms[0]).to_rational().is_none_or(|slope| slope < 0u32)
        };
        if bases.iter().any(|terms| terms[0].is_zero()) && exponents.iter().any(falls) {
            return Err(out_of_scope("a power of zero has an exponent that becomes negative"));
        }
        self.atom(whole, 1, classes)
    }

    fn call(&mut self, whole: &Formula, function: Function, arguments: &[Formula]) -> Result<Span> {
        let name = function.name();
        match (function, arguments) {
            (Function::Floor | Function::Ceil, [argument]) => {
                let span = self.span(argument)?;
                span.plus(&self.fractional_part(argument, &span)?)
            }
            (Function::Mod, [dividend, divisor]) => {
                let quotient = ratio(dividend, divisor);
                let span = self.span(&quotient)?;
                self.span(divisor)?.times(&self.fractional_part(&quotient, &span)?)
            }
            // gcd(f, c) is gcd(mod(f, c), c).
            (
                Function::Gcd,
                [other, fixed @ Formula::Constant(c)] | [fixed @ Formula::Constant(c), other],
            ) if c.is_rational() && !c.is_zero() => {
                let quotient = ratio(other, fixed);
                let span = self.span(&quotient)?;
                self.fractional_part(&quotient, &span)
            }
            (
                Function::Fibonacci
                | Function::Lucas
                | Function::Pell
                | Function::Jacobsthal
                | Function::ChebyshevT
                | Function::ChebyshevU
                | Function::Sin
                | Function::Cos,
                [index, parameters @ ..],
            ) => {
                let mut classes = self.span(index)?;
                if !self.samples(index, &classes, 2)?.iter().all(|terms| is_linear(terms)) {
                    return Err(out_of_scope(format!("the index of {name} is not linear")));
                }
                for parameter in parameters {
                    classes = classes.classes_with(&self.fixed(parameter, name)?)?;
                }
                // Each named sequence has a recurrence of order 2 that also runs backwards, and so
                // do its terms along any arithmetic progression. So have the sines of one.
                self.atom(whole, 2, classes)
            }
            _ => self.all_fixed(arguments, name),
        }
    }

    /// Any function is constant on the classes on which all its arguments are.
    fn all_fixed(&mut self, arguments: &[Formula], function: &str) -> Result<Span> {
        let mut classes = Span::periodic(self.first, 1);
        for argument in arguments {
            classes = classes.classes_with(&self.fixed(argument, function)?)?;
        }
        Ok(classes)
    }

    /// The classes on which an argument is constant.
    fn fixed(&mut self, argument: &Formula, function: &str) -> Result<Span> {
        let span = self.span(argument)?;
        if !self.samples(argument, &span, 1)?.iter().all(|terms| is_constant(terms)) {
            return Err(out_of_scope(format!("the argument of {function} grows with the index")));
        }
        Ok(Span::periodic(span.start, span.stride))
    }

    /// The span of a formula that is known to have this dimension on each of the `classes`.
    fn atom(&mut self, formula: &Formula, dimension: u64, classes: Span) -> Result<Span> {
        // Where two terms of a progression are integers or half-integers, all are: so the
        // formula is defined throughout.
        for terms in self.first_terms(formula, &classes, 2 * dimension)? {
            if self.field.modulus().is_some() {
                let recurrence = Recurrence::shortest(&terms, &Scalars::EXACT, self.context)?;
                if recurrence.coefficients.iter().any(|c| self.field.embed(c).is_err()) {
                    return Err(out_of_scope("the base of a power has no residue"));
                }
            }
        }
        self.span_of_atom(formula, dimension, classes)
    }

    /// The members of one class obey one recurrence, at whatever distance from the index.
    fn member(&mut self, subscript: &Formula) -> Result<Span> {
        if matches!(subscript, Formula::Constant(_)) {
            return Ok(Span::periodic(self.first, 1));
        }
        let (family, shift) = (self.members.zip(shift_of(subscript, self.index, self.context)))
            .ok_or_else(|| out_of_scope("a member is not a fixed distance from the index"))?;
        let class = i128::from(shift).rem_euclid(family.stride.into()) as u64;
        let atom = Formula::Indexed(MEMBER.into(), vec![Formula::Constant(class.into())]);
        let start = family.start.saturating_add(shift.min(0).unsigned_abs()).max(self.first);
        self.span_of_atom(&atom, family.order, Span::periodic(start, family.stride))
    }

    /// Two sides that are linear on each class compare alike once they are past their crossing.
    fn comparison(&mut self, sides: &[Formula; 2], sign: &str) -> Result<Span> {
        let (left, right) = (self.span(&sides[0])?, self.span(&sides[1])?);
        let span = left.plus(&right)?;
        let mut steps = 0;
        let samples = self.samples(&sides[0], &span, 2)?;
        for (left, right) in samples.iter().zip(self.samples(&sides[1], &span, 2)?) {
            let is_rational = left.iter().chain(&right).all(Scalar::is_rational);
            if !is_rational || !is_linear(left) || !is_linear(&right) {
                return Err(out_of_scope(format!("a side of {sign} is not linear")));
            }
            let [first, second] = [0, 1].map(|j| &left[j] - &right[j]);
            if let Ok(crossing) = first.divide(&(&first - &second)) {
                let floor = Formula::Call(Function::Floor, vec![Formula::Constant(crossing)]);
                let past = self.value(&floor, 0)?.to_i64().unwrap_or(i64::MAX).saturating_add(1);
                steps = steps.max(past.max(0).unsigned_abs());
            }
        }
        Ok(Span::periodic(
            span.start.saturating_add(span.stride.saturating_mul(steps)),
            span.stride,
        ))
    }

    fn span_of_atom(&mut self, formula: &Formula, dimension: u64, classes: Span) -> Result<Span> {
        let known = self.atoms.iter().position(|(known, _)| known == formula);
        let atom = known.unwrap_or_else(|| {
            self.atoms.push((formula.clone(), dimension));
            self.atoms.len() - 1
        });
        classes.with_terms([([(atom, 1)].into(), 0)].into_iter())
    }

    /// Classes on which `formula - floor(formula)` is constant.
    fn fractional_part(&self, formula: &Formula, span: &Span) -> Result<Span> {
        let (mut lead_in, mut period) = (0, 1);
        let mut steps_left = MOST_CYCLE_STEPS;
        for terms in self.samples(formula, span, self.dimension(span))? {
            let recurrence = Recurrence::shortest(&terms, &Scalars::EXACT, self.context)?;
            let cycle = cycle_of_fractional_parts(&recurrence, &mut steps_left, self.context)?;
            (lead_in, period) = (lead_in.max(cycle.0), common_multiple(period, cycle.1)?);
        }
        let too_long = || out_of_scope("the period of floor or mod is too long");
        let start = span.start.saturating_add(span.stride.saturating_mul(lead_in));
        Ok(Span::periodic(start, span.stride.checked_mul(period).ok_or_else(too_long)?))
    }

    /// The first terms of each class: `extra` more than the dimension.
    fn samples(&self, formula: &Formula, span: &Span, extra: u64) -> Result<Vec<Vec<Scalar>>> {
        self.first_terms(formula, span, self.dimension(span).saturating_add(extra))
    }

    fn first_terms(&self, formula: &Formula, span: &Span, count: u64) -> Result<Vec<Vec<Scalar>>> {
        if span.stride.saturating_mul(count) > MOST_SAMPLES || span.start > u64::MAX / 2 {
            return Err(out_of_scope(format!("a part of it needs over {MOST_SAMPLES} terms")));
        }
        let mut bytes = 0;
        let mut term = |index| {
            let value = self.value(formula, index)?;
            bytes += value.bytes();
            self.context.limits.check_result_bytes("the terms of a formula", bytes as f64)?;
            Ok(value)
        };
        let class = |first: u64| (0..count).map(|j| term(first + j * span.stride)).collect();
        (span.start..span.start + span.stride).map(class).collect()
    }
}

fn ratio(dividend: &Formula, divisor: &Formula) -> Formula {
    Formula::Product(vec![dividend.clone(), Formula::Reciprocal(Box::new(divisor.clone()))])
}

fn is_constant(terms: &[Scalar]) -> bool {
    terms.iter().all(|term| *term == terms[0])
}

fn is_linear(terms: &[Scalar]) -> bool {
    terms.windows(3).all(|three| &three[0] + &three[2] == &three[1] + &three[1])
}

/// Whether the terms have one ratio, and none is zero.
fn is_geometric(terms: &[Scalar]) -> bool {
    terms.windows(2).all(|two| !two[1].is_zero() && &two[1] * &terms[0] == &two[0] * &terms[1])
        && !terms[0].is_zero()
}

/// The least k with `base^k = 1` for every base, if there is one.
fn order_of_roots<'a>(bases: impl Iterator<Item = &'a Scalar> + Clone) -> Option<u64> {
    const LARGEST_ROOT_BYTES: u64 = 2048;
    let is_root = |base: &Scalar, k| {
        base.bytes() <= LARGEST_ROOT_BYTES
            && !base.has_symbols()
            && Scalars::EXACT.pow(base, k) == Scalar::ONE
    };
    (1..=ROOTS_OF_UNITY)
        .filter(|k| ROOTS_OF_UNITY.is_multiple_of(*k))
        .find(|&k| bases.clone().all(|base| is_root(base, k)))
}
