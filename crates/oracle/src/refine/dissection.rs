//! Entries of the inverse within the band, by nested dissection in ball arithmetic.
//!
//! A run of rows eliminates the columns that no other row touches, with row exchanges, and hands
//! what is left to the run of twice its length. The derivative of `ln det` by entry (i, j) is entry
//! (j, i) of the inverse, and a pass back down the tree gives it. A value passes through O(log n)
//! fronts, so radii grow by a power of n, where a sweep along the band would make that exponential.

use std::ops::Range;

use bandex_core::ball::{Ball, Magnitude};
use bandex_core::{Context, Result, Scalar, Sparse};
use bandex_kernels::join_if;

use crate::arithmetic::Arithmetic;

/// A run of up to this many bandwidths of rows is a task of one thread. Its fronts are dropped on
/// the way up and computed again on the way down, so that few are held at once.
const BANDWIDTHS_PER_TASK: usize = 256;

/// A number within `radius` of `midpoint`. It is far quicker than a [`Ball`] at the first precision.
#[derive(Clone)]
struct Near<E> {
    midpoint: E,
    /// At least the absolute value of the midpoint.
    size: Magnitude,
    radius: Magnitude,
}

impl<E> Near<E> {
    fn is_zero(&self) -> bool {
        self.size.is_zero() && self.radius.is_zero()
    }

    /// At least the absolute value.
    fn reach(&self) -> Magnitude {
        self.size.add_up(self.radius)
    }
}

/// Covers the relative error of [`Arithmetic::size`].
const SIZE_ERROR: f64 = 1.0 / (1u64 << 38) as f64;

/// The operations on [`Near`] numbers. Each radius follows from the facts of [`Arithmetic`].
#[derive(Clone, Copy)]
struct Nears<A>(A);

impl<A: Arithmetic> Nears<A> {
    fn zero(self) -> Near<A::Element> {
        Near { midpoint: self.0.zero(), size: Magnitude::ZERO, radius: Magnitude::ZERO }
    }

    #[inline]
    fn size(self, midpoint: &A::Element) -> Magnitude {
        self.0.size(midpoint).mul_up(Magnitude::new(1.0 + SIZE_ERROR, 0))
    }

    /// The error is at most u of the exact value, and so 2 u of the converted one.
    fn number(self, value: &Scalar) -> Near<A::Element> {
        let midpoint = self.0.number(value);
        let size = self.size(&midpoint);
        Near { midpoint, size, radius: size.shifted(self.0.unit_exponent() + 1) }
    }

    /// `target -= a b`. The two roundings come to less than `4 u (|target| + |a| |b|)`.
    #[inline]
    fn subtract(self, target: &mut Near<A::Element>, a: &Near<A::Element>, b: &Near<A::Element>) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        let rounding =
            target.size.add_up(a.size.mul_up(b.size)).shifted(self.0.unit_exponent() + 2);
        let carried = a.size.mul_up(b.radius).add_up(a.radius.mul_up(b.reach()));
        self.0.sub_product(&mut target.midpoint, &a.midpoint, &b.midpoint);
        target.size = self.size(&target.midpoint);
        target.radius = target.radius.add_up(carried).add_up(rounding);
    }

    fn mul(self, a: &Near<A::Element>, b: &Near<A::Element>) -> Near<A::Element> {
        let mut negated = self.zero();
        self.subtract(&mut negated, a, b);
        Near { midpoint: self.0.neg(&negated.midpoint), ..negated }
    }

    /// `None` if `a` may be zero. For x within r of m, `|1/x - 1/m| <= r / (|m| (|m| - r))`.
    fn reciprocal(self, a: &Near<A::Element>) -> Option<Near<A::Element>> {
        let below = a.size.sub_down(a.size.mul_up(Magnitude::new(2.0 * SIZE_ERROR, 0)));
        let least = Some(below.sub_down(a.radius)).filter(|least| !least.is_zero())?;
        let midpoint = self.0.reciprocal(&a.midpoint);
        let size = self.size(&midpoint);
        let rounding = size.shifted(self.0.unit_exponent() + 4);
        Some(Near { midpoint, size, radius: a.radius.div_up(below).div_up(least).add_up(rounding) })
    }
}

/// A dense part of the matrix. Its first `pivots` columns are eliminated in place: multipliers
/// stand below the diagonal, and reciprocals on it.
struct Front<E> {
    rows: Vec<usize>,
    columns: Vec<usize>,
    entries: Vec<Vec<Near<E>>>,
    pivots: usize,
}

impl<E: Clone> Front<E> {
    /// What the elimination left.
    fn rest(&self) -> Self {
        let first = self.pivots;
        Self {
            rows: self.rows[first..].to_vec(),
            columns: self.columns[first..].to_vec(),
            entries: self.entries[first..].iter().map(|row| row[first..].to_vec()).collect(),
            pivots: 0,
        }
    }

