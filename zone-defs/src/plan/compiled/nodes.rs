//! A grid's nodes within an area, as whole numbers, and packing them for `route!`.

use std::ops::Range;

use super::error::CompileError;
use crate::Area;
use crate::interpolation::Interpolation;
use crate::plan::catalog::Grid;
use crate::route::NodeRange;
use crate::route::packing::{HAS_MISSING, HEADER_BYTES, OFFSET_SHIFT, side_and_pitch, tile_count};

/// Gives a range of the bytes of the built-in file of this name.
pub type ReadGrid<'a> = &'a dyn Fn(&str, Range<usize>) -> Option<Vec<u8>>;

/// In degrees: more than any chain of shifts moves a point on its way.
const LARGEST_SHIFT: f64 = 0.01;

/// In seconds, about 3 µm: what the shifts from the old datums are counted in.
const FINE_STEP: f64 = 1e-7;

/// The nodes of one grid that a route needs.
pub struct GridCut {
    /// The official grid.
    pub grid: &'static Grid,
    /// Which of its nodes these are.
    pub range: NodeRange,
    /// Row after row from the south, with a node's bands side by side. A missing node has none.
    pub values: Vec<Option<i32>>,
}

impl GridCut {
    pub(super) fn new(
        grid: &'static Grid,
        of_heights: bool,
        area: &Area,
        read: ReadGrid<'_>,
    ) -> Result<Self, CompileError> {
        let interpolation = grid.interpolation();
        let margin = match interpolation {
            Interpolation::Bilinear => 0,
            Interpolation::Biquadratic => 1,
            Interpolation::Spline => 2,
        };
        let Area { south, north, mut west, mut east } = area.widened(LARGEST_SHIFT).counted_as(&grid.area);
        let is_global = grid.area.east - grid.area.west > 359.0;
        if is_global && (west < -179.0 || east > 179.0) {
            west = -180.0;
            east = 180.0;
        }
        let name = grid.built_in_name(of_heights);
        let nodes =
            stateplane_grid_format::cut(&|range| read(&name, range), [south, north, west, east], margin)
                .filter(|nodes| nodes.whole.name == name)
                .ok_or(CompileError::DamagedGrid(grid))?;
        let whole = nodes.whole;
        let step = if whole.step == 0.0 { FINE_STEP } else { whole.step };
        let mut count = nodes.layout.size;
        let is_whole_turn = is_global && count[1] == whole.size[1];
        let mut values = Vec::new();
        for row in nodes.values.chunks(count[1] * whole.bands).rev() {
            // Where the columns go round the earth, the first follows the last.
            let closing = if is_whole_turn { &row[..whole.bands] } else { &[] };
            let counts = row.iter().chain(closing).map(|value| (f64::from(*value) / step).round());
            values.extend(counts.map(|steps| (!steps.is_nan()).then_some(steps as i32)));
        }
        count[1] += usize::from(is_whole_turn);
        let [south, north, west, east] = whole.bounds;
        let range = NodeRange {
            area: Area::new(south, north, west, if is_global { west + 360.0 } else { east }),
            density: whole.density,
            last: [whole.size[0] - 1, whole.size[1] - usize::from(!is_global)],
            first: nodes.first,
            count,
            bands: whole.bands,
            step: if of_heights { step } else { step / 3600.0 },
            interpolation,
        };
        Ok(Self { grid, range, values })
    }

    /// A band's value at a row and a column of the cut, if it has one there.
    pub fn value(&self, [row, column]: [usize; 2], band: usize) -> Option<i32> {
        let NodeRange { count, bands, .. } = self.range;
        if row < count[0] && column < count[1] {
            self.values[(row * count[1] + column) * bands + band]
        } else {
            None
        }
    }

    /// The mean step between neighbours in a tile of this many rows and columns, northward and eastward.
    fn slopes(value: &dyn Fn(usize, usize) -> Option<i32>, [rows, columns]: [usize; 2]) -> [i16; 2] {
        [[1, 0], [0, 1]].map(|[up, across]| {
            let pairs = (0..rows - up).flat_map(|row| (0..columns - across).map(move |column| (row, column)));
            let steps: Vec<f64> = pairs
                .filter_map(|(row, column)| {
                    Some(f64::from(value(row + up, column + across)?) - f64::from(value(row, column)?))
                })
                .collect();
            (steps.iter().sum::<f64>() / steps.len().max(1) as f64).round() as i16
        })
    }

    /// Adds one band of a tile to the headers and to the values.
    fn pack_tile(&self, corner: [usize; 2], band: usize, headers: &mut Vec<u8>, bytes: &mut Vec<u8>) {
        let [side, _] = side_and_pitch(self.range.interpolation);
        let size @ [rows, columns] = [0, 1].map(|axis| side.min(self.range.count[axis] - corner[axis]));
        let value = |row: usize, column: usize| self.value([corner[0] + row, corner[1] + column], band);
        let slopes = Self::slopes(&value, size);
        let above_plane = |index: usize| {
            let [row, column] = [index / columns, index % columns];
            Some(
                value(row, column)?
                    - i32::from(slopes[0]) * row as i32
                    - i32::from(slopes[1]) * column as i32,
            )
        };
        let excesses: Vec<Option<i32>> = (0..rows * columns).map(above_plane).collect();
        let base = excesses.iter().flatten().copied().min().unwrap_or(0);
        let largest = excesses.iter().flatten().map(|excess| excess.abs_diff(base)).max().unwrap_or(0);
        let has_missing = excesses.contains(&None);
        let width = u32::BITS - (largest + u32::from(has_missing)).leading_zeros();

        let flags = if has_missing { HAS_MISSING } else { 0 };
        headers.extend(((bytes.len() as u32) << OFFSET_SHIFT | flags | width).to_le_bytes());
        headers.extend(base.to_le_bytes());
        headers.extend(slopes.into_iter().flat_map(i16::to_le_bytes));
        let mut pending = 0_u64;
        let mut pending_bits = 0;
        for excess in excesses {
            pending |=
                excess.map_or((1 << width) - 1, |excess| u64::from(excess.abs_diff(base))) << pending_bits;
            pending_bits += width;
            while pending_bits >= 8 {
                bytes.push(pending as u8);
                pending >>= 8;
                pending_bits -= 8;
            }
        }
        bytes.extend((pending_bits > 0).then_some(pending as u8));
    }

    /// The headers and the values, as [`packing`](crate::route::packing) lays them out.
    pub fn packed(&self) -> [Vec<u8>; 2] {
        let NodeRange { count, bands, interpolation, .. } = self.range;
        let [_, pitch] = side_and_pitch(interpolation);
        let [down, across] = count.map(|nodes| tile_count(nodes, pitch));
        let mut headers = Vec::with_capacity(down * across * bands * HEADER_BYTES);
        let mut bytes = Vec::new();
        for row in 0..down {
            for column in 0..across {
                for band in 0..bands {
                    self.pack_tile([row * pitch, column * pitch], band, &mut headers, &mut bytes);
                }
            }
        }
        // A value is read with the whole word that it starts in.
        bytes.extend([0; 8]);
        [headers, bytes]
    }
}
