//! `cargo xtask fuzz`.

use std::process::Command;

use crate::project::{Result, cargo, in_project, perform};

#[derive(clap::Args)]
pub struct Arguments {
    /// The parsers, as the folders of fuzz/inputs name them [default: all]
    targets: Vec<String>,
    /// How long to run each
    #[arg(long, default_value_t = 600)]
    seconds: u32,
    /// Build the fuzzer, and run nothing
    #[arg(long)]
    build: bool,
}

/// There is no `unsafe` for a sanitizer to watch, and without one stable Rust serves.
fn cargo_fuzz(action: &str) -> Command {
    let mut command = Command::new(in_project("target/tools/bin/cargo-fuzz"));
    command.args([action, "--sanitizer", "none", "--release", "--codegen-units", "16"]);
    // Through the profile, so that a crate can be excepted, as in a debug build.
    command.env("CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS", "true");
    command.env("CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS", "true");
    command.args(["--features", "libfuzzer", "parsers"]).current_dir(in_project(""));
    command
}

pub fn run(arguments: &Arguments) -> Result {
    if !in_project("target/tools/bin/cargo-fuzz").with_extension(std::env::consts::EXE_EXTENSION).exists() {
        perform(&mut cargo("install cargo-fuzz --debug --root target/tools"))?;
    }
    perform(&mut cargo_fuzz("build"))?;
    let mut targets = arguments.targets.clone();
    if targets.is_empty() && !arguments.build {
        targets.extend(
            in_project("fuzz/inputs").read_dir()?.flatten().flat_map(|entry| entry.file_name().into_string()),
        );
    }
    for target in targets {
        let found = in_project("target/corpus").join(&target);
        let kept = in_project("fuzz/inputs").join(&target);
        std::fs::create_dir_all(&found)?;
        // An input that fails is written among the kept ones, and so becomes a test.
        let options = [
            format!("-max_total_time={}", arguments.seconds),
            format!("-artifact_prefix={}/", kept.display()),
        ];
        perform(
            cargo_fuzz("run")
                .env("FUZZ_TARGET", target)
                .args([found, kept])
                .args(["--", "-timeout=20"])
                .args(options),
        )?;
    }
    Ok(())
}
