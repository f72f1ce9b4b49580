//! A treatment of colour that a run sets beside its own.

use serde::{Deserialize, Serialize};
use std::fmt;

/// It is displayed as a card and a result have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ComparedScheme {
    #[serde(rename = "lc")]
    Lc,
    #[serde(rename = "lc+")]
    LcPlus,
    #[serde(rename = "trajectory")]
    Trajectory,
    /// With this N_Δ, from 1.
    #[serde(untagged)]
    Insertions(u8),
}

impl ComparedScheme {
    pub fn column_name(self) -> String {
        match self {
            Self::Lc => "COLOR_LC".into(),
            Self::LcPlus => "COLOR_LCPLUS".into(),
            Self::Trajectory => "COLOR_TRAJECTORY".into(),
            Self::Insertions(n_delta) => format!("COLOR_DELTA{n_delta}"),
        }
    }

    /// For people.
    pub fn label(self) -> String {
        match self {
            Self::Lc => "LC".into(),
            Self::LcPlus => "LC+".into(),
            Self::Trajectory => "trajectories".into(),
            Self::Insertions(n_delta) => format!("N_Δ = {n_delta}"),
        }
    }
}

impl fmt::Display for ComparedScheme {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Lc => f.write_str("lc"),
            Self::LcPlus => f.write_str("lc+"),
            Self::Trajectory => f.write_str("trajectory"),
            Self::Insertions(n_delta) => n_delta.fmt(f),
        }
    }
}
