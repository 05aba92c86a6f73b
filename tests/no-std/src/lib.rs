//! Built alone as a static library, this fails to link if anything brings in `std` or needs an allocator.

#![no_std]

stateplane::zone!(pub pennsylvania_south);
stateplane::zone!(pub by_tables = connecticut, method = tables);
stateplane::zone!(pub new_jersey, system = 1983, unit = m);

// Only that build aborts on a panic. In the workspace's, other crates turn `std` on.
#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
