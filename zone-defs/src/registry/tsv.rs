//! Reading the tab-separated tables that come with the crate.

/// The first `N` cells of a line. Those that it lacks are empty.
pub fn cells<const N: usize>(line: &str) -> [&str; N] {
    let mut cells = line.split('\t');
    [(); N].map(|()| cells.next().unwrap_or_default())
}

/// The rows under the header.
pub fn rows<const N: usize>(table: &str) -> impl Iterator<Item = [&str; N]> {
    table.lines().skip(1).map(cells)
}

/// The first row whose first cell is `key`, without splitting the others.
pub fn row<'a, const N: usize>(table: &'a str, key: &str) -> Option<[&'a str; N]> {
    table[table.find(&format!("\n{key}\t"))? + 1..].lines().next().map(cells)
}
