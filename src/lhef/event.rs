//! One `<event>`, as the file has it.

use super::head::{Attributes, Declaration};
use super::markup::{Piece, pieces, plain};
use super::numbers::{Rows, integer};
use crate::text::number;

const MAX_PARTICLES: i32 = 500;
pub const MAX_WEIGHTS: usize = 2000;
/// The SPINUP of a particle whose helicity is not known.
pub const NO_HELICITY: f64 = 9.0;

/// The values of ISTUP that count. Lines with any other only document the event.
pub const INCOMING: i32 = -1;
pub const OUTGOING: i32 = 1;
pub const RESONANCE: i32 = 2;

pub struct LheParticle {
    pub pdg: i32,
    pub status: i32,
    /// The first and the last, counted from 1.
    pub mothers: [i32; 2],
    /// The colour and the anticolour tag.
    pub tags: [i32; 2],
    /// p_x, p_y, p_z and E.
    pub components: [f64; 4],
    pub mass: f64,
    /// In mm.
    pub lifetime: f64,
    pub helicity: f64,
}

/// The scales that LHEF 3 gives beside SCALUP, in GeV.
#[derive(Default)]
pub struct FileScales {
    pub factorization: Option<f64>,
    pub renormalization: Option<f64>,
    pub shower: Option<f64>,
    /// Upper limits for the radiation of single particles, by their position in the event.
    pub limits: Vec<(usize, f64)>,
}

#[derive(Default)]
pub struct LheEvent {
    /// IDPRUP, XWGTUP, SCALUP, AQEDUP and AQCDUP. What is not known is not positive.
    pub process: i32,
    pub weight: f64,
    pub scale: f64,
    pub alpha_qed: f64,
    pub alpha_s: f64,
    /// The power of α_s in its weight, if the file has it.
    pub strong_power: Option<usize>,
    pub particles: Vec<LheParticle>,
    pub trials: f64,
    /// Further weights, with their ids. One that is not finite is NaN.
    pub weights: Vec<(String, f64)>,
    pub scales: FileScales,
    /// x f of the incoming partons.
    pub densities: Option<[f64; 2]>,
    /// The lines that begin with `#`.
    pub remarks: String,
    /// The tags and attributes that have not been read.
    pub passed_over: Vec<String>,
    /// The names and values of those attributes.
    pub other_attributes: Attributes,
}

impl LheParticle {
    fn parse(numbers: &[f64]) -> Option<Self> {
        let [pdg, status, first, last, color, anticolor, x, y, z, e, mass] = *numbers.first_chunk()?;
        let optional = |column: usize| numbers.get(column).copied().filter(|value| value.is_finite());
        (x + y + z + e).is_finite().then_some(Self {
            pdg: integer(pdg)?,
            status: integer(status)?,
            mothers: [integer(first)?, integer(last)?],
            tags: [integer(color)?, integer(anticolor)?],
            components: [x, y, z, e],
            mass: if mass.is_finite() { mass } else { 0.0 },
            lifetime: optional(11).unwrap_or(0.0),
            helicity: optional(12).unwrap_or(NO_HELICITY),
        })
    }
}

impl LheEvent {
    /// `text` runs from `<event>` to just before its closing tag.
    pub fn parse(text: &str, declared: &[Declaration]) -> Result<Self, String> {
        let mut event = Self { trials: 1.0, ..Self::default() };
        let mut rows = Rows::default();
        let mut listed = Vec::new();
        let mut has_children = false;
        for piece in pieces(text) {
            has_children |= !matches!(piece.name, "event" | "!");
            if !has_children {
                rows.add(piece.text);
            }
            event.read_remarks(piece.text);
            match piece.name {
                "weights" => listed.extend(Rows::of(piece.content()).numbers),
                _ => event.read_tag(&piece),
            }
        }
        event.read_numbers(&rows)?;
        event.name_listed_weights(listed, declared);
        if event.weights.len() > MAX_WEIGHTS {
            return Err(format!("the event has more than {MAX_WEIGHTS} weights"));
        }
        Ok(event)
    }

