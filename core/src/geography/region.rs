//! The parts of the United States that differ in their plate, their vertical datum or their crustal motion.

use stateplane_defs::{Datum, HeightReference, Realisation};

use crate::Area;
use crate::grid::catalog::{self, NadconRegion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    East,
    InteriorWest,
    Northwest,
    California,
    Alaska,
    Hawaii,
    PuertoRico,
    VirginIslands,
    Guam,
    NorthernMarianas,
    Samoa,
    Elsewhere,
}

/// A region's row in the table of facts.
pub struct Facts {
    pub name: &'static str,
    pub nadcon: Option<&'static NadconRegion>,
    /// The NAD83 of its plate.
    pub nad83: Realisation,
    /// The frame of 2022 of its plate.
    pub frame_of_2022: Datum,
    pub vertical_datum: Option<HeightReference>,
    /// What short cuts cost there.
    pub typical_errors: Option<TypicalErrors>,
}

/// In metres: how far from NGS's NAD83 of 2010.0 a GNSS position of 2027.0 ends up, by HTDP 3.6.0's velocities.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TypicalErrors {
    /// The median with no transformation at all.
    pub unshifted: f64,
    /// The median in height, likewise.
    pub unshifted_height: f64,
    /// The median by the Helmert transformation alone.
    pub helmert: f64,
    /// The 95th percentile when the point is also moved with its rigid plate.
    pub rigid_plate: f64,
}

impl TypicalErrors {
    /// The span of the table's figures.
    pub const YEARS: f64 = 17.0;
}

/// A position is in the first region whose box holds it. The boxes reach well out to sea.
#[rustfmt::skip]
const BOXES: [(Region, Area); 11] = [
    (Region::East, Area::new(23.0, 50.0, -104.0, -65.0)),
    (Region::Northwest, Area::new(42.0, 50.0, -129.0, -117.0)),
    (Region::California, Area::new(23.0, 42.0, -129.0, -114.1)),
    (Region::InteriorWest, Area::new(23.0, 50.0, -120.0, -104.0)),
    (Region::Alaska, Area::new(49.0, 74.0, 170.0, -129.0)),
    (Region::Hawaii, Area::new(17.0, 30.0, -180.0, -152.0)),
    (Region::PuertoRico, Area::new(16.0, 20.0, -69.0, -65.15)),
    (Region::VirginIslands, Area::new(16.0, 20.0, -65.15, -63.5)),
    (Region::Guam, Area::new(12.0, 13.9, 143.0, 147.0)),
    (Region::NorthernMarianas, Area::new(13.9, 22.0, 143.0, 147.0)),
    (Region::Samoa, Area::new(-17.0, -10.0, -174.0, -167.0)),
];

impl Region {
    #[rustfmt::skip]
    pub const ALL: [Self; 12] = [
        Self::East, Self::InteriorWest, Self::Northwest, Self::California, Self::Alaska, Self::Hawaii, Self::PuertoRico,
        Self::VirginIslands, Self::Guam, Self::NorthernMarianas, Self::Samoa, Self::Elsewhere,
    ];

    pub fn at([lat, lon]: [f64; 2]) -> Self {
        // Nevada's border runs south-east from 39° N, 120° W.
        let is_in_nevada = lon > -120.0 + 1.35 * (39.0 - lat).max(0.0);
        let holds = |(region, area): &&(Self, Area)| {
            area.contains(lat, lon) && !(*region == Self::California && is_in_nevada)
        };
        BOXES.iter().find(holds).map_or(Self::Elsewhere, |(region, _)| *region)
    }

    /// The one region that holds all of a box, if one does.
    pub fn around(area: &Area) -> Option<Self> {
        let Area { south, north, west, east, .. } = *area;
        let region = Self::at([south, west]);
        let is_same = [[south, east], [north, west], [north, east]]
            .into_iter()
            .all(|corner| Self::at(corner) == region);
        (is_same && region != Self::Elsewhere && east - west < 90.0).then_some(region)
    }

    /// The regions that an area reaches, or all.
    pub fn within(area: Option<Area>) -> Vec<Self> {
        let reaches = |bounds: &Area| area.is_none_or(|area| crate::shift::plan::overlaps(&area, bounds));
        let mut regions: Vec<Self> =
            BOXES.iter().filter(|(_, bounds)| reaches(bounds)).map(|(region, _)| *region).collect();
        if regions.is_empty() {
            regions.push(Self::Elsewhere);
        }
        regions
    }

    #[rustfmt::skip]
    pub const fn facts(self) -> Facts {
        use Datum::{Catrf2022, Matrf2022, Natrf2022, Patrf2022};
        use HeightReference::{Asvd02, Guvd04, Navd88, Nmvd03, Prvd02, Vivd09};
        use Realisation::{Ma11, Of2011, Pa11};
        use catalog::{ALASKA, CONTIGUOUS, GUAM, HAWAII, PUERTO_RICO, SAMOA};
        let (name, nadcon, nad83, frame_of_2022, vertical_datum, [unshifted, unshifted_height, helmert, rigid_plate]) = match self {
            Self::East => ("the states east of 104° W", &CONTIGUOUS, Of2011, Natrf2022, Some(Navd88), [1.275, 1.157, 0.034, 0.022]),
            Self::InteriorWest => ("the interior west", &CONTIGUOUS, Of2011, Natrf2022, Some(Navd88), [1.487, 0.731, 0.036, 0.067]),
            Self::Northwest => ("Oregon and Washington", &CONTIGUOUS, Of2011, Natrf2022, Some(Navd88), [1.554, 0.420, 0.093, 0.189]),
            Self::California => ("California", &CONTIGUOUS, Of2011, Natrf2022, Some(Navd88), [1.721, 0.610, 0.213, 0.710]),
            Self::Alaska => ("Alaska", &ALASKA, Of2011, Natrf2022, Some(Navd88), [1.582, 0.496, 0.057, 0.330]),
            Self::Hawaii => ("Hawaii", &HAWAII, Pa11, Patrf2022, None, [4.022, 0.181, 0.006, 0.007]),
            Self::PuertoRico => ("Puerto Rico", &PUERTO_RICO, Of2011, Catrf2022, Some(Prvd02), [0.684, 1.879, 0.330, 0.027]),
            Self::VirginIslands => ("the Virgin Islands", &PUERTO_RICO, Of2011, Catrf2022, Some(Vivd09), [0.684, 1.879, 0.330, 0.027]),
            Self::Guam => ("Guam", &GUAM, Ma11, Matrf2022, Some(Guvd04), [1.453, 1.973, 0.0, 0.0]),
            Self::NorthernMarianas => ("the Northern Marianas", &GUAM, Ma11, Matrf2022, Some(Nmvd03), [1.453, 1.973, 0.0, 0.0]),
            Self::Samoa => ("American Samoa", &SAMOA, Pa11, Patrf2022, Some(Asvd02), [4.630, 0.384, 0.012, 0.012]),
            Self::Elsewhere => return Facts {
                name: "places outside the United States", nadcon: None, nad83: Of2011, frame_of_2022: Natrf2022, vertical_datum: None, typical_errors: None,
            },
        };
        let typical_errors = Some(TypicalErrors { unshifted, unshifted_height, helmert, rigid_plate });
        Facts { name, nadcon: Some(nadcon), nad83, frame_of_2022, vertical_datum, typical_errors }
    }

    pub const fn name(self) -> &'static str {
        self.facts().name
    }
}
