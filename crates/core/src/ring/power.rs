//! Powers that are refused as soon as they are seen to outgrow the limits.

use crate::{Context, Result, Ring};

/// Below this many bytes, a power may be growing only towards the size of a modulus.
const BYTES_BEFORE_EXTRAPOLATING: u64 = 1 << 18;

/// A squaring holds its operand and a product that is not yet reduced, of twice the size.
const COPIES_WHILE_SQUARING: f64 = 3.0;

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
