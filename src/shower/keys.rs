//! The tables `[shower]`, `[color]` and `[[color.interval]]`.

use crate::color::{Limits, MOST_LINKS, bytes_for_links};
use crate::keys::CountOrAll;
use crate::keys::Kind::{self, Count, Flag, Number, Schemes};
use crate::keys::{Computed, FACTOR, Fault, ORDER, choice, keys};
use crate::kinematics::QuarkMasses;
use crate::splitting::Ordering;
use crate::weights::ComparedScheme;
use serde::{Deserialize, Serialize};

const I_MAX: Kind = Kind::CountOrAll(1000);
const QUARK_MASS: Kind = Number(0.0, 100.0);
/// In GeV. They are those with which Pythia hadronises.
const CHARM_MASS: f64 = 1.5;
const BOTTOM_MASS: f64 = 4.8;
/// The paper's μ_s over the Born P_T.
const RAISED_START: f64 = 1.5;
const USUAL_I_MAX: CountOrAll = CountOrAll::Count(4);
const USUAL_ORDER: CountOrAll = CountOrAll::Count(2);
pub(super) const USUAL_INTERVAL: f64 = 5.0;
const USUAL_LINKS: usize = 4;
const USUAL_TIME_STEP: f64 = 0.5;
/// An overlap is cheap up to so many splittings, or up to this I_max.
const CHEAP_OVERLAPS: usize = 12;

/// Below this `kt_min`, a shower is so long that its weight gets noisy.
pub const LOW_CUTOFF: f64 = 3.0;

// The caps on terms that gave the least CPU time for a given error; see docs/performance.md.
pub(super) const USUAL_TERMS: usize = 6;
const TERMS_FOR_QUIET_WEIGHTS: usize = 160;
/// Only the rare event whose terms have grown the most comes near this. It then takes some ten seconds.
const TERMS_WITH_INSERTIONS: usize = 2_000_000;
/// There every event counts as an important one, and so has many terms as it is. This leaves 4% of the weight negative at
/// N_Δ = 2. To halve that takes seven times as long.
const EFFORT_FOR_UNWEIGHTING: f64 = 0.8;

keys! {
    /// Ordering and limits of the shower.
    pub struct ShowerKeys(_, starts_at_hard_scale: bool) {
        /// The ordering variable
        pub ordering: Ordering = choice::<Ordering>().or(Ordering::Lambda);
        /// The scale at which the shower starts, over the hard scale
        pub mu_s: f64 = FACTOR.following(RAISED_START, "1 with `kt`, and for `drell-yan` and `ee`"),
            |_| usual_start(ordering, starts_at_hard_scale);
        /// Least k_T of a splitting in GeV
        pub kt_min: f64 = Number(0.5, 1e7).or(5.0);
        /// The splittings take alpha_s at their usual scale times this factor
        pub alpha_s_scale: f64 = Number(0.1, 10.0).or(1.0);
        /// Let c and b have masses in the final state
        pub massive_quarks: bool = Flag.or(false);
        /// The charm mass in GeV, with `massive_quarks` and in the events for Pythia. A mass from a Les Houches file
        /// takes its place. 0 keeps all c massless
        pub charm_mass: f64 = QUARK_MASS.or(CHARM_MASS);
        /// The same for b
        pub bottom_mass: f64 = QUARK_MASS.or(BOTTOM_MASS);
        /// Stop right after this many splittings; 0 gives Born events
        pub max_splittings: Option<usize> = Count(0, 1_000_000).optional(2);
        /// Stop once this much shower time has passed
        pub max_time: Option<f64> = Number(0.0, 1000.0).optional(5.0);
    }
}

fn usual_start(ordering: Ordering, starts_at_hard_scale: bool) -> f64 {
    if starts_at_hard_scale || !ordering.fixes_virtuality() { 1.0 } else { RAISED_START }
}

impl ShowerKeys {
    pub fn has_low_cutoff(&self) -> bool {
        self.kt_min < LOW_CUTOFF
    }

    pub fn quark_masses(&self) -> QuarkMasses {
        if self.massive_quarks { self.masses_for_pythia() } else { QuarkMasses::default() }
    }

    /// Quarks that have been massless in the shower get these at its end.
    pub fn masses_for_pythia(&self) -> QuarkMasses {
        QuarkMasses { charm: self.charm_mass, bottom: self.bottom_mass }
    }

    pub fn warn_of_unused_masses(&self, warnings: &mut Vec<String>) {
        if !self.massive_quarks && (self.charm_mass, self.bottom_mass) != (CHARM_MASS, BOTTOM_MASS) {
            warnings
                .push("shower.charm_mass and bottom_mass have no effect without shower.massive_quarks = true".into());
        }
    }

