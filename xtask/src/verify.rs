//! `cargo xtask verify`.

use stateplane_tests::books::{BOOKS, Book, Column};

use crate::project::Result;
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
    let headings = Column::ALL.map(|(.., heading, _)| heading).join(" | ");
    println!("| Zone | {headings} | Worked stations (ft) |\n|{}", "---|".repeat(8));
    let mut failures = 0;
    for book in BOOKS {
        let mut figures = book.figures();
        figures.retain(|figure| !figure.is_doubtful);
        failures +=
            figures.iter().filter(|figure| figure.residual.abs() > book.allowance(figure.column)).count();
        let cells = Column::ALL.map(|(column, .., decimals)| {
            let sizes = || {
                figures.iter().filter(|figure| figure.column == column).map(|figure| figure.residual.abs())
            };
            format!("{:.*} ({})", decimals + 1, sizes().fold(0.0, f64::max), sizes().count())
        });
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

/// A panel for each zone and column, on the scale of that column's allowance.
fn draw() -> Drawing {
    const PANEL: [f64; 2] = [128.0, 52.0];
    const REACH: f64 = 2.0;
    let mut drawing =
        Drawing::new([1000.0, 620.0], "Generated figure less printed figure, down each column of each book");
    let key = "The band is what the books' hand computation allows. Orange figures were probably misread; those off the scale are on its edge.";
    drawing.text([12.0, 40.0], "start", key);
    for (row, book) in BOOKS.iter().enumerate() {
        let top = 80.0 + 66.0 * row as f64;
        let figures = book.figures();
        drawing.text([12.0, top + PANEL[1] / 2.0 + 4.0], "start", book.name);
        for (place, (column, _, heading, _)) in Column::ALL.into_iter().enumerate() {
            let left = 150.0 + 141.0 * place as f64;
            let (first, rows) = match column {
                Column::MappingAngle => (book.table_ii[0].minutes_west, book.table_ii.len()),
                _ => (book.table_i[0].minutes, book.table_i.len()),
            };
            let across = |minutes: i32| left + PANEL[0] * f64::from(minutes - first) / rows as f64;
            let down = |share: f64| top + PANEL[1] * (0.5 - share.clamp(-REACH, REACH) / (2.0 * REACH));
            if row == 0 {
                drawing.text([left + PANEL[0] / 2.0, top - 12.0], "middle", heading);
            }
            drawing.rectangle([left, down(1.0)], [PANEL[0], down(-1.0) - down(1.0)], PALE);
            drawing.rectangle([left, down(0.0)], [PANEL[0], 0.5], GREY);
            for (is_doubtful, colour) in [(false, BLUE), (true, ORANGE)] {
                let rows = figures
                    .iter()
                    .filter(|figure| figure.column == column && figure.is_doubtful == is_doubtful);
                drawing.dots(
                    rows.map(|figure| {
                        [across(figure.minutes), down(figure.residual / book.allowance(column))]
                    }),
                    colour,
                );
            }
        }
    }
    drawing
}
