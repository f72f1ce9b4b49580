//! Which schemes of `color.compare` are weights of the card's own events.

use super::settings::CardSettings;
use crate::hard::Order;
use crate::keys::{CountOrAll, Fault};
use crate::output::EventFormat;
use crate::shower::Scheme;
use crate::weights::ComparedScheme;

impl CardSettings {
    /// Why a scheme needs showers of its own, if it does.
    pub fn reason_for_own_showers(&self, compared: ComparedScheme) -> Option<&'static str> {
        let mixes_flows = self.threshold.enabled && self.threshold.n_delta != CountOrAll::Count(0);
        if self.color.is_own(compared) {
            None
        } else if self.color.scheme == Scheme::Trajectory || compared == ComparedScheme::Trajectory {
            Some("a trajectory shares no splittings with another scheme")
        } else if self.hard.order == Order::Nlo {
            Some("each scheme has its own matching")
        } else {
            (mixes_flows && compared == ComparedScheme::Lc)
                .then_some("threshold.n_delta mixes the flows of the Born state")
        }
    }

    /// In a fixed order, so that the columns of a result do not depend on that of the card.
    pub fn compared_schemes(&self) -> Vec<ComparedScheme> {
        let mut schemes = self.color.compare.clone();
        schemes.sort();
        schemes
    }

    pub(super) fn check_compared(&self, warnings: &mut Vec<String>) -> Result<(), Fault> {
        if self.hard.order == Order::NloFixed && !self.color.compare.is_empty() {
            let what = "fixed order has exact colour, and no shower whose schemes could differ";
            return Err(Fault::new(
                "color.compare",
                what,
                "remove it, or match to the shower with hard.order = \"nlo\"",
            ));
        }
        self.color.check_compared()?;
        let with_reason = |scheme: ComparedScheme| Some((scheme.column_name(), self.reason_for_own_showers(scheme)?));
        let (names, reasons): (Vec<_>, Vec<_>) = self.compared_schemes().into_iter().filter_map(with_reason).unzip();
        if let Some(reason) = reasons.first().filter(|_| self.output.events != EventFormat::None) {
            let names = names.join(", ");
            warnings.push(format!("the event file lacks {names}, since {reason}; the histograms have every scheme"));
        }
        Ok(())
    }
}
