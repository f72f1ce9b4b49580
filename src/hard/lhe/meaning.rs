//! The id of a further weight is only a label, and two files may give one id to different variations. So weights are
//! matched by what their files say of them.

use crate::lhef::{Declaration, LheEvent};
use crate::text::{self, excerpt, number};
use std::collections::BTreeMap;

/// A weight, and what its file says of it. What is not known is empty.
#[derive(PartialEq)]
pub struct Label {
    id: String,
    description: String,
    context: String,
}

/// Spaces, capitals and the spelling of numbers make no difference to a meaning.
fn plainly(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || "=,;".contains(c)).filter(|word| !word.is_empty());
    let plain = |word: &str| number(word).map_or_else(|| word.to_lowercase(), |value| format!("{value:e}"));
    words.map(plain).collect::<Vec<_>>().join(" ")
}

fn may_agree(a: &str, b: &str) -> bool {
    a == b || a.is_empty() || b.is_empty()
}

impl Label {
    /// See [`Declaration::description`] and [`Declaration::context`].
    pub fn new(id: &str, description: &str, context: &str) -> Self {
        Self { id: id.into(), description: plainly(description), context: plainly(context) }
    }

    fn of(weight: &Declaration) -> Self {
        Self::new(&weight.id, &weight.description(), &weight.context())
    }

    fn is_same(&self, other: &Self) -> bool {
        self.id == other.id && self.means_the_same(other)
    }

    fn means_the_same(&self, other: &Self) -> bool {
        !self.description.is_empty()
            && self.description == other.description
            && may_agree(&self.context, &other.context)
    }

    fn may_be_same(&self, other: &Self) -> bool {
        self.id == other.id
            && may_agree(&self.description, &other.description)
            && may_agree(&self.context, &other.context)
    }
}

/// What one of two lists of weights has in the other.
#[derive(Clone, Copy, PartialEq)]
pub enum Match {
    /// The same weight, in this place.
    At(usize),
    /// Neither its id nor its meaning.
    New,
    /// Its id, but for something else.
    Clash,
}

/// For each of `theirs`.
pub fn matches(ours: &[Label], theirs: &[Label]) -> Vec<Match> {
    if ours == theirs {
        return (0..ours.len()).map(Match::At).collect();
    }
    let mut places = vec![None; theirs.len()];
    let mut is_taken = vec![false; ours.len()];
    for fits in [Label::is_same, Label::means_the_same, Label::may_be_same] {
        for (label, place) in theirs.iter().zip(&mut places).filter(|(_, place)| place.is_none()) {
            let mut free = (0..ours.len()).filter(|own| !is_taken[*own] && fits(&ours[*own], label));
            // A meaning that several weights share does not tell which is which.
            *place = free.next().filter(|first| free.all(|other| ours[other].id == ours[*first].id));
            if let Some(place) = *place {
                is_taken[place] = true;
            }
        }
    }
    let without_match =
        |label: &Label| if ours.iter().any(|own| own.id == label.id) { Match::Clash } else { Match::New };
    theirs.iter().zip(places).map(|(label, place)| place.map_or_else(|| without_match(label), Match::At)).collect()
}

/// The ids of one document that the sample calls otherwise. A weight whose id the sample has for something else has none.
#[derive(Default)]
pub struct Renaming(BTreeMap<String, Option<String>>);

impl Renaming {
    pub fn apply(&self, event: &mut LheEvent) {
        event.weights.retain(|(id, _)| self.0.get(id) != Some(&None));
        for (id, _) in &mut event.weights {
            if let Some(Some(new)) = self.0.get(id) {
                id.clone_from(new);
            }
        }
    }

    /// Whether the document has this id of the sample only for something else.
    pub fn misuses(&self, id: &str) -> bool {
        self.0.contains_key(id) && !self.0.values().any(|new| new.as_deref() == Some(id))
    }

    pub fn notes(&self, file: &str) -> impl Iterator<Item = String> + use<> {
        let mut matched = Vec::new();
        let mut clashing = Vec::new();
        for (old, new) in &self.0 {
            match new {
                Some(new) => matched.push(format!("\"{}\" as \"{}\"", excerpt(old), excerpt(new))),
                None => clashing.push(format!("\"{}\"", excerpt(old))),
            }
        }
        let note = |ids: Vec<String>, fate: &str| {
            (!ids.is_empty()).then(|| format!("these weights of {file} {fate}: {}", text::some_of(&ids)))
        };
        let matched = note(matched, "have other ids in an earlier file, and are matched by their descriptions");
        let clashing = note(clashing, "are left out, since their ids mean something else in an earlier file");
        matched.into_iter().chain(clashing)
    }
}

/// The declared weights of a sample. Each has the id of the first document that has it.
#[derive(Default)]
pub struct Glossary {
    pub declarations: Vec<Declaration>,
    labels: Vec<Label>,
}

impl Glossary {
    pub fn add(&mut self, declared: &[Declaration]) -> Renaming {
        let labels: Vec<Label> = declared.iter().map(Label::of).collect();
        let found = matches(&self.labels, &labels);
        let mut renaming = Renaming::default();
        for ((declaration, label), place) in declared.iter().zip(labels).zip(found) {
            match place {
                Match::At(place) if self.labels[place].id != label.id => {
                    renaming.0.insert(label.id, Some(self.labels[place].id.clone()));
                }
                Match::At(place) if self.labels[place].description.is_empty() => {
                    self.labels[place] = label;
                    self.declarations[place] = declaration.clone();
                }
                Match::At(_) => {}
                Match::New => {
                    self.labels.push(label);
                    self.declarations.push(declaration.clone());
                }
                Match::Clash => {
                    renaming.0.insert(label.id, None);
                }
            }
        }
        renaming
    }
}
