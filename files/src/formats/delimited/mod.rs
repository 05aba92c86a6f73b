//! Delimited text. Its layout is found from its start, and then every row is read that one way.

mod read;
mod split;
mod write;

use std::borrow::Cow;
use std::sync::Arc;

use self::read::{RecordReader, Rows};
use self::write::NewTable;
use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::batch::{Record, Span};
use crate::engine::loss::Content;
use crate::engine::spool;
use crate::engine::stages::{Driver, Reads, RecordNoun, Request, Source, extension};
use crate::engine::statements::{Authority, Statement};
use crate::io::decode::{DecodedText, count_lines};
use crate::options::Format;
use crate::table::{self, Columns, Located, Sample, Table};

pub const DRIVER: Driver = Driver {
    writes: &[(Format::Delimited, "csv tsv")],
    holds: Content::OF_TABLES,
    reads: Reads::Text { recognises: |_| true, open },
    reading_options: &["delimiter", "decimal-mark", "encoding"],
    default_output: |_| Format::Delimited,
    create: |source, name, _| {
        let delimiter = if extension(name) == "tsv" { b'\t' } else { b',' };
        spool::target(source, Box::new(NewTable { delimiter, is_for_excel: extension(name) == "csv" }))
    },
};

/// The bytes that a file's reading is found from.
const SAMPLE_BYTES: usize = 256 << 10;
/// The rows that each delimiter is tried on, and the most that the reading is found from.
const SAMPLE_ROWS: [usize; 2] = [1100, 20_000];

/// The most bytes in a record, and in one that has a shape.
const RECORD_LIMIT: usize = 1 << 20;
const SHAPE_LIMIT: usize = 64 << 20;

const SHAPE_WORDS: [&str; 6] = ["POLYGON", "LINESTRING", "MULTIPOINT", "Polygon", "LineString", "MultiPoint"];

/// The text with the middle left out of each very long shape, so that finding the layout takes little time and memory.
fn abridged(text: &[u8]) -> Cow<'_, [u8]> {
    const KEPT: usize = 16 << 10;
    let is_of_vertices = |byte: &u8| matches!(byte, b'0'..=b'9' | b' ' | b'.' | b',' | b'(' | b')' | b'-');
    let runs = || text.chunk_by(|a, b| is_of_vertices(a) == is_of_vertices(b));
    let is_long_shape = |run: &[u8]| run.len() > 4 * KEPT && run[..4].contains(&b'(');
    if text.len() < 4 * KEPT || !has_shapes(text) || !runs().any(is_long_shape) {
        return Cow::Borrowed(text);
    }
    let kept = runs().flat_map(|run| {
        if is_long_shape(run) { [&run[..KEPT], &run[run.len() - KEPT..]] } else { [run, &[]] }
    });
    Cow::Owned(kept.flatten().copied().collect())
}

fn has_shapes(text: &[u8]) -> bool {
    SHAPE_WORDS.iter().any(|word| memchr::memmem::find(text, word.as_bytes()).is_some())
}

/// Whether a text has a semicolon other than the one that ends `SRID=2272;`.
fn has_free_semicolon(text: &[u8]) -> bool {
    memchr::memchr_iter(b';', text).any(|at| {
        let digits = text[..at].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        !text[..at - digits].last_chunk::<5>().is_some_and(|key| key.eq_ignore_ascii_case(b"SRID="))
    })
}

fn sample(text: &[u8], delimiter: u8, most_rows: usize, is_geographic: bool) -> Sample<'_> {
    let mut records = Vec::new();
    let mut cells = Vec::new();
    let mut at = 0;
    let mut line = 0;
    while at < text.len() && records.len() < most_rows {
        let first = cells.len();
        let split = split::record(text, at, delimiter, &mut cells);
        records.push(Record {
            line,
            text: Span::new(at, split.end),
            cells: Span::new(first, cells.len()),
            ..Record::default()
        });
        (at, line) = (split.next, line + 1 + split.inner_lines);
    }
    Sample { text, records, cells, is_spaced: delimiter == split::SPACES, is_geographic }
}

/// The delimiter that a first line such as `sep=;` declares.
fn declared(text: &[u8]) -> Option<u8> {
    let line = text.split(|byte| matches!(byte, b'\n' | b'\r')).next()?;
    split::delimiter(str::from_utf8(line).ok()?.trim_matches('"').strip_prefix("sep=")?)
}

