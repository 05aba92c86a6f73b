//! The one place where input is decoded. Everything after it sees UTF-8 without a byte-order mark.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use indicatif::ProgressBar;

use super::binary;
use crate::status::{Outcome, notice};

/// The bytes read at a time. The first block is the sample that a file's layout is found from.
pub const BLOCK: usize = 256 << 10;
/// No bar is drawn before this many bytes. Short work needs none, and the notices must come out first.
const LONG_WORK: u64 = 6 << 20;

pub fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("use a name such as utf-8, windows-1252 or macintosh")
}

pub struct Input<'a> {
    /// Decoded text that has not been taken yet.
    pub text: Vec<u8>,
    /// Whether `text` has all that is left.
    pub is_finished: bool,
    pub had_byte_order_mark: bool,
    source: Box<dyn Read + 'a>,
    raw: Vec<u8>,
    /// Without one, the text is UTF-8 or else Windows-1252.
    decoder: Option<Decoder>,
    has_fallen_back: bool,
    bytes_read: u64,
    bar: ProgressBar,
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

impl<'a> Input<'a> {
    /// Reads the first block, and refuses a file that is not text.
    pub fn new(
        source: Box<dyn Read + 'a>,
        declared: Option<&'static Encoding>,
        bar: ProgressBar,
    ) -> Outcome<Self> {
        let mut input = Self {
            text: Vec::new(),
            is_finished: false,
            had_byte_order_mark: false,
            source,
            raw: Vec::new(),
            decoder: None,
            has_fallen_back: false,
            bytes_read: 0,
            bar,
        };
        input.read_block()?;
        binary::check_signature(&input.raw)?;
        let marked = Encoding::for_bom(&input.raw).map(|(encoding, _)| encoding);
        let encoding =
            marked.filter(|encoding| *encoding != UTF_8).or(declared).or(unmarked_utf16(&input.raw));
        input.decoder = encoding.map(Encoding::new_decoder);
        input.had_byte_order_mark = marked.is_some();
        input.decode()?;
        // Some programs add a mark to a file that has one.
        while input.text.starts_with("\u{feff}".as_bytes()) {
            input.text.drain(.."\u{feff}".len());
        }
        binary::check_text(&input.text)?;
        Ok(input)
    }

    pub fn is_json(&self) -> bool {
        binary::is_json(&self.text)
    }

    /// Adds another block to `text`.
    pub fn read_more(&mut self) -> Outcome {
        self.read_block()?;
        if self.bytes_read > LONG_WORK {
            self.bar.set_position(self.bytes_read);
        }
        self.decode()
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
        if self.has_fallen_back {
            notice(
                "text that is not UTF-8 was read as Windows-1252, and written as UTF-8; --encoding names another",
            );
        }
    }

    fn read_block(&mut self) -> Outcome {
        self.raw.reserve(BLOCK);
        let read = self.source.by_ref().take(BLOCK as u64).read_to_end(&mut self.raw);
        let length = read.map_err(|error| format!("cannot read the input: {error}"))?;
        self.is_finished = length < BLOCK;
        self.bytes_read += length as u64;
        Ok(())
    }

    fn decode(&mut self) -> Outcome {
        let Some(decoder) = &mut self.decoder else {
            self.decode_utf8_or_windows();
            return Ok(());
        };
        let room = decoder.max_utf8_buffer_length_without_replacement(self.raw.len());
        let mut text = String::with_capacity(room.unwrap_or(0));
        let (result, _) =
            decoder.decode_to_string_without_replacement(&self.raw, &mut text, self.is_finished);
        if result != DecoderResult::InputEmpty {
            let name = decoder.encoding().name();
            return Err(
                format!("the input is not whole {name} text; save it as UTF-8, or check --encoding").into()
            );
        }
        self.raw.clear();
        self.text.extend_from_slice(text.as_bytes());
        Ok(())
    }

    /// Decides line by line, since files of both kinds get joined together.
    fn decode_utf8_or_windows(&mut self) {
        // A character may straddle two blocks, so a last one that is not ASCII waits for the next.
        let last_start = self.raw.iter().rev().take(4).position(|byte| *byte >= 0xc0);
        let whole = self.raw.len() - last_start.filter(|_| !self.is_finished).map_or(0, |back| back + 1);
        let bytes = &self.raw[..whole];
        if Encoding::utf8_valid_up_to(bytes) == whole {
            self.text.extend_from_slice(bytes);
        } else {
            self.has_fallen_back = true;
            let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
                let wide: usize =
                    line.utf8_chunks().map(|run| run.valid().matches(|c: char| !c.is_ascii()).count()).sum();
                if wide < line.utf8_chunks().map(|run| run.invalid().len()).sum() {
                    self.text.extend_from_slice(windows(line).as_bytes());
                    continue;
                }
                for run in line.utf8_chunks() {
                    self.text.extend_from_slice(run.valid().as_bytes());
                    self.text.extend_from_slice(windows(run.invalid()).as_bytes());
                }
            }
        }
        self.raw.drain(..whole);
    }
}
