//! The rules of a file's style sheets that bear on paths.

use std::collections::HashMap;
use std::rc::Rc;

use super::declaration::{Declaration, Effect};
use super::doubt::Doubt;
use super::matching::{Certainty, Matcher};
use super::selector::{Selector, Specificity, Test};
use super::syntax::{self, statements};
use crate::limits;
use crate::read::svg::notes::{Notes, Place};
use crate::read::svg::tree::{Element, Tree};

#[derive(Default)]
pub(super) struct Sheet {
    rules: Vec<Rule>,
    /// The rules by an id, class or tag that their subject must have.
    by_name: HashMap<String, Vec<usize>>,
    others: Vec<usize>,
    /// What the rules that are not applied may do to any element.
    doubt: Doubt,
    /// What `@keyframes` may do to an element that is animated.
    pub keyframes: Doubt,
    /// Whether a rule that is not applied may animate any element.
    animates_any: bool,
    reads_paint: bool,
}

pub(super) struct Rule {
    selector: Selector,
    specificity: Specificity,
    certainty: Certainty,
    pub declarations: Rc<[Declaration]>,
}

impl Sheet {
    pub fn of(tree: &Tree<'_>, reads_paint: bool, notes: &mut Notes) -> Self {
        let mut sheet = Self { reads_paint, ..Self::default() };
        let document = tree.elements[0].node.document();
        for node in document.root().children() {
            if let Some(link) = node.pi().filter(|pi| pi.target == "xml-stylesheet") {
                let place = (document.input_text(), node.range().start);
                sheet.name_external(place, link.value.unwrap_or_default(), notes);
            }
        }
        for element in &tree.elements {
            match element.node.tag_name().name() {
                "link" if element.attribute("rel") == Some("stylesheet") => {
                    sheet.name_external(element.place(), element.link().unwrap_or_default(), notes);
                }
                "style" if element.attribute("type").is_none_or(is_css) => {
                    let texts = element.node.children().filter(|node| node.is_text());
                    let text: String = texts.filter_map(|node| node.text()).collect();
                    let certainty = of_medium(element.attribute("media").unwrap_or_default());
                    let text = syntax::without_comments(&text);
                    sheet.add(&text, certainty, 0, element.place(), notes);
                }
                _ => {}
            }
        }
        sheet
    }

    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    /// What may be done to any element, beyond the rules that match it.
    pub fn doubt(&self) -> Doubt {
        let mut doubt = self.doubt;
        if self.animates_any {
            doubt.add(self.keyframes);
        }
        doubt
    }

    fn name_external(&mut self, place: Place<'_>, link: &str, notes: &mut Notes) {
        notes.warn("a style sheet in another file is not read", place, link);
        self.doubt = Doubt::ALL;
    }

    /// For a rule whose elements are not known.
    fn pass_over(&mut self, head: &str, block: &str, place: Place<'_>, notes: &mut Notes) {
        for effect in name_block(head, block, place, notes) {
            self.doubt.add(effect.doubt());
            self.animates_any |= matches!(effect, Effect::Animated);
        }
    }

    fn add(
        &mut self,
        text: &str,
        certainty: Certainty,
        depth: usize,
        place: Place<'_>,
        notes: &mut Notes,
    ) {
        for (head, block) in statements(text) {
            let head = head.trim_start_matches("<!--").trim_ascii_start();
            let at_rule = head.strip_prefix('@').and_then(syntax::identifier);
            let at_rule = at_rule.map(|(name, rest)| (name.to_ascii_lowercase(), rest));
            match (at_rule.as_ref().map(|(name, rest)| (name.as_str(), *rest)), block) {
                (Some(("import", _)), _) => self.name_external(place, head, notes),
                (_, None) | (Some(("font-face" | "page", _)), _) => {}
                (
                    Some((name @ ("media" | "supports" | "container" | "layer"), rest)),
                    Some(block),
                ) if depth < limits::CSS_DEPTH => {
                    let holds = name == "media" && of_medium(rest) == Certainty::Sure;
                    let certainty = if holds { certainty } else { Certainty::Maybe };
                    self.add(block, certainty, depth + 1, place, notes);
                }
                (Some((name, _)), Some(block)) if name.ends_with("keyframes") => {
                    let effects = name_block(head, block, place, notes);
                    effects.iter().for_each(|effect| self.keyframes.add(effect.doubt()));
                }
                (Some(_), Some(block)) => self.pass_over(head, block, place, notes),
                (None, Some(block)) => self.add_rule(head, block, certainty, place, notes),
            }
        }
    }

