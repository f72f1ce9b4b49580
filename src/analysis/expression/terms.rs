//! Expressions whose names are resolved, and their values in an event.
//!
//! A value is `None` where it is undefined. A condition is a number: 1 or 0.

use super::objects::{Family, Object, Objects};
use crate::analysis::jets::Jet;
use crate::analysis::substructure::SoftDrop;
use crate::kinematics::Momentum;

/// Makes one object of two. A list is reduced with it.
pub type Reduction = for<'a> fn(Object<'a>, Object<'a>) -> Object<'a>;

#[derive(Clone)]
pub enum NumberTerm {
    Constant(f64),
    Unary(fn(f64) -> f64, Box<Self>),
    Binary(fn(f64, f64) -> f64, Box<[Self; 2]>),
    /// `&&` is 0, and `||` is 1, if one side has that value, though the other be undefined.
    Logical(f64, Box<[Self; 2]>),
    If(Box<[Self; 3]>),
    OfObject(fn(&Object) -> f64, ObjectTerm),
    /// The commonest function of a sum, which is quicker without an object in between.
    Mass(ObjectTerm),
    OfPair(fn(&Object, &Object) -> f64, Box<[ObjectTerm; 2]>),
    /// The function takes the value so far, which starts at 0, and the next member.
    OfList(fn(f64, &Object) -> f64, ListTerm),
    IsTagged(ObjectTerm),
    PullAngle(Box<[ObjectTerm; 2]>),
}

#[derive(Clone)]
pub enum ObjectTerm {
    /// By its place, from 0.
    Member(Family, usize),
    Missing,
    Boson,
    /// The first, plus the second times a sign.
    Sum(f64, Box<[Self; 2]>),
    OfList(Reduction, Box<ListTerm>),
    /// With z_cut and β.
    Groomed(Box<(Self, [NumberTerm; 2])>),
}

#[derive(Clone)]
pub enum ListTerm {
    Whole(Family),
    /// The jets strictly between two rapidities.
    Between(Box<[NumberTerm; 2]>),
    /// Those above a P_T.
    Above(Box<(Self, NumberTerm)>),
}

impl NumberTerm {
    /// Half of all terms are leaves, and a call would take longer than they do.
    #[inline(always)]
    pub fn value(&self, objects: &Objects) -> Option<f64> {
        match self {
            Self::Constant(value) if value.is_finite() => Some(*value),
            _ => self.work_out(objects),
        }
    }

    /// What is infinite or not a number is undefined too.
    fn work_out(&self, objects: &Objects) -> Option<f64> {
        let value = match self {
            Self::Constant(value) => *value,
            Self::Unary(function, x) => function(x.value(objects)?),
            Self::Binary(function, both) => function(both[0].value(objects)?, both[1].value(objects)?),
            Self::Logical(decisive, both) => match both[0].value(objects) {
                Some(first) if first == *decisive => first,
                Some(_) => both[1].value(objects)?,
                None => both[1].value(objects).filter(|second| second == decisive)?,
            },
            Self::If(terms) => terms[if terms[0].value(objects)? == 1.0 { 1 } else { 2 }].value(objects)?,
            Self::OfObject(function, object) => function(&object.value(objects)?),
            Self::Mass(object) => object.momentum(objects)?.mass(),
            Self::OfPair(function, both) => function(&both[0].value(objects)?, &both[1].value(objects)?),
            Self::OfList(function, list) => {
                let mut value = 0.0;
                list.for_each(objects, &mut |member| value = function(value, &member))?;
                value
            }
            Self::IsTagged(jet) => objects.is_tagged(&jet.jet(objects)?).into(),
            Self::PullAngle(both) => {
                objects.substructure(both[0].jet(objects)?).pull_angle(both[1].value(objects)?.momentum())?
            }
        };
        value.is_finite().then_some(value)
    }
}

impl ObjectTerm {
    /// As [`NumberTerm::value`].
    #[inline(always)]
    pub fn value<'a>(&self, objects: &'a Objects) -> Option<Object<'a>> {
        match self {
            Self::Member(Family::Jets, place) => objects.jets().nth(*place).map(Object::Jet),
            _ => self.work_out(objects),
        }
    }

    fn work_out<'a>(&self, objects: &'a Objects) -> Option<Object<'a>> {
        Some(match self {
            Self::Member(family, place) => objects.member(*family, *place)?,
            Self::Missing => Object::Sum(objects.missing()),
            Self::Boson => Object::Sum(objects.boson()?),
            Self::Sum(..) => Object::Sum(self.momentum(objects)?),
            Self::OfList(function, list) => {
                let mut reduced = None;
                list.for_each(objects, &mut |member| {
                    reduced = Some(reduced.map_or(member, |own| function(own, member)))
                })?;
                reduced?
            }
            Self::Groomed(terms) => {
                let (jet, [z_cut, beta]) = &**terms;
                let [z_cut, beta] = [z_cut.value(objects)?, beta.value(objects)?];
                let grooming = SoftDrop { z_cut, beta, radius: objects.radius };
                Object::Sum(objects.substructure(jet.jet(objects)?).groomed(grooming))
            }
        })
    }

    #[inline(always)]
    fn momentum(&self, objects: &Objects) -> Option<Momentum> {
        let Self::Sum(sign, both) = self else { return Some(self.value(objects)?.momentum()) };
        Some(both[0].value(objects)?.momentum() + both[1].value(objects)?.momentum() * *sign)
    }

    fn jet(&self, objects: &Objects) -> Option<Jet> {
        if let Object::Jet(jet) = self.value(objects)? { Some(*jet) } else { None }
    }
}

impl ListTerm {
    /// `None` if the list is undefined.
    fn for_each<'a>(&self, objects: &'a Objects, visit: &mut dyn FnMut(Object<'a>)) -> Option<()> {
        match self {
            Self::Whole(family) => objects.for_each(*family, visit),
            Self::Between(ends) => {
                let [a, b] = [ends[0].value(objects)?, ends[1].value(objects)?];
                let is_between = |jet: &&Jet| a.min(b) < jet.rapidity && jet.rapidity < a.max(b);
                objects.jets().filter(is_between).map(Object::Jet).for_each(visit);
            }
            Self::Above(terms) => {
                let least = terms.1.value(objects)?;
                terms.0.for_each(objects, &mut |member| {
                    if member.pt() > least {
                        visit(member);
                    }
                })?;
            }
        }
        Some(())
    }
}
