//! Refusing work in time, where nothing but the work itself tells how its values grow.

use crate::{Context, Result, Ring};

/// Values are extrapolated once they take this share of the limit: one large entry near the start
/// of a loop is then not mistaken for a trend, and a refusal still comes early.
const SHARE_BEFORE_EXTRAPOLATING: u64 = 256;

/// Below this many bytes, a power may be growing only towards the size of a modulus.
const BYTES_BEFORE_EXTRAPOLATING: u64 = 1 << 18;

/// A squaring holds its operand and a product that is not yet reduced, of twice the size.
const COPIES_WHILE_SQUARING: f64 = 3.0;

/// Follows a loop: reports its progress, and stops it if its values will outgrow the limit.
#[derive(Debug)]
pub struct Meter {
    context: Context,
    task: &'static str,
    total: u64,
    done: u64,
    kept: u64,
}

impl Meter {
    /// For a loop of `total` steps, which computes what `task` names.
    pub fn new(context: &Context, task: &'static str, total: usize) -> Self {
        Self { context: context.clone(), task, total: total as u64, done: 0, kept: 0 }
    }

    /// Ends a step that gave `values`, which stay in memory if they are `kept`.
    pub fn step<'a, R: Ring<Element: 'a>>(
        &mut self,
        ring: &R,
        values: impl IntoIterator<Item = &'a R::Element>,
        kept: bool,
    ) -> Result<()> {
        let bytes: u64 = values.into_iter().map(|value| ring.bytes(value)).sum();
        self.done += 1;
        self.kept += if kept { bytes } else { 0 };
        let limits = &self.context.limits;
        let mut predicted = self.kept.max(bytes) as f64;
        if self.kept > limits.result_bytes / SHARE_BEFORE_EXTRAPOLATING {
            predicted *= (self.total as f64 / self.done as f64).max(1.0);
        }
        limits.check_result_bytes(self.task, predicted)?;
        if let Some(monitor) = &self.context.monitor {
            monitor.progress(self.task, self.done.min(self.total), self.total);
        }
        self.context.checkpoint()
    }
}

/// `base^exponent` under an associative `product`, refused as soon as it is seen to grow too large.
pub fn power_by_squaring<T: Clone>(
    (one, base): (T, &T),
    exponent: u64,
    product: impl Fn(&T, &T) -> T,
    bytes: impl Fn(&T) -> u64,
    context: &Context,
) -> Result<T> {
    let Some(top_bit) = exponent.checked_ilog2() else {
        return Ok(one);
    };
    let progress = context.stage("the power", top_bit.into());
    let (mut power, mut size, mut growth) = (base.clone(), bytes(base).max(1), 1.0f64);
    for bit in (0..top_bit).rev() {
        power = product(&power, &power);
        if exponent >> bit & 1 == 1 {
            power = product(base, &power);
        }
        // Each further squaring is taken to grow the value as the lesser of the last two did. An
        // integer only doubles in the long run, so a little more than that is rounded down.
        let (previous_size, previous_growth) = (size, growth);
        size = bytes(&power).max(1);
        growth = size as f64 / previous_size as f64;
        let trend = growth.min(previous_growth).max(1.0);
        let trend = if trend > 2.0 { trend.floor() } else { trend };
        let squarings = if size > BYTES_BEFORE_EXTRAPOLATING { bit as i32 } else { 0 };
        let predicted = COPIES_WHILE_SQUARING * size as f64 * trend.powi(squarings);
        context.limits.check_result_bytes("the power", predicted)?;
        progress.advance(1)?;
    }
    Ok(power)
}

/// As [`Ring::pow`], within the limits.
pub fn checked_power<R: Ring>(
    ring: &R,
    base: &R::Element,
    exponent: u64,
    context: &Context,
) -> Result<R::Element> {
    let (product, bytes) = (|a: &_, b: &_| ring.mul(a, b), |a: &_| ring.bytes(a));
    power_by_squaring((ring.one(), base), exponent, product, bytes, context)
}
