//! The list of formats: which reads an input, and which writes an output.

mod delimited;
pub mod detect;
#[cfg(feature = "dxf")]
mod dxf;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod html;
#[cfg(feature = "kml")]
mod kml;
#[cfg(feature = "las")]
mod las;
#[cfg(feature = "shapefile")]
mod shapefile;
#[cfg(feature = "workbook")]
pub mod workbook;

use stateplane::HeightReference;
use stateplane::runtime::{Reverse, System};

use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, option_value, wording};
use crate::engine::job::Job;
use crate::engine::loss::Content;
use crate::engine::stages::{Driver, Request, Source, Target, extension};
use crate::io::input::Input;
use crate::options::{AngleStyle, Choice, Format, Options};

/// An input is offered to each in turn. Delimited text takes any text, so it is last.
const DRIVERS: &[Driver] = &[
    #[cfg(feature = "workbook")]
    workbook::DRIVER,
    #[cfg(feature = "shapefile")]
    shapefile::DRIVER,
    #[cfg(feature = "kml")]
    kml::DRIVER,
    #[cfg(feature = "las")]
    las::DRIVER,
    #[cfg(feature = "geopackage")]
    geopackage::DRIVER,
    #[cfg(feature = "dxf")]
    dxf::DRIVER,
    geojson::DRIVER,
    html::DRIVER,
    delimited::DRIVER,
];

/// Extensions that promise some other format than delimited text. Those that no driver writes are refused.
const NOT_DELIMITED: &str = "shp zip xlsx kml dwg dxf dgn dwf gpkg gdb mdb accdb sqlite db fgb parquet arrow feather xls xlsm \
                             xlsb ods numbers kmz gpx gml xml landxml topojson pdf doc docx odt rtf las laz e57 tif tiff png \
                             jpg jpeg svg gz bz2 xz zst 7z tar rar dbf shx prj cpg mif nc h5 crd jxl toml yaml yml";

fn written() -> impl Iterator<Item = (Format, &'static str)> {
    DRIVERS.iter().flat_map(|driver| driver.writes).copied()
}

fn has_word(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

impl Format {
    /// The format that a file's name promises, if it promises one.
    ///
    /// # Errors
    ///
    /// When that is a format that is not written.
    pub fn of_name(name: &str) -> Result<Option<Self>, crate::Refusal> {
        let extension = extension(Some(name));
        let format =
            written().find(|(_, extensions)| has_word(extensions, &extension)).map(|(format, _)| format);
        if format.is_none() && has_word(NOT_DELIMITED, &extension) {
            let usual: Vec<String> = written().map(|(format, _)| format!(".{}", format.ending())).collect();
            return RefusalKind::Format.refuse(format!(
                "{} promises a .{extension} file, which is not written; end it in {} or .txt",
                quoted(name),
                usual.join(", ")
            ));
        }
        Ok(format)
    }

    /// The format that a file of this name is written in when nothing says, if its name is that of one that is read.
    pub fn usual_for(name: &str) -> Option<Self> {
        match extension(Some(name)).as_str() {
            "xls" | "ods" => Some(Self::Workbook),
            "txt" | "tsv" | "tab" | "dat" | "asc" | "xyz" | "pts" | "pnezd" | "penzd" => {
                Some(Self::Delimited)
            }
            _ => Self::of_name(name).ok()?.filter(|format| !matches!(format, Self::Html | Self::Dxf)),
        }
    }

    /// The usual extension of its files.
    pub fn ending(self) -> &'static str {
        let extensions = written().find(|(format, _)| *format == self).map(|(_, extensions)| extensions);
        extensions.and_then(|extensions| extensions.split(' ').next()).unwrap_or(self.name())
    }

    /// Whether it holds geometries in one system. Otherwise it is a table.
    pub(crate) fn has_shapes(self) -> bool {
        // The drivers are not asked, so that converting one point links none of them.
        !matches!(self, Self::Delimited | Self::Workbook | Self::Html)
    }

    /// What a new file of it has a place for.
    pub(crate) fn holds(self) -> &'static [Content] {
        self.driver().map_or(&[], |driver| driver.holds)
    }

    fn name(self) -> &'static str {
        Self::ALL.iter().find(|(format, ..)| *format == self).map_or("", |(_, names, _)| names[0])
    }

    fn driver(self) -> Outcome<&'static Driver> {
        let driver = DRIVERS.iter().find(|driver| driver.writes.iter().any(|(format, _)| *format == self));
        driver.ok_or_else(|| {
            RefusalKind::Format
                .because(format!("this build does not write {}; turn on that feature", self.name()))
        })
    }
}

