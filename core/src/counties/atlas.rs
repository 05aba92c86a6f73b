//! Finding the outline that holds a position. Each square degree is indexed when a point first falls in it.
//!
//! Crossing an arc exchanges its two sides. So the outline at a point is the XOR of the sides of every arc
//! that a path from outside crosses, and from a cell's corner only that cell's edges count.

use std::sync::OnceLock;

use stateplane_defs::registry::outlines::{self, Arc, Outline, SCALE, Vertex};

/// Cells along a degree.
const CELLS: usize = 16;
const CELL: f64 = SCALE / CELLS as f64;
/// Keeps the cells' corners off every edge.
const NUDGE: [f64; 2] = [0.371_903_7, 0.293_177_1];
const METRES_IN_A_UNIT: f64 = 111_200.0 / SCALE;
/// How far off shore a county is still the nearest, in metres.
pub const REACH: f64 = 200_000.0;
/// The squares from 20° south to 75° north.
const SOUTH: f64 = -20.0;
const ROWS: usize = 95;

#[derive(Clone, Copy)]
struct Edge {
    ends: [Vertex; 2],
    sides: [u16; 2],
}

impl Edge {
    /// Where along `axis` it crosses the line on which the other coordinate is `level`.
    #[inline]
    fn crossing(&self, axis: usize, level: f64) -> Option<f64> {
        let [a, b] = self.ends.map(|end| [f64::from(end[axis]), f64::from(end[1 - axis])]);
        ((a[1] > level) != (b[1] > level)).then(|| a[0] + (b[0] - a[0]) * (level - a[1]) / (b[1] - a[1]))
    }

    /// Its sides' XOR if it crosses that line between `from` and `to`.
    #[inline]
    fn toggle(&self, axis: usize, level: f64, [from, to]: [f64; 2]) -> u16 {
        let crosses = self.crossing(axis, level).is_some_and(|at| from < at && at <= to);
        if crosses { self.sides[0] ^ self.sides[1] } else { 0 }
    }

    /// In metres, where a degree of longitude is `cos_lat` of one of latitude.
    fn distance(&self, at: [f64; 2], cos_lat: f64) -> f64 {
        let [a, b] = self.ends.map(|end| [(f64::from(end[0]) - at[0]) * cos_lat, f64::from(end[1]) - at[1]]);
        let along = [b[0] - a[0], b[1] - a[1]];
        let share =
            -(a[0] * along[0] + a[1] * along[1]) / (along[0] * along[0] + along[1] * along[1]).max(1e-9);
        let [x, y] = [0, 1].map(|axis| a[axis] + share.clamp(0.0, 1.0) * along[axis]);
        (x * x + y * y).sqrt() * METRES_IN_A_UNIT
    }
}

fn cos_lat(at: [f64; 2]) -> f64 {
    (at[1] / SCALE).to_radians().cos()
}

/// The edges that can be the nearest to any point within `radius` units of `centre`.
fn nearest_candidates(edges: impl Iterator<Item = Edge>, centre: [f64; 2], radius: f64) -> Vec<Edge> {
    let cos_lat = cos_lat(centre);
    let measured: Vec<(f64, Edge)> = edges.map(|edge| (edge.distance(centre, cos_lat), edge)).collect();
    let least = measured.iter().map(|(metres, _)| *metres).fold(f64::INFINITY, f64::min);
    let slack = radius * cos_lat.hypot(1.0) * METRES_IN_A_UNIT;
    let most = if least > REACH + slack { 0.0 } else { 1.02 * least + 2.0 * slack };
    measured.into_iter().filter(|(metres, _)| *metres <= most).map(|(_, edge)| edge).collect()
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// The outline at its south-west corner.
    corner: u16,
    count: u16,
    first_edge: u32,
}

/// For points in no county: the edges that contend for the square, and for each of its cells.
struct Shore {
    edges: Vec<Edge>,
    cells: Vec<OnceLock<Box<[Edge]>>>,
}

struct Square {
    corner: [f64; 2],
    cells: [Cell; CELLS * CELLS],
    edges: Vec<Edge>,
    shore: OnceLock<Shore>,
}

pub struct Atlas {
    pub arcs: Vec<Arc>,
    pub outlines: Vec<Outline>,
    rows: Vec<OnceLock<Vec<OnceLock<Box<Square>>>>>,
}

fn in_units([lat, lon]: [f64; 2]) -> [f64; 2] {
    [lon * SCALE, lat * SCALE]
}

impl Atlas {
    pub fn new() -> Self {
        let (arcs, outlines) = outlines::read();
        Self { arcs, outlines, rows: (0..ROWS).map(|_| OnceLock::new()).collect() }
    }

    /// The edges of the arcs whose boxes meet this one.
    fn edges_near(&self, least: [f64; 2], most: [f64; 2]) -> impl Iterator<Item = Edge> {
        let meets = move |arc: &&Arc| {
            [1, 0].iter().all(|&axis| {
                f64::from(arc.least[axis]) <= most[axis] && f64::from(arc.most[axis]) >= least[axis]
            })
        };
        self.arcs.iter().filter(meets).flat_map(|arc| arc.edges().map(|ends| Edge { ends, sides: arc.sides }))
    }

    /// The edges within some metres of a point.
    fn edges_around(&self, at: [f64; 2], metres: f64) -> impl Iterator<Item = Edge> {
        let reach = [metres / METRES_IN_A_UNIT / cos_lat(at), metres / METRES_IN_A_UNIT];
        self.edges_near([0, 1].map(|axis| at[axis] - reach[axis]), [0, 1].map(|axis| at[axis] + reach[axis]))
    }

