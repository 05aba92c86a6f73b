//! One direction between two systems, on a point or on columns.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use numpy::{PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyFloat;
use stateplane::runtime::{self, GridFile, Reach, Results};
use stateplane::{Error, ErrorKind};
use stateplane_files::{Options, Refusal};

use crate::errors::{in_python, raise};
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
    let mut options = Options::new(from.map(|own| own.0.clone()), to.0.clone());
    settings.iter().try_for_each(|(name, value)| options.set(name, value)).map_err(raise)?;
    Ok(options)
}

/// A NaN that stays one has not failed. A missing grid is no point's fault, so it is never coerced.
fn failed(input: [&[f64]; 2], errors: impl Iterator<Item = (usize, Error)>) -> Result<Failed, Error> {
    let mut failed = None;
    for (index, error) in errors.filter(|(index, _)| input.iter().all(|column| !column[*index].is_nan())) {
        if matches!(error.kind(), ErrorKind::MissingGrid | ErrorKind::DamagedGrid | ErrorKind::NotConformal) {
            return Err(error);
        }
        let cause = || error.likely_cause().map(|cause| format!("{cause:?}"));
        failed.get_or_insert_with(|| (0, index, error.to_string(), cause())).0 += 1;
    }
    Ok(failed)
}

impl Transform {
    /// Notes where points lay, and says whether that is news.
    fn widen(&self, more: Reach) -> bool {
        let mut reach = self.reach.lock().unwrap_or_else(PoisonError::into_inner);
        let before = *reach;
        *reach |= more;
        *reach != before
    }

    fn results(&self, input: [&[f64]; 2], with_factors: bool) -> Result<(Results, Failed), Error> {
        let mut results = Results::default();
        self.inner.convert_columns(input, with_factors, &mut results)?;
        self.widen(results.reach);
        failed(input, results.failures.iter().copied()).map(|failed| (results, failed))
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
        self.inner.remarks(reach).iter().map(|remark| (remark.is_warning, in_python(&remark.text))).collect()
    }

    /// Nothing unless they are two floats, of which there is nothing to say. They must then go the way of arrays.
    fn point(&self, a: &Bound<PyAny>, b: &Bound<PyAny>, swap_in: bool, swap_out: bool) -> Option<(f64, f64)> {
        let ordered = |[a, b]: [f64; 2], swap| if swap { [b, a] } else { [a, b] };
        let input = [a.cast::<PyFloat>().ok()?.value(), b.cast::<PyFloat>().ok()?.value()];
        let point = self.inner.convert(ordered(input, swap_in)).ok()?;
        let is_news = point.reach != Reach::default() && self.widen(point.reach);
        (!is_news && !point.is_outside && point.zone.is_none())
            .then_some(ordered(point.output, swap_out).into())
    }

    /// Fills the output. Gives the failures, and how many points lay outside a zone.
    fn columns(
        &self,
        py: Python<'_>,
        input: [Column<'_>; 2],
        output: [PyReadwriteArray1<'_, f64>; 2],
    ) -> PyResult<(Failed, usize)> {
        let (input, [mut c, mut d]) = ([input[0].as_slice()?, input[1].as_slice()?], output);
        let (c, d) = (c.as_slice_mut()?, d.as_slice_mut()?);
        let work = || {
            let mut reach = Reach::default();
            let outcome = self.inner.convert_slices(input, [c, d], &mut reach);
            self.widen(reach);
            match outcome {
                Ok(outside) => Ok((None, outside)),
                Err(error) if error.kind() == ErrorKind::UnequalLengths => Err(error),
                // Only this slower way has each point's reason.
                Err(_) => self.results(input, false).map(|(results, failed)| (failed, results.outside.len())),
            }
        };
        py.detach(work).map_err(raise)
    }

    /// The same, with each point's zone.
    fn zoned<'py>(
        &self,
        py: Python<'py>,
        input: [Column<'py>; 2],
    ) -> PyResult<([Array<'py>; 2], Zones, Failed)> {
        let input = [input[0].as_slice()?, input[1].as_slice()?];
        let (results, failed) = py.detach(|| self.results(input, false)).map_err(raise)?;
        Ok((results.output.map(|column| PyArray1::from_vec(py, column)), results.zones, failed))
    }

    /// The convergences and scales, and with heights the elevation and combined factors.
    fn factors<'py>(
        &self,
        py: Python<'py>,
        input: [Column<'py>; 2],
        heights: Option<Column<'py>>,
    ) -> PyResult<(Vec<Array<'py>>, Failed)> {
        let input = [input[0].as_slice()?, input[1].as_slice()?];
        let heights = heights.as_ref().map(PyReadonlyArray1::as_slice).transpose()?;
        let work = || -> Result<_, Refusal> {
            let zone = self.inner.factor_zone(None)?;
            let (Results { factors: [convergence, scale], positions: [lat, _], mut failures, .. }, _) =
                self.results(input, true)?;
            let mut ground = heights.map_or(Vec::new(), |_| vec![vec![f64::NAN; scale.len()]; 2]);
            let known = heights.into_iter().flatten().zip(&scale).enumerate();
            for (index, (height, scale)) in known.filter(|(_, (height, scale))| !(*height + *scale).is_nan())
            {
                match zone.at_height(*scale, lat[index], *height) {
                    Ok(own) => {
                        (ground[0][index], ground[1][index]) = (own.elevation_factor, own.combined_factor);
                    }
                    Err(error) => failures.push((index, error)),
                }
            }
            failures.sort_by_key(|(index, _)| *index);
            Ok(([convergence, scale].into_iter().chain(ground), failed(input, failures.into_iter())?))
        };
        let (columns, failed) = py.detach(work).map_err(raise)?;
        Ok((columns.map(|column| PyArray1::from_vec(py, column)).collect(), failed))
    }
}
