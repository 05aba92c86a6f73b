//! `cargo xtask tables`.

use std::fs;

use similar::{ChangeTag, TextDiff};

use crate::project::{Result, in_project};

const HEADER: &str = "---\nsource: tests/tests/snapshots.rs\n---\n";
/// The most changed rows that are printed for one snapshot.
const SHOWN: usize = 12;

pub fn run(only_checks: bool) -> Result {
    let snapshots = stateplane_tests::snapshots::all();
    let mut moved = 0;
    for (name, text) in &snapshots {
        let [accepted, pending] =
            ["snap", "snap.new"].map(|ending| in_project(&format!("tests/snapshots/{name}.{ending}")));
        let file = fs::read_to_string(accepted).unwrap_or_default().replace("\r\n", "\n");
        let old = file.splitn(3, "---\n").nth(2).unwrap_or_default();
        // Insta drops any blank lines at the end.
        let new = format!("{}\n", text.trim_end());
        if old != new {
            moved += 1;
            report(name, old, &new);
        }
        match (only_checks, old == new) {
            (false, false) => fs::write(pending, format!("{HEADER}{new}"))?,
            (false, true) if pending.exists() => fs::remove_file(pending)?,
            _ => {}
        }
    }
    match (moved, only_checks) {
        (0, _) => println!("all {} snapshots are up to date", snapshots.len()),
        (_, false) => println!("{moved} pending; `cargo insta review` accepts or rejects them"),
        (_, true) => {
            return Err(format!("{moved} moved; run `cargo xtask tables`, then `cargo insta review`").into());
        }
    }
    Ok(())
}

fn report(name: &str, old: &str, new: &str) {
    let diff = TextDiff::from_lines(old, new);
    let rows = |tag| {
        diff.iter_all_changes()
            .filter(|change| change.tag() == tag)
            .map(|change| change.value())
            .collect::<Vec<_>>()
    };
    let before = rows(ChangeTag::Delete);
    let after = rows(ChangeTag::Insert);
    let count = before.len().max(after.len());
    println!("{name}: {count} rows moved");
    for index in 0..count.min(SHOWN) {
        before.get(index).inspect(|row| print!("  - {row}"));
        after.get(index).inspect(|row| print!("  + {row}"));
    }
    if count > SHOWN {
        println!("  and {} more", count - SHOWN);
    }
}
