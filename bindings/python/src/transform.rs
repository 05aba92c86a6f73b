//! One direction between two systems, on a point or on columns.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Mutex, PoisonError};

use numpy::{PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyFloat, PyInt, PyTuple};
use stateplane::runtime::{self, Doubt, GridFile, GroundHeight, Points, RegionsVisited, Results};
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
    reach: Mutex<RegionsVisited>,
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
        Err(doubt @ Doubt::PlaceholderHeight(_)) => (failed.len(), *index, doubt.to_string(), None),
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
        column.get_mut(*index).into_iter().for_each(|value| *value = f64::NAN);
    }
}

/// The two coordinates, the heights and the epochs. The last two may be empty.
fn checked_points<'a>(input: &'a [Column<'_>; 4]) -> PyResult<Points<'a>> {
    let mut points = Points::new([input[0].as_slice()?, input[1].as_slice()?]);
    (points.heights, points.epochs, points.with_checks) = (input[2].as_slice()?, input[3].as_slice()?, true);
    Ok(points)
}

/// The value of a float or an int.
#[inline]
fn number(value: &Bound<'_, PyAny>) -> Option<f64> {
    match value.cast::<PyFloat>() {
        Ok(float) => Some(float.value()),
        Err(_) => value.cast_exact::<PyInt>().ok()?.extract().ok(),
    }
}

impl Transform {
    /// Notes where points lay.
    fn widen(&self, more: RegionsVisited) {
        *self.reach.lock().unwrap_or_else(PoisonError::into_inner) |= more;
    }

    fn has_reached(&self, place: RegionsVisited) -> bool {
        let reach = *self.reach.lock().unwrap_or_else(PoisonError::into_inner);
        reach | place == reach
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
        built_in: Vec<String>,
        epoch_per_point: bool,
    ) -> PyResult<Self> {
        let mut options = options(Some(from), to, &settings)?.transform;
        options.epoch_per_point = epoch_per_point;
        for (file, bytes) in GridFile::every().filter_map(|file| Some((file, grids.get(file.name())?))) {
            options.grid_bytes.insert(file, &bytes[..]);
        }
        for file in built_in.iter().filter_map(|name| GridFile::find(name)) {
            options.grid_bytes.insert_built_in(file);
        }
        let inner = runtime::Transform::new(&from.0, &to.0, &options).map_err(raise)?;
        Ok(Self { inner, reach: Mutex::default() })
    }

    fn steps(&self) -> Vec<String> {
        self.inner.pipeline().step_lines(RegionsVisited::default())
    }

    #[getter]
    fn converts_heights(&self) -> bool {
        self.inner.converts_heights()
    }

    #[getter]
    fn accuracy(&self) -> Option<f64> {
        self.inner.accuracy(RegionsVisited::default())
    }

    /// What there is to say of the points so far, each with whether it is a warning.
    fn remarks(&self) -> Vec<(bool, String)> {
        let reach = *self.reach.lock().unwrap_or_else(PoisonError::into_inner);
        self.inner
            .pipeline()
            .remarks(reach)
            .iter()
            .map(|remark| (remark.is_warning, worded(&remark.into())))
            .collect()
    }

    /// Nothing unless they are plain numbers, of which there is nothing to say. They must then go the way of arrays.
    fn point<'py>(
        &self,
        a: &Bound<'py, PyAny>,
        b: &Bound<'py, PyAny>,
        height: &Bound<'py, PyAny>,
        swap_in: bool,
        swap_out: bool,
    ) -> Option<Bound<'py, PyTuple>> {
        let ordered = |[a, b]: [f64; 2], swap| if swap { [b, a] } else { [a, b] };
        let py = a.py();
        let input = ordered([number(a)?, number(b)?], swap_in);
        let height = if height.is_none() { None } else { Some(number(height)?) };
        let point = match height {
            Some(height) if self.inner.pipeline().height_doubt(height).is_some() => return None,
            Some(height) => self.inner.convert_3d([input[0], input[1], height]).ok()?,
            None => self.inner.convert(input).ok()?,
        };
        if point.is_outside
            || point.zone.is_some()
            || self.inner.pipeline().doubt(input, point.position).is_some()
        {
            return None;
        }
        // A point that reaches somewhere new may call for a warning.
        if !self.has_reached(point.reach) {
            return None;
        }
        let [a, b] = ordered(point.output, swap_out);
        match height {
            Some(_) => PyTuple::new(py, [a, b, point.height.unwrap_or(f64::NAN)]).ok(),
            None => PyTuple::new(py, [a, b]).ok(),
        }
    }

    /// Fills the output, whose heights are empty if the input's are.
    fn columns(
        &self,
        py: Python<'_>,
        input: [Column<'_>; 4],
        output: [PyReadwriteArray1<'_, f64>; 3],
    ) -> PyResult<Outcome> {
        let points = checked_points(&input)?;
        let [mut a, mut b, mut heights] = output;
        let mut output = [a.as_slice_mut()?, b.as_slice_mut()?, heights.as_slice_mut()?];
        let work = || {
            let results =
                self.inner.convert_into_3d(points, output.each_mut().map(|column| &mut **column))?;
            self.widen(results.reach);
            for column in &mut output {
                blank_placeholders(&results.doubts, column);
            }
            outcome(points.coordinates, &results)
        };
        py.detach(work).map_err(raise)
    }

    /// Converts arrays, and gives each point's zone too.
    fn zoned<'py>(
        &self,
        py: Python<'py>,
        input: [Column<'py>; 4],
    ) -> PyResult<([Array<'py>; 3], Zones, Outcome)> {
        let points = checked_points(&input)?;
        let results = py.detach(|| self.results(points)).map_err(raise)?;
        let outcome = outcome(points.coordinates, &results).map_err(raise)?;
        let [a, b] = results.output;
        let mut columns = [a, b, results.heights];
        for column in &mut columns {
            blank_placeholders(&results.doubts, column);
        }
        Ok((columns.map(|column| PyArray1::from_vec(py, column)), results.zones, outcome))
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
            self.inner.pipeline().factor_zone(None)?;
            let mut points = Points::new(input);
            (points.with_checks, points.with_factors) = (true, true);
            let has_height_system = self.inner.source_system().heights().is_some();
            let mut results = self.results(points)?;
            let mut ground = heights.map_or(Vec::new(), |heights| vec![vec![f64::NAN; heights.len()]; 2]);
            for (index, height) in heights.into_iter().flatten().enumerate() {
                if height.is_nan() || results.factors[1][index].is_nan() {
                    continue;
                }
                let height = if has_height_system {
                    GroundHeight::OfSource(*height)
                } else {
                    GroundHeight::Ellipsoidal(*height, None)
                };
                match self.inner.ground_factors(&results, index, height) {
                    Ok(factors) => {
                        (ground[0][index], ground[1][index]) =
                            (factors.elevation_factor, factors.combined_factor);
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
