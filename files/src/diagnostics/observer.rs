//! Telling the caller what happens, as it happens.

use std::ops::ControlFlow;

use super::message::{Level, Message, Outcome, RefusalKind};
use super::wording::{Wording, option, wording};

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

/// Passes each distinct message to the observer once. With the option `strict`, a warning becomes an error.
pub struct Reporter<'a> {
    pub observer: &'a mut dyn Observer,
    is_strict: bool,
    sent: Vec<Wording>,
}

impl<'a> Reporter<'a> {
    pub fn new(observer: &'a mut dyn Observer, is_strict: bool) -> Self {
        Self { observer, is_strict, sent: Vec::new() }
    }

    /// Sends a message, whatever `strict` is.
    pub fn send(&mut self, message: Message) {
        if !self.sent.contains(&message.wording) {
            self.sent.push(message.wording.clone());
            self.observer.message(message);
        }
    }

    pub fn report(&mut self, message: Message) -> Outcome {
        if self.is_strict && message.level == Level::Warning {
            return RefusalKind::Strict.refuse(wording![
                message.wording,
                "; ",
                option("strict"),
                " makes this an error"
            ]);
        }
        self.send(message);
        Ok(())
    }

    pub fn notice(&mut self, text: impl Into<Wording>) {
        self.send(Message::new(Level::Notice, None, text));
    }

    pub fn warn(&mut self, text: impl Into<Wording>) -> Outcome {
        self.report(Message::new(Level::Warning, None, text))
    }
}
