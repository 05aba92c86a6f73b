//! How well a plan places points. A figure includes whatever was left out, and holds at 95% of a region's places.

use super::diagnostic::Diagnostic;
use super::geography::region::{GroundMotion, Region, Spread};
use super::step::{Drift, Epoch, Helmert, Route, Step};
use super::value::Plan;
use super::visited::{Mark, Visited};

/// In metres: how well the frames themselves are tied.
const FRAME_ACCURACY: f64 = 0.01;

/// In metres: what NGS's grids from NAD83 to 2022 may add. It is the accuracy of each of NADCON 5's later steps.
const UNMODELLED_READJUSTMENT: f64 = 0.05;

/// In metres a year: about the fastest that another plate moves against North America. It bounds the drift
/// outside the United States. The typical drift there is not known, so it gives no warning.
const DRIFT_ELSEWHERE: Spread = Spread { median: 0.0, bound: 0.1 };

/// In metres a year: how fast a region's ground moves against its rigid plate, or else against NAD83.
pub(super) fn drift_rate(region: Region, is_with_plate: bool) -> Spread {
    let Some(motion) = region.facts().motion else { return DRIFT_ELSEWHERE };
    // Only the bound is known for the rigid plate.
    let rigid_plate = Spread { median: motion.rigid_plate, bound: motion.rigid_plate };
    let spread = if is_with_plate { rigid_plate } else { motion.helmert };
    spread.times(1.0 / GroundMotion::YEARS)
}

impl Drift {
    /// In metres, over the longest time that any point spans. Nothing until points have brought their epochs.
    pub(super) fn distance(&self, visited: Visited) -> Option<Spread> {
        let years = match self.between {
            [Epoch::Stated(start), Epoch::Stated(end)] => (end - start).abs(),
            [Epoch::Stated(stated), Epoch::PerPoint] | [Epoch::PerPoint, Epoch::Stated(stated)] => {
                let epochs = visited.epochs()?;
                (epochs.start() - stated).abs().max((epochs.end() - stated).abs())
            }
            [Epoch::PerPoint, Epoch::PerPoint] => 0.0,
        };
        Some(self.rate.times(years))
    }

    /// The bound in metres. Until points have brought their epochs, it is that of the years of the table.
    fn bound(&self, visited: Visited) -> f64 {
        self.distance(visited).unwrap_or(self.rate.times(GroundMotion::YEARS)).bound
    }
}

impl Helmert {
    /// In metres.
    pub(super) fn accuracy(&self, visited: Visited) -> f64 {
        FRAME_ACCURACY.hypot(self.drift.map_or(0.0, |drift| drift.bound(visited)))
    }
}

impl Plan {
    /// The ground's motion in a region over the years that an unused epoch stands for.
    pub(super) fn unused_epoch_drift(&self, region: Region) -> Option<Drift> {
        Some(Drift { rate: drift_rate(region, false), between: self.unused_epoch?, is_with_plate: false })
    }

    /// The horizontal accuracy of these points in metres, in the worst of their regions. Before any point it holds
    /// for the region of a small zone, or else for every region. Nothing where no frame or epoch changes.
    pub fn accuracy(&self, visited: Visited) -> Option<f64> {
        let is_open = self.home_region.is_none() && !visited.has(Mark::Converted);
        let routes = if is_open { self.expected_routes().collect() } else { self.routes_taken(visited) };
        routes
            .into_iter()
            .filter_map(|(region, route)| self.accuracy_in(region, route, visited))
            .reduce(f64::max)
    }

    /// The steps' errors are independent, and so add as squares. What is left out is a bias, and adds whole.
    fn accuracy_in(&self, region: Region, route: &Route, visited: Visited) -> Option<f64> {
        let mut errors = Vec::new();
        let mut left_out = Vec::new();
        for step in &route.steps {
            match step {
                Step::Nadcon(nadcon) => {
                    errors.extend(nadcon.grids.iter().chain(&nadcon.left_out).map(|grid| grid.accuracy));
                    left_out.extend(nadcon.left_out.iter().map(|grid| grid.largest_shift));
                }
                Step::Helmert(helmert) => errors.push(helmert.accuracy(visited)),
                Step::HeightGrid(_) | Step::Heights(_) => {}
            }
        }
        for diagnostic in &route.diagnostics {
            if let Diagnostic::NotInNadcon { largest_shift, .. } = diagnostic {
                left_out.push(*largest_shift);
            }
            if *diagnostic == Diagnostic::NotNgsTransformation {
                errors.push(UNMODELLED_READJUSTMENT);
            }
        }
        left_out.extend(self.unused_epoch_drift(region).map(|drift| drift.bound(visited)));
        if errors.is_empty() && left_out.is_empty() {
            return None;
        }
        if self.takes_wgs84_as_nad83 {
            left_out.extend(region.facts().motion.map(|motion| motion.unshifted.bound));
        }
        Some(errors.into_iter().fold(0.0, f64::hypot) + left_out.iter().sum::<f64>())
    }
}
