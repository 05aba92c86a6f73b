//! The readers of files, each against an independent parser where there is one.

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use serde_json::Value;
use stateplane_files::{Format, Input, Options, Report, convert};

/// Both routes are quick to set up, and the first has results that need no library to check.
static ROUTES: LazyLock<[Options; 2]> = LazyLock::new(|| {
    [["nad83", "nad83"], ["EPSG:3857", "wgs84"]]
        .map(|[from, to]| Options::new(from.parse().ok(), to.parse().unwrap()))
});

fn run(input: Input<'_>, route: usize, change: impl FnOnce(&mut Options)) -> Option<(Report, Vec<u8>)> {
    let mut options = ROUTES[route].clone();
    let mut output = Vec::new();
    change(&mut options);
    convert(input, &mut output, &options, &mut Vec::new()).ok().map(|report| (report, output))
}

/// Another route and format for each length, so that every writer meets every reader.
fn run_any(input: Input<'_>, length: usize) {
    let formats = [
        None,
        Some(Format::Delimited),
        Some(Format::GeoJson),
        Some(Format::Kml),
        Some(Format::ZippedShapefile),
        Some(Format::Workbook),
    ];
    let change = |options: &mut Options| {
        (options.format, options.replace, options.preview) = (formats[length / 2 % 6], length % 24 < 2, 3);
    };
    if let Some((_, output)) =
        run(input, length % 2, change).filter(|(report, _)| report.format == Format::GeoJson)
    {
        assert!(json(&output).is_some());
    }
}

/// The `csv` crate finds the same cells in the output as in the input, and a plain latitude is its own result.
pub fn delimited(bytes: &[u8]) {
    run_any(Input::stream(bytes), bytes.len());
    let Ok(text) = str::from_utf8(bytes) else { return };
    let file = format!("lat,lon,note\n{}{text}", "40.5,-77.25,a\n".repeat(3));
    let change = |options: &mut Options| {
        for (name, value) in [("delimiter", ","), ("columns", "1,2"), ("encoding", "utf-8")] {
            options.set(name, value).unwrap();
        }
    };
    let Some((report, output)) = run(Input::stream(file.as_bytes()), 0, change) else { return };
    // That crate has no padding before a quote, and lets a stray one take in the rows below.
    if (report.failed > 0 || text.contains([' ', '\t', '#', '/', ';', '!', '%', '*'])) && text.contains('"') {
        return;
    }
    let records = |bytes: &[u8]| -> Vec<csv::StringRecord> {
        csv::ReaderBuilder::new().flexible(true).from_reader(bytes).records().flatten().collect()
    };
    let before = records(file.as_bytes());
    let after = records(&output);
    assert_eq!(before.len(), after.len());
    let width = after[0].len() - 2;
    for (before, after) in before.iter().zip(&after) {
        assert!(
            before.iter().zip(after).take(width).all(|(cell, other)| cell == other),
            "{before:?} became {after:?}"
        );
        let number = |record: &csv::StringRecord, column| record.get(column)?.parse::<f64>().ok();
        if after.len() > before.len()
            && let Some((lat, result)) = number(before, 0).zip(number(after, width))
        {
            assert!((lat - result).abs() < 1e-9, "{before:?} became {after:?}");
        }
    }
}

/// The values of a text by `serde_json`, which takes any number or escape only while it skips them.
fn json(bytes: &[u8]) -> Option<Vec<Option<Value>>> {
    let text = String::from_utf8_lossy(bytes).replace(['\u{1e}', '\u{feff}'], " ");
    let raw = serde_json::Deserializer::from_str(&text).into_iter::<&serde_json::value::RawValue>();
    raw.map(|raw| Some(serde_json::from_str(raw.ok()?.get()).ok())).collect()
}

/// What is taken is JSON to `serde_json` too, and each feature keeps its properties.
pub fn geojson(bytes: &[u8]) {
    run_any(Input::stream(bytes), bytes.len());
    let ran = run(Input::stream(bytes), 0, |_| ()).filter(|(report, _)| report.format == Format::GeoJson);
    if str::from_utf8(bytes).is_err() || bytes.contains(&0) {
        return;
    }
    let Some((_, output)) = ran else {
        return;
    };
    let before = json(bytes).expect("the input is JSON");
    let after = json(&output).expect("the output is JSON");
    assert_eq!(before.len(), after.len());
    let properties = |json: &Value| -> Vec<Value> {
        json["features"]
            .as_array()
            .into_iter()
            .flatten()
            .chain([json])
            .map(|feature| feature["properties"].clone())
            .collect()
    };
    for (before, after) in
        before.iter().zip(&after).filter_map(|(before, after)| before.as_ref().zip(after.as_ref()))
    {
        assert_eq!(properties(before), properties(after));
    }
}

