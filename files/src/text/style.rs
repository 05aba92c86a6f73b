//! Writing a result.

use std::io::Write;

use stateplane::angle::{AngleKind, Dms, Notation};

use super::number;

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub decimals: usize,
    pub sexagesimal: Option<(AngleKind, Notation)>,
}

impl Style {
    #[inline]
    pub fn write(self, out: &mut Vec<u8>, value: f64, point: u8) {
        let Some((kind, notation)) = self.sexagesimal else {
            return number::write(out, value, self.decimals, point);
        };
        let start = out.len();
        let _ = write!(out, "{:.*}", self.decimals, Dms::new(value, kind).notation(notation));
        out[start..].iter_mut().filter(|byte| **byte == b'.').for_each(|byte| *byte = point);
    }

    pub fn text(self, value: f64) -> String {
        let mut out = Vec::new();
        self.write(&mut out, value, b'.');
        String::from_utf8_lossy(&out).into_owned()
    }

    /// Whether it writes a bare number, which needs no quotes.
    pub fn is_number(self) -> bool {
        self.sexagesimal.is_none()
    }
}

/// Text as HTML and XML hold it. They have no way to hold most control characters.
pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\r' => out.push_str("&#13;"),
            '\t' | '\n' => out.push(character),
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => out.push('\u{fffd}'),
            _ => out.push(character),
        }
    }
    out
}
