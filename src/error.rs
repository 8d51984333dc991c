//! The one error type, and how users' text is shown in messages.

use std::fmt;
#[cfg(feature = "scan")]
use std::path::Path;

/// What went wrong and where. It prints as `file: place: reason`, on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    message: Message,
    /// The command's version of a message that names options.
    with_flags: Option<Message>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Message {
    place: Option<String>,
    cause: String,
}

/// Turns the name of a field of `Options` into what the reader of a message would type.
#[cfg(feature = "scan")]
pub(crate) type Spelling = fn(&str) -> String;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument or option is wrong.
    Usage,
    /// The input is damaged, unsupported or past a limit. Every limit on files, tables and curves
    /// gives this kind, also for a curve that was passed as an argument.
    Input,
    /// The input is of a kind that holds no segments. In a folder, such files are passed over.
    Foreign,
    /// The operating system refused to read or write.
    Io,
    /// The reader at the other end of a pipe has left.
    ClosedPipe,
    /// The input is malformed, but its meaning is clear and it was read. This is no failure:
    /// warnings are listed apart from errors.
    Warning,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        let message = Message { place: None, cause: cause.to_string() };
        Self(Box::new(Details { kind, file: None, message, with_flags: None }))
    }

    /// The same error, with any options spelled as the command's flags.
    #[cfg(feature = "cli")]
    pub(crate) fn with_flags(&self) -> Self {
        let mut error = self.clone();
        if let Some(message) = error.0.with_flags.take() {
            error.0.message = message;
        }
        error
    }

    pub(crate) fn usage(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Usage, cause)
    }

    pub(crate) fn input(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    pub(crate) fn unknown_name<'a>(
        what: &str,
        name: &str,
        choices: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let choices = choices.into_iter().collect::<Vec<_>>().join(", ");
        Self::usage(format!("no {what} is called `{name}`; choose from {choices}"))
    }

    /// Names the place, such as `glyph a` or `line 3`, before any narrower one already named.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        for message in std::iter::once(&mut self.0.message).chain(&mut self.0.with_flags) {
            message.place = Some(match message.place.take() {
                Some(narrower) => format!("{place}, {narrower}"),
                None => place.to_string(),
            });
        }
        self
    }

    /// Names the file, unless one is named already.
    #[cfg(any(test, feature = "scan"))]
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file, as it was given or walked.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// Where in the file: a glyph, a line, an entity.
    pub fn place(&self) -> Option<&str> {
        self.0.message.place.as_deref()
    }

    /// What is wrong there.
    pub fn reason(&self) -> &str {
        &self.0.message.cause
    }
}

/// Only the readers of files and tables need these.
#[cfg(feature = "arrow")]
impl Error {
    /// Makes an error that names options. `make` words it twice: with `` `names` `` for Rust and
    /// Python, and with `--names` for the command.
    #[cfg(feature = "scan")]
    pub(crate) fn naming_options(make: impl Fn(Spelling) -> Self) -> Self {
        let mut error = make(|name| format!("`{name}`"));
        error.0.with_flags = Some(make(|name| format!("--{name}")).0.message);
        error
    }

    pub(crate) fn foreign(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Foreign, cause)
    }

    /// Readers pass it on wherever they would an error. The pipeline then sets it apart.
    pub(crate) fn warning(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Warning, cause)
    }

    #[cfg(feature = "audit")]
    pub(crate) fn into_warning(mut self) -> Self {
        self.0.kind = ErrorKind::Warning;
        self
    }

    pub(crate) fn is_warning(&self) -> bool {
        self.kind() == ErrorKind::Warning
    }

    #[cfg(feature = "scan")]
    pub(crate) fn in_path(self, path: &Path) -> Self {
        self.in_file(name_of(path))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in [self.file(), self.place()].into_iter().flatten() {
            write!(f, "{}: ", Printable(part))?;
        }
        Printable(self.reason()).fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        // A reader that unpacks has its own errors, which travel inside those of `Read`.
        if let Some(own) = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            return own.clone();
        }
        let text = error.to_string();
        let cause = text.split(" (os error").next().unwrap_or(&text);
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Self::new(ErrorKind::ClosedPipe, cause),
            // Each system has its own words for this.
            std::io::ErrorKind::NotFound if error.raw_os_error().is_some() => {
                Self::new(ErrorKind::Io, "No such file or directory")
            }
            _ => Self::new(ErrorKind::Io, cause),
        }
    }
}

#[cfg(feature = "arrow")]
impl From<arrow::error::ArrowError> for Error {
    fn from(error: arrow::error::ArrowError) -> Self {
        match error {
            arrow::error::ArrowError::IoError(_, cause) => cause.into(),
            other => Self::input(other),
        }
    }
}

/// Control characters, and those that break or reorder a line.
pub(crate) fn steers_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The characters of `text` that a terminal or a CI runner would obey, with their places.
///
/// GitHub's runner finds `##[` anywhere in a line, and `::` at its start. Azure's finds `##vso[`.
pub(crate) fn hazards(text: &str) -> impl Iterator<Item = (usize, char)> {
    // Nearly all text is printable ASCII without these marks, which one quick pass shows.
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'#');
    let all_plain = text.bytes().fold(true, |all, byte| all & is_plain(byte));
    let indent = text.len() - text.trim_start().len();
    let command_at = text[indent..].starts_with("::").then_some(indent);
    let searched = if all_plain && command_at.is_none() { "" } else { text };
    searched.char_indices().filter(move |&(at, c)| match c {
        '[' => text[..at].ends_with("##") || text[..at].ends_with("##vso"),
        ':' => command_at == Some(at),
        _ => steers_terminal(c),
    })
}

/// Text from a user's file, with its [`hazards`] written as escapes.
pub(crate) struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = 0;
        for (at, c) in hazards(self.0) {
            f.write_str(&self.0[written..at])?;
            match c {
                '[' | ':' => c.escape_unicode().fmt(f)?,
                _ => c.escape_default().fmt(f)?,
            }
            written = at + c.len_utf8();
        }
        f.write_str(&self.0[written..])
    }
}

/// A path as text. A byte that is not UTF-8 is written like `\xE9`, so that two paths stay two.
#[cfg(feature = "scan")]
pub(crate) fn name_of(path: &Path) -> String {
    text_of(path.as_os_str().as_encoded_bytes())
}

/// As [`name_of`], for a name that is stored as bytes.
#[cfg(feature = "scan")]
pub(crate) fn text_of(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_on_one_line_without_control_characters() {
        let error = Error::input("bad").at("point 2").at("glyph \x1b[2J");
        assert_eq!(
            error.in_file("a\nb.otf").to_string(),
            r"a\nb.otf: glyph \u{1b}[2J, point 2: bad"
        );
    }

    #[test]
    #[cfg(feature = "cli")]
    fn only_the_command_spells_an_option_as_a_flag() {
        let error = Error::naming_options(|option| {
            Error::input(format!("`names` is no number; give {}", option("names")))
        });
        let error = error.at("line 2").in_file("a.csv");
        assert_eq!(error.to_string(), "a.csv: line 2: `names` is no number; give `names`");
        let flagged = error.with_flags().to_string();
        assert_eq!(flagged, "a.csv: line 2: `names` is no number; give --names");
    }
}
