//! What must be said of a route: its steps, and why its results may be wrong.

use std::fmt;

use stateplane_defs::registry::crs::Caveat;
use stateplane_defs::{Frame, Realisation};

use super::route::Route;
use crate::grid::catalog::GridFile;
use crate::grid::horizontal::Reverse;
use crate::shift::chain::{Leg, Reach};
use crate::shift::plan::is_on_a_chain;

/// Something to tell whoever asked for a conversion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// Whether it says that results may be wrong. Otherwise it says what was done.
    pub is_warning: bool,
    /// The words.
    pub text: String,
}

impl Remark {
    pub(super) fn notice(text: impl Into<String>) -> Self {
        Self { is_warning: false, text: text.into() }
    }

    fn warning(text: String) -> Self {
        Self { is_warning: true, text }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_warning { "warning: " } else { "" }, self.text)
    }
}

impl Route {
    /// The regions in which points lay. While there are none, it is all that could be used.
    fn legs(&self, reach: Reach) -> Vec<&Leg> {
        let usable = || self.chain.iter().flat_map(|chain| &chain.legs).rev().filter(|leg| leg.is_usable());
        let reached: Vec<&Leg> = usable().filter(|leg| reach.has(Reach::of(leg.plan.region))).collect();
        if reached.is_empty() { usable().collect() } else { reached }
    }

    /// Each datum step in words. Steps with the same ends, in different regions, are said together.
    pub fn shifts(&self, reach: Reach) -> Vec<String> {
        let is_one_pass = self.chain.as_ref().is_some_and(|chain| chain.reverse == Reverse::Ncat);
        let mut steps: Vec<(String, Vec<&str>)> = Vec::new();
        for leg in self.legs(reach) {
            for file in leg.grids.iter().map(|grid| grid.file) {
                let ends = match (leg.plan.is_reverse, is_one_pass) {
                    (false, _) => format!("{} to {}", file.from, file.to),
                    (true, false) => format!("{} to {}", file.to, file.from),
                    (true, true) => format!("{} to {} in one pass", file.to, file.from),
                };
                match steps.iter_mut().find(|(own, _)| *own == ends) {
                    Some((_, names)) if names.contains(&file.name()) => {}
                    Some((_, names)) => names.push(file.name()),
                    None => steps.push((ends, vec![file.name()])),
                }
            }
        }
        steps
            .into_iter()
            .map(|(ends, names)| format!("{ends} by NADCON 5 with {}", names.join(" or ")))
            .collect()
    }

    pub fn steps(&self, reach: Reach) -> Vec<String> {
        if let (Some(source), Some(target), true) = (self.source(), self.target(), self.is_same_zone) {
            return vec![format!("{} from {} to {}", source.info().label(), source.unit(), target.unit())];
        }
        let [source, target] =
            [(self.source(), &self.from), (self.target(), &self.to)].map(|(zone, system)| {
                let name = zone
                    .map(ToString::to_string)
                    .or((!system.is_geographic()).then(|| "Web Mercator".into()));
                Some((name?, system.crs.frame()))
            });
        let out_of = source.map(|(name, frame)| format!("{name} to {frame}"));
        let into = target.map(|(name, frame)| format!("{frame} to {name}"));
        out_of.into_iter().chain(self.shifts(reach)).chain(into).collect()
    }

    /// The root of the sum of the squares of EPSG's figures for the steps, in the worst region.
    pub fn accuracy(&self, reach: Reach) -> Option<f64> {
        let legs = self.legs(reach).into_iter().filter(|leg| !leg.grids.is_empty());
        legs.map(|leg| leg.grids.iter().map(|grid| grid.file.accuracy.powi(2)).sum::<f64>().sqrt())
            .reduce(f64::max)
    }

