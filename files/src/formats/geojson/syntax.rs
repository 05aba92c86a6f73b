//! Stepping through JSON, and checking it on the way.

use std::borrow::Cow;
use std::ops::Range;

use crate::diagnostics::message::{Refusal, RefusalKind};

const MAX_DEPTH: usize = 128;

/// Why text is not JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxError {
    /// What should have stood at the cursor.
    Needs(&'static str),
    TooDeep,
}

pub type Parsed<T = ()> = Result<T, SyntaxError>;

pub struct Cursor<'a> {
    pub text: &'a [u8],
    pub at: usize,
}

/// The text of a string that has been checked.
pub fn unquoted(string: &[u8]) -> Cow<'_, str> {
    match string {
        [b'"', inner @ .., b'"'] if !inner.contains(&b'\\') => String::from_utf8_lossy(inner),
        _ => serde_json::from_slice::<String>(string)
            .map_or_else(|_| String::from_utf8_lossy(string), Cow::Owned),
    }
}

impl SyntaxError {
    /// `rest` is the text from the cursor on.
    pub fn refusal(self, rest: &[u8]) -> Refusal {
        let Self::Needs(what) = self else {
            return RefusalKind::Limit.because("the JSON is nested over 128 deep, the limit; flatten it");
        };
        let found = rest
            .first()
            .map_or("the input ends".to_owned(), |byte| format!("`{}` stands", byte.escape_ascii()));
        RefusalKind::Damaged.because(format!(
            "this is not valid JSON, since {found} where it needs {what}; the file is cut short or damaged"
        ))
    }
}

impl Cursor<'_> {
    /// The next byte that is not white space.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.get(self.at) {
                Some(b' ' | b'\n' | b'\t' | b'\r') => self.at += 1,
                other => return other.copied(),
            }
        }
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// Whether another member or element follows, in an object or array that ends with `close`.
    #[inline]
    pub fn has_next(&mut self, is_first: bool, close: u8) -> Parsed<bool> {
        if self.eat(close) {
            return Ok(false);
        }
        if is_first || self.eat(b',') {
            Ok(true)
        } else {
            Err(SyntaxError::Needs(if close == b']' { "`,` or `]`" } else { "`,` or `}`" }))
        }
    }

    /// A member's name with its quotes, and the colon after it.
    #[inline]
    pub fn key(&mut self) -> Parsed<Range<usize>> {
        if self.peek() != Some(b'"') {
            return Err(SyntaxError::Needs("a name in quotes"));
        }
        let start = self.at;
        self.string()?;
        let key = start..self.at;
        if self.eat(b':') { Ok(key) } else { Err(SyntaxError::Needs("`:`")) }
    }

    #[inline]
    fn string(&mut self) -> Parsed {
        self.at += 1;
        loop {
            self.at += self.text[self.at..]
                .iter()
                .take_while(|byte| !matches!(byte, b'"' | b'\\' | 0..=0x1f))
                .count();
            match &self.text[self.at..] {
                [b'"', ..] => break,
                [b'\\', b'u', rest @ ..]
                    if rest.get(..4).is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit)) =>
                {
                    self.at += 6;
                }
                [b'\\', letter, ..] if b"\"\\/bfnrt".contains(letter) => self.at += 2,
                _ => return Err(SyntaxError::Needs("a string's closing quote, or a sound escape")),
            }
        }
        self.at += 1;
        Ok(())
    }

    #[inline]
    fn digits(&mut self) -> Parsed {
        const HIGH: u64 = u64::from_le_bytes([0x80; 8]);
        let start = self.at;
        while let Some(bytes) = self.text[self.at..].first_chunk() {
            let word = u64::from_le_bytes(*bytes) ^ u64::from_le_bytes([b'0'; 8]);
            let others = (word.wrapping_add(u64::from_le_bytes([0x76; 8])) | word) & HIGH;
            self.at += others.trailing_zeros() as usize / 8;
            if others != 0 {
                return if self.at > start { Ok(()) } else { Err(SyntaxError::Needs("a digit")) };
            }
        }
        self.at += self.text[self.at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        if self.at > start { Ok(()) } else { Err(SyntaxError::Needs("a digit")) }
    }

    #[inline]
    fn skip(&mut self, bytes: [u8; 2]) -> bool {
        let is_next = self.text.get(self.at).is_some_and(|byte| bytes.contains(byte));
        self.at += usize::from(is_next);
        is_next
    }

    /// The number that starts at the cursor.
    #[inline]
    pub fn number(&mut self) -> Parsed<Range<usize>> {
        let start = self.at;
        self.skip(*b"--");
        if !self.skip(*b"00") {
            self.digits()?;
        }
        if self.skip(*b"..") {
            self.digits()?;
        }
        if self.skip(*b"eE") {
            self.skip(*b"+-");
            self.digits()?;
        }
        Ok(start..self.at)
    }

    /// Enters an array or an object that lies inside this many others.
    #[inline]
    pub fn enter(&mut self, depth: usize) -> Parsed {
        self.at += 1;
        if depth < MAX_DEPTH { Ok(()) } else { Err(SyntaxError::TooDeep) }
    }

    /// Any value, which lies inside `depth` arrays and objects.
    pub fn value(&mut self, depth: usize) -> Parsed<Range<usize>> {
        let first = self.peek();
        let start = self.at;
        match first {
            Some(b'"') => self.string()?,
            Some(b'-' | b'0'..=b'9') => _ = self.number()?,
            Some(open @ (b'[' | b'{')) => {
                self.enter(depth)?;
                let mut is_first = true;
                while self.has_next(std::mem::take(&mut is_first), open + 2)? {
                    if open == b'{' {
                        self.key()?;
                    }
                    self.value(depth + 1)?;
                }
            }
            _ => {
                let word = ["null", "true", "false"]
                    .iter()
                    .find(|word| self.text[start..].starts_with(word.as_bytes()));
                self.at += word.ok_or(SyntaxError::Needs("a value"))?.len();
            }
        }
        Ok(start..self.at)
    }
}

/// The name and the value of each member of an object that has been checked, or of none if it is no object.
pub fn members(object: &[u8]) -> impl Iterator<Item = [&[u8]; 2]> {
    let mut cursor = Cursor { text: object, at: 0 };
    let is_object = cursor.eat(b'{');
    let mut is_first = true;
    std::iter::from_fn(move || {
        (is_object && cursor.has_next(std::mem::take(&mut is_first), b'}').ok()?).then_some(())?;
        Some([&object[cursor.key().ok()?], &object[cursor.value(0).ok()?]])
    })
}
