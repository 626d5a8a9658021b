//! A pair of conjugate roots as a named sequence.
//!
//! The pair's share of the values obeys s(n + 1) = p s(n) - q s(n - 1). Another sequence with that
//! recurrence and the same s(0) and s(1) is the same for every n.

use bandex_core::{Context, Result, Ring, Scalar};

use super::notation::sum;
use super::{ClosedForm, Notation, RootSum, polynomials};

/// The largest k, and the largest |j|, in `fibonacci(k n + j)` and its like.
const FARTHEST: i64 = 8;
/// The largest |j| for a sequence of polynomials, whose terms grow.
const FARTHEST_POLYNOMIAL: i64 = 2;
/// With larger coefficients or values, a name makes nothing easier to read.
const MOST_NAMED_BYTES: u64 = 1 << 12;

/// The sequence u(j + 1) = p u(j) - q u(j - 1), where q is 1 or -1.
#[derive(Clone)]
struct Sequence {
    /// As text and as LaTeX.
    name: [&'static str; 2],
    argument: Option<Scalar>,
    p: Scalar,
    q: Scalar,
    start: [Scalar; 2],
}

impl Sequence {
    fn at(&self, index: i64) -> Scalar {
        let [mut this, mut next] = self.start.clone();
        for _ in 0..index {
            (this, next) = (next.clone(), &self.p * &next - &self.q * &this);
        }
        for _ in index..0 {
            (this, next) = (&self.q * &(&self.p * &this - next), this);
        }
        this
    }
}

/// `ratio^n` times the sum of `weight u(stride n + offset)`.
pub(super) struct Named {
    sequence: Sequence,
    stride: i64,
    ratio: Scalar,
    terms: Vec<(Scalar, i64)>,
}

/// Each sequence, stride and ratio with the recurrence (p, q), the most familiar first.
fn candidates(p: &Scalar, q: &Scalar) -> Result<Vec<Named>> {
    let mut found = Vec::new();
    let mut add = |name, argument: Option<&Scalar>, [p, q, first, second]: [Scalar; 4], by| {
        let (stride, ratio): (i64, Scalar) = by;
        let sequence = Sequence { name, argument: argument.cloned(), p, q, start: [first, second] };
        found.push(Named { sequence, stride, ratio, terms: Vec::new() });
    };
    let [fibonacci, lucas] = [["fibonacci", "F"], ["lucas", "L"]];
    for (name, own, start) in
        [(fibonacci, 1, [0, 1]), (lucas, 1, [2, 1]), (["pell", "P"], 2, [0, 1])]
    {
        // Every k-th term has the recurrence (trace, (-1)^k), and the traces obey (own, -1).
        let (mut before, mut trace) = (2i64, own);
        for stride in 1..=FARTHEST {
            let ratio = p.divide(&trace.into())?;
            if &(&ratio * &ratio) * &(1 - 2 * (stride % 2)).into() == *q {
                add(name, None, [own, -1, start[0], start[1]].map(Scalar::from), (stride, ratio));
            }
            (before, trace) = (trace, own * trace + before);
        }
    }
    let root = |square: &Scalar| square.exact_sqrt().filter(is_plain);
    if let Some(ratio) = root(q) {
        let twice = p.divide(&ratio)?;
        let x = twice.divide(&2.into())?;
        for (name, second) in [(["chebyshev_u", "U"], &twice), (["chebyshev_t", "T"], &x)] {
            let values = [twice.clone(), Scalar::ONE, Scalar::ONE, second.clone()];
            add(name, Some(&x), values, (1, ratio.clone()));
        }
    } else if let Some(ratio) = root(&-q) {
        let x = p.divide(&ratio)?;
        for (name, first, second) in [(fibonacci, 0, Scalar::ONE), (lucas, 2, x.clone())] {
            add(
                name,
                Some(&x),
                [x.clone(), -Scalar::ONE, first.into(), second],
                (1, ratio.clone()),
            );
        }
    }
    Ok(found)
}

/// Whether it holds neither a square root nor `I`.
pub(super) fn is_plain(value: &Scalar) -> bool {
    !value.has_roots() && value.real_and_imaginary().is_none_or(|parts| parts.1.is_zero())
}

impl Named {
    /// The simplest that begins with these two values: one term if possible, and otherwise two.
    pub fn fitting(p: &Scalar, q: &Scalar, [first, second]: &[Scalar; 2]) -> Result<Option<Self>> {
        let mut all = candidates(p, q)?;
        let mut singles = Vec::new();
        for (place, named) in all.iter().enumerate() {
            let has_argument = named.sequence.argument.is_some();
            let reach = if has_argument { FARTHEST_POLYNOMIAL } else { FARTHEST };
            for offset in -reach..=reach {
                let [a, b] = named.start(offset);
                if first * &b == second * &a {
                    let weight = if a.is_zero() { second.divide(&b)? } else { first.divide(&a)? };
                    let size = weight.to_string().trim_start_matches('-').len();
                    singles.push(((has_argument, size, place, offset.abs()), weight, offset));
                }
            }
        }
        if let Some((rank, weight, offset)) = singles.into_iter().min_by_key(|single| single.0) {
            return Ok(Some(Self { terms: vec![(weight, offset)], ..all.swap_remove(rank.2) }));
        }
        let Some(named) = all.into_iter().next() else { return Ok(None) };
        // From the term that is 1 at n = 0 and the one that is 0 there.
        let top = i64::from(named.sequence.start[0].is_zero());
        let [one, zero] = [top, top - 1].map(|offset| named.start(offset));
        let rest = (second - &(first * &one[1])).divide(&zero[1])?;
        Ok(Some(Self { terms: vec![(first.clone(), top), (rest, top - 1)], ..named }))
    }

