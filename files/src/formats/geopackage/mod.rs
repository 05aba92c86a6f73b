//! GeoPackage, by OGC's standard 1.3.
//!
//! SQLite works on a temporary copy. From a GeoPackage to a GeoPackage, each layer of that copy is converted where it
//! lies, so that all else stays as it was.

mod arcs;
mod create;
mod database;
mod geometry;
mod layers;
mod read;
mod update;

use std::rc::Rc;
use std::sync::Arc;

use self::database::Database;
use self::layers::{Contents, Layer};
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, option_value, wording};
use crate::engine::features::AlreadyParsed;
use crate::engine::job::Job;
use crate::engine::loss::{Content, Found};
use crate::engine::spool;
use crate::engine::stages::{Driver, OpenLayer, Reads, RecordNoun, Request, Source};
use crate::io::input::{Input, has_pending_edits};
use crate::options::{Format, Options};

pub const DRIVER: Driver = Driver {
    writes: &[(Format::GeoPackage, "gpkg")],
    holds: Content::OF_TABLES,
    reads: Reads::Binary { recognises: |start, _| start.starts_with(b"SQLite format 3\0"), open },
    reading_options: &["layer"],
    default_output: |extension| if extension.is_empty() { Format::GeoJson } else { Format::Delimited },
    create: |source, name, _| spool::target(source, Box::new(create::NewLayer::new(&source.job, name))),
};

fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    names.into_iter().take(20).map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
}

/// The layers to convert: the one that the user names, or else all if the output can hold several.
fn choose(layers: &[Layer], request: &Request<'_>) -> Outcome<Vec<Layer>> {
    let names = listed(layers.iter().map(|layer| &layer.table));
    let Some(first) = layers.first() else {
        return RefusalKind::NoFit
            .refuse("the GeoPackage has no table of features; for raster tiles use `gdalwarp`");
    };
    match &request.options.layer {
        Some(wanted) => layers
            .iter()
            .find(|layer| layer.table.eq_ignore_ascii_case(wanted))
            .map(|layer| vec![layer.clone()])
            .ok_or_else(|| {
                RefusalKind::Options.because(wording![
                    option("layer"),
                    format!(" cannot be {}; the layers are {names}", quoted(wanted))
                ])
            }),
        None if layers.len() == 1 || request.format == Format::GeoPackage => Ok(layers.to_vec()),
        None => RefusalKind::Ambiguous.refuse(wording![
            format!("the GeoPackage has the layers {names}, and the output holds one; choose it, as in "),
            option_value("layer", &first.table)
        ]),
    }
}

/// What is needed to open each layer in turn.
struct Queue {
    database: Rc<Database>,
    options: Options,
    format: Format,
    is_identifying: bool,
    /// The layers that are left, the next one last.
    layers: Vec<Layer>,
    has_several: bool,
    /// Whether the user's system is only for the layers that have none.
    fills_gaps: bool,
    /// The views of features, which follow the tables to the new system.
    views: Vec<String>,
    /// The jobs so far. Layers in one system share one.
    jobs: Vec<Arc<Job>>,
}