    fn read_numbers(&mut self, rows: &Rows) -> Result<(), String> {
        let [count, process, weight, scale, alpha_qed, alpha_s] =
            *rows.numbers.first_chunk().ok_or("the first line of an event needs 6 numbers")?;
        let count = integer(count)
            .filter(|count| (3..=MAX_PARTICLES).contains(count))
            .ok_or_else(|| format!("an event must have 3 to {MAX_PARTICLES} particles, not {count}"))?;
        if !(weight + scale).is_finite() {
            return Err("the event's weight or scale is NaN or infinite".into());
        }
        let or_unknown = |coupling: f64| if coupling.is_finite() { coupling } else { -1.0 };
        self.process = integer(process).ok_or("the process number is not a whole number")?;
        self.weight = weight;
        self.scale = scale;
        self.alpha_qed = or_unknown(alpha_qed);
        self.alpha_s = or_unknown(alpha_s);
        let lines = rows.records(6, count as usize, [11, 13]);
        let lines = lines.ok_or_else(|| format!("the event needs 13 numbers for each of its {count} particles"))?;
        self.particles = lines
            .into_iter()
            .map(LheParticle::parse)
            .collect::<Option<_>>()
            .ok_or("a particle has a momentum that is NaN or infinite, or a code that is not a whole number")?;
        let count = self.particles.len();
        if (0..count).any(|particle| self.ancestors(particle).nth(count).is_some()) {
            return Err("a resonance is its own mother".into());
        }
        Ok(())
    }

    fn read_remarks(&mut self, text: &str) {
        if !text.contains('#') {
            return;
        }
        for line in text.lines().map(str::trim).filter(|line| line.starts_with('#')) {
            self.remarks.extend([line, "\n"]);
            if let Some(numbers) = line.strip_prefix("#pdf")
                && let [_, _, _, _, scale, xf_a, xf_b] = Rows::of(numbers).numbers[..]
                && (scale + xf_a + xf_b).is_finite()
            {
                self.scales.factorization.get_or_insert(scale);
                self.densities = Some([xf_a, xf_b]);
            }
        }
    }

    fn read_tag(&mut self, piece: &Piece) {
        match piece.name {
            "event" | "scales" => piece.attributes().for_each(|(name, value)| self.read_attribute(name, value)),
            "wgt" | "weight" => self.read_weight(piece),
            "scale" => self.read_limit(piece),
            "pdfinfo" => {
                let densities = Rows::of(piece.content()).numbers;
                self.densities = densities.first_chunk().copied().filter(|[a, b]| (a + b).is_finite());
                self.scales.factorization = piece.attribute("scale").and_then(number).or(self.scales.factorization);
            }
            // These stand inside MadGraph's <mgrwt>, which is named itself.
            "rscale" => self.strong_power = piece.content().split_whitespace().next().and_then(|own| own.parse().ok()),
            "asrwt" | "pdfrwt" | "totfact" => {}
            name if name == "rwgt" || name.starts_with(['/', '!']) => {}
            name => self.passed_over.push(format!("<{name}>")),
        }
    }

