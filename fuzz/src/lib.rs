//! What must hold of each parser on any input. `cargo xtask fuzz` searches for inputs on which it does not, and
//! `inputs/` has those that it starts from and those that it has found.

mod built_in_grids;
mod files;
mod systems;

/// It panics if the parser is wrong about these bytes.
pub type Check = fn(&[u8]);

/// Each folder of `inputs/`, and its check.
pub const TARGETS: [(&str, Check); 13] = [
    ("angles", systems::angles),
    ("systems", systems::wkt),
    ("definitions", systems::definitions),
    ("grids", systems::grids),
    ("built-in-grids", built_in_grids::built_in_grids),
    ("delimited", files::delimited),
    ("geojson", files::geojson),
    ("shapefile", files::shapefile),
    ("workbook", files::workbook),
    ("proj-strings", systems::proj_string),
    ("las", files::any_format),
    ("kml", files::any_format),
    ("geopackage", files::geopackage),
];

#[test]
fn every_kept_input_passes() {
    for (name, check) in TARGETS {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("inputs").join(name);
        let paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
        assert!(!paths.is_empty());
        for path in paths {
            println!("{}", path.display());
            check(&std::fs::read(path).unwrap());
        }
    }
}
