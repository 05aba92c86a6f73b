//! From a file's text to a valid definition.

use toml::de::DeTable;

use super::section::{Field, Result, Section};
use super::{projection, published};
use crate::compile::reference::Reference;
use crate::definition::published::Published;
use crate::definition::source::Source;
use crate::definition::{Definition, Ground, TableRanges};
use crate::registry::{catalog, states};
use crate::{Area, Datum, Ellipsoid, Frame, Method, Spcs, Unit, same_name};

const SHARED_KEYS: [&str; 6] = ["format", "name", "unit", "source", "note", "area"];
const PROJECTED_KEYS: [&str; 10] = [
    "datum",
    "ellipsoid",
    "projection",
    "published",
    "tables",
    "system",
    "ngs_code",
    "states",
    "state_foot",
    "epsg",
];

/// How far apart, in metres, the two methods may be at a zone's middle before one of them must be a slip.
const METHODS_AGREE: f64 = 10.0;

pub(super) fn definition(source: Source<'_>) -> Result<Definition> {
    let table = DeTable::parse(source.text).map_err(|error| {
        let remedy = "a definition is TOML: lines of key = value, with text in straight double quotes";
        source.error(error.span().unwrap_or_default(), error.message(), remedy)
    })?;
    let root = Section::root(source, table.get_ref());

    let format = root.required("format", "1")?;
    if format.number(1.0..=1.0).is_err() {
        return Err(format.error("this release cannot read", "write format = 1, or upgrade stateplane"));
    }
    let is_ground = root.optional("ground").is_some();
    let is_site = !is_ground && root.optional("site").is_some();
    let own_keys: &[&str] = if is_ground {
        &["ground", "datum"]
    } else if is_site {
        &["site", "control", "datum", "projection"]
    } else {
        &PROJECTED_KEYS
    };
    root.allow_only(&[&SHARED_KEYS[..], own_keys].concat())?;

    let name = name(root.required("name", "\"my_county\"")?)?;
    let mut base = if is_ground { ground_zone(&root)? } else { projected_zone(&root)? };
    if is_site {
        base = super::site::read(&root, base)?;
    }
    let text = |key| root.read(key, |field| Ok(field.text()?.to_owned()));
    let unit = root.read("unit", Field::unit)?;
    Ok(Definition { name, unit, source: text("source")?, note: text("note")?, ..base })
}

fn name(field: Field<'_>) -> Result<String> {
    let name = field.text()?;
    if (1..=64).contains(&name.len())
        && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
    {
        return Ok(name.to_owned());
    }
    Err(field.error("is not a zone name", "use up to 64 lower-case letters, digits and underscores"))
}

fn projected_zone(root: &Section<'_>) -> Result<Definition> {
    check_catalog_keys(root)?;
    let projection = projection::read(&root.section("projection")?)?;
    let area_section = root.section("area")?;
    let area = area(&area_section)?;
    let published = root.read("published", |field| published::read(&field.section()?, &projection))?;
    let definition = Definition {
        state_foot: root.read("state_foot", Field::unit)?,
        published,
        tables: root.read("tables", |field| tables(&field.section()?, published, area))?,
        area_location: area_section.location(),
        ..Definition::new("", frame(root)?, projection, area)
    };
    check_area_is_near(&area_section, &definition)?;
    if published.is_some() {
        check_methods_agree(&root.section("published")?, &definition)?;
    }
    Ok(definition)
}

