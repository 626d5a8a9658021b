//! Bounds on the order of a formula in several indices, as one gap between them grows.
//!
//! The indices are linear in up to three gaps, each any integer from 0 on. One gap is the axis. What
//! is found holds on every line along the axis, whatever the other gaps are. It is read off the
//! formula's shape alone, since no samples could speak for all those lines.

use std::array::from_fn;

use bandex_core::formula::{Formula, Function, MEMBER, Relation};
use bandex_core::{Context, Error, Rational, Result, Scalar};
use malachite::base::num::arithmetic::traits::Floor;

use super::span::Monomial;
pub(crate) use super::span::Span;
use crate::bound::{Bound, symmetric_power};
use crate::{common_multiple, out_of_scope};

/// A linear form in the gaps, plus a rest between `low` and `high`. Along the axis, the rest is
/// constant on each class of the analyser's stride, from its start on.
#[derive(Clone)]
pub(crate) struct GapForm {
    slopes: [Rational; 3],
    low: Rational,
    high: Rational,
}

impl GapForm {
    pub fn new(slopes: [i64; 3], offset: i64) -> Self {
        Self { slopes: slopes.map(Rational::from), low: offset.into(), high: offset.into() }
    }

    fn between(low: Rational, high: Rational) -> Self {
        Self { slopes: Default::default(), low, high }
    }

    pub fn shifted(&self, by: impl Into<Rational>) -> Self {
        let by = by.into();
        self.plus(&Self::between(by.clone(), by))
    }

    fn plus(&self, other: &Self) -> Self {
        let slopes = from_fn(|gap| &self.slopes[gap] + &other.slopes[gap]);
        Self { slopes, low: &self.low + &other.low, high: &self.high + &other.high }
    }

    pub fn times(&self, factor: &Rational) -> Self {
        let (a, b) = (&self.low * factor, &self.high * factor);
        let (low, high) = if a <= b { (a, b) } else { (b, a) };
        Self { slopes: from_fn(|gap| &self.slopes[gap] * factor), low, high }
    }

    fn negated(&self) -> Self {
        self.times(&Rational::from(-1))
    }
}

#[derive(PartialEq)]
enum Atom {
    /// The powers of a base, whose exponent has this slope.
    Power(Scalar, Rational),
    /// A named sequence with its parameters, whose index has this slope. The dimension is 2.
    Sequence(Function, Vec<Scalar>, Rational),
    /// The sines and cosines of an angle that has this slope. The dimension is 2.
    Wave(Scalar),
    /// The determinants at an index with this slope. Those that differ in the number may obey
    /// different recurrences.
    Member(Rational, usize),
    /// The reciprocal of the divisor with this number.
    Reciprocal(usize),
}

/// The spans of formulas along one axis. They hold on each class of `stride`, from `start` on.
pub(crate) struct GapAnalyser<'a> {
    /// The first of a name counts.
    pub variables: Vec<(&'a str, GapForm)>,
    pub start: u64,
    pub stride: u64,
    /// Each is a function of the member alone.
    pub divisors: Vec<(Formula, Span)>,
    /// The bound on the family's determinants, if a formula may name them.
    pub members: Option<Bound>,
    axis: usize,
    atoms: Vec<Atom>,
    context: &'a Context,
}

