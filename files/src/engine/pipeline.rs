//! Keeping every core at work on batches, which come back in order. Only a few are in memory at a time.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Mutex, PoisonError, mpsc};

use super::batch::{BATCH_BYTES, Batch};
use crate::diagnostics::message::{Outcome, RefusalKind};

/// More threads than this only wait for the one that reads and writes.
const MOST_THREADS: usize = 8;
/// A batch past this size is one huge record, and is in memory alone.
const HUGE: usize = 32 * BATCH_BYTES;

/// The two ends of the work, which stay on the caller's thread.
pub trait ReadAndWrite {
    /// Says whether more may follow.
    fn fill(&mut self, batch: &mut Batch) -> Outcome<bool>;
    fn drain(&mut self, batch: &mut Batch) -> Outcome;
}

type Task = (Box<Batch>, SyncSender<Box<Batch>>);

pub fn run(
    threads: Option<usize>,
    ends: &mut dyn ReadAndWrite,
    work: &(dyn Fn(&mut Batch) + Sync),
) -> Outcome {
    let mut batch = Box::<Batch>::default();
    let mut has_more = ends.fill(&mut batch)?;
    // A small file is done before a thread could start.
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if has_more { threads.unwrap_or_else(cores).min(MOST_THREADS) } else { 1 };
    if threads > 1 {
        return in_parallel(threads, batch, ends, work);
    }
    loop {
        work(&mut batch);
        ends.drain(&mut batch)?;
        if !has_more {
            return Ok(());
        }
        batch.clear();
        has_more = ends.fill(&mut batch)?;
    }
}

/// `first` has been filled, and more may follow it.
fn in_parallel(
    threads: usize,
    first: Box<Batch>,
    ends: &mut dyn ReadAndWrite,
    work: &(dyn Fn(&mut Batch) + Sync),
) -> Outcome {
    let (sender, receiver) = mpsc::channel::<Task>();
    let tasks = Mutex::new(receiver);
    let perform = |(mut batch, back): Task| {
        work(&mut batch);
        let _ = back.send(batch);
    };
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
    std::thread::scope(|scope| {
        // Dropping the sender, on any way out, ends the workers.
        let sender = sender;
        for _ in 1..threads {
            // Without the thread, this one does its share.
            let _ = std::thread::Builder::new()
                .spawn_scoped(scope, || std::iter::from_fn(next).for_each(perform));
        }
        let start = |batch: Box<Batch>| -> Receiver<Box<Batch>> {
            let (back, done) = sync_channel(1);
            let _ = sender.send((batch, back));
            done
        };
        let mut end = None;
        let mut is_huge = first.text.len() > HUGE;
        let mut waiting = VecDeque::from([start(first)]);
        let mut spare = Vec::new();
        loop {
            if end.is_none() && waiting.len() < if is_huge { 1 } else { 3 * threads } {
                let mut batch: Box<Batch> = spare.pop().unwrap_or_default();
                batch.clear();
                // A fault further on is told after those of the batches before it.
                match ends.fill(&mut batch) {
                    Err(refusal) => end = Some(Err(refusal)),
                    Ok(has_more) => {
                        (end, is_huge) = ((!has_more).then_some(Ok(())), batch.text.len() > HUGE);
                        waiting.push_back(start(batch));
                    }
                }
                continue;
            }
            let Some(oldest) = waiting.pop_front() else { return end.unwrap_or(Ok(())) };
            // This thread works too while it waits, so that no core is shared.
            let mut batch = loop {
                if let Ok(batch) = oldest.try_recv() {
                    break batch;
                }
                match tasks.try_lock().ok().and_then(|tasks| tasks.try_recv().ok()) {
                    Some(task) => perform(task),
                    None => {
                        break oldest
                            .recv()
                            .map_err(|_| RefusalKind::Cancelled.because("a worker ended early"))?;
                    }
                }
            };
            ends.drain(&mut batch)?;
            if batch.text.len() <= HUGE {
                spare.push(batch);
            }
        }
    })
}
