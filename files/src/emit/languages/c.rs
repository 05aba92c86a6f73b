//! A C99 header.

use super::{Source, Syntax};
use crate::emit::expression::Expr;
use crate::emit::program::{Function, Program, Statement};

const INTERPOLATE: &str = "
// Sums a square of nodes by the weights of its rows and its columns. It fails if missing nodes weigh too much.
static inline int NAME_interpolate(const int_least32_t *corner, int width, int size, const double *row_weights,
        const double *column_weights, double most_missing, double *result) {
    double sum = 0.0;
    double missing = 0.0;
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            const double weight = row_weights[row] * column_weights[column];
            const int_least32_t node = corner[row * width + column];
            if (node == INT32_MIN) {
                missing += weight < 0.0 ? -weight : weight;
            } else {
                sum += weight * node;
            }
        }
    }
    if (missing > most_missing) return 1;
    *result = sum / (1.0 - missing);
    return 0;
}
";

struct C<'a>(&'a Program);

impl Syntax for C<'_> {
    fn floor(&self, number: &str) -> String {
        format!("(double)(long)({number})")
    }

    fn node(&self, table: usize, place: &Expr) -> String {
        format!("{}[(long){}]", self.0.tables[table].name, self.expr(place))
    }
}

impl C<'_> {
    fn body(&self, source: &mut Source, function: &Function) {
        let program = self.0;
        for statement in &function.body {
            match statement {
                Statement::Comment(text) => source.comment(1, "//", text),
                Statement::Let(name, value) => {
                    source.line(1, &format!("const double {name} = {};", self.expr(value)));
                }
                Statement::Require(test) => source.line(1, &format!("if (!({})) return 1;", self.test(test))),
                Statement::Call { choices, function, arguments, result } => {
                    let last = &program.helpers[*function];
                    let callee = choices.iter().rfold(last.name.clone(), |rest, (test, chosen)| {
                        self.choose(&self.test(test), &program.helpers[*chosen].name, &rest)
                    });
                    source.line(1, &format!("double {result}[{}];", last.results.len()));
                    source.line(1, &format!("if ({callee}({}, {result})) return 1;", self.list(arguments)));
                }
                Statement::Weigh { corner, weights: [rows, columns], sums } => {
                    source.line(1, &format!("const double row_weights[] = {{{}}};", self.list(rows)));
                    source.line(1, &format!("const double column_weights[] = {{{}}};", self.list(columns)));
                    for (sum, index) in sums {
                        let table = &program.tables[*index];
                        let square =
                            format!("&{}, {}, {}", self.node(*index, corner), table.width, rows.len());
                        let call = format!(
                            "{}_interpolate({square}, row_weights, column_weights, {:?}, &{sum})",
                            program.main.name, table.most_missing
                        );
                        source.line(1, &format!("double {sum};"));
                        source.line(1, &format!("if ({call}) return 1;"));
                    }
                }
            }
        }
        for (index, result) in function.results.iter().enumerate() {
            source.line(1, &format!("out[{index}] = {};", self.expr(result)));
        }
        source.line(1, "return 0;");
        source.line(0, "}");
    }
}

pub fn usage(program: &Program) -> String {
    format!(
        "{}(in, out) reads {} from in, and writes {} to out. It returns 0, or 1 where it has no result.",
        program.main.name,
        program.main.parameters.join(", "),
        program.outputs.join(", ")
    )
}

pub fn print(program: &Program, header: &[(&str, String)]) -> String {
    let name = &program.main.name;
    let c = C(program);
    let mut source = Source::default();
    source.header("//", header);
    source.0.extend(["\n#ifndef STATEPLANE_", name, "_H\n#define STATEPLANE_", name, "_H\n"]);
    if !program.tables.is_empty() {
        source.0 += "\n#include <stdint.h>\n";
        source.0 += &INTERPOLATE.replace("NAME", name);
    }
    for table in &program.tables {
        source.line(0, "");
        source.comment(0, "//", &table.about);
        source.line(0, &format!("static const int_least32_t {}[] = {{", table.name));
        source.values(&table.values, "INT32_MIN");
        source.line(0, "};");
    }
    for helper in &program.helpers {
        source.line(0, "");
        source.comment(0, "//", &helper.about);
        source.line(
            0,
            &format!(
                "static inline int {}(double {}, double *out) {{",
                helper.name,
                helper.parameters.join(", double ")
            ),
        );
        c.body(&mut source, helper);
    }
    source.line(0, "");
    source.line(0, &format!("static inline int {name}(const double *in, double *out) {{"));
    for (index, parameter) in program.main.parameters.iter().enumerate() {
        source.line(1, &format!("const double {parameter} = in[{index}];"));
    }
    c.body(&mut source, &program.main);
    source.0 + "\n#endif\n"
}
