//! Queens that do not attack each other, kept by the lines that they stand on.

use crate::problem::find::graph::SegmentGraph;

/// The occupant of an empty line.
pub(super) const NO_QUEEN: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct QueenPlacement {
    /// For each line, its queen.
    occupants: Vec<u32>,
    /// The row and column segments without a queen, in any order.
    pub vacant: Vec<u32>,
    /// For each of those, where it is in `vacant`.
    vacancy: Vec<u32>,
    pub queens: usize,
}

impl QueenPlacement {
    pub fn empty(graph: &SegmentGraph) -> Self {
        let vacant: Vec<u32> = (0..graph.straight_lines() as u32).collect();
        Self {
            occupants: vec![NO_QUEEN; graph.lines.count()],
            vacancy: vacant.clone(),
            vacant,
            queens: 0,
        }
    }

    /// The occupant of each line through `square`.
    #[inline(always)]
    pub fn attackers(&self, graph: &SegmentGraph, square: u32) -> [u32; 4] {
        let [row, column, falling, rising] = graph.through[square as usize];
        let occupant = |line: u32| self.occupants[line as usize];
        [occupant(row), occupant(column), occupant(falling), occupant(rising)]
    }

    #[inline(always)]
    fn is_safe(&self, graph: &SegmentGraph, square: u32) -> bool {
        self.attackers(graph, square).into_iter().fold(NO_QUEEN, |all, one| all & one) == NO_QUEEN
    }

    pub fn add(&mut self, graph: &SegmentGraph, queen: u32) {
        let lines = graph.through[queen as usize];
        for line in lines {
            self.occupants[line as usize] = queen;
        }
        for &line in &lines[..2] {
            let place = self.vacancy[line as usize];
            self.vacant.swap_remove(place as usize);
            if let Some(&moved) = self.vacant.get(place as usize) {
                self.vacancy[moved as usize] = place;
            }
        }
        self.queens += 1;
    }

    pub fn remove(&mut self, graph: &SegmentGraph, queen: u32) {
        let lines = graph.through[queen as usize];
        for line in lines {
            self.occupants[line as usize] = NO_QUEEN;
        }
        for &line in &lines[..2] {
            self.vacancy[line as usize] = self.vacant.len() as u32;
            self.vacant.push(line);
        }
        self.queens -= 1;
    }

    /// Puts a queen on the first safe square of `line` from position `start` on, going round.
    pub fn fill(&mut self, graph: &SegmentGraph, line: u32, start: usize) {
        if self.occupants[line as usize] != NO_QUEEN {
            return;
        }
        let (before, after) = graph.lines.get(line).split_at(start);
        if let Some(&square) =
            after.iter().chain(before).find(|&&square| self.is_safe(graph, square))
        {
            self.add(graph, square);
        }
    }

    pub fn squares(&self, graph: &SegmentGraph) -> impl Iterator<Item = u32> {
        self.occupants[..graph.per_direction[0]].iter().copied().filter(|&queen| queen != NO_QUEEN)
    }
}
