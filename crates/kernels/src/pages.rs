//! Large buffers, whose fresh pages can take a third of the time of the work that fills them.
//!
//! They get huge pages where the system gives those only on request, and are mapped by all threads.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use crate::guard;

/// The size of a huge page.
pub(crate) const HUGE_BYTES: usize = 2 << 20;
/// A smaller buffer may hold no whole one.
const LEAST_BYTES: usize = 2 * HUGE_BYTES;

/// As [`Vec::with_capacity`], for a buffer that will be filled.
pub fn with_capacity<T>(capacity: usize) -> Vec<T> {
    guard::reserve::<T>(capacity);
    let buffer = Vec::with_capacity(capacity);
    if capacity * size_of::<T>() >= LEAST_BYTES {
        advise(room(&buffer).0, Advice::HugePages);
    }
    buffer
}

/// The image of each item. A long list is shared among the threads.
#[inline]
pub fn map<T: Sync, U: Send>(items: &[T], image: impl Fn(&T) -> U + Send + Sync) -> Vec<U> {
    let mut images = with_capacity(items.len());
    if items.len() * size_of::<U>() < LEAST_BYTES {
        images.extend(items.iter().map(image));
    } else {
        let items = items.par_iter().with_min_len(HUGE_BYTES / size_of::<U>());
        items.map(image).collect_into_vec(&mut images);
    }
    images
}

/// The addresses of the whole huge pages in a buffer.
#[derive(Debug)]
pub struct Room(Range<usize>);

impl Room {
    fn of<T>(start: *const T, length: usize) -> Self {
        let (start, end) = (start.addr(), start.addr() + length * size_of::<T>());
        Self(start.next_multiple_of(HUGE_BYTES)..end / HUGE_BYTES * HUGE_BYTES)
    }
}

/// The room of a buffer, up to its capacity.
pub fn room<T>(buffer: &Vec<T>) -> Room {
    Room::of(buffer.as_ptr(), buffer.capacity())
}

/// Runs `work`, which fills the `rooms` in step from their starts, while an idle thread maps them.
pub fn fill<T: Send>(rooms: &[Room], work: impl FnOnce() -> T + Send) -> T {
    let steps = rooms.iter().map(|room| room.0.len() / HUGE_BYTES).max().unwrap_or(0);
    if steps == 0 {
        return work();
    }
    let is_done = AtomicBool::new(false);
    let map_ahead = || {
        for step in (0..steps).take_while(|_| !is_done.load(Ordering::Relaxed)) {
            for Room(range) in rooms {
                let pages = range.len() / HUGE_BYTES;
                let address = |step: usize| range.start + step * pages / steps * HUGE_BYTES;
                advise(address(step)..address(step + 1), Advice::MapNow);
            }
        }
    };
    crate::join_if(true, || (work(), is_done.store(true, Ordering::Relaxed)).0, map_ahead).0
}

/// Asks for huge pages for memory that is no `Vec`.
pub(crate) fn ask_for_huge_pages(memory: &[u8]) {
    advise(Room::of(memory.as_ptr(), memory.len()).0, Advice::HugePages);
}

enum Advice {
    HugePages,
    MapNow,
}

#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "no safe call gives advice on the memory of a `Vec`")]
fn advise(addresses: Range<usize>, advice: Advice) {
    let advice = match advice {
        Advice::HugePages => libc::MADV_HUGEPAGE,
        Advice::MapNow => libc::MADV_POPULATE_WRITE,
    };
    let start = std::ptr::without_provenance_mut(addresses.start);
    // SAFETY: neither advice changes a byte or a permission, whatever is at these addresses and
    // whoever is using it. If it is refused, the pages are merely small, or mapped on first use.
    unsafe { libc::madvise(start, addresses.len(), advice) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_addresses: Range<usize>, _advice: Advice) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_are_kept_on_both_sides_of_the_threshold() {
        for length in [0, 1, LEAST_BYTES / 8 - 1, LEAST_BYTES / 8, LEAST_BYTES / 8 * 2 + 5] {
            let mut items = with_capacity(length);
            fill(&[room(&items)], || items.extend(0..length as u64));
            assert!(map(&items, |item| item + 1).into_iter().eq(1..=length as u64));
        }
    }
}
