//! A coordinate system.

use pyo3::prelude::*;
use serde_json::json;
use stateplane::{Realisation, Unit, runtime};

use crate::errors::{exception, raise};

#[pyclass(frozen, eq, module = "pystateplane._native")]
#[derive(PartialEq)]
pub struct System(pub runtime::System);

#[pymethods]
impl System {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(raise)
    }

    /// Text that stands for it on any machine.
    fn dump(&self) -> String {
        json!(self.0).to_string()
    }

    #[staticmethod]
    fn load(text: &str) -> PyResult<Self> {
        serde_json::from_str(text).map(Self).map_err(|error| exception("CRSError", error.to_string()))
    }

    fn base(&self) -> Self {
        Self(self.0.base())
    }

    /// Latitude and longitude on its frame, with its heights.
    fn base_with_heights(&self) -> Self {
        Self(self.0.base().with_heights(self.0.heights()))
    }

    fn in_metres(&self) -> Self {
        Self(self.0.with_unit(Unit::Metre))
    }

    fn to_proj_string(&self) -> Option<String> {
        self.0.to_proj_string()
    }

    fn to_wkt(&self) -> Option<String> {
        self.0.to_wkt()
    }

    fn agrees_with(&self, other: &Self) -> bool {
        self.0.agrees_with(&other.0)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    #[getter]
    fn code(&self) -> Option<&'static str> {
        self.0.code()
    }

    #[getter]
    fn full_code(&self) -> Option<String> {
        self.0.full_code()
    }

    #[getter]
    fn frame(&self) -> String {
        self.0.frame_name()
    }

    #[getter]
    fn epoch(&self) -> Option<f64> {
        self.0.epoch()
    }

    /// Their reference, their unit, and whether they are depths.
    #[getter]
    fn heights(&self) -> Option<(&'static str, &'static str, bool)> {
        self.0.heights().map(|heights| (heights.reference.symbol(), heights.unit.symbol(), heights.is_depth))
    }

    #[getter]
    fn has_zone(&self) -> bool {
        self.0.zone().is_some()
    }

    #[getter]
    fn registered_name(&self) -> Option<&'static str> {
        self.0.registered_name()
    }

    #[getter]
    fn realisation(&self) -> Option<&'static str> {
        self.0.realisation().map(Realisation::name)
    }

    /// Latitude and longitude have none.
    #[getter]
    fn unit(&self) -> Option<&'static str> {
        self.0.unit().map(Unit::symbol)
    }

    #[getter]
    fn definition(&self) -> Option<&str> {
        self.0.definition()
    }

    #[getter]
    fn is_auto(&self) -> bool {
        self.0.is_auto()
    }
}
