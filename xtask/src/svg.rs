//! Just enough SVG for the two charts.

use std::fmt::Write;

pub const BLUE: &str = "#1f62a8";
pub const ORANGE: &str = "#c8641b";
pub const GREY: &str = "#8a8f98";
pub const PALE: &str = "#e6eaf0";

pub struct Drawing(String);

impl Drawing {
    pub fn new([width, height]: [f64; 2], title: &str) -> Self {
        let mut drawing = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" \
             font-family=\"sans-serif\" font-size=\"12\" role=\"img\">\n<title>{title}</title>\n"
        ));
        drawing.rectangle([0.0; 2], [width, height], "#fff");
        let _ = writeln!(
            drawing.0,
            "<text x=\"12\" y=\"22\" font-size=\"14\" font-weight=\"bold\">{title}</text>"
        );
        drawing
    }

    pub fn rectangle(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], colour: &str) {
        let _ = writeln!(
            self.0,
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{colour}\"/>"
        );
    }

    pub fn dots(&mut self, centres: impl Iterator<Item = [f64; 2]>, colour: &str) {
        let _ = write!(self.0, "<path stroke=\"{colour}\" stroke-width=\"2\" stroke-linecap=\"round\" d=\"");
        for [x, y] in centres {
            let _ = write!(self.0, "M{x:.1} {y:.1}h0");
        }
        self.0 += "\"/>\n";
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub fn text(&mut self, [x, y]: [f64; 2], anchor: &str, text: &str) {
        let _ = writeln!(self.0, "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{text}</text>");
    }

    pub fn save(self, path: &str) -> crate::project::Result {
        std::fs::write(crate::project::in_project(path), self.0 + "</svg>\n")?;
        eprintln!("drew {path}");
        Ok(())
    }
}
