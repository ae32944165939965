//! Runs the engine on a thread of its own, so that Python runs on and hears Ctrl-C.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use brunovsky::Observer;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Set once nobody waits for the answer.
#[derive(Default)]
pub(crate) struct Interrupt(AtomicBool);

impl Observer for Interrupt {
    fn progress(&self, _: &str, _: u64, _: u64) -> bool {
        !self.0.load(Ordering::Relaxed)
    }
}

/// Collects bytes until it is interrupted.
pub(crate) struct Collector(pub Vec<u8>, pub Arc<Interrupt>);

impl Write for Collector {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.progress("writing", 0, 0) { self.0.write(bytes) } else { Err(io::Error::other("cancelled")) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Waits for `work` without the GIL. If a signal handler raises, so does this, at once, and the
/// work stops at its next report of progress.
pub(crate) fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Arc<Interrupt>) -> T + Send + 'static,
) -> PyResult<T> {
    let (interrupt, (sender, mut receiver)) = (Arc::<Interrupt>::default(), mpsc::channel());
    let seen = Arc::clone(&interrupt);
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || sender.send(with_threads(|| work(seen))).is_ok())?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok(answer) => return Ok(answer),
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("the engine failed")),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| interrupt.0.store(true, Ordering::Relaxed))?;
            }
        }
    }
}

/// A forked process inherits the shared thread pool without its threads, and would wait on it for
/// ever. So it gets a pool of its own.
fn with_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static OWNER: OnceLock<u32> = OnceLock::new();
    if *OWNER.get_or_init(std::process::id) == std::process::id() {
        return work();
    }
    rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().expect("threads can be started").install(work)
}
