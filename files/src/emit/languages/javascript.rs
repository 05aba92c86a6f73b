//! An ES module.

use super::{Source, Syntax};
use crate::emit::expression::Expr;
use crate::emit::program::{Function, Program, Statement};

const INTERPOLATE: &str = "
// Sums a square of nodes by the weights of its rows and its columns. It gives null if missing nodes weigh too much.
function NAME_interpolate(nodes, corner, width, row_weights, column_weights, most_missing) {
    let sum = 0;
    let missing = 0;
    for (let row = 0; row < row_weights.length; row++) {
        for (let column = 0; column < column_weights.length; column++) {
            const weight = row_weights[row] * column_weights[column];
            const node = nodes[corner + row * width + column];
            if (Number.isNaN(node)) {
                missing += Math.abs(weight);
            } else {
                sum += weight * node;
            }
        }
    }
    return missing > most_missing ? null : sum / (1 - missing);
}
";

struct JavaScript<'a>(&'a Program);

impl Syntax for JavaScript<'_> {
    fn number(&self, number: f64) -> String {
        let text = format!("{number:?}");
        text.strip_suffix(".0").unwrap_or(&text).to_owned()
    }

    fn floor(&self, number: &str) -> String {
        format!("Math.floor({number})")
    }

    fn node(&self, table: usize, place: &Expr) -> String {
        format!("{}[{}]", self.0.tables[table].name, self.expr(place))
    }
}

impl JavaScript<'_> {
    fn body(&self, source: &mut Source, function: &Function) {
        let program = self.0;
        let fallible = |source: &mut Source, name: &str, call: &str| {
            source.line(1, &format!("const {name} = {call};"));
            source.line(1, &format!("if ({name} === null) return null;"));
        };
        for statement in &function.body {
            match statement {
                Statement::Comment(text) => source.comment(1, "//", text),
                Statement::Let(name, value) => {
                    source.line(1, &format!("const {name} = {};", self.expr(value)));
                }
                Statement::Require(test) => {
                    // A line must not end in `return`, so the block is written out.
                    source.line(1, &format!("if (!({})) {{", self.test(test)));
                    source.line(2, "return null;");
                    source.line(1, "}");
                }
                Statement::Call { choices, function, arguments, result } => {
                    let callee = choices.iter().rfold(
                        program.helpers[*function].name.clone(),
                        |rest, (test, chosen)| {
                            self.choose(&self.test(test), &program.helpers[*chosen].name, &rest)
                        },
                    );
                    fallible(source, result, &format!("{callee}({})", self.list(arguments)));
                }
                Statement::Weigh { corner, weights: [rows, columns], sums } => {
                    source.line(1, &format!("const row_weights = [{}];", self.list(rows)));
                    source.line(1, &format!("const column_weights = [{}];", self.list(columns)));
                    for (sum, index) in sums {
                        let table = &program.tables[*index];
                        let square = format!("{}, {}, {}", table.name, self.expr(corner), table.width);
                        let most_missing = self.number(table.most_missing);
                        let name = &program.main.name;
                        fallible(
                            source,
                            sum,
                            &format!(
                                "{name}_interpolate({square}, row_weights, column_weights, {most_missing})"
                            ),
                        );
                    }
                }
            }
        }
        source.line(1, &format!("return [{}];", self.list(&function.results)));
        source.line(0, "}");
    }
}

pub fn usage(program: &Program) -> String {
    format!(
        "{}({}) returns [{}], or null where it has no result.",
        program.main.name,
        program.main.parameters.join(", "),
        program.outputs.join(", ")
    )
}

pub fn print(program: &Program, header: &[(&str, String)]) -> String {
    let main = &program.main;
    let javascript = JavaScript(program);
    let mut source = Source::default();
    source.header("//", header);
    if !program.tables.is_empty() {
        source.0 += &INTERPOLATE.replace("NAME", &main.name);
    }
    for table in &program.tables {
        source.line(0, "");
        source.comment(0, "//", &table.about);
        source.line(0, &format!("const {} = new Float64Array([", table.name));
        source.values(&table.values, "NaN");
        source.line(0, "]);");
    }
    for helper in &program.helpers {
        source.line(0, "");
        source.comment(0, "//", &helper.about);
        source.line(0, &format!("function {}({}) {{", helper.name, helper.parameters.join(", ")));
        javascript.body(&mut source, helper);
    }
    source.line(0, "");
    source.line(0, &format!("export function {}({}) {{", main.name, main.parameters.join(", ")));
    let are_not_numbers: Vec<String> =
        main.parameters.iter().map(|name| format!("typeof {name} !== \"number\"")).collect();
    source.line(1, &format!("if ({}) return null;", are_not_numbers.join(" || ")));
    javascript.body(&mut source, main);
    source.0
}
