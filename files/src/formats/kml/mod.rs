//! KML, and KMZ, which is KML in a zip archive.

mod placemark;
mod read;
mod write;
mod xml;

use std::io::Seek;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use stateplane::runtime::System;

use crate::diagnostics::message::{Outcome, RefusalKind, counted, quoted};
use crate::diagnostics::observer::Reporter;
use crate::engine::features::AlreadyParsed;
use crate::engine::loss::{Content, Found};
use crate::engine::stages::{Driver, Reads, RecordNoun, Request, Source, extension};
use crate::engine::statements::{Authority, Statement};
use crate::io::archive;
use crate::io::decode::DecodedText;
use crate::io::input::{Bytes, Input, Seekable, unreadable};
use crate::io::output::scratch;
use crate::options::{Format, Options};

pub const DRIVER: Driver = Driver {
    writes: &[(Format::Kml, "kml"), (Format::Kmz, "kmz")],
    holds: &[Content::Heights, Content::Attributes],
    reads: Reads::Binary { recognises, open },
    reading_options: &["encoding"],
    default_output: |extension| if extension.is_empty() { Format::GeoJson } else { Format::Delimited },
    create: |source, _, _| write::create(&source.job, &source.parser),
};

/// The most bytes that the document in a KMZ may unpack to.
const MAX_DOCUMENT: u64 = 2 << 30;

fn is_document(entry: &str) -> bool {
    extension(Some(entry)) == "kml" && !entry.starts_with("__MACOSX")
}

fn recognises(start: &[u8], entries: &[String]) -> bool {
    // Without its zero bytes and its mark, UTF-16 reads as ASCII.
    let text: Vec<u8> = start.iter().copied().take(8192).filter(|byte| (1..128).contains(byte)).collect();
    let has = |tag: &str| memchr::memmem::find(&text, tag.as_bytes()).is_some();
    let has_container = has("<Folder") || has("<Document") && has("<Style");
    let is_kml = text.trim_ascii_start().starts_with(b"<")
        && (has_container || ["<kml", ":kml ", "<Placemark"].into_iter().any(has));
    is_kml || entries.iter().any(|entry| is_document(entry))
}

/// The main document of a KMZ, and its other files.
fn unzip(file: &mut dyn Seekable) -> Outcome<(Box<dyn Seekable>, Vec<Found>)> {
    let mut archive = archive::open(file)?;
    let entries = archive::entries(&archive)?;
    let documents = (0..entries.len()).filter(|index| is_document(&entries[*index].0));
    let main = documents.min_by_key(|index| entries[*index].0.matches('/').count());
    let main = main.ok_or_else(|| archive::damaged("its .kml cannot be found"))?;
    let (name, size) = &entries[main];
    let mut document = scratch()?;
    if *size > MAX_DOCUMENT {
        return RefusalKind::Limit
            .refuse(format!("{} is {size} bytes, past the limit of 2 GiB; split it", quoted(name)));
    }
    archive::extract(&mut archive, main, &mut document)?;
    let others: Vec<&String> = entries
        .iter()
        .map(|(other, _)| other)
        .filter(|other| *other != name && !other.ends_with('/'))
        .collect();
    let found = others.iter().max_by_key(|other| is_document(other)).map(|example| {
        let words = format!(
            "{} of the archive, such as {}",
            counted(others.len() as u64, "other file"),
            quoted(example)
        );
        Found::new(Content::OtherFiles, words)
    });
    Ok((Box::new(document), found.into_iter().collect()))
}

/// The encoding that the XML declaration names. Files that claim UTF-8 or Latin-1 are often the other, so those
/// are told apart by their bytes.
fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = str::from_utf8(&start[..memchr::memmem::find(start, b"?>")?]).ok()?;
    let (_, rest) = declaration.strip_prefix("<?xml")?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| ![UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252].contains(encoding))
}

fn decode<'a>(mut file: Box<dyn Seekable + 'a>, options: &Options) -> Outcome<DecodedText<'a>> {
    const START: usize = 1024;
    file.rewind().map_err(|error| unreadable(&error))?;
    let mut bytes = Bytes::File(file);
    let mut start = Vec::new();
    let is_finished = bytes.append(START, &mut start)? < START;
    let encoding = options.encoding()?.or_else(|| declared_encoding(&start));
    DecodedText::new(bytes, start, is_finished, encoding)
}

/// Whether any altitude is absolute, which decides whether the file has a height system.
fn has_elevations(file: &mut dyn Seekable, options: &Options) -> Outcome<bool> {
    const TAIL: usize = 256;
    let mut text = decode(Box::new(file), options)?;
    loop {
        let is_mode = |at: usize| {
            let before = text.text[..at].trim_ascii_end();
            before.ends_with(b"altitudeMode>") || before.ends_with(b"altitudeMode><![CDATA[")
        };
        if memchr::memmem::find_iter(&text.text, b"absolute").any(is_mode) {
            return Ok(true);
        }
        if text.is_finished {
            return Ok(false);
        }
        text.text.drain(..text.text.len().saturating_sub(TAIL));
        text.read_more(1 << 18)?;
    }
}

fn open<'a>(mut input: Input<'a>, request: &Request<'_>, reporter: &mut Reporter<'_>) -> Outcome<Source<'a>> {
    request.refuse_table_options("KML")?;
    let mut start = Vec::new();
    input.bytes.append(2, &mut start)?;
    let mut file = input.bytes.into_file(&start)?;
    let mut found = Vec::new();
    if start == b"PK" {
        (file, found) = unzip(&mut file)?;
    }
    let system = if has_elevations(&mut file, request.options)? { "wgs84+egm96:m" } else { "wgs84" };
    let statement = Statement::of_system("the KML standard", System::from_name(system), Authority::Weak);
    let job = request.job(&[statement], reporter)?;
    let reader = read::Placemarks::new(decode(file, request.options)?, Arc::clone(&job));
    let reading = "KML, with the longitude first";
    Ok(Source {
        found,
        ..Source::new(job, Box::new(reader), Arc::new(AlreadyParsed), RecordNoun::Placemarks, reading)
    })
}
