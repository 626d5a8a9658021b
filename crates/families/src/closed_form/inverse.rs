//! The entries of the inverse of a periodic tridiagonal band, by the formula of Usmani (1994).
//!
//! For i <= j, entry (i, j) is the product of -A(k, k + 1) for k = i..j - 1, times the leading minor
//! of order i - 1, times the trailing minor of order n - j, over the determinant. Below the diagonal,
//! i and j change places and the subdiagonal gives the product.

use bandex_core::matrix::band::{Indexing, Pattern};
use bandex_core::{Result, Scalar};

use super::Notation;
use super::conditions::{Condition, coefficients};
use super::continuant::{Continuant, Monodromy, STEADY};
use super::notation::sum;
use super::place::first_member;
use super::tridiagonal::{PeriodicDiagonal, Tridiagonal};
use crate::inverses::require_inverses;
use crate::{Job, first_index_reaching, out_of_scope};

/// Entries of the inverse of every member that has one. Each text is given as a claim and as LaTeX.
#[derive(Clone, Debug)]
pub struct InverseEntries {
    /// The entry.
    pub forms: [String; 2],
    /// The recurrence of the determinants D, if the entry names them.
    pub determinants: Option<[String; 2]>,
    /// An index from which it holds.
    pub from: u64,
}

struct Minors {
    leading: Continuant,
    /// For each remainder of the member's order.
    trailing: Vec<Continuant>,
    whole: Continuant,
}

impl Minors {
    fn of(band: &Tridiagonal, monodromy: &Monodromy, least: usize) -> Result<Option<Self>> {
        let count = monodromy.needed();
        // An order at which neither sequence gets to the other end.
        let far = (count + 2).next_multiple_of(band.period);
        let mut leading = band.minors(far, 1..count)?;
        let determinant = |n: usize| {
            let minors = band.minors(n, 1..=n)?;
            let [below, _, above] = band.diagonals.each_ref().map(|diagonal| -diagonal.usual(1));
            if !band.cyclic || n < 2 {
                return Ok(minors[n].clone());
            }
            // The two permutations that wind round are written apart, as they have other roots.
            Ok(&minors[n] - &(&(&below * &above) * &minors[n - 2]))
        };
        let whole = (0..count).map(determinant).collect::<Result<Vec<_>>>()?;
        if band.cyclic {
            // A cyclic band needs the order -1 too, whose minor is 0.
            leading.insert(0, Scalar::ZERO);
        }
        let mut trailing = Vec::new();
        for order in far..far + band.period {
            let minors = band.minors(order, (1..=order).rev().take(count - 1))?;
            trailing.push(Continuant::of(monodromy, minors, 0)?);
        }
        let parts = Continuant::of(monodromy, leading, 0)?
            .zip(trailing.into_iter().collect())
            .zip(Continuant::of(monodromy, whole, least)?);
        Ok(parts.map(|((leading, trailing), whole)| Self { leading, trailing, whole }))
    }
}

impl InverseEntries {
    /// Entry (i, j), or that whose row and column are these linear forms in the index, from 1.
    /// The two ends of a small member overlap, so `holds` is asked whether the text is true of it.
    ///
    /// # Errors
    /// If the band is not periodic and tridiagonal with only its ends replaced, or has no inverses.
    pub fn of(
        (pattern, indexing): (&Pattern, &Indexing),
        place: Option<&[Scalar; 2]>,
        holds: &dyn Fn(&str, u64) -> bool,
        job: &Job,
    ) -> Result<Self> {
        let first = first_member(indexing, 1, place)?;
        let band = Tridiagonal::of(pattern, job)?;
        let least = if band.has_replaced() || band.cyclic { STEADY } else { 1 };
        let monodromy = band.monodromy()?;
        // From here on, determinants that end in zeros are all 0.
        let steady = first_index_reaching(indexing, monodromy.needed() as u64);
        require_inverses((pattern, indexing), steady, job)?;
        if monodromy.trace.is_zero() && monodromy.norm.is_zero() {
            return Err(out_of_scope("the band has at most one diagonal"));
        }
        let is_toeplitz = least == 1 && band.period == 1 && band.spacing == 1;
        let may_name_members =
            is_toeplitz && (indexing.step, indexing.offset) == (1, 0) && !monodromy.trace.is_zero();
        let minors = match Minors::of(&band, &monodromy, least)? {
            None if !may_name_members => {
                job.context.checkpoint()?;
                let minors = Minors::of(&band, &monodromy.with_root(), least)?;
                Some(minors.ok_or_else(|| out_of_scope("its minors have no closed form"))?)
            }
            found => found,
        };
        let index = Scalar::symbol(&indexing.name)?;
        let order = &index * &indexing.step.into() + Scalar::from(indexing.offset);
        let general = [Scalar::symbol("i")?, Scalar::symbol("j")?];
        let write = |notation| {
            job.context.checkpoint()?;
            let writer =
                Writer { band: &band, minors: minors.as_ref(), order: &order, first, notation };
            writer.entry(place.unwrap_or(&general), pattern)
        };
        let recurrence = |notation: Notation| {
            let (n, coefficients) =
                (notation.scalar(&index), [monodromy.trace.clone(), -&monodromy.norm]);
            let earlier = (1..).map(|back| format!("D({n} - {back})"));
            let right = notation.combination(coefficients.iter().zip(earlier));
            format!("D({n}) = {right}, D(0) = 1, D(1) = {}", notation.scalar(&coefficients[0]))
        };
        let forms = [write(Notation::Text)?, write(Notation::Latex)?];
        let proved = first_member(indexing, least as u64, place)?;
        let from = (first..proved).rev().take_while(|&index| holds(&forms[0], index)).last();
        job.context.checkpoint()?;
        Ok(Self {
            forms,
            determinants: minors
                .is_none()
                .then(|| [Notation::Text, Notation::Latex].map(recurrence)),
            from: from.unwrap_or(proved),
        })
    }
}

