//! From any system to any other.

use std::path::PathBuf;

use super::shift::DatumStep;
use super::{Method, SetupError, System, Zone};
use crate::error::Fault;
use crate::slices::{Direction, Pairs, one_by_one};
use crate::{Error, Factors};

/// How to make a [`Transform`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method of the zones that have a choice.
    pub method: Option<Method>,
    /// Whether to evaluate the reference formulas up to 20° outside a zone's domain, instead of refusing.
    pub allow_outside: bool,
    /// The one folder to look for datum grids in, instead of the usual ones.
    pub grids: Option<PathBuf>,
}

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
#[derive(Debug)]
pub struct Transform {
    source: Option<Zone>,
    shift: Option<DatumStep>,
    target: Option<Zone>,
    /// Within one zone only the unit changes, by its exact ratio.
    is_same_zone: bool,
    allow_outside: bool,
}

/// A converted point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converted {
    /// `[lat, lon]` or `[x, y]`, in the target system.
    pub output: [f64; 2],
    /// Whether the point lay outside a zone's domain, so that the reference formulas were evaluated.
    pub is_outside: bool,
    /// The position on the datum of the zone that gives the factors.
    position: [f64; 2],
}

impl Transform {
    /// Compiles the zones, and reads the grids of a datum shift.
    ///
    /// # Errors
    ///
    /// When no zone has the method, the datums have no shift between them, or its grid is missing or damaged.
    pub fn new(from: &System, to: &System, options: &Options) -> Result<Self, SetupError> {
        if options.allow_outside && options.method == Some(Method::Tables) {
            return Err(SetupError::new("the tables end where the books do; to go outside, use `published`"));
        }
        if let (Some(method), None, None) = (options.method, from.zone(), to.zone()) {
            return Err(SetupError::new(format!("the method `{method}` needs a zone; leave the method out")));
        }
        let has_choice = |system: &System| system.zone().is_some_and(|zone| zone.methods().len() > 1);
        let compile = |system: &System, other: &System| {
            let method = options.method.filter(|_| has_choice(system) || !has_choice(other));
            system.zone().map(|_| Zone::new(system, method)).transpose()
        };
        let (source, target) = (compile(from, to)?, compile(to, from)?);
        let shift = (from.datum() != to.datum()).then(|| DatumStep::new(from, to, options)).transpose()?;
        let is_same_zone = from.zone().is_some() && from.zone() == to.zone();
        Ok(Self { source, shift, target, is_same_zone, allow_outside: options.allow_outside })
    }

    /// The source's zone, unless it is latitude and longitude.
    pub fn source(&self) -> Option<&Zone> {
        self.source.as_ref()
    }

    /// The target's zone, unless it is latitude and longitude.
    pub fn target(&self) -> Option<&Zone> {
        self.target.as_ref()
    }

    /// Each step in words, with its grid.
    pub fn steps(&self) -> Vec<String> {
        if let (Some(source), Some(target), true) = (&self.source, &self.target, self.is_same_zone) {
            return vec![format!("{} from {} to {}", source.info().label(), source.unit(), target.unit())];
        }
        let out_of = self.source.as_ref().map(|zone| format!("{zone} to {}", zone.info().datum()));
        let into = self.target.as_ref().map(|zone| format!("{} to {zone}", zone.info().datum()));
        [out_of, self.shift.as_ref().map(DatumStep::describe), into].into_iter().flatten().collect()
    }

    /// The realisation of NAD83 that the datum shift starts or ends on, if there is a shift.
    pub fn realisation(&self) -> Option<&'static str> {
        self.shift.as_ref().and_then(DatumStep::realisation)
    }

    /// Whether a point may yet need a grid that was not found: NAD27 has two, and without a zone only the
    /// points say which is needed.
    pub fn may_lack_grid(&self) -> bool {
        self.shift.as_ref().is_some_and(|shift| shift.is_partial)
    }

    #[inline]
    fn cross(
        &self,
        zone: &Zone,
        direction: Direction,
        input: [f64; 2],
        is_outside: &mut bool,
    ) -> Result<[f64; 2], Error> {
        match zone.convert(direction, input) {
            Err(refusal) if self.allow_outside => {
                *is_outside = true;
                zone.extend(direction, input, refusal)
            }
            result => result,
        }
    }

    /// Converts `[lat, lon]` or `[x, y]`, as the source system has them.
    ///
    /// # Errors
    ///
    /// When the point is outside a zone's domain or the shift's grid.
    #[inline]
    pub fn convert(&self, input: [f64; 2]) -> Result<Converted, Error> {
        let mut is_outside = false;
        let start = match &self.source {
            Some(zone) => self.cross(zone, Direction::Inverse, input, &mut is_outside)?,
            None => input,
        };
        let end = self.shift.as_ref().map_or(Ok(start), |shift| shift.apply(start))?;
        let (output, position) = match (&self.source, &self.target) {
            (Some(source), Some(target)) if self.is_same_zone => {
                (input.map(|length| source.unit().convert(length, target.unit())), end)
            }
            (_, Some(zone)) => (self.cross(zone, Direction::Forward, end, &mut is_outside)?, end),
            (_, None) if end[0].abs() <= 90.0 && end[1].abs() <= 180.0 => (end, start),
            (_, None) => return Err(Error::at(end, Fault::OffTheEarth(end))),
        };
        Ok(Converted { output, is_outside, position })
    }

    /// Converts many points, and says how many lay outside a domain.
    ///
    /// # Errors
    ///
    /// As for a zone's slices: bad points become NaN, and the error has their count and the first index.
    pub fn convert_pairs(&self, input: &[[f64; 2]], output: &mut [[f64; 2]]) -> Result<usize, Error> {
        let mut outside = 0;
        match (&self.source, &self.target, self.shift.is_some() || self.allow_outside) {
            (None, Some(zone), false) => zone.forward_pairs(input, output),
            (Some(zone), None, false) => zone.inverse_pairs(input, output),
            _ => one_by_one(Pairs { input, output }, |point| {
                let converted = self.convert(point)?;
                outside += usize::from(converted.is_outside);
                Ok(converted.output)
            }),
        }?;
        Ok(outside)
    }

    /// The convergence and scale at a converted point: the target zone's, or else the source zone's.
    ///
    /// # Errors
    ///
    /// When neither system is a zone, or the zone is not conformal.
    pub fn factors(&self, point: &Converted) -> Result<Factors, Error> {
        let zone = self.target().or(self.source()).ok_or(Error::new(Fault::NoZone))?;
        zone.factors(point.position).or_else(|refusal| {
            if point.is_outside { zone.extend_factors(point.position, refusal) } else { Err(refusal) }
        })
    }
}
