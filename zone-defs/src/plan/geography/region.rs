//! The parts of the United States that differ in their grids, their plate, their vertical datum or their
//! crustal motion. A plan has one route for each.

use super::coverage::{self, Coverage};
use crate::{Area, Datum, HeightReference, Realisation};

/// A part of the United States, or the rest of the earth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant is the place's own name")]
pub enum Region {
    East,
    InteriorWest,
    Northwest,
    California,
    Alaska,
    StGeorge,
    StPaul,
    StLawrence,
    Hawaii,
    PuertoRico,
    VirginIslands,
    Guam,
    NorthernMarianas,
    Samoa,
    Elsewhere,
}

/// A region's row in the table.
pub struct Facts {
    /// The region, in words.
    pub name: &'static str,
    /// The set of NGS's grids that serves it.
    pub coverage: Option<&'static Coverage>,
    /// The NAD83 of its plate.
    pub nad83: Realisation,
    /// The frame of 2022 of its plate.
    pub frame_of_2022: Datum,
    /// Its official vertical datum.
    pub vertical_datum: Option<HeightReference>,
    /// How far its ground moves.
    pub motion: Option<GroundMotion>,
}

/// A distance in metres, over a region's places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    /// Half of the places are within this.
    pub median: f64,
    /// 95% of the places are within this.
    pub bound: f64,
}

impl Spread {
    /// Both figures, times a factor.
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self { median: self.median * factor, bound: self.bound * factor }
    }
}

/// How far from NGS's NAD83 of 2010.0 a GNSS position of 2027.0 ends up, by HTDP 3.6.0's velocities at 2,000
/// places a region. The bounds of Alaska and California are raised, to hold on their fast-moving coasts too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GroundMotion {
    /// With no transformation at all.
    pub unshifted: Spread,
    /// The median in ellipsoid height with no transformation, in metres.
    pub unshifted_height: f64,
    /// By the Helmert transformation alone.
    pub helmert: Spread,
    /// The 95% bound when the point is also moved with its rigid plate, in metres.
    pub rigid_plate: f64,
}

impl GroundMotion {
    /// The years between the two epochs of the figures.
    pub const YEARS: f64 = 17.0;

    const fn new(unshifted: [f64; 2], unshifted_height: f64, helmert: [f64; 2], rigid_plate: f64) -> Self {
        Self {
            unshifted: Spread { median: unshifted[0], bound: unshifted[1] },
            unshifted_height,
            helmert: Spread { median: helmert[0], bound: helmert[1] },
            rigid_plate,
        }
    }
}

/// A position is in the first region whose box holds it. The boxes reach well out to sea, and none crosses 180°.
#[rustfmt::skip]
const BOXES: [(Region, Area); 15] = [
    (Region::East, Area::new(23.0, 50.1, -104.0, -65.0)),
    (Region::StGeorge, coverage::ST_GEORGE.area),
    (Region::StPaul, coverage::ST_PAUL.area),
    (Region::StLawrence, coverage::ST_LAWRENCE.area),
    (Region::Alaska, Area::new(49.0, 74.0, -180.0, -127.9)),
    (Region::Alaska, Area::new(49.0, 74.0, 170.0, 180.0)),
    (Region::Northwest, Area::new(42.0, 50.1, -129.0, -117.0)),
    (Region::California, Area::new(23.0, 42.0, -129.0, -114.1)),
    (Region::InteriorWest, Area::new(23.0, 50.1, -120.0, -104.0)),
    (Region::Hawaii, Area::new(17.0, 30.0, -180.0, -152.0)),
    (Region::PuertoRico, Area::new(16.0, 20.0, -69.1, -65.15)),
    (Region::VirginIslands, Area::new(16.0, 20.0, -65.15, -63.5)),
    (Region::Guam, Area::new(11.9, 13.9, 142.9, 147.1)),
    (Region::NorthernMarianas, Area::new(13.9, 22.1, 142.9, 147.1)),
    (Region::Samoa, Area::new(-17.0, -10.0, -174.0, -166.9)),
];

/// Whether a position in California's box is east of the border, which runs south-east from 39° N, 120° W.
fn is_in_nevada(lat: f64, lon: f64) -> bool {
    lon > -120.0 + 1.35 * (39.0 - lat).max(0.0)
}

impl Region {
    /// Every region, in the order of the variants.
    #[rustfmt::skip]
    pub const ALL: [Self; 15] = [
        Self::East, Self::InteriorWest, Self::Northwest, Self::California, Self::Alaska, Self::StGeorge, Self::StPaul,
        Self::StLawrence, Self::Hawaii, Self::PuertoRico, Self::VirginIslands, Self::Guam, Self::NorthernMarianas,
        Self::Samoa, Self::Elsewhere,
    ];

    /// The region of a position.
    pub fn at([lat, lon]: [f64; 2]) -> Self {
        let holds = |(region, area): &&(Self, Area)| {
            (area.south..=area.north).contains(&lat)
                && (area.west..=area.east).contains(&lon)
                && !(*region == Self::California && is_in_nevada(lat, lon))
        };
        BOXES.iter().find(holds).map_or(Self::Elsewhere, |(region, _)| *region)
    }

    /// The region of every position in a box, if they surely all have the same one.
    pub fn around(area: &Area) -> Option<Self> {
        let Area { south, north, west, east } = *area;
        for (region, bounds) in &BOXES {
            let is_apart =
                north < bounds.south || south > bounds.north || east < bounds.west || west > bounds.east;
            if is_apart || *region == Self::California && is_in_nevada(south, west) {
                continue;
            }
            let is_within =
                south >= bounds.south && north <= bounds.north && west >= bounds.west && east <= bounds.east;
            let crosses_border = *region == Self::California && is_in_nevada(north, east);
            return (is_within && !crosses_border).then_some(*region);
        }
        Some(Self::Elsewhere)
    }

