//! What a zone's definition says, and the list of bundled zones.

use stateplane_defs::compile::reference::Reference;
use stateplane_defs::definition::Definition;
use stateplane_defs::definition::projection::Shape;
use stateplane_defs::registry::{catalog, codes, other_zones, states};
use stateplane_defs::{Frame, Method, Spcs, letters};

use crate::angle::{AngleKind, Dms};
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::{Area, Datum, GroundFactors, Unit};

/// A zone's definition. Reading one costs microseconds; [`Zone`](crate::runtime::Zone) compiles it.
///
/// ```
/// use stateplane::runtime::ZoneInfo;
///
/// let zones = ZoneInfo::search("pennsylvania")?;
/// let here: Vec<_> = zones.iter().filter(|zone| zone.area().contains(40.26, -76.88)).collect();
/// assert_eq!(here[0].label(), "1927:pennsylvania_south");
/// # Ok::<(), stateplane::runtime::SetupError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ZoneInfo(pub(crate) Definition);

impl ZoneInfo {
    /// The bundled zones that match every word: part of a name, a state, `1927` or `1983`, or an NGS or EPSG
    /// code. No words give every zone of those two systems. The zones of 2022 come only with the word `2022`.
    ///
    /// # Errors
    ///
    /// When a bundled definition is not valid, which the tests rule out.
    pub fn search(words: &str) -> Result<Vec<Self>, SetupError> {
        let matches = |entry: &catalog::Entry, word: &str| match (word.parse::<u32>(), states::find(word)) {
            (Ok(1927 | 1983 | 2022), _) => word == entry.system.to_string(),
            (Ok(code @ 100..), _) => {
                let has_ngs_code = |entry: &catalog::Entry| entry.ngs_code.parse() == Ok(code);
                // Some numbers are both, and the NGS code is the one that people write bare.
                has_ngs_code(entry)
                    || entry.epsg.iter().any(|(epsg, _)| *epsg == code)
                        && !catalog::ZONES.iter().any(has_ngs_code)
            }
            (_, Some((code, _))) if word.len() == 2 => entry.states.contains(&code),
            _ if entry.abbreviation().is_some_and(|abbreviation| abbreviation.eq_ignore_ascii_case(word)) => {
                true
            }
            _ => letters(entry.name).collect::<String>().contains(&letters(word).collect::<String>()),
        };
        let split = || words.split([' ', ':']).filter(|word| !word.eq_ignore_ascii_case("epsg"));
        let systems: &[Spcs] = if split().any(|word| word == "2022") { &Spcs::ALL } else { &Spcs::BY_COUNTY };
        Self::select(systems, |entry| match states::find(words) {
            Some((code, _)) => entry.states.contains(&code),
            None => split().all(|word| matches(entry, word)),
        })
    }

    /// The UTM zones of the United States and the county, low-distortion and statewide projections, on NAD83,
    /// whose names have every word.
    pub fn search_others(words: &str) -> Vec<Self> {
        let matches = |zone: &Definition, word: &str| match states::find(word) {
            Some((_, state)) if word.len() == 2 => zone.name.starts_with(&state.to_lowercase()),
            _ => letters(&zone.name).collect::<String>().contains(&letters(word).collect::<String>()),
        };
        let zones = other_zones::all(Frame::NAD83).into_iter();
        zones.filter(|zone| words.split(' ').all(|word| matches(zone, word))).map(Self).collect()
    }

    /// The name of the state plane zone or the UTM zone that some words mention: `pennsylvania_north` for
    /// "PA North Zone", and `utm18n` for "UTM zone 18N".
    pub fn name_in(text: &str) -> Option<String> {
        let words: Vec<&str> = text
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(60)
            .collect();
        let spelled = |word: &&str| match states::find(word)
            .filter(|_| word.len() == 2 && word.bytes().all(|byte| byte.is_ascii_uppercase()))
        {
            Some((_, state)) => letters(state).collect(),
            None => letters(word).collect::<String>(),
        };
        let words: Vec<String> = words.iter().map(spelled).filter(|word| word != "zone").collect();
        // The longest phrase wins, so that `west_virginia_north` is not `virginia_north`.
        let phrases = (1..=5).rev().flat_map(|length| words.windows(length)).map(<[String]>::concat);
        phrases.into_iter().find_map(|phrase| {
            let entry = catalog::ZONES
                .iter()
                .find(|entry| entry.name.contains('_') && letters(entry.name).eq(phrase.chars()));
            let utm = || {
                phrase.starts_with("utm").then(|| other_zones::find(&phrase, Frame::NAD83, None)).flatten()
            };
            entry.map(|entry| entry.name.to_owned()).or_else(|| utm().map(|zone| zone.name))
        })
    }

