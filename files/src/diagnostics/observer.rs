//! Telling the caller what happens, as it happens.

use std::ops::ControlFlow;

use super::message::{Level, Message, Outcome, RefusalKind};

/// Hears of a conversion, on the thread that asked for it.
pub trait Observer {
    /// A notice, a warning, or a row that failed.
    fn message(&mut self, message: Message);

    /// How much has been read, of a total if that is known. `Break` cancels the work.
    fn progress(&mut self, _done: u64, _total: Option<u64>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl Observer for Vec<Message> {
    fn message(&mut self, message: Message) {
        self.push(message);
    }
}

/// Says each thing once, and makes a warning a refusal where the options are strict.
pub struct Reporter<'a> {
    pub observer: &'a mut dyn Observer,
    is_strict: bool,
    said: Vec<String>,
}

impl<'a> Reporter<'a> {
    pub fn new(observer: &'a mut dyn Observer, is_strict: bool) -> Self {
        Self { observer, is_strict, said: Vec::new() }
    }

    pub fn say(&mut self, level: Level, text: String) {
        if !self.said.contains(&text) {
            self.said.push(text.clone());
            self.observer.message(Message::new(level, None, text));
        }
    }

    pub fn notice(&mut self, text: impl Into<String>) {
        self.say(Level::Notice, text.into());
    }

    pub fn warn(&mut self, text: impl Into<String>) -> Outcome {
        if self.is_strict {
            return RefusalKind::Strict.refuse(format!("{}; ⟦strict⟧ makes this an error", text.into()));
        }
        self.say(Level::Warning, text.into());
        Ok(())
    }
}
