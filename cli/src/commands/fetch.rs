//! `stateplane grids fetch`: the only code in the program that uses the network.

use std::io::Read;
use std::path::Path;
use std::time::Duration;

use stateplane::nadcon::{GridFile, search_folders, user_folder};
use stateplane::runtime::{Options, Transform};
use ureq::tls::{PemItem, RootCerts, TlsConfig};

use crate::output::{print, progress_bar};
use crate::status::{Failure, Outcome, Status, notice};

const TRIES: u32 = 3;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grids to get, by the names that `stateplane grids` lists
    #[arg(value_name = "GRID", conflicts_with_all = ["from", "all"])]
    names: Vec<String>,
    /// With --to: get what the route between these two systems needs
    #[arg(long, value_name = "SYSTEM", requires = "to")]
    from: Option<String>,
    /// The other end of that route
    #[arg(long, value_name = "SYSTEM", requires = "from")]
    to: Option<String>,
    /// Get all of NADCON 5, VERTCON 2 and the current geoids, 135 MB. Older geoids and EGM2008 come by route or by name
    #[arg(long, conflicts_with = "from")]
    all: bool,
    /// The address that the grids' names are added to [default: `PROJ_NETWORK_ENDPOINT`, or else PROJ's own]
    #[arg(long, value_name = "URL")]
    endpoint: Option<String>,
    /// The longest that one try at a grid may take, for each 2 MB of it
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// It takes its proxy from `ALL_PROXY`, or else from `HTTPS_PROXY` or `HTTP_PROXY`, whatever the address's scheme.
fn agent() -> Outcome<ureq::Agent> {
    // This fails only when a provider is there already.
    #[allow(
        deprecated,
        reason = "public files need no post-quantum secrecy, which doubles the time to install"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let mut roots = RootCerts::WebPki;
    if let Some(path) = variable("SSL_CERT_FILE").or_else(|| variable("CURL_CA_BUNDLE")) {
        let pem = std::fs::read(&path).unwrap_or_default();
        let as_certificate =
            |item| if let PemItem::Certificate(certificate) = item { Some(certificate) } else { None };
        let certificates: Vec<_> = ureq::tls::parse_pem(&pem).flatten().filter_map(as_certificate).collect();
        if certificates.is_empty() {
            return Err(format!("{path} has no certificates; correct SSL_CERT_FILE or CURL_CA_BUNDLE").into());
        }
        roots = RootCerts::new_with_certs(&certificates);
    }
    Ok(ureq::Agent::config_builder()
        .tls_config(TlsConfig::builder().root_certs(roots).build())
        .build()
        .into())
}

fn by_name(name: &str) -> Outcome<&'static GridFile> {
    match GridFile::find(name) {
        Some(file) if file.is_downloadable() => Ok(file),
        Some(_) => {
            Err(format!("{name} is not among PROJ's grids; copy it from geodesy.noaa.gov/pub/vertcon3")
                .into())
        }
        None => Err(format!("no grid is called `{name}`; `stateplane grids` lists them").into()),
    }
}

pub fn run(arguments: &Arguments, only: Option<&Path>) -> Outcome<Status> {
    let folder = only
        .map(Path::to_owned)
        .or_else(user_folder)
        .ok_or("there is no user folder; name one with --grids")?;
    let wanted = match arguments.from.as_ref().zip(arguments.to.as_ref()) {
        Some((from, to)) => Transform::grids_with(&from.parse()?, &to.parse()?, &Options::default())?,
        None if arguments.names.is_empty() => GridFile::every()
            .filter(|file| arguments.all && file.is_current() || file.datum().is_old())
            .collect(),
        None => arguments.names.iter().map(|name| by_name(name)).collect::<Outcome<_>>()?,
    };
    let endpoint = arguments
        .endpoint
        .clone()
        .or_else(|| variable("PROJ_NETWORK_ENDPOINT"))
        .unwrap_or("https://cdn.proj.org".to_owned());
    let agent = agent()?;
    let folders = search_folders(only);
    let mut fetched = 0;
    let mut failed = 0;
    let mut is_silent = false;
    crate::interrupt::listen();
    for file in &wanted {
        let destination = folder.join(file.name());
        let url = format!("{}/{}", endpoint.trim_end_matches('/'), file.name());
        let result = match file.locate(&folders).map(|path| (file.check(&path), path)) {
            Some((Ok(()), _)) => continue,
            // A damaged copy elsewhere would go on hiding a new one.
            Some((Err(error), path)) if path != destination => Err(error.into()),
            _ if is_silent => {
                failed += 1;
                continue;
            }
            _ => download(&agent, file, &url, arguments.timeout, &mut is_silent).and_then(|bytes| {
                std::fs::create_dir_all(&folder)
                    .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
                Ok(stateplane_files::disk::write(&destination, &bytes)?)
            }),
        };
        match result {
            Ok(()) => fetched += print(&format!("fetched {}\n", destination.display())).map(|_| 1)?,
            Err(Failure::Stopped(message)) => {
                failed += 1;
                notice(message);
            }
            Err(other) => return Err(other),
        }
    }
    match (fetched, failed) {
        (0, 0) => print(if wanted.is_empty() {
            "that route needs no grid\n"
        } else {
            "every grid is here already\n"
        }),
        (_, 0) => Ok(Status::Complete),
        (0, _) => {
            Err(format!("{failed} of the grids could not be fetched; check the connection and --endpoint")
                .into())
        }
        _ => Ok(Status::SomeFailed),
    }
}

/// An address without any user name and password.
fn without_credentials(url: &str) -> String {
    let (scheme, rest) = url.split_once("://").unwrap_or(("", url));
    match rest.rsplit_once('@') {
        Some((_, host)) if scheme.is_empty() => host.to_owned(),
        Some((_, host)) => format!("{scheme}://{host}"),
        None => url.to_owned(),
    }
}

/// The published file, after as many tries as may help. `is_silent` is set if the server never answers in time.
fn download(
    agent: &ureq::Agent,
    file: &'static GridFile,
    url: &str,
    seconds: u32,
    is_silent: &mut bool,
) -> Outcome<Vec<u8>> {
    let size = file.published_bytes();
    let mut tries = 0;
    let timeout = Duration::from_secs(u64::from(seconds) * size.div_ceil(2_000_000));
    let get = || {
        let body = agent.get(url).config().timeout_global(Some(timeout)).build().call()?.into_body();
        let mut bytes = Vec::new();
        // One byte too many is enough to show that it is another file.
        progress_bar(Some(size)).wrap_read(body.into_reader().take(size + 1)).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    let url = &without_credentials(url);
    loop {
        tries += 1;
        match get() {
            Ok(bytes) if (bytes.len() as u64) < size && tries < TRIES => {}
            Ok(bytes) => return Ok(file.check_download(&bytes, url).map(|()| bytes)?),
            Err(ureq::Error::StatusCode(code @ 400..500)) if !matches!(code, 408 | 429) => {
                return Err(format!("cannot fetch {url}: http status {code}").into());
            }
            Err(error) if tries == TRIES => {
                *is_silent = matches!(error, ureq::Error::Timeout(_));
                return Err(format!("cannot fetch {url} in {TRIES} tries: {error}").into());
            }
            Err(_) => std::thread::sleep(Duration::from_millis(200 << tries)),
        }
    }
}
