use malachite::Natural;
use malachite::base::num::arithmetic::traits::PowerOf2;

use pulp::Arch;

use super::*;

/// Limbs around 2^63 give the largest digits, and zeros and ones the longest carries.
pub fn operand(state: &mut u64, longest: u64) -> Integer {
    let mut next = || {
        *state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        *state ^ (*state >> 32)
    };
    let (length, style, positive) =
        (next() % longest * (next() % 5).min(1), next() % 5, next() % 2 == 0);
    let limb =
        |_| [u64::MAX, next(), next() % 8 / 7, 1 << 63, (1 << 63) - next() % 2][style as usize];
    Integer::from_sign_and_abs(
        positive,
        Natural::from_owned_limbs_asc((0..length).map(limb).collect()),
    )
}

/// The vectors of every width that this machine has.
pub fn instruction_sets() -> Vec<Arch> {
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_mut))]
    let mut sets = vec![Arch::new(), Arch::Scalar];
    #[cfg(target_arch = "x86_64")]
    sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
    sets
}

fn term_by_term(operands: &[&Integer], terms: &[Term]) -> Integer {
    let signed = |term: &Term| {
        operands[term.left] * operands[term.right] * Integer::from(1 - 2 * i32::from(term.negated))
    };
    terms.iter().map(signed).sum()
}

#[test]
fn every_way_agrees_with_multiplying_term_by_term() {
    for seed in 0..80 {
        let mut state = seed;
        let longest = [3, 20, 70, 300, 2500][seed as usize % 5];
        let values: Vec<Integer> = (0..13).map(|_| operand(&mut state, longest)).collect();
        let operands: Vec<&Integer> = values.iter().collect();
        let mut sums = matrix_terms(2, 3, 2);
        sums[1][2].negated = true;
        sums.push(
            [sums[0].as_slice(), &sums[0], &[Term { negated: true, ..sums[0][1] }; 3]].concat(),
        );
        sums.extend([sums.concat(), vec![], vec![Term { left: 4, right: 4, negated: true }]]);
        let expected: Vec<Integer> =
            sums.iter().map(|terms| term_by_term(&operands, terms)).collect();
        assert_eq!(sums_of_products(&operands, &sums), expected, "seed {seed}");

        let (factors, sums) = distinct_products(&operands, &sums);
        let direct: Vec<_> = sums.iter().map(|terms| sum_on_threads(&factors, terms)).collect();
        assert_eq!(direct, expected, "seed {seed}");
        let convolution = Convolution::new(&factors, &sums, seed % 3 == 0).unwrap();
        for arch in instruction_sets() {
            assert_eq!(convolution.run(arch), expected, "seed {seed}, {arch:?}");
        }
    }
}

#[test]
fn a_long_square_has_its_closed_form() {
    let power = |limbs: u64| Integer::power_of_2(64 * limbs);
    let ones = power(70_000) - Integer::from(1);
    let square = power(140_000) - (power(70_000) << 1u32) + Integer::from(1);
    assert_eq!(multiply(&ones, &-&ones), -square);
}

#[test]
fn a_product_of_many_factors_is_the_same_on_threads() {
    let mut state = 1;
    let factors: Vec<Integer> =
        (0..400).map(|_| operand(&mut state, 60) | Integer::from(1)).collect();
    assert_eq!(product(&factors), factors.iter().product::<Integer>());
    assert_eq!(product(&[]), 1);
}
