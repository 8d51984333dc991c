//! XML text, held to the limits before a parser recurses into it or expands it.

use std::borrow::Cow;
use std::collections::HashMap;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memchr_iter, memchr3, memmem};
use roxmltree::{Document, ParsingOptions};

use crate::error::{Error, Result};
use crate::limits;

/// Decodes by the byte-order mark, else the declaration, else as UTF-8 or, failing that, Latin-1.
/// The geometry is ASCII, so a wrong guess could only misspell a name.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let unmarked = match bytes {
        [0, _, 0, ..] => UTF_16BE,
        [_, 0, _, 0, ..] => UTF_16LE,
        _ => match (declared_encoding(bytes), std::str::from_utf8(bytes)) {
            (Some(declared), _) if declared != UTF_8 && declared.is_ascii_compatible() => declared,
            (_, Err(error)) if error.error_len().is_some() => WINDOWS_1252,
            _ => UTF_8,
        },
    };
    let text = unmarked.decode(bytes).0;
    // Editors leave blank lines before the declaration, which XML forbids. Lines keep their numbers.
    let blank = text.len() - text.trim_start().len();
    match text[blank..]
        .split_once("?>")
        .filter(|_| blank > 0 && text[blank..].starts_with("<?xml "))
    {
        Some((declaration, rest)) => format!("{declaration}?>{}{rest}", &text[..blank]).into(),
        None => text,
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &declaration[..memchr(b'>', declaration)?];
    let value = &declaration[memmem::find(declaration, b"encoding")?..];
    Encoding::for_label(value.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)?)
}

/// The name of the first element, without its prefix, if `head` starts like XML.
pub(super) fn root_name(head: &[u8]) -> Option<String> {
    if !head.iter().take(64).any(|&byte| byte == b'<') {
        return None;
    }
    let text = decode(head);
    let mut rest = text.trim_start();
    loop {
        let tag = rest.strip_prefix('<')?;
        let end = if let Some(doctype) = tag.strip_prefix("!DOCTYPE") {
            doctype.trim_start()
        } else if tag.starts_with(['!', '?']) {
            rest = tag.split_once(if tag.starts_with('!') { "-->" } else { "?>" })?.1.trim_start();
            continue;
        } else {
            tag
        };
        let name = end.split(|c: char| c.is_whitespace() || "/>[".contains(c)).next()?;
        return name.rsplit(':').next().map(str::to_owned);
    }
}

pub(super) fn parse(text: &str) -> Result<Document<'_>> {
    if text.trim().is_empty() {
        return Err(Error::input("it is empty"));
    }
    check_limits(text.as_bytes())?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| {
        let position = error.pos();
        let message = error.to_string();
        match message.split_once(&format!(" at {position}")) {
            Some((before, after)) => Error::input(format!("not well-formed XML: {before}{after}"))
                .at(format_args!("line {}, column {}", position.row, position.col)),
            None => Error::input(format!("not well-formed XML: {message}")),
        }
    })
}

/// Refuses text that nests too deep or whose entities expand too far.
pub(super) fn check_limits(text: &[u8]) -> Result<()> {
    let mut entities = HashMap::new();
    let mut depth = deepest(text, &mut entities);
    if !entities.is_empty() {
        // Entities may hold elements, and each other, to the parser's ten levels.
        let within = entities.values().map(|value| deepest(value, &mut HashMap::new())).max();
        depth += within.unwrap_or(0) * entities.len().min(10);
        if expansion(text, &entities, &mut HashMap::new(), 0) > limits::ENTITY_BYTES {
            let limit = limits::ENTITY_BYTES >> 20;
            return Err(Error::input(format!(
                "its entities loop, or expand past the limit of {limit} MiB"
            )));
        }
    }
    if depth > limits::NESTING_DEPTH {
        let limit = limits::NESTING_DEPTH;
        return Err(Error::input(format!("its elements nest deeper than the limit of {limit}")));
    }
    Ok(())
}

type Entities<'a> = HashMap<&'a [u8], &'a [u8]>;

/// The greatest depth of elements. Collects the entities that are declared on the way.
fn deepest<'a>(mut text: &'a [u8], entities: &mut Entities<'a>) -> usize {
    let (mut depth, mut deepest) = (0usize, 0);
    let after = |text: &'a [u8], end: &[u8]| {
        memmem::find(text, end).map_or(&[][..], |at| &text[at + end.len()..])
    };
    while let Some(start) = memchr(b'<', text) {
        let tag = &text[start + 1..];
        text = match tag {
            [b'!', b'-', b'-', rest @ ..] => after(rest, b"-->"),
            [b'!', b'[', rest @ ..] => after(rest, b"]]>"),
            [b'?', rest @ ..] => after(rest, b"?>"),
            [b'!', rest @ ..] => {
                let end = unquoted(rest, |rest| rest.iter().position(|b| b"\"'>[".contains(b)));
                if let Some(declaration) = rest[..end].strip_prefix(b"ENTITY") {
                    note_entity(declaration, entities);
                }
                &rest[end..]
            }
            [b'/', rest @ ..] => {
                depth = depth.saturating_sub(1);
                rest
            }
            _ => {
                let end = unquoted(tag, |rest| memchr3(b'"', b'\'', b'>', rest));
                deepest = deepest.max(depth + 1);
                depth += usize::from(!tag[..end].ends_with(b"/"));
                &tag[end..]
            }
        };
    }
    deepest
}

/// Where `find` first stops outside quotes; it must also stop at quotes.
fn unquoted(text: &[u8], find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let mut at = 0;
    while let Some(step) = find(&text[at..]) {
        at += step;
        let quote @ (b'"' | b'\'') = text[at] else { return at };
        let Some(length) = memchr(quote, &text[at + 1..]) else { break };
        at += length + 2;
    }
    text.len()
}

fn note_entity<'a>(declaration: &'a [u8], entities: &mut Entities<'a>) {
    let Some(open) = declaration.iter().position(|byte| matches!(byte, b'"' | b'\'')) else {
        return;
    };
    let mut words = declaration[..open].split(u8::is_ascii_whitespace);
    if let Some(name) = words.find(|word| !matches!(word, [] | [b'%'])) {
        entities.entry(name).or_insert(&declaration[open + 1..]);
    }
}

/// The bytes that the references in `text` stand for.
fn expansion<'a>(
    text: &'a [u8],
    entities: &Entities<'a>,
    known: &mut HashMap<&'a [u8], u64>,
    level: usize,
) -> u64 {
    let mut total = 0u64;
    for start in memchr_iter(b'&', text) {
        let name =
            text[start + 1..].split(|byte| matches!(byte, b';' | b'&')).next().unwrap_or_default();
        let Some(&value) = entities.get(name) else { continue };
        let size = match known.get(name) {
            Some(&size) => size,
            None if level > 16 => u64::MAX,
            None => expansion(value, entities, known, level + 1).saturating_add(value.len() as u64),
        };
        known.insert(name, size);
        total = total.saturating_add(size);
        if total > limits::ENTITY_BYTES {
            break;
        }
    }
    total
}
