//! Delimited text: the layout is found from the file's start, and then every row is read that one way.

mod advice;
mod choice;
mod columns;
mod header;
mod headerless;
mod layout;
mod pipeline;
mod reading;
mod record;
mod rows;
mod sample;
mod trial;
mod writer;

pub use record::{Delimiter, count_lines};

use self::columns::Columns;
use self::reading::Reading;
use self::record::MAX_RECORD;
use self::rows::{Plan, TOO_LONG};
use self::sample::Sample;
use self::trial::Judge;
use self::writer::{FeatureWriter, TextWriter, Writer};
use super::{Job, geojson};
use crate::number::DecimalMark;
use crate::status::{Outcome, notice};

/// The most rows that a reading is tried on.
const SAMPLE_ROWS: usize = 20_000;

pub(super) fn convert(job: &mut Job<'_>, writes_geojson: bool) -> Outcome {
    let (arguments, route) = (job.arguments, job.route);
    let (transform, is_geographic) = (&route.transform, route.from.zone().is_none());
    let columns = arguments.columns.as_deref().map(|text| Columns::parse(text, is_geographic)).transpose()?;
    let length = read_sample(job)?;
    let text = &job.input.text[..length];
    let (delimiter, placements) = layout::find(text, arguments.delimiter, columns.as_ref(), is_geographic)?;
    let sample = Sample::new(text, delimiter, SAMPLE_ROWS, is_geographic);
    let reading = Judge { sample: &sample, arguments, transform }.choose(&placements)?;
    let writer = writer(job, &sample, &reading, columns.as_ref(), writes_geojson)?;
    route.announce();

    let mut opening = Vec::new();
    if writes_geojson {
        geojson::open_collection(&mut opening, route);
    } else if job.input.had_byte_order_mark && super::named(arguments.output.as_ref()).is_some() {
        // Excel needs the mark to read UTF-8, and the programs that a pipe leads to trip on it.
        opening.extend_from_slice("\u{feff}".as_bytes());
    }
    let (header, preamble) = (reading.placement.header, &sample.rows[..reading.placement.body]);
    for (index, record) in preamble.iter().enumerate() {
        if header == Some(index) {
            writer.header(&mut opening, text, record);
        } else {
            job.tally.left_out += writer.comment(&mut opening, text, record);
        }
    }
    let body_start = preamble.last().map_or(0, |record| record.next);
    job.tally.lines = count_lines(&text[..body_start]);
    let header = header.map(|header| text[sample.rows[header].span.clone()].to_vec());
    let growth = header.as_ref().map_or(0, Vec::len)
        + 20 * sample.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let plan = Plan { transform, delimiter, reading, factors: arguments.systems.factors, header, writer };

    job.input.text.drain(..body_start);
    job.sink.write(&opening)?;
    pipeline::run(job, &plan, growth, writes_geojson)?;
    if writes_geojson { job.sink.write(b"\n]}\n") } else { Ok(()) }
}

/// Reads until there are whole lines to find the layout from, and gives their length.
fn read_sample(job: &mut Job<'_>) -> Outcome<usize> {
    let input = &mut job.input;
    while !input.is_finished {
        let whole = memchr::memrchr2(b'\n', b'\r', &input.text[..input.text.len().saturating_sub(1)])
            .map_or(0, |at| at + 1);
        let lines = count_lines(&input.text[..whole]);
        if lines >= 20 || input.text.len() > 4 * MAX_RECORD {
            return Ok(whole + usize::from(input.text[whole] == b'\n'));
        }
        if input.text.len() - whole > MAX_RECORD + 2 {
            return Err(format!("line {}: {TOO_LONG}", lines + 1).into());
        }
        input.read_more()?;
    }
    if input.text.trim_ascii().is_empty() {
        return Err("the input is empty; name a file of points, or pipe one in".into());
    }
    Ok(input.text.len())
}

fn writer(
    job: &Job<'_>,
    sample: &Sample<'_>,
    reading: &Reading,
    columns: Option<&Columns>,
    writes_geojson: bool,
) -> Outcome<Writer> {
    let (arguments, placement) = (job.arguments, &reading.placement);
    let results = arguments.spelling.results(&job.route.transform);
    let results = &results[..if arguments.systems.factors { 4 } else { 2 }];
    let header = placement.header.map(|header| sample.names(&sample.rows[header]));
    let data = sample.rows[placement.body..]
        .iter()
        .filter(|row| !row.has_comment_mark(sample.text) || sample.has_pair(row, &placement.columns));
    let widest = data.map(|row| row.cells.len()).max().unwrap_or(0).max(placement.reach());
    let mut names = header.clone().or(columns.map(|columns| columns.names.clone())).unwrap_or_default();
    if writes_geojson {
        names.resize(names.len().max(widest), String::new());
        return Ok(Writer::Features(FeatureWriter::new(&names, results)));
    }

    if arguments.replace {
        if placement.columns.iter().any(|span| span.len() > 1) {
            return Err(
                "--replace needs each coordinate in one column; leave it out, and the results are appended"
                    .into(),
            );
        }
        let is_kept = |column: &usize| placement.columns.iter().all(|span| span.start != *column);
        names = (0..names.len()).filter(is_kept).map(|column| names[column].clone()).collect();
    }
    let order = (header.is_none() || arguments.replace).then(|| placement.is_north_first());
    let named_width = header.as_ref().map_or(0, Vec::len);
    let mut writer = TextWriter {
        delimiter: sample.delimiter,
        width: if sample.delimiter == Delimiter::SPACES { named_width } else { named_width.max(widest) },
        point: if reading.mark == DecimalMark::Comma && sample.delimiter != Delimiter(b',') {
            b','
        } else {
            b'.'
        },
        line_end: if sample.rows.first().is_some_and(|row| row.next - row.span.end == 2) {
            b"\r\n"
        } else {
            b"\n"
        },
        replaced: Vec::new(),
        appended: writer::fields(results, if header.is_some() { &names } else { &[] }, order),
    };
    if arguments.replace {
        writer.replace(placement);
    }
    if header.is_none() && !writer.appended.is_empty() {
        let names: Vec<&str> = writer.appended.iter().map(|(_, name, _)| name.as_str()).collect();
        notice(format_args!("the file has no header; the appended columns are {}", names.join(", ")));
    }
    Ok(Writer::Text(writer))
}
