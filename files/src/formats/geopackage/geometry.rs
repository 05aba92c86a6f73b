//! A GeoPackage's geometry: a header with an envelope, and then well-known binary (WKB).

use crate::engine::geometry::{Bounds, Geometry, Run};

const MAX_DEPTH: usize = 32;

// The bits of the header's flags. The envelope's kind is in bits 1 to 3.
const LITTLE_ENDIAN: u8 = 1;
const EMPTY: u8 = 1 << 4;
const EXTENDED: u8 = 1 << 5;

/// The bytes of each kind of envelope.
const ENVELOPE_BYTES: [usize; 5] = [0, 32, 48, 48, 64];

/// The WKB of a geometry. Nothing if it is no standard geometry.
pub fn wkb(blob: &[u8]) -> Option<&[u8]> {
    let [b'G', b'P', _, flags, ..] = *blob else { return None };
    if flags & EXTENDED == 0 {
        blob.get(8 + ENVELOPE_BYTES.get(usize::from(flags >> 1 & 7))?..)
    } else {
        None
    }
}

/// Writes a header, with an envelope in x and y if `has_envelope`.
pub fn write_header(out: &mut Vec<u8>, srs_id: i32, bounds: Bounds, has_envelope: bool) {
    let has_envelope = has_envelope && bounds.has(0);
    out.extend([
        b'G',
        b'P',
        0,
        LITTLE_ENDIAN | u8::from(has_envelope) << 1 | if bounds.has(0) { 0 } else { EMPTY },
    ]);
    out.extend(srs_id.to_le_bytes());
    out.extend(
        bounds.0[..if has_envelope { 2 } else { 0 }].iter().flatten().flat_map(|end| end.to_le_bytes()),
    );
}

/// Vertices that follow one another in WKB.
#[derive(Clone, Copy)]
#[allow(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Sequence {
    start: usize,
    pub count: usize,
    is_big_endian: bool,
    has_heights: bool,
    has_measures: bool,
    /// Whether they are the ends and the middles of circular arcs.
    pub is_arcs: bool,
}

impl Sequence {
    fn stride(self) -> usize {
        8 * (2 + usize::from(self.has_heights) + usize::from(self.has_measures))
    }

    /// x, y, the height and the measure. What is not there is NaN.
    pub fn vertex(self, wkb: &[u8], index: usize) -> [f64; 4] {
        let mut numbers = wkb[self.start + index * self.stride()..].as_chunks().0.iter().copied();
        let decode = if self.is_big_endian { f64::from_be_bytes } else { f64::from_le_bytes };
        [true, true, self.has_heights, self.has_measures]
            .map(|is_there| is_there.then(|| numbers.next()).flatten().map_or(f64::NAN, decode))
    }

    /// Replaces x, y and any height.
    pub fn set(self, wkb: &mut [u8], index: usize, values: [f64; 3]) {
        let numbers = wkb[self.start + index * self.stride()..].as_chunks_mut().0;
        for (number, value) in numbers.iter_mut().zip(values).take(2 + usize::from(self.has_heights)) {
            *number = if self.is_big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
        }
    }
}

/// Walks WKB. `visit` gets each sequence, and gives the run of points that stands for it.
pub struct Walker<'a, F> {
    wkb: &'a [u8],
    at: usize,
    visit: F,
}

impl<'a, F: FnMut(Sequence) -> Run> Walker<'a, F> {
    /// Nothing if the WKB is damaged, or of an unknown type.
    pub fn walk(wkb: &'a [u8], visit: F) -> Option<Geometry> {
        Self { wkb, at: 0, visit }.geometry(0)
    }

