//! The worker's side of a request: the user's files, and where output and progress go.

use std::io::{self, Read, Seek, SeekFrom};

use stateplane::__private::ReadAt;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

#[wasm_bindgen]
extern "C" {
    pub type Host;
    #[wasm_bindgen(method, catch)]
    fn read(this: &Host, file: usize, start: f64, into: &mut [u8]) -> Result<usize, JsValue>;
    #[cfg(feature = "full")]
    #[wasm_bindgen(method)]
    pub fn write(this: &Host, bytes: &[u8]);
    #[cfg(feature = "full")]
    #[wasm_bindgen(method)]
    pub fn progress(this: &Host, done: f64, total: Option<f64>);

    #[wasm_bindgen(js_namespace = globalThis, js_name = readBuiltInGrid)]
    fn read_built_in_grid(name: &str, start: f64, into: &mut [u8]) -> usize;
}

/// A built-in grid in the page's own folder, by its name. Its header and each of its tiles is a file there.
pub struct ServedGrid(pub String);

impl ReadAt for ServedGrid {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(read_built_in_grid(&self.0, offset as f64, buffer))
    }
}

/// One of the request's files, read a piece at a time so that it need not fit in memory.
pub struct HostFile<'a> {
    host: &'a Host,
    index: usize,
    size: u64,
    at: u64,
}

impl<'a> HostFile<'a> {
    pub fn new(host: &'a Host, index: usize, size: u64) -> Self {
        Self { host, index, size, at: 0 }
    }
}

impl Read for HostFile<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.host.read(self.index, self.at as f64, into);
        let count = count.map_err(|_| io::Error::other("it has changed or gone; choose it again"))?;
        self.at += count as u64;
        Ok(count)
    }
}

impl Seek for HostFile<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let at = match to {
            SeekFrom::Start(at) => Some(at),
            SeekFrom::Current(step) => self.at.checked_add_signed(step),
            SeekFrom::End(step) => self.size.checked_add_signed(step),
        };
        self.at = at.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.at)
    }
}
