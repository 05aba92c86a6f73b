//! The diagnostics that follow from a plan's steps, and from where points lay.

use super::diagnostic::Diagnostic;
use super::geography::region::Region;
use super::step::{Drift, Epoch, Route, Step};
use super::value::{Plan, Shift};
use super::visited::{Mark, Visited};

/// In metres. A typical miss of this much gets a warning.
const WARNING_DISTANCE: f64 = 0.05;

fn stated(epoch: Epoch) -> Option<f64> {
    if let Epoch::Stated(epoch) = epoch { Some(epoch) } else { None }
}

fn ground_moves(drift: Drift, region: Region, visited: Visited) -> Option<Diagnostic> {
    let distance = drift.distance(visited).filter(|distance| distance.median >= WARNING_DISTANCE)?;
    let [start, end] = drift.between.map(stated);
    Some(Diagnostic::GroundMoves {
        region: region.name(),
        epoch: end.or(start)?,
        bound: distance.bound,
        is_with_plate: drift.is_with_plate,
    })
}

/// What follows from the steps that move positions.
fn of_positions(route: &Route, region: Region, visited: Visited) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for step in &route.steps {
        match step {
            Step::Nadcon(nadcon) => {
                if let Some(first) = nadcon.left_out.first() {
                    let grids = nadcon.left_out.iter().map(|grid| grid.name).collect();
                    diagnostics.push(Diagnostic::StepsLeftOut { region: first.coverage.name, grids });
                }
                if nadcon.warns_far_from_1986 && visited.has(Mark::FarFrom1986) {
                    diagnostics.push(Diagnostic::FarFrom1986 { is_alaska: region != Region::Hawaii });
                }
            }
            Step::Helmert(helmert) => {
                diagnostics.extend(helmert.drift.and_then(|drift| ground_moves(drift, region, visited)));
            }
            Step::HeightGrid(_) | Step::Heights(_) => {}
        }
    }
    diagnostics.extend(route.diagnostics.iter().cloned());
    diagnostics
}

impl Plan {
    /// What the user should know of these points. Before any point, it is what holds in the likeliest region.
    pub fn diagnostics(&self, visited: Visited) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for (region, route) in self.routes_taken(visited) {
            if let Some(branch) = self.heights_taken(region, visited) {
                all.extend(branch.diagnostics.iter().cloned());
            }
            all.extend(of_positions(route, region, visited));
            all.extend(self.epoch_not_used(region, visited));
        }
        if visited.has(Mark::VertconsDiffer) {
            all.push(Diagnostic::VertconsDiffer);
        }
        if visited.has(Mark::OffShore) {
            all.push(Diagnostic::OffShore);
        }
        if self.takes_wgs84_as_nad83 {
            all.push(self.wgs84_as_nad83(visited));
        }
        all.extend(self.diagnostics.iter().cloned());
        if visited.has(Mark::WithHeight) {
            all.extend(self.heights_unchanged.clone());
        }

        // The notice of the zones of 2022 stands for their frames too.
        if all.iter().any(|diagnostic| diagnostic.to_string() == crate::registry::catalog::BETA_NOTICE) {
            all.retain(|diagnostic| *diagnostic != Diagnostic::BetaFrames);
        }
        let mut distinct = Vec::new();
        for diagnostic in all {
            if !distinct.contains(&diagnostic) {
                distinct.push(diagnostic);
            }
        }
        distinct
    }

    fn epoch_not_used(&self, region: Region, visited: Visited) -> Option<Diagnostic> {
        let drift = self.unused_epoch_drift(region)?;
        let distance = drift.distance(visited);
        Some(Diagnostic::EpochNotUsed {
            epoch: stated(drift.between[0]),
            published: stated(drift.between[1])?,
            region: region.name(),
            bound: distance.map(|distance| distance.bound),
            is_warning: distance.is_some_and(|distance| distance.median >= WARNING_DISTANCE),
        })
    }

    fn wgs84_as_nad83(&self, visited: Visited) -> Diagnostic {
        if self.shift == Shift::Helmert {
            return Diagnostic::Wgs84BesideGlobalFrame;
        }
        let has_points = |region: &Region| match self.home_region {
            Some(home) => *region == home,
            None => visited.has(Mark::In(*region)),
        };
        let offset = |region: Region| Some((region.facts().motion?.unshifted.median, region.name()));
        let offsets = Region::ALL.into_iter().filter(has_points).filter_map(offset);
        Diagnostic::Wgs84AsNad83 {
            realisation: self.realisation(),
            offset: offsets.max_by(|first, second| first.0.total_cmp(&second.0)),
        }
    }
}
