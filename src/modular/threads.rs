//! Sharing work among threads, where it repays them.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::budget::Budget;
use crate::thresholds::{HELPED_CYCLES, SHARED_CYCLES};

/// `work` on each item, in order. `cost` is roughly the cycles that all of it takes: only work that
/// repays it goes to other threads, and those run under this thread's budget.
pub(crate) fn share<T: Send, U: Send>(cost: usize, items: Vec<T>, work: &(dyn Fn(T) -> U + Sync)) -> Vec<U> {
    if items.len() < 2 || threads_for(cost) == 1 {
        return items.into_iter().map(work).collect();
    }
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    for_each_index(cost, slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(work);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner).1).collect()
}

fn for_each_index(cost: usize, count: usize, work: &(dyn Fn(usize) + Sync)) {
    let budget = Budget::current();
    if cost >= HELPED_CYCLES || rayon::current_thread_index().is_some() {
        return (0..count).into_par_iter().for_each(|index| budget.clone().run(|| work(index)));
    }
    // From opposite ends, so that in a series of like calls each thread finds its data in its own cache.
    let queue = Mutex::new(0..count);
    let drain = |end: fn(&mut Range<usize>) -> Option<usize>| {
        std::iter::from_fn(|| end(&mut queue.lock().unwrap_or_else(PoisonError::into_inner))).for_each(work);
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(count) {
            scope.spawn(|_| budget.clone().run(|| drain(Range::next_back)));
        }
        drain(Range::next);
    });
}

/// The threads among which work of about `cost` cycles is shared. Small work starts no thread pool.
pub(crate) fn threads_for(cost: usize) -> usize {
    if cost < SHARED_CYCLES { 1 } else { rayon::current_num_threads() }
}

/// `0..length` in consecutive ranges of at most `size`.
pub(crate) fn ranges(length: usize, size: usize) -> Vec<Range<usize>> {
    (0..length).step_by(size.max(1)).map(|start| start..length.min(start + size.max(1))).collect()
}
