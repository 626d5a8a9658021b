//! Formulas by cases on linear forms in several indices. A case that cannot occur is left out.

use bandex_core::{Result, Scalar};
use malachite::base::num::arithmetic::traits::Gcd;

use super::Notation;

/// A condition as text, or its truth if that is the same for all indices.
pub(super) enum Condition {
    Known(bool),
    Open(String),
}

/// The coefficients of the indices in a linear form, and its constant.
pub(super) fn coefficients(form: &Scalar) -> (Vec<Scalar>, Scalar) {
    let (constant, others): (Vec<_>, Vec<_>) =
        form.terms().into_iter().flatten().partition(|term| term.powers.is_empty());
    let constant = constant.into_iter().next().map_or(Scalar::ZERO, |term| term.coefficient);
    (others.into_iter().map(|term| term.coefficient).collect(), constant)
}

/// The remainders that a form with integer coefficients takes.
pub(super) fn remainders(form: &Scalar, period: usize) -> Vec<usize> {
    let reduced = |x: &Scalar| x.to_i64().map(|x| x.rem_euclid(period as i64) as usize);
    let (slopes, constant) = coefficients(form);
    let step = slopes.iter().fold(period, |step, slope| step.gcd(reduced(slope).unwrap_or(1)));
    match reduced(&constant) {
        Some(first) => (first % step..period).step_by(step).collect(),
        None => (0..period).collect(),
    }
}

impl Notation {
    pub(super) fn equal(self, form: &Scalar, value: i64) -> Condition {
        let (slopes, constant) = coefficients(form);
        if slopes.is_empty() {
            return Condition::Known(constant == value.into());
        }
        let (left, right) = (form - &constant, Scalar::from(value) - constant);
        let sign = if self == Self::Text { "==" } else { "=" };
        Condition::Open(format!("{} {sign} {}", self.linear(&left), self.scalar(&right)))
    }

    pub(super) fn remainder(self, form: &str, period: u64) -> String {
        match self {
            Self::Text => format!("mod({form}, {period})"),
            Self::Latex => format!("{} \\bmod {period}", self.operand(form)),
        }
    }

    /// The value beside the first condition that holds, or else the last one.
    pub(super) fn cases(self, cases: Vec<(Condition, String)>, mut otherwise: String) -> String {
        let mut open = Vec::new();
        for (condition, value) in cases {
            match condition {
                Condition::Open(condition) => open.push((condition, value)),
                Condition::Known(false) => {}
                Condition::Known(true) => {
                    otherwise = value;
                    break;
                }
            }
        }
        while open.pop_if(|last| last.1 == otherwise).is_some() {}
        if open.is_empty() {
            return otherwise;
        }
        let rows = open.iter().map(|(condition, value)| match self {
            Self::Text => format!("{condition}, {value}, "),
            Self::Latex => format!("{value} & {condition} \\\\ "),
        });
        let rows: String = rows.collect();
        match self {
            Self::Text => format!("if({rows}{otherwise})"),
            Self::Latex => {
                format!(
                    "{{\\begin{{cases}} {rows}{otherwise} & \\text{{otherwise}} \\end{{cases}}}}"
                )
            }
        }
    }

    /// One value for each remainder of the form.
    pub(super) fn by_remainder(
        self,
        (form, period): (&Scalar, usize),
        value: impl Fn(usize) -> Result<String>,
    ) -> Result<String> {
        let values = remainders(form, period).into_iter().map(|r| Ok((r, value(r)?)));
        let mut values = values.collect::<Result<Vec<_>>>()?;
        let otherwise = values.pop().map_or(String::new(), |last| last.1);
        let left = self.remainder(&self.linear(form), period as u64);
        let sign = if self == Self::Text { "==" } else { "=" };
        let cases = values.into_iter().filter(|case| case.1 != otherwise);
        let cases = cases.map(|(r, value)| (Condition::Open(format!("{left} {sign} {r}")), value));
        Ok(self.cases(cases.collect(), otherwise))
    }

    /// The product of texts, with their signs in front.
    pub(super) fn times(self, factors: impl IntoIterator<Item = String>) -> String {
        let (mut negated, mut kept) = (false, Vec::new());
        for factor in factors {
            let factor = self.operand(&factor);
            let unsigned = factor.strip_prefix('-').map(str::trim_start);
            negated ^= unsigned.is_some();
            match unsigned.unwrap_or(&factor) {
                "0" => return "0".into(),
                "" | "1" => {}
                other => kept.push(other.to_owned()),
            }
        }
        let product = kept.into_iter().reduce(|all, next| self.product(&all, &next));
        format!("{}{}", if negated { "-" } else { "" }, product.as_deref().unwrap_or("1"))
    }

    /// A power whose exponent is a linear form that is never negative, so that 0^0 is 1.
    pub(super) fn raised(self, base: &Scalar, exponent: &Scalar) -> String {
        match base {
            _ if exponent.is_zero() || *base == Scalar::ONE => "1".into(),
            _ if base.is_zero() => {
                self.cases(vec![(self.equal(exponent, 0), "1".into())], "0".into())
            }
            _ => self.power(&self.scalar(base), &self.linear(exponent)),
        }
    }
}
