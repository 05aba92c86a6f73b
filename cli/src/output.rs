//! Where results go, and how progress is shown.

use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use serde_json::Value;

use stateplane_files::{Output, Refusal};

use crate::status::{Outcome, Status};

/// Standard output.
pub struct StandardOutput(Box<dyn Write>);

impl StandardOutput {
    pub fn new() -> Self {
        // Rust's own handle looks through all that is written for the last line end.
        #[cfg(unix)]
        if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
            return Self(Box::new(io::BufWriter::new(std::fs::File::from(descriptor))));
        }
        Self(Box::new(io::stdout().lock()))
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Output for StandardOutput {}

/// Prints a command's whole result.
pub fn print(text: &str) -> Outcome<Status> {
    let mut output = StandardOutput::new();
    output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(Refusal::from)?;
    Ok(Status::Complete)
}

/// One JSON object, with its members in the order given.
pub fn json(members: &[(&str, Value)]) -> String {
    let members: Vec<String> = members.iter().map(|(name, value)| format!("\"{name}\":{value}")).collect();
    format!("{{{}}}", members.join(","))
}

/// A progress bar on standard error, which draws nothing unless that is a terminal.
pub fn progress_bar(bytes: Option<u64>) -> ProgressBar {
    let template =
        if bytes.is_some() { "{wide_bar} {bytes}/{total_bytes} {eta}" } else { "{spinner} {bytes}" };
    ProgressBar::with_draw_target(bytes, ProgressDrawTarget::stderr())
        .with_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
