//! Sorts a glyph's layers into the glyphs that glyphsLib builds from them.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::font::{Font, Master};
use super::roles::{Paint, Role};
use crate::error::{Error, Result};
use crate::limits;
use crate::read::source::glyph::LayerGroup;
use crate::read::source::space::bits;

pub(super) struct Sorted {
    pub designs: Vec<LayerGroup>,
    /// For each layer, whether a font is built from it.
    pub is_built: Vec<bool>,
    /// The layers that are left out because another has their role.
    pub twins: Vec<usize>,
}

/// One layer that takes part: its index among the glyph's, and its master.
#[derive(Clone, Copy)]
struct Member<'a> {
    index: usize,
    master: &'a Master,
}

struct Sorter<'a, 'r> {
    font: &'a Font,
    roles: &'r [Role<'a>],
    sorted: Sorted,
    /// The roles that are filled: a design, a master, and an intermediate layer's coordinates.
    taken: HashSet<(usize, usize, Option<Vec<u64>>)>,
}

/// The index of the design that has the glyph's own name.
const PLAIN: usize = 0;

/// A layer without a master takes no part. If the glyph `has_own_axes`, coordinates may be on those.
pub(super) fn sort<'a>(font: &'a Font, roles: &[Role<'a>], has_own_axes: bool) -> Result<Sorted> {
    let member = |(index, role): (usize, &Role<'a>)| Some(Member { index, master: role.master? });
    let (stored_mains, mut others): (Vec<_>, Vec<_>) =
        roles.iter().enumerate().filter_map(member).partition(|member| roles[member.index].is_main);
    let is_built = vec![false; roles.len()];
    let sorted = Sorted { designs: vec![LayerGroup::default()], is_built, twins: Vec::new() };
    let mut sorter = Sorter { font, roles, sorted, taken: HashSet::new() };

    let mut mains = BTreeMap::new();
    for main in stored_mains {
        sorter.sorted.twins.extend(mains.insert(main.master.index, main).map(|twin| twin.index));
    }
    swap_reversed(roles, &mut mains, &mut others);
    mains.values().for_each(|&main| sorter.add_main(PLAIN, main));

    let (mut alternates, mut colours) = (Vec::new(), Vec::new());
    for member in others {
        let role = &roles[member.index];
        let main = mains.get(&member.master.index).map(|main| &roles[main.index]);
        let is_at_other_pole = !role.pole.is_empty() && main.is_none_or(|m| m.pole != role.pole);
        let is_alternate = role.is_bounded() || role.rules.as_ref().is_some_and(Vec::is_empty);
        if role.is_picture
            || is_at_other_pole
            || (has_own_axes && role.coordinates.is_some())
            || (is_alternate && matches!(role.paint, Some(Paint::Palette(_))))
        {
            sorter.sorted.is_built[member.index] = true;
        } else if is_alternate {
            alternates.push(member);
        } else if role.paint.is_some() {
            colours.push(member);
        } else if role.coordinates.is_some() {
            sorter.add(PLAIN, member);
        }
    }
    sorter.add_alternates(&alternates, &mains)?;
    colours.extend(mains.values().filter(|main| roles[main.index].paint.is_some()));
    sorter.add_colours(colours, &mains);
    Ok(sorter.sorted)
}

/// A main layer that has rules is an alternate, if one other layer of its master has blank rules.
fn swap_reversed<'a>(
    roles: &[Role],
    mains: &mut BTreeMap<usize, Member<'a>>,
    others: &mut [Member<'a>],
) {
    let mut blanks: HashMap<usize, Vec<&mut Member>> = HashMap::new();
    for member in others {
        let role = &roles[member.index];
        let has_blank_rules =
            role.rules.as_ref().is_some_and(|r| !r.is_empty()) && !role.is_bounded();
        if has_blank_rules
            && role.coordinates.is_none()
            && role.paint.is_none()
            && role.pole.is_empty()
        {
            blanks.entry(member.master.index).or_default().push(member);
        }
    }
    for (master, main) in mains.iter_mut().filter(|(_, main)| roles[main.index].is_bounded()) {
        if let Some([blank]) = blanks.get_mut(master).map(Vec::as_mut_slice) {
            std::mem::swap(main, *blank);
        }
    }
}

impl<'a> Sorter<'a, '_> {
    fn add_main(&mut self, design: usize, main: Member) {
        if self.taken.insert((design, main.master.index, None)) {
            self.sorted.designs[design].masters.push((main.index, main.master.position.clone()));
            self.sorted.is_built[main.index] = true;
        }
    }

    fn add(&mut self, design: usize, member: Member) {
        let coordinates = self.roles[member.index].coordinates.as_deref();
        if self.taken.insert((design, member.master.index, coordinates.map(key))) {
            let position = self.font.position(member.master, coordinates.unwrap_or_default());
            self.sorted.designs[design].masters.push((member.index, position));
            self.sorted.is_built[member.index] = true;
        } else {
            self.sorted.twins.push(member.index);
        }
    }

    fn new_design(&mut self, suffix: String, region: Vec<[f64; 2]>) -> usize {
        self.sorted.designs.push(LayerGroup { suffix: Some(suffix), region, masters: Vec::new() });
        self.sorted.designs.len() - 1
    }

    /// Layers with the same rules make one design. A master that has none lends it its main layer.
    fn add_alternates(
        &mut self,
        members: &[Member],
        mains: &BTreeMap<usize, Member>,
    ) -> Result<()> {
        let mut designs = HashMap::new();
        for &member in members {
            let rules = self.roles[member.index].rules.as_deref().unwrap_or_default();
            let region = self.font.region(rules);
            let key = match self.font.is_interpolated() {
                true => bits(region.as_flattened()),
                false => key(rules.as_flattened()),
            };
            let suffix = format!("BRACKET.varAlt{:02}", designs.len() + 1);
            let design = *designs.entry(key).or_insert_with(|| self.new_design(suffix, region));
            self.add(design, member);
        }
        if !self.font.is_interpolated() {
            return Ok(());
        }
        if designs.len() > limits::ALTERNATES {
            let limit = limits::ALTERNATES;
            return Err(Error::input(format!("more alternates than the limit of {limit}")));
        }
        for design in designs.into_values() {
            mains.values().for_each(|&main| self.add_main(design, main));
        }
        Ok(())
    }

    /// The n-th colour layers of all masters make one design. An intermediate one goes with the
    /// layer of its master that has its paint, and of several such with the one of its own rank.
    fn add_colours(&mut self, mut members: Vec<Member>, mains: &BTreeMap<usize, Member>) {
        let roles = self.roles;
        let is_main =
            |m: &Member| mains.get(&m.master.index).is_some_and(|main| main.index == m.index);
        members
            .sort_by_key(|member| (roles[member.index].paint == Some(Paint::Full), member.index));
        let (intermediates, at_masters): (Vec<_>, Vec<_>) =
            members.into_iter().partition(|m| roles[m.index].coordinates.is_some() && !is_main(m));

        let (mut designs, mut counts) = (HashMap::new(), HashMap::new());
        let mut painted: HashMap<_, Vec<usize>> = HashMap::new();
        for member in at_masters {
            let rank = next_rank(&mut counts, member.master.index);
            let mut design = PLAIN;
            if !is_main(&member) {
                let new = || self.new_design(format!("color{rank}"), Vec::new());
                design = *designs.entry(rank).or_insert_with(new);
                self.add(design, member);
            }
            painted
                .entry((member.master.index, roles[member.index].paint))
                .or_default()
                .push(design);
        }
        let mut counts = HashMap::new();
        for member in intermediates {
            let Role { paint, coordinates, .. } = &roles[member.index];
            let kin = (member.master.index, *paint);
            let rank = next_rank(&mut counts, (kin, coordinates.as_deref().map(key)));
            match painted.get(&kin).and_then(|designs| designs.get(rank)) {
                Some(&design) => self.add(design, member),
                None if *paint == Some(Paint::Full) => self.add(PLAIN, member),
                None => {}
            }
        }
    }
}

/// How many times `key` has come before.
fn next_rank<K: Eq + std::hash::Hash>(counts: &mut HashMap<K, usize>, key: K) -> usize {
    *counts.entry(key).and_modify(|count| *count += 1).or_default()
}

fn key(coordinates: &[Option<f64>]) -> Vec<u64> {
    bits(&coordinates.iter().map(|value| value.unwrap_or(f64::INFINITY)).collect::<Vec<_>>())
}
