//! GeoJSON: a collection, one feature or geometry, or a sequence of them.

mod crs;
mod parse;
mod split_features;
mod state;
mod syntax;
mod write;

use std::sync::Arc;

use stateplane::runtime::System;

use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::loss::Content;
use crate::engine::stages::{Driver, Reads, RecordNoun, Request, Source};
use crate::engine::statements::{Authority, Statement};
use crate::io::decode::DecodedText;
use crate::options::Format;

pub const DRIVER: Driver = Driver {
    writes: &[(Format::GeoJson, "geojson json geojsonl geojsons ndjson jsonl")],
    holds: &[Content::Heights, Content::Attributes],
    reads: Reads::Text { recognises: is_json, open },
    reading_options: &["encoding"],
    default_output: |_| Format::GeoJson,
    create: |source, _, reporter| {
        write::target(&source.job, &source.parser, source.names.as_deref(), reporter)
    },
};

/// Whether a text starts as a JSON object does, or as a record of a sequence of them.
pub fn is_json(text: &[u8]) -> bool {
    let start = text.strip_prefix(b"\x1e").unwrap_or(text).trim_ascii_start();
    matches!(start, [b'{', rest @ ..] if matches!(rest.trim_ascii_start(), [b'"' | b'}', ..] | []))
}

fn open<'a>(
    input: DecodedText<'a>,
    request: &Request<'_>,
    reporter: &mut Reporter<'_>,
) -> Outcome<Source<'a>> {
    request.refuse_table_options("GeoJSON")?;
    let mut reader = split_features::RecordReader::new(input);
    let member = if request.is_identifying { None } else { reader.find_crs()? };
    let default = || {
        Statement::of_system(
            "the rule for GeoJSON without a `crs`",
            System::from_name("wgs84"),
            Authority::Weak,
        )
    };
    let job = request
        .job(&[member.and_then(|member| crs::statement(&member)).unwrap_or_else(default)], reporter)?;
    let keeps_format = job.format == Format::GeoJson;
    if keeps_format && job.options.factors {
        return RefusalKind::Options.refuse(wording![
            option("factors"),
            " is for tables, and GeoJSON keeps its properties as they are; write CSV, or leave it out"
        ]);
    }
    if keeps_format && !job.fields[0].is_number() {
        return RefusalKind::Options
            .refuse(wording![option("output-angles"), " is for tables, not GeoJSON; leave it out"]);
    }
    let same_format = keeps_format.then(|| write::from_geojson(&job, reporter)).transpose()?;
    reader.start(&job);
    let parser = Arc::new(parse::Features { job: Arc::clone(&job), wants_shapes: !keeps_format });
    let reading = "GeoJSON, with x or the longitude first";
    // The standard has heights beside degrees in metres.
    let states_height_unit = job.from_degrees;
    Ok(Source {
        same_format,
        states_height_unit,
        ..Source::new(job, Box::new(reader), parser, RecordNoun::Features, reading)
    })
}
