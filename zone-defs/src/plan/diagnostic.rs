//! Notices and warnings, as data, and the wording of each.

use std::fmt;

use super::catalog::Grid;
use crate::Realisation;

/// Something that the user of a conversion should know. A warning says that a result may be wrong, and a notice
/// says what was done. Distances are in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Diagnostic {
    /// Reading one of the systems took something for granted, or found something doubtful.
    #[non_exhaustive]
    AboutSystem {
        /// What it was.
        text: String,
        /// Whether results may be wrong for it.
        is_warning: bool,
    },
    /// Steps between realisations were left out, since their grids were not found.
    #[non_exhaustive]
    StepsLeftOut {
        /// The place that the grids are for.
        region: &'static str,
        /// The files' names.
        grids: Vec<&'static str>,
    },
    /// No step was taken to or from a realisation, since NADCON 5 has none.
    #[non_exhaustive]
    NotInNadcon {
        /// That realisation.
        realisation: Realisation,
        /// The most that the missing steps could move a point.
        largest_shift: f64,
    },
    /// No step was taken between two zones, since only one states its realisation.
    OneRealisationStated(Realisation),
    /// The shift ends on NAD83(1986), where that is over 5 m from the later realisations.
    #[non_exhaustive]
    FarFrom1986 {
        /// Whether the place is in Alaska. Otherwise it is near Hawaii.
        is_alaska: bool,
    },
    /// WGS 84 with no epoch was taken as NAD83.
    #[non_exhaustive]
    Wgs84AsNad83 {
        /// The realisation that a datum shift starts or ends on, if there is a shift.
        realisation: Option<Realisation>,
        /// The typical distance between the two, and the region in which it holds.
        offset: Option<(f64, &'static str)>,
    },
    /// WGS 84 with no epoch was taken as NAD83, although the other system is a true global frame.
    Wgs84BesideGlobalFrame,
    /// Ellipsoid heights on WGS 84 with no epoch were taken as those on NAD83.
    #[non_exhaustive]
    Wgs84HeightAsNad83 {
        /// Where the points lie.
        region: &'static str,
        /// The typical difference there.
        difference: Option<f64>,
    },
    /// Both systems are on WGS 84, although one is a zone.
    BothOnWgs84,
    /// A realisation of WGS 84 was not used, since it has no epoch.
    #[non_exhaustive]
    RealisationWithoutEpoch {
        /// Its name, such as `WGS 84 (G2139)`.
        name: String,
        /// Its name as a system, such as `wgs84-g2139`.
        symbol: &'static str,
    },
    /// An epoch was not used, since the other system states none.
    #[non_exhaustive]
    EpochNotUsed {
        /// That epoch, unless each point has its own.
        epoch: Option<f64>,
        /// The epoch at which NGS publishes the frame.
        published: f64,
        /// Where the points lie.
        region: &'static str,
        /// How far the ground there has moved between the two, at 95% of places.
        bound: Option<f64>,
        /// Whether it has typically moved by 5 cm or more.
        is_warning: bool,
    },
    /// The ground has moved by 5 cm or more in a way that the conversion does not model.
    #[non_exhaustive]
    GroundMoves {
        /// Where the points lie.
        region: &'static str,
        /// The epoch that the motion is counted from or to.
        epoch: f64,
        /// How far it has moved, at 95% of places.
        bound: f64,
        /// Whether the points were moved with their rigid plate. Otherwise they were not moved.
        is_with_plate: bool,
    },
    /// A velocity is so small that it is likely to be in metres a year, and not in millimetres.
    VelocityLooksLikeMetres([f64; 3]),
    /// The frames of 2022 were reached by NGS's beta values.
    BetaFrames,
    /// NAD83 and a frame of 2022 were joined through ITRF2020, since NGS has not released its grids.
    NotNgsTransformation,
    /// VERTCON 2 was used by default, where VERTCON 3 differs from it by over 0.1 m.
    VertconsDiffer,
    /// Heights were not converted, since a system states none, or states ones that are not known.
    #[non_exhaustive]
    HeightsUnchanged {
        /// What the source's heights are on, if it says.
        source: Option<String>,
        /// What the target's heights are on, if it says.
        target: Option<String>,
    },
    /// Points in no county took the nearest county's zone.
    OffShore,
    /// A point's coordinates look like a stand-in for a missing position, such as 0 or -9999.
    Placeholder([f64; 2]),
    /// A point's height looks like a stand-in for a missing one, such as -9999.
    PlaceholderHeight(f64),
    /// A point's coordinates look like degrees, but the source system has lengths.
    LooksLikeDegrees([f64; 2]),
    /// A point lies in the margin around a zone's area of use.
    OutsideAreaOfUse {
        /// `[lat, lon]`.
        position: [f64; 2],
        /// The zone's name.
        zone: &'static str,
    },
}

