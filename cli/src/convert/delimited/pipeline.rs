//! Converting a file's body in chunks on all cores, and writing them in order.

use std::collections::VecDeque;
use std::sync::mpsc;

use super::record::{MAX_RECORD, whole_records};
use super::rows::{Converted, Plan, TOO_LONG};
use crate::convert::Job;
use crate::convert::input::{BLOCK, Input};
use crate::status::Outcome;

/// More threads than this would only wait for the one that reads and writes.
const MOST_THREADS: usize = 8;
/// About the most that a chunk's output may come to, if every row is nearly empty.
const CHUNK_OUTPUT: usize = 32 << 20;

/// The next run of whole records. A record over the limit comes as an empty chunk.
fn next_chunk(input: &mut Input<'_>, plan: &Plan<'_>, size: usize) -> Outcome<Option<Vec<u8>>> {
    loop {
        if input.is_finished || input.text.len() >= size {
            let length = match whole_records(&input.text, plan.delimiter, size) {
                _ if input.is_finished && input.text.len() <= size => input.text.len(),
                0 if input.is_finished && input.text.len() <= MAX_RECORD + 2 => input.text.len(),
                length => length,
            };
            if length > 0 || input.text.len() > MAX_RECORD + 2 {
                let rest = input.text.split_off(length);
                return Ok(Some(std::mem::replace(&mut input.text, rest)));
            }
            if input.is_finished {
                return Ok(None);
            }
        }
        input.read_more()?;
    }
}

/// `growth` is about the most that a row can gain, in bytes.
pub(super) fn run(job: &mut Job<'_>, plan: &Plan<'_>, growth: usize, writes_geojson: bool) -> Outcome {
    let Job { input, sink, tally, .. } = job;
    let size = (CHUNK_OUTPUT / (growth + 1)).clamp(64, BLOCK - 4096);
    let work = |chunk: &[u8]| {
        if chunk.is_empty() {
            Converted { stop: Some(TOO_LONG.to_owned()), ..Converted::default() }
        } else {
            plan.convert(chunk)
        }
    };
    let mut deliver = |done: Converted| -> Outcome {
        let has_leading_comma = writes_geojson && tally.rows == 0 && done.tally.rows > 0;
        tally.append(done.tally);
        if let Some(reason) = done.stop {
            return Err(format!("line {}: {reason}", tally.lines + 1).into());
        }
        sink.write(&done.output[usize::from(has_leading_comma)..])
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    let pool = (!input.is_finished && threads > 1)
        .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok());
    let Some(pool) = pool.flatten() else {
        while let Some(chunk) = next_chunk(input, plan, size)? {
            deliver(work(&chunk))?;
        }
        return Ok(());
    };
    pool.in_place_scope_fifo(|scope| {
        let (mut waiting, mut has_more) = (VecDeque::new(), true);
        loop {
            while has_more && waiting.len() < 2 * threads + 2 {
                let Some(chunk) = next_chunk(input, plan, size)? else { break };
                has_more = !chunk.is_empty();
                let (sender, receiver) = mpsc::channel();
                // The receiver is gone only when the work has stopped.
                scope.spawn_fifo(move |_| drop(sender.send(work(&chunk))));
                waiting.push_back(receiver);
            }
            let Some(receiver) = waiting.pop_front() else { return Ok(()) };
            deliver(receiver.recv().map_err(|_| "a thread stopped before its rows were converted")?)?;
        }
    })
}
