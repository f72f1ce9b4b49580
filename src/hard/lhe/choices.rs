//! The keys of `[hard]` that say how a file is to be taken.

use crate::keys::Kind::{Flag, Number, TextOrId};
use crate::keys::{choice, keys};
use crate::lhef::LheEvent;
use serde::{Deserialize, Serialize};

keys! {
    pub struct Choices {
        /// A file gives each event one colour flow. For up to six partons and one boson, the
        /// [full density matrix](les-houches.md#colour) of QCD can replace it. `auto` does that where the event is QCD,
        /// `rebuild` whenever the flavours fit, and `file` never
        pub color: ColorChoice = choice::<ColorChoice>().or(ColorChoice::Auto);
        /// The hard scale of 2 -> 2 events of partons: that of the file, or their P_T (for top pairs, the transverse mass)
        pub shower_scale: ScaleChoice = choice::<ScaleChoice>().or(ScaleChoice::File);
        /// The cross section in pb, in place of the file's
        pub cross_section: Option<f64> = Number(-1e30, 1e30).optional(12.5);
        /// The id of a further weight to take in place of the event weight
        pub weight: Option<String> = TextOrId.optional("1001".into());
        /// Shower a sample that is made for MC@NLO or for multi-jet merging, although some radiation then counts twice
        pub allow_matched: bool = Flag.or(false);
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ColorChoice {
    Auto,
    Rebuild,
    File,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ScaleChoice {
    File,
    Pt,
}

impl Default for Choices {
    fn default() -> Self {
        Self::read(&crate::keys::Table::empty()).expect("no key is required")
    }
}

impl Choices {
    /// The weight that is showered, in the unit of the file.
    pub(super) fn nominal(&self, event: &LheEvent) -> Option<f64> {
        let Some(id) = &self.weight else { return Some(event.weight) };
        event.weights.iter().find(|weight| weight.0 == *id).map(|weight| weight.1).filter(|weight| weight.is_finite())
    }
}
