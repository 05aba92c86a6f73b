//! A point's other fields as named values, for other formats.

use std::fmt::Write;

use super::bytes::{array, f64_at, i32_at, u16_at, u32_at, u64_at, unpadded};
use super::header::{FORMAT_LENGTHS, Header};
use crate::engine::stages::Value;

#[derive(Clone, Copy)]
enum Type {
    /// The lowest bit within one byte, and the number of bits.
    Bits(u8, u8),
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F32,
    F64,
    /// This many bytes that nothing describes.
    Bytes(usize),
}

use Type::{Bits, Bytes, F32, F64, I8, I16, I32, I64, U8, U16, U32, U64};

type Layout = &'static [(&'static str, Type)];

/// Point formats 0 to 5, after the coordinates.
#[rustfmt::skip]
const LEGACY: Layout = &[
    ("intensity", U16), ("return_number", Bits(0, 3)), ("number_of_returns", Bits(3, 3)), ("scan_direction", Bits(6, 1)),
    ("edge_of_flight_line", Bits(7, 1)), ("classification", Bits(0, 5)), ("synthetic", Bits(5, 1)), ("key_point", Bits(6, 1)),
    ("withheld", Bits(7, 1)), ("scan_angle", I8), ("user_data", U8), ("point_source_id", U16),
];

/// Point formats 6 to 10.
#[rustfmt::skip]
const EXTENDED: Layout = &[
    ("intensity", U16), ("return_number", Bits(0, 4)), ("number_of_returns", Bits(4, 4)), ("synthetic", Bits(0, 1)),
    ("key_point", Bits(1, 1)), ("withheld", Bits(2, 1)), ("overlap", Bits(3, 1)), ("scanner_channel", Bits(4, 2)),
    ("scan_direction", Bits(6, 1)), ("edge_of_flight_line", Bits(7, 1)), ("classification", U8), ("user_data", U8),
    ("scan_angle", I16), ("point_source_id", U16),
];
const TIME: Layout = &[("gps_time", F64)];
const COLOUR: Layout = &[("red", U16), ("green", U16), ("blue", U16)];
const INFRARED: Layout = &[("nir", U16)];
#[rustfmt::skip]
const WAVEFORM: Layout = &[
    ("waveform_descriptor", U8), ("waveform_offset", U64), ("waveform_size", U32), ("waveform_location", F32),
    ("source_x_t", F32), ("source_y_t", F32), ("source_z_t", F32),
];

/// The parts of each point format.
const FORMATS: [&[Layout]; 11] = [
    &[LEGACY],
    &[LEGACY, TIME],
    &[LEGACY, COLOUR],
    &[LEGACY, TIME, COLOUR],
    &[LEGACY, TIME, WAVEFORM],
    &[LEGACY, TIME, COLOUR, WAVEFORM],
    &[EXTENDED, TIME],
    &[EXTENDED, TIME, COLOUR],
    &[EXTENDED, TIME, COLOUR, INFRARED],
    &[EXTENDED, TIME, WAVEFORM],
    &[EXTENDED, TIME, COLOUR, INFRARED, WAVEFORM],
];

/// In degrees: the step of the scan angle in the extended formats.
const SCAN_ANGLE_STEP: f64 = 0.006;

impl Type {
    /// The bytes from its start to the next field's.
    fn size(self) -> usize {
        match self {
            Bits(lowest, count) => usize::from(lowest + count == 8),
            U8 | I8 => 1,
            U16 | I16 => 2,
            U32 | I32 | F32 => 4,
            U64 | I64 | F64 => 8,
            Bytes(count) => count,
        }
    }

    fn write(self, bytes: &[u8], text: &mut String) -> std::fmt::Result {
        match self {
            Bits(lowest, count) => write!(text, "{}", bytes[0] >> lowest & ((1 << count) - 1)),
            U8 => write!(text, "{}", bytes[0]),
            I8 => write!(text, "{}", bytes[0] as i8),
            U16 => write!(text, "{}", u16_at(bytes, 0)),
            I16 => write!(text, "{}", u16_at(bytes, 0) as i16),
            U32 => write!(text, "{}", u32_at(bytes, 0)),
            I32 => write!(text, "{}", i32_at(bytes, 0)),
            U64 => write!(text, "{}", u64_at(bytes, 0)),
            I64 => write!(text, "{}", u64_at(bytes, 0) as i64),
            F32 => write!(text, "{}", f32::from_le_bytes(array(bytes, 0))),
            F64 => write!(text, "{}", f64_at(bytes, 0)),
            Bytes(count) => bytes[..count].iter().try_for_each(|byte| write!(text, "{byte:02x}")),
        }
    }
}

