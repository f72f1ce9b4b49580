//! Small pieces of work to time. Each function sets one up, and returns a closure that does it once.

use crate::analysis::{
    Analysis, Booking, Clustering, Event, Fill, Jet, JetAlgorithm, JetCache, JetDefinition, Jets, Observable,
    Observables,
};
use crate::color::{ColorMatrix, Density, Orders, Truncation};
use crate::hard::{Boson, LeptonPair, born_color_of};
use crate::keys::Table;
use crate::kinematics::{Beams, Momentum, Partons};
use crate::pdf::PdfSet;
use crate::qcd::{Flavor, Parton};
use crate::random::{Random, Stream};

fn random() -> Random {
    Random::new(1, 0, Stream::WarmUp)
}

/// The gluon density at a random point.
pub fn pdf_value() -> impl FnMut() -> f64 {
    let pdf = PdfSet::embedded().member(0).expect("the embedded set is valid");
    let mut random = random();
    move || pdf.at(3.0 + 12.0 * random.uniform()).xf(Flavor::GLUON, -5.0 * random.uniform())
}

/// They are spread over a range of rapidity that grows with their number, as hadrons are.
fn particles(count: usize) -> Vec<Momentum> {
    let mut random = random();
    let range = (count as f64).ln() * 2.0;
    let draw = |_| Momentum::massless(random.exponential(), range * (random.uniform() - 0.5), 6.3 * random.uniform());
    (0..count).map(draw).collect()
}

/// The thrust of so many particles.
pub fn thrust(count: usize) -> impl FnMut() -> f64 {
    let momenta = particles(count);
    move || crate::analysis::thrust(&momenta)
}

/// Anti-kT jets of so many particles.
pub fn clustering(count: usize) -> impl FnMut() -> usize {
    let mut clustering = Clustering::default();
    let mut jets = Jets::default();
    let momenta = particles(count);
    move || {
        clustering.run(JetDefinition::new(JetAlgorithm::AntiKt, 0.4), &momenta, &mut jets);
        jets.list.len()
    }
}

/// Ten LC+ emissions from a loop of four gluons, each with its overlaps and its resampling to `max_terms`.
pub fn color_emissions(max_terms: usize) -> impl FnMut() -> f64 {
    let mut matrix = ColorMatrix::default();
    let mut density = Density::default();
    let mut random = random();
    let orders = Orders::leading_only();
    matrix.clear(4);
    matrix.add_flow((0..4).map(|from| (Parton::at(from), Parton::at((from + 1) % 4))));
    matrix.fill(true, |_, _| 1.0);
    move || {
        let truncation = Truncation { i_max: 4, orders: &orders };
        density.load(&matrix, truncation);
        for partons in 4..14 {
            density.emit_gluon(Parton::at(random.below(partons)), &[1.0 / 3.0; 14], None, truncation);
            density.resample(max_terms, truncation, &mut random);
        }
        density.trace()
    }
}

/// The colour density matrix of a `process` that is written like "u g > u g l", where l is a pair of leptons.
pub fn born_color(process: &str) -> impl FnMut() -> f64 + use<> {
    let flavor = |word: &str| {
        Flavor::from_pdg(["d", "u"].iter().position(|own| *own == word).map_or(21, |kind| kind as i64 + 1))
    };
    let flavors: Vec<Flavor> = process.split(' ').filter(|word| "dug".contains(word)).filter_map(flavor).collect();
    let momenta = particles(flavors.len());
    let mut partons = Partons::default();
    partons.start_hadronic([flavors[0], flavors[1]], Momentum::new(100.0, 0.0, 0.0, 0.0), Beams::protons(6500.0));
    flavors.iter().zip(&momenta).skip(2).for_each(|(flavor, momentum)| partons.push(*flavor, *momentum));
    let boson = match process.chars().last() {
        Some('h') => Boson::Higgs,
        Some('l') => Boson::Leptons(LeptonPair::Charged, [momenta[0], momenta[1]]),
        _ => Boson::Absent,
    };
    let kind = born_color_of(&partons, boson).expect("the process has amplitudes");
    let mut matrix = ColorMatrix::default();
    move || {
        kind.fill(&partons, false, &mut matrix);
        matrix.trace()
    }
}

const VETO_CARD: &str = r#"
kind = "custom"
pt_min = 0.1
cut = "njets >= 2 && mass(j1 + j2) > 0.1 && dy(j1, j2) > 0.01"
value = "mass(j1 + j2)"
edges = [0, 1, 10, 100]
mean = "count(between(j1, j2)) == 0"
"#;

/// The analysis of [`VETO_CARD`], as one would write it in Rust.
struct VetoInRust;

impl Observable for VetoInRust {
    fn book(&self) -> Vec<Booking> {
        vec![Booking::mean("veto", &[0.0, 1.0, 10.0, 100.0])]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let jets = event.jets(JetDefinition::new(JetAlgorithm::AntiKt, 0.4)).iter();
        let mut jets = jets.take_while(|jet| jet.pt > 0.1).filter(|jet| jet.rapidity.abs() < 4.4);
        let (Some(a), Some(b)) = (jets.next(), jets.next()) else { return };
        let mass = (a.momentum + b.momentum).mass();
        let is_between = |jet: &Jet| (jet.rapidity - a.rapidity) * (jet.rapidity - b.rapidity) < 0.0;
        if mass > 0.1 && (a.rapidity - b.rapidity).abs() > 0.01 {
            fill.add(0, mass, f64::from(!jets.any(is_between)));
        }
    }
}

/// A jet veto on so many partons, with their clustering: from the expressions of a card, or in Rust.
pub fn jet_veto(count: usize, is_from_card: bool) -> impl FnMut() -> usize {
    let keys = toml::Value::Table(VETO_CARD.parse().expect("the card is TOML"));
    let of_card = Analysis::read(&Table::root(&keys, &|_| "".into()), None).expect("the card is valid");
    let observable: Box<dyn Observable> = if is_from_card { Box::new(of_card) } else { Box::new(VetoInRust) };
    let observables = Observables::book([observable].into_iter());
    let mut partons = Partons::default();
    particles(count).into_iter().for_each(|momentum| partons.push(Flavor::GLUON, momentum));
    let (mut cache, mut entries) = (JetCache::default(), Vec::new());
    move || {
        observables.measure(&mut Event::of_partons(&partons, &mut cache), &mut entries);
        assert!(entries.len() > 1, "the event must pass the cuts");
        entries.len()
    }
}