fn ground_zone(root: &Section<'_>) -> Result<Definition> {
    let section = root.section("ground")?;
    section.allow_only(&[
        "zone",
        "combined_factor",
        "surface_factor",
        "origin_x",
        "origin_y",
        "offset_x",
        "offset_y",
    ])?;
    root.required("unit", "\"us_ft\"")?;

    let zone = section.required("zone", "\"1983:3002\"")?;
    let not_a_zone = || {
        let remedy = "write it as \"1983:3002\" or \"nad83-2011:3002\"; the unit goes in `unit`";
        zone.error("is not a system and a zone", remedy)
    };
    let (system, name) =
        zone.text()?.split_once(':').filter(|(_, name)| !name.contains(':')).ok_or_else(not_a_zone)?;
    let zone_frame = Frame::from_name(system);
    let of_year = system.trim().parse().ok().and_then(Spcs::from_year);
    let system = of_year.or(zone_frame.map(|frame| frame.datum().spcs())).ok_or_else(not_a_zone)?;
    let mut base = catalog::find(system, name)
        .map_err(|remedy| zone.error("is not a bundled zone", &remedy.to_string()))?
        .definition()?;
    if let Some(frame) = zone_frame {
        if frame.datum() != base.frame.datum() {
            return Err(zone.error(&format!("is on {}", base.frame), &format!("write \"{system}:{name}\"")));
        }
        base.frame = frame;
    }
    let length = |key| Ok(section.read(key, |field| field.length(Unit::Metre))?.unwrap_or(0.0));
    let ground = Ground {
        combined_factor: combined_factor(&section)?,
        origin: [length("origin_y")?, length("origin_x")?],
        offset: [length("offset_y")?, length("offset_x")?],
        ..Ground::NONE
    };
    let mut definition = Definition { entry: None, ground: Some(ground), ..base };
    if let Some(field) = root.optional("datum") {
        let datum = definition.frame.datum();
        let stated = frame(root)?;
        if stated.datum() != datum {
            return Err(
                field.error("is not the zone's datum", &format!("write {datum}, or a realisation of it"))
            );
        }
        if zone_frame.is_some_and(|frame| frame != Frame::Plain(datum) && frame != stated) {
            return Err(field.error("is not the realisation that `zone` names", "keep one of the two"));
        }
        definition.frame = stated;
    }
    if let Some(section) = root.read("area", Field::section)? {
        definition = Definition {
            area: area(&section)?,
            tables: None,
            area_location: section.location(),
            ..definition
        };
        check_area_is_near(&section, &definition)?;
    }
    Ok(definition)
}

/// Highway plans give the reciprocal, as a surface factor.
fn combined_factor(section: &Section<'_>) -> Result<f64> {
    match (section.optional("surface_factor"), section.optional("combined_factor")) {
        (Some(surface), None) => Ok(1.0 / surface.number(0.99..=1.01)?),
        (Some(surface), Some(_)) => {
            Err(surface.error("says what `combined_factor` does", "keep one of the two"))
        }
        (None, _) => section.required("combined_factor", "0.999611828")?.number(0.99..=1.01),
    }
}

fn frame(root: &Section<'_>) -> Result<Frame> {
    let field = root.required("datum", "\"NAD83\"")?;
    let frame = Frame::from_name(field.text()?).ok_or_else(|| {
        let names: Vec<String> = Datum::ALL.iter().map(Datum::to_string).collect();
        field.error("is not a datum", &format!("use one of {}, or one such as NAD83(2011)", names.join(", ")))
    })?;
    let datum = frame.datum();
    if let Some(field) = root.optional("ellipsoid") {
        let expected =
            if Ellipsoid::of(datum) == Ellipsoid::CLARKE_1866 { "clarke_1866" } else { "grs_1980" };
        if !same_name(field.text()?, expected) {
            return Err(
                field.error(&format!("is not the ellipsoid of {datum}"), &format!("write \"{expected}\""))
            );
        }
    }
    Ok(frame)
}

