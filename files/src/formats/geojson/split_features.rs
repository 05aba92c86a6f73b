//! Cutting a stream of JSON into features, so that only a few are in memory at a time. It finds no more than
//! where each ends; the parser checks the rest.

use std::sync::Arc;

use super::crs;
use super::state::{Bbox, Role, Templates};
use super::syntax::{Cursor, Parsed, SyntaxError, unquoted};
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{BATCH_BYTES, Batch, Kind, Record, Span};
use crate::engine::job::Job;
use crate::engine::loss::{Content, Found};
use crate::engine::stages::Reader;
use crate::io::decode::{DecodedText, count_lines};
use crate::io::input::{check_memory, no_memory};

const MAX_FEATURE: usize = 256 << 20;

/// What has been passed of an object's members.
#[derive(Default)]
struct Members {
    /// Each that is to be written, with a comma after it.
    held: Vec<u8>,
    crs: Option<Vec<u8>>,
    bbox: Bbox,
    /// The offset of what follows them.
    end: usize,
    /// Whether that is the inside of `features`, and not the object's end.
    has_features: bool,
}

pub struct RecordReader<'a> {
    input: DecodedText<'a>,
    at: usize,
    /// The lines before `counted`, which is no further on than `at`.
    line: u64,
    counted: usize,
    job: Option<Arc<Job>>,
    /// Inside `features`: whether none has come yet, and the collection's box.
    collection: Option<(bool, Bbox)>,
    /// The names of a collection's own members, such as `name` or `metadata`.
    other_members: Vec<String>,
}

/// The length of the object that a text starts with, by its braces alone, if it ends in that text.
#[inline]
fn object_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    let mut in_string = false;
    for at in memchr::memchr3_iter(b'"', b'{', b'}', text) {
        match text[at] {
            b'"' if in_string => {
                in_string = text[..at].iter().rev().take_while(|byte| **byte == b'\\').count() % 2 == 1;
            }
            b'"' => in_string = true,
            _ if in_string => {}
            b'{' => depth += 1,
            _ if depth <= 1 => return Some(at + 1),
            _ => depth -= 1,
        }
    }
    None
}

impl<'a> RecordReader<'a> {
    pub fn new(input: DecodedText<'a>) -> Self {
        Self { input, at: 0, line: 0, counted: 0, job: None, collection: None, other_members: Vec::new() }
    }

    pub fn start(&mut self, job: &Arc<Job>) {
        self.job = Some(Arc::clone(job));
    }

    /// The member `crs` of the first object, before its features or at the very end of the input.
    pub fn find_crs(&mut self) -> Outcome<Option<Vec<u8>>> {
        self.at = self.input.text.iter().position(|byte| *byte == b'{').unwrap_or(0);
        let members = self.members(1, true);
        self.at = 0;
        match members? {
            Members { crs: None, has_features: true, .. } => Ok(crs::at_end(&self.input.tail()?)),
            members => Ok(members.crs),
        }
    }

    fn lines_before(&mut self, at: usize) -> u64 {
        self.line += count_lines(&self.input.text[std::mem::replace(&mut self.counted, at)..at]);
        self.line
    }

    fn refusal(&self, offset: usize, refusal: Refusal) -> Refusal {
        refusal.at("line", self.line + count_lines(&self.input.text[self.counted..self.at + offset]) + 1)
    }

    /// Reads on, and says whether there was more. What has been passed is dropped.
    fn read_more(&mut self) -> Outcome<bool> {
        let pending = self.input.text.len() - self.at;
        if pending > MAX_FEATURE {
            return Err(self.refusal(
                0,
                RefusalKind::Limit
                    .because("a single feature is over 256 MiB, the limit; split it into smaller ones"),
            ));
        }
        if self.input.is_finished {
            return Ok(false);
        }
        // The start stays until the job is known, and a carriage return until what follows it is.
        if self.job.is_some() {
            let passed =
                self.at - usize::from(self.at > self.counted && self.input.text[self.at - 1] == b'\r');
            self.lines_before(passed);
            self.input.text.drain(..passed);
            (self.at, self.counted) = (self.at - passed, 0);
        }
        let count = pending.max(BATCH_BYTES).min(MAX_FEATURE + 8 - pending);
        self.input.text.try_reserve_exact(count + 8).map_err(|_| no_memory())?;
        self.input.read_more(count).map(|()| true)
    }

