//! The values of a family's members, in one pass where the members share their leading part.

mod rounded;
mod shooting;

use bandex_core::matrix::band::{Diagonal, Pattern};
use bandex_core::symbolic::BoundedScalars;
use bandex_core::{Error, Quantity, Result, Ring, Scalar};

use crate::Job;
use crate::end_entries::EndEntries;
use crate::leading_minors::{LeadingMinors, count_minors};
use crate::member::{COLUMN, Member, ROW, flipped, reach, widths};
use shooting::Shooting;

// Estimates. The group `sequences` of `benches/src/bin/families.rs` times both sides of each.
/// Past so many minors, separate determinants by elimination cost less than one pass.
const MOST_MINORS: f64 = 300.0;
/// A value is a product over the classes of lines modulo the spacing. Past this many classes,
/// powers cost less.
const MOST_CLASSES: u64 = 512;
/// A member further ahead than this is computed by itself, in logarithmic time if it can be.
const FARTHEST_STEP: u64 = 2048;

/// Shooting ends each member with a full determinant whose order is the number of upper diagonals.
const WIDEST_SHOOTING: u64 = 12;

/// Permanents have no elimination to turn to, so only memory limits their minors.
const MOST_PERMANENT_MINORS: f64 = 200_000.0;

/// Gives the determinant or permanent at any order, and fastest at increasing orders.
pub struct Values<'a> {
    pattern: &'a Pattern,
    job: &'a Job<'a>,
    ends: EndEntries<'a>,
    /// One for each class of lines that shares no entry with the others. None: no shared pass.
    classes: Vec<LeadingMinors<Scalar>>,
    /// The order of the leading submatrix that the classes hold.
    shared: u64,
    minors: f64,
    /// The pass for a determinant with too many minors, as long as the entries allow it.
    shooting: Option<Shooting>,
}

impl<'a> Values<'a> {
    /// Starts before the first member.
    pub fn new(pattern: &'a Pattern, job: &'a Job<'a>) -> Self {
        let ends = EndEntries::of(pattern);
        let (lower, upper) = widths(pattern);
        let (classes, band) = if pattern.cyclic || ends.links > 0 {
            (1, reach(pattern))
        } else {
            (pattern.spacing, [upper as u64, lower as u64])
        };
        let minors = count_minors(ends.open_lines(band, pattern.cyclic));
        let is_nested = !ends.head_moves
            && !pattern.replaces_lines()
            && pattern.diagonals.iter().all(|diagonal| match diagonal {
                Diagonal::Formula(formula) => !formula.uses("n"),
                other => !matches!(other, Diagonal::List(_)),
            });
        let most =
            if job.quantity == Quantity::Permanent { MOST_PERMANENT_MINORS } else { MOST_MINORS };
        let is_narrow = minors <= most
            && classes <= MOST_CLASSES
            && (job.quantity == Quantity::Determinant
                || (lower + upper) as u64 <= job.context.limits.permanent_bandwidth);
        let count = if is_nested && is_narrow { classes as usize } else { 0 };
        let classes = vec![LeadingMinors::new(job.field); count];
        let may_shoot = is_nested
            && !is_narrow
            && !pattern.cyclic
            && (job.quantity, job.field.modulus(), pattern.spacing)
                == (Quantity::Determinant, None, 1)
            && (1..=WIDEST_SHOOTING).contains(&band[ROW])
            && ends.open_lines(band, false) == band
            && suits_shooting(pattern);
        let shooting = may_shoot.then(|| Shooting::new(band[ROW]));
        Self { pattern, job, ends, classes, shared: 0, minors, shooting }
    }

    /// Roughly the products that one more value takes, near this order.
    pub(crate) fn cost(&self, order: u64) -> f64 {
        let (lower, upper) = widths(self.pattern);
        let width = if self.pattern.replaces_lines() { order } else { (lower + upper + 1) as u64 };
        let width = width as f64;
        if !self.classes.is_empty() {
            return self.minors * width * (1 + self.ends.tail.min(order)) as f64;
        }
        let per_row = match self.job.quantity {
            Quantity::Determinant => width * width,
            _ => width.exp2(),
        };
        per_row * order.min(FARTHEST_STEP) as f64
    }

