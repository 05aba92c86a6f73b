//! LAS and LAZ point clouds, by the ASPRS specification 1.4 R15.
//!
//! From a point cloud, each point is copied and only its coordinates are changed. The `las` crate would rebuild the
//! points and the header, so only the compression is a crate's. A batch is one compressed chunk, which lets every
//! core share that work.

mod bytes;
mod compression;
mod create;
mod fields;
mod geotiff_keys;
mod header;
mod read;
mod scaling;
mod system;
mod write;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use self::header::Header;
use crate::diagnostics::message::{Outcome, counted};
use crate::diagnostics::observer::Reporter;
use crate::engine::loss::{Content, Found};
use crate::engine::stages::{Driver, Reads, RecordNoun, Request, Source};
use crate::engine::statements::{Authority, Statement};
use crate::io::input::Input;
use crate::options::Format;

pub const DRIVER: Driver = Driver {
    writes: &[(Format::Las, "las"), (Format::Laz, "laz")],
    holds: &[Content::Heights],
    reads: Reads::Binary { recognises: |start, _| start.starts_with(b"LASF") && start.contains(&0), open },
    reading_options: &[],
    default_output: |_| Format::Delimited,
    create: |source, _, _| create::target(source),
};

fn open<'a>(input: Input<'a>, request: &Request<'_>, reporter: &mut Reporter<'_>) -> Outcome<Source<'a>> {
    request.refuse_table_options("a point cloud")?;
    let mut file = input.bytes.into_file(&[])?;
    let header = Header::read(&mut *file)?;
    let mut statements = system::statements(&header);
    statements.extend(
        request.prj.as_ref().map(|prj| Statement::of_wkt("the .prj beside it", prj, Authority::Advisory)),
    );
    let job = request.job(&statements, reporter)?;
    let keeps_format = matches!(job.format, Format::Las | Format::Laz);
    if keeps_format {
        request.refuse_new_columns("a point cloud")?;
    }

    let file = Rc::new(RefCell::new(file));
    let reader = read::Chunks::new(Rc::clone(&file), &header, job.format)?;
    let fields = fields::Fields::new(&header);
    let names = Some(fields.names());
    let others = header
        .records
        .iter()
        .filter(|record| !system::is_of_system(record) && !record.is_of_layout())
        .count();
    let found = (others > 0).then(|| {
        Found::new(Content::Metadata, format!("{} of the header", counted(others as u64, "record")))
    });
    let parser = Arc::new(read::Points::new(Arc::clone(&job), &header, &reader, fields));
    let same_format =
        keeps_format.then(|| write::target(&job, header, &reader, file, reporter)).transpose()?;
    let reading = "a point cloud, with x or the longitude first";
    let source = Source::new(job, Box::new(reader), parser, RecordNoun::Points, reading);
    Ok(Source { same_format, names, found: found.into_iter().collect(), ..source })
}
