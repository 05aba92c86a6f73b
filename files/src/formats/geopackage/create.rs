//! A GeoPackage of one layer, from another format.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use rusqlite::types::Value as Sql;
use rusqlite::{params, params_from_iter};
use stateplane::runtime::System;

use super::database::{Database, identifier};
use super::geometry;
use super::layers::{self, Layer};
use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{Batch, Kind};
use crate::engine::geometry::Bounds;
use crate::engine::job::Job;
use crate::engine::spool::{Column, Spool, TableWriter};
use crate::engine::stages::Value;
use crate::io::output::Output;

/// SQLite's own limit, less the id and the geometry.
const MAX_COLUMNS: usize = 1998;

pub struct NewLayer {
    table: String,
    system: System,
    /// The types of geometry so far.
    types: BTreeSet<&'static str>,
    /// Whether there are geometries without heights and with them, and the same of measures.
    dimensions: [[bool; 2]; 2],
}

/// Gives out names that differ in more than their letter case.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn take(&mut self, wanted: &str) -> String {
        let wanted = wanted.replace('\0', " ");
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let mut candidates = [wanted.clone()].into_iter().chain(numbered);
        candidates
            .find(|name| !name.is_empty() && self.0.insert(name.to_ascii_lowercase()))
            .unwrap_or_default()
    }
}

fn declared_type(column: &Column) -> &'static str {
    let [whole, decimals] = column.digits;
    match column {
        _ if column.is_all(Value::Number("")) && decimals == 0 && whole <= 18 => "INTEGER",
        // A longer whole number is a code, whose last digits a float would lose.
        _ if column.is_all(Value::Number("")) && whole <= 16 => "REAL",
        _ if column.is_all(Value::Boolean(true)) => "BOOLEAN",
        _ if column.is_all(Value::Date("")) => {
            if column.width == 10 {
                "DATE"
            } else {
                "DATETIME"
            }
        }
        _ => "TEXT",
    }
}

/// The triggers with which a GIS keeps the spatial index up to date, as the standard names them.
fn index_triggers(layer: &Layer, id: &str) -> String {
    let table = identifier(&layer.table);
    let index = identifier(&layer.index_name());
    let shape = identifier(&layer.geometry_column);
    let has_shape = format!("(NEW.{shape} NOT NULL AND NOT ST_IsEmpty(NEW.{shape}))");
    let has_none = format!("(NEW.{shape} IS NULL OR ST_IsEmpty(NEW.{shape}))");
    let add = format!(
        "INSERT OR REPLACE INTO {index} VALUES (NEW.{id}, ST_MinX(NEW.{shape}), ST_MaxX(NEW.{shape}), ST_MinY(NEW.{shape}), ST_MaxY(NEW.{shape}));"
    );
    let remove = format!("DELETE FROM {index} WHERE id = OLD.{id};");
    let triggers = [
        ("insert", "INSERT".to_owned(), has_shape.clone(), add.clone()),
        (
            "update1",
            format!("UPDATE OF {shape}"),
            format!("OLD.{id} = NEW.{id} AND {has_shape}"),
            add.clone(),
        ),
        (
            "update2",
            format!("UPDATE OF {shape}"),
            format!("OLD.{id} = NEW.{id} AND {has_none}"),
            remove.clone(),
        ),
        (
            "update3",
            "UPDATE".to_owned(),
            format!("OLD.{id} != NEW.{id} AND {has_shape}"),
            format!("{remove} {add}"),
        ),
        (
            "update4",
            "UPDATE".to_owned(),
            format!("OLD.{id} != NEW.{id} AND {has_none}"),
            format!("DELETE FROM {index} WHERE id IN (OLD.{id}, NEW.{id});"),
        ),
        ("delete", "DELETE".to_owned(), format!("OLD.{shape} NOT NULL"), remove),
    ];
    let create = |(suffix, event, condition, action)| {
        let name = identifier(&format!("{}_{suffix}", layer.index_name()));
        format!("CREATE TRIGGER {name} AFTER {event} ON {table} WHEN {condition} BEGIN {action} END;")
    };
    triggers.map(create).concat()
}

impl NewLayer {
    /// The layer is named after the file.
    pub fn new(job: &Job, file_name: Option<&str>) -> Self {
        let stem = file_name.and_then(|name| Path::new(name).file_stem()?.to_str()).unwrap_or("features");
        let is_reserved =
            ["gpkg", "sqlite_", "rtree_"].iter().any(|prefix| stem.to_ascii_lowercase().starts_with(prefix));
        let table = if is_reserved { format!("layer_{stem}") } else { stem.to_owned() };
        Self { table, system: job.output_system(), types: BTreeSet::new(), dimensions: [[false; 2]; 2] }
    }

    /// Makes the table and its index, and lists them. `columns` is the SQL that declares the attributes.
    fn create_tables(&self, database: &Database, layer: &Layer, id: &str, columns: &str) -> Outcome {
        let only_type = if self.types.len() == 1 { self.types.first() } else { None };
        let kind = only_type.unwrap_or(&"Geometry").to_ascii_uppercase();
        let connection = &database.connection;
        let table = identifier(&layer.table);
        let shape = identifier(&layer.geometry_column);
        connection.execute_batch(&format!(
            "CREATE TABLE {table} ({id} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {shape} {kind}{columns});
             CREATE VIRTUAL TABLE {} USING rtree(id, minx, maxx, miny, maxy); {}",
            identifier(&layer.index_name()),
            index_triggers(layer, id)
        ))?;
        // 0 is never, 1 always, and 2 sometimes.
        let [z, m] = self.dimensions.map(|[without, with]| u8::from(with) + u8::from(with && without));
        connection.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES (?1, 'features', ?1)",
            [&layer.table],
        )?;
        connection.execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            params![layer.table, layer.geometry_column, kind, layer.srs_id, z, m],
        )?;
        connection.execute(
            "INSERT INTO gpkg_extensions VALUES (?1, ?2, 'gpkg_rtree_index', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only')",
            [&layer.table, &layer.geometry_column],
        )?;
        Ok(())
    }
}

