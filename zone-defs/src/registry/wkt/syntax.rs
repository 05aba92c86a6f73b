//! WKT as a tree whose nodes know their place in the text.

use std::ops::Range;

use crate::definition::DefinitionError;
use crate::definition::source::Source;

const MAX_BYTES: usize = 64 << 10;
const MAX_DEPTH: usize = 16;

/// `KEYWORD[value, …, CHILD[…], …]`.
pub struct Node<'a> {
    source: Source<'a>,
    span: Range<usize>,
    pub keyword: &'a str,
    /// Its texts, numbers and bare words, in order.
    pub values: Vec<&'a str>,
    pub children: Vec<Self>,
}

/// Whether a text starts as a system in WKT does.
pub fn is_wkt(text: &str) -> bool {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let (keyword, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(0));
    let keyword = keyword.to_ascii_uppercase();
    (keyword.ends_with("CS") || keyword.ends_with("CRS") || keyword == "COORDINATEMETADATA")
        && rest.trim_start().starts_with(['[', '('])
}

impl<'a> Node<'a> {
    pub fn is(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    /// WKT 1 has no place for an epoch, so ours ends a system's name with it: `ITRF2020@2026.5`.
    pub fn name_and_epoch(&self) -> (&'a str, Option<&'a str>) {
        let text = self.values.first().copied().unwrap_or_default();
        let is_year =
            |epoch: &str| epoch.parse().is_ok_and(|year| crate::registry::epoch::RANGE.contains(&year));
        text.rsplit_once('@')
            .filter(|(_, epoch)| is_year(epoch))
            .map_or((text, None), |(name, epoch)| (name, Some(epoch)))
    }

    pub fn name(&self) -> &'a str {
        self.name_and_epoch().0
    }

    pub fn location(&self) -> String {
        self.source.location(self.span.start)
    }

    pub fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keywords))
    }

    pub fn required(&self, keywords: &[&str]) -> Result<&Self, DefinitionError> {
        self.child(keywords)
            .ok_or_else(|| self.error(&format!("has no {}", keywords[0]), "export the system again"))
    }

    pub fn number(&self, index: usize) -> Result<f64, DefinitionError> {
        let number = self.values.get(index).and_then(|value| value.parse().ok());
        number.filter(|number: &f64| number.is_finite()).ok_or_else(|| self.error("lacks a number", "add it"))
    }

    /// An error that starts with the keyword and the name.
    pub fn error(&self, problem: &str, remedy: &str) -> DefinitionError {
        let name: String = self.name().chars().filter(|c| !c.is_control()).take(80).collect();
        self.source.error(self.span.clone(), &format!("{} `{name}` {problem}", self.keyword), remedy)
    }
}

struct Parser<'a> {
    source: Source<'a>,
    at: usize,
}

/// The nodes at the top, of which there is at least one. Esri sets a height system beside the other.
pub fn parse(source: Source<'_>) -> Result<Vec<Node<'_>>, DefinitionError> {
    if source.text.len() > MAX_BYTES {
        return Err(source.error(
            0..0,
            "the WKT is over 64 KiB, the limit",
            "check that it is the right file",
        ));
    }
    if !is_wkt(source.text) {
        let remedy =
            "WKT starts with PROJCS[ or PROJCRS[; export the system in that form, or name it by its code";
        return Err(source.error(0..0, "this is not a system in WKT", remedy));
    }
    let mut parser = Parser { source, at: 0 };
    let mut nodes = Vec::new();
    while !parser.rest().trim_end_matches(['\0', '\x1a']).is_empty() {
        let keyword = parser.word()?;
        nodes.push(parser.node(keyword, 1)?);
        parser.eat(&[',']);
    }
    Ok(nodes)
}

impl<'a> Parser<'a> {
    fn rest(&mut self) -> &'a str {
        let rest = self.source.text[self.at..].trim_start();
        self.at = self.source.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, marks: &[char]) -> bool {
        let is_next = self.rest().starts_with(marks);
        self.at += usize::from(is_next);
        is_next
    }

    fn expected(&self, what: &str) -> DefinitionError {
        let remedy = "the text is cut short or damaged; export the system again";
        self.source.error(self.at..self.at + 1, &format!("the WKT needs {what} here"), remedy)
    }

    fn word(&mut self) -> Result<&'a str, DefinitionError> {
        let rest = self.rest();
        let length =
            rest.find(|c: char| !c.is_ascii_alphanumeric() && !"_+-.:".contains(c)).unwrap_or(rest.len());
        self.at += length;
        if length == 0 {
            Err(self.expected("a word, a number or text in quotes"))
        } else {
            Ok(&rest[..length])
        }
    }

    /// The text up to the quote that closes it. Two quotes stand for one.
    fn quoted(&mut self) -> Result<&'a str, DefinitionError> {
        let text = self.source.text;
        let start = self.at;
        loop {
            self.at += 1 + text[self.at..].find('"').ok_or_else(|| self.expected("a closing quote"))?;
            if !text[self.at..].starts_with('"') {
                return Ok(&text[start..self.at - 1]);
            }
            self.at += 1;
        }
    }

    fn node(&mut self, keyword: &'a str, depth: usize) -> Result<Node<'a>, DefinitionError> {
        let span = self.at - keyword.len()..self.at;
        if depth > MAX_DEPTH {
            return Err(self.source.error(
                span,
                "the WKT is nested over 16 deep, the limit",
                "export it again",
            ));
        }
        if !self.eat(&['[', '(']) {
            return Err(self.expected("`[`"));
        }
        let mut node = Node { source: self.source, span, keyword, values: Vec::new(), children: Vec::new() };
        loop {
            if self.eat(&['"']) {
                node.values.push(self.quoted()?);
            } else {
                let word = self.word()?;
                if self.source.text[self.at..].trim_start().starts_with(['[', '(']) {
                    node.children.push(self.node(word, depth + 1)?);
                } else {
                    node.values.push(word);
                }
            }
            if !self.eat(&[',']) {
                return if self.eat(&[']', ')']) { Ok(node) } else { Err(self.expected("`,` or `]`")) };
            }
        }
    }
}
