//! A database in a temporary file, in which nothing that the input defines is run.

use std::io::{self, Read, Seek, Write};

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};
use tempfile::NamedTempFile;

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::io::unfinished;

pub struct Database {
    pub connection: Connection,
    file: NamedTempFile,
}

/// A table's or a column's name as SQL takes it.
pub fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl From<rusqlite::Error> for Refusal {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure | ErrorCode::CannotOpen) => {
                Self::io("work on a temporary copy of the GeoPackage", &io::Error::other(error))
            }
            Some(ErrorCode::OutOfMemory) => crate::io::input::no_memory(),
            Some(ErrorCode::ConstraintViolation) => RefusalKind::Format
                .because(format!("the GeoPackage does not allow the result ({error}); write another format")),
            _ => {
                // The text of a statement that failed is of no use to the reader.
                let why = if let rusqlite::Error::SqlInputError { msg, .. } = error {
                    msg
                } else {
                    error.to_string()
                };
                RefusalKind::Damaged.because(format!(
                    "the database is cut short, damaged or no GeoPackage ({why}); export it again"
                ))
            }
        }
    }
}

impl Database {
    /// A database with this content. With none, it is a new one.
    pub fn copy_of(content: &mut dyn Read) -> Outcome<Self> {
        let mut file = unfinished::create(&mut tempfile::Builder::new(), &std::env::temp_dir())?;
        let size = io::copy(content, &mut file)
            .map_err(|error| Refusal::io("make a temporary copy of the GeoPackage", &error))?;
        let connection = Connection::open_with_flags(
            file.path(),
            OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX,
        )?;
        // A trigger may change other tables, or call a function that only a GIS has. A view may never end.
        for setting in [
            DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER,
            DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW,
            DbConfig::SQLITE_DBCONFIG_ENABLE_FKEY,
            DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA,
        ] {
            connection.set_db_config(setting, false)?;
        }
        // The copy is thrown away after any fault, so it needs no journal.
        connection.execute_batch(
            "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cell_size_check = ON; BEGIN",
        )?;
        // SQLite would read the missing end of a page as zeros.
        let page_size: u32 = connection.query_row("PRAGMA page_size", [], |row| row.get(0))?;
        if !size.is_multiple_of(page_size.into()) {
            return RefusalKind::Damaged
                .refuse("the GeoPackage is cut short inside a page; copy or export it again");
        }
        Ok(Self { connection, file })
    }

    /// The type of a table or a view, if there is one of this name.
    pub fn kind_of(&self, name: &str) -> Outcome<Option<String>> {
        let mut query = self.connection.prepare(
            "SELECT type FROM sqlite_master WHERE name = ?1 COLLATE NOCASE AND type IN ('table', 'view')",
        )?;
        Ok(query.query_map([name], |row| row.get(0))?.next().transpose()?)
    }

    /// The name and the declared type of each of a table's columns.
    pub fn columns(&self, table: &str) -> Outcome<Vec<(String, String)>> {
        let mut query = self.connection.prepare("SELECT name, upper(type) FROM pragma_table_xinfo(?1)")?;
        Ok(query.query_map([table], |row| Ok((row.get(0)?, row.get(1)?)))?.collect::<Result<_, _>>()?)
    }

    /// A name for a table's row ids that none of its columns hides.
    pub fn row_id(&self, table: &str) -> Outcome<&'static str> {
        let columns = self.columns(table)?;
        let is_free = |alias: &&str| columns.iter().all(|(name, _)| !name.eq_ignore_ascii_case(alias));
        ["_rowid_", "rowid", "oid"].into_iter().find(is_free).ok_or_else(|| {
            RefusalKind::Format.because("the layer has columns called _rowid_, rowid and oid; rename one")
        })
    }

    /// Ends the work, and copies the file out.
    pub fn write_to(&self, output: &mut dyn Write) -> Outcome {
        self.connection.execute_batch("COMMIT")?;
        let mut file = self.file.as_file();
        file.rewind()?;
        Ok(io::copy(&mut io::BufReader::with_capacity(1 << 17, file), output).map(drop)?)
    }
}
