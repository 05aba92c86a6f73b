//! Shapefiles, by Esri's technical description of 1998.
//!
//! From a shapefile, each record is copied and only its numbers are changed, and the table is not decoded. The
//! `shapefile` crate would rebuild both, and trusts the counts in a damaged file with its memory.

mod create;
mod dbf;
mod parts;
mod read;
mod rings;
mod shape;
mod write;

use std::cell::RefCell;
use std::io::BufReader;
use std::rc::Rc;
use std::sync::Arc;

use self::create::NewShapefile;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;

use crate::engine::loss::Content;
use crate::engine::spool;
use crate::engine::stages::{Driver, Reads, RecordNoun, Request, Source};
use crate::engine::statements::{Authority, Statement};
use crate::io::archive;
use crate::io::input::Input;
use crate::options::Format;

pub const DRIVER: Driver = Driver {
    writes: &[(Format::Shapefile, "shp"), (Format::ZippedShapefile, "zip")],
    holds: Content::OF_TABLES,
    reads: Reads::Binary { recognises, open },
    reading_options: &["encoding"],
    default_output: |extension| if extension.is_empty() { Format::GeoJson } else { Format::Delimited },
    create: |source, name, _| spool::target(source, Box::new(NewShapefile::new(&source.job, name))),
};

/// How a `.shp` file starts.
const FILE_CODE: [u8; 4] = 9994_i32.to_be_bytes();

fn recognises(start: &[u8], entries: &[String]) -> bool {
    start.starts_with(&FILE_CODE) || entries.iter().any(|name| parts::shapefile_stem(name).is_some())
}

fn open<'a>(mut input: Input<'a>, request: &Request<'_>, reporter: &mut Reporter<'_>) -> Outcome<Source<'a>> {
    request.refuse_table_options("a shapefile")?;
    let name = request.output_name;
    let mut start = Vec::new();
    input.bytes.append(FILE_CODE.len(), &mut start)?;
    let mut found = Vec::new();
    if start != FILE_CODE {
        (input, found) = parts::unzip(archive::open(input.bytes.into_file(&start)?)?)?;
    }
    let prj = input.short_part("prj")?.or(request.prj.clone());
    let statement = prj.map(|prj| Statement::of_wkt("the .prj", &prj, Authority::Binding));
    let job = request.job(statement.as_slice(), reporter)?;
    let keeps_format = matches!(job.format, Format::Shapefile | Format::ZippedShapefile);
    if keeps_format {
        request.refuse_new_columns("a shapefile")?;
    }
    let code_page = input.short_part("cpg")?;
    let index = input.part("shx");
    let Some(table) = input.part("dbf") else {
        return RefusalKind::Damaged
            .refuse("the shapefile has no .dbf; put its parts side by side, or in one zip archive");
    };
    let mut table = BufReader::with_capacity(1 << 16, table);
    let fields = dbf::Fields::read(&mut table, code_page.as_deref(), &job.options, reporter)?;
    let table = Rc::new(RefCell::new(read::Table { file: table }));
    let mut reader = read::Records::new(input.bytes.into_file(&[])?, index, Rc::clone(&table), &fields)?;
    reader.decoded = (!keeps_format).then(|| fields.clone());
    let code_page = if job.options.encoding.is_some() {
        fields.code_page()
    } else {
        code_page.or_else(|| fields.code_page())
    };
    let same_format =
        keeps_format.then(|| write::target(&job, reader.header, table, code_page, name)).transpose()?;
    let names = Some(fields.names());
    let parser = Arc::new(read::Shapes {
        job: Arc::clone(&job),
        fields,
        wants_geometry: !keeps_format || job.options.preview > 0,
    });
    let reading = "a shapefile, with x or the longitude first";
    Ok(Source {
        same_format,
        names,
        found,
        ..Source::new(job, Box::new(reader), parser, RecordNoun::Records, reading)
    })
}