    /// The value at one order.
    ///
    /// # Errors
    /// If an entry is undefined, or the work is past the limits.
    pub fn at(&mut self, order: u64) -> Result<Scalar> {
        match self.by_shooting(order) {
            Ok(Some(value)) => return Ok(value),
            Ok(None) | Err(Error::Input(_)) => {}
            Err(error) => return Err(error),
        }
        if !self.is_in_pass(order, self.shared) {
            return (self.job.direct)(self.pattern, order);
        }
        match self.by_pass(order, order.saturating_sub(self.ends.tail)) {
            // The direct route names the entry at fault, and reduces symbols modulo a prime.
            Err(Error::Input(_)) => (self.job.direct)(self.pattern, order),
            value => value,
        }
    }

    fn by_shooting(&mut self, order: u64) -> Result<Option<Scalar>> {
        let unshared = self.ends.tail.saturating_add(reach(self.pattern)[ROW]);
        let shared = order.checked_sub(unshared).filter(|_| order > self.ends.drift_ends);
        let Some(shared) = shared.filter(|_| unshared <= FARTHEST_STEP) else { return Ok(None) };
        let is_near =
            |pass: &mut Shooting| (pass.rows..=pass.rows + FARTHEST_STEP).contains(&shared);
        let Some(mut pass) = self.shooting.take_if(is_near) else { return Ok(None) };
        let member = Member::new(self.pattern, order, self.job)?;
        if !pass.advance(&member, shared, self.job)? {
            return Ok(None);
        }
        self.shooting = Some(pass.clone());
        let flip = |value| flipped(self.job.field, value, (self.pattern, order), self.job.quantity);
        Ok(pass.finish(&member, self.job)?.map(flip))
    }

    /// Whether a pass that holds the leading submatrix of order `held` should go on to this member.
    fn is_in_pass(&self, order: u64, held: u64) -> bool {
        let shared = order.saturating_sub(self.ends.tail);
        let is_near =
            (held..=held + FARTHEST_STEP).contains(&shared) && order - shared <= FARTHEST_STEP;
        !self.classes.is_empty() && order > self.ends.drift_ends && is_near
    }

    /// The last lines that cross row and column `index`, in this member or a later one.
    fn last_crossings(&self, member: &Member, index: u64) -> [u64; 2] {
        let mut last_crossings = member.last_crossings(index);
        for side in [ROW, COLUMN] {
            let for_later_members = self.ends.held[side].get(&index).copied().unwrap_or(0);
            last_crossings[side] = last_crossings[side].max(for_later_members);
        }
        last_crossings
    }

    fn by_pass(&mut self, order: u64, shared: u64) -> Result<Scalar> {
        let member = Member::new(self.pattern, order, self.job)?;
        let mut classes = std::mem::take(&mut self.classes);
        (self.shared..shared).try_for_each(|index| self.grow(&mut classes, &member, index))?;
        (self.classes, self.shared) = (classes.clone(), shared);
        (shared..order).try_for_each(|index| self.grow(&mut classes, &member, index))?;

        let field = self.job.field;
        let factors: Vec<Scalar> = classes.iter().map(|class| class.value(field)).collect();
        Ok(flipped(field, field.product(&factors), (self.pattern, order), self.job.quantity))
    }

    fn grow(
        &self,
        classes: &mut [LeadingMinors<Scalar>],
        member: &Member,
        index: u64,
    ) -> Result<()> {
        let last_crossings = self.last_crossings(member, index);
        let class = &mut classes[(index % classes.len() as u64) as usize];
        let entry = |row, column| member.entry(row, column);
        BoundedScalars::run(self.job.field, self.job.context, |field| {
            class.grow(field, (index, last_crossings), entry, self.job)
        })
    }
}

/// Whether the diagonals are integers and the top one has no zero, as far as that is plain to see.
fn suits_shooting(pattern: &Pattern) -> bool {
    pattern.diagonals.iter().rev().enumerate().all(|(from_top, diagonal)| {
        let suits = |value: &Scalar| value.is_integer() && (from_top > 0 || !value.is_zero());
        match diagonal {
            Diagonal::Constant(value) => suits(value),
            Diagonal::Cycle(values) => values.iter().all(suits),
            _ => false,
        }
    })
}