impl<'a> GapAnalyser<'a> {
    pub fn new(variables: Vec<(&'a str, GapForm)>, axis: usize, context: &'a Context) -> Self {
        Self {
            variables,
            start: 0,
            stride: 1,
            divisors: vec![],
            members: None,
            axis,
            atoms: vec![],
            context,
        }
    }

    /// The sequences that are constant on each class.
    pub fn constants() -> Span {
        Span::periodic(0, 1)
    }

    /// The dimension of a span once it is multiplied by the least powers of the divisors that
    /// clear all those of `whole`.
    pub fn cleared_dimension(&self, span: &Span, whole: &Span) -> Result<u64> {
        let mut cleared = Self::constants().with_terms(std::iter::empty())?;
        for (product, degree) in &span.degrees {
            let (mut rest, mut factor) = (product.clone(), Self::constants());
            for (place, atom) in self.atoms.iter().enumerate() {
                let Atom::Reciprocal(divisor) = atom else { continue };
                let most = whole.degrees.keys().filter_map(|other| other.get(&place)).max();
                let power = most.unwrap_or(&0) - rest.remove(&place).unwrap_or(0);
                factor = factor.times(&self.divisors[*divisor].1.power(power)?)?;
            }
            let term = Self::constants().with_terms([(rest, *degree)].into_iter())?;
            cleared = cleared.plus(&term.times(&factor)?)?;
            self.context.checkpoint()?;
        }
        let of_term = |(product, degree): (&Monomial, &u64)| {
            let powers = product.iter().map(|(atom, power)| match self.atoms[*atom] {
                Atom::Sequence(..) | Atom::Wave(_) => symmetric_power(2, *power),
                Atom::Member(..) => symmetric_power(self.members.map_or(0, |it| it.order), *power),
                _ => 1,
            });
            powers.fold(degree.saturating_add(1), u64::saturating_mul)
        };
        Ok(cleared.degrees.iter().map(of_term).fold(0, u64::saturating_add))
    }

    pub fn span(&mut self, formula: &Formula) -> Result<Span> {
        self.context.checkpoint()?;
        let one = Self::constants();
        if self.constant(formula)?.is_some() {
            return Ok(one);
        }
        match formula {
            Formula::Negative(operand) => self.span(operand),
            Formula::Sum(terms) => {
                let nothing = one.with_terms(std::iter::empty())?;
                terms.iter().try_fold(nothing, |all, term| all.plus(&self.span(term)?))
            }
            Formula::Product(factors) => {
                factors.iter().try_fold(one, |all, factor| all.times(&self.span(factor)?))
            }
            Formula::Reciprocal(divisor) => self.reciprocal(divisor),
            Formula::Power(base, exponent) => self.power(base, exponent, false),
            Formula::If(parts) => self.branches(parts),
            Formula::Indexed(stem, subscripts) if stem == MEMBER => self.member(&subscripts[0]),
            Formula::Call(Function::Sin | Function::Cos, arguments) => {
                let slope = self.angle(&arguments[0])?;
                if slope.is_zero() { Ok(one) } else { self.atom(Atom::Wave(slope)) }
            }
            Formula::Call(Function::Binomial, arguments) => {
                let degree = self.constant(&arguments[1])?.and_then(|k| k.to_i64());
                let degree = degree.and_then(|k| u64::try_from(k).ok()).ok_or_else(unknown)?;
                let top = self.linear(&arguments[0])?;
                self.rises(&top)?;
                self.refine(&top)?;
                self.span(&arguments[0])?.plus(&one)?.power(degree)
            }
            Formula::Call(function, arguments) if is_named_sequence(*function) => {
                let parameters =
                    arguments[1..].iter().map(|x| self.constant(x)?.ok_or_else(unknown));
                let parameters = parameters.collect::<Result<_>>()?;
                let index = self.linear(&arguments[0])?;
                self.along(&index, |slope| Atom::Sequence(*function, parameters, slope))
            }
            _ => {
                let degree = u64::from(self.linear(formula)?.slopes[self.axis] != 0u32);
                one.with_terms([(Monomial::new(), degree)].into_iter())
            }
        }
    }

    /// The value of a formula with no variable.
    fn constant(&self, formula: &Formula) -> Result<Option<Scalar>> {
        let varies =
            formula.names_member() || self.variables.iter().any(|(name, _)| formula.uses(name));
        (!varies).then(|| formula.evaluate_in(&[], self.context)).transpose()
    }

    fn rational(&self, formula: &Formula) -> Result<Option<Rational>> {
        self.constant(formula)?.map(|value| value.to_rational().ok_or_else(unknown)).transpose()
    }

    fn power(&mut self, base: &Formula, exponent: &Formula, inverted: bool) -> Result<Span> {
        if let Some(power) = self.constant(exponent)? {
            let power = power.to_i64().ok_or_else(unknown)?;
            let base =
                if (power < 0) == inverted { self.span(base)? } else { self.reciprocal(base)? };
            return base.power(power.unsigned_abs());
        }
        let base = self.constant(base)?.filter(|base| !base.is_zero()).ok_or_else(unknown)?;
        let exponent = self.linear(exponent)?;
        let exponent = if inverted { exponent.negated() } else { exponent };
        self.along(&exponent, |slope| Atom::Power(base, slope))
    }

    fn reciprocal(&mut self, divisor: &Formula) -> Result<Span> {
        match divisor {
            _ if self.constant(divisor)?.is_some() => Ok(Self::constants()),
            Formula::Negative(operand) => self.reciprocal(operand),
            Formula::Product(factors) => factors
                .iter()
                .try_fold(Self::constants(), |all, factor| all.times(&self.reciprocal(factor)?)),
            Formula::Power(base, exponent) if !self.is_negative(exponent)? => {
                self.power(base, exponent, true)
            }
            _ if divisor.uses("i") || divisor.uses("j") => {
                Err(out_of_scope("a divisor depends on i or j, and is no power of a constant"))
            }
            _ => {
                let span = self.span(divisor)?;
                if self.has_divisor(&span) {
                    return Err(out_of_scope("a divisor holds a quotient that varies"));
                }
                let known = self.divisors.iter().position(|(known, _)| known == divisor);
                let number = known.unwrap_or_else(|| {
                    self.divisors.push((divisor.clone(), span));
                    self.divisors.len() - 1
                });
                self.atom(Atom::Reciprocal(number))
            }
        }
    }

    fn has_divisor(&self, span: &Span) -> bool {
        let mut atoms = span.degrees.keys().flat_map(Monomial::keys);
        atoms.any(|atom| matches!(self.atoms[*atom], Atom::Reciprocal(_)))
    }

    /// A determinant whose index is past the start of their recurrence, and stays in one class.
    fn member(&mut self, index: &Formula) -> Result<Span> {
        let (family, index) = (self.members.ok_or_else(unknown)?, self.linear(index)?);
        if !self.rises(&index.shifted(1 - i128::from(family.start)))? {
            return Err(out_of_scope("the index of a member falls as the matrix grows"));
        }
        self.refine(&index.times(&(Rational::from(1) / Rational::from(family.stride))))?;
        let number = if family.stride == 1 { 0 } else { self.atoms.len() };
        self.along(&index, |slope| Atom::Member(slope, number))
    }

    /// The slope of a sum of constants times linear forms.
    fn angle(&mut self, formula: &Formula) -> Result<Scalar> {
        match formula {
            _ if self.constant(formula)?.is_some() => Ok(Scalar::ZERO),
            Formula::Negative(operand) => Ok(-self.angle(operand)?),
            Formula::Sum(terms) => {
                terms.iter().try_fold(Scalar::ZERO, |all, x| Ok(all + self.angle(x)?))
            }
            Formula::Product(factors) => {
                let (mut scale, mut varying) = (Scalar::ONE, Vec::new());
                for factor in factors {
                    match self.constant(factor)? {
                        Some(value) => scale = scale * value,
                        None => varying.push(factor),
                    }
                }
                let [only] = varying[..] else { return Err(unknown()) };
                Ok(scale * self.angle(only)?)
            }
            _ => {
                let form = self.linear(formula)?;
                self.refine(&form)?;
                Ok(form.slopes[self.axis].clone().into())
            }
        }
    }

    /// `1 / f^-k` is undefined where f is 0, which `f^k` would hide.
    fn is_negative(&self, exponent: &Formula) -> Result<bool> {
        Ok(self.rational(exponent)?.is_some_and(|power| power < 0u32))
    }

    /// The span of a function of a linear argument.
    fn along(&mut self, argument: &GapForm, atom: impl FnOnce(Rational) -> Atom) -> Result<Span> {
        self.refine(argument)?;
        let slope = argument.slopes[self.axis].clone();
        if slope == 0u32 { Ok(Self::constants()) } else { self.atom(atom(slope)) }
    }

    fn atom(&mut self, atom: Atom) -> Result<Span> {
        let place = self.atoms.iter().position(|known| *known == atom).unwrap_or_else(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        });
        Self::constants().with_terms([([(place, 1)].into(), 0)].into_iter())
    }

