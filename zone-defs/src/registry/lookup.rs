//! From any text that names a system to that system.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

pub use super::by_code::by_code;
use super::by_code::from_meaning;
use super::codes;
use super::crs::{Caveat, Crs, Space};
use super::equal_area::EqualArea;
use super::heights;
pub use super::unit_choice::{SystemAndUnit, with_unit};
use super::{catalog, other_zones, proj_string, suffixes, wkt};
use crate::LookupError;
use crate::definition::{Definition, DefinitionError, MAX_FILE_BYTES};
use crate::spelling::nearest;
use crate::{Datum, Frame, Spcs, Unit, same_name};

/// The text of a file that defines a system.
pub fn read_file(path: &Path, file: &str) -> Result<String, LookupError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|handle| handle.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| LookupError::File(format!("cannot read {file}: {error}; check the path")))?;
    decode(&bytes, file)
}

/// The text in the bytes of a file that defines a system.
pub fn decode(bytes: &[u8], file: &str) -> Result<String, LookupError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(DefinitionError::too_large(file).into());
    }
    // WKT comes in any code page, and in UTF-16. Only its names are not ASCII.
    let ascii: String =
        bytes.iter().filter(|byte| matches!(byte, 1..128)).map(|byte| char::from(*byte)).collect();
    match std::str::from_utf8(bytes).ok().filter(|text| !text.contains('\0')) {
        Some(text) => Ok(text.to_owned()),
        None if wkt::is_wkt(&ascii) => Ok(ascii),
        None => {
            Err(LookupError::File(format!("{file} is not UTF-8 text, as TOML must be; save it as UTF-8")))
        }
    }
}

/// The system that a file's text defines, in WKT or in TOML. `file` names it in errors.
pub fn defined(text: &str, file: &str) -> Result<Crs, LookupError> {
    if proj_string::is_proj_string(text.trim()) {
        return proj_string::read(text.trim());
    }
    if wkt::is_wkt(text) || has_ending(file, &["prj", "wkt"]) {
        return wkt::read(text, file).map_err(LookupError::from);
    }
    Definition::parse(text, file).map(|zone| Crs::zone(zone, None)).map_err(LookupError::from)
}

fn has_ending(path: &str, endings: &[&str]) -> bool {
    Path::new(path)
        .extension()
        .is_some_and(|extension| endings.iter().any(|ending| extension.eq_ignore_ascii_case(ending)))
}

/// The authority and code of `EPSG:2272`, of a URN or an address that ends in them, or of what QGIS shows.
fn split_code(text: &str) -> Option<(&str, &str)> {
    let text = text.split_once(" - ").map_or(text, |(code, _)| code);

    let is_authority = |word: &&str| {
        ["EPSG", "ESRI", "OGC"].iter().any(|authority| authority.eq_ignore_ascii_case(word.trim()))
    };
    if let Some((authority, code)) = text.split_once(':').filter(|(head, _)| is_authority(head)) {
        return Some((authority, code.trim_start_matches(':')));
    }
    let is_address =
        ["urn:", "http"].iter().any(|start| text.get(..4).is_some_and(|scheme| same_name(scheme, start)));
    if !is_address {
        return None;
    }
    let mut words = text.rsplit([':', '/', '#']);
    let code = words.next()?;
    Some((words.find_map(|word| Some(word.trim_end_matches(".xml")).filter(is_authority))?, code))
}

/// A zone by name or NGS code, on the datum that was named before it.
fn on_frame(frame: Frame, name: &str, unit: Option<Unit>) -> Result<Crs, LookupError> {
    let datum = frame.datum();
    let system = frame.datum().spcs();
    if same_name(name, "auto") && matches!(datum, Datum::Nad27 | Datum::Nad83 | Datum::Natrf2022) {
        let beta = (system == Spcs::Of2022).then(|| Caveat::Notice(catalog::BETA_NOTICE.to_owned()));
        return Ok(Crs { caveats: beta.into_iter().collect(), ..Crs::new(Space::Auto(system, frame), None) });
    }
    if same_name(name, "web-mercator") && !datum.is_old() {
        return Ok(Crs::new(Space::WebMercator(frame), Some(Unit::Metre)));
    }
    if let Some(system) = EqualArea::find(name, frame) {
        return Ok(Crs::new(Space::EqualArea(system), Some(Unit::Metre)));
    }
    let found = catalog::find(system, name);
    let listed = found.is_err().then(|| other_zones::find(name, frame, unit)).flatten();
    if let Some(zone) = listed.filter(|zone| zone.unit.is_some() || datum == Datum::Nad83) {
        return Ok(Crs::zone(zone, None));
    }
    let entry = found?;
    let is_island = matches!(datum, Datum::StPaul1952 | Datum::StGeorge1952 | Datum::StLawrence1952);
    if entry.datum != datum && !(is_island && entry.ngs_code == "5009") {
        return Err(LookupError::Name(format!(
            "{} is on {}, not {frame}; write {system}:{0}",
            entry.name, entry.datum
        )));
    }
    Ok(Crs::zone(Definition { frame, ..entry.definition()? }, None))
}

