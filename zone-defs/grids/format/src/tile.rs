//! One tile. Its values become whole numbers, each is predicted from those north and west of it, and what the
//! predictions miss by is deflated.
//!
//! Each band is a byte for the orders of its predictor, and then a symbol for each node. A tile with no value at all
//! has no bytes.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;

use crate::TILE;
use crate::header::Layout;

/// The symbol of a node with no value. Its neighbours are predicted as if its own prediction had been right.
const ABSENT: u8 = 254;
/// The symbol that comes before a miss too large for one byte. The miss follows in LEB128.
const ESCAPE: u8 = 255;

/// How many earlier nodes predict one, down a column and along a row. Smooth grids suit two, and noisy ones one.
const ORDERS: [[usize; 2]; 4] = [[1, 1], [2, 1], [1, 2], [2, 2]];

/// The next of a sequence, from its last two terms, of which only `known` exist.
#[inline]
fn extrapolate(known: usize, last: i32, before_last: i32) -> i32 {
    match known {
        0 => 0,
        1 => last,
        _ => last.wrapping_mul(2).wrapping_sub(before_last),
    }
}

/// Goes through a band's nodes in order. `resolve` takes a node's row, column and prediction, and gives its number.
#[inline]
fn predict(
    [rows, columns]: [usize; 2],
    [down, along]: [usize; 2],
    mut resolve: impl FnMut([usize; 2], i32) -> Option<i32>,
) -> Option<()> {
    let mut above = [[0; 2]; TILE];
    for row in 0..rows {
        // What the prediction down the column missed by, at the last two nodes of this row.
        let mut misses = [0; 2];
        for (column, above) in above[..columns].iter_mut().enumerate() {
            let from_above = extrapolate(down.min(row), above[0], above[1]);
            let prediction = from_above.wrapping_add(extrapolate(along.min(column), misses[0], misses[1]));
            let number = resolve([row, column], prediction)?;
            misses = [number.wrapping_sub(from_above), misses[0]];
            *above = [number, above[0]];
        }
    }
    Some(())
}

fn write_miss(miss: i32, symbols: &mut Vec<u8>) {
    let mut zigzag = ((miss << 1) ^ (miss >> 31)) as u32;
    if zigzag >= u32::from(ABSENT) {
        symbols.push(ESCAPE);
        while zigzag >= 0x80 {
            symbols.push(zigzag as u8 | 0x80);
            zigzag >>= 7;
        }
    }
    symbols.push(zigzag as u8);
}

#[inline]
fn read_miss(symbol: u8, rest: &mut impl Iterator<Item = u8>) -> Option<i32> {
    let mut zigzag = u32::from(symbol);
    if symbol == ESCAPE {
        zigzag = 0;
        for shift in (0..32).step_by(7) {
            let byte = rest.next()?;
            zigzag |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                break;
            }
        }
    }
    Some((zigzag >> 1) as i32 ^ -((zigzag & 1) as i32))
}

fn deflate(symbols: &[u8]) -> Vec<u8> {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(symbols).and_then(|()| encoder.finish()).expect("writing to memory does not fail")
}

pub fn encode(layout: &Layout, index: usize, node: &impl Fn([usize; 2], usize) -> f32) -> Vec<u8> {
    let [rows, columns] = layout.tile_nodes(index);
    let mut has_value = false;
    let mut encode_band = |band: usize, choice: usize| {
        let mut symbols = vec![choice as u8];
        predict([rows.len(), columns.len()], ORDERS[choice], |[row, column], prediction| {
            let value = node([rows.start + row, columns.start + column], band);
            if value.is_nan() {
                symbols.push(ABSENT);
                return Some(prediction);
            }
            has_value = true;
            let number = if layout.step == 0.0 {
                value.to_bits() as i32
            } else {
                (f64::from(value) / layout.step).round() as i32
            };
            write_miss(number.wrapping_sub(prediction), &mut symbols);
            Some(number)
        });
        symbols
    };
    let mut symbols = Vec::new();
    for band in 0..layout.bands {
        let candidates = (0..ORDERS.len()).map(|choice| encode_band(band, choice));
        symbols.extend(candidates.min_by_key(|candidate| deflate(candidate).len()).unwrap_or_default());
    }
    if has_value { deflate(&symbols) } else { Vec::new() }
}

pub fn decode(layout: &Layout, index: usize, bytes: &[u8]) -> Option<Vec<f32>> {
    let size = layout.tile_nodes(index).map(|nodes| nodes.len());
    let mut values = vec![f32::NAN; size[0] * TILE * layout.bands];
    if bytes.is_empty() {
        return Some(values);
    }
    // No symbol takes more than six bytes.
    let mut symbols = Vec::with_capacity(2 * values.len());
    DeflateDecoder::new(bytes).take(7 * values.len() as u64).read_to_end(&mut symbols).ok()?;
    let mut symbols = symbols.into_iter();
    for band in 0..layout.bands {
        let orders = *ORDERS.get(usize::from(symbols.next()?))?;
        predict(size, orders, |[row, column], prediction| {
            let symbol = symbols.next()?;
            if symbol == ABSENT {
                return Some(prediction);
            }
            let number = prediction.wrapping_add(read_miss(symbol, &mut symbols)?);
            values[(row * TILE + column) * layout.bands + band] = if layout.step == 0.0 {
                f32::from_bits(number as u32)
            } else {
                (f64::from(number) * layout.step) as f32
            };
            Some(number)
        })?;
    }
    Some(values)
}
