//! Indexes `zones/`, so that adding a zone means adding a file.

#[cfg(feature = "compiler")]
mod index;

fn main() {
    println!("cargo::rerun-if-changed=zones");
    println!("cargo::rerun-if-env-changed=STATEPLANE_BUILD_VERBOSE");
    #[cfg(feature = "compiler")]
    match index::write() {
        // Only a maintainer who adds a zone wants to see this, and Cargo shows it as a warning.
        Ok(count) if std::env::var_os("STATEPLANE_BUILD_VERBOSE").is_some() => {
            build_print::info!("indexed {count} zone definitions");
        }
        Ok(_) => {}
        // `build_print::error!` would not fail the build.
        Err(message) => println!("cargo::error={message}"),
    }
}
