//! Reading a GeoTIFF's tags: where its nodes lie, and how its bands are stored.

use std::io::{BufReader, Read, Seek};

use stateplane_defs::plan::catalog::Grid;
use stateplane_defs::wrap_degrees;
use tiff::decoder::Decoder;
use tiff::tags::Tag;

use super::flaw::{Flaw, require};
use super::geotiff_tiles::{Band, Compression, Layout};
use crate::grid::horizontal::LARGEST_SHIFT;
use crate::grid::raster::Extent;
use crate::{Area, Datum};

/// A little over EGM2008, the largest official grid.
const MAX_NODES: u64 = 40_000_000;

/// In metres. The geoid is nowhere further than 107 m from the ellipsoid.
const LARGEST_HEIGHT: f32 = 200.0;

const HEIGHT_SHIFT_BAND: &str = "ellipsoidal_height_offset";
const GDAL_NO_DATA: Tag = Tag::Unknown(42113);
/// The most samples in one strip or tile: the largest grid of NADCON 5 as one strip.
const MAX_TILE: usize = 17_000_000;

const GDAL_METADATA: Tag = Tag::Unknown(42112);
const RASTER_TYPE_KEY: u16 = 1025;
const PIXEL_IS_AREA: u16 = 1;
const SOURCE_DATUM_KEY: u16 = 2048;

pub trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

type Reader<'a> = Decoder<BufReader<&'a mut dyn Source>>;

/// Which of a file's bands are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bands {
    /// Seconds of latitude and of longitude.
    HorizontalShifts,
    /// Metres of ellipsoid height, which NADCON 5 has as a third band or as a second image.
    HeightShifts,
    /// The one band of a geoid or of VERTCON, in metres.
    Heights,
}

impl Bands {
    /// What the values should be, for a message.
    pub fn values(self) -> &'static str {
        if self == Self::HorizontalShifts { "shifts of under 100 seconds" } else { "heights of under 200 m" }
    }
}

/// Reads the tags of a file that must be one of `expected`.
pub fn read_header(
    source: &mut dyn Source,
    expected: &[&'static Grid],
    content: Bands,
) -> Result<(Extent, Layout), Flaw> {
    let mut byte_order = [0];
    source.rewind()?;
    source.read_exact(&mut byte_order)?;
    source.rewind()?;
    let mut reader = Decoder::new(BufReader::new(source))?;
    let has_height_shifts = |reader: &mut Reader<'_>| {
        let metadata = reader.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
        (0..3).any(|sample| item(&metadata, "DESCRIPTION", Some(sample)) == Some(HEIGHT_SHIFT_BAND))
    };
    while content == Bands::HeightShifts && !has_height_shifts(&mut reader) {
        require(reader.more_images(), || "has no shifts of ellipsoid height".into())?;
        reader.next_image()?;
    }
    let (columns, rows) = reader.dimensions()?;
    require(columns >= 3 && rows >= 3 && u64::from(columns) * u64::from(rows) <= MAX_NODES, || {
        format!("has {columns} by {rows} nodes, and a datum grid has from 3 by 3 to {MAX_NODES} in all")
    })?;
    let size = [rows as usize, columns as usize];
    let (area, density) = placement(&mut reader, size)?;
    let grid = identify(&mut reader, area, expected)?;
    let layout = layout(&mut reader, size, byte_order == *b"M", content)?;
    Ok((Extent { grid, area, size, density }, layout))
}

fn geo_key(reader: &mut Reader<'_>, key: u16) -> Option<u16> {
    let directory = reader.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).ok()?;
    directory.chunks_exact(4).skip(1).find(|entry| entry[0] == key && entry[1] == 0).map(|entry| entry[3])
}

/// The box of the nodes, and their number in a degree.
fn placement(reader: &mut Reader<'_>, [rows, columns]: [usize; 2]) -> Result<(Area, [f64; 2]), Flaw> {
    let mut numbers = |tag| reader.get_tag_f64_vec(tag).unwrap_or_default();
    let tie = numbers(Tag::ModelTiepointTag);
    let scale = numbers(Tag::ModelPixelScaleTag);
    let (&[column, row, _, lon, lat, ..], &[across, down, ..]) = (&tie[..], &scale[..]) else {
        return Err(Flaw("is a TIFF with no place on the earth, not a datum grid".into()));
    };
    let inset = if geo_key(reader, RASTER_TYPE_KEY) == Some(PIXEL_IS_AREA) { 0.5 } else { 0.0 };
    let north = lat + (row - inset) * down;
    let west = lon - (column - inset) * across;
    let south = north - (rows - 1) as f64 * down;
    let width = (columns - 1) as f64 * across;
    let is_valid = down > 1e-6
        && across > 1e-6
        && south >= -90.0 - 1e-6
        && north <= 90.0 + 1e-6
        && width < 360.0
        && west.abs() <= 360.0;
    require(is_valid, || "is not a grid of latitude and longitude".into())?;
    let west = if west.abs() > 180.0 + 1e-6 { wrap_degrees(west) } else { west };
    Ok((Area::new(south, north, west, wrap_degrees(west + width)), [1.0 / down, 1.0 / across]))
}

