//! The Python literals that a NumPy header is written in.

#[derive(Debug, PartialEq)]
pub(super) enum Literal<'a> {
    Text(String),
    /// A number, `True`, `False` or `None`, as it is written.
    Bare(&'a str),
    /// A tuple, a list or a set.
    Sequence(Vec<Self>),
    Dictionary(Vec<(Self, Self)>),
}

impl<'a> Literal<'a> {
    /// Parses all of `text`. It recurses on brackets, so the caller must bound them.
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut parser = Parser(text);
        parser.literal().filter(|_| parser.0.trim().is_empty())
    }

    /// A whole number in any base, or a sum of such. Python 2 wrote an `L` after a long one.
    pub fn integer(&self) -> Option<i128> {
        let Self::Bare(text) = self else { return None };
        let text = text.to_ascii_lowercase().replace([' ', '\t', '_'], "");
        let (mut sum, mut sign) = (0i128, 1);
        for piece in text.split_inclusive(['+', '-']) {
            let term = piece.trim_end_matches(['+', '-', 'l']);
            if !term.is_empty() {
                let (radix, digits) = match term.split_at_checked(2) {
                    Some(("0x", digits)) => (16, digits),
                    Some(("0o", digits)) => (8, digits),
                    Some(("0b", digits)) => (2, digits),
                    _ => (10, term),
                };
                sum = sum.checked_add(sign * i128::from_str_radix(digits, radix).ok()?)?;
                sign = 1;
            }
            if piece.ends_with('-') {
                sign = -sign;
            }
        }
        text.ends_with(|last: char| last.is_ascii_alphanumeric()).then_some(sum)
    }
}

/// The text that is still to be read.
struct Parser<'a>(&'a str);

impl<'a> Parser<'a> {
    fn takes(&mut self, mark: &str) -> bool {
        self.0.trim_start().strip_prefix(mark).inspect(|rest| self.0 = rest).is_some()
    }

    fn literal(&mut self) -> Option<Literal<'a>> {
        for (open, close) in [("(", ")"), ("[", "]"), ("{", "}")] {
            if self.takes(open) {
                return self.collection(close);
            }
        }
        let end = self.0.find([',', ':', ')', ']', '}', '\'', '"']).unwrap_or(self.0.len());
        let bare = self.0[..end].trim();
        self.0 = &self.0[end..];
        match [r#"""""#, "'''", "\"", "'"].into_iter().find(|quote| self.takes(quote)) {
            Some(quote) if matches!(bare, "" | "b" | "B") => self.text(quote).map(Literal::Text),
            None if !bare.is_empty() => Some(Literal::Bare(bare)),
            _ => None,
        }
    }

    fn collection(&mut self, close: &str) -> Option<Literal<'a>> {
        let (mut items, mut pairs) = (Vec::new(), Vec::new());
        while !self.takes(close) {
            let item = self.literal()?;
            match close == "}" && self.takes(":") {
                true => pairs.push((item, self.literal()?)),
                false => items.push(item),
            }
            if !self.takes(",") && !self.0.trim_start().starts_with(close) {
                return None;
            }
        }
        match pairs.is_empty() {
            true => Some(Literal::Sequence(items)),
            false => items.is_empty().then_some(Literal::Dictionary(pairs)),
        }
    }

    fn text(&mut self, quote: &str) -> Option<String> {
        let mut text = String::new();
        while !self.0.starts_with(quote) {
            match self.character()? {
                '\\' => self.escape(&mut text)?,
                other => text.push(other),
            }
        }
        self.0 = &self.0[quote.len()..];
        Some(text)
    }

    /// Only an escape by number can spell a key or a type, so the others stay as they are written.
    fn escape(&mut self, text: &mut String) -> Option<()> {
        let octal = self.0.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
        let (radix, count) = match octal {
            1.. => (8, octal),
            0 => match self.character()? {
                'x' => (16, 2),
                'u' => (16, 4),
                'U' => (16, 8),
                '\n' => return Some(()),
                other => {
                    text.extend(['\\', other]);
                    return Some(());
                }
            },
        };
        let (digits, rest) = self.0.split_at_checked(count)?;
        text.push(char::from_u32(u32::from_str_radix(digits, radix).ok()?)?);
        self.0 = rest;
        Some(())
    }

    fn character(&mut self) -> Option<char> {
        let first = self.0.chars().next()?;
        self.0 = &self.0[first.len_utf8()..];
        Some(first)
    }
}