    /// A `mu_s` that has its default follows the ordering.
    pub fn with_other_ordering(&self, starts_at_hard_scale: bool) -> Self {
        let ordering = self.ordering.other();
        let is_usual = self.mu_s == usual_start(self.ordering, starts_at_hard_scale);
        let mu_s = if is_usual { usual_start(ordering, starts_at_hard_scale) } else { self.mu_s };
        Self { ordering, mu_s, ..*self }
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Scheme {
    #[serde(rename = "lc+")]
    LcPlus,
    #[serde(rename = "lc")]
    Lc,
    #[serde(rename = "trajectory")]
    Trajectory,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Xi {
    /// ξ₁ of Eq. (66).
    State,
    /// ξ₂ of Eq. (67).
    Uniform,
}

keys! {
    /// The colour approximation.
    pub struct ColorKeys(table, weight_noise_matters: bool, is_unweighted: bool) {
        /// LC+, plain leading colour, or every order of colour by trajectories
        pub scheme: Scheme = choice::<Scheme>().or(Scheme::LcPlus);
        /// With `trajectory`, the limit on quantum links. Memory allows 8
        pub links: usize = Count(0, 100).or(USUAL_LINKS);
        /// With `trajectory`, whether V_ipi acts
        pub v_ipi: bool = Flag.or(true);
        /// With `trajectory`, the longest step in shower time
        pub time_step: f64 = Number(0.01, 2.0).or(USUAL_TIME_STEP);
        /// The paper's I_max. A term of the density matrix takes no more insertions once the shower has suppressed it
        /// by this many powers of 1/N
        pub i_max: CountOrAll = I_MAX.or(USUAL_I_MAX);
        /// How the partner of a soft gluon is proposed: by the colour state (the paper's xi_1), or uniformly (xi_2). It
        /// changes only the noise
        pub xi: Xi = choice::<Xi>().or(Xi::State);
        /// [Further schemes](comparing.md#colour-schemes-in-one-run) to set beside the card's, such as ["lc", "lc+", 2]. A
        /// number is an N_Delta
        pub compare: Vec<ComparedScheme> = Schemes.or(Vec::new());
        pub interval: Vec<IntervalKeys> = Computed,
            |()| table.list("interval").iter().map(|table| IntervalKeys::read(table, i_max)).collect::<Result<_, _>>()?;
        /// Most terms that the density matrix keeps; beyond that, terms are sampled, and 1 follows a single one. It
        /// changes only the noise and the time
        pub max_terms: usize = Count(1, 1_000_000_000).following(
            USUAL_TERMS,
            "1 for `lc` and `trajectory`; 160 with `plain`, `unweight`, a point or `kt_min` below 3; 2000000 with insertions",
        ), |usual| best_max_terms(scheme, &interval, weight_noise_matters).unwrap_or(usual);
        /// With insertions, a factor on the number of terms that each event keeps, up to `max_terms`. More terms give
        /// less noise and take more time
        pub effort: f64 = Number(0.01, 10_000.0).following(1.0, "0.8 with `output.unweight`"),
            |usual| if is_unweighted { EFFORT_FOR_UNWEIGHTING } else { usual };
        /// V_ipi takes alpha_s at this times the ordering scale
        pub ipi_scale: f64 = FACTOR.or(1.0);
    }
}

keys! {
    /// An interval is a stretch of the shower in which insertions correct LC+. Several intervals follow one another.
    /// After the last, the shower goes on in LC+.
    pub struct IntervalKeys(table, outer_i_max: CountOrAll) {
        /// Its length in shower time
        pub time: Option<f64> = Number(0.0, 1000.0).usually(Some(USUAL_INTERVAL), "absent with `splittings`"),
            |usual| usual.filter(|_| !table.has("splittings"));
        /// Or its length in splittings
        pub splittings: Option<usize> = Count(1, 1_000_000).optional(3);
        /// Most insertions of Delta H, Delta V_Re and V_ipi together
        pub n_delta: CountOrAll = ORDER.or(USUAL_ORDER);
        /// Most insertions of Delta H and Delta V_Re
        pub n_re: CountOrAll = ORDER.following(USUAL_ORDER, "that of `n_delta`"), |_| n_delta;
        /// Most insertions of V_ipi
        pub n_ipi: CountOrAll = ORDER.following(USUAL_ORDER, "that of `n_delta`"), |_| n_delta;
        /// I_max in this interval
        pub i_max: CountOrAll = I_MAX.following(USUAL_I_MAX, "that of `color.i_max`"), |_| outer_i_max;
    }
}

/// `None` where the usual cap is the best.
pub(super) fn best_max_terms(scheme: Scheme, intervals: &[IntervalKeys], weight_noise_matters: bool) -> Option<usize> {
    let has_insertions = intervals.iter().any(|interval| interval.limits().has_insertions());
    match scheme {
        Scheme::Lc | Scheme::Trajectory => Some(1),
        Scheme::LcPlus if has_insertions => Some(TERMS_WITH_INSERTIONS),
        Scheme::LcPlus => weight_noise_matters.then_some(TERMS_FOR_QUIET_WEIGHTS),
    }
}

impl Scheme {
    /// For a `key` that asks for `what`, which goes beyond LC+.
    pub fn check_correctable(self, key: &str, what: &str) -> Result<(), Fault> {
        match self {
            Self::LcPlus | Self::Trajectory => Ok(()),
            Self::Lc => Err(Fault::new(
                key,
                format!("{what} LC+, but the scheme is \"lc\""),
                "set color.scheme = \"lc+\", or n_delta = 0",
            )),
        }
    }
}

impl ColorKeys {
    pub fn check(&self, shower: &ShowerKeys, warnings: &mut Vec<String>) -> Result<(), Fault> {
        self.check_trajectory(warnings)?;
        for (index, interval) in self.interval.iter().enumerate() {
            interval.check(&format!("color.interval.{index}"), self.scheme, warnings)?;
        }
        let is_cheap = |interval: &IntervalKeys| {
            interval.n_delta != CountOrAll::All
                || matches!(interval.i_max, CountOrAll::Count(limit) if usize::from(limit) <= CHEAP_OVERLAPS)
        };
        let is_long = shower.max_splittings.is_none_or(|count| count > CHEAP_OVERLAPS);
        if is_long && self.scheme == Scheme::LcPlus && !self.interval.iter().all(is_cheap) {
            let warning = "with neither n_delta nor i_max to limit it, the cost grows exponentially with the number of \
                           partons; an event with many gluons can take minutes";
            warnings.push(warning.into());
        }
        Ok(())
    }

    fn check_trajectory(&self, warnings: &mut Vec<String>) -> Result<(), Fault> {
        if self.scheme != Scheme::Trajectory && !self.compare.contains(&ComparedScheme::Trajectory) {
            if (self.links, self.time_step) != (USUAL_LINKS, USUAL_TIME_STEP) {
                warnings.push("color.links and time_step have no effect without color.scheme = \"trajectory\"".into());
            }
            if !self.v_ipi {
                let cure = "remove it; to insert no V_ipi, set n_ipi = 0 in each [[color.interval]]";
                return Err(Fault::new("color.v_ipi", "v_ipi is for color.scheme = \"trajectory\"", cure));
            }
            return Ok(());
        }
        if self.links > MOST_LINKS {
            let gigabytes = bytes_for_links(self.links) / 1e9;
            let size = if gigabytes < 1e6 { format!("{gigabytes:.1}") } else { format!("{gigabytes:.0e}") };
            let what = format!("{} quantum links would need {size} GB of memory, even for one thread", self.links);
            let cure = format!("use at most {MOST_LINKS}; the results hardly change beyond {USUAL_LINKS}");
            return Err(Fault::new("color.links", what, cure));
        }
        let inserting = self.interval.iter().position(|interval| interval.limits().has_insertions());
        if let Some(index) = inserting.filter(|_| self.scheme == Scheme::Trajectory) {
            return Err(Fault::new(
                format!("color.interval.{index}"),
                "insertions correct LC+, but a trajectory has every order of colour already",
                "remove the interval, or set color.scheme = \"lc+\"; color.v_ipi = false turns off V_ipi",
            ));
        }
        Ok(())
    }
}

impl IntervalKeys {
    pub fn limits(&self) -> Limits {
        Limits { n_delta: self.n_delta.order(), n_re: self.n_re.order(), n_ipi: self.n_ipi.order() }
    }

    fn check(&self, path: &str, scheme: Scheme, warnings: &mut Vec<String>) -> Result<(), Fault> {
        if self.time.is_some() && self.splittings.is_some() {
            return Err(Fault::new("splittings", "an interval has both time and splittings", "keep one of the two")
                .within(path));
        }
        let limits = self.limits();
        if limits.has_insertions() {
            scheme.check_correctable(&format!("{path}.n_delta"), "insertions correct")?;
        } else if limits.n_delta != Some(0) {
            warnings.push(format!("{path}: with n_re = 0 and n_ipi = 0 nothing is inserted, so this is LC+"));
        }
        for (name, limit) in [("n_re", limits.n_re), ("n_ipi", limits.n_ipi)] {
            if let Some(n_delta) = limits.n_delta.filter(|n_delta| limit.is_none_or(|limit| limit > *n_delta)) {
                warnings.push(format!(
                    "{path}: n_delta = {n_delta} also limits {name}; for more, set n_delta = \"all\" and give n_re and n_ipi"
                ));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
#[test]
fn an_interval_that_allows_no_insertion_keeps_as_few_terms_as_lc_plus() {
    let max_terms = |text: &str| {
        let table = toml::Value::Table(text.parse().unwrap());
        ColorKeys::read(&crate::keys::Table::root(&table, &|_| "".into()), false, false).unwrap().max_terms
    };
    for limits in ["n_re = 0, n_ipi = 0", "n_delta = 'all', n_re = 0, n_ipi = 0", "n_delta = 0, n_re = 2"] {
        assert_eq!(max_terms(&format!("interval = [{{ {limits} }}]")), max_terms(""), "{limits}");
    }
    assert_eq!(max_terms("interval = [{ n_re = 0 }]"), TERMS_WITH_INSERTIONS);
}
