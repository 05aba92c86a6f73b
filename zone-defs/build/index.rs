//! Reads each definition's names and codes, and writes the table that `catalog` searches.

use std::collections::HashMap;
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::de::{DeTable, DeValue};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Writes `index.rs` and returns the number of zones in it.
pub fn write() -> Result<usize> {
    let mut entries = Vec::new();
    let mut owners = HashMap::new();
    // The zones of 2022 are one table, which needs no index.
    for folder in files_in(Path::new("zones"))?.into_iter().filter(|path| !path.ends_with("2022.csv")) {
        let system = file_name(&folder);
        if !matches!(system.as_str(), "1927" | "1983") {
            return Err(format!("{}: move this into zones/1927 or zones/1983", folder.display()).into());
        }
        for path in files_in(&folder)? {
            let name = file_name(&path);
            if let Some(stem) = name.strip_suffix(".toml") {
                entries.push(entry(&path, &system, stem, &mut owners)?);
            } else if !name
                .strip_suffix(".printed.csv")
                .is_some_and(|s| folder.join(format!("{s}.toml")).exists())
            {
                let remedy = "name a definition ZONE.toml, and its printed radii ZONE.printed.csv";
                return Err(format!("{}: misnamed file; {remedy}", path.display()).into());
            }
        }
    }
    entries.sort();
    let rows: Vec<&str> = entries.iter().map(|(_, row)| row.as_str()).collect();
    fs::write(Path::new(&env::var("OUT_DIR")?).join("index.rs"), format!("&[\n{}\n]", rows.join(",\n")))?;
    Ok(entries.len())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Leaves out the hidden files that editors and file managers drop.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| !file_name(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

/// One zone's sort key and row. `owners` maps each code seen so far to its file.
fn entry(
    path: &Path,
    system: &str,
    stem: &str,
    owners: &mut HashMap<String, String>,
) -> Result<(String, String)> {
    let file = format!("zones/{system}/{stem}.toml");
    let text = fs::read_to_string(path).map_err(|error| format!("{file}: {error}"))?;
    let place = |offset: usize| {
        let before = text.get(..offset).unwrap_or_default();
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        format!("{file}:{}:{column}", before.matches('\n').count() + 1)
    };
    let table = DeTable::parse(&text)
        .map_err(|error| format!("{}: {}", place(error.span().unwrap_or_default().start), error.message()))?
        .into_inner();
    let field = |key: &str| table.get(key).ok_or_else(|| format!("{}: add the key `{key}`", place(0)));

    for (key, expected) in [("name", stem), ("system", system)] {
        let value = field(key)?;
        let found = scalars(value.get_ref()).concat();
        if found != expected {
            let at = place(value.span().start);
            return Err(format!(
                "{at}: misnamed file; `{key}` is {found}, so move the file or write {expected}"
            )
            .into());
        }
    }
    if !stem.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_')) {
        return Err(format!("{file}: misnamed file; use lower-case letters, digits and underscores").into());
    }

    let mut claim = |code: String| match owners.insert(code.clone(), file.clone()) {
        Some(other) => Err(format!("{file}: {code} already belongs to {other}; correct one of them")),
        None => Ok(()),
    };
    let ngs_code = scalars(field("ngs_code")?.get_ref()).concat();
    claim(format!("{system}:{ngs_code}"))?;
    let mut epsg = String::new();
    for (key, unit) in [
        ("m", "Some(Unit::Metre)"),
        ("us_ft", "Some(Unit::UsSurveyFoot)"),
        ("intl_ft", "Some(Unit::InternationalFoot)"),
        ("deprecated", "None"),
    ] {
        let codes = table.get("epsg").and_then(|section| section.get_ref().get(key));
        for code in codes.map(|codes| scalars(codes.get_ref())).unwrap_or_default() {
            claim(format!("EPSG:{code}"))?;
            write!(epsg, "({code}, {unit}), ")?;
        }
    }

    let datum = match scalars(field("datum")?.get_ref()).concat().as_str() {
        "NAD27" => "Nad27".to_owned(),
        "NAD83" => "Nad83".to_owned(),
        other => other.replace("American", "").replace(' ', ""),
    };
    let states = scalars(field("states")?.get_ref());
    let include = |file: &str| format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{file}\"))");
    let printed = format!("zones/{system}/{stem}.printed.csv");
    let printed = if Path::new(&printed).exists() { include(&printed) } else { "\"\"".to_owned() };
    let row = format!(
        "Entry {{ system: Spcs::Of{system}, name: {stem:?}, ngs_code: {ngs_code:?}, datum: Datum::{datum}, states: &{states:?}, \
         epsg: &[{epsg}], text: {}, printed: {printed} }}",
        include(&file)
    );
    Ok((format!("{system}:{ngs_code}"), row))
}

fn scalars(value: &DeValue<'_>) -> Vec<String> {
    match value {
        DeValue::String(text) => vec![text.to_string()],
        DeValue::Integer(number) => vec![number.to_string()],
        DeValue::Array(items) => items.iter().flat_map(|item| scalars(item.get_ref())).collect(),
        _ => Vec::new(),
    }
}
