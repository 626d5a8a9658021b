//! Values as decimal text, on every core.

use std::collections::HashMap;
use std::sync::Arc;

use bandex_core::scalar::Fraction;
use bandex_core::{Natural, Scalar};
use bandex_kernels::{join_if, map_if};
use malachite::base::num::arithmetic::traits::{DivMod, ModPowerOf2, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use super::value::{Kind, Value};
use super::{Sink, Written};

/// Below this, one thread converts a number as fast as two. Set by the `reading` benchmark.
const PARALLEL_BITS: u64 = 1 << 17;
/// Below this, looking a denominator up costs about as much as converting it. An estimate: the
/// `reading` benchmark writes denominators on both sides of it.
const SHARED_BITS: u64 = 256;
/// How much text is made at a time. It bounds the memory, and the wait for a checkpoint.
const BATCH_BYTES: u64 = 1 << 21;
/// Less text than this is not worth waking the other threads for. An estimate: the `reading`
/// benchmark writes vectors on both sides of it.
const PARALLEL_BYTES: u64 = 1 << 14;

/// The digits of `number`.
fn digits(number: &Natural) -> String {
    if number.significant_bits() < PARALLEL_BITS {
        return number.to_string();
    }
    split_digits(number, rayon::current_num_threads())
}

fn split_digits(number: &Natural, threads: usize) -> String {
    let bits = number.significant_bits();
    if threads < 2 || bits < PARALLEL_BITS {
        return number.to_string();
    }
    // Dividing by 5^k after a shift costs less than dividing by 10^k.
    let places = (bits as f64 * std::f64::consts::LOG10_2 / 2.0) as u64;
    let (high, rest) = (number >> places).div_mod(Natural::from(5u32).pow(places));
    let low = (rest << places) | number.mod_power_of_2(places);
    let (high, low) = join_if(
        true,
        || split_digits(&high, threads / 2),
        || split_digits(&low, threads.div_ceil(2)),
    );
    high + &"0".repeat(places as usize - low.len()) + &low
}

/// The text of the large denominators that the values in hand have.
#[derive(Default)]
struct Denominators(HashMap<Arc<Natural>, String>);

impl Denominators {
    /// Converts those of a batch that are not known from the batch before, and forgets the others.
    fn prepare(&mut self, batch: &[Value]) {
        let mut known = std::mem::take(&mut self.0);
        let mut last: Option<Arc<Natural>> = None;
        for value in batch {
            let Kind::Exact(value) = &value.0 else { continue };
            let Some(fraction) = large_fraction(value) else { continue };
            let denominator = fraction.denominator();
            if !last.as_ref().is_some_and(|last| Arc::ptr_eq(last, denominator)) {
                self.0
                    .entry(denominator.clone())
                    .or_insert_with(|| known.remove(denominator).unwrap_or_default());
                last = Some(denominator.clone());
            }
        }
        let new: Vec<_> = self.0.iter_mut().filter(|(_, text)| text.is_empty()).collect();
        map_if(new.len() > 1, new, |(denominator, text)| *text = digits(denominator));
    }

    fn text(&self, value: &Value) -> String {
        let value = match &value.0 {
            Kind::Rounded(value) => return value.to_string(),
            Kind::Factored(value) => return value.1.to_string(),
            Kind::Exact(value) => value,
        };
        let Some(fraction) = large_fraction(value) else { return value.to_string() };
        let sign = if *fraction.numerator() < 0u32 { "-" } else { "" };
        let numerator = digits(fraction.numerator().unsigned_abs_ref());
        if fraction.is_integer() {
            return [sign, &numerator].concat();
        }
        [sign, &numerator, "/", &self.0[fraction.denominator()]].concat()
    }
}

fn large_fraction(value: &Scalar) -> Option<std::borrow::Cow<'_, Fraction>> {
    // A value this small in memory is a word or a float, which has no fraction to borrow.
    let is_stored = value.bytes() > size_of::<Scalar>() as u64;
    is_stored.then(|| value.as_fraction())?.filter(|fraction| fraction.bits() > SHARED_BITS)
}

/// How each value is written.
#[derive(Clone, Copy)]
pub(super) enum Style {
    Plain,
    Other(fn(&Value) -> String),
}

impl Sink<'_> {
    /// Hands `each` the number, the value and the text of every value, in order.
    pub(super) fn each_text(
        &mut self,
        values: impl Iterator<Item = Value>,
        style: Style,
        mut each: impl FnMut(&mut Self, usize, &Value, &str) -> Written,
    ) -> Written {
        let (mut values, mut done) = (values.fuse(), 0);
        let (mut batch, mut denominators) = (Vec::new(), Denominators::default());
        loop {
            let mut bytes = 0;
            batch.clear();
            while bytes < BATCH_BYTES
                && let Some(value) = values.next()
            {
                bytes += value.bytes();
                batch.push(value);
            }
            if batch.is_empty() {
                return Ok(());
            }
            self.context.checkpoint()?;
            if matches!(style, Style::Plain) {
                denominators.prepare(&batch);
            }
            let text = |value: &Value| match style {
                Style::Plain => denominators.text(value),
                Style::Other(spell) => spell(value),
            };
            let texts: Vec<String> = if bytes < PARALLEL_BYTES {
                batch.iter().map(text).collect()
            } else {
                batch.par_iter().map(text).collect()
            };
            for (value, text) in batch.iter().zip(texts) {
                each(self, done, value, &text)?;
                done += 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_join_to_the_digits_of_the_whole() {
        let (ten, one) = (Natural::from(10u32), Natural::from(1u32));
        let power = (&ten).pow(100_000);
        for number in [
            &power - &one,
            &power + &one,
            power,
            Natural::from(7u32).pow(123_457),
            one << PARALLEL_BITS,
        ] {
            assert!(
                [2, 3, 8]
                    .iter()
                    .all(|&threads| split_digits(&number, threads) == number.to_string())
            );
        }
    }
}
