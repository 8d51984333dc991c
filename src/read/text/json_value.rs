//! The JSON values that may hold control points.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::numbers::{Fault, Notation};
use super::objects::Key;
use crate::batch::table::Role;
use crate::batch::table::value::{Kind, Value};

pub(super) enum Json {
    Null,
    Number(f64),
    List(Vec<Json>),
    Record(Vec<(Role, Json)>),
    Other,
}

impl Json {
    /// Of well-formed JSON, down to `depth` levels of lists and objects.
    pub fn parse(json: &str, depth: usize) -> Self {
        let inner = |value: &RawValue| Self::parse(value.get(), depth - 1);
        let parsed = match json.as_bytes().first() {
            Some(b'[') if depth > 0 => serde_json::from_str::<Vec<&RawValue>>(json)
                .map(|elements| Self::List(elements.into_iter().map(inner).collect())),
            Some(b'{') if depth > 0 => {
                let members = serde_json::Deserializer::from_str(json).deserialize_map(Members);
                let parse = |(role, value)| (role, inner(value));
                members.map(|members| Self::Record(members.into_iter().map(parse).collect()))
            }
            _ => Ok(Self::number(json).unwrap_or(Self::Other)),
        };
        parsed.unwrap_or(Self::Other)
    }

    /// A number, perhaps in a string, or null.
    #[inline]
    pub fn number(json: &str) -> Result<Self, Fault> {
        let number = fast_float2::parse(json).or_else(|_| match as_text(json) {
            text if text == "null" => Ok(f64::NAN),
            // In a string, a comma may be the decimal mark of whoever typed it.
            text if text.contains(',') => Err(Fault::NotANumber),
            text => Notation::new(Some(b'.')).parse(text.as_bytes()),
        })?;
        Ok(if number.is_nan() { Self::Null } else { Self::Number(number) })
    }
}

/// A string's content, or any other value's JSON text.
pub(super) fn as_text(json: &str) -> Cow<'_, str> {
    match json.strip_prefix('"').and_then(|json| json.strip_suffix('"')) {
        Some(plain) if !plain.contains('\\') => plain.into(),
        // Half a surrogate pair has no UTF-8, so it stays an escape.
        Some(escaped) => serde_json::from_str::<String>(json).map_or(escaped.into(), Cow::Owned),
        None => json.into(),
    }
}

/// Gathers the members of an object that have a role.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Vec<(Role, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let mut members = Vec::new();
        while let Some((Key(key), value)) = map.next_entry::<Key, &RawValue>()? {
            members.extend(Role::of(&key).map(|role| (role, value)));
        }
        Ok(members)
    }
}

impl Value for &Json {
    #[inline]
    fn kind(self) -> Kind {
        match self {
            Json::Null => Kind::Null,
            Json::Number(number) => Kind::Number(*number),
            Json::List(elements) => Kind::List(elements.len()),
            Json::Record(_) => Kind::Record,
            Json::Other => Kind::Other,
        }
    }

    fn element(self, index: usize) -> Self {
        match self {
            Json::List(elements) => &elements[index],
            _ => self,
        }
    }

    fn members(self) -> impl Iterator<Item = (Role, Self)> + Clone {
        let members = match self {
            Json::Record(members) => &members[..],
            _ => &[],
        };
        members.iter().map(|(role, value)| (*role, value))
    }
}