    #[cold]
    fn index(&self, corner: [f64; 2]) -> Box<Square> {
        let place = |value: i32, axis: usize| ((f64::from(value) - corner[axis]) / CELL).floor() as i32;
        let mut lists: Vec<Vec<Edge>> = vec![Vec::new(); CELLS * CELLS];
        for edge in self.edges_near(corner, corner.map(|value| value + SCALE)) {
            let [columns, rows] = [0, 1].map(|axis| {
                let [a, b] = edge.ends.map(|end| place(end[axis], axis));
                a.min(b).max(0)..=a.max(b).min(CELLS as i32 - 1)
            });
            for row in rows {
                columns.clone().for_each(|column| lists[row as usize * CELLS + column as usize].push(edge));
            }
        }
        let from_far_west = self.edges_near([f64::MIN, corner[1]], corner);
        let mut row_start =
            from_far_west.fold(0, |all, edge| all ^ edge.toggle(0, corner[1], [f64::MIN, corner[0]]));
        let mut cells = [Cell::default(); CELLS * CELLS];
        let mut edges = Vec::new();
        let mut outline = 0;
        for (index, list) in lists.iter().enumerate() {
            let [x, y] =
                [corner[0] + (index % CELLS) as f64 * CELL, corner[1] + (index / CELLS) as f64 * CELL];
            if index % CELLS == 0 {
                outline = row_start;
                row_start = list.iter().fold(row_start, |all, edge| all ^ edge.toggle(1, x, [y, y + CELL]));
            }
            cells[index] = Cell { corner: outline, count: list.len() as u16, first_edge: edges.len() as u32 };
            outline = list.iter().fold(outline, |all, edge| all ^ edge.toggle(0, y, [x, x + CELL]));
            edges.extend(list);
        }
        Box::new(Square { corner, cells, edges, shore: OnceLock::new() })
    }

    /// The outline that holds a position, or else the nearest, counted from 0; and whether it holds it.
    #[inline]
    pub fn find(&self, position: [f64; 2]) -> Option<(usize, bool)> {
        let at = in_units(position);
        let [east, north] = [
            (at[0] - NUDGE[0]) / CELL + 181.0 * CELLS as f64,
            (at[1] - NUDGE[1]) / CELL - SOUTH * CELLS as f64,
        ];
        if !(north >= 0.0 && position[1].abs() <= 180.0) {
            return None;
        }
        let column = east as usize;
        let row = north as usize;
        let squares = self.rows.get(row / CELLS)?.get_or_init(|| (0..362).map(|_| OnceLock::new()).collect());
        let square = squares[column / CELLS].get_or_init(|| {
            self.index([
                ((column / CELLS) as f64 - 181.0) * SCALE + NUDGE[0],
                ((row / CELLS) as f64 + SOUTH) * SCALE + NUDGE[1],
            ])
        });
        let index = row % CELLS * CELLS + column % CELLS;
        let [x, y] = [
            square.corner[0] + (column % CELLS) as f64 * CELL,
            square.corner[1] + (row % CELLS) as f64 * CELL,
        ];
        let cell = square.cells[index];
        let edges = &square.edges[cell.first_edge as usize..][..cell.count.into()];
        let crossed =
            |all: u16, edge: &Edge| all ^ edge.toggle(1, x, [y, at[1]]) ^ edge.toggle(0, at[1], [x, at[0]]);
        let outline = edges.iter().fold(cell.corner, crossed);
        // Where simplified outlines overlap, the XOR is none of them.
        let is_valid = outline == cell.corner || edges.iter().any(|edge| edge.sides.contains(&outline));
        if outline != 0 && is_valid && usize::from(outline) <= self.outlines.len() {
            return Some((usize::from(outline) - 1, true));
        }
        let nearest = if outline == 0 { self.shore(square, index, [x, y]) } else { edges };
        let side = match nearest {
            [only] => only.sides[0],
            several => {
                let cos_lat = cos_lat(at);
                let measured = several.iter().map(|edge| (edge.distance(at, cos_lat), edge.sides[0]));
                measured.reduce(|a, b| if b.0 < a.0 { b } else { a })?.1
            }
        };
        Some((usize::from(side).checked_sub(1)?, outline != 0))
    }

    /// The edges that decide the nearest outline in a cell. Where one outline has them all, one is enough.
    fn shore<'a>(&self, square: &'a Square, index: usize, corner: [f64; 2]) -> &'a [Edge] {
        let shore = square.shore.get_or_init(|| {
            let centre = square.corner.map(|value| value + SCALE / 2.0);
            let near = self.edges_around(centre, REACH + 80_000.0).filter(|edge| edge.sides[1] == 0);
            let edges = nearest_candidates(near, centre, SCALE / 2.0);
            Shore {
                cells: (0..if edges.is_empty() { 0 } else { CELLS * CELLS })
                    .map(|_| OnceLock::new())
                    .collect(),
                edges,
            }
        });
        let Some(cell) = shore.cells.get(index) else { return &[] };
        cell.get_or_init(|| {
            let mut edges = nearest_candidates(
                shore.edges.iter().copied(),
                corner.map(|value| value + CELL / 2.0),
                CELL / 2.0,
            );
            if edges.iter().all(|edge| edge.sides == edges[0].sides) {
                edges.truncate(1);
            }
            edges.into()
        })
    }

    /// The outlines with an edge within some metres of a position, each with that edge's distance.
    pub fn near(&self, position: [f64; 2], metres: f64) -> Vec<(f64, usize)> {
        let at = in_units(position);
        let mut found = Vec::new();
        for edge in self.edges_around(at, metres) {
            let distance = edge.distance(at, cos_lat(at));
            let sides = edge.sides.into_iter().filter(|side| *side != 0 && distance <= metres);
            found.extend(sides.map(|side| (distance, usize::from(side) - 1)));
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found
    }
}
