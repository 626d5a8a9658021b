use malachite::Natural;
use malachite::base::num::arithmetic::traits::PowerOf2;

use super::layout::{Layout, is_exact};
use super::residues::{MOST_LIMB_PRODUCTS, PRIMES, reconstruct};
use super::*;

/// Limbs of all ones give the largest coefficients, and zeros give the longest borrows.
fn operand(state: &mut u64, longest: u64) -> Integer {
    let mut next = || {
        *state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        *state ^ (*state >> 32)
    };
    let (length, style, positive) =
        (next() % longest * (next() % 5).min(1), next() % 3, next() % 2 == 0);
    let limbs = (0..length).map(|_| [u64::MAX, next(), next() % 8 / 7][style as usize]).collect();
    Integer::from_sign_and_abs(positive, Natural::from_owned_limbs_asc(limbs))
}

fn term_by_term(operands: &[&Integer], terms: &[Term]) -> Integer {
    let signed = |term: &Term| {
        operands[term.left] * operands[term.right] * Integer::from(1 - 2 * i32::from(term.negated))
    };
    terms.iter().map(signed).sum()
}

#[test]
fn every_layout_agrees_with_multiplying_term_by_term() {
    for seed in 0..60 {
        let mut state = seed;
        let values: Vec<Integer> =
            (0..12).map(|_| operand(&mut state, [3, 40, 70, 300][seed as usize % 4])).collect();
        let operands: Vec<&Integer> = values.iter().collect();
        let mut sums = matrix_terms(2, 3, 2);
        sums[1][2].negated = true;
        sums.push(
            [sums[0].as_slice(), &sums[0], &[Term { negated: true, ..sums[0][1] }; 2]].concat(),
        );
        sums.extend([vec![], vec![Term { left: 4, right: 4, negated: true }]]);
        let expected: Vec<Integer> =
            sums.iter().map(|terms| term_by_term(&operands, terms)).collect();
        assert_eq!(sums_of_products(&operands, &sums), expected, "seed {seed}");
        assert_eq!(
            map(&sums, false, |terms| sum_on_threads(&operands, terms)),
            expected,
            "seed {seed}"
        );
        let lengths: Vec<usize> = values.iter().map(|value| limbs(value).len()).collect();
        for layout in Layout::candidates(&lengths, &sums) {
            let found = convolution::sums_of_products(&operands, &sums, &layout, seed % 3 == 0);
            assert_eq!(found, expected, "seed {seed}, {layout:?}");
        }
    }
}

#[test]
fn operands_longer_than_the_longest_transform_are_cut() {
    let ones = Integer::power_of_2(64 * 70_000u64) - Integer::from(1);
    let square = Integer::power_of_2(128 * 70_000u64) - Integer::power_of_2(64 * 70_000u64 + 1)
        + Integer::from(1);
    assert_eq!(multiply(&ones, &-&ones), -square);
}

#[test]
fn the_largest_coefficient_allowed_is_reconstructed_with_either_sign() {
    let largest =
        Integer::from(u64::MAX) * Integer::from(u64::MAX) * Integer::from(MOST_LIMB_PRODUCTS);
    for value in [largest.clone(), -largest] {
        let residues = PRIMES.map(|prime| {
            let prime = Integer::from(prime);
            let residue = (&value * Integer::from(64) % &prime + &prime) % prime;
            [vec![u64::try_from(&residue).unwrap()], vec![0; 7]].concat()
        });
        assert_eq!(reconstruct(residues, 64), value);
    }
    let sums = matrix_terms(1, 1, 1);
    assert!(is_exact(&[MOST_LIMB_PRODUCTS; 2], &sums));
    assert!(!is_exact(&[MOST_LIMB_PRODUCTS + 1; 2], &sums));
}

#[test]
fn a_product_of_many_factors_is_the_same_on_threads() {
    let mut state = 1;
    let factors: Vec<Integer> =
        (0..400).map(|_| operand(&mut state, 60) | Integer::from(1)).collect();
    assert_eq!(product(&factors), factors.iter().product::<Integer>());
    assert_eq!(product(&[]), 1);
}
