//! XML as a stream of tags and text, within limits. No entity is expanded but XML's own five.

use std::io::{self, BufRead, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::io::decode::DecodedText;
use crate::io::input::check_memory;

/// The most bytes and the most elements in one placemark, and how deep elements may nest.
const MAX_BYTES: usize = 64 << 20;
const MAX_ELEMENTS: usize = 1 << 20;
pub const MAX_DEPTH: usize = 100;

/// An element, without namespaces.
#[derive(Default)]
pub struct Element {
    pub tag: String,
    pub name: String,
    /// Its attribute `type`, or a schema's `parent`.
    pub kind: String,
    /// Its attribute `id`, or the `schemaUrl` that refers to one.
    pub id: String,
    pub text: String,
    /// How much of its parent's text comes before it.
    offset: usize,
    pub children: Vec<Element>,
}

impl Element {
    fn new(start: &BytesStart<'_>) -> Self {
        let mut element = Self { tag: start.local_name().into_inner().to_owned(), ..Self::default() };
        for attribute in start.attributes().with_checks(false).flatten() {
            let place = match attribute.key.into_inner() {
                "name" => &mut element.name,
                "type" | "parent" => &mut element.kind,
                "id" | "schemaUrl" => &mut element.id,
                _ => continue,
            };
            *place = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .unwrap_or(attribute.value.clone())
                .into_owned();
        }
        element
    }

    pub fn child(&self, tag: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.tag == tag)
    }

    pub fn children<'a>(&'a self, tag: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.tag == tag)
    }

    pub fn has_descendant(&self, tag: &str) -> bool {
        self.children.iter().any(|child| child.tag == tag || child.has_descendant(tag))
    }

    /// A child's text, which is empty if there is no such child.
    pub fn text_of(&self, tag: &str) -> &str {
        self.child(tag).map_or("", |child| child.text.trim())
    }

    /// Its own text and that of all within it, as a description with bare HTML has.
    pub fn all_text(&self) -> String {
        let mut text = String::new();
        let mut done = 0;
        for child in &self.children {
            text += &self.text[done..child.offset];
            text += &child.all_text();
            done = child.offset;
        }
        text + &self.text[done..]
    }
}

/// The decoded text, which stops when one element has taken too much of it.
pub struct Feed<'a> {
    pub text: DecodedText<'a>,
    used: usize,
    allowance: usize,
    refusal: Option<Refusal>,
}

fn too_large() -> Refusal {
    RefusalKind::Limit.because(
        "one KML element is over 64 MiB or has a million parts, the limit; split it into smaller ones",
    )
}

impl BufRead for Feed<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.used == self.text.text.len() && !self.text.is_finished {
            self.text.text.clear();
            self.used = 0;
            let more = if self.allowance == 0 { Err(too_large()) } else { self.text.read_more(1 << 16) };
            if let Err(refusal) = more {
                self.refusal = Some(refusal);
                return Err(io::ErrorKind::Other.into());
            }
        }
        Ok(&self.text.text[self.used..])
    }

    fn consume(&mut self, count: usize) {
        self.used += count;
        self.allowance = self.allowance.saturating_sub(count);
    }
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

pub enum Token {
    Start(Element),
    Text(String),
    End,
    EndOfFile,
}

pub struct Xml<'a> {
    reader: quick_xml::Reader<Feed<'a>>,
    buffer: Vec<u8>,
    /// Whether an entity was left as it was written.
    pub has_unknown_entity: bool,
}

pub fn damaged(why: impl std::fmt::Display) -> Refusal {
    RefusalKind::Damaged.because(format!(
        "the KML is cut short or damaged ({why}); get it again, or save it again from Google Earth"
    ))
}

impl<'a> Xml<'a> {
    pub fn new(text: DecodedText<'a>) -> Self {
        let mut reader =
            quick_xml::Reader::from_reader(Feed { text, used: 0, allowance: MAX_BYTES, refusal: None });
        let config = reader.config_mut();
        (config.expand_empty_elements, config.allow_dangling_amp) = (true, true);
        Self { reader, buffer: Vec::new(), has_unknown_entity: false }
    }

    pub fn text(&self) -> &DecodedText<'a> {
        &self.reader.get_ref().text
    }

    fn token(&mut self) -> Outcome<Token> {
        self.buffer.clear();
        let event = match self.reader.read_event_into(&mut self.buffer) {
            Ok(event) => event,
            Err(error) => return Err(self.reader.get_mut().refusal.take().unwrap_or_else(|| damaged(error))),
        };
        Ok(match event {
            Event::Start(start) => Token::Start(Element::new(&start)),
            Event::End(_) => Token::End,
            Event::Eof => Token::EndOfFile,
            Event::Text(text) => Token::Text(text.xml10_content().into_owned()),
            Event::CData(text) => Token::Text(text.xml10_content().into_owned()),
            Event::GeneralRef(reference) => {
                let character = reference.resolve_char_ref().ok().flatten().map(String::from);
                let known =
                    character.or(quick_xml::escape::resolve_xml_entity(&reference).map(str::to_owned));
                self.has_unknown_entity |= known.is_none();
                Token::Text(known.unwrap_or_else(|| format!("&{};", &*reference)))
            }
            _ => Token::Text(String::new()),
        })
    }

    /// The next token outside any element that is being read whole.
    pub fn next(&mut self) -> Outcome<Token> {
        self.reader.get_mut().allowance = MAX_BYTES;
        self.token()
    }

    /// Reads the rest of an element that has started.
    pub fn finish(&mut self, mut current: Element) -> Outcome<Element> {
        let mut parents = Vec::<Element>::new();
        let mut count = 0;
        loop {
            match self.token()? {
                Token::Start(_) if parents.len() >= MAX_DEPTH => {
                    return Err(damaged("its elements nest over 100 deep"));
                }
                Token::Start(_) if count >= MAX_ELEMENTS => return Err(too_large()),
                Token::Start(child) => {
                    let child = Element { offset: current.text.len(), ..child };
                    parents.push(std::mem::replace(&mut current, child));
                    count += 1;
                    if count % (1 << 15) == 0 {
                        check_memory(count * size_of::<Element>() / 2, 0)?;
                    }
                }
                Token::Text(text) if current.text.is_empty() => current.text = text,
                Token::Text(text) => current.text += &text,
                Token::End => {
                    let Some(parent) = parents.pop() else { return Ok(current) };
                    let mut child = std::mem::replace(&mut current, parent);
                    child.children.shrink_to_fit();
                    current.children.push(child);
                }
                Token::EndOfFile => return Err(damaged(format_args!("it ends inside <{}>", current.tag))),
            }
        }
    }
}
