//! Converting a run of whole records.

use stateplane::ErrorKind;
use stateplane::runtime::Transform;

use super::reading::Reading;
use super::record::{Delimiter, MAX_RECORD, Record, records};
use super::writer::{Results, Writer};
use crate::convert::tally::Tally;

pub const TOO_LONG: &str = "the record is over 1 MiB, the limit; look there for a quote that is not closed";

/// All that is needed to convert any part of a file's body.
pub struct Plan<'a> {
    pub transform: &'a Transform,
    pub delimiter: Delimiter,
    pub reading: Reading,
    pub factors: bool,
    /// The header's text, which comes again where files were joined.
    pub header: Option<Vec<u8>>,
    pub writer: Writer,
}

/// A converted run. Its line numbers count from the run's start.
#[derive(Default)]
pub struct Converted {
    pub output: Vec<u8>,
    pub tally: Tally,
    /// Why the work must stop, at the line after the tally's last.
    pub stop: Option<String>,
}

/// What became of a record.
enum Row {
    Converted(Results),
    Blank,
    Failed(String),
    Refused(stateplane::Error),
    Header,
    Comment,
}

impl Plan<'_> {
    pub fn convert(&self, text: &[u8]) -> Converted {
        let mut done = Converted { output: Vec::with_capacity(2 * text.len()), ..Converted::default() };
        let (mut record, tally) = (Record::default(), &mut done.tally);
        while record.next < text.len() {
            record.read(text, record.next, self.delimiter);
            if record.span.len() > MAX_RECORD {
                done.stop = Some(TOO_LONG.to_owned());
                break;
            }
            let line = tally.lines + 1;
            let row = self.row(text, &record, tally);
            match &row {
                Row::Converted(_) | Row::Header | Row::Comment => {}
                Row::Blank => tally.blank += 1,
                Row::Refused(error) if error.kind() == ErrorKind::MissingGrid => {
                    done.stop = Some(error.to_string());
                    break;
                }
                Row::Refused(error) => tally.fail(line, || error.to_string()),
                Row::Failed(reason) => tally.fail(line, || reason.clone()),
            }
            match &row {
                Row::Header => self.writer.header(&mut done.output, text, &record),
                Row::Comment => tally.left_out += self.writer.comment(&mut done.output, text, &record),
                _ => {
                    tally.rows += 1;
                    let results = if let Row::Converted(results) = &row { Some(results) } else { None };
                    self.writer.row(&mut done.output, text, &record, results);
                }
            }
            tally.lines = line + record.inner_lines;
        }
        done
    }

    #[inline]
    fn row(&self, text: &[u8], record: &Record, tally: &mut Tally) -> Row {
        let input = match self.reading.read(text, record) {
            Ok(Some(input)) if record.unclosed.is_none() && record.inner_lines == 0 => input,
            other => match self.unusual(text, record, other) {
                Ok(input) => input,
                Err(row) => return row,
            },
        };
        let results = self.transform.convert(input).and_then(|point| {
            let factors = self.factors.then(|| self.transform.factors(&point)).transpose()?;
            let (convergence, scale) =
                factors.map_or((0.0, 0.0), |factors| (factors.convergence, factors.scale));
            tally.outside += u64::from(point.is_outside);
            Ok([point.output[0], point.output[1], convergence, scale])
        });
        results.map_or_else(Row::Refused, Row::Converted)
    }

    #[cold]
    fn unusual(
        &self,
        text: &[u8],
        record: &Record,
        read: Result<Option<[f64; 2]>, String>,
    ) -> Result<[f64; 2], Row> {
        if self.swallows_rows(text, record) {
            let lines = record.inner_lines;
            return Err(Row::Failed(format!(
                "a quote here takes in the next {lines} lines, which look like rows; remove or close it"
            )));
        }
        let own = text[record.span.clone()]
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(&text[record.span.clone()]);
        // `#12` may be a point's name, so a row with a coordinate in its place is no comment.
        let has_coordinate = record.cells.len() >= self.reading.placement.reach()
            && self.delimiter != Delimiter::SPACES
            && self.reading.placement.columns.iter().all(|span| span.start > 0)
            && (0..2).any(|axis| matches!(self.reading.value(text, record, axis), Ok(Some(_))));
        match read {
            Ok(Some(input)) if record.unclosed.is_none() => Ok(input),
            _ if self.header.as_deref() == Some(own) => Err(Row::Header),
            _ if record.is_blank(text) || record.has_comment_mark(text) && !has_coordinate => {
                Err(Row::Comment)
            }
            _ if record.unclosed.is_some() => {
                Err(Row::Failed("a quote opens a cell and is not closed; remove or close it".into()))
            }
            Err(reason) => Err(Row::Failed(reason)),
            Ok(_) => Err(Row::Blank),
        }
    }

    /// Two stray quotes on different lines make one well-formed cell of all the rows between them.
    fn swallows_rows(&self, text: &[u8], record: &Record) -> bool {
        if record.inner_lines == 0 {
            return false;
        }
        let unquoted: Vec<u8> =
            text[record.span.clone()].iter().copied().filter(|byte| *byte != b'"').collect();
        let is_row = |line: &Record| matches!(self.reading.read(&unquoted, line), Ok(Some(input)) if self.transform.convert(input).is_ok());
        records(&unquoted, self.delimiter).filter(is_row).count() >= 2
    }
}
