//! Slides: a chart, a race, a timeline or a search tree as a 16:9 SVG that names its board and
//! settings, and the data behind each as CSV or JSON.

mod caption;
mod chart;
mod frame;
mod lanes;
mod race;
mod records;
mod svg;
#[cfg(test)]
mod tests;
mod timeline;
mod tree;

pub(crate) use caption::Caption;
pub(crate) use lanes::RunLanes;

use super::Chart;
use crate::schedule::{CellId, MapCells};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlideFormat {
    Svg,
    Csv,
    Json,
}

#[derive(Clone, Copy)]
pub(crate) enum Slide<'a> {
    Chart(&'a Chart),
    /// Several small charts.
    Overview(&'a [Chart]),
    /// One finished run for each scheduler.
    Race(&'a [RunLanes]),
    /// One run, or several on one time axis. Its JSON is a Chrome trace.
    Timeline(&'a [RunLanes]),
    /// The subtree of `root`. A worker that has no name is called by its number.
    Tree {
        cells: &'a MapCells,
        root: CellId,
        worker_names: &'a [String],
    },
}

impl Slide<'_> {
    pub fn export(self, format: SlideFormat, caption: &Caption) -> String {
        match (format, self) {
            (SlideFormat::Svg, _) => self.svg(caption),
            (SlideFormat::Csv, _) => self.records(caption).csv(),
            (SlideFormat::Json, Self::Timeline(runs)) => timeline::chrome_trace(runs),
            (SlideFormat::Json, _) => self.records(caption).json(caption),
        }
    }

    fn svg(self, caption: &Caption) -> String {
        match self {
            Self::Chart(chart) => chart::svg(chart, caption),
            Self::Overview(charts) => chart::overview(charts, caption),
            Self::Race(runs) => race::svg(runs, caption),
            Self::Timeline(runs) => timeline::svg(runs, caption),
            Self::Tree { cells, root, worker_names } => {
                tree::Icicle::new(cells, root, worker_names, caption).svg(caption)
            }
        }
    }

    fn records(self, caption: &Caption) -> records::Records {
        match self {
            Self::Chart(chart) => chart::records(std::slice::from_ref(chart)),
            Self::Overview(charts) => chart::records(charts),
            Self::Race(runs) => race::records(runs),
            Self::Timeline(runs) => timeline::records(runs),
            Self::Tree { cells, root, worker_names } => {
                tree::Icicle::new(cells, root, worker_names, caption).records()
            }
        }
    }
}
