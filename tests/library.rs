//! The library as a caller sees it. These tests need none of the default features.

use std::{thread, time::Duration};

use nq_tui::{Board, Solver};

#[test]
fn a_finished_count_reports_each_worker_and_all_its_solutions() {
    let mut counting = Solver::new().threads(3).start_count(&Board::new(13, 13).unwrap()).unwrap();
    while !counting.wait_for(Duration::from_millis(1)) {
        assert!((0.0..=1.0).contains(&counting.progress().fraction));
    }
    let progress = counting.progress();
    assert_eq!(progress.workers.len(), 3);
    assert_eq!(progress.fraction, 1.0);
    assert!(progress.workers.iter().any(|worker| worker.nodes > 0 && worker.tasks > 0));
    // A late cancel takes nothing away.
    counting.canceller().cancel();
    // OEIS A000170.
    assert_eq!(progress.solutions.to_u128(), Some(73_712));
    assert_eq!(counting.wait().unwrap(), progress.solutions);
}

#[test]
fn another_thread_cancels_a_count_that_is_under_way() {
    let mut counting = Solver::new().threads(2).start_count(&Board::new(24, 24).unwrap()).unwrap();
    while counting.progress().workers.iter().all(|worker| worker.nodes == 0) {
        assert!(!counting.wait_for(Duration::from_millis(5)));
    }
    let canceller = counting.canceller();
    thread::spawn(move || canceller.cancel());
    assert!(counting.wait().unwrap_err().is_cancelled());
}

#[test]
fn a_refusal_is_no_cancel() {
    let error = Solver::new().threads(0).start_count(&Board::default()).unwrap_err();
    assert!(!error.is_cancelled() && error.to_string().contains("threads"));
}
