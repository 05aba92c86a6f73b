//! Walking a document's folders to its placemarks.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::placemark::{self, Geometries};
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

pub struct Placemarks<'a> {
    xml: Xml<'a>,
    job: Arc<Job>,
    /// The containers that are open. The text of a folder is its name.
    containers: Vec<Element>,
    /// The type that a schema gives each field.
    field_types: HashMap<String, String>,
    /// How many there were of each thing that is not a placemark.
    others: BTreeMap<&'static str, u64>,
    has_styles: bool,
    /// The shapes whose altitudes are not elevations, and have no field to go to.
    unused_altitudes: u64,
}

impl<'a> Placemarks<'a> {
    pub fn new(text: DecodedText<'a>, job: Arc<Job>) -> Self {
        let (containers, field_types, others) = Default::default();
        Self {
            xml: Xml::new(text),
            job,
            containers,
            field_types,
            others,
            has_styles: false,
            unused_altitudes: 0,
        }
    }

    fn add_placemark(&mut self, element: &Element, batch: &mut Batch) -> Outcome {
        let bytes = placemark::text_length(element);
        if bytes > 4 << 20 {
            check_memory(bytes, bytes / 20)?;
        }
        let folders = self.containers.iter().filter(|container| container.tag == "Folder");
        let folder = folders.map(|folder| folder.text.as_str()).collect::<Vec<_>>().join("/");
        let mut geometries = Geometries::new(&self.job, batch);
        let shape = geometries.of_placemark(element);
        let altitudes = geometries.altitudes;
        let point_altitude = altitudes.of_only_vertex();
        self.unused_altitudes += u64::from(altitudes.has_unused && point_altitude.is_none());
        self.has_styles |= element.child("Style").is_some();
        let values = placemark::values(element, folder, point_altitude, &self.field_types);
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
            tag => {
                self.has_styles |= matches!(tag, "Style" | "StyleMap");
                for field in element.children("SimpleField") {
                    self.field_types.insert(field.name.clone(), field.kind.clone());
                }
                if let Some(container) = self.containers.last_mut().filter(|_| tag == "name") {
                    element.text.trim().clone_into(&mut container.text);
                }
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
                    self.containers.push(start);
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
                        reporter.warn(format!("left out the altitudes of {shapes}, which are clamped or relative to the ground, and so are no elevations"))?;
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
