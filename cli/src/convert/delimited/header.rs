//! Finding the coordinates among a header's names.

/// The most columns of one axis that are paired up.
const MOST_CANDIDATES: usize = 16;
/// The rank of a mixed pair, such as `Easting` and `Y`.
const LOOSEST: u8 = 3;

/// Words for the northward axis and for the eastward one, the longer first.
type Words = [&'static [&'static str]; 2];
const GEOGRAPHIC: Words =
    [&["latitude", "lattitude", "latitud", "lat"], &["longitude", "longitud", "long", "lng", "lon"]];
const GRID: Words =
    [&["northings", "northing", "north", "y", "n"], &["eastings", "easting", "east", "x", "e"]];

/// What stands beside an axis's name without making it another column's, the longer first.
const NOISE: &str = "coordinates coordinate stateplane decimal degrees meters metres survey degree coords coord \
                     north feet east west intl grid spcs deg dec dms nad wgs spc ift sft usf ft us in sp d m n e w x y";

/// Two columns that a header names as coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    /// The northward column and the eastward one.
    pub columns: [usize; 2],
    /// How loosely they are named: `lat` is 0, `lat_deg` 1, and `geometry_lat` 2.
    pub rank: u8,
}

pub fn letters(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).take(80).flat_map(char::to_lowercase).collect()
}

fn digits(stem: &str) -> impl Iterator<Item = char> {
    stem.chars().filter(char::is_ascii_digit)
}

fn is_noise(stem: &str) -> bool {
    stem.is_empty()
        || stem.strip_prefix(|c: char| c.is_ascii_digit()).is_some_and(is_noise)
        || NOISE.split(' ').find_map(|word| stem.strip_prefix(word)).is_some_and(is_noise)
}

/// Whether a cell is a unit, as in a row of them under the header.
pub fn is_unit(cell: &str) -> bool {
    let word = letters(cell);
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    !cell.contains(|c: char| c.is_ascii_digit()) && (is_bracketed || !cell.is_empty() && is_noise(&word))
}

/// What is left of a name without a word for the axis.
struct Stem {
    rest: String,
    /// Whether that word was x or y, which go with each other before they go with a northing or an easting.
    is_cartesian: bool,
}

/// A stem for each place where a name has a word for the axis.
fn stems(name: &str, words: &[&str]) -> Vec<Stem> {
    let without = |(at, word): (usize, &str)| {
        let rest = [&name[..at], &name[at + word.len()..]].concat();
        // An N or an E is in too many words to count beside any but a unit.
        let counts = !matches!(word, "n" | "e") || is_noise(&rest) && !rest.starts_with(['d', 'e', 'n', 'w']);
        counts.then_some(Stem { rest, is_cartesian: matches!(word, "x" | "y") })
    };
    words.iter().flat_map(|word| name.match_indices(word)).filter_map(without).collect()
}

fn rank(north: &Stem, east: &Stem) -> Option<u8> {
    let (a, b) = (&north.rest, &east.rest);
    let rank = match (a == b, is_noise(a) && is_noise(b) && digits(a).eq(digits(b))) {
        (true, _) if digits(a).count() == a.len() => 0,
        (_, true) => 1,
        (true, false) => 2,
        (false, false) => return None,
    };
    Some(if north.is_cartesian == east.is_cartesian { rank } else { LOOSEST })
}

fn pairs_by(names: &[String], words: Words) -> Vec<Pair> {
    let [north, east] = words.map(|words| {
        let found =
            names.iter().map(|name| stems(name, words)).enumerate().filter(|(_, stems)| !stems.is_empty());
        found.take(MOST_CANDIDATES).collect::<Vec<_>>()
    });
    let mut pairs = Vec::new();
    for (north, north_stems) in &north {
        for (east, east_stems) in east.iter().filter(|(east, _)| east != north) {
            let best = north_stems.iter().flat_map(|a| east_stems.iter().filter_map(|b| rank(a, b))).min();
            pairs.extend(best.map(|rank| Pair { columns: [*north, *east], rank }));
        }
    }
    if pairs.iter().any(|pair| pair.rank < LOOSEST) {
        pairs.retain(|pair| pair.rank < LOOSEST);
    }
    pairs
}

/// Every pair among names that [`letters`] has reduced. A GIS calls longitude and latitude X and Y too.
pub fn pairs(names: &[String], is_geographic: bool) -> Vec<Pair> {
    let mut pairs = pairs_by(names, if is_geographic { GEOGRAPHIC } else { GRID });
    if is_geographic {
        pairs.extend(
            pairs_by(names, GRID).into_iter().map(|pair| Pair { rank: pair.rank + LOOSEST + 1, ..pair }),
        );
    }
    pairs
}

/// 0 for a name of the northward axis, and 1 for the eastward.
pub fn axis(name: &str) -> Option<usize> {
    (0..2).find(|axis| [GEOGRAPHIC, GRID].iter().any(|words| words[*axis].contains(&letters(name).as_str())))
}

/// How many columns an angle has that starts at this one: degrees, and perhaps minutes and seconds.
pub fn angle_columns(names: &[String], first: usize) -> usize {
    let is_part = |offset: usize, spellings: &[&str]| {
        let Some(name) = names.get(first + offset) else { return false };
        let is_about_axis =
            |rest: &str| is_noise(rest) || GEOGRAPHIC.iter().any(|words| !stems(rest, words).is_empty());
        let name = name.trim_end_matches(|c: char| c.is_ascii_digit());
        spellings
            .iter()
            .any(|word| name.strip_suffix(word).or(name.strip_prefix(word)).is_some_and(is_about_axis))
    };
    if is_part(1, &["minutes", "minute", "mins", "min", "m"]) {
        2 + usize::from(is_part(2, &["seconds", "second", "secs", "sec", "s"]))
    } else {
        1
    }
}

/// Names for new columns that no old one has, in any letter case: `x, y`, or else `x_2, y_2`.
pub fn fresh_names(wanted: &[&str], taken: &[String]) -> Vec<String> {
    let taken: std::collections::HashSet<String> =
        taken.iter().map(|name| name.trim().to_lowercase()).collect();
    let mut names = Vec::new();
    for pair in wanted.chunks(2) {
        let numbered = |number: usize| -> Vec<String> {
            pair.iter()
                .map(|name| if number == 1 { (*name).to_owned() } else { format!("{name}_{number}") })
                .collect()
        };
        let mut choices = (1..=taken.len() + 1).map(numbered);
        names.extend(
            choices.find(|choice| choice.iter().all(|name| !taken.contains(name))).unwrap_or_default(),
        );
    }
    names
}
