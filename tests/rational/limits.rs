//! The memory limit and cancelling.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use brunovsky::ring::Rationals;
use brunovsky::{Budget, ErrorKind, Matrix, Observer, Scaling};

use crate::support::Rng;
use crate::systems::{ENTRIES, drawn, planted};

/// Counts the reports of progress, and cancels once there have been `patience`.
struct Counter {
    reports: AtomicUsize,
    patience: usize,
}

impl Counter {
    fn new(patience: usize) -> Arc<Self> {
        Arc::new(Self { reports: AtomicUsize::new(0), patience })
    }
}

impl Observer for Counter {
    fn progress(&self, _: &str, _: u64, _: u64) -> bool {
        self.reports.fetch_add(1, Ordering::Relaxed) < self.patience
    }
}

#[test]
fn the_limit_is_judged_by_the_real_size() {
    let (mut rng, budget) = (Rng(0), || Budget::new().with_memory(200_000));
    let structured = planted(&mut rng, &[18, 18], 2, &Matrix::zero(&Rationals, 0, 0));
    assert!(budget().run(|| structured.brunovsky_form_with(Scaling::Compact)).is_ok());
    let dense = drawn(&mut rng, 36, 2, &ENTRIES[0]);
    for scaling in [Scaling::Paper, Scaling::Compact] {
        let error = budget().run(|| dense.brunovsky_form_with(scaling)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.hint().unwrap().contains("classify"));
    }
    assert!(budget().run(|| dense.classify()).unwrap().is_reachable());
}

#[test]
fn cancelling_at_any_moment_is_an_error_of_that_kind() {
    let mut rng = Rng(1);
    let autonomous = rng.matrix(&Rationals, 2, 2, 3);
    let (system, whole) = (planted(&mut rng, &[4, 2], 2, &autonomous), Counter::new(usize::MAX));
    Budget::new().with_observer(whole.clone()).run(|| system.brunovsky_form()).unwrap();
    for patience in 0..whole.reports.load(Ordering::Relaxed) {
        let outcome = Budget::new().with_observer(Counter::new(patience)).run(|| system.brunovsky_form());
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    }
}
