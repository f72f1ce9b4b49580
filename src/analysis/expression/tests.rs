use super::*;
use crate::analysis::{Event, JetAlgorithm, JetCache, JetDefinition};
use crate::kinematics::{Momentum, Particle, Partons};
use crate::qcd::Flavor;
use crate::testing::assert_near;
use proptest::prelude::*;
use std::f64::consts::PI;

/// Three jets that count, of which the second has a b; one that is too soft, and one too forward; two leptons, of which the
/// softer comes first; a third that is too forward; a photon and a neutrino.
fn partons() -> Partons {
    let mut partons = Partons::default();
    for (pdg, pt, y, phi) in
        [(21, 100.0, 2.0, 0.0), (5, 80.0, -1.0, 3.0), (21, 40.0, 0.5, -2.0), (21, 20.0, 0.0, 1.0), (21, 90.0, 4.6, 1.0)]
    {
        partons.push(Flavor::from_pdg(pdg).unwrap(), Momentum::massless(pt, y, phi));
    }
    for (pdg, pt, y, phi) in [
        (11, 30.0, 0.0, 0.0),
        (-13, 50.0, 0.0, PI),
        (13, 70.0, 3.0, 1.0),
        (22, 15.0, 1.0, 2.0),
        (-12, 45.0, 2.0, 0.5 * PI),
    ] {
        partons.colorless.push(Particle { pdg, momentum: Momentum::massless(pt, y, phi) });
    }
    partons
}

fn read(text: &str) -> Result<Formula<NumberTerm>, Fault> {
    Formula::read(&Table::empty(), "value", text, number)
}

fn value_of(text: &str) -> Option<f64> {
    let (partons, mut cache) = (partons(), JetCache::default());
    let mut event = Event::of_partons(&partons, &mut cache);
    let (event, jets) = event.clustered(JetDefinition::new(JetAlgorithm::AntiKt, 0.4));
    let particles = Acceptance { pt_min: 10.0, reach: 2.5 };
    let acceptances =
        Acceptances { jets: Acceptance { pt_min: 30.0, reach: 4.4 }, leptons: particles, photons: particles };
    read(text).unwrap().term.value(&Objects::new(event, jets, 0.4, acceptances))
}

#[track_caller]
fn assert_values(cases: &[(&str, f64)]) {
    for (text, expected) in cases {
        let value = value_of(text).unwrap_or_else(|| panic!("{text} is undefined"));
        assert!((value - expected).abs() < 1e-9, "{text} is {value}, not {expected}");
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    assert_values(&[
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) * 3", 9.0),
        ("8 - 3 - 2", 3.0),
        ("8 / 4 / 2", 1.0),
        ("1/2", 0.5),
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2**-1 * 4", 2.0),
        ("1.5e2 + .5 + 2. - 1E-1", 152.4),
        ("1 + 1 == 2", 1.0),
        ("true || false && false", 1.0),
        ("not true or 1 < 2 and 2 <= 2", 1.0),
        ("!(1 != 1) && 3 >= 4", 0.0),
        ("(1 < 2) + (2 < 3)", 2.0),
        ("min(3, 1, 2) + max(3, 5)", 6.0),
        ("if(1 > 2, 10, 20)", 20.0),
        ("atan2(1, 0) + ln(exp(2)) + log10(100) + sqrt(abs(-9))", 0.5 * PI + 7.0),
    ]);
}

#[test]
fn objects_have_the_values_of_a_hand_count() {
    assert_values(&[
        ("njets + 10 * nbjets + 100 * nleptons + 1000 * nphotons", 1213.0),
        ("pt(j3) + y(j1) + phi(j2)", 45.0),
        ("mass(j1 + j2)", (2.0 * 100.0 * 80.0 * (3f64.cosh() - 3f64.cos())).sqrt()),
        ("pt(l1 + l2) + pt(l1 - l2)", 100.0),
        ("mass(sum(leptons))^2", 6000.0),
        ("id(l1) + id(a1)", 9.0),
        ("charge(l1) - charge(l2)", 2.0),
        ("energy(l1) + px(l2) + py(met) + pz(met)", 125.0),
        ("mt(l2, met)^2", 2700.0),
        ("dphi(j2, j3)", 2.0 * PI - 5.0),
        ("dr(j1, j2)^2 + dy(j2, j1) + deta(j2, a1) + eta(a1)", 24.0),
        ("ht + ht(leptons)", 300.0),
        ("pt(b1) + btag(j2) + 10 * btag(j1)", 81.0),
        ("count(between(j1, j2)) + count(between(j2, j1))", 2.0),
        ("maxpt(between(-1.5, 1)) + maxpt(between(j1, j3))", 80.0),
        ("count(above(between(-9, 9), 50))", 2.0),
        ("y(forward(jets)) - y(backward(jets)) + y(hardest(between(j1, j2)))", 3.5),
    ]);
    let colorless: Momentum = partons().colorless.iter().map(|particle| particle.momentum).sum();
    assert_near(value_of("mass(boson)").unwrap(), colorless.mass(), 1e-12);
}

