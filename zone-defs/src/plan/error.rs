//! Why there is no plan, or no route in one region.

use std::fmt;

use super::catalog::Grid;
use super::geography::coverage::Coverage;
use super::geography::region::Region;
use crate::{Datum, Frame, HeightReference, LookupError, Method};

/// In millimetres a year. The fastest ground in the country moves at a tenth of this.
pub(super) const FASTEST_VELOCITY: f64 = 1000.0;

/// Options that do not go together, or do not go with the systems.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the message of each says what it is")]
pub enum BadOptions {
    TablesOutside,
    MethodWithoutZone(Method),
    /// The zone's own account of the methods that it has.
    NoSuchMethod(LookupError),
    /// The name of a source that has a zone for each county.
    SourceByCounty(String),
    TooFast([f64; 3]),
    VelocityWithoutEpochs,
}

/// Why two systems cannot be joined.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the message of each says what it is")]
pub enum PlanError {
    Options(BadOptions),
    DifferentPlaces(Datum, Datum),
    PlatesMoveApart(Datum, Datum),
    NotPublished(Datum, Datum),
    /// A place's chain of NADCON 5 steps does not have the frame `asked`.
    OffChain {
        from: Frame,
        to: Frame,
        asked: Frame,
        coverage: &'static Coverage,
        instead: Frame,
    },
    /// NADCON 5 has no grid for the place, or none that the zone could use.
    OutsideNadcon {
        from: Frame,
        to: Frame,
        place: String,
    },
    NeedsEpoch(Frame),
    OtherPlate {
        frame: Frame,
        region: Region,
        instead: Frame,
    },
    UnknownPlate,
    NoTransformation(Frame, Frame),
    NoEllipsoidHeights(Frame),
    /// The heights `asked` are not those of the region, whose current geoid is `geoid`.
    OtherVerticalDatum {
        asked: HeightReference,
        region: Region,
        geoid: HeightReference,
    },
    /// A grid that cannot be left out is not at hand.
    MissingGrid(&'static Grid),
}

impl From<BadOptions> for PlanError {
    fn from(options: BadOptions) -> Self {
        Self::Options(options)
    }
}

impl fmt::Display for BadOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TablesOutside => {
                f.write_str("the tables end where the books do; to go outside, use the method `published`")
            }
            Self::MethodWithoutZone(method) => {
                write!(f, "the method `{method}` needs a zone; leave the method out")
            }
            Self::NoSuchMethod(why) => why.fmt(f),
            Self::SourceByCounty(name) => write!(f, "{name} can only be a target; name the points' zone"),
            Self::TooFast([north, east, up]) => {
                write!(
                    f,
                    "the velocity {north}, {east}, {up} is over {FASTEST_VELOCITY}; give millimetres a year"
                )
            }
            Self::VelocityWithoutEpochs => f.write_str(
                "a velocity moves points between two epochs; give each system its own, as in nad83-2011@2010",
            ),
        }
    }
}

fn write_off_chain(
    f: &mut fmt::Formatter<'_>,
    asked: Frame,
    coverage: &Coverage,
    instead: Frame,
) -> fmt::Result {
    write!(f, "NADCON 5 has no {} for {}; use `{}`", asked.symbol(), coverage.name, instead.symbol())?;
    if let Some(realisation) = instead.realisation() {
        write!(f, ", which is {realisation},")?;
    }
    f.write_str(" there")?;
    if coverage.is_bering_island() && asked.datum().is_old() {
        write!(f, ", or `{}:5009` for coordinates of 1927", instead.symbol())?;
    }
    Ok(())
}

fn write_vertical_datum(f: &mut fmt::Formatter<'_>, region: Region, geoid: HeightReference) -> fmt::Result {
    match region.facts().vertical_datum {
        Some(datum) => {
            write!(f, "the vertical datum there is {datum}, by {geoid}; write `+{}:UNIT`", datum.symbol())
        }
        None if region == Region::Hawaii => {
            f.write_str("it has no vertical datum, but it has a geoid; write `+geoid12b:UNIT`")
        }
        None => f.write_str("check the coordinates, or use a global geoid such as `+egm2008:UNIT`"),
    }
}

impl fmt::Display for PlanError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Options(options) => options.fmt(f),
            Self::DifferentPlaces(from, to) => write!(
                f,
                "{from} and {to} cover different places, so no position is on both; \
                 for latitude and longitude name the zone's own datum, or nad83"
            ),
            Self::PlatesMoveApart(from, to) => {
                write!(f, "{from} and {to} move apart, so state an epoch, as in `{}@2026.5`", from.symbol())
            }
            Self::NotPublished(from, to) => write!(
                f,
                "there is no shift from {from} to {to}, since NGS has not yet published the grids between NAD83 and the \
                 frames of 2022; those frames can be reached from a GNSS position, such as itrf2020@2026.5, or less well through \
                 ITRF2020 by writing both epochs, as in nad83-2011@2010 to 2022:421002:m@2020"
            ),
            Self::OffChain { from, to, asked, coverage, instead } => {
                write!(f, "there is no shift from {from} to {to}: ")?;
                write_off_chain(f, *asked, coverage, *instead)
            }
            Self::OutsideNadcon { from, to, place } => {
                write!(f, "the shift from {from} to {to} does not cover {place}")
            }
            Self::NeedsEpoch(frame) => write!(
                f,
                "{frame} needs an epoch, the date of the survey, since the ground moves in it by centimetres a year; \
                 write a decimal year or a date after the system, as in {0}@2026.5 or {0}@2026-07-02",
                frame.symbol()
            ),
            Self::OtherPlate { frame, region, instead } => write!(
                f,
                "{frame} is fixed to another plate than that of {}; use `{}` there",
                region.name(),
                instead.symbol()
            ),
            Self::UnknownPlate => {
                f.write_str("its plate is not known, so a change of epoch needs a velocity")
            }
            Self::NoTransformation(from, to) => write!(f, "no transformation joins {from} and {to}"),
            Self::NoEllipsoidHeights(frame) => write!(
                f,
                "{frame} has no ellipsoid heights, since it was adjusted in two dimensions; name the heights' vertical \
                 datum, such as `+navd88:UNIT`, or a later realisation such as nad83-2011"
            ),
            Self::OtherVerticalDatum { asked, region, geoid } => {
                write!(f, "{asked} does not serve {}: ", region.name())?;
                write_vertical_datum(f, *region, *geoid)
            }
            Self::MissingGrid(grid) => write!(f, "the datum shift needs the grid {}", grid.name),
        }
    }
}

impl std::error::Error for PlanError {}
