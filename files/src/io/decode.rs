//! The one place where text is decoded. Everything after it sees UTF-8 without a byte-order mark.

use std::io::{Read, Seek, SeekFrom};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::input::{Bytes, length, no_memory, unreadable};
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};

#[allow(clippy::struct_field_names, reason = "a batch's is called the same")]
pub struct DecodedText<'a> {
    /// Decoded text that has not been taken yet.
    pub text: Vec<u8>,
    /// Whether `text` has all that is left.
    pub is_finished: bool,
    pub had_byte_order_mark: bool,
    /// Whether some of it was not UTF-8.
    pub has_fallen_back: bool,
    pub progress: (u64, Option<u64>),
    source: Bytes<'a>,
    /// The start of a character whose end has not been read.
    pending: Vec<u8>,
    /// Without one, the text is UTF-8 or else Windows-1252.
    decoder: Option<Decoder>,
}

pub fn count_lines(text: &[u8]) -> u64 {
    let feeds = memchr::memchr_iter(b'\n', text).count();
    (feeds + memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n')).count()) as u64
}

/// UTF-16 without a mark, in which every other byte of digits and Latin letters is zero.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let units = &start.as_chunks::<2>().0[..start.len().min(512) / 2];
    let mostly = |low: usize| {
        let is_latin = |unit: &&[u8; 2]| unit[1 - low] == 0 && unit[low] >= b'\t';
        2 * units.iter().filter(is_latin).count() > units.len()
    };
    [UTF_16LE, UTF_16BE].into_iter().enumerate().find(|(low, _)| mostly(*low)).map(|(_, encoding)| encoding)
}

/// Goes line by line, since files of both kinds get joined together.
pub fn utf8_or_windows(bytes: &[u8], text: &mut Vec<u8>) {
    let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        let wide: usize =
            line.utf8_chunks().map(|run| run.valid().matches(|c: char| !c.is_ascii()).count()).sum();
        if wide < line.utf8_chunks().map(|run| run.invalid().len()).sum() {
            text.extend_from_slice(windows(line).as_bytes());
            continue;
        }
        for run in line.utf8_chunks() {
            text.extend_from_slice(run.valid().as_bytes());
            text.extend_from_slice(windows(run.invalid()).as_bytes());
        }
    }
}

impl<'a> DecodedText<'a> {
    /// `start` has been read from `source` already.
    pub fn new(
        mut source: Bytes<'a>,
        start: Vec<u8>,
        is_finished: bool,
        declared: Option<&'static Encoding>,
    ) -> Outcome<Self> {
        let marked = Encoding::for_bom(&start).map(|(encoding, _)| encoding);
        let encoding = marked.filter(|encoding| *encoding != UTF_8).or(declared).or(unmarked_utf16(&start));
        let total = if let Bytes::File(file) = &mut source { Some(length(file)?) } else { None };
        let mut text = Self {
            progress: (start.len() as u64, total),
            text: start,
            is_finished,
            had_byte_order_mark: marked.is_some(),
            has_fallen_back: false,
            source,
            pending: Vec::new(),
            decoder: encoding.map(Encoding::new_decoder),
        };
        text.decode(0)?;
        // Some programs add a mark to a file that has one.
        let marks = text.text.chunks(3).take_while(|bytes| *bytes == "\u{feff}".as_bytes()).count();
        text.text.drain(..3 * marks);
        Ok(text)
    }

    /// Adds about this many bytes to `text`.
    pub fn read_more(&mut self, count: usize) -> Outcome {
        if self.is_finished {
            return Ok(());
        }
        let from = self.text.len();
        self.text.append(&mut self.pending);
        let length = self.source.append(count, &mut self.text)?;
        self.is_finished = length < count;
        self.progress.0 += length as u64;
        self.decode(from)
    }

    /// The last bytes of the input, undecoded if it is a file. A stream has them only if it is short.
    pub fn tail(&mut self) -> Outcome<Vec<u8>> {
        const TAIL: usize = 64 << 10;
        const SHORT_STREAM: usize = 8 << 20;
        if let (Bytes::File(file), false) = (&mut self.source, self.is_finished) {
            let mut read = || {
                let at = file.stream_position()?;
                let end = file.seek(SeekFrom::End(0))?;
                let mut tail = Vec::new();
                file.seek(SeekFrom::Start(end.saturating_sub(TAIL as u64)))?;
                file.take(TAIL as u64).read_to_end(&mut tail)?;
                file.seek(SeekFrom::Start(at)).map(|_| tail)
            };
            return read().map_err(|error| unreadable(&error));
        }
        self.read_more(SHORT_STREAM)?;
        Ok(if self.is_finished {
            self.text[self.text.len().saturating_sub(TAIL)..].to_vec()
        } else {
            Vec::new()
        })
    }

    /// Moves the start of the text into an empty vector, and copies only what is left.
    pub fn take(&mut self, length: usize, into: &mut Vec<u8>) {
        std::mem::swap(&mut self.text, into);
        self.text.extend_from_slice(&into[length..]);
        into.truncate(length);
    }

    pub fn report_encoding(&self, reporter: &mut Reporter<'_>) {
        if self.has_fallen_back {
            reporter.notice(wording![
                "text that is not UTF-8 was read as Windows-1252, and written as UTF-8; ",
                option("encoding"),
                " names another"
            ]);
        }
    }

    /// Decodes the end of `text` in place.
    fn decode(&mut self, from: usize) -> Outcome {
        let Some(decoder) = &mut self.decoder else {
            // A character may straddle two blocks, so a last one that is not ASCII waits for the next.
            let last = self.text[from..].iter().rev().take(4).position(|byte| *byte >= 0xc0);
            if !self.is_finished
                && let Some(back) = last
            {
                self.pending = self.text.split_off(self.text.len() - back - 1);
            }
            if Encoding::utf8_valid_up_to(&self.text[from..]) < self.text.len() - from {
                self.has_fallen_back = true;
                utf8_or_windows(&self.text.split_off(from), &mut self.text);
            }
            return Ok(());
        };
        let raw = self.text.split_off(from);
        let mut text = String::new();
        let room = decoder.max_utf8_buffer_length_without_replacement(raw.len()).unwrap_or(0);
        text.try_reserve(room).and(self.text.try_reserve(room)).map_err(|_| no_memory())?;
        if decoder.decode_to_string_without_replacement(&raw, &mut text, self.is_finished).0
            != DecoderResult::InputEmpty
        {
            let name = decoder.encoding().name();
            return RefusalKind::Damaged.refuse(wording![
                format!("the input is not whole {name} text; save it as UTF-8, or check "),
                option("encoding")
            ]);
        }
        self.text.extend_from_slice(text.as_bytes());
        Ok(())
    }
}
