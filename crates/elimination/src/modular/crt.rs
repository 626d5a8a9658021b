//! Runs a computation modulo many primes, and recovers its integers by Chinese remaindering.
//!
//! One product tree of the primes carries long inputs down as remainders and the results up.

use bandex_core::{Context, Progress, Result};
use bandex_kernels::lanes::{Lanes, MOST_LIMBS, PRIME_BITS, Vector};
use bandex_kernels::moduli::floats_are_standard;
use bandex_kernels::{join_if, map_if, try_map_if};
use bandex_kernels::{primes, widest_vectors};
use malachite::base::num::arithmetic::traits::{AddMulAssign, BalancedMod, DivExact, ModInverse};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use pulp::{Arch, Simd, WithSimd};

/// A lower bound on log2 p for the first few billion primes.
const BITS_PER_PRIME: f64 = PRIME_BITS as f64 - 0.01;

/// The inputs, the partial sums and the levels of the tree, as a multiple of the results.
const COPIES: f64 = 3.0;

// Less work than this stays on one thread. Set by `benches/compare small`.
/// The primes of a tree.
const THREADED_PRIMES: usize = 256;
/// The limbs of the results that one level of the tree combines.
const THREADED_LIMBS: usize = 1024;
/// The primes, times the inputs, times the results.
const THREADED_IMAGES: usize = 1 << 15;

/// A computation on integers that commutes with reduction modulo a prime.
pub trait Kernel: Sync {
    /// What is computed, for messages.
    const WHAT: &'static str;

    /// The number of results.
    fn outputs(&self) -> usize;

    /// Runs on integers congruent to the inputs. It must be `#[inline(always)]`.
    fn run<S: Simd>(&self, lanes: &Lanes<S>, inputs: &[Integer]) -> Result<Images<S>>;
}

/// The results modulo the primes of one vector.
pub struct Images<S: Simd> {
    /// Reduced. They may be missing if no lane is valid.
    pub values: Vec<Vector<S>>,
    /// Reduced, and 0 in each lane whose prime divides a pivot. Only finitely many primes may.
    pub valid: Vector<S>,
}

/// The vectors of primes that results below `2^bits` take.
pub fn passes(bits: f64) -> f64 {
    (primes_for(bits) as f64 / widest_vectors().dispatch(Width) as f64).ceil()
}

fn primes_for(bits: f64) -> usize {
    ((bits + 3.0) / BITS_PER_PRIME).ceil() as usize
}

/// The results of `kernel`, given that each is at most `2^bits` in magnitude.
pub fn reconstruct<K: Kernel>(
    kernel: &K,
    inputs: &[Integer],
    bits: f64,
    context: &Context,
) -> Result<Vec<Integer>> {
    reconstruct_on(widest_vectors(), kernel, inputs, bits, context)
}

pub(super) fn reconstruct_on<K: Kernel>(
    arch: Arch,
    kernel: &K,
    inputs: &[Integer],
    bits: f64,
    context: &Context,
) -> Result<Vec<Integer>> {
    assert!(floats_are_standard(), "the floating-point mode has been changed");
    let levels = passes(bits).log2();
    let bytes = bits / 8.0 * (COPIES * kernel.outputs() as f64 + levels);
    context.limits.check_result_bytes(K::WHAT, bytes)?;
    let longest = inputs.iter().map(limbs).max().unwrap_or(0);
    let mut spare = 0;
    loop {
        let primes = primes::LANE.first(primes_for(bits) + spare, || context.checkpoint())?;
        let tree = Tree::new(&primes, arch.dispatch(Width));
        let progress = context.stage("working modulo primes", primes.len() as u64);
        let descent = Descent { arch, kernel, progress };
        let Sums { sums, unlucky } = descent.sums(&tree, Natural::ONE, inputs, longest)?;
        let modulus = Integer::from(tree.product.div_exact(product(&unlucky)));
        // Then the modulus is above 2^(bits + 1), and the balanced residues are the results.
        if modulus.significant_bits() as f64 > bits + 2.0 {
            let threaded = sums.len() * limbs(&modulus) >= THREADED_LIMBS;
            return Ok(map_if(threaded, sums, |sum| sum.balanced_mod(&modulus)));
        }
        spare = 2 * (spare + unlucky.len()).max(1);
    }
}

fn limbs(value: &Integer) -> usize {
    value.unsigned_abs_ref().as_limbs_asc().len()
}

fn product(primes: &[u64]) -> Natural {
    primes.iter().map(|&prime| Natural::from(prime)).product()
}

struct Width;

impl WithSimd for Width {
    type Output = usize;

    fn with_simd<S: Simd>(self, _: S) -> usize {
        S::F64_LANES
    }
}

struct Tree<'a> {
    primes: &'a [u64],
    product: Natural,
    halves: Option<Box<(Self, Self)>>,
}

