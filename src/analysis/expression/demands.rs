//! What can be told of an expression without an event. The checks of a card use it.

use super::functions::member;
use super::objects::Family;
use super::syntax::Node;

/// The names and functions that need the jets, other than those of single jets.
const OF_JETS: [&str; 6] = ["jets", "bjets", "njets", "nbjets", "ht", "between"];
/// Those that a soft or a collinear parton can change. A gluon may split into b and anti-b.
const UNSAFE: [&str; 4] = ["bjets", "nbjets", "btag", "pull"];

#[derive(Clone, Default)]
pub struct Demands {
    pub uses_jets: bool,
    /// The first thing that it names that is not infrared safe.
    pub unsafe_name: Option<String>,
    /// The largest N of any `jN`, unless it also counts the jets.
    pub unguarded_jet: usize,
    /// So many jets an event has at least, if the expression is defined and not false.
    pub least_jets: usize,
    /// The same for the P_T of the hardest jet, in GeV.
    pub least_pt: f64,
    /// Whether it is the P_T of one jet.
    pub is_jet_pt: bool,
}

/// The N of `jN`.
fn jet_number(name: &str) -> Option<usize> {
    member(name).filter(|(family, _)| *family == Family::Jets).map(|(_, number)| number)
}

fn is_jet_pt(node: &Node) -> bool {
    matches!((node.head.text.as_str(), node.children()), ("pt", [jet]) if jet_number(&jet.head.text).is_some())
}

/// For a comparison with a plain number that bounds a quantity from below: the quantity, the bound, and whether it is strict.
fn lower_bound(node: &Node) -> Option<(&Node, f64, bool)> {
    let operator = node.head.text.as_str();
    match (operator, node.children()) {
        (">" | ">=" | "==", [quantity, bound]) | ("<" | "<=", [bound, quantity]) => {
            Some((quantity, bound.number()?, operator.len() == 1))
        }
        _ => None,
    }
}

/// The greatest of the bounds that `own` finds in the conditions which must hold for `node` to hold.
fn implied(node: &Node, own: &impl Fn(&Node) -> f64) -> f64 {
    let inner = node.children().iter().map(|child| implied(child, own));
    match node.head.text.as_str() {
        "&&" | "(" => inner.fold(0.0, f64::max),
        "||" => inner.fold(f64::INFINITY, f64::min),
        _ => own(node),
    }
}

fn highest_jet(node: &Node) -> usize {
    node.heads().into_iter().filter_map(jet_number).max().unwrap_or(0)
}

fn least_jets(node: &Node) -> f64 {
    let counted = lower_bound(node).filter(|(quantity, ..)| quantity.head.text == "njets");
    let by_count = counted.map_or(0.0, |(_, bound, is_strict)| bound.floor() + f64::from(is_strict));
    let may_skip = node.heads().iter().any(|head| ["if", "&&", "||"].contains(head));
    if may_skip { by_count } else { by_count.max(highest_jet(node) as f64) }
}

fn least_pt(node: &Node) -> f64 {
    lower_bound(node).filter(|(quantity, ..)| is_jet_pt(quantity)).map_or(0.0, |(_, bound, _)| bound)
}

impl Demands {
    pub fn of(node: &Node) -> Self {
        let heads = node.heads();
        let family = |name: &str| member(name).map(|(family, _)| family);
        let is_unsafe = |name: &&&str| UNSAFE.contains(name) || family(name) == Some(Family::BottomJets);
        let is_of_jets =
            |name: &&str| OF_JETS.contains(name) || matches!(family(name), Some(Family::Jets | Family::BottomJets));
        Self {
            uses_jets: heads.iter().any(is_of_jets),
            unsafe_name: heads.iter().find(is_unsafe).map(|name| name.to_string()),
            unguarded_jet: if heads.contains(&"njets") { 0 } else { highest_jet(node) },
            least_jets: implied(node, &least_jets) as usize,
            least_pt: implied(node, &least_pt),
            is_jet_pt: is_jet_pt(node),
        }
    }
}
