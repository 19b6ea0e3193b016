//! Local search on the colours of the lines: a square can hold a queen when its four lines agree.

use super::{Armies, Goal, Referee};
use crate::{
    board::Lines,
    schedule::{Cancelled, Crew, Job, Meter},
};

/// The runs of one round.
const RUNS: u64 = 64;
/// An exact search with more choices than this will not end, so the local search never stops for it.
const HOPELESS: f64 = 1e16;

/// Improves on `starts` for a small part of the time that an exact search of `choices` would take.
pub(super) fn improve(
    referee: &Referee,
    starts: &[Armies],
    choices: f64,
    crew: &Crew,
) -> Result<(), Cancelled> {
    let lines = &referee.terrain.lines;
    let colours = |start: &Armies| {
        let is_white = |&square: &usize| start.white.binary_search(&lines.squares[square]).is_ok();
        lines.members.iter().map(|members| members.iter().any(is_white)).collect()
    };
    let starts = &starts.iter().map(colours).collect::<Vec<_>>();
    let (mut flips, mut spent) = (16 * lines.members.len() as u64, 0.0);
    for round in 0.. {
        let fills_the_board = 2 * referee.target(Goal::Larger) > lines.squares.len();
        if fills_the_board || (choices < HOPELESS && spent >= (choices / 50.0).min(2e8)) {
            break;
        }
        crew.run(&Annealing { referee, lines, starts, flips, round })?;
        spent += (RUNS * flips) as f64;
        flips = (flips + flips / 4).min(1 << 24);
    }
    Ok(())
}

struct Annealing<'a> {
    referee: &'a Referee<'a>,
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
        let (lines, mut random) = (self.lines, fastrand::Rng::with_seed(seed));
        // Most runs polish a construction, and the others start hot from nothing.
        let fresh = seed % 4 == 3;
        let mut white: Vec<bool> = self.starts[random.usize(..self.starts.len())]
            .iter()
            .map(|&white| if fresh { random.bool() } else { white })
            .collect();
        let mut white_lines: Vec<u8> = lines
            .through
            .iter()
            .map(|own| own.iter().map(|&line| u8::from(white[line])).sum())
            .collect();
        let with = |white_lines: &[u8], count: u8| {
            (0..white_lines.len())
                .filter(|&square| white_lines[square] == count)
                .collect::<Vec<_>>()
        };
        let mut sizes = [4, 0].map(|count| with(&white_lines, count).len() as i32);
        // The harmonic mean follows the smaller army, but still rewards the larger one a little.
        let merit = |[white, black]: [i32; 2]| {
            let (white, black) = (f64::from(white), f64::from(black));
            2.0 * white * black / (white + black + 1e-9) * 0.85 + white.min(black) * 0.15
        };
        let length = (4 * lines.squares.len()) as f64 / lines.members.len() as f64;
        let heat =
            if fresh { 0.05 * length + 0.2 } else { 0.02 * length + 0.1 } * (0.5 + random.f64());
        for flip in 0..self.flips {
            if flip % 1024 == 0 {
                self.referee.check(meter)?;
            }
            meter.count(1);
            let line = random.usize(..white.len());
            let step: i8 = if white[line] { -1 } else { 1 };
            let mut changed = sizes;
            for &square in &lines.members[line] {
                let (before, after) =
                    (white_lines[square], white_lines[square].wrapping_add_signed(step));
                changed[0] += i32::from(after == 4) - i32::from(before == 4);
                changed[1] += i32::from(after == 0) - i32::from(before == 0);
            }
            let temperature = heat * (1.0 - flip as f64 / self.flips as f64);
            let gain = merit(changed) - merit(sizes);
            if gain >= 0.0
                || (gain > -12.0 * temperature && gain >= temperature * random.f64().ln())
            {
                (sizes, white[line]) = (changed, !white[line]);
                lines.members[line].iter().for_each(|&square| {
                    white_lines[square] = white_lines[square].wrapping_add_signed(step)
                });
                if sizes[0].min(sizes[1]) as usize >= self.referee.target(Goal::Larger) {
                    self.referee.offer(
                        self.referee.terrain.armies(with(&white_lines, 4), with(&white_lines, 0)),
                    );
                }
            }
        }
        Ok(())
    }
}
