//! Cutting a stream of JSON into values, so that only one is in memory at a time.

use serde_json::value::RawValue;

use crate::convert::delimited::count_lines;
use crate::convert::input::Input;
use crate::status::{Failure, Outcome};

const MAX_DEPTH: usize = 128;
pub const MAX_FEATURE: usize = 256 << 20;
pub const TOO_LARGE: &str = "a single feature is over 256 MiB, the limit; split it into smaller ones";

pub struct Scanner<'i, 'a> {
    input: &'i mut Input<'a>,
    at: usize,
    /// The number of the line that the next value is on.
    pub line: u64,
}

impl<'i, 'a> Scanner<'i, 'a> {
    pub fn new(input: &'i mut Input<'a>) -> Self {
        Self { input, at: 0, line: 1 }
    }

    pub fn failure(&self, problem: &str) -> Failure {
        format!("line {}: {problem}", self.line).into()
    }

    /// The byte this far ahead. What has been passed is dropped when more must be read.
    #[inline]
    fn ahead(&mut self, offset: usize) -> Outcome<Option<u8>> {
        while self.at + offset >= self.input.text.len() && !self.input.is_finished {
            if offset > MAX_FEATURE {
                return Err(self.failure(TOO_LARGE));
            }
            self.input.text.drain(..std::mem::take(&mut self.at));
            self.input.read_more()?;
        }
        Ok(self.input.text.get(self.at + offset).copied())
    }

    /// The next byte that is not white space or the separator of a sequence's records.
    pub fn peek(&mut self) -> Outcome<Option<u8>> {
        loop {
            match self.ahead(0)? {
                Some(b'\n') => self.line += 1,
                Some(b'\r') if self.ahead(1)? != Some(b'\n') => self.line += 1,
                Some(b' ' | b'\t' | b'\r' | 0x1a | 0x1e) => {}
                other => return Ok(other),
            }
            self.at += 1;
        }
    }

    pub fn eat(&mut self, byte: u8) -> Outcome<bool> {
        let is_next = self.peek()? == Some(byte);
        self.at += usize::from(is_next);
        Ok(is_next)
    }

    pub fn expect(&mut self, byte: u8) -> Outcome {
        if self.eat(byte)? {
            return Ok(());
        }
        let found = self
            .peek()?
            .map_or("the input ends".to_owned(), |found| format!("`{}` stands", found.escape_ascii()));
        Err(self.failure(&format!(
            "{found} where JSON needs `{}`; the file is cut short or damaged",
            char::from(byte)
        )))
    }

    /// Whether another member or element follows, in an object or array that ends with `close`.
    pub fn has_next(&mut self, is_first: bool, close: u8) -> Outcome<bool> {
        if is_first {
            return Ok(!self.eat(close)?);
        }
        if self.eat(b',')? { Ok(true) } else { self.expect(close).map(|()| false) }
    }

    /// The next value, which lies inside `outer` arrays and objects, once it is known to be valid JSON.
    pub fn value(&mut self, outer: usize) -> Outcome<&RawValue> {
        self.peek()?;
        let (mut length, mut depth, mut in_string) = (0, 0, false);
        while let Some(byte) = self.ahead(length)? {
            match (in_string, byte) {
                (true, b'\\') => length += 1,
                (_, b'"') => in_string = !in_string,
                (false, b'{' | b'[') => depth += 1,
                (false, b',' | b':' | b'}' | b']') if depth == 0 => break,
                (false, b'}' | b']') => depth -= 1,
                _ => {}
            }
            length += 1;
            if outer + depth > MAX_DEPTH {
                return Err(self.failure("the JSON is nested over 128 deep, the limit; flatten it"));
            }
            if depth == 0 && !in_string && matches!(byte, b'"' | b'}' | b']') {
                break;
            }
        }
        if length > MAX_FEATURE {
            return Err(self.failure(TOO_LARGE));
        }
        if length == 0 {
            return Err(self.failure("a value is missing; the file is cut short, or has a comma too many"));
        }
        let (start, line) = (self.at, self.line);
        self.at = self.input.text.len().min(start + length);
        let text = &self.input.text[start..self.at];
        self.line += count_lines(text);
        serde_json::from_slice(text).map_err(|error| {
            let (line, error) = (line + error.line().saturating_sub(1) as u64, error.to_string());
            let problem = error.split(" at line ").next().unwrap_or_default();
            format!("line {line}: this is not valid JSON ({problem}); the file is cut short or damaged")
                .into()
        })
    }
}
