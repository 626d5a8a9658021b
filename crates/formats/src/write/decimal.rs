//! Values as decimal text, on every core.

use std::collections::HashMap;
use std::sync::Arc;

use bandex_core::scalar::Fraction;
use bandex_core::{Natural, Scalar};
use bandex_kernels::map_if;
use bandex_kernels::products::long::digits_on_threads;

use super::value::{Kind, Value};
use super::{Sink, Written};

/// Below this, looking a denominator up costs about as much as converting it. An estimate: the
/// `reading` benchmark writes denominators on both sides of it.
const SHARED_BITS: u64 = 256;
/// How much text is made at a time. It bounds the memory, and the wait for a checkpoint.
const BATCH_BYTES: u64 = 1 << 21;
/// Less text than this is not worth waking the other threads for. An estimate: the `reading`
/// benchmark writes vectors on both sides of it.
const PARALLEL_BYTES: u64 = 1 << 14;
/// The threads share a batch in this many runs of values.
const RUNS: usize = 64;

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
        map_if(new.len() > 1, new, |(denominator, text)| *text = digits_on_threads(denominator));
    }

    fn text(&self, value: &Value) -> String {
        let value = match &value.0 {
            Kind::Rounded(value) => return value.to_string(),
            Kind::Factored(value) => return value.1.to_string(),
            Kind::Exact(value) => value,
        };
        let Some(fraction) = large_fraction(value) else { return value.to_string() };
        let sign = if *fraction.numerator() < 0u32 { "-" } else { "" };
        let numerator = digits_on_threads(fraction.numerator().unsigned_abs_ref());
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
            let runs = batch.chunks(batch.len().div_ceil(RUNS)).collect();
            let texts = map_if(bytes >= PARALLEL_BYTES, runs, |run| {
                run.iter().map(text).collect::<Vec<_>>()
            });
            for (value, text) in batch.iter().zip(texts.into_iter().flatten()) {
                each(self, done, value, &text)?;
                done += 1;
            }
        }
    }
}
