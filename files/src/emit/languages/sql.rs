//! DuckDB, BigQuery and SQL Server, whose functions are one query.
//!
//! A query has no early return. So a check gives 1 or NULL, and what it guards is multiplied by that.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::{Source, Syntax};
use crate::emit::expression::Expr;
use crate::emit::program::{Function, Program, Statement, stem};

/// The characters that each node takes in SQL Server's text of them.
const NODE_WIDTH: usize = 11;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    DuckDb,
    BigQuery,
    SqlServer,
}

struct Sql<'a> {
    dialect: Dialect,
    program: &'a Program,
}

impl Syntax for Sql<'_> {
    /// Without an exponent a decimal is an exact type. NaN stands for NULL.
    fn number(&self, number: f64) -> String {
        let text = format!("{number:?}");
        match text.as_str() {
            "NaN" => "NULL".to_owned(),
            _ if text.contains('e') => text,
            _ => format!("{}e0", text.strip_suffix(".0").unwrap_or(&text)),
        }
    }

    fn floor(&self, number: &str) -> String {
        format!("FLOOR({number})")
    }

    fn choose(&self, test: &str, then: &str, otherwise: &str) -> String {
        let otherwise = if otherwise == "NULL" { String::new() } else { format!(" ELSE {otherwise}") };
        format!("CASE WHEN {test} THEN {then}{otherwise} END")
    }

    fn node(&self, table: usize, place: &Expr) -> String {
        let name = &self.program.tables[table].name;
        let place = self.expr(place);
        match self.dialect {
            Dialect::DuckDb => format!("list_extract({name}(), CAST({place} AS INTEGER) + 1)"),
            Dialect::BigQuery => format!("{name}()[SAFE_OFFSET(CAST({place} AS INT64))]"),
            Dialect::SqlServer => {
                format!(
                    "CAST(SUBSTRING({name}, CAST({place} AS int) * {NODE_WIDTH} + 1, {NODE_WIDTH}) AS float)"
                )
            }
        }
    }

    fn combine(&self, tests: &[String], needs_all: bool) -> String {
        tests.join(if needs_all { " AND " } else { " OR " })
    }
}

/// The same function with only named values, and with its parameters under other names.
fn with_null_for_failure(function: &Function, given: &[String]) -> Function {
    let mut query = Function::new(String::new(), String::new(), &["x", "y", "lat", "lon"]);
    let parameters = function.parameters.iter().map(|name| (*name).to_owned());
    let mut values: BTreeMap<String, Expr> = parameters.zip(given.iter().cloned().map(Expr::Name)).collect();
    let mut is_valid = Expr::Number(1.0);
    for statement in &function.body {
        match statement {
            Statement::Let(name, value) => {
                let value = query.bind(stem(name), value.substituted(&mut |name| values[name].clone()));
                values.insert(name.clone(), value);
            }
            Statement::Require(test) => {
                let current = test.substituted(&mut |name| values[name].clone());
                is_valid = query.bind("is_valid", Expr::choose(current, &is_valid, f64::NAN));
                // A value out of range could overflow, or index past a table.
                for name in test.names() {
                    let checked = query.bind(stem(&name), &values[&name] * &is_valid);
                    values.insert(name, checked);
                }
            }
            Statement::Comment(_) | Statement::Call { .. } | Statement::Weigh { .. } => {}
        }
    }
    let results = function
        .results
        .iter()
        .map(|result| result.substituted(&mut |name| values[name].clone()) * &is_valid);
    query.returning(results.collect())
}

