//! Walking a document's folders to its placemarks.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::placemark::{self, Geometries, Schemas};
use super::xml::{Element, MAX_DEPTH, Token, Xml, damaged};
use crate::diagnostics::message::{Outcome, counted};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::Batch;
use crate::engine::features::{self, Features};
use crate::engine::job::Job;
use crate::engine::loss::{Content, Found};
use crate::engine::stages::Reader;
use crate::io::decode::DecodedText;
use crate::io::input::check_memory;

/// A folder or a document that is being read.
struct Container {
    tag: String,
    name: String,
    /// Whether its name goes into its placemarks' `folder`. That of the file's own document does not.
    is_folder: bool,
    has_placemarks: bool,
}

pub struct Placemarks<'a> {
    xml: Xml<'a>,
    job: Arc<Job>,
    /// The containers that are open, the outermost first.
    containers: Vec<Container>,
    schemas: Schemas,
    /// How many there were of each thing that is not a placemark.
    others: BTreeMap<&'static str, u64>,
    has_styles: bool,
    /// The shapes whose altitudes are not elevations, and have no field to go to.
    unused_altitudes: u64,
}

impl<'a> Placemarks<'a> {
    pub fn new(text: DecodedText<'a>, job: Arc<Job>) -> Self {
        Self {
            xml: Xml::new(text),
            job,
            containers: Vec::new(),
            schemas: Schemas::new(),
            others: BTreeMap::new(),
            has_styles: false,
            unused_altitudes: 0,
        }
    }

    fn add_placemark(&mut self, element: &Element, batch: &mut Batch) -> Outcome {
        let bytes = placemark::text_length(element);
        if bytes > 4 << 20 {
            check_memory(bytes, bytes / 20)?;
        }
        self.containers.iter_mut().for_each(|container| container.has_placemarks = true);
        let folders = self.containers.iter().filter(|container| container.is_folder);
        let folder = folders.map(|folder| folder.name.as_str()).collect::<Vec<_>>().join("/");
        let mut geometries = Geometries::new(&self.job, batch);
        let shape = geometries.of_placemark(element);
        let altitudes = geometries.altitudes;
        let point_altitude = altitudes.of_only_vertex();
        self.unused_altitudes += u64::from(altitudes.has_unused && point_altitude.is_none());
        self.has_styles |= element.child("Style").is_some();
        let values = placemark::values(element, folder, point_altitude, &self.schemas);
        batch.with_state(|batch, features: &mut Features| {
            for (name, text, kind) in &values {
                features.add_value(batch, name, text, *kind);
            }
        });
        features::end_record(batch, shape);
        Ok(())
    }

    fn add(&mut self, element: &Element, batch: &mut Batch) -> Outcome {
        let other = match element.tag.as_str() {
            "Placemark" => return self.add_placemark(element, batch),
            "NetworkLink" => "network link",
            "GroundOverlay" | "ScreenOverlay" | "PhotoOverlay" => "image overlay",
            "Tour" => "tour",
            "description" => "folder description",
            "Schema" => {
                let fields: HashMap<String, String> = element
                    .children("SimpleField")
                    .map(|field| (field.name.clone(), field.kind.clone()))
                    .collect();
                self.schemas.extend(
                    [&element.id, &element.name]
                        .into_iter()
                        .filter(|key| !key.is_empty())
                        .map(|key| (key.clone(), fields.clone())),
                );
                return Ok(());
            }
            "name" => {
                let Some(container) = self.containers.last_mut() else { return Ok(()) };
                element.text.trim().clone_into(&mut container.name);
                if !container.is_folder || !container.has_placemarks {
                    return Ok(());
                }
                "late folder name"
            }
            _ if placemark::has_geometry(element) || self.schemas.contains_key(&element.tag) => {
                return self.add_placemark(element, batch);
            }
            _ if element.has_descendant("coordinates") => "unknown feature",
            tag => {
                self.has_styles |= matches!(tag, "Style" | "StyleMap");
                return Ok(());
            }
        };
        *self.others.entry(other).or_default() += 1;
        Ok(())
    }
}

impl Reader for Placemarks<'_> {
    fn read(&mut self, batch: &mut Batch, reporter: &mut Reporter<'_>) -> Outcome<bool> {
        while !features::is_full(batch) {
            match self.xml.next()? {
                Token::Start(start) if matches!(start.tag.as_str(), "kml" | "Document" | "Folder") => {
                    if self.containers.len() >= MAX_DEPTH {
                        return Err(damaged("its folders nest over 100 deep"));
                    }
                    let is_nested = self.containers.iter().any(|container| container.tag != "kml");
                    let is_folder = start.tag == "Folder" || is_nested;
                    self.containers.push(Container {
                        tag: start.tag,
                        name: String::new(),
                        is_folder,
                        has_placemarks: false,
                    });
                }
                Token::Start(start) => {
                    let element = self.xml.finish(start)?;
                    self.add(&element, batch)?;
                }
                Token::End => drop(self.containers.pop()),
                Token::Text(_) => {}
                Token::EndOfFile => {
                    if let Some(open) = self.containers.last() {
                        return Err(damaged(format_args!("it ends inside <{}>", open.tag)));
                    }
                    self.xml.text().report_encoding(reporter);
                    if self.xml.has_unknown_entity {
                        reporter.notice(
                            "entities are not expanded, so each stays as it was written, as in `&name;`",
                        );
                    }
                    if self.others.contains_key("network link") {
                        reporter.warn("network links are not followed, so the placemarks behind them are not converted; save them into one file from Google Earth")?;
                    }
                    if self.unused_altitudes > 0 {
                        let shapes = counted(self.unused_altitudes, "shape");
                        reporter.warn(format!("left out the altitudes of {shapes}, which are clamped or relative to the ground, and so are no elevations; if they state no mode and are heights, say which, as in `+ellipsoid:m` after the source"))?;
                    }
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn progress(&self) -> (u64, Option<u64>) {
        self.xml.text().progress
    }

    fn found(&self) -> Vec<Found> {
        let others =
            self.others.iter().map(|(noun, count)| Found::new(Content::OtherLayers, counted(*count, noun)));
        others.chain(self.has_styles.then(|| Found::new(Content::Formatting, "the styles"))).collect()
    }
}
