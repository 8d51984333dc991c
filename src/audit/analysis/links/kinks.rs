//! Nodes that are smooth at both ends of a link, and have a corner on the way.
//!
//! The two legs a(u) and b(u) at a node move straight, so their cross product c and their dot product
//! d are quadratics in u. The bend is atan(c / d). It is greatest where c′d − c d′ = 0, and in that
//! the cubic terms cancel.

use super::super::geometry::{cross, distance, dot, minus, roots_inside};
use super::{Pair, quadratic_at};
use crate::glyph::NodeKind;

/// A node is smooth if the tangent of its bend is at most this: about 6°.
const SMOOTH: f64 = 0.1;

pub(in crate::audit) struct Kink {
    /// Into the contour's nodes.
    pub node: usize,
    /// The share of the way at which it is worst.
    pub share: f64,
    /// How far the node then stands from the line through its two neighbours.
    pub offset: f64,
    /// The Bernstein coefficients of c and d.
    products: [[f64; 3]; 2],
}

impl Kink {
    pub fn degrees_at(&self, share: f64) -> f64 {
        let [c, d] = self.products.map(|product| quadratic_at(product, share));
        libm::atan2(c.abs(), d).to_degrees()
    }
}

impl Pair<'_> {
    pub fn kinks(&self) -> impl Iterator<Item = Kink> {
        (0..self.kinds.len())
            .filter(|&node| self.kinds[node] != NodeKind::OffCurve)
            .filter_map(|node| self.kink(node))
    }

    fn kink(&self, node: usize) -> Option<Kink> {
        let last = self.kinds.len() - 1;
        let (before, after) =
            (node.checked_sub(1).unwrap_or(last), if node == last { 0 } else { node + 1 });
        if self.kinds[before] != NodeKind::OffCurve && self.kinds[after] != NodeKind::OffCurve {
            return None;
        }
        let [a0, a1] = self.points.map(|points| minus(points[node], points[before]));
        let [b0, b1] = self.points.map(|points| minus(points[after], points[node]));
        let c = [cross(a0, b0), 0.5 * (cross(a0, b1) + cross(a1, b0)), cross(a1, b1)];
        let d = [dot(a0, b0), 0.5 * (dot(a0, b1) + dot(a1, b0)), dot(a1, b1)];
        let is_smooth = |k: usize| c[k].abs() < SMOOTH * d[k];
        // If the middle coefficients are smooth too, so is all the way.
        if !(is_smooth(0) && is_smooth(2)) || is_smooth(1) {
            return None;
        }
        let powers = |[p, q, r]: [f64; 3]| [p, 2.0 * (q - p), p - 2.0 * q + r];
        let ([c0, c1, c2], [d0, d1, d2]) = (powers(c), powers(d));
        let turning = roots_inside([c2 * d1 - c1 * d2, c2 * d0 - c0 * d2, c1 * d0 - c0 * d1]);
        let mut kink = Kink { node, share: 0.0, offset: 0.0, products: [c, d] };
        kink.share = turning.max_by(|&u, &v| kink.degrees_at(u).total_cmp(&kink.degrees_at(v)))?;
        let at = |index: usize| {
            crate::segment::vector::between(
                self.points[0][index],
                self.points[1][index],
                kink.share,
            )
        };
        kink.offset = quadratic_at(c, kink.share).abs() / distance(at(before), at(after));
        Some(kink)
    }
}
