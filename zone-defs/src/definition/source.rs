//! Errors that point into a definition file.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::definition::DefinitionError;

/// A file's text and name.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: &'a str,
    pub file: &'a str,
}

impl Source<'_> {
    fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|at| self.text.is_char_boundary(*at)).unwrap_or(0)
    }

    /// The line's number and the offset of its start.
    fn line_of(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (before.matches('\n').count() + 1, before.rfind('\n').map_or(0, |at| at + 1))
    }

    /// `file:line:column`.
    pub fn location(&self, offset: usize) -> String {
        let offset = self.boundary(offset);
        let (line, start) = self.line_of(offset);
        format!("{}:{line}:{}", self.file, self.text[start..offset].chars().count() + 1)
    }

    pub fn error(&self, span: Range<usize>, problem: &str, remedy: &str) -> DefinitionError {
        let from = self.boundary(span.start);
        let (number, start) = self.line_of(from);
        let line = self.text[start..].lines().next().unwrap_or_default();
        let shorten = |text: &str| text.chars().take(300).collect::<String>();
        let problem = shorten(problem);
        let remedy = shorten(remedy);
        // An excerpt helps only when it is a line of ordinary text.
        if line.len() > 200
            || from - start > line.len()
            || line.contains(|c: char| c.is_control() && c != '\t')
        {
            return DefinitionError::new(format!(
                "{problem}\n --> {}\n  = help: {remedy}",
                self.location(from)
            ));
        }
        let marked = from - start..(self.boundary(span.end).max(from) - start).min(line.len());
        let snippet = Snippet::source(line)
            .line_start(number)
            .path(self.file)
            .annotation(AnnotationKind::Primary.span(marked));
        let report = Level::ERROR
            .no_name()
            .primary_title(&problem)
            .element(snippet)
            .element(Level::HELP.message(&remedy));
        DefinitionError::new(Renderer::plain().render(&[report]))
    }
}
