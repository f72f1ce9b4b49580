//! Expressions whose names are resolved, and their values in an event.
//!
//! A value is `None` where it is undefined. A condition is a number: 1 or 0.

use super::objects::{Family, Object, Objects};
use crate::analysis::jets::Jet;
use crate::analysis::substructure::SoftDrop;
use std::borrow::Cow;

#[derive(Clone)]
pub enum NumberTerm {
    Constant(f64),
    Unary(fn(f64) -> f64, Box<Self>),
    Binary(fn(f64, f64) -> f64, Box<[Self; 2]>),
    /// `&&` is 0, and `||` is 1, if one side has that value, though the other be undefined.
    Logical(f64, Box<[Self; 2]>),
    If(Box<[Self; 3]>),
    OfObject(fn(&Object) -> f64, ObjectTerm),
    OfPair(fn(&Object, &Object) -> f64, Box<[ObjectTerm; 2]>),
    OfList(fn(&[Object]) -> f64, ListTerm),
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
    OfList(fn(&[Object]) -> Option<Object>, Box<ListTerm>),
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
    /// What is infinite or not a number is undefined too.
    pub fn value(&self, objects: &Objects) -> Option<f64> {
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
            Self::OfPair(function, both) => function(&both[0].value(objects)?, &both[1].value(objects)?),
            Self::OfList(function, list) => function(&list.value(objects)?),
            Self::IsTagged(jet) => objects.is_tagged(&jet.jet(objects)?).into(),
            Self::PullAngle(both) => {
                objects.substructure(both[0].jet(objects)?).pull_angle(both[1].value(objects)?.momentum())?
            }
        };
        value.is_finite().then_some(value)
    }
}

impl ObjectTerm {
    pub fn value(&self, objects: &Objects) -> Option<Object> {
        Some(match self {
            Self::Member(family, place) => *objects.list(*family).get(*place)?,
            Self::Missing => Object::Sum(objects.missing()),
            Self::Boson => Object::Sum(objects.boson()?),
            Self::Sum(sign, both) => {
                Object::Sum(both[0].value(objects)?.momentum() + both[1].value(objects)?.momentum() * *sign)
            }
            Self::OfList(function, list) => function(&list.value(objects)?)?,
            Self::Groomed(terms) => {
                let (jet, [z_cut, beta]) = &**terms;
                let [z_cut, beta] = [z_cut.value(objects)?, beta.value(objects)?];
                let grooming = SoftDrop { z_cut, beta, radius: objects.radius };
                Object::Sum(objects.substructure(jet.jet(objects)?).groomed(grooming))
            }
        })
    }

    fn jet(&self, objects: &Objects) -> Option<Jet> {
        if let Object::Jet(jet) = self.value(objects)? { Some(jet) } else { None }
    }
}

impl ListTerm {
    fn value<'a>(&self, objects: &'a Objects) -> Option<Cow<'a, [Object]>> {
        Some(match self {
            Self::Whole(family) => objects.list(*family).into(),
            Self::Between(ends) => {
                let [a, b] = [ends[0].value(objects)?, ends[1].value(objects)?];
                let is_between = |jet: &&Object| a.min(b) < jet.rapidity() && jet.rapidity() < a.max(b);
                objects.list(Family::Jets).iter().filter(is_between).copied().collect()
            }
            Self::Above(terms) => {
                let least = terms.1.value(objects)?;
                terms.0.value(objects)?.iter().filter(|object| object.pt() > least).copied().collect()
            }
        })
    }
}
