//! Splitting text into records and cells.
//!
//! Cells are ranges of the input, quotes and padding included, so that they can be written back byte for
//! byte. That, runs of spaces, and recovery from a stray quote are why this is not the `csv` crate.

use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

/// The most bytes in a record.
pub const MAX_RECORD: usize = 1 << 20;

/// What parts the cells. A space stands for any run of spaces and tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(pub u8);

impl Delimiter {
    pub const SPACES: Self = Self(b' ');
    /// Those that are tried, the least likely to occur by chance first.
    pub const USUAL: [Self; 5] = [Self(b'\t'), Self(b';'), Self(b'|'), Self(b','), Self::SPACES];
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.as_bytes() {
            b"tab" | b"\\t" | b"\t" => Ok(Self(b'\t')),
            b"space" | b"spaces" | b" " => Ok(Self::SPACES),
            [byte] if byte.is_ascii_punctuation() && !b"\".-+".contains(byte) => Ok(Self(*byte)),
            _ => Err("give one character such as , or ; or |, or `tab` or `space`"),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// Its text, without the line end.
    pub span: Range<usize>,
    /// Where the next record starts.
    pub next: usize,
    pub cells: Vec<Range<usize>>,
    /// The line ends inside quotes.
    pub inner_lines: u64,
    /// A cell that opens a quote and does not close it. That quote was taken as text.
    pub unclosed: Option<usize>,
    /// Whether more text could change this record.
    pub is_open_ended: bool,
}

pub fn count_lines(text: &[u8]) -> u64 {
    let is_end = |at: &usize| text[*at] == b'\n' || text.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', text).filter(is_end).count() as u64
}

/// The first of the delimiter and the line ends at or after `at`. Cells are short, so a word at a time
/// beats setting up a vector search.
#[inline]
fn cell_end(text: &[u8], mut at: usize, Delimiter(delimiter): Delimiter) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let is_end =
        |byte: u8| byte == delimiter || matches!(byte, b'\n' | b'\r') || delimiter == b' ' && byte == b'\t';
    while let Some(word) = text[at..].first_chunk().map(|bytes| u64::from_le_bytes(*bytes)) {
        let apart = word ^ (ONES * u64::from(delimiter));
        // The lowest flag marks the first byte that is the delimiter, or a control up to the carriage return.
        let flags = (apart.wrapping_sub(ONES) & !apart | word.wrapping_sub(ONES * 14) & !word) & (ONES << 7);
        at += flags.trailing_zeros() as usize / 8;
        if flags != 0 {
            if is_end(text[at]) {
                return at;
            }
            at += 1;
        }
    }
    at + text[at..].iter().take_while(|byte| !is_end(**byte)).count()
}

#[inline]
fn skip_padding(text: &[u8], mut at: usize, delimiter: Delimiter) -> usize {
    while matches!(text.get(at), Some(b' ')) || delimiter.0 != b'\t' && matches!(text.get(at), Some(b'\t')) {
        at += 1;
    }
    at
}

fn bare(cell: &str) -> &str {
    let cell =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a'));
    let formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    formula.or(cell.strip_prefix('\'').map(|rest| rest.strip_suffix('\'').unwrap_or(rest))).unwrap_or(cell)
}

