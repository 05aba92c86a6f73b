//! `cargo xtask verify`.

use stateplane_tests::books::{BOOKS, Book, Column};

use crate::Result;
use crate::svg::{BLUE, Drawing, GREY, ORANGE, PALE};

/// The largest miss of the worked stations by the method `published`, in feet.
fn station_miss(book: &Book) -> Result<Option<f64>> {
    let mut largest = None;
    for station in book.printed("stations") {
        let [x, y] =
            (book.forward)([station.seconds("lat") / 3600.0, -station.seconds("lon_west") / 3600.0])?;
        let miss = (x - station.number("x_ft")).abs().max((y - station.number("y_ft")).abs());
        largest = Some(miss.max(largest.unwrap_or(0.0)));
    }
    Ok(largest)
}

pub fn run() -> Result {
    println!("The largest difference from the print, and in brackets the number of figures.\n");
    println!(
        "| Zone | R (ft) | Scale (7th place of logs) | θ (\") | Worked stations (ft) |\n|---|---|---|---|---|"
    );
    let mut failures = 0;
    for book in BOOKS {
        let mut figures = book.figures();
        figures.retain(|figure| !figure.is_doubtful);
        failures +=
            figures.iter().filter(|figure| figure.residual.abs() > book.allowance(figure.column)).count();
        let cells = [(Column::Radius, 3), (Column::ScaleLog, 2), (Column::MappingAngle, 5)].map(
            |(column, decimals)| {
                let sizes = || {
                    figures
                        .iter()
                        .filter(|figure| figure.column == column)
                        .map(|figure| figure.residual.abs())
                };
                sizes()
                    .reduce(f64::max)
                    .map_or("none read".to_owned(), |most| format!("{most:.decimals$} ({})", sizes().count()))
            },
        );
        let stations = station_miss(book)?.map_or("none printed".to_owned(), |miss| format!("{miss:.3} (2)"));
        println!("| {} | {} | {stations} |", book.name, cells.join(" | "));
    }
    draw().save("docs/images/residuals.svg")?;
    if failures > 0 {
        Err(format!("{failures} figures are further from the books than allowed").into())
    } else {
        Ok(())
    }
}

/// A panel for each zone. A doubtful figure that is off the scale is drawn on its edge.
fn draw() -> Drawing {
    const PANEL: [f64; 2] = [320.0, 96.0];
    const REACH: f64 = 0.08;
    let mut drawing =
        Drawing::new([800.0, 640.0], "Generated radius less printed radius, in feet, by latitude");
    drawing.text(
        [12.0, 40.0],
        "start",
        "The band is ±0.015 ft. Orange figures were probably misread; those off the scale are on its edge.",
    );
    for (index, book) in BOOKS.iter().enumerate() {
        let (left, top) = (60.0 + 395.0 * (index % 2) as f64, 76.0 + 142.0 * (index / 2) as f64);
        let [first, last] = [0, book.table_i.len() - 1].map(|row| book.table_i[row].minutes);
        let across = |minutes: i32| left + PANEL[0] * f64::from(minutes - first) / f64::from(last - first);
        let down = |feet: f64| top + PANEL[1] * (0.5 - feet.clamp(-REACH, REACH) / (2.0 * REACH));
        drawing.text([left, top - 6.0], "start", book.name);
        drawing.rectangle([left, down(0.015)], [PANEL[0], down(-0.015) - down(0.015)], PALE);
        for feet in [-REACH, 0.0, REACH] {
            drawing.rectangle([left, down(feet)], [PANEL[0], 0.5], GREY);
            drawing.text([left - 6.0, down(feet) + 4.0], "end", &feet.to_string());
        }
        for (minutes, anchor) in [(first, "start"), (last, "end")] {
            drawing.text(
                [across(minutes), top + PANEL[1] + 15.0],
                anchor,
                &format!("{}°{:02}'", minutes / 60, minutes % 60),
            );
        }
        let figures = book.figures();
        for (is_doubtful, colour) in [(false, BLUE), (true, ORANGE)] {
            let radii = figures
                .iter()
                .filter(|figure| figure.column == Column::Radius && figure.is_doubtful == is_doubtful);
            drawing.dots(radii.map(|figure| [across(figure.minutes), down(figure.residual)]), colour);
        }
    }
    drawing
}
