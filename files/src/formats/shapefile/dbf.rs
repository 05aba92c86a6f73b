//! Reading a shapefile's table, which is a dBase file.

use std::borrow::Cow;
use std::io::{BufReader, Read};
use std::ops::Range;

use encoding_rs::Encoding;

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::stages::Value;
use crate::io::input::Seekable;
use crate::options::Options;

/// The upper halves of the two code pages of DOS that old tables are in.
const DOS: [(&str, &str); 2] = [
    (
        "437",
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
    ),
    (
        "850",
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
    ),
];
/// The code page that each language byte stands for.
const LANGUAGES: [(&[u8], &str); 10] = [
    (&[0x01, 0x1b], "437"),
    (&[0x02, 0x37], "850"),
    (&[0x03, 0x58, 0x59], "1252"),
    (&[0xc8], "1250"),
    (&[0xc9], "1251"),
    (&[0x26, 0x65], "866"),
    (&[0x13, 0x7b], "932"),
    (&[0x4d, 0x7a], "936"),
    (&[0x4e, 0x79], "949"),
    (&[0x4f, 0x78], "950"),
];

#[derive(Clone, Copy)]
enum Decoding {
    Known(&'static Encoding),
    Dos(&'static str),
    /// UTF-8, or else Windows-1252.
    AsFound,
}

/// The language bytes that name no code page: none at all, and the one that means the writer's own.
const NO_LANGUAGE: [u8; 2] = [0, 0x57];

#[derive(Clone)]
struct Column {
    name: String,
    /// dBase's letter for its type.
    kind: u8,
    /// Its bytes within a row.
    place: Range<usize>,
}

#[derive(Clone)]
pub struct Fields {
    language: u8,

    columns: Vec<Column>,
    decoding: Decoding,
    /// The code page that the language byte or the user names.
    named: Option<String>,
    pub rows: u64,
    pub row_length: usize,
}

fn decoding(name: &str) -> Option<Decoding> {
    let name = name.trim().to_lowercase();
    let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
    let label = match number {
        "65001" => "utf-8".to_owned(),
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        _ => number.strip_prefix("8859").map_or(format!("cp{number}"), |part| {
            format!("iso-8859-{}", part.trim_start_matches(['-', '_']))
        }),
    };
    let known = [name.as_str(), &label]
        .into_iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    known
        .map(Decoding::Known)
        .or(DOS.iter().find(|(page, _)| *page == number).map(|(_, upper)| Decoding::Dos(upper)))
}

pub fn damaged(what: &str) -> Refusal {
    RefusalKind::Damaged
        .because(format!("the .dbf {what}; it is cut short or damaged, so get the shapefile again"))
}

/// Whether text has whole UTF-8 letters beyond ASCII, and ends inside one.
fn is_cut_utf8(bytes: &[u8]) -> bool {
    str::from_utf8(bytes.trim_ascii_end())
        .is_err_and(|error| error.error_len().is_none() && !bytes[..error.valid_up_to()].is_ascii())
}

impl Decoding {
    fn text(self, bytes: &[u8]) -> Cow<'_, str> {
        match (self, str::from_utf8(bytes)) {
            (_, Ok(text)) if text.is_ascii() || matches!(self, Self::AsFound) => text.into(),
            // Text that is called UTF-8 and is not is nearly always Windows-1252. A character that is cut short is not such.
            (Self::Known(encoding), Err(error))
                if encoding == encoding_rs::UTF_8 && error.error_len().is_some() =>
            {
                Self::AsFound.text(bytes)
            }
            (Self::Known(encoding), _) => encoding.decode_without_bom_handling(bytes).0,
            (Self::Dos(upper), _) => bytes
                .iter()
                .map(|byte| {
                    byte.checked_sub(128)
                        .and_then(|at| upper.chars().nth(at.into()))
                        .unwrap_or((*byte).into())
                })
                .collect(),
            // A field's width may cut a value inside its last letter.
            (Self::AsFound, _) if is_cut_utf8(bytes) => String::from_utf8_lossy(bytes),
            (Self::AsFound, _) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
        }
    }
}

impl Fields {
    /// Reads the header, and leaves the file at its first row.
    pub fn read(
        file: &mut BufReader<Box<dyn Seekable + '_>>,
        code_page: Option<&[u8]>,
        options: &Options,
        reporter: &mut Reporter<'_>,
    ) -> Outcome<Self> {
        let size = crate::io::input::length(file.get_mut())?;
        let mut head = [0; 32];
        file.read_exact(&mut head).map_err(|_| damaged("has no header"))?;
        let [length, row_length] =
            [8, 10].map(|at| usize::from(u16::from_le_bytes([head[at], head[at + 1]])));
        let rows = u32::from_le_bytes([head[4], head[5], head[6], head[7]]).into();
        let mut descriptors = vec![0; length.saturating_sub(32)];
        if file.read_exact(&mut descriptors).is_err()
            || length < 32
            || size < length as u64 + rows * row_length as u64
        {
            return Err(damaged(&format!("is too short for the {rows} rows that it claims")));
        }
        options.encoding()?;
        let by_language =
            LANGUAGES.iter().find(|(bytes, _)| bytes.contains(&head[29])).map(|(_, page)| (*page).to_owned());
        let stated = code_page.map(|bytes| String::from_utf8_lossy(bytes).replace('\u{feff}', ""));
        let named = options.encoding.clone().or(stated).or(by_language);
        let known = named.as_deref().and_then(decoding);
        if let (Some(name), None) = (&named, known) {
            reporter.warn(wording![
                format!(
                    "the .cpg says {}, which is not known, so text is read as UTF-8 or Windows-1252; ",
                    quoted(name.trim())
                ),
                option("encoding"),
                " names another"
            ])?;
        }
        let decoding = known.unwrap_or(Decoding::AsFound);
        let mut columns = Vec::<Column>::new();
        let mut at = 1;
        for descriptor in descriptors.chunks_exact(32).take_while(|descriptor| descriptor[0] != b'\r') {
            let mut name = decoding
                .text(descriptor[..11].split(|byte| *byte == 0).next().unwrap_or_default())
                .trim()
                .to_owned();
            while name.is_empty() || columns.iter().any(|column| column.name == name) {
                name = format!("{name}_{}", columns.len() + 1);
            }
            columns.push(Column { name, kind: descriptor[11], place: at..at + usize::from(descriptor[16]) });
            at += usize::from(descriptor[16]);
        }
        if at > row_length {
            return Err(damaged("has rows that are shorter than its fields"));
        }
        Ok(Self { language: head[29], columns, decoding, named, rows, row_length })
    }

