//! Holds the program to what each release printed and accepted.

use std::fs;

use crate::{project, run};

fn record(name: &str) -> String {
    let path = project().join("tests/data/release-809d42d").join(name);
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// Aligned columns may grow wider.
fn words(text: &str) -> Vec<Vec<&str>> {
    text.lines().map(|line| line.split(' ').filter(|word| !word.is_empty()).collect()).collect()
}

#[test]
fn released_commands_give_the_same_columns_and_statuses() {
    let record = record("commands.txt");
    let examples: Vec<&str> = record.split("\n$ ").skip(1).collect();
    assert_eq!(examples.len(), 31);
    for example in examples {
        let (command, expected) = example.split_once('\n').unwrap();
        let (line, input) = command.split_once(" <<< ").unwrap_or((command, ""));
        let ran = run(line.trim_end_matches(" ..."), input.replace('|', "\n"));
        let got = format!("status {}\n{}", ran.status, ran.out);
        let (mut got, expected) = (words(&got), words(expected));
        if line.ends_with(" ...") {
            got.truncate(expected.len());
        }
        assert_eq!(got, expected, "{command}\n{}", ran.err);
    }
}

#[test]
fn released_flags_are_still_there() {
    for line in record("flags.txt").lines() {
        let (command, flags) = line.split_once(": ").unwrap();
        let help = run(&format!("{command} -h"), "").ends(0).out;
        for flag in flags.split(' ') {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} lacks {flag}");
        }
    }
}
