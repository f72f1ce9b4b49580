//! The cards that `deductor init` prints.

use super::print::to_commented_toml;
use super::{Card, CardText};
use crate::error::{Error, Result};

pub const PRESETS: [(&str, &str); 14] = [
    ("default", ""),
    ("quick-gap", include_str!("../../configs/quick-gap.toml")),
    ("quickstart", include_str!("../../configs/quickstart.toml")),
    ("full", "threshold = { enabled = true, n_delta = 1 }\n[[color.interval]]"),
    ("matched", include_str!("../../configs/matched.toml")),
    ("nlo-fixed", "hard.order = 'nlo-fixed'\nrun.events = 1000000"),
    ("gap", include_str!("../../configs/gap.toml")),
    ("trajectory-gap", include_str!("../../configs/trajectory-gap.toml")),
    ("hadron-gap", include_str!("../../configs/hadrons/atlas-gaps.toml")),
    ("production", include_str!("../../configs/production.toml")),
    ("point", "hard.point = {}\n[[color.interval]]\n[[analysis]]\nkind = 'summary'"),
    ("drell-yan", "hard.process = 'drell-yan'"),
    ("ttbar", "hard.process = 'ttbar'"),
    ("ee", "hard.process = 'ee'\nshower.kt_min = 1.2"),
];

pub fn preset(name: &str) -> Result<String> {
    let (_, text) = PRESETS.iter().find(|preset| preset.0.eq_ignore_ascii_case(name)).ok_or_else(|| {
        Error::input(format!("there is no preset `{name}`"))
            .help(format!("choose from {}", PRESETS.map(|p| p.0).join(", ")))
    })?;
    let card = Card::new(CardText::parse(name, text.to_string(), "".as_ref())?)?;
    Ok(format!(
        "# A run card for deductor. Every key has a default, so any line may be left out.\n\n{}",
        to_commented_toml(&card.resolved, &card.given)
    ))
}
