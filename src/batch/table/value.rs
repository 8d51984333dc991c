//! Finds a row's control points among lists and records, be they Arrow's or JSON's.

use super::flat::past_highest_degree;
use super::row::MOST_POINTS;
use super::{Axis, Role, Row};

/// Levels of lists and records that hold points: a record, its list, and a point in that.
pub(crate) const DEPTH: usize = 3;

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Null,
    Number(f64),
    /// With its length.
    List(usize),
    Record,
    Other,
}

/// One cell of a table, or a part of one.
pub(crate) trait Value: Copy {
    fn kind(self) -> Kind;

    /// Of a list.
    fn element(self, index: usize) -> Self;

    /// Those of a record's members that have a role.
    fn members(self) -> impl Iterator<Item = (Role, Self)> + Clone;
}

/// The ways to give the points. A row that has several is read in the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    ByNumber,
    Together,
    ByPoint,
    ByAxis,
}

impl Form {
    /// The form that this member shows its row to have.
    fn shown_by(role: Role, value: impl Value) -> Option<Self> {
        match (role, value.kind()) {
            // Two points may be the corners of a box.
            (Role::Number(Axis::X | Axis::Y, 2..), Kind::Number(_)) => Some(Self::ByNumber),
            (Role::Points, Kind::List(_) | Kind::Record) => Some(Self::Together),
            (Role::Point(_), Kind::List(_) | Kind::Record) => Some(Self::ByPoint),
            (Role::Axis(Axis::X | Axis::Y), Kind::List(_)) => Some(Self::ByAxis),
            _ => None,
        }
    }
}

/// Whether these members give points in lists or records.
pub(crate) fn are_nested<V: Value>(members: impl Iterator<Item = (Role, V)>) -> bool {
    form_of(members) != Form::ByNumber
}

fn form_of<V: Value>(members: impl Iterator<Item = (Role, V)>) -> Form {
    members.filter_map(|(role, value)| Form::shown_by(role, value)).min().unwrap_or(Form::ByNumber)
}

/// Whether these members give a whole segment.
pub(crate) fn are_whole<V: Value>(members: impl Iterator<Item = (Role, V)> + Clone) -> bool {
    let mut row = Row::default();
    fill(&mut row, members).is_ok() && row.is_whole()
}

pub(crate) struct Filled {
    /// Whether a list of weights or of z was ignored beside whole numbered points.
    pub has_unfit_list: bool,
}

/// Fills an empty row from its columns or keys, or says why they hold no segment.
pub(crate) fn fill<V: Value>(
    row: &mut Row,
    members: impl Iterator<Item = (Role, V)> + Clone,
) -> Result<Filled, String> {
    let mut filler = Filler { row, places: 0, listed: [0; 4] };
    let form = form_of(members.clone());
    if form == Form::ByNumber {
        return filler.numbered(members);
    }
    filler.members(form, members)?;
    let (count, places) = (filler.row.count(), filler.places);
    let mut lists = filler.listed.into_iter().zip(["x values", "y values", "z values", "weights"]);
    match lists.find(|&(len, _)| len > 0 && count > 0 && !(count..=places).contains(&len)) {
        Some((len, what)) => Err(format!("the number of {what} is {len}, for {count} points")),
        None => Ok(Filled { has_unfit_list: false }),
    }
}

struct Filler<'a> {
    row: &'a mut Row,
    /// The points that were given, null or not.
    places: usize,
    /// For each axis, the length of its own list.
    listed: [usize; 4],
}

