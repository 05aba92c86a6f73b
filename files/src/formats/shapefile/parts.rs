//! A shapefile's parts: out of a zip archive, and into one or side by side.

use std::io::{self, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use crate::diagnostics::message::{Outcome, RefusalKind, counted, quoted};
use crate::engine::job::Job;
use crate::engine::loss::{Content, Found};
use crate::io::archive;
use crate::io::input::Input;
use crate::io::output::{Output, scratch};
use crate::options::Format;

/// The format's own limit on a part.
pub const MAX_PART: u64 = (4 << 30) - 2;

/// The name of an archive's `.shp` without its extension, in lower case.
pub fn shapefile_stem(entry: &str) -> Option<String> {
    let name = entry.to_lowercase();
    // macOS adds a file of metadata for each real one.
    let is_metadata =
        name.starts_with("__macosx") || name.rsplit('/').next().is_some_and(|file| file.starts_with("._"));
    name.strip_suffix(".shp").filter(|_| !is_metadata).map(str::to_owned)
}

/// The one shapefile in an archive, and the archive's other files.
pub fn unzip<R: Read + Seek>(mut archive: ZipArchive<R>) -> Outcome<(Input<'static>, Vec<Found>)> {
    let entries = archive::entries(&archive)?;
    let lower: Vec<String> = entries.iter().map(|(name, _)| name.to_lowercase()).collect();
    let stems: Vec<String> = lower.iter().filter_map(|name| shapefile_stem(name)).collect();
    let [stem] = &stems[..] else {
        let names: Vec<String> = stems.iter().take(5).map(|stem| quoted(stem)).collect();
        let why = format!(
            "the archive has {} shapefiles, such as {}; unzip it, and name one",
            stems.len(),
            names.join(" and ")
        );
        return RefusalKind::Ambiguous.refuse(why);
    };
    let mut part = |ending: &str| {
        let Some(index) = lower.iter().position(|name| *name == format!("{stem}.{ending}")) else {
            return Ok(None);
        };
        let (name, size) = &entries[index];
        let mut file = scratch()?;
        if *size > if matches!(ending, "prj" | "cpg") { 1 << 20 } else { MAX_PART } {
            return RefusalKind::Limit.refuse(format!(
                "{} is {size} bytes, past the limit of 4 GiB for a part and 1 MiB for a .prj; split it",
                quoted(name)
            ));
        }
        archive::extract(&mut archive, index, &mut file)?;
        file.rewind()?;
        Ok(Some(file))
    };
    let mut input = Input::file(part("shp")?.ok_or_else(|| archive::damaged("its .shp cannot be found"))?);
    for ending in ["dbf", "shx", "prj", "cpg"] {
        if let Some(file) = part(ending)? {
            input = input.with_part(ending, file);
        }
    }
    // A spatial index is false once the shapes have moved, so its loss is none.
    let is_part = |name: &str| {
        let ending = name.strip_prefix(stem.as_str()).unwrap_or_default();
        [".shp", ".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qpj"].contains(&ending)
    };
    let is_other = |name: &str| !is_part(name) && !name.ends_with('/') && !name.starts_with("__macosx");
    let others: Vec<String> = entries
        .iter()
        .zip(&lower)
        .filter(|(_, name)| is_other(name))
        .map(|((name, _), _)| quoted(name))
        .collect();
    let words =
        |first| format!("{} in the archive, such as {first}", counted(others.len() as u64, "other file"));
    Ok((
        input,
        others.first().map(|first| Found::new(Content::OtherFiles, words(first))).into_iter().collect(),
    ))
}

/// How a shapefile is to be written.
pub struct Parts {
    /// The name of its parts in an archive, if it goes in one.
    zipped_as: Option<String>,
    system: String,
}

impl Parts {
    pub fn new(job: &Job, name: Option<&str>) -> Self {
        let stem = name.and_then(|name| Path::new(name).file_stem()?.to_str()).unwrap_or("converted");
        let zipped_as =
            (job.format == Format::ZippedShapefile).then(|| stem.trim_end_matches(".shp").to_owned());
        Self { zipped_as, system: job.output_system().to_wkt().unwrap_or_default() }
    }

    /// Takes the shapes, the index and the table, and the code page if one is to be named.
    pub fn write(
        &self,
        output: &mut dyn Output,
        [shapes, index, table]: [&mut dyn Read; 3],
        mut code_page: Option<&[u8]>,
    ) -> Outcome {
        let mut system = self.system.as_bytes();
        let mut parts: Vec<(&str, &mut dyn Read)> = vec![("shp", shapes), ("shx", index), ("dbf", table)];
        parts.extend(code_page.as_mut().map(|name| ("cpg", name as &mut dyn Read)));
        parts.push(("prj", &mut system));
        let buffered = |content| io::BufReader::with_capacity(1 << 17, content);
        if let Some(stem) = &self.zipped_as {
            return archive::write(output, |archive| {
                parts.into_iter().try_for_each(|(ending, content)| {
                    archive::start(archive, &format!("{stem}.{ending}"))?;
                    Ok(io::copy(&mut buffered(content), archive).map(drop)?)
                })
            });
        }
        for (ending, content) in parts {
            if ending != "shp" {
                output.next_part(ending)?;
            }
            io::copy(&mut buffered(content), output)?;
        }
        Ok(())
    }
}
