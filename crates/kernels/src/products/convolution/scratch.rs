//! Memory for transforms. Fresh pages cost about as much as the transform that fills them.

use std::alloc::{Layout, handle_alloc_error};
use std::cell::RefCell;

use memmap2::MmapMut;
use pulp::bytemuck;

use crate::{guard, pages};

/// The values in a line of the cache, and in the widest vector.
pub const LINE: usize = 8;

/// A thread keeps buffers of up to this many values between products.
/// Set by `benches/src/bin/products.rs`.
const MOST_KEPT: usize = 1 << 18;

thread_local! {
    /// More than one, since a thread that waits in one product may take up another.
    static KEPT: RefCell<Vec<Vec<f64>>> = const { RefCell::new(Vec::new()) };
}

/// Lends `length` values that start at a line. They hold whatever was left in them.
pub fn with<T>(length: usize, work: impl FnOnce(&mut [f64]) -> T) -> T {
    if length > MOST_KEPT {
        return work(&mut bytemuck::cast_slice_mut(&mut mapped(length))[..length]);
    }
    let mut buffer = KEPT.with_borrow_mut(Vec::pop).unwrap_or_default();
    if buffer.len() < length + LINE {
        buffer = vec![0.0; length + LINE];
    }
    let skipped = (buffer.as_ptr().addr() / size_of::<f64>()).wrapping_neg() % LINE;
    let result = work(&mut buffer[skipped..][..length]);
    KEPT.with_borrow_mut(|kept| kept.push(buffer));
    result
}

/// Straight from the system: the allocator would clear it again, and hold on to it afterwards.
fn mapped(length: usize) -> MmapMut {
    guard::reserve::<f64>(length);
    let layout = Layout::array::<f64>(length).expect("a few times the size of the operands");
    let memory = MmapMut::map_anon(layout.size().next_multiple_of(pages::HUGE_BYTES))
        .unwrap_or_else(|_| handle_alloc_error(layout));
    pages::ask_for_huge_pages(&memory);
    memory
}