/// The build script indexes a bundled zone by these. In a user's copy of one they do nothing.
fn check_catalog_keys(root: &Section<'_>) -> Result<()> {
    root.read("system", |field| field.number(1927.0..=9999.0))?;
    root.read("ngs_code", Field::text)?;
    for state in root.read("states", Field::list)?.unwrap_or_default() {
        states::find(state.text()?)
            .ok_or_else(|| state.error("is not a state", "use a postal code such as \"PA\""))?;
    }
    if let Some(section) = root.read("epsg", Field::section)? {
        let keys = ["m", "us_ft", "intl_ft", "deprecated"];
        section.allow_only(&keys)?;
        for key in keys {
            for code in section.read(key, Field::list)?.unwrap_or_default() {
                code.number(1.0..=1e6)?;
            }
        }
    }
    Ok(())
}

fn area(section: &Section<'_>) -> Result<Area> {
    section.allow_only(&["south", "north", "west", "east"])?;
    let north = section.required("north", "\"41 10 N\"")?;
    let east = section.required("east", "\"74 40 W\"")?;
    let area = Area::new(
        section.required("south", "\"39 40 N\"")?.latitude()?,
        north.latitude()?,
        section.required("west", "\"80 30 W\"")?.longitude()?,
        east.longitude()?,
    );
    if area.north <= area.south {
        return Err(north.error("is not north of `south`", "exchange the two"));
    }
    if area.east <= area.west || area.east - area.west > 180.0 {
        return Err(
            east.error("is not east of `west` by up to 180°", "exchange the two, or check the hemispheres")
        );
    }
    Ok(area)
}

fn tables(section: &Section<'_>, published: Option<Published>, area: Area) -> Result<TableRanges> {
    if !matches!(published, Some(Published::Lambert(_))) {
        return Err(
            section.error("only a Lambert zone with published constants has tables", "remove [tables]")
        );
    }
    section.allow_only(&["latitudes", "longitudes"])?;
    let range = |field: Field<'_>, degrees: &dyn Fn(Field<'_>) -> Result<f64>, middle: f64| {
        let [first, last] = field.pair()?;
        let ends = [degrees(first)? * 60.0, degrees(last)? * 60.0];
        if ends.iter().any(|end| (end - end.round()).abs() > 1e-6)
            || !(ends[0]..ends[1]).contains(&(middle * 60.0))
        {
            let remedy =
                "give whole minutes on either side of the area's middle, south to north or east to west";
            return Err(field.error("is not a range of rows", remedy));
        }
        Ok(ends[0].round() as i32..=ends[1].round() as i32)
    };
    let latitudes = section.required("latitudes", "[\"39 20 N\", \"41 30 N\"]")?;
    let longitudes = section.required("longitudes", "[\"74 30 W\", \"81 00 W\"]")?;
    let [lat, lon] = area.centre();
    Ok(TableRanges {
        latitudes: range(latitudes, &|field| field.latitude(), lat)?,
        longitudes_west: range(longitudes, &|field| Ok(-area.unwrap(field.longitude()?)), -lon)?,
    })
}

/// Catches a wrong hemisphere, which would otherwise compile to a zone on the far side of the world.
fn check_area_is_near(section: &Section<'_>, definition: &Definition) -> Result<()> {
    let area = definition.area;
    let origin = definition.projection.origin_longitude;
    if area.widened(15.0).contains(area.centre()[0], origin) {
        return Ok(());
    }
    Err(section.error(
        &format!("the area, {area}, lies over 15° from the projection's `origin_longitude`, {origin}°"),
        "check both longitudes and their hemispheres",
    ))
}

/// Catches an edit to `[projection]` in a copy of a bundled file, which the default method would ignore.
fn check_methods_agree(section: &Section<'_>, definition: &Definition) -> Result<()> {
    let [published, rigorous] = [Method::Published, Method::Rigorous]
        .map(|method| Reference::new(definition, method, Unit::Metre).forward(definition.area.centre()));
    let apart = (published[0] - rigorous[0]).hypot(published[1] - rigorous[1]);
    if apart <= METHODS_AGREE {
        return Ok(());
    }
    Err(section.error(
        &format!("[published] and [projection] put the area's middle {apart:.1} m apart"),
        "correct the figure that is wrong, or remove [published] to use the projection alone",
    ))
}
