//! Choosing the projections at the two ends of a plan.

use crate::plan::ends::{CountyZones, Output, Projection, Zone};
use crate::plan::error::BadOptions;
use crate::plan::options::Options;
use crate::plan::value::Shift;
use crate::registry::crs::{Crs, Space};
use crate::{Method, Spcs, Unit};

fn has_choice_of_method(system: &Crs) -> bool {
    match &system.space {
        Space::Zone(zone) => zone.methods().len() > 1,
        // County zones pass over a method that they lack, so it is never held against the other end.
        Space::Auto(..) => true,
        _ => false,
    }
}

/// One end's projection. Where only one end has a choice of method, the option is for that end.
fn projection(
    system: &Crs,
    other_end: &Crs,
    method: Option<Method>,
) -> Result<Option<Projection>, BadOptions> {
    let unit = system.unit.unwrap_or(Unit::Metre);
    Ok(match &system.space {
        Space::Degrees(_) | Space::Auto(..) => None,
        Space::WebMercator(frame) => Some(Projection::WebMercator(*frame)),
        Space::EqualArea(albers) => Some(Projection::Albers(albers.clone(), unit)),
        Space::Zone(definition) => {
            let is_for_other_end = !has_choice_of_method(system) && has_choice_of_method(other_end);
            let asked = if is_for_other_end { None } else { method };
            let method = definition.choose_method(asked).map_err(BadOptions::NoSuchMethod)?;
            Some(Projection::Zone(Box::new(Zone { definition: (**definition).clone(), unit, method })))
        }
    })
}

/// The plan's input and its output.
pub fn choose(
    from: &Crs,
    to: &Crs,
    shift: Shift,
    options: Options,
) -> Result<(Option<Projection>, Output), BadOptions> {
    let input = projection(from, to, options.method)?;
    if let Space::Auto(system, _) = to.space {
        let method = if system == Spcs::Of1927 { options.method } else { None };
        let zones =
            CountyZones { name: to.to_string(), system, unit: to.unit.unwrap_or(Unit::Metre), method };
        return Ok((input, Output::CountyZones(zones)));
    }
    let output = match (&input, projection(to, from, options.method)?) {
        (Some(Projection::Zone(source)), Some(Projection::Zone(target)))
            if shift == Shift::None && source.definition.is_same_grid(&target.definition) =>
        {
            Output::SameZone(target)
        }
        (_, Some(projection)) => Output::Projection(projection),
        (_, None) => Output::Degrees,
    };
    Ok((input, output))
}
