//! Histograms of what lies inside jets, with one entry for each jet: its mass, its shape and its Lund plane.

use super::kind::{AnalysisKind, HARD_JETS, Heading, between, within};
use super::selection::{SELECTION, Selection};
use crate::analysis::substructure::{SoftDrop, Substructure};
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::{Count, Edges, Number, Range};
use crate::keys::{Fault, Group, keys};

/// The most slices of a Lund plane.
const MOST_SLICES: usize = 100;
const STUDIED: Group<StudiedJets> = Group(StudiedJets::description, StudiedJets::read);

keys! {
    pub struct StudiedJets {
        #[serde(flatten)]
        selection: Selection = SELECTION;
        /// So many of the hardest jets of an event can enter
        leading: usize = Count(1, 1000).or(2);
        /// Range of P_T in GeV in which one of those enters
        jet_pt: [f64; 2] = Range.following([30.0, HARD_JETS[1]], "from `pt_min` on"),
            |[_, highest]| [selection.pt_min, highest.max(2.0 * selection.pt_min)];
    }
}

impl StudiedJets {
    fn for_each(&self, event: &mut Event, mut visit: impl FnMut(Substructure)) {
        let Some(objects) = self.selection.objects(event, true) else { return };
        for jet in objects.jets().take(self.leading).filter(|jet| within(jet.pt, self.jet_pt)) {
            visit(objects.substructure(*jet));
        }
    }

    fn heading(&self, title: &str, further: Option<String>) -> Heading {
        let own = format!("the {} hardest jets, with {}", self.leading, between("P_T", self.jet_pt, " GeV"));
        Heading::new(title, self.selection.describe(true).into_iter().chain([own]).chain(further))
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        Some(self.selection.hardest_jet_cut().max(self.jet_pt[0]))
    }
}

keys! {
    /// The normalised distributions of the mass of jets, `NAME/plain`, and of their mass after
    /// [soft drop](analyses.md#observables-that-see-colour), `NAME/soft-drop`.
    pub struct JetMass {
        #[serde(flatten)]
        jets: StudiedJets = STUDIED;
        /// Soft drop's z_cut
        z_cut: f64 = Number(0.0, 0.5).or(0.1);
        /// Soft drop's beta
        beta: f64 = Number(0.0, 10.0).or(0.0);
        /// Bin edges in GeV
        edges: Vec<f64> = Edges.or(vec![0.0, 10.0, 20.0, 30.0, 40.0, 60.0, 80.0, 120.0]);
    }
}

impl AnalysisKind for JetMass {
    fn usual_name(&self) -> &'static str {
        "jet-mass"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let book = |(part, x_label): (&str, &str)| {
            Booking::shape(&format!("{name}/{part}"), &self.edges).labels(x_label, "(1/N) dN/dm [1/GeV]")
        };
        [("plain", "jet mass m [GeV]"), ("soft-drop", "soft-drop mass m [GeV]")].map(book).into()
    }

    fn heading(&self, histogram: usize) -> Option<Heading> {
        Some(match histogram {
            0 => self.jets.heading("Jet mass", None),
            _ => {
                self.jets.heading("Jet mass after soft drop", Some(format!("z cut {}, β = {}", self.z_cut, self.beta)))
            }
        })
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let grooming = SoftDrop { z_cut: self.z_cut, beta: self.beta, radius: self.jets.selection.radius() };
        self.jets.for_each(event, |inside| {
            fill.add(0, inside.jet.momentum.mass(), 1.0);
            fill.add(1, inside.groomed(grooming).mass(), 1.0);
        });
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        self.jets.hardest_jet_cut()
    }

    fn may_need_hadrons(&self) -> bool {
        true
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        self.jets.selection.check_infrared_safety(true)
    }
}

keys! {
    /// The mean share of a jet's P_T against the distance r from its axis: per unit of r in `NAME/rho`, and within each bin's
    /// upper edge in `NAME/psi`. The whole is the P_T within the last edge, so `NAME/psi` leaves out the last bin, where it is 1.
    pub struct JetShape {
        #[serde(flatten)]
        jets: StudiedJets = STUDIED;
        /// Bin edges of r
        edges: Vec<f64> = Edges.following(vec![0.0, 0.1, 0.2, 0.3, 0.4], "four bins up to `radius`"),
            |_| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| (share * jets.selection.radius() * 1e6).round() / 1e6).into();
    }
}

