//! Reaching Python from work that has released the GIL.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// The Python thread that asked for the work. Another library's worker thread could wait for the
/// GIL for ever, and gets no signals anyway.
pub struct Caller {
    thread: ThreadId,
    last_look: Instant,
}

impl Caller {
    const PAUSE: Duration = Duration::from_millis(50);

    pub fn current() -> Self {
        Self { thread: thread::current().id(), last_look: Instant::now() }
    }

    pub fn is_here(&self) -> bool {
        thread::current().id() == self.thread
    }

    /// Looks for Ctrl-C, if the last look was a while ago.
    pub fn check_interrupts(&mut self) -> PyResult<()> {
        if self.last_look.elapsed() < Self::PAUSE || !self.is_here() {
            return Ok(());
        }
        self.last_look = Instant::now();
        Python::attach(|py| py.check_signals())
    }
}

/// Waits for work that cannot be stopped. Ctrl-C leaves it to finish on its own thread.
pub fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = channel();
    thread::spawn(move || sender.send(work()).ok());
    py.detach(move || {
        let mut caller = Caller::current();
        loop {
            match receiver.recv_timeout(Caller::PAUSE) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => caller.check_interrupts()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the analysis stopped"));
                }
            }
        }
    })
}
