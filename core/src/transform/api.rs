//! The public face of a conversion.

use std::fmt;
use std::sync::{Arc, OnceLock};

use stateplane_defs::plan::diagnostic::Diagnostic;
use stateplane_defs::plan::error::PlanError;
use stateplane_defs::plan::{self, Plan};

use super::description::Step;
use super::options::Options;
use super::pipeline::Pipeline;
use super::results::{Converted, Points, RegionsVisited, Results};
use super::steps::setup_error;
use crate::error::setup::SetupError;
use crate::grid::file::GridFile;
use crate::grid::store::Store;
use crate::system::crs::System;
use crate::{Error, Factors};

/// The steps from one system to another: out of a zone, across datums, into a zone.
///
/// ```
/// use stateplane::runtime::{Options, Transform};
///
/// let mut options = Options::default();
/// options.allow_outside = true;
/// let transform = Transform::new(&"nad83".parse()?, &"1983:3702:m".parse()?, &options)?;
/// assert!(transform.convert([39.96, -83.0])?.is_outside); // Columbus, Ohio
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A result depends only on its own point: no bit of it changes with the other points, their order or their number.
///
/// A step that cannot be taken is left out, and [`Transform::diagnostics`] says so. With
/// [`Options::require_all_steps`] it is an error instead.
pub struct Transform {
    pub(super) pipeline: Pipeline,
    /// The conversion to the heights by which distances are reduced, once it has been asked for.
    pub(super) to_reduction_heights: OnceLock<Result<Box<Self>, SetupError>>,
}

impl Transform {
    /// Plans the conversion, compiles its zones, and opens the grids of a datum shift.
    ///
    /// # Errors
    ///
    /// When no zone has the method, the datums have no shift between them, a grid is damaged, or the grid
    /// from an old datum is missing.
    pub fn new(from: &System, to: &System, options: &Options) -> Result<Self, SetupError> {
        // The name of a user's own zone cannot be typed back in, but its datum needs the same grids.
        let name = |system: &System| {
            if system.is_bundled() {
                system.to_string()
            } else {
                system.in_degrees().with_heights(system.heights()).to_string()
            }
        };
        let store =
            Store::new(options.grids.as_deref(), options.grid_bytes.clone(), Some([name(from), name(to)]));
        Self::with_store(from, to, options, Arc::new(store))
    }

    pub(crate) fn with_store(
        from: &System,
        to: &System,
        options: &Options,
        store: Arc<Store>,
    ) -> Result<Self, SetupError> {
        Ok(Self { pipeline: Pipeline::new(from, to, options, store)?, to_reduction_heights: OnceLock::new() })
    }

