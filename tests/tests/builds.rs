//! What must, and must not, compile.

use std::process::Command;

#[test]
fn mistakes_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/compile-fail/*.rs");
}

#[test]
fn a_zone_links_without_std_or_an_allocator() {
    let output = Command::new(env!("CARGO"))
        .args(["rustc", "--locked", "--package", "stateplane-no-std", "--crate-type", "staticlib"])
        .args(["--config", "profile.dev.panic='abort'", "--target-dir", env!("CARGO_TARGET_TMPDIR")])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
