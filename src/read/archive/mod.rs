//! Zip and tar archives, whose members are read as the files of a folder are.
//!
//! An archive is gone through twice. Listing it gives the names that the output must declare first,
//! and holds it to the limits. The members are then read one at a time.

mod member;
mod tar;
mod tree;
mod zip;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use bytes::Bytes;

pub(crate) use self::member::Member;
use self::member::{Archive, Reading};
pub(crate) use self::tree::Tree;
use super::clutter::{LeftOut, hides_tables, is_clutter};
use super::input::{past_memory_limit, skip};
use super::packing::{allowance, content_extension, past_allowance, past_depth};
use super::{Format, Input, InputLocation, source};
use crate::error::{Error, Result};
use crate::limits;

const ZIP_EXTENSIONS: &[&str] = &["zip", "npz"];
const TAR_EXTENSIONS: &[&str] = &["tar", "tgz", "tzst"];

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Zip,
    Tar,
}

impl Kind {
    /// Many documents are zip archives. One that a walk finds counts only if it is named as one.
    pub fn of(head: &[u8], name: &str, walked: bool) -> Option<Self> {
        if tar::recognises(head) {
            return Some(Self::Tar);
        }
        let is_archive = || is_named_as_one(name) || (!walked && Format::of(head, name).is_err());
        (zip::recognises(head) && is_archive()).then_some(Self::Zip)
    }
}

pub(crate) fn is_named_as_one(name: &str) -> bool {
    [ZIP_EXTENSIONS, TAR_EXTENSIONS].concat().contains(&&*content_extension(name))
}

/// A file as its archive lists it.
struct Found {
    name: String,
    member: Result<Member>,
}

/// A member that a reader knows.
pub(crate) struct Listed {
    /// The archive's name, a slash, and the path in it.
    pub name: String,
    pub place: InputLocation,
    pub format: &'static Format,
    pub bytes: u64,
}

/// What an archive holds, with what those in it hold.
#[derive(Default)]
pub(crate) struct Listing {
    /// In the order in which they are stored.
    pub members: Vec<Result<Listed>>,
    pub left_out: LeftOut,
    /// The bytes that it may still unpack to.
    allowance: u64,
    /// The bytes of font sources that are held in memory.
    held: u64,
    /// A limit that was passed, which costs the whole archive.
    refusal: Option<Error>,
}

/// One archive, while it is being listed.
#[derive(Default)]
struct Level {
    /// How many archives it is within, itself included.
    depth: usize,
    tree: Tree,
    /// The members that are read through the tree, each with its path there.
    in_tree: Vec<(usize, String)>,
    /// The folders that have been listed or counted as a whole.
    folders: HashSet<String>,
}

impl Listing {
    /// `input` is `place`, opened.
    pub fn of(kind: Kind, name: &str, place: &InputLocation, input: Input) -> Result<Self> {
        let mut listing = Self { allowance: allowance(input.stored_bytes), ..Self::default() };
        listing.add_archive(kind, name, place, input, 1);
        listing.refusal.take().map_or(Ok(listing), Err)
    }

    fn add_archive(
        &mut self,
        kind: Kind,
        name: &str,
        place: &InputLocation,
        input: Input,
        depth: usize,
    ) {
        if depth > limits::PACKING_DEPTH {
            self.refusal = Some(past_depth());
            return;
        }
        let first = self.members.len();
        let tree = Tree { archive_name: name.to_owned(), ..Tree::default() };
        let mut level = Level { depth, tree, ..Level::default() };
        let listed = match kind {
            Kind::Zip => self.add_zip(&mut level, place, input),
            Kind::Tar => self.add_tar(&mut level, place, input),
        };
        let tree = Arc::new(level.tree);
        for (index, path) in level.in_tree {
            if let Ok(listed) = &mut self.members[index] {
                listed.place = InputLocation::InTree(tree.clone(), path);
            }
        }
        self.drop_replaced(first);
        self.members.extend(listed.err().map(|error| Err(error.in_file(name))));
    }

    fn add_zip(&mut self, level: &mut Level, place: &InputLocation, input: Input) -> Result<()> {
        let is_packed = input.is_packed();
        let bytes = input.into_bytes()?;
        let archive = Archive::new(place, is_packed, || Reading::Held(bytes.clone()));
        let members = zip::members(bytes, &archive)?;
        // The sizes come first, so that nothing is unpacked from an archive that is too large.
        members.iter().for_each(|found| self.charge_for(found));
        members.into_iter().for_each(|found| self.add_member(level, found));
        archive.close();
        Ok(())
    }

    fn add_tar(&mut self, level: &mut Level, place: &InputLocation, input: Input) -> Result<()> {
        let opened = |input: Input| Reading::Open { stream: input.into_reader(), at: 0 };
        let archive = Archive::new(place, input.is_packed(), || opened(input));
        let mut members = tar::Members::new(archive.clone());
        let mut walk = || {
            while self.refusal.is_none()
                && let Some(found) = members.next()?
            {
                self.charge_for(&found);
                self.add_member(level, found);
            }
            Ok(())
        };
        let walked = walk();
        archive.close();
        walked
    }

