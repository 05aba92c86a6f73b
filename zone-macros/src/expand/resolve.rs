//! Checks the arguments and has `stateplane-defs` compile the zone that they name.

use std::path::PathBuf;

use stateplane_defs::definition::Definition;
use stateplane_defs::fit::Fit;
use stateplane_defs::reference::Reference;
use stateplane_defs::tabulate::Tables;
use stateplane_defs::{Method, Unit, catalog};

use super::arguments::{Arguments, Word};

/// A compiled zone, ready to be written out.
pub struct Zone {
    pub definition: Definition,
    pub method: Method,
    pub unit: Unit,
    pub fit: Fit,
    pub tables: Option<Tables>,
    /// The user's file, which the build must watch.
    pub file: Option<PathBuf>,
}

#[derive(Default)]
struct Options<'a> {
    system: Option<&'a Word>,
    unit: Option<&'a Word>,
    method: Option<&'a Word>,
    epsg: Option<&'a Word>,
    file: Option<&'a Word>,
}

fn options(arguments: &Arguments) -> syn::Result<Options<'_>> {
    let mut options = Options::default();
    for (key, value) in &arguments.options {
        let key = Word::from(key);
        let slot = match key.text.as_str() {
            "system" => &mut options.system,
            "unit" => &mut options.unit,
            "method" => &mut options.method,
            "epsg" => &mut options.epsg,
            "file" => &mut options.file,
            other => {
                return Err(
                    key.error(format!("unknown option `{other}`; use system, unit, method, epsg or file"))
                );
            }
        };
        if slot.replace(value).is_some() {
            return Err(key.error(format!("`{}` is given twice; remove one", key.text)));
        }
    }
    for (name, source, other) in [("file", options.file, options.epsg), ("epsg", options.epsg, None)] {
        if let (Some(_), Some(extra)) = (source, arguments.zone.as_ref().or(options.system).or(other)) {
            return Err(
                extra.error(format!("`{name}` already says which zone this is; remove `{}`", extra.text))
            );
        }
    }
    Ok(options)
}

pub fn zone(arguments: &Arguments) -> syn::Result<Zone> {
    let options = options(arguments)?;
    let module = Word::from(&arguments.module);
    let name = options.file.or(options.epsg).or(arguments.zone.as_ref()).unwrap_or(&module);

    let file = options.file.map(|file| {
        PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&file.text)
    });
    let (definition, epsg_unit) = if let Some(path) = &file {
        (Definition::read(path, &name.text), None)
    } else if options.epsg.is_some() {
        let code =
            name.text.parse().map_err(|_| name.error("write the code as a number, as in `epsg = 2272`"))?;
        let (entry, unit) = catalog::find_epsg(code).map_err(|message| name.error(message))?;
        (entry.definition(), Some(unit))
    } else {
        (
            catalog::find(system(options.system)?, &name.text)
                .map_err(|message| name.error(message))?
                .definition(),
            None,
        )
    };
    let definition = definition.map_err(|error| name.error(error))?;

    let unit = unit(&definition, epsg_unit, options.unit, name)?;
    let asked = options.method.map(|word| {
        let unknown = format!("unknown method `{}`; use published, rigorous or tables", word.text);
        Method::from_name(&word.text).ok_or_else(|| word.error(unknown))
    });
    let method = definition
        .choose_method(asked.transpose()?)
        .map_err(|why| options.method.unwrap_or(name).error(why))?;

    let fit = Fit::new(&definition, &Reference::new(&definition, method, unit))
        .map_err(|error| name.error(error))?;
    let has_tables = definition.methods().contains(&Method::Tables);
    let tables = has_tables.then(|| Tables::of(&definition)).transpose().map_err(|why| name.error(why))?;
    Ok(Zone { definition, method, unit, fit, tables, file })
}

fn system(word: Option<&Word>) -> syn::Result<u16> {
    match word.map(|word| (word, word.text.as_str())) {
        None | Some((_, "1927")) => Ok(1927),
        Some((_, "1983")) => Ok(1983),
        Some((word, other)) => Err(word.error(format!("unknown system `{other}`; use 1927 or 1983"))),
    }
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
    let (asked, blamed) = (word.map(|word| word.text.as_str()), word.unwrap_or(name));
    let spell = |unit: Unit| format!("unit = {}", unit.symbol().replace('-', "_"));
    match (definition.choose_unit(asked, spell).map_err(|why| blamed.error(why))?, epsg_unit) {
        (unit, Some(brought)) if unit != brought => {
            Err(blamed.error(format!("EPSG:{} is in {brought}; remove `unit`", name.text)))
        }
        (unit, _) => Ok(unit),
    }
}
