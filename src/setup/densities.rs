//! The PDF member that a card names, and the further members for its uncertainty.

use crate::card::Card;
use crate::error::Result;
use crate::pdf::{ErrorMembers, Pdf, PdfIdentity, PdfSet, parameter_members};
use crate::qcd::Flavor;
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
        let pdf = set.proton(settings.pdf.member)?;
        notes.extend(pdf.warnings.clone());
        check_flavors(card, &pdf, notes)?;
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

/// For the built-in processes with hadron beams. A Les Houches file is checked against its own flavours.
fn check_flavors(card: &Card, pdf: &Pdf, notes: &mut Vec<String>) -> Result<()> {
    let lacking: Vec<Flavor> = Flavor::all().filter(|flavor| pdf.lacks(*flavor)).collect();
    let Some(hadrons) = card.settings.beams.hadrons.filter(|_| !lacking.is_empty()) else { return Ok(()) };
    for (beam, hadron) in hadrons.codes().into_iter().enumerate() {
        let of_point = card.resolved["hard"]["point"]["flavors"][beam].as_i64().and_then(Flavor::from_pdg);
        if let Some(flavor) = of_point.filter(|flavor| lacking.contains(&flavor.in_proton(hadron < 0))) {
            let what = format!("the PDF set has no density for the incoming {}", flavor.name());
            return Err(card.fault("hard.point.flavors", what, "name a set with five flavours in pdf.set"));
        }
    }
    let names: Vec<&str> = lacking.into_iter().map(Flavor::name).collect();
    notes.push(format!(
        "the PDF set has no density for {}, so the channels with those incoming flavours are missing from the cross section",
        names.join(", ")
    ));
    Ok(())
}

fn checksum(pdf: &Pdf, members: &[Pdf]) -> String {
    if members.is_empty() {
        return pdf.checksum.clone();
    }
    crate::text::checksum(
        [pdf].into_iter().chain(members).fold(Sha256::new(), |hasher, member| hasher.chain_update(&member.checksum)),
    )
}
