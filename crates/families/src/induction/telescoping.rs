//! The recurrence of a definite sum S(t) of terms F(t, k), from a certificate (Zeilberger 1990).
//!
//! F is a rational function times H, a product of powers, factorials and their kin. The
//! certificate is c and R with `Σ c_j F(t + j, k) = G(k + 1) - G(k)` for G = R H. That identity is
//! used only on runs of k where nothing in it vanishes or has a pole. The few other terms, at the
//! ends of the range and around such places, are added one by one.

use std::collections::BTreeMap;

use bandex_core::Scalar;
use bandex_core::formula::{Formula, Function, Series};

use super::ring::{Attempt, K, Kind, Linear, Sequences, T, has, is_constant, linear_in};
use super::ring::{refuse, symbol, whole_step};
use super::search;
use super::series::Indexed;
use super::zeros::least_component;

/// The most terms in a row that are added one by one.
const LONGEST_GAP: i64 = 64;
/// The most that an argument in a term may grow at one step.
const LONGEST_STEP: u64 = 32;
/// The powers that are taken apart into factors. The degree of a certificate grows with them.
const HIGHEST_POWER: i64 = 8;
const LOWEST_POWER: i64 = -HIGHEST_POWER;

/// F.
pub(super) struct Summand {
    rational: Scalar,
    /// The rational part is defined where these do not vanish.
    divisors: Vec<Scalar>,
    /// A function (`None` for a power), its arguments in t and k, and its exponent.
    factors: Vec<(Option<Function>, Vec<Scalar>, i64)>,
}

/// The c, as polynomials in t, and R.
pub(super) struct Telescoper {
    pub coefficients: Vec<Scalar>,
    pub certificate: Scalar,
}

impl Summand {
    /// H(t + dt, k + dk) / H(t, k), one unit step of one argument at a time. Where none of the
    /// linear `forms` vanishes, each step keeps a factor defined, and zero or not as it was.
    pub fn ratio(
        &self,
        [dt, dk]: [i64; 2],
        forms: &mut Vec<Scalar>,
        ring: &Sequences,
    ) -> Attempt<Scalar> {
        let moved = [(T, symbol(T) + dt.into()), (K, symbol(K) + dk.into())];
        let step = |argument: &Scalar| {
            let step = whole_step(&ring.put(argument, &moved)? - argument)?.to_i64();
            let step = step.filter(|step| step.unsigned_abs() <= LONGEST_STEP);
            step.map_or_else(|| refuse("an argument in a sum grows too fast"), Ok)
        };
        let mut rising = |x: Scalar, count: i64| -> Attempt<Scalar> {
            let own: Vec<Scalar> = (count.min(0)..count.max(0)).map(|j| &x + &j.into()).collect();
            let product =
                own.iter().try_fold(Scalar::ONE, |all, form| ring.multiply(&all, form))?;
            forms.extend(own);
            Ok(product.pow(count.signum())?)
        };
        let (mut ratio, one) = (Scalar::ONE, Scalar::ONE);
        for (function, arguments, exponent) in &self.factors {
            let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
            let (p, q) = (step(a)?, step(b)?);
            let later = a + &p.into();
            let own = match function {
                None => a.pow_within(q, &ring.context.limits)?,
                Some(Function::Factorial) => rising(a + &one, p)?,
                Some(Function::Binomial) => rising(a + &one, p)?.divide(
                    &(rising(&(a - b) + &one, p)?
                        * rising(b + &one, q)?
                        * rising(&(&later - b) + &one, -q)?),
                )?,
                Some(_) => {
                    (rising(a + b, p)? * rising(&later + b, q)?).divide(&rising(a.clone(), p)?)?
                }
            };
            ratio = ring.multiply(&ratio, &own.pow_within(*exponent, &ring.context.limits)?)?;
        }
        Ok(ratio)
    }

    /// F(t + j, k) / H(t, k).
    pub fn later(&self, j: i64, forms: &mut Vec<Scalar>, ring: &Sequences) -> Attempt<Scalar> {
        let moved = [(T, symbol(T) + j.into())];
        for divisor in &self.divisors {
            forms.push(ring.put(divisor, &moved)?);
        }
        ring.multiply(&ring.put(&self.rational, &moved)?, &self.ratio([j, 0], forms, ring)?)
    }