    /// Refines the classes until the form gains an integer at each step.
    fn refine(&mut self, form: &GapForm) -> Result<()> {
        let steps =
            u64::try_from(form.slopes[self.axis].denominator_ref()).map_err(|_| unknown())?;
        self.stride = common_multiple(self.stride, steps)?;
        Ok(())
    }

    /// Whether no slope is negative. Moves the start to where the sign is constant on each class.
    fn rises(&mut self, form: &GapForm) -> Result<bool> {
        let rises = form.slopes.iter().all(|slope| *slope >= 0u32);
        let form = if rises { form.clone() } else { form.negated() };
        if form.slopes.iter().any(|slope| *slope < 0u32) {
            return Err(out_of_scope(
                "it has cases that part elsewhere than along the diagonal and the edges",
            ));
        }
        let slope = &form.slopes[self.axis];
        if *slope != 0u32 && form.low <= 0u32 {
            let crossing = u64::try_from(&(-&form.low / slope).floor()).unwrap_or(u64::MAX);
            self.start = self.start.max(crossing.saturating_add(1));
        }
        Ok(rises)
    }

    /// The larger is the one that rises, plus a bounded amount while the other is still ahead.
    fn larger(&mut self, a: &GapForm, b: &GapForm) -> Result<GapForm> {
        let (winner, loser) = if self.rises(&a.plus(&b.negated()))? { (a, b) } else { (b, a) };
        Ok(GapForm { high: winner.high.clone().max(loser.high.clone()), ..winner.clone() })
    }

