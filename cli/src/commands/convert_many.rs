//! `stateplane convert` on several files, or on a folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use stateplane_files::disk::{self, RecordFile};
use stateplane_files::{Format, Level, Message, Options, Refusal, Report};

use crate::interrupt;
use crate::status::{Outcome, Status, error, notice, print_about, worded};
use crate::terminal::{Share, Terminal};

/// The endings of files that only accompany another.
const COMPANIONS: [&str; 11] = ["dbf", "shx", "prj", "cpg", "qix", "qpj", "sbn", "sbx", "lax", "qmd", "xml"];

struct Task {
    input: PathBuf,
    output: PathBuf,
    bytes: u64,
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|ending| endings.iter().any(|listed| ending.eq_ignore_ascii_case(listed)))
}

/// A file geodatabase is a folder too, but has an error of its own.
fn is_folder(path: &Path) -> bool {
    path.is_dir() && !has_ending(path, &["gdb"])
}

pub fn is_meant(files: &[PathBuf], output: Option<&Path>) -> bool {
    let names_folder =
        |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    files.len() > 1 || files.first().is_some_and(|file| is_folder(file) || output.is_some_and(names_folder))
}

/// A folder's own files whose endings are those of formats that are read, in the order of their names.
fn files_in(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        entries.map_err(|why| format!("cannot read {}: {why}", folder.display()))?;
    paths.sort();
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    paths.retain(|path| !name(path).starts_with('.') && !has_ending(path, &COMPANIONS));
    let (files, others): (Vec<_>, Vec<_>) =
        paths.into_iter().partition(|path| !path.is_dir() && Format::usual_for(&name(path)).is_some());
    if !others.is_empty() {
        let names: Vec<String> = others.iter().take(10).map(|path| name(path)).collect();
        let more = if others.len() > names.len() {
            format!(" and {} more", others.len() - names.len())
        } else {
            String::new()
        };
        notice(format_args!(
            "{}: passed over {}{more}, as folders or files of other kinds",
            folder.display(),
            names.join(", ")
        ));
    }
    Ok(files)
}

/// A file keeps its name, unless its format changes.
fn output_for(input: &Path, folder: &Path, format: Option<Format>) -> PathBuf {
    let output = folder.join(input.file_name().unwrap_or_default());
    let own = Format::usual_for(&output.to_string_lossy());
    match format {
        Some(format) if Some(format) != own => output.with_extension(format.ending()),
        _ if has_ending(input, &["xls", "ods"]) => output.with_extension(Format::Workbook.ending()),
        _ => output,
    }
}

fn plan(files: &[PathBuf], folder: &Path, format: Option<Format>) -> Outcome<Vec<Task>> {
    let mut inputs = Vec::new();
    for path in files {
        if is_folder(path) {
            inputs.extend(files_in(path)?);
        // A shell's `parcels.*` names a shapefile's other parts too.
        } else if !has_ending(path, &COMPANIONS)
            || !files.iter().any(|other| other != path && other.file_stem() == path.file_stem())
        {
            inputs.push(path.clone());
        }
    }
    if inputs.is_empty() {
        return Err("there is no file there of a kind that is read; name the files themselves".into());
    }
    // Names that differ only in their case are one file on Windows and macOS.
    let mut taken: BTreeMap<String, &Path> = BTreeMap::new();
    let mut tasks = Vec::new();
    for input in &inputs {
        let output = output_for(input, folder, format);
        if let Some(other) = taken.insert(output.to_string_lossy().to_lowercase(), input) {
            return Err(format!(
                "{} and {} would both be written to {}; rename one, or convert them apart",
                other.display(),
                input.display(),
                output.display()
            )
            .into());
        }
        tasks.push(Task {
            input: input.clone(),
            output,
            bytes: fs::metadata(input).map_or(0, |about| about.len()),
        });
    }
    Ok(tasks)
}

fn convert(
    task: &Task,
    options: &Options,
    record: Option<&mut RecordFile>,
    terminal: &mut Terminal,
) -> Result<Report, Refusal> {
    let checksums = if record.is_some() { disk::checksums(&task.input)? } else { Vec::new() };
    let report = disk::convert(disk::open(&task.input)?, Some(&task.input), &task.output, options, terminal)?;
    if let Some(file) = record {
        file.record.add_conversion(&checksums, &report, &terminal.messages);
    }
    Ok(report)
}

/// Prints each file's notices under its name, but those that all have only once.
fn print_notices(by_file: &[(String, Vec<Message>)]) {
    let is_shared =
        |message: &Message| by_file.len() > 1 && by_file.iter().all(|(_, notices)| notices.contains(message));
    for (index, (subject, notices)) in by_file.iter().enumerate() {
        for message in notices {
            match is_shared(message) {
                true if index == 0 => print_about("all files: ", message),
                true => {}
                false => print_about(subject, message),
            }
        }
    }
}

pub fn run(
    files: &[PathBuf],
    folder: Option<&Path>,
    record: Option<&Path>,
    options: &Options,
    terminal: &mut Terminal,
) -> Outcome<Status> {
    let folder = folder
        .filter(|folder| !folder.is_file())
        .ok_or("several files, or a folder, need a folder to be written to; name one with -o")?;
    let tasks = plan(files, folder, options.format)?;
    if !folder.is_dir() && Format::of_name(&folder.to_string_lossy()).is_ok_and(|format| format.is_some()) {
        return Err(format!(
            "files are not merged, and {} looks like one file; name a folder with -o",
            folder.display()
        )
        .into());
    }
    fs::create_dir_all(folder).map_err(|why| format!("cannot make {}: {why}", folder.display()))?;
    let others: Vec<&Path> =
        tasks.iter().flat_map(|task| [task.input.as_path(), task.output.as_path()]).collect();
    let mut record = record.map(|path| RecordFile::create(path, &others)).transpose()?;
    interrupt::listen();

    let all_bytes = tasks.iter().map(|task| task.bytes).sum();
    let mut bytes_before = 0;
    let mut reports = Vec::new();
    let mut notices = Vec::new();
    for task in &tasks {
        let subject = format!("{}: ", task.input.display());
        terminal.share =
            Some(Share { subject: subject.clone(), bytes: [bytes_before, task.bytes, all_bytes] });
        bytes_before += task.bytes;
        let outcome = convert(task, options, record.as_mut(), terminal);
        let messages = std::mem::take(&mut terminal.messages);
        match outcome {
            Ok(report) => {
                reports.push([report.rows, report.failed]);
                notices.push((
                    subject,
                    messages.into_iter().filter(|message| message.level == Level::Notice).collect(),
                ));
            }
            Err(refusal) => {
                terminal.print(|| error(format_args!("{subject}{}", worded(&refusal.message))));
                if let Some(file) = &mut record {
                    file.record.add_refusal(&task.input.to_string_lossy(), &refusal);
                }
            }
        }
    }
    let [rows, failed] = [0, 1].map(|column| reports.iter().map(|counts| counts[column]).sum::<u64>());
    terminal.print(|| {
        print_notices(&notices);
        notice(format_args!(
            "{} of {} files were written to {}, with {rows} rows, of which {failed} did not convert",
            reports.len(),
            tasks.len(),
            folder.display()
        ));
    });
    record.map(RecordFile::commit).transpose()?;
    Ok(if failed == 0 && reports.len() == tasks.len() { Status::Complete } else { Status::SomeFailed })
}
