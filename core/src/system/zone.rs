//! A zone compiled at run time.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use stateplane_defs::compile::fit::Fit;
use stateplane_defs::compile::reference::Reference;
use stateplane_defs::compile::tabulate::Tables;
use stateplane_defs::{LookupError, Method, wrap_degrees};

use super::crs::{System, not_a_zone};
use super::info::ZoneInfo;
use crate::book::{Book, Constants, ForwardWorksheet, InverseWorksheet, LatitudeRow, LongitudeRow};
use crate::error::Fault;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::plane::Plane;
use crate::plane::{Azimuth, Distance};
use crate::zone::kernel::Kernel;
use crate::zone::slices::{Batch, Columns, Direction, Pairs, one_by_one};
use crate::zone::vector::best_level;
use crate::{Error, ErrorKind, Factors, GroundFactors, Line, Unit};

/// How far past the domain the reference formulas are trusted, in degrees. Further out a point is a slip,
/// such as a longitude without its sign.
const REACH: f64 = 20.0;

/// A zone, by one method, in one unit. Its functions are those of a module that [`zone!`](crate::zone!) makes.
///
/// ```
/// use stateplane::runtime::Zone;
///
/// let zone: Zone = "1927:connecticut".parse()?;
/// let [x, y] = zone.forward([41.2821797222, -72.7251430556])?;
/// assert!((x - 606_832.13).abs() < 0.02 && (y - 163_540.21).abs() < 0.02);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Zone {
    info: ZoneInfo,
    name: &'static str,
    label: &'static str,
    method: Method,
    reference: Reference,
    fit: Fit,
    tables: OnceLock<Result<Tables, LookupError>>,
}

#[allow(clippy::missing_errors_doc, reason = "each has the errors of the generated function of its name")]
impl Zone {
    /// Compiles a system's zone, by the given method or its default. This takes about a millisecond.
    ///
    /// # Errors
    ///
    /// When the system is no zone, the zone lacks the method, or it is too large to fit to a micrometre.
    pub fn new(system: &System, method: Option<Method>) -> Result<Self, SetupError> {
        let (info, unit) = system.zone().zip(system.unit()).ok_or_else(|| not_a_zone(system))?;
        let method = info.0.choose_method(method).map_err(|why| SetupErrorKind::Unavailable.error(why))?;
        Self::compile(info.clone(), unit, method)
    }

    pub(crate) fn compile(info: ZoneInfo, unit: Unit, method: Method) -> Result<Self, SetupError> {
        info.0.check_unit(unit).map_err(|why| SetupErrorKind::Unit.error(why))?;
        let reference = Reference::new(&info.0, method, unit);
        let fit = Fit::new(&info.0, &reference).map_err(|why| SetupErrorKind::Definition.error(why))?;
        let name = crate::error::intern(&info.0.name);
        let label = crate::error::intern(&info.label());
        let zone = Self { info, name, label, method, reference, fit, tables: OnceLock::new() };
        if method == Method::Tables {
            zone.tables()?;
        }
        Ok(zone)
    }

    /// Its definition.
    pub fn info(&self) -> &ZoneInfo {
        &self.info
    }