    fn integer(&mut self, is_big_endian: bool) -> Option<u32> {
        let bytes = *self.wkb.get(self.at..)?.first_chunk()?;
        self.at += 4;
        Some(if is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    fn sequence(&mut self, layout: Sequence, count: Option<usize>) -> Option<Run> {
        let count = count.or_else(|| Some(self.integer(layout.is_big_endian)? as usize))?;
        let mut sequence = Sequence { start: self.at, count, ..layout };
        self.at =
            self.at.checked_add(count.checked_mul(layout.stride())?).filter(|end| *end <= self.wkb.len())?;
        // An empty point is written as one of NaN.
        if count == 1 && sequence.vertex(self.wkb, 0)[..2].iter().all(|number| number.is_nan()) {
            sequence.count = 0;
        }
        Some((self.visit)(sequence))
    }

    fn geometry(&mut self, depth: usize) -> Option<Geometry> {
        let is_big_endian = *self.wkb.get(self.at).filter(|order| **order < 2 && depth < MAX_DEPTH)? == 0;
        self.at += 1;
        let code = self.integer(is_big_endian)?;
        // The standard counts in thousands for heights and measures, and older programs set the highest bits.
        let kind = (code & 0x3fff_ffff) % 1000;
        let thousands = Some((code & 0x3fff_ffff) / 1000).filter(|thousands| *thousands < 4)?;
        let has_heights = thousands & 1 != 0 || code >> 31 != 0;
        let has_measures = thousands & 2 != 0 || code >> 30 & 1 != 0;
        let layout =
            Sequence { start: 0, count: 0, is_big_endian, has_heights, has_measures, is_arcs: kind == 8 };
        match kind {
            1 => return self.sequence(layout, Some(1)).map(Geometry::Point),
            2 | 8 => return self.sequence(layout, None).map(Geometry::Line),
            _ => {}
        }
        let count = self.integer(is_big_endian)?;
        if matches!(kind, 3 | 17) {
            let mut rings: Vec<Run> =
                (0..count).map(|_| self.sequence(layout, None)).collect::<Option<_>>()?;
            rings.retain(|ring| !ring.is_empty());
            return Some(Geometry::Polygon(rings));
        }
        let members: Vec<Geometry> = (0..count).map(|_| self.geometry(depth + 1)).collect::<Option<_>>()?;
        let runs = || -> Option<Vec<Run>> {
            let run = |member: &Geometry| match member {
                Geometry::Point(run) if kind == 4 => Some(run.clone()),
                Geometry::Line(run) if kind != 4 => Some(run.clone()),
                _ => None,
            };
            let mut runs: Vec<Run> = members.iter().map(run).collect::<Option<_>>()?;
            runs.retain(|run| !run.is_empty());
            Some(runs)
        };
        let joined = |runs: Vec<Run>| {
            runs.first().zip(runs.last()).map_or(0..0, |(first, last)| first.start..last.end)
        };
        match kind {
            4 => runs().map(joined).map(Geometry::MultiPoint),
            // A compound curve.
            9 => runs().map(joined).map(Geometry::Line),
            // A multi-line or a multi-curve.
            5 | 11 => runs().map(Geometry::MultiLine),
            // A polygon with curves for rings.
            10 => runs().map(Geometry::Polygon),
            // A multi-polygon, a multi-surface, a polyhedral surface or a TIN.
            6 | 12 | 15 | 16 => {
                let rings = |member| if let Geometry::Polygon(rings) = member { Some(rings) } else { None };
                members.into_iter().map(rings).collect::<Option<_>>().map(Geometry::MultiPolygon)
            }
            7 => Some(Geometry::Collection(members)),
            _ => None,
        }
    }
}

/// The code of a geometry's type in WKB, without heights or measures.
pub fn type_code(shape: &Geometry) -> u32 {
    match shape {
        Geometry::Point(_) => 1,
        Geometry::Line(_) => 2,
        Geometry::Polygon(_) => 3,
        Geometry::MultiPoint(_) => 4,
        Geometry::MultiLine(_) => 5,
        Geometry::MultiPolygon(_) => 6,
        Geometry::Collection(_) => 7,
    }
}

/// Writes WKB. `thousands` is 1 for heights and 2 more for measures, and `vertex` writes a point's numbers.
pub fn write_wkb(
    out: &mut Vec<u8>,
    shape: &Geometry,
    thousands: u32,
    vertex: &dyn Fn(&mut Vec<u8>, Option<usize>),
) {
    out.push(LITTLE_ENDIAN);
    out.extend((type_code(shape) + 1000 * thousands).to_le_bytes());
    let count = |out: &mut Vec<u8>, count: usize| out.extend((count as u32).to_le_bytes());
    let sequence = |out: &mut Vec<u8>, run: &Run| {
        count(out, run.len());
        run.clone().for_each(|point| vertex(out, Some(point)));
    };
    match shape {
        Geometry::Point(run) => vertex(out, run.clone().next()),
        Geometry::Line(run) => sequence(out, run),
        Geometry::Polygon(rings) => {
            count(out, rings.len());
            for ring in rings {
                let bytes = |point: usize| {
                    let mut bytes = Vec::new();
                    vertex(&mut bytes, Some(point));
                    bytes
                };
                // GEOS refuses a ring that is open.
                let closing = ring.clone().next().filter(|first| bytes(*first) != bytes(ring.end - 1));
                count(out, ring.len() + usize::from(closing.is_some()));
                ring.clone().chain(closing).for_each(|point| vertex(out, Some(point)));
            }
        }
        _ => {
            let members = shape.members();
            count(out, members.len());
            for member in &members {
                write_wkb(out, member, thousands, vertex);
            }
        }
    }
}
