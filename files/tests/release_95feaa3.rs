//! A program written against release `95feaa3`, which names each of this crate's public items. Never edit it.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

use stateplane::runtime::{Method, Reverse, System};
use stateplane_files::print::{self, Align, Medium, Table};
use stateplane_files::{
    AngleStyle, Choice, DecimalMark, Format, Hints, Input, Level, Longitudes, Mend, Message, Numbers,
    Observer, Options, Output, Point, PointResult, Preview, Refusal, RefusalKind, Report, convert,
    convert_point, disk, read_length, read_numbers, read_pair,
};

/// Anyone may implement the two traits with these items alone.
struct Sink(Vec<u8>, Vec<Message>);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Output for Sink {
    fn name(&self) -> Option<&str> {
        Some("a.csv")
    }

    fn is_provisional(&self) -> bool {
        true
    }

    fn next_part(&mut self, _: &str) -> std::io::Result<()> {
        Ok(())
    }
}

impl Observer for Sink {
    fn message(&mut self, message: Message) {
        self.1.push(message);
    }

    fn progress(&mut self, _: u64, _: Option<u64>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

type Done<T> = Result<T, Refusal>;
type ToDisk = fn(Input<'_>, Option<&Path>, &Path, &Options, &mut dyn Observer) -> Done<Report>;

const _: () = {
    let _: fn(&Path) -> Done<Input<'static>> = disk::open;
    let _: fn(&Path) -> Done<disk::Destination> = disk::Destination::create;
    let _: fn(disk::Destination) -> Done<()> = disk::Destination::commit;
    let _: ToDisk = disk::convert;
    let _: fn(&Options, [f64; 2]) -> Done<String> = print::worksheets;
    let _: fn(&[Vec<String>], &[Align]) -> String = print::columns;
    let _: fn(&str) -> String = print::harmless;
};

#[test]
fn its_items_keep_their_names_and_types() -> Result<(), Box<dyn std::error::Error>> {
    drop(disk::abandon());
    let (zone, mut options): (System, _) =
        ("1927:3702".parse()?, Options::new(Some("nad27".parse()?), "nad27".parse()?));
    (options.to, options.format, options.preview, options.threads) =
        (zone.clone(), Some(Format::Delimited), 1, Some(1));
    (options.strict, options.factors, options.replace, options.allow_old_datum) =
        (false, false, false, false);
    (options.height, options.geoid_height, options.convert_heights) = (None::<String>, None::<f64>, false);
    (options.columns, options.sheet, options.delimiter, options.encoding) =
        (None, None, None, None::<String>);
    (options.decimal_mark, options.longitudes) = (Some(DecimalMark::Point), Some(Longitudes::West));
    (options.angles, options.output_angles, options.decimals) = (None, AngleStyle::Decimal, Some(2_u8));
    (options.transform.method, options.transform.reverse) = (Choice::from_name("tables"), Reverse::Exact);
    assert_eq!(
        (options.transform.method, Format::of_name("a.zip")?),
        (Some(Method::Tables), Some(Format::ZippedShapefile))
    );
    assert_eq!((Format::ALL[0].0.ending(), options.set("sheet", "a").is_ok()), ("csv", true));

    let [mut output, mut observer] = [(); 2].map(|()| Sink(Vec::new(), Vec::new()));
    let input =
        || Input::file(std::io::Cursor::new("lat,lon\n40.2,76.8\n")).with_part("prj", std::io::empty());
    let Report { from, format, reading, rows, failed, warned, blank, is_whole, preview, positions, .. } =
        convert(input(), &mut output, &options, &mut observer)?;
    assert!(from.is_geographic() && format == Format::Delimited && !reading.is_empty() && is_whole);
    assert_eq!((rows, failed, warned, blank, positions.len()), (1, 0, 0, 0, 1));
    let Preview { line, values, results, message, .. } = &preview[0];
    assert_eq!((*line, values.len(), results.len(), message), (2, 2, 2, &None));

    let Point { input, position, results, steps, .. } =
        convert_point(&["40.2, 76.8"], &options, &mut observer)?;
    let PointResult { name, text, is_number, .. } = &results[0];
    assert!(input[0] > position[1] && name == "x" && *is_number && !steps.is_empty());
    assert!(read_length(text, &zone)? > read_pair(&["1", "2"], Some(&zone))?[0]);

    let Refusal { kind, message, .. } = options.set("decimals", "many").unwrap_err();
    assert_eq!((kind, message.level, message.line), (RefusalKind::Options, Level::Failure, None));
    assert!(matches!(message.mends().next(), Some(Mend { option: "decimals", value: None, .. })));
    assert!(message.worded(|mend: Mend<'_>| format!("--{}", mend.option)).starts_with("--decimals"));

    let numbers: Numbers = read_numbers(|| Ok(Input::stream(&b"x,y\n2210253.78,340396.81\n"[..])), &[])?;
    let mut hints = Hints::default();
    (hints.near, hints.state, hints.county) = (None, Some("PA"), None);
    assert_eq!(
        numbers.identify(hints)?.0.len(),
        Numbers::new(numbers.pairs.clone()).identify(hints)?.0.len()
    );
    assert!(
        print::tables(zone.zone().unwrap(), None::<Table>, Medium::Html)?.len()
            > print::list([("a", String::new())], Align::Left).len()
    );
    Ok(())
}
