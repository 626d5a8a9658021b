//! Three primes for number-theoretic transforms, and the way from limbs to residues and back.

use std::sync::OnceLock;

use malachite::Integer;
use tfhe_ntt::prime64::Plan;

/// The three largest primes below 2^50 that are 1 modulo 2 `LONGEST_TRANSFORM`, smallest first.
pub const PRIMES: [u64; 3] = [0x3_ffff_fed6_0001, 0x3_ffff_ffb8_0001, 0x3_ffff_ffd2_0001];
pub const SHORTEST_TRANSFORM: usize = 64;
/// Longer operands are cut into pieces, which keeps the tables at 12 MB and the work in cache.
pub const LONGEST_TRANSFORM: usize = 1 << 16;
/// A sum of this many products of limbs is below 2^149 - 2^128 in size, and [`reconstruct`] is exact
/// below (p2 / 2 - 1) p0 p1, which is more: each prime is within 2^26 of 2^50.
pub const MOST_LIMB_PRODUCTS: usize = (1 << 21) - 1;

const SIZES: usize = LONGEST_TRANSFORM.ilog2() as usize + 1;
/// Vector passes over this many points at a time stay in the first-level cache.
const RUN: usize = 256;

/// The tables for one prime and one length.
pub fn plan(prime: usize, length: usize) -> &'static Plan {
    static PLANS: [[OnceLock<Plan>; SIZES]; 3] = [const { [const { OnceLock::new() }; SIZES] }; 3];
    PLANS[prime][length.ilog2() as usize].get_or_init(|| {
        Plan::try_new(length, PRIMES[prime]).expect("the primes have these roots of unity")
    })
}

pub fn has_fast_multipliers() -> bool {
    plan(0, SHORTEST_TRANSFORM).use_ifma()
}

/// Fills `residues` with the limbs modulo a prime, negated if asked, and then with zeros.
pub fn reduce(limbs: &[u64], negated: bool, prime: u64, residues: &mut [u64]) {
    residues[limbs.len()..].fill(0);
    let excess = (1 << 50) - prime;
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            for (residue, &limb) in residues.iter_mut().zip(limbs) {
                let folded = (limb >> 50) * u64::from(excess as u32) + (limb & ((1 << 50) - 1));
                let reduced = below(folded, prime);
                *residue = if negated { below(prime - reduced, prime) } else { reduced };
            }
        },
    );
}

/// `sum += addend`, or `-=`.
pub fn accumulate(sum: &mut [u64], addend: &[u64], negated: bool, prime: u64) {
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            for (sum, &addend) in sum.iter_mut().zip(addend) {
                *sum = below(*sum + if negated { prime - addend } else { addend }, prime);
            }
        },
    );
}

/// `value` modulo `prime`, for a value below twice the prime.
#[inline(always)]
fn below(value: u64, prime: u64) -> u64 {
    value.min(value.wrapping_sub(prime))
}

/// The integer whose coefficients in 2^64, times `length`, have these residues (Garner 1959).
pub fn reconstruct(residues: [Vec<u64>; 3], length: usize) -> Integer {
    const P: [u64; 3] = PRIMES;
    const OVER_P0: u64 = inverse(P[0], P[1]);
    const OVER_P0_P1: u64 = product(inverse(P[0], P[2]), inverse(P[1], P[2]), P[2]);
    static FACTORS: [[u64; RUN]; 5] = [
        [OVER_P0; RUN],
        [P[1] - OVER_P0; RUN],
        [OVER_P0_P1; RUN],
        [P[2] - OVER_P0_P1; RUN],
        [P[2] - inverse(P[1], P[2]); RUN],
    ];
    let plans = [0, 1, 2].map(|prime| plan(prime, length));
    let [mut limbs, mut second, mut third] = residues;
    let mut carry = 0i128;
    for ((v0, v1), v2) in
        limbs.chunks_mut(RUN).zip(second.chunks_mut(RUN)).zip(third.chunks_mut(RUN))
    {
        // The coefficient is v0 + p0 (v1 + p1 v2). The primes increase, so a digit is already
        // reduced modulo the later ones.
        let factor = |index: usize| &FACTORS[index][..v1.len()];
        let factors = [0, 1, 2, 3, 4].map(factor);
        plans[0].normalize(v0);
        plans[1].mul_assign_normalize(v1, factors[0]);
        plans[1].mul_accumulate(v1, v0, factors[1]);
        plans[2].mul_assign_normalize(v2, factors[2]);
        plans[2].mul_accumulate(v2, v0, factors[3]);
        plans[2].mul_accumulate(v2, v1, factors[4]);
        for ((limb, &v1), &v2) in v0.iter_mut().zip(&*v1).zip(&*v2) {
            let signed = v2 as i64 - if v2 > P[2] / 2 { P[2] as i64 } else { 0 };
            let upper = i128::from(signed) * i128::from(P[1] as i64) + i128::from(v1);
            let low =
                (u128::from(upper as u64) * u128::from(P[0])) as i128 + i128::from(*limb) + carry;
            *limb = low as u64;
            carry = (low >> 64) + i128::from((upper >> 64) as i64) * i128::from(P[0] as i64);
        }
    }
    limbs.extend([carry as u64, (carry >> 64) as u64]);
    Integer::from_owned_twos_complement_limbs_asc(limbs)
}

const fn product(a: u64, b: u64, prime: u64) -> u64 {
    (a as u128 * b as u128 % prime as u128) as u64
}

/// By Fermat's theorem.
const fn inverse(value: u64, prime: u64) -> u64 {
    let (mut result, mut square, mut exponent) = (1, value, prime - 2);
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = product(result, square, prime);
        }
        (square, exponent) = (product(square, square, prime), exponent >> 1);
    }
    result
}
