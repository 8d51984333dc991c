//! Gathers what a reader meets many times, so that a file reports each kind once.

/// The kinds that were met, in the order in which each first was.
#[derive(Clone, Debug)]
pub(super) struct Sightings<T>(Vec<Sighting<T>>);

#[derive(Clone, Debug)]
pub(super) struct Sighting<T> {
    /// The words that all of its kind share.
    pub kind: &'static str,
    /// What the reader keeps of the first, such as its place.
    pub first: T,
    pub count: u64,
}

impl<T> Default for Sightings<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Sightings<T> {
    /// Counts so many more of a kind, and returns its first. `first` is called only for a new kind.
    pub fn add(&mut self, kind: &'static str, count: u64, first: impl FnOnce() -> T) -> &mut T {
        let index = self.0.iter().position(|known| known.kind == kind).unwrap_or_else(|| {
            self.0.push(Sighting { kind, first: first(), count: 0 });
            self.0.len() - 1
        });
        self.0[index].count += count;
        &mut self.0[index].first
    }

    pub fn iter(&self) -> impl Iterator<Item = &Sighting<T>> {
        self.0.iter()
    }

    pub fn into_vec(self) -> Vec<Sighting<T>> {
        self.0
    }
}
