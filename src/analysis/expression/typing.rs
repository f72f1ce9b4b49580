//! Resolves the names of a tree, and checks that every function gets what it takes.

use super::functions::{FAMILIES, FUNCTIONS, Function, arithmetic, count, member, scalar_sum, vector_sum};
use super::objects::Family;
use super::syntax::{COMPARISONS, Mistake, Node};
use super::terms::{ListTerm, NumberTerm, ObjectTerm};
use crate::keys::closest;
use crate::text::excerpt;

const REFERENCE: &str = "the manual's page on analyses lists them all";
/// Of `min` and `max`. Each makes their term one level deeper.
const MOST_ARGUMENTS: usize = 20;

/// What an object is, or the members of a list.
#[derive(Clone, Copy, PartialEq)]
enum Nature {
    Jet,
    Particle,
    Sum,
}

enum Typed {
    Number(NumberTerm),
    Condition(NumberTerm),
    Object(ObjectTerm, Nature),
    List(ListTerm, Nature),
}

type Outcome<T> = Result<T, Mistake>;

fn nature_of(family: Family) -> Nature {
    if matches!(family, Family::Jets | Family::BottomJets) { Nature::Jet } else { Nature::Particle }
}

/// For a `node` that is `found` in place of what is `wanted`.
fn misfit(node: &Node, found: &Typed, wanted: &str) -> Mistake {
    let (name, cure) = match found {
        Typed::Number(_) if wanted == "a condition" => ("a number", "compare it with something, as in `njets > 0`"),
        Typed::Number(_) => ("a number", "check the brackets, and what the function takes"),
        Typed::Condition(_) => ("a condition", "check the brackets, and what the function takes"),
        Typed::Object(..) if ["a number", "a condition"].contains(&wanted) => {
            ("a momentum", "take a number from it with a function such as `pt` or `mass`")
        }
        Typed::Object(_, Nature::Jet) => ("a jet", "check what the function takes"),
        Typed::Object(_, Nature::Particle) => ("a particle", "check what the function takes"),
        Typed::Object(_, Nature::Sum) => ("a sum of momenta", "check what the function takes"),
        Typed::List(..) => ("a list", "take a value from it with a function such as `count`, `hardest` or `sum`"),
    };
    Mistake::new(&node.place, format!("{name} stands where {wanted} is needed"), cure)
}

/// A condition counts as 1 or 0. Returns also whether it is one.
pub fn number_or_condition(node: &Node) -> Outcome<(NumberTerm, bool)> {
    match typed(node)? {
        Typed::Number(term) => Ok((term, false)),
        Typed::Condition(term) => Ok((term, true)),
        other => Err(misfit(node, &other, "a number")),
    }
}

pub fn number(node: &Node) -> Outcome<NumberTerm> {
    Ok(number_or_condition(node)?.0)
}

pub fn condition(node: &Node) -> Outcome<NumberTerm> {
    match typed(node)? {
        Typed::Condition(term) => Ok(term),
        other => Err(misfit(node, &other, "a condition")),
    }
}

pub fn object(node: &Node) -> Outcome<ObjectTerm> {
    match typed(node)? {
        Typed::Object(term, _) => Ok(term),
        other => Err(misfit(node, &other, "a momentum")),
    }
}

pub fn jet(node: &Node) -> Outcome<ObjectTerm> {
    match typed(node)? {
        Typed::Object(term, Nature::Jet) => Ok(term),
        other => Err(misfit(node, &other, "a jet")),
    }
}

fn particle(node: &Node) -> Outcome<ObjectTerm> {
    match typed(node)? {
        Typed::Object(term, Nature::Particle) => Ok(term),
        other => Err(misfit(node, &other, "a lepton or a photon")),
    }
}

fn list(node: &Node) -> Outcome<(ListTerm, Nature)> {
    match typed(node)? {
        Typed::List(term, nature) => Ok((term, nature)),
        other => Err(misfit(node, &other, "a list")),
    }
}

/// An object stands for its rapidity.
fn rapidity(node: &Node) -> Outcome<NumberTerm> {
    match typed(node)? {
        Typed::Number(term) => Ok(term),
        Typed::Object(term, _) => Ok(NumberTerm::OfObject(|object| object.rapidity(), term)),
        other => Err(misfit(node, &other, "a rapidity or a momentum")),
    }
}

fn typed(node: &Node) -> Outcome<Typed> {
    let Some(arguments) = &node.arguments else { return named(node) };
    let head = node.head.text.as_str();
    Ok(match (head, &arguments[..]) {
        ("(" | "+", [inner]) => typed(inner)?,
        ("-", [x]) => Typed::Number(NumberTerm::Unary(|x| -x, number(x)?.into())),
        ("!", [x]) => Typed::Condition(NumberTerm::Unary(|x| 1.0 - x, condition(x)?.into())),
        ("&&" | "||", [a, b]) => {
            Typed::Condition(NumberTerm::Logical(f64::from(head == "||"), [condition(a)?, condition(b)?].into()))
        }
        _ => match (arithmetic(head), &arguments[..]) {
            (Some(function), [a, b]) => operation(node, function, [a, b])?,
            _ => call(node, arguments)?,
        },
    })
}

