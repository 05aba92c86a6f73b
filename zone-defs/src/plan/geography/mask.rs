//! Sets of cells of latitude and longitude. `xtask/masks.py` writes their files.

use std::sync::LazyLock;

use crate::Area;

/// Within about 100 km of a county. NGS's models have values further out, but no survey behind them.
pub static NEAR_LAND: LazyLock<Mask> = LazyLock::new(|| Mask::parse(include_str!("near_land.txt"), 4.0));

/// Where VERTCON 2 and VERTCON 3 differ by over 0.1 m.
pub static VERTCONS_DIFFER: LazyLock<Mask> =
    LazyLock::new(|| Mask::parse(include_str!("vertcon_differs.txt"), 20.0));

/// A set of cells.
pub struct Mask {
    cells_per_degree: f64,
    /// For each row from the south pole, the columns from 180° W at which its runs of cells start and stop.
    rows: Vec<Vec<usize>>,
}

impl Mask {
    fn parse(text: &str, cells_per_degree: f64) -> Self {
        let mut rows = Vec::new();
        for line in text.lines() {
            let mut numbers = line.split(' ').filter_map(|number| number.parse().ok());
            rows.resize(numbers.next().unwrap_or(0), Vec::new());
            rows.push(numbers.collect());
        }
        Self { cells_per_degree, rows }
    }

    fn row(&self, lat: f64) -> usize {
        ((lat + 90.0) * self.cells_per_degree) as usize
    }

    /// The number of a row's edges that lie west of a longitude. It is odd within a run.
    fn edges_before(&self, row: usize, lon: f64) -> usize {
        let column = ((lon + 180.0).min(359.999) * self.cells_per_degree) as usize;
        self.rows.get(row).map_or(0, |edges| edges.iter().take_while(|edge| **edge <= column).count())
    }

    /// Whether a position lies in one of the cells.
    pub fn contains(&self, [lat, lon]: [f64; 2]) -> bool {
        self.edges_before(self.row(lat), lon) % 2 == 1
    }

    /// Whether the mask has all of a box or none of it. Nothing if it has a part.
    pub fn covers(&self, area: &Area) -> Option<bool> {
        let is_set = self.contains([area.south, area.west]);
        let mut rows = self.row(area.south.max(-90.0))..=self.row(area.north.min(90.0));
        let is_uniform = rows.all(|row| {
            let [west, east] = [area.west, area.east].map(|lon| self.edges_before(row, lon));
            west == east && (west % 2 == 1) == is_set
        });
        is_uniform.then_some(is_set)
    }
}