/// The bytes are the `.shp`, the `.dbf` and perhaps the `.shx`, with `PART` between them.
pub fn shapefile(bytes: &[u8]) {
    let mut parts = Vec::new();
    let mut rest = bytes;
    while let Some(at) = rest.windows(4).position(|word| word == b"PART") {
        parts.push(&rest[..at]);
        rest = &rest[at + 4..];
    }
    parts.push(rest);
    for length in 0..12 {
        let others = ["dbf", "shx"].into_iter().zip(&parts[1..]);
        run_any(
            others.fold(Input::file(Cursor::new(parts[0])), |input, (ending, part)| {
                input.with_part(ending, Cursor::new(*part))
            }),
            2 + length,
        );
    }
}

/// The bytes are a sheet's XML, and after `PART` the shared strings'.
pub fn workbook(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (sheet, strings) = text.split_once("PART").unwrap_or((&text, "<sst/>"));
    let relation = |id: &str, kind: &str, target: &str| {
        format!(
            r#"<Relationship Id="{id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
        )
    };
    let relations = |inner: &[String]| format!("<Relationships>{}</Relationships>", inner.concat());
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("[Content_Types].xml", "<Types/>"),
        ("_rels/.rels", &relations(&[relation("a", "officeDocument", "xl/workbook.xml")])),
        (
            "xl/workbook.xml",
            r#"<workbook xmlns:r="r"><sheets><sheet name="a" sheetId="1" r:id="a"/></sheets></workbook>"#,
        ),
        (
            "xl/_rels/workbook.xml.rels",
            &relations(&[
                relation("a", "worksheet", "worksheets/a.xml"),
                relation("b", "sharedStrings", "sharedStrings.xml"),
            ]),
        ),
        ("xl/worksheets/a.xml", sheet),
        ("xl/sharedStrings.xml", strings),
    ] {
        archive
            .start_file(
                name,
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    let file = archive.finish().unwrap().into_inner();
    for length in [2, 10] {
        run_any(Input::file(Cursor::new(&file)), length);
    }
}

/// Whatever is written as a point cloud, a GeoPackage or KML can be read again, with as many rows.
pub fn any_format(bytes: &[u8]) {
    for format in [Format::Las, Format::Laz, Format::Kml, Format::GeoJson, Format::Dxf] {
        convert_and_read_back(bytes, format);
    }
}

fn convert_and_read_back(bytes: &[u8], format: Format) {
    let route = usize::from(format == Format::Dxf);
    let change = |options: &mut Options| {
        options.format = Some(format);
        if route == 1 {
            (options.from, options.to) = (Some(ROUTES[0].to.clone()), ROUTES[1].from.clone().unwrap());
        }
    };
    let Some((report, output)) = run(Input::file(Cursor::new(bytes)), route, change) else { return };
    if format != Format::Dxf {
        let (again, _) =
            run(Input::file(Cursor::new(output)), 0, |options| options.format = Some(Format::Html)).unwrap();
        assert!(
            again.rows == report.rows
                || matches!(format, Format::Las | Format::Laz) && !bytes.starts_with(b"LASF")
        );
    }
}

/// The bytes are one geometry, in a GeoPackage that is otherwise sound. SQLite has fuzzers of its own.
pub fn geopackage(bytes: &[u8]) {
    /// A file whose one geometry is a line, and where that lies in it.
    static TEMPLATE: LazyLock<(Vec<u8>, std::ops::Range<usize>)> = LazyLock::new(|| {
        let line = format!(r#"{{"type":"LineString","coordinates":[{}[-77,40]]}}"#, "[-77,41],".repeat(19));
        let (_, file) =
            run(Input::stream(line.as_bytes()), 0, |options| options.format = Some(Format::GeoPackage))
                .unwrap();
        let start = file.windows(4).position(|word| word == b"GP\0\x03").unwrap();
        (file, start..start + 40 + 9 + 20 * 16)
    });
    let (mut file, place) = TEMPLATE.clone();
    file[place].iter_mut().zip(bytes).for_each(|(old, new)| *old = *new);
    for format in [Format::GeoPackage, Format::GeoJson] {
        convert_and_read_back(&file, format);
    }
}
