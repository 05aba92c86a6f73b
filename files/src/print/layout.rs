//! Aligned text, and numbers as the books set them.

use stateplane::angle::{AngleKind, Dms};

/// The side of its column that a cell stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    /// For words.
    Left,
    /// For numbers.
    Right,
}

/// Text that cannot move the cursor or recolour a terminal.
pub fn harmless(text: &str) -> String {
    let shown =
        |c: char| if c.is_control() && c != '\n' { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(shown).collect()
}

/// Rows of cells in columns, two spaces apart. Columns past the end of `aligns` take its last.
pub fn columns(rows: &[Vec<String>], aligns: &[Align]) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max();
    let widths: Vec<usize> = (0..count).filter_map(width).collect();
    let mut text = String::new();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width - cell.chars().count());
            let is_right = aligns.get(column).or(aligns.last()) == Some(&Align::Right);
            if is_right { padding + cell } else { cell.clone() + &padding }
        });
        text += harmless(&cells.collect::<Vec<_>>().join("  ")).trim_end();
        text.push('\n');
    }
    text
}

/// Names, each beside its value.
pub fn list(lines: impl IntoIterator<Item = (impl Into<String>, String)>, values: Align) -> String {
    let rows: Vec<Vec<String>> = lines.into_iter().map(|(name, value)| vec![name.into(), value]).collect();
    columns(&rows, &[Align::Left, values])
}

/// The whole minute that heads a row of a book's table.
pub fn row_name(minutes: i32) -> String {
    format!("{:.0}", Dms::new(f64::from(minutes) / 60.0, AngleKind::Signed)).replace("00\"", "")
}

/// A number with its thousands set apart, as the books print it.
pub fn grouped(value: f64, decimals: usize) -> String {
    let mut text = format!("{:.decimals$}", value.abs());
    let whole = text.find('.').unwrap_or(text.len());
    for at in (1..whole).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    if value < 0.0 && text.contains(|c: char| matches!(c, '1'..='9')) { format!("-{text}") } else { text }
}

/// A word as a shell needs it.
pub fn shell_word(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_.,:/=+@".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', "'\\''")) }
}