    /// The box of a region that has one.
    pub fn bounds(self) -> Option<Area> {
        BOXES.iter().find(|(region, _)| *region == self).map(|(_, bounds)| *bounds)
    }

    /// Whether the region's box reaches into an area. The rest of the earth has no box.
    pub fn reaches(self, area: &Area) -> bool {
        BOXES.iter().any(|(region, bounds)| *region == self && bounds.overlaps(area))
    }

    /// The region's row in the table.
    #[rustfmt::skip]
    pub const fn facts(self) -> Facts {
        use Datum::{Catrf2022, Matrf2022, Natrf2022, Patrf2022};
        use HeightReference::{Asvd02, Guvd04, Navd88, Nmvd03, Prvd02, Vivd09};
        use Realisation::{Ma11, Of2011, Pa11};
        use coverage::{ALASKA, CONTIGUOUS, GUAM, HAWAII, PUERTO_RICO, SAMOA, ST_GEORGE, ST_LAWRENCE, ST_PAUL};
        const ALASKAN: GroundMotion = GroundMotion::new([1.582, 1.707], 0.496, [0.057, 0.66], 0.65);
        const CARIBBEAN: GroundMotion = GroundMotion::new([0.684, 0.709], 1.879, [0.330, 0.331], 0.027);
        const MARIANAN: GroundMotion = GroundMotion::new([1.453, 1.459], 1.973, [0.0, 0.0], 0.0);
        let (name, coverage, nad83, frame_of_2022, vertical_datum, motion) = match self {
            Self::East => ("the states east of 104° W", &CONTIGUOUS, Of2011, Natrf2022, Some(Navd88), GroundMotion::new([1.275, 1.447], 1.157, [0.034, 0.046], 0.022)),
            Self::InteriorWest => ("the interior west", &CONTIGUOUS, Of2011, Natrf2022, Some(Navd88), GroundMotion::new([1.487, 1.585], 0.731, [0.036, 0.064], 0.067)),
            Self::Northwest => ("Oregon and Washington", &CONTIGUOUS, Of2011, Natrf2022, Some(Navd88), GroundMotion::new([1.554, 1.614], 0.420, [0.093, 0.212], 0.189)),
            Self::California => ("California", &CONTIGUOUS, Of2011, Natrf2022, Some(Navd88), GroundMotion::new([1.721, 2.096], 0.610, [0.213, 0.76], 0.78)),
            Self::Alaska => ("Alaska", &ALASKA, Of2011, Natrf2022, Some(Navd88), ALASKAN),
            Self::StGeorge => ("Alaska", &ST_GEORGE, Of2011, Natrf2022, Some(Navd88), ALASKAN),
            Self::StPaul => ("Alaska", &ST_PAUL, Of2011, Natrf2022, Some(Navd88), ALASKAN),
            Self::StLawrence => ("Alaska", &ST_LAWRENCE, Of2011, Natrf2022, Some(Navd88), ALASKAN),
            Self::Hawaii => ("Hawaii", &HAWAII, Pa11, Patrf2022, None, GroundMotion::new([4.022, 4.042], 0.181, [0.006, 0.007], 0.007)),
            Self::PuertoRico => ("Puerto Rico", &PUERTO_RICO, Of2011, Catrf2022, Some(Prvd02), CARIBBEAN),
            Self::VirginIslands => ("the Virgin Islands", &PUERTO_RICO, Of2011, Catrf2022, Some(Vivd09), CARIBBEAN),
            Self::Guam => ("Guam", &GUAM, Ma11, Matrf2022, Some(Guvd04), MARIANAN),
            Self::NorthernMarianas => ("the Northern Marianas", &GUAM, Ma11, Matrf2022, Some(Nmvd03), MARIANAN),
            Self::Samoa => ("American Samoa", &SAMOA, Pa11, Patrf2022, Some(Asvd02), GroundMotion::new([4.630, 4.634], 0.384, [0.012, 0.012], 0.012)),
            Self::Elsewhere => return Facts {
                name: "places outside the United States", coverage: None, nad83: Of2011, frame_of_2022: Natrf2022, vertical_datum: None, motion: None,
            },
        };
        Facts { name, coverage: Some(coverage), nad83, frame_of_2022, vertical_datum, motion: Some(motion) }
    }

    /// The region, in words.
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    /// The set of NGS's grids that serves the region.
    pub const fn coverage(self) -> Option<&'static Coverage> {
        self.facts().coverage
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A block of points takes one region's route on the strength of its box, so the box must never be wrong.
    #[test]
    fn a_box_has_one_region_only_if_all_of_its_points_do() {
        let mut settled = 0;
        for (row, column) in (-40..160).flat_map(|row| (-360..360).map(move |column| (row, column))) {
            let south = f64::from(row) / 2.0;
            let west = f64::from(column) / 2.0;
            let size = [0.3, 1.1, 7.0][(row + column + 400) as usize % 3];
            let Some(region) = Region::around(&Area::new(south, south + size, west, west + size)) else {
                continue;
            };
            for step in 0..25 {
                let at = [south + size * f64::from(step / 5) / 4.0, west + size * f64::from(step % 5) / 4.0];
                assert_eq!(Region::at(at), region, "{at:?}");
            }
            settled += usize::from(region != Region::Elsewhere);
        }
        assert!(settled > 5000, "{settled}");
    }
}
