//! What may be claimed about a family, and its two sides at one index.

use bandex_core::formula::{Formula, MEMBER};
use bandex_core::{Context, Error, Result, Scalar, Scalars};

use crate::recurrence::next_term;
use crate::roots::{Root, reduced};
use crate::subject::Members;

/// A statement for each index.
#[derive(Clone, Debug)]
pub enum Claim {
    /// The value of the member.
    Formula(Formula),
    /// The same, with symbols that stand for roots.
    WithRoots(Formula, Vec<Root>),
    /// Two sides that may name members.
    Equation([Formula; 2]),
    /// The value of the member is a coefficient of this.
    GeneratingFunction(GeneratingFunction),
}

/// The power series of `numerator / (1 - c1 x - ... - cr x^r)`.
#[derive(Clone, Debug)]
pub struct GeneratingFunction {
    numerator: Vec<Scalar>,
    /// c1 to cr.
    pub(crate) recurrence: Vec<Scalar>,
}

impl GeneratingFunction {
    /// From a rational function of the variable.
    ///
    /// # Errors
    /// If it is none, or has a pole at 0.
    pub fn new(value: &Scalar, variable: &str) -> Result<Self> {
        let parts =
            [value.numerator(), value.denominator()].map(|part| part.coefficients_in(variable));
        let [Some(top), Some(bottom)] = parts else {
            return Err(Error::input(format!(
                "the generating function is not rational in {variable}"
            )));
        };
        if bottom[0].is_zero() {
            return Err(Error::input(format!(
                "the generating function has a pole at {variable} = 0"
            )));
        }
        Ok(Self {
            numerator: top.iter().map(|c| c.divide(&bottom[0])).collect::<Result<_>>()?,
            recurrence: bottom[1..]
                .iter()
                .map(|c| (-c).divide(&bottom[0]))
                .collect::<Result<_>>()?,
        })
    }

    /// The first index whose coefficient follows from the r before it.
    pub(crate) fn holds_from(&self) -> u64 {
        self.numerator.len().max(self.recurrence.len()).max(1) as u64
    }

    /// `known` holds the first coefficients, and grows.
    fn coefficient(
        &self,
        index: u64,
        known: &mut Vec<Scalar>,
        context: &Context,
    ) -> Result<Scalar> {
        while known.len() as u64 <= index {
            let own = self.numerator.get(known.len()).cloned().unwrap_or_default();
            let next = own + next_term(&Scalars::EXACT, &self.recurrence, known);
            let bytes = next.bytes() as f64 * (index as f64 + 1.0);
            context
                .limits
                .check_result_bytes("the coefficients of the generating function", bytes)?;
            context.checkpoint()?;
            known.push(next);
        }
        Ok(known[index as usize].clone())
    }
}

impl Claim {
    /// From one expression or two sides. `D(n) = f` claims f, if that names no member.
    pub fn of_sides(mut sides: Vec<Formula>, index: &str) -> Self {
        let own = Formula::Indexed(MEMBER.into(), vec![Formula::Variable(index.into())]);
        let right = sides.pop().unwrap_or(Formula::Sum(Vec::new()));
        match sides.pop() {
            Some(left) if left != own || right.names_member() => Self::Equation([left, right]),
            _ => Self::Formula(right),
        }
    }
}

/// The two sides of a claim, index by index.
pub(crate) struct Sides<'a> {
    claim: &'a Claim,
    pub members: Members<'a>,
    coefficients: Vec<Scalar>,
}

impl<'a> Sides<'a> {
    pub fn new(claim: &'a Claim, members: Members<'a>) -> Self {
        Self { claim, members, coefficients: Vec::new() }
    }

    /// The member and what is claimed for it, or the two sides of an equation.
    pub fn at(&mut self, index: u64, context: &Context) -> Result<[Scalar; 2]> {
        let (name, field) = (self.members.index_name(), self.members.field());
        let variables = [(name, index.into())];
        let in_claim = |side: Result<Scalar>| {
            side.and_then(|side| field.embed(&side)).map_err(|mut error| {
                if let Error::Input(input) = &mut error {
                    input.message += &format!(" in the claim, at {name} = {index}");
                }
                error
            })
        };
        let claimed = in_claim(match self.claim {
            Claim::Formula(formula) => formula.evaluate_in(&variables, context),
            Claim::WithRoots(formula, roots) => self
                .members
                .value(formula, &variables, roots, context)
                .and_then(|x| reduced(x, roots, context)),
            Claim::GeneratingFunction(series) => {
                series.coefficient(index, &mut self.coefficients, context)
            }
            Claim::Equation([_, right]) => self.members.value(right, &variables, &[], context),
        })?;
        let actual = match self.claim {
            Claim::Equation([left, _]) => {
                in_claim(self.members.value(left, &variables, &[], context))?
            }
            _ => self.members.at(index)?,
        };
        Ok([actual, claimed])
    }
}

/// The k of each `D(k)`.
pub(crate) fn member_subscripts(formula: &Formula) -> impl Iterator<Item = &Formula> {
    formula.parts().filter_map(|part| match part {
        Formula::Indexed(stem, subscripts) if stem == MEMBER => subscripts.first(),
        _ => None,
    })
}

/// The c of a formula that is `index + c`.
pub(crate) fn shift_of(formula: &Formula, index: &str, context: &Context) -> Option<i64> {
    let [offset, slope] = linear_form(formula, index, context)?;
    (slope == 1).then_some(offset)
}

/// The integers b and a of a formula that is `a index + b` by addition and multiplication alone.
pub(crate) fn linear_form(formula: &Formula, index: &str, context: &Context) -> Option<[i64; 2]> {
    let is_plain = formula.parts().all(|part| match part {
        Formula::Constant(value) => value.is_rational(),
        Formula::Variable(_) | Formula::Sum(_) | Formula::Product(_) | Formula::Negative(_) => true,
        _ => false,
    });
    let variables = [(index, Scalar::symbol("t").ok().filter(|_| is_plain)?)];
    let mut coefficients = formula.evaluate_in(&variables, context).ok()?.coefficients_in("t")?;
    coefficients.resize(coefficients.len().max(2), Scalar::ZERO);
    // Half the range of a word leaves room to add two of them.
    let small = |c: &Scalar| c.to_i64().filter(|c| c.unsigned_abs() < 1 << 61);
    coefficients.iter().map(small).collect::<Option<Vec<_>>>()?.try_into().ok()
}
