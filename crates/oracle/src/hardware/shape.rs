//! One source for narrow bands, whose pending values stay in registers, and for wide ones.

use std::hint::select_unpredictable;

use bandex_kernels::moduli::compiled_for;
use bandex_kernels::widest_vectors;
use pulp::{Arch, Simd, WithSimd};

/// A band with at most this many diagonals on each side is given as many on both, and has a
/// [`Fixed`] window. That covers the real form of a complex tridiagonal matrix.
pub const MOST_FIXED_DIAGONALS: usize = 3;

/// The rows or the columns of the window that elimination works in.
pub trait Length: Copy {
    type Array<T: Clone>: AsRef<[T]> + AsMut<[T]> + Clone;

    fn get(self) -> usize;

    fn array<T: Clone>(self, value: T) -> Self::Array<T>;

    /// Gives `values[other]`, and puts `values[0]` in its place.
    fn take(self, values: &mut [f64], other: usize) -> f64;
}

/// A length that the compiler knows.
#[derive(Clone, Copy)]
pub struct Fixed<const N: usize>;

impl<const N: usize> Length for Fixed<N> {
    type Array<T: Clone> = [T; N];

    #[inline(always)]
    fn get(self) -> usize {
        N
    }

    #[inline(always)]
    fn array<T: Clone>(self, value: T) -> [T; N] {
        std::array::from_fn(|_| value.clone())
    }

    /// An index would move the values to memory, and a branch would be mispredicted.
    #[inline(always)]
    fn take(self, values: &mut [f64], other: usize) -> f64 {
        let (first, mut taken) = (values[0], values[0]);
        for (index, value) in values.iter_mut().enumerate().skip(1) {
            taken = select_unpredictable(index == other, *value, taken);
            *value = select_unpredictable(index == other, first, *value);
        }
        taken
    }
}

impl Length for usize {
    type Array<T: Clone> = Vec<T>;

    #[inline(always)]
    fn get(self) -> usize {
        self
    }

    #[inline(always)]
    fn array<T: Clone>(self, value: T) -> Vec<T> {
        vec![value; self]
    }

    #[inline(always)]
    fn take(self, values: &mut [f64], other: usize) -> f64 {
        let first = values[0];
        std::mem::replace(&mut values[other], first)
    }
}

/// Runs `$work`, compiled for this processor, with the [`Length`]s of the window `$shape`.
macro_rules! shaped {
    ($shape:expr, |$rows:pat_param, $columns:pat_param| $work:expr) => {
        $crate::hardware::shape::shaped!(
            $shape, |$rows, $columns| $work, (2, 2), (2, 3), (3, 3), (3, 5), (4, 4), (4, 7)
        )
    };
    ($shape:expr, |$rows:pat_param, $columns:pat_param| $work:expr, $(($r:literal, $c:literal)),+) => {{
        use $crate::hardware::shape::{Fixed, fused};
        match $shape {
            $(($r, $c) => {
                let ($rows, $columns) = (Fixed::<$r>, Fixed::<$c>);
                fused(#[inline(always)] || $work)
            })+
            ($rows, $columns) => fused(#[inline(always)] || $work),
        }
    }};
}
pub(super) use shaped;

/// Runs a closure that is marked `#[inline(always)]`, with this processor's vectors and fused
/// products. `f64::mul_add` rounds once anywhere, but is a slow call elsewhere.
pub fn fused<T>(work: impl FnMut() -> T) -> T {
    struct Work<F>(F);
    impl<T, F: FnMut() -> T> WithSimd for Work<F> {
        type Output = T;

        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> T {
            compiled_for(simd, self.0)
        }
    }
    widest_vectors().dispatch(Work(work))
}

/// Whether products are fused in hardware. In software they cost more than this tier saves.
pub fn has_fused_products() -> bool {
    !(cfg!(any(target_arch = "x86", target_arch = "x86_64"))
        && matches!(widest_vectors(), Arch::Scalar))
}