    /// Takes a step from `offset` bytes on, with as much more text as it needs. It gives the offset after it too.
    fn step<T>(&mut self, offset: usize, step: impl Fn(&mut Cursor<'_>) -> Parsed<T>) -> Outcome<(T, usize)> {
        loop {
            let mut cursor = Cursor { text: &self.input.text[self.at..], at: offset };
            let result = step(&mut cursor);
            let end = cursor.at;
            let length = cursor.text.len();
            // An escape or a word may be cut by the end of what has been read.
            if end + 6 <= length || !self.read_more()? {
                return result
                    .map(|value| (value, end))
                    .map_err(|error| self.refusal(end, error.refusal(&self.input.text[self.at + end..])));
            }
        }
    }

    /// Goes through an object's members, up to its end or into its features.
    fn members(&mut self, offset: usize, mut is_first: bool) -> Outcome<Members> {
        let mut members = Members { end: offset, ..Members::default() };
        loop {
            let (key, end) = self.step(members.end, |cursor| {
                cursor.has_next(is_first, b'}')?.then(|| cursor.key()).transpose()
            })?;
            (members.end, is_first) = (end, false);
            let Some(key) = key else { return Ok(members) };
            let name = unquoted(&self.input.text[self.at..][key.clone()]).into_owned();
            if let (true, (true, end)) = (name == "features", self.step(end, |cursor| Ok(cursor.eat(b'[')))?)
            {
                return Ok(Members { end, has_features: true, ..members });
            }
            let value;
            (value, members.end) = self.step(end, |cursor| cursor.value(1))?;
            let [key, value] = [key, value].map(|span| &self.input.text[self.at..][span]);
            match name.as_str() {
                "crs" => members.crs = Some(value[..value.len().min(1 << 20)].to_vec()),
                "bbox" => members.bbox = Bbox::of(value),
                "spatialReference" | "geometryType" => {
                    return RefusalKind::Format.refuse("the input is Esri JSON; ask the service for `f=geojson`, or run `ogr2ogr out.geojson FILE`");
                }
                // These belong to a feature that stands alone, which is taken whole.
                "geometry" | "geometries" | "coordinates" => {}
                _ => {
                    members.held.try_reserve(value.len() + key.len() + 2).map_err(|_| no_memory())?;
                    for part in [key, b":", value, b","] {
                        members.held.extend_from_slice(part);
                    }
                }
            }
        }
    }

    /// Checks the `crs` among a collection's members, and notes the others.
    fn check_members(&mut self, members: &Members) -> Outcome {
        let object = [b"{", &members.held[..members.held.len().saturating_sub(1)], b"}"].concat();
        let names = super::syntax::members(&object)
            .map(|[key, _]| quoted(&unquoted(key)))
            .filter(|name| name != "`type`");
        self.other_members.extend(names.take(8_usize.saturating_sub(self.other_members.len())));
        members.crs.as_ref().zip(self.job.as_ref()).map_or(Ok(()), |(crs, job)| crs::check_source(crs, job))
    }

    /// Moves the next `length` bytes into the batch.
    fn feature(&mut self, length: usize, role: Role, first_line: u64, batch: &mut Batch) -> Outcome {
        let line = (self.lines_before(self.at) - first_line) as u32;
        let text = &self.input.text[self.at..self.at + length];
        let start = batch.text.len();
        if length > 32 * BATCH_BYTES {
            check_memory(length + length / 4, memchr::memchr_iter(b'[', text).count())
                .map_err(|refusal| self.refusal(0, refusal))?;
        }
        batch.text.extend_from_slice(text);
        batch.with_state(|_, state: &mut Templates| state.roles.push(role));
        batch.records.push(Record { line, text: Span::new(start, start + length), ..Record::default() });
        self.at += length;
        Ok(())
    }

    fn filler(parts: &[&[u8]], role: Role, batch: &mut Batch) {
        let start = batch.text.len();
        for part in parts {
            batch.text.extend_from_slice(part);
        }
        batch.with_state(|_, state: &mut Templates| state.roles.push(role));
        batch.records.push(Record {
            kind: Kind::Filler,
            text: Span::new(start, batch.text.len()),
            ..Record::default()
        });
    }

    /// Takes the next object at the top, or the start of it if it is a collection. Says whether there was one.
    fn top_level(&mut self, first_line: u64, batch: &mut Batch) -> Outcome<bool> {
        let mut has_separator = false;
        loop {
            match self.input.text.get(self.at).copied() {
                Some(b'{') => break,
                Some(0x1e) => has_separator = true,
                Some(b' ' | b'\t' | b'\r' | b'\n' | 0x1a) => {}
                Some(_) => {
                    return Err(
                        self.refusal(0, SyntaxError::Needs("`{`").refusal(&self.input.text[self.at..]))
                    );
                }
                None if self.read_more()? => continue,
                None => return Ok(false),
            }
            self.at += 1;
        }
        let text = &self.input.text[self.at..];
        let is_plain = |length: &usize| {
            ["\"features\"", "\"geometryType\"", "\\u"]
                .iter()
                .all(|word| memchr::memmem::find(&text[..*length], word.as_bytes()).is_none())
        };
        if let Some(length) = object_length(text).filter(is_plain) {
            return self.feature(length, Role::Alone { has_separator }, first_line, batch).map(|()| true);
        }
        let members = self.members(1, true)?;
        if !members.has_features {
            return self
                .feature(members.end, Role::Alone { has_separator }, first_line, batch)
                .map(|()| true);
        }
        self.check_members(&members)?;
        let crs =
            self.job.as_ref().and_then(|job| crs::member(job)).map(|member| member + ",").unwrap_or_default();
        let lead: &[u8] = if has_separator { b"\x1e{" } else { b"{" };
        Self::filler(&[lead, &members.held, crs.as_bytes(), b"\"features\":["], Role::Opening, batch);
        (self.at, self.collection) = (self.at + members.end, Some((true, members.bbox)));
        Ok(true)
    }

    /// Takes a collection's next feature, or else its end. Says whether it goes on.
    fn in_collection(
        &mut self,
        (is_first, bbox): (bool, Bbox),
        first_line: u64,
        batch: &mut Batch,
    ) -> Outcome<bool> {
        let ((has_next, first), start) =
            self.step(0, |cursor| Ok((cursor.has_next(is_first, b']')?, cursor.peek())))?;
        self.at += start;
        if !has_next {
            let members = self.members(0, false)?;
            if members.has_features {
                return Err(self.refusal(
                    0,
                    RefusalKind::Damaged.because("`features` comes twice in one object; join the two"),
                ));
            }
            self.check_members(&members)?;
            let held = members.held.split_last().map_or(&[][..], |(_, held)| held);
            Self::filler(
                &[if held.is_empty() { b"\n]" } else { b"\n]," }, held],
                Role::Closing(bbox.max(members.bbox)),
                batch,
            );
            (self.at, self.collection) = (self.at + members.end, None);
            return Ok(false);
        }
        let length = loop {
            let is_object = first == Some(b'{');
            match is_object.then(|| object_length(&self.input.text[self.at..])).flatten() {
                Some(length) => break length,
                None if is_object && self.read_more()? => {}
                None => break self.step(0, |cursor| cursor.value(2))?.1,
            }
        };
        self.collection = Some((false, bbox));
        self.feature(length, Role::Member { is_first }, first_line, batch).map(|()| true)
    }
}

impl Reader for RecordReader<'_> {
    fn read(&mut self, batch: &mut Batch, reporter: &mut Reporter<'_>) -> Outcome<bool> {
        let first_line = self.line;
        let mut has_more = true;
        while has_more && batch.text.len() < BATCH_BYTES {
            let collection = self.collection;
            match collection {
                None => has_more = self.top_level(first_line, batch)?,
                Some(state) if self.in_collection(state, first_line, batch)? => {}
                Some(_) => {
                    has_more =
                        !(self.input.is_finished && self.input.text[self.at..].trim_ascii().is_empty());
                    break;
                }
            }
        }
        batch.lines = self.line - first_line;
        self.input.report_encoding(reporter);
        Ok(has_more)
    }

    fn found(&self) -> Vec<Found> {
        let words = || format!("the collection's own members: {}", self.other_members.join(", "));
        (!self.other_members.is_empty()).then(|| Found::new(Content::Metadata, words())).into_iter().collect()
    }

    fn progress(&self) -> (u64, Option<u64>) {
        self.input.progress
    }
}
