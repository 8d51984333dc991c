//! The units of length of ISO 10303-41.

use std::collections::HashMap;
use std::sync::Arc;

use super::records::Records;
use crate::limits;

/// The file's word for an SI prefix or a converted unit, the usual symbol, and the size in metres.
const KNOWN: [(&str, &str, f64); 16] = [
    ("$", "m", 1.0),
    (".KILO.", "km", 1e3),
    (".HECTO.", "hm", 1e2),
    (".DECA.", "dam", 1e1),
    (".DECI.", "dm", 1e-1),
    (".CENTI.", "cm", 1e-2),
    (".MILLI.", "mm", 1e-3),
    (".MICRO.", "µm", 1e-6),
    (".NANO.", "nm", 1e-9),
    ("METRE", "m", 1.0),
    ("CENTIMETRE", "cm", 1e-2),
    ("MILLIMETRE", "mm", 1e-3),
    ("INCH", "in", 0.0254),
    ("FOOT", "ft", 0.3048),
    ("YARD", "yd", 0.9144),
    ("MILE", "mi", 1609.344),
];

#[derive(Clone)]
pub(super) struct Unit {
    pub name: Arc<str>,
    metres: Option<f64>,
}

/// Reads each record once, however many refer to it, which also ends cycles.
pub(super) struct Units<'a> {
    records: &'a Records,
    units: HashMap<u64, Option<Unit>>,
    lengths: HashMap<u64, Option<(f64, Unit)>>,
    depth: usize,
}

impl<'a> Units<'a> {
    pub fn new(records: &'a Records) -> Self {
        Self { records, units: HashMap::new(), lengths: HashMap::new(), depth: 0 }
    }

    /// `None` unless the record is a unit of length.
    pub fn get(&mut self, id: u64) -> Option<Unit> {
        if !self.units.contains_key(&id) && self.depth < limits::NESTING_DEPTH {
            self.units.insert(id, None);
            self.depth += 1;
            let unit = self.read_unit(id);
            self.depth -= 1;
            self.units.insert(id, unit);
        }
        self.units.get(&id)?.clone()
    }

    /// `None` unless the record is a measure of length.
    pub fn length_in(&mut self, unit: &Unit, id: u64) -> Option<f64> {
        let (value, own) = self.length(id)?;
        Some(if own.name == unit.name { value } else { value * own.metres? / unit.metres? })
    }

    fn length(&mut self, id: u64) -> Option<(f64, Unit)> {
        if !self.lengths.contains_key(&id) {
            self.lengths.insert(id, None);
            let instance = self.records.parse(self.records.find(id)?).ok()?;
            let [value, unit, ..] = instance.attributes("MEASURE_WITH_UNIT", 0)? else {
                return None;
            };
            let length = (value.number()?, self.get(unit.id()?)?);
            self.lengths.insert(id, Some(length));
        }
        self.lengths[&id].clone()
    }

    fn read_unit(&mut self, id: u64) -> Option<Unit> {
        let instance = self.records.parse(self.records.find(id)?).ok()?;
        if let Some([.., prefix, name]) = instance.part("SI_UNIT") {
            let prefix = prefix.word()?;
            let other = || {
                let prefix = String::from_utf8_lossy(prefix);
                named(&format!("{}metre", prefix.trim_matches('.').to_lowercase()), None)
            };
            let is_length = name.word()?.eq_ignore_ascii_case(b".METRE.");
            return is_length.then(|| known(prefix).unwrap_or_else(other));
        }
        instance.part("LENGTH_UNIT")?;
        let attributes =
            instance.part("CONVERSION_BASED_UNIT").or(instance.part("CONTEXT_DEPENDENT_UNIT"))?;
        let name = attributes.first()?.text()?;
        known(name.as_bytes()).or_else(|| {
            let factor = attributes.get(1).and_then(|factor| self.length(factor.id()?));
            Some(named(&name, factor.and_then(|(value, unit)| Some(value * unit.metres?))))
        })
    }
}

fn known(word: &[u8]) -> Option<Unit> {
    let row = KNOWN.iter().find(|row| word.eq_ignore_ascii_case(row.0.as_bytes()));
    row.map(|&(_, symbol, metres)| named(symbol, Some(metres)))
}

fn named(name: &str, metres: Option<f64>) -> Unit {
    let kept = name.char_indices().take_while(|(at, c)| at + c.len_utf8() <= limits::NAME_BYTES);
    Unit { name: kept.map(|(_, c)| c).collect::<String>().into(), metres }
}
