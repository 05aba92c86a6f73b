//! The fuzzer's way in. `FUZZ_TARGET` names the parser, so that the instrumented code is linked once.

#![no_main]

use std::sync::LazyLock;

use stateplane_fuzz::{Check, TARGETS};

static CHECK: LazyLock<Check> = LazyLock::new(|| {
    let name = std::env::var("FUZZ_TARGET").unwrap_or_default();
    TARGETS
        .iter()
        .find(|(target_name, _)| *target_name == name)
        .expect("FUZZ_TARGET names a folder of fuzz/inputs")
        .1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| CHECK(bytes));