fn operation(node: &Node, function: fn(f64, f64) -> f64, [a, b]: [&Node; 2]) -> Outcome<Typed> {
    let operator = node.head.text.as_str();
    let is_comparison = COMPARISONS.contains(&operator);
    if is_comparison && COMPARISONS.contains(&a.head.text.as_str()) {
        return Err(Mistake::new(&node.head.place, "comparisons cannot be chained", "write `a < x && x < b`"));
    }
    Ok(match typed(a)? {
        Typed::Object(first, _) if matches!(operator, "+" | "-") => {
            Typed::Object(ObjectTerm::Sum(function(0.0, 1.0), [first, object(b)?].into()), Nature::Sum)
        }
        Typed::Number(first) | Typed::Condition(first) => {
            let term = NumberTerm::Binary(function, [first, number(b)?].into());
            if is_comparison { Typed::Condition(term) } else { Typed::Number(term) }
        }
        other => return Err(misfit(a, &other, "a number")),
    })
}

fn named(node: &Node) -> Outcome<Typed> {
    let name = node.head.text.as_str();
    if let Some(value) = node.number() {
        return Ok(Typed::Number(NumberTerm::Constant(value)));
    }
    if let Some((family, number)) = member(name) {
        let place = number.checked_sub(1);
        let place = place.ok_or_else(|| Mistake::new(&node.place, format!("there is no `{name}`"), "count from 1"))?;
        return Ok(Typed::Object(ObjectTerm::Member(family, place), nature_of(family)));
    }
    for (family, whole, _, counted) in FAMILIES {
        if name == whole {
            return Ok(Typed::List(ListTerm::Whole(family), nature_of(family)));
        } else if name == counted {
            return Ok(Typed::Number(NumberTerm::OfList(count, ListTerm::Whole(family))));
        }
    }
    Ok(match name {
        "true" | "false" => Typed::Condition(NumberTerm::Constant(f64::from(name == "true"))),
        "pi" => Typed::Number(NumberTerm::Constant(std::f64::consts::PI)),
        "ht" => Typed::Number(NumberTerm::OfList(scalar_sum, ListTerm::Whole(Family::Jets))),
        "met" => Typed::Object(ObjectTerm::Missing, Nature::Sum),
        "boson" => Typed::Object(ObjectTerm::Boson, Nature::Sum),
        _ if FUNCTIONS.iter().any(|(own, _)| *own == name) => {
            return Err(Mistake::new(&node.place, format!("`{name}` is a function"), format!("write `{name}(...)`")));
        }
        _ => {
            let of_families = FAMILIES.iter().flat_map(|(_, whole, _, counted)| [*whole, *counted]);
            return Err(unknown(node, "name", of_families.chain(["ht", "met", "boson", "pi", "j1", "j2", "l1", "l2"])));
        }
    })
}

fn unknown<'a>(node: &Node, kind: &str, known: impl Iterator<Item = &'a str>) -> Mistake {
    let name = &node.head.text;
    let cure = closest(name, known).map_or(REFERENCE.into(), |other| format!("did you mean `{other}`?"));
    Mistake::new(&node.head.place, format!("`{}` is no {kind}", excerpt(name)), cure)
}

fn call(node: &Node, arguments: &[Node]) -> Outcome<Typed> {
    use {NumberTerm as N, ObjectTerm as O};
    let found = FUNCTIONS.iter().find(|(name, _)| *name == node.head.text);
    let (name, function) = *found.ok_or_else(|| unknown(node, "function", FUNCTIONS.iter().map(|(name, _)| *name)))?;
    Ok(match (function, arguments) {
        (Function::OfNumber(f), [x]) => Typed::Number(N::Unary(f, number(x)?.into())),
        (Function::OfTwoNumbers(f), [a, b]) => Typed::Number(N::Binary(f, [number(a)?, number(b)?].into())),
        (Function::OfNumbers(f), [first, rest @ ..]) if (1..MOST_ARGUMENTS).contains(&rest.len()) => {
            let join = |all: N, next: &Node| Ok(N::Binary(f, [all, number(next)?].into()));
            Typed::Number(rest.iter().try_fold(number(first)?, join)?)
        }
        (Function::If, [test, a, b]) => Typed::Number(N::If([condition(test)?, number(a)?, number(b)?].into())),
        (Function::OfObject(f), [x]) => Typed::Number(N::OfObject(f, object(x)?)),
        (Function::Mass, [x]) => Typed::Number(N::Mass(object(x)?)),
        (Function::OfParticle(f), [x]) => Typed::Number(N::OfObject(f, particle(x)?)),
        (Function::OfPair(f), [a, b]) => Typed::Number(N::OfPair(f, [object(a)?, object(b)?].into())),
        (Function::OfList(f), [x]) => Typed::Number(N::OfList(f, list(x)?.0)),
        (Function::IsTagged, [x]) => Typed::Condition(N::IsTagged(jet(x)?)),
        (Function::PullAngle, [a, b]) => Typed::Number(N::PullAngle([jet(a)?, object(b)?].into())),
        (Function::SoftDrop, [x, z_cut, beta]) => {
            Typed::Object(O::Groomed((jet(x)?, [number(z_cut)?, number(beta)?]).into()), Nature::Sum)
        }
        (Function::Sum, [x]) => Typed::Object(O::OfList(vector_sum, list(x)?.0.into()), Nature::Sum),
        (Function::Picks(f), [x]) => list(x).map(|(term, nature)| Typed::Object(O::OfList(f, term.into()), nature))?,
        (Function::Between, [a, b]) => Typed::List(ListTerm::Between([rapidity(a)?, rapidity(b)?].into()), Nature::Jet),
        (Function::Above, [x, least]) => {
            let (term, nature) = list(x)?;
            Typed::List(ListTerm::Above((term, number(least)?).into()), nature)
        }
        _ => {
            let what = format!("`{name}` has the wrong number of arguments");
            return Err(Mistake::new(&node.place, what, format!("write it like `{name}({})`", function.example())));
        }
    })
}