    /// H(t + j, k), for a k in t.
    fn hypergeometric_at(&self, j: i64, k: Linear, ring: &mut Sequences) -> Attempt<Scalar> {
        let point = [(T, symbol(T) + j.into()), (K, k.scalar())];
        self.factors.iter().try_fold(Scalar::ONE, |product, (function, arguments, exponent)| {
            let at = arguments.iter().map(|x| ring.put(x, &point)).collect::<Attempt<Vec<_>>>()?;
            let value = match function {
                Some(function) => ring.call(*function, &at)?,
                None => ring.power(&at[0], &at[1])?,
            };
            let value = ring.raise(&value, *exponent)?;
            ring.multiply(&product, &value)
        })
    }

    /// The sum of F(t + j, k) over a range of fixed length.
    fn written_out(
        &self,
        j: i64,
        [first, last]: [Linear; 2],
        ring: &mut Sequences,
    ) -> Attempt<Scalar> {
        let count = last.offset - first.offset + 1;
        if first.slope != last.slope || !(0..=LONGEST_GAP).contains(&count) {
            return refuse("a sum has too many terms that its recurrence does not cover");
        }
        (0..count).map(|step| first.plus(step)).try_fold(Scalar::ZERO, |sum, k| {
            let point = [(T, symbol(T) + j.into()), (K, k.scalar())];
            for divisor in &self.divisors {
                ring.require_nonzero(&ring.put(divisor, &point)?)?;
            }
            let term = self.hypergeometric_at(j, k, ring)? * ring.put(&self.rational, &point)?;
            ring.add(&sum, &term)
        })
    }
}

