//! `stateplane grids fetch`: the only code in the project that uses the network.

use std::io::Read;
use std::path::Path;
use std::time::Duration;

use stateplane::nadcon::{GridFile, search_folders, user_folder};

use crate::output::{Sink, print, progress_bar};
use crate::status::{Failure, Outcome, Status, counted, notice};

#[derive(clap::Args)]
pub struct Arguments {
    /// The address that the grids' names are added to
    #[arg(long, value_name = "URL", default_value = "https://cdn.proj.org")]
    endpoint: String,
    /// The longest that one grid may take
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

pub fn run(arguments: &Arguments, only: Option<&Path>) -> Outcome<Status> {
    let folder = only
        .map(Path::to_owned)
        .or_else(user_folder)
        .ok_or("there is no user folder; name one with --grids")?;
    // This fails only when a provider is there already.
    #[allow(
        deprecated,
        reason = "public files need no post-quantum secrecy, which doubles the time to install"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let timeout = Some(Duration::from_secs(arguments.timeout.into()));
    let agent: ureq::Agent = ureq::Agent::config_builder().timeout_global(timeout).build().into();

    let (folders, mut fetched, mut failed) = (search_folders(only), 0, 0);
    for file in GridFile::ALL {
        let destination = folder.join(file.name());
        let result = match file.locate(&folders).map(|path| (file.check(&path), path)) {
            Some((Ok(()), _)) => continue,
            // A damaged copy elsewhere would go on hiding a new one.
            Some((Err(error), path)) if path != destination => Err(error.into()),
            _ => {
                let url = format!("{}/{}", arguments.endpoint.trim_end_matches('/'), file.name());
                download(&agent, &url).and_then(|bytes| install(file, &bytes, &url, &destination))
            }
        };
        match result {
            Ok(()) => {
                fetched += 1;
                print(&format!("fetched {}\n", destination.display()))?;
            }
            Err(Failure::Stopped(message)) => {
                failed += 1;
                notice(message);
            }
            Err(other) => return Err(other),
        }
    }
    match (fetched, failed) {
        (0, 0) => print("every grid is here already\n"),
        (_, 0) => Ok(Status::Complete),
        (0, _) => Err(format!(
            "{} could not be fetched; check the connection and --endpoint",
            counted(failed, "grid")
        )
        .into()),
        _ => Ok(Status::SomeFailed),
    }
}

fn download(agent: &ureq::Agent, url: &str) -> Outcome<Vec<u8>> {
    let failure = |why: &dyn std::fmt::Display| Failure::from(format!("cannot fetch {url}: {why}"));
    let too_large = || failure(&"it is over 32 MiB, the limit for a grid");
    let body = agent.get(url).call().map_err(|error| failure(&error))?.into_body();
    let length = body.content_length();
    if length > Some(GridFile::MAX_BYTES) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    let mut reader = progress_bar(length).wrap_read(body.into_reader().take(GridFile::MAX_BYTES + 1));
    reader.read_to_end(&mut bytes).map_err(|error| failure(&error))?;
    if bytes.len() as u64 > GridFile::MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn install(file: &'static GridFile, bytes: &[u8], url: &str, destination: &Path) -> Outcome {
    file.check_bytes(bytes, url)?;
    if let Some(folder) = destination.parent() {
        std::fs::create_dir_all(folder)
            .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
    }
    Sink::file(destination)?.write_whole(bytes)
}