    /// Its name with its system, as messages give it.
    pub(crate) fn label(&self) -> &'static str {
        self.label
    }

    /// Its method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The unit of its points, distances and heights.
    pub fn unit(&self) -> Unit {
        self.reference.unit
    }

    #[doc(hidden)]
    #[inline]
    pub fn __kernel(&self) -> Kernel<'_> {
        let Reference { unit, ellipsoid, .. } = self.reference;
        Kernel { name: self.name, unit, ellipsoid, fitted: self.fit.fitted() }
    }

    fn tables(&self) -> Result<&Tables, SetupError> {
        self.tables
            .get_or_init(|| Tables::of(&self.info.0))
            .as_ref()
            .map_err(|why| SetupErrorKind::Unavailable.error(why))
    }

    fn book(&self) -> Result<Book<'_>, Error> {
        let tables = self.tables().map_err(|_| Error::new(Fault::NoTables { zone: self.name }))?;
        let Tables { table_i, table_ii, printed, .. } = tables;
        Ok(Book { kernel: self.__kernel(), constants: tables.constants(), table_i, table_ii, printed })
    }

    fn on_plane<T>(&self, work: impl FnOnce(&dyn Plane) -> Result<T, Error>) -> Result<T, Error> {
        if self.method == Method::Tables { work(&self.book()?) } else { work(&self.__kernel()) }
    }

    #[inline]
    pub(crate) fn convert(&self, direction: Direction, input: [f64; 2]) -> Result<[f64; 2], Error> {
        if self.method == Method::Tables {
            return self.book()?.convert(direction, input);
        }
        self.__kernel().convert(direction, input)
    }

    /// Converts many points, in either layout.
    #[inline]
    pub(crate) fn convert_batch(&self, direction: Direction, batch: impl Batch) -> Result<(), Error> {
        if self.method == Method::Tables {
            let book = self.book()?;
            return one_by_one(batch, |input| book.convert(direction, input));
        }
        self.__kernel().batch(best_level(), direction, batch)
    }

    /// `[x, y]` of `[lat, lon]`.
    #[inline]
    pub fn forward(&self, position: [f64; 2]) -> Result<[f64; 2], Error> {
        self.convert(Direction::Forward, position)
    }

    /// `[lat, lon]` of `[x, y]`.
    #[inline]
    pub fn inverse(&self, point: [f64; 2]) -> Result<[f64; 2], Error> {
        self.convert(Direction::Inverse, point)
    }

    /// The convergence and scale at `[lat, lon]`.
    pub fn factors(&self, position: [f64; 2]) -> Result<Factors, Error> {
        self.on_plane(|plane| plane.factors(position))
    }

    /// The elevation factor and the combined factor at `[lat, lon]`, at a height above the ellipsoid.
    pub fn ground_factors(&self, position: [f64; 2], height: f64) -> Result<GroundFactors, Error> {
        self.at_height(self.factors(position)?.scale, position[0], height)
    }

    /// The elevation factor and the combined factor, where the scale at that latitude is known already.
    pub fn at_height(&self, scale: f64, lat: f64, height: f64) -> Result<GroundFactors, Error> {
        GroundFactors::new(self.reference.ellipsoid, self.unit(), scale, lat, height)
    }

    /// `factors` for many points, with a slice for each coordinate and each result.
    pub fn factors_slice(
        &self,
        lat: &[f64],
        lon: &[f64],
        convergence: &mut [f64],
        scale: &mut [f64],
    ) -> Result<(), Error> {
        self.on_plane(|plane| {
            plane.factor_columns(Columns { input: [lat, lon], output: [convergence, scale] })
        })
    }

    /// `forward` for many points, with a slice for each coordinate.
    pub fn forward_slice(&self, lat: &[f64], lon: &[f64], x: &mut [f64], y: &mut [f64]) -> Result<(), Error> {
        self.on_plane(|plane| {
            plane.columns(Direction::Forward, Columns { input: [lat, lon], output: [x, y] })
        })
    }

    /// `inverse` for many points, with a slice for each coordinate.
    pub fn inverse_slice(&self, x: &[f64], y: &[f64], lat: &mut [f64], lon: &mut [f64]) -> Result<(), Error> {
        self.on_plane(|plane| {
            plane.columns(Direction::Inverse, Columns { input: [x, y], output: [lat, lon] })
        })
    }

    /// `forward` for many points, from `[lat, lon]` to `[x, y]`.
    pub fn forward_pairs(&self, lat_lon: &[[f64; 2]], x_y: &mut [[f64; 2]]) -> Result<(), Error> {
        self.on_plane(|plane| plane.pairs(Direction::Forward, Pairs { input: lat_lon, output: x_y }))
    }

    /// `inverse` for many points, from `[x, y]` to `[lat, lon]`.
    pub fn inverse_pairs(&self, x_y: &[[f64; 2]], lat_lon: &mut [[f64; 2]]) -> Result<(), Error> {
        self.on_plane(|plane| plane.pairs(Direction::Inverse, Pairs { input: x_y, output: lat_lon }))
    }

    /// The azimuths, distances and reductions of the line between two points.
    pub fn line(&self, from: [f64; 2], to: [f64; 2]) -> Result<Line, Error> {
        self.on_plane(|plane| plane.line(from, to))
    }

    /// The next point of a traverse, from a geodetic azimuth in degrees from north and a ground distance at
    /// a height above the ellipsoid.
    pub fn traverse(
        &self,
        from: [f64; 2],
        azimuth: f64,
        distance: f64,
        height: f64,
    ) -> Result<[f64; 2], Error> {
        self.traverse_by(from, Azimuth::Geodetic(azimuth), Distance::Ground(distance), height)
    }

    /// The next point of a traverse, from either kind of azimuth and either kind of distance. `height` is above the
    /// ellipsoid, and bears only on a ground distance.
    pub fn traverse_by(
        &self,
        from: [f64; 2],
        azimuth: Azimuth,
        distance: Distance,
        height: f64,
    ) -> Result<[f64; 2], Error> {
        self.on_plane(|plane| crate::plane::traverse(plane, from, azimuth, distance, height))
    }

    /// The book's page of constants. Only a 1927 Lambert zone has a book.
    pub fn constants(&self) -> Result<Constants, Error> {
        Ok(self.book()?.constants)
    }

    /// The book's Table I.
    pub fn table_i(&self) -> Result<&[LatitudeRow], Error> {
        Ok(self.book()?.table_i)
    }

    /// The book's Table II.
    pub fn table_ii(&self) -> Result<&[LongitudeRow], Error> {
        Ok(self.book()?.table_ii)
    }

    /// Every figure of the book's form from `[lat, lon]` to x and y, whatever this zone's method.
    pub fn forward_worksheet(&self, position: [f64; 2]) -> Result<ForwardWorksheet, Error> {
        self.book()?.forward_worksheet(position)
    }

    /// Every figure of the book's form from `[x, y]` to a position, whatever this zone's method.
    pub fn inverse_worksheet(&self, point: [f64; 2]) -> Result<InverseWorksheet, Error> {
        self.book()?.inverse_worksheet(point)
    }

    /// A position as the domain counts it, if the reference formulas may be used there.
    fn within_reach(&self, [lat, lon]: [f64; 2]) -> Option<[f64; 2]> {
        let domain = self.reference.domain;
        domain.widened(REACH).contains(lat, lon).then(|| [lat, domain.unwrap(lon)])
    }

    /// The reference formulas' answer for what the polynomials refused as outside the domain.
    #[cold]
    pub(crate) fn extend(
        &self,
        direction: Direction,
        input: [f64; 2],
        refusal: Error,
    ) -> Result<[f64; 2], Error> {
        let output = match direction {
            _ if refusal.kind() != ErrorKind::OutsideDomain => None,
            Direction::Forward => self.within_reach(input).map(|position| {
                let [y, x] = self.reference.forward(position);
                [x, y]
            }),
            Direction::Inverse => (self.reference.inverse([input[1], input[0]]))
                .map(|[lat, lon]| [lat, wrap_degrees(lon)])
                .filter(|position| self.within_reach(*position).is_some()),
        };
        output.filter(|[a, b]| a.is_finite() && b.is_finite()).ok_or(refusal)
    }

    /// As `extend`, for the factors.
    pub(crate) fn extend_factors(&self, position: [f64; 2], refusal: Error) -> Result<Factors, Error> {
        self.within_reach(position).and_then(|position| self.reference.factors(position)).ok_or(refusal)
    }
}

/// The zone of a [`System`], by its default method.
impl FromStr for Zone {
    type Err = SetupError;

    fn from_str(text: &str) -> Result<Self, SetupError> {
        Self::new(&text.parse()?, None)
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}, {})", self.info.label(), self.unit(), self.method)
    }
}

impl fmt::Debug for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
