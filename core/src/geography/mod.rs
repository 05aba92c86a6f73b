//! Where a position lies, as far as that decides its plate, its vertical datum and its warnings.

pub mod mask;
pub mod region;

use fearless_simd::{Level, dispatch};

use crate::Area;

/// The box around some positions, leaving out NaN. Nothing if no position is left.
pub fn bounds(level: Level, positions: [&[f64]; 2]) -> Option<Area> {
    const LANES: usize = 16;
    let [[south, north], [west, east]] = positions.map(|column| {
        dispatch!(level, _simd => {
            let (mut least, mut most) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
            let (chunks, rest) = column.as_chunks::<LANES>();
            for chunk in chunks {
                for lane in 0..LANES {
                    least[lane] = if chunk[lane] < least[lane] { chunk[lane] } else { least[lane] };
                    most[lane] = if chunk[lane] > most[lane] { chunk[lane] } else { most[lane] };
                }
            }
            [
                least.iter().chain(rest).copied().fold(f64::INFINITY, f64::min),
                most.iter().chain(rest).copied().fold(f64::NEG_INFINITY, f64::max),
            ]
        })
    });
    (south <= north && west <= east).then(|| Area::new(south, north, west, east))
}
