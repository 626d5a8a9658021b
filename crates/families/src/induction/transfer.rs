//! The members of a family whose diagonals do not depend on n, as linear forms in a few minors.
//!
//! Order the lines so that the border comes last: the few that are full, or that meet the far end
//! or an entry that depends on n. The hook of a line is its row and column from the diagonal on.
//! Keep only the first hooks of the matrix, and take the minors that have all of their lines and
//! some later ones. These are the same in every member, and one more hook maps them linearly.

use std::collections::{BTreeMap, BTreeSet};

use bandex_core::matrix::band::{Diagonal, Pattern, Position, Replacement};
use bandex_core::{Quantity, Scalar};

use super::ring::{Attempt, Kind, Linear, Sequences, refuse, whole_step};
use super::translate::{Scope, given};
use crate::leading_minors::count_minors;
use crate::member::{COLUMN, ROW, longest_reach, reach};

/// The most minors. Each is a generator.
const MOST_MINORS: f64 = 300.0;
/// The most lines in the border and at the bottom, which with those in reach fit a word as bits.
const MOST_END_LINES: u64 = 40;
/// The most rows, or columns, that a minor may choose from. Every subset of them is listed.
const MOST_OPEN_LINES: u64 = 12;
/// The most that the order may grow at one step of the index. Each line of it is one more hook.
const LONGEST_STEP: i64 = 1 << 10;
/// The farthest line from the top that is set apart. Every member before it is compared.
const FARTHEST_HEAD: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Line {
    /// The line with this number, from 1.
    Top(i64),
    /// So far past the line n, where n is not the order, and clear of both ends.
    Middle(i64),
    /// So many lines lie after it.
    Bottom(i64),
}

impl Line {
    fn of(position: Position) -> Option<Self> {
        match position.per_order {
            0 if position.offset > 0 => Some(Self::Top(position.offset)),
            1 if position.offset <= 0 => Some(Self::Bottom(position.offset.saturating_neg())),
            _ => None,
        }
    }

    fn number(self, n: Linear) -> Linear {
        match self {
            Self::Top(offset) => Linear { slope: 0, offset },
            Self::Middle(past) => n.plus(past),
            Self::Bottom(after) => n.plus(-after),
        }
    }
}

/// The minors, by the later rows and columns that they have: a bit for each line that is left.
type Minors = BTreeMap<[u64; 2], Scalar>;

pub(super) struct Transfer<'a> {
    pattern: &'a Pattern,
    quantity: Quantity,
    border: Vec<Line>,
    reach: i64,
    /// How many lines of a member lie after the hooks that it shares with larger ones.
    margin: i64,
    /// The order for which `minors` are the generators.
    order: Linear,
    minors: Minors,
}

impl<'a> Transfer<'a> {
    /// For the members of this order and larger ones.
    pub fn new(
        pattern: &'a Pattern,
        quantity: Quantity,
        order: Linear,
        ring: &mut Sequences,
    ) -> Attempt<Self> {
        let longest = longest_reach(pattern).min(MOST_END_LINES + 1) as i64;
        let (border, head, tail) = ends(pattern, longest)?;
        let open = reach(pattern).map(|lines| lines.saturating_add(border.len() as u64));
        if count_minors(open) > MOST_MINORS
            || (tail + 2 * longest) as u64 + border.len() as u64 > MOST_END_LINES
            || order.slope > LONGEST_STEP
        {
            return refuse("the band is too wide, or too unlike itself at the ends");
        }
        let margin = tail + longest;
        ring.is_at_least(&order.scalar(), head + longest + margin)?;

        // The hooks so far reach `upper` more columns and `lower` more rows, and any of the border.
        let [upper, lower] = reach(pattern);
        let sets = |near: u64| {
            let with_border_last =
                move |set: u64| set & ((1 << near) - 1) | (set >> near) << longest;
            (0..1u64 << (near + border.len() as u64)).map(with_border_last).collect::<Vec<_>>()
        };
        if lower.max(upper) + border.len() as u64 > MOST_OPEN_LINES {
            return refuse("the band is too wide");
        }
        let mut minors = Minors::new();
        for rows in sets(lower) {
            for columns in
                sets(upper).into_iter().filter(|set| set.count_ones() == rows.count_ones())
            {
                minors.insert([rows, columns], ring.generator(Kind::State, "minor".into()));
            }
        }
        let transfer = Self { pattern, quantity, border, reach: longest, margin, order, minors };
        let mut later = transfer.advanced(order.slope, ring)?;
        for (sets, generator) in &transfer.minors {
            ring.set_next(generator, later.remove(sets).unwrap_or_default());
        }
        if !later.is_empty() {
            return refuse("the minors of the band do not close");
        }
        Ok(transfer)
    }

