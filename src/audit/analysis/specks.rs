//! The small patches of an outline, and what tells an accident from a detail of the design.
//!
//! Lengths are in units.

use super::fill::{Corner, Fill, OUTSIDE, Patch, Tone, Touch};
use super::geometry::{direction, distance, minus};
use crate::segment::Point;

/// No larger patch is taken for an accident.
const LARGEST: f64 = 3500.0;

/// A smaller patch does not show.
pub(super) const CRUMB: f64 = 25.0;

/// An outline with more patches than these, or more that are small, is a picture or a pattern.
const PATCHES: usize = 14;
const SMALL_PATCHES: usize = 5;

/// A piece that hangs on by a point is a scrap if it has less than this share of what it hangs on.
const SCRAP_SHARE: f64 = 0.1;

/// A rim has a corner where its inner angle is less than this.
const CORNER_DEGREES: f64 = 160.0;

/// A pocket that an accident leaves has a corner this sharp.
const POCKET_DEGREES: f64 = 65.0;

/// Ink this thin between a sharp corner and other white is no wall that anyone drew.
const THIN_WALL: f64 = 8.0;
const SHARP_DEGREES: f64 = 35.0;
const LARGEST_BEHIND_WALL: f64 = 1200.0;

/// The edge of a stroke is looked for at these distances beyond a corner, this far to each side.
const BEYOND: [f64; 9] = [30.0, 50.0, 70.0, 90.0, 115.0, 140.0, 170.0, 200.0, 240.0];
const BESIDE: f64 = 4.0;
const STAYING: f64 = 15.0;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::audit) enum Setting {
    /// It meets a much larger patch of its own colour at a point, or all but does.
    Attached,
    /// It stands alone.
    Apart,
}

/// The small patches that nothing in the outline accounts for.
pub(in crate::audit) fn unexplained(fill: &Fill, unit: f64) -> Vec<(usize, Setting)> {
    let patches = fill.patches();
    let small = || (1..patches.len()).filter(|&index| patches[index].area <= LARGEST * unit * unit);
    // Crumbs too small to see, as where two curves all but touch, make no pattern.
    let shows = |patch: &&Patch| patch.area >= 4.0 * unit * unit;
    if small().next().is_none()
        || patches.iter().filter(shows).count() > PATCHES
        || small().map(|index| &patches[index]).filter(shows).count() > SMALL_PATCHES
    {
        return Vec::new();
    }
    let shown = small().filter(|&index| shows(&&patches[index]));
    shown.filter_map(|index| Some((index, setting(fill, index, unit)?))).collect()
}

fn setting(fill: &Fill, index: usize, unit: f64) -> Option<Setting> {
    let patch = fill.patches()[index];
    let is_white = |patch: &Patch| patch.tone == Tone::White;
    let is_host = |other: usize| {
        let host = &fill.patches()[other];
        is_white(host) == is_white(&patch)
            && (other == OUTSIDE || patch.area <= SCRAP_SHARE * host.area)
    };
    let corners = fill.corners(index);
    let sharpest = corners.iter().map(|corner| corner.degrees).fold(360.0, f64::min);
    if let touches @ [_, ..] = fill.touches(index) {
        // Blocks and petals meet at blunt corners, and a hairline between two pieces parts nothing.
        let is_pattern = touches.len() > 2 || (is_white(&patch) && sharpest > POCKET_DEGREES);
        let is_parted = |touch: &Touch| {
            fill.share_of_ink(fill.point_of(touch), BESIDE * unit) < 0.8 || is_white(&patch)
        };
        let hangs = touches.iter().any(|touch| is_host(touch.other) && is_parted(touch));
        return (hangs && !is_pattern).then_some(Setting::Attached);
    }
    let hosts = || (0..fill.patches().len()).filter(|&other| is_host(other));
    if !is_white(&patch) {
        // A dot is as thick as the strokes beside it.
        let is_thicker = |host: usize| fill.patches()[host].thickness() >= 4.0 * patch.thickness();
        return hosts().any(is_thicker).then_some(Setting::Apart);
    }
    // A round or drop-shaped hole is a counter, however small.
    if corners.iter().filter(|it| it.degrees < CORNER_DEGREES).count() < 2
        || is_between_strokes(fill, &corners, unit)
    {
        return None;
    }
    let is_close = |theirs: Corner| {
        corners.iter().any(|it| distance(it.point, theirs.point) <= THIN_WALL * unit)
    };
    let has_thin_wall = patch.area <= LARGEST_BEHIND_WALL * unit * unit
        && sharpest <= SHARP_DEGREES
        && hosts().flat_map(|host| fill.corners(host)).any(is_close);
    Some(if has_thin_wall { Setting::Attached } else { Setting::Apart })
}

/// Whether a side of a white patch runs on as the edge of a stroke. Strokes that cross leave such
/// patches between them, as in ₩ and ≢.
fn is_between_strokes(fill: &Fill, corners: &[Corner], unit: f64) -> bool {
    let runs_on = |corner: &Corner, side: Point, ink_side: f64| {
        let [x, y] = direction(minus([0.0; 2], side));
        let at = |along: f64, across: f64| {
            let [along, across] = [along, across * ink_side].map(|length| length * unit);
            [corner.point[0] + along * x - across * y, corner.point[1] + along * y + across * x]
        };
        let is_edge =
            |along| fill.is_ink_at(at(along, BESIDE)) && !fill.is_ink_at(at(along, -BESIDE));
        // An edge that merely crosses the line does not stay with it.
        BEYOND.iter().any(|&along| is_edge(along) && is_edge(along + STAYING))
    };
    // The patch is on the left of its rim, so the ink is on the right.
    let turns = |corner: &&Corner| corner.degrees < CORNER_DEGREES;
    let sides = corners.iter().filter(turns).flat_map(|it| [(it, it.back, -1.0), (it, it.on, 1.0)]);
    sides.take(16).filter(|&(corner, side, ink_side)| runs_on(corner, side, ink_side)).count() >= 2
}
