//! GeoJSON: a collection, one feature or geometry, or a sequence of them.

mod crs;
mod parse;
mod split_features;
mod syntax;
mod write;

use std::sync::Arc;

use stateplane::runtime::System;

pub use self::write::target;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::engine::stages::{ReadingSummary, RecordNoun, Request, Source};
use crate::io::decode::Text;
use crate::options::Format;

pub fn open<'a>(input: Text<'a>, request: &Request<'_>, reporter: &mut Reporter<'_>) -> Outcome<Source<'a>> {
    request.refuse_table_options("GeoJSON")?;
    let mut reader = split_features::RecordReader::new(input);
    let stated = if request.is_identifying {
        None
    } else {
        reader.first_crs()?.map(|crs| crs::system(&crs)).transpose()?.flatten()
    };
    let stated = match stated {
        Some((system, name)) => Some((system, format!("the file's `crs`, {name},"))),
        None if request.options.from.is_none() => {
            Some((System::from_name("wgs84")?, "the rule for GeoJSON without a `crs`".to_owned()))
        }
        None => None,
    };
    let job =
        request.job(stated.as_ref().map(|(system, place)| (system.clone(), place.as_str())), reporter)?;
    let keeps_format = job.format == Format::GeoJson;
    if keeps_format && job.options.factors {
        return RefusalKind::Options.refuse("⟦factors⟧ is for tables, and GeoJSON keeps its properties as they are; write CSV, or leave it out");
    }
    if keeps_format && !job.fields[0].is_number() {
        return RefusalKind::Options.refuse("⟦output-angles⟧ is for tables, not GeoJSON; leave it out");
    }
    let own = keeps_format.then(|| write::own(&job, reporter)).transpose()?;
    reader.start(&job);
    let parser = Arc::new(parse::Features { job: Arc::clone(&job), wants_shapes: !keeps_format });
    let reading = ReadingSummary {
        words: "GeoJSON, with x or the longitude first".to_owned(),
        ..ReadingSummary::default()
    };
    Ok(Source {
        job,
        reader: Box::new(reader),
        parser,
        own,
        names: None,
        record_noun: RecordNoun::Features,
        reading,
        is_whole: true,
    })
}