impl AnalysisKind for JetShape {
    fn usual_name(&self) -> &'static str {
        "jet-shape"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let book = |(part, edges, y_label): (&str, &[f64], &str)| {
            let booking =
                Booking::mean(&format!("{name}/{part}"), edges).labels("distance r from the jet axis", y_label);
            Booking { fills_every_bin: true, ..booking }
        };
        let inner = &self.edges[..self.edges.len() - 1];
        [("rho", &self.edges[..], "ρ(r)"), ("psi", inner, "Ψ at the upper edge")].map(book).into()
    }

    fn heading(&self, histogram: usize) -> Option<Heading> {
        Some(self.jets.heading(["Differential jet shape", "Integrated jet shape"].get(histogram)?, None))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        self.jets.for_each(event, |inside| {
            let profile: Vec<(f64, f64)> = inside.profile().collect();
            let pt_within = |edge: &f64| profile.iter().filter(|(r, _)| r < edge).map(|(_, pt)| pt).sum::<f64>();
            let sums: Vec<f64> = self.edges.iter().map(pt_within).collect();
            let whole = sums[sums.len() - 1];
            if whole > 0.0 {
                let width = |bin: usize| self.edges[bin + 1] - self.edges[bin];
                fill.add_to_every_bin(0, |bin, _| (sums[bin + 1] - sums[bin]) / (whole * width(bin)));
                fill.add_to_every_bin(1, |bin, _| sums[bin + 1] / whole);
            }
        });
    }

    fn check(&self) -> Result<(), Fault> {
        if self.edges[0] < 0.0 || self.edges.len() < 3 {
            return Err(Fault::new(
                "edges",
                "a jet shape needs two rings or more",
                "give three edges or more, from 0 on",
            ));
        }
        Ok(())
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        self.jets.hardest_jet_cut()
    }

    fn may_need_hadrons(&self) -> bool {
        true
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        self.jets.selection.check_infrared_safety(true)
    }
}

keys! {
    /// The density of emissions in the [primary Lund plane](analyses.md#observables-that-see-colour), per jet and per unit of
    /// ln(R/Delta) and of ln(k_T/GeV). Each slice in k_T is a histogram: `NAME/kt0`, `NAME/kt1` and so on.
    pub struct LundPlane {
        #[serde(flatten)]
        jets: StudiedJets = STUDIED;
        /// Bin edges of ln(R/Delta)
        edges: Vec<f64> = Edges.or(vec![0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0]);
        /// Edges of the slices in ln(k_T/GeV)
        ln_kt_edges: Vec<f64> = Edges.or(vec![2.0, 2.5, 3.0, 4.0]);
    }
}

impl AnalysisKind for LundPlane {
    fn usual_name(&self) -> &'static str {
        "lund"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        let slice = |(index, ln_kt): (usize, &[f64])| {
            let x_label = format!("ln(R/Δ), {} ≤ ln(k_T/GeV) < {}", ln_kt[0], ln_kt[1]);
            Booking::shape(&format!("{name}/kt{index}"), &self.edges)
                .labels(&x_label, "emissions per jet and unit area")
        };
        self.ln_kt_edges.windows(2).enumerate().map(slice).collect()
    }

    fn heading(&self, slice: usize) -> Option<Heading> {
        let range = between("ln(k_T/GeV)", *self.ln_kt_edges.get(slice..)?.first_chunk()?, "");
        Some(self.jets.heading("Primary Lund plane", Some(range)))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let radius = self.jets.selection.radius();
        self.jets.for_each(event, |inside| {
            let steps = inside.declusterings();
            let points: Vec<[f64; 2]> =
                steps.iter().map(|step| [radius / step.distance(), step.kt()].map(f64::ln)).collect();
            for (slice, ln_kt) in self.ln_kt_edges.windows(2).enumerate() {
                let own = points.iter().filter(|point| within(point[1], [ln_kt[0], ln_kt[1]]));
                fill.add_as_one(slice, own.map(|point| point[0]), 1.0 / (ln_kt[1] - ln_kt[0]));
            }
        });
    }

    fn check(&self) -> Result<(), Fault> {
        if self.ln_kt_edges.len() > MOST_SLICES + 1 {
            return Err(Fault::new("ln_kt_edges", format!("there are more than {MOST_SLICES} slices"), "use fewer"));
        }
        Ok(())
    }

    fn hardest_jet_cut(&self) -> Option<f64> {
        self.jets.hardest_jet_cut()
    }

    fn may_need_hadrons(&self) -> bool {
        true
    }

    fn check_infrared_safety(&self, _: bool) -> Result<(), Fault> {
        self.jets.selection.check_infrared_safety(true)
    }
}
