//! XML text, held to the limits before a parser recurses into it or expands it.

mod doctype;
pub(super) mod markup;

use std::borrow::Cow;

use roxmltree::{Document, ParsingOptions};

use self::markup::Kind;
use super::encoding;
use crate::error::{Error, Result};
use crate::limits;

/// The text, with the entities and attribute defaults of its DOCTYPE written out. If they cannot
/// be, they stay for [`parse`] to say why.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = characters(bytes);
    match doctype::apply(&text) {
        Ok(Cow::Owned(applied)) => applied.into(),
        _ => text,
    }
}

/// The text, with the XML declaration moved to its very start.
fn characters(bytes: &[u8]) -> Cow<'_, str> {
    let text = encoding::decode(bytes);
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

/// The name of the first element, without its prefix, if `head` starts like XML.
pub(super) fn root_name(head: &[u8]) -> Option<String> {
    if !head.iter().take(64).any(|&byte| byte == b'<') {
        return None;
    }
    let text = characters(head);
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
    check(text)?;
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

/// Refuses what must not reach the parser.
pub(super) fn check(text: &str) -> Result<()> {
    if text.trim().is_empty() {
        return Err(Error::input("it is empty"));
    }
    check_limits(doctype::apply(text)?.as_bytes())
}

/// Refuses a document, one of many in a file, whose entities expand out of proportion to it.
pub(super) fn check_embedded(bytes: &[u8]) -> Result<()> {
    let growth = bytes.len().saturating_mul(limits::EMBEDDED_ENTITY_GROWTH);
    doctype::apply_within(&characters(bytes), growth.min(limits::ENTITY_BYTES as usize)).map(drop)
}

/// Refuses text that nests too deep, or has so many attributes that parsing would be quadratic.
pub(super) fn check_limits(text: &[u8]) -> Result<()> {
    // For each open element, the attributes that it and its ancestors have.
    let mut open = Vec::new();
    for (kind, _) in markup::pieces(text) {
        match kind {
            Kind::StartTag { .. } if open.len() == limits::NESTING_DEPTH => {
                let limit = limits::NESTING_DEPTH;
                return Err(Error::input(format!(
                    "its elements nest deeper than the limit of {limit}"
                )));
            }
            Kind::StartTag { attributes, is_empty } => {
                let attributes = attributes + open.last().unwrap_or(&0);
                if attributes > limits::XML_ATTRIBUTES {
                    let limit = limits::XML_ATTRIBUTES;
                    return Err(Error::input(format!(
                        "an element and those around it have more attributes than the limit of {limit}"
                    )));
                }
                open.extend((!is_empty).then_some(attributes));
            }
            Kind::EndTag => drop(open.pop()),
            _ => {}
        }
    }
    Ok(())
}