struct Writer<'a> {
    band: &'a Tridiagonal,
    /// `None`: all minors are the family's own determinants.
    minors: Option<&'a Minors>,
    order: &'a Scalar,
    /// The least index.
    first: u64,
    notation: Notation,
}

impl Writer<'_> {
    fn entry(&self, [i, j]: &[Scalar; 2], pattern: &Pattern) -> Result<String> {
        if self.band.spacing > 1 {
            return self.spaced([i, j], pattern);
        }
        let ([below, _, above], n) = (&self.band.diagonals, self.order);
        let side = |[first, last]: [&Scalar; 2], [diagonal, other]: [&PeriodicDiagonal; 2]| {
            if self.band.cyclic {
                let (near, far) = (last - first, n - &(last - first));
                let ways = [self.way(diagonal, &near, &far)?, self.way(other, &far, &near)?];
                return Ok(sum(ways.into_iter().filter(|way| way != "0")));
            }
            let minors = [self.leading(&(first - &Scalar::ONE))?, self.trailing(&(n - last))?];
            Ok(self.notation.times([self.run(diagonal, first, last)?].into_iter().chain(minors)))
        };
        let top =
            self.by_side([i, j], || side([i, j], [above, below]), || side([j, i], [below, above]))?;
        let mut bottom = vec![self.whole(n)?];
        if self.band.cyclic {
            let entries = [above.usual(1), below.usual(1)];
            let (count, weight) = if entries[0] == entries[1] { (1, "-2") } else { (2, "-1") };
            let winding =
                |&x: &&Scalar| self.notation.times([weight.into(), self.notation.raised(&-x, n)]);
            bottom.extend(entries[..count].iter().filter(|x| !x.is_zero()).map(winding));
        }
        Ok(self.notation.quotient(&top, &sum(bottom.into_iter())))
    }

    /// In a cyclic band, the way round that takes `steps` along the diagonal and leaves the `rest`.
    fn way(&self, diagonal: &PeriodicDiagonal, steps: &Scalar, rest: &Scalar) -> Result<String> {
        Ok(self
            .notation
            .times([self.notation.raised(&-diagonal.usual(1), steps), self.leading(rest)?]))
    }

    /// The lines of one remainder modulo the spacing are a tridiagonal matrix of their own.
    fn spaced(&self, [i, j]: [&Scalar; 2], pattern: &Pattern) -> Result<String> {
        let (notation, k, [below, _, above]) =
            (self.notation, self.band.spacing, &self.band.diagonals);
        // A floor is no scalar, so a name that occurs nowhere else stands for it.
        let taken = pattern.symbols().join(" ") + &self.order.to_string();
        let mut names = (0..).map(|number| format!("Q{number}Q")).filter(|x| !taken.contains(x));
        let stand_in = Scalar::symbol(&names.next().unwrap_or_default())?;
        let at_floor = |form: &Scalar, minor: &dyn Fn(&Scalar) -> Result<String>| {
            if let Some(known) = form.to_i64() {
                return minor(&i128::from(known).div_euclid(k.into()).into());
            }
            let quotient = notation.quotient(&notation.linear(form), &k.to_string());
            let floor = match notation {
                Notation::Text => format!("floor({quotient})"),
                Notation::Latex => format!("{{\\left\\lfloor {quotient} \\right\\rfloor}}"),
            };
            Ok(minor(&stand_in)?.replace(&notation.scalar(&stand_in), &floor))
        };
        let side = |first: &Scalar, last: &Scalar, diagonal: &PeriodicDiagonal| {
            Ok(notation.times([
                notation.raised(&-diagonal.usual(1), &(last - first).divide(&k.into())?),
                at_floor(&(first - &Scalar::ONE), &|order| self.leading(order))?,
                at_floor(&(self.order - last), &|order| self.leading(order))?,
            ]))
        };
        let top = self.by_side([i, j], || side(i, j, above), || side(j, i, below))?;
        let over = |more: i64| -> Result<String> {
            let bottom = at_floor(self.order, &|order| self.leading(&(order + &more.into())))?;
            Ok(notation.quotient("1", &bottom))
        };
        let remainder = |form: &Scalar| notation.remainder(&notation.linear(form), k);
        let is_longer = format!("{} < {}", remainder(&(i - &Scalar::ONE)), remainder(self.order));
        let bottom = notation.cases(vec![(Condition::Open(is_longer), over(1)?)], over(0)?);
        let apart = Condition::Open(format!("{} > 0", remainder(&(j - i))));
        Ok(notation.cases(vec![(apart, "0".into())], notation.times([top, bottom])))
    }

    /// Both formulas hold on the diagonal.
    fn by_side(
        &self,
        [i, j]: [&Scalar; 2],
        upper: impl Fn() -> Result<String>,
        lower: impl Fn() -> Result<String>,
    ) -> Result<String> {
        let (slopes, constant) = coefficients(&(j - i));
        let at_first = constant + Scalar::sum(&slopes) * Scalar::from(self.first);
        let signs = || slopes.iter().chain([&at_first]).filter_map(Scalar::to_rational);
        if signs().all(|x| x >= 0u32) {
            return upper();
        }
        if signs().all(|x| x <= 0u32) {
            return lower();
        }
        let sign = if self.notation == Notation::Text { "<=" } else { "\\le" };
        let condition = format!("{} {sign} {}", self.notation.linear(i), self.notation.linear(j));
        Ok(self.notation.cases(vec![(Condition::Open(condition), upper()?)], lower()?))
    }

    /// The product of the negated entries `first` to `last - 1` of a diagonal.
    fn run(&self, diagonal: &PeriodicDiagonal, first: &Scalar, last: &Scalar) -> Result<String> {
        let (notation, length, period) = (self.notation, last - first, diagonal.cycle.len());
        let product = |start: usize, count: usize| {
            (start..start + count).fold(Scalar::ONE, |all, k| all * -diagonal.usual(k))
        };
        let usual = notation.by_remainder((first, period), |start| {
            notation.by_remainder((&length, period), |rest| {
                let periods = (&length - &rest.into()).divide(&period.into())?;
                let power = notation.raised(&product(1, period), &periods);
                Ok(notation.times([notation.scalar(&product(start, rest)), power]))
            })
        })?;
        let ratio = |replaced: &Scalar, k: usize| match replaced.divide(diagonal.usual(k)) {
            Ok(ratio) => Ok(notation.scalar(&ratio)),
            Err(_) => Err(out_of_scope("a zero beside the diagonal is replaced")),
        };
        let if_met = |at_end: Condition, ratio: String| {
            let is_empty = (notation.equal(&length, 0), "1".into());
            notation.cases(vec![is_empty, (at_end, ratio)], "1".into())
        };
        let mut factors = vec![usual];
        if let Some(replaced) = &diagonal.ends[0] {
            factors.push(if_met(notation.equal(first, 1), ratio(replaced, 1)?));
        }
        if let Some(replaced) = &diagonal.ends[1] {
            let ratios = |remainder| ratio(replaced, remainder + period - 1);
            let ratios = notation.by_remainder((self.order, period), ratios)?;
            factors.push(if_met(notation.equal(&(self.order - last), 0), ratios));
        }
        Ok(notation.times(factors))
    }

    fn member(&self, order: &Scalar) -> String {
        if order.is_zero() { "1".into() } else { format!("D({})", self.notation.linear(order)) }
    }

    fn leading(&self, order: &Scalar) -> Result<String> {
        let Some(minors) = self.minors else { return Ok(self.member(order)) };
        minors.leading.write(order, self.notation)
    }

    fn trailing(&self, order: &Scalar) -> Result<String> {
        let Some(minors) = self.minors else { return Ok(self.member(order)) };
        self.notation.by_remainder((self.order, self.band.period), |remainder| {
            minors.trailing[remainder].write(order, self.notation)
        })
    }

    fn whole(&self, order: &Scalar) -> Result<String> {
        let Some(minors) = self.minors else { return Ok(self.member(order)) };
        minors.whole.write(order, self.notation)
    }
}
