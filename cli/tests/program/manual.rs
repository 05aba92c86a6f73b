//! Keeps the manual true: each `$ stateplane …` in a `console` block must print what stands under it.

use std::fs;

use crate::{Folder, command, finish, official_grids, project};

/// Runs the examples that need the official grids, or those that do not, and counts them.
fn check(with_grids: bool) -> usize {
    let pages = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    // Examples write files, so they run beside a copy of the samples.
    let (folder, mut count) = (Folder::new(), 0);
    fs::create_dir_all(folder.path("cli/samples")).unwrap();
    for sample in fs::read_dir(project().join("cli/samples")).unwrap().map(Result::unwrap) {
        fs::copy(sample.path(), folder.path("cli/samples").join(sample.file_name())).unwrap();
    }
    for page in pages.chain([project().join("README.md")]).filter(|path| path.is_file()) {
        let text = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ stateplane ").skip(1)) {
            let (line, expected) = example.split_once('\n').unwrap();
            if (expected.contains(".tif") || expected.contains("the geoid's height at each point"))
                == with_grids
            {
                let ran = finish(
                    command(line)
                        .current_dir(&folder.0)
                        .envs(with_grids.then(|| ("STATEPLANE_GRIDS", official_grids()))),
                    b"",
                );
                assert_eq!(
                    (ran.err + &ran.out).trim_end(),
                    expected.trim_end(),
                    "{}: {line}",
                    page.display()
                );
                count += 1;
            }
        }
    }
    count
}

#[test]
fn the_examples_print_what_the_manual_shows() {
    assert!(check(false) >= 8);
}

#[test]
#[ignore = "needs the official grids"]
fn so_do_those_that_need_grids() {
    assert!(check(true) >= 2);
}
