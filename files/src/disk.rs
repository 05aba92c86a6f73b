//! Files by their paths. A file is replaced whole or not at all, and so are the parts of a shapefile together.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::calibrate::{Calibration, Request};
use crate::diagnostics::message::{Message, Refusal, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::io::input::has_pending_edits;
use crate::io::unfinished;
pub use crate::io::unfinished::abandon;
use crate::record::{Checksum, Record};
use crate::{Format, Input, Observer, Options, Output, Report};

/// What other programs keep beside a shapefile, which a new one makes false.
const STALE: [&str; 12] =
    ["qix", "sbn", "sbx", "fbn", "fbx", "ain", "aih", "ixs", "mxs", "idm", "ind", "qpj"];

/// The files beside one that have its stem and this ending, in any letter case.
fn siblings(path: &Path, ending: &str) -> Vec<PathBuf> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let wanted = path.with_extension(ending);
    let is_sibling = |found: &PathBuf| {
        found
            .file_name()
            .zip(wanted.file_name())
            .is_some_and(|(name, wanted)| name.eq_ignore_ascii_case(wanted))
    };
    let mut found: Vec<PathBuf> = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(is_sibling)
        .collect();
    // A stem that differs in its case is another file's, if one does not.
    if found.iter().any(|sibling| sibling.file_stem() == path.file_stem()) {
        found.retain(|sibling| sibling.file_stem() == path.file_stem());
    }
    found
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
}

/// SQLite's `-wal` or `-journal` file, which lies beside the file that a link leads to.
fn sqlite_log(path: &Path, kind: &str) -> PathBuf {
    let mut log = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()).into_os_string();
    log.push(format!("-{kind}"));
    log.into()
}

/// Refuses to write where SQLite would play an old file's edits into the new one.
fn check_has_no_pending_edits(path: &Path) -> Result<(), Refusal> {
    let mut logs = ["wal", "journal"].into_iter().map(|kind| sqlite_log(path, kind));
    match logs.find(|log| log.is_file() && File::open(log).is_ok_and(has_pending_edits)) {
        Some(log) => RefusalKind::Io(io::ErrorKind::ResourceBusy).refuse(format!(
            "{} has edits to the file that would be replaced; close that in the program that has it open, or write to another name",
            log.display()
        )),
        None => Ok(()),
    }
}

/// Opens a file, with the other parts of a shapefile or a `.prj` that lie beside it.
///
/// # Errors
///
/// When one cannot be opened.
pub fn open(path: &Path) -> Result<Input<'static>, Refusal> {
    let open = |path: &Path| {
        File::open(path).map_err(|error| {
            RefusalKind::Io(error.kind())
                .because(format!("cannot read {}: {error}; check the path", path.display()))
        })
    };
    if path.is_dir() && has_ending(path, "gdb") {
        return Err(crate::formats::detect::geodatabase());
    }
    let file = open(path)?;
    if !file.metadata().is_ok_and(|about| about.is_file()) {
        return Ok(Input::stream(file));
    }
    let parts = if has_ending(path, "shp") {
        ["dbf", "shx", "prj", "cpg"]
            .iter()
            .filter_map(|ending| Some((*ending, siblings(path, ending).pop()?)))
            .collect()
    } else {
        [
            ("prj", path.with_extension("prj")),
            ("wal", sqlite_log(path, "wal")),
            ("journal", sqlite_log(path, "journal")),
        ]
        .into_iter()
        .filter(|(_, part)| part.is_file())
        .collect::<Vec<_>>()
    };
    parts
        .into_iter()
        .try_fold(Input::file(file), |input, (ending, part)| Ok(input.with_part(ending, open(&part)?)))
}

/// The checksums of a file, and of a shapefile's other parts.
///
/// # Errors
///
/// When one cannot be read, or is a stream, which cannot be read twice.
pub fn checksums(path: &Path) -> Result<Vec<Checksum>, Refusal> {
    if path.exists() && !path.is_file() {
        return RefusalKind::Options.refuse(format!(
            "a record has its input's checksum, so {} must be a file; save it as one",
            path.display()
        ));
    }
    let endings: &[&str] = if has_ending(path, "shp") { &["dbf", "prj"] } else { &[] };
    let parts =
        [path.to_owned()].into_iter().chain(endings.iter().filter_map(|ending| siblings(path, ending).pop()));
    parts
        .map(|part| {
            let checksum = File::open(&part)
                .and_then(|file| Checksum::of(&part.file_name().unwrap_or_default().to_string_lossy(), file));
            checksum.map_err(|error| Refusal::io(&format!("read {}", part.display()), &error))
        })
        .collect()
}

