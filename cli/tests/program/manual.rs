//! Keeps the manual true: each `$ stateplane …` in a `console` block must print what stands under it.

use std::fs;

use crate::{Folder, command, finish, project};

#[test]
fn the_examples_print_what_the_manual_shows() {
    // Examples write files, so they run beside a copy of the samples.
    let folder = Folder::new();
    fs::create_dir_all(folder.path("cli/samples")).unwrap();
    for sample in fs::read_dir(project().join("cli/samples")).unwrap().map(Result::unwrap) {
        fs::copy(sample.path(), folder.path("cli/samples").join(sample.file_name())).unwrap();
    }
    let pages = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.chain([project().join("README.md")]).filter(|path| path.is_file()) {
        let text = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ stateplane ").skip(1)) {
            let (line, expected) = example.split_once('\n').unwrap();
            let ran = finish(command(line).current_dir(&folder.0), b"");
            assert_eq!((ran.err + &ran.out).trim_end(), expected.trim_end(), "{}: {line}", page.display());
            count += 1;
        }
    }
    assert!(count >= 20, "{count}");
}
