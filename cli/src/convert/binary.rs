//! Recognising files that are not delimited text or GeoJSON.

const SAVE_AS_CSV: &str = "open it and save the sheet as CSV";
const EXPORT: &str = "export it as GeoJSON or CSV from QGIS, or with `ogr2ogr -f GeoJSON out.geojson FILE`";
const FROM_CAD: &str = "export its points from CAD as a PNEZD text file";
const GET_TEXT: &str = "export the coordinates as CSV or GeoJSON";

const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"\xd0\xcf\x11\xe0", "an Excel spreadsheet (.xls) or another Office file", SAVE_AS_CSV),
    (b"\0\0\x27\x0a", "a shapefile", EXPORT),
    (b"SQLite format 3", "a GeoPackage or SQLite database", EXPORT),
    (b"PAR1\x15", "a Parquet file", EXPORT),
    (b"fgb\x03", "a FlatGeobuf file", EXPORT),
    (b"\x1f\x8b", "compressed with gzip", "pipe it through `gunzip`"),
    (b"%PDF-", "a PDF document", GET_TEXT),
    (b"{\\rtf", "a rich text document", "save it as plain text"),
    (b"II*\0", "a TIFF image", GET_TEXT),
    (b"MM\0*", "a TIFF image", GET_TEXT),
    (b"\x89PNG", "a PNG image", GET_TEXT),
    (b"\xff\xd8\xff", "a JPEG image", GET_TEXT),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

fn holds(bytes: &[u8], part: &str) -> bool {
    memchr::memmem::find(bytes, part.as_bytes()).is_some()
}

fn refusal((kind, mend): (&str, &str)) -> String {
    format!("the input is {kind}, and only delimited text and GeoJSON are read; {mend}")
}

/// Refuses a file by its first bytes, before they are decoded.
pub fn check_signature(start: &[u8]) -> Result<(), String> {
    let is_binary = start.contains(&0);
    let found = match start {
        [b'P', b'K', 3, 4, ..] if holds(start, ".shp") || holds(start, ".dbf") => {
            Some(("a zipped shapefile", EXPORT))
        }
        [b'P', b'K', 3, 4, ..] if holds(start, ".kml") => Some(("a Google Earth file (.kmz)", EXPORT)),
        [b'P', b'K', 3, 4, ..] => Some((
            "an Excel or OpenDocument spreadsheet (.xlsx, .ods) or another zip archive",
            "open it and save the sheet as CSV, or unzip it",
        )),
        [b'A', b'C', b'1', b'0', ..] if is_binary => Some(("an AutoCAD drawing", FROM_CAD)),
        [b'L', b'A', b'S', b'F', ..] if is_binary => {
            Some(("a LAS point cloud", "export it as text with las2txt"))
        }
        [3 | 0x83, _, 1..=12, 1..=31, ..] if is_binary => {
            Some(("a dBase table, part of a shapefile", EXPORT))
        }
        _ => SIGNATURES
            .iter()
            .find(|(bytes, ..)| start.starts_with(bytes))
            .map(|(_, kind, mend)| (*kind, *mend)),
    };
    found.map_or(Ok(()), |found| Err(refusal(found)))
}

/// Whether a text starts as a JSON object does, or as a record of a sequence of them.
pub fn is_json(text: &[u8]) -> bool {
    let start = text.strip_prefix(b"\x1e").unwrap_or(text).trim_ascii_start();
    matches!(start, [b'{', rest @ ..] if matches!(rest.trim_ascii_start(), [b'"' | b'}', ..] | []))
}

fn has_late_json(start: &[u8]) -> bool {
    !is_json(start)
        && memchr::memchr_iter(b'\n', start)
            .take(10)
            .any(|at| is_json(&start[at..]) && holds(&start[at..], "\"type\""))
}

/// Refuses a file by its first decoded text.
pub fn check_text(start: &[u8]) -> Result<(), String> {
    let start = start[..start.len().min(4096)].trim_ascii();
    let mut words = start.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let controls = start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25)).count();
    let is_markup =
        ["<?xml", "<kml", "<gpx", "<html", "<!DOCTYPE"].iter().any(|tag| start.starts_with(tag.as_bytes()));
    let found = if controls > 1 + start.len() / 100 || controls > 0 && !start.contains(&b'\n') {
        ("a binary file", GET_TEXT)
    } else if is_markup {
        ("XML, such as KML, GPX or LandXML", EXPORT)
    } else if [words.next(), words.next()] == [Some(&b"0"[..]), Some(b"SECTION")] {
        ("a DXF drawing", FROM_CAD)
    } else if matches!(start, [b'[', rest @ ..] if matches!(rest.trim_ascii_start(), [b'{' | b'[', ..])) {
        ("a JSON array", "make it the `features` of a FeatureCollection")
    } else if has_late_json(start) {
        ("JSON with other text above it", "remove the lines before its first `{`")
    } else {
        return Ok(());
    };
    Err(refusal(found))
}
