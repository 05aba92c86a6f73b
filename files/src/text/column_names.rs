//! What a header's names mean.

use stateplane::Unit;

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
const QUALIFIERS: &str = "coordinates coordinate stateplane decimal degrees meters metres survey degree coords coord \
                     north feet foot east west intl grid spcs epsg harn mmss usft deg dec dms nad wgs spc ift sft usf ft us in sp dd d m n e w x y";

const HEIGHT_WORDS: &str = "z zcoord elev elevation el height ht hgt alt altitude ortho orthometric ellipsoidal hae ellh \
    ellht navd ngvd msl amsl masl famsl absolutealtitude gpsaltitude";

/// Words beside which a height is of something else, or is no height.
const NOT_HEIGHT_WORDS: &str = "factor error err sigma sd std stdev rms accuracy acc acy precision source datum unit units antenna \
    rod pole instrument tree building base undulation separation sep relative agl type method meth mode ref reference";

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

/// Three single letters are a word, such as `end`.
fn is_qualifier(stem: &str) -> bool {
    let mut rest = stem;
    let mut singles = 0;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let Some(word) = QUALIFIERS.split(' ').find(|word| rest.starts_with(word)) else {
            return rest.is_empty() && singles < 3;
        };
        (rest, singles) = (&rest[word.len()..], singles + usize::from(word.len() == 1));
    }
}

/// Whether a cell is a unit, as in a row of them under the header.
pub fn is_unit(cell: &str) -> bool {
    let word = letters(cell);
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    !cell.contains(|c: char| c.is_ascii_digit())
        && (is_bracketed || !cell.is_empty() && is_qualifier(&word) || angle_part(cell).is_some())
        || word.starts_with("nad")
        || word.starts_with("wgs")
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
        let counts =
            !matches!(word, "n" | "e") || is_qualifier(&rest) && !rest.starts_with(['d', 'e', 'n', 'w']);
        counts.then_some(Stem { rest, is_cartesian: matches!(word, "x" | "y") })
    };
    words.iter().flat_map(|word| name.match_indices(word)).filter_map(without).collect()
}

fn rank(north: &Stem, east: &Stem) -> Option<u8> {
    let a = &north.rest;
    let b = &east.rest;
    let rank = match (a == b, is_qualifier(a) && is_qualifier(b) && digits(a).eq(digits(b))) {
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

/// A name's words and numbers, in lower case: `xCoord_NAD83(ft)` has `x`, `coord`, `nad`, `83` and `ft`.
pub fn words(name: &str) -> Vec<String> {
    let mut words = Vec::<String>::new();
    let mut last = ' ';
    for character in name.chars().take(200) {
        let continues = last.is_alphanumeric()
            && last.is_numeric() == character.is_numeric()
            && !(last.is_lowercase() && character.is_uppercase());
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if continues => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
        last = character;
    }
    words
}

pub fn has_word(words: &[String], any: &str) -> bool {
    any.split(' ').any(|wanted| words.iter().any(|word| word == wanted))
}

/// The unit that a name states. A foot of no stated kind is the usual one's, if that is a foot.
pub fn length_unit(name: &str, usual: Option<Unit>) -> Option<Unit> {
    let words = words(name);
    let is_feet = has_word(
        &words,
        "ft feet foot xft yft xfeet yfeet ftus usft usf sft usfeet ift intft intlft famsl fasl fmsl ftmsl ftamsl",
    );
    match (is_feet, has_word(&words, "m meter meters metre metres xm ym masl mamsl")) {
        (false, true) => Some(Unit::Metre),
        (true, false) if has_word(&words, "ift intft intlft intl int international") => {
            Some(Unit::InternationalFoot)
        }
        (true, false) if has_word(&words, "us ftus usft usf sft usfeet survey") => Some(Unit::UsSurveyFoot),
        (true, false) => Some(usual.filter(|unit| *unit != Unit::Metre).unwrap_or(Unit::UsSurveyFoot)),
        _ => None,
    }
}

pub fn is_height(name: &str) -> bool {
    let words = words(name);
    let is_h = words.first().is_some_and(|word| word == "h")
        && words[1..].iter().all(|word| is_qualifier(word) || word.starts_with("ell"));
    let is_geoid_height = words.len() <= 3 && words.first().is_some_and(|word| word == "geoid");
    (is_h || has_word(&words, HEIGHT_WORDS)) && !is_geoid_height && !has_word(&words, NOT_HEIGHT_WORDS)
}

/// 1 for a name of an angle's minutes, and 2 for its seconds.
pub fn angle_part(name: &str) -> Option<usize> {
    let is_about_axis =
        |rest: &str| is_qualifier(rest) || GEOGRAPHIC.iter().any(|words| !stems(rest, words).is_empty());
    let reduced = letters(name);
    let reduced = reduced.trim_end_matches(|c: char| c.is_ascii_digit());
    let names_part = |spellings: &str| {
        spellings
            .split(' ')
            .any(|word| reduced.strip_suffix(word).or(reduced.strip_prefix(word)).is_some_and(is_about_axis))
    };
    let is_whole = has_word(&words(name), "dms dm ddm deg degrees");
    let parts = [("minutes minute mins min mm m", "'"), ("seconds second secs sec ss s", "\"")];
    let part =
        parts.iter().position(|(spellings, mark)| !is_whole && names_part(spellings) || name.trim() == *mark);
    // `Lat Degrees` ends as seconds do.
    part.map(|part| part + 1).filter(|_| !reduced.ends_with("degrees"))
}

/// Whether a name has a word for latitude, on axis 0, or for longitude.
pub fn is_about(name: &str, axis: usize) -> bool {
    !stems(&letters(name), GEOGRAPHIC[axis]).is_empty()
}
