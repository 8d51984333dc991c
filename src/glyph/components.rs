//! Finds the glyphs that components name, and draws them in their places.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Design, Drawing, Glyph, Variation, View};
use crate::batch::Unused;
use crate::batch::matrix::{Matrix, product};
use crate::limits::COMPONENT_DEPTH;

/// The glyphs of one font that have been loaded as bases, each under the key that its reader uses.
pub(crate) struct BaseCache<K>(Mutex<HashMap<K, Option<Arc<Glyph>>>>);

/// Components nest past the limit, as they do if a glyph uses itself.
struct TooDeep;

impl<K> Default for BaseCache<K> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Copy + Eq + Hash> BaseCache<K> {
    /// Gives a glyph its bases, and those theirs. `find` gives a name's key, and `load` a glyph
    /// without its bases.
    pub fn attach(
        &self,
        glyph: &mut Glyph,
        find: &impl Fn(&str) -> Option<K>,
        load: &mut impl FnMut(K) -> Option<Glyph>,
    ) {
        if self.attach_at(0, glyph, find, load).is_err() {
            glyph.bases.clear();
        }
    }

    fn attach_at(
        &self,
        depth: usize,
        glyph: &mut Glyph,
        find: &impl Fn(&str) -> Option<K>,
        load: &mut impl FnMut(K) -> Option<Glyph>,
    ) -> Result<(), TooDeep> {
        for name in glyph.base_names() {
            let Some(key) = find(&name) else { continue };
            let known = self.lock().get(&key).cloned();
            let base = match known {
                Some(base) => base,
                None if depth == COMPONENT_DEPTH => return Err(TooDeep),
                None => {
                    let mut base = load(key);
                    if let Some(base) = &mut base {
                        self.attach_at(depth + 1, base, find, load)?;
                    }
                    self.lock().entry(key).or_insert(base.map(Arc::new)).clone()
                }
            };
            // The limit must hold alike whether or not the base was in the cache.
            glyph.nesting = glyph.nesting.max(1 + base.as_ref().map_or(0, |base| base.nesting));
            if depth + glyph.nesting > COMPONENT_DEPTH {
                return Err(TooDeep);
            }
            glyph.bases.extend(base.map(|base| (name, base)));
        }
        Ok(())
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<K, Option<Arc<Glyph>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Glyph {
    fn base_names(&self) -> Vec<Arc<str>> {
        let of_designs = self.designs.iter().flat_map(|design| match &design.variation {
            Variation::Deltas { default, .. } => vec![default],
            Variation::Masters { stored, .. } => stored.iter().map(|it| &*it.drawing).collect(),
        });
        let drawings = self.layers.iter().map(|layer| &*layer.drawing).chain(of_designs);
        let mut names: Vec<_> =
            drawings.flat_map(|it| &it.components).map(|it| it.base.clone()).collect();
        names.sort();
        names.dedup();
        names
    }

    /// Visits each drawing under a view's components, at any depth, with the index of the view's
    /// component and the transform into the view. `None` if one cannot be drawn, or `visit` says so.
    pub fn visit_components(
        &self,
        view: &View,
        visit: &mut impl FnMut(usize, &Drawing, Matrix) -> Option<()>,
    ) -> Option<()> {
        self.visit_under(&view.drawing, None, view, visit)
    }

    fn visit_under(
        &self,
        drawing: &Drawing,
        outer: Option<(usize, Matrix)>,
        view: &View,
        visit: &mut impl FnMut(usize, &Drawing, Matrix) -> Option<()>,
    ) -> Option<()> {
        for (index, component) in drawing.components.iter().enumerate() {
            let (base, own) = (self.bases.get(&component.base)?, component.transform?);
            let (top, transform) = outer.map_or((index, own), |(top, it)| (top, product(it, own)));
            let drawing = base.drawing_for(view)?;
            visit(top, &drawing, transform)?;
            base.visit_under(&drawing, Some((top, transform)), view, visit)?;
        }
        Some(())
    }

    /// The design of this glyph that is a component of another's.
    fn design_for(&self, theirs: &Design) -> Option<&Design> {
        let with = |suffix: &Option<String>| {
            self.designs.iter().find(|it| it.suffix == *suffix && it.choice == theirs.choice)
        };
        with(&theirs.suffix).or_else(|| with(&None))
    }

    /// The designs that one of this glyph's uses, at any depth, each once.
    pub fn designs_under(&self, design: &Design) -> Vec<&Design> {
        let (mut pending, mut seen, mut designs) = (vec![self], HashSet::new(), Vec::new());
        while let Some(glyph) = pending.pop() {
            for base in glyph.bases.values().filter(|base| seen.insert(Arc::as_ptr(base))) {
                designs.extend(base.design_for(design));
                pending.push(base);
            }
        }
        designs
    }

    /// What this glyph looks like as a component in a view of another.
    fn drawing_for(&self, view: &View) -> Option<Cow<'_, Drawing>> {
        let labelled = |label: Option<&str>| {
            self.layers.iter().find(|layer| layer.item.variant.as_deref() == label)
        };
        let label = view.item.variant.as_deref();
        if let Some(layer) = labelled(label).filter(|_| view.is_stored) {
            return Some(Cow::Borrowed(&layer.drawing));
        }
        if let Some((theirs, location)) = view.site
            && !self.designs.is_empty()
        {
            return self.design_for(theirs)?.at(location);
        }
        // A master's other layers are labelled `master / layer`.
        let master = label.and_then(|label| Some(label.split_once(" / ")?.0));
        let is_built = |layer: &&super::Layer| layer.item.unused != Some(Unused::SpareLayer);
        match labelled(master).or_else(|| self.layers.iter().find(is_built)) {
            Some(layer) => Some(Cow::Borrowed(&layer.drawing)),
            None => Some(Cow::Owned(Drawing::default())),
        }
    }
}
