//! Recognising a file by its content, whatever its name.

use stateplane::runtime::System;

use super::geojson::is_json;
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::engine::stages::{Driver, Reads, Request, Source, extension};
use crate::io::decode::DecodedText;
use crate::io::input::{Bytes, Input};
use crate::options::Options;
use crate::print::shell_word;

/// Opens an input whose format is known, once it is also known what to write.
type Open<'a> = Box<dyn FnOnce(&Request<'_>, &mut Reporter<'_>) -> Outcome<Source<'a>> + 'a>;

const START: usize = 64 << 10;
const SAVE_AS_CSV: &str = "open it and save the sheet as CSV";
const EXPORT: &str = "export it as GeoJSON from QGIS, or with `ogr2ogr out.geojson FILE`";
const FROM_CAD: &str = "export its points from CAD as a PNEZD text file";
const GET_TEXT: &str = "export the coordinates as CSV or GeoJSON";
const SHAPEFILE: &[u8] = b"\0\0\x27\x0a";
const OFFICE: &[u8] = b"\xd0\xcf\x11\xe0";
/// TIFF and BigTIFF in both byte orders, Erdas Imagine, JPEG 2000, and Esri's text grid.
const RASTERS: [&[u8]; 8] =
    [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+", b"EHFA_HEADER_TAG", b"\0\0\0\x0cjP  ", b"ncols ", b"NCOLS "];
const ZIP: &[u8] = b"PK\x03\x04";

const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (OFFICE, "an Excel spreadsheet (.xls) or another Office file", SAVE_AS_CSV),
    (SHAPEFILE, "a shapefile", EXPORT),
    (ZIP, "a zip archive with no shapefile, workbook or KML in it", "unzip it, and name a file"),
    (
        b"SQLite format 3",
        "a GeoPackage or SQLite database",
        "the program and the Python package read GeoPackages; here, export a layer from QGIS as GeoJSON",
    ),
    (
        b"PAR1\x15",
        "a Parquet file",
        "read it in Python with pandas or GeoPandas, and convert it with pystateplane's `Transformer` or `to_crs`",
    ),
    (b"fgb\x03", "a FlatGeobuf file", EXPORT),
    (b"\x1f\x8b", "compressed with gzip", "pipe it through `gunzip`"),
    (b"%PDF-", "a PDF document", GET_TEXT),
    (b"{\\rtf", "a rich text document", "save it as plain text"),
    (b"\x89PNG", "a PNG image", GET_TEXT),
    (b"\xff\xd8\xff", "a JPEG image", GET_TEXT),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

/// The error for a folder or an archive that is an Esri file geodatabase.
pub fn geodatabase() -> Refusal {
    RefusalKind::Format.because(
        "the input is a file geodatabase (.gdb), which is not read; export a layer as a shapefile or a GeoPackage from \
         ArcGIS or QGIS, or run `ogr2ogr out.gpkg FILE`",
    )
}

/// The error for a raster, with a command that converts it.
fn raster(options: &Options) -> Refusal {
    let flag = |name: &str, system: &System| {
        Some(format!(" -{name} {}", shell_word(&system.clone().with_heights(None).to_compound_wkt()?)))
    };
    let source = options.from.as_ref().and_then(|from| flag("s_srs", from)).unwrap_or_default();
    let remedy = match flag("t_srs", &options.to) {
        Some(target) => format!(
            "GDAL can resample it with the command below. That moves the cells, and does not convert the heights in them. \
             For a datum shift GDAL needs its own grids, which PROJ_NETWORK=ON lets it fetch.\n  \
             gdalwarp -r bilinear -novshift{source}{target} INPUT OUTPUT.tif"
        ),
        None => "name one zone, and GDAL's gdalwarp can resample it".to_owned(),
    };
    RefusalKind::Format
        .because(format!("the input is a raster, such as a TIFF image, which is not read; {remedy}"))
}

fn holds(bytes: &[u8], part: &str) -> bool {
    memchr::memmem::find(bytes, part.as_bytes()).is_some()
}

fn refuse<T>((kind, remedy): (&str, &str)) -> Outcome<T> {
    RefusalKind::Format.refuse(format!("the input is {kind}, which is not read; {remedy}"))
}

/// What a file is by its first bytes, before they are decoded, and how to make it one that is read.
fn by_signature(start: &[u8]) -> Option<(&'static str, &'static str)> {
    let is_binary = start.contains(&0);
    match start {
        [b'A', b'C', b'1', b'0', ..] if is_binary => Some(("an AutoCAD drawing", FROM_CAD)),
        [b'L', b'A', b'S', b'F', ..] if is_binary => {
            Some(("a LAS point cloud", "export it as text with las2txt"))
        }
        [3 | 0x83, _, 1..=12, 1..=31, ..] if is_binary => {
            Some(("a dBase table", "name the .shp that it belongs to, or export it as CSV from QGIS"))
        }
        _ => SIGNATURES
            .iter()
            .find(|(bytes, ..)| start.starts_with(bytes))
            .map(|(_, kind, remedy)| (*kind, *remedy)),
    }
}

/// What a text is if it is not a format that is read, and how to make it one.
fn by_text(start: &[u8]) -> Option<(&'static str, &'static str)> {
    let start = start[..start.len().min(4096)].trim_ascii();
    let mut words = start.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let controls = start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25)).count();
    let is_markup = ["<?xml", "<kml", "<gpx", "<html", "<!DOCTYPE", "<LandXML"]
        .iter()
        .any(|tag| start.starts_with(tag.as_bytes()));
    let has_late_json = || {
        memchr::memchr_iter(b'\n', start)
            .take(10)
            .any(|at| is_json(&start[at..]) && holds(&start[at..], "\"type\""))
    };
    Some(if controls > 1 + start.len() / 100 || controls > 0 && !start.contains(&b'\n') {
        ("a binary file", GET_TEXT)
    } else if is_markup && holds(start, "<LandXML") {
        (
            "LandXML",
            "import it into CAD or your data collector's software, and export its points as a PNEZD text file",
        )
    } else if is_markup {
        (
            "XML, such as GPX or GML",
            "export a layer as GeoJSON from QGIS, or with `ogr2ogr out.geojson FILE LAYER`",
        )
    } else if [words.next(), words.next()] == [Some(&b"0"[..]), Some(b"SECTION")]
        || start.starts_with(b"999") && holds(start, "SECTION")
    {
        (
            "a DXF drawing",
            "export its points from CAD as a PNEZD text file, or run `ogr2ogr out.geojson FILE`",
        )
    } else if matches!(start, [b'[', rest @ ..] if matches!(rest.trim_ascii_start(), [b'{' | b'[', ..])) {
        ("a JSON array", "make it the `features` of a FeatureCollection")
    } else if !is_json(start) && has_late_json() {
        ("JSON with other text above it", "remove the lines before its first `{`")
    } else {
        return None;
    })
}