impl Diagnostic {
    /// Whether it says that results may be wrong. Otherwise it says what was done.
    pub fn is_warning(&self) -> bool {
        match self {
            Self::AboutSystem { is_warning, .. } | Self::EpochNotUsed { is_warning, .. } => *is_warning,
            Self::HeightsUnchanged { target, .. } => target.is_some(),
            Self::OneRealisationStated(_)
            | Self::Wgs84AsNad83 { .. }
            | Self::BothOnWgs84
            | Self::BetaFrames
            | Self::OffShore => false,
            _ => true,
        }
    }

    /// Whether it says that a step was not taken although the systems call for it.
    pub fn is_step_left_out(&self) -> bool {
        match self {
            Self::StepsLeftOut { .. }
            | Self::NotInNadcon { .. }
            | Self::RealisationWithoutEpoch { .. }
            | Self::EpochNotUsed { .. } => true,
            Self::HeightsUnchanged { target, .. } => target.is_some(),
            _ => false,
        }
    }
}

fn write_steps_left_out(f: &mut fmt::Formatter<'_>, region: &str, names: &[&str]) -> fmt::Result {
    let step = |grid: &Grid| {
        let Grid { from, to, median_shift, largest_shift, name, .. } = grid;
        format!("{from} to {to} (typically {median_shift:.2} m, up to {largest_shift:.2} m; {name})")
    };
    let grids = names.iter().filter_map(|name| Grid::all().find(|grid| grid.name == *name));
    write!(f, "left out for {region}: {}", grids.map(step).collect::<Vec<_>>().join(", "))
}

fn write_not_in_nadcon(f: &mut fmt::Formatter<'_>, realisation: Realisation) -> fmt::Result {
    let nearest = match realisation {
        Realisation::Pacp00 => "nad83-pa11",
        Realisation::Marp00 => "nad83-ma11",
        _ => "nad83-2007",
    };
    write!(
        f,
        "NADCON 5 has no step to or from {realisation}, so none is taken; from 1986 that leaves out up to 3.6 m in the \
         contiguous states and 180 m in Alaska, and from a later realisation centimetres to decimetres; the nearest \
         that it has is {nearest}"
    )
}

fn write_heights_unchanged(
    f: &mut fmt::Formatter<'_>,
    source: Option<&str>,
    target: Option<&str>,
) -> fmt::Result {
    match (source, target) {
        (Some(source), Some(target)) => {
            write!(f, "no conversion from {source} to {target} is known, so the heights stay on {source}")
        }
        (None, Some(target)) => write!(
            f,
            "the source system states no heights, so they are not converted, and may not be on {target} as the target \
             says; add them to the source, as in `+ellipsoid:m` or `+navd88:us-ft`"
        ),
        (source, None) => {
            write!(
                f,
                "the target system states no heights, so they stay on {}",
                source.unwrap_or("their datum")
            )
        }
    }
}

