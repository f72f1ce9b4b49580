//! What the SLHA blocks in the header of a Les Houches file tell Pythia about particles.

use crate::text::number;
use std::collections::BTreeMap;

/// The entry of QNUMBERS that holds three times the charge.
const CHARGE_ENTRY: &str = "1";

#[derive(Clone, Copy)]
pub struct DecayTable {
    /// In GeV.
    pub width: f64,
    pub has_channels: bool,
}

/// All is by the size of the PDG code.
#[derive(Default)]
pub struct Slha {
    /// Three times the charge of each particle that a block QNUMBERS declares.
    pub charges: BTreeMap<i32, i32>,
    pub decays: BTreeMap<i32, DecayTable>,
}

enum Block {
    QuantumNumbers(i32),
    Decay(i32),
    Other,
}

impl Slha {
    pub fn read(header: &str) -> Self {
        let mut slha = Self::default();
        let mut block = Block::Other;
        for line in header.to_lowercase().lines() {
            let words: Vec<&str> = line.split('#').next().unwrap_or_default().split_whitespace().collect();
            match words.first() {
                Some(first) if number(first).is_some() => slha.add_entry(&block, &words),
                Some(_) => block = slha.begin(&words).unwrap_or(Block::Other),
                None => {}
            }
        }
        slha
    }

    fn begin(&mut self, words: &[&str]) -> Option<Block> {
        let code = |word: &str| word.parse::<i32>().ok().map(i32::saturating_abs);
        match words {
            ["block", "qnumbers", pdg, ..] => {
                self.charges.insert(code(pdg)?, 0);
                code(pdg).map(Block::QuantumNumbers)
            }
            ["decay", pdg, width, ..] => {
                self.decays.insert(code(pdg)?, DecayTable { width: number(width)?.abs(), has_channels: false });
                code(pdg).map(Block::Decay)
            }
            _ => None,
        }
    }

    fn add_entry(&mut self, block: &Block, words: &[&str]) {
        match (block, words) {
            (Block::QuantumNumbers(code), [CHARGE_ENTRY, charge, ..]) => {
                self.charges.insert(*code, number(charge).unwrap_or_default() as i32);
            }
            (Block::Decay(code), _) => {
                self.decays.entry(*code).and_modify(|table| table.has_channels = true);
            }
            _ => {}
        }
    }
}