    /// The value of the member whose order is greater by `more`, before any flip.
    pub fn value(&self, more: i64, ring: &mut Sequences) -> Attempt<Scalar> {
        let last =
            (0..self.margin).rev().map(Line::Bottom).filter(|line| !self.border.contains(line));
        let lines: Vec<Line> = last.chain(self.border.iter().copied()).collect();
        let mut minors = self.with_room(self.advanced(more, ring)?, lines.len());
        let order = self.order.plus(more);
        for first in 0..lines.len() {
            minors = self.with_hook(minors, &lines[first..], order, ring)?;
        }
        Ok(minors.remove(&[0, 0]).unwrap_or_default())
    }

    /// The minors after so many more hooks from the middle.
    fn advanced(&self, hooks: i64, ring: &mut Sequences) -> Attempt<Minors> {
        (1..=hooks).try_fold(self.minors.clone(), |minors, hook| {
            let near = (0..=self.reach).map(|past| Line::Middle(hook + past - self.margin));
            let lines: Vec<Line> = near.chain(self.border.iter().copied()).collect();
            self.with_hook(self.with_room(minors, lines.len()), &lines, self.order, ring)
        })
    }

    /// Moves the bits of the border from just past those in reach to the last of `count` lines.
    fn with_room(&self, minors: Minors, count: usize) -> Minors {
        let moved = |set: u64| {
            set & ((1 << self.reach) - 1) | (set >> self.reach) << (count - self.border.len())
        };
        minors.into_iter().map(|(sets, minor)| (sets.map(moved), minor)).collect()
    }

    /// Adds the hook of the first line entry by entry, and keeps the minors that have that line.
    fn with_hook(
        &self,
        mut minors: Minors,
        lines: &[Line],
        n: Linear,
        ring: &mut Sequences,
    ) -> Attempt<Minors> {
        let places = (0..lines.len()).map(|j| [0, j]).chain((1..lines.len()).map(|i| [i, 0]));
        for place in places {
            let entry = self.entry(place.map(|at| lines[at]), n, ring)?;
            if entry.is_zero() {
                continue;
            }
            if matches!(lines[0], Line::Middle(_))
                && place[ROW].max(place[COLUMN]) as i64 <= self.reach
            {
                ring.mark_coefficient(&entry)?;
            }
            // A minor is linear in the new entry, whose cofactor is a smaller minor.
            let [row, column] = place.map(|at| 1u64 << at);
            for ([rows, columns], minor) in minors.clone() {
                if rows & row == 0 && columns & column == 0 {
                    let before =
                        (rows & (row - 1)).count_ones() + (columns & (column - 1)).count_ones();
                    let term = ring.multiply(&minor, &entry)?;
                    let negated = self.quantity == Quantity::Determinant && before % 2 == 1;
                    let larger = minors.entry([rows | row, columns | column]).or_default();
                    *larger = ring.add(larger, &if negated { -term } else { term })?;
                }
            }
        }
        let kept = minors.into_iter().filter(|(sets, _)| sets.iter().all(|set| set & 1 == 1));
        Ok(kept.map(|(sets, minor)| (sets.map(|set| set >> 1), minor)).collect())
    }

