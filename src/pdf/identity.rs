//! What a result remembers of its parton densities.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PdfIdentity {
    pub set: String,
    pub member: usize,
    /// It also covers the error members, if the run uses them.
    pub checksum: String,
    /// Of the members that vary a parameter such as α_s.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parameter_checksum: Option<String>,
}

impl PdfIdentity {
    /// Whether the members that both have used hold the same numbers.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let parameters = self.parameter_checksum.as_ref().zip(other.parameter_checksum.as_ref());
        self.checksum == other.checksum && parameters.is_none_or(|(ours, theirs)| ours == theirs)
    }
}
