//! Which of NADCON 5's steps lie between two frames, region by region.

use stateplane_defs::{Frame, Realisation};

use crate::error::OffChain;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::catalog::{GridFile, NadconRegion, REGIONS};
use crate::{Area, Datum};

/// The steps of one region, in the order in which they are taken.
pub struct Plan {
    pub region: &'static NadconRegion,
    pub steps: Result<Vec<&'static GridFile>, OffChain>,
    pub is_reverse: bool,
}

/// Whether any region's chain has the realisation.
pub fn is_on_a_chain(realisation: Realisation) -> bool {
    GridFile::ALL.iter().any(|file| file.to == Frame::Realised(realisation))
}

fn stated(frame: Frame) -> Option<Realisation> {
    frame.realisation().filter(|realisation| is_on_a_chain(*realisation))
}

/// How many of a chain's steps lead up to a frame. With no realisation stated, that is the first alone.
fn place(frame: Frame, region: &NadconRegion, chain: &[&GridFile]) -> Result<usize, OffChain> {
    let latest = chain.last().map_or("nad83", |file| file.to.symbol());
    let refusal = |instead, instead_name| OffChain {
        asked: frame.symbol(),
        region: region.name,
        instead,
        instead_name,
        zone_too: region.is_bering_island() && frame.datum().is_old(),
    };
    match stated(frame).map(Frame::Realised) {
        Some(wanted) => {
            (chain.iter().position(|file| file.to == wanted || file.to.as_registered() == wanted))
                .map(|before| before + 1)
                .ok_or(refusal(latest, chain.last().map(|file| file.realisation())))
        }
        None if frame.datum() == Datum::Nad83 => Ok(1),
        None if frame.datum() == region.old => Ok(0),
        None => Err(refusal(region.old.symbol(), None)),
    }
}

pub fn overlaps(a: &Area, b: &Area) -> bool {
    let apart = (a.centre()[1] - b.centre()[1] + 540.0).rem_euclid(360.0) - 180.0;
    a.south <= b.north && b.south <= a.north && 2.0 * apart.abs() <= (a.east - a.west) + (b.east - b.west)
}

/// A plan for each region that a zone's domain reaches, or for all. None at all if no step can be needed.
pub fn between(from: Frame, to: Frame, zone: Option<(Area, &str)>) -> Result<Vec<Plan>, SetupError> {
    let refuse = |message: String| Err(SetupError::new(SetupErrorKind::NoShift, message));
    match (from.datum(), to.datum()) {
        (Datum::Nad83, Datum::Nad83) if stated(from).zip(stated(to)).is_some_and(|(a, b)| a != b) => {}
        (a, b) if a == b => return Ok(Vec::new()),
        (old, Datum::Nad83) | (Datum::Nad83, old) if old.is_old() => {}
        (a, b) if a.is_old() && b.is_old() => {
            return refuse(format!(
                "{a} and {b} cover different places, so no position is on both; \
                 for latitude and longitude name the zone's own datum, or nad83"
            ));
        }
        (a, b) if a.family() == b.family() => {
            return refuse(format!(
                "{a} and {b} move apart, so state an epoch, as in `{}@2026.5`",
                a.symbol()
            ));
        }
        (a, b) => {
            return refuse(format!(
                "there is no shift from {a} to {b}, since NGS has not yet published the grids between NAD83 and the \
                 frames of 2022; those frames can be reached from a GNSS position, such as itrf2020@2026.5"
            ));
        }
    }
    let plan = |region: &'static NadconRegion| {
        let chain = region.steps();
        let ends = place(from, region, &chain).and_then(|start| Ok((start, place(to, region, &chain)?)));
        let is_reverse = ends.is_ok_and(|(start, end)| start > end);
        let steps = ends.map(|(start, end)| {
            if is_reverse {
                chain[end..start].iter().rev().copied().collect()
            } else {
                chain[start..end].to_vec()
            }
        });
        Plan { region, steps, is_reverse }
    };
    let plans: Vec<Plan> = REGIONS
        .iter()
        .filter(|region| zone.is_none_or(|(area, _)| overlaps(&area, &region.area)))
        .map(plan)
        .collect();
    if plans.iter().any(|plan| plan.steps.is_ok()) {
        return Ok(plans);
    }
    // The region of the old datum, if there is one, says best what is wrong.
    let is_of_old_datum = |plan: &&Plan| [from, to].contains(&Frame::Plain(plan.region.old));
    let most_relevant =
        plans.iter().find(is_of_old_datum).or(plans.iter().find(|plan| !plan.region.is_bering_island()));
    match (most_relevant.map(|plan| &plan.steps), zone) {
        (Some(Err(why)), _) => refuse(format!("there is no shift from {from} to {to}: {why}")),
        (_, zone) => {
            refuse(format!("the shift from {from} to {to} does not cover {}", zone.map_or("", |zone| zone.1)))
        }
    }
}