/// The names in a zip archive. The input is left at its start.
#[cfg(feature = "zip")]
fn archive_entries(input: &mut Input<'_>, start: &[u8]) -> Outcome<Vec<String>> {
    use crate::io::archive;

    let mut file =
        std::mem::replace(&mut input.bytes, Bytes::Stream(Box::new(std::io::empty()))).into_file(start)?;
    let entries = archive::entries(&archive::open(&mut file)?)?;
    input.bytes = Bytes::File(file);
    Ok(entries.into_iter().map(|(name, _)| name).collect())
}

pub fn detect<'a>(
    mut input: Input<'a>,
    drivers: &'static [Driver],
    options: &Options,
) -> Outcome<(&'static Driver, Open<'a>)> {
    let mut start = Vec::new();
    let is_finished = input.bytes.append(START, &mut start)? < START;
    #[cfg(feature = "zip")]
    let entries = if start.starts_with(ZIP) { archive_entries(&mut input, &start)? } else { Vec::new() };
    #[cfg(not(feature = "zip"))]
    let entries: Vec<String> = Vec::new();
    for driver in drivers {
        if let Reads::Binary { recognises, open } = driver.reads
            && recognises(&start, &entries)
        {
            input.bytes = Bytes::File(input.bytes.into_file(&start)?);
            return Ok((driver, Box::new(move |request, reporter| open(input, request, reporter))));
        }
    }
    if entries.iter().any(|name| extension(Some(name)) == "gdbtable") {
        return Err(geodatabase());
    }
    if RASTERS.iter().any(|signature| start.starts_with(signature)) {
        return Err(raster(options));
    }
    by_signature(&start).map_or(Ok(()), refuse)?;
    let text = DecodedText::new(input.bytes, start, is_finished, options.encoding()?)?;
    by_text(&text.text).map_or(Ok(()), refuse)?;
    for driver in drivers {
        if let Reads::Text { recognises, open } = driver.reads
            && recognises(&text.text)
        {
            return Ok((driver, Box::new(move |request, reporter| open(text, request, reporter))));
        }
    }
    refuse(("text of an unknown kind", GET_TEXT))
}
