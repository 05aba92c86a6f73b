//! A printable record of a conversion or a calibration, as one self-contained page.
//!
//! ```
//! use stateplane_files::record::{Checksum, Record};
//! use stateplane_files::{Input, Options, convert};
//!
//! let file = b"lat,lon\n40.2645,-76.8837\n";
//! let mut options = Options::new(Some("nad83".parse()?), "EPSG:2272".parse()?);
//! Record::prepare(&mut options);
//! let mut messages = Vec::new();
//! let report = convert(Input::stream(&file[..]), &mut Vec::new(), &options, &mut messages)?;
//!
//! let mut record = Record::new(1_798_156_800);
//! record.add_conversion(&[Checksum::of("wells.csv", &file[..])?], &report, &messages);
//! assert!(record.html().contains("2026-12-25"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checksum;
mod plan;

use std::fmt::Write;

use stateplane::runtime::{Step, System, ZoneInfo};

pub use self::checksum::Checksum;
use crate::calibrate::Calibration;
use crate::diagnostics::message::{Level, Message, Refusal};
use crate::engine::labels;
use crate::engine::report::{Preview, Report};
use crate::options::Options;
use crate::text::style::escaped;

const FIRST_POINTS: usize = 8;
const MOST_ROW_MESSAGES: usize = 5000;

/// A page that is being written.
#[derive(Clone, Debug)]
pub struct Record {
    date: String,
    body: String,
}

