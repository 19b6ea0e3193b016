//! Follows a running program: one thread samples its load, and another reads its event lines.

use std::{
    path::PathBuf,
    sync::atomic::Ordering::Relaxed,
    thread,
    time::{Duration, Instant},
};

use crossbeam_channel::{Receiver, RecvTimeoutError};

use super::{
    ProgramRun,
    event_file::{EventFile, UNWATCHED_BYTES},
    process::{Process, TICK},
    session::Session,
    tasks::{EventLog, Nanos, TaskPainter, Tasks},
    threads::Threads,
};
use crate::schedule::thread_seconds;

/// The part of one core that drawing the tasks again and again may take.
const DRAWING_SHARE: f64 = 0.03;
/// A program is idle if it takes less than this part of a core for a second.
const IDLE_LOAD: f64 = 0.02;

/// Fills in `run` until the program has exited or is cancelled, and ends all that is left of it.
/// The tasks are shown meanwhile if there is a `painter` to draw them.
pub(super) fn follow(
    mut process: Process,
    events: PathBuf,
    run: &mut ProgramRun,
    painter: Option<&mut TaskPainter>,
    session: &Session,
) {
    let mut file = EventFile::new(events);
    thread::scope(|scope| {
        let (_is_running, ended) = crossbeam_channel::bounded(0);
        let (file, log) = (&mut file, &mut run.log);
        scope.spawn(move || follow_tasks(file, log, painter, session, &ended));
        run.was_stopped = !follow_threads(&mut process, &mut run.threads, session);
        run.exit = Some(process.finish());
        session.program_has_ended();
    });
    run.printed = run.output.lock().printed().cloned();
    file.finish(run);
}

/// Returns whether the program exited by itself.
fn follow_threads(process: &mut Process, threads: &mut Threads, session: &Session) -> bool {
    let mut second_began = 0.0;
    let mut cpu_before = 0.0;
    loop {
        let has_exited = process.has_exited(process.until_next_sample().min(TICK));
        let now = process.seconds();
        if let Some(samples) = process.sample() {
            threads.record(samples, now);
            if session.is_shown {
                session.show_threads(threads.frame(now, false));
            }
        }
        if now - second_began >= 1.0 {
            let cpu: f64 =
                threads.list.iter().map(|thread| thread.cpu_seconds + thread.waiting_seconds).sum();
            session.is_idle.store(cpu - cpu_before < IDLE_LOAD, Relaxed);
            second_began = now;
            cpu_before = cpu;
        }
        // The program's own clocks would run on through a pause, and spoil its times.
        session.control.set_paused(false);
        if has_exited || session.control.is_cancelled() {
            // Ctrl-C reaches the program as soon as it reaches us.
            return has_exited && !session.control.is_cancelled();
        }
    }
}

fn follow_tasks(
    file: &mut EventFile,
    log: &mut EventLog,
    mut painter: Option<&mut TaskPainter>,
    session: &Session,
    ended: &Receiver<()>,
) {
    let mut due = Instant::now();
    // The latest time in the log, and when it was first seen. The program's clock runs on from there.
    let mut latest = (Nanos::MIN, due);
    while ended.recv_timeout(2 * TICK) == Err(RecvTimeoutError::Timeout) {
        file.catch_up(log, if painter.is_some() { 0 } else { UNWATCHED_BYTES });
        let Some(painter) = painter.as_mut().filter(|_| log.len() > 0 && Instant::now() >= due)
        else {
            continue;
        };
        let before = thread_seconds();
        if log.latest() > latest.0 {
            latest = (log.latest(), Instant::now());
        }
        let now = latest.0 + latest.1.elapsed().as_nanos() as Nanos;
        let (tasks, stretches) = Tasks::measure(log.pair(now), &log.prefixes);
        session.show_tasks(painter.frame(log, &tasks, stretches, false));
        due = Instant::now()
            + Duration::from_secs_f64((thread_seconds() - before).max(0.0) / DRAWING_SHARE);
    }
}
