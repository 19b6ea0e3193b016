//! A panic's text is held back while the screen is up, where it would be drawn over and lost.

use std::{
    backtrace::{Backtrace, BacktraceStatus},
    io::{self, Write},
    panic, thread,
};

use parking_lot::Mutex;

/// The texts so far, or `None` while the screen is not up.
static HELD: Mutex<Option<Vec<String>>> = Mutex::new(None);
/// Every worker may fail in the same way, at every key.
const MOST_HELD: usize = 4;

/// A panic on this thread ends the program, so it calls `restore` first. One on another thread
/// reaches the screen as a failed run, and is told on leaving.
pub(super) fn hold_back(restore: fn()) {
    *HELD.lock() = Some(Vec::new());
    let report = panic::take_hook();
    let main = thread::current().id();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == main {
            restore();
            release();
        }
        match &mut *HELD.lock() {
            Some(held) if held.len() < MOST_HELD => held.push(describe(panic)),
            Some(_) => {}
            None => report(panic),
        }
    }));
}

fn describe(panic: &panic::PanicHookInfo) -> String {
    let backtrace = Backtrace::capture();
    match backtrace.status() {
        BacktraceStatus::Captured => format!("a thread {panic}\n{backtrace}"),
        _ => format!("a thread {panic}"),
    }
}

/// Prints what was held back.
pub(super) fn release() {
    let held = HELD.lock().take();
    for text in held.unwrap_or_default() {
        // After a hang-up there is nowhere to print it.
        let _ = writeln!(io::stderr(), "{text}");
    }
}