/// A record, and the file that it is for. Dropping it leaves any old file as it was.
pub struct RecordFile {
    /// The record, dated when it was started.
    pub record: Record,
    file: Destination,
}

impl RecordFile {
    /// Starts a record, which may not take the place of any of the work's other files.
    ///
    /// # Errors
    ///
    /// When it would, or it cannot be written.
    pub fn create(path: &Path, others: &[&Path]) -> Result<Self, Refusal> {
        if let Some(other) = others.iter().find(|other| is_same_file(other, path)) {
            return RefusalKind::Options
                .refuse(format!("the record would replace {}; give it another name", other.display()));
        }
        let seconds = std::time::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs());
        Ok(Self { record: Record::new(seconds), file: Destination::create(path)? })
    }

    /// Writes it.
    ///
    /// # Errors
    ///
    /// When it cannot be written.
    pub fn commit(mut self) -> Result<(), Refusal> {
        self.file.write_all(self.record.html().as_bytes())?;
        self.file.commit()
    }
}

/// Whether two paths lead to one file, which need not exist yet.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!([a, b].map(resolve), [Ok(Some(a)), Ok(Some(b))] if a == b)
}

/// The file that a path leads to through its links, unless it leads through one of the process's own streams.
fn resolve(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..40 {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        if folder.starts_with("/proc") || folder == Path::new("/dev") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Some(folder.join(path.file_name().unwrap_or_default()))),
        }
    }
    Err(io::Error::other("its links run in a circle"))
}

/// A new file beside the one that it will replace.
struct Replacement {
    file: BufWriter<NamedTempFile>,
    path: PathBuf,
}

impl Replacement {
    fn new(path: PathBuf) -> io::Result<Self> {
        let old = fs::metadata(&path).ok();
        if old.as_ref().is_some_and(|old| old.permissions().readonly() || !old.is_file()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let file = unfinished::create(&mut builder, path.parent().unwrap_or(&path))?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
            // Only a superuser can give a file away, and only for one is that needed.
            #[cfg(unix)]
            let _ = std::os::unix::fs::fchown(
                file.as_file(),
                Some(std::os::unix::fs::MetadataExt::uid(&old)),
                Some(std::os::unix::fs::MetadataExt::gid(&old)),
            );
        }
        Ok(Self { file: BufWriter::new(file), path })
    }

    fn close(self) -> io::Result<(TempPath, PathBuf)> {
        let file = self.file.into_inner()?;
        // A power cut just after the rename must not leave an empty file in place of the old one.
        if self.path.exists() {
            file.as_file().sync_data()?;
        }
        Ok((file.into_temp_path(), self.path))
    }
}

/// Puts every new file in its place and removes the stale ones, or else leaves all as it was.
fn replace_together(new: Vec<(TempPath, PathBuf)>, stale: Vec<PathBuf>) -> io::Result<()> {
    let mut kept = Vec::<(TempPath, PathBuf)>::new();
    let mut placed = Vec::new();
    let old: Vec<PathBuf> = new.iter().map(|(_, path)| path.clone()).chain(stale).collect();
    let replace = || {
        for path in old.into_iter().filter(|path| path.is_file()) {
            let aside = tempfile::Builder::new()
                .prefix(".stateplane-old-")
                .tempfile_in(path.parent().unwrap_or(&path))?
                .into_temp_path();
            fs::rename(&path, &aside)?;
            kept.push((aside, path));
        }
        new.into_iter().try_for_each(|(file, path)| Ok(file.persist(&path).map(|()| placed.push(path))?))
    };
    let outcome: io::Result<()> = replace();
    if outcome.is_err() {
        for path in &placed {
            let _ = fs::remove_file(path);
        }
        // An old file that cannot go back stays aside, and is not removed.
        for (aside, path) in kept {
            let _ = aside.persist(path).map_err(|error| error.path.keep());
        }
    }
    outcome
}

/// A file that is being written. Dropping it leaves any old one as it was.
pub struct Destination {
    name: String,
    path: PathBuf,
    parts: Vec<Replacement>,
    /// A device, a pipe or an open stream is added to, and never replaced.
    stream: Option<File>,
}