    /// Its name without a system: `pennsylvania_south`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The postal codes of the states that a bundled zone serves.
    pub fn states(&self) -> &'static [&'static str] {
        self.0.entry.map_or(&[], |entry| entry.states)
    }

    pub(crate) fn select(
        systems: &[Spcs],
        keep: impl Fn(&catalog::Entry) -> bool,
    ) -> Result<Vec<Self>, SetupError> {
        let entries =
            systems.iter().flat_map(|system| catalog::of_system(*system)).filter(|entry| keep(entry));
        entries
            .map(|entry| entry.definition().map(Self).map_err(|why| SetupErrorKind::Definition.error(why)))
            .collect()
    }

    /// The name with its system, as a [`System`](crate::runtime::System) is written: `1927:pennsylvania_south`.
    pub fn label(&self) -> String {
        self.0.label()
    }

    /// The name with spaces and capitals: `Pennsylvania South`.
    pub fn title(&self) -> String {
        let registered = || codes::all().find(|code| code.zone == self.0.name)?.projection_name();
        self.0.is_other_bundled.then(registered).flatten().map_or_else(|| self.0.title(), str::to_owned)
    }

    /// The NGS code of a state plane zone: four digits, or six in the system of 2022.
    pub fn ngs_code(&self) -> Option<&'static str> {
        self.0.entry.map(|entry| entry.ngs_code)
    }

    /// 1927, 1983 or 2022, for a state plane zone.
    pub fn system_year(&self) -> Option<u16> {
        self.0.entry.map(|entry| entry.system.year())
    }

    /// NGS's abbreviation for a zone of 2022, such as `PA_C`.
    pub fn abbreviation(&self) -> Option<&'static str> {
        self.0.entry?.abbreviation()
    }

    /// The part that a zone of 2022 has in its state's design: `statewide`, `complete` for one of several that
    /// cover the state, `partial` for one of several that do not, or `special use`.
    pub fn layer(&self) -> Option<&'static str> {
        Some(match self.0.entry?.layer()? {
            catalog::Layer::Statewide => "statewide",
            catalog::Layer::Complete => "complete",
            catalog::Layer::Partial => "partial",
            catalog::Layer::SpecialUse => "special use",
        })
    }

    /// The linear distortion at `[lat, lon]`, in parts per million: what a distance on the grid exceeds that on the
    /// ground by, at a height in metres above the ellipsoid. Nothing outside the domain, or over 10 km high.
    ///
    /// ```
    /// let zone: stateplane::runtime::ZoneInfo = "2022:kansas_city".parse()?;
    /// // NGS gives a combined factor of 0.999993725 here.
    /// assert!((zone.distortion([39.1, -94.5775], 240.0).unwrap() + 6.275).abs() < 0.01);
    /// # Ok::<(), stateplane::runtime::SetupError>(())
    /// ```
    pub fn distortion(&self, [lat, lon]: [f64; 2], height: f64) -> Option<f64> {
        let reference = Reference::new(&self.0, self.methods()[0], Unit::Metre);
        if !reference.domain.contains(lat, lon) {
            return None;
        }
        let scale = reference.factors([lat, reference.domain.unwrap(lon)])?.scale;
        let factors = GroundFactors::new(reference.ellipsoid, Unit::Metre, scale, lat, height).ok()?;
        Some((factors.combined_factor - 1.0) * 1e6)
    }

    /// The current EPSG codes of a bundled zone, each with its unit. Plain NAD83 comes before its realisations.
    pub fn epsg_codes(&self) -> impl Iterator<Item = (u32, Unit)> {
        let codes = self.0.entry.map_or(&[][..], |entry| entry.epsg);
        codes.iter().filter_map(|(code, unit)| Some((*code, (*unit)?)))
    }

    /// The datum of its positions.
    pub fn datum(&self) -> Datum {
        self.0.frame.datum()
    }

    /// The projection's name in prose.
    pub fn projection(&self) -> &'static str {
        self.0.projection.shape.name()
    }

    /// The unit that its coordinates are usually in: its own, its state's foot, or else the metre.
    pub fn customary_unit(&self) -> Unit {
        self.0.unit.or(self.0.state_foot).unwrap_or(Unit::Metre)
    }

    /// A box around its area of use. County lines are the true boundary.
    pub fn area(&self) -> Area {
        self.0.area
    }

    /// Where it gives answers: its area of use and its book's tables, widened by one degree.
    pub fn domain(&self) -> Area {
        self.0.domain()
    }

    /// The methods that it has, the default first.
    pub fn methods(&self) -> &'static [Method] {
        self.0.methods()
    }

    /// What the other crates of this project need of it. It may change in any release.
    #[doc(hidden)]
    pub fn definition(&self) -> &Definition {
        &self.0
    }

    /// Its defining parameters as numbers, in degrees and metres. A ground system's scaling is folded into them.
    pub fn figures(&self) -> Vec<(&'static str, f64)> {
        let plain = self.0.plain_projection();
        let projection = plain.unwrap_or(self.0.projection);
        let mut figures = vec![
            ("origin_latitude", projection.origin_latitude),
            ("origin_longitude", projection.origin_longitude),
        ];
        match projection.shape {
            Shape::Lambert { parallels: [first, second] } => {
                figures.extend([("standard_parallel_1", first), ("standard_parallel_2", second)]);
            }
            Shape::ObliqueMercator { azimuth, rectification, .. } => {
                figures.extend([("azimuth", azimuth), ("rectification", rectification)]);
            }
            Shape::TransverseMercator | Shape::Guam => {}
        }
        let [northing, easting] = projection.false_origin;
        figures.extend([
            ("scale", projection.scale * projection.ellipsoid_scale),
            ("false_easting_m", easting),
            ("false_northing_m", northing),
        ]);
        if let (None, Some(site)) = (plain, self.0.ground) {
            let [y, x] = site.apply([0.0; 2]);
            figures.extend([
                ("site_scale", site.scale()),
                ("site_rotation", site.rotation),
                ("site_offset_x_m", x),
                ("site_offset_y_m", y),
            ]);
        }
        figures
    }

    /// Its defining parameters, note and source, as names and values for people to read.
    pub fn parameters(&self) -> Vec<(&'static str, String)> {
        let Definition { projection, ground, note, source, .. } = &self.0;
        let unit = self.0.unit.unwrap_or(Unit::Metre);
        let length = |metres: f64| format!("{:.4} {}", Unit::Metre.convert(metres, unit), unit.symbol());
        let angle = |degrees: f64, kind: AngleKind| {
            let is_whole = ((degrees * 3600.0).round() - degrees * 3600.0).abs() < 1e-6;
            format!("{:.*}", if is_whole { 0 } else { 5 }, Dms::new(degrees, kind))
        };
        let mut lines = vec![
            ("Origin latitude", angle(projection.origin_latitude, AngleKind::Latitude)),
            ("Origin longitude", angle(projection.origin_longitude, AngleKind::Longitude)),
        ];
        match projection.shape {
            Shape::Lambert { parallels } => {
                let parallels = parallels.map(|lat| angle(lat, AngleKind::Latitude));
                lines.push(("Standard parallels", parallels.join(", ")));
            }
            Shape::ObliqueMercator { azimuth, rectification, from_centre } => lines.extend([
                ("Azimuth", angle(azimuth, AngleKind::Signed)),
                ("Rectification", angle(rectification, AngleKind::Signed)),
                ("False origin at", if from_centre { "the centre" } else { "the natural origin" }.to_owned()),
            ]),
            Shape::TransverseMercator | Shape::Guam => {}
        }
        for (name, factor) in [("Scale", projection.scale), ("Ellipsoid scale", projection.ellipsoid_scale)] {
            if (factor - 1.0).abs() > 1e-12 {
                lines.push((name, format!("{factor:.10}")));
            }
        }
        lines.push(("False easting", length(projection.false_origin[1])));
        lines.push(("False northing", length(projection.false_origin[0])));
        if let Some(ground) = ground {
            let pair = |[y, x]: [f64; 2]| format!("x {}, y {}", length(x), length(y));
            lines.push(("Combined factor", ground.combined_factor.to_string()));
            lines.extend([("Scaled about", pair(ground.origin)), ("Offset", pair(ground.offset))]);
            if ground.is_rotated() {
                lines.push(("Rotation", angle(ground.rotation, AngleKind::Signed)));
            }
        }
        if let Some(heights) = self.0.site_heights {
            let [per_x, per_y] = heights.plane.slopes.map(|slope| slope * 1e6);
            let at_origin = length(heights.plane.constant);
            lines.push(("Site heights", format!("{at_origin} above the control's at 0, 0, rising {per_x:.1} ppm with x and {per_y:.1} ppm with y")));
        }
        lines.extend(note.clone().map(|note| ("Note", note)));
        lines.extend(self.layer().map(|_| ("Note", catalog::BETA_NOTICE.to_owned())));
        lines.extend(source.clone().map(|source| ("Source", source)));
        lines
    }
}

impl std::fmt::Display for ZoneInfo {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.label())
    }
}