/// The delimiter under which the coordinates are the plainest.
fn find_delimiter(
    text: &[u8],
    given: Option<u8>,
    columns: Option<&Columns>,
    is_geographic: bool,
) -> Outcome<(u8, Located)> {
    let mut best: Option<(u8, Located)> = None;
    for delimiter in given.or(declared(text)).map_or(split::USUAL.to_vec(), |delimiter| vec![delimiter]) {
        // A file of one column is taken to have commas.
        let is_in_text = if delimiter == b';' {
            has_free_semicolon(text)
        } else {
            memchr::memchr(delimiter, text).is_some()
        };
        if delimiter != b',' && given.is_none() && !is_in_text {
            continue;
        }
        let sample = sample(text, delimiter, SAMPLE_ROWS[0], is_geographic);
        let is_single = sample.records.iter().all(|record| record.cells.range().len() < 2);
        let Some(located) = table::locate(&sample, columns)
            .filter(|found| !is_single || found.quality.rows_with_coordinates > 0)
        else {
            continue;
        };
        if best.as_ref().is_none_or(|(_, best_so_far)| located.quality > best_so_far.quality) {
            best = Some((delimiter, located));
        }
    }
    best.ok_or_else(|| Located::nothing(text, columns, is_geographic))
}

/// Reads until there are whole lines to find the layout from, and gives their length and a record's limit.
fn read_sample(input: &mut DecodedText<'_>) -> Outcome<(usize, usize)> {
    input.read_more(SAMPLE_BYTES.saturating_sub(input.text.len()).max(1))?;
    let limit = if has_shapes(&input.text) { SHAPE_LIMIT } else { RECORD_LIMIT };
    while !input.is_finished {
        let last = memchr::memrchr2(b'\n', b'\r', &input.text[..input.text.len().saturating_sub(1)]);
        let whole = last.map_or(0, |at| split::after(&input.text, at));
        let lines = count_lines(&input.text[..whole]);
        if lines >= 20 || lines >= 2 && whole > 4 << 20 || whole > 2 * limit {
            return Ok((whole, limit));
        }
        if input.text.len() - whole > limit + 2 {
            return Err(read::too_long(limit).at("line", lines + 1));
        }
        input.read_more(input.text.len().min(limit / 4))?;
    }
    if input.text.trim_ascii().is_empty() {
        return RefusalKind::NoFit.refuse("the input is empty; name a file of points, or pipe one in");
    }
    Ok((input.text.len(), limit))
}

fn open<'a>(
    mut input: DecodedText<'a>,
    request: &Request<'_>,
    reporter: &mut Reporter<'_>,
) -> Outcome<Source<'a>> {
    let options = request.options;
    let (length, limit) = read_sample(&mut input)?;
    let text = &*abridged(&input.text[..length]);
    let beside =
        request.prj.as_ref().map(|prj| Statement::of_wkt("the .prj beside it", prj, Authority::Advisory));
    let statements: Vec<Statement> = beside.into_iter().chain(table::system_in_text(text)).collect();
    let job = request.job(&statements, reporter)?;
    let columns =
        options.columns.as_deref().map(|spec| Columns::parse(spec, job.from_degrees)).transpose()?;
    let given = options.delimiter.as_deref().map(|name| {
        let remedy = "give one character such as , or ; or |, or `tab` or `space`";
        split::delimiter(name).ok_or_else(|| {
            RefusalKind::Options
                .because(wording![option("delimiter"), format!(" cannot be {}; {remedy}", quoted(name))])
        })
    });
    let (delimiter, located) = find_delimiter(text, given.transpose()?, columns.as_ref(), job.from_degrees)?;
    let sample = sample(text, delimiter, SAMPLE_ROWS[1], job.from_degrees);
    let chosen = table::choose(&sample, &located.placements, &job)?;
    let table = Arc::new(Table::new(Arc::clone(&job), &sample, chosen, columns.as_ref(), reporter)?);

    // Excel needs the mark to read UTF-8, and the programs that a pipe leads to trip on it.
    let has_degree_signs = options.output_angles == crate::options::AngleStyle::Dms && job.to_degrees;
    let is_for_excel = extension(request.output_name) == "csv";
    let is_marked = request.output_name.is_some()
        && (input.had_byte_order_mark || is_for_excel && (has_degree_signs || input.has_fallen_back));
    let output_delimiter = match extension(request.output_name).as_str() {
        "tsv" => b'\t',
        "csv" if options.commas_in_csv => b',',
        _ => delimiter,
    };
    let limit = if table.shape_column().is_some() { SHAPE_LIMIT } else { limit };
    let same_format = (job.format == Format::Delimited)
        .then(|| write::target(&table, &sample, [delimiter, output_delimiter], is_marked, reporter))
        .transpose()?;
    let preamble = table.preamble_of(&sample);
    let parser = Arc::new(Rows { table: Arc::clone(&table), delimiter, limit });
    Ok(table.source(
        Box::new(RecordReader { input, delimiter, limit, preamble }),
        parser,
        same_format,
        RecordNoun::Lines,
    ))
}