fn identify(reader: &mut Reader<'_>, area: Area, expected: &[&'static Grid]) -> Result<&'static Grid, Flaw> {
    let [lat, lon] = area.centre();
    let file = expected.iter().find(|file| file.area.contains(lat, wrap_degrees(lon))).ok_or_else(|| {
        let places: Vec<&str> = expected.iter().map(|file| file.coverage.name).collect();
        Flaw(format!("covers {area}, so it is not the grid for {}", places.join(" or ")))
    })?;
    if let Some(code) = geo_key(reader, SOURCE_DATUM_KEY)
        && file.model.is_none()
    {
        // Each realisation has several codes.
        let old = Datum::ALL.iter().find(|datum| datum.is_old() && datum.epsg() == Some(code.into()));
        require(*old.unwrap_or(&Datum::Nad83) == file.from.datum(), || {
            format!("shifts from EPSG:{code}, not from {}", file.from)
        })?;
    }
    Ok(file)
}

/// The value of an item of GDAL's metadata, for one band or for the whole.
fn item<'a>(metadata: &'a str, name: &str, sample: Option<usize>) -> Option<&'a str> {
    metadata.split("<Item ").find_map(|item| {
        let (attributes, rest) = item.split_once('>')?;
        let attribute = |key: &str| attributes.split_once(&format!("{key}=\""))?.1.split('"').next();
        let is_that = attribute("name")?.eq_ignore_ascii_case(name)
            && attribute("sample").and_then(|number| number.parse().ok()) == sample;
        if is_that { rest.split('<').next().map(str::trim) } else { None }
    })
}

fn unsupported(what: &str, value: impl std::fmt::Display) -> Flaw {
    let value: String = value.to_string().chars().take(40).collect();
    Flaw(format!("is not a grid that can be read, since its {what} is {value:?}"))
}

fn band(metadata: &str, samples: usize, axis: usize) -> Result<Band, Flaw> {
    let description = |sample| item(metadata, "DESCRIPTION", Some(sample));
    let name = ["latitude_offset", "longitude_offset"][axis];
    let sample = match ((0..samples).find(|sample| description(*sample) == Some(name)), description(axis)) {
        (Some(sample), _) => sample,
        (None, None) => axis,
        (None, Some(other)) => return Err(unsupported("band", other)),
    };
    let band_item = |name| item(metadata, name, Some(sample));
    let unit = match band_item("UNITTYPE").unwrap_or("arc-second") {
        "arc-second" => 1.0,
        "degree" => 3600.0,
        "radian" => 3600.0_f64.to_degrees(),
        other => return Err(unsupported("unit", other)),
    };
    let sign = match band_item("positive_value").unwrap_or("east") {
        _ if axis == 0 => 1.0,
        "east" => 1.0,
        "west" => -1.0,
        other => return Err(unsupported("positive_value", other)),
    };
    scaled_band(metadata, sample, unit * sign)
}

/// A band whose values, after its own scale and offset, are multiplied by `factor`.
fn scaled_band(metadata: &str, sample: usize, factor: f64) -> Result<Band, Flaw> {
    let number = |name, usual: f64| {
        item(metadata, name, Some(sample))
            .map_or(Ok(usual), |text| text.parse().map_err(|_| unsupported(name, text)))
    };
    Ok(Band { sample, scale_and_offset: [number("SCALE", 1.0)? * factor, number("OFFSET", 0.0)? * factor] })
}

fn height_band(metadata: &str, samples: usize) -> Result<Band, Flaw> {
    let is_shift = |sample: &usize| item(metadata, "DESCRIPTION", Some(*sample)) == Some(HEIGHT_SHIFT_BAND);
    let sample = (0..samples).find(is_shift).unwrap_or(0);
    match item(metadata, "UNITTYPE", Some(sample)).unwrap_or("metre") {
        "metre" => scaled_band(metadata, sample, 1.0),
        other => Err(unsupported("unit", other)),
    }
}

