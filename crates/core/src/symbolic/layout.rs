//! Monomials packed into natural numbers, so that a product of monomials is one addition.

use malachite::Natural;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::{BitAccess, BitScan, SignificantBits};
use malachite::platform::Limb;

use super::Symbol;

/// A symbol's place in a [`Layout`], and its exponent.
pub(crate) type Power = (usize, u128);

/// Gives each symbol a field of bits in a monomial, the first symbol highest, so that the order of
/// the numbers is the lexicographic order of the monomials.
///
/// The top bit of each field stays clear. A subtraction that borrows sets it, which tells that one
/// monomial does not divide another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    symbols: Vec<Symbol>,
    width: u64,
}

impl Layout {
    /// Room for exponents of `exponent_bits` bits in each of `symbols`.
    pub fn new(mut symbols: Vec<Symbol>, exponent_bits: u64) -> Self {
        assert!(exponent_bits <= 128, "an exponent of a symbol is past 2^128");
        symbols.sort();
        symbols.dedup();
        Self { symbols, width: exponent_bits + 1 }
    }

    /// Room for the product of a monomial of each layout.
    pub fn for_product(&self, other: &Self) -> Self {
        let symbols = if self.symbols == other.symbols {
            self.symbols.clone()
        } else {
            [self.symbols.as_slice(), &other.symbols].concat()
        };
        Self::new(symbols, self.width.max(other.width))
    }

    /// The smallest layout that holds the monomials whose bitwise or is `union`.
    pub fn tightened(&self, union: &Natural) -> Self {
        let mut symbols: Vec<_> =
            self.powers(union).map(|(place, _)| self.symbols[place].clone()).collect();
        symbols.reverse();
        let bits = self.powers(union).map(|(_, exponent)| exponent.significant_bits()).max();
        Self { symbols, width: bits.unwrap_or(0) + 1 }
    }

    /// The symbols, in order.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The memory that a monomial takes beyond its inline part.
    pub fn monomial_bytes(&self) -> u64 {
        let words = (self.symbols.len() as u64 * self.width).div_ceil(64);
        if words > 1 { 8 * words + 16 } else { 0 }
    }

    /// The place of the symbol called `name`.
    pub fn place(&self, name: &str) -> Option<usize> {
        self.symbols.iter().position(|symbol| symbol.name() == name)
    }

    fn offset(&self, place: usize) -> u64 {
        (self.symbols.len() - 1 - place) as u64 * self.width
    }

    /// The monomial with these powers, whose places are distinct.
    pub fn monomial(&self, powers: impl IntoIterator<Item = Power>) -> Natural {
        let mut monomial = Natural::ZERO;
        for (place, mut exponent) in powers {
            debug_assert!(exponent.significant_bits() < self.width);
            while let Some(bit) = exponent.checked_ilog2() {
                monomial.set_bit(self.offset(place) + u64::from(bit));
                exponent ^= 1 << bit;
            }
        }
        monomial
    }

    /// The exponent of one symbol.
    pub fn exponent(&self, monomial: &Natural, place: usize) -> u128 {
        const LIMB: u64 = Limb::BITS as u64;
        let (start, limbs) = (self.offset(place), monomial.as_limbs_asc());
        let (mut field, mut filled) = (0, 0);
        while filled < self.width - 1 {
            let at = start + filled;
            let limb = limbs.get((at / LIMB) as usize).map_or(0, |limb| limb >> (at % LIMB));
            field |= u128::from(limb) << filled;
            filled += LIMB - at % LIMB;
        }
        field & u128::MAX.unbounded_shr(129 - self.width as u32)
    }

    /// The powers in a monomial that are not zero, the last symbol first.
    pub fn powers<'a>(&'a self, monomial: &'a Natural) -> impl Iterator<Item = Power> + 'a {
        let mut start = 0;
        std::iter::from_fn(move || {
            let field = monomial.index_of_next_true_bit(start)? / self.width;
            start = (field + 1) * self.width;
            let place = self.symbols.len() - 1 - field as usize;
            Some((place, self.exponent(monomial, place)))
        })
    }

    /// The top bit of every field.
    pub fn guard(&self) -> Natural {
        let mut guard = Natural::ZERO;
        (0..self.symbols.len())
            .for_each(|place| guard.set_bit(self.offset(place) + self.width - 1));
        guard
    }

    /// Rewrites monomials for `target`, which must have room for them. Their order is kept.
    pub fn translator<'a>(&'a self, target: &'a Self) -> impl Fn(&Natural) -> Natural + 'a {
        let same = self.symbols == target.symbols;
        let find =
            |(place, symbol)| if same { Ok(place) } else { target.symbols.binary_search(symbol) };
        let places: Vec<_> = self.symbols.iter().enumerate().map(find).collect();
        let unmoved = same && (self.width == target.width || self.symbols.len() <= 1);
        move |monomial| {
            if unmoved {
                return monomial.clone();
            }
            target.monomial(self.powers(monomial).map(|(place, exponent)| {
                (places[place].expect("a symbol of the target"), exponent)
            }))
        }
    }
}
