use bandex::papers::{BlockTridiagonal, Record, Trace, filipiak};
use bandex::rings::Scalars;
use bandex::{Error, Method};
use bandex_reference::{Dense, Entries, Random, to_scalar};

use crate::*;

#[test]
fn molinari_takes_every_band_whose_entries_are_not_zero() {
    let mut random = Random::new(10);
    for n in 0..=13 {
        for (widths, cyclic) in [(0, 0), (1, 1), (2, 2), (3, 3), (1, 2), (3, 1), (0, 2), (2, 0)]
            .into_iter()
            .flat_map(|widths| [(widths, false), (widths, true)])
        {
            let dense = random.band(n, widths, 1, cyclic, Entries::NonZero);
            let det = matrix(&dense, Method::Molinari).det();
            assert_eq!(det, Ok(to_scalar(&dense.det())), "n = {n}, {widths:?}, {cyclic}");
        }
    }
}

#[test]
fn with_zeros_both_methods_are_right_or_break_down() {
    let mut random = Random::new(11);
    for method in [Method::Molinari, Method::Filipiak] {
        let (mut right, mut broken) = (0, 0);
        for _ in 0..300 {
            let (kind, modulus) = domain(&mut random);
            let (n, cyclic) = (random.size(6..=11), random.one_in(2));
            let widths = random.pick(&[(2, 2), (2, 2), (1, 1), (1, 2), (2, 1)]);
            let dense = random.band(n, widths, 1, cyclic, kind);
            match modulo(matrix(&dense, method), &modulus).det() {
                Err(Error::Breakdown { .. }) => broken += 1,
                det => {
                    assert_eq!(det, Ok(reduced(&dense.det(), &modulus)), "{method} on {dense:?}");
                    right += 1;
                }
            }
        }
        assert!(right > 60 && broken > 30, "{method}: {right} and {broken}");
    }
}

#[test]
fn blocks_may_be_given_or_found() {
    let mut random = Random::new(12);
    for (m, k, corners) in
        (1..=3).flat_map(|m| (1..=5).flat_map(move |k| [(m, k, false), (m, k, true)]))
    {
        let pairs = if corners { k } else { k - 1 };
        let [c, a, b] = [pairs, k, pairs].map(|count| {
            (0..count).map(|_| random.matrix(m, m, Entries::NonZero)).collect::<Vec<_>>()
        });
        let mut dense = Dense::from_fn(m * k, m * k, |_, _| zero());
        for (blocks, first_row, shift) in [(&c, k - pairs, k - 1), (&a, 0, 0), (&b, 0, 1)] {
            for (row, block) in (first_row..).zip(blocks) {
                for (i, j) in (0..m * m).map(|at| (at / m, at % m)) {
                    dense.0[row * m + i][(row + shift) % k * m + j] += &block.0[i][j];
                }
            }
        }
        let [c, a, b] = [c, a, b].map(|blocks| blocks.iter().map(Dense::to_scalars).collect());
        let given = BlockTridiagonal::new(c, a, b).unwrap();
        let det = filipiak::block_determinant(&Scalars::EXACT, &given, &mut Trace::off()).unwrap();
        assert_eq!(det, to_scalar(&dense.det()), "m = {m}, k = {k}, {corners}");
        let (found, steps) = matrix(&dense, Method::Molinari).det_with_steps().unwrap();
        assert_eq!(found, det);
        assert!(k < 4 || steps.get("m") == Some(&Record::Size(m as u64)), "{steps}");
    }
}

#[test]
fn a_breakdown_says_where() {
    let message = |text, method| parsed(text, method).det().unwrap_err().to_string();
    assert!(message("tridiag(1, 2, [1, 1, 0, 1, 1])", Method::Molinari).contains("B_3"));
    assert!(message("band(1, 1, 0, 1, 1, n=7)", Method::Molinari).contains("block Z"));
    let in_step_1 = message("band(0, 1, 2, 3, 4, n=8, cyclic=true)", Method::Filipiak);
    assert!(in_step_1.contains("(3, 1) is zero in step 1"), "{in_step_1}");
}

#[test]
fn another_shape_is_refused() {
    assert_needs(parsed("band(1, 2, 3, 4, 5, n=5)", Method::Filipiak).det(), "the order is 5");
    assert_needs(parsed("tridiag(1, 2, 3, n=9, k=3)", Method::Filipiak).det(), "(1, 4)");
    let one = || vec![vec![1]];
    assert_needs(BlockTridiagonal::new(vec![], vec![one(), one()], vec![one()]), "0 blocks below");
    assert_needs(BlockTridiagonal::new(vec![one()], vec![one()], vec![vec![]]), "block 1 of b");
}
