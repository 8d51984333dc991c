//! Whether each element is drawn, and how large at the most.
//!
//! Areas scale by the product of the maps on the way, so an element's largest instance lies in the
//! largest of its parent or of a `use`. One pass in the tree's order finds them all.

use super::css::{Painting, Style};
use super::geometry::{IDENTITY, Length, area_scale, flattens, product};
use super::layout::{Layout, layouts};
use super::notes::Notes;
use super::tree::{Element, Tree};
use crate::batch::{ItemScale, Medium, Paint, Unused};

/// An instance of a later kind takes the place of any of an earlier one.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Presence {
    Hidden,
    /// It may be drawn by another file, or through a property such as `fill`.
    Offered,
    Drawn,
}

#[derive(Clone, Copy)]
struct Instance {
    presence: Presence,
    scale: ItemScale,
    painting: Painting,
}

impl Instance {
    fn rank(&self) -> (Presence, f64) {
        let size = self.scale.size.unwrap_or(1.0);
        (self.presence, area_scale(self.scale.transform.unwrap_or(IDENTITY)) / size / size)
    }
}

/// An element's best instance with `visibility` hidden, and its best with it visible. Both are
/// kept, since a child of the first may make itself visible again.
type Instances = [Option<Instance>; 2];

pub(super) struct Scales<'a> {
    tree: &'a Tree<'a>,
    styles: &'a [Style],
    layouts: Vec<Layout>,
    best: Vec<Instances>,
}

impl<'a> Scales<'a> {
    pub fn new(tree: &'a Tree<'a>, styles: &'a [Style], notes: &mut Notes) -> Self {
        let (layouts, size) = layouts(tree, styles, notes);
        let mut scales = Self { tree, styles, layouts, best: vec![[None; 2]; styles.len()] };
        let scale = ItemScale::new(Medium::Drawing, size.unwrap_or(0.0));
        let painting = Painting::default();
        let page = [None, Some(Instance { presence: Presence::Drawn, scale, painting })];
        let passed_over = passed_over_by_switches(tree);

        for &index in tree.order.iter().filter(|&&index| tree.elements[index].draws_paths) {
            let element = &tree.elements[index];
            let outer = element.parent.map_or(page, |parent| scales.best[parent]);
            let stored = |presence| {
                // What is stored is drawn without the transforms around it, so none flattens it.
                let around = outer[1].or(outer[0]);
                let scale = around.map(|it| it.scale).filter(|&it| !is_flat(it)).unwrap_or(scale);
                [
                    None,
                    Some(Instance {
                        presence,
                        scale,
                        painting: around.map_or(painting, |it| it.painting),
                    }),
                ]
            };
            if element.is_offered {
                scales.enter(index, stored(Presence::Offered), None);
            }
            let is_definition = element.name == "symbol"
                || element.parent.is_some_and(|parent| tree.elements[parent].name == "defs");
            let outer = if element.is_resource() || (is_definition && !element.is_used) {
                stored(Presence::Offered)
            } else if is_definition || passed_over[index] {
                stored(Presence::Hidden)
            } else {
                outer
            };
            scales.enter(index, outer, None);
            if let Some(target) = element.used() {
                scales.enter(target, scales.best[index], Some(index));
            }
        }
        scales
    }

    /// Draws an element in the instances of its parent, or of a `use` of it.
    fn enter(&mut self, index: usize, outer: Instances, user: Option<usize>) {
        let (element, style) = (&self.tree.elements[index], &self.styles[index]);
        // Sprite sheets hide their root, and `display` does not apply to what is only stored.
        let is_root = index <= self.tree.root;
        let is_undisplayed =
            style.is_undisplayed && !is_root && element.name != "symbol" && !element.is_resource();
        let is_visible = style.is_visible.filter(|_| !is_root);
        let may_move = style.may_move || user.is_some_and(|user| self.styles[user].may_move);
        let user = user.map(|user| &self.layouts[user]);
        for (inherited, outer) in outer.into_iter().enumerate() {
            let Some(outer) = outer else { continue };
            let scale = within(self.tree, index, outer.scale, &self.layouts[index], user);
            let scale = if may_move && is_flat(scale) { outer.scale } else { scale };
            let presence =
                if is_undisplayed || is_flat(scale) { Presence::Hidden } else { outer.presence };
            let instance =
                Instance { presence, scale, painting: style.painting.over(outer.painting) };
            let best = &mut self.best[index][is_visible.map_or(inherited, usize::from)];
            if best.is_none_or(|best| best.rank() < instance.rank()) {
                *best = Some(instance);
            }
        }
    }

