//! Tells crossings from touches, and measures them. A contour passes each crossing twice.

use super::{Budget, Polyline, distance};

/// How many passages ahead the other end of a touch is looked for.
const LOOKAHEAD: usize = 32;
/// The steps in which two strands are compared.
const SAMPLES: usize = 16;
/// Measuring by area takes quadratic time, so it stops at this many crossings.
const MEASURED_BY_AREA: usize = 128;

#[derive(Clone, Copy)]
struct Passage {
    place: f64,
    /// The place of the other passage.
    twin: f64,
    crossing: usize,
}

/// The crossings that are not part of a touch, each with its size, the largest first.
pub(super) fn measure(
    line: &Polyline,
    crossings: &[[f64; 2]],
    budget: &mut Budget,
) -> Option<Vec<([f64; 2], f64)>> {
    let both = |(crossing, &[a, b]): (usize, &[f64; 2])| {
        [(a, b), (b, a)].map(|(place, twin)| Passage { place, twin, crossing })
    };
    let mut passages: Vec<_> = crossings.iter().enumerate().flat_map(both).collect();
    passages.sort_by(|a, b| a.place.total_cmp(&b.place));
    cancel_touches(line, &mut passages, budget)?;

    // Undo the thinnest overlap first, so that it cannot hide a larger one around it.
    let mut sizes = vec![None; crossings.len()];
    let mut floor = 0.0;
    while passages.len() <= 2 * MEASURED_BY_AREA
        && let Some((size, undone)) = thinnest(line, &passages)
    {
        budget.spend(passages.len())?;
        floor = size.max(floor);
        undone.into_iter().for_each(|crossing| sizes[crossing] = Some(floor));
        passages.retain(|passage| !undone.contains(&passage.crossing));
    }
    for passage in passages {
        let [from, to] = crossings[passage.crossing];
        let shorter_part = (to - from).min(line.length() - (to - from));
        sizes[passage.crossing] = Some(shorter_part / std::f64::consts::PI);
    }
    let sized = crossings.iter().zip(sizes).filter_map(|(&places, size)| Some((places, size?)));
    let mut sized: Vec<_> = sized.collect();
    sized.sort_by(|a, b| b.1.total_cmp(&a.1));
    Some(sized)
}

/// Removes pairs of crossings between which the strands never part.
fn cancel_touches(line: &Polyline, passages: &mut Vec<Passage>, budget: &mut Budget) -> Option<()> {
    let count = passages.len();
    let mut cancelled = vec![false; count / 2];
    for (i, &a) in passages.iter().enumerate() {
        let reach = if line.is_closed { count } else { count - i };
        for b in (1..reach.min(LOOKAHEAD)).map(|ahead| passages[(i + ahead) % count]) {
            if cancelled[a.crossing] || cancelled[b.crossing] || a.crossing == b.crossing {
                continue;
            }
            if run_together(line, a, b, budget)? {
                (cancelled[a.crossing], cancelled[b.crossing]) = (true, true);
            }
        }
    }
    passages.retain(|passage| !cancelled[passage.crossing]);
    Some(())
}

fn run_together(line: &Polyline, a: Passage, b: Passage, budget: &mut Budget) -> Option<bool> {
    let run = (b.place - a.place).rem_euclid(line.length());
    for direction in [1.0, -1.0] {
        let miss = (a.twin + direction * run - b.twin).abs() % line.length();
        if miss.min(line.length() - miss) > 2.0 * line.touch {
            continue;
        }
        budget.spend(SAMPLES)?;
        let gap = |by: f64| distance(line.at(a.place + by), line.at(a.twin + direction * by));
        if (1..SAMPLES).all(|step| gap(run * step as f64 / SAMPLES as f64) <= line.touch) {
            return Some(true);
        }
    }
    Some(false)
}

/// The thinnest loop, lens between two crossings, or loose end, and the crossings that bound it.
fn thinnest(line: &Polyline, passages: &[Passage]) -> Option<(f64, [usize; 2])> {
    let (first, last) = (passages.first()?, passages.last()?);
    let around = line.is_closed.then_some((last, first));
    let arcs = || passages.iter().zip(&passages[1..]).chain(around);
    // The diameter of a circle, and the width of a thin triangle.
    let thickness = |area: f64, perimeter: f64| 4.0 * area.abs() / perimeter.max(f64::MIN_POSITIVE);
    let follows = |from: f64, to: f64| {
        let next = passages.partition_point(|passage| passage.place <= from);
        passages.get(next).or(line.is_closed.then_some(first)).is_some_and(|p| p.place == to)
    };
    let enclosed = arcs().filter_map(|(a, b)| {
        let (other_area, other_length) = if a.crossing == b.crossing {
            (0.0, 0.0)
        } else if follows(b.twin, a.twin) {
            line.arc(b.twin, a.twin)
        } else if follows(a.twin, b.twin) {
            let (area, length) = line.arc(a.twin, b.twin);
            (-area, length)
        } else {
            return None;
        };
        let (area, length) = line.arc(a.place, b.place);
        Some((thickness(area + other_area, length + other_length), [a.crossing, b.crossing]))
    });
    let ends =
        [(first.place, [first.crossing; 2]), (line.length() - last.place, [last.crossing; 2])];
    let loose = ends.into_iter().filter(|_| !line.is_closed);
    enclosed.chain(loose).min_by(|a, b| a.0.total_cmp(&b.0))
}