    /// Where the rows and the columns that `part` left stand in this front.
    fn places_of(&self, part: &Self) -> [Vec<usize>; 2] {
        [(&self.rows, &part.rows), (&self.columns, &part.columns)].map(|(all, some)| {
            let place =
                |line| all.iter().position(|other| other == line).expect("a line handed up");
            some[part.pivots..].iter().map(place).collect()
        })
    }
}

struct Node<E> {
    run: Range<usize>,
    front: Front<E>,
    halves: Option<Box<[Node<E>; 2]>>,
    /// Whether only the rest of the front was kept.
    is_dropped: bool,
}

/// A square band, and the arithmetic to invert it in.
pub struct Dissection<'a, A> {
    pub arithmetic: A,
    pub matrix: &'a Sparse<Scalar>,
    pub widths: (usize, usize),
    pub context: &'a Context,
}

/// Refuses fronts that would take too much memory.
pub fn check_memory(order: usize, width: usize, precision: u64, context: &Context) -> Result<()> {
    /// The fronts of a task have about this many numbers for each row and diagonal.
    const NUMBERS_PER_ENTRY: usize = 10;
    let in_tasks = BANDWIDTHS_PER_TASK * width * rayon::current_num_threads();
    let rows = order.min(in_tasks + 2 * order / BANDWIDTHS_PER_TASK);
    let numbers = (rows * order.min(NUMBERS_PER_ENTRY * width)) as f64;
    context.limits.check_result_bytes("the fronts", numbers * (128.0 + precision as f64 / 4.0))
}

