//! Notices and warnings about a route: what was found, as data, and the wording of each.

use std::fmt;

use stateplane_defs::Realisation;
use stateplane_defs::registry::crs::Caveat;

use super::steps::Step;
use crate::error::advice::Advice;
use crate::grid::catalog::GridFile;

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
    },
    BothOnWgs84,
    NotInNadcon(Realisation),
    OneRealisationStated(Realisation),
}

impl Finding {
    fn is_warning(&self) -> bool {
        match self {
            Self::Caveat(caveat) => matches!(caveat, Caveat::Warning(_)),
            Self::StepsLeftOut { .. } | Self::FarFrom1986 { .. } | Self::NotInNadcon(_) => true,
            Self::Steps { .. }
            | Self::OffShore
            | Self::Wgs84AsNad83 { .. }
            | Self::BothOnWgs84
            | Self::OneRealisationStated(_) => false,
        }
    }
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
            Self::Wgs84AsNad83 { shift } => {
                f.write_str("wgs84 is taken as NAD83, from which WGS 84 differs by a metre or two; ")?;
                match shift {
                    Some(realisation) => write!(f, "the shift's realisation is {realisation}"),
                    None => f.write_str("no step is taken between them"),
                }
            }
            Self::BothOnWgs84 => f.write_str(
                "both systems are on WGS 84; the same zone on NAD83 has coordinates a metre or two away",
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