    /// The grids that a transform between two systems would use, whether or not they are at hand. Of the options,
    /// only the version of VERTCON bears on them.
    ///
    /// # Errors
    ///
    /// When the datums have no shift between them.
    pub fn grids_with(
        from: &System,
        to: &System,
        options: &Options,
    ) -> Result<Vec<&'static GridFile>, SetupError> {
        let options = plan::Options { vertcon: options.for_planner().vertcon, ..plan::Options::default() };
        let mut ends = [from, to].map(|system| {
            if system.is_auto() {
                system.in_degrees().with_heights(system.heights()).crs
            } else {
                system.crs.clone()
            }
        });
        let mut plan = Plan::new(&ends[0], &ends[1], options);
        // No grid depends on the epoch, so any will do where one is needed.
        if let Err(PlanError::NeedsEpoch(frame)) = plan {
            let undated = usize::from(ends[0].frame() != frame);
            ends[undated].epoch = Some(plan::frames::REFERENCE_EPOCH);
            plan = Plan::new(&ends[0], &ends[1], options);
        }
        let plan = plan.map_err(|error| setup_error(&error, &Store::default()))?;
        Ok(plan.grids().into_iter().map(GridFile::of).collect())
    }

    /// What the program, the Python package and the page need besides. It may change in any release.
    #[doc(hidden)]
    pub fn pipeline(&self) -> &Pipeline {
        &self.pipeline
    }

    /// The system that it converts from.
    pub fn source_system(&self) -> &System {
        &self.pipeline.from
    }

    /// The system that it converts to.
    pub fn target_system(&self) -> &System {
        &self.pipeline.to
    }

    /// Whether both systems state heights, and they differ: in their datum, their unit, or the frame or the epoch
    /// that they depend on. Otherwise a height goes through unchanged.
    pub fn converts_heights(&self) -> bool {
        self.pipeline.plan.converts_heights
    }

    /// Converts `[lat, lon]` or `[x, y]`, as the source system has them.
    ///
    /// # Errors
    ///
    /// When the point is outside a zone's domain or the shift's grid.
    #[inline]
    pub fn convert(&self, [a, b]: [f64; 2]) -> Result<Converted, Error> {
        self.pipeline.convert([a, b, f64::NAN, f64::NAN])
    }

    /// Converts two coordinates and a height. A height of NaN is none: the position converts without it.
    ///
    /// ```
    /// use stateplane::runtime::{Options, Transform};
    ///
    /// let from = "EPSG:2272+6360".parse()?;
    /// let to = "1983:3702:m+navd88:m".parse()?;
    /// let point = Transform::new(&from, &to, &Options::default())?.convert_3d([2_210_253.78, 340_396.81, 3937.0])?;
    /// assert!((point.height.unwrap() - 1200.0).abs() < 1e-9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Transform::convert`], or when the height cannot be converted there.
    pub fn convert_3d(&self, [a, b, height]: [f64; 3]) -> Result<Converted, Error> {
        self.pipeline.convert([a, b, height, f64::NAN])
    }

    /// Converts columns of points into `results`, with the reason for each point that fails.
    ///
    /// ```
    /// use stateplane::runtime::{Options, Points, Results, Transform};
    ///
    /// let transform = Transform::new(&"nad83".parse()?, &"EPSG:2272".parse()?, &Options::default())?;
    /// let mut points = Points::new([&[40.2645, 40.2645], &[-76.8837, 76.8837]]);
    /// points.with_factors = true;
    /// let mut results = Results::default();
    /// transform.convert_points(points, &mut results)?;
    /// assert!((results.output[0][0] - 2_210_253.781).abs() < 0.001 && results.factors[1][0] < 1.0);
    /// assert!(results.failures[0].1.to_string().contains("west is negative"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only when the columns differ in length.
    pub fn convert_points(&self, points: Points<'_>, results: &mut Results) -> Result<(), Error> {
        self.pipeline.convert_points(points, results)
    }

    /// Converts points into the caller's own columns, on all cores with the feature `rayon`. The third column is as
    /// long as [`Points::heights`], so it may be empty. The results have only the failures, the doubts, the points
    /// outside a domain and the regions visited.
    ///
    /// # Errors
    ///
    /// Only when the columns differ in length.
    pub fn convert_into_3d(&self, points: Points<'_>, output: [&mut [f64]; 3]) -> Result<Results, Error> {
        self.pipeline.convert_into(points, output)
    }

    /// The convergence and scale at a converted point: the target zone's, or else the source zone's.
    ///
    /// # Errors
    ///
    /// When neither system is a zone, or the zone is not conformal.
    pub fn factors(&self, point: &Converted) -> Result<Factors, Error> {
        self.pipeline.factors_at(point.zone, point.position)
    }

    /// The steps that some points took. With the default, those that a point is likely to take.
    pub fn describe(&self, visited: RegionsVisited) -> Vec<Step> {
        self.pipeline.describe(visited)
    }

    /// The notices and the warnings for some points. With the default, those that hold where points are expected.
    ///
    /// ```
    /// use stateplane::runtime::{Diagnostic, Options, Transform};
    ///
    /// let transform = Transform::new(&"nad83-2011@2026.5".parse()?, &"EPSG:6424".parse()?, &Options::default())?;
    /// let point = transform.convert([34.05, -118.25])?;
    /// assert!(matches!(transform.diagnostics(point.reach)[..], [Diagnostic::EpochNotUsed { .. }]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn diagnostics(&self, visited: RegionsVisited) -> Vec<Diagnostic> {
        self.pipeline.plan.diagnostics(visited.0)
    }

    /// The horizontal accuracy of some points in metres, in the worst of their regions. It includes any step that
    /// was left out, and for a change of frame or epoch it holds at 95% of a region's places. Nothing where no
    /// datum, frame or epoch changes.
    pub fn accuracy(&self, visited: RegionsVisited) -> Option<f64> {
        self.pipeline.plan.accuracy(visited.0)
    }
}

impl fmt::Debug for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Transform").field(&self.pipeline.step_lines(RegionsVisited::default())).finish()
    }
}
