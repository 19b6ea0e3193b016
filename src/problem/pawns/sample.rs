//! Estimates the whole pawn map from populations of the unchanged board.
//!
//! Take a solution of the board with a new pawn. In each of the four directions, two of its queens
//! may face each other across that pawn. Removing one queen of each such pair leaves a valid
//! placement of the *unchanged* board, up to four queens short. So it is enough to sample those
//! placements, and to count for each square the ways to put the missing queens back.
//!
//! A missing queen must go on a *shielded* square: one that exactly one queen attacks, and does so
//! across the new pawn. Either queen of a pair could have been the removed one, so each way counts
//! a half, unless the other queen is fixed.
//!
//! # Example
//!
//! Place two queens in a row of five, with the new pawn in the middle. The placements that are one
//! queen short have a single queen:
//!
//! ```text
//! Q . P s s      . Q P s s      s s P Q .      s s P . Q
//! ```
//!
//! Each has two shielded squares `s`. That makes 8 ways, which count a half each, and there are
//! indeed 4 solutions.

use super::toggled;
use crate::{
    board::{DIRECTIONS, Lines, Piece, Puzzle, Square, bits},
    problem::{
        estimate::{PopulationOptions, Sampled},
        map::{MapFigure, MapSampler, SampledBoard},
    },
    random::FixedRandom,
    schedule::{Cancelled, Meter},
};

/// Scoring a member costs far more than growing it, and neighbouring members are alike, so only one
/// in this many is scored.
const SCORE_EVERY: usize = 4;
/// The sampler's steps that scoring a member costs for each square.
const STEPS_PER_SQUARE: usize = 8;

/// A pawn of the board, with the segments that it ends: for each direction, those on either side.
struct ExistingPawn {
    square: Square,
    sides: [[Option<usize>; 2]; 4],
}

/// A *site* is a square without a pawn, whether or not a queen could stand there now. Sites are
/// numbered as in `lines`.
pub(crate) struct PawnSampler {
    sampled: SampledBoard,
    lines: Lines,
    site_of_item: Vec<usize>,
    /// The sites of the fixed queens.
    fixed: Vec<usize>,
    /// For each site, whether it holds no piece.
    is_empty: Vec<bool>,
    pawns: Vec<ExistingPawn>,
}

impl MapSampler for PawnSampler {
    fn new(sampled: SampledBoard) -> Self {
        let SampledBoard { board, puzzle, .. } = &sampled;
        let free = puzzle.pawns.iter().map(|pawns| !pawns & bits::low(puzzle.width)).collect();
        let lines = Lines::of(&Puzzle { free, ..puzzle.clone() });
        let site = |square: Square| lines.squares.binary_search(&square).ok();
        let existing = |square| {
            let sides = std::array::from_fn(|direction| {
                let (down, right) = DIRECTIONS[direction];
                [(down, right), (-down, -right)]
                    .map(|step| Some(lines.through[site(board.step(square, step)?)?][direction]))
            });
            ExistingPawn { square, sides }
        };
        Self {
            site_of_item: puzzle.squares().filter_map(site).collect(),
            fixed: board.pieces(Piece::Queen).filter_map(site).collect(),
            is_empty: lines.squares.iter().map(|&square| board.get(square).is_none()).collect(),
            pawns: board.pieces(Piece::Pawn).map(existing).collect(),
            lines,
            sampled,
        }
    }

    fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Cancelled> {
        let sampled = &self.sampled;
        let mut scorer = MemberScorer::new(self, population.seed);
        sampled.measure(population, meter, |generation, ln_figures, meter| {
            let missing = sampled.puzzle.queens - generation.placed;
            if missing > DIRECTIONS.len() {
                return Ok(());
            }
            let mut sums = vec![0.0; sampled.area()];
            for items in generation.members().step_by(SCORE_EVERY) {
                scorer.score(items, missing, &mut sums);
                meter.work((STEPS_PER_SQUARE * sampled.area()) as u64)?;
            }
            let scored = generation.size.div_ceil(SCORE_EVERY);
            sampled.add_sums(generation, &sums, scored, ln_figures);
            Ok(())
        })
    }

    fn figure(&self, square: Square, mean: Option<Sampled>, _: &MapFigure) -> Option<MapFigure> {
        let board = &self.sampled.board;
        match board.get(square) {
            Some(Piece::Hole | Piece::Queen) => None,
            // The pawn may be all that keeps two fixed queens apart.
            Some(Piece::Pawn) if mean.is_none() && toggled(board, square).validate().is_err() => {
                Some(MapFigure::zero())
            }
            Some(Piece::Pawn) | None => Some(MapFigure::of_sample(mean)),
        }
    }
}

/// The sites that a pawn on one square would shield in one direction.
#[derive(Clone, Copy, Default)]
struct Shielded {
    /// Where they begin in the scorer's `shielded_sites`.
    start: u32,
    sites: u32,
    /// Their number, halved unless the queen that attacks them is fixed.
    weight: f32,
}

/// Works out what one member at a time adds to each square's count.
struct MemberScorer<'a> {
    sampler: &'a PawnSampler,
    random: FixedRandom,
    /// The sites of the member's queens, the fixed ones first.
    queens: Vec<usize>,
    is_line_taken: Vec<bool>,
    /// For each site, a bit for each direction in which a pawn there would shield something.
    directions: Vec<u8>,
    /// For each site and direction, what a pawn there would shield.
    shielded: Vec<[Shielded; 4]>,
    shielded_sites: Vec<usize>,
}

