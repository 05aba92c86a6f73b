//! The tables that describe a GeoPackage's layers and their systems.

use rusqlite::{OptionalExtension, params};
use stateplane::runtime::System;

use super::database::{Database, identifier};
use crate::diagnostics::message::{Outcome, quoted};
use crate::engine::geometry::Bounds;
use crate::engine::statements::{Authority, Statement};

/// The first id for a system that has no code of its own.
const FIRST_CUSTOM_ID: i32 = 100_000;

/// A system's code, WKT 1, WKT 2 and epoch.
type SystemRow = (Option<String>, Option<String>, Option<String>, Option<f64>);

/// A table of features.
#[derive(Clone)]
pub struct Layer {
    pub table: String,
    pub geometry_column: String,
    pub srs_id: i32,
}

/// What a GeoPackage has, by name.
#[derive(Default)]
pub struct Contents {
    pub layers: Vec<Layer>,
    /// Views that have a geometry.
    pub views: Vec<String>,
    pub rasters: Vec<String>,
    /// Tables without a geometry.
    pub tables: Vec<String>,
}

impl Contents {
    pub fn read(database: &Database) -> Outcome<Self> {
        let mut contents = Self::default();
        let connection = &database.connection;
        let mut query = connection.prepare("SELECT table_name, lower(data_type) FROM gpkg_contents")?;
        for row in query.query_map([], |row| Ok((row.get(0)?, row.get::<_, String>(1)?)))? {
            match row? {
                (_, kind) if kind == "features" => {}
                (name, kind) if kind.contains("tiles") || kind.contains("coverage") => {
                    contents.rasters.push(name);
                }
                (name, _) => contents.tables.push(name),
            }
        }
        if database.kind_of("gpkg_geometry_columns")?.is_none() {
            return Ok(contents);
        }
        let mut query = connection
            .prepare("SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns ORDER BY rowid")?;
        for layer in query.query_map([], |row| {
            Ok(Layer { table: row.get(0)?, geometry_column: row.get(1)?, srs_id: row.get(2)? })
        })? {
            let layer = layer?;
            if database.kind_of(&layer.table)?.is_some_and(|kind| kind == "view") {
                contents.views.push(layer.table);
            } else {
                contents.layers.push(layer);
            }
        }
        Ok(contents)
    }
}

fn has_column(database: &Database, name: &str) -> Outcome<bool> {
    Ok(database.columns("gpkg_spatial_ref_sys")?.iter().any(|(column, _)| column == name))
}

impl Layer {
    /// What the file says of the layer's system, unless it says that it is undefined.
    pub fn statement(&self, database: &Database) -> Outcome<Option<Statement>> {
        // An extension adds these columns.
        let optional = |name| has_column(database, name).map(|is_there| if is_there { name } else { "NULL" });
        let wkt2 = optional("definition_12_063")?;
        let epoch = optional("epoch")?;
        let sql = format!(
            "SELECT upper(organization) || ':' || organization_coordsys_id, definition, {wkt2}, {epoch} FROM gpkg_spatial_ref_sys WHERE srs_id = ?1"
        );
        let row = database.connection.query_row(&sql, [self.srs_id], |row| row.try_into()).optional()?;
        let Some((code, wkt1, wkt2, epoch)): Option<SystemRow> = row else {
            return Ok(None);
        };
        let place = format!("the system of the layer {}", quoted(&self.table));
        let is_defined = |wkt: &String| {
            wkt.contains('[') && !wkt.contains("Undefined") && !wkt.contains("Unknown engineering")
        };
        let of_wkt = [wkt2, wkt1]
            .into_iter()
            .flatten()
            .filter(is_defined)
            .map(|wkt| System::from_definition(wkt.as_bytes(), &place, None));
        let of_code = code
            .filter(|code| code.starts_with("EPSG:") || code.starts_with("ESRI:"))
            .map(|code| System::from_name(&code));
        if self.srs_id <= 0 {
            return Ok(None);
        }
        // The first reading that is understood, or else the first error.
        let mut readings = of_code.into_iter().chain(of_wkt);
        let reading = readings
            .next()
            .map(|first| first.or_else(|error| readings.find(Result::is_ok).unwrap_or(Err(error))));
        let at_epoch =
            |system: System| if let Some(epoch) = epoch { system.with_epoch(epoch) } else { Ok(system) };
        Ok(reading.map(|system| Statement::of_system(place, system.and_then(at_epoch), Authority::Binding)))
    }

    /// The name of its spatial index, whether or not it has one.
    pub fn index_name(&self) -> String {
        format!("rtree_{}_{}", self.table, self.geometry_column)
    }

    /// The statement that adds a feature's id and box to the spatial index.
    pub fn index_insertion(&self) -> String {
        format!("INSERT INTO {} VALUES (?1, ?2, ?3, ?4, ?5)", identifier(&self.index_name()))
    }
}

