//! One conversion, from its first byte to its last message.

use std::io::Write;

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::diagnostics::observer::{Observer, Voice};
use crate::engine::batch::Batch;
use crate::engine::checks;
use crate::engine::heights::{self, Ground};
use crate::engine::job::Job;
use crate::engine::pipeline::{self, Ends};
use crate::engine::report::{Report, Tally};
use crate::engine::stages::{Nouns, Parser, Reader, Source, Target, Writer};
use crate::formats;
use crate::io::input::Input;
use crate::io::output::{Held, Output};
use crate::options::Options;

struct Flow<'a, 'v> {
    job: &'a Job,
    reader: &'a mut dyn Reader,
    parser: &'a dyn Parser,
    writer: &'a mut dyn Writer,
    output: &'a mut dyn Output,
    voice: &'a mut Voice<'v>,
    tally: &'a mut Tally,
}

impl Ends for Flow<'_, '_> {
    fn fill(&mut self, batch: &mut Batch) -> Outcome<bool> {
        batch.more_notes = self.job.options.preview - self.tally.report.preview.len();
        self.reader.read(batch, self.voice)
    }

    fn drain(&mut self, batch: &mut Batch) -> Outcome {
        self.tally.add(self.job, batch, self.parser, self.voice)?;
        self.writer.write(batch, self.output)?;
        let (done, total) = self.reader.progress();
        if self.voice.observer.progress(done, total).is_break() {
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
    order: Option<&str>,
) {
    let [a, b] = &batch.points;
    // The columns are of one length, so there is no error.
    let _ = job.transform.convert_columns([a, b], job.options.factors, &mut batch.results);
    checks::review(job, batch, order);
    ground.inspect(|ground| ground.apply(job, batch, parser));
    if job.options.convert_heights {
        heights::convert_heights(job, batch);
    }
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
    let voice = &mut Voice::new(observer, options.strict);
    let mut source = formats::open(input, output.name(), options, false, voice)?;
    let ground = Ground::new(&source.job, source.names.as_deref(), voice)?;
    let is_own = source.own.is_some();
    let Target { renderer, mut writer } = formats::target(&mut source, output.name(), voice)?;
    let Source { job, mut reader, parser, nouns, reading, is_whole, .. } = source;

    // A missing grid, or a warning under `strict`, must leave no output however late the point comes.
    let is_held = !output.is_provisional() && (job.transform.may_lack_grid() || options.strict);
    let mut held = is_held.then(Held::new).transpose()?;
    let mut tally = Tally::new(&job, nouns, reading.words);
    let order = (nouns == Nouns::Features).then_some("GeoJSON has longitude first");
    let work = |batch: &mut Batch| {
        parser.parse(batch);
        transform(&job, batch, ground.as_ref(), Some(&*parser), order);
        renderer.as_ref().filter(|_| batch.stop.is_none()).inspect(|render| render(batch));
    };
    let sink: &mut dyn Output = if let Some(held) = &mut held { held } else { output };
    let mut flow = Flow {
        job: &job,
        reader: &mut *reader,
        parser: &*parser,
        writer: &mut *writer,
        output: sink,
        voice,
        tally: &mut tally,
    };
    pipeline::run(options.threads, &mut flow, &work)?;

    if tally.has_heights {
        heights::tell_of_heights(&job, voice);
    }
    tally.finish(&job, is_own, voice)?;
    if let Some(held) = &mut held {
        held.flush()?;
        held.copy_to(output)?;
    }
    writer.finish(output, voice)?;
    output.flush()?;
    tally.report.is_whole = is_own && is_whole && (tally.report.failed == 0 || writer.keeps_failures());
    Ok(tally.report)
}
