#![no_main]

#[allow(dead_code, reason = "each target uses one of the exercises")]
#[path = "../../crates/formats/tests/formats/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|input: &[u8]| exercise::expression(input));
