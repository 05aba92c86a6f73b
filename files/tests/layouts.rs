//! Known points, written in random layouts and with random damage. Each row must come out right, or failed, or the
//! file be refused. A wrong number that nothing is said of is the one failure.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use stateplane_files::{Input, Level, Message, Options, convert};

/// `[lat, lon, y, x]` in US survey feet, by PROJ. In New Jersey both axis orders fall in the zone.
const ZONES: [(&str, [[f64; 4]; 2]); 2] = [
    (
        "EPSG:2272",
        [
            [40.264500008, -76.883694451, 340396.83, 2210255.33],
            [40.266012037, -76.882409721, 340951.14, 2210608.43],
        ],
    ),
    (
        "EPSG:3424",
        [
            [40.370847127, -74.493269821, 560000.55, 494000.12],
            [40.189405593, -74.257031626, 494000.12, 560000.55],
        ],
    ),
];
const LENGTH_NAMES: [[&str; 2]; 5] =
    [["y", "x"], ["Northing", "Easting"], ["N", "E"], ["Y_COORD", "X_COORD"], ["North (ft)", "East (ft)"]];
const ANGLE_NAMES: [[&str; 2]; 3] = [["lat", "lon"], ["Latitude", "Longitude"], ["LAT_NAD83", "LONG_NAD83"]];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spelling {
    Feet,
    FootMark,
    Degrees,
    Marked,
    /// Degrees, minutes and seconds, in a cell each.
    Split,
    DecimalMinutes,
}

