//! Shapefiles, by Esri's technical description of 1998.
//!
//! From a shapefile, each record is copied and only its numbers are changed, and the table is not decoded. The
//! `shapefile` crate would rebuild both, and trusts the counts in a damaged file with its memory.

mod create;
mod dbf;
mod parts;
mod read;
mod shape;
mod write;

use std::cell::RefCell;
use std::io::BufReader;
use std::rc::Rc;
use std::sync::Arc;

use stateplane::runtime::System;

pub use self::create::NewShapefile;
pub use self::parts::unzip;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::engine::stages::{ReadingSummary, RecordNoun, Request, Source};
use crate::io::input::Input;
use crate::options::Format;

/// `beside` is the system of the `.prj`, if that has been read already. `name` is the output's.
pub fn open<'a>(
    mut input: Input<'a>,
    beside: Option<System>,
    name: Option<&str>,
    request: &Request<'_>,
    reporter: &mut Reporter<'_>,
) -> Outcome<Source<'a>> {
    request.refuse_table_options("a shapefile")?;
    let prj = input.short_part("prj")?.filter(|_| !request.is_identifying);
    let stated = match (prj.map(|prj| System::from_definition(&prj, "the .prj", None)), &request.options.from)
    {
        (Some(Err(why)), Some(_)) => {
            return RefusalKind::Contradiction.refuse(format!("the .prj is not understood, so ⟦from⟧ cannot be checked against it; correct or remove it\n{why}"));
        }
        (stated, _) => stated.transpose()?.or(beside),
    };
    let job = request.job(stated.map(|system| (system, "the .prj")), reporter)?;
    let keeps_format = matches!(job.format, Format::Shapefile | Format::ZippedShapefile);
    if keeps_format && (job.options.factors || !job.fields[0].is_number()) {
        return RefusalKind::Options.refuse("⟦factors⟧ and ⟦output-angles⟧ are for tables, and a shapefile's is kept as it is; write CSV, or leave them out");
    }
    let (code_page, index) = (input.short_part("cpg")?, input.part("shx"));
    let Some(table) = input.part("dbf") else {
        return RefusalKind::Damaged
            .refuse("the shapefile has no .dbf; put its parts side by side, or in one zip archive");
    };
    let mut table = BufReader::with_capacity(1 << 16, table);
    let fields = dbf::Fields::read(&mut table, code_page.as_deref(), &job.options, reporter)?;
    let table = Rc::new(RefCell::new(read::Table { file: table, is_utf8: true }));
    let reader = read::Records::new(input.bytes.into_file(&[])?, index, Rc::clone(&table), &fields)?;
    let code_page = code_page.or_else(|| fields.code_page());
    let own = keeps_format.then(|| write::target(&job, reader.header, table, code_page, name)).transpose()?;
    let names = Some(fields.names());
    let parser = Arc::new(read::Shapes {
        job: Arc::clone(&job),
        fields,
        wants_geometry: !keeps_format || job.options.preview > 0,
    });
    let reading = ReadingSummary {
        words: "a shapefile, with x or the longitude first".to_owned(),
        ..ReadingSummary::default()
    };
    Ok(Source {
        job,
        reader: Box::new(reader),
        parser,
        own,
        names,
        record_noun: RecordNoun::Records,
        reading,
        is_whole: true,
    })
}