/// The format that the user and the output's name ask for, if they do.
fn asked_format(
    name: Option<&str>,
    options: &Options,
    reporter: &mut Reporter<'_>,
) -> Outcome<Option<Format>> {
    let promised = name.map(Format::of_name).transpose()?.flatten();
    if let Some((given, promised)) =
        options.format.zip(promised).filter(|(given, promised)| given != promised)
    {
        let name = quoted(name.unwrap_or_default());
        let extension = given.ending();
        let text = wording![
            option_value("format", given.name()),
            format!(" is not what the name {name} promises; end it in .{extension}")
        ];
        match (given, promised) {
            (Format::Shapefile, Format::ZippedShapefile) => return Ok(Some(promised)),
            // Released programs write either kind of text under the other's name.
            (Format::Delimited | Format::GeoJson, Format::Delimited | Format::GeoJson) => {
                reporter.warn(text)?;
            }
            _ => return RefusalKind::Format.refuse(text),
        }
    }
    // A stream can hold the parts of a shapefile only as one archive.
    Ok(match options.format.or(promised) {
        Some(Format::Shapefile) if name.is_none() => Some(Format::ZippedShapefile),
        format => format,
    })
}

/// Opens an input in its own format, for an output of this name.
pub fn open<'a>(
    mut input: Input<'a>,
    output_name: Option<&str>,
    options: &Options,
    is_identifying: bool,
    reporter: &mut Reporter<'_>,
) -> Outcome<Source<'a>> {
    let asked = asked_format(output_name, options, reporter)?;
    let prj = input.short_part("prj")?;
    let (driver, open) = detect::detect(input, DRIVERS, options)?;
    let format = asked.unwrap_or_else(|| (driver.default_output)(&extension(output_name)));
    if options.to.is_auto() && format.has_shapes() {
        return RefusalKind::Format.refuse(format!(
            "a .{} file is in one system, and {} is many; write CSV or a workbook",
            format.ending(),
            options.to
        ));
    }
    let source = open(&Request { options, format, is_identifying, output_name, prj }, reporter)?;
    report_unused_options(&source.job, driver, reporter);
    Ok(source)
}

/// Names each option that was given and has no effect, since the user may be counting on it.
fn report_unused_options(job: &Job, input: &Driver, reporter: &mut Reporter<'_>) {
    let options = &job.options;
    let for_reading = [
        ("sheet", options.sheet.is_some()),
        ("layer", options.layer.is_some()),
        ("delimiter", options.delimiter.is_some()),
        ("decimal-mark", options.decimal_mark.is_some()),
        ("encoding", options.encoding.is_some()),
    ];
    let is_ngvd29 = |system: &System| {
        system.heights().is_some_and(|heights| heights.reference == HeightReference::Ngvd29)
    };
    let others = [
        (
            "convergence",
            options.convergence != AngleStyle::Decimal && !options.factors,
            "no factors are asked for",
        ),
        ("angles", options.angles.is_some() && !job.from_degrees, "the input is not in degrees"),
        ("longitudes", options.longitudes.is_some() && !job.from_degrees, "the input is not in degrees"),
        (
            "output-angles",
            options.output_angles != AngleStyle::Decimal && !job.to_degrees,
            "the output is not in degrees",
        ),
        (
            "allow-old-datum",
            options.allow_old_datum && job.format != Format::GeoJson,
            "the output is not GeoJSON",
        ),
        (
            "vertcon",
            options.transform.vertcon.is_some() && is_ngvd29(job.from()) == is_ngvd29(job.to()),
            "no height goes to or from NGVD29",
        ),
        (
            "reverse",
            options.transform.reverse != Reverse::Exact
                && job.transform.pipeline().plan().realisation().is_none(),
            "the route has no datum shift",
        ),
    ];
    let not_read = for_reading.map(|(name, is_given)| {
        (name, is_given && !input.reading_options.contains(&name), "the input's format has no use for it")
    });
    for (name, _, why) in not_read.into_iter().chain(others).filter(|(_, is_unused, _)| *is_unused) {
        reporter.notice(wording![option(name), format!(" has no effect, since {why}")]);
    }
}

/// The input's own writer if it has one, or else that of the format that was asked for.
pub fn target<'a>(
    source: &mut Source<'a>,
    name: Option<&str>,
    reporter: &mut Reporter<'_>,
) -> Outcome<Target<'a>> {
    if let Some(target) = source.same_format.take() {
        return Ok(target);
    }
    let job = &source.job;
    let driver = source.job.format.driver()?;
    if job.options.replace {
        return RefusalKind::Options
            .refuse(wording![option("replace"), " is for a table that keeps its format; leave it out"]);
    }
    if job.format.has_shapes() && !job.fields[0].is_number() {
        let rest = format!(" is for tables, not a .{} file; leave it out", job.format.ending());
        return RefusalKind::Options.refuse(wording![option("output-angles"), rest]);
    }
    (driver.create)(source, name, reporter)
}
