//! The counties' outlines: the Census Bureau's of 2016 at 1:500,000 (public domain), simplified by 30 m on
//! zone and state lines, 100 m on other county lines and 200 m on shores.
//!
//! In `outlines.bin` every number is an LEB128 varint, zigzag-coded where it has a sign. First comes the count
//! of arcs; for each, its count of points, and each point's longitude and latitude in 0.0001° from the point
//! before, running on across arcs. Then the count of counties; for each, its FIPS code and its count of rings;
//! for each ring, its count of arcs and their indices. A negative index is the complement of a reversed arc's.

const FILE: &[u8] = include_bytes!("../../counties/outlines.bin");

/// Units in a degree.
pub const SCALE: f64 = 10_000.0;

/// `[lon, lat]` in units.
pub type Vertex = [i32; 2];

/// A run of boundary between two counties, or between one and none. Its points are decoded when needed.
pub struct Arc {
    offset: usize,
    before: Vertex,
    /// The south-west corner of its box.
    pub least: Vertex,
    /// The north-east corner.
    pub most: Vertex,
    /// Each side's place in the list of outlines, from 1, or 0 for none.
    pub sides: [u16; 2],
}

/// A county's outline.
pub struct Outline {
    /// The county's code.
    pub fips: u32,
    /// Each ring's arcs, and whether they run in reverse.
    pub rings: Vec<Vec<(usize, bool)>>,
}

struct Reader(usize);

impl Reader {
    #[inline]
    fn count(&mut self) -> usize {
        // Lengths vary at random, so a loop's branch would often be guessed wrong. None is over four bytes.
        let rest = &FILE[self.0..];
        let word = rest.first_chunk().map_or_else(
            || rest.iter().rfold(0, |word, byte| word << 8 | u32::from(*byte)),
            |bytes| u32::from_le_bytes(*bytes),
        );
        let stops = !word & 0x8080_8080;
        let first_number = word & (stops ^ stops.wrapping_sub(1));
        self.0 += stops.trailing_zeros() as usize / 8 + 1;
        (first_number & 0x7f
            | first_number >> 1 & 0x3f80
            | first_number >> 2 & 0x1f_c000
            | first_number >> 3 & 0xfe0_0000) as usize
    }

    #[inline]
    fn signed(&mut self) -> i32 {
        let value = self.count() as i32;
        (value >> 1) ^ -(value & 1)
    }

    #[inline]
    fn step(&mut self, [lon, lat]: Vertex) -> Vertex {
        [lon + self.signed(), lat + self.signed()]
    }
}

impl Arc {
    /// Its points, in order.
    #[inline]
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        let mut reader = Reader(self.offset);
        let mut at = self.before;
        (0..reader.count()).map(move |_| {
            at = reader.step(at);
            at
        })
    }

    /// The two ends of each of its segments.
    #[inline]
    pub fn edges(&self) -> impl Iterator<Item = [Vertex; 2]> + use<> {
        let mut vertices = self.vertices();
        let mut last = vertices.next().unwrap_or_default();
        vertices.map(move |next| [std::mem::replace(&mut last, next), next])
    }
}

/// Every arc, and every outline in the order of their codes.
pub fn read() -> (Vec<Arc>, Vec<Outline>) {
    let mut reader = Reader(0);
    let mut at = [0; 2];
    let count = reader.count();
    let read_arc = |_| {
        let mut arc =
            Arc { offset: reader.0, before: at, least: [i32::MAX; 2], most: [i32::MIN; 2], sides: [0; 2] };
        for _ in 0..reader.count() {
            at = reader.step(at);
            arc.least = [arc.least[0].min(at[0]), arc.least[1].min(at[1])];
            arc.most = [arc.most[0].max(at[0]), arc.most[1].max(at[1])];
        }
        arc
    };
    let mut arcs: Vec<Arc> = (0..count).map(read_arc).collect();
    let mut outlines = Vec::new();
    for number in 1..=reader.count() as u16 {
        let mut outline = Outline { fips: reader.count() as u32, rings: Vec::new() };
        for _ in 0..reader.count() {
            let references = (0..reader.count()).map(|_| reader.signed());
            let ring: Vec<_> = references
                .map(|reference| (if reference < 0 { !reference } else { reference } as usize, reference < 0))
                .collect();
            for (index, _) in &ring {
                let sides = &mut arcs[*index].sides;
                sides[usize::from(sides[0] != 0)] = number;
            }
            outline.rings.push(ring);
        }
        outlines.push(outline);
    }
    (arcs, outlines)
}

/// The box around a county, if it has an outline.
pub fn bounds(fips: &str) -> Option<crate::Area> {
    let (arcs, outlines) = read();
    let outline = outlines.iter().find(|outline| fips.parse() == Ok(outline.fips))?;
    let corners =
        outline.rings.iter().flatten().flat_map(|(index, _)| [arcs[*index].least, arcs[*index].most]);
    let positions: Vec<[f64; 2]> =
        corners.map(|corner| corner.map(|units| f64::from(units) / SCALE)).collect();
    // The western Aleutians lie on both sides of 180°.
    let has_western = positions.iter().any(|[lon, _]| *lon < 0.0);
    let lons = || positions.iter().map(|[lon, _]| if has_western && *lon > 0.0 { lon - 360.0 } else { *lon });
    let lats = || positions.iter().map(|[_, lat]| *lat);
    Some(crate::Area::new(
        lats().reduce(f64::min)?,
        lats().reduce(f64::max)?,
        lons().reduce(f64::min)?,
        lons().reduce(f64::max)?,
    ))
}
