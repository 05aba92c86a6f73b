//! Reading a grid's file, and refusing any that is not what it should be.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use stateplane_defs::wrap_degrees;
use tiff::TiffError;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::grid::Grid;
use super::{GridFile, SetupError};
use crate::Area;

/// In seconds. The largest in the official grids is about 20.
pub(super) const LARGEST_SHIFT: f64 = 100.0;
/// Sixteen times the largest official grid.
const MAX_NODES: u64 = 2_000_000;
const GDAL_METADATA: Tag = Tag::Unknown(42112);
const RASTER_TYPE_KEY: u16 = 1025;
const PIXEL_IS_AREA: u16 = 1;
const SOURCE_DATUM_KEY: u16 = 2048;

type Reader<'a> = Decoder<Cursor<&'a [u8]>>;

/// What is wrong with a file, worded to follow its name.
struct Flaw(String);

impl From<TiffError> for Flaw {
    fn from(error: TiffError) -> Self {
        Self(match error {
            TiffError::LimitsExceeded => "claims to hold far more than any datum grid".to_owned(),
            TiffError::IoError(_) => "is truncated or damaged".to_owned(),
            other => format!("is not a NADCON 5 GeoTIFF, or is damaged ({other})"),
        })
    }
}

fn require(holds: bool, flaw: impl FnOnce() -> String) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw(flaw())) }
}

/// Reads a file that must be one of `expected`.
pub(super) fn read(path: &Path, expected: &[&'static GridFile]) -> Result<Grid, SetupError> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(GridFile::MAX_BYTES + 1).read_to_end(&mut bytes)).map_err(
        |error| {
            SetupError::new(format!(
                "cannot read {}: {error}; `stateplane grids fetch` downloads the grids",
                path.display()
            ))
        },
    )?;
    parse(
        &bytes,
        &path.display().to_string(),
        expected,
        "remove it, and `stateplane grids fetch` gets the right one",
    )
}

pub(super) fn parse(
    bytes: &[u8],
    name: &str,
    expected: &[&'static GridFile],
    mend: &str,
) -> Result<Grid, SetupError> {
    decode(bytes, expected).map_err(|Flaw(flaw)| SetupError::new(format!("{name} {flaw}; {mend}")))
}

fn decode(bytes: &[u8], expected: &[&'static GridFile]) -> Result<Grid, Flaw> {
    require(bytes.len() as u64 <= GridFile::MAX_BYTES, || {
        "is over 32 MiB, too large for a datum grid".into()
    })?;
    let mut limits = Limits::default();
    limits.decoding_buffer_size = 12 * MAX_NODES as usize;
    limits.intermediate_buffer_size = limits.decoding_buffer_size;
    let mut reader = Decoder::new(Cursor::new(bytes))?.with_limits(limits);

    let (columns, rows) = reader.dimensions()?;
    require(columns >= 3 && rows >= 3 && u64::from(columns) * u64::from(rows) <= MAX_NODES, || {
        format!("has {columns} by {rows} nodes, and a datum grid has from 3 by 3 to {MAX_NODES} in all")
    })?;
    let size = [rows as usize, columns as usize];
    let (area, density) = placement(&mut reader, size)?;
    let file = identify(&mut reader, area, expected)?;
    let shifts = shifts(&mut reader, size[0] * size[1])?;
    Ok(Grid { file, area, size, density, shifts })
}

fn geo_key(reader: &mut Reader<'_>, key: u16) -> Option<u16> {
    let directory = reader.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).ok()?;
    directory.chunks_exact(4).skip(1).find(|entry| entry[0] == key && entry[1] == 0).map(|entry| entry[3])
}

/// The box of the nodes, and their number in a degree.
fn placement(reader: &mut Reader<'_>, [rows, columns]: [usize; 2]) -> Result<(Area, [f64; 2]), Flaw> {
    let mut numbers = |tag| reader.get_tag_f64_vec(tag).unwrap_or_default();
    let (tie, scale) = (numbers(Tag::ModelTiepointTag), numbers(Tag::ModelPixelScaleTag));
    let (&[column, row, _, lon, lat, ..], &[across, down, ..]) = (&tie[..], &scale[..]) else {
        return Err(Flaw("is a TIFF with no place on the earth, not a datum grid".into()));
    };
    let inset = if geo_key(reader, RASTER_TYPE_KEY) == Some(PIXEL_IS_AREA) { 0.5 } else { 0.0 };
    let (north, west) = (lat + (row - inset) * down, lon - (column - inset) * across);
    let (south, width) = (north - (rows - 1) as f64 * down, (columns - 1) as f64 * across);
    let is_sound = down > 1e-6
        && across > 1e-6
        && south >= -90.0
        && north <= 90.0
        && width < 180.0
        && west.abs() <= 360.0;
    require(is_sound, || "is not a grid of latitude and longitude".into())?;
    Ok((
        Area::new(south, north, wrap_degrees(west), wrap_degrees(wrap_degrees(west) + width)),
        [1.0 / down, 1.0 / across],
    ))
}

fn identify(
    reader: &mut Reader<'_>,
    area: Area,
    expected: &[&'static GridFile],
) -> Result<&'static GridFile, Flaw> {
    let [lat, lon] = area.centre();
    let file =
        expected.iter().find(|file| file.area().contains(lat, wrap_degrees(lon))).ok_or_else(|| {
            let places: Vec<&str> = expected.iter().map(|file| file.coverage()).collect();
            Flaw(format!("covers {area}, so it is not the grid for {}", places.join(" or ")))
        })?;
    if let Some(code) = geo_key(reader, SOURCE_DATUM_KEY) {
        require(file.datum().epsg() == Some(code.into()), || {
            format!("shifts from EPSG:{code}, not from {}", file.datum())
        })?;
    }
    let metadata = reader.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
    let item =
        |name: &str| metadata.split_once(name)?.1.split_once('>')?.1.split_once('<').map(|(value, _)| value);
    let allowed: [(&str, &[&str]); 4] = [
        ("\"TYPE\"", &["HORIZONTAL_OFFSET", "GEOGRAPHIC_3D_OFFSET"]),
        ("\"positive_value\"", &["east"]),
        ("\"UNITTYPE\"", &["arc-second"]),
        ("\"interpolation_method\"", &["biquadratic"]),
    ];
    for (name, values) in allowed {
        if let Some(value) = item(name).filter(|value| !values.contains(value)) {
            let value: String = value.chars().take(40).collect();
            return Err(Flaw(format!("is not a NADCON 5 grid, since its {name} is {value:?}")));
        }
    }
    Ok(file)
}

fn shifts(reader: &mut Reader<'_>, nodes: usize) -> Result<Vec<[f32; 2]>, Flaw> {
    let mut image = DecodingResult::F32(Vec::new());
    let layout = reader.read_image_to_buffer(&mut image)?;
    let values = match image {
        DecodingResult::F32(values) if (2 * nodes..=3 * nodes).contains(&values.len()) => values,
        _ => return Err(Flaw("lacks the two bands of 32-bit floats that a datum grid has".into())),
    };
    let (step, second) = if layout.planes > 1 { (1, nodes) } else { (values.len() / nodes, 1) };
    let shifts: Vec<[f32; 2]> =
        (0..nodes).map(|node| [values[node * step], values[node * step + second]]).collect();
    let is_sound = shifts.as_flattened().iter().all(|seconds| f64::from(seconds.abs()) < LARGEST_SHIFT);
    require(is_sound, || format!("holds values that are no shifts of under {LARGEST_SHIFT} seconds"))?;
    Ok(shifts)
}
