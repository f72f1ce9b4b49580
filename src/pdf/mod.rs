//! LHAPDF6 sets and the strong coupling. The interpolation follows A. Buckley et al., arXiv:1412.7420.

mod content;
mod coupling;
mod grid;
mod grid_file;
mod identity;
mod ignored;
mod info;
mod keys;
mod knots;
mod lookup;
mod named_text;
mod running;
mod set;
#[cfg(test)]
mod tests;
mod uncertainty;

pub use coupling::Coupling;
pub use identity::PdfIdentity;
pub use keys::{CouplingKeys, PdfKeys};
pub use named_text::NamedText;
pub use set::{ErrorMembers, PdfSet};
pub use uncertainty::{Envelopes, ErrorType, parameter_members};

use crate::error::{Error, Result};
use crate::qcd::Flavor;
use grid::{Grid, ScaleWeights};
use info::Info;
use sha2::{Digest, Sha256};

/// One member of a set. Outside its grid, x and Q are held at the edge; for x ≥ 1 every density is 0.
pub struct Pdf {
    grid: Grid,
    /// What ForcePositive makes of smaller values.
    floor: f64,
    pub coupling: Coupling,
    /// The masses of charm and bottom.
    heavy_masses: [f64; 2],
    /// The LHAPDF ID of the member, or 0.
    pub id: i32,
    /// SHA-256 of every number that affects a result, so it does not depend on how the files are laid out.
    pub checksum: String,
    /// What had to be mended on loading, and what was ignored.
    pub warnings: Vec<String>,
}

/// The densities at one scale, which saves locating that scale again for each x.
pub struct AtScale<'a> {
    pdf: &'a Pdf,
    weights: ScaleWeights<'a>,
}

impl Pdf {
    /// Reads the `.info` file of a set and the `.dat` file of one member.
    pub fn parse(info: NamedText, data: NamedText, member: usize) -> Result<Self> {
        let mut info = Info::parse(info);
        let mut warnings = Vec::new();
        let blocks = grid_file::parse(data, &mut info, &mut warnings)?;
        if let Some(particle) = info.number("Particle")?.filter(|code| *code != 2212.0) {
            return Err(info
                .fault("Particle", format!("this set describes particle {particle}, not the proton (2212)"))
                .help("choose a proton set"));
        }
        if info.text("SetType").is_some_and(|kind| kind.to_lowercase().starts_with("frag")) {
            let what = "this set has fragmentation functions, not the parton densities of a proton";
            return Err(info.fault("SetType", what).help("choose a proton set"));
        }
        warnings.extend(ignored::describe(&info));
        let grid = Grid::new(&blocks);
        // A file cut between two subgrids looks whole, except that it ends too early.
        if let Some(q_max) = info.number("QMax")?.filter(|q_max| *q_max > 1.01 * grid.q_range[1]) {
            let ends = grid.q_range[1];
            return Err(Error::input(format!("{}: the grid ends at Q = {ends} GeV, but QMax is {q_max}", data.name))
                .help("the file looks truncated; get a new copy of the set"));
        }
        let floor = match info.number("ForcePositive")? {
            Some(1.0) => 0.0,
            Some(2.0) => 1e-10,
            _ => f64::NEG_INFINITY,
        };
        let coupling = Coupling::from_info(&info)?;
        let heavy_masses = [info.number("MCharm")?.unwrap_or(1.3), info.number("MBottom")?.unwrap_or(4.75)];

        let mut hasher = Sha256::new();
        let numbers = blocks.iter().flat_map(|block| block.x.iter().chain(&block.q).chain(&block.values));
        let numbers = numbers.chain(&heavy_masses).copied().chain([floor]).chain(coupling.definition().iter().copied());
        hasher.update(numbers.flat_map(|x| (x + 0.0).to_le_bytes()).collect::<Vec<u8>>());
        let checksum = crate::text::checksum(hasher);
        let id = info.number("SetIndex")?.map_or(0, |first| (first + member as f64) as i32);
        Ok(Self { grid, floor, coupling, heavy_masses, id, checksum, warnings })
    }

    /// The densities at ln(Q²/GeV²).
    #[inline]
    pub fn at(&self, ln_q2: f64) -> AtScale<'_> {
        AtScale { pdf: self, weights: self.grid.at(ln_q2) }
    }

    /// The set's mass of a charm or bottom quark.
    #[inline]
    pub fn heavy_mass(&self, flavor: Flavor) -> Option<f64> {
        match flavor.pdg().abs() {
            4 => Some(self.heavy_masses[0]),
            5 => Some(self.heavy_masses[1]),
            _ => None,
        }
    }

    pub fn x_min(&self) -> f64 {
        self.grid.x_min
    }

    /// The least and the greatest Q of the grid.
    pub fn q_range(&self) -> [f64; 2] {
        self.grid.q_range
    }
}

impl AtScale<'_> {
    /// x f(x) as LHAPDF gives it, negative values included.
    #[cfg(test)]
    pub fn raw_xf(&self, flavor: Flavor, ln_x: f64) -> f64 {
        self.weights.at(ln_x).value(flavor).max(self.pdf.floor)
    }

    /// x f(x), with negative values counted as 0.
    #[inline]
    pub fn xf(&self, flavor: Flavor, ln_x: f64) -> f64 {
        if ln_x >= 0.0 { 0.0 } else { self.weights.at(ln_x).value(flavor).max(self.pdf.floor).max(0.0) }
    }

    /// [`Self::xf`] of every flavour, by [`Flavor::index`].
    #[inline]
    pub fn all_xf(&self, ln_x: f64) -> [f64; Flavor::COUNT] {
        if ln_x >= 0.0 {
            return [0.0; Flavor::COUNT];
        }
        let point = self.weights.at(ln_x);
        let floor = self.pdf.floor.max(0.0);
        // With `array::from_fn`, the compiler does not always share the work among the flavours.
        let mut densities = [0.0; Flavor::COUNT];
        for (index, density) in densities.iter_mut().enumerate() {
            *density = point.value(Flavor::from_index(index)).max(floor);
        }
        densities
    }
}
