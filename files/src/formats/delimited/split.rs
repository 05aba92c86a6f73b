//! Splitting text into records and cells.
//!
//! Cells are ranges of the input, so that they can be written back byte for byte. That, runs of spaces, and
//! recovery from a stray quote are why this is not the `csv` crate.

use crate::engine::batch::Span;
use crate::io::decode::count_lines;

/// As a delimiter, it stands for any run of spaces and tabs.
pub const SPACES: u8 = b' ';
/// The delimiters that are tried, the least likely to occur by chance first.
pub const USUAL: [u8; 5] = [b'\t', b';', b'|', b',', SPACES];

pub fn delimiter(name: &str) -> Option<u8> {
    match name.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Some(b'\t'),
        b"space" | b"spaces" | b" " => Some(SPACES),
        [byte] if byte.is_ascii_punctuation() && !b"\".-+".contains(byte) => Some(*byte),
        _ => None,
    }
}

/// Where a record ends, and what was odd about it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Split {
    pub end: usize,
    /// Where the next record starts.
    pub next: usize,
    /// The line ends inside quotes.
    pub inner_lines: u32,
    /// Whether a cell opens a quote and does not close it. That quote was taken as text.
    pub is_unclosed: bool,
    /// Whether more text could change this record.
    pub is_open_ended: bool,
}

/// The first of the delimiter and the line ends at or after `at`. Cells are short, so a word at a time
/// beats setting up a vector search.
#[inline]
fn cell_end(text: &[u8], mut at: usize, delimiter: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let is_end =
        |byte: u8| byte == delimiter || matches!(byte, b'\n' | b'\r') || delimiter == SPACES && byte == b'\t';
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
fn skip_padding(text: &[u8], mut at: usize, delimiter: u8) -> usize {
    while matches!(text.get(at), Some(b' ')) || delimiter != b'\t' && matches!(text.get(at), Some(b'\t')) {
        at += 1;
    }
    at
}

/// Where the line after one that ends at `end` starts.
#[inline]
pub fn after(text: &[u8], end: usize) -> usize {
    text.len().min(end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 })
}

/// Adds records for as long as they are the usual kind, which has a line feed and no quote, and says where the
/// next one starts. It finds the special bytes of 64 at a time, so that no cell waits for the one before.
pub fn plain_records(
    text: &[u8],
    start: usize,
    delimiter: u8,
    cells: &mut Vec<Span>,
    mut each: impl FnMut(Span, Span) -> bool,
) -> usize {
    let mut line = start;
    let mut cell = start;
    let mut first = cells.len();
    'text: for (index, block) in
        text[start..].as_chunks::<64>().0.iter().enumerate().take_while(|_| delimiter != SPACES)
    {
        let mut flags = [0; 64];
        #[allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]
        for (flag, byte) in flags.iter_mut().zip(block) {
            *flag = u8::from((*byte == delimiter) | (*byte == b'\n') | (*byte == b'\r') | (*byte == b'"'));
        }
        // The product gathers a word's eight flags in its top byte.
        let gather = |word: &[u8; 8]| u64::from_le_bytes(*word).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let mut bits = flags.as_chunks().0.iter().rfold(0, |bits, word| bits << 8 | gather(word));
        while bits != 0 {
            let at = start + 64 * index + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            let next = match text[at..] {
                _ if at < cell => continue,
                [byte, ..] if byte == delimiter => {
                    cells.push(Span::new(std::mem::replace(&mut cell, at + 1), at));
                    continue;
                }
                [b'\n', ..] => at + 1,
                [b'\r', b'\n', ..] => at + 2,
                _ => break 'text,
            };
            cells.push(Span::new(cell, at));
            let wants_more = each(Span::new(line, at), Span::new(first, cells.len()));
            (line, cell, first) = (next, next, cells.len());
            if !wants_more {
                break 'text;
            }
        }
    }
    cells.truncate(first);
    line
}

/// Adds the cells of the record that starts at `start`.
#[inline]
pub fn record(text: &[u8], start: usize, delimiter: u8, cells: &mut Vec<Span>) -> Split {
    let mut split = Split::default();
    let mut at = start;
    split.end = loop {
        let mut content = skip_padding(text, at, delimiter);
        if delimiter == SPACES {
            at = content;
            if matches!(text.get(at), None | Some(b'\n' | b'\r')) {
                break at;
            }
        }
        if text.get(content) == Some(&b'"') && !split.is_unclosed {
            content = split.pass_quotes(text, content, delimiter);
        }
        let end = cell_end(text, content, delimiter);
        cells.push(Span::new(at, end));
        if matches!(text.get(end), None | Some(b'\n' | b'\r')) {
            break end;
        }
        at = end + 1;
    };
    split.next = after(text, split.end);
    split.is_open_ended |= split.next == text.len() && !text[split.end..].ends_with(b"\n");
    split
}

impl Split {
    /// Finds the end of a quoted part. One that runs over a line end must close properly, or else its
    /// opening quote was a stray one that would swallow the rows below.
    fn pass_quotes(&mut self, text: &[u8], opening: usize, delimiter: u8) -> usize {
        let mut at = opening + 1;
        while let Some(offset) = memchr::memchr(b'"', &text[at..]) {
            at += offset + 1;
            if text.get(at) == Some(&b'"') {
                at += 1;
                continue;
            }
            if memchr::memchr2(b'\n', b'\r', &text[opening..at]).is_none() {
                return at;
            }
            let after = if delimiter == SPACES { at } else { skip_padding(text, at, delimiter) };
            if cell_end(text, after, delimiter) == after {
                self.inner_lines += count_lines(&text[opening..at]) as u32;
                return at;
            }
            self.is_unclosed = true;
            return opening;
        }
        (self.is_unclosed, self.is_open_ended) = (true, true);
        opening
    }
}

/// The length of the whole records at the start of a text that goes on, up to about `enough`.
pub fn whole_records(text: &[u8], delimiter: u8, enough: usize) -> usize {
    // Before the first quote, every line end is a record's end. The last byte may be half of one.
    let head = &text[..enough.min(text.len().saturating_sub(1))];
    let plain = &head[..memchr::memchr(b'"', head).unwrap_or(head.len())];
    let mut length = memchr::memrchr2(b'\n', b'\r', plain).map_or(0, |at| after(text, at));
    let mut cells = Vec::new();
    while length < enough.min(text.len()) {
        cells.clear();
        let split = record(text, length, delimiter, &mut cells);
        if split.is_open_ended {
            break;
        }
        length = split.next;
    }
    length
}
