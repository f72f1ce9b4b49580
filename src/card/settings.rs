//! The resolved card, with types. `schema` says what each key means.

pub use super::schema::MAX_EVENTS;
use crate::analysis::Analysis;
use crate::color::Limits;
use crate::hard::DijetPoint;
use crate::hard::lhe::Choices;
use crate::output::EventFormat;
use crate::qcd::Flavor;
use crate::shower::{self, Length, Strengths};
use crate::splitting::Ordering;
use serde::Deserialize;
use std::path::PathBuf;

/// A count, or `None` for "all".
#[derive(Clone, Copy, Deserialize)]
#[serde(from = "serde_json::Value")]
pub struct CountOrAll(Option<u64>);

impl From<serde_json::Value> for CountOrAll {
    fn from(value: serde_json::Value) -> Self {
        Self(value.as_u64())
    }
}

impl CountOrAll {
    pub fn order(self) -> Option<u8> {
        self.0.map(|count| count as u8)
    }

    fn index(self) -> i16 {
        self.0.map_or(i16::MAX, |count| count as i16)
    }
}

#[derive(Deserialize)]
pub struct Settings {
    pub run: Run,
    pub beams: Beams,
    pub pdf: Pdf,
    pub coupling: Coupling,
    pub hard: Hard,
    pub shower: Shower,
    pub color: Color,
    pub threshold: Threshold,
    pub uncertainty: Uncertainty,
    pub analysis: Vec<Analysis>,
    pub output: Output,
}

#[derive(Deserialize)]
pub struct Run {
    pub events: u64,
    pub seed: u64,
    pub precision: Option<f64>,
}

#[derive(Deserialize)]
pub struct Beams {
    /// Absent if a Les Houches file decides.
    pub sqrt_s: Option<f64>,
}

#[derive(Deserialize)]
pub struct Pdf {
    pub set: Option<String>,
    pub member: usize,
}

#[derive(Deserialize)]
pub struct Coupling {
    pub fixed: Option<f64>,
}

#[derive(Deserialize)]
pub struct Hard {
    #[serde(flatten)]
    pub process: Process,
    pub mu_r: Option<f64>,
    pub mu_f: Option<f64>,
    pub point: Option<Point>,
}

#[derive(Deserialize)]
#[serde(tag = "process", rename_all = "kebab-case")]
pub enum Process {
    Dijet {
        pt_min: f64,
        pt_max: f64,
    },
    DrellYan {
        mass_min: f64,
        mass_max: f64,
    },
    Ee,
    Lhe {
        file: Paths,
        #[serde(flatten)]
        choices: Choices,
    },
}

#[derive(Deserialize)]
#[serde(untagged)]
pub enum Paths {
    One(PathBuf),
    List(Vec<PathBuf>),
}

impl Paths {
    pub fn all(&self) -> &[PathBuf] {
        match self {
            Self::One(path) => std::slice::from_ref(path),
            Self::List(paths) => paths,
        }
    }
}

#[derive(Deserialize)]
pub struct Point {
    flavors: [i64; 4],
    pt: f64,
    y1: f64,
    y2: f64,
}

impl Point {
    pub fn dijet(&self) -> DijetPoint {
        let flavors = self.flavors.map(|code| Flavor::from_pdg(code).unwrap_or_default());
        DijetPoint { flavors, pt: self.pt, rapidities: [self.y1, self.y2] }
    }
}

#[derive(Deserialize)]
pub struct Shower {
    pub ordering: Ordering,
    pub mu_s: f64,
    pub kt_min: f64,
    pub max_splittings: Option<usize>,
    pub max_time: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
pub enum Scheme {
    #[serde(rename = "lc+")]
    LcPlus,
    #[serde(rename = "lc")]
    Lc,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Xi {
    State,
    Uniform,
}

#[derive(Deserialize)]
pub struct Color {
    pub scheme: Scheme,
    i_max: CountOrAll,
    xi: Xi,
    max_terms: usize,
    ipi_scale: f64,
    pub interval: Vec<Interval>,
}

#[derive(Deserialize)]
pub struct Interval {
    pub time: Option<f64>,
    pub splittings: Option<usize>,
    n_delta: CountOrAll,
    n_re: CountOrAll,
    n_ipi: CountOrAll,
    i_max: CountOrAll,
}

impl Interval {
    pub fn limits(&self) -> Limits {
        Limits { n_delta: self.n_delta.order(), n_re: self.n_re.order(), n_ipi: self.n_ipi.order() }
    }
}

#[derive(Deserialize)]
pub struct Threshold {
    pub enabled: bool,
    pub n_delta: CountOrAll,
}

#[derive(Deserialize)]
pub struct Uncertainty {
    pub scales: bool,
    pub pdf: bool,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Estimator {
    Telescoped,
    Plain,
}

#[derive(Deserialize)]
pub struct Output {
    pub directory: PathBuf,
    pub events: EventFormat,
    pub file: Option<PathBuf>,
    pub gzip: bool,
    pub estimator: Estimator,
}

impl Settings {
    /// Leading colour is the shower in which every term is frozen from the start.
    pub fn for_shower(&self) -> shower::ShowerSettings {
        let (color, leading) = (&self.color, self.color.scheme == Scheme::Lc);
        let interval = |interval: &Interval| shower::Interval {
            length: interval.splittings.map_or(Length::Time(interval.time.unwrap_or_default()), Length::Splittings),
            limits: interval.limits(),
            i_max: interval.i_max.index(),
        };
        shower::ShowerSettings {
            max_splittings: self.shower.max_splittings.unwrap_or(usize::MAX),
            max_time: self.shower.max_time.unwrap_or(f64::INFINITY),
            intervals: color.interval.iter().filter(|_| !leading).map(interval).collect(),
            i_max: if leading { 0 } else { color.i_max.index() },
            uniform_xi: color.xi == Xi::Uniform,
            max_terms: color.max_terms,
            ipi_scale: color.ipi_scale,
            steep_spectrum: false,
            strengths: Strengths::TRUE,
        }
    }
}
