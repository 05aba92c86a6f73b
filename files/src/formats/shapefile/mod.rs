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

pub use self::create::Fresh;
pub use self::parts::unzip;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Voice;
use crate::engine::stages::{Nouns, Request, Said, Source};
use crate::io::input::Input;
use crate::options::Format;

/// `beside` is the system of the `.prj`, if that has been read already. `name` is the output's.
pub fn open<'a>(
    mut input: Input<'a>,
    beside: Option<System>,
    name: Option<&str>,
    request: &Request<'_>,
    voice: &mut Voice<'_>,
) -> Outcome<Source<'a>> {
    request.refuse_table_options("a shapefile")?;
    let prj = input.short_part("prj")?.filter(|_| !request.is_probe);
    let stated = match (prj.map(|prj| System::from_definition(&prj, "the .prj", None)), &request.options.from)
    {
        (Some(Err(why)), Some(_)) => {
            return RefusalKind::Contradiction.refuse(format!("the .prj is not understood, so ⟦from⟧ cannot be checked against it; correct or remove it\n{why}"));
        }
        (stated, _) => stated.transpose()?.or(beside),
    };
    let job = request.job(stated.map(|system| (system, "the .prj")), voice)?;
    let is_own = matches!(job.format, Format::Shapefile | Format::ZippedShapefile);
    if is_own && (job.options.factors || !job.fields[0].is_number()) {
        return RefusalKind::Options.refuse("⟦factors⟧ and ⟦output-angles⟧ are for tables, and a shapefile's is kept as it is; write CSV, or leave them out");
    }
    let (code_page, index) = (input.short_part("cpg")?, input.part("shx"));
    let Some(table) = input.part("dbf") else {
        return RefusalKind::Damaged
            .refuse("the shapefile has no .dbf; put its parts side by side, or in one zip archive");
    };
    let mut table = BufReader::with_capacity(1 << 16, table);
    let fields = dbf::Fields::read(&mut table, code_page.as_deref(), &job.options, voice)?;
    let table = Rc::new(RefCell::new(read::Table { file: table, is_utf8: true }));
    let reader = read::Records::new(input.bytes.into_file(&[])?, index, Rc::clone(&table), &fields)?;
    let code_page = code_page.or_else(|| fields.code_page());
    let own = is_own.then(|| write::target(&job, reader.header, table, code_page, name)).transpose()?;
    let names = Some(fields.names());
    let parser = Arc::new(read::Shapes {
        job: Arc::clone(&job),
        fields,
        wants_geometry: !is_own || job.options.preview > 0,
    });
    let reading = Said { words: "a shapefile, with x or the longitude first".to_owned(), ..Said::default() };
    Ok(Source {
        job,
        reader: Box::new(reader),
        parser,
        own,
        names,
        nouns: Nouns::Records,
        reading,
        is_whole: true,
    })
}
