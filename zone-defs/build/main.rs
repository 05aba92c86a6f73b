//! Indexes `zones/`, so that adding a zone means adding a file.

#[cfg(feature = "compiler")]
mod index;

fn main() {
    println!("cargo::rerun-if-changed=zones");
    #[cfg(feature = "compiler")]
    match index::write() {
        Ok(count) => {
            build_print::info!("indexed {count} zone definitions");
        }
        // `build_print::error!` would not fail the build.
        Err(message) => println!("cargo::error={message}"),
    }
}
