//! One conversion, from its first byte to its last message.

use std::io::Write;

use stateplane::runtime::{Points, System};

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::diagnostics::observer::{Observer, Reporter};
use crate::engine::batch::Batch;
use crate::engine::checks;
use crate::engine::ground::Ground;
use crate::engine::heights;
use crate::engine::job::Job;
use crate::engine::loss;
use crate::engine::pipeline::{self, ReadAndWrite};
use crate::engine::report::{Report, RowCounts};
use crate::engine::stages::{Parser, Reader, RecordNoun, Source, Target, Writer};
use crate::formats;
use crate::io::input::Input;
use crate::io::output::{Buffered, Output};
use crate::options::Options;

struct Pipeline<'a, 'v> {
    job: &'a Job,
    reader: &'a mut dyn Reader,
    parser: &'a dyn Parser,
    writer: &'a mut dyn Writer,
    output: &'a mut dyn Output,
    reporter: &'a mut Reporter<'v>,
    counts: &'a mut RowCounts,
    states_height_unit: bool,
}

impl ReadAndWrite for Pipeline<'_, '_> {
    fn fill(&mut self, batch: &mut Batch) -> Outcome<bool> {
        let options = &self.job.options;
        let report = &self.counts.report;
        batch.more_notes = (options.preview - report.preview.len())
            .max(options.row_messages.saturating_sub(report.row_messages.len()));
        self.reader.read(batch, self.reporter)
    }

    fn drain(&mut self, batch: &mut Batch) -> Outcome {
        if !self.counts.has_heights && batch.has_heights() {
            if let Some(error) = &self.job.heights_error {
                return Err(error.clone().into());
            }
            if !self.states_height_unit {
                heights::check_unit_is_known(self.job)?;
            }
        }
        self.counts.add(self.job, batch, self.parser, self.reporter)?;
        self.writer.write(batch, self.output)?;
        let (done, total) = self.reader.progress();
        if self.reporter.observer.progress(done, total).is_break() {
            RefusalKind::Cancelled.refuse("the work was cancelled")
        } else {
            Ok(())
        }
    }
}

/// Converts a batch's points, and decides which can be believed.
pub fn transform(
    job: &Job,
    batch: &mut Batch,
    ground: Option<&Ground>,
    parser: Option<&dyn Parser>,
    x_first_format: Option<&str>,
) {
    if !batch.heights.is_empty() {
        batch.heights.resize(batch.len(), f64::NAN);
    }
    let mut points = Points::new(batch.points.each_ref().map(Vec::as_slice));
    points.heights = &batch.heights;
    (points.with_factors, points.with_checks) = (job.options.factors, true);
    // The columns are of one length, so there is no error.
    let _ = job.transform.convert_points(points, &mut batch.results);
    checks::review(job, batch, x_first_format);
    ground.inspect(|ground| ground.apply(job, batch, parser));
    heights::convert_heights(job, batch);
}

/// How a file would be read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// The system that the options or the file give.
    pub system: System,
    /// Whether it is a table with no header, as a surveyor's point file is.
    pub is_point_file: bool,
}

/// Finds how a file would be read, from its start alone.
///
/// # Errors
///
/// As [`convert`] would give before its first row.
pub fn layout(input: Input<'_>, options: &Options) -> Result<Layout, Refusal> {
    let source = formats::open(input, None, options, false, &mut Reporter::new(&mut Vec::new(), false))?;
    let is_point_file = source.record_noun == RecordNoun::Lines && !source.reading.has_header;
    Ok(Layout { system: source.job.from().clone(), is_point_file })
}

/// Converts a file. Every row comes out, in order: converted, or failed and counted in the [`Report`].
///
/// # Errors
///
/// When nothing can be done, or the work must stop. What has been written is then of no use.
pub fn convert(
    input: Input<'_>,
    output: &mut dyn Output,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Report, Refusal> {
    let reporter = &mut Reporter::new(observer, options.strict);
    let mut source = formats::open(input, output.name(), options, false, reporter)?;
    let mut next_layer = source.next_layer.take();
    let mut report = convert_layer(source, output, reporter)?;
    while let Some(open) = next_layer {
        let mut source = open(reporter)?;
        next_layer = source.next_layer.take();
        report.include(convert_layer(source, output, reporter)?);
    }
    Ok(report)
}

fn convert_layer(
    mut source: Source<'_>,
    output: &mut dyn Output,
    reporter: &mut Reporter<'_>,
) -> Outcome<Report> {
    let ground = Ground::new(&source.job, source.names.as_deref(), reporter)?;
    let keeps_format = source.same_format.is_some();
    let Target { renderer, mut writer } = formats::target(&mut source, output.name(), reporter)?;
    let Source {
        job,
        mut reader,
        parser,
        record_noun,
        reading,
        mut found,
        states_height_unit,
        coordinate_names,
        ..
    } = source;
    loss::report_site(&job, reporter)?;
    let options = &job.options;
    let held_contents = if keeps_format { writer.holds() } else { job.format.holds() };

    // A missing grid, a refused height, or a warning under `strict`, must leave no output however late the point comes.
    let may_lack_grid =
        job.transform.pipeline().may_lack_grid() || job.transform.pipeline().may_lack_height_grid();
    let may_refuse_heights = job.heights_error.is_some() || heights::check_unit_is_known(&job).is_err();
    let is_held = !output.is_provisional() && (may_lack_grid || may_refuse_heights || options.strict);
    let mut held = is_held.then(Buffered::new).transpose()?;
    let mut counts = RowCounts::new(&job, record_noun, reading.words);
    counts.report.coordinate_columns = coordinate_names;
    let x_first_format = (record_noun == RecordNoun::Features).then_some("GeoJSON");
    let work = |batch: &mut Batch| {
        parser.parse(batch);
        transform(&job, batch, ground.as_ref(), Some(&*parser), x_first_format);
        renderer.as_ref().filter(|_| batch.stop.is_none()).inspect(|render| render(batch));
    };
    let sink: &mut dyn Output = if let Some(held) = &mut held { held } else { output };
    let mut flow = Pipeline {
        job: &job,
        reader: &mut *reader,
        parser: &*parser,
        writer: &mut *writer,
        output: sink,
        reporter,
        counts: &mut counts,
        states_height_unit,
    };
    pipeline::run(options.threads, &mut flow, &work)?;

    if counts.has_heights {
        heights::report_heights(&job, reporter);
    }
    found.extend(reader.found().into_iter().chain(counts.found()).chain(writer.left_out()));
    let is_whole = loss::report(&found, held_contents, job.format.ending(), reporter)?;
    counts.finish(&job, reporter)?;
    if let Some(held) = &mut held {
        held.flush()?;
        held.copy_to(output)?;
    }
    writer.finish(output, reporter)?;
    output.flush()?;
    counts.report.is_whole =
        keeps_format && is_whole && (counts.report.failed == 0 || writer.keeps_failures());
    Ok(counts.report)
}
