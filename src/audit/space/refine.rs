//! Follows a fault that has been sighted to where it is worst, and to where it stops showing.

use std::sync::Arc;

use super::search::Search;
use crate::audit::check::{Checker, Judged};
use crate::audit::grid::moved;
use crate::audit::merge::Merged;
use crate::audit::{AxisRange, Finding, Rule};
use crate::batch::LocationKind;
use crate::glyph::axes::for_people;

/// An end of a range is found to this much of an axis's side.
const PRECISION: f64 = 1.0 / 400.0;

/// The worst is looked for at this many places in a range, and then as many again round the best.
const TRIALS: u8 = 6;

/// A speck that is this near its worst where it stops being one is a counter that closes.
const STILL_GROWING: f64 = 0.85;

/// A fault that is being followed.
struct Trail {
    rule: Rule,
    /// The contours and segments that have marked it, in order.
    marks: Vec<(i32, i64)>,
    location: Vec<f64>,
    size: f64,
}

impl Trail {
    fn is_on(&self, judged: &Judged) -> bool {
        judged.finding.rule == self.rule
            && judged.marks.iter().any(|mark| self.marks.binary_search(mark).is_ok())
    }
}

impl Search<'_> {
    /// `None` if the fault follows from another, or is no fault after all.
    pub fn refine(&mut self, merged: Merged, checker: &mut Checker) -> Option<Finding> {
        let Merged { mut finding, site, marks, parts, must_persist, is_labelled, .. } = merged;
        let is_graded = checker.config.grades(finding.rule);
        let is_as_released = !is_graded && finding.rule.is_of_first_release();
        if finding.masters_clean
            && !is_as_released
            && parts.iter().any(|&part| self.claims.covers(part))
        {
            return None;
        }
        if is_labelled
            && (is_as_released
                || must_persist
                || !self.design.axes.is_surveyed
                || finding.rule.is_of_nodes())
        {
            return Some(finding);
        }
        let mut trail = Trail { rule: finding.rule, marks, location: site?.1, size: finding.size };
        let (sighted, axes) = (
            trail.location.clone(),
            (0..self.grid.breaks.len()).filter(|&it| self.grid.breaks[it].len() > 1),
        );
        let mut axes: Vec<usize> = axes.collect();
        // With many axes, the worst of all is a corner at which nobody sets type.
        if axes.len() > 2 {
            axes.retain(|&axis| sighted[axis] != 0.0);
        }
        let mut ranges = Vec::new();
        for &axis in &axes {
            let (range, edge) = self.range(&mut trail, axis, checker);
            self.climb(&mut trail, axis, range, checker);
            if is_graded
                && finding.rule == Rule::Speck
                && finding.masters_clean
                && edge >= STILL_GROWING * trail.size
            {
                return None;
            }
            ranges.push((axis, range));
        }
        if trail.location != sighted || !is_labelled {
            let worst = [&trail.location, &sighted]
                .into_iter()
                .find_map(|at| self.confirm(&trail, at, checker));
            match worst {
                Some(mut worst) => {
                    finding.locations.retain(|label| *label != worst.locations[0]);
                    worst.locations.append(&mut finding.locations);
                    finding = Finding {
                        masters_clean: finding.masters_clean,
                        severity: finding.severity.max(worst.severity),
                        ..worst
                    };
                }
                // No user's values lead there.
                None if !is_labelled => return None,
                None => {}
            }
        }
        self.describe_ranges(&mut finding, &trail.location, &ranges, checker);
        Some(finding)
    }

    /// The size of the fault with one axis moved, if it shows there.
    fn size_at(
        &mut self,
        trail: &mut Trail,
        axis: usize,
        value: f64,
        checker: &mut Checker,
    ) -> Option<f64> {
        let look = self.probe(&moved(&trail.location, axis, value), checker)?;
        let found = look
            .found
            .into_iter()
            .filter(|it| trail.is_on(it))
            .max_by(|a, b| a.finding.size.total_cmp(&b.finding.size))?;
        trail.marks.extend(found.marks);
        trail.marks.sort_unstable();
        trail.marks.dedup();
        Some(found.finding.size)
    }

    /// The range on one axis, and the greater size at those of its ends that are not the axis's own.
    fn range(&mut self, trail: &mut Trail, axis: usize, checker: &mut Checker) -> ([f64; 2], f64) {
        let (start, breaks, mut edge) =
            (trail.location[axis], self.grid.breaks[axis].clone(), 0.0f64);
        let below = breaks.iter().rev().copied().filter(|&value| value < start).collect::<Vec<_>>();
        let above = breaks.iter().copied().filter(|&value| value > start).collect();
        let range = [below, above].map(|stops| {
            let (mut inside, mut size) = (start, trail.size);
            for mut outside in stops {
                if let Some(there) = self.size_at(trail, axis, outside, checker) {
                    (inside, size) = (outside, there);
                    continue;
                }
                while (outside - inside).abs() > PRECISION {
                    match self.size_at(trail, axis, inside.midpoint(outside), checker) {
                        Some(there) => (inside, size) = (inside.midpoint(outside), there),
                        None => outside = inside.midpoint(outside),
                    }
                }
                edge = edge.max(size);
                break;
            }
            inside
        });
        (range, edge)
    }

    /// Moves the trail to its worst within a range. Where that is flat, it stays.
    fn climb(
        &mut self,
        trail: &mut Trail,
        axis: usize,
        [min, max]: [f64; 2],
        checker: &mut Checker,
    ) {
        let (mut low, mut high) = (min, max);
        for _ in 0..2 {
            let step = (high - low) / f64::from(TRIALS);
            for value in (0..=TRIALS)
                .map(|trial| (low + step * f64::from(trial)).min(high))
                .filter(|_| step > PRECISION)
            {
                if let Some(size) = self
                    .size_at(trail, axis, value, checker)
                    .filter(|&size| size > 1.002 * trail.size)
                {
                    (trail.location[axis], trail.size) = (value, size);
                }
            }
            (low, high) =
                ((trail.location[axis] - step).max(min), (trail.location[axis] + step).min(max));
        }
    }

    /// Finds the fault again at values that a user can type, round ones if they will do.
    fn confirm(&self, trail: &Trail, near: &[f64], checker: &mut Checker) -> Option<Finding> {
        self.typeable(near).into_iter().find_map(|(label, location)| {
            let view = self.design.view(&location, self.kind_at(near), Some(label))?;
            let found =
                checker.look(self.glyph, &view).found.into_iter().filter(|it| trail.is_on(it));
            found.map(|it| it.finding).max_by(|a, b| a.size.total_cmp(&b.size))
        })
    }

    pub fn kind_at(&self, location: &[f64]) -> LocationKind {
        let is_master =
            self.grid.node_at(location).is_some_and(|node| self.grid.nodes[node].is_master);
        if is_master { LocationKind::Master } else { LocationKind::Between }
    }

    /// A location in round user values and then in exact ones, each as a label and as it is normalised.
    pub fn typeable(&self, location: &[f64]) -> [(Arc<str>, Vec<f64>); 2] {
        let axes = &self.design.axes;
        let exact: Vec<f64> =
            axes.map.to_user(location, &self.design.choice).into_iter().map(for_people).collect();
        let rounded = |axis: usize| match self.grid.breaks[axis].contains(&location[axis]) {
            true => exact[axis],
            false => axes.list[axis].round(exact[axis]),
        };
        let suffix =
            self.design.suffix.as_ref().map(|suffix| format!(" / {suffix}")).unwrap_or_default();
        [(0..exact.len()).map(rounded).collect(), exact.clone()]
            .map(|user: Vec<f64>| ((axes.label(&user) + &suffix).into(), axes.map.normalise(&user)))
    }

    /// Gives a finding its ranges in user units, and its picture a strip along the narrowest.
    pub fn describe_ranges(
        &self,
        finding: &mut Finding,
        worst: &[f64],
        ranges: &[(usize, [f64; 2])],
        checker: &mut Checker,
    ) {
        let axes = &self.design.axes;
        let in_user_units = |&(axis, range): &(usize, [f64; 2])| {
            let own = &axes.list[axis];
            let user = |value| {
                own.round(axes.map.to_user(&moved(worst, axis, value), &self.design.choice)[axis])
            };
            let [a, b] = range.map(user).map(for_people);
            AxisRange {
                tag: own.tag.trim_end().into(),
                min: a.min(b),
                max: a.max(b),
                is_whole_axis: range == axes.spans[axis],
            }
        };
        finding.ranges = ranges.iter().map(in_user_units).collect();
        let share = |&&(axis, [min, max]): &&(usize, [f64; 2])| {
            (max - min) / (axes.spans[axis][1] - axes.spans[axis][0])
        };
        let narrowest = ranges.iter().min_by(|a, b| share(a).total_cmp(&share(b)));
        if let Some((picture, &(axis, range))) = finding.picture.as_mut().zip(narrowest) {
            picture.strip = self.strip(worst, axis, range, &mut checker.outline);
        }
    }
}
