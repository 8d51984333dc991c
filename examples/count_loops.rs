//! Counts the loops and cusps in the files and folders that are named as arguments.

use cuspid::{Options, Shape};

fn main() -> Result<(), cuspid::Error> {
    let mut options = Options::default();
    options.shapes = vec![Shape::Loop, Shape::Cusp];
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let mut count = 0;
    for batch in cuspid::scan(paths.iter().map(String::as_str), &options)? {
        match batch {
            Ok(batch) => count += batch.num_rows(),
            // The scan goes on after a bad file or glyph.
            Err(error) => eprintln!("{error}"),
        }
    }
    println!("{count} loops and cusps");
    Ok(())
}
