//! The list of formats: which reads an input, and which writes an output. A new one is added here.

mod delimited;
mod detect;
mod geojson;
mod html;
#[cfg(feature = "kml")]
mod kml;
#[cfg(feature = "shapefile")]
mod shapefile;
#[cfg(feature = "workbook")]
pub mod workbook;

use std::path::Path;

use stateplane::runtime::System;

use self::detect::Detected;
use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::engine::spool::{self, TableWriter};
use crate::engine::stages::{Request, Source, Target};
use crate::io::input::Input;
use crate::options::{Choice, Format, Options};

const WRITTEN: [(&str, Format); 7] = [
    ("csv tsv", Format::Delimited),
    ("geojson json geojsonl geojsons ndjson jsonl", Format::GeoJson),
    ("shp", Format::Shapefile),
    ("zip", Format::ZippedShapefile),
    ("xlsx", Format::Workbook),
    ("kml", Format::Kml),
    ("html htm", Format::Html),
];
/// Endings that promise a format that is not written.
const UNWRITTEN: &str = "dwg dxf dgn dwf gpkg gdb mdb accdb sqlite db fgb parquet arrow feather xls xlsm xlsb ods numbers kmz gpx gml xml \
                         landxml topojson pdf doc docx odt rtf las laz e57 tif tiff png jpg jpeg svg gz bz2 xz zst 7z tar rar dbf shx prj \
                         cpg mif nc h5 crd jxl toml yaml yml";

fn ending(name: Option<&str>) -> String {
    name.and_then(|name| Path::new(name).extension()?.to_str()).unwrap_or_default().to_ascii_lowercase()
}

impl Format {
    /// The format that a file's name promises, if it promises one.
    ///
    /// # Errors
    ///
    /// When that is a format that is not written.
    pub fn of_name(name: &str) -> Result<Option<Self>, crate::Refusal> {
        let ending = ending(Some(name));
        if UNWRITTEN.split(' ').any(|own| own == ending) {
            return RefusalKind::Format.refuse(format!(
                "{} promises a .{ending} file, which is not written; end it in .csv, .txt, .geojson, .shp, .zip, .xlsx, .kml or .html",
                quoted(name)
            ));
        }
        Ok(WRITTEN
            .iter()
            .find(|(endings, _)| endings.split(' ').any(|own| own == ending))
            .map(|(_, format)| *format))
    }

    /// The usual ending of its files.
    pub fn ending(self) -> &'static str {
        WRITTEN
            .iter()
            .find(|(_, own)| *own == self)
            .and_then(|(endings, _)| endings.split(' ').next())
            .unwrap_or_default()
    }
}

/// The format that the user and the output's name ask for, if they do.
fn asked(name: Option<&str>, options: &Options, reporter: &mut Reporter<'_>) -> Outcome<Option<Format>> {
    let promised = name.map(Format::of_name).transpose()?.flatten();
    if let Some((given, promised)) =
        options.format.zip(promised).filter(|(given, promised)| given != promised)
    {
        let word = Format::ALL.iter().find(|(own, ..)| *own == given).map_or("", |(_, names, _)| names[0]);
        let text = format!(
            "⟦format {word}⟧ is not what the name {} promises; end it in .{}",
            quoted(name.unwrap_or_default()),
            given.ending()
        );
        match (given, promised) {
            (Format::Shapefile, Format::ZippedShapefile) => return Ok(Some(promised)),
            // The first release wrote either kind of text under the other's name.
            (Format::Delimited | Format::GeoJson, Format::Delimited | Format::GeoJson) => {
                reporter.warn(text)?
            }
            _ => return RefusalKind::Format.refuse(text),
        }
    }
    Ok(options.format.or(promised).map(|format| {
        if format == Format::Shapefile && name.is_none() { Format::ZippedShapefile } else { format }
    }))
}

/// Opens an input in its own format, for an output of this name.
pub fn open<'a>(
    mut input: Input<'a>,
    name: Option<&str>,
    options: &Options,
    is_identifying: bool,
    reporter: &mut Reporter<'_>,
) -> Outcome<Source<'a>> {
    let asked = asked(name, options, reporter)?;
    let request = |usual: Format| {
        let format = asked.unwrap_or(usual);
        if options.to.is_auto() && !matches!(format, Format::Delimited | Format::Workbook | Format::Html) {
            return RefusalKind::Format.refuse(format!(
                "a .{} file is in one system, and {} is many; write CSV or a workbook",
                format.ending(),
                options.to
            ));
        }
        Ok(Request {
            options,
            format,
            is_identifying,
            is_named: name.is_some(),
            is_for_excel: ending(name) == "csv",
        })
    };
    let beside =
        if options.from.is_none() && !input.has_part("dbf") { input.short_part("prj")? } else { None };
    let beside = || beside.map(|prj| System::from_definition(&prj, "the .prj", None)).transpose();
    match detect::detect(input, options)? {
        Detected::Delimited(text) => delimited::open(text, beside()?, &request(Format::Delimited)?, reporter),
        Detected::GeoJson(text) => geojson::open(text, &request(Format::GeoJson)?, reporter),
        #[cfg(feature = "shapefile")]
        Detected::Shapefile(input) => {
            let usual = if ending(name).is_empty() { Format::GeoJson } else { Format::Delimited };
            crate::formats::shapefile::open(input, beside()?, name, &request(usual)?, reporter)
        }
        #[cfg(feature = "workbook")]
        Detected::Workbook(file, kind) => {
            crate::formats::workbook::open(file, kind, &request(Format::Delimited)?, reporter)
        }
    }
}

/// The input's own writer if it has one, or else that of the format that was asked for.
pub fn target<'a>(
    source: &mut Source<'a>,
    name: Option<&str>,
    reporter: &mut Reporter<'_>,
) -> Outcome<Target<'a>> {
    if let Some(own) = source.own.take() {
        return Ok(own);
    }
    let (job, parser, names) = (&source.job, &source.parser, source.names.as_deref());
    let has_shapes = !matches!(job.format, Format::Delimited | Format::Workbook | Format::Html);
    if job.options.replace {
        return RefusalKind::Options.refuse("⟦replace⟧ is for a table that keeps its format; leave it out");
    }
    if has_shapes && !job.fields[0].is_number() {
        return RefusalKind::Options.refuse(format!(
            "⟦output-angles⟧ is for tables, not a .{} file; leave it out",
            job.format.ending()
        ));
    }
    let sheet: Box<dyn TableWriter> = match job.format {
        Format::GeoJson => return geojson::target(job, parser, names, reporter),
        #[cfg(feature = "kml")]
        Format::Kml => return crate::formats::kml::target(job, parser),
        Format::Delimited => Box::new(delimited::Plain {
            delimiter: if ending(name) == "tsv" { b'\t' } else { b',' },
            is_for_excel: ending(name) == "csv",
        }),
        Format::Html => Box::new(html::Page),
        #[cfg(feature = "shapefile")]
        Format::Shapefile | Format::ZippedShapefile => {
            Box::new(crate::formats::shapefile::NewShapefile::new(job, name))
        }
        #[cfg(feature = "workbook")]
        Format::Workbook => Box::new(crate::formats::workbook::NewWorkbook),
        #[allow(unreachable_patterns, reason = "with every feature there is no other")]
        other => {
            return RefusalKind::Format
                .refuse(format!("this build writes no .{} file; turn on that feature", other.ending()));
        }
    };
    spool::target(job, parser, names, sheet)
}
