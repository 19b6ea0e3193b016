//! The colour split as a job. A task is a *tile*: the blocks that a range of sets of even rows
//! makes with a range of sets of odd rows. Each list then serves many blocks.

use std::{
    ops::Range,
    sync::{Arc, Weak},
};

use itertools::iproduct;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use super::{
    block::CaseBlock,
    cache::{CacheBudget, ListCaches},
    layout::SplitLayout,
    region::{SplitRegion, TileRegion},
    segments::{LineFamily, Segments},
    strip::{StripCounter, StripScratch},
};
use crate::{
    Count,
    engine::Resources,
    schedule::{Cancelled, CellLabel, Job, Meter, Region},
    vector::Isa,
};

/// More memory than this for lists would save little time.
const AMPLE_MEMORY: usize = 640 << 20;
/// The same for each thread if there are spare segments, since a thread then also holds grids of
/// subsets.
const AMPLE_WITH_SPARES: usize = 1 << 30;

/// How one split is cut into tasks.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Tiling {
    /// The sets of rows along each side of a tile. If inner rows are spare, it has all of their sets.
    pub side: usize,
    /// The price of the whole split.
    pub seconds: f32,
}

/// A split with what its tasks share.
struct TiledSplit {
    layout: SplitLayout,
    side: usize,
    /// Weak, so that the lists are freed once no worker is in this split.
    caches: Mutex<Weak<ListCaches>>,
    /// The part of the job that each of its tiles is.
    share: f64,
    region: Arc<SplitRegion>,
}

impl TiledSplit {
    /// How many sets of `rows` a tile spans. Sets that share subsets all go in one tile, so that
    /// each subset is counted once.
    fn side(&self, rows: LineFamily) -> usize {
        if rows == self.layout.inner && self.layout.shares_subsets() {
            self.layout.sets[rows].len()
        } else {
            self.side
        }
    }

    fn caches(&self, budget: &CacheBudget) -> Arc<ListCaches> {
        let mut shared = self.caches.lock();
        shared.upgrade().unwrap_or_else(|| {
            let caches = Arc::new(ListCaches::new(&self.layout, budget));
            *shared = Arc::downgrade(&caches);
            caches
        })
    }

    /// The sets of `rows` in a tile that begins with `first`.
    fn sets(&self, rows: LineFamily, first: usize) -> Range<usize> {
        first..self.layout.sets[rows].len().min(first + self.side(rows))
    }

    fn tile_region(&self, corner: CaseBlock) -> TileRegion {
        let sets = &self.layout.sets;
        let light_rows =
            [sets[LineFamily::EvenRows][corner.even], sets[LineFamily::OddRows][corner.odd]];
        TileRegion { split: self.region.clone(), light_rows }
    }

    /// The first block of each tile that has anything to count. Stored results depend on this
    /// order.
    fn corners(&self) -> impl Iterator<Item = CaseBlock> {
        let firsts = |rows| (0..self.layout.sets[rows].len()).step_by(self.side(rows));
        let corners = iproduct!(firsts(LineFamily::EvenRows), firsts(LineFamily::OddRows));
        corners.map(|(even, odd)| CaseBlock { even, odd }).filter(|corner| {
            let mut blocks = iproduct!(
                self.sets(LineFamily::EvenRows, corner.even),
                self.sets(LineFamily::OddRows, corner.odd)
            );
            blocks
                .any(|(even, odd)| CaseBlock { even, odd }.has_representative(&self.layout.orbits))
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct BlockTile {
    split: usize,
    corner: CaseBlock,
}

/// What a worker keeps for as long as its tiles are of one split.
pub(super) struct TileScratch {
    split: usize,
    caches: Arc<ListCaches>,
    scratch: StripScratch,
}

pub(super) struct Tiles {
    splits: Vec<TiledSplit>,
    tiles: Vec<BlockTile>,
    budget: CacheBudget,
    /// The bytes that one worker may hold besides the cached lists.
    strip_bytes: usize,
    isa: Isa,
}

impl Tiles {
    pub fn new(
        segments: &Arc<Segments>,
        layouts: impl Iterator<Item = (SplitLayout, Tiling)>,
        resources: &Resources,
    ) -> Result<Self, Cancelled> {
        let mut splits = Vec::new();
        let mut tiles = Vec::new();
        let mut seconds = 0.0;
        for (layout, tiling) in layouts {
            let region = Arc::new(SplitRegion { segments: segments.clone(), split: layout.split });
            let caches = Mutex::default();
            let mut tiled = TiledSplit { layout, side: tiling.side, caches, share: 0.0, region };
            let before = tiles.len();
            for corner in tiled.corners() {
                resources.pool.control().check()?;
                tiles.push(BlockTile { split: splits.len(), corner });
            }
            if tiles.len() > before {
                let own = f64::from(tiling.seconds).max(1e-9);
                tiled.share = own / (tiles.len() - before) as f64;
                seconds += own;
            }
            splits.push(tiled);
        }
        splits.iter_mut().for_each(|split| split.share /= seconds);
        let threads = resources.pool.threads();
        let has_spares = splits.iter().any(|tiled| tiled.layout.split.has_spares());
        let ample =
            if has_spares { AMPLE_WITH_SPARES.saturating_mul(threads) } else { AMPLE_MEMORY };
        // Half goes to the caches and a quarter to the strips. The rest is left for the grids of a
        // block, and for lists while they are made.
        let memory = resources.memory.min(ample);
        Ok(Self {
            splits,
            tiles,
            budget: Arc::new((memory / 2).into()),
            strip_bytes: memory / 4 / threads,
            isa: resources.isa,
        })
    }
}

impl Job for Tiles {
    type Task = BlockTile;
    type Scratch = Option<TileScratch>;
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

    fn label(&self, number: u64, depth: usize) -> Option<CellLabel> {
        let BlockTile { split, corner } = self.task(number);
        let split = &self.splits[split];
        match depth {
            0 => Some(CellLabel::Region(split.region.clone())),
            1 => Some(CellLabel::Region(Arc::new(split.tile_region(corner)))),
            _ => None,
        }
    }

    fn run(
        &self,
        tile: BlockTile,
        tile_scratch: &mut Option<TileScratch>,
        meter: &mut Meter,
    ) -> Result<Count, Cancelled> {
        let split = &self.splits[tile.split];
        meter.show_example(|| split.tile_region(tile.corner).example());
        tile_scratch.take_if(|tile_scratch| tile_scratch.split != tile.split);
        let TileScratch { caches, scratch, .. } = tile_scratch.get_or_insert_with(|| TileScratch {
            split: tile.split,
            caches: split.caches(&self.budget),
            scratch: StripScratch::default(),
        });
        let layout = &split.layout;
        let sets = |rows: LineFamily| {
            split.sets(rows, if rows.is_odd() { tile.corner.odd } else { tile.corner.even })
        };
        let mut counter =
            StripCounter { layout, caches, strip_bytes: self.strip_bytes, isa: self.isa, meter };
        Ok(counter.count(sets(layout.inner), sets(layout.inner.other_parity()), scratch)?.into())
    }
}
