//! Guards, and the long arithmetic that they can stop.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use bandex_kernels::guard::{self, Guard, Stop};
use bandex_kernels::primes;
use bandex_kernels::products::long;
use malachite::base::num::arithmetic::traits::{Pow, UnsignedAbs};
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

/// The result of `work` on a pool whose threads have the guard.
fn under<T: Send>(guard: Guard, work: impl FnOnce() -> T + Send) -> Result<T, Stop> {
    let guard = Arc::new(guard);
    let builder = rayon::ThreadPoolBuilder::new().num_threads(2);
    let pool = builder.start_handler(move |_| guard.clone().adopt()).build().unwrap();
    catch_unwind(AssertUnwindSafe(|| pool.install(work))).map_err(|it| *it.downcast().unwrap())
}

fn stopped() -> Guard {
    let guard = Guard::default();
    guard.stop(Stop::Cancelled);
    guard
}

fn power(base: i32, exponent: u64) -> Integer {
    Integer::from(base).pow(exponent)
}

#[test]
fn only_the_threads_of_a_stopped_guard_unwind() {
    let _other = stopped();
    guard::poll();
    assert_eq!(under(Guard::default(), guard::poll), Ok(()));
    assert_eq!(under(stopped(), guard::poll), Err(Stop::Cancelled));
}

#[test]
#[cfg(target_os = "linux")]
fn a_buffer_that_does_not_fit_is_never_asked_for() {
    let buffer =
        |length| under(Guard::default(), || bandex_kernels::pages::with_capacity::<u8>(length));
    assert!(buffer(8 << 20).is_ok());
    assert!(matches!(buffer(1 << 60), Err(Stop::Buffer { bytes, .. }) if bytes == 1 << 60));
}

#[test]
fn each_long_operation_can_be_stopped() {
    let (a, b) = ((Integer::ONE << 5_000_000u32) - Integer::ONE, power(3, 100_000));
    let operations: [&(dyn Fn() + Sync); 5] = [
        &|| drop(long::product(&a, &b)),
        &|| drop(long::power(&b, 100)),
        &|| drop(long::divide(&a, &b)),
        &|| drop(long::floor_sqrt(a.unsigned_abs_ref())),
        &|| drop(long::digits(a.unsigned_abs_ref())),
    ];
    for operation in operations {
        assert_eq!(under(stopped(), operation), Err(Stop::Cancelled));
    }
}

#[test]
fn long_operations_find_planted_answers() {
    let check = || {
        let all_ones = (Integer::ONE << 2_200_000u32) - Integer::ONE;
        for (quotient, divisor) in [
            (power(3, 1_400_000), power(-7, 800_001)),
            (all_ones.clone(), &all_ones + Integer::ONE),
            (power(-5, 10_001), power(3, 2_700_000)),
            (power(3, 2_700_000), power(5, 10_001)),
            (power(3, 1000), power(5, 1000)),
        ] {
            let product = &quotient * &divisor;
            assert!(long::product(&quotient, &divisor) == product);
            for rest in [Natural::from(0u32), divisor.unsigned_abs_ref() - Natural::ONE] {
                let size = product.unsigned_abs_ref() + &rest;
                let whole = Integer::from_sign_and_abs(product > 0u32, size);
                assert!(long::divide(&whole, &divisor) == (quotient.clone(), rest));
            }
        }
        for root in [power(3, 1_400_000).unsigned_abs(), all_ones.unsigned_abs()] {
            let square = &root * &root;
            assert!(long::floor_sqrt(&square) == root);
            assert!(long::floor_sqrt(&(square - Natural::ONE)) == root - Natural::ONE);
        }
        assert!(long::power(&(-28).into(), 2_200_001) == power(-28, 2_200_001));
    };
    under(Guard::default(), check).unwrap();
}

#[test]
fn long_digits_keep_their_runs_of_zeros_and_nines() {
    let digits = |number: Integer| long::digits(number.unsigned_abs_ref());
    let check = || {
        let places = 2_600_000;
        let ten = power(10, places as u64);
        assert!(digits(&ten - Integer::ONE) == "9".repeat(places));
        assert!(digits(ten + Integer::ONE) == format!("1{}1", "0".repeat(places - 1)));
        let number = power(7, 1_500_000);
        assert!(digits(number.clone()) == number.to_string());
    };
    under(Guard::default(), check).unwrap();
}

#[test]
fn parts_from_any_number_of_threads_join_to_the_digits_of_the_whole() {
    let (ten, threshold) = (power(10, 160_000), Integer::ONE << ((1u32 << 17) - 1));
    let below = |number: &Integer| number - Integer::ONE;
    let numbers = [below(&ten), &ten + Integer::ONE, ten, below(&threshold), threshold];
    for threads in [1, 2, 3, 8] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        for number in numbers.iter().chain([&power(7, 123_457)]) {
            let digits = pool.install(|| long::digits_on_threads(number.unsigned_abs_ref()));
            assert!(digits == number.to_string());
        }
    }
}

#[test]
fn a_search_for_primes_that_never_ends_holds_up_no_other() {
    // To a forked child, the threads of its parent have stopped where they were.
    let from_within = || Err(primes::INERT.first(40, || Ok::<_, ()>(())).unwrap());
    let found = primes::INERT.first(40, from_within).unwrap_err();
    assert!(primes::INERT.iter().take(40).eq(found));
}
