//! What a file says of its own coordinates, and merging that with what the user says.
//!
//! Readers only report statements. [`merge`] is the one place that weighs them.

use std::fmt;

use stateplane::runtime::{SetupError, SetupErrorKind, System};
use stateplane::{Datum, HeightReference, HeightSystem, Realisation, Unit};

use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{Wording, option, option_value, wording};
use crate::options::Options;

/// A whole system, or one part of it.
#[derive(Clone, Debug)]
pub enum Claim {
    System(Box<System>),
    /// NAD27, which old records say of the islands' datums too.
    Nad27,
    Nad83,
    Wgs84,
    Realisation(Realisation),
    /// A state plane zone or a UTM zone, by its name in either system.
    Zone(String),
    Utm,
    Unit(Unit),
    /// Either foot.
    Feet,
    /// A unit that no projected system here has.
    OtherUnit(&'static str),
    Heights(HeightReference),
    /// Heights above any geoid.
    Elevations,
    /// The heights of this system, from a record that names no horizontal one.
    HeightsOf(Box<System>),
}

impl Claim {
    pub fn holds_for(&self, system: &System) -> bool {
        let heights = system.heights();
        match self {
            Self::System(stated) => is_same_horizontally(system, stated),
            Self::Nad27 => system.datum().is_old(),
            Self::Nad83 | Self::Wgs84 => system.datum() == Datum::Nad83,
            Self::Realisation(stated) => {
                system.realisation().is_none_or(|actual| actual.as_registered() == stated.as_registered())
            }
            // A user's own system may be built on the zone, and some zones differ only by a number that titles drop.
            Self::Zone(name) => system.zone().is_some_and(|zone| {
                zone.name().starts_with(name.as_str())
                    || zone.ngs_code().is_none() && !zone.name().starts_with("utm")
            }),
            Self::Utm => system.zone().is_none_or(|zone| zone.ngs_code().is_none()),
            Self::Unit(unit) => system.unit() == Some(*unit),
            Self::Feet => system.unit().is_some_and(|unit| unit != Unit::Metre),
            Self::OtherUnit(_) => system.is_geographic(),
            Self::Heights(reference) => heights.is_none_or(|actual| {
                HeightSystem::new(actual.reference, actual.unit)
                    .agrees_with(HeightSystem::new(*reference, actual.unit))
            }),
            Self::Elevations => heights.is_none_or(|actual| actual.reference != HeightReference::Ellipsoid),
            Self::HeightsOf(stated) => {
                let are_alike =
                    heights.zip(stated.heights()).is_none_or(|(actual, stated)| actual.agrees_with(stated));
                are_alike
                    && system
                        .height_unit()
                        .zip(stated.height_unit())
                        .is_none_or(|(actual, stated)| actual == stated)
            }
        }
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::System(system) => system.fmt(f),
            Self::Nad27 => f.write_str("NAD27"),
            Self::Nad83 => f.write_str("NAD83"),
            Self::Wgs84 => f.write_str("WGS 84"),
            Self::Realisation(realisation) => realisation.fmt(f),
            Self::Zone(name) => write!(f, "the zone {name}"),
            Self::Utm => f.write_str("UTM"),
            Self::Unit(unit) => unit.fmt(f),
            Self::Feet => f.write_str("feet"),
            Self::OtherUnit(name) => f.write_str(name),
            Self::Heights(reference) => write!(f, "{reference} heights"),
            Self::Elevations => f.write_str("elevations"),
            Self::HeightsOf(stated) => match (stated.heights(), stated.height_unit()) {
                (Some(heights), _) => write!(f, "the heights {heights}"),
                (None, Some(unit)) => write!(f, "heights in {unit}"),
                (None, None) => write!(f, "heights on {}", stated.unknown_heights().unwrap_or("no datum")),
            },
        }
    }
}

/// What follows when a statement contradicts the user.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Authority {
    /// The format's own record of its system. The work stops.
    Binding,
    /// A title, or a file that merely lies beside the input. There is a warning, and the user is followed.
    Advisory,
    /// A format's default, or words that may be about other columns. Nothing follows.
    Weak,
}

/// Why a file's record of its system gives none.
pub struct NotUnderstood {
    kind: SetupErrorKind,
    pub reason: String,
}

impl NotUnderstood {
    pub fn because(reason: impl Into<String>) -> Self {
        Self { kind: SetupErrorKind::Definition, reason: reason.into() }
    }
}

impl From<SetupError> for NotUnderstood {
    fn from(error: SetupError) -> Self {
        Self { kind: error.kind(), reason: error.to_string() }
    }
}

pub struct Statement {
    /// Where it was found, such as "the .prj".
    pub place: String,
    pub claim: Result<Claim, NotUnderstood>,
    pub authority: Authority,
}