    pub fn names(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.name.clone()).collect()
    }

    /// What a copy's `.cpg` should say. It has none where nothing names the encoding, since a guess may be wrong.
    pub fn code_page(&self) -> Option<Vec<u8>> {
        self.named.as_ref().map(|name| name.to_ascii_uppercase().into_bytes())
    }

    /// Why a row's text may come out wrong.
    pub fn encoding_warning(&self, row: &[u8]) -> Option<String> {
        let texts =
            self.columns.iter().map(|Column { name, place, .. }| (name, row[place.clone()].trim_ascii_end()));
        let mut beyond_ascii = texts.filter(|(_, text)| !text.is_ascii());
        match self.decoding {
            Decoding::Known(encoding) => {
                let (name, _) =
                    beyond_ascii.find(|(_, text)| encoding.decode_without_bom_handling(text).1)?;
                Some(format!(
                    "some text in {} is not {}, as the shapefile says it is",
                    quoted(name),
                    encoding.name()
                ))
            }
            Decoding::AsFound if self.named.is_none() && !NO_LANGUAGE.contains(&self.language) => {
                let (name, _) = beyond_ascii.next()?;
                Some(format!(
                    "the text in {} is in the .dbf's language {:#04x}, which is not known here",
                    quoted(name),
                    self.language
                ))
            }
            _ => None,
        }
    }

    pub fn values(&self, row: &[u8], each: &mut dyn FnMut(&str, Value<'_>)) {
        for Column { name, kind, place } in &self.columns {
            let whole = self.decoding.text(&row[place.clone()]);
            let text = whole.trim_end_matches([' ', '\0']);
            let spelled = &mut String::new();
            let trimmed = text.trim_start();
            let value = match kind {
                b'N' | b'F' | b'D' | b'L'
                    if trimmed.is_empty()
                        || trimmed.starts_with(['*', '?'])
                        || *kind == b'D' && trimmed.bytes().all(|byte| byte == b'0') =>
                {
                    Value::Null
                }
                b'N' | b'F' if serde_json::from_str::<f64>(trimmed).is_ok() => Value::Number(trimmed),
                // `.5` and `007` are numbers here, and not in JSON.
                b'N' | b'F' => {
                    crate::text::number::plain(trimmed.as_bytes()).map_or(Value::Text(trimmed), |number| {
                        *spelled = number.to_string();
                        Value::Number(spelled)
                    })
                }
                b'L' => Value::Boolean(trimmed.starts_with(['T', 't', 'Y', 'y'])),
                b'D' if trimmed.len() == 8 && trimmed.bytes().all(|byte| byte.is_ascii_digit()) => {
                    *spelled = format!("{}-{}-{}", &trimmed[..4], &trimmed[4..6], &trimmed[6..]);
                    Value::Date(spelled)
                }
                _ => Value::Text(text),
            };
            each(name, value);
        }
    }
}
