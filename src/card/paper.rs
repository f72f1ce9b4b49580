//! The cards behind the paper's figures.

use super::{Card, CardText, Override};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq)]
pub struct PaperCard {
    /// That of its file in `configs/paper`.
    pub name: &'static str,
    text: &'static str,
}

macro_rules! paper_card {
    ($name:literal) => {
        PaperCard { name: $name, text: include_str!(concat!("../../configs/paper/", $name, ".toml")) }
    };
}

impl PaperCard {
    pub const REAL: Self = paper_card!("unitarity-real");
    pub const PHASE: Self = paper_card!("unitarity-phase");
    pub const MIXED: Self = paper_card!("unitarity-mixed");
    /// Each pair is Full, then Std.
    pub const TWO_INSERTIONS: [Self; 2] = [paper_card!("k-full-delta2"), paper_card!("k-std-delta2")];
    pub const WITHOUT_PHASE: [Self; 2] = [paper_card!("k-full-delta2-no-ipi"), paper_card!("k-std-delta2-no-ipi")];
    pub const FOUR_INSERTIONS: [Self; 2] = [paper_card!("k-full-delta4"), paper_card!("k-std-delta4")];

    pub fn read(self, overrides: &[Override]) -> Result<Card> {
        Card::with_overrides(CardText::parse(self.name, self.text.into(), "".as_ref())?, overrides)
    }
}