/// The system of a URN with a horizontal and a vertical part: `urn:ogc:def:crs,crs:EPSG::2272,crs:EPSG::6360`.
fn by_compound_urn(parts: &str) -> Result<Crs, LookupError> {
    let (horizontal, vertical) = parts.split_once(",crs:").unwrap_or((parts, ""));
    let number = |part| str::rsplit(part, ':').next().unwrap_or_default();
    let authority = horizontal.split(':').next().unwrap_or_default();
    let crs = by_code(authority, number(horizontal))?;
    Ok(Crs { heights: number(vertical).parse().ok().map(heights::by_code).or(crs.heights), ..crs })
}

/// The system that a name, a code or WKT stands for, with any epoch and heights after it. No file is read.
pub fn by_name(text: &str) -> Result<SystemAndUnit<'_>, LookupError> {
    let (name, suffixes) = suffixes::split(text)?;
    let (crs, unit) = by_bare_name(name).map_err(|why| match name.rsplit_once('+') {
        Some((system, heights))
            if !wkt::is_wkt(name)
                && !proj_string::is_proj_string(name)
                && by_bare_name(system.trim()).is_ok() =>
        {
            heights::not_heights(heights)
        }
        _ => why,
    })?;
    Ok((suffixes.apply(crs)?, unit))
}

fn by_bare_name(text: &str) -> Result<SystemAndUnit<'_>, LookupError> {
    if wkt::is_wkt(text) {
        return Ok((defined(text, "the WKT")?, None));
    }
    if proj_string::is_proj_string(text) {
        return Ok((proj_string::read(text)?, None));
    }
    if let Some(frame) = Frame::from_name(text) {
        return Ok((Crs::new(Space::Degrees(frame), None), None));
    }
    if let Some((_, parts)) = text.split_once("crs,crs:") {
        return Ok((by_compound_urn(parts)?, None));
    }
    if let Some((authority, code)) = split_code(text).or(same_name(text, "CRS84").then_some(("OGC", text))) {
        return Ok((by_code(authority, code)?, None));
    }
    if same_name(text, "web-mercator") {
        return Ok((Crs::new(Space::WebMercator(Frame::Wgs84), Some(Unit::Metre)), None));
    }
    let Some((head, rest)) = text.split_once(':') else {
        return Ok((from_meaning(codes::by_name(text).ok_or_else(|| unknown(text))?)?, None));
    };
    let (zone, unit) = rest.split_once(':').map_or((rest, None), |(zone, unit)| (zone, Some(unit)));
    let crs = match (head.trim().parse(), Frame::from_name(head)) {
        (Ok(1983), _) => on_frame(Frame::NAD83, zone, unit.and_then(Unit::from_name))?,
        (Ok(1927), _) if same_name(zone, "auto") => on_frame(Frame::Plain(Datum::Nad27), zone, None)?,
        (Ok(2022), _) if same_name(zone, "auto") => on_frame(Frame::Plain(Datum::Natrf2022), zone, None)?,
        (Ok(year), _) => {
            let system = Spcs::from_year(year)
                .ok_or(LookupError::Name(format!("there is no system of {year}; use {}", Spcs::YEARS)))?;
            Crs::of_entry(catalog::find(system, zone)?)?
        }
        (_, Some(frame)) => on_frame(frame, zone, unit.and_then(Unit::from_name))?,
        _ => return Err(unknown(text)),
    };
    Ok((crs, unit))
}

/// A zone by its name or its NGS code in a system. Where no system is given that is 1927's, and the text may be
/// any other name that [`by_name`] takes.
pub fn zone(text: &str, system: Option<Spcs>) -> Result<Crs, LookupError> {
    let not_bundled = match catalog::find(system.unwrap_or(Spcs::Of1927), text) {
        Ok(entry) => return Crs::of_entry(entry),
        Err(error) => error,
    };
    if system.is_some() || !text.contains([':', '/', '_', '[']) {
        return Err(not_bundled);
    }
    match by_name(text) {
        Ok((crs, None)) => Ok(crs),
        Ok(with_its_unit) => with_unit(with_its_unit, |unit| unit.symbol().to_owned()),
        // With only underscores it is more likely a zone's name that is misspelt.
        Err(_) if !text.contains([':', '/', '[']) => Err(not_bundled),
        Err(error) => Err(error),
    }
}

