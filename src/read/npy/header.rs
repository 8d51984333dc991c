//! The header of a NumPy file, as the documentation of `numpy.lib.format` defines it.

use super::literal::Literal;
use crate::error::{Error, Result};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// A plain array's header takes 128 bytes and two brackets. These bounds keep the parser shallow.
const HEADER_BYTES: usize = 1024;
const BRACKETS: usize = 4;

#[derive(Debug, PartialEq)]
pub(super) struct Header {
    /// The type of the elements as Python writes it, for messages.
    pub descr: String,
    /// `None` for an array of records.
    pub element: Option<Element>,
    pub is_fortran: bool,
    pub shape: Vec<u64>,
    pub data_start: usize,
}

#[derive(Debug, PartialEq)]
pub(super) struct Element {
    /// NumPy's letter, such as `f` for floats and `u` for unsigned integers.
    pub kind: char,
    pub bytes: usize,
    pub big_endian: bool,
}

impl Header {
    /// `head` is the start of the file.
    pub fn parse(head: &[u8]) -> Result<Self> {
        let (start, length) = match head.strip_prefix(MAGIC) {
            Some(&[1, _, a, b, ..]) => (10, usize::from(u16::from_le_bytes([a, b]))),
            Some(&[_, _, a, b, c, d, ..]) => (12, u32::from_le_bytes([a, b, c, d]) as usize),
            _ => return Err(Error::input("not a NumPy array: it does not start like one")),
        };
        let end = length.saturating_add(start);
        let has_field =
            |name: &[u8]| memchr::memmem::find(&head[..end.min(head.len())], name).is_some();
        if has_field(b"('x0',") && has_field(b"('y2',") {
            return Err(Error::input(
                "a structured array is not read; save numpy.lib.recfunctions.structured_to_unstructured of it",
            ));
        }
        let brackets = |text: &[u8]| text.iter().filter(|byte| b"([{".contains(byte)).count();
        let text =
            head.get(start..end).filter(|text| end <= HEADER_BYTES && brackets(text) <= BRACKETS);
        let text = text
            .ok_or_else(|| Error::foreign("its header is not that of a plain array of numbers"))?;
        let parsed = match head[MAGIC.len()..] {
            [1..=3, 0, ..] => Self::of_dictionary(text, end),
            _ => Err(Error::input("unsupported version")),
        };
        parsed.map_err(|error| error.at("header"))
    }

    fn of_dictionary(text: &[u8], data_start: usize) -> Result<Self> {
        let text = str::from_utf8(text).map_err(|_| Error::input("could not parse utf-8"))?;
        let pairs = match Literal::parse(text) {
            Some(Literal::Dictionary(pairs)) => pairs,
            Some(_) => return Err(Error::input("expected a python dict literal")),
            None => return Err(Error::input("could not parse Python expression")),
        };
        // As in Python, the last of a repeated key counts.
        let get = |name: &str| {
            let found =
                pairs.iter().rfind(|(key, _)| matches!(key, Literal::Text(key) if key == name));
            found
                .map(|(_, value)| value)
                .ok_or_else(|| Error::input(format!("dict is missing key '{name}'")))
        };
        let is_fortran = match get("fortran_order")? {
            Literal::Bare("True") => true,
            Literal::Bare("False") => false,
            _ => return Err(Error::input("'fortran_order' value is not a bool")),
        };
        let Literal::Sequence(lengths) = get("shape")? else {
            return Err(Error::input("shape must be list or tuple"));
        };
        let shape = lengths.iter().map(dimension).collect::<Result<_>>()?;
        let (descr, element) = match get("descr")? {
            Literal::Text(text) => {
                let element =
                    Element::parse(text).ok_or_else(|| Error::input("invalid type string"))?;
                (format!("'{text}'"), Some(element))
            }
            Literal::Sequence(_) => ("records".to_owned(), None),
            _ => return Err(Error::input("'descr' must be string or list")),
        };
        Ok(Self { descr, element, is_fortran, shape, data_start })
    }
}

fn dimension(length: &Literal<'_>) -> Result<u64> {
    match length.integer() {
        None => Err(Error::input("dimension must be an integer")),
        Some(..0) => Err(Error::input("dimension cannot be negative")),
        Some(length) => {
            length.try_into().map_err(|_| Error::input("its shape is too large to be real"))
        }
    }
}