impl Statement {
    pub fn of_system(
        place: impl Into<String>,
        system: Result<System, impl Into<NotUnderstood>>,
        authority: Authority,
    ) -> Self {
        let claim = system.map(|system| Claim::System(Box::new(system))).map_err(Into::into);
        Self { place: place.into(), claim, authority }
    }

    /// The content of a `.prj` file, or other WKT.
    pub fn of_wkt(place: &str, wkt: &[u8], authority: Authority) -> Self {
        Self::of_system(place, System::from_definition(wkt, place, None), authority)
    }
}

fn is_same_horizontally(first: &System, second: &System) -> bool {
    first.agrees_with(second) || first.clone().with_heights(None).agrees_with(second)
}

/// `is_given` says that the user named the system. Otherwise another statement did.
fn contradiction(place: &str, claim: &Claim, from: &System, is_given: bool) -> Wording {
    if is_given {
        wording![format!("{place} says {claim}, but "), option("from"), format!(" is {from}")]
    } else {
        format!("{place} says {claim}, but the input is being read as {from}").into()
    }
}

/// Refuses a system that a file names, if the input is being read in another.
pub fn check_agreement(from: &System, stated: &System, place: &str) -> Outcome {
    if is_same_horizontally(from, stated) {
        return Ok(());
    }
    RefusalKind::Contradiction.refuse(wording![
        format!("{place} says {stated}, but the input is being read as {from}; give "),
        option_value("from", stated),
        ", or correct the file"
    ])
}

/// The system of the first statement that names a whole one.
fn first_stated(statements: &[Statement], reporter: &mut Reporter<'_>) -> Outcome<System> {
    for Statement { place, claim, .. } in statements {
        match claim {
            Ok(Claim::System(system)) => {
                reporter.notice(format!("the input is in {system}, by {}", place.trim_end_matches(',')));
                return Ok((**system).clone());
            }
            Err(NotUnderstood { kind, reason }) => {
                return RefusalKind::Setup(*kind).refuse(wording![
                    format!("{place} is not understood: {reason}\nCorrect it, or name the system with "),
                    option("from")
                ]);
            }
            Ok(_) => {}
        }
    }
    RefusalKind::NoSystem.refuse(wording![
        "the input does not say which coordinate system it is in; name the system with ",
        option("from")
    ])
}

/// The input's system: the user's, or else the file's, with whatever more the statements that agree with it say.
pub fn merge(
    given: Option<&System>,
    statements: &[Statement],
    reporter: &mut Reporter<'_>,
) -> Outcome<System> {
    let mut from = given.map_or_else(|| first_stated(statements, reporter), |given| Ok(given.clone()))?;
    for Statement { place, claim, authority } in statements {
        let contradiction = |claim: &Claim| contradiction(place, claim, &from, given.is_some());
        let mut refined = None;
        match (claim, authority) {
            (Ok(claim @ Claim::System(stated)), _) if is_same_horizontally(&from, stated) => {
                if !from.agrees_with(stated) && *authority != Authority::Weak {
                    reporter.warn(contradiction(claim))?;
                }
                refined = Some(from.refined_by(stated));
            }
            (_, Authority::Weak) => {}
            (Ok(Claim::System(stated)), Authority::Binding) => check_agreement(&from, stated, place)?,
            (Ok(claim), _) if !claim.holds_for(&from) => reporter.warn(contradiction(claim))?,
            (Ok(Claim::HeightsOf(stated)), _) if from.heights().is_none() => {
                refined = Some(from.clone().with_heights_of(stated));
            }
            (Ok(_), _) => {}
            (Err(NotUnderstood { reason, .. }), _) => {
                let used = if given.is_some() { option("from") } else { from.to_string().into() };
                reporter.warn(wording![
                    format!("{place} is not understood, so "),
                    used,
                    format!(" is used unchecked: {reason}")
                ])?;
            }
        }
        if let Some(refined) = refined {
            if refined != from {
                reporter
                    .notice(format!("{place} says more of the system, so the input is read as {refined}"));
            }
            from = refined;
        }
    }
    Ok(from)
}

/// A file's own system, with the epoch and the heights that the user adds to it.
pub fn add_suffixes(mut from: System, options: &Options, reporter: &mut Reporter<'_>) -> Outcome<System> {
    let stated = from.clone();
    if let Some(epoch) = options.source_epoch {
        from = from.with_epoch(epoch)?;
    }
    if let Some(heights) = options.source_heights {
        from = from.with_heights(Some(heights));
    }
    let has_other_unit = stated.height_unit().is_some() && stated.height_unit() != from.height_unit();
    if has_other_unit || !stated.agrees_with(&from) {
        reporter.warn(wording![
            format!("the file says {stated}, but "),
            option("from"),
            format!(" makes it {from}, which is used")
        ])?;
    }
    Ok(from)
}