    /// All but the steps.
    pub fn remarks(&self, reach: Reach) -> Vec<Remark> {
        let caveats = [&self.from, &self.to].into_iter().flat_map(|system| &system.crs.caveats);
        let mut remarks: Vec<Remark> = caveats
            .map(|caveat| match caveat {
                Caveat::Notice(text) => Remark::notice(text),
                Caveat::Warning(text) => Remark::warning(text.clone()),
            })
            .collect();
        let (legs, frames) = (self.legs(reach), [self.from.crs.frame(), self.to.crs.frame()]);
        remarks.extend(legs.iter().filter_map(|leg| self.left_out(leg)));
        remarks.extend(self.unstated(frames));
        if reach.has(Reach::FAR) {
            let is_alaska = legs.iter().any(|leg| leg.plan.region.area.south >= 50.0);
            let (most, ask) = if is_alaska {
                (180, "nad83-2011 (or nad83-1992)")
            } else {
                (7, "nad83-pa11 (or nad83-1993)")
            };
            remarks.push(Remark::warning(format!(
                "the shift ends on NAD83(1986), which here lies from 5 m to {most} m from the later realisations \
                 and from WGS 84; for a web map or a GPS position name {ask}, or say nad83-1986 if that is meant"
            )));
        }
        if frames.contains(&Frame::Wgs84) && frames[0] != frames[1] {
            let which = match (self.chain.is_some(), legs.first().and_then(|leg| leg.grids.first())) {
                (true, Some(grid)) => format!("the shift's realisation is {}", grid.file.to),
                _ => "no step is taken between them".to_owned(),
            };
            remarks.push(Remark::notice(format!(
                "wgs84 is taken as NAD83, from which WGS 84 differs by a metre or two; {which}"
            )));
        } else if frames == [Frame::Wgs84; 2] && self.factor_zone().is_ok() {
            remarks.push(Remark::notice(
                "both systems are on WGS 84; the same zone on NAD83 has coordinates a metre or two away",
            ));
        }
        remarks
    }

    fn left_out(&self, leg: &Leg) -> Option<Remark> {
        let describe = |file: &&GridFile| {
            let [median, most] = file.metres;
            // The greatest shift of the three largest grids is not known.
            let bound = if file.published_bytes() > 4 << 20 { "at one mark in twenty over" } else { "up to" };
            format!(
                "{} to {} (typically {median:.2} m, {bound} {most:.2} m; {})",
                file.from,
                file.to,
                file.name()
            )
        };
        let steps: Vec<String> = leg.missing.iter().map(describe).collect();
        (!steps.is_empty()).then(|| {
            let grids = if steps.len() == 1 { "Its grid is" } else { "Their grids are" };
            Remark::warning(format!(
                "left out for {}: {}. {grids} {}",
                leg.plan.region.name,
                steps.join(", "),
                self.remedy
            ))
        })
    }

    /// A step that is not taken because one end has no place on a chain.
    fn unstated(&self, [from, to]: [Frame; 2]) -> Option<Remark> {
        let off_chain =
            [to, from].into_iter().filter_map(Frame::realisation).find(|own| !is_on_a_chain(*own));
        let is_open = |frame: Frame| frame.realisation().is_none() && !frame.datum().is_old();
        if let Some(own) = off_chain.filter(|_| from != to && !is_open(from) && !is_open(to)) {
            let nearest = match own {
                Realisation::Pacp00 => "nad83-pa11",
                Realisation::Marp00 => "nad83-ma11",
                Realisation::Cors96 => "nad83-2007",
                _ => "nad83-2011",
            };
            return Some(Remark::warning(format!(
                "NADCON 5 has no step to or from {own}, so none is taken; from 1986 that leaves out up to 3.6 m in \
                 the contiguous states and 180 m in Alaska, and from a later realisation centimetres to decimetres; \
                 the nearest that it has is {nearest}"
            )));
        }
        let stated = from.realisation().or(to.realisation())?;
        let are_zones = self.source().is_some() && self.target().is_some();
        (are_zones && (is_open(from) || is_open(to))).then(|| {
            Remark::notice(format!(
                "one zone is on {stated} and the other states no realisation, so no step is taken between them; \
                 for one, state both, as in nad83-1986:ZONE:UNIT"
            ))
        })
    }
}