    fn charge_for(&mut self, found: &Found) {
        let size = found.member.as_ref().map_or(0, |member| member.size);
        self.charge(size.saturating_add(limits::MEMBER_BYTES + found.name.len() as u64));
    }

    fn charge(&mut self, bytes: u64) {
        match self.allowance.checked_sub(bytes) {
            Some(left) => self.allowance = left,
            None => self.refusal = Some(past_allowance()),
        }
    }

    fn add_member(&mut self, level: &mut Level, Found { name, member }: Found) {
        if self.refusal.is_some() {
            return;
        }
        let parts: Vec<&str> = name.split('/').filter(|part| !["", "."].contains(part)).collect();
        let (path, folders) = (parts.join("/"), &parts[..parts.len().saturating_sub(1)]);
        let font =
            folders.iter().enumerate().find_map(|(i, name)| Some((i, source::of_folder(name)?)));
        let outside_font = &parts[..font.map_or(parts.len(), |(last, _)| last + 1)];
        if let Some(last) = outside_font.iter().position(|part| is_clutter(part)) {
            self.left_out.hidden += u64::from(level.folders.insert(parts[..=last].join("/")));
            return;
        }
        let Some((_, format)) = font else {
            let name = format!("{}/{path}", level.tree.archive_name);
            let hides_tables = hides_tables(&parts);
            match member.and_then(|member| self.add_file(level, path, member, hides_tables)) {
                Ok(()) => {}
                Err(error) if self.left_out.passes_over(&name, &error) => {}
                Err(error) => self.members.push(Err(error.in_file(name))),
            }
            return;
        };
        let folder = outside_font.join("/");
        if level.folders.insert(folder.clone()) {
            self.add_through_tree(level, folder, format, 0);
        }
        if source::is_read_from_folder(&path) {
            level.tree.files.insert(path, member.and_then(|member| self.within_reach(member)));
        }
    }

    fn add_file(
        &mut self,
        level: &mut Level,
        path: String,
        member: Member,
        hides_tables: bool,
    ) -> Result<()> {
        let name = format!("{}/{path}", level.tree.archive_name);
        if [".npz/weights.npy", ".npz/w.npy"].iter().any(|ending| name.ends_with(ending)) {
            return Err(Error::input("weights in an array of their own are not read"));
        }
        let is_linked = source::is_linked_to_others(&path);
        let place = match is_linked {
            true => self.within_reach(member)?,
            false => InputLocation::Member(Arc::new(member)),
        };
        let input = Input::open(&place, true)?;
        if let Some(kind) = Kind::of(input.head(), &name, true) {
            self.add_archive(kind, &name, &place, input, level.depth + 1);
            return Ok(());
        }
        let (format, bytes) = (Format::of(input.head(), &name)?, input.stored_bytes);
        if self.left_out.hides(format, hides_tables) {
            return Ok(());
        }
        if input.is_packed() {
            self.measure(input);
        }
        if is_linked {
            level.tree.files.insert(path.clone(), Ok(place));
            self.add_through_tree(level, path, format, bytes);
        } else {
            self.members.push(Ok(Listed { name, place, format, bytes }));
        }
        Ok(())
    }

    /// The member gets its place once the tree is whole.
    fn add_through_tree(
        &mut self,
        level: &mut Level,
        path: String,
        format: &'static Format,
        bytes: u64,
    ) {
        let name = format!("{}/{path}", level.tree.archive_name);
        level.in_tree.push((self.members.len(), path));
        self.members.push(Ok(Listed {
            name,
            place: InputLocation::Memory(Bytes::new()),
            format,
            bytes,
        }));
    }

    /// A place where the member can be read at any time.
    fn within_reach(&mut self, member: Member) -> Result<InputLocation> {
        if !member.must_wait_its_turn() {
            return Ok(InputLocation::Member(Arc::new(member)));
        }
        self.held = self.held.saturating_add(member.size);
        if self.held > limits::UNPACKED_BYTES {
            return Err(self.refusal.insert(past_memory_limit()).clone());
        }
        member.read().map(InputLocation::Memory)
    }

    /// Charges for what a packed member unpacks to, which its archive does not state.
    fn measure(&mut self, input: Input) {
        let mut reader = std::io::Read::take(input.into_reader(), self.allowance + 1);
        let outcome = skip(&mut reader, u64::MAX);
        self.charge(self.allowance + 1 - reader.limit());
        match outcome.map_err(Error::from) {
            Err(error) if error == past_allowance() => self.refusal = Some(error),
            // Damage is reported when the member is read, after the rows before it.
            _ => {}
        }
    }

    /// Of the members from `first` on that have one name, unpacking would leave only the last.
    fn drop_replaced(&mut self, first: usize) {
        let mut latest = HashMap::new();
        let members = self.members.iter().enumerate().skip(first);
        let replaced: Vec<usize> = members
            .filter_map(|(index, member)| latest.insert(&member.as_ref().ok()?.name, index))
            .collect();
        for index in replaced {
            if let Ok(Listed { name, .. }) = &self.members[index] {
                let warning = Error::warning("a later member of the same name replaces it");
                self.members[index] = Err(warning.in_file(name));
            }
        }
    }
}