impl Sequences<'_> {
    /// A sum whose terms depend on t.
    pub fn definite_sum(&mut self, term: Indexed, range: [Linear; 2]) -> Attempt<Scalar> {
        let (formula, name, scope) = term;
        let mut of = |part: &Formula| self.series(Series::Sum, (part, name, scope), range);
        match formula {
            Formula::Sum(parts) => {
                return parts.iter().try_fold(Scalar::ZERO, |all, x| Ok(all + of(x)?));
            }
            Formula::Negative(operand) => return Ok(-of(operand)?),
            Formula::Product(parts) if parts.iter().any(|part| !part.uses(name)) => {
                let (inner, outer) = parts.iter().cloned().partition(|part| part.uses(name));
                let sum = of(&Formula::Product(inner))?;
                return Ok(sum * self.translate(&Formula::Product(outer), scope)?);
            }
            _ => {}
        }
        let mut summand = Summand { rational: Scalar::ONE, divisors: vec![], factors: vec![] };
        if let Err(stop) = self.collect_factors(term, 1, &mut summand) {
            let Some(split) = with_split_powers(formula, name) else { return Err(stop) };
            return self.series(Series::Sum, (&split, name, scope), range);
        }
        let telescoper = search::telescoper(&summand, self)?;
        self.telescoped(&summand, &telescoper, range, name)
    }

    /// Multiplies the summand by a power of the term.
    fn collect_factors(&mut self, term: Indexed, exponent: i64, into: &mut Summand) -> Attempt<()> {
        let (formula, name, scope) = term;
        let function = match formula {
            Formula::Product(parts) => {
                return parts
                    .iter()
                    .try_for_each(|x| self.collect_factors((x, name, scope), exponent, into));
            }
            Formula::Negative(operand) => {
                into.rational = &into.rational * &Scalar::from(-1).pow(exponent)?;
                return self.collect_factors((operand, name, scope), exponent, into);
            }
            // A divisor within a divisor would be lost.
            Formula::Reciprocal(divisor) if exponent > 0 => {
                return self.collect_factors((divisor, name, scope), -exponent, into);
            }
            Formula::Power(base, power) => match &**power {
                Formula::Constant(power) => match power.to_i64() {
                    Some(power @ (LOWEST_POWER..=-1 | 1..=HIGHEST_POWER))
                        if exponent.abs() <= HIGHEST_POWER && power.max(exponent) > 0 =>
                    {
                        return self.collect_factors((base, name, scope), exponent * power, into);
                    }
                    _ => None,
                },
                _ => Some(None),
            },
            Formula::Call(
                function @ (Function::Factorial
                | Function::Binomial
                | Function::Pochhammer
                | Function::Catalan),
                _,
            ) => Some(Some(*function)),
            _ => None,
        };
        let Some(function) = function else {
            let value = self.rational_in_k(term, &mut into.divisors)?;
            into.divisors.extend((exponent < 0).then(|| value.numerator()));
            into.rational = self.multiply(&into.rational, &value.pow(exponent)?)?;
            return Ok(());
        };
        let arguments =
            formula.operands().map(|x| self.rational_in_k((x, name, scope), &mut into.divisors));
        let arguments = arguments.collect::<Attempt<Vec<_>>>()?;
        let is_linear = |x: &Scalar| {
            let of_k = linear_in(x, K).filter(|[_, slope]| slope.is_rational());
            of_k.and_then(|[rest, _]| linear_in(&rest, T))
                .is_some_and(|[_, slope]| slope.is_rational())
        };
        let a = &arguments[0];
        if !arguments.iter().all(is_linear)
            || function.is_none() && (!is_constant(a) || a.is_zero())
        {
            return refuse("a sum has terms that are not hypergeometric");
        }
        if function == Some(Function::Catalan) {
            let parts = [(a + a, exponent), (a.clone(), -exponent), (a + &Scalar::ONE, -exponent)];
            into.factors
                .extend(parts.map(|(x, power)| (Some(Function::Factorial), vec![x], power)));
        } else {
            into.factors.push((function, arguments, exponent));
        }
        Ok(())
    }

    /// Checks the certificate, and gives the sum its generators.
    fn telescoped(
        &mut self,
        summand: &Summand,
        Telescoper { coefficients, certificate }: &Telescoper,
        range: [Linear; 2],
        name: &str,
    ) -> Attempt<Scalar> {
        let mut forms = vec![certificate.denominator()];
        let next = self.put(certificate, &[(K, symbol(K) + Scalar::ONE)])?;
        let mut residual =
            certificate - &self.multiply(&next, &summand.ratio([0, 1], &mut forms, self)?)?;
        for (j, coefficient) in (0..).zip(coefficients) {
            let term = self.multiply(coefficient, &summand.later(j, &mut forms, self)?)?;
            residual = self.add(&residual, &term)?;
        }
        if !residual.is_zero() || coefficients.iter().any(|c| has(c, K) || !c.is_polynomial()) {
            return refuse("the certificate of a sum does not check");
        }
        let order = coefficients.len() - 1;
        let runs = self.regular_runs(&forms, range, order as i64)?;

        let mut right_side = Scalar::ZERO;
        for &[first, last] in &runs {
            for (k, sign) in [(last.plus(1), 1), (first, -1)] {
                let end =
                    self.at_k(certificate, &k.scalar())? * summand.hypergeometric_at(0, k, self)?;
                right_side = self.add(&right_side, &(end * Scalar::from(sign)))?;
            }
        }
        for (j, coefficient) in (0..).zip(coefficients) {
            let firsts =
                [range[0].later(j)].into_iter().chain(runs.iter().map(|run| run[1].plus(1)));
            let lasts = runs.iter().map(|run| run[0].plus(-1)).chain([range[1].later(j)]);
            for (first, last) in firsts.zip(lasts) {
                let gap = summand.written_out(j, [first, last], self)?;
                right_side = self.add(&right_side, &self.multiply(coefficient, &gap)?)?;
            }
        }
        let left_side = self.combination_text("S", coefficients);
        self.lemmas.push(format!(
            "sum over {name}: {left_side} = {}, by telescoping with the certificate {}",
            self.text(&right_side),
            self.text(&certificate.divide(&summand.rational).unwrap_or_default()).replace(K, name),
        ));

        let mut sums: Vec<_> =
            (0..order).map(|_| self.generator(Kind::State, "S".into())).collect();
        for (coefficient, sum) in coefficients.iter().zip(&sums) {
            right_side = self.add(&right_side, &-(coefficient * sum))?;
        }
        sums.push(self.divide(&right_side, &coefficients[order])?);
        sums.windows(2).for_each(|pair| self.set_next(&pair[0], pair[1].clone()));
        Ok(sums.swap_remove(0))
    }

    /// Rising runs of k, none of them empty, such that no form vanishes in one or just after it.
    fn regular_runs(
        &mut self,
        forms: &[Scalar],
        range: [Linear; 2],
        order: i64,
    ) -> Attempt<Vec<[Linear; 2]>> {
        let roots = self.roots_in_k(forms)?;
        // For each slope, the least and the greatest offset of a k that is left out.
        let mut gaps = BTreeMap::<i64, [i64; 2]>::new();
        let mut leave_out = |k: Linear| {
            let gap = gaps.entry(k.slope).or_insert([k.offset; 2]);
            *gap = [gap[0].min(k.offset), gap[1].max(k.offset)];
        };
        range.iter().flat_map(|end| [*end, end.later(order)]).for_each(&mut leave_out);
        for root in &roots {
            let slope = linear_in(root, T).and_then(|[_, slope]| slope.to_rational());
            if slope.is_some_and(|slope| slope >= range[0].slope && slope <= range[1].slope) {
                let below = Linear::of(&self.call(Function::Floor, std::slice::from_ref(root))?)?;
                // A root far outside the range is no obstacle.
                if (below.slope != range[0].slope || below.offset >= range[0].offset - 1)
                    && (below.slope != range[1].slope || below.offset <= range[1].offset + 1)
                {
                    [below.plus(-1), below].into_iter().for_each(&mut leave_out);
                }
            }
        }
        let gaps: Vec<_> = gaps.into_iter().collect();
        let run = |pair: &[(i64, [i64; 2])]| {
            let [(low, [_, after]), (high, [before, _])] = [pair[0], pair[1]];
            [Linear { slope: low, offset: after + 1 }, Linear { slope: high, offset: before - 1 }]
        };
        let runs: Vec<_> = gaps.windows(2).map(run).collect();
        for [first, last] in runs.iter().map(|run| [run[0].scalar(), run[1].plus(1).scalar()]) {
            let mut is_regular = self.is_at_least(&(&last - &first), 1)?;
            for root in &roots {
                is_regular &=
                    self.sign(&(&first - root))?.is_gt() || self.sign(&(root - &last))?.is_gt();
            }
            if !is_regular {
                return refuse("the certificate of a sum has a pole within its range");
            }
        }
        Ok(runs)
    }

    /// Each k at which one of these polynomials may vanish, as a linear function of t.
    fn roots_in_k(&mut self, forms: &[Scalar]) -> Attempt<Vec<Scalar>> {
        let mut roots = Vec::new();
        for form in forms {
            if !has(form, K) {
                self.require_nonzero(form)?;
                continue;
            }
            for (factor, _) in
                least_component(&form.numerator()).factor_list_within(self.context)?.factors
            {
                match linear_in(&factor, K) {
                    _ if !has(&factor, K) => self.require_nonzero(&factor)?,
                    Some([rest, slope]) if slope.is_rational() && linear_in(&rest, T).is_some() => {
                        let root = -rest.divide(&slope)?;
                        roots.extend((!roots.contains(&root)).then_some(root));
                    }
                    _ => return refuse("a term of a sum has a divisor that is not linear"),
                }
            }
        }
        Ok(roots)
    }
}

/// A product with each `b^(u + v)` as `b^u b^v`, where b is a constant other than 0 and only v holds
/// the index of the sum. `None` if it has no such factor.
fn with_split_powers(formula: &Formula, name: &str) -> Option<Formula> {
    let Formula::Product(factors) = formula else { return None };
    let split = |factor: &Formula| {
        if let Formula::Power(base, exponent) = factor
            && let (Formula::Constant(value), Formula::Sum(terms)) = (&**base, &**exponent)
            && !value.is_zero()
        {
            let parts: (Vec<_>, Vec<_>) = terms.iter().cloned().partition(|term| term.uses(name));
            let parts = [parts.0, parts.1].into_iter().filter(|terms| !terms.is_empty());
            return parts
                .map(|terms| Formula::Power(base.clone(), Formula::Sum(terms).into()))
                .collect();
        }
        vec![factor.clone()]
    };
    let split: Vec<Formula> = factors.iter().flat_map(split).collect();
    (split.len() > factors.len()).then_some(Formula::Product(split))
}
