//! Lists every bundled zone and method for the test that puts each through the macro.

use std::fmt::Write;
use std::{env, fs, path};

use stateplane_defs::Method;
use stateplane_defs::registry::catalog;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut list = String::new();
    for entry in catalog::ZONES {
        let definition = entry.definition()?;
        let unit =
            definition.unit.or(definition.state_foot).map_or("m", |unit| unit.symbol()).replace('-', "_");
        for method in definition.methods().iter().filter(|method| **method != Method::Tables) {
            let name = entry.name;
            let system = entry.system;
            writeln!(list, "{name}_{system}_{method} = {name}, {system}, {unit}, {method};")?;
        }
    }
    let file = path::Path::new(&env::var("OUT_DIR")?).join("every_zone.rs");
    println!("cargo::rerun-if-changed=build.rs");
    Ok(fs::write(file, format!("every_zone! {{\n{list}}}\n"))?)
}
