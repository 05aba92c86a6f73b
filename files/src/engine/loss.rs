//! What an input holds besides its points and their values, and what of that the output has no place for.
//!
//! A reader declares what it found, and a writer what it can hold. [`report`] compares the two. That gives every
//! message about loss, and decides whether the output may take the input's place.

use crate::diagnostics::message::Outcome;
use crate::diagnostics::observer::Reporter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// The third number of a vertex.
    Heights,
    /// The fourth number of a vertex, or M.
    Measures,
    /// The fields of a row or a feature.
    Attributes,
    /// Titles and comments among the rows, or rows that are marked as deleted.
    Comments,
    Formulas,
    /// Fonts, styles, charts and the like.
    Formatting,
    /// Other sheets, layers or tables.
    OtherLayers,
    /// Other files in an archive.
    OtherFiles,
    /// Whatever else only the input's own format has a place for.
    Metadata,
}

impl Content {
    pub const ALL: &'static [Self] = &[
        Self::Heights,
        Self::Measures,
        Self::Attributes,
        Self::Comments,
        Self::Formulas,
        Self::Formatting,
        Self::OtherLayers,
        Self::OtherFiles,
        Self::Metadata,
    ];

    /// What any table holds. Measures go in a column of WKT.
    pub const OF_TABLES: &'static [Self] = &[Self::Heights, Self::Measures, Self::Attributes];

    /// Whether it belongs to the points themselves, so that its loss is a warning and not a notice.
    fn is_data(self) -> bool {
        matches!(self, Self::Heights | Self::Measures | Self::Attributes)
    }
}

/// Something that an input holds.
#[derive(Clone)]
pub struct Found {
    pub content: Content,
    /// It in words, to follow "left out".
    pub words: String,
}

impl Found {
    pub fn new(content: Content, words: impl Into<String>) -> Self {
        Self { content, words: words.into() }
    }
}

/// The rows and the fields that a format without attributes was given, and could not use.
#[cfg(any(feature = "las", feature = "dxf"))]
#[derive(Default)]
pub struct Unused {
    fields: std::collections::BTreeSet<String>,
    pub blank_rows: u64,
}

#[cfg(any(feature = "las", feature = "dxf"))]
impl Unused {
    /// The most fields that are named.
    const LISTED: usize = 12;

    pub fn add_field(&mut self, name: &str) {
        if self.fields.len() <= Self::LISTED && !self.fields.contains(name) {
            self.fields.insert(name.to_owned());
        }
    }

    pub fn found(&self) -> Vec<Found> {
        use crate::diagnostics::message::{counted, quoted};

        let names: Vec<String> = self.fields.iter().take(Self::LISTED).map(|name| quoted(name)).collect();
        let more = if self.fields.len() > Self::LISTED { " and more" } else { "" };
        let fields = (!names.is_empty()).then(|| format!("the values of {}{more}", names.join(", ")));
        let rows =
            (self.blank_rows > 0).then(|| format!("{} without coordinates", counted(self.blank_rows, "row")));
        fields.into_iter().chain(rows).map(|words| Found::new(Content::Attributes, words)).collect()
    }
}

/// Tells of all that is lost, and says whether nothing is.
pub fn report(
    found: &[Found],
    held: &[Content],
    extension: &str,
    reporter: &mut Reporter<'_>,
) -> Outcome<bool> {
    let mut is_whole = true;
    for Found { content, words } in found.iter().filter(|found| !held.contains(&found.content)) {
        is_whole = false;
        if content.is_data() {
            reporter.warn(format!(
                "left out {words}, for which a .{extension} file has no place; CSV keeps them"
            ))?;
        } else {
            reporter.notice(format!("left out {words}"));
        }
    }
    Ok(is_whole)
}

/// Says where a format cannot hold all of a site's system.
pub fn report_site(job: &super::job::Job, reporter: &mut Reporter<'_>) -> Outcome {
    use crate::options::Format;

    let Some(site) = job.to().zone().map(stateplane::runtime::ZoneInfo::definition) else { return Ok(()) };
    let names_system =
        !matches!(job.format, Format::Dxf | Format::Kml | Format::Kmz) && job.format.has_shapes();
    if names_system && site.site_heights.is_some() {
        reporter.notice(format!(
            "a .{} file cannot say that its heights are the site's; keep the site's definition with it",
            job.format.ending()
        ));
    }
    let is_rotated = site.ground.is_some_and(|ground| ground.is_rotated());
    if is_rotated && matches!(job.format, Format::Shapefile | Format::ZippedShapefile) {
        reporter.warn("a .prj has no form for a rotated site, so this one is WKT 2, which GDAL does not read there; write a GeoPackage, or keep the site's definition with it")?;
    }
    Ok(())
}
