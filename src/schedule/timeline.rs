//! What each worker did when, in bounded memory.

use std::sync::Arc;

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;

use super::CellId;

/// The spans that all lanes together may hold.
const SPAN_BUDGET: usize = 1 << 16;

/// A stretch of one worker's time: one task or wait, or several that were too short to keep apart.
/// Whatever is neither busy nor waiting is idle, as is the time between spans.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Span {
    pub start: f64,
    pub end: f64,
    pub busy: f64,
    pub waiting: f64,
    pub tasks: u64,
    pub nodes: u64,
    pub found: u64,
    pub steals: u64,
    /// The worker that the first stolen task was taken from.
    pub stolen_from: Option<usize>,
    /// Where the first task is on the map of the run.
    pub cell: Option<CellId>,
    /// Which of the run's jobs this belongs to. All workers meet between two jobs.
    pub round: u32,
    /// How far along the job's numbered tasks this one began, from 0 to 1.
    pub origin: f32,
    /// Whether this goes on with the task of the span before.
    pub continues: bool,
}

impl Span {
    fn absorb(&mut self, next: &Span) {
        if self.busy == 0.0 {
            self.round = next.round;
            self.origin = next.origin;
            self.cell = next.cell;
        }
        self.end = next.end;
        self.busy += next.busy;
        self.waiting += next.waiting;
        self.tasks += next.tasks;
        self.nodes += next.nodes;
        self.found = self.found.saturating_add(next.found);
        self.steals += next.steals;
        self.stolen_from = self.stolen_from.or(next.stolen_from);
    }
}

#[derive(Clone, Default)]
struct Lane {
    spans: Vec<Span>,
    /// Neighbours that fit in this many seconds together become one span.
    grain: f64,
}

impl Lane {
    fn push(&mut self, span: Span) {
        match self.spans.last_mut() {
            Some(last) if span.continues || span.end - last.start <= self.grain => {
                last.absorb(&span)
            }
            _ => self.spans.push(span),
        }
    }

    fn coarsen(&mut self) {
        self.grain = (self.grain * 2.0).max(1e-6);
        for span in std::mem::take(&mut self.spans) {
            self.push(span);
        }
    }
}

/// A lane of spans for each worker, and one for the emitter. Clones share the lanes.
#[derive(Clone)]
pub(crate) struct Timeline {
    lanes: Arc<[CachePadded<Mutex<Lane>>]>,
}

impl Timeline {
    pub fn new(lanes: usize) -> Self {
        Self { lanes: (0..lanes).map(|_| CachePadded::default()).collect() }
    }

    pub fn lanes(&self) -> usize {
        self.lanes.len()
    }

    /// A copy with `lanes` lanes, for workers that appear during a run.
    pub fn widened(&self, lanes: usize) -> Self {
        let wider = Self::new(lanes);
        for (old, new) in self.lanes.iter().zip(wider.lanes.iter()) {
            new.lock().clone_from(&old.lock());
        }
        wider
    }

    /// Adds `span`, which starts no earlier than the lane's last one ends.
    pub fn record(&self, lane: usize, span: Span) {
        let limit = (SPAN_BUDGET / self.lanes.len()).max(256);
        let mut lane = self.lanes[lane].lock();
        lane.push(span);
        if lane.spans.len() >= limit {
            while lane.spans.len() > limit * 3 / 4 {
                lane.coarsen();
            }
        }
    }

    pub fn spans(&self, lane: usize) -> Vec<Span> {
        self.lanes[lane].lock().spans.clone()
    }

    /// The span of work on `lane` that goes on at `time`, or else the next one, or else the last.
    pub fn work_at(&self, lane: usize, time: f64) -> Option<Span> {
        self.work_after(lane, time, |span| span.end)
            .or_else(|| self.work_before(lane, f64::INFINITY))
    }

    /// The first span of work on `lane` that starts after `time`.
    pub fn next_work(&self, lane: usize, time: f64) -> Option<Span> {
        self.work_after(lane, time, |span| span.start)
    }

    /// The last span of work on `lane` that starts before `time`.
    pub fn work_before(&self, lane: usize, time: f64) -> Option<Span> {
        let lane = self.lanes[lane].lock();
        let end = lane.spans.partition_point(|span| span.start < time);
        lane.spans[..end].iter().rfind(|span| span.busy > 0.0).copied()
    }

    fn work_after(&self, lane: usize, time: f64, edge: fn(&Span) -> f64) -> Option<Span> {
        let lane = self.lanes[lane].lock();
        let first = lane.spans.partition_point(|span| edge(span) <= time);
        lane.spans[first..].iter().find(|span| span.busy > 0.0).copied()
    }

    /// The lane from `start` to `end` in `count` equal slices, each with its part of every span.
    pub fn slices(&self, lane: usize, start: f64, end: f64, count: usize) -> Vec<Span> {
        let width = (end - start) / count as f64;
        let edge = |slice: usize| start + slice as f64 * width;
        let mut slices: Vec<Span> = (0..count)
            .map(|slice| Span { start: edge(slice), end: edge(slice + 1), ..Span::default() })
            .collect();
        let lane = self.lanes[lane].lock();
        let first = lane.spans.partition_point(|span| span.end <= start);
        for span in lane.spans[first..].iter().take_while(|span| span.start < end) {
            let from = ((span.start - start) / width) as usize;
            for slice in slices.iter_mut().skip(from).take_while(|slice| slice.start <= span.end) {
                let part = (span.end.min(slice.end) - span.start.max(slice.start))
                    / (span.end - span.start).max(1e-12);
                slice.busy += span.busy * part;
                slice.waiting += span.waiting * part;
                if span.busy > 0.0 && span.start < slice.start {
                    slice.continues = true;
                }
                if slice.start <= span.start && span.start < slice.end {
                    slice.steals += span.steals;
                    slice.stolen_from = slice.stolen_from.or(span.stolen_from);
                    slice.tasks += span.tasks;
                }
            }
        }
        slices
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_million_spans_fit_the_budget_and_keep_their_sums() {
        let timeline = Timeline::new(4);
        for task in 0..1_000_000 {
            let start = f64::from(task) * 1e-5;
            timeline.record(
                0,
                Span { start, end: start + 5e-6, busy: 5e-6, tasks: 1, ..Span::default() },
            );
        }
        assert!(timeline.spans(0).len() <= SPAN_BUDGET / 4);
        let slices = timeline.slices(0, 0.0, 10.0, 50);
        assert_eq!(slices.iter().map(|slice| slice.tasks).sum::<u64>(), 1_000_000);
        assert!(slices.iter().all(|slice| (slice.busy - 0.1).abs() < 0.001));
    }
}
