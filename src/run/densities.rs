//! The PDF member that a card names, and the further members for its uncertainty.

use crate::card::Card;
use crate::error::Result;
use crate::output::PdfIdentity;
use crate::pdf::{ErrorMembers, Pdf, PdfSet, parameter_members};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

pub struct Densities {
    pub pdf: Pdf,
    pub errors: Option<ErrorMembers>,
    /// Every member of the set, from 0, or none.
    pub members: Vec<Pdf>,
    pub identity: PdfIdentity,
}

impl Densities {
    pub fn load(card: &Card, notes: &mut Vec<String>) -> Result<Self> {
        let settings = &card.settings;
        let set = settings.pdf.set.as_deref().map_or(Ok(PdfSet::embedded()), PdfSet::find)?;
        let pdf = set.member(settings.pdf.member)?;
        notes.extend(pdf.warnings.clone());
        let errors = settings.uncertainty.pdf.then(|| set.error_members()).transpose()?;
        if let Some(level) = errors.as_ref().and_then(|errors| errors.confidence_level) {
            notes.push(format!("the PDF band is at the set's own confidence level of {level}%"));
        }
        let count = errors.as_ref().map_or(0, |errors| errors.count);
        let members: Vec<Result<Pdf>> = (0..count).into_par_iter().map(|member| set.member(member)).collect();
        let members = members.into_iter().collect::<Result<Vec<Pdf>>>()?;
        let varied = errors.as_ref().map_or(0, |errors| parameter_members(&errors.envelopes));
        let (core, parameters) = members.split_at(count - varied);
        let identity = PdfIdentity {
            set: set.name,
            member: settings.pdf.member,
            checksum: checksum(&pdf, core),
            parameter_checksum: (!parameters.is_empty()).then(|| checksum(&pdf, parameters)),
        };
        Ok(Self { pdf, errors, members, identity })
    }
}

fn checksum(pdf: &Pdf, members: &[Pdf]) -> String {
    if members.is_empty() {
        return pdf.checksum.clone();
    }
    crate::text::checksum(
        [pdf].into_iter().chain(members).fold(Sha256::new(), |hasher, member| hasher.chain_update(&member.checksum)),
    )
}
