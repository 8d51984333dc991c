//! The blanks around a cell or a record.

/// Without outer spaces of any kind, byte-order marks of joined files, or DOS's end-of-file mark.
pub(super) fn trim(text: &[u8]) -> &[u8] {
    const LEGACY_NO_BREAK_SPACE: u8 = 0xa0;
    if text.first().is_none_or(u8::is_ascii_graphic) && text.last().is_none_or(u8::is_ascii_graphic)
    {
        return text;
    }
    if let Ok(text) = str::from_utf8(text) {
        let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a');
        return text.trim_matches(is_space).as_bytes();
    }
    let is_content = |byte: &u8| !byte.is_ascii_whitespace() && *byte != LEGACY_NO_BREAK_SPACE;
    let end = text.iter().rposition(is_content).map_or(0, |last| last + 1);
    &text[text.iter().position(is_content).unwrap_or(0)..end]
}