/// Adds the extension that has columns for WKT 2 and for an epoch.
fn add_wkt_extension(database: &Database) -> Outcome {
    let columns = [("definition_12_063", "TEXT NOT NULL DEFAULT 'undefined'"), ("epoch", "DOUBLE")];
    database.connection.execute_batch(include_str!("extensions.sql"))?;
    database
        .connection
        .execute_batch("DELETE FROM gpkg_extensions WHERE extension_name LIKE 'gpkg_crs_wkt%'")?;
    for (column, declaration) in columns {
        if !has_column(database, column)? {
            database.connection.execute_batch(&format!(
                "ALTER TABLE gpkg_spatial_ref_sys ADD COLUMN {column} {declaration}"
            ))?;
        }
        database.connection.execute(
            "INSERT INTO gpkg_extensions VALUES ('gpkg_spatial_ref_sys', ?1, 'gpkg_crs_wkt_1_1',
             'http://www.geopackage.org/spec/#extension_crs_wkt', 'read-write')",
            [column],
        )?;
    }
    Ok(())
}

/// The id of a system in the table of systems, to which it is added if need be.
pub fn register(database: &Database, system: &System) -> Outcome<i32> {
    let connection = &database.connection;
    let wkt = system.to_compound_wkt().unwrap_or_default();
    let code = system.full_code().and_then(|code| {
        code.split_once(':').and_then(|(name, number)| Some((name.to_owned(), number.parse::<i32>().ok()?)))
    });
    let (organization, number) = code.unzip();
    // A code such as California's CSRN says its own epoch.
    let epoch = if number.is_none() { system.epoch() } else { None };
    // A rotated site has no WKT 1, and goes in the extension's column for WKT 2.
    let is_wkt_2 = wkt.starts_with("DERIVEDPROJCRS");
    if epoch.is_some() || is_wkt_2 {
        add_wkt_extension(database)?;
    }
    let wkt_column = if is_wkt_2 { "definition_12_063" } else { "definition" };
    let same_epoch = match epoch {
        Some(epoch) => format!("AND epoch = {epoch:?}"),
        None if has_column(database, "epoch")? => "AND epoch IS NULL".to_owned(),
        None => String::new(),
    };
    let sql = format!(
        "SELECT srs_id FROM gpkg_spatial_ref_sys WHERE (upper(organization) = ?1 AND organization_coordsys_id = ?2 OR {wkt_column} = ?3) {same_epoch}"
    );
    if let Some(id) =
        connection.query_row(&sql, params![organization, number, wkt], |row| row.get(0)).optional()?
    {
        return Ok(id);
    }
    let mut taken = connection.prepare("SELECT 1 FROM gpkg_spatial_ref_sys WHERE srs_id = ?1")?;
    let mut id = number.unwrap_or(FIRST_CUSTOM_ID);
    while taken.exists([id])? {
        id = (id + 1).max(FIRST_CUSTOM_ID);
    }
    let (column, value) = if is_wkt_2 {
        (", definition", ", 'undefined'")
    } else if has_column(database, "definition_12_063")? {
        (", definition_12_063", ", 'undefined'")
    } else {
        ("", "")
    };
    let name = system
        .registered_name()
        .filter(|_| number.is_some())
        .map_or_else(|| system.to_string(), str::to_owned);
    connection.execute(
        &format!(
            "INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, {wkt_column}{column}) VALUES (?1, ?2, ?3, ?4, ?5{value})"
        ),
        params![name, id, organization.as_deref().unwrap_or("NONE"), number.unwrap_or(id), wkt],
    )?;
    if let Some(epoch) = epoch {
        connection
            .execute("UPDATE gpkg_spatial_ref_sys SET epoch = ?2 WHERE srs_id = ?1", params![id, epoch])?;
    }
    Ok(id)
}

/// Records a table's new system and extent.
pub fn describe(database: &Database, table: &str, srs_id: i32, bounds: Bounds) -> Outcome {
    let [[west, east], [south, north]] =
        [0, 1].map(|axis| bounds.0[axis].map(|end| bounds.has(axis).then_some(end)));
    database.connection.execute(
        "UPDATE gpkg_geometry_columns SET srs_id = ?2 WHERE table_name = ?1",
        params![table, srs_id],
    )?;
    database.connection.execute(
        "UPDATE gpkg_contents SET srs_id = ?2, min_x = ?3, min_y = ?4, max_x = ?5, max_y = ?6,
         last_change = strftime('%Y-%m-%dT%H:%M:%fZ', 'now') WHERE table_name = ?1 COLLATE NOCASE",
        params![table, srs_id, west, south, east, north],
    )?;
    Ok(())
}
