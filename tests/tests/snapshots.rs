//! The lock. `cargo xtask tables` regenerates these and says which rows moved.

#[test]
fn nothing_has_moved() {
    insta::with_settings!({ snapshot_path => "../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        for (name, text) in stateplane_tests::snapshots::all() {
            insta::assert_snapshot!(name, text);
        }
    });
}
