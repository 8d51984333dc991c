//! SVG images in `data:` addresses. They give no rows, so those that hold curves are named.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use percent_encoding::percent_decode_str;

use super::tree::Element;
use super::{Reading, read_with};
use crate::read::xml;

/// The element's link, if that carries another SVG file.
pub(super) fn address<'a>(element: &Element<'a>) -> Option<&'a str> {
    const START: &str = "data:image/svg+xml";
    let link = matches!(element.name, "image" | "use" | "feImage").then(|| element.link())??;
    link.get(..START.len())?.eq_ignore_ascii_case(START).then_some(link)
}

/// An image that cannot be read may hold curves. So may one within it, which is not opened.
pub(super) fn may_hold_curves(address: &str) -> bool {
    let bytes = content(address).filter(|bytes| xml::check_embedded(bytes).is_ok());
    let reading = Reading { loses_curves: |_| true, ..Reading::PLAIN };
    bytes.and_then(|bytes| read_with(&bytes, reading).ok()).is_none_or(|piece| {
        piece.batch.len > 0 || piece.problems.iter().any(|problem| !problem.is_warning())
    })
}

fn content(address: &str) -> Option<Vec<u8>> {
    let (media_type, data) = address.split('#').next()?.split_once(',')?;
    let mut bytes: Vec<u8> = percent_decode_str(data).collect();
    if !media_type.rsplit(';').next()?.trim().eq_ignore_ascii_case("base64") {
        return Some(bytes);
    }
    bytes.retain(|&byte| byte != b'=' && !byte.is_ascii_whitespace());
    STANDARD_NO_PAD.decode(bytes).ok()
}
