//! Progress on a terminal's standard error, for work that lasts over a second.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use brunovsky::{Budget, Observer};
use indicatif::{ProgressBar, ProgressStyle};

const SILENCE: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);

/// The latest stage, with the steps done and the steps in all.
#[derive(Default)]
struct Latest(Mutex<Option<(String, u64, u64)>>);

impl Observer for Latest {
    fn progress(&self, stage: &str, done: u64, total: u64) -> bool {
        if let Ok(mut latest) = self.0.try_lock() {
            let latest = latest.get_or_insert_default();
            stage.clone_into(&mut latest.0);
            (latest.1, latest.2) = (done, total);
        }
        true
    }
}

/// Shows the progress until it is dropped, and then clears the line.
pub(super) struct Progress {
    latest: Arc<Latest>,
    /// Dropping the sender ends the thread.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub(super) fn on_terminal() -> Self {
        let latest = Arc::<Latest>::default();
        let painter = std::io::stderr().is_terminal().then(|| {
            let (latest, (sender, stop)) = (Arc::clone(&latest), mpsc::channel());
            (
                sender,
                std::thread::spawn(move || {
                    paint(&latest, &|| stop.recv_timeout(FRAME) == Err(RecvTimeoutError::Timeout))
                }),
            )
        });
        Self { latest, painter }
    }

    pub(super) fn watch(&self, budget: Budget) -> Budget {
        if self.painter.is_some() { budget.with_observer(self.latest.clone()) } else { budget }
    }

    pub(super) fn writing(self) -> Self {
        self.latest.progress("writing", 0, 0);
        self
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.painter.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

/// Nothing is drawn before the first step, since a person may still be typing the input.
fn paint(latest: &Latest, next_frame: &dyn Fn() -> bool) {
    let (mut start, mut bar) = (None, None);
    while next_frame() {
        let Some((stage, done, total)) = latest.0.lock().ok().and_then(|latest| latest.clone()) else { continue };
        let elapsed = start.get_or_insert_with(Instant::now).elapsed() + FRAME;
        if elapsed < SILENCE {
            continue;
        }
        let bar = bar.get_or_insert_with(|| ProgressBar::new(0).with_elapsed(elapsed));
        let template = if total > 0 { "{elapsed} {msg} [{bar:30}] {percent}%" } else { "{elapsed} {msg} {spinner}" };
        bar.set_style(ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> "));
        bar.set_length(total);
        bar.set_position(done);
        bar.set_message(stage);
        bar.tick();
    }
    bar.inspect(ProgressBar::finish_and_clear);
}