/// The date and the time in UTC, by counting off the years and the months from 1970.
fn date(seconds: u64) -> String {
    let mut days = seconds / 86_400;
    let mut year = 1970_u64;
    let mut month = 0;
    loop {
        let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let length = [31, 28 + u64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
        if days < length {
            return format!(
                "{year}-{:02}-{:02} {:02}:{:02} UTC",
                month + 1,
                days + 1,
                seconds / 3600 % 24,
                seconds / 60 % 60
            );
        }
        days -= length;
        month = (month + 1) % 12;
        year += u64::from(month == 0);
    }
}

fn describe(system: &System) -> Vec<(&'static str, String)> {
    let is_site = system.zone().is_some_and(|zone| zone.definition().site_heights.is_some());
    let mut lines = vec![(
        "System",
        system.zone().map_or(system.clone().with_heights(None).to_string(), ZoneInfo::label),
    )];
    lines.extend(system.full_code().map(|code| ("Code", code)));
    lines.push(("Datum", system.frame_name()));
    lines.extend(system.epoch().map(|epoch| ("Epoch", epoch.to_string())));
    lines.push(("Unit", system.unit().map_or("degrees".to_owned(), |unit| unit.to_string())));
    let whose = if is_site { "The site's own, tied to " } else { "" };
    let heights =
        system.heights().map(|heights| format!("{whose}{}, in {}", heights.reference, heights.unit));
    lines.extend(heights.map(|heights| ("Heights", heights)));
    if let Some(zone) = system.zone() {
        lines.push(("Projection", zone.projection().to_owned()));
        lines.extend(zone.parameters().into_iter().filter(|(name, _)| *name != "Source"));
    }
    lines
}

fn step_row(number: usize, step: &Step) -> Vec<String> {
    let model = step.method.clone().unwrap_or_default();
    let accuracy = match step.accuracy {
        Some(metres) => format!("{metres:.3}\u{a0}m"),
        None if model.is_empty() => "exact".to_owned(),
        None => "not\u{a0}stated".to_owned(),
    };
    vec![format!("{number}. {} to {}", step.from, step.to), model, accuracy]
}

/// A header, and each point's coordinates before and after.
fn point_rows(preview: &[Preview]) -> Vec<Vec<String>> {
    let cells = |row: &Preview| {
        let name = labels::first_named(&row.values, labels::NAMES)
            .or(row.values.iter().position(|(name, _)| labels::holds_names(name)));
        let mut cells = vec![(
            "Point".to_owned(),
            name.map_or(format!("line {}", row.line), |index| row.values[index].1.clone()),
        )];
        cells.extend(row.coordinates.iter().map(|(name, value)| (format!("{name} before"), value.clone())));
        cells
            .extend(row.results.iter().take(2).map(|(name, value)| (format!("{name} after"), value.clone())));
        cells.extend(row.height.clone().map(|height| ("z after".to_owned(), height)));
        cells
    };
    let rows: Vec<Vec<(String, String)>> = preview.iter().take(FIRST_POINTS).map(cells).collect();
    let header: Vec<String> =
        rows.iter().max_by_key(|row| row.len()).into_iter().flatten().map(|(name, _)| name.clone()).collect();
    let under = |row: &[(String, String)], name: &String| {
        row.iter().find(|cell| cell.0 == *name).map(|cell| cell.1.clone()).unwrap_or_default()
    };
    let body = rows.iter().map(|row| header.iter().map(|name| under(row, name)).collect());
    [header.clone()].into_iter().chain(body).collect()
}

impl Record {
    /// An empty record, dated by the seconds since the start of 1970.
    pub fn new(unix_seconds: u64) -> Self {
        // The last second of the year 9999.
        Self { date: date(unix_seconds.min(253_402_300_799)), body: String::new() }
    }

    /// Has a conversion keep what its record needs: the first points, and the rows that fail.
    pub fn prepare(options: &mut Options) {
        options.preview = options.preview.max(FIRST_POINTS);
        options.row_messages = MOST_ROW_MESSAGES;
    }

    fn heading(&mut self, title: &str) {
        let _ = writeln!(self.body, "<h2>{title}</h2>");
    }

    fn facts(&mut self, lines: &[(&str, String)]) {
        self.body += "<table>\n";
        for (name, value) in lines {
            let _ = writeln!(self.body, "<tr><th scope=\"row\">{name}</th><td>{}</td></tr>", escaped(value));
        }
        self.body += "</table>\n";
    }

    /// The first row is the header.
    fn table(&mut self, class: &str, rows: &[Vec<String>]) {
        let _ = write!(self.body, "<table class=\"{class}\"><thead>");
        for (index, row) in rows.iter().enumerate() {
            let tag = if index == 0 { "th" } else { "td" };
            self.body += "<tr>";
            for cell in row {
                let _ = write!(self.body, "<{tag}>{}</{tag}>", escaped(cell));
            }
            self.body += if index == 0 { "</tr></thead>\n" } else { "</tr>\n" };
        }
        self.body += "</table>\n";
    }

    fn list<'a>(&mut self, title: &str, messages: impl Iterator<Item = &'a Message>) {
        self.heading(title);
        let items: Vec<String> = messages
            .map(|message| format!("<li>{}</li>\n", escaped(&message.to_string().replace('`', ""))))
            .collect();
        let _ = if items.is_empty() {
            writeln!(self.body, "<p>None.</p>")
        } else {
            writeln!(self.body, "<ul>\n{}</ul>", items.concat())
        };
    }

    fn start(&mut self, title: &str, inputs: &[Checksum], more: Vec<(&str, String)>) {
        let _ = writeln!(self.body, "<h1>{title}</h1>");
        let mut lines = vec![
            ("Made by", format!("stateplane {}", env!("CARGO_PKG_VERSION"))),
            ("Date", self.date.clone()),
        ];
        for input in inputs {
            lines.extend([
                ("Input", format!("{} ({} bytes)", input.name, input.bytes)),
                ("SHA-256", input.sha256.clone()),
            ]);
        }
        lines.extend(more);
        self.facts(&lines);
    }

    fn systems(&mut self, systems: [(&str, &System); 2]) {
        self.body += "<div class=\"systems\">\n";
        for (title, system) in systems {
            self.body += "<div>";
            self.heading(title);
            self.facts(&describe(system));
            self.body += "</div>\n";
        }
        self.body += "</div>\n";
    }

    fn steps(&mut self, steps: &[Step], accuracy: Option<f64>) {
        self.heading("Steps");
        let header = ["Step", "Model", "Accuracy"].map(str::to_owned).to_vec();
        if !steps.is_empty() {
            let rows = steps.iter().zip(1..).map(|(step, number)| step_row(number, step));
            self.table("steps", &[header].into_iter().chain(rows).collect::<Vec<_>>());
        }
        let _ = match accuracy {
            Some(metres) => writeln!(self.body, "<p>In all, positions are good to about {metres:.2} m.</p>"),
            None => writeln!(self.body, "<p>No datum, frame or epoch changes.</p>"),
        };
    }

    fn notices(&mut self, messages: &[Message]) {
        let notices =
            messages.iter().filter(|message| message.level == Level::Notice && !message.lists_steps());
        if notices.clone().next().is_some() {
            self.list("Notices", notices);
        }
    }

    /// Adds a conversion, with the messages that its observer was given.
    pub fn add_conversion(&mut self, inputs: &[Checksum], report: &Report, messages: &[Message]) {
        let Report { rows, failed, warned, blank, .. } = report;
        let counts = format!(
            "{rows} in all: {} converted, {failed} failed, {blank} without coordinates, {warned} with a warning",
            rows - failed - blank
        );
        self.start(
            "Record of a coordinate conversion",
            inputs,
            vec![("Read as", report.reading.clone()), ("Rows", counts)],
        );
        self.systems([("From", &report.from), ("To", &report.to)]);
        self.steps(&report.steps, report.accuracy);

        let of_rows = |level: Level| report.row_messages.iter().filter(move |message| message.level == level);
        let of_file =
            messages.iter().filter(|message| message.level == Level::Warning && message.line.is_none());
        self.list("Warnings", of_file.chain(of_rows(Level::Warning)));
        self.list("Rows that failed", of_rows(Level::Failure));
        if report.row_messages.len() >= MOST_ROW_MESSAGES {
            let _ = writeln!(
                self.body,
                "<p>Only the first {MOST_ROW_MESSAGES} messages about rows are listed.</p>"
            );
        }
        self.notices(messages);
        self.heading("The first points");
        self.table("numbers", &point_rows(&report.preview));
    }

    /// Adds a file, one of several, that could not be converted.
    pub fn add_refusal(&mut self, name: &str, refusal: &Refusal) {
        self.start(
            "A file that was not converted",
            &[],
            vec![("Input", name.to_owned()), ("Reason", refusal.to_string())],
        );
    }

    /// Adds a calibration, with the messages that its observer was given. The inputs are the control and the site's file.
    pub fn add_calibration(&mut self, inputs: &[Checksum], calibration: &Calibration, messages: &[Message]) {
        let checks = calibration.points.iter().filter(|point| point.is_check).count();
        let counts =
            format!("{} fitted, and {checks} used only as checks", calibration.points.len() - checks);
        self.start("Record of a site calibration", inputs, vec![("Points", counts)]);
        self.systems([("Control", &calibration.control_system), ("Site", &calibration.system)]);
        self.steps(&calibration.steps, calibration.accuracy);
        self.heading("The fit");
        self.facts(&calibration.summary());
        self.list("Warnings", messages.iter().filter(|message| message.level == Level::Warning));
        self.notices(messages);

        self.heading("Residuals: the site's coordinates less the fit's");
        self.table("numbers", &calibration.residual_rows());
        self.body += &calibration.plan_svg();
        self.heading("The points");
        let header = ["Point", "Grid x", "Grid y", "Control z", "Site x", "Site y", "Site z"]
            .map(str::to_owned)
            .to_vec();
        let rows = calibration.points.iter().map(|point| {
            let [control_z, site_z] = [0, 1].map(|side| point.heights.map(|heights| heights[side]));
            let values = [
                Some(point.grid[0]),
                Some(point.grid[1]),
                control_z,
                Some(point.site[0]),
                Some(point.site[1]),
                site_z,
            ];
            let cells = values.map(|value| value.map(|value| format!("{value:.4}")).unwrap_or_default());
            [point.name.clone()].into_iter().chain(cells).collect()
        });
        self.table("numbers", &[header].into_iter().chain(rows).collect::<Vec<_>>());
    }

    /// The whole page.
    pub fn html(&self) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>Record of {}</title>\n\
             <style>\n{}</style>\n</head>\n<body>\n{}<footer><span>Checked by</span><span>Date</span></footer>\n</body>\n</html>\n",
            self.date,
            include_str!("record.css"),
            self.body
        )
    }
}
