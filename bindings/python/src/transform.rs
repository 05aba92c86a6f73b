//! One direction between two systems, on a point or on columns.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Mutex, PoisonError};

use numpy::{PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyFloat;
use stateplane::runtime::{self, Doubt, GridFile, GroundHeight, Points, Reach, Results};
use stateplane::{Error, ErrorKind};
use stateplane_files::{Options, Refusal};

use crate::errors::{raise, worded};
use crate::system::System;

type Column<'py> = PyReadonlyArray1<'py, f64>;
type Array<'py> = Bound<'py, PyArray1<f64>>;
type Zones = Vec<Option<&'static str>>;
/// How many points failed, the first one's index, why, and the likely cause's name.
type Failed = Option<(usize, usize, String, Option<String>)>;

#[pyclass(frozen, module = "pystateplane._native")]
pub struct Transform {
    inner: runtime::Transform,
    reach: Mutex<Reach>,
}

/// The options of these names and values, which are the program's.
pub fn options(from: Option<&System>, to: &System, settings: &[(String, String)]) -> PyResult<Options> {
    let mut options = Options::new(from.map(|system| system.0.clone()), to.0.clone());
    settings.iter().try_for_each(|(name, value)| options.set(name, value)).map_err(raise)?;
    Ok(options)
}

/// What Python is told of converted columns.
#[derive(IntoPyObject)]
pub struct Outcome {
    failed: Failed,
    warnings: Vec<String>,
}

/// A NaN that stays one has not failed. A missing grid is no point's fault, so it is never coerced.
fn outcome(input: [&[f64]; 2], results: &Results) -> Result<Outcome, Error> {
    let mut failed = BTreeMap::new();
    for (index, doubt) in results.doubts.iter().filter(|(_, doubt)| doubt.is_failure()) {
        failed.insert(*index, Err(*doubt));
    }
    for &(index, error) in
        results.failures.iter().filter(|(index, _)| input.iter().all(|column| !column[*index].is_nan()))
    {
        let is_fatal =
            matches!(error.kind(), ErrorKind::MissingGrid | ErrorKind::DamagedGrid | ErrorKind::NotConformal);
        if failed.entry(index).or_insert(Ok(error)).is_ok() && is_fatal {
            return Err(error);
        }
    }
    let failed = failed.first_key_value().map(|(index, reason): (_, &Result<Error, Doubt>)| match reason {
        Ok(error) => {
            (failed.len(), *index, error.to_string(), error.likely_cause().map(|cause| format!("{cause:?}")))
        }
        Err(doubt) => (
            failed.len(),
            *index,
            format!("{doubt}; correct it, or give `allow_outside=True` if it is meant"),
            None,
        ),
    });
    let mut warnings = Vec::new();
    if !results.outside.is_empty() {
        warnings.push("points lie outside the zone's domain, where its distortion is large".to_owned());
    }
    warnings.extend(
        results.doubts.iter().find(|(_, doubt)| !doubt.is_failure()).map(|(_, doubt)| doubt.to_string()),
    );
    Ok(Outcome { failed, warnings })
}

/// Blanks the results of the points that are not coordinates at all.
fn blank_placeholders(doubts: &[(usize, Doubt)], column: &mut [f64]) {
    for (index, _) in doubts.iter().filter(|(_, doubt)| doubt.is_failure()) {
        column[*index] = f64::NAN;
    }
}

fn checked(input: [&[f64]; 2]) -> Points<'_> {
    let mut points = Points::new(input);
    points.with_checks = true;
    points
}

impl Transform {
    /// Notes where points lay, and says whether that is news.
    fn widen(&self, more: Reach) -> bool {
        let mut reach = self.reach.lock().unwrap_or_else(PoisonError::into_inner);
        let before = *reach;
        *reach |= more;
        *reach != before
    }

    fn results(&self, points: Points<'_>) -> Result<Results, Error> {
        let mut results = Results::default();
        self.inner.convert_points(points, &mut results)?;
        self.widen(results.reach);
        Ok(results)
    }
}

#[pymethods]
impl Transform {
    #[new]
    fn new(
        from: &System,
        to: &System,
        settings: Vec<(String, String)>,
        grids: HashMap<String, PyBackedBytes>,
    ) -> PyResult<Self> {
        let mut options = options(Some(from), to, &settings)?.transform;
        for (file, bytes) in GridFile::ALL.iter().filter_map(|file| Some((file, grids.get(file.name())?))) {
            options.grid_bytes.insert(file, &bytes[..]);
        }
        let inner = runtime::Transform::new(&from.0, &to.0, &options).map_err(raise)?;
        Ok(Self { inner, reach: Mutex::default() })
    }

