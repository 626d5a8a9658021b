//! Large buffers on huge pages, where the system gives those only on request.
//!
//! Mapping fresh memory 4 kB at a time takes up to a third of a long product or a rounded solve.

/// The size of a huge page.
pub(crate) const HUGE_BYTES: usize = 2 << 20;
/// A smaller buffer may hold no whole one.
const LEAST_BYTES: usize = 2 * HUGE_BYTES;

/// As [`Vec::with_capacity`], for a buffer that will be filled.
pub fn with_capacity<T>(capacity: usize) -> Vec<T> {
    let mut buffer = Vec::with_capacity(capacity);
    if size_of_val(buffer.spare_capacity_mut()) >= LEAST_BYTES {
        ask_for_huge_pages(buffer.spare_capacity_mut());
    }
    buffer
}

/// As [`Iterator::collect`], with room for the least number of items that the iterator promises.
#[inline]
pub fn collect<T>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut buffer = with_capacity(items.size_hint().0);
    buffer.extend(items);
    buffer
}

#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "no safe call gives advice on the memory of a `Vec`")]
pub(crate) fn ask_for_huge_pages<T>(memory: &mut [T]) {
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % HUGE_BYTES;
    let length = size_of_val(memory).saturating_sub(skipped) / HUGE_BYTES * HUGE_BYTES;
    // SAFETY: the range lies inside `memory`, and this advice changes no byte and no permission.
    // If it is refused, the pages are merely small.
    unsafe { libc::madvise(start.wrapping_add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn ask_for_huge_pages<T>(_memory: &mut [T]) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_are_kept_on_both_sides_of_the_threshold() {
        for length in [0, 1, LEAST_BYTES / 8 - 1, LEAST_BYTES / 8, LEAST_BYTES / 8 * 2 + 5] {
            assert!(collect(0..length as u64).into_iter().eq(0..length as u64));
        }
    }
}