impl Queue {
    fn open<'a>(mut self, layer: &Layer, reporter: &mut Reporter<'_>) -> Outcome<Source<'a>> {
        let statement = layer.statement(&self.database)?;
        let mut options = self.options.clone();
        if self.fills_gaps && statement.as_ref().is_some_and(|statement| statement.claim.is_ok()) {
            options.from = None;
        }
        let request = Request {
            options: &options,
            format: self.format,
            is_identifying: self.is_identifying,
            output_name: None,
            prj: None,
        };
        let about_layer = |refusal: Refusal| refusal.about(&format!("layer {}", quoted(&layer.table)));
        let from = request.source_system(statement.as_slice(), reporter).map_err(about_layer)?;
        let is_same =
            |job: &&Arc<Job>| *job.from() == from && job.from().unknown_heights() == from.unknown_heights();
        let job = if let Some(earlier) = self.jobs.iter().find(is_same) {
            Arc::clone(earlier)
        } else {
            let job = request.job_from(&from).map_err(about_layer)?;
            self.jobs.push(Arc::clone(&job));
            job
        };
        if self.has_several {
            reporter.notice(format!("layer {} is read as {}", quoted(&layer.table), job.from()));
        }
        let keeps_format = self.format == Format::GeoPackage;
        let reader = read::Rows::new(Rc::clone(&self.database), layer, Arc::clone(&job), keeps_format)?;
        let names = Some(reader.names());
        let next = self.layers.pop();
        let last = next.is_none().then(|| std::mem::take(&mut self.views));
        let same_format =
            keeps_format.then(|| update::target(Rc::clone(&self.database), layer, &job, last)).transpose()?;
        let next_layer = next.map(|layer| {
            Box::new(move |reporter: &mut Reporter<'_>| self.open(&layer, reporter)) as OpenLayer<'_>
        });
        let reading = format!("the layer {}, with x or the longitude first", quoted(&layer.table));
        let source = Source::new(
            job,
            Box::new(reader),
            Arc::new(AlreadyParsed),
            RecordNoun::NumberedFeatures,
            &reading,
        );
        Ok(Source { same_format, names, next_layer, ..source })
    }
}

fn open<'a>(mut input: Input<'a>, request: &Request<'_>, reporter: &mut Reporter<'_>) -> Outcome<Source<'a>> {
    request.refuse_table_options("a GeoPackage")?;
    for log in ["wal", "journal"] {
        if input.part(log).is_some_and(has_pending_edits) {
            return RefusalKind::Damaged.refuse(format!(
                "the GeoPackage has edits that are still in its -{log} file; open and close it in the program that made them"
            ));
        }
    }
    let database = Rc::new(Database::copy_of(&mut input.bytes.into_file(&[])?)?);
    let Contents { layers, mut views, rasters, tables } = Contents::read(&database)?;
    let mut chosen = choose(&layers, request)?;
    let others: Vec<&String> = layers
        .iter()
        .filter(|layer| chosen.iter().all(|one| one.table != layer.table))
        .map(|layer| &layer.table)
        .collect();
    let mut found = Vec::new();
    if request.format == Format::GeoPackage {
        request.refuse_new_columns("a GeoPackage")?;
        if !rasters.is_empty() {
            reporter.warn(format!(
                "raster tiles are not converted, so {} stay in their own system",
                listed(&rasters)
            ))?;
        }
        if !others.is_empty() {
            reporter.notice(format!("the other layers stay in their own systems: {}", listed(others)));
            if !views.is_empty() {
                reporter.warn(format!(
                    "the views {} keep their old system, which is false if they show this layer",
                    listed(&views)
                ))?;
            }
            views.clear();
        }
    } else {
        let left: Vec<&String> = others.into_iter().chain(&views).chain(&rasters).chain(&tables).collect();
        found.extend(
            (!left.is_empty())
                .then(|| Found::new(Content::OtherLayers, format!("the other tables: {}", listed(left)))),
        );
    }
    let lacks_system = |layer: &Layer| {
        !layer
            .statement(&database)
            .is_ok_and(|statement| statement.is_some_and(|statement| statement.claim.is_ok()))
    };
    let has_several = chosen.len() > 1;
    let fills_gaps = chosen.iter().any(lacks_system);
    let first = chosen.remove(0);
    chosen.reverse();
    let options = request.options.clone();
    let format = request.format;
    let is_identifying = request.is_identifying;
    let queue = Queue {
        database,
        options,
        format,
        is_identifying,
        layers: chosen,
        has_several,
        fills_gaps,
        views,
        jobs: Vec::new(),
    };
    queue.open(&first, reporter).map(|source| Source { found, ..source })
}
