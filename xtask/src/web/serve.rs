//! Serving a folder on loopback. Each connection has one answer: `tiny_http` stalls under a browser's many at once.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Component, Path, PathBuf};
use std::thread::{self, JoinHandle};

use crate::project::Result;

fn answer(folder: &Path, mut stream: &TcpStream) -> io::Result<()> {
    let lines = BufReader::new(stream.take(1 << 16)).lines().map_while(io::Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let name = head
        .first()
        .and_then(|line| line.split([' ', '?']).nth(1))
        .unwrap_or_default()
        .trim_start_matches('/');
    let path = Path::new(if name.is_empty() { "index.html" } else { name });
    let kind = match path.extension().and_then(|ending| ending.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("css") => "text/css",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("webmanifest") => "application/manifest+json",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    };
    let is_ours = path.components().all(|part| matches!(part, Component::Normal(_)));
    let body = is_ours.then(|| std::fs::read(folder.join(path)).ok()).flatten();
    let (status, body) = body.map_or(("404 Not Found", Vec::new()), |body| ("200 OK", body));
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
        body.len()
    );
    stream.write_all(&[head.into_bytes(), body].concat())
}

/// The address, and the thread that answers there. The port 0 takes any that is free.
pub fn start(folder: PathBuf, port: u16) -> Result<(String, JoinHandle<()>)> {
    let listener = TcpListener::bind(("127.0.0.1", port))
        .map_err(|error| format!("cannot listen on port {port}: {error}; give --serve another"))?;
    let address = format!("http://{}/", listener.local_addr()?);
    let serve = move || {
        for stream in listener.incoming().flatten() {
            let folder = folder.clone();
            thread::spawn(move || answer(&folder, &stream));
        }
    };
    Ok((address, thread::spawn(serve)))
}