#[test]
fn what_is_undefined_stays_so_unless_logic_does_without_it() {
    let undefined = [
        "pt(j4)",
        "mass(j1 + j4)",
        "pt(j4) < 30",
        "!(pt(j4) > 30)",
        "pt(j4)^0",
        "max(pt(j4), 1)",
        "1 / 0",
        "1 / (1 / 0)",
        "sqrt(-1)",
        "count(between(j1, j4))",
        "pt(sum(between(5, 6)))",
        "phi(l1 - l1)",
        "pull(j1, j2)",
        "true && pt(j4) > 0",
        "pt(j4) > 0 || false",
        "if(pt(j4) > 0, 1, 1)",
    ];
    for text in undefined {
        assert_eq!(value_of(text), None, "{text}");
    }
    assert_values(&[
        ("njets < 4 || pt(j4) < 30", 1.0),
        ("pt(j4) < 30 || njets < 4", 1.0),
        ("njets >= 4 && pt(j4) > 30", 0.0),
        ("pt(j4) > 30 && njets >= 4", 0.0),
        ("if(njets > 3, pt(j4), 7)", 7.0),
    ]);
}

#[test]
fn each_mistake_is_marked_and_has_a_cure() {
    for (text, marked, expected) in [
        ("mas(j1 + j2)", "mas", "did you mean `mass`"),
        ("2 * njet", "njet", "did you mean `njets`"),
        ("inf", "inf", "is no name"),
        ("pt(j0)", "j0", "count from 1"),
        ("pt", "pt", "is a function"),
        ("met > 50", "met", "such as `pt`"),
        ("1 + (j1 + j2)", "(j1 + j2)", "a momentum stands where a number"),
        ("pt(j1 + 2)", "2", "a number stands where a momentum"),
        ("pt(jets)", "jets", "a list stands"),
        ("btag(l1)", "l1", "a particle stands where a jet"),
        ("pull(j1 + j2, j3)", "j1 + j2", "a sum of momenta stands where a jet"),
        ("charge(j1)", "j1", "a lepton or a photon"),
        ("njets && true", "njets", "compare it"),
        ("1 < y(j1) < 2", "<", "cannot be chained"),
        ("njets = 2", "=", "`==`"),
        ("true & true", "&", "`&&`"),
        ("pt(j1) > 30 GeV", "GeV", "no unit"),
        ("pt(j1) > 0,5", ",", "with a point"),
        ("dphi(j1)", "dphi(j1)", "`dphi(j1, j2)`"),
        ("pt()", "pt()", "wrong number"),
        ("mass(j1 + j2", "", "not closed"),
        ("njets)", ")", "not opened"),
        ("njets >", "", "missing at the end"),
        ("dy(j1, )", ")", "a value is missing"),
        ("njets ≥ 2", "≥", "an operator is missing"),
        (" ", "", "a value is missing"),
    ] {
        let fault = read(text).err().unwrap_or_else(|| panic!("{text} was accepted"));
        assert_eq!(&text[fault.marked.unwrap()], marked, "{text}");
        assert!(format!("{} {}", fault.what, fault.cure).contains(expected), "{text}: {} {}", fault.what, fault.cure);
    }
}

#[test]
fn the_depth_of_an_expression_is_limited() {
    let nested = |start: &str, end: &str, depth: usize| format!("{}1{}", start.repeat(depth), end.repeat(depth));
    for (start, end) in [("(", ")"), ("abs(", ")"), ("-", ""), ("1^", ""), ("", "*1")] {
        assert_eq!(value_of(&nested(start, end, 30)), Some(1.0));
        assert!(read(&nested(start, end, 2000)).err().unwrap().what.contains("deep"), "{start}{end}");
    }
}

/// An analysis that does not use jets gets none.
#[test]
fn every_name_of_jets_is_known_to_use_them() {
    for text in ["pt(j2)", "pt(b1)", "njets", "nbjets", "ht", "count(jets)", "count(bjets)", "count(between(l1, 1))"] {
        assert!(read(text).unwrap().demands.uses_jets, "{text}");
    }
    assert!(!read("nleptons + nphotons + pt(l1 + a1 + met + boson)").unwrap().demands.uses_jets);
}

#[test]
fn a_cut_tells_how_many_jets_it_needs_and_how_hard() {
    for (text, jets, pt) in [
        ("njets >= 2 && mass(j1 + j2) > 500", 2, 0.0),
        ("njets > 2 && (pt(j1) > 300 && 100 < pt(j2))", 3, 300.0),
        ("pt(j3) > 50 || pt(j1) >= 400", 1, 50.0),
        ("njets < 3 || pt(j3) < 30", 0, 0.0),
        ("!(njets >= 2 && pt(j1) > 300)", 0, 0.0),
    ] {
        let demands = read(text).unwrap().demands;
        assert_eq!((demands.least_jets, demands.least_pt), (jets, pt), "{text}");
    }
}

const PIECES: [&str; 24] = [
    "(", ")", ",", "+", "-", "^", "<", "&&", "!", "1", "2.5e", ".", "j1", "j9", "l1", "jets", "met", "pt", "between",
    "if", "min", "softdrop", "é", " ",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, ..crate::testing::seeded() })]

    #[test]
    fn any_text_has_a_value_or_a_mistake_within_it(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..7)) {
        let text = pieces.concat();
        match read(&text) {
            Ok(_) => prop_assert!(value_of(&text).is_none_or(f64::is_finite)),
            Err(fault) => prop_assert!(text.get(fault.marked.unwrap()).is_some() && !fault.cure.is_empty()),
        }
    }
}
