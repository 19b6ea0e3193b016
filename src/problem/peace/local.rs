//! Simulated annealing on the colours of the segments, to find large armies quickly.
//!
//! A square can hold a queen when its four segments have one colour, so the colours of all segments
//! decide both armies. A step flips the colour of one segment.

use super::{Armies, PeaceGoal, Recorder, colour::ByColour};
use crate::{
    board::Lines,
    schedule::{Cancelled, Job, Meter, WorkerPool},
};

/// The runs of one round.
const RUNS: u64 = 64;
/// An exact search with more work than this will never end, so the local search then runs until it
/// is cancelled.
const MOST_PROOF_WORK: f64 = 1e16;

/// Improves on `starts`, for a small part of the time that an exact search would take. `proof_work`
/// is that search's work.
pub(super) fn improve(
    recorder: &Recorder,
    starts: &[Armies],
    proof_work: f64,
    pool: &WorkerPool,
) -> Result<(), Cancelled> {
    let lines = &recorder.peace_board.lines;
    let colours = |start: &Armies| {
        let is_white = |&square: &usize| start.white.binary_search(&lines.squares[square]).is_ok();
        lines.members.iter().map(|members| members.iter().any(is_white)).collect()
    };
    let starts = &starts.iter().map(colours).collect::<Vec<_>>();
    let mut flips = 16 * lines.members.len() as u64;
    let mut spent = 0.0;
    for round in 0.. {
        if recorder.is_board_full()
            || (proof_work < MOST_PROOF_WORK && spent >= (proof_work / 50.0).min(2e8))
        {
            break;
        }
        pool.run(&Annealing { recorder, lines, starts, flips, round })?;
        spent += (RUNS * flips) as f64;
        flips = (flips + flips / 4).min(1 << 24);
    }
    Ok(())
}

struct Annealing<'a> {
    recorder: &'a Recorder<'a>,
    lines: &'a Lines,
    /// For each constructed board and line, whether the line is white.
    starts: &'a [Vec<bool>],
    flips: u64,
    round: u64,
}

impl Job for Annealing<'_> {
    type Task = u64;
    type Scratch = ();
    type Total = ();

    fn task_count(&self) -> u64 {
        RUNS
    }

    fn task(&self, number: u64) -> u64 {
        self.round * RUNS + number
    }

    fn run(&self, seed: u64, (): &mut (), meter: &mut Meter) -> Result<(), Cancelled> {
        let lines = self.lines;
        let mut random = fastrand::Rng::with_seed(seed);
        // Three runs in four start from a construction. The fourth starts from random colours, at a
        // higher temperature.
        let fresh = seed % 4 == 3;
        let mut white = self.starts[random.usize(..self.starts.len())].clone();
        if fresh {
            white.fill_with(|| random.bool());
        }
        let mut colours = SegmentColours::new(lines, white);
        let mean_length = (4 * lines.squares.len()) as f64 / lines.members.len() as f64;
        let usual_temperature =
            if fresh { 0.05 * mean_length + 0.2 } else { 0.02 * mean_length + 0.1 };
        let first_temperature = usual_temperature * (0.5 + random.f64());

        for flip in 0..self.flips {
            if flip % 1024 == 0 {
                self.recorder.check(meter)?;
            }
            meter.count(1);
            let line = random.usize(..lines.members.len());
            let sizes = colours.sizes_after_flip(line);
            let temperature = first_temperature * (1.0 - flip as f64 / self.flips as f64);
            if is_accepted(objective(sizes) - objective(colours.sizes), temperature, &mut random) {
                colours.flip(line, sizes);
                if sizes.smaller() as usize >= self.recorder.target(PeaceGoal::Larger) {
                    let white = colours.squares_with(ALL_WHITE);
                    let black = colours.squares_with(ALL_BLACK);
                    self.recorder.offer(self.recorder.peace_board.armies(white, black));
                }
            }
        }
        Ok(())
    }
}

/// What the annealing maximises. It is mostly the harmonic mean of the sizes, which follows the
/// smaller army but still rewards the larger one a little.
fn objective(sizes: ByColour<i32>) -> f64 {
    let white = f64::from(sizes.white);
    let black = f64::from(sizes.black);
    2.0 * white * black / (white + black + 1e-9) * 0.85 + white.min(black) * 0.15
}

/// The Metropolis rule, without the logarithm where a loss has next to no chance.
fn is_accepted(gain: f64, temperature: f64, random: &mut fastrand::Rng) -> bool {
    gain >= 0.0 || (gain > -12.0 * temperature && gain >= temperature * random.f64().ln())
}

/// The white lines through a square that can hold a white queen.
const ALL_WHITE: u8 = 4;
/// The white lines through a square that can hold a black queen.
const ALL_BLACK: u8 = 0;

/// A colour for every line, and the armies that follow from them.
struct SegmentColours<'a> {
    lines: &'a Lines,
    /// For each line, whether it is white.
    white: Vec<bool>,
    /// For each square, the white lines through it.
    white_lines: Vec<u8>,
    sizes: ByColour<i32>,
}

impl<'a> SegmentColours<'a> {
    fn new(lines: &'a Lines, white: Vec<bool>) -> Self {
        let white_among =
            |own: &[usize; 4]| own.iter().map(|&line| u8::from(white[line])).sum::<u8>();
        let white_lines = lines.through.iter().map(white_among).collect();
        let mut colours = Self { lines, white, white_lines, sizes: ByColour::default() };
        colours.sizes.white = colours.squares_with(ALL_WHITE).count() as i32;
        colours.sizes.black = colours.squares_with(ALL_BLACK).count() as i32;
        colours
    }

    fn squares_with(&self, white_lines: u8) -> impl Iterator<Item = usize> {
        (0..self.white_lines.len()).filter(move |&square| self.white_lines[square] == white_lines)
    }

    /// What flipping `line` adds to the white lines through each of its squares.
    fn step(&self, line: usize) -> i8 {
        if self.white[line] { -1 } else { 1 }
    }

    fn sizes_after_flip(&self, line: usize) -> ByColour<i32> {
        let step = self.step(line);
        let mut sizes = self.sizes;
        for &square in &self.lines.members[line] {
            let before = self.white_lines[square];
            let after = before.wrapping_add_signed(step);
            sizes.white += i32::from(after == ALL_WHITE) - i32::from(before == ALL_WHITE);
            sizes.black += i32::from(after == ALL_BLACK) - i32::from(before == ALL_BLACK);
        }
        sizes
    }

    /// Flips `line`, which gives armies of `sizes`.
    fn flip(&mut self, line: usize, sizes: ByColour<i32>) {
        let step = self.step(line);
        for &square in &self.lines.members[line] {
            self.white_lines[square] = self.white_lines[square].wrapping_add_signed(step);
        }
        self.white[line] = !self.white[line];
        self.sizes = sizes;
    }
}