    /// `ratio^n u(stride n + offset)` at n = 0 and n = 1.
    fn start(&self, offset: i64) -> [Scalar; 2] {
        [self.sequence.at(offset), &self.ratio * &self.sequence.at(self.stride + offset)]
    }

    pub fn write(&self, index: &Scalar, notation: Notation) -> Vec<String> {
        let Sequence { name: [name, letter], argument, .. } = &self.sequence;
        let power = notation.power(&notation.scalar(&self.ratio), &notation.linear(index));
        let term = |(weight, offset): &(Scalar, i64)| {
            let at = notation.linear(&(index * &self.stride.into() + Scalar::from(*offset)));
            let call = match (notation, argument.as_ref().map(|x| notation.scalar(x))) {
                (Notation::Text, None) => format!("{name}({at})"),
                (Notation::Text, Some(x)) => format!("{name}({at}, {x})"),
                (Notation::Latex, None) => format!("{letter}_{{{at}}}"),
                (Notation::Latex, Some(x)) => format!("{letter}_{{{at}}}\\left({x}\\right)"),
            };
            let scaled = if power.is_empty() { call } else { notation.product(&power, &call) };
            notation.product(&notation.scalar(weight), &scaled)
        };
        self.terms.iter().map(term).collect()
    }
}

impl ClosedForm {
    /// The closed form as text and as LaTeX, with a named sequence for its irrational roots, if
    /// they are one simple pair that has a name.
    ///
    /// # Errors
    /// If the index is not a name that a symbol may have, or the work is cancelled.
    pub fn write_named(&self, index: &str, context: &Context) -> Result<Option<[String; 2]>> {
        let (plain, pair): (Vec<&RootSum>, Vec<&RootSum>) = (self.parts.iter())
            .partition(|part| matches!(part.roots.coefficients(), [root, _] if is_plain(root)));
        let degree: usize = pair.iter().filter_map(|part| part.roots.degree()).sum();
        if self.shift > 0 || degree != 2 || pair.iter().any(|part| part.numerators.len() > 1) {
            return Ok(None);
        }
        let ring = polynomials();
        let quadratic = pair.iter().fold(ring.one(), |all, part| ring.mul(&all, &part.roots));
        let (q, p) = (ring.coefficient(&quadratic, 0), -ring.coefficient(&quadratic, 1));
        let share = |n: u64| {
            let values = pair.iter().map(|part| part.evaluate(n, n, context));
            values.collect::<Result<Vec<_>>>().map(|values| Scalar::sum(&values))
        };
        if p.is_zero() || p.bytes() + q.bytes() > MOST_NAMED_BYTES {
            return Ok(None);
        }
        let start = [share(0)?, share(1)?];
        if start.iter().any(|value| value.bytes() > MOST_NAMED_BYTES) {
            return Ok(None);
        }
        let Some(named) = Named::fitting(&p, &q, &start)? else { return Ok(None) };
        let write = |notation| -> Result<String> {
            let mut terms = named.write(&Scalar::symbol(index)?, notation);
            terms.extend(self.write_parts(&plain, index, notation, context)?);
            Ok(sum(terms.into_iter()))
        };
        Ok(Some([write(Notation::Text)?, write(Notation::Latex)?]))
    }
}
