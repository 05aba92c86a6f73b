//! The arguments that name two systems, and the notices that go with them.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stateplane::runtime::{Method, Options, System, Transform};

use crate::status::{Outcome, counted, notice};

pub fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()))
        .try_map(|name| Method::from_name(&name).ok_or("no such method"))
}

#[derive(Args, Clone, Debug)]
pub struct Systems {
    /// The system that the input is in, such as nad27, 1927:3702 or 1983:3702:us-ft
    #[arg(long, value_name = "SYSTEM")]
    pub from: String,
    /// The system to convert to
    #[arg(long, value_name = "SYSTEM")]
    pub to: String,
    /// How a 1927 zone is computed [default: published]
    #[arg(long, value_parser = method_parser())]
    pub method: Option<Method>,
    /// Also give the convergence, in degrees, and the scale: the target zone's, or else the source's
    #[arg(long)]
    pub factors: bool,
    /// Evaluate the reference formulas for points up to 20° outside a zone's domain
    #[arg(long)]
    pub allow_outside: bool,
    /// Look for the datum shift's grids in this folder alone
    #[arg(long, value_name = "DIR")]
    pub grids: Option<PathBuf>,
}

/// Two systems, and the way between them.
pub struct Route {
    pub from: System,
    pub to: System,
    pub transform: Transform,
}

impl Systems {
    pub fn route(&self) -> Outcome<Route> {
        let (from, to): (System, System) = (self.from.parse()?, self.to.parse()?);
        let mut options = Options::default();
        (options.method, options.allow_outside) = (self.method, self.allow_outside);
        options.grids.clone_from(&self.grids);
        let transform = Transform::new(&from, &to, &options)?;
        if self.factors {
            let zone = transform.target().or(transform.source());
            let zone = zone.ok_or("--factors needs a zone; convert to or from one, or leave it out")?;
            let area = zone.info().area();
            // A zone that has no factors at all says so now, and not for each row.
            match zone.factors([area.south, area.east]) {
                Err(error) if error.kind() == stateplane::ErrorKind::NotConformal => return Err(error.into()),
                _ => {}
            }
        }
        Ok(Route { from, to, transform })
    }
}

impl Route {
    /// Says what will be done, where that is more than the one step that was asked for.
    pub fn announce(&self) {
        let realisation = self.transform.realisation();
        if realisation.is_some() || self.from.zone().is_some() && self.to.zone().is_some() {
            notice(format_args!("steps: {}", self.transform.steps().join("; then ")));
        }
        if self.from.is_wgs84() || self.to.is_wgs84() {
            let which = realisation.map_or_else(
                || "the realisation stays that of the input, such as NAD83(1986)".to_owned(),
                |name| format!("the shift's realisation is {name}"),
            );
            notice(format_args!(
                "wgs84 is taken as NAD83, from which WGS 84 differs by a metre or two; {which}, \
                 and later realisations differ by up to about a metre"
            ));
        }
    }
}

pub fn report_outside(points: u64) {
    if points > 0 {
        notice(format_args!(
            "{} outside the zone's domain, converted by the reference formulas",
            counted(points, "point")
        ));
    }
}

/// Whether a zone or a grid limits the positions that convert, so that fitting says something of a reading.
pub fn is_bounded(transform: &Transform) -> bool {
    transform.target().is_some() || transform.realisation().is_some()
}
