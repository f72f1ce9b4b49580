//! The names and the functions of expressions.

use super::objects::{Family, Object};
use super::terms::Reduction;
use crate::hard::is_charged_lepton;
use std::f64::consts::TAU;

/// Each list has a name, a letter for its members, and a name for their number.
pub const FAMILIES: [(Family, &str, char, &str); 4] = [
    (Family::Jets, "jets", 'j', "njets"),
    (Family::BottomJets, "bjets", 'b', "nbjets"),
    (Family::Leptons, "leptons", 'l', "nleptons"),
    (Family::Photons, "photons", 'a', "nphotons"),
];

/// For a name such as `j1`: the list, and the number in it.
pub fn member(name: &str) -> Option<(Family, usize)> {
    FAMILIES.iter().find_map(|(family, _, letter, _)| Some((*family, name.strip_prefix(*letter)?.parse().ok()?)))
}

/// A function, by what it takes and gives.
#[derive(Clone, Copy)]
pub enum Function {
    OfNumber(fn(f64) -> f64),
    OfTwoNumbers(fn(f64, f64) -> f64),
    /// Of two numbers or more, taken in turn.
    OfNumbers(fn(f64, f64) -> f64),
    OfObject(fn(&Object) -> f64),
    Mass,
    OfParticle(fn(&Object) -> f64),
    OfPair(fn(&Object, &Object) -> f64),
    OfList(fn(f64, &Object) -> f64),
    /// It gives one of its members.
    Picks(Reduction),
    Sum,
    Between,
    Above,
    If,
    IsTagged,
    PullAngle,
    SoftDrop,
}

impl Function {
    /// Of its arguments.
    pub fn example(self) -> &'static str {
        match self {
            Self::OfNumber(_) => "x",
            Self::OfTwoNumbers(_) | Self::OfNumbers(_) => "a, b",
            Self::OfObject(_) | Self::Mass | Self::IsTagged => "j1",
            Self::OfParticle(_) => "l1",
            Self::OfPair(_) | Self::Between | Self::PullAngle => "j1, j2",
            Self::OfList(_) | Self::Picks(_) | Self::Sum => "jets",
            Self::Above => "jets, 50",
            Self::If => "njets > 2, pt(j3), 0",
            Self::SoftDrop => "j1, 0.1, 0",
        }
    }
}

pub const FUNCTIONS: &[(&str, Function)] = &[
    ("abs", Function::OfNumber(f64::abs)),
    ("sqrt", Function::OfNumber(f64::sqrt)),
    ("exp", Function::OfNumber(f64::exp)),
    ("ln", Function::OfNumber(f64::ln)),
    ("log", Function::OfNumber(f64::ln)),
    ("log10", Function::OfNumber(f64::log10)),
    ("sin", Function::OfNumber(f64::sin)),
    ("cos", Function::OfNumber(f64::cos)),
    ("tan", Function::OfNumber(f64::tan)),
    ("acos", Function::OfNumber(f64::acos)),
    ("sinh", Function::OfNumber(f64::sinh)),
    ("cosh", Function::OfNumber(f64::cosh)),
    ("tanh", Function::OfNumber(f64::tanh)),
    ("atan2", Function::OfTwoNumbers(f64::atan2)),
    ("min", Function::OfNumbers(f64::min)),
    ("max", Function::OfNumbers(f64::max)),
    ("if", Function::If),
    ("pt", Function::OfObject(|object| object.pt())),
    ("y", Function::OfObject(|object| object.rapidity())),
    ("eta", Function::OfObject(pseudorapidity)),
    ("phi", Function::OfObject(|object| object.phi())),
    ("mass", Function::Mass),
    ("energy", Function::OfObject(|object| object.momentum().e)),
    ("px", Function::OfObject(|object| object.momentum().x)),
    ("py", Function::OfObject(|object| object.momentum().y)),
    ("pz", Function::OfObject(|object| object.momentum().z)),
    ("id", Function::OfParticle(|object| object.pdg().map_or(f64::NAN, f64::from))),
    ("charge", Function::OfParticle(charge)),
    ("dy", Function::OfPair(|a, b| (a.rapidity() - b.rapidity()).abs())),
    ("deta", Function::OfPair(|a, b| (pseudorapidity(a) - pseudorapidity(b)).abs())),
    ("dphi", Function::OfPair(delta_phi)),
    ("dr", Function::OfPair(|a, b| (a.rapidity() - b.rapidity()).hypot(delta_phi(a, b)))),
    ("mt", Function::OfPair(transverse_mass)),
    ("btag", Function::IsTagged),
    ("pull", Function::PullAngle),
    ("softdrop", Function::SoftDrop),
    ("between", Function::Between),
    ("above", Function::Above),
    ("count", Function::OfList(count)),
    ("ht", Function::OfList(scalar_sum)),
    ("maxpt", Function::OfList(|most, member| most.max(member.pt()))),
    ("sum", Function::Sum),
    ("hardest", Function::Picks(|first, _| first)),
    ("forward", Function::Picks(|a, b| if b.rapidity() > a.rapidity() { b } else { a })),
    ("backward", Function::Picks(|a, b| if b.rapidity() < a.rapidity() { b } else { a })),
];

/// The operators between two numbers.
pub fn arithmetic(operator: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match operator {
        "+" => |a, b| a + b,
        "-" => |a, b| a - b,
        "*" => |a, b| a * b,
        "/" => |a, b| a / b,
        "^" => f64::powf,
        "<" => |a, b| f64::from(a < b),
        "<=" => |a, b| f64::from(a <= b),
        ">" => |a, b| f64::from(a > b),
        ">=" => |a, b| f64::from(a >= b),
        "==" => |a, b| f64::from(a == b),
        "!=" => |a, b| f64::from(a != b),
        _ => return None,
    })
}

pub fn count(so_far: f64, _: &Object) -> f64 {
    so_far + 1.0
}

pub fn scalar_sum(so_far: f64, member: &Object) -> f64 {
    so_far + member.pt()
}

pub fn vector_sum<'a>(so_far: Object<'a>, member: Object<'a>) -> Object<'a> {
    Object::Sum(so_far.momentum() + member.momentum())
}

fn pseudorapidity(object: &Object) -> f64 {
    object.momentum().pseudorapidity()
}

fn charge(object: &Object) -> f64 {
    object.pdg().filter(|pdg| is_charged_lepton(*pdg)).map_or(0.0, |pdg| f64::from(-pdg.signum()))
}

/// From 0 to π.
fn delta_phi(a: &Object, b: &Object) -> f64 {
    let difference = (a.phi() - b.phi()).abs();
    difference.min(TAU - difference)
}

/// As if both were massless.
fn transverse_mass(a: &Object, b: &Object) -> f64 {
    let [p, q] = [a.momentum(), b.momentum()];
    (2.0 * (a.pt() * b.pt() - p.x * q.x - p.y * q.y)).max(0.0).sqrt()
}