impl<'a> MemberScorer<'a> {
    fn new(sampler: &'a PawnSampler, seed: u64) -> Self {
        Self {
            sampler,
            random: FixedRandom::new(!seed),
            queens: Vec::new(),
            is_line_taken: vec![false; sampler.lines.members.len()],
            directions: vec![0; sampler.lines.squares.len()],
            shielded: vec![Default::default(); sampler.lines.squares.len()],
            shielded_sites: Vec::new(),
        }
    }

    /// Adds to `sums` the ways to finish `items` with `missing` queens that each need the change.
    fn score(&mut self, items: &[u16], missing: usize, sums: &mut [f64]) {
        let PawnSampler { lines, fixed, site_of_item, pawns, .. } = self.sampler;
        let board = &self.sampler.sampled.board;
        self.queens.clone_from(fixed);
        self.queens.extend(items.iter().map(|&item| site_of_item[usize::from(item)]));
        self.is_line_taken.fill(false);
        for line in self.queens.iter().flat_map(|&queen| lines.through[queen]) {
            self.is_line_taken[line] = true;
        }
        for pawn in pawns {
            sums[board.index(pawn.square)] += f64::from(self.survives_without(pawn, missing));
        }

        if missing == 0 {
            // A solution stays one with a pawn on any square that it leaves empty.
            lines.squares.iter().for_each(|&square| sums[board.index(square)] += 1.0);
            self.queens.iter().for_each(|&queen| sums[board.index(lines.squares[queen])] -= 1.0);
            return;
        }
        self.find_shielded();
        for (site, &square) in lines.squares.iter().enumerate() {
            if self.directions[site].count_ones() as usize >= missing {
                sums[board.index(square)] += self.ways_to_finish(site, missing);
            }
        }
    }

    /// Whether the member is a solution without `pawn`, as it is or with a queen in its place.
    fn survives_without(&self, pawn: &ExistingPawn, missing: usize) -> bool {
        let is_taken = |line: &Option<usize>| line.is_some_and(|line| self.is_line_taken[line]);
        match missing {
            0 => !pawn.sides.iter().any(|sides| sides.iter().all(is_taken)),
            1 => !pawn.sides.iter().flatten().any(is_taken),
            _ => false,
        }
    }

    /// Fills `directions` and `shielded` for the member's queens.
    fn find_shielded(&mut self) {
        let lines = &self.sampler.lines;
        self.directions.fill(0);
        self.shielded_sites.clear();
        for number in 0..self.queens.len() {
            let queen = self.queens[number];
            let share = if number < self.sampler.fixed.len() { 1.0 } else { 0.5 };
            for (direction, line) in lines.through[queen].into_iter().enumerate() {
                let members = &lines.members[line];
                let position = members.partition_point(|&site| site < queen);
                self.find_along(members[..position].iter(), direction, share);
                self.find_along(members[position + 1..].iter().rev(), direction, share);
            }
        }
    }

    /// Walks `ray` from its far end towards its queen. A pawn on a site would shield those passed
    /// before it that only this queen attacks.
    fn find_along(&mut self, ray: impl Iterator<Item = &'a usize>, direction: usize, share: f32) {
        let start = self.shielded_sites.len();
        for &site in ray {
            let sites = (self.shielded_sites.len() - start) as u32;
            self.directions[site] |= u8::from(sites > 0) << direction;
            self.shielded[site][direction] =
                Shielded { start: start as u32, sites, weight: share * sites as f32 };
            let attackers: u8 = self.sampler.lines.through[site]
                .iter()
                .map(|&line| u8::from(self.is_line_taken[line]))
                .sum();
            if attackers == 1 && self.sampler.is_empty[site] {
                self.shielded_sites.push(site);
            }
        }
    }

    /// The weighted ways to put `missing` queens on sites that a pawn on `site` shields, each in
    /// another direction.
    fn ways_to_finish(&mut self, site: usize, missing: usize) -> f64 {
        let all = u64::from(self.directions[site]);
        if missing == 1 {
            return bits::ones(all)
                .map(|direction| f64::from(self.shielded[site][direction].weight))
                .sum();
        }
        let choices =
            (1..=all).filter(|set| set & !all == 0 && set.count_ones() as usize == missing);
        choices.map(|directions| self.sample_queens(site, directions)).sum()
    }

    /// An unbiased estimate of the weighted ways to put a queen on a shielded site in each of
    /// `directions`. One random choice stands for all, and counts 0 if two of its queens attack
    /// each other.
    fn sample_queens(&mut self, site: usize, directions: u64) -> f64 {
        let mut drawn = [[usize::MAX; 4]; 4];
        let mut weight = 1.0;
        for direction in bits::ones(directions) {
            let shielded = self.shielded[site][direction];
            let queen = self.shielded_sites
                [shielded.start as usize + self.random.below(shielded.sites as usize)];
            let own = self.sampler.lines.through[queen];
            if drawn.iter().any(|other| other.iter().zip(own).any(|(&theirs, ours)| theirs == ours))
            {
                return 0.0;
            }
            drawn[direction] = own;
            weight *= f64::from(shielded.weight);
        }
        weight
    }
}