impl Record {
    /// Becomes the record that starts at `start`.
    #[inline]
    pub fn read(&mut self, text: &[u8], start: usize, delimiter: Delimiter) {
        self.cells.clear();
        (self.inner_lines, self.unclosed, self.is_open_ended) = (0, None, false);
        let is_spaced = delimiter == Delimiter::SPACES;
        let mut at = start;
        let end = loop {
            let mut content = skip_padding(text, at, delimiter);
            if is_spaced {
                at = content;
                if matches!(text.get(at), None | Some(b'\n' | b'\r')) {
                    break at;
                }
            }
            if text.get(content) == Some(&b'"') && self.unclosed.is_none() {
                content = self.pass_quotes(text, content, delimiter);
            }
            let end = cell_end(text, content, delimiter);
            self.cells.push(at..end);
            if matches!(text.get(end), None | Some(b'\n' | b'\r')) {
                break end;
            }
            at = end + 1;
        };
        self.span = start..end;
        self.next = text.len().min(end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 });
        self.is_open_ended |= self.next == text.len() && !text[end..].ends_with(b"\n");
    }

    /// Finds the end of a quoted part. One that runs over a line end must close properly, or else its
    /// opening quote was a stray one that would swallow the rows below.
    fn pass_quotes(&mut self, text: &[u8], opening: usize, delimiter: Delimiter) -> usize {
        let mut at = opening + 1;
        while let Some(offset) = memchr::memchr(b'"', &text[at..]) {
            at += offset + 1;
            if text.get(at) == Some(&b'"') {
                at += 1;
                continue;
            }
            let lines = count_lines(&text[opening..at]);
            let after = if delimiter == Delimiter::SPACES { at } else { skip_padding(text, at, delimiter) };
            if lines == 0 || cell_end(text, after, delimiter) == after {
                self.inner_lines += lines;
                return at;
            }
            self.unclosed = Some(self.cells.len());
            return opening;
        }
        (self.unclosed, self.is_open_ended) = (Some(self.cells.len()), true);
        opening
    }

    /// A cell's text without its quotes, or nothing if the record is too short.
    pub fn text<'a>(&self, text: &'a [u8], column: usize) -> Cow<'a, str> {
        let raw = self.cells.get(column).map_or(&[][..], |cell| &text[cell.clone()]);
        match raw.trim_ascii() {
            [b'"', inner @ .., b'"'] if inner.contains(&b'"') => {
                String::from_utf8_lossy(inner).replace("\"\"", "\"").into()
            }
            [b'"', inner @ .., b'"'] => String::from_utf8_lossy(inner),
            _ => String::from_utf8_lossy(raw),
        }
    }

    /// The same without padding, or the marks with which a spreadsheet keeps a number as text.
    pub fn value<'a>(&self, text: &'a [u8], column: usize) -> Cow<'a, str> {
        match self.text(text, column) {
            Cow::Borrowed(cell) => bare(cell).into(),
            Cow::Owned(cell) => bare(&cell).to_owned().into(),
        }
    }

    /// The same, with an accountant's `(74.0)` or `74.0-` as `-74.0`.
    pub fn figure<'a>(&self, text: &'a [u8], column: usize) -> Cow<'a, str> {
        let value = self.value(text, column);
        let size =
            value.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or(value.strip_suffix('-'));
        size.filter(|size| size.contains(['.', ','])).map(|size| format!("-{size}")).map_or(value, Cow::Owned)
    }

    pub fn is_blank(&self, text: &[u8]) -> bool {
        self.cells.len() < 2 && self.value(text, 0).is_empty()
    }

    pub fn has_comment_mark(&self, text: &[u8]) -> bool {
        let first = self.value(text, 0);
        ["#", "//", ";", "!", "%", "*"].iter().any(|mark| first.starts_with(mark))
    }
}

/// The records of a text, each with cells of its own.
pub fn records(text: &[u8], delimiter: Delimiter) -> impl Iterator<Item = Record> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let mut record = Record::default();
        (at < text.len()).then(|| {
            record.read(text, at, delimiter);
            at = record.next;
            record
        })
    })
}

/// The length of the whole records at the start of a text that goes on, up to about `enough`.
pub fn whole_records(text: &[u8], delimiter: Delimiter, enough: usize) -> usize {
    // Before the first quote, every line end is a record's end. The last byte may be half of one.
    let head = &text[..enough.min(text.len().saturating_sub(1))];
    let plain = &head[..memchr::memchr(b'"', head).unwrap_or(head.len())];
    let mut length = memchr::memrchr2(b'\n', b'\r', plain)
        .map_or(0, |at| at + if text[at..].starts_with(b"\r\n") { 2 } else { 1 });
    let mut record = Record::default();
    while length < enough.min(text.len()) {
        record.read(text, length, delimiter);
        if record.is_open_ended {
            break;
        }
        length = record.next;
    }
    length
}

/// Writes text as one cell, in quotes if it needs them.
pub fn write_cell(out: &mut Vec<u8>, text: &[u8], delimiter: Delimiter) {
    let needs_quotes = text.contains(&b'"') || text.contains(&delimiter.0);
    if !(needs_quotes || text.is_empty() && delimiter == Delimiter::SPACES) {
        return out.extend_from_slice(text);
    }
    out.push(b'"');
    for byte in text {
        out.extend(std::iter::repeat_n(*byte, if *byte == b'"' { 2 } else { 1 }));
    }
    out.push(b'"');
}
