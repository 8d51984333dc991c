//! Path data, in f64. Relative coordinates are summed in file order.

use svgtypes::{PathParser, PathSegment};

use super::arc::Arc;
use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::segment::Point;

/// The handle that a smooth command mirrors, if the command before it was of its own kind.
#[derive(Clone, Copy)]
enum Handle {
    None,
    Quadratic(Point),
    Cubic(Point),
}

pub(super) fn draw(data: &str, pen: &mut Pen) -> Result<()> {
    if data.trim() == "none" {
        return Ok(());
    }
    let (mut handle, mut closed) = (Handle::None, false);
    for (index, command) in PathParser::from(data).enumerate() {
        let command = command.map_err(|error| explain(&error, data))?;
        let current = if index == 0 { [0.0; 2] } else { pen.current() };
        let place = |x: f64, y: f64| {
            if command.is_abs() { [x, y] } else { [current[0] + x, current[1] + y] }
        };
        let mirror = |handle: Point| [2.0 * current[0] - handle[0], 2.0 * current[1] - handle[1]];

        // Drawing on after a close starts a new contour at the same point.
        let closes = matches!(command, PathSegment::ClosePath { .. });
        if closed && !closes && !matches!(command, PathSegment::MoveTo { .. }) {
            pen.move_to(current);
        }
        closed = closes;

        let before = std::mem::replace(&mut handle, Handle::None);
        match command {
            PathSegment::MoveTo { x, y, .. } => pen.move_to(place(x, y)),
            PathSegment::LineTo { x, y, .. } => pen.line_to(place(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => pen.line_to([place(x, 0.0)[0], current[1]]),
            PathSegment::VerticalLineTo { y, .. } => pen.line_to([current[0], place(0.0, y)[1]]),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                handle = Handle::Cubic(place(x2, y2));
                pen.cubic_to(place(x1, y1), place(x2, y2), place(x, y));
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                let first = if let Handle::Cubic(last) = before { mirror(last) } else { current };
                handle = Handle::Cubic(place(x2, y2));
                pen.cubic_to(first, place(x2, y2), place(x, y));
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                handle = Handle::Quadratic(place(x1, y1));
                pen.quadratic_to(place(x1, y1), place(x, y));
            }
            PathSegment::SmoothQuadratic { x, y, .. } => {
                let control =
                    if let Handle::Quadratic(last) = before { mirror(last) } else { current };
                handle = Handle::Quadratic(control);
                pen.quadratic_to(control, place(x, y));
            }
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => {
                Arc {
                    radii: [rx, ry],
                    rotation_degrees: x_axis_rotation,
                    large: large_arc,
                    sweep,
                    end: place(x, y),
                }
                .draw(pen);
            }
            PathSegment::ClosePath { .. } => pen.close(),
        }
    }
    Ok(())
}

fn explain(error: &svgtypes::Error, data: &str) -> Error {
    let (expected, position) = match *error {
        svgtypes::Error::UnexpectedEndOfStream => {
            return Error::input("its path data ends inside a command");
        }
        svgtypes::Error::InvalidNumber(position) => ("a finite number", position),
        svgtypes::Error::UnexpectedData(_) if !data.trim_start().starts_with(['M', 'm']) => {
            return Error::input("its path data does not start with M");
        }
        svgtypes::Error::UnexpectedData(position) => ("a command, or an arc's flag", position),
        _ => return Error::input(format!("bad path data: {error}")),
    };
    let found: String = data.chars().skip(position.saturating_sub(1)).take(12).collect();
    Error::input(format!(
        "expected {expected} at character {position} of its path data, found `{found}`"
    ))
}
