//! Text in a picture: its element, its width and its escapes.

use crate::error::Printable;
use crate::segment::Point;

pub(super) fn text([x, y]: Point, content: &str, size: f64, fill: &str, more: &str) -> String {
    let content = escaped(content);
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{fill}\" {more}>{content}</text>\n"
    )
}

/// Estimates a text's width. It cannot be known, since the viewer picks the font.
pub(super) fn text_width(content: &str, size: f64) -> f64 {
    let advance = |c| if " .,:;()fijlrt".contains(c) { 0.33 } else { 0.6 };
    content.chars().map(advance).sum::<f64>() * size
}

pub(super) fn shortened(content: &str, size: f64, room: f64) -> String {
    let mut used = size;
    let fits = |c: &char| {
        used += text_width(c.encode_utf8(&mut [0; 4]), size);
        used <= room
    };
    let kept: String = content.chars().take_while(fits).collect();
    if kept.len() < content.len() { kept + "…" } else { kept }
}

/// Makes text safe between tags and in quotes, in XML and HTML.
pub(super) fn escaped(content: &str) -> String {
    let escape = |c| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        '\u{fffe}' | '\u{ffff}' => '\u{fffd}'.to_string(),
        _ => c.to_string(),
    };
    Printable(content).to_string().chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_control_characters_stay_text() {
        assert_eq!(escaped("<a b=\"&\">\0\u{ffff}"), "&#60;a b=&#34;&#38;&#34;&#62;\\u{0}\u{fffd}");
    }
}
