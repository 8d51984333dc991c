//! Explains one segment in exact numbers. The report goes to standard error, and the SVG plot to
//! standard output.

use cuspid::explain::ExactCurve;

fn main() -> Result<(), cuspid::Error> {
    // These decimals make an exact cusp, which their nearest f64 values need not.
    let explanation = ExactCurve::bezier("0,0 0.3,0.1 0,0.1 0.3,0", None)?.explain()?;
    eprintln!("{explanation}");
    print!("{}", explanation.to_svg());
    Ok(())
}
