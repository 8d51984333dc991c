//! Tells a STEP file by its content, and unpacks one that is zipped.

use std::io::Read;

use bytes::Bytes;

use super::syntax::{Lexer, Token};
use crate::error::{Error, Result};
use crate::read::archive::Tree;

const ZIP: &[u8] = b"PK\x03\x04";

/// The bytes in the fixed part of a zip member's header.
const ZIP_HEADER: usize = 30;

/// Where the first keyword ends, if it is that of a STEP file.
pub(super) fn past_signature(bytes: &[u8]) -> Option<usize> {
    let mut lexer = Lexer(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes));
    let Token::Word(word) = lexer.next()? else { return None };
    let is_step = word.eq_ignore_ascii_case(b"ISO-10303-21") && lexer.next()? == Token::Mark(b';');
    is_step.then(|| bytes.len() - lexer.0.len())
}

pub(super) fn recognises(head: &[u8]) -> bool {
    let is_step = |head: &[u8]| past_signature(head).is_some();
    is_step(head) || unzip_head(head).is_some_and(|h| is_step(&h))
}

/// The start of an archive's first member.
fn unzip_head(head: &[u8]) -> Option<Vec<u8>> {
    let header = head.get(..ZIP_HEADER).filter(|header| header.starts_with(ZIP))?;
    let field = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
    let (method, name_bytes, extra_bytes) = (field(8), field(26), field(28));
    let data = head.get(ZIP_HEADER + name_bytes + extra_bytes..)?;
    if method == 0 {
        return Some(data.to_vec());
    }
    let mut unpacked = Vec::new();
    // The head is cut short, so an error is expected; what came before it is kept.
    let _ = flate2::bufread::DeflateDecoder::new(data).take(1024).read_to_end(&mut unpacked);
    Some(unpacked)
}

pub(super) fn unpack(bytes: Bytes) -> Result<Bytes> {
    if !bytes.starts_with(ZIP) {
        return Ok(bytes);
    }
    let tree = Tree::of_zip(bytes)?;
    let is_step = |name: &str| {
        let extension = name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        super::FORMAT.extensions.contains(&&*extension) && !name.starts_with("__MACOSX/")
    };
    let all: Vec<&str> = tree.paths("").collect();
    let named: Vec<&str> = all.iter().copied().filter(|name| is_step(name)).collect();
    let (([path], _) | ([], [path])) = (&named[..], &all[..]) else {
        let count = named.len();
        return Err(Error::input(format!("the archive holds {count} STEP files, not one")));
    };
    let damaged =
        |error: Error| Error::input(format!("not a sound zip archive: {}", error.reason()));
    tree.read(path).map_err(damaged)
}