impl fmt::Display for Diagnostic {
    #[allow(clippy::too_many_lines, reason = "one arm for each diagnostic")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AboutSystem { text, .. } => f.write_str(text),
            Self::StepsLeftOut { region, grids } => write_steps_left_out(f, region, grids),
            Self::NotInNadcon { realisation, .. } => write_not_in_nadcon(f, *realisation),
            Self::OneRealisationStated(stated) => write!(
                f,
                "one zone is on {stated} and the other states no realisation, so no step is taken between them; \
                 for one, state both, as in nad83-1986:ZONE:UNIT"
            ),
            Self::FarFrom1986 { is_alaska } => {
                let largest = if *is_alaska { 180 } else { 7 };
                let later = if *is_alaska { "nad83-2011 (or nad83-1992)" } else { "nad83-pa11 (or nad83-1993)" };
                write!(
                    f,
                    "the shift ends on NAD83(1986), which here lies from 5 m to {largest} m from the later realisations \
                     and from WGS 84; for a web map or a GPS position name {later}, or say nad83-1986 if that is meant"
                )
            }
            Self::Wgs84AsNad83 { realisation, offset } => {
                f.write_str("wgs84 is taken as NAD83, from which true WGS 84 differs by ")?;
                match offset {
                    Some((metres, region)) => write!(f, "about {metres:.1} m in {region}")?,
                    None => f.write_str("1 to 2 m on the mainland, and 4 m in Hawaii")?,
                }
                match realisation {
                    Some(realisation) => write!(f, "; the shift's realisation is {realisation}"),
                    None => f.write_str("; no step is taken between them"),
                }
            }
            Self::Wgs84BesideGlobalFrame => f.write_str(
                "wgs84 with no epoch is taken as NAD83, so the points move by 1 to 4 m; for true WGS 84 write an epoch \
                 after it too, as in wgs84@2026.5",
            ),
            Self::Wgs84HeightAsNad83 { region, difference } => write!(
                f,
                "ellipsoid heights on WGS 84 with no epoch are taken as NAD83's, from which they differ by {} in {region}; \
                 name the frame of the fix: nad83-2011 for most RTK networks, or else wgs84@DATE",
                difference.map_or("up to 2 m".to_owned(), |metres| format!("about {metres:.1} m"))
            ),
            Self::BothOnWgs84 => {
                f.write_str("both systems are on WGS 84; the same zone on NAD83 has coordinates 1 to 4 m away")
            }
            Self::RealisationWithoutEpoch { name, symbol } => write!(
                f,
                "{name} has no epoch, so it is taken as NAD83, which is 1 to 4 m away; write the date of the survey \
                 after the system, as in {symbol}@2026.5"
            ),
            Self::EpochNotUsed { epoch, published, region, bound, .. } => {
                match epoch {
                    Some(epoch) => write!(f, "only one system has an epoch, {epoch:?}, so the points are not moved")?,
                    None => f.write_str("the points' own epochs are not used, since the other system has none")?,
                }
                if let Some(metres) = bound {
                    write!(f, "; between then and {published:?} the ground in {region} moves by up to {metres:.2} m")?;
                }
                write!(f, "; to move them, give each system an epoch, such as NGS's @{published}")
            }
            Self::GroundMoves { region, epoch, bound, is_with_plate: true } => write!(
                f,
                "the plate deforms in {region}, so moving with it to {epoch:?} may miss by {bound:.2} m; give the mark's \
                 own velocity, from NGS's HTDP or a nearby CORS"
            ),
            Self::GroundMoves { region, epoch, bound, is_with_plate: false } => write!(
                f,
                "NGS publishes this NAD83 at epoch {epoch:?}, and the ground in {region} moves against it by up to \
                 {bound:.2} m; to move the points too, write @{epoch} after the NAD83 system, with the mark's velocity \
                 if you have it"
            ),
            Self::VelocityLooksLikeMetres(velocity @ [north, east, up]) => {
                let meant = velocity.map(|metres| ((metres * 1e6).round() / 1e3).to_string()).join(",");
                write!(
                    f,
                    "the velocity {north}, {east}, {up} is taken as millimetres a year, which hardly moves a point; \
                     if it is in metres a year, as on NGS's station sheets, give {meant}"
                )
            }
            Self::BetaFrames => f.write_str("the frames of 2022 are reached by NGS's beta values, which may yet change"),
            Self::NotNgsTransformation => f.write_str(
                "this is not NGS's transformation between NAD83 and the frames of 2022, whose grids are not yet released; \
                 it goes through ITRF2020, and has none of the local distortion of NAD83 that they will model",
            ),
Self::VertconsDiffer => f.write_str(
                "VERTCON 2 was used, and VERTCON 3, which NCAT uses, differs from it here by over 0.1 m (up to 1.8 m where \
                 land has subsided); choose the version that your work calls for",
            ),
            Self::HeightsUnchanged { source, target } => write_heights_unchanged(f, source.as_deref(), target.as_deref()),
            Self::OffShore => f.write_str("points in no county took the nearest county's zone"),
            Self::Placeholder([a, b]) => write!(f, "{a}, {b} looks like a placeholder for a missing position"),
            Self::PlaceholderHeight(height) => {
                write!(f, "the height {height} looks like a placeholder for a missing one; leave it blank")
            }
            Self::LooksLikeDegrees([a, b]) => write!(f, "{a}, {b} looks like degrees, but the source system has lengths"),
            Self::OutsideAreaOfUse { position: [lat, lon], zone } => write!(
                f,
                "latitude {lat:.4}, longitude {lon:.4} lies beside the area that {zone} serves, not in it; check the \
                 zone, and that the point is not of an assumed local grid"
            ),
        }
    }
}