    fn add_rule(
        &mut self,
        head: &str,
        block: &str,
        certainty: Certainty,
        place: Place<'_>,
        notes: &mut Notes,
    ) {
        let mut declarations = Vec::new();
        for (text, nested) in statements(block) {
            match nested {
                Some(nested) => self.pass_over(text, nested, place, notes),
                None => declarations.extend(Declaration::parse(text, self.reads_paint)),
            }
        }
        if declarations.is_empty() {
            return;
        }
        let Some(selectors) = Selector::parse_list(head, 0) else {
            return self.pass_over(head, block, place, notes);
        };
        let declarations: Rc<[Declaration]> = declarations.into();
        for selector in selectors {
            let subject = selector.0.last().into_iter().flat_map(|(_, tests)| tests);
            // A tag comes first, and narrows the search least.
            let name = subject.rev().find_map(|test| match test {
                Test::Id(name) | Test::Class(name) | Test::Tag(name) => Some(name.clone()),
                _ => None,
            });
            let list = name.map_or(&mut self.others, |name| self.by_name.entry(name).or_default());
            list.push(self.rules.len());
            let (specificity, declarations) = (selector.specificity(), declarations.clone());
            self.rules.push(Rule { selector, specificity, certainty, declarations });
        }
    }

    /// The rules that may match, weakest first. Once the matcher's work is spent, some are missing.
    pub fn matching(
        &self,
        index: usize,
        element: &Element<'_>,
        matcher: &Matcher<'_>,
    ) -> Vec<(&Rule, Certainty)> {
        let values =
            |name| element.attribute(name).into_iter().chain(matcher.animated(index, name));
        let classes = values("class").flat_map(str::split_ascii_whitespace);
        let names = classes.chain(values("id")).chain([element.name]);
        let named = names.filter_map(|name| self.by_name.get(name)).flatten();
        let mut numbers: Vec<usize> =
            named.chain(&self.others).copied().take_while(|_| matcher.spend(0)).collect();
        numbers.sort_unstable_by_key(|&number| (self.rules[number].specificity, number));
        numbers.dedup();
        let matched =
            numbers.into_iter().map(|number| &self.rules[number]).filter_map(|rule| match matcher
                .matches(&rule.selector, index)?
            {
                Certainty::Sure => Some((rule, rule.certainty)),
                Certainty::Maybe => Some((rule, Certainty::Maybe)),
            });
        // Each declaration will be looked at, and path data read again for each element.
        let cost = |declaration: &Declaration| match &declaration.effect {
            Effect::Path(Some(data)) if element.name == "path" => data.len(),
            _ => 0,
        };
        matched
            .filter(|(rule, _)| rule.declarations.iter().all(|one| matcher.spend(cost(one))))
            .collect()
    }
}

fn is_css(media_type: &str) -> bool {
    media_type.trim().is_empty() || media_type.trim().eq_ignore_ascii_case("text/css")
}

fn of_medium(queries: &str) -> Certainty {
    let always = |query: &str| {
        ["", "all", "screen", "only screen"]
            .iter()
            .any(|name| query.trim().eq_ignore_ascii_case(name))
    };
    if queries.split(',').any(always) { Certainty::Sure } else { Certainty::Maybe }
}

/// Names a block that is not applied, if anything in it at any depth bears on paths, and
/// returns what does.
fn name_block(head: &str, block: &str, place: Place<'_>, notes: &mut Notes) -> Vec<Effect> {
    let parts = syntax::split(block, |byte| matches!(byte, b';' | b'{' | b'}'));
    let effects: Vec<Effect> =
        parts.filter_map(|text| Declaration::parse(text, false)).map(|one| one.effect).collect();
    if effects.iter().any(Effect::has_curves) {
        notes.fail("path data in this CSS rule is not read", place, head);
    } else if effects.iter().any(|effect| !matches!(effect, Effect::Animated)) {
        notes.warn("this CSS rule is not applied", place, head);
    }
    effects
}
