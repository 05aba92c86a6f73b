//! A conversion as functions with no loops: the one description that every language prints.

use std::collections::{BTreeMap, BTreeSet};

use super::expression::{Expr, Test};

/// One band of a grid's nodes, as whole numbers, row after row from the south-west.
pub struct Table {
    pub name: String,
    pub about: String,
    pub width: usize,
    pub values: Vec<Option<i32>>,
    /// The most weight that missing nodes may have. The other nodes then share it.
    pub most_missing: f64,
}

#[derive(Clone)]
pub enum Statement {
    Comment(String),
    Let(String, Expr),
    /// Unless this holds there is no result.
    Require(Test),
    /// Runs the first of some functions whose test holds, or else the last. Its results are [`element`]s of `result`.
    Call {
        choices: Vec<(Test, usize)>,
        function: usize,
        arguments: Vec<Expr>,
        result: String,
    },
    /// Sums a square of nodes by the weights of their rows and columns. Each sum has a name and a table.
    Weigh {
        corner: Expr,
        weights: [Vec<Expr>; 2],
        sums: Vec<(String, usize)>,
    },
}

/// The name of one of a call's results.
pub fn element(result: &str, index: usize) -> String {
    format!("{result}[{index}]")
}

#[derive(Clone, Default)]
pub struct Function {
    pub name: String,
    pub about: String,
    pub parameters: Vec<&'static str>,
    pub body: Vec<Statement>,
    pub results: Vec<Expr>,
    /// How often each name has been asked for.
    uses: BTreeMap<String, usize>,
}

impl Function {
    pub fn new(name: String, about: String, parameters: &[&'static str]) -> Self {
        let uses = parameters.iter().map(|parameter| ((*parameter).to_owned(), 1)).collect();
        Self { name, about, parameters: parameters.to_vec(), uses, ..Self::default() }
    }

    pub fn parameter(&self, index: usize) -> Expr {
        Expr::Name(self.parameters[index].to_owned())
    }

    /// A name that is not yet taken: the stem, with a number after it from its second use.
    pub fn fresh_name(&mut self, stem: &str) -> String {
        let count = self.uses.entry(stem.to_owned()).or_default();
        *count += 1;
        if *count == 1 { stem.to_owned() } else { format!("{stem}_{count}") }
    }

    /// Names a value, unless it is a name or a number already.
    pub fn bind(&mut self, stem: &str, value: Expr) -> Expr {
        if matches!(value, Expr::Name(_) | Expr::Number(_)) {
            return value;
        }
        let name = self.fresh_name(stem);
        self.body.push(Statement::Let(name.clone(), value));
        Expr::Name(name)
    }

    pub fn comment(&mut self, text: impl Into<String>) {
        self.body.push(Statement::Comment(text.into()));
    }

    pub fn require(&mut self, test: Test) {
        self.body.push(Statement::Require(test));
    }

    pub fn call<const N: usize>(
        &mut self,
        stem: &str,
        choices: Vec<(Test, usize)>,
        function: usize,
        arguments: &[&Expr],
    ) -> [Expr; N] {
        let result = self.fresh_name(stem);
        let results = std::array::from_fn(|index| Expr::Name(element(&result, index)));
        let arguments = arguments.iter().copied().cloned().collect();
        self.body.push(Statement::Call { choices, function, arguments, result });
        results
    }

    /// Sets the results, and removes each value that neither they nor a check need.
    pub fn returning(mut self, results: Vec<Expr>) -> Self {
        let mut needed: BTreeSet<String> = results.iter().flat_map(Expr::names).collect();
        self.body.reverse();
        self.body.retain(|statement| {
            match statement {
                Statement::Comment(_) => {}
                Statement::Let(name, _) if !needed.contains(name) => return false,
                Statement::Let(_, value) => needed.extend(value.names()),
                Statement::Require(test) => needed.extend(test.names()),
                Statement::Call { choices, arguments, .. } => {
                    needed.extend(choices.iter().flat_map(|(test, _)| test.names()));
                    needed.extend(arguments.iter().flat_map(Expr::names));
                }
                Statement::Weigh { corner, weights, .. } => {
                    needed.extend(weights.iter().flatten().chain([corner]).flat_map(Expr::names));
                }
            }
            true
        });
        self.body.reverse();
        Self { results, ..self }
    }
}

#[derive(Default)]
pub struct Program {
    pub tables: Vec<Table>,
    /// The functions that `main` calls.
    pub helpers: Vec<Function>,
    pub main: Function,
    /// The names of the results: `x` and `y`, or `lat` and `lon`, and then any `height`.
    pub outputs: Vec<&'static str>,
}

impl Program {
    /// The main function with every call and every weighted sum written out, for languages that have no better.
    /// It does not allow for missing nodes, or for a choice of functions.
    pub fn inlined(&self) -> Function {
        let main = &self.main;
        let mut whole = Function::new(main.name.clone(), main.about.clone(), &main.parameters);
        let arguments = (0..main.parameters.len()).map(|index| main.parameter(index)).collect();
        let results = self.inline(main, arguments, &mut whole);
        whole.returning(results)
    }

    fn inline(&self, function: &Function, arguments: Vec<Expr>, whole: &mut Function) -> Vec<Expr> {
        let parameters = function.parameters.iter().map(|name| (*name).to_owned());
        let mut values: BTreeMap<String, Expr> = parameters.zip(arguments).collect();
        for statement in &function.body {
            let current = |expr: &Expr| expr.substituted(&mut |name| values[name].clone());
            match statement {
                Statement::Comment(text) => whole.comment(text),
                Statement::Require(test) => whole.require(test.substituted(&mut |name| values[name].clone())),
                Statement::Let(name, value) => {
                    let value = whole.bind(stem(name), current(value));
                    values.insert(name.clone(), value);
                }
                Statement::Call { function, arguments, result, .. } => {
                    let arguments = arguments.iter().map(current).collect();
                    let results = self.inline(&self.helpers[*function], arguments, whole);
                    values.extend(
                        results.into_iter().enumerate().map(|(index, value)| (element(result, index), value)),
                    );
                }
                Statement::Weigh { corner, weights, sums } => {
                    let corner = current(corner);
                    let [rows, columns] = [("row_weight", &weights[0]), ("column_weight", &weights[1])].map(
                        |(stem, weights)| {
                            weights.iter().map(|weight| whole.bind(stem, current(weight))).collect::<Vec<_>>()
                        },
                    );
                    for (name, table) in sums {
                        let node = |row: usize, column: usize| {
                            Expr::Node(
                                *table,
                                Box::new(&corner + (row * self.tables[*table].width + column) as f64),
                            )
                        };
                        let sum =
                            weighted_sum(&rows, |row| weighted_sum(&columns, |column| node(row, column)));
                        values.insert(name.clone(), whole.bind(stem(name), sum));
                    }
                }
            }
        }
        function.results.iter().map(|result| result.substituted(&mut |name| values[name].clone())).collect()
    }
}

/// A name without the number that [`Function::fresh_name`] gave it.
pub fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
}

fn weighted_sum(weights: &[Expr], term: impl Fn(usize) -> Expr) -> Expr {
    weights.iter().enumerate().fold(Expr::Number(0.0), |sum, (index, weight)| sum + weight * term(index))
}