impl Element {
    /// Reads a byte order, a kind and a size, such as `<f8`. A damaged type of number is refused
    /// here, since a walk would pass over a type that is merely foreign.
    fn parse(text: &str) -> Option<Self> {
        let mut characters = text.chars();
        let (order, kind, size) = (characters.next()?, characters.next()?, characters.as_str());
        let bytes = match kind {
            'O' if size.is_empty() => 0,
            // A time is followed by its unit.
            'm' | 'M' => size.split('[').next()?.parse().ok()?,
            _ => size.parse().ok()?,
        };
        let has_order = matches!(order, '<' | '>');
        let is_sound = match (kind, bytes) {
            ('i' | 'u', 2 | 4 | 8) | ('f', 2 | 4 | 8 | 12 | 16) => has_order,
            ('i' | 'u', 1) | ('a' | 'b' | 'c' | 'm' | 'M' | 'O' | 'S' | 'U' | 'V', _) => {
                has_order || order == '|'
            }
            _ => false,
        };
        is_sound.then_some(Self { kind, bytes, big_endian: order == '>' })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    const USUAL: &str = "{'descr': '>f8', 'fortran_order': True, 'shape': (30, 4, 2), }   \n";

    fn parse(version: u8, text: &str) -> Result<Header> {
        let length = (text.len() as u32).to_le_bytes();
        let length = &length[..if version == 1 { 2 } else { 4 }];
        Header::parse(&[MAGIC, &[version, 0], length, text.as_bytes()].concat())
    }

    #[test]
    fn every_version_and_spelling_gives_the_same_header() {
        for text in [
            USUAL,
            r#"{"shape":[30,4,2,],"fortran_order":True,"descr":">f8"}"#,
            "{ 'descr' :\t'>f8' , 'fortran_order' : True , 'shape' : ( 30L , 4L , 2L ) }",
            "{'shape': 1, 'descr': '''>f8''', 'fortran_order': True, 'shape': (0x1_E, 0b100, 0o2)}",
            r"{'d\145scr': '\x3e\u0066\U00000038', 'fortran_order': True, 'shape': (+30, --4, 5 - 3)}",
            r"{'by': {'é\'}:': b'', 1.5e-3: None}, 'descr': '>f8', 'fortran_order': True, 'shape': (30, 4, 2)}",
        ] {
            for (version, start) in [(1, 10), (2, 12), (3, 12)] {
                let expected = Header {
                    descr: "'>f8'".to_owned(),
                    element: Some(Element { kind: 'f', bytes: 8, big_endian: true }),
                    is_fortran: true,
                    shape: vec![30, 4, 2],
                    data_start: start + text.len(),
                };
                assert_eq!(parse(version, text), Ok(expected), "{text}");
            }
        }
    }

    #[test]
    fn other_types_and_shapes_are_no_damage() {
        for descr in ["'|b1'", "'<c16'", "'|O'", "'<U12'", "'<M8[ns]'", "'<f16'", "[('a', '<f8')]"]
        {
            let header = parse(1, &USUAL.replace("'>f8'", descr).replace("30, 4, 2", "")).unwrap();
            assert_eq!((header.element.is_none(), header.shape), (descr.starts_with('['), vec![]));
        }
        for text in ["(".repeat(900), USUAL.to_owned() + &" ".repeat(HEADER_BYTES)] {
            assert_eq!(parse(1, &text).unwrap_err().kind(), ErrorKind::Foreign);
        }
    }

    #[test]
    fn damage_is_named() {
        for (sound, damaged, cause) in [
            (">f8", "|f8", "invalid type string"),
            (">f8", ">f7", "invalid type string"),
            (">f8", ">x8", "invalid type string"),
            ("True", "1", "is not a bool"),
            ("'shape'", "'shap'", "missing key 'shape'"),
            ("(30, 4, 2)", "30", "list or tuple"),
            ("30", "-30", "negative"),
            ("30", "3.0", "must be an integer"),
            ("30", "30-", "must be an integer"),
            ("30", "18446744073709551616", "too large"),
            ("30,", "30,,", "could not parse"),
            ("}", "", "could not parse"),
            ("}", "} 1", "could not parse"),
            ("'descr':", "'descr',", "could not parse"),
        ] {
            let error = parse(1, &USUAL.replace(sound, damaged)).unwrap_err();
            assert_eq!((error.kind(), error.place()), (ErrorKind::Input, Some("header")));
            assert!(error.reason().contains(cause), "{damaged}: {error}");
        }
        assert_eq!(parse(4, USUAL).unwrap_err().reason(), "unsupported version");
    }
}