impl<'a> Tree<'a> {
    /// Each leaf has at most `width` primes.
    fn new(primes: &'a [u64], width: usize) -> Self {
        if primes.len() <= width {
            return Self { primes, product: product(primes), halves: None };
        }
        let (left, right) = primes.split_at(primes.len().div_ceil(width) / 2 * width);
        let threaded = primes.len() >= THREADED_PRIMES;
        let halves = join_if(threaded, || Self::new(left, width), || Self::new(right, width));
        Self { primes, product: &halves.0.product * &halves.1.product, halves: Some(halves.into()) }
    }
}

/// For each result, an integer that the product of the primes outside a subtree turns into one
/// congruent to the result, modulo each prime inside it that is not unlucky.
struct Sums {
    sums: Vec<Integer>,
    unlucky: Vec<u64>,
}

struct Descent<'a, K> {
    arch: Arch,
    kernel: &'a K,
    progress: Progress<'a>,
}

impl<K: Kernel> Descent<'_, K> {
    /// `outside` is the product of the other primes, modulo those of `tree`.
    fn sums(
        &self,
        tree: &Tree,
        outside: Natural,
        inputs: &[Integer],
        longest: usize,
    ) -> Result<Sums> {
        let allowed = MOST_LIMBS.max(tree.product.as_limbs_asc().len());
        if longest > allowed {
            let modulus = Integer::from(&tree.product);
            let shorten = |x: &Integer| if limbs(x) > allowed { x % &modulus } else { x.clone() };
            let shorter: Vec<Integer> = inputs.iter().map(shorten).collect();
            return self.sums(tree, outside, &shorter, allowed);
        }
        self.progress.advance(0)?;
        let Some((left, right)) = tree.halves.as_deref() else {
            let kernel = self.kernel;
            let sums = self.arch.dispatch(Leaf { kernel, tree, outside, inputs, longest })?;
            self.progress.advance(tree.primes.len() as u64)?;
            return Ok(sums);
        };
        let half = |own: &Tree, other: &Tree| {
            let outside = &outside % &own.product * &other.product % &own.product;
            self.sums(own, outside, inputs, longest)
        };
        let images = (inputs.len() * self.kernel.outputs()).saturating_mul(tree.primes.len());
        let (first, second) =
            join_if(images >= THREADED_IMAGES, || half(left, right), || half(right, left));
        let (mut first, second) = (first?, second?);
        let products = [left, right].map(|half| Integer::from(&half.product));
        let threaded = first.sums.len() * tree.primes.len() >= THREADED_LIMBS;
        try_map_if(threaded, first.sums.iter_mut().zip(second.sums).collect(), |(sum, other)| {
            *sum *= &products[1];
            sum.add_mul_assign(other, &products[0]);
            self.progress.advance(0)
        })?;
        first.unlucky.extend(second.unlucky);
        Ok(first)
    }
}

struct Leaf<'a, K> {
    kernel: &'a K,
    tree: &'a Tree<'a>,
    outside: Natural,
    inputs: &'a [Integer],
    longest: usize,
}

impl<K: Kernel> WithSimd for Leaf<'_, K> {
    type Output = Result<Sums>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Result<Sums> {
        let primes = self.tree.primes;
        let lanes = Lanes::new(simd, primes, self.longest);
        let Images { values, valid } = self.kernel.run(&lanes, self.inputs)?;

        let others = |&prime: &u64| (&self.tree.product).div_exact(Natural::from(prime));
        let others: Vec<Natural> = primes.iter().map(others).collect();
        let weights = lanes.each(|index, prime| {
            let cofactor = &others[index] * &self.outside % Natural::from(prime);
            let inverse = u64::try_from(&cofactor).ok().and_then(|word| word.mod_inverse(prime));
            inverse.expect("distinct primes are coprime")
        });
        let mut sums = vec![Integer::ZERO; self.kernel.outputs()];
        for (sum, &value) in sums.iter_mut().zip(&values) {
            *sum = combine(lanes.values(&lanes.mul(value, weights)), primes, &others);
        }
        let verdicts = primes.iter().zip(lanes.values(&valid));
        let unlucky = verdicts.filter(|(_, valid)| **valid == 0.0).map(|(&prime, _)| prime);
        Ok(Sums { sums, unlucky: unlucky.collect() })
    }
}

/// The sum of each residue times the product of the other primes.
fn combine(residues: &[f64], primes: &[u64], others: &[Natural]) -> Integer {
    // Each term is below twice the product of all the primes, so two more limbs hold the sum.
    let mut limbs = vec![0u64; others[0].as_limbs_asc().len() + 2];
    for ((&residue, &prime), other) in residues.iter().zip(primes).zip(others) {
        let residue = u128::from(prime.wrapping_add_signed(residue as i64));
        let mut digits = other.as_limbs_asc().iter();
        let mut carry = 0;
        for limb in &mut limbs {
            carry += u128::from(*limb) + residue * u128::from(*digits.next().unwrap_or(&0));
            (*limb, carry) = (carry as u64, carry >> 64);
        }
    }
    Natural::from_owned_limbs_asc(limbs).into()
}