impl Filler<'_> {
    /// Numbered points are a segment by themselves, so a list that does not fit them is another
    /// column of its name, such as a font's weights.
    fn numbered<V: Value>(
        &mut self,
        members: impl Iterator<Item = (Role, V)> + Clone,
    ) -> Result<Filled, String> {
        for (role, value) in members.clone() {
            if let Role::Number(axis, point) = role {
                self.number(axis, point, value)?;
            }
        }
        let mut has_unfit_list = false;
        for (role, value) in members {
            let Role::Axis(axis @ (Axis::Z | Axis::Weight)) = role else { continue };
            let Kind::List(len @ 1..) = value.kind() else { continue };
            if !(0..len).all(|i| matches!(value.element(i).kind(), Kind::Number(_) | Kind::Null)) {
                continue;
            }
            if (self.row.count()..=self.places).contains(&len) && !self.row.has_any(axis) {
                self.axis(axis, value)?;
            } else {
                has_unfit_list |= self.row.is_whole();
            }
        }
        Ok(Filled { has_unfit_list })
    }

    fn members<V: Value>(
        &mut self,
        form: Form,
        members: impl Iterator<Item = (Role, V)> + Clone,
    ) -> Result<(), String> {
        if form == Form::ByPoint && members.clone().all(|(role, _)| role != Role::Point(0)) {
            return Err("it has no p0; points are numbered from 0".to_owned());
        }
        for (role, value) in members {
            match (role, form) {
                (Role::Number(axis, point), Form::ByNumber)
                | (Role::Number(axis @ (Axis::Z | Axis::Weight), point), _) => {
                    self.number(axis, point, value)?
                }
                (Role::Points, Form::Together) => self.points(value)?,
                (Role::Point(point), Form::ByPoint) => self.point(point, value)?,
                (Role::Axis(axis), Form::ByAxis)
                | (Role::Axis(axis @ (Axis::Z | Axis::Weight)), _) => self.axis(axis, value)?,
                _ => {}
            }
        }
        Ok(())
    }

    #[inline]
    fn number(&mut self, axis: Axis, point: usize, value: impl Value) -> Result<(), String> {
        if matches!(axis, Axis::X | Axis::Y) {
            self.places = self.places.max(point + 1);
        }
        match value.kind() {
            Kind::Null => {}
            Kind::Number(_) if point >= MOST_POINTS => return Err(past_highest_degree()),
            Kind::Number(_) if self.row.has(axis, point) => {
                return Err(format!("a number of point {point} is given twice"));
            }
            Kind::Number(number) => self.row.set(axis, point, number),
            _ => return Err(format!("point {point} holds something other than numbers")),
        }
        Ok(())
    }

    fn axis(&mut self, axis: Axis, value: impl Value) -> Result<(), String> {
        // Anything but a list of numbers is another column of this name, such as a font's weight.
        let Kind::List(len @ 1..) = value.kind() else { return Ok(()) };
        if axis == Axis::Weight && matches!(value.element(0).kind(), Kind::Other | Kind::Record) {
            return Ok(());
        }
        self.listed[axis as usize] = len;
        (0..len).try_for_each(|point| self.number(axis, point, value.element(point)))
    }

    fn point(&mut self, point: usize, value: impl Value) -> Result<(), String> {
        self.places = self.places.max(point + 1);
        match value.kind() {
            Kind::Null | Kind::List(0) => Ok(()),
            Kind::List(len @ (2 | 3)) => (0..len).try_for_each(|index| {
                self.number([Axis::X, Axis::Y, Axis::Z][index], point, value.element(index))
            }),
            Kind::Record if value.members().any(|(role, _)| role == Role::Axis(Axis::X)) => {
                value.members().try_for_each(|(role, number)| match role {
                    Role::Axis(axis) => self.number(axis, point, number),
                    _ => Ok(()),
                })
            }
            _ => Err(format!("point {point} is not x and y, or x, y and z")),
        }
    }

    fn points(&mut self, value: impl Value) -> Result<(), String> {
        let Kind::List(len) = value.kind() else {
            return self.members(form_of(value.members()), value.members());
        };
        let elements = (0..len).map(|index| (index, value.element(index)));
        if !elements.clone().any(|(_, element)| matches!(element.kind(), Kind::Number(_))) {
            return elements.into_iter().try_for_each(|(index, point)| self.point(index, point));
        }
        // Twelve numbers are a quintic in the plane, or a cubic in space.
        if len % 2 == 1 || (len > 6 && len % 3 == 0) {
            return Err(format!("{len} numbers need not be x and y; give each point its own list"));
        }
        elements.into_iter().try_for_each(|(index, number)| {
            self.number([Axis::X, Axis::Y][index % 2], index / 2, number)
        })
    }
}
