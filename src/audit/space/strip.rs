//! The glyph at a row of locations through a fault's range, for the page.

use std::fmt::Write;

use super::search::Search;
use crate::audit::finding::Frame;
use crate::audit::grid::moved;
use crate::audit::outline::Outline;
use crate::batch::LocationKind;
use crate::glyph::axes::for_people;
use crate::segment::Point;

const FRAMES: u8 = 17;

/// A larger glyph gets no strip.
const SEGMENTS: usize = 600;

impl Search<'_> {
    /// It reaches a little past the range, so that the fault can be seen to come and go.
    pub fn strip(
        &self,
        worst: &[f64],
        axis: usize,
        [min, max]: [f64; 2],
        outline: &mut Outline,
    ) -> Vec<Frame> {
        let (axes, breaks, margin) =
            (&self.design.axes, &self.grid.breaks[axis], (0.5 * (max - min)).max(0.02));
        let low = breaks
            .iter()
            .rfind(|&&value| value <= min)
            .map_or(min, |&value| value.max(min - margin));
        let high = breaks
            .iter()
            .find(|&&value| value >= max)
            .map_or(max, |&value| value.min(max + margin));
        let step = (high - low) / f64::from(FRAMES - 1);
        let nearest = ((worst[axis] - low) / step).round();
        let frame = |index: f64| {
            let value = if index == nearest { worst[axis] } else { (low + index * step).min(high) };
            let location = moved(worst, axis, value);
            let view = self.design.view(&location, LocationKind::Between, None)?;
            outline.draw(&view);
            outline
                .compose(self.glyph, &view)
                .ok()
                .filter(|()| outline.segments.len() <= SEGMENTS)?;
            let user =
                axes.list[axis].round(axes.map.to_user(&location, &self.design.choice)[axis]);
            let label = format!("{}={}", axes.list[axis].tag.trim_end(), for_people(user));
            let (path, starts) = path_of(outline);
            Some(Frame {
                label,
                path,
                starts,
                is_in_range: (min..=max).contains(&value),
                is_worst: index == nearest,
            })
        };
        (0..FRAMES)
            .filter(|_| step > 0.0)
            .map(f64::from)
            .map(frame)
            .collect::<Option<_>>()
            .unwrap_or_default()
    }
}

fn path_of(outline: &Outline) -> (String, Vec<Point>) {
    let scaled =
        |point: &Point| point.map(|value| (10.0 * value / outline.unit).round() / 10.0 + 0.0);
    let (mut path, mut starts) = (String::new(), Vec::new());
    for contour in outline.contours.iter().filter(|it| !it.segments.is_empty()) {
        let mut segments: Vec<Vec<Point>> = contour
            .segments
            .clone()
            .map(|it| outline.points(it).iter().map(scaled).collect())
            .collect();
        starts.push(segments[0][0]);
        if contour.is_mirrored {
            segments.reverse();
            segments.iter_mut().for_each(|points| points.reverse());
        }
        let mut add = |command: &str, points: &[Point]| {
            path += command;
            points.iter().for_each(|[x, y]| write!(path, "{x} {y} ").expect("a string has room"));
        };
        add("M", &segments[0][..1]);
        for points in &segments {
            // SVG has no quartic, so its control polygon stands for it.
            add(["L", "Q", "C", "L"][points.len() - 2], &points[1..]);
        }
    }
    (path, starts)
}
