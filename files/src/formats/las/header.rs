//! The public header and the variable-length records, checked against the size of the file.

use std::io::SeekFrom;
use std::ops::Range;

use super::bytes::{f64_at, put, u16_at, u32_at, u64_at, unpadded};
use super::scaling::Scaling;
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::io::input::{Seekable, length};

// The offsets of the header's fields.
pub const GLOBAL_ENCODING: usize = 6;
pub const VERSION: usize = 24;
pub const SOFTWARE: usize = 58;
pub const HEADER_SIZE: usize = 94;
pub const POINTS_START: usize = 96;
pub const RECORD_COUNT: usize = 100;
pub const POINT_FORMAT: usize = 104;
pub const POINT_LENGTH: usize = 105;
pub const LEGACY_POINT_COUNT: usize = 107;
pub const SCALES: usize = 131;
pub const OFFSETS: usize = 155;
pub const BOUNDS: usize = 179;
pub const WAVEFORM_START: usize = 227;
pub const EXTENDED_START: usize = 235;
pub const EXTENDED_COUNT: usize = 243;
pub const POINT_COUNT: usize = 247;
pub const COUNTS_BY_RETURN: usize = 255;
pub const SIZE_OF_1_4: usize = 375;

/// In the global encoding: the system is in a WKT record.
pub const USES_WKT: u8 = 1 << 4;
/// In the point format: the points are compressed.
pub const COMPRESSED: u8 = 1 << 7;

/// The bytes of each point format, without extra bytes.
pub const FORMAT_LENGTHS: [usize; 11] = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

const MAX_BEFORE_POINTS: u64 = 64 << 20;
const MAX_EXTENDED_RECORDS: u32 = 10_000;
/// A longer extended record stays in the file, and is copied from there.
const MAX_LOADED: u64 = 1 << 20;

/// A variable-length record, or an extended one.
#[derive(Clone)]
pub struct Record {
    /// Its own header, as it is stored.
    pub head: Vec<u8>,
    pub data: Vec<u8>,
    /// Where an extended record lies in the input, with its header.
    pub extended: Option<Range<u64>>,
}

impl Record {
    const HEAD: usize = 54;
    const EXTENDED_HEAD: usize = 60;

    pub fn new(user: &str, id: u16, description: &str, data: Vec<u8>) -> Self {
        let mut head = vec![0; Self::HEAD];
        put(&mut head, 2, user.as_bytes());
        put(&mut head, 18, [id, data.len() as u16].map(u16::to_le_bytes).as_flattened());
        put(&mut head, 22, description.as_bytes());
        Self { head, data, extended: None }
    }

    pub fn is_by(&self, user: &str) -> bool {
        unpadded(&self.head[2..18]).trim_ascii() == user.as_bytes()
    }

    pub fn is(&self, user: &str, id: u16) -> bool {
        self.is_by(user) && u16_at(&self.head, 18) == id
    }

    pub fn is_compression(&self) -> bool {
        self.is(laz::LazVlr::USER_ID, laz::LazVlr::RECORD_ID)
    }

    /// Whether it only says how the points are stored.
    pub fn is_of_layout(&self) -> bool {
        self.is_compression() || self.is("LASF_Spec", 4) || self.is_spatial_index()
    }

    /// COPC's octree, or the index or the tiling of LAStools.
    pub fn is_spatial_index(&self) -> bool {
        self.is_by("copc")
            || self.is("entwine", 1)
            || self.is("entwine", 1000)
            || self.is("LAStools", 10)
            || self.is("LAStools", 30)
    }
}

pub struct Header {
    /// The public header as it is stored, with any bytes that a program added.
    pub bytes: Vec<u8>,
    pub records: Vec<Record>,
    /// What lies between the records and the points.
    pub padding: Vec<u8>,
    pub point_count: u64,
    /// From the first point to the extended records, or else to the end of the file.
    pub points: Range<u64>,
}

pub fn damaged(what: impl std::fmt::Display) -> Refusal {
    RefusalKind::Damaged.because(format!("{what}; the point cloud is cut short or damaged, so get it again"))
}

pub fn read_at(file: &mut dyn Seekable, start: u64, bytes: &mut [u8]) -> Outcome {
    let read = file.seek(SeekFrom::Start(start)).and_then(|_| file.read_exact(bytes));
    read.map_err(|_| {
        damaged(format_args!("the file ends before byte {}", start.saturating_add(bytes.len() as u64)))
    })
}

