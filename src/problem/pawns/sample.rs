//! The whole pawn map from populations of the board as it is.
//!
//! A solution that needs a new pawn has one to four pairs of queens that face each other across it.
//! Lifting a queen of each pair leaves a placement on the board as it is. So the generations up to
//! four queens short of a solution measure every square at once: by the ways to put those queens back.

use crate::{
    Error,
    board::{Board, DIRECTIONS, Lines, Piece, Puzzle, Square, Symmetry, bits},
    problem::{
        Problem,
        estimate::{
            ConflictGraph, Generation, Growth, PopulationOptions, Sampled, Survey, grow, ln_sum,
            sample,
        },
        map::{MapFigure, MapQueens, MapSampling, SquareMap, even_out},
    },
    random::FixedRandom,
    schedule::{Cancelled, Crew, Meter},
    store::Ledger,
};

/// Reading a member costs far more than growing it, and neighbours are alike: one in this many is read.
const READ_EVERY: usize = 4;
/// The sampler's steps that reading a member costs for each square.
const STEPS_PER_SQUARE: usize = 8;

pub(crate) struct PawnEstimateRequest(pub MapSampling);

impl Problem for PawnEstimateRequest {
    type Outcome = SquareMap;

    fn validate(&self) -> Result<(), Error> {
        self.0.options.validate(&self.0.question)
    }

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<SquareMap, Error> {
        let MapSampling { question, options, effort, updates } = self.0;
        let queens = MapQueens::sampled(&question, options, crew)?;
        let survey = PawnSurvey::new(&question.board, queens)?;
        Ok(sample(&survey, effort, crew, &updates)?)
    }
}

/// A pawn of the board, with the segments that it ends: for each direction, those on either side.
struct StandingPawn {
    square: Square,
    sides: [[Option<usize>; 2]; 4],
}

/// Every square without a pawn is a place, and places are numbered as `lines` numbers them.
struct PawnSurvey<'a> {
    board: &'a Board,
    symmetries: Vec<Symmetry>,
    queens: MapQueens,
    /// The queens to add.
    depth: usize,
    graph: ConflictGraph,
    lines: Lines,
    place_of_item: Vec<usize>,
    fixed: Vec<usize>,
    /// For each place, whether it holds no piece.
    is_empty: Vec<bool>,
    pawns: Vec<StandingPawn>,
}

impl<'a> PawnSurvey<'a> {
    fn new(board: &'a Board, queens: MapQueens) -> Result<Self, Error> {
        let puzzle = Puzzle::new(board, queens.count)?;
        let free = puzzle.pawns.iter().map(|pawns| !pawns & bits::low(puzzle.width)).collect();
        let lines = Lines::of(&Puzzle { free, ..puzzle.clone() });
        let place = |square: Square| lines.squares.binary_search(&square).ok();
        let standing = |square| {
            let sides = std::array::from_fn(|direction| {
                let (down, right) = DIRECTIONS[direction];
                [(down, right), (-down, -right)]
                    .map(|step| Some(lines.through[place(board.step(square, step)?)?][direction]))
            });
            StandingPawn { square, sides }
        };
        Ok(Self {
            board,
            symmetries: board.symmetries(),
            queens,
            depth: puzzle.queens,
            graph: ConflictGraph::of_squares(&puzzle),
            place_of_item: puzzle.squares().filter_map(place).collect(),
            fixed: board.pieces(Piece::Queen).filter_map(place).collect(),
            is_empty: lines.squares.iter().map(|&square| board.get(square).is_none()).collect(),
            pawns: board.pieces(Piece::Pawn).map(standing).collect(),
            lines,
        })
    }

    fn area(&self) -> usize {
        self.board.rows() * self.board.columns()
    }

    /// Adds to each square's figure the solutions that `generation` stands for.
    fn read(
        &self,
        generation: &Generation,
        reader: &mut MemberReader,
        ln_figures: &mut [f64],
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let mut sums = vec![0.0; self.area()];
        for items in generation.members().step_by(READ_EVERY) {
            reader.read(items, self.depth - generation.placed, &mut sums);
            meter.work((STEPS_PER_SQUARE * self.area()) as u64)?;
        }
        let members_each = generation.size as f64 / generation.size.div_ceil(READ_EVERY) as f64;
        for (figure, sum) in
            ln_figures.iter_mut().zip(even_out(self.board, &self.symmetries, &sums))
        {
            *figure = ln_sum(*figure, generation.ln_total(sum * members_each));
        }
        Ok(())
    }
}

/// The figures are those of the squares, and then the board's own solutions.
impl Survey for PawnSurvey<'_> {
    type Findings = SquareMap;

    fn measure(
        &self,
        population: PopulationOptions,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Cancelled> {
        let mut figures = vec![f64::NEG_INFINITY; self.area() + 1];
        let mut reader = MemberReader::new(self, population.seed);
        grow(&self.graph, Growth::to(self.depth), population, meter, &mut |generation, meter| {
            if generation.placed == self.depth {
                figures[self.area()] = generation.ln_placements;
            }
            if self.depth - generation.placed <= DIRECTIONS.len() {
                self.read(generation, &mut reader, &mut figures, meter)?;
            }
            Ok(())
        })?;
        Ok(figures)
    }

    fn findings(&self, mut figures: Vec<Option<Sampled>>) -> SquareMap {
        let whole = MapFigure::of_sample(figures.pop().flatten());
        let figure = |(square, sampled): (Square, Option<Sampled>)| match self.board.get(square) {
            Some(Piece::Hole | Piece::Queen) => None,
            // The pawn may be all that keeps two fixed queens apart.
            Some(Piece::Pawn)
                if sampled.is_none() && super::toggled(self.board, square).validate().is_err() =>
            {
                Some(MapFigure::zero())
            }
            Some(Piece::Pawn) | None => Some(MapFigure::of_sample(sampled)),
        };
        let squares = self.board.squares().zip(figures).map(figure).collect();
        SquareMap { queens: self.queens, whole, squares }
    }

    fn error(map: &SquareMap) -> Option<f64> {
        map.typical_error()
    }
}

