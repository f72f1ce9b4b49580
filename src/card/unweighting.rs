//! What unweighted events ask of the rest of a card.

use super::settings::CardSettings;
use crate::estimate::Selection;
use crate::hard::Order;
use crate::keys::Fault;
use crate::output::EventFormat;

impl CardSettings {
    pub(super) fn check_unweighting(&self, warnings: &mut Vec<String>) -> Result<(), Fault> {
        if !self.output.unweight {
            let what = "output.bias is for unweighted events, but output.unweight is false";
            let fault = Fault::new("output.bias", what, "remove one of the two");
            return if self.output.bias.is_some() { Err(fault) } else { Ok(()) };
        }
        if self.hard.order == Order::NloFixed {
            let what = "fixed order has no events to unweight, since its weights cancel between states";
            return Err(Fault::new("hard.order", what, "set it to \"nlo\", or remove output.unweight and output.bias"));
        }
        if self.hadronization.enabled && self.hadronization.select != Selection::All {
            let what = "unweighting needs the hadrons of every shower";
            return Err(Fault::new("hadronization.select", what, "remove hadronization.select"));
        }
        if self.output.events == EventFormat::None {
            warnings.push("output.events is \"none\", so the unweighted events are only counted".into());
        }
        Ok(())
    }
}
