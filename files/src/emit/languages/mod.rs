//! The printers, and what they share.

pub mod c;
pub mod excel;
pub mod javascript;
pub mod postgres;
pub mod sql;

use super::expression::{Expr, Test};

const LINE_WIDTH: usize = 110;

/// How a language writes expressions. The defaults are those of C and JavaScript.
trait Syntax {
    fn floor(&self, number: &str) -> String;

    fn number(&self, number: f64) -> String {
        format!("{number:?}")
    }

    fn name(&self, name: &str) -> String {
        name.to_owned()
    }

    fn choose(&self, test: &str, then: &str, otherwise: &str) -> String {
        format!("({test} ? {then} : {otherwise})")
    }

    fn node(&self, table: usize, place: &Expr) -> String;

    fn combine(&self, tests: &[String], needs_all: bool) -> String {
        tests.join(if needs_all { " && " } else { " || " })
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(number) => self.number(*number),
            Expr::Name(name) => self.name(name),
            Expr::Floor(number) => self.floor(&self.expr(number)),
            Expr::Choose(test, then, otherwise) => {
                self.choose(&self.test(test), &self.expr(then), &self.expr(otherwise))
            }
            Expr::Node(table, place) => self.node(*table, place),
            Expr::Binary(operator, left, right) => {
                let binding = |operator: &char| u8::from(matches!(operator, '*' | '/'));
                // Floating point is not associative, so a right operand keeps its brackets even among equals.
                let operand = |operand: &Expr, least: u8| match operand {
                    Expr::Binary(inner, ..) if binding(inner) < least => format!("({})", self.expr(operand)),
                    _ => self.expr(operand),
                };
                format!(
                    "{} {operator} {}",
                    operand(left, binding(operator)),
                    operand(right, binding(operator) + 1)
                )
            }
        }
    }

    fn list(&self, exprs: &[Expr]) -> String {
        exprs.iter().map(|expr| self.expr(expr)).collect::<Vec<_>>().join(", ")
    }

    fn test(&self, test: &Test) -> String {
        let each = |tests: &[Test]| tests.iter().map(|test| self.test(test)).collect::<Vec<_>>();
        match test {
            Test::Less(left, right) => format!("{} < {}", self.expr(left), self.expr(right)),
            Test::AtMost(left, right) => format!("{} <= {}", self.expr(left), self.expr(right)),
            Test::All(tests) => self.combine(&each(tests), true),
            Test::Any(tests) => self.combine(&each(tests), false),
        }
    }
}

/// Source code as it is written, line by line.
#[derive(Default)]
struct Source(String);

impl Source {
    /// Breaks a text at its spaces. The first line has one prefix, and the others another.
    fn wrap(&mut self, first: &str, later: &str, text: &str) {
        let mut line = first.to_owned();
        for (index, word) in text.split(' ').enumerate() {
            if index > 0 && line.len() + 1 + word.len() > LINE_WIDTH {
                self.0.extend([line.trim_end(), "\n"]);
                later.clone_into(&mut line);
            } else if index > 0 {
                line.push(' ');
            }
            line += word;
        }
        self.0.extend([line.trim_end(), "\n"]);
    }

    fn line(&mut self, depth: usize, code: &str) {
        self.wrap(&"    ".repeat(depth), &"    ".repeat(depth + 2), code);
    }

    fn comment(&mut self, depth: usize, marker: &str, text: &str) {
        let prefix = format!("{}{marker} ", "    ".repeat(depth));
        self.wrap(&prefix, &prefix, text);
    }

    /// Each entry's text starts in one column.
    fn header(&mut self, marker: &str, entries: &[(&str, String)]) {
        for (label, text) in entries {
            self.wrap(&format!("{marker} {label:<10}"), &format!("{marker} {:<10}", ""), text);
        }
    }

    /// A table's values, with a word for a missing one.
    fn values(&mut self, values: &[Option<i32>], missing: &str) {
        let words: Vec<String> =
            values.iter().map(|value| value.map_or(missing.to_owned(), |value| value.to_string())).collect();
        self.wrap("    ", "    ", &words.join(", "));
    }
}
