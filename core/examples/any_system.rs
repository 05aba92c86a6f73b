//! One point between two systems that are named at run time.
//!
//! Run it with `cargo run --example any_system --features builtin-grids -- nad27 EPSG:6565 40.2645 -76.8837`.

use stateplane::runtime::{Options, Transform};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [from, to, first, second] = arguments.as_slice() else {
        return Err("give two systems and two coordinates".into());
    };
    let transform = Transform::new(&from.parse()?, &to.parse()?, &Options::default())?;
    let converted = transform.convert([first.parse()?, second.parse()?])?;
    println!("{:?}", converted.output);
    for diagnostic in transform.diagnostics(converted.reach) {
        eprintln!("{diagnostic}");
    }
    Ok(())
}
