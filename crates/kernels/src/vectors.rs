//! The vector instructions that the kernels run on.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use pulp::Arch;

/// The widest that this processor has. With `BANDEX_TEST_SCALAR` set, an unoptimised build takes
/// none, so that the tests can reach the fallback.
#[inline]
pub fn widest_vectors() -> Arch {
    if cfg!(debug_assertions) && is_scalar_forced() { Arch::Scalar } else { Arch::new() }
}

fn is_scalar_forced() -> bool {
    const UNKNOWN: u8 = 2;
    static FORCED: AtomicU8 = AtomicU8::new(UNKNOWN);
    if FORCED.load(Relaxed) == UNKNOWN {
        FORCED.store(std::env::var_os("BANDEX_TEST_SCALAR").is_some().into(), Relaxed);
    }
    FORCED.load(Relaxed) == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variable_forces_the_fallback() {
        let is_scalar = |arch| matches!(arch, Arch::Scalar);
        let is_forced = cfg!(debug_assertions) && std::env::var_os("BANDEX_TEST_SCALAR").is_some();
        assert_eq!(is_scalar(widest_vectors()), is_forced || is_scalar(Arch::new()));
    }
}