impl Sql<'_> {
    /// The columns of each step. A step needs only those of the steps before it.
    fn steps(&self, query: &Function) -> Vec<Vec<String>> {
        let mut depths: BTreeMap<&str, usize> = BTreeMap::new();
        let mut steps: Vec<Vec<String>> = Vec::new();
        for statement in &query.body {
            let Statement::Let(name, value) = statement else { continue };
            let depth = value
                .names()
                .iter()
                .filter_map(|name| depths.get(name.as_str()))
                .max()
                .map_or(0, |depth| depth + 1);
            depths.insert(name, depth);
            steps.resize(steps.len().max(depth + 1), Vec::new());
            steps[depth].push(format!("{} AS {name}", self.expr(value)));
        }
        steps
    }

    fn tables(&self, source: &mut Source) {
        for table in &self.program.tables {
            source.line(0, "");
            source.comment(0, "--", &table.about);
            if self.dialect == Dialect::DuckDb {
                source.line(0, &format!("CREATE OR REPLACE MACRO {}() AS [", table.name));
            } else {
                source.line(0, &format!("CREATE TEMP FUNCTION {}() RETURNS ARRAY<INT64> AS ([", table.name));
            }
            source.values(&table.values, "NULL");
            source.line(0, if self.dialect == Dialect::DuckDb { "];" } else { "]);" });
        }
    }

    /// DuckDB's macros, or BigQuery's functions.
    fn functions(&self, source: &mut Source, query: &Function, given: &[String]) {
        let is_duckdb = self.dialect == Dialect::DuckDb;
        let Program { main, outputs, .. } = self.program;
        let name = &main.name;
        let arguments = main.parameters.join(", ");
        let (create, parameters, float) = if is_duckdb {
            ("CREATE OR REPLACE MACRO", arguments.clone(), "DOUBLE")
        } else {
            ("CREATE TEMP FUNCTION", format!("{} FLOAT64", main.parameters.join(" FLOAT64, ")), "FLOAT64")
        };
        self.tables(source);
        source.line(0, "");
        source.line(0, &format!("{create} {name}_point({parameters}) AS (("));
        let casts: Vec<String> = main
            .parameters
            .iter()
            .zip(given)
            .map(|(parameter, given)| format!("CAST({parameter} AS {float}) AS {given}"))
            .collect();
        source.line(1, &format!("WITH step_0 AS (SELECT {}),", casts.join(", ")));
        let steps = self.steps(query);
        for (index, columns) in steps.iter().enumerate() {
            source.line(1, &format!("step_{} AS (", index + 1));
            source.line(2, "SELECT *,");
            columns_of(source, 3, columns);
            source.line(2, &format!("FROM step_{index}"));
            source.line(1, if index + 1 < steps.len() { ")," } else { ")" });
        }
        let fields: Vec<String> = outputs
            .iter()
            .zip(&query.results)
            .map(|(output, result)| {
                if is_duckdb {
                    format!("'{output}': {}", self.expr(result))
                } else {
                    format!("{} AS {output}", self.expr(result))
                }
            })
            .collect();
        let fields = fields.join(", ");
        let point = if is_duckdb { format!("{{{fields}}}") } else { format!("STRUCT({fields})") };
        source.line(1, &format!("SELECT {point} FROM step_{}", steps.len()));
        source.0 += "));\n\n";
        for output in outputs {
            let point = format!("{name}_point({arguments})");
            let field = if is_duckdb {
                format!("struct_extract({point}, '{output}')")
            } else {
                format!("{point}.{output}")
            };
            source.line(0, &format!("{create} {name}_{output}({parameters}) AS ({field});"));
        }
    }

    /// SQL Server's inline table function, and a scalar function for each of its columns.
    fn table_function(&self, source: &mut Source, query: &Function, given: &[String]) {
        let Program { main, outputs, tables, .. } = self.program;
        let name = &main.name;
        let parameters = format!("@{} float", main.parameters.join(" float, @"));
        source.0 += "\n-- The scalar functions are bound to the table function, so they go first.\n";
        for output in outputs {
            source.line(0, &format!("DROP FUNCTION IF EXISTS dbo.{name}_{output};"));
        }
        source.0 += "GO\n\n";
        source.line(0, &format!("CREATE OR ALTER FUNCTION dbo.{name}_point({parameters})"));
        source.line(0, "RETURNS TABLE WITH SCHEMABINDING AS RETURN");
        let results = outputs
            .iter()
            .zip(&query.results)
            .map(|(output, result)| format!("{} AS {output}", self.expr(result)));
        source.line(0, &format!("SELECT {}", results.collect::<Vec<_>>().join(", ")));
        let inputs =
            main.parameters.iter().zip(given).map(|(parameter, given)| format!("@{parameter} AS {given}"));
        source.line(0, &format!("FROM (SELECT {}) AS step_0", inputs.collect::<Vec<_>>().join(", ")));
        for (table, number) in tables.iter().zip(1..) {
            source.comment(0, "--", &table.about);
            source.line(0, "CROSS JOIN (SELECT CONCAT(CAST('' AS varchar(max))");
            // CONCAT takes at most 254 arguments.
            for chunk in table.values.chunks(table.values.len().div_ceil(250).max(9)) {
                source.0 += "    , '";
                for value in chunk {
                    let _ = write!(source.0, "{:NODE_WIDTH$}", value.unwrap_or_default());
                }
                source.0 += "'\n";
            }
            source.line(0, &format!(") AS {}) AS nodes_{number}", table.name));
        }
        for (columns, number) in self.steps(query).iter().zip(1..) {
            source.line(0, "CROSS APPLY (SELECT");
            columns_of(source, 1, columns);
            source.line(0, &format!(") AS step_{number}"));
        }
        source.0.pop();
        source.0 += ";\nGO\n";
        for output in outputs {
            source.line(0, "");
            source.line(0, &format!("CREATE FUNCTION dbo.{name}_{output}({parameters})"));
            source.0 += "RETURNS float WITH SCHEMABINDING, RETURNS NULL ON NULL INPUT AS\nBEGIN\n";
            source.line(
                1,
                &format!("RETURN (SELECT {output} FROM dbo.{name}_point(@{}));", main.parameters.join(", @")),
            );
            source.0 += "END;\nGO\n";
        }
    }
}

fn columns_of(source: &mut Source, depth: usize, columns: &[String]) {
    for (index, column) in columns.iter().enumerate() {
        source.line(depth, &format!("{column}{}", if index + 1 < columns.len() { "," } else { "" }));
    }
}

/// PostgreSQL is no dialect here, but its functions are used in the same way.
pub fn usage(program: &Program, dialect: Option<Dialect>) -> String {
    let name = &program.main.name;
    let arguments = program.main.parameters.join(", ");
    let calls: Vec<String> =
        program.outputs.iter().map(|output| format!("{name}_{output}({arguments})")).collect();
    let more = match dialect {
        None => String::new(),
        Some(Dialect::DuckDb) => format!(" {name}_point gives both, as a struct."),
        Some(Dialect::BigQuery) => format!(
            " {name}_point gives both, as a struct. Put this before a query; or to keep the functions, remove TEMP and put a dataset before each name."
        ),
        Some(Dialect::SqlServer) => {
            format!(" On a large table, CROSS APPLY dbo.{name}_point({arguments}) is much faster.")
        }
    };
    format!("{} give NULL where they have no result.{more}", calls.join(" and "))
}

pub fn print(program: &Program, header: &[(&str, String)], dialect: Dialect) -> String {
    let sql = Sql { dialect, program };
    let given: Vec<String> = program.main.parameters.iter().map(|name| format!("given_{name}")).collect();
    let query = with_null_for_failure(&program.inlined(), &given);
    let mut source = Source::default();
    source.header("--", header);
    if dialect == Dialect::SqlServer {
        sql.table_function(&mut source, &query, &given);
    } else {
        sql.functions(&mut source, &query, &given);
    }
    source.0
}
