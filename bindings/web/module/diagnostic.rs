//! The library's messages in the page's words.

use serde::Serialize;
use stateplane::runtime::{Advice, GridFile, SetupErrorKind};
use stateplane_files::{Level, Message, Part, Refusal, RefusalKind, Remedy};

/// A button that mends a problem.
#[derive(Serialize)]
struct Button {
    label: String,
    /// The field that it sets.
    option: String,
    /// Without one, it shows the field.
    value: Option<String>,
}

#[derive(Serialize)]
pub struct Diagnostic {
    level: &'static str,
    text: String,
    remedies: Vec<Button>,
    /// Each missing grid, with its size.
    grids: Vec<(&'static str, u64)>,
}

pub type Outcome<T> = Result<T, Diagnostic>;

/// What heights are commonly measured from.
const USUAL_HEIGHTS: [(&str, &str); 4] = [
    ("Ellipsoid heights in metres, from GNSS", "+ellipsoid:m"),
    ("NAVD88 in metres", "+navd88:m"),
    ("NAVD88 in US survey feet", "+navd88:us-ft"),
    ("NGVD29 in US survey feet", "+ngvd29:us-ft"),
];

/// Marks of advice that is for a shell, each with what the page says instead.
const SHELL_ADVICE: [(&str, &str); 9] = [
    ("+ellipsoid:", "choose the heights under From and To"),
    ("+navd88:", "choose the heights under From and To"),
    ("@20", "type the date of the coordinates in the epoch's box, under the system"),
    ("gdalwarp", "reproject it in a GIS, such as with Warp in QGIS"),
    ("ogr2ogr", "export it as GeoJSON from QGIS, or its points from CAD as a text file"),
    ("gunzip", "unpack it first"),
    ("pipe one in", "choose another file"),
    ("stateplane ", "choose it from the list"),
    ("Python", "export it as CSV"),
];

/// The page's name for an option.
fn label_of(option: &str) -> String {
    match option {
        "from" => "From".to_owned(),
        "to" => "To".to_owned(),
        "lang" => "language".to_owned(),
        "bbox" => "box".to_owned(),
        _ => option.replace('-', " "),
    }
}

fn as_label(remedy: Remedy<'_>) -> String {
    match remedy.value {
        None | Some("true") => label_of(remedy.option),
        Some(value) => format!("{}: {value}", label_of(remedy.option)),
    }
}

/// The text with its advice for a shell replaced, and with quotation marks for backticks.
fn in_own_words(text: &str) -> String {
    let mut clauses = text.split("; ");
    let mut kept = vec![clauses.next().unwrap_or_default()];
    for clause in clauses {
        let own = SHELL_ADVICE.iter().find(|(mark, _)| clause.contains(mark)).map_or(clause, |(_, own)| own);
        if !kept.contains(&own) {
            kept.push(own);
        }
    }
    let mut is_open = false;
    let quote = |character| {
        is_open ^= character == '`';
        match character {
            '`' if is_open => '“',
            '`' => '”',
            other => other,
        }
    };
    kept.join("; ").chars().map(quote).collect()
}

fn missing_grids(part: Part<'_>) -> &[&'static str] {
    if let Part::Advice(Advice::FetchGrids { names, .. }) = part { names } else { &[] }
}

impl Diagnostic {
    pub fn failure(text: &str) -> Self {
        Self { level: "failure", text: in_own_words(text), remedies: Vec::new(), grids: Vec::new() }
    }

    pub fn with_button(mut self, label: &str, option: &str, value: Option<&str>) -> Self {
        self.remedies.push(Button {
            label: label.to_owned(),
            option: option.to_owned(),
            value: value.map(str::to_owned),
        });
        self
    }

    /// Asks what the source's heights are, with a button for each usual answer.
    fn asking_for_heights(self) -> Self {
        USUAL_HEIGHTS
            .into_iter()
            .fold(self, |asking, (label, heights)| asking.with_button(label, "from", Some(heights)))
    }

    /// Points that lie in another zone most often mean a wrong choice here, so the page warns of it.
    fn of_other_zone(text: &str, Remedy { option, value, .. }: Remedy<'_>) -> Option<Self> {
        let zone: stateplane::runtime::ZoneInfo = value?.parse().ok()?;
        let (place, _) = text.split_once(", whose zone is")?;
        let title = zone.title();
        let system = crate::systems::in_usual_unit(zone).to_string();
        let warning = Self { level: "warning", ..Self::failure(&format!("{place}, whose zone is {title}")) };
        Some(warning.with_button(&format!("Use {title}"), option, Some(&system)))
    }

    pub fn of(message: &Message) -> Self {
        // The page has a button for grids in place of advice.
        let text = message.clone().brief().render(|remedy| format!("`{}`", as_label(remedy)), |_| None);
        if let Some(warning) = message.other_zone().and_then(|zone| Self::of_other_zone(&text, zone)) {
            return warning;
        }
        let level = match message.level {
            Level::Notice => "notice",
            Level::Warning => "warning",
            _ => "failure",
        };
        let grids = message.parts().flat_map(missing_grids).filter_map(|name| GridFile::find(name));
        let grids = grids.map(|file| (file.name(), file.published_bytes())).collect();
        let diagnostic = Self { level, grids, ..Self::failure(&text) };
        // The library advises this pair of examples wherever the source's heights are wanted.
        if text
            .split("; ")
            .skip(1)
            .any(|advice| advice.contains("+ellipsoid:m") && advice.contains("+navd88:us-ft"))
        {
            let problem = text.split("; ").next().unwrap_or_default();
            return Self { text: format!("{}. What are the heights?", in_own_words(problem)), ..diagnostic }
                .asking_for_heights();
        }
        message.remedies().fold(diagnostic, |diagnostic, remedy| {
            let ellipsis = if remedy.value.is_some() { "" } else { "…" };
            diagnostic.with_button(&(as_label(remedy) + ellipsis), remedy.option, remedy.value)
        })
    }
}

impl<E: Into<Refusal>> From<E> for Diagnostic {
    fn from(error: E) -> Self {
        let refusal = error.into();
        match refusal.kind {
            RefusalKind::NoSystem => Self { level: "question", ..Self::failure("This file does not say which system it is in.") },
            RefusalKind::Setup(SetupErrorKind::DamagedGrid) if refusal.message.to_string().contains("built-in") => Self::failure(
                "a grid that this needs did not load, or is damaged; check the connection, since only places that have been used before work without one",
            )
            .with_button("Try again", "", None),
            _ => Self::of(&refusal.message),
        }
    }
}