    fn steps(&self) -> Vec<String> {
        self.inner.steps()
    }

    /// What there is to say of the points so far, each with whether it is a warning.
    fn remarks(&self) -> Vec<(bool, String)> {
        let reach = *self.reach.lock().unwrap_or_else(PoisonError::into_inner);
        self.inner.remarks(reach).iter().map(|remark| (remark.is_warning, worded(&remark.into()))).collect()
    }

    /// Nothing unless they are two floats, of which there is nothing to say. They must then go the way of arrays.
    fn point(&self, a: &Bound<PyAny>, b: &Bound<PyAny>, swap_in: bool, swap_out: bool) -> Option<(f64, f64)> {
        let ordered = |[a, b]: [f64; 2], swap| if swap { [b, a] } else { [a, b] };
        let input = [a.cast::<PyFloat>().ok()?.value(), b.cast::<PyFloat>().ok()?.value()];
        let input = ordered(input, swap_in);
        let point = self.inner.convert(input).ok()?;
        let is_news = point.reach != Reach::default() && self.widen(point.reach);
        (!is_news
            && !point.is_outside
            && point.zone.is_none()
            && self.inner.doubt(input, point.position).is_none())
        .then_some(ordered(point.output, swap_out).into())
    }

    /// Fills the output.
    fn columns(
        &self,
        py: Python<'_>,
        input: [Column<'_>; 2],
        output: [PyReadwriteArray1<'_, f64>; 2],
    ) -> PyResult<Outcome> {
        let (input, [mut c, mut d]) = ([input[0].as_slice()?, input[1].as_slice()?], output);
        let (c, d) = (c.as_slice_mut()?, d.as_slice_mut()?);
        let work = || {
            let results = self.inner.convert_into(checked(input), [c, d])?;
            self.widen(results.reach);
            blank_placeholders(&results.doubts, c);
            blank_placeholders(&results.doubts, d);
            outcome(input, &results)
        };
        py.detach(work).map_err(raise)
    }

    /// The same, with each point's zone.
    fn zoned<'py>(
        &self,
        py: Python<'py>,
        input: [Column<'py>; 2],
    ) -> PyResult<([Array<'py>; 2], Zones, Outcome)> {
        let input = [input[0].as_slice()?, input[1].as_slice()?];
        let mut results = py.detach(|| self.results(checked(input))).map_err(raise)?;
        let outcome = outcome(input, &results).map_err(raise)?;
        results.output.iter_mut().for_each(|column| blank_placeholders(&results.doubts, column));
        Ok((results.output.map(|column| PyArray1::from_vec(py, column)), results.zones, outcome))
    }

    /// The convergences and scales, and with heights the elevation and combined factors.
    fn factors<'py>(
        &self,
        py: Python<'py>,
        input: [Column<'py>; 2],
        heights: Option<Column<'py>>,
    ) -> PyResult<(Vec<Array<'py>>, Outcome)> {
        let input = [input[0].as_slice()?, input[1].as_slice()?];
        let heights = heights.as_ref().map(PyReadonlyArray1::as_slice).transpose()?;
        let work = || -> Result<_, Refusal> {
            self.inner.factor_zone(None)?;
            let mut points = checked(input);
            points.with_factors = true;
            let mut results = self.results(points)?;
            let mut ground = heights.map_or(Vec::new(), |heights| vec![vec![f64::NAN; heights.len()]; 2]);
            for (index, height) in heights.into_iter().flatten().enumerate() {
                if height.is_nan() || results.factors[1][index].is_nan() {
                    continue;
                }
                match self.inner.ground_factors(&results, index, GroundHeight::Ellipsoidal(*height, None)) {
                    Ok(factors) => {
                        (ground[0][index], ground[1][index]) =
                            (factors.elevation_factor, factors.combined_factor)
                    }
                    Err(error) => results.failures.push((index, error)),
                }
            }
            let outcome = outcome(input, &results)?;
            Ok((results.factors.into_iter().chain(ground), outcome))
        };
        let (columns, outcome) = py.detach(work).map_err(raise)?;
        Ok((columns.map(|column| PyArray1::from_vec(py, column)).collect(), outcome))
    }
}
