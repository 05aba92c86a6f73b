//! `cargo xtask web`.

mod module;
mod serve;
mod tiles;

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use stateplane::runtime::GridFile;

use crate::project::{Result, in_project, perform};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to write the page into [default: target/web]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Copy official grids, such as older geoids, from this folder into the page's
    #[arg(long, value_name = "DIR")]
    grids: Option<PathBuf>,
    /// Take the page that is in that folder already
    #[arg(long, conflicts_with = "grids")]
    no_build: bool,
    /// Then serve it to this machine alone, on this port
    #[arg(long, value_name = "PORT", num_args = 0..=1, default_missing_value = "8027")]
    serve: Option<u16>,
    /// Then drive it in Chromium and Firefox, and run prettier and eslint
    #[arg(long, conflicts_with = "serve")]
    test: bool,
}

fn npm(words: &str) -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.args(words.split(' ')).current_dir(in_project("bindings/web"));
    command
}

/// The page asks only for the grids that `index.json` lists.
fn copy_grids(from: Option<&Path>, to: &Path) -> Result {
    fs::create_dir_all(to)?;
    if let Some(folder) = from {
        let found: Vec<_> = GridFile::every().filter(|file| folder.join(file.name()).is_file()).collect();
        if found.is_empty() {
            return Err(format!(
                "{} has no grids; `stateplane grids fetch --grids DIR` gets them",
                folder.display()
            )
            .into());
        }
        for file in found {
            file.check(&folder.join(file.name()))?;
            fs::write(to.join(file.name()), fs::read(folder.join(file.name()))?)?;
        }
    }
    let names: Vec<&str> =
        GridFile::every().map(GridFile::name).filter(|name| to.join(name).is_file()).collect();
    Ok(fs::write(to.join("index.json"), format!("{names:?}\n"))?)
}

/// Puts the page's files and their digest before the service worker, so that any change makes it a new one.
fn list_for_offline(out: &Path) -> Result {
    let worker = out.join("offline.js");
    let mut paths = out.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.is_file() && *path != worker);
    paths.sort();
    let mut hasher = DefaultHasher::new();
    let mut names = vec!["./".to_owned()];
    for path in paths {
        hasher.write(&fs::read(&path)?);
        names.extend(path.file_name().map(|name| name.to_string_lossy().into_owned()));
    }
    stateplane::__private::built_in_files().for_each(|(_, bytes)| hasher.write(bytes));
    let script = fs::read_to_string(&worker)?;
    Ok(fs::write(
        worker,
        format!("const VERSION = \"{:x}\";\nconst FILES = {names:?};\n{script}", hasher.finish()),
    )?)
}

/// Writes the page into a folder, with the grids of another.
pub fn build(grids: Option<&Path>, out: &Path) -> Result {
    copy_grids(grids, &out.join("grids"))?;
    tiles::write(&out.join("tiles"))?;
    module::build("light", "", out)?;
    module::build("full", "full", out)?;
    perform(&mut npm("ci --no-audit --no-fund --loglevel=error"))?;
    perform(npm("exec -- tsc --outDir").arg(out))?;
    for entry in in_project("bindings/web/static").read_dir()? {
        let entry = entry?;
        fs::copy(entry.path(), out.join(entry.file_name()))?;
    }
    list_for_offline(out)
}

pub fn run(arguments: &Arguments) -> Result {
    let out = std::path::absolute(arguments.out.clone().unwrap_or_else(|| in_project("target/web")))?;
    if !arguments.no_build {
        build(arguments.grids.as_deref(), &out)?;
    }
    println!("The page is in {}", out.display());
    if let Some(port) = arguments.serve {
        let (address, server) = serve::start(out, port)?;
        println!("Open {address}");
        let _ = server.join();
    } else if arguments.test {
        let (address, _) = serve::start(out, 0)?;
        let grids = crate::project::made_up_grids()?;
        perform(npm("test").env("PAGE", address).env("MADE_UP_GRIDS", grids.path()))?;
        perform(&mut npm("run lint"))?;
    }
    Ok(())
}