#[derive(Clone, Copy, Debug)]
enum Damage {
    None,
    Both(&'static str),
    First(&'static str),
    LetterForDigit,
    /// A delimiter in the point's name.
    ExtraCell,
    NoName,
    CutShort,
    OtherDelimiter,
}

#[derive(Clone, Debug)]
struct Layout {
    zone: usize,
    syntax: Spelling,
    delimiter: &'static str,
    line_end: &'static str,
    title: &'static str,
    /// Which names the header has, if there is one.
    header: Option<usize>,
    is_north_first: bool,
    has_heights: bool,
    rows: Vec<(usize, Damage)>,
}

fn layouts() -> impl Strategy<Value = Layout> {
    use Spelling::{DecimalMinutes, Degrees, Feet, FootMark, Marked, Split};
    let junk = || select(&["", "0", "-9999", "#N/A", "n/a", "?", "NaN"][..]);
    let odd = select(
        &[
            Damage::LetterForDigit,
            Damage::ExtraCell,
            Damage::NoName,
            Damage::CutShort,
            Damage::OtherDelimiter,
        ][..],
    );
    let damage = prop_oneof![16 => Just(Damage::None), 1 => junk().prop_map(Damage::Both), 1 => junk().prop_map(Damage::First), 3 => odd];
    let text = (
        select(&[",", ";", "\t", "|", " ", "   "][..]),
        select(&["\n", "\r\n"][..]),
        select(&["", "", "Control of 1998", "# job 4512"][..]),
    );
    let columns = (proptest::option::weighted(0.7, 0..15_usize), any::<bool>(), any::<bool>());
    let syntax = select(&[Feet, Feet, FootMark, Degrees, Marked, Split, DecimalMinutes][..]);
    (0..2_usize, syntax, text, columns, proptest::collection::vec((0..2_usize, damage), 1..12)).prop_map(
        |(zone, syntax, (delimiter, line_end, title), (header, is_north_first, has_heights), rows)| Layout {
            zone,
            syntax,
            delimiter,
            line_end,
            title,
            header,
            is_north_first,
            has_heights,
            rows,
        },
    )
}

impl Layout {
    fn is_in_feet(&self) -> bool {
        matches!(self.syntax, Spelling::Feet | Spelling::FootMark)
    }

    fn cells(&self, point: [f64; 4], axis: usize) -> Vec<String> {
        let angle = point[axis];
        let length = point[2 + axis];
        let degrees = angle.trunc();
        let minutes = angle.abs().fract() * 60.0;
        let whole = minutes.trunc();
        let seconds = minutes.fract() * 60.0;
        match self.syntax {
            Spelling::Feet => vec![format!("{length}")],
            Spelling::FootMark => vec![format!("{length}'")],
            Spelling::Degrees => vec![format!("{angle}")],
            Spelling::Marked => vec![format!("{}°{whole}'{seconds:.6}\"{}", degrees.abs(), ["N", "W"][axis])],
            Spelling::Split => vec![format!("{degrees}"), format!("{whole}"), format!("{seconds:.6}")],
            Spelling::DecimalMinutes => vec![format!("{degrees}"), format!("{minutes:.8}")],
        }
    }

    fn line(&self, name: String, mut pair: [Vec<String>; 2], rest: [&str; 2], damage: Damage) -> String {
        if !self.is_north_first {
            pair.reverse();
        }
        let mut cells = [vec![name], pair.concat()].concat();
        let reach = cells.len();
        let mut delimiter = self.delimiter;
        cells.extend(rest.into_iter().skip(usize::from(!self.has_heights)).map(str::to_owned));
        match damage {
            Damage::None => {}
            Damage::Both(junk) => cells[1..reach].fill(junk.to_owned()),
            Damage::First(junk) => junk.clone_into(&mut cells[1]),
            Damage::LetterForDigit => cells[1].replace_range(1..2, "l"),
            Damage::ExtraCell => cells.insert(1, "Inc".to_owned()),
            Damage::NoName => drop(cells.remove(0)),
            Damage::CutShort => cells.truncate(2),
            Damage::OtherDelimiter => delimiter = if delimiter == "," { " " } else { "," },
        }
        cells.join(delimiter)
    }

    /// The file, and the line of its first row.
    fn file(&self) -> (String, u64) {
        let mut lines: Vec<String> = Vec::from_iter((!self.title.is_empty()).then(|| self.title.to_owned()));
        if let Some(choice) = self.header {
            let names = if self.is_in_feet() { LENGTH_NAMES[choice % 5] } else { ANGLE_NAMES[choice % 3] };
            let count = self.cells(ZONES[0].1[0], 0).len();
            let parts = |name: &str| match count {
                1 => vec![name.to_owned()],
                // Between runs of spaces a column cannot go without a name.
                _ if choice % 2 == 0 || self.delimiter.starts_with(' ') => {
                    ["deg", "min", "sec"][..count].iter().map(|part| format!("{name}_{part}")).collect()
                }
                _ => [name, "", ""][..count].iter().map(ToString::to_string).collect(),
            };
            lines.push(self.line("Point".to_owned(), names.map(parts), ["Elev", "Desc"], Damage::None));
        }
        let first = lines.len() as u64 + 1;
        for (index, (point, damage)) in self.rows.iter().enumerate() {
            let pair = [0, 1].map(|axis| self.cells(ZONES[self.zone].1[*point], axis));
            lines.push(self.line(format!("{}", 101 + index), pair, ["312.4", "IP"], *damage));
        }
        (lines.join(self.line_end) + self.line_end, first)
    }

    /// Says whether the file was read.
    fn check(&self) -> Result<bool, TestCaseError> {
        let (zone, points) = ZONES[self.zone];
        let (file, first) = self.file();
        let [from, to] = if self.is_in_feet() { [zone, "nad83"] } else { ["nad83", zone] };
        let mut options = Options::new(Some(from.parse()?), to.parse()?);
        let mut messages = Vec::<Message>::new();
        options.preview = 100;
        let Ok(report) = convert(Input::stream(file.as_bytes()), &mut Vec::new(), &options, &mut messages)
        else {
            return Ok(false);
        };
        if messages.iter().any(|message| message.level == Level::Warning && message.line.is_none()) {
            return Ok(false);
        }
        for ((point, damage), line) in self.rows.iter().zip(first..) {
            let row = report.preview.iter().find(|row| row.line == line);
            let is_bare = matches!(damage, Damage::Both(_) | Damage::CutShort);
            prop_assert!(row.is_some() || is_bare, "line {line} was not taken for a row:\n{file}");
            let Some(row) = row.filter(|row| row.message.is_none()) else { continue };
            let got: Vec<f64> = row.results.iter().flat_map(|(_, text)| text.parse()).collect();
            let [lat, lon, y, x] = points[*point];
            let (expected, within) = if self.is_in_feet() { ([lat, lon], 2e-9) } else { ([x, y], 0.002) };
            let is_right = got.len() == 2
                && got.iter().zip(expected).all(|(got, expected)| (got - expected).abs() < within);
            prop_assert!(
                is_right || got.is_empty() && is_bare,
                "line {line} gave {got:?}:\n{file}\n{}",
                report.reading
            );
        }
        Ok(true)
    }
}

fn seeded() -> ProptestConfig {
    let cases = std::env::var("FUZZ_CASES").ok().and_then(|count| count.parse().ok());
    let rng_seed = if cases.is_some() { RngSeed::Random } else { RngSeed::Fixed(1927) };
    ProptestConfig {
        cases: cases.unwrap_or(600),
        rng_seed,
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn fuzz_no_layout_gives_a_wrong_number_in_silence(layout in layouts()) {
        layout.check()?;
    }

    /// Otherwise refusing everything would pass.
    #[test]
    fn fuzz_a_sound_file_with_a_header_is_read(mut layout in layouts()) {
        layout.header.get_or_insert(0);
        layout.rows.iter_mut().for_each(|row| row.1 = Damage::None);
        prop_assert!(layout.check()?, "{}", layout.file().0);
    }
}