impl Header {
    pub fn read(file: &mut dyn Seekable) -> Outcome<Self> {
        let size = length(file)?;
        let mut start = [0; WAVEFORM_START];
        read_at(file, 0, &mut start)?;
        let major = start[VERSION];
        let minor = start[VERSION + 1];
        if major != 1 || minor > 4 {
            return RefusalKind::Format
                .refuse(format!("LAS {major}.{minor} is not read; save it as a version from 1.0 to 1.4"));
        }
        let header_size = usize::from(u16_at(&start, HEADER_SIZE));
        let points_start = u64::from(u32_at(&start, POINTS_START));
        let least = if minor == 4 { SIZE_OF_1_4 } else { WAVEFORM_START };
        if header_size < least || !(header_size as u64..=size).contains(&points_start) {
            return Err(damaged(format_args!(
                "the file has {size} bytes, and claims a header of {header_size} and points from byte {points_start}"
            )));
        }
        if points_start > MAX_BEFORE_POINTS {
            return RefusalKind::Limit.refuse(format!(
                "the header's records take {points_start} bytes, past the limit of 64 MiB; remove some"
            ));
        }
        let mut bytes = vec![0; points_start as usize];
        read_at(file, 0, &mut bytes)?;
        let rest = bytes.split_off(header_size);
        let mut records = Vec::new();
        let mut rest = &rest[..];
        for _ in 0..u32_at(&bytes, RECORD_COUNT) {
            let whole = rest.split_off(..Record::HEAD + usize::from(u16_at(rest, 20)));
            let (head, data) = whole
                .ok_or_else(|| damaged("the header's records run into the points"))?
                .split_at(Record::HEAD);
            records.push(Record { head: head.to_vec(), data: data.to_vec(), extended: None });
        }
        let counts = [
            u32_at(&bytes, LEGACY_POINT_COUNT).into(),
            if minor == 4 { u64_at(&bytes, POINT_COUNT) } else { 0 },
        ];
        if counts[0] != counts[1] && !counts.contains(&0) {
            return Err(damaged(format_args!(
                "the header claims both {} points and {}",
                counts[0], counts[1]
            )));
        }
        let mut header = Self {
            bytes,
            records,
            padding: rest.to_vec(),
            point_count: counts[0].max(counts[1]),
            points: points_start..size,
        };
        header.check_layout()?;
        header.read_extended_records(file, size).map(|()| header)
    }

    fn check_layout(&self) -> Outcome {
        let format = self.point_format();
        let length = self.point_length();
        if FORMAT_LENGTHS.get(format).is_none_or(|least| length < *least) {
            return Err(damaged(format_args!(
                "the header claims points of format {format} and {length} bytes"
            )));
        }
        let Scaling { scales, offsets } = self.scaling();
        if !(0..3).all(|axis| scales[axis].is_normal() && offsets[axis].is_finite()) {
            return Err(damaged(format_args!(
                "the header has the scales {scales:?} and the offsets {offsets:?}"
            )));
        }
        Ok(())
    }

    fn read_extended_records(&mut self, file: &mut dyn Seekable, size: u64) -> Outcome {
        let (mut at, count) = match self.minor_version() {
            4 if u32_at(&self.bytes, EXTENDED_COUNT) > 0 => {
                (u64_at(&self.bytes, EXTENDED_START), u32_at(&self.bytes, EXTENDED_COUNT))
            }
            // Version 1.3 has only the one of waveforms.
            _ => self.waveform_start().map_or((0, 0), |start| (start, 1)),
        };
        if count > 0 && (!self.points.contains(&at) || count > MAX_EXTENDED_RECORDS) {
            return Err(damaged(format_args!(
                "the file has {size} bytes, and claims {count} extended records from byte {at}"
            )));
        }
        let mut allowance = 16 * MAX_LOADED;
        for _ in 0..count {
            self.points.end = self.points.end.min(at);
            let mut head = vec![0; Record::EXTENDED_HEAD];
            read_at(file, at, &mut head)?;
            let start = at + Record::EXTENDED_HEAD as u64;
            let length = u64_at(&head, 20);
            let end = start
                .checked_add(length)
                .filter(|end| *end <= size)
                .ok_or_else(|| damaged("an extended record runs past the end"))?;
            let mut data = vec![0; if length <= MAX_LOADED.min(allowance) { length as usize } else { 0 }];
            read_at(file, start, &mut data)?;
            allowance -= data.len() as u64;
            self.records.push(Record { head, data, extended: Some(at..end) });
            at = end;
        }
        Ok(())
    }

    pub fn minor_version(&self) -> u8 {
        self.bytes[VERSION + 1]
    }

    pub fn point_format(&self) -> usize {
        usize::from(self.bytes[POINT_FORMAT] & 0x3f)
    }

    pub fn point_length(&self) -> usize {
        usize::from(u16_at(&self.bytes, POINT_LENGTH))
    }

    pub fn is_compressed(&self) -> bool {
        self.bytes[POINT_FORMAT] >= 0x40
    }

    /// Where the record of waveforms starts, if they are in this file.
    pub fn waveform_start(&self) -> Option<u64> {
        let is_internal = self.minor_version() >= 3 && self.bytes[GLOBAL_ENCODING] & 2 != 0;
        Some(u64_at(&self.bytes, WAVEFORM_START)).filter(|start| is_internal && *start > 0)
    }

    /// Where a point's vector along its waveform is, if its format has one. It ends the standard fields.
    pub fn waveform_vector(&self) -> Option<Range<usize>> {
        let end = FORMAT_LENGTHS[self.point_format()];
        matches!(self.point_format(), 4 | 5 | 9 | 10).then(|| end - 12..end)
    }

    pub fn scaling(&self) -> Scaling {
        let [scales, offsets] =
            [SCALES, OFFSETS].map(|start| [0, 1, 2].map(|axis| f64_at(&self.bytes, start + 8 * axis)));
        Scaling { scales, offsets }
    }

    /// The least and the greatest of x, y and z that it claims.
    pub fn bounds(&self) -> [[f64; 2]; 3] {
        [0, 1, 2].map(|axis| [8, 0].map(|end| f64_at(&self.bytes, BOUNDS + 16 * axis + end)))
    }

    pub fn record(&self, user: &str, id: u16) -> Option<&[u8]> {
        self.records.iter().find(|record| record.is(user, id)).map(|record| &record.data[..])
    }
}