impl<A: Arithmetic> Dissection<'_, A> {
    /// Calls `found` for each row i, with its slot and a ball for entry `(column_of(i), i)` of the
    /// inverse, where `(i, column_of(i))` lies in the band. True only if the matrix is regular.
    pub fn invert<T: Send>(
        &self,
        slots: &mut [T],
        column_of: &(dyn Fn(usize) -> usize + Sync),
        found: &(dyn Fn(&mut T, Ball) + Sync),
    ) -> Result<bool> {
        let order = self.matrix.rows();
        let Some(root) = self.reduce(0..order, self.is_task(&(0..order)))? else {
            return Ok(false);
        };
        let progress = self.context.stage("inverting", order as u64);
        let leaf = |inverse: &Front<A::Element>, first: usize, slots: &mut [T]| {
            for (&i, row) in inverse.rows.iter().zip(&inverse.entries) {
                let place = inverse.columns.iter().position(|&j| j == column_of(i));
                let Near { midpoint, radius, .. } = &row[place.expect("a column of the band")];
                found(&mut slots[i - first], self.arithmetic.ball(midpoint, *radius));
            }
            progress.advance(slots.len() as u64)
        };
        let nothing = root.front.rest();
        self.descend(root, &nothing, slots, &leaf).map(|()| true)
    }

    fn width(&self) -> usize {
        (self.widths.0 + self.widths.1).max(1)
    }

    fn is_task(&self, run: &Range<usize>) -> bool {
        run.len() <= BANDWIDTHS_PER_TASK * self.width()
    }

    /// The fronts of a run, or `None` if a pivot may be zero. A task is kept whole if `keeps`.
    fn reduce(&self, run: Range<usize>, keeps: bool) -> Result<Option<Node<A::Element>>> {
        let halves = if run.len() <= 2 * self.width() {
            None
        } else {
            let middle = run.start.midpoint(run.end);
            let half = |half: Range<usize>| self.reduce(half, keeps || self.is_task(&run));
            let (first, second) =
                join_if(!self.is_task(&run), || half(run.start..middle), || half(middle..run.end));
            let (Some(first), Some(second)) = (first?, second?) else { return Ok(None) };
            Some(Box::new([first, second]))
        };
        let mut front = self.assemble(&run, halves.as_deref());
        if !self.eliminate(&mut front)? {
            return Ok(None);
        }
        Ok(Some(match keeps || !self.is_task(&run) {
            true => Node { run, front, halves, is_dropped: false },
            false => Node { run, front: front.rest(), halves: None, is_dropped: true },
        }))
    }

    /// The front of a run, with the columns that no other row touches first.
    fn assemble(
        &self,
        run: &Range<usize>,
        halves: Option<&[Node<A::Element>; 2]>,
    ) -> Front<A::Element> {
        let (nears, order, (lower, upper)) =
            (Nears(self.arithmetic), self.matrix.rows(), self.widths);
        let parts = || halves.into_iter().flatten().map(|half| &half.front);
        let (rows, mut columns): (Vec<usize>, Vec<usize>) = match halves {
            None => (
                run.clone().collect(),
                (run.start.saturating_sub(lower)..order.min(run.end + upper)).collect(),
            ),
            Some(_) => (
                parts().flat_map(|part| &part.rows[part.pivots..]).copied().collect(),
                parts().flat_map(|part| &part.columns[part.pivots..]).copied().collect(),
            ),
        };
        let is_own =
            |j: usize| j.saturating_sub(upper) >= run.start && order.min(j + lower + 1) <= run.end;
        columns.sort_unstable_by_key(|&j| (!is_own(j), j));
        columns.dedup();
        let pivots = columns.partition_point(|&j| is_own(j));
        let entries = vec![vec![nears.zero(); columns.len()]; rows.len()];
        let mut front = Front { rows, columns, entries, pivots };
        if halves.is_none() {
            for (i, row) in run.clone().zip(&mut front.entries) {
                for (entry, &j) in row.iter_mut().zip(&front.columns) {
                    if let Some(value) = self.matrix.get(i, j) {
                        *entry = nears.number(value);
                    }
                }
            }
        }
        for part in parts() {
            let [rows, columns] = front.places_of(part);
            for (i, row) in rows.into_iter().zip(&part.entries[part.pivots..]) {
                for (&j, entry) in columns.iter().zip(&row[part.pivots..]) {
                    front.entries[i][j] = entry.clone();
                }
            }
        }
        front
    }

    /// False if a pivot may be zero.
    fn eliminate(&self, front: &mut Front<A::Element>) -> Result<bool> {
        let nears = Nears(self.arithmetic);
        let largest =
            |row: &Vec<Near<_>>| row.iter().map(Near::reach).fold(Magnitude::ZERO, Magnitude::max);
        let mut scales: Vec<Magnitude> = front.entries.iter().map(largest).collect();
        for step in 0..front.pivots {
            self.context.checkpoint()?;
            let merit = |i: usize| {
                let Near { size, radius, .. } = front.entries[i][step];
                size.sub_down(radius).div_up(scales[i])
            };
            let best = (step..scales.len())
                .reduce(|best, i| if merit(i) > merit(best) { i } else { best });
            let Some(best) = best else { return Ok(false) };
            front.rows.swap(step, best);
            front.entries.swap(step, best);
            scales.swap(step, best);
            let (pivot_row, below) = front.entries[step..].split_first_mut().expect("a pivot row");
            let Some(reciprocal) = nears.reciprocal(&pivot_row[step]) else { return Ok(false) };
            for row in below.iter_mut().filter(|row| !row[step].is_zero()) {
                let multiplier = nears.mul(&row[step], &reciprocal);
                for (target, entry) in row.iter_mut().zip(&*pivot_row).skip(step + 1) {
                    nears.subtract(target, &multiplier, entry);
                }
                row[step] = multiplier;
            }
            pivot_row[step] = reciprocal;
        }
        Ok(true)
    }

    /// The derivatives of `ln det` by the entries of a front, given those of the front above it.
    fn differentiate(
        &self,
        front: Front<A::Element>,
        above: &Front<A::Element>,
    ) -> Result<Front<A::Element>> {
        let nears = Nears(self.arithmetic);
        let mut derivatives = vec![vec![nears.zero(); front.columns.len()]; front.rows.len()];
        let [rows, columns] = above.places_of(&front);
        for (i, row) in rows.into_iter().zip(&mut derivatives[front.pivots..]) {
            for (&j, derivative) in columns.iter().zip(&mut row[front.pivots..]) {
                *derivative = above.entries[i][j].clone();
            }
        }
        for step in (0..front.pivots).rev() {
            self.context.checkpoint()?;
            let pivot_row = &front.entries[step];
            let (own, below) = derivatives[step..].split_first_mut().expect("a pivot row");
            own[step] = pivot_row[step].clone();
            for (row, factors) in below.iter_mut().zip(&front.entries[step + 1..]) {
                let mut sum = nears.zero();
                for (derivative, entry) in row.iter().zip(pivot_row).skip(step + 1) {
                    nears.subtract(&mut sum, derivative, entry);
                }
                row[step] = nears.mul(&sum, &pivot_row[step]);
                for (target, derivative) in own.iter_mut().zip(&*row).skip(step) {
                    nears.subtract(target, derivative, &factors[step]);
                }
            }
        }
        Ok(Front { entries: derivatives, ..front })
    }

    fn descend<T: Send>(
        &self,
        node: Node<A::Element>,
        above: &Front<A::Element>,
        slots: &mut [T],
        leaf: &(impl Fn(&Front<A::Element>, usize, &mut [T]) -> Result<()> + Sync),
    ) -> Result<()> {
        let Node { run, front, halves, .. } = match node.is_dropped {
            true => self.reduce(node.run, true)?.expect("the same pivots as before"),
            false => node,
        };
        let inverse = self.differentiate(front, above)?;
        let Some([first, second]) = halves.map(|halves| *halves) else {
            return leaf(&inverse, run.start, slots);
        };
        let (first_slots, second_slots) = slots.split_at_mut(first.run.len());
        let first = || self.descend(first, &inverse, first_slots, leaf);
        let second = || self.descend(second, &inverse, second_slots, leaf);
        let (first, second) = join_if(!self.is_task(&run), first, second);
        first.and(second)
    }
}
