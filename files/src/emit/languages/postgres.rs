//! PostgreSQL functions. Each computes only what its own coordinate needs.

use std::collections::BTreeMap;

use super::{Source, Syntax};
use crate::emit::expression::{Expr, Test};
use crate::emit::program::{Function, Program, Statement};

/// One expression is faster than PL/pgSQL's statements while it reads the arguments at most this many times.
const MOST_READINGS: usize = 60;

struct Postgres<'a>(&'a Program);

impl Syntax for Postgres<'_> {
    fn number(&self, number: f64) -> String {
        format!("{number:?}::float8")
    }

    fn floor(&self, number: &str) -> String {
        format!("floor({number})")
    }

    fn choose(&self, test: &str, then: &str, otherwise: &str) -> String {
        format!("CASE WHEN {test} THEN {then} ELSE {otherwise} END")
    }

    fn node(&self, table: usize, place: &Expr) -> String {
        format!("({}())[({})::integer + 1]", self.0.tables[table].name, self.expr(place))
    }

    fn combine(&self, tests: &[String], needs_all: bool) -> String {
        tests.join(if needs_all { " AND " } else { " OR " })
    }
}

/// A function's checks and its result in terms of its arguments alone, if that is short enough.
fn as_one_expression(function: &Function) -> Option<(Test, Expr)> {
    let parameters = function.parameters.iter().map(|name| (*name, Expr::Name((*name).to_owned())));
    let mut values: BTreeMap<&str, Expr> = parameters.collect();
    let is_short = |value: &Expr| {
        let mut readings = 0;
        value.substituted(&mut |_| {
            readings += 1;
            Expr::Number(2.0)
        });
        readings <= MOST_READINGS
    };
    let mut checks = Vec::new();
    for statement in &function.body {
        match statement {
            Statement::Let(name, value) => {
                let value = Some(value.substituted(&mut |name| values[name].clone())).filter(is_short)?;
                values.insert(name, value);
            }
            // PostgreSQL may reorder the terms of an AND, so only checks of the arguments themselves can share one.
            Statement::Require(test @ Test::All(_))
                if test.names().iter().all(|name| function.parameters.contains(&name.as_str())) =>
            {
                checks.push(test.clone());
            }
            Statement::Comment(_) => {}
            _ => return None,
        }
    }
    let result = function.results[0].substituted(&mut |name| values[name].clone());
    is_short(&result).then_some((Test::All(checks), result))
}

pub fn print(program: &Program, header: &[(&str, String)]) -> String {
    let postgres = Postgres(program);
    let mut source = Source::default();
    source.header("--", header);
    for table in &program.tables {
        source.line(0, "");
        source.comment(0, "--", &table.about);
        source.line(0, &format!("CREATE OR REPLACE FUNCTION {}() RETURNS integer[]", table.name));
        source.line(0, "LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT '{");
        source.values(&table.values, "NULL");
        source.line(0, "}'::integer[] $$;");
    }
    let whole = program.inlined();
    // A restore runs with no search path, and would not find the tables' functions.
    let search_path = if program.tables.is_empty() { "" } else { " SET search_path FROM CURRENT" };
    for (output, result) in program.outputs.iter().zip(&whole.results) {
        let function = whole.clone().returning(vec![result.clone()]);
        let parameters = function.parameters.join(" float8, ");
        source.line(0, "");
        source.line(
            0,
            &format!(
                "CREATE OR REPLACE FUNCTION {}_{output}({parameters} float8) RETURNS float8",
                function.name
            ),
        );
        if program.tables.is_empty()
            && let Some((test, value)) = as_one_expression(&function)
        {
            // The planner puts such a function's body into the query, unless it is declared strict.
            source.line(0, "LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$");
            source.line(1, &format!("SELECT CASE WHEN {}", postgres.test(&test)));
            source.line(1, &format!("THEN {} END", postgres.expr(&value)));
            source.0 += "$$;\n";
            continue;
        }
        source.line(0, &format!("LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE{search_path} AS $$"));
        source.line(0, "DECLARE");
        for statement in &function.body {
            if let Statement::Let(name, _) = statement {
                source.line(1, &format!("{name} float8;"));
            }
        }
        source.line(0, "BEGIN");
        for statement in &function.body {
            match statement {
                Statement::Comment(text) => source.comment(1, "--", text),
                Statement::Let(name, value) => {
                    source.line(1, &format!("{name} := {};", postgres.expr(value)));
                }
                Statement::Require(test) => {
                    source.line(1, &format!("IF NOT ({}) THEN", postgres.test(test)));
                    source.line(2, "RETURN NULL;");
                    source.line(1, "END IF;");
                }
                Statement::Call { .. } | Statement::Weigh { .. } => {}
            }
        }
        source.line(1, &format!("RETURN {};", postgres.expr(result)));
        source.0 += "END\n$$;\n";
    }
    source.0
}
