//! Running the library without the GIL, so that other threads go on and Ctrl-C is heard.

use std::cell::Cell;
use std::panic::resume_unwind;
use std::rc::Rc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::errors::{OutOfMemory, raise};

/// The time between two looks for a signal. Each takes the GIL, and may have to wait for it.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

/// A pass over a shorter message ends too soon to need a thread.
const LONG_MESSAGE_BYTES: usize = 1 << 24;

/// Runs work that the library can cancel, and raises its error.
pub fn run<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> isotrap::Result<T> + Send,
) -> PyResult<T> {
    attempt(py, work)?.map_err(raise)
}

/// Runs work that the library can cancel. The outer error is what a signal's handler raised.
pub fn attempt<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> isotrap::Result<T> + Send,
) -> PyResult<isotrap::Result<T>> {
    py.detach(|| {
        let interruption = Rc::new(Cell::new(None));
        let (raised, last_look) = (Rc::clone(&interruption), Cell::new(Instant::now()));
        let should_stop = move || {
            if last_look.get().elapsed() < SIGNAL_INTERVAL {
                return false;
            }
            let exception = Python::try_attach(|py| py.check_signals()).and_then(Result::err);
            last_look.set(Instant::now());
            exception.map(|exception| raised.set(Some(exception))).is_some()
        };
        let result = isotrap::cancellable(should_stop, work);
        interruption.take().map_or(Ok(result), Err)
    })
}

/// As [`attempt`], for work that the library cannot cancel, such as Argon2. It runs on a thread of
/// its own. After a signal that thread goes on to the end, and then drops and so wipes its result.
pub fn attempt_on_a_thread<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> isotrap::Result<T> + Send + 'static,
) -> PyResult<isotrap::Result<T>> {
    py.detach(|| {
        // The channel closes when the work ends, in whatever way.
        let (running, ended) = mpsc::channel::<()>();
        let worker = thread::Builder::new().spawn(move || {
            let _running = running;
            work()
        });
        let worker = worker.map_err(|_| OutOfMemory::new_err("no thread could be started"))?;
        while ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            Python::try_attach(|py| py.check_signals()).transpose()?;
        }
        Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

/// As [`attempt`], for work with a pass over so many bytes, which the library cannot cancel.
pub fn attempt_on_message<T: Send + 'static>(
    py: Python<'_>,
    bytes: usize,
    work: impl FnOnce() -> isotrap::Result<T> + Send + 'static,
) -> PyResult<isotrap::Result<T>> {
    if bytes < LONG_MESSAGE_BYTES { attempt(py, work) } else { attempt_on_a_thread(py, work) }
}
