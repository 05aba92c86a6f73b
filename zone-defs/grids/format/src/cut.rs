//! Taking the nodes of one area out of a file.

use std::ops::Range;

use crate::TILE;
use crate::header::{Header, Layout, PREFIX_BYTES};

/// A grid's values.
#[derive(Clone, Debug)]
pub struct Nodes {
    /// Where they lie.
    pub layout: Layout,
    /// Where the whole grid's lie.
    pub whole: Layout,
    /// The row from the south and the column, in the whole grid, of the south-western one.
    pub first: [usize; 2],
    /// Row after row from the north, with a node's bands side by side. A node that has no value is NaN.
    pub values: Vec<f32>,
}

/// The nodes around the cells that a box reaches, and `margin` more on every side, so far as the grid has them.
/// The box is south, north, west and east, with longitudes as the grid counts them. Only the tiles that hold
/// those nodes are decoded. `read` gives a range of the file's bytes. Nothing if the file is damaged.
pub fn cut(
    read: &dyn Fn(Range<usize>) -> Option<Vec<u8>>,
    [south, north, west, east]: [f64; 4],
    margin: usize,
) -> Option<Nodes> {
    let header = Header::read(&read(0..Header::length(&read(0..PREFIX_BYTES)?)?)?)?;
    let Layout { bounds: [_, top, left, _], density, size, bands, .. } = header.layout;
    let span = |axis: usize, [start, end]: [f64; 2]| {
        let last = ((end * density[axis]).ceil() as usize).saturating_add(margin).min(size[axis] - 1);
        let first = ((start * density[axis]).floor() as usize).saturating_sub(margin).min(last);
        first..last + 1
    };
    let rows = span(0, [top - north, top - south]);
    let columns = span(1, [west - left, east - left]);

    let mut values = vec![f32::NAN; rows.len() * columns.len() * bands];
    for index in 0..header.layout.tile_count() {
        let [tile_rows, tile_columns] = header.layout.tile_nodes(index);
        let shared_rows = rows.start.max(tile_rows.start)..rows.end.min(tile_rows.end);
        let shared_columns = columns.start.max(tile_columns.start)..columns.end.min(tile_columns.end);
        if shared_rows.is_empty() || shared_columns.is_empty() {
            continue;
        }
        let tile = header.decode(index, &read(header.tile_bytes(index))?)?;
        let length = shared_columns.len() * bands;
        for row in shared_rows {
            let from = (row % TILE * TILE + shared_columns.start % TILE) * bands;
            let to = ((row - rows.start) * columns.len() + shared_columns.start - columns.start) * bands;
            values[to..to + length].copy_from_slice(&tile[from..from + length]);
        }
    }
    let lat = |row: usize| top - row as f64 / density[0];
    let lon = |column: usize| left + column as f64 / density[1];
    let bounds = [lat(rows.end - 1), lat(rows.start), lon(columns.start), lon(columns.end - 1)];
    let layout = Layout { bounds, size: [rows.len(), columns.len()], ..header.layout.clone() };
    Some(Nodes { layout, whole: header.layout, first: [size[0] - rows.end, columns.start], values })
}