struct Field {
    name: String,
    at: usize,
    kind: Type,
    scale_and_offset: Option<[f64; 2]>,
}

pub struct Fields {
    list: Vec<Field>,
    /// Where the next field starts.
    end: usize,
}

impl Fields {
    pub fn new(header: &Header) -> Self {
        let mut fields = Self { list: Vec::new(), end: 12 };
        for (name, kind) in FORMATS[header.point_format()].iter().copied().flatten() {
            fields.add(name, *kind, matches!(kind, I16).then_some([SCAN_ANGLE_STEP, 0.0]));
        }
        debug_assert_eq!(fields.end, FORMAT_LENGTHS[header.point_format()]);
        for descriptor in header.record("LASF_Spec", 4).unwrap_or_default().as_chunks::<192>().0 {
            if !fields.add_extra(descriptor, header.point_length()) {
                break;
            }
        }
        if fields.end < header.point_length() {
            fields.add("extra_bytes", Bytes(header.point_length() - fields.end), None);
        }
        fields
    }

    fn add(&mut self, name: &str, kind: Type, scale_and_offset: Option<[f64; 2]>) {
        let is_taken = name.is_empty() || self.list.iter().any(|field| field.name == name);
        let name = if is_taken { format!("{name}_{}", self.list.len() + 1) } else { name.to_owned() };
        self.list.push(Field { name, at: self.end, kind, scale_and_offset });
        self.end += kind.size();
    }

    /// Adds the extra bytes that a descriptor describes, and says whether the point has room for them.
    fn add_extra(&mut self, descriptor: &[u8; 192], point_length: usize) -> bool {
        let code = usize::from(descriptor[2]);
        let options = descriptor[3];
        let name = String::from_utf8_lossy(unpadded(&descriptor[4..36]));
        // The codes from 11 are pairs and triples of those up to 10.
        let (kind, count) = match code {
            0 if options > 0 => (Bytes(options.into()), 1),
            1..=30 => ([U8, I8, U16, I16, U32, I32, U64, I64, F32, F64][(code - 1) % 10], code.div_ceil(10)),
            _ => return false,
        };
        if self.end + count * kind.size() > point_length {
            return false;
        }
        for part in 0..count {
            let stated = |bit: u8, at: usize| {
                (code > 0 && options & bit != 0).then(|| f64_at(descriptor, at + 8 * part))
            };
            let scale = stated(8, 112);
            let offset = stated(16, 136);
            let name = if count == 1 { name.to_string() } else { format!("{name}_{}", part + 1) };
            self.add(&name, kind, scale.or(offset).map(|_| [scale.unwrap_or(1.0), offset.unwrap_or(0.0)]));
        }
        true
    }

    pub fn names(&self) -> Vec<String> {
        self.list.iter().map(|field| field.name.clone()).collect()
    }

    pub fn values(&self, point: &[u8], each: &mut dyn FnMut(&str, Value<'_>)) {
        let mut text = String::new();
        for Field { name, at, kind, scale_and_offset } in &self.list {
            text.clear();
            let _ = kind.write(&point[*at..], &mut text);
            if let Some([scale, offset]) = scale_and_offset {
                // Rounding to 15 digits gives the decimal that was meant.
                let scaled = format!("{:.14e}", text.parse().unwrap_or(f64::NAN) * scale + offset);
                text = scaled.parse().unwrap_or(f64::NAN).to_string();
            }
            let is_number = !matches!(kind, Bytes(_)) && text.ends_with(|last: char| last.is_ascii_digit());
            each(name, if is_number { Value::Number(&text) } else { Value::Text(&text) });
        }
    }
}
