use bandex_reference::{Random, to_scalar};

use crate::matrix;

#[test]
fn every_shape_has_the_reference_determinant_and_permanent() {
    for seed in 0..600 {
        let dense = Random::new(seed).any_band(9);
        assert_eq!(matrix(&dense).det().unwrap(), to_scalar(&dense.det()), "seed {seed}");
        assert_eq!(matrix(&dense).per().unwrap(), to_scalar(&dense.per()), "seed {seed}");
    }
}
