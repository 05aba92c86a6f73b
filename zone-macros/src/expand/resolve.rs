//! Checks the arguments and has `stateplane-defs` compile the zone that they name.

use std::path::PathBuf;

use stateplane_defs::compile::fit::Fit;
use stateplane_defs::compile::reference::Reference;
use stateplane_defs::compile::tabulate::Tables;
use stateplane_defs::definition::Definition;
use stateplane_defs::registry::crs::{Caveat, Crs, Space};
use stateplane_defs::registry::{counties, lookup};
use stateplane_defs::{Frame, Method, Spcs, Unit};

use super::arguments::{Arguments, Word};

/// A compiled zone, ready to be written out.
pub struct Zone {
    pub definition: Definition,
    pub method: Method,
    pub unit: Unit,
    pub fit: Fit,
    pub tables: Option<Tables>,
    pub caveats: Vec<Caveat>,
    /// The user's file, which the build must watch.
    pub file: Option<PathBuf>,
}

struct Options<'a> {
    system: Option<&'a Word>,
    unit: Option<&'a Word>,
    method: Option<&'a Word>,
    epsg: Option<&'a Word>,
    file: Option<&'a Word>,
    county: Option<&'a Word>,
}

fn options(arguments: &Arguments) -> syn::Result<Options<'_>> {
    let [system, unit, method, epsg, county, file] =
        arguments.values(["system", "unit", "method", "epsg", "county", "file"])?;
    let options = Options { system, unit, method, epsg, file, county };
    for (name, source, other) in [("file", options.file, options.epsg), ("epsg", options.epsg, None)] {
        if let (Some(_), Some(extra)) = (source, arguments.zone.as_ref().or(options.system).or(other)) {
            return Err(
                extra.error(format!("`{name}` already says which zone this is; remove `{}`", extra.text))
            );
        }
    }
    if let (Some(_), Some(extra)) =
        (options.county, arguments.zone.as_ref().or(options.file).or(options.epsg))
    {
        return Err(extra.error(format!("`county` already says which zone this is; remove `{}`", extra.text)));
    }
    Ok(options)
}

pub fn zone(arguments: &Arguments) -> syn::Result<Zone> {
    let options = options(arguments)?;
    let module = Word::from(&arguments.module);
    let name =
        options.file.or(options.epsg).or(options.county).or(arguments.zone.as_ref()).unwrap_or(&module);

    let file = options.file.map(|file| in_calling_crate(&file.text));
    let crs = crs(&options, name, file.as_deref())?;
    check_frame_fits_types(&crs, name)?;
    let Crs { space, unit: epsg_unit, caveats, .. } = crs;
    let Space::Zone(definition) = space else {
        return Err(
            name.error("this system is no conformal zone; `runtime::Transform` converts to and from it")
        );
    };
    let definition = *definition;

    let unit = unit(&definition, epsg_unit, options.unit, name)?;
    let asked = options.method.map(method).transpose()?;
    let method = definition.choose_method(asked).map_err(|why| options.method.unwrap_or(name).error(why))?;

    let fit = Fit::new(&definition, &Reference::new(&definition, method, unit))
        .map_err(|error| name.error(error))?;
    let has_tables = definition.methods().contains(&Method::Tables);
    let tables = has_tables.then(|| Tables::of(&definition)).transpose().map_err(|why| name.error(why))?;
    Ok(Zone { definition, method, unit, fit, tables, caveats, file })
}

/// A zone's types carry its datum, and have no place for a global frame or an epoch.
fn check_frame_fits_types(crs: &Crs, name: &Word) -> syn::Result<()> {
    let dropped = match (crs.frame(), crs.wgs84_realisation, crs.epoch) {
        (Frame::Global(frame), ..) | (_, Some(frame), _) => {
            format!("the frame {frame}, which is 1 to 4 m from NAD83")
        }
        (.., Some(epoch)) => format!("the epoch {epoch}"),
        _ => return Ok(()),
    };
    Err(name.error(format!("`zone!` would drop {dropped}; `route!` converts between frames and epochs")))
}

fn crs(options: &Options<'_>, name: &Word, file: Option<&std::path::Path>) -> syn::Result<Crs> {
    let text = name.text.as_str();
    let system = options.system.map(system).transpose()?;
    let crs = if let Some(path) = file {
        lookup::in_file(path, text)
    } else if options.epsg.is_some() {
        if !text.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(name.error("write the code as a number, as in `epsg = 2272`"));
        }
        lookup::by_code("EPSG", text)
    } else if options.county.is_some() {
        let entry = counties::find(text).and_then(|county| county.zone(system.unwrap_or(Spcs::Of1927)));
        entry.and_then(Crs::of_entry)
    } else {
        lookup::zone(text, system)
    };
    crs.map_err(|why| name.error(why))
}

pub fn method(word: &Word) -> syn::Result<Method> {
    let unknown = format!("unknown method `{}`; use published, rigorous or tables", word.text);
    Method::from_name(&word.text).ok_or_else(|| word.error(unknown))
}

/// A user's path counts from the calling crate's manifest.
pub fn in_calling_crate(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path)
}

fn system(word: &Word) -> syn::Result<Spcs> {
    let system = word.text.parse().ok().and_then(Spcs::from_year);
    system.ok_or_else(|| word.error(format!("unknown system `{}`; use {}", word.text, Spcs::YEARS)))
}

fn unit(
    definition: &Definition,
    epsg_unit: Option<Unit>,
    word: Option<&Word>,
    name: &Word,
) -> syn::Result<Unit> {
    if let (Some(brought), None) = (epsg_unit, word) {
        return Ok(brought);
    }
    let asked = word.map(|word| word.text.as_str());
    let blamed = word.unwrap_or(name);
    let spell = |unit: Unit| format!("unit = {}", unit.symbol().replace('-', "_"));
    match (definition.choose_unit(asked, spell).map_err(|why| blamed.error(why))?, epsg_unit) {
        (unit, Some(brought)) if unit != brought => {
            let authority = if name.text.parse::<u32>().is_ok() { "EPSG:" } else { "" };
            Err(blamed.error(format!("{authority}{} is in {brought}; remove `unit`", name.text)))
        }
        (unit, _) => Ok(unit),
    }
}
