//! Showing a conversion's messages and its progress as it runs.

use std::ops::ControlFlow;

use indicatif::ProgressBar;
use stateplane_files::{Level, Message, Observer};

use crate::output::progress_bar;
use crate::status::print_about;

/// No bar is drawn before this many bytes, since short work needs none.
const LONG_WORK: u64 = 6 << 20;

/// One of several files.
pub struct Share {
    /// Its name, with a colon, to put before each message.
    pub subject: String,
    /// The bytes of the files before it, its own, and those of all.
    pub bytes: [u64; 3],
}

#[derive(Default)]
pub struct Terminal {
    pub is_verbose: bool,
    /// A bar would be mixed in with results on the same screen.
    pub has_room: bool,
    /// With several files, notices are not printed at once, since all may have the same.
    pub share: Option<Share>,
    /// The present file's messages.
    pub messages: Vec<Message>,
    bar: Option<ProgressBar>,
}

impl Terminal {
    pub fn new(is_verbose: bool, has_room: bool) -> Self {
        Self { is_verbose, has_room, ..Self::default() }
    }

    /// Prints above the bar, if there is one.
    pub fn print(&self, print: impl FnOnce()) {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Observer for Terminal {
    fn message(&mut self, message: Message) {
        let message = if self.is_verbose { message } else { message.brief() };
        // Routes that differ only in their grids have one brief line.
        if message.lists_steps() && self.messages.contains(&message) {
            return;
        }
        match &self.share {
            Some(_) if message.level == Level::Notice => {}
            share => self.print(|| print_about(share.as_ref().map_or("", |share| &share.subject), &message)),
        }
        self.messages.push(message);
    }

    fn progress(&mut self, done: u64, total: Option<u64>) -> ControlFlow<()> {
        let (done, total) = match self.share {
            // A reader may count something other than bytes, so only its share is used.
            Some(Share { bytes: [before, own, all], .. }) => {
                let share = total.map_or(0.0, |total| done as f64 / total.max(1) as f64);
                (before + (share * own as f64) as u64, Some(all))
            }
            None => (done, total),
        };
        if self.has_room && (done > LONG_WORK || self.share.is_some()) {
            self.bar.get_or_insert_with(|| progress_bar(total)).set_position(done);
        }
        ControlFlow::Continue(())
    }
}
