//! The table `[hadronization]`.

use crate::estimate::Selection;
use crate::keys::Kind::{Flag, Number, Texts};
use crate::keys::{Fault, choice, keys};
use crate::text::excerpt;

/// How the settings begin that the run makes itself, in lower case, and what decides them.
const RESERVED: [(&str, &str); 6] = [
    ("random:", "run.seed seeds each event"),
    ("beams:frametype", "the run hands Pythia its events"),
    ("beams:lhef", "the run hands Pythia its events"),
    ("beams:id", "the beams are those of the events"),
    ("beams:e", "the beams are those of the events"),
    ("main:numberofevents", "run.events counts the events"),
];

keys! {
    /// Hadrons and the underlying event, by Pythia 8. The command file of Les Houches output follows `underlying_event`
    /// and `settings` too.
    pub struct HadronizationKeys(_, has_event_file: bool, partons_mislead: bool) {
        /// Let Pythia shower below `shower.kt_min`, hadronise and decay
        pub enabled: bool = Flag.or(false);
        /// Pythia's multiple interactions
        pub underlying_event: bool = Flag.or(true);
        /// Further lines for Pythia, such as "Tune:pp = 14". They come after ours
        pub settings: Vec<String> = Texts.or(Vec::new());
        /// Which events are sure to go to Pythia: those that matter most to the card's histograms, all but those of a
        /// small shower weight, or all. The rest go by chance, with a raised weight. It changes only the noise and the time
        pub select: Selection = choice::<Selection>()
            .following(Selection::ByHistograms, "`all` with an event file, or else `by-weight` with Rivet, `ttbar`, `ee` or an analysis that has the key `cut`"),
            |usual| match (enabled, has_event_file, partons_mislead) {
                (true, true, _) => Selection::All,
                (true, false, true) => Selection::ByWeight,
                _ => usual,
            };
        /// Seconds after which Pythia counts as hanging in an event, and is started anew
        pub timeout: f64 = Number(0.1, 1e6).or(60.0);
    }
}

impl HadronizationKeys {
    pub fn check(&self, has_command_file: bool, warnings: &mut Vec<String>) -> Result<(), Fault> {
        self.settings.iter().try_for_each(|setting| check_setting(setting))?;
        let has_wishes = !self.underlying_event || !self.settings.is_empty();
        if has_wishes && !self.enabled && !has_command_file {
            warnings.push("[hadronization] has no effect without enabled = true, or output.events = \"lhe\"".into());
        }
        Ok(())
    }
}

fn check_setting(setting: &str) -> Result<(), Fault> {
    let fault =
        |why: &str, cure: &str| Fault::new("hadronization.settings", format!("`{}` {why}", excerpt(setting)), cure);
    let plain = setting.trim_start().to_lowercase();
    if !plain.starts_with(|c: char| c.is_ascii_alphanumeric() || "!#".contains(c)) {
        return Err(fault(
            "would be passed over by Pythia as a comment",
            "write it as \"Tune:pp = 14\", or begin it with !",
        ));
    }
    match RESERVED.iter().find(|(start, _)| plain.starts_with(start)) {
        Some((_, reason)) => Err(fault(&format!("cannot be set: {reason}"), "remove that line")),
        None => Ok(()),
    }
}
