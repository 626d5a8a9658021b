//! The rings that huge powers are taken in, and the watch on their size.

use bandex_core::ball::{Ball, Balls};
use bandex_core::products::{self, Term};
use bandex_core::ring::Integers;
use bandex_core::{Context, Error, Integer, Result, Ring, Scalar, Scalars};

/// A ring that takes in scalars, and may share work between products.
pub(super) trait Arithmetic: Ring {
    /// The image of a scalar that is known to have one.
    fn image(&self, value: &Scalar) -> Result<Self::Element>;

    /// Whether values can grow without end. Residues and balls fill their length and then stop.
    fn is_unbounded(&self) -> bool {
        true
    }

    /// The value of each sum of terms.
    fn sums_of_products(
        &self,
        operands: &[&Self::Element],
        sums: &[Vec<Term>],
        context: &Context,
    ) -> Result<Vec<Self::Element>> {
        one_by_one(self, operands, sums, context)
    }

    /// Refuses the square of a value, for a reason other than the growth of the values so far.
    fn check_square(&self, _value: &Self::Element, _context: &Context) -> Result<()> {
        Ok(())
    }
}

fn one_by_one<R: Ring + ?Sized>(
    ring: &R,
    operands: &[&R::Element],
    sums: &[Vec<Term>],
    context: &Context,
) -> Result<Vec<R::Element>> {
    let sum = |terms: &Vec<Term>| {
        context.checkpoint()?;
        let mut sum = ring.zero();
        for term in terms {
            let (a, b) = (operands[term.left], operands[term.right]);
            if term.negated {
                ring.sub_product(&mut sum, a, b)
            } else {
                ring.add_product(&mut sum, a, b)
            }
        }
        Ok(sum)
    };
    sums.iter().map(sum).collect()
}

impl Arithmetic for Integers {
    fn image(&self, value: &Scalar) -> Result<Integer> {
        value.to_integer().ok_or_else(|| Error::input(format!("{value} is not an integer")))
    }

    fn sums_of_products(
        &self,
        operands: &[&Integer],
        sums: &[Vec<Term>],
        context: &Context,
    ) -> Result<Vec<Integer>> {
        context.checkpoint()?;
        Ok(products::sums_of_products(operands, sums))
    }
}

impl Arithmetic for Scalars {
    fn image(&self, value: &Scalar) -> Result<Scalar> {
        self.embed(value)
    }

    fn is_unbounded(&self) -> bool {
        self.modulus().is_none()
    }

    fn check_square(&self, value: &Scalar, context: &Context) -> Result<()> {
        if !value.has_symbols() {
            return Ok(());
        }
        context.limits.check_result_bytes("the exact value", value.power_bytes(2))
    }
}

impl Arithmetic for Balls {
    fn image(&self, value: &Scalar) -> Result<Ball> {
        self.scalar(value)
    }

    fn is_unbounded(&self) -> bool {
        false
    }
}

/// Predicts the size of a power from its first squarings, and refuses one that will not fit.
pub(super) struct Growth<'a> {
    context: &'a Context,
    /// How many values of the final size are held at once.
    copies: f64,
    /// Powers that grow like a polynomial in the exponent stop doubling in size well below this.
    trusted_bytes: u64,
    last_bytes: u64,
}

impl<'a> Growth<'a> {
    /// For the powers of a matrix of this order, whose entries take at most `bytes` each.
    pub fn new(order: usize, bytes: u64, copies: usize, context: &'a Context) -> Self {
        let trusted_bytes = 1024 + 2 * bytes + order as u64;
        Self { context, copies: copies as f64, trusted_bytes, last_bytes: u64::MAX }
    }

    /// Takes the values after a squaring, when the exponent has yet to grow by the factor `left`.
    pub fn check<'e, A: Arithmetic<Element: 'e>>(
        &mut self,
        ring: &A,
        values: impl IntoIterator<Item = &'e A::Element>,
        left: f64,
    ) -> Result<()> {
        self.context.checkpoint()?;
        let largest = values.into_iter().max_by_key(|value| ring.bytes(value));
        let Some(largest) = largest.filter(|_| ring.is_unbounded()) else {
            return Ok(());
        };
        let bytes = ring.bytes(largest);
        let ratio = bytes as f64 / std::mem::replace(&mut self.last_bytes, bytes) as f64;
        if bytes < self.trusted_bytes {
            return Ok(());
        }
        // Numbers double in length with each squaring. With symbols the terms multiply as well.
        let degree = match ratio {
            ..1.5 => 0.0,
            ..2.6 => 1.0,
            _ => ratio.log2(),
        };
        let predicted = bytes as f64 * left.powf(degree);
        self.context.limits.check_result_bytes("the exact value", predicted)?;
        let work = format!("the work towards an exact value of {predicted:.1e} bytes");
        self.context.limits.check_result_bytes(&work, predicted * self.copies)?;
        if left > 1.0 { ring.check_square(largest, self.context) } else { Ok(()) }
    }
}
