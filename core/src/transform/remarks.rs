//! Notices and warnings about a route: what was found, as data, and the wording of each.

use std::fmt;

use stateplane_defs::registry::crs::Caveat;
use stateplane_defs::{GlobalFrame, Realisation};

use super::steps::Step;
use crate::error::advice::Advice;
use crate::geography::region::Region;
use crate::grid::catalog::GridFile;
use crate::shift::reach::Reach;

/// Something that the user of a route should know.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// The route itself, and its horizontal accuracy in metres.
    Steps {
        steps: Vec<Step>,
        accuracy: Option<f64>,
    },
    /// Something about one of the systems.
    Caveat(Caveat),
    OffShore,
    /// Steps between realisations whose grids are missing.
    StepsLeftOut {
        region: &'static str,
        grids: Vec<&'static GridFile>,
        searched: String,
        advice: Advice,
    },
    FarFrom1986 {
        is_alaska: bool,
    },
    Wgs84AsNad83 {
        shift: Option<Realisation>,
        regions: Vec<Region>,
    },
    Wgs84BesideGlobal,
    Wgs84HeightAsNad83 {
        region: &'static str,
        metres: Option<f64>,
    },
    /// A realisation of WGS 84 was named by its code, with no epoch.
    NeedsEpoch(GlobalFrame),
    /// The ground has moved between the points' epoch and `date`, by `rate` metres a year.
    GroundMoves {
        region: &'static str,
        date: f64,
        rate: f64,
        metres: Option<f64>,
        is_with_plate: bool,
    },
    BetaFrames,
    VertconsDiffer,
    /// Heights that are not converted, since a system states none or states ones that are not known.
    HeightsUnchanged {
        source: Option<String>,
        target: Option<String>,
    },
    BothOnWgs84,
    NotInNadcon(Realisation),
    OneRealisationStated(Realisation),
}

impl Finding {
    fn is_warning(&self) -> bool {
        match self {
            Self::Caveat(caveat) => matches!(caveat, Caveat::Warning(_)),
            Self::HeightsUnchanged { target, .. } => target.is_some(),
            Self::StepsLeftOut { .. }
            | Self::FarFrom1986 { .. }
            | Self::NotInNadcon(_)
            | Self::Wgs84BesideGlobal
            | Self::Wgs84HeightAsNad83 { .. }
            | Self::NeedsEpoch(_)
            | Self::GroundMoves { .. }
            | Self::VertconsDiffer => true,
            Self::Steps { .. }
            | Self::OffShore
            | Self::Wgs84AsNad83 { .. }
            | Self::BothOnWgs84
            | Self::BetaFrames
            | Self::OneRealisationStated(_) => false,
        }
    }

    /// Whether it matters on a route of which only the height is kept.
    pub fn concerns_heights(&self) -> bool {
        matches!(
            self,
            Self::Wgs84HeightAsNad83 { .. } | Self::VertconsDiffer | Self::NotInNadcon(_) | Self::BetaFrames
        )
    }

    /// The same, with the regions that points reached if it depends on them.
    pub fn for_reach(mut self, reach: Reach) -> Self {
        if let Self::Wgs84AsNad83 { regions, .. } = &mut self
            && regions.is_empty()
        {
            regions
                .extend(Region::ALL.into_iter().filter(|region| reach.has(Reach::region(*region as usize))));
        }
        self
    }
}

/// How far WGS 84 is from NAD83 today, in the furthest of some regions.
fn wgs84_offset(regions: &[Region]) -> String {
    let offsets =
        regions.iter().filter_map(|region| Some((region.facts().typical_errors?.unshifted, region.name())));
    match offsets.max_by(|first, second| first.0.total_cmp(&second.0)) {
        Some((metres, region)) => format!("about {metres:.1} m in {region}"),
        None => "1 to 2 m on the mainland, and 4 m in Hawaii".to_owned(),
    }
}

fn write_ground_moves(
    f: &mut fmt::Formatter<'_>,
    region: &str,
    date: f64,
    size: &str,
    is_with_plate: bool,
) -> fmt::Result {
    if is_with_plate {
        return write!(
            f,
            "the plate deforms in {region}, so moving with it to {date:?} may miss by {size}; give the mark's own \
             velocity, from NGS's HTDP or a nearby CORS"
        );
    }
    write!(
        f,
        "NGS publishes this NAD83 at epoch {date:?}, and the ground in {region} typically moves against it by {size}; \
         to move the points too, write @{date} after the NAD83 system, with the mark's velocity if you have it"
    )
}

/// A short route takes one line, and a long one a line for each step.
fn write_steps(f: &mut fmt::Formatter<'_>, steps: &[Step], accuracy: Option<f64>) -> fmt::Result {
    let accuracy = accuracy.map(|metres| format!("the shift is good to about {metres:.2} m"));
    if steps.len() > 2 {
        write!(f, "steps{}:", accuracy.map(|accuracy| format!(" ({accuracy})")).unwrap_or_default())?;
        return steps.iter().zip(1..).try_for_each(|(step, number)| write!(f, "\n  {number}. {step}"));
    }
    let steps: Vec<String> = steps.iter().map(Step::to_string).collect();
    write!(f, "steps: {}", steps.join("; then "))?;
    accuracy.map_or(Ok(()), |accuracy| write!(f, "; {accuracy}"))
}

fn step_left_out(file: &GridFile) -> String {
    let [median, largest] = file.metres;
    format!("{} to {} (typically {median:.2} m, up to {largest:.2} m; {})", file.from, file.to, file.name())
}

