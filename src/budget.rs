//! The memory limit, progress and cancelling of the work done on one thread.

use std::cell::RefCell;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Result};

/// The bytes that an answer may take unless a [`Budget`] says otherwise.
pub(crate) const DEFAULT_MEMORY: u64 = 2 << 30;

/// Hears how long work is going, and can stop it.
pub trait Observer: Send + Sync {
    /// Called often, so it must be cheap. `total` is 0 where the end is not known.
    /// Returning `false` stops the work with [`ErrorKind::Cancelled`].
    fn progress(&self, stage: &str, done: u64, total: u64) -> bool;
}

/// A memory limit and an [`Observer`] for the calls made inside [`Budget::run`].
#[derive(Clone)]
pub struct Budget {
    memory: u64,
    observer: Option<Arc<dyn Observer>>,
}

thread_local! {
    static CURRENT: RefCell<Budget> = const { RefCell::new(Budget::new()) };
}

impl Default for Budget {
    fn default() -> Self {
        Self::new()
    }
}

impl Budget {
    /// A limit of 2 GiB and no observer: what holds outside any [`Budget::run`].
    pub const fn new() -> Self {
        Self { memory: DEFAULT_MEMORY, observer: None }
    }

    /// Stops with [`ErrorKind::Limit`] any answer that would take more than `bytes`.
    #[must_use]
    pub fn with_memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Reports progress to `observer`.
    #[must_use]
    pub fn with_observer(self, observer: Arc<dyn Observer>) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Runs `work` under this budget.
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Budget);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(std::mem::take(&mut self.0));
            }
        }
        let _restore = Restore(CURRENT.replace(self));
        work()
    }

    /// This thread's budget, to hand to a worker thread.
    pub(crate) fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }
}

/// Reports progress, and fails if the observer wants the work stopped.
pub(crate) fn step(stage: &str, done: usize, total: usize) -> Result<()> {
    match Budget::current().observer {
        Some(observer) if !observer.progress(stage, done as u64, total as u64) => {
            Err(Error::new(ErrorKind::Cancelled, "cancelled"))
        }
        _ => Ok(()),
    }
}

/// Fails if `what`, known to take at least `bytes`, passes the memory limit.
pub(crate) fn afford(what: &str, bytes: u64) -> Result<()> {
    let limit = Budget::current().memory;
    if bytes <= limit {
        return Ok(());
    }
    let (bytes, limit) = (in_units(bytes), in_units(limit));
    Err(Error::limit(format!("{what} would take at least {bytes}, and the limit is {limit}"))
        .with_hint("`classify` decides the criterion without a certificate; --max-memory raises the limit"))
}

fn in_units(bytes: u64) -> String {
    [(30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter().find(|(shift, _)| bytes >> shift > 0).map_or_else(
        || format!("{bytes} B"),
        |(shift, unit)| format!("{:.1} {unit}", bytes as f64 / (1u64 << shift) as f64),
    )
}