/// The system that a file defines. `name` is what errors call the file.
pub fn in_file(path: &Path, name: &str) -> Result<Crs, LookupError> {
    defined(&read_file(path, name)?, name)
}

/// A file that defines a system.
pub struct DefinitionFile {
    /// Where it is.
    pub path: PathBuf,
    /// Its text.
    pub content: String,
}

/// The system that any text names, and its file if the text is a path. A relative path counts from `folder`.
pub fn by_name_or_path<'a>(
    text: &'a str,
    folder: &Path,
) -> Result<(SystemAndUnit<'a>, Option<DefinitionFile>), LookupError> {
    // A file's own name may hold `@` or `+`.
    let whole = as_path(text).filter(|(_, unit)| !unit.is_some_and(|unit| unit.contains(['@', '+'])));
    let (name, suffixes) = match whole {
        Some(_) => (text, suffixes::Suffixes::default()),
        None => suffixes::split(text)?,
    };
    let Some((file, unit)) = as_path(name) else { return Ok((by_name(text)?, None)) };
    let path = folder.join(file);
    let content = read_file(&path, file)?;
    let crs = defined(&content, file).and_then(|crs| suffixes.apply(crs)).map_err(|error| match error {
        LookupError::Definition(_) => error,
        other => LookupError::File(other.to_string()),
    })?;
    Ok(((crs, unit), Some(DefinitionFile { path, content })))
}

/// As [`with_unit`], where an error spells each unit into the `text` that named the system.
pub fn with_unit_of_name(system: SystemAndUnit<'_>, text: &str) -> Result<Crs, LookupError> {
    let (name, suffixes) = text.split_at(suffixes::split(text).map_or(text.len(), |(name, _)| name.len()));
    let stem = system.1.and_then(|unit| name.strip_suffix(unit)?.strip_suffix(':')).unwrap_or(name);
    with_unit(system, |unit| format!("{stem}:{}{suffixes}", unit.symbol()))
}

/// The path of the file that a text names, if it names one, and the unit after it.
fn as_path(text: &str) -> Option<(&str, Option<&str>)> {
    let is_path = |text: &str| has_ending(text, &["toml", "prj", "wkt"]) && !wkt::is_wkt(text);
    let with_unit =
        text.rsplit_once(':').filter(|(path, _)| is_path(path)).map(|(path, unit)| (path, Some(unit)));
    let is_whole = is_path(text) || Path::new(text).is_file() && by_name(text).is_err();
    is_whole.then_some((text, None)).or(with_unit)
}

/// A suggestion always carries its name, so that it cannot lead to another state's zone unseen.
fn unknown(text: &str) -> LookupError {
    let zone = text.rsplit(':').next().unwrap_or(text);
    let mut meanings: Vec<String> = [(Spcs::Of1927, ""), (Spcs::Of1983, ":UNIT")]
        .into_iter()
        .filter_map(|(system, unit)| {
            Some(format!("{system}:{}{unit}", catalog::find(system, zone).ok()?.name))
        })
        .collect();
    if meanings.is_empty() {
        meanings.extend(catalog::find(Spcs::Of2022, zone).map(|entry| format!("2022:{}:UNIT", entry.name)));
    }
    meanings.extend(other_zones::find(zone, Frame::NAD83, None).map(|zone| zone.label()));
    let mut codes: Vec<_> = by_code("EPSG", zone).ok().and_then(|crs| crs.code).into_iter().collect();
    if meanings.is_empty() && codes.is_empty() && (13..200).contains(&text.len()) {
        let names = nearest(text, codes::all().flat_map(|code| [code.name, code.esri_name]));
        let is_near = |name: &&&str| strsim::normalized_levenshtein(text, name) > 0.6;
        let code = |name: &&str| codes::all().find(|code| [code.name, code.esri_name].contains(name));
        codes.extend(names.iter().filter(is_near).filter_map(code));
        codes.dedup();
    }
    meanings.extend(codes.iter().map(|code| format!("{} ({})", code.code, code.name)));
    let remedy = if meanings.is_empty() {
        "write nad27, nad83, 1927:ZONE, 1983:ZONE:UNIT, EPSG:CODE or the path of a .toml or .prj file"
            .to_owned()
    } else {
        format!("did you mean {}?", meanings.join(" or "))
    };
    LookupError::Name(format!(
        "`{}` is not a system; {remedy}",
        text.chars().take(120).collect::<String>().escape_debug()
    ))
}