    /// Sherpa has its scales and trials in `<event>`; LHEF 3 and Pythia have theirs in `<scales>`.
    fn read_attribute(&mut self, name: &str, value: &str) {
        let particle = name.strip_prefix("pt_start_").and_then(position);
        match (name, particle, number(value)) {
            ("trials" | "ntries", _, Some(trials)) => self.trials = trials,
            ("muf", _, Some(scale)) => self.scales.factorization = Some(scale),
            ("mur", _, Some(scale)) => self.scales.renormalization = Some(scale),
            ("muf2", _, Some(square)) => self.scales.factorization = Some(square.max(0.0).sqrt()),
            ("mur2", _, Some(square)) => self.scales.renormalization = Some(square.max(0.0).sqrt()),
            ("mups", _, Some(scale)) => self.scales.shower = Some(scale),
            (_, Some(particle), Some(scale)) => self.scales.limits.push((particle, scale)),
            _ => {
                self.passed_over.push(name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').into());
                self.other_attributes.push((name.into(), value.into()));
            }
        }
    }

    /// WHIZARD also puts its squared matrix elements into `<weight>`, and those are no weights.
    fn read_weight(&mut self, piece: &Piece) {
        match piece.attribute("id").or_else(|| piece.attribute("name")) {
            Some(id) if piece.name == "wgt" || !id.starts_with("sqme") => {
                let id = if id.contains(['&', ' ', '\t', '\n']) { plain(id) } else { id.into() };
                self.weights.push((id, number(piece.content()).unwrap_or(f64::NAN)));
            }
            id => self.passed_over.push(format!("<{}> {}", piece.name, id.unwrap_or("without an id"))),
        }
    }

    /// `<scale stype="start" pos="EMITTER RECOILERS" etype="EMITTED">`
    fn read_limit(&mut self, piece: &Piece) {
        let kind = piece.attribute("stype").unwrap_or_default();
        let emits_gluons = piece
            .attribute("etype")
            .is_none_or(|types| types.split_whitespace().any(|code| code == "21" || code == "QCD"));
        let emitter = piece.attribute("pos").and_then(|list| position(list.split_whitespace().next()?));
        match (number(piece.content()).filter(|_| emits_gluons && matches!(kind, "start" | "veto")), emitter) {
            (Some(scale), Some(emitter)) => self.scales.limits.push((emitter, scale)),
            (Some(scale), None) => {
                self.scales.shower = Some(self.scales.shower.map_or(scale, |other| other.min(scale)))
            }
            (None, _) => self.passed_over.push(format!("<scale> {kind}")),
        }
    }

    /// The numbers in `<weights>` follow the declarations that no `<wgt>` has used. If they do not match those in
    /// number, they are named by their place.
    fn name_listed_weights(&mut self, listed: Vec<f64>, declared: &[Declaration]) {
        if listed.is_empty() {
            return;
        }
        let is_used = |id: &String| self.weights.iter().any(|weight| weight.0 == *id);
        let mut ids: Vec<String> = declared.iter().map(|weight| weight.id.clone()).filter(|id| !is_used(id)).collect();
        if ids.is_empty() && listed.len() == declared.len() {
            return;
        }
        if ids.len() != listed.len() {
            ids = (1..=listed.len()).map(|place| format!("weights{place}")).collect();
        }
        self.weights.extend(ids.into_iter().zip(listed));
    }

    /// The positions of the particles with this status.
    pub fn with_status(&self, status: i32) -> impl Iterator<Item = usize> + Clone {
        (0..self.particles.len()).filter(move |position| self.particles[*position].status == status)
    }

    /// The position of the resonance that decays to this particle.
    pub fn mother(&self, particle: usize) -> Option<usize> {
        let [first, last] = self.particles[particle].mothers;
        let mother = usize::try_from(first).ok()?.checked_sub(1).filter(|_| last == 0 || last == first)?;
        (self.particles.get(mother)?.status == RESONANCE).then_some(mother)
    }

    /// The resonances that a particle comes from, innermost first.
    pub fn ancestors(&self, particle: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.mother(particle), |daughter| self.mother(*daughter))
    }

    /// The outgoing particles that come from a resonance.
    pub fn descendants(&self, resonance: usize) -> impl Iterator<Item = usize> + Clone {
        self.with_status(OUTGOING).filter(move |particle| self.ancestors(*particle).any(|other| other == resonance))
    }

    /// The factorisation scale of the hard process, if the file has one.
    pub fn factorization_scale(&self) -> Option<f64> {
        [self.scales.factorization, Some(self.scale)].into_iter().flatten().find(|scale| *scale > 0.0)
    }
}

/// The position of a particle that is given by its number, counted from 1.
fn position(number: &str) -> Option<usize> {
    number.parse::<usize>().ok()?.checked_sub(1)
}
