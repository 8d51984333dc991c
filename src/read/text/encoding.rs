//! Brings text to UTF-8 where its encoding is known. Other bytes pass as they are, because digits
//! and delimiters are the same in every legacy code page.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{CoderResult, Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result};
use crate::read::Input;

const BUFFER_BYTES: usize = 64 << 10;

/// An input as UTF-8 or an unknown code page, without its byte-order mark.
pub(super) struct Text {
    pub reader: Box<dyn Read + Send>,
    /// The input's bytes for each ASCII character.
    pub unit_bytes: u64,
}

impl Text {
    pub fn open(input: Input, label: Option<&str>) -> Result<Self> {
        let stated = label.map(|label| {
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
                Error::naming_options(|option| {
                    let (option, advice) =
                        (option("encoding"), "try utf-8, windows-1252 or shift_jis");
                    Error::usage(format!("{option}: none is called `{label}`; {advice}"))
                })
            })
        });
        let head = input.head();
        if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
            return Err(Error::foreign("UTF-32 is not read; save it as UTF-8"));
        }
        let (encoding, mark_bytes) = detect(head, stated.transpose()?);
        let mut reader = input.into_reader();
        reader.read_exact(&mut [0; 3][..mark_bytes])?;
        if encoding != UTF_8 {
            reader = Box::new(Decoded {
                source: BufReader::with_capacity(BUFFER_BYTES, reader),
                decoder: Some(encoding.new_decoder_without_bom_handling()),
                ready: io::Cursor::default(),
            });
        }
        let is_wide = encoding == UTF_16LE || encoding == UTF_16BE;
        Ok(Self { reader, unit_bytes: if is_wide { 2 } else { 1 } })
    }
}

/// The start of a file, well enough decoded to tell its format.
pub(super) fn decode_head(head: &[u8]) -> Cow<'_, str> {
    let (encoding, mark_bytes) = detect(head, None);
    encoding.decode_without_bom_handling(&head[mark_bytes..]).0
}

/// The encoding, and the length of its byte-order mark.
fn detect(head: &[u8], stated: Option<&'static Encoding>) -> (&'static Encoding, usize) {
    // Tables are mostly ASCII, which in UTF-16 has a zero in every other byte.
    let zeros_from = |start| {
        4 * head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count() > head.len()
    };
    Encoding::for_bom(head).unwrap_or_else(|| match (stated, zeros_from(0), zeros_from(1)) {
        (Some(stated), ..) => (stated, 0),
        (None, false, true) => (UTF_16LE, 0),
        (None, true, false) => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
}

/// The likeliest code page of text that is not UTF-8.
pub(super) fn guess(text: &[u8]) -> &'static Encoding {
    let start = text.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&text[start..text.len().min(start + BUFFER_BYTES)], false);
    detector.guess(None, Utf8Detection::Deny)
}

struct Decoded<R> {
    source: R,
    /// `None` once the source has ended.
    decoder: Option<Decoder>,
    ready: io::Cursor<Vec<u8>>,
}

impl<R: BufRead> Read for Decoded<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let bytes = self.source.fill_buf()?;
            let is_last = bytes.is_empty();
            let text = self.ready.get_mut();
            text.resize(BUFFER_BYTES, 0);
            let (result, read, written, _) = decoder.decode_to_utf8(bytes, text, is_last);
            text.truncate(written);
            self.ready.set_position(0);
            self.source.consume(read);
            if is_last && result == CoderResult::InputEmpty {
                self.decoder = None;
            }
        }
        self.ready.read(out)
    }
}
