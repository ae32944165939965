//! Sharing work among threads, where it repays them.

use std::any::Any;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, TryLockError};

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
        let mut slot = locked(&slots[index]);
        slot.1 = slot.0.take().map(work);
    });
    slots.iter().filter_map(|slot| locked(slot).1.take()).collect()
}

fn for_each_index(cost: usize, count: usize, work: &(dyn Fn(usize) + Sync)) {
    let budget = Budget::current();
    if cost >= HELPED_CYCLES || rayon::current_thread_index().is_some() {
        return (0..count).into_par_iter().for_each(|index| budget.clone().run(|| work(index)));
    }
    // From opposite ends, so that in a series of like calls each thread finds its data in its own cache.
    let queue = Mutex::new(0..count);
    let drain = |end: fn(&mut Range<usize>) -> Option<usize>| {
        std::iter::from_fn(|| end(&mut locked(&queue))).for_each(work);
    };
    let help = || budget.clone().run(|| drain(Range::next_back));
    with_helpers(rayon::current_num_threads().min(count) - 1, &help, &|| drain(Range::next));
}

/// What the helpers are to run, until it is withdrawn. Each holds the lock for as long as it runs.
#[derive(Default)]
struct Offer {
    help: RwLock<Option<&'static (dyn Fn() + Sync)>>,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

/// Withdraws an offer when it is dropped, once the helpers that took it up have finished.
struct Withdrawal<'a>(&'a Offer);

impl Drop for Withdrawal<'_> {
    fn drop(&mut self) {
        loop {
            match self.0.help.try_write() {
                Ok(mut help) => return *help = None,
                Err(TryLockError::Poisoned(help)) => return *help.into_inner() = None,
                Err(TryLockError::WouldBlock) => std::thread::yield_now(),
            }
        }
    }
}

/// Runs `own`, and `help` on as many of `count` other threads as wake before that is done. A scope
/// would wait for the late ones too, and on a busy machine they can be milliseconds late.
fn with_helpers(count: usize, help: &(dyn Fn() + Sync), own: &dyn Fn()) {
    let offer = Arc::new(Offer::default());
    let withdrawal = Withdrawal(&offer);
    // SAFETY: the reference is used only under a read lock of `offer.help`. `withdrawal` takes the
    // write lock and removes it before this function returns or unwinds, so within its true lifetime.
    let help = unsafe { std::mem::transmute::<&(dyn Fn() + Sync), &'static (dyn Fn() + Sync)>(help) };
    *offer.help.write().unwrap_or_else(PoisonError::into_inner) = Some(help);
    for offer in std::iter::repeat_n(Arc::clone(&offer), count) {
        rayon::spawn(move || {
            let Ok(held) = offer.help.try_read() else { return };
            if let Some(Err(panic)) = held.map(|help| catch_unwind(AssertUnwindSafe(help))) {
                *locked(&offer.panic) = Some(panic);
            }
        });
    }
    own();
    drop(withdrawal);
    if let Some(panic) = locked(&offer.panic).take() {
        resume_unwind(panic);
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The threads among which work of about `cost` cycles is shared. Small work starts no thread pool.
pub(crate) fn threads_for(cost: usize) -> usize {
    if cost < SHARED_CYCLES { 1 } else { rayon::current_num_threads() }
}

/// The same, for work that costs more when it is split: a thread of the pool keeps it whole, as the
/// others have tasks of their own.
#[cfg(target_arch = "x86_64")]
pub(super) fn idle_threads_for(cost: usize) -> usize {
    if rayon::current_thread_index().is_some() { 1 } else { threads_for(cost) }
}

/// `0..length` in consecutive ranges of at most `size`.
pub(crate) fn ranges(length: usize, size: usize) -> Vec<Range<usize>> {
    (0..length).step_by(size.max(1)).map(|start| start..length.min(start + size.max(1))).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;

    #[test]
    fn results_keep_their_order_at_every_cost() {
        for cost in [0, SHARED_CYCLES, HELPED_CYCLES] {
            assert!(share(cost, Vec::from_iter(0..99), &|x| x * x).into_iter().eq((0..99).map(|x| x * x)));
        }
    }

    #[test]
    fn a_helper_that_has_begun_is_waited_for_even_by_a_panic() {
        let (begun, finished) = (Barrier::new(2), AtomicBool::new(false));
        let help = || {
            begun.wait();
            std::thread::sleep(std::time::Duration::from_millis(20));
            finished.store(true, Ordering::Relaxed);
        };
        let own = || panic!("{:?}", begun.wait());
        assert!(catch_unwind(AssertUnwindSafe(|| with_helpers(1, &help, &own))).is_err());
        assert!(finished.into_inner());
    }

    #[test]
    fn the_panic_of_a_helper_reaches_the_caller() {
        let begun = Barrier::new(2);
        let (help, own) = (|| panic!("{:?}", begun.wait()), || _ = begun.wait());
        assert!(catch_unwind(AssertUnwindSafe(|| with_helpers(1, &help, &own))).is_err());
    }
}
