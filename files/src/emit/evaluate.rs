//! Running a program, for its worked point. It gives the same bits on every machine.

use std::collections::BTreeMap;

use super::expression::{Expr, Test};
use super::program::{Function, Program, Statement, Table, element};

/// The value of each name.
struct Scope(BTreeMap<String, f64>);

impl Scope {
    fn value(&self, expr: &Expr) -> f64 {
        match expr {
            Expr::Number(number) => *number,
            Expr::Name(name) => self.0[name],
            Expr::Binary('+', left, right) => self.value(left) + self.value(right),
            Expr::Binary('-', left, right) => self.value(left) - self.value(right),
            Expr::Binary('*', left, right) => self.value(left) * self.value(right),
            Expr::Binary(_, left, right) => self.value(left) / self.value(right),
            Expr::Floor(number) => self.value(number).floor(),
            Expr::Choose(test, then, otherwise) => {
                self.value(if self.holds(test) { then } else { otherwise })
            }
            // Only an inlined program reads single nodes.
            Expr::Node(..) => f64::NAN,
        }
    }

    fn holds(&self, test: &Test) -> bool {
        match test {
            Test::Less(left, right) => self.value(left) < self.value(right),
            Test::AtMost(left, right) => self.value(left) <= self.value(right),
            Test::All(tests) => tests.iter().all(|test| self.holds(test)),
            Test::Any(tests) => tests.iter().any(|test| self.holds(test)),
        }
    }

    /// Nothing where a node is missing, so that the worked point is well inside the grid.
    fn weigh(&self, table: &Table, corner: &Expr, [rows, columns]: &[Vec<Expr>; 2]) -> Option<f64> {
        let mut sum = 0.0;
        for (row, row_weight) in rows.iter().enumerate() {
            for (column, column_weight) in columns.iter().enumerate() {
                let node = table.values[self.value(corner) as usize + row * table.width + column]?;
                sum += self.value(row_weight) * self.value(column_weight) * f64::from(node);
            }
        }
        Some(sum)
    }
}

pub fn run(program: &Program, function: &Function, arguments: &[f64]) -> Option<Vec<f64>> {
    let names = function.parameters.iter().map(|name| (*name).to_owned());
    let mut scope = Scope(names.zip(arguments.iter().copied()).collect());
    for statement in &function.body {
        match statement {
            Statement::Comment(_) => {}
            Statement::Let(name, value) => {
                scope.0.insert(name.clone(), scope.value(value));
            }
            Statement::Require(test) => scope.holds(test).then_some(())?,
            Statement::Call { choices, function, arguments, result } => {
                let chosen =
                    choices.iter().find(|(test, _)| scope.holds(test)).map_or(function, |(_, chosen)| chosen);
                let arguments: Vec<f64> = arguments.iter().map(|argument| scope.value(argument)).collect();
                let results = run(program, &program.helpers[*chosen], &arguments)?;
                scope.0.extend(
                    results.into_iter().enumerate().map(|(index, value)| (element(result, index), value)),
                );
            }
            Statement::Weigh { corner, weights, sums } => {
                for (name, table) in sums {
                    scope.0.insert(name.clone(), scope.weigh(&program.tables[*table], corner, weights)?);
                }
            }
        }
    }
    Some(function.results.iter().map(|result| scope.value(result)).collect())
}
