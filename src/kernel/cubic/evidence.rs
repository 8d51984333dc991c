//! The numbers on which a cubic's verdict rests.

/// The lanes estimate these numbers, and the exact stage replaces those that are in doubt. Each has
/// its true sign wherever the verdict reads it.
#[derive(Clone, Copy)]
pub(super) struct Evidence<L> {
    /// This is zero for a straight segment, NaN for an invalid one, and otherwise positive.
    pub bend: L,
    /// `a`, `b` and `c` are the coefficients of I(t), or of the velocity if the segment is straight.
    pub a: L,
    pub b: L,
    pub c: L,
    /// A = a − b + c.
    pub leading: L,
    /// Δ = b² − 4ac.
    pub discriminant: L,
    /// These are the values of the crossing polynomial at t = 0 and t = 1.
    pub crossing_at_ends: [L; 2],
}

/// [`recompute_exactly`](crate::kernel::stages::recompute_exactly) takes the evidence as an array.
impl<L: Copy> Evidence<L> {
    #[inline(always)]
    pub fn to_array(self) -> [L; 8] {
        let Self { bend, a, b, c, leading, discriminant, crossing_at_ends: [h0, h1] } = self;
        [bend, a, b, c, leading, discriminant, h0, h1]
    }

    #[inline(always)]
    pub fn from_array([bend, a, b, c, leading, discriminant, h0, h1]: [L; 8]) -> Self {
        Self { bend, a, b, c, leading, discriminant, crossing_at_ends: [h0, h1] }
    }
}