/// Refuses a file whose metadata say that it is another kind of grid.
fn check_kind(metadata: &str, content: Bands) -> Result<(), Flaw> {
    let (kinds, methods): (&[&str], &[&str]) = match content {
        Bands::HorizontalShifts => (&["HORIZONTAL_OFFSET", "GEOGRAPHIC_3D_OFFSET"], &["biquadratic"]),
        Bands::HeightShifts => (&["GEOGRAPHIC_3D_OFFSET", "ELLIPSOIDAL_HEIGHT_OFFSET"], &["biquadratic"]),
        Bands::Heights => (
            &["VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL", "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL"],
            &["bilinear", "biquadratic"],
        ),
    };
    for (name, allowed) in [("TYPE", kinds), ("interpolation_method", methods)] {
        if let Some(value) = item(metadata, name, None).filter(|value| !allowed.contains(value)) {
            return Err(unsupported(name, value));
        }
    }
    Ok(())
}

fn layout(
    reader: &mut Reader<'_>,
    size: [usize; 2],
    is_big_endian: bool,
    content: Bands,
) -> Result<Layout, Flaw> {
    let metadata = reader.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
    check_kind(&metadata, content)?;
    let is_horizontal = content == Bands::HorizontalShifts;
    let no_data = reader.get_tag_ascii_string(GDAL_NO_DATA).ok().and_then(|text| text.trim().parse().ok());
    let mut list = |tag| reader.find_tag_unsigned_vec::<u64>(tag).map(Option::unwrap_or_default);
    let is_float =
        list(Tag::BitsPerSample)?.iter().all(|bits| *bits == 32) && list(Tag::SampleFormat)?.contains(&3);
    let mut places = [list(Tag::TileOffsets)?, list(Tag::TileByteCounts)?];
    let is_tiled = !places[0].is_empty();
    if !is_tiled {
        places = [list(Tag::StripOffsets)?, list(Tag::StripByteCounts)?];
    }
    let mut number =
        |tag, usual: usize| list(tag).map(|values| values.first().map_or(usual, |first| *first as usize));
    let samples = number(Tag::SamplesPerPixel, 1)?;
    let allowed_samples = match content {
        Bands::HorizontalShifts => 2..=8,
        Bands::HeightShifts => 1..=8,
        Bands::Heights => 1..=1,
    };
    require(is_float && allowed_samples.contains(&samples), || {
        format!(
            "lacks the {} of 32-bit floats that such a grid has",
            if is_horizontal { "two bands" } else { "one band" }
        )
    })?;
    let tile = if is_tiled {
        [number(Tag::TileLength, 0)?, number(Tag::TileWidth, 0)?]
    } else {
        [number(Tag::RowsPerStrip, size[0])?.min(size[0]), size[1]]
    };
    require((1..=MAX_TILE).contains(&tile[0].saturating_mul(tile[1]).saturating_mul(samples)), || {
        format!("has tiles of {} by {} nodes, which no datum grid has", tile[1], tile[0])
    })?;
    let layout = Layout {
        size,
        tile,
        samples,
        has_bands_apart: number(Tag::PlanarConfiguration, 1)? == 2,
        is_big_endian,
        compression: match number(Tag::Compression, 1)? {
            1 => Compression::None,
            5 => Compression::Lzw,
            8 | 32946 => Compression::Deflate,
            other => {
                return Err(unsupported("compression", format_args!("method {other}, not Deflate or LZW")));
            }
        },
        predictor: match number(Tag::Predictor, 1)? {
            known @ 1..=3 => known as u16,
            other => return Err(unsupported("predictor", other)),
        },
        bands: match content {
            Bands::HorizontalShifts => vec![band(&metadata, samples, 0)?, band(&metadata, samples, 1)?],
            Bands::HeightShifts | Bands::Heights => vec![height_band(&metadata, samples)?],
        },
        largest_value: if is_horizontal { LARGEST_SHIFT as f32 } else { LARGEST_HEIGHT },
        no_data: if is_horizontal { None } else { no_data },
        places: places[0].iter().copied().zip(places[1].iter().copied()).collect(),
    };
    let stored = layout.count() * if layout.has_bands_apart { samples } else { 1 };
    let are_bands_distinct = layout.bands.windows(2).all(|pair| pair[0].sample != pair[1].sample);
    require(layout.places.len() == stored && are_bands_distinct, || "is damaged".into())?;
    // A finer grid within the first would take its place there.
    while reader.more_images() && reader.next_image().is_ok() {
        let later = reader.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
        if let Some(parent) = item(&later, "parent_grid_name", None) {
            return Err(unsupported("second image", format_args!("a subgrid of {parent}")));
        }
    }
    Ok(layout)
}
