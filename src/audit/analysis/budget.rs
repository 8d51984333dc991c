//! The bound on the work that one outline may cause.

/// The steps that are left.
pub(super) struct Budget(pub usize);

impl Budget {
    /// `None` once they have run out.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}
