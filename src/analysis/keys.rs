//! The tables `[[analysis]]`: a kind of analysis, with the names of its histograms.

use super::booking::{Booking, Fill, K_PART};
use super::event::Event;
use super::kinds::{Heading, KindKeys, KindName, NloSource};
use super::observables::Observable;
use crate::keys::Kind::{Name, Names};
use crate::keys::{Computed, Fault, choice, keys};
use crate::text::excerpt;
use std::collections::BTreeMap;

const MAX_NAME_BYTES: usize = 200;

keys! {
    /// What to histogram. Without any: `inclusive-jets`, `drell-yan` or `thrust` to suit the process, and for `lhe` also
    /// `summary`.
    pub struct Analysis(table, other_kind: Option<KindName>) {
        /// Decides which further keys there are
        kind: KindName = choice::<KindName>().or(KindName::InclusiveJets), |usual| other_kind.unwrap_or(usual);
        #[serde(flatten)]
        pub own: KindKeys = Computed, |()| kind.read(table)?;
        /// Name of the histogram, and its path in the YODA file
        pub name: String = Name.usually("jets".into(), "see each kind"), |_| own.usual_name().into();
        /// Renames the histograms `NAME/PART` of this analysis. Each entry maps a PART to its new name, such as a Rivet
        /// path
        paths: Option<BTreeMap<String, String>> = Names.optional([(K_PART.into(), "MC_MINE/k-factor".into())].into()),
            |_| own.usual_paths(&name, table);
    }
}

impl Analysis {
    /// Whether the run is to compute the denominator of its K.
    pub fn computes_nlo(&self) -> bool {
        matches!(&self.own, KindKeys::InclusiveJets(jets) if jets.nlo == Some(NloSource::Compute))
    }

    /// As the card spells it.
    pub fn kind_name(&self) -> String {
        serde_json::json!(self.kind).as_str().unwrap_or_default().into()
    }

    /// That of the histogram, the K or the computed NLO with this name, if it is one of its own.
    pub fn heading(&self, name: &str) -> Option<Heading> {
        let bookings = self.book();
        let has_k = self.own.has_k();
        let ending = |booking: &Booking| match name {
            _ if name == booking.name => Some(""),
            _ if has_k && name == booking.k_name() => Some(" over that at NLO"),
            _ if has_k && name == booking.nlo_name() => Some(" at NLO, the denominator of K"),
            _ => None,
        };
        let (position, ending) =
            bookings.iter().enumerate().find_map(|(position, booking)| Some((position, ending(booking)?)))?;
        let heading = self.own.heading(position)?;
        Some(Heading { title: heading.title + ending, ..heading })
    }

    fn part_of<'a>(&self, booking: &'a Booking) -> Option<&'a str> {
        booking.name.strip_prefix(&self.name)?.strip_prefix('/')
    }

    /// The PART of each of its histograms `NAME/PART`.
    fn parts(&self) -> Vec<String> {
        let bookings = self.own.book(&self.name);
        let booked = bookings.iter().filter_map(|booking| self.part_of(booking));
        booked.chain(self.own.has_k().then_some(K_PART)).map(String::from).collect()
    }

    fn path_of(&self, part: &str) -> Option<String> {
        self.paths.as_ref()?.get(part).cloned()
    }

    /// A fault names its keys without the path of their table.
    pub fn check(&self, earlier: &[Self]) -> Result<(), Fault> {
        let paths = self.paths.iter().flatten();
        if paths.clone().map(|(_, name)| name).chain([&self.name]).any(|name| name.len() > MAX_NAME_BYTES) {
            return Err(Fault::new("name", format!("a name has at most {MAX_NAME_BYTES} bytes"), "shorten it"));
        }
        let parts = self.parts();
        if let Some(unknown) = paths.map(|(part, _)| part).find(|part| !parts.contains(part)) {
            let cure = match &parts[..] {
                [] => "it has a single histogram, so give that its path as `name`".into(),
                parts => format!("its parts are {}", parts.join(", ")),
            };
            return Err(Fault::new("paths", format!("this analysis has no histogram `{}`", excerpt(unknown)), cure));
        }
        if earlier.iter().any(|other| other.name == self.name) {
            return Err(Fault::new(
                "name",
                format!("two analyses are named \"{}\"", self.name),
                "give each its own name",
            ));
        }
        self.own.check()
    }
}

impl Observable for Analysis {
    fn book(&self) -> Vec<Booking> {
        let mut bookings = self.own.book(&self.name);
        for booking in &mut bookings {
            if let Some(path) = self.part_of(booking).and_then(|part| self.path_of(part)) {
                booking.name = path;
            }
            booking.k_path = self.path_of(K_PART);
        }
        bookings
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        self.own.measure(event, fill);
    }
}