impl fmt::Display for Finding {
    #[allow(clippy::too_many_lines, reason = "one arm for each finding")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps { steps, accuracy } => write_steps(f, steps, *accuracy),
            Self::Caveat(Caveat::Notice(text) | Caveat::Warning(text)) => f.write_str(text),
            Self::OffShore => f.write_str("points in no county took the nearest county's zone"),
            Self::StepsLeftOut { region, grids, searched, .. } => {
                let steps: Vec<String> = grids.iter().map(|file| step_left_out(file)).collect();
                let grids = if steps.len() == 1 { "Its grid was" } else { "Their grids were" };
                write!(f, "left out for {region}: {}. {grids} {searched}", steps.join(", "))
            }
            Self::FarFrom1986 { is_alaska } => {
                let (largest, later) = if *is_alaska {
                    (180, "nad83-2011 (or nad83-1992)")
                } else {
                    (7, "nad83-pa11 (or nad83-1993)")
                };
                write!(
                    f,
                    "the shift ends on NAD83(1986), which here lies from 5 m to {largest} m from the later realisations \
                     and from WGS 84; for a web map or a GPS position name {later}, or say nad83-1986 if that is meant"
                )
            }
            Self::Wgs84BesideGlobal => f.write_str(
                "wgs84 with no epoch is taken as NAD83, so the points move by 1 to 4 m; for true WGS 84 write an epoch \
                 after it too, as in wgs84@2026.5",
            ),
            Self::Wgs84HeightAsNad83 { region, metres } => write!(
                f,
                "ellipsoid heights on WGS 84 with no epoch are taken as NAD83's, from which they differ by {} in {region}; \
                 name the frame of the fix: nad83-2011 for most RTK networks, or else wgs84@DATE",
                metres.map_or("up to 2 m".to_owned(), |metres| format!("about {metres:.1} m"))
            ),
            Self::NeedsEpoch(frame) => write!(
                f,
                "{frame} has no epoch, so it is taken as NAD83, which is 1 to 4 m away; write the date of the survey \
                 after the system, as in {}@2026.5",
                frame.symbol()
            ),
            Self::GroundMoves { region, date, rate, metres, is_with_plate } => {
                let size = metres.map_or_else(|| format!("{:.0} mm a year", rate * 1000.0), |metres| format!("{metres:.2} m"));
                write_ground_moves(f, region, *date, &size, *is_with_plate)
            }
            Self::BetaFrames => f.write_str("the frames of 2022 are reached by NGS's beta values, which may yet change"),
            Self::VertconsDiffer => f.write_str(
                "VERTCON 2 was used, and VERTCON 3, which NCAT uses, differs from it here by over 0.1 m (up to 1.8 m where \
                 land has subsided); choose the version that your work calls for",
            ),
            Self::HeightsUnchanged { source, target } => match (source, target) {
                (Some(source), Some(target)) => write!(f, "no conversion from {source} to {target} is known, so the heights stay on {source}"),
                (None, Some(target)) => write!(
                    f,
                    "the source system states no heights, so they are not converted, and may not be on {target} as the \
                     target says; add them to the source, as in `+ellipsoid:m` or `+navd88:us-ft`"
                ),
                (source, None) => write!(f, "the target system states no heights, so they stay on {}", source.as_deref().unwrap_or("their datum")),
            },
            Self::Wgs84AsNad83 { shift, regions } => {
                write!(f, "wgs84 is taken as NAD83, from which true WGS 84 differs by {}; ", wgs84_offset(regions))?;
                match shift {
                    Some(realisation) => write!(f, "the shift's realisation is {realisation}"),
                    None => f.write_str("no step is taken between them"),
                }
            }
            Self::BothOnWgs84 => f.write_str(
                "both systems are on WGS 84; the same zone on NAD83 has coordinates 1 to 4 m away",
            ),
            Self::NotInNadcon(realisation) => {
                let nearest = match realisation {
                    Realisation::Pacp00 => "nad83-pa11",
                    Realisation::Marp00 => "nad83-ma11",
                    Realisation::Cors96 => "nad83-2007",
                    _ => "nad83-2011",
                };
                write!(
                    f,
                    "NADCON 5 has no step to or from {realisation}, so none is taken; from 1986 that leaves out up to \
                     3.6 m in the contiguous states and 180 m in Alaska, and from a later realisation centimetres to \
                     decimetres; the nearest that it has is {nearest}"
                )
            }
            Self::OneRealisationStated(stated) => write!(
                f,
                "one zone is on {stated} and the other states no realisation, so no step is taken between them; \
                 for one, state both, as in nad83-1986:ZONE:UNIT"
            ),
        }
    }
}

/// A notice or a warning about a conversion. The alternate form, `{:#}`, prints it without the word "warning"
/// and without its advice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remark {
    /// Whether it says that results may be wrong. Otherwise it says what was done.
    pub is_warning: bool,
    /// The words.
    pub text: String,
    finding: Finding,
}

// No figure in a finding is NaN.
impl Eq for Remark {}

impl Remark {
    pub(super) fn new(finding: Finding) -> Self {
        let mut remark = Self { is_warning: finding.is_warning(), text: finding.to_string(), finding };
        if let Some(advice) = remark.advice() {
            remark.text = format!("{}; {advice}", remark.text);
        }
        remark
    }

    /// The steps, if this is the notice that lists them.
    pub fn steps(&self) -> Option<&[Step]> {
        if let Finding::Steps { steps, .. } = &self.finding { Some(steps) } else { None }
    }

    /// What to do about it, if it concerns missing grids.
    pub fn advice(&self) -> Option<&Advice> {
        if let Finding::StepsLeftOut { advice, .. } = &self.finding { Some(advice) } else { None }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return write!(f, "{}", self.finding);
        }
        write!(f, "{}{}", if self.is_warning { "warning: " } else { "" }, self.text)
    }
}
