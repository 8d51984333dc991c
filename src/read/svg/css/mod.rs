//! The cascade, for the few properties that bear on paths.
//!
//! Permissively licensed CSS crates drop in silence what they do not know, and we must name it.

mod declaration;
mod doubt;
mod matching;
mod paint;
mod selector;
mod sheet;
mod syntax;

use std::rc::Rc;

use declaration::{Declaration, Effect};
pub(super) use declaration::{ReferenceBox, gives_curves};
use doubt::Doubt;
use matching::{Certainty, Matcher};
pub(super) use paint::Painting;
use sheet::Sheet;

use super::geometry::{Length, Transform};
use super::notes::Notes;
use super::tree::{Element, Tree};

pub(super) const NOT_APPLIED: &str = "a value that cannot be worked out is not applied";
pub(super) const ROUTE: &str = "a motion path is never drawn, and its curves are not read";
pub(super) const UNREAD_PATH: &str = "path data in this CSS value is not read";

#[derive(Default)]
pub(super) struct Style {
    /// Path data that takes the place of the attribute's.
    pub path: Option<Rc<str>>,
    /// Set by `d: none`.
    pub hides_path: bool,
    pub is_undisplayed: bool,
    /// `None` inherits.
    pub is_visible: Option<bool>,
    pub motion: Option<Box<Motion>>,
    /// Whether something that is not applied may change its transform or viewport.
    pub may_move: bool,
    pub painting: Painting,
}

/// The transform properties.
#[derive(Default)]
pub(super) struct Motion {
    /// `translate`, `rotate`, `scale` and `transform`, outermost first.
    pub steps: [Option<Transform>; 4],
    pub origin: Option<[Length; 2]>,
    pub reference_box: ReferenceBox,
}

/// The style of each element.
pub(super) fn styles(tree: &Tree<'_>, reads_paint: bool, notes: &mut Notes) -> Vec<Style> {
    let sheet = Sheet::of(tree, reads_paint, notes);
    let mut matcher = (!sheet.is_empty()).then(|| Matcher::new(tree));
    let mut doubt = sheet.doubt();
    let style_of = |(index, element): (usize, &Element<'_>)| {
        let mut style = Style::default();
        // Gradients have many stops, each with a style.
        if matches!(element.name, "" | "stop") {
            return style;
        }
        let mut rules = matcher.as_ref().map_or(Vec::new(), |m| sheet.matching(index, element, m));
        if matcher.take_if(|matcher| !matcher.spend(0)).is_some() {
            let cause = "style sheets are past the limit on work, and not applied from here on";
            notes.fail(cause, element.place(), element.name);
            rules.clear();
            doubt = Doubt::ALL;
        }
        let inline = syntax::without_comments(element.attribute("style").unwrap_or_default());
        let inline: Vec<Declaration> = syntax::statements(&inline)
            .filter_map(|(text, _)| Declaration::parse(text, reads_paint))
            .collect();

        style.take_attributes(element, notes);
        if reads_paint {
            let said =
                element.node.attributes().filter_map(|it| Painting::of(it.name(), it.value()));
            style.painting = said.fold(Painting::default(), Painting::over);
            style.painting.clips = element.name == "clipPath";
        }
        let mut is_animated = false;
        for is_important in [false, true] {
            let lists = rules.iter().map(|(rule, certainty)| (&rule.declarations[..], *certainty));
            for (list, certainty) in lists.chain([(&inline[..], Certainty::Sure)]) {
                for declaration in list.iter().filter(|one| one.is_important == is_important) {
                    style.take(declaration, certainty, element, index == tree.root, notes);
                    is_animated |= matches!(declaration.effect, Effect::Animated);
                }
            }
        }
        if is_animated {
            style.allow_for(sheet.keyframes);
        }
        style.allow_for(doubt);
        style
    };
    tree.elements.iter().enumerate().map(style_of).collect()
}

impl Style {
    /// Presentation attributes, which any CSS overrides.
    fn take_attributes(&mut self, element: &Element<'_>, notes: &mut Notes) {
        for attribute in element.node.attributes() {
            let value = || attribute.value().trim().to_ascii_lowercase();
            match attribute.name() {
                "display" | "visibility" | "transform-origin" | "clip-path"
                    if attribute.namespace().is_some() => {}
                "display" => self.is_undisplayed = value() == "none",
                "visibility" if value().contains('(') => self.allow_for(Doubt::VISIBILITY),
                "visibility" => self.is_visible = declaration::visibility(&value()).flatten(),
                "clip-path" if gives_curves(&value()) => {
                    notes.fail(UNREAD_PATH, element.place(), attribute.value());
                }
                "transform-origin" => match declaration::origin(&value(), Length::parse) {
                    None => notes.warn(NOT_APPLIED, element.place(), attribute.value()),
                    origin => self.motion().origin = origin,
                },
                _ => {}
            }
        }
    }

    fn take(
        &mut self,
        Declaration { effect, text, .. }: &Declaration,
        certainty: Certainty,
        element: &Element<'_>,
        is_root: bool,
        notes: &mut Notes,
    ) {
        let (is_sure, place) = (certainty == Certainty::Sure, element.place());
        let mut warn = |cause| {
            if element.draws_paths {
                notes.warn(cause, place, text);
            }
        };
        match *effect {
            // What may be shown is examined.
            Effect::Displayed(true) => self.is_undisplayed = false,
            Effect::Visible(Some(true)) => self.is_visible = Some(true),
            Effect::Paint(painting) if is_sure => self.painting = painting.over(self.painting),
            Effect::Animated | Effect::Paint(_) => {}
            Effect::Path(_) if element.name != "path" => {}
            Effect::Viewport if is_root || !matches!(element.name, "use" | "svg" | "symbol") => {}
            Effect::Viewport | Effect::Unknown(_) => {
                warn(NOT_APPLIED);
                self.allow_for(effect.doubt());
            }
            Effect::UnknownPath => notes.fail(UNREAD_PATH, place, text),
            Effect::Route => notes.warn(ROUTE, place, text),
            Effect::Path(_) if !is_sure && effect.has_curves() => {
                notes.fail("path data that CSS gives under a condition is not read", place, text);
            }
            Effect::Visible(None) if !is_sure => self.may_inherit_visibility(),
            _ if !is_sure => {
                warn("CSS that holds only under a condition is not applied");
                self.allow_for(effect.doubt());
            }
            Effect::Path(ref data) => (self.path, self.hides_path) = (data.clone(), data.is_none()),
            Effect::Transform(step, transform) => self.motion().steps[step] = Some(transform),
            Effect::Origin(origin) => self.motion().origin = Some(origin),
            Effect::ReferenceBox(reference_box) => self.motion().reference_box = reference_box,
            Effect::Displayed(false) => self.is_undisplayed = true,
            Effect::Visible(is_visible) => self.is_visible = is_visible,
        }
    }

    fn allow_for(&mut self, doubt: Doubt) {
        self.is_undisplayed &= !doubt.display;
        self.may_move |= doubt.transform;
        if doubt.visibility {
            self.is_visible = Some(true);
        }
    }

    pub fn may_inherit_visibility(&mut self) {
        self.is_visible = self.is_visible.filter(|&is_visible| is_visible);
    }

    fn motion(&mut self) -> &mut Motion {
        self.motion.get_or_insert_default()
    }

    /// What a path or glyph draws.
    pub fn path_data<'a>(&'a self, element: &Element<'a>) -> Option<&'a str> {
        self.path.as_deref().or_else(|| element.attribute("d"))
    }
}