impl Destination {
    /// Starts a file.
    ///
    /// # Errors
    ///
    /// When it cannot be written.
    pub fn create(path: &Path) -> Result<Self, Refusal> {
        check_has_no_pending_edits(path)?;
        let create = || {
            let (parts, stream) = match resolve(path)?.filter(|target| target.is_file() || !target.exists()) {
                Some(file) => (vec![Replacement::new(file)?], None),
                None => (Vec::new(), Some(File::options().append(true).open(path)?)),
            };
            Ok(Self { name: path.to_string_lossy().into_owned(), path: path.to_owned(), parts, stream })
        };
        create().map_err(|error: io::Error| {
            RefusalKind::Io(error.kind()).because(format!(
                "cannot write {}: {error}; check the folder and its permissions",
                path.display()
            ))
        })
    }

    /// Makes it final.
    ///
    /// # Errors
    ///
    /// When it cannot be put in place. Any old file is then as it was.
    pub fn commit(self) -> Result<(), Refusal> {
        check_has_no_pending_edits(&self.path)?;
        let mut new = self.parts.into_iter().map(Replacement::close).collect::<io::Result<Vec<_>>>()?;
        let _uninterrupted = unfinished::lock();
        if new.len() < 2 {
            return Ok(new
                .pop()
                .map_or(Ok(()), |(file, path)| file.persist(path))
                .map_err(io::Error::from)?);
        }
        // The old parts may have their endings in another case.
        let endings = STALE.iter().chain(&["shx", "dbf", "prj", "cpg"]);
        let stale = endings
            .flat_map(|ending| siblings(&self.path, ending))
            .filter(|sibling| sibling.file_stem() == self.path.file_stem())
            .collect();
        Ok(replace_together(new, stale)?)
    }

    fn writer(&mut self) -> io::Result<&mut dyn Write> {
        let part = self.parts.last_mut().map(|part| &mut part.file as &mut dyn Write);
        part.or(self.stream.as_mut().map(|stream| stream as &mut dyn Write))
            .ok_or(io::ErrorKind::NotFound.into())
    }

    /// Refuses to put less in the place of more.
    fn check_loss(&self, input: Option<&Path>, report: &Report) -> Result<(), Refusal> {
        let Some(new) = self.parts.first().filter(|part| part.path.exists()) else { return Ok(()) };
        let is_input =
            input.and_then(|path| fs::canonicalize(path).ok()).is_some_and(|path| path == new.path);
        #[cfg(feature = "workbook")]
        let has_fewer_sheets = report.format == Format::Workbook && {
            let sheets = |path: &Path| File::open(path).map_or(0, crate::formats::workbook::count_sheets);
            sheets(new.file.get_ref().path()) < sheets(&new.path)
        };
        #[cfg(not(feature = "workbook"))]
        let has_fewer_sheets = false;
        if has_fewer_sheets
            || is_input && !report.is_whole && !matches!(report.format, Format::Delimited | Format::GeoJson)
        {
            let what = if has_fewer_sheets { "more sheets than the output" } else { "what the output lacks" };
            return RefusalKind::Format
                .refuse(format!("{} has {what}, so it is left as it was; write to another name", self.name));
        }
        Ok(())
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer()?.flush()
    }
}

impl Output for Destination {
    fn name(&self) -> Option<&str> {
        self.stream.is_none().then_some(&self.name)
    }

    fn is_provisional(&self) -> bool {
        self.stream.is_none()
    }

    fn as_seekable(&mut self) -> Option<&mut dyn Seek> {
        self.parts.last_mut().map(|part| &mut part.file as &mut dyn Seek)
    }

    fn next_part(&mut self, ending: &str) -> io::Result<()> {
        if !has_ending(&self.path, "shp") {
            return Err(io::Error::other("a shapefile's name must end in .shp"));
        }
        let is_upper = self.path.extension().is_some_and(|extension| extension == "SHP");
        let path =
            self.path.with_extension(if is_upper { ending.to_ascii_uppercase() } else { ending.to_owned() });
        let path = resolve(&path)?.ok_or(io::ErrorKind::InvalidInput)?;
        Replacement::new(path).map(|part| self.parts.push(part))
    }
}

