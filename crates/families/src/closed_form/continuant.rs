//! Minors of a periodic tridiagonal band, as formulas in their order.
//!
//! One period multiplies the last two minors by a matrix of order 2. By the Cayley-Hamilton
//! theorem, v(k + 2 p) = trace v(k + p) - norm v(k), with the same two numbers on every class.

use bandex_core::polynomial::roots::quadratic_roots;
use bandex_core::{Result, Scalar};

use super::Notation;
use super::named::{Named, is_plain};
use super::notation::sum;

/// From this order on, no replaced entry is in the way of the recurrence.
pub(super) const STEADY: usize = 3;

/// The period, and the trace and the determinant of its matrix.
#[derive(Clone)]
pub(super) struct Monodromy {
    pub period: usize,
    pub trace: Scalar,
    pub norm: Scalar,
    /// Whether a formula may hold the square root of the norm, where that is no scalar.
    pub takes_root: bool,
}

impl Monodromy {
    /// The same with a root of its norm, so that Chebyshev's polynomials fit. A claim may hold the
    /// root of symbols. Otherwise twice the period has a square as its norm.
    pub fn with_root(&self) -> Self {
        if self.norm.has_symbols() && !self.trace.is_zero() {
            return Self { takes_root: true, ..self.clone() };
        }
        let trace = &self.trace * &self.trace - &self.norm * &2.into();
        Self { period: 2 * self.period, trace, norm: &self.norm * &self.norm, takes_root: false }
    }

    /// How many first values fix a sequence.
    pub fn needed(&self) -> usize {
        STEADY + 2 * self.period
    }
}

/// The values s(0), s(1), ... on one class.
enum ClassForm {
    /// The sum of `(constant + slope m) base^m`.
    Powers(Vec<[Scalar; 3]>),
    Named(Box<Named>),
    /// With r^2 the norm, the sum of `weights[k] r^(m - k) chebyshev_u(m - k, trace / (2 r))`.
    Chebyshev {
        trace: Scalar,
        norm: Scalar,
        weights: [Scalar; 2],
    },
}

impl ClassForm {
    fn fitting(
        Monodromy { trace, norm, takes_root, .. }: &Monodromy,
        start: &[Scalar; 2],
    ) -> Result<Option<Self>> {
        let [first, second] = start;
        if first.is_zero() && second.is_zero() {
            return Ok(Some(Self::Powers(Vec::new())));
        }
        let roots = quadratic_roots(trace, norm);
        if roots.is_empty() || !roots.iter().all(is_plain) {
            // Without a trace, the two classes of twice the period are plain powers.
            if trace.is_zero() {
                return Ok(None);
            }
            if let Some(named) = Named::fitting(trace, norm, start)? {
                return Ok(Some(Self::Named(named.into())));
            }
        }
        let [a, b] = &roots[..] else {
            let weights = [first.clone(), second - &(trace * first)];
            return Ok(takes_root.then(|| Self::Chebyshev {
                trace: trace.clone(),
                norm: norm.clone(),
                weights,
            }));
        };
        if a == b {
            let slope = &second.divide(a)? - first;
            return Ok(Some(Self::Powers(vec![[first.clone(), slope, a.clone()]])));
        }
        let weight = (second - &(first * b)).divide(&(a - b))?;
        let other = [first - &weight, Scalar::ZERO, b.clone()];
        Ok(Some(Self::Powers(vec![[weight, Scalar::ZERO, a.clone()], other])))
    }

    fn write(&self, m: &Scalar, notation: Notation) -> String {
        match self {
            Self::Named(named) => sum(named.write(m, notation).into_iter()),
            Self::Chebyshev { trace, norm, weights } => {
                let root = notation.root(norm);
                let x = notation.quotient(&notation.scalar(trace), &notation.product("2", &root));
                let terms = (0..).zip(weights).map(|(back, weight): (i64, _)| {
                    let degree = notation.linear(&(m - &back.into()));
                    let call = match notation {
                        Notation::Text => format!("chebyshev_u({degree}, {x})"),
                        Notation::Latex => format!("U_{{{degree}}}\\left({x}\\right)"),
                    };
                    notation.times([notation.scalar(weight), notation.power(&root, &degree), call])
                });
                sum(terms.filter(|term| term != "0"))
            }
            Self::Powers(terms) => {
                let terms = terms.iter().map(|[constant, slope, base]| {
                    let weight = notation.linear(&(constant + &(slope * m)));
                    match notation.raised(base, m) {
                        power if power == "1" => weight,
                        power => notation.times([weight, power]),
                    }
                });
                sum(terms.filter(|term| term != "0"))
            }
        }
    }
}

/// A sequence of minors.
pub(super) struct Continuant {
    first: Vec<Scalar>,
    classes: Vec<ClassForm>,
    /// The small orders at which the class has another value.
    exceptions: Vec<usize>,
}

impl Continuant {
    /// From the first values, of which those below `least` are never asked for. `None` if the
    /// roots have no name. The trace and the norm are not both 0.
    pub fn of(monodromy: &Monodromy, first: Vec<Scalar>, least: usize) -> Result<Option<Self>> {
        let Monodromy { period, trace, norm, .. } = monodromy;
        let (mut classes, mut exceptions) = (Vec::new(), Vec::new());
        for remainder in 0..*period {
            let mut order = remainder + STEADY.saturating_sub(remainder).next_multiple_of(*period);
            let mut pair = [first[order].clone(), first[order + period].clone()];
            loop {
                // With no norm, a class is geometric only from its second term on.
                if norm.is_zero() {
                    pair[0] = pair[1].divide(trace)?;
                }
                exceptions.extend((order >= least && pair[0] != first[order]).then_some(order));
                let Some(earlier) = order.checked_sub(*period) else { break };
                let before = &(trace * &pair[0]) - &pair[1];
                let before = if norm.is_zero() { Scalar::ZERO } else { before.divide(norm)? };
                (order, pair) = (earlier, [before, pair[0].clone()]);
            }
            let Some(class) = ClassForm::fitting(monodromy, &pair)? else { return Ok(None) };
            classes.push(class);
        }
        exceptions.sort_unstable();
        Ok(Some(Self { first, classes, exceptions }))
    }

    /// Its term at a linear form.
    pub fn write(&self, order: &Scalar, notation: Notation) -> Result<String> {
        let known = order.to_i64().and_then(|k| self.first.get(usize::try_from(k).ok()?));
        if let Some(value) = known {
            return Ok(notation.scalar(value));
        }
        let period = self.classes.len();
        let usual = notation.by_remainder((order, period), |remainder| {
            let m = (order - &remainder.into()).divide(&period.into())?;
            Ok(self.classes[remainder].write(&m, notation))
        })?;
        let exception =
            |&k: &usize| (notation.equal(order, k as i64), notation.scalar(&self.first[k]));
        Ok(notation.cases(self.exceptions.iter().map(exception).collect(), usual))
    }
}
