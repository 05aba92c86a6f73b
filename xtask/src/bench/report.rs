//! The library's timings as a table and as a chart.

use crate::svg::{BLUE, Drawing, GREY};

/// A line of the table: a time in nanoseconds a point, and the line that it is a ratio to.
pub struct Timing {
    pub name: String,
    pub time: f64,
    pub versus: Versus,
}

#[derive(Clone, Copy)]
pub enum Versus {
    Nothing,
    /// How many times as fast as the faster of these two lines.
    Peers(usize),
    /// What share of this line's time.
    Line(usize, &'static str),
}

pub fn faster_peer(column: &[Timing], first: usize) -> f64 {
    column[first].time.min(column[first + 1].time)
}

fn cell(column: &[Timing], line: usize) -> String {
    let Timing { time, versus, .. } = column[line];
    match versus {
        Versus::Nothing => format!("{time:.*}", if time < 10.0 { 2 } else { 0 }),
        Versus::Peers(first) => format!("{time:.2}, **{:.0}×**", faster_peer(column, first) / time),
        Versus::Line(other, whose) => format!("{time:.2}, {:.2} of {whose}", time / column[other].time),
    }
}

pub fn table(names: &[&str], columns: &[Vec<Timing>]) {
    println!("| Nanoseconds a point | {} |\n|---|---|---|---|---|", names.join(" | "));
    for (index, Timing { name, .. }) in columns[0].iter().enumerate() {
        let cells: Vec<String> = columns.iter().map(|column| cell(column, index)).collect();
        println!("| {name} | {} |", cells.join(" | "));
    }
}

/// `times` has the peer's and ours for each case.
pub fn chart(names: &[&str], times: &[[f64; 2]]) -> Drawing {
    let mut drawing = Drawing::new([800.0, 250.0], "Million points a second on one core, in slices of 4,096");
    let fastest = times.iter().map(|[_, ours]| *ours).fold(f64::INFINITY, f64::min);
    for (index, (name, [peer, ours])) in names.iter().zip(times).enumerate() {
        let top = 44.0 + 50.0 * index as f64;
        drawing.text([200.0, top + 22.0], "end", name);
        let bars = [
            (ours, BLUE, format!("stateplane ({:.0}×)", peer / ours)),
            (peer, GREY, "the faster of geodesy and proj4rs".to_owned()),
        ];
        for (row, (time, colour, label)) in bars.into_iter().enumerate() {
            let y = top + 19.0 * row as f64;
            let width = 420.0 * fastest / time;
            drawing.rectangle([210.0, y], [width, 16.0], colour);
            drawing.text([216.0 + width, y + 12.0], "start", &format!("{:.0}  {label}", 1000.0 / time));
        }
    }
    drawing
}
