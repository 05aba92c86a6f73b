//! Methods of earlier releases. They keep working, and each says what to use instead.

use super::api::Transform;
use super::doubt::{Doubt, Fit};
use super::options::Options;
use super::remarks::Remark;
use super::results::{Converted, Points, RegionsVisited, Results};
use crate::error::setup::SetupError;
use crate::grid::file::GridFile;
use crate::system::crs::System;
use crate::system::zone::Zone;
use crate::zone::slices::{Columns, Pairs};
use crate::{Error, Realisation};

impl Transform {
    /// The grids that a transform between two systems would use.
    ///
    /// # Errors
    ///
    /// When the datums have no shift between them.
    #[deprecated = "use `grids_with`"]
    pub fn grids_between(from: &System, to: &System) -> Result<Vec<&'static GridFile>, SetupError> {
        Self::grids_with(from, to, &Options::default())
    }

    /// The grids that it has opened.
    #[deprecated = "use the `grids` of each step of `describe`"]
    pub fn grids(&self) -> Vec<&'static GridFile> {
        self.pipeline.opened_grids()
    }

    /// The source's zone, if it is one.
    #[deprecated = "use `Zone::new` with `source_system`"]
    pub fn source(&self) -> Option<&Zone> {
        self.pipeline.source_zone()
    }

    /// The target's zone, if it is one.
    #[deprecated = "use `Zone::new` with `target_system`"]
    pub fn target(&self) -> Option<&Zone> {
        self.pipeline.target_zone()
    }

    /// The zone that gives a point's factors. `zone` is the point's own, where the target has one for each.
    ///
    /// # Errors
    ///
    /// When there is no such zone.
    #[deprecated = "use `factors`"]
    pub fn factor_zone(&self, zone: Option<&str>) -> Result<&Zone, Error> {
        self.pipeline.factor_zone(zone)
    }

    /// Each step in words, with its grid.
    #[deprecated = "use `describe`"]
    pub fn steps(&self) -> Vec<String> {
        self.pipeline.step_lines(RegionsVisited::default())
    }

    /// Each step that some points took, in words.
    #[deprecated = "use `describe`"]
    pub fn steps_for(&self, reach: RegionsVisited) -> Vec<String> {
        self.pipeline.step_lines(reach)
    }

    /// The steps, the notices and the warnings for some points, as lines to print.
    #[deprecated = "use `describe` and `diagnostics`"]
    pub fn remarks(&self, reach: RegionsVisited) -> Vec<Remark> {
        self.pipeline.remarks(reach)
    }

    /// The remark for heights that go through unchanged although a system names its own.
    #[deprecated = "use `diagnostics`"]
    pub fn unchanged_heights_remark(&self) -> Option<Remark> {
        self.pipeline.unchanged_heights_remark()
    }

    /// The realisation of NAD83 that the datum shift starts or ends on, if there is a shift.
    #[deprecated = "use `describe`"]
    pub fn realisation(&self) -> Option<&'static str> {
        self.pipeline.plan.realisation().map(Realisation::name)
    }

    /// Whether a point may yet need a grid that was not found.
    #[deprecated = "use `grids_with`, or the feature `builtin-grids`"]
    pub fn may_lack_grid(&self) -> bool {
        self.pipeline.may_lack_grid()
    }

    /// Whether a point with a height may yet need a grid that was not found.
    #[deprecated = "use `grids_with`, or the feature `builtin-grids`"]
    pub fn may_lack_height_grid(&self) -> bool {
        self.pipeline.may_lack_height_grid()
    }

    /// Checks that heights can be converted at a point of the source system, or else somewhere.
    ///
    /// # Errors
    ///
    /// When a grid is missing or damaged, a vertical datum does not serve the region, or a frame has no
    /// ellipsoid heights.
    #[deprecated = "use `convert_3d`, whose error says why a height does not convert"]
    pub fn check_heights(&self, at: Option<[f64; 2]>) -> Result<(), SetupError> {
        let point = at.and_then(|input| self.convert(input).ok());
        self.pipeline.check_heights(point.map(|point| point.reach).unwrap_or_default())
    }

    /// The transform from the source's heights to the metres by which distances are reduced.
    ///
    /// # Errors
    ///
    /// When the source states no heights.
    #[deprecated = "use `reduction_height`"]
    pub fn to_reduction_heights(&self) -> Result<&Self, SetupError> {
        self.reduction()
    }

    /// Converts two coordinates, a height and the point's own epoch.
    ///
    /// # Errors
    ///
    /// As [`Transform::convert_3d`], or when the epoch is needed and is not from 1980 to 2100.
    #[deprecated = "use `convert_points` with `Points::epochs`"]
    pub fn convert_4d(&self, point: [f64; 4]) -> Result<Converted, Error> {
        self.pipeline.convert(point)
    }

    /// Converts columns of coordinates into `results`.
    ///
    /// # Errors
    ///
    /// Only when the columns differ in length.
    #[deprecated = "use `convert_points`"]
    pub fn convert_columns(
        &self,
        input: [&[f64]; 2],
        with_factors: bool,
        results: &mut Results,
    ) -> Result<(), Error> {
        self.convert_points(Points { with_factors, ..Points::new(input) }, results)
    }

    /// Converts points into the caller's own two columns.
    ///
    /// # Errors
    ///
    /// Only when the columns differ in length.
    #[deprecated = "use `convert_into_3d` with an empty third column"]
    pub fn convert_into(&self, points: Points<'_>, [a, b]: [&mut [f64]; 2]) -> Result<Results, Error> {
        self.convert_into_3d(Points { heights: &[], ..points }, [a, b, &mut []])
    }

    /// Converts pairs of coordinates, and says how many lay outside a domain.
    ///
    /// # Errors
    ///
    /// Bad points become NaN, and the error has their count and the first index.
    #[deprecated = "use `convert_into_3d`"]
    pub fn convert_pairs(&self, input: &[[f64; 2]], output: &mut [[f64; 2]]) -> Result<usize, Error> {
        self.pipeline.convert_batch(Pairs { input, output }, &mut RegionsVisited::default())
    }

    /// Converts columns of coordinates, adds where they lay to `reach`, and says how many lay outside a domain.
    ///
    /// # Errors
    ///
    /// Bad points become NaN, and the error has their count and the first index.
    #[deprecated = "use `convert_into_3d`"]
    pub fn convert_slices(
        &self,
        input: [&[f64]; 2],
        [a, b]: [&mut [f64]; 2],
        reach: &mut RegionsVisited,
    ) -> Result<usize, Error> {
        self.pipeline.convert_batch(Columns { input, output: [a, b] }, reach)
    }

    /// Why two numbers may not be coordinates at all, judging by the numbers alone.
    #[deprecated = "use `convert_points` with `Points::with_checks`"]
    pub fn suspicion(&self, input: [f64; 2]) -> Option<Doubt> {
        self.pipeline.suspicion(input)
    }

    /// Why a height should not be converted.
    #[deprecated = "use `convert_points` with `Points::with_checks`"]
    pub fn height_doubt(&self, height: f64) -> Option<Doubt> {
        self.pipeline.height_doubt(height)
    }

    /// Why a point should be distrusted. `position` is its `[lat, lon]`, or NaN if it did not convert.
    #[deprecated = "use `convert_points` with `Points::with_checks`"]
    pub fn doubt(&self, input: [f64; 2], position: [f64; 2]) -> Option<Doubt> {
        self.pipeline.doubt(input, position)
    }

    /// Whether a zone, a county or a grid limits the positions that convert.
    #[deprecated = "use `describe`"]
    pub fn is_bounded(&self) -> bool {
        self.pipeline.is_bounded()
    }

    /// How well a point suits the transform, with the reason if it is refused.
    #[deprecated = "use `convert_points` with `Points::with_checks`"]
    pub fn fit(&self, input: [f64; 2]) -> (Fit, Option<Error>) {
        self.pipeline.fit(input)
    }
}
