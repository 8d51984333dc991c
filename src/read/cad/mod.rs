//! CAD files. Each format's tokenizer yields [`Entity`] values, which become rows here.

mod dxf;
mod encoding;
mod iges;
mod oddities;
mod spline;
mod step;
mod units;
mod unread;

use std::sync::Arc;

use self::oddities::{Oddities, Tally};
use self::spline::Spline;
use super::pen::Pen;
use super::{Format, ParsedPart};
use crate::batch::{Item, ItemScale, Medium, Plane, SplineFacts, extent};
use crate::error::Result;
use crate::read::ReadOptions;

pub(super) const FORMATS: &[Format] = &[dxf::FORMAT, step::FORMAT, iges::FORMAT, unread::FORMAT];

/// One stored curve.
#[derive(Clone, Debug, Default)]
struct Entity {
    /// Its handle or number, as the file writes it.
    name: String,
    /// Where its data starts in a text file, from 1.
    line: Option<u64>,
    /// Which of the entity's curves it is, for one that has several.
    contour: i32,
    spline: Spline,
    provenance: Provenance,
    /// `mm`, `cm`, `m`, `in`, `ft` and so on, or the file's own word.
    unit: Option<Arc<str>>,
    /// The distance below which the file says that points are the same, in `unit`.
    accuracy: Option<f64>,
    oddities: Oddities,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Provenance {
    #[default]
    Stored,
    /// Interpolated here, since the file has only fit points.
    Rebuilt,
    /// In a surface's parameter space, so its shape is not the model's.
    ParameterSpace,
}

/// The options that CAD readers need.
#[derive(Clone, Copy)]
struct Settings {
    planarity: f64,
    /// Whether curves in parameter space give rows. If not, a reader need not parse them.
    parameter_space: bool,
}

impl Settings {
    fn of(options: &ReadOptions) -> Self {
        Self { planarity: options.planarity, parameter_space: options.parameter_space }
    }

    /// The rows of these entities. An `Err` must name its entity.
    fn piece(self, entities: impl IntoIterator<Item = Result<Entity>>, tally: Tally) -> ParsedPart {
        let mut pen = Pen::default();
        for entity in entities {
            match entity {
                Ok(entity)
                    if entity.provenance == Provenance::ParameterSpace && !self.parameter_space => {
                }
                Ok(entity) => self.draw(entity, &tally, &mut pen),
                Err(error) => pen.note(error),
            }
        }
        tally.close().for_each(|warning| pen.note(warning));
        pen.finish()
    }

    fn draw(self, entity: Entity, tally: &Tally, pen: &mut Pen) {
        let Entity { name, line, contour, mut spline, provenance, unit, accuracy, mut oddities } =
            entity;
        spline.mend(&mut oddities);
        if let Err(error) = spline.check() {
            return pen.note(error.at(format_args!("entity {name}")));
        }
        oddities.iter().for_each(|oddity| tally.add(oddity, || format!("entity {name}")));
        if spline.degree < 2 {
            return;
        }
        let (variant, unit, accuracy) = match provenance {
            Provenance::Stored => (None, unit, accuracy),
            Provenance::Rebuilt => (Some("rebuilt from fit points"), unit, accuracy),
            Provenance::ParameterSpace => (Some("parameter space"), None, None),
        };
        let (plane, size) =
            (Plane::through(&spline.points, self.planarity), extent(&spline.points));
        let knots = spline.knots[spline.degree..=spline.points.len()].windows(2);
        let facts = SplineFacts {
            spans: knots.filter(|pair| pair[0] < pair[1]).map(|pair| [pair[0], pair[1]]).collect(),
            plane,
            unit,
            accuracy: accuracy
                .filter(|&stated| stated > 0.0 && stated.is_finite())
                .unwrap_or(UNSTATED_ACCURACY * size),
        };
        let item = Item {
            name,
            line,
            variant: variant.map(Into::into),
            scale: ItemScale::new(Medium::Cad, size),
            spline: Some(Box::new(facts)),
            ..Item::default()
        };
        let (mut points, mut in_plane, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        pen.item("entity", item, |pen| {
            pen.start_contour(contour);
            spline.for_each_span(|_, net| {
                weights.clear();
                weights.extend(net.iter().map(|control| control.weight).take(spline.weights.len()));
                points.clear();
                points.extend(net.iter().map(|control| control.point));
                in_plane.clear();
                in_plane.extend(points.iter().filter_map(|&point| Some(plane?.project(point))));
                pen.span(&points, plane.map(|_| &in_plane[..]), &weights);
            });
            Ok(())
        });
    }
}

/// The accuracy of a file that states none, as a share of each curve's size. Text formats often
/// keep only six decimals.
const UNSTATED_ACCURACY: f64 = 1e-6;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::batch::Origin;
    use crate::read::{Input, InputLocation};

    fn item_lines(text: &str) -> Vec<Option<u64>> {
        let input = Input::open(&InputLocation::Memory(text.to_owned().into()), false).unwrap();
        let format = Format::of(input.head(), "").unwrap();
        let parts = (format.open)(input, &ReadOptions::default()).unwrap();
        let items = parts.flat_map(|part| match (part.unwrap().read)().unwrap().batch.origin {
            Origin::Outlines { items, .. } => items,
            _ => Vec::new(),
        });
        items.map(|item| item.line).collect()
    }

    #[test]
    fn items_know_their_lines_whatever_ends_them() {
        let dxf = "0 SECTION 2 ENTITIES 0 SPLINE 71 2 10 0 20 0 10 1 20 2 10 3 20 0 0 ENDSEC 0 EOF";
        let step = "ISO-10303-21;DATA; #9=BEZIER_CURVE($,2,(#1,#1,#1),$,$,$);  \
            #1=CARTESIAN_POINT($,(0.,0.)); #8=BEZIER_CURVE($,2, (#1,#1,#1),$,$,$);END-ISO-10303-21;";
        let iges = [
            ("", 'S'),
            (",,;", 'G'),
            ("     126       1", 'D'),
            ("", ' '),
            ("126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,1,2,0,3,0,0;", 'P'),
            ("", 'T'),
        ];
        let iges = iges.map(|(content, letter)| format!("{content:72}{letter}      1"));
        for end in ["\n", "\r\n", "\r"] {
            assert_eq!(item_lines(&dxf.replace(' ', end)), [Some(5)]);
            assert_eq!(item_lines(&step.replace(' ', end)), [Some(5), Some(2)]);
            assert_eq!(item_lines(&iges.join(end)), [Some(5)]);
        }
    }
}