    /// That of an element's largest instance.
    pub fn paint(&self, index: usize) -> Paint {
        let [invisible, visible] = self.best[index];
        visible.or(invisible).map(|instance| instance.painting.paint()).unwrap_or_default()
    }

    /// The scale of an element's largest instance, and whether it has none to be seen.
    pub fn of(&self, index: usize) -> (ItemScale, Option<Unused>) {
        match self.best[index] {
            [_, Some(Instance { presence, scale, .. })] if presence > Presence::Hidden => {
                (scale, None)
            }
            [invisible, visible] => {
                let scale = invisible.or(visible).map(|instance| instance.scale);
                (scale.unwrap_or_default(), Some(Unused::Hidden))
            }
        }
    }
}

fn is_flat(scale: ItemScale) -> bool {
    scale.transform.is_some_and(flattens)
}

/// The scale of an element's own coordinates, given that of its parent or of a `use` of it.
fn within(
    tree: &Tree<'_>,
    index: usize,
    outer: ItemScale,
    layout: &Layout,
    user: Option<&Layout>,
) -> ItemScale {
    let element = &tree.elements[index];
    if element.is_resource() && user.is_none() {
        if element.name == "font" {
            let face =
                tree.children(index).map(|i| &tree.elements[i]).find(|e| e.name == "font-face");
            let em = face.and_then(|face| Length::parse(face.attribute("units-per-em")?)?.of(None));
            return ItemScale::new(Medium::Font, em.filter(|&em| em > 0.0).unwrap_or(1000.0));
        }
        let units = ["clipPathUnits", "maskContentUnits", "patternContentUnits"];
        let fills_object =
            units.iter().any(|name| element.attribute(name) == Some("objectBoundingBox"));
        if fills_object && layout.viewport.is_none() {
            return ItemScale {
                transform: layout.transform,
                ..ItemScale::new(Medium::Drawing, 1.0)
            };
        }
    }
    // Another file chooses the size of a symbol that it uses.
    if element.name == "symbol"
        && user.is_none()
        && let Some(size) = layout.viewport.as_ref().and_then(|viewport| viewport.view_size())
    {
        return ItemScale::new(Medium::Drawing, size);
    }
    match layout.matrix(user) {
        Ok(None) => outer,
        Ok(Some(inner)) => ItemScale {
            transform: Some(outer.transform.map_or(inner, |outer| product(outer, inner))),
            ..outer
        },
        Err(size) => ItemScale::new(Medium::Drawing, size),
    }
}

/// A `switch` draws its first child whose conditions hold. They may hold for some reader, so only
/// a child without any ends the choice.
fn passed_over_by_switches(tree: &Tree<'_>) -> Vec<bool> {
    let always_draws = |child: &Element<'_>| {
        let conditions = ["systemLanguage", "requiredExtensions", "requiredFeatures"];
        matches!(child.name, "a" | "g" | "svg" | "switch" | "use" | "image" | "text" | "path")
            && conditions.iter().all(|name| child.attribute(name).is_none())
    };
    let mut passed_over = vec![false; tree.elements.len()];
    for switch in (0..tree.elements.len()).filter(|&index| tree.elements[index].name == "switch") {
        let later = tree.children(switch).skip_while(|&i| !always_draws(&tree.elements[i])).skip(1);
        later.for_each(|child| passed_over[child] = true);
    }
    passed_over
}
