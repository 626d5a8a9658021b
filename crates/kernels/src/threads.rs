//! Work that is shared between threads only when there is enough of it.
//!
//! Rayon is reached through trait objects. Compiled anew for each closure, it is an eighth of all
//! the machine code.

use std::convert::Infallible;
use std::sync::Mutex;

use rayon::prelude::*;

use crate::guard;

/// Runs both, at once if `threaded`. Waking a thread takes longer than all of a small problem.
pub fn join_if<A: Send, B: Send>(
    threaded: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    run_both(threaded, &mut || a = first.take().map(|first| first()), &mut || {
        b = second.take().map(|second| second());
    });
    a.zip(b).expect("both have run")
}

fn run_both(threaded: bool, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    if threaded {
        rayon::join(first, second);
    } else {
        first();
        second();
    }
}

/// The result of each task in order, found on all threads if `threaded`.
pub fn map_if<T: Send, U: Send>(
    threaded: bool,
    tasks: Vec<T>,
    work: impl Fn(T) -> U + Send + Sync,
) -> Vec<U> {
    let Ok(results) = try_map_if(threaded, tasks, |task| Ok::<_, Infallible>(work(task)));
    results
}

/// As [`map_if`], for work that stops at an error.
pub fn try_map_if<T: Send, U: Send, E: Send>(
    threaded: bool,
    tasks: Vec<T>,
    work: impl Fn(T) -> Result<U, E> + Send + Sync,
) -> Result<Vec<U>, E> {
    run_tasks(threaded, tasks, &work)
}

// Inlined, it would compile the work twice: for one thread, and for many.
#[inline(never)]
fn run_tasks<T: Send, U: Send, E: Send>(
    threaded: bool,
    tasks: Vec<T>,
    work: &(dyn Fn(T) -> Result<U, E> + Sync),
) -> Result<Vec<U>, E> {
    const UNPOISONED: &str = "a panic in a task ends the whole call";
    let work = |task| {
        guard::poll();
        work(task)
    };
    if !threaded {
        return tasks.into_iter().map(work).collect();
    }
    let slots: Vec<_> = tasks.into_iter().map(|task| Mutex::new((Some(task), None))).collect();
    let failure = Mutex::new(None);
    run_each(slots.len(), &|index| {
        let (task, result) = &mut *slots[index].lock().expect(UNPOISONED);
        match work(task.take().expect("a task runs once")) {
            Ok(value) => *result = Some(value),
            Err(error) => _ = failure.lock().expect(UNPOISONED).get_or_insert(error),
        }
        result.is_some()
    });
    if let Some(error) = failure.into_inner().expect(UNPOISONED) {
        return Err(error);
    }
    let results = slots.into_iter().map(|slot| slot.into_inner().expect(UNPOISONED).1);
    Ok(results.map(|result| result.expect("every task has run")).collect())
}

/// As [`try_map_if`], for work that also stops at a `None`.
pub fn try_map_all<T: Send, U: Send, E: Send>(
    threaded: bool,
    tasks: Vec<T>,
    work: impl Fn(T) -> Result<Option<U>, E> + Send + Sync,
) -> Result<Option<Vec<U>>, E> {
    let results = try_map_if(threaded, tasks, |task| work(task).map_err(Some)?.ok_or(None));
    results.map(Some).or_else(|stop| stop.map_or(Ok(None), Err))
}

/// Runs `work` on each item and its index. A thread takes `run` of them at a time.
pub fn try_each_mut<T: Send, E: Send>(
    items: &mut [T],
    run: usize,
    work: impl Fn(usize, &mut T) -> Result<(), E> + Send + Sync,
) -> Result<(), E> {
    let work = |(task, items): (usize, &mut [T])| {
        (task * run..).zip(items).try_for_each(|(index, item)| work(index, item))
    };
    if items.len() <= run {
        return work((0, items));
    }
    try_map_if(true, items.chunks_mut(run).enumerate().collect(), work).map(drop)
}

/// Runs `task` on each index below `count`, until it gives false.
fn run_each(count: usize, task: &(dyn Fn(usize) -> bool + Sync)) -> bool {
    (0..count).into_par_iter().all(task)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_an_error_ends_the_work() {
        for threaded in [false, true] {
            assert_eq!(join_if(threaded, || 1, || "two"), (1, "two"));
            for count in [0, 1, 2, 1000] {
                let doubled = map_if(threaded, (0..count).collect(), |x| 2 * x);
                assert!(doubled.into_iter().eq((0..2 * count).step_by(2)));
            }
            let mut items = vec![0; 10];
            let number = |index, item: &mut usize| (index < 10).then(|| *item = index).ok_or(());
            assert_eq!(try_each_mut(&mut items, if threaded { 3 } else { 10 }, number), Ok(()));
            assert!(items.into_iter().eq(0..10));
            let halve = |x: u32| Ok::<_, ()>(x.is_multiple_of(2).then_some(x / 2));
            assert_eq!(try_map_all(threaded, vec![2, 4], halve), Ok(Some(vec![1, 2])));
            assert_eq!(try_map_all(threaded, vec![2, 3], halve), Ok(None));
            let work = |x| if x == 700 { Err(x) } else { Ok(x) };
            assert_eq!(try_map_if(threaded, (0..1000).collect(), work), Err(700));
        }
    }
}
