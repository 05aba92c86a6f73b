//! Names as people type them.

/// The letters and digits of a name, in lower case.
pub fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase())
}

/// Whether two names differ only in letter case, spacing and punctuation.
pub fn same_name(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

/// Up to three candidates that `name` may be a misspelling of, the closest first.
#[cfg(feature = "compiler")]
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let name: String = letters(name).take(64).collect();
    let mut scored: Vec<(f64, &str)> = candidates
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&name, &letters(candidate).collect::<String>()), candidate))
        .collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let floor = scored.first().map_or(0.0, |best| best.0 - 0.1).max(0.7);
    scored.into_iter().take_while(|(score, _)| *score >= floor).take(3).map(|(_, name)| name).collect()
}