impl TableWriter for NewLayer {
    fn has_shapes(&self) -> bool {
        true
    }

    fn takes_exponents(&self) -> bool {
        false
    }

    /// Keeps the box in x and y, and then the WKB.
    fn keep(&mut self, job: &Job, batch: &Batch, record: usize, out: &mut Vec<u8>) -> Outcome {
        if !(batch.records[record].kind == Kind::Converted) {
            return Ok(());
        }
        let Some((shape, has_heights)) = batch.geometry(record) else {
            return Ok(());
        };
        let points = batch.records[record].points.range();
        let mut bounds = Bounds::default();
        points.clone().for_each(|point| bounds.add(job.x_y(batch, point), f64::NAN));
        let has_measures = points.into_iter().any(|point| !batch.measure(point).is_nan());
        self.types.insert(shape.name());
        self.dimensions[0][usize::from(has_heights)] = true;
        self.dimensions[1][usize::from(has_measures)] = true;
        out.extend(bounds.0[..2].iter().flatten().flat_map(|end| end.to_le_bytes()));
        geometry::write_wkb(
            out,
            &shape,
            u32::from(has_heights) + 2 * u32::from(has_measures),
            &|out, point| {
                let numbers = point.map_or([f64::NAN; 4], |point| {
                    let [x, y] = job.x_y(batch, point);
                    [x, y, batch.height(point), batch.measure(point)]
                });
                let kept = numbers
                    .into_iter()
                    .zip([true, true, has_heights, has_measures])
                    .filter(|(_, is_kept)| *is_kept);
                out.extend(kept.flat_map(|(number, _)| number.to_le_bytes()));
            },
        );
        Ok(())
    }

    fn write(&mut self, spool: &mut Spool, output: &mut dyn Output, reporter: &mut Reporter<'_>) -> Outcome {
        let columns = spool.columns();
        let mut names = Names::default();
        let mut declarations = String::new();
        if columns.len() > MAX_COLUMNS {
            return RefusalKind::Format.refuse(format!(
                "a GeoPackage's table holds {MAX_COLUMNS} columns, and the input has {}; write GeoJSON",
                columns.len()
            ));
        }
        for column in &columns {
            let name = names.take(&column.name);
            if name != column.name {
                reporter.notice(format!(
                    "a GeoPackage's columns need distinct names, so {} is {}",
                    quoted(&column.name),
                    quoted(&name)
                ));
            }
            declarations = format!("{declarations}, {} {}", identifier(&name), declared_type(column));
        }
        let database = Database::copy_of(&mut std::io::empty())?;
        database
            .connection
            .execute_batch(concat!(include_str!("schema.sql"), include_str!("extensions.sql")))?;
        // The standard asks for WGS 84 in every file.
        layers::register(&database, &System::from_name("EPSG:4326")?)?;
        let layer = Layer {
            table: self.table.clone(),
            geometry_column: names.take("geom"),
            srs_id: layers::register(&database, &self.system)?,
        };
        self.create_tables(&database, &layer, &identifier(&names.take("fid")), &declarations)?;

        let insertion = format!(
            "INSERT INTO {} VALUES (NULL, ?{})",
            identifier(&layer.table),
            ", ?".repeat(columns.len())
        );
        let mut insert = database.connection.prepare(&insertion)?;
        let mut index = database.connection.prepare(&layer.index_insertion())?;
        let mut extent = Bounds::default();
        spool.replay(|values, kept| {
            let mut blob = Vec::new();
            let mut bounds = Bounds::default();
            if let Some((ends, wkb)) = kept.split_first_chunk::<32>() {
                bounds
                    .0
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(ends.as_chunks().0)
                    .for_each(|(end, bytes)| *end = f64::from_le_bytes(*bytes));
                geometry::write_header(&mut blob, layer.srs_id, bounds, true);
                blob.extend(wkb);
            }
            // SQLite makes a number of text where the column's type asks for one.
            let values = values.iter().zip(&columns).map(|(value, column)| match value {
                Value::Null => Sql::Null,
                Value::Boolean(is_true) if column.is_all(*value) => Sql::Integer((*is_true).into()),
                Value::Number(text) if declared_type(column) == "REAL" => {
                    text.parse().map_or(Sql::Null, Sql::Real)
                }
                _ => Sql::Text(value.text().to_owned()),
            });
            let id = insert.insert(params_from_iter(
                [if blob.is_empty() { Sql::Null } else { Sql::Blob(blob) }].into_iter().chain(values),
            ))?;
            if let (true, Bounds([[west, east], [south, north], ..])) = (bounds.has(0), bounds) {
                index.execute(params![id, west, east, south, north])?;
            }
            extent.include(bounds);
            Ok(())
        })?;
        layers::describe(&database, &layer.table, layer.srs_id, extent)?;
        database.write_to(output)
    }
}
