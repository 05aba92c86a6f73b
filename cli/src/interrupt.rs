//! An interrupt removes the unfinished files, and then ends the program by its signal, so that a shell's loop
//! stops too. Any old file stays whole with or without this.

use stateplane_files::disk;

/// The signals that the program was started to ignore, as `nohup` and a script's `&` do, one bit each.
#[cfg(unix)]
fn ignored() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status")
        .ok()
        .and_then(|text| text.lines().find_map(|line| Some(line.strip_prefix("SigIgn:")?.to_owned())));
    // Where the kernel does not say, a child does: it inherits them.
    let by_shell = || {
        let is_ignored = |name: &str| {
            let script = format!("kill -{name} $$");
            std::process::Command::new("/bin/sh")
                .args(["-c", &script])
                .output()
                .is_ok_and(|ran| ran.status.success())
        };
        Some(u64::from(is_ignored("HUP")) | u64::from(is_ignored("INT")) << 1)
    };
    status.map_or_else(by_shell, |mask| u64::from_str_radix(mask.trim(), 16).ok())
}

#[cfg(unix)]
pub fn listen() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

    // With this signal caught, a write past the limit on a file's size fails as any other write does.
    let _ = signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default());
    let ignored = ignored().unwrap_or(0);
    let handled = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(handled) {
        let _ = std::thread::Builder::new().stack_size(1 << 16).spawn(move || {
            for signal in signals.forever() {
                let _nothing_more = disk::abandon();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
}

#[cfg(not(unix))]
pub fn listen() {
    let _ = ctrlc::try_set_handler(|| {
        let _nothing_more = disk::abandon();
        std::process::exit(130);
    });
}
