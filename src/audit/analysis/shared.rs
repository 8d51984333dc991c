//! The contours that lie on one another.

use std::collections::BTreeMap;

use super::fill::{Fill, Position};

/// All that one contour draws on top of an earlier one, or of itself.
pub(in crate::audit) struct Shared {
    /// The later contour, and the earlier.
    pub contours: [usize; 2],
    /// The start of the first shared stretch on the later, and the segment under it.
    pub position: Position,
    pub segment_under: usize,
    pub length: f64,
    /// How much of that length the two run the same way.
    pub length_alike: f64,
    /// The whole length of the longer contour.
    pub longer_contour: f64,
}

/// In the order of the earlier contour.
pub(super) fn find(fill: &Fill) -> Vec<Shared> {
    let mut pairs = BTreeMap::new();
    for (edge, (twin, is_alike)) in fill.edges().filter_map(|edge| Some((edge, edge.twin()?))) {
        let contours = [edge.contour(), twin.contour()];
        let shared = pairs.entry([twin.contour(), edge.contour()]).or_insert_with(|| Shared {
            contours,
            position: edge.start(),
            segment_under: twin.start().0,
            length: 0.0,
            length_alike: 0.0,
            longer_contour: 0.0,
        });
        shared.length += edge.length();
        shared.length_alike += if is_alike { edge.length() } else { 0.0 };
    }
    let mut lengths = BTreeMap::<usize, f64>::new();
    for edge in fill.edges().filter(|_| !pairs.is_empty()) {
        *lengths.entry(edge.contour()).or_default() += edge.length();
    }
    let measured = |shared: Shared| {
        let [later, earlier] = shared.contours.map(|contour| lengths[&contour]);
        Shared { longer_contour: later.max(earlier), ..shared }
    };
    pairs.into_values().map(measured).collect()
}
