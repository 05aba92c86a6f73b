//! The decoder of the built-in grids, which the page gives bytes from the network.

use stateplane_grid_format::{Header, Layout, cut, encode};

fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

fn decode(file: &[u8]) -> Option<Vec<f32>> {
    Some(cut(&|range| Some(file.get(range)?.to_vec()), [40.0, 41.0, -78.0, -77.0], 2)?.values)
}

/// A file with this header and this one tile, under checksums that are right, so that the decoder looks further.
fn with_tile(header: &[u8], tile: &[u8]) -> Vec<u8> {
    let mut file =
        [&header[..header.len() - 12], &(tile.len() as u32).to_le_bytes(), &checksum(tile)].concat();
    file.extend(checksum(&file));
    [file, tile.to_vec()].concat()
}

/// No bytes make it panic, any values come back exactly, and a changed byte gives no values.
pub fn built_in_grids(bytes: &[u8]) {
    decode(bytes);
    let [shape, place, rest @ ..] = bytes else { return };
    let layout = Layout {
        name: "fuzz".to_owned(),
        bounds: [40.0, 41.0, -78.0, -77.0],
        density: [4.0; 2],
        size: [5, 5],
        bands: 1 + usize::from(shape & 1),
        step: if shape & 2 == 0 { 0.0 } else { 1e-4 },
        is_trimmed: false,
    };
    let values: Vec<f32> = rest.as_chunks().0.iter().map(|word| f32::from_le_bytes(*word)).collect();
    let node =
        |index: usize| values.get(index).copied().filter(|value| value.abs() < 1e4).unwrap_or(f32::NAN);
    let mut file = encode(&layout, |[row, column], band| node((row * 5 + column) * layout.bands + band));
    for (index, value) in decode(&file).expect("a sound file").into_iter().enumerate() {
        let is_kept = f64::from((value - node(index)).abs()) <= 11.0 * layout.step;
        assert!(is_kept || value.is_nan() && node(index).is_nan(), "{value} for {}", node(index));
    }

    let header = &file[..Header::length(&file).expect("a header")];
    let mut deflated = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::none());
    std::io::Write::write_all(&mut deflated, rest).expect("room in memory");
    decode(&with_tile(header, rest));
    decode(&with_tile(header, &deflated.finish().expect("room in memory")));

    let changed = usize::from(*place) % file.len();
    file[changed] ^= 1 | shape;
    assert!(decode(&file).is_none());
}