    fn entry(&self, place: [Line; 2], n: Linear, ring: &mut Sequences) -> Attempt<Scalar> {
        let [i, j] = place.map(|line| line.number(n));
        let covers = |at: Option<Position>, line| at.is_none_or(|at| Line::of(at) == Some(line));
        let mut replacements = self.pattern.replacements.iter().rev();
        if let Some(last) =
            replacements.find(|it| covers(it.row, place[ROW]) && covers(it.column, place[COLUMN]))
        {
            let scope = Scope::default().with("n", &n.scalar()).with("i", &i.scalar());
            return ring.translate(&last.value, &scope.with("j", &j.scalar()));
        }
        let is_joined = match place {
            [Line::Top(_), Line::Bottom(_)] | [Line::Bottom(_), Line::Top(_)] => {
                self.pattern.cyclic
            }
            [row, column] => std::mem::discriminant(&row) == std::mem::discriminant(&column),
        };
        // Modulo n, which is how a cyclic band joins its ends.
        let [row, column] = place.map(|line| line.number(Linear { slope: 0, offset: 0 }).offset);
        let mut numbers = 0..self.pattern.diagonals.len();
        match numbers.find(|&number| self.pattern.column_offset(number) == i128::from(column - row))
        {
            Some(number) if is_joined => diagonal_entry(
                &self.pattern.diagonals[number],
                if column < row { j } else { i },
                ring,
            ),
            _ => Ok(Scalar::ZERO),
        }
    }
}

fn diagonal_entry(diagonal: &Diagonal, i: Linear, ring: &mut Sequences) -> Attempt<Scalar> {
    match diagonal {
        Diagonal::Constant(value) => given(value.clone()),
        Diagonal::Cycle(values) if !values.is_empty() => {
            let period = values.len() as i64;
            whole_step(Scalar::ratio(i.slope, period)?)?;
            given(values[(i.offset - 1).rem_euclid(period) as usize].clone())
        }
        Diagonal::Formula(formula) => {
            ring.translate(formula, &Scope::default().with("i", &i.scalar()))
        }
        _ => refuse("a diagonal is a list"),
    }
}

/// Whether an entry of a diagonal may change with the order.
pub(super) fn diagonals_use_order(pattern: &Pattern) -> bool {
    pattern.diagonals.iter().any(|it| matches!(it, Diagonal::Formula(formula) if formula.uses("n")))
}

/// The border, and how many lines at the top and at the bottom are unlike the middle.
fn ends(pattern: &Pattern, reach: i64) -> Attempt<(Vec<Line>, i64, i64)> {
    let corner = if pattern.cyclic { reach } else { 0 };
    let mut border: BTreeSet<Line> = (1..=corner).map(Line::Top).collect();
    let (mut head, mut tail) = (corner, corner);
    for Replacement { row, column, value } in &pattern.replacements {
        let positions: Vec<Position> = [*row, *column].into_iter().flatten().collect();
        for position in &positions {
            if position.offset.unsigned_abs() > FARTHEST_HEAD {
                return refuse("a replaced entry lies too far from its corner");
            }
            match Line::of(*position) {
                Some(Line::Bottom(after)) => tail = tail.max(after + 1),
                Some(_) => head = head.max(position.offset),
                // Any other line a n + b is outside the matrix for n > |b|.
                None => head = head.max(position.offset.abs() + 1),
            }
        }
        let Some(lines) = positions.into_iter().map(Line::of).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let own_number = if row.is_some() { "i" } else { "j" };
        match lines[..] {
            [] => return refuse("it is not given as a band"),
            [line]
                if value.uses("n") || matches!(line, Line::Bottom(_)) && value.uses(own_number) =>
            {
                return refuse("a full row or column depends on n");
            }
            [line] => border.extend([line]),
            [Line::Top(_), Line::Top(_)] if !value.uses("n") => {}
            _ => border.extend(lines.iter().filter(|line| matches!(line, Line::Top(_)))),
        }
    }
    Ok((border.into_iter().collect(), head, tail))
}