/// Converts into a file, which may be the input. `source` is the input's path, if it has one.
///
/// ```
/// use stateplane_files::{Options, disk};
///
/// let folder = tempfile::tempdir()?;
/// let [table, layer] = ["wells.csv", "wells.geojson"].map(|name| folder.path().join(name));
/// std::fs::write(&table, "x,y\n2210253.78,340396.81\n")?;
///
/// let options = Options::new(Some("EPSG:2272".parse()?), "wgs84".parse()?);
/// let report = disk::convert(disk::open(&table)?, Some(&table), &layer, &options, &mut Vec::new())?;
/// assert_eq!((report.rows, report.failed), (1, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As [`convert`](crate::convert()), and when a workbook or a shapefile would be overwritten with less than it had.
pub fn convert(
    input: Input<'_>,
    source: Option<&Path>,
    output: &Path,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Report, Refusal> {
    let mut destination = Destination::create(output)?;
    let report = crate::convert(input, &mut destination, options, observer)?;
    destination.check_loss(source, &report)?;
    let prj = replaced_prj(output, options, &report, observer)?;
    destination.commit()?;
    remove_stale_index(output, &report, observer)?;
    prj.map_or(Ok(()), Destination::commit).map(|()| report)
}

/// Replaces a file whole or not at all.
///
/// # Errors
///
/// When it cannot be written.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Refusal> {
    let mut file = Destination::create(path)?;
    file.write_all(bytes)?;
    file.commit()
}

/// Calibrates a site from the control's file and its own, and writes its definition and its record if they are
/// wanted. An output whose name ends in `.prj` gets WKT. The messages are added to `messages`.
///
/// # Errors
///
/// As [`calibrate`](crate::calibrate::calibrate), and when a file cannot be written or would replace an input.
pub fn calibrate(
    inputs @ [control, site]: [&Path; 2],
    output: Option<&Path>,
    mut record: Option<RecordFile>,
    request: &Request,
    messages: &mut Vec<Message>,
) -> Result<Calibration, Refusal> {
    if let Some(output) = output
        && inputs.iter().any(|input| is_same_file(input, output))
    {
        return RefusalKind::Options.refuse(format!(
            "the definition would replace {}; give it another name, such as site.toml",
            output.display()
        ));
    }
    let calibration = crate::calibrate::calibrate(&|| open(control), &|| open(site), request, messages)?;
    let wkt = if output.is_some_and(|output| has_ending(output, "prj")) {
        calibration.system.to_wkt()
    } else {
        None
    };
    if wkt.is_some() && calibration.heights.is_some() {
        Reporter::new(messages, request.control.strict)
            .warn("WKT has no place for the site's heights; write a .toml to keep them")?;
    }
    if let Some(file) = &mut record {
        file.record.add_calibration(
            &[checksums(control)?, checksums(site)?].concat(),
            &calibration,
            messages,
        );
    }
    output
        .map(|output| write(output, wkt.as_ref().unwrap_or(&calibration.definition).as_bytes()))
        .transpose()?;
    record.map(RecordFile::commit).transpose()?;
    Ok(calibration)
}

/// Removes the spatial index that LAStools keeps beside a point cloud, since it is of the file that was replaced.
fn remove_stale_index(output: &Path, report: &Report, observer: &mut dyn Observer) -> io::Result<()> {
    let index = output.with_extension("lax");
    let has_twin = ["las", "laz"]
        .iter()
        .any(|ending| !has_ending(output, ending) && output.with_extension(ending).exists());
    if matches!(report.format, Format::Las | Format::Laz) && index.is_file() && !has_twin {
        fs::remove_file(&index)?;
        Reporter::new(observer, false)
            .notice(format!("removed the spatial index {}, which is now false", index.display()));
    }
    Ok(())
}

/// The new `.prj`, where one lies beside the output and would now be false.
fn replaced_prj(
    output: &Path,
    options: &Options,
    report: &Report,
    observer: &mut dyn Observer,
) -> Result<Option<Destination>, Refusal> {
    let path = output.with_extension("prj");
    let is_described = match report.format {
        Format::Las | Format::Laz | Format::Dxf | Format::GeoPackage | Format::GeoJson => true,
        Format::Delimited | Format::Workbook => options.replace,
        _ => false,
    };
    // Beside a new file, a `.prj` of the same stem belongs to another, such as the input.
    let is_anothers =
        report.format != Format::Delimited && (!output.exists() || !siblings(output, "shp").is_empty());
    if !is_described || is_anothers || !path.is_file() {
        return Ok(None);
    }
    let reporter = &mut Reporter::new(observer, options.strict);
    let wkt = if siblings(output, "shp").is_empty() { report.to.to_wkt() } else { None };
    let Some(wkt) = wkt else {
        return reporter
            .warn(format!("{} does not describe the new coordinates, and is left as it was", path.display()))
            .map(|()| None);
    };
    let mut prj = Destination::create(&path)?;
    prj.write_all(wkt.as_bytes())?;
    reporter.notice(format!("{} now names the new system", path.display()));
    Ok(Some(prj))
}