    /// The span of an `if`, once its conditions are constant on each class. A branch that is not
    /// taken from the start on counts only for its divisors, which every axis must clear alike.
    fn branches(&mut self, parts: &[Formula]) -> Result<Span> {
        let (mut all, mut is_settled) = (Self::constants().with_terms(std::iter::empty())?, false);
        for case in parts.chunks(2) {
            let (truth, branch) = match case {
                [condition, branch] => (self.truth(condition)?, branch),
                _ => (Some(true), &case[0]),
            };
            let span = self.span(branch)?;
            if !is_settled && truth != Some(false) || self.has_divisor(&span) {
                all = all.plus(&span)?;
            }
            is_settled |= truth == Some(true);
        }
        Ok(all)
    }

    /// Whether a condition holds from the start on, if its sides drift apart along the axis.
    fn truth(&mut self, condition: &Formula) -> Result<Option<bool>> {
        let Formula::Compare(relation, sides) = condition else {
            return self.condition(condition).map(|()| None);
        };
        let difference = self.linear(&sides[0])?.plus(&self.linear(&sides[1])?.negated());
        let is_greater = self.rises(&difference)?;
        Ok((difference.slopes[self.axis] != 0u32).then_some(match relation {
            Relation::Equal => false,
            Relation::Unequal => true,
            Relation::AtLeast | Relation::Greater => is_greater,
            Relation::AtMost | Relation::Less => !is_greater,
        }))
    }

    fn condition(&mut self, condition: &Formula) -> Result<()> {
        let form = self.linear(condition)?;
        self.rises(&form).map(drop)
    }

    fn linear(&mut self, formula: &Formula) -> Result<GapForm> {
        if let Some(value) = self.rational(formula)? {
            return Ok(GapForm::between(value.clone(), value));
        }
        let truth = GapForm::between(0.into(), 1.into());
        match formula {
            Formula::Variable(name) => {
                let found = self.variables.iter().find(|(known, _)| known == name);
                found.map(|(_, form)| form.clone()).ok_or_else(unknown)
            }
            Formula::Negative(operand) => Ok(self.linear(operand)?.negated()),
            Formula::Sum(terms) => terms
                .iter()
                .try_fold(GapForm::new([0; 3], 0), |all, term| Ok(all.plus(&self.linear(term)?))),
            Formula::Product(factors) => {
                let (mut scale, mut varying) = (Rational::from(1), Vec::new());
                for factor in factors {
                    match self.rational(factor)? {
                        Some(value) => scale *= value,
                        None => varying.push(factor),
                    }
                }
                let [only] = varying[..] else { return Err(unknown()) };
                Ok(self.linear(only)?.times(&scale))
            }
            Formula::Compare(_, sides) => {
                let difference = self.linear(&sides[0])?.plus(&self.linear(&sides[1])?.negated());
                self.rises(&difference).map(|_| truth)
            }
            Formula::All(conditions) | Formula::Any(conditions) => {
                conditions.iter().try_for_each(|part| self.condition(part)).map(|()| truth)
            }
            Formula::Call(function, arguments) => self.linear_call(*function, arguments),
            _ => Err(unknown()),
        }
    }

    fn linear_call(&mut self, function: Function, arguments: &[Formula]) -> Result<GapForm> {
        let first = self.linear(arguments.first().ok_or_else(unknown)?)?;
        match (function, &arguments[1..]) {
            (Function::Abs, []) => self.larger(&first, &first.negated()),
            (Function::Max, rest) => rest.iter().try_fold(first, |most, other| {
                let other = self.linear(other)?;
                self.larger(&most, &other)
            }),
            (Function::Min, rest) => rest.iter().try_fold(first, |least, other| {
                let other = self.linear(other)?;
                Ok(self.larger(&least.negated(), &other.negated())?.negated())
            }),
            (Function::Floor | Function::Ceil, []) => {
                self.refine(&first)?;
                Ok(first.plus(&GapForm::between((-1).into(), 1.into())))
            }
            (Function::Mod, [modulus]) => {
                let modulus = self.rational(modulus)?.filter(|m| *m > 0u32).ok_or_else(unknown)?;
                self.refine(&first.times(&(Rational::from(1) / &modulus)))?;
                Ok(GapForm::between(0.into(), modulus))
            }
            _ => Err(unknown()),
        }
    }
}

fn is_named_sequence(function: Function) -> bool {
    use Function::{ChebyshevT, ChebyshevU, Fibonacci, Jacobsthal, Lucas, Pell};
    matches!(function, Fibonacci | Lucas | Pell | Jacobsthal | ChebyshevT | ChebyshevU)
}

fn unknown() -> Error {
    out_of_scope(
        "it is not made of polynomials, powers of constants, sines and named sequences, with \
         linear indices and cases",
    )
}
