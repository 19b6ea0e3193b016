//! The colour split as a job. A task is a tile: the blocks of some sets of even rows and some of odd
//! rows, which share their lists.

use std::{ops::Range, sync::Arc};

use itertools::iproduct;
use serde::{Deserialize, Serialize};

use super::{
    block::Block,
    layout::{BlockScratch, Layout, RowLists},
    region::{SplitRegion, TileRegion},
    shelf::{Allowance, Shelf},
    split::LineFamily,
};
use crate::{
    Count,
    board::Puzzle,
    engine::Resources,
    schedule::{Cancelled, Job, Landmark, Meter, Region},
    vector::Isa,
};

/// More memory than this for lists would save little time.
const AMPLE_MEMORY: usize = 640 << 20;

/// How one split is cut into tasks.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Tiling {
    /// The sets of rows along each side of a tile.
    pub side: usize,
    /// Expected, for the whole split.
    pub seconds: f32,
}

/// A split with what its tasks share.
struct OpenSplit {
    layout: Layout,
    side: usize,
    /// For the even and the odd rows.
    shelves: [Shelf; 2],
    /// The part of the job that each of its tiles is.
    share: f64,
    region: Arc<SplitRegion>,
}

impl OpenSplit {
    /// The sets of `rows` in a tile that begins with `first`.
    fn sets(&self, rows: LineFamily, first: usize) -> Range<usize> {
        first..self.layout.sets[rows].len().min(first + self.side)
    }

    /// The first block of each tile that has anything to count. Stored results rest on this order.
    fn corners(&self) -> impl Iterator<Item = Block> {
        let firsts = |rows| (0..self.layout.sets[rows].len()).step_by(self.side);
        let corners = iproduct!(firsts(LineFamily::EvenRows), firsts(LineFamily::OddRows));
        corners.map(|(even, odd)| Block { even, odd }).filter(|corner| {
            let mut blocks = iproduct!(
                self.sets(LineFamily::EvenRows, corner.even),
                self.sets(LineFamily::OddRows, corner.odd)
            );
            blocks.any(|(even, odd)| Block { even, odd }.counts(&self.layout.orbits))
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct BlockTile {
    split: usize,
    corner: Block,
}

pub(super) struct Tiles {
    splits: Vec<OpenSplit>,
    tiles: Vec<BlockTile>,
    allowance: Allowance,
    /// The bytes of lists that one worker may hold besides those on the shelves.
    in_hand: usize,
    isa: Isa,
}

impl Tiles {
    pub fn new(
        puzzle: &Puzzle,
        layouts: impl Iterator<Item = (Layout, Tiling)>,
        resources: &Resources,
    ) -> Result<Self, Cancelled> {
        let puzzle = Arc::new(puzzle.clone());
        let mut splits = Vec::new();
        let mut tiles = Vec::new();
        let mut seconds = 0.0;
        for (layout, tiling) in layouts {
            let shelves = [LineFamily::EvenRows, LineFamily::OddRows]
                .map(|rows| Shelf::new(layout.sets[rows].len()));
            let region = Arc::new(SplitRegion::new(puzzle.clone(), &layout));
            let mut open = OpenSplit { layout, side: tiling.side, shelves, share: 0.0, region };
            let before = tiles.len();
            for corner in open.corners() {
                resources.crew.control().check()?;
                tiles.push(BlockTile { split: splits.len(), corner });
            }
            if tiles.len() > before {
                let own = f64::from(tiling.seconds).max(1e-9);
                open.share = own / (tiles.len() - before) as f64;
                seconds += own;
            }
            splits.push(open);
        }
        splits.iter_mut().for_each(|split| split.share /= seconds);
        // A quarter is left for the grids, and for lists while they are made.
        let memory = resources.memory.min(AMPLE_MEMORY);
        Ok(Self {
            splits,
            tiles,
            allowance: Allowance((memory / 2).into()),
            in_hand: memory / 4 / resources.crew.threads(),
            isa: resources.isa,
        })
    }

    fn lists(
        &self,
        split: &OpenSplit,
        rows: LineFamily,
        set: usize,
        meter: &mut Meter,
    ) -> Result<Arc<RowLists>, Cancelled> {
        let shelf = &split.shelves[usize::from(rows.is_odd())];
        shelf.fetch(set, &self.allowance, || split.layout.lists(rows, set, self.isa, meter))
    }

    /// Takes from `evens` the lists of as many sets as a worker may hold, and at least one.
    fn take_strip(
        &self,
        split: &OpenSplit,
        evens: &mut Range<usize>,
        meter: &mut Meter,
    ) -> Result<Vec<Arc<RowLists>>, Cancelled> {
        let mut strip = Vec::new();
        let mut bytes = 0;
        for set in evens {
            let lists = self.lists(split, LineFamily::EvenRows, set, meter)?;
            bytes += lists.bytes();
            strip.push(lists);
            if bytes >= self.in_hand {
                break;
            }
        }
        Ok(strip)
    }
}

impl Job for Tiles {
    type Task = BlockTile;
    type Scratch = BlockScratch;
    type Total = Count;

    fn task_count(&self) -> u64 {
        self.tiles.len() as u64
    }

    fn task(&self, number: u64) -> BlockTile {
        self.tiles[number as usize]
    }

    fn share(&self, number: u64) -> f64 {
        self.splits[self.task(number).split].share
    }

    fn region(&self) -> Option<Arc<dyn Region>> {
        Some(Arc::new("all cases".to_owned()))
    }

    fn landmark(&self, number: u64, depth: usize) -> Option<Landmark> {
        let BlockTile { split, corner } = self.task(number);
        let OpenSplit { layout, region, .. } = &self.splits[split];
        let light_rows = layout.sets[LineFamily::EvenRows][corner.even]
            | layout.sets[LineFamily::OddRows][corner.odd];
        match depth {
            0 => Some(Landmark::Region(region.clone())),
            1 => Some(Landmark::Region(Arc::new(TileRegion { split: region.clone(), light_rows }))),
            _ => None,
        }
    }

    fn run(
        &self,
        tile: BlockTile,
        scratch: &mut BlockScratch,
        meter: &mut Meter,
    ) -> Result<Count, Cancelled> {
        let split = &self.splits[tile.split];
        let mut solutions = 0;
        let mut evens = split.sets(LineFamily::EvenRows, tile.corner.even);
        while !evens.is_empty() {
            let first = evens.start;
            let strip = self.take_strip(split, &mut evens, meter)?;
            for odd in split.sets(LineFamily::OddRows, tile.corner.odd) {
                let blocks = (first..).map(|even| Block { even, odd }).zip(&strip);
                let mut blocks =
                    blocks.filter(|(block, _)| block.counts(&split.layout.orbits)).peekable();
                if blocks.peek().is_none() {
                    continue;
                }
                let odd_lists = self.lists(split, LineFamily::OddRows, odd, meter)?;
                for (block, even_lists) in blocks {
                    solutions += split.layout.count(
                        block,
                        [even_lists, &odd_lists],
                        scratch,
                        self.isa,
                        meter,
                    )?;
                }
            }
        }
        Ok(solutions.into())
    }
}