/// The places behind some square, seen from a queen, that she alone attacks.
#[derive(Clone, Copy, Default)]
struct Shadow {
    /// Into the reader's `shaded`.
    start: u32,
    places: u32,
    /// The places, halved if the queen is not fixed: either of the pair could have been lifted.
    weight: f32,
}

/// Finds what one member at a time adds to each square.
struct MemberReader<'a> {
    survey: &'a PawnSurvey<'a>,
    random: FixedRandom,
    /// The places of the member's queens, the fixed ones first.
    queens: Vec<usize>,
    is_line_taken: Vec<bool>,
    /// For each place, the directions that it has a shadow in, and the shadows.
    directions: Vec<u8>,
    shadows: Vec<[Shadow; 4]>,
    shaded: Vec<usize>,
}

impl<'a> MemberReader<'a> {
    fn new(survey: &'a PawnSurvey<'a>, seed: u64) -> Self {
        Self {
            survey,
            random: FixedRandom::new(!seed),
            queens: Vec::new(),
            is_line_taken: vec![false; survey.lines.members.len()],
            directions: vec![0; survey.lines.squares.len()],
            shadows: vec![Default::default(); survey.lines.squares.len()],
            shaded: Vec::new(),
        }
    }

    /// Adds to `sums` the ways to finish `items` with `missing` queens that each need the change.
    fn read(&mut self, items: &[u16], missing: usize, sums: &mut [f64]) {
        let PawnSurvey { board, lines, fixed, place_of_item, pawns, .. } = self.survey;
        self.queens.clone_from(fixed);
        self.queens.extend(items.iter().map(|&item| place_of_item[usize::from(item)]));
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
        self.cast_shadows();
        for (place, &square) in lines.squares.iter().enumerate() {
            if self.directions[place].count_ones() as usize >= missing {
                sums[board.index(square)] += self.ways_behind(place, missing);
            }
        }
    }

    /// Whether the member is a solution without `pawn`, as it is or with a queen in its place.
    fn survives_without(&self, pawn: &StandingPawn, missing: usize) -> bool {
        let is_taken = |line: &Option<usize>| line.is_some_and(|line| self.is_line_taken[line]);
        match missing {
            0 => !pawn.sides.iter().any(|sides| sides.iter().all(is_taken)),
            1 => !pawn.sides.iter().flatten().any(is_taken),
            _ => false,
        }
    }

    fn cast_shadows(&mut self) {
        let lines = &self.survey.lines;
        self.directions.fill(0);
        self.shaded.clear();
        for number in 0..self.queens.len() {
            let queen = self.queens[number];
            let share = if number < self.survey.fixed.len() { 1.0 } else { 0.5 };
            for (direction, line) in lines.through[queen].into_iter().enumerate() {
                let members = &lines.members[line];
                let position = members.partition_point(|&place| place < queen);
                self.cast_along(members[..position].iter(), direction, share);
                self.cast_along(members[position + 1..].iter().rev(), direction, share);
            }
        }
    }

    /// Walks `ray` from its far end towards its queen.
    fn cast_along(&mut self, ray: impl Iterator<Item = &'a usize>, direction: usize, share: f32) {
        let start = self.shaded.len();
        for &place in ray {
            let places = (self.shaded.len() - start) as u32;
            self.directions[place] |= u8::from(places > 0) << direction;
            self.shadows[place][direction] =
                Shadow { start: start as u32, places, weight: share * places as f32 };
            let attackers: u8 = self.survey.lines.through[place]
                .iter()
                .map(|&line| u8::from(self.is_line_taken[line]))
                .sum();
            if attackers == 1 && self.survey.is_empty[place] {
                self.shaded.push(place);
            }
        }
    }

    /// The weighted ways to put `missing` queens in different shadows of a pawn on `place`.
    fn ways_behind(&mut self, place: usize, missing: usize) -> f64 {
        let all = u64::from(self.directions[place]);
        if missing == 1 {
            return bits::ones(all)
                .map(|direction| f64::from(self.shadows[place][direction].weight))
                .sum();
        }
        let choices =
            (1..=all).filter(|set| set & !all == 0 && set.count_ones() as usize == missing);
        choices.map(|directions| self.try_queens(place, directions)).sum()
    }

    /// Draws a place from the shadow in each of `directions`. They stand for all draws, unless two
    /// attack each other.
    fn try_queens(&mut self, place: usize, directions: u64) -> f64 {
        let mut drawn = [[usize::MAX; 4]; 4];
        let mut weight = 1.0;
        for direction in bits::ones(directions) {
            let shadow = self.shadows[place][direction];
            let queen =
                self.shaded[shadow.start as usize + self.random.below(shadow.places as usize)];
            let own = self.survey.lines.through[queen];
            if drawn.iter().any(|other| other.iter().zip(own).any(|(&theirs, ours)| theirs == ours))
            {
                return 0.0;
            }
            drawn[direction] = own;
            weight *= f64::from(shadow.weight);
        }
        weight
    }
}
