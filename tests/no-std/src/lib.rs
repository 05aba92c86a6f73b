//! Built alone as a static library, this fails to link if anything brings in `std` or needs an allocator.

#![no_std]

stateplane::zone!(pub pennsylvania_south);
stateplane::zone!(pub by_tables = connecticut, method = tables);
stateplane::zone!(pub new_jersey, system = 1983, unit = m);

stateplane::route!(
    pub rover,
    from = "itrf2020+ellipsoid:m",
    to = "nad83-2011:4203:m+navd88:m",
    county = "Travis, TX",
    epoch = per_point
);

/// What a rover shows for a fix: its easting, its northing and its elevation.
#[inline(never)]
pub fn display([lat, lon, height]: [f64; 3], epoch: f64) -> Option<[f64; 3]> {
    let fix = rover::Source::with_height(lat, lon, stateplane::heights::Height::new(height));
    let point = rover::forward(fix, epoch).ok()?;
    Some([point.x, point.y, point.height.value])
}

// Only that build aborts on a panic. In the workspace's, other crates turn `std` on.
#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
